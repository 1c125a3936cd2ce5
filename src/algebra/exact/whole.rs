//! Polynomials in Nc with machine integers for coefficients, for long sums of their products.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::ToPrimitive;

use super::modular::Prime;
use super::nc_sum::NcSum;
use super::{Caveats, Exact, Unit};
use crate::error::{Error, Result};

/// The coefficients from Nc⁰ up. The last is not zero.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Whole(Vec<i128>);

fn overflow() -> Error {
    Error::TooLarge("a coefficient of a polynomial in Nc has more than 38 digits, which is the limit".into())
}

impl From<i128> for Whole {
    fn from(integer: i128) -> Self {
        Self(Vec::from_iter((integer != 0).then_some(integer)))
    }
}

impl Whole {
    /// Cuts some values into parts, each a weight times one polynomial for each value. The weights take the denominators,
    /// the negative powers of Nc and all other factors.
    pub(crate) fn parts<'a>(
        values: impl ExactSizeIterator<Item = &'a Exact>,
    ) -> Result<Vec<(Exact, Vec<Self>)>> {
        let (count, mut groups, mut caveats) =
            (values.len(), std::collections::BTreeMap::<Unit, Vec<_>>::new(), Caveats::default());
        for (place, value) in values.enumerate() {
            caveats = caveats | value.caveats;
            for (unit, fraction) in &value.terms {
                let [tr, nc, cf] = unit.powers;
                groups.entry(unit.with_powers([tr, 0, cf])).or_default().push((place, nc, fraction));
            }
        }
        let part = |(unit, terms): (Unit, Vec<(usize, i32, &Rational)>)| {
            let below = terms.iter().fold(BigInt::from(1), |all, term| all.lcm(term.2.denom()));
            let (lowest, mut wholes) =
                (terms.iter().map(|term| term.1).min().unwrap_or(0), vec![Self::default(); count]);
            for (place, nc, fraction) in terms {
                let (coefficients, power) = (&mut wholes[place].0, nc.abs_diff(lowest) as usize);
                crate::runtime::memory::resize(coefficients, coefficients.len().max(power + 1), 0, || {
                    "a polynomial".into()
                })?;
                coefficients[power] =
                    (fraction.numer() * (&below / fraction.denom())).to_i128().ok_or_else(overflow)?;
            }
            let [tr, _, cf] = unit.powers;
            Ok((
                Exact::term(unit.with_powers([tr, lowest, cf]), Rational::new(1.into(), below))
                    .with_caveats(caveats),
                wholes,
            ))
        };
        groups.into_iter().map(part).collect()
    }

    pub(crate) fn to_exact(&self) -> Exact {
        let terms =
            (0..).zip(&self.0).map(|(nc, &c)| (Unit::new([0, nc, 0]), Rational::from_integer(c.into())));
        Exact::from_terms(terms, Caveats::default())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|&highest| highest < 0)
    }

    /// The number of coefficients.
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.0.iter().map(|c| -c).collect())
    }

    pub(crate) fn modulo(&self, prime: Prime, nc: u64) -> u64 {
        prime.value(&Vec::from_iter(self.0.iter().map(|&c| prime.of_wide(c))), nc)
    }

    /// How often Nc − `root` divides it.
    pub(crate) fn order_at(&self, root: i128) -> usize {
        let factor = Self(vec![-root, 1]);
        std::iter::successors(Some(self.clone()), |rest| rest.divided_by(&factor))
            .take(self.len())
            .count()
            .saturating_sub(1)
    }

    /// The sum of the products of some pairs.
    pub(crate) fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Result<Self> {
        let mut sum = Vec::<i128>::new();
        for (Self(left), Self(right)) in
            pairs.into_iter().filter(|pair| !pair.0.is_zero() && !pair.1.is_zero())
        {
            sum.resize(sum.len().max(left.len() + right.len() - 1), 0);
            for (power, &a) in left.iter().enumerate().filter(|term| *term.1 != 0) {
                for (total, &b) in sum[power..].iter_mut().zip(right) {
                    let short = i64::try_from(a)
                        .ok()
                        .zip(i64::try_from(b).ok())
                        .map(|(a, b)| i128::from(a) * i128::from(b));
                    *total = short
                        .or_else(|| a.checked_mul(b))
                        .and_then(|term| total.checked_add(term))
                        .ok_or_else(overflow)?;
                }
            }
        }
        sum.truncate(sum.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
        Ok(Self(sum))
    }

    /// The quotient, if nothing remains.
    pub(crate) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, &highest) = (self.0.clone(), divisor.0.last()?);
        let mut quotient = vec![0; (rest.len() + 1).saturating_sub(divisor.len())];
        for power in (0..quotient.len()).rev() {
            let top = rest[power + divisor.len() - 1];
            quotient[power] = if highest == 1 { top } else { top / highest };
            for (entry, c) in rest[power..].iter_mut().zip(&divisor.0) {
                *entry = entry.checked_sub(c.checked_mul(quotient[power])?)?;
            }
        }
        rest.iter().all(|&c| c == 0).then_some(Self(quotient))
    }

    /// The greatest common divisor of some polynomials, with its integer.
    pub(crate) fn common_divisor<'a>(wholes: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        let split = |whole: &Self| {
            let power = whole.0.iter().take_while(|&&c| c == 0).count();
            let (sum, content) = NcSum::with_content(whole.0[power..].iter().map(|&c| c.into()).collect());
            (power, sum, content)
        };
        let mut common = Self::default();
        for whole in wholes.into_iter().filter(|whole| !whole.is_zero()) {
            if whole.divided_by(&common).is_none() {
                let (a, b) = (split(whole), split(if common.is_zero() { whole } else { &common }));
                let (sum, content) = (a.1.gcd(&b.1)?, a.2.gcd(&b.2));
                let coefficients =
                    sum.coefficients().iter().map(|c| (c * &content).to_i128().ok_or_else(overflow));
                common = Self(
                    std::iter::repeat_n(0, a.0.min(b.0))
                        .map(Ok)
                        .chain(coefficients)
                        .collect::<Result<_>>()?,
                );
            }
        }
        Ok(common)
    }
}
