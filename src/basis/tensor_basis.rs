//! A basis with exact coefficients, which may have sextets and epsilon tensors.

use super::exact_rows::{ExactRows, Parts, blocks_of_rows};
use super::{Basis, BasisKind, SymbolicRows};
use crate::color::{Amplitude, Parton};
use crate::contract::Method;
use crate::error::{Result, refuse};
use crate::exact::{Exact, ExactParameters};
use crate::memory;
use crate::poly::Parameters;
use crate::tensor::{IndexKind, Notation, Numbering, Tensor, whole_parts};

/// A list of [`Tensor`]s with the same free indices, as a basis file in any notation gives it.
///
/// An index that is a number is that parton. The names get the lowest positive numbers that are left, in the order
/// of the alphabet.
///
/// ```
/// use colorfull::{ExactParameters, TensorBasis};
///
/// let basis: TensorBasis = "0 K6(3,1,-1) T(4,-1,2)\n1 K6(3,2,-1) T(4,-1,1)".parse()?;
/// let entry = &basis.scalar_products()?.rows(0..1)?[(0, 1)];
/// assert_eq!(entry.to_string(), "TR (Nc^2 - 1)/2");
/// assert_eq!(entry.value(&ExactParameters::default())?.to_string(), "2");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TensorBasis {
    vectors: Vec<Tensor>,
    /// One that is not zero, if there is any.
    model: usize,
    numbering: Numbering,
    notation: Notation,
}

impl TensorBasis {
    /// There must be a vector.
    pub(crate) fn new(vectors: Vec<Tensor>, notation: Notation) -> Self {
        let model = vectors.iter().position(|vector| !vector.is_zero()).unwrap_or(0);
        Self { numbering: vectors[model].numbering(), vectors, model, notation }
    }

    /// The vectors, in order. There is always at least one.
    pub fn vectors(&self) -> &[Tensor] {
        &self.vectors
    }

    /// The notation that it was written in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Whether it has neither sextets nor epsilon tensors.
    pub fn is_plain(&self) -> bool {
        self.vectors[self.model].require_plain().is_ok()
    }

    /// Fails if it has an epsilon tensor and Nc is not 3.
    pub fn check_group(&self, parameters: &ExactParameters) -> Result<()> {
        self.vectors[self.model].three_colours.check(parameters)
    }

    /// The same with doubles for coefficients, if it [is plain](Self::is_plain).
    pub fn to_basis(&self) -> Result<Basis> {
        self.vectors[self.model].require_plain()?;
        self.embedded(&Parameters::default())
    }

    /// The same in quarks, antiquarks and gluons alone.
    pub(crate) fn embedded(&self, parameters: &Parameters) -> Result<Basis> {
        if parameters.nc() != 3.0 {
            self.vectors[self.model].three_colours.refuse(&format!("but Nc = {}", parameters.nc()))?;
        }
        let vectors = self.vectors.iter().map(|vector| vector.embedded(&self.numbering));
        Ok(Basis::new(BasisKind::General, Amplitude::list(vectors)?))
    }

    /// The parton that one of [`Self::embedded`] is a part of.
    pub(crate) fn owner(&self, part: Parton) -> Option<Parton> {
        self.numbering.owners[self.numbering.partons.iter().position(|&parton| parton == part)?]
    }

    fn parts_of(&self, parton: Parton) -> Result<Vec<Parton>> {
        let parts = Vec::from_iter(
            self.numbering.partons.iter().copied().filter(|&part| self.owner(part) == Some(parton)),
        );
        if parts.is_empty() {
            refuse!(Invalid, "there is no parton {parton} in the basis");
        }
        Ok(parts)
    }

