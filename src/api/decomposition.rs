//! The components of a colour factor in any basis.

use num_complex::Complex64;

use super::any_basis::AnyBasis;
use super::rows::{Entries, fraction};
use crate::algebra::exact::{Exact, ExactParameters};
use crate::algebra::tensor::{Combination, Expression, IndexKind, Name, Notation, Tensor};
use crate::basis::{BasisKind, TraceOrder};
use crate::classic::color::{Legs, Parton};
use crate::classic::poly::Parameters;
use crate::error::{Error, Result, Warning, refuse};
use crate::runtime::memory;

/// What [`AnyBasis::components`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Decomposition {
    /// The vectors that have a share, in ascending order, each with its share.
    pub shares: Vec<(usize, Exact)>,
    /// What has been guessed on the way from the expression's text.
    pub warnings: Vec<Warning>,
}

/// Each parton with its kind, and with its name if that is no number.
type Partons = Vec<(Parton, IndexKind, Option<Name>)>;

fn partons_of(legs: &Legs) -> Partons {
    let kinds = [
        (legs.quarks(), IndexKind::Quark),
        (legs.antiquarks(), IndexKind::Antiquark),
        (legs.gluons(), IndexKind::Gluon),
    ];
    kinds
        .into_iter()
        .flat_map(|(partons, kind)| partons.iter().map(move |&parton| (parton, kind, None)))
        .collect()
}

impl AnyBasis {
    /// The components of an expression whose free indices are the basis's partons, by the rule that docs/command.md gives
    /// for `gamma`. They are values, or with [`Entries::ExactPolynomials`] functions of Nc and TR.
    ///
    /// ```
    /// use colorfull::{AnyBasis, Entries};
    ///
    /// let basis = AnyBasis::from_text("T(i,j)*T(k,l)\nT(a,i,j)*T(a,k,l)", None, Default::default())?;
    /// let found = basis.components(&"T(i,l)*T(k,j)".parse()?, Entries::ExactPolynomials, &Default::default())?;
    /// assert_eq!([0, 1].map(|at| found.shares[at].1.to_string()), ["1/Nc", "1/TR"]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn components(
        &self,
        expression: &Expression,
        entries: Entries,
        parameters: &ExactParameters,
    ) -> Result<Decomposition> {
        let shares = |tensor: &Tensor, partons: &Partons| self.shares(tensor, partons, entries, parameters);
        let (mut decomposition, warnings) = self.with_tensor(expression, shares)?;
        decomposition.warnings.splice(..0, warnings);
        Ok(decomposition)
    }

    /// The same as a double for each vector, and the warnings. That is far quicker where most vectors have a share.
    pub fn state(
        &self,
        expression: &Expression,
        parameters: &ExactParameters,
    ) -> Result<(Vec<Complex64>, Vec<Warning>)> {
        let ((numbers, own), warnings) =
            self.with_tensor(expression, |tensor, partons| self.numbers(tensor, partons, parameters))?;
        Ok((numbers, [warnings, own].concat()))
    }

    /// Runs `work` on the contracted expression and the basis's partons, and adds the warnings of the expression.
    fn with_tensor<T>(
        &self,
        expression: &Expression,
        work: impl FnOnce(&Tensor, &Partons) -> Result<T>,
    ) -> Result<(T, Vec<Warning>)> {
        let partons = self.partons()?;
        expression.group().require_unitary("a basis")?;
        let tensor =
            expression.with_kinds(|number| Some(partons.iter().find(|own| own.0 == number)?.1)).contract()?;
        let result = work(&tensor, &partons).map_err(|error| match (error, self) {
            (Error::Mismatch(cause), Self::Written(written))
                if written.notation() != expression.notation() =>
            {
                let [own, other] = [written.notation(), expression.notation()].map(Notation::name);
                Error::Mismatch(format!(
                    "{cause}; the basis is in the notation {own}, but the expression was read as {other}"
                ))
            }
            (error, _) => error,
        })?;
        Ok((result, tensor.warnings().to_vec()))
    }

    /// The components of a tensor as doubles, one for each vector; see [`Self::components`].
    pub fn decompose(&self, tensor: &Tensor, parameters: &Parameters) -> Result<Vec<Complex64>> {
        let exact = ExactParameters::of_doubles(parameters)?;
        Ok(self.numbers(tensor, &self.partons()?, &exact)?.0)
    }

    fn numbers(
        &self,
        tensor: &Tensor,
        partons: &Partons,
        parameters: &ExactParameters,
    ) -> Result<(Vec<Complex64>, Vec<Warning>)> {
        let Some(order) = self.multiplets_at(&parameters.to_parameters()?)? else {
            let found = self.shares(tensor, partons, Entries::Numbers, parameters)?;
            return Ok((found.to_numbers(self.size())?, found.warnings));
        };
        check_partons(tensor, partons)?;
        tensor.three_colours.check(parameters)?;
        Ok((order.decompose(&tensor.embedded(&tensor.numbering(), Some(parameters))?)?, Vec::new()))
    }

    pub(super) fn partons(&self) -> Result<Partons> {
        Ok(match self {
            Self::Standard(order) => partons_of(&order.vector(0)?.legs()?),
            Self::Adjoint(order) => partons_of(&order.legs()),
            Self::Multiplets(multiplets) => partons_of(&multiplets.order().legs()?),
            Self::MultipletChains(order) => partons_of(&order.legs()?),
            Self::Written(written)
                if written.plain().is_none() || written.notation() != Notation::ColorFull =>
            {
                let named = |(name, parton, kind): (&Name, _, _)| {
                    (parton, kind, (*name != Name::Number(parton)).then(|| name.clone()))
                };
                written.tensors()?.legs().map(named).collect()
            }
            _ => partons_of(&self.to_basis()?.legs()?),
        })
    }

    fn shares(
        &self,
        tensor: &Tensor,
        partons: &Partons,
        entries: Entries,
        parameters: &ExactParameters,
    ) -> Result<Decomposition> {
        let doubles = &parameters.to_parameters()?;
        check_partons(tensor, partons)?;
        tensor.three_colours.check(parameters)?;
        self.check_kind(doubles)?;
        let (shares, warnings) = match self {
            Self::Standard(order) => (read_off(order, tensor)?, Vec::new()),
            _ if entries == Entries::Numbers && self.multiplets_at(doubles)?.is_some() => {
                let numbers = (0..).zip(self.numbers(tensor, partons, parameters)?.0);
                let shares = numbers.filter(|share| share.1 != Complex64::ZERO);
                (
                    Combination::collected(shares.map(|(index, share)| Ok((index, Exact::rounded(share)?))))?,
                    Vec::new(),
                )
            }
            _ if entries == Entries::Numbers
                && (self.is_quicker_in_doubles()? || self.kind() == BasisKind::TreeLevelGluon) =>
            {
                let (basis, amplitude) =
                    (self.to_basis()?, tensor.embedded(&tensor.numbering(), Some(parameters))?);
                let (part, divisor) = self.kind().part_to_read(&amplitude, &basis.legs()?);
                let share =
                    |(index, own)| Ok((index, Exact::rounded(doubles.evaluate(&own)? / f64::from(divisor))?));
                (
                    Combination::collected((0..).zip(basis.decompose_at(&part, doubles)?).map(share))?,
                    Vec::new(),
                )
            }
            Self::Multiplets(_) | Self::MultipletChains(_) => refuse!(
                Invalid,
                "a multiplet basis is worked out in doubles for one Nc, so its components are only numbers"
            ),
            _ => {
                let mut components =
                    self.tensors()?.decompose(tensor, self.rule(entries, false, parameters)?)?;
                (components.columns.remove(0), components.warnings)
            }
        };
        let shares = shares.try_map(|share| match entries {
            Entries::Numbers => share.value(parameters),
            Entries::Fractions => fraction(share, parameters),
            _ => tensor.three_colours.applied_to(share.clone()),
        })?;
        Ok(Decomposition {
            shares: shares.0.into_iter().map(|(index, share)| (index as usize, share)).collect(),
            warnings,
        })
    }
}

