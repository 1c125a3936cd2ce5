//! Operators that are made of colour charges. docs/architecture.md explains the method.

mod images;
mod ordering;

pub(crate) use images::Images;
pub(super) use ordering::contracted_charges;

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use num_complex::Complex64;

use super::exact::{Exact, ExactParameters};
use crate::classic::Parton;
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// An operator in the colour charges Ti, such as `(T1+T2)^2` or `f(a,b,c)*T1(a)*T2(b)*T3(c)`.
///
/// `Ti(a)` is the charge of parton i, with the sign by which all charges add up to zero. Factors act from right to left.
/// [`Basis::operator`](crate::Basis::operator) gives its matrix, and [`ColorCharges::apply`](crate::ColorCharges::apply)
/// applies it to a state.
#[derive(Debug, Clone)]
pub struct Operator {
    pub(crate) terms: Terms<Exact>,
    /// Each parton that its text names, even if the terms with it cancel.
    pub(crate) partons: BTreeSet<Parton>,
}

/// A sum of products, each with its coefficient.
#[derive(Debug, Clone, Default)]
pub(crate) struct Terms<C>(pub(crate) Vec<(C, Vec<ChargeFactor<C>>)>);

#[derive(Debug, Clone)]
pub(crate) enum ChargeFactor<C> {
    /// Ti·Tj.
    Dipole([Parton; 2]),
    /// tr(t^a t^b … t^z) Ti^a Tj^b … Tk^z, for three or more partons.
    Cycle(Vec<Parton>),
    /// A sum, to a power.
    Bracket(Arc<Terms<C>>, u32),
}

fn what() -> String {
    "the terms of an operator".into()
}

impl Operator {
    /// A multiple of Ti·Tj.
    pub(crate) fn dipole(factor: i64, i: Parton, j: Parton) -> Self {
        Self {
            terms: Terms(vec![(factor.into(), vec![ChargeFactor::Dipole([i, j])])]),
            partons: [i, j].into(),
        }
    }
}

impl<C> Terms<C> {
    pub(crate) fn of_factors(coefficient: C, factors: Vec<ChargeFactor<C>>) -> Self {
        Self(vec![(coefficient, factors)])
    }

    /// The coefficient and the partons, if it is a multiple of one dipole.
    pub(crate) fn as_dipole(&self) -> Option<(&C, [Parton; 2])> {
        let [(coefficient, factors)] = &self.0[..] else { return None };
        if let [ChargeFactor::Dipole(partons)] = factors[..] { Some((coefficient, partons)) } else { None }
    }

    /// Whether some term, also within a bracket, has a property.
    pub(crate) fn any(&self, has: &mut dyn FnMut(&C, &[ChargeFactor<C>]) -> bool) -> bool {
        self.0.iter().any(|(coefficient, factors)| {
            has(coefficient, factors)
                || factors
                    .iter()
                    .any(|factor| matches!(factor, ChargeFactor::Bracket(terms, _) if terms.any(has)))
        })
    }

    pub(crate) fn has_cycles(&self) -> bool {
        self.any(&mut |_, factors| factors.iter().any(|factor| matches!(factor, ChargeFactor::Cycle(_))))
    }

    /// The operator with other coefficients. With `reverses`, each product is read backwards.
    pub(crate) fn rewritten<D>(
        &self,
        convert: &mut dyn FnMut(&C) -> Result<D>,
        reverses: bool,
    ) -> Result<Terms<D>> {
        let mut terms = memory::reserved(self.0.len(), what)?;
        for (coefficient, factors) in &self.0 {
            let rewritten = |factor: &ChargeFactor<C>| {
                Ok(match factor {
                    ChargeFactor::Dipole(partons) => ChargeFactor::Dipole(*partons),
                    ChargeFactor::Cycle(partons) if reverses => {
                        ChargeFactor::Cycle(partons.iter().rev().copied().collect())
                    }
                    ChargeFactor::Cycle(partons) => ChargeFactor::Cycle(partons.clone()),
                    ChargeFactor::Bracket(terms, power) => {
                        ChargeFactor::Bracket(terms.rewritten(convert, reverses)?.into(), *power)
                    }
                })
            };
            let mut factors = memory::try_collected(factors.iter().map(rewritten), what)?;
            if reverses {
                factors.reverse();
            }
            terms.push((convert(coefficient)?, factors));
        }
        Ok(Terms(terms))
    }
}

impl Terms<Exact> {
    pub(crate) fn adjoint(&self) -> Result<Self> {
        self.rewritten(&mut |coefficient| Ok(coefficient.conjugate()), true)
    }

    pub(crate) fn is_complex(&self) -> bool {
        self.any(&mut |coefficient, _| coefficient.conjugate() != *coefficient)
    }

    /// One of its symbols or carried factors, if it has any.
    pub(crate) fn first_name(&self) -> Option<String> {
        let mut name = None;
        self.any(&mut |coefficient, _| {
            name = coefficient.first_name().map(String::from);
            name.is_some()
        });
        name
    }

    pub(crate) fn numbers(&self, parameters: &ExactParameters) -> Result<Terms<Complex64>> {
        if let Some(name) = self.first_name() {
            refuse!(
                Invalid,
                "the operator has the symbol {name:.80}, so it gives no plain numbers: put a value in"
            );
        }
        self.rewritten(&mut |coefficient| coefficient.value(parameters)?.to_number(), false)
    }

    /// The product, with the terms of `self` on the left. Brackets stay unless one side has at most a number in each term.
    pub(crate) fn times(self, other: Self) -> Result<Self> {
        let is_number = |terms: &Self| matches!(&terms.0[..], [(_, factors)] if factors.is_empty());
        let is_linear = is_number(&self) || is_number(&other);
        let kept = |terms: Self| if is_linear || terms.0.len() <= 1 { terms } else { terms.raised_to(1) };
        kept(self).multiplied_out(&kept(other))
    }

