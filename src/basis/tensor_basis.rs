//! A basis with exact coefficients, which may have sextets and epsilon tensors.

use once_cell::sync::OnceCell;

use super::{ColBasis, ColBasisKind, ExactVectors};
use crate::algebra::{Exact, ExactParameters, IndexKind, Name, Numbering, Tensor};
use crate::classic::{Amplitude, Parton, Structure};
use crate::error::Result;

/// A list of [`Tensor`]s with the same free indices, as a basis file in any notation gives it.
///
/// An index is the parton whose number it ends in. Other names get the lowest positive numbers that are left, in the
/// order of the alphabet.
#[derive(Debug, Clone)]
pub(crate) struct TensorBasis {
    pub(crate) vectors: Vec<Tensor>,
    /// One that is not zero, if there is any.
    model: usize,
    pub(crate) numbering: Numbering,
    combinations: OnceCell<ExactVectors>,
    pub(crate) census: Census,
}

/// What decides whether components are solved for exactly or in doubles.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Census {
    pub(crate) terms: usize,
    pub(crate) has_symbols: bool,
    pub(crate) has_long_numbers: bool,
    pub(crate) has_rounded_numbers: bool,
}

impl TensorBasis {
    /// There must be a vector.
    pub(crate) fn new(mut vectors: Vec<Tensor>) -> Self {
        Tensor::share_fixed_tr(&mut vectors);
        let model = vectors.iter().position(|vector| !vector.is_zero()).unwrap_or(0);
        let mut census = Census::default();
        for coefficient in vectors.iter().flat_map(Tensor::coefficients) {
            census.terms += 1;
            census.has_symbols |= !coefficient.symbols().is_empty();
            census.has_long_numbers |= coefficient.is_long();
            census.has_rounded_numbers |= coefficient.is_rounded() && coefficient.is_long();
        }
        Self { numbering: vectors[model].numbering(), vectors, model, combinations: OnceCell::new(), census }
    }

    /// Whether ColorFull's polynomials can hold its coefficients.
    pub(crate) fn has_polynomials(&self) -> bool {
        self.coefficients().all(Exact::fits_polynomial)
    }

    /// Fails if it has an epsilon tensor and Nc is not 3.
    pub(crate) fn check_group(&self, parameters: &ExactParameters) -> Result<()> {
        self.vectors[self.model].three_colours.check(parameters)
    }

    /// Fails if the names of its indices leave in doubt which parton is which.
    pub(crate) fn check_numbering(&self) -> Result<()> {
        self.numbering.check()
    }

    /// Fails if it has sextets or epsilon tensors.
    pub(crate) fn require_plain(&self) -> Result<()> {
        self.vectors[self.model].require_plain()
    }

    /// The vectors with doubles for coefficients. For one Nc and TR, a sextet becomes two quarks and an epsilon tensor
    /// three more partons. Without `parameters`, those are an error, and so is a coefficient that is no polynomial.
    pub(crate) fn with_doubles(
        &self,
        parameters: Option<&ExactParameters>,
        kind: ColBasisKind,
    ) -> Result<ColBasis> {
        parameters.map_or_else(|| self.require_plain(), |parameters| self.check_group(parameters))?;
        let vectors = self.vectors.iter().map(|vector| vector.embedded(&self.numbering, parameters));
        Ok(ColBasis::new(kind, Amplitude::list(vectors)?))
    }

    /// Each free index, as its name, its parton and its kind.
    pub(crate) fn legs(&self) -> impl Iterator<Item = (&Name, Parton, IndexKind)> {
        let legs = self.vectors[self.model].legs.iter();
        legs.zip(&self.numbering.legs).map(|(leg, &parton)| (&leg.0, parton, leg.1))
    }

    /// The parton that one of [`Self::with_doubles`] is a part of.
    pub(crate) fn owner(&self, part: Parton) -> Option<Parton> {
        self.numbering.owner(part)
    }

    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &Exact> {
        self.vectors.iter().flat_map(Tensor::coefficients)
    }

    /// The quarks, antiquarks and gluons that a parton is made of in [`Self::with_doubles`].
    pub(crate) fn parts_of(&self, parton: Parton) -> Vec<Parton> {
        self.numbering.partons.iter().copied().filter(|&part| self.owner(part) == Some(parton)).collect()
    }

    /// Whether its exact vectors keep their epsilon tensors whole, and take their scalar products from explicit entries.
    pub(crate) fn has_arrays(&self) -> bool {
        self.vectors[self.model].pays_as_array()
    }

    /// A tensor of the same partons, in the form that the [exact vectors](Self::exact_vectors) have.
    pub(crate) fn terms_of(&self, tensor: &Tensor, numbering: &Numbering) -> Result<Vec<(Exact, Structure)>> {
        if self.has_arrays() { tensor.lines(numbering) } else { tensor.structures(numbering) }
    }

    pub(crate) fn exact_vectors(&self) -> Result<&ExactVectors> {
        let vectors = self.vectors.iter().map(|vector| self.terms_of(vector, &self.numbering));
        let three_colours = self.vectors[self.model].three_colours.clone();
        let ends = if self.has_arrays() { self.numbering.epsilon_ends() } else { Vec::new() };
        self.combinations
            .get_or_try_init(|| Ok(ExactVectors::new(vectors, three_colours)?.with_epsilon_ends(ends)))
    }
}
