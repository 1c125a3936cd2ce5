//! A basis with exact coefficients, which may have sextets and epsilon tensors.

use super::components::{Components, Problem, Rule};
use super::exact_rows::{ExactRows, StoredExactEntries};
use super::{Basis, BasisKind};
use crate::algebra::exact::ExactParameters;
use crate::algebra::tensor::{
    Combination, IndexKind, Name, Notation, Numbering, Products, Structures, Tensor,
};
use crate::classic::color::{Amplitude, Parton, Structure};
use crate::classic::poly::{Monomial, Parameters};
use crate::error::{Result, Warning, refuse};
use crate::runtime::memory;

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
    warnings: Vec<Warning>,
}

impl TensorBasis {
    /// There must be a vector.
    pub(crate) fn new(mut vectors: Vec<Tensor>, notation: Notation, warnings: Vec<Warning>) -> Self {
        Tensor::share_fixed_tr(&mut vectors);
        let model = vectors.iter().position(|vector| !vector.is_zero()).unwrap_or(0);
        Self { numbering: vectors[model].numbering(), vectors, model, notation, warnings }
    }

    /// The vectors, in order. There is always at least one.
    pub fn vectors(&self) -> &[Tensor] {
        &self.vectors
    }

    /// The notation that it was written in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// What has been guessed in reading it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether ColorFull's polynomials can hold its coefficients.
    pub(crate) fn has_polynomials(&self) -> bool {
        self.vectors.iter().all(Tensor::has_polynomials)
    }

    /// Whether it has neither sextets nor epsilon tensors.
    pub fn is_plain(&self) -> bool {
        self.vectors[self.model].require_plain().is_ok()
    }

    /// Fails if it has an epsilon tensor and Nc is not 3.
    pub fn check_group(&self, parameters: &ExactParameters) -> Result<()> {
        self.vectors[self.model].three_colours.check(parameters)
    }

    /// The same with doubles for coefficients, if it [is plain](Self::is_plain) and they are
    /// [polynomials](crate::Exact::to_polynomial).
    pub fn to_basis(&self) -> Result<Basis> {
        self.vectors[self.model].require_plain()?;
        self.with_doubles(None)
    }

    /// The same in quarks, antiquarks and gluons alone.
    pub(crate) fn embedded(&self, parameters: &Parameters) -> Result<Basis> {
        let parameters = ExactParameters::of_doubles(parameters)?;
        self.check_group(&parameters)?;
        self.with_doubles(Some(&parameters))
    }