    fn multiplied_out(&self, other: &Self) -> Result<Self> {
        let mut terms = memory::reserved(self.0.len().saturating_mul(other.0.len()), what)?;
        for (left, right) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            memory::require(200.0 + 40.0 * (left.1.len() + right.1.len()) as f64, what)?;
            terms.push((left.0.checked_times(&right.0)?, [&left.1[..], &right.1].concat()));
        }
        Ok(Self(terms))
    }

    pub(crate) fn raised_to(self, power: u32) -> Self {
        Self::of_factors(Exact::one(), vec![ChargeFactor::Bracket(self.into(), power)])
    }

    /// Each charge becomes the sum of those of some `parts`, as a sextet's is that of two quarks.
    pub(crate) fn with_parts(&self, parts: &dyn Fn(Parton) -> Vec<Parton>) -> Result<Self> {
        let choices = |partons: &[Parton], factor: fn(Vec<Parton>) -> ChargeFactor<Exact>| {
            let mut words = vec![Vec::new()];
            for parts in partons.iter().map(|&parton| parts(parton)) {
                memory::require(300.0 * (words.len() * parts.len()) as f64, what)?;
                words = words
                    .iter()
                    .flat_map(|word| parts.iter().map(|part| [&word[..], &[*part]].concat()))
                    .collect();
            }
            Ok(Self(words.into_iter().map(|word| (Exact::one(), vec![factor(word)])).collect()))
        };
        let mut terms = Vec::new();
        for (coefficient, factors) in &self.0 {
            let mut product = Self::of_factors(coefficient.clone(), Vec::new());
            for factor in factors {
                product = product.times(match factor {
                    ChargeFactor::Dipole(partons) => {
                        choices(partons, |word| ChargeFactor::Dipole([word[0], word[1]]))
                    }
                    ChargeFactor::Cycle(partons) => choices(partons, ChargeFactor::Cycle),
                    ChargeFactor::Bracket(terms, power) => {
                        terms.with_parts(parts).map(|terms| terms.raised_to(*power))
                    }
                }?)?;
            }
            memory::grow(&mut terms, product.0.len(), what)?;
            terms.append(&mut product.0);
        }
        Ok(Self(terms))
    }

    /// Each product of symbols, with the operator that it multiplies at some Nc and TR.
    pub(crate) fn by_symbols(&self, parameters: &ExactParameters) -> Result<IndexMap<Exact, Self>> {
        let mut sum = IndexMap::<Exact, Self>::new();
        for (coefficient, factors) in &self.0 {
            let number = |(symbols, number)| (symbols, Self::of_factors(number, Vec::new()));
            let mut product = IndexMap::<_, _>::from_iter(
                coefficient.value(parameters)?.by_names().into_iter().map(number),
            );
            for factor in factors {
                let (parts, power) = match factor {
                    ChargeFactor::Bracket(terms, power) if terms.first_name().is_some() => {
                        (terms.by_symbols(parameters)?, *power)
                    }
                    _ => ([(Exact::one(), Self::of_factors(Exact::one(), vec![factor.clone()]))].into(), 1),
                };
                for _ in 0..power {
                    for (left, terms) in std::mem::take(&mut product) {
                        for (right, more) in &parts {
                            let terms = terms.clone().times(more.clone())?.0;
                            product.entry(left.times(right)?).or_default().0.extend(terms);
                        }
                    }
                }
            }
            product
                .into_iter()
                .for_each(|(symbols, terms): (_, Self)| sum.entry(symbols).or_default().0.extend(terms.0));
        }
        Ok(sum)
    }
}

impl Terms<Complex64> {
    /// Applies it to a state. `space` takes all the single dipoles of a sum at once.
    pub(crate) fn applied(&self, space: &impl ChargedSpace, v: &[Complex64]) -> Result<Vec<Complex64>> {
        let single = |(coefficient, factors): &(Complex64, Vec<ChargeFactor<Complex64>>)| {
            if let [ChargeFactor::Dipole(partons)] = factors[..] {
                Some((*coefficient, partons))
            } else {
                None
            }
        };
        let dipoles = Vec::from_iter(self.0.iter().filter_map(single));
        let mut sum = match dipoles.is_empty() {
            true => memory::filled(v.len(), Complex64::ZERO, || format!("a vector of {} entries", v.len()))?,
            false => space.dipole_sum(&dipoles, v)?,
        };
        for (coefficient, factors) in self.0.iter().filter(|term| single(term).is_none()) {
            let mut image = std::borrow::Cow::Borrowed(v);
            for factor in factors.iter().rev() {
                match factor {
                    ChargeFactor::Dipole(partons) => {
                        image = space.dipole_sum(&[(Complex64::ONE, *partons)], &image)?.into()
                    }
                    ChargeFactor::Cycle(partons) => image = space.cycle(partons, &image)?.into(),
                    ChargeFactor::Bracket(terms, power) => (0..*power)
                        .try_for_each(|_| terms.applied(space, &image).map(|next| image = next.into()))?,
                }
            }
            crate::runtime::interrupt::check()?;
            sum.iter_mut().zip(&*image).for_each(|(sum, entry)| *sum += coefficient * entry);
        }
        Ok(sum)
    }
}

/// States on which the [factors](ChargeFactor) of an operator can act.
pub(crate) trait ChargedSpace {
    fn dipole_sum(&self, dipoles: &[(Complex64, [Parton; 2])], v: &[Complex64]) -> Result<Vec<Complex64>>;
    fn cycle(&self, partons: &[Parton], v: &[Complex64]) -> Result<Vec<Complex64>>;
}