    /// The vectors as numbers times amplitudes of integers.
    fn parts(&self) -> Result<(Parts, Basis)> {
        let (mut parts, mut amplitudes, what) =
            (Parts::default(), Vec::new(), || "the vectors of a basis".to_string());
        for vector in &self.vectors {
            let mut own = whole_parts(vector.structures(&self.numbering)?)?;
            own.extend(own.is_empty().then(|| (Exact::one(), Amplitude::zero())));
            parts.add_vector(own.iter().map(|part| &part.0))?;
            own.into_iter()
                .try_for_each(|part| memory::push(&mut amplitudes, part.1.counted(what)?, what))?;
        }
        Ok((parts, Basis::new(BasisKind::General, amplitudes)))
    }

    fn products(&self, parts: Parts, matrices: Vec<SymbolicRows>) -> Result<ExactRows> {
        ExactRows::between(
            parts,
            matrices,
            |weight| Ok(weight.conjugate()),
            self.vectors[self.model].three_colours.clone(),
        )
    }

    /// The scalar products of the vectors.
    pub fn scalar_products(&self) -> Result<ExactRows> {
        let (parts, basis) = self.parts()?;
        self.products(
            parts,
            vec![SymbolicRows::scalar_products(&basis, Method::Memoised, &Parameters::default())?],
        )
    }

    /// ⟨a|Ti·Tj|b⟩ between the vectors a and b. The charges add up to zero.
    pub fn correlators(&self, i: Parton, j: Parton) -> Result<ExactRows> {
        let ((parts, basis), others) = (self.parts()?, self.parts_of(j)?);
        let pairs = self.parts_of(i)?.into_iter().flat_map(|i| others.iter().map(move |&j| (i, j)));
        let matrices = pairs.map(|(i, j)| SymbolicRows::correlators(&basis, i, j, &Parameters::default()));
        self.products(parts, matrices.collect::<Result<_>>()?)
    }

    /// As [`SymbolicRows::exchange`]; a sextet does not count as a quark. With `is_truncated`, structures that the basis
    /// lacks are left out, as in a [`BasisKind::Trace`].
    ///
    /// The vectors of a basis that is not [plain](Self::is_plain) may be linearly dependent, as MadGraph's are. One that
    /// is a combination of those before it then takes no share.
    pub fn exchange(
        &self,
        i: Parton,
        j: Parton,
        is_truncated: bool,
        parameters: &ExactParameters,
    ) -> Result<ExactRows> {
        self.check_group(parameters)?;
        let kind = if is_truncated { BasisKind::Trace } else { BasisKind::General };
        if self.is_plain() {
            let (parts, basis) = self.parts()?;
            let is_whole = basis.len() == self.vectors.len();
            let basis = if is_whole { basis } else { self.to_basis()? }.with_kind(kind);
            let matrix = SymbolicRows::exchange(&basis, i, j, &parameters.to_parameters()?)?;
            if is_whole && !matrix.is_numerical() && has_only_integers(&basis, &matrix)? {
                return ExactRows::between(parts, vec![matrix], Exact::inverse, Default::default());
            }
        }
        let is_quark = |parton| {
            let mut owners = self.numbering.owners.clone();
            owners.dedup();
            self.vectors[self.model]
                .indices()
                .zip(owners)
                .any(|((_, kind), owner)| owner == Some(parton) && kind == IndexKind::Quark)
        };
        let sign = if is_quark(i) == is_quark(j) { 1 } else { -1 };
        self.scalar_products()?.solved(&self.correlators(i, j)?, sign, parameters)
    }
}

/// Reading components off divides by the vectors' own integers, in doubles. That is exact if no fraction comes of it.
fn has_only_integers(basis: &Basis, components: &SymbolicRows) -> Result<bool> {
    let mut factors =
        basis.vectors().iter().flat_map(Amplitude::terms).flat_map(|term| term.factor().terms());
    if factors.all(|monomial| monomial.coefficient().norm() == 1.0) {
        return Ok(true);
    }
    for block in blocks_of_rows(0..basis.len(), basis.len()) {
        for entry in components.rows(block)?.entries() {
            if Exact::of_polynomial(entry)?.is_rounded() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