    fn with_doubles(&self, parameters: Option<&ExactParameters>) -> Result<Basis> {
        let vectors = self.vectors.iter().map(|vector| vector.embedded(&self.numbering, parameters));
        Ok(Basis::new(BasisKind::General, Amplitude::list(vectors)?))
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

    fn parts_of(&self, parton: Parton) -> Result<Vec<Parton>> {
        let parts = Vec::from_iter(
            self.numbering.partons.iter().copied().filter(|&part| self.owner(part) == Some(parton)),
        );
        if parts.is_empty() {
            refuse!(Invalid, "there is no parton {parton} in the basis");
        }
        Ok(parts)
    }

    fn combinations(&self) -> Result<(Structures, Vec<Combination>)> {
        let mut structures = Structures::default();
        let vectors =
            self.vectors.iter().map(|vector| structures.combination(vector.structures(&self.numbering)?));
        let vectors = memory::try_collected(vectors, || "the vectors of a basis".into())?;
        Ok((structures, vectors))
    }

    /// `sign` times Ti·Tj. A sextet's charge is that of its two quarks.
    fn charges(&self, i: Parton, j: Parton, sign: i32) -> Result<impl Fn(&Structure) -> Result<Amplitude>> {
        let (these, those) = (self.parts_of(i)?, self.parts_of(j)?);
        Ok(move |structure: &Structure| {
            let (signed, mut sum) =
                (structure.clone().with_factor(Monomial::from(sign).into()), Amplitude::zero());
            for (&i, &j) in these.iter().flat_map(|i| those.iter().map(move |j| (i, j))) {
                sum.append(signed.apply_charges(i, j)?)?;
            }
            Ok(sum)
        })
    }

    fn rows(&self, source: StoredExactEntries) -> ExactRows {
        ExactRows::new(self.vectors.len(), source, self.vectors[self.model].three_colours.clone())
    }

    /// The scalar products of the vectors.
    pub fn scalar_products(&self) -> Result<ExactRows> {
        let (structures, vectors) = self.combinations()?;
        Ok(self.rows(StoredExactEntries::Products(Products::new(&structures, &vectors, &vectors)?)))
    }

    /// ⟨a|Ti·Tj|b⟩ between the vectors a and b. The charges add up to zero.
    pub fn correlators(&self, i: Parton, j: Parton) -> Result<ExactRows> {
        let (charges, (mut structures, vectors)) = (self.charges(i, j, 1)?, self.combinations()?);
        let images = structures.images(&vectors, charges)?;
        Ok(self.rows(StoredExactEntries::Products(Products::new(&structures, &vectors, &images)?)))
    }

    /// As [`SymbolicRows::exchange`](crate::SymbolicRows::exchange); a sextet does not count as a quark. With
    /// `is_truncated`, structures that the basis lacks are left out, as in a [`BasisKind::Trace`].
    ///
    /// The vectors may be linearly dependent, as MadGraph's are. One that is a combination of those before it then takes
    /// no share. [`AnyBasis::matrix`](crate::AnyBasis::matrix) also solves for any Nc, and has warnings.
    pub fn exchange(
        &self,
        i: Parton,
        j: Parton,
        is_truncated: bool,
        parameters: &ExactParameters,
    ) -> Result<ExactRows> {
        let kind = if is_truncated { BasisKind::Trace } else { BasisKind::General };
        Ok(self
            .exchange_by(
                i,
                j,
                Rule {
                    kind,
                    parameters,
                    is_for_any_nc: false,
                    is_for_doubles: false,
                    accepts_dependent: true,
                },
            )?
            .0)
    }

    /// The matrix, and how its components were found.
    pub(crate) fn exchange_by(&self, i: Parton, j: Parton, rule: Rule) -> Result<(ExactRows, Components)> {
        let is_quark = |parton| self.legs().any(|leg| (leg.1, leg.2) == (parton, IndexKind::Quark));
        let charges = self.charges(i, j, if is_quark(i) == is_quark(j) { 1 } else { -1 })?;
        let mut components =
            self.components(rule, |structures, vectors| structures.images(vectors, charges))?;
        let what = || format!("a matrix of {} exact rows", self.vectors.len());
        let mut rows = memory::filled(self.vectors.len(), Combination::default(), what)?;
        for (column, shares) in (0..).zip(std::mem::take(&mut components.columns)) {
            shares.0.into_iter().try_for_each(|(row, share)| {
                memory::push(&mut rows[row as usize].0, (column, share), what)
            })?;
        }
        let mut rows = self.rows(StoredExactEntries::Sparse(rows));
        rows.is_numerical = components.are_solved && !rule.is_for_any_nc;
        Ok((rows, components))
    }

    /// The components of a tensor that has the same partons.
    pub(crate) fn decompose(&self, tensor: &Tensor, rule: Rule) -> Result<Components> {
        self.components(rule, |structures, _| {
            Ok(vec![structures.combination(tensor.structures(&tensor.numbering())?)?])
        })
    }

    fn components(
        &self,
        rule: Rule,
        targets: impl FnOnce(&mut Structures, &[Combination]) -> Result<Vec<Combination>>,
    ) -> Result<Components> {
        self.check_group(rule.parameters)?;
        let (mut structures, vectors) = self.combinations()?;
        let targets = targets(&mut structures, &vectors)?;
        let has_three_colours = self.vectors[self.model].three_colours.is_needed();
        Problem { structures: &structures, vectors, targets, has_three_colours, rule }.components()
    }
}