impl Decomposition {
    /// A double for each of the `size` vectors of the basis.
    pub fn to_numbers(&self, size: usize) -> Result<Vec<Complex64>> {
        let mut numbers = memory::filled(size, Complex64::ZERO, || format!("{size} components"))?;
        for (index, share) in &self.shares {
            let Some(number) = numbers.get_mut(*index) else {
                refuse!(Mismatch, "there is no vector {index} among {size}")
            };
            *number = share.to_number()?;
        }
        Ok(numbers)
    }
}

fn check_partons(tensor: &Tensor, partons: &Partons) -> Result<()> {
    let numbers = tensor.numbering().legs;
    for ((name, kind), number) in tensor.legs.iter().zip(&numbers) {
        if let Some((own, ..)) = partons.iter().find(|own| own.2.as_ref() == Some(name) && own.0 != *number) {
            refuse!(
                Mismatch,
                "index {name} is parton {own} in the basis, but would be parton {number} in the expression: use the \
                    basis's names"
            );
        }
        match partons.iter().find(|own| own.0 == *number) {
            Some((_, own, _)) if own == kind => {}
            Some((_, own, _)) => refuse!(
                Mismatch,
                "the partons do not match: index {name} is {kind}, but parton {number} of the basis is {own}"
            ),
            None => refuse!(
                Mismatch,
                "the partons do not match: index {name} is free, but the basis has no parton {number}"
            ),
        }
    }
    if numbers.len() != partons.len() && !tensor.is_zero() {
        refuse!(
            Mismatch,
            "the partons do not match: the expression has {} free indices, but the basis {}",
            numbers.len(),
            partons.len()
        );
    }
    Ok(())
}

/// A standard basis knows the place of each structure, and need not be built.
fn read_off(order: &TraceOrder, tensor: &Tensor) -> Result<Combination> {
    if u32::try_from(order.len()).is_err() {
        refuse!(TooLarge, "{order} is too large to hold the components; the limit is {}", u32::MAX);
    }
    let (legs, mut shares) = (order.vector(0)?.legs()?, Vec::new());
    for (coefficient, structure) in tensor.structures(&tensor.numbering())? {
        let (part, divisor) = order.kind().part_to_read(&structure.into(), &legs);
        for (index, term) in part.terms().iter().filter_map(|term| Some((order.index_of(term)?, term))) {
            let factor =
                Exact::of_polynomial(term.factor())?.times(&Exact::from(i64::from(divisor)).inverse()?)?;
            memory::push(&mut shares, (index as u32, coefficient.times(&factor)?), || order.to_string())?;
        }
    }
    Combination::collected(shares.into_iter().map(Ok))
}
