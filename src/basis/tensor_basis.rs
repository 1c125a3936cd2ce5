//! A basis with exact coefficients, which may have sextets and epsilon tensors.

use super::ExactVectors;
use super::{ColBasis, ColBasisKind};
use crate::algebra::exact::{Exact, ExactParameters};
use crate::algebra::tensor::{IndexKind, Name, Numbering, Tensor};
use crate::classic::color::{Amplitude, Parton};
use crate::error::Result;

/// A list of [`Tensor`]s with the same free indices, as a basis file in any notation gives it.
///
/// An index is the parton whose number it ends in. Other names get the lowest positive numbers that are left, in the
/// order of the alphabet.
#[derive(Debug, Clone)]
pub(crate) struct TensorBasis {
    vectors: Vec<Tensor>,
    /// One that is not zero, if there is any.
    model: usize,
    numbering: Numbering,
}

impl TensorBasis {
    /// There must be a vector.
    pub(crate) fn new(mut vectors: Vec<Tensor>) -> Self {
        Tensor::share_fixed_tr(&mut vectors);
        let model = vectors.iter().position(|vector| !vector.is_zero()).unwrap_or(0);
        Self { numbering: vectors[model].numbering(), vectors, model }
    }

    /// The vectors, in order. There is always at least one.
    pub(crate) fn vectors(&self) -> &[Tensor] {
        &self.vectors
    }

    /// Whether ColorFull's polynomials can hold its coefficients.
    pub(crate) fn has_polynomials(&self) -> bool {
        self.coefficients().all(Exact::fits_polynomial)
    }

    /// Whether it has neither sextets nor epsilon tensors, and its partons have clear numbers.
    pub(crate) fn is_plain(&self) -> bool {
        self.require_plain().is_ok()
    }

    /// Fails if it has an epsilon tensor and Nc is not 3.
    pub(crate) fn check_group(&self, parameters: &ExactParameters) -> Result<()> {
        self.vectors[self.model].three_colours.check(parameters)
    }

    /// The vectors with doubles for coefficients, if it [is plain](Self::is_plain) and they are
    /// [polynomials](crate::Exact::to_polynomial).
    pub(crate) fn to_basis(&self) -> Result<ColBasis> {
        self.require_plain()?;
        self.with_doubles(None)
    }

    /// The vectors as numbers for one Nc and TR, in quarks, antiquarks and gluons alone.
    pub(crate) fn embedded(&self, parameters: &ExactParameters) -> Result<ColBasis> {
        self.check_group(parameters)?;
        self.with_doubles(Some(parameters))
    }

    /// Fails if the names of its indices leave in doubt which parton is which.
    pub(crate) fn check_numbering(&self) -> Result<()> {
        self.numbering.check()
    }

    /// Fails if it has sextets or epsilon tensors.
    pub(crate) fn require_plain(&self) -> Result<()> {
        self.vectors[self.model].require_plain()
    }

    fn with_doubles(&self, parameters: Option<&ExactParameters>) -> Result<ColBasis> {
        let vectors = self.vectors.iter().map(|vector| vector.embedded(&self.numbering, parameters));
        Ok(ColBasis::new(ColBasisKind::General, Amplitude::list(vectors)?))
    }

    /// Each free index, as its name, its parton and its kind.
    pub(crate) fn legs(&self) -> impl Iterator<Item = (&Name, Parton, IndexKind)> {
        self.vectors[self.model]
            .legs
            .iter()
            .zip(&self.numbering.legs)
            .map(|(leg, &parton)| (&leg.0, parton, leg.1))
    }

    /// The parton that one of [`Self::embedded`] is a part of.
    pub(crate) fn owner(&self, part: Parton) -> Option<Parton> {
        self.numbering.owners[self.numbering.partons.iter().position(|&parton| parton == part)?]
    }

    /// Those of all the vectors.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &Exact> {
        self.vectors.iter().flat_map(Tensor::coefficients)
    }

    /// The quarks, antiquarks and gluons that a parton is made of in [`Self::embedded`].
    pub(crate) fn parts_of(&self, parton: Parton) -> Vec<Parton> {
        self.numbering.partons.iter().copied().filter(|&part| self.owner(part) == Some(parton)).collect()
    }

    pub(crate) fn exact_vectors(&self) -> Result<ExactVectors> {
        let vectors = self.vectors.iter().map(|vector| vector.structures(&self.numbering));
        ExactVectors::new(vectors, self.vectors[self.model].three_colours.clone())
    }
}
