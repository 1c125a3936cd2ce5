//! The way from exact coefficients to the algebra on [`Amplitude`]s, which is exact only in integers.

use indexmap::IndexMap;
use num_rational::BigRational as Rational;
use num_traits::Signed;
use rustc_hash::FxBuildHasher;

use crate::color::{Amplitude, Structure};
use crate::error::Result;
use crate::exact::Exact;
use crate::poly::Monomial;

/// Integers up to this can be multiplied and added up many times over, and still fit in a double.
const SMALL: i32 = 1 << 10;

/// The same sum as a few plain numbers, each times an amplitude of small integers.
pub(crate) fn whole_parts(
    terms: impl IntoIterator<Item = (Exact, Structure)>,
) -> Result<Vec<(Exact, Amplitude)>> {
    let mut parts = IndexMap::<Exact, Amplitude, FxBuildHasher>::default();
    let mut terms = terms.into_iter().peekable();
    while let Some((factor, structure)) = terms.next() {
        // A lone term keeps no integer, since components in it would have to be divided by that.
        let is_alone = parts.is_empty() && terms.peek().is_none() && factor.terms().len() == 1;
        let largest = if is_alone { 1 } else { SMALL };
        for (unit, fraction) in factor.terms() {
            let small =
                i32::try_from(fraction.numer()).ok().filter(|integer| (-largest..=largest).contains(integer));
            let (integer, rest) = match small {
                Some(integer) => (integer, Rational::new_raw(1.into(), fraction.denom().clone())),
                None => (if fraction.is_negative() { -1 } else { 1 }, fraction.abs()),
            };
            let weight = Exact::term(unit.with_powers([0; 3]), rest).with_caveats(factor.caveats());
            let term = structure.clone().with_factor(Monomial::new(integer, unit.powers).into());
            parts.entry(weight).or_insert_with(Amplitude::zero).push(term)?;
        }
    }
    parts.into_iter().map(|(weight, mut part)| part.collect_terms().map(|()| (weight, part))).collect()
}
