//! The first orders at large Nc. A square root makes half powers, so orders are counted in powers of √Nc.

use std::num::NonZeroU32;

use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use num_traits::{One, Zero};

use super::nc_sum::NcSum;
use super::roots::root_of_fraction;
use super::{Caveats, Exact, ExactParameters, Unit};
use crate::classic::poly::{LargeNc, Monomial};
use crate::error::{Result, Warning, refuse};

/// The most terms of the series of a sum that divides or stands under a root.
const MAX_SERIES: i64 = 128;

/// What to keep of a result at large Nc. The orders count from the highest power of Nc in the result as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Truncation {
    /// The terms that lead.
    Leading(LargeNc),
    /// So many orders in 1/Nc², with CF multiplied out. Two keep the terms that are down by 1/Nc and by 1/Nc².
    Orders(NonZeroU32),
}

impl Truncation {
    /// Truncates the entries of a vector, a matrix or a tensor.
    pub fn apply(self, entries: &mut [&mut Exact]) -> Result<()> {
        let mut order = None;
        for entry in entries.iter() {
            order = order.max(entry.half_orders()?);
        }
        entries
            .iter_mut()
            .try_for_each(|entry| entry.truncated(self, order.unwrap_or(0)).map(|kept| **entry = kept))
    }
}

/// Says so if all that has been kept vanishes at one TR, as it may where a paper has written 1/2 for TR.
pub(crate) fn cancellation(
    kept: impl Iterator<Item = Result<Exact>>,
    parameters: &ExactParameters,
) -> Result<Option<Warning>> {
    let mut has_terms = false;
    for entry in kept {
        let entry = entry?;
        if !entry.with_tr(parameters).is_ok_and(|value| value.vanishes().unwrap_or(false)) {
            return Ok(None);
        }
        has_terms |= !entry.vanishes()?;
    }
    let text = || {
        format!(
            "the terms that are kept cancel at TR = {}: where a number stands for TR, write TR",
            parameters.tr()
        )
    };
    Ok(has_terms.then(|| Warning(text())))
}

fn half_orders(unit: &Unit) -> i64 {
    let of_sums = unit.sums().map(|(sum, twice)| sum.degree() as i64 * i64::from(twice)).sum::<i64>();
    2 * Monomial::new(1, unit.powers).order()
        + of_sums
        + i64::from(unit.rest().is_some_and(|rest| rest.roots[1]))
}

/// The first terms of `sum` to half the power `twice`, by the recurrence that its derivative gives.
fn series_of(sum: &NcSum, twice: i32, length: usize) -> Result<Exact> {
    let falling = Vec::from_iter(sum.coefficients().iter().rev());
    let mut series = vec![Rational::one()];
    for n in 1..length {
        let term =
            |k: usize| &series[n - k] * (falling[k] * (i64::from(twice) * k as i64 - 2 * (n - k) as i64));
        let next = (1..falling.len().min(n + 1)).map(term).fold(Rational::zero(), |sum, term| sum + term);
        series.push(next / (falling[0] * BigInt::from(2 * n)));
    }
    let terms = series.into_iter().zip(0..).map(|(fraction, n)| (Unit::new([0, -n, 0]), fraction));
    let root = Exact::from(Unit::ONE.with_rest(|rest| rest.roots[1] = true)).power(sum.degree() as i32)?;
    let leading = root.times(&root_of_fraction(&falling[0].clone().into())?)?.power(twice)?;
    Exact::from_terms(terms, Caveats::default()).times(&leading)
}

impl Exact {
    /// The power of Nc with which the value grows, rounded down; `None` for zero.
    pub fn leading_order(&self) -> Result<Option<i64>> {
        Ok(self.half_orders()?.map(|order| order.div_euclid(2)))
    }

    /// The power of √Nc with which the value grows.
    pub(crate) fn half_orders(&self) -> Result<Option<i64>> {
        let whole = self.expanded()?;
        let Some(highest) = whole.written_orders().filter(|_| !whole.sums().is_empty()) else {
            return Ok(whole.written_orders());
        };
        // The first terms of different roots may cancel.
        let (whole, mut length) = (whole.without_cf()?, 1);
        loop {
            if let order @ Some(_) = whole.down_to(highest - 2 * (length - 1))?.written_orders() {
                return Ok(order);
            }
            length *= 2;
        }
    }

    fn written_orders(&self) -> Option<i64> {
        self.units().map(half_orders).max()
    }

    /// The terms down to an order, with a series in place of each sum. CF counts as Nc.
    fn down_to(&self, lowest: i64) -> Result<Self> {
        self.check_powers()?;
        let length = (self.written_orders().unwrap_or(lowest) - lowest).max(0) / 2 + 1;
        let series = self.with_rests(|unit| {
            unit.sums().try_fold(
                Self::from(unit.with_rest(|rest| rest.sums.clear())),
                |product, (sum, twice)| {
                    if length > MAX_SERIES {
                        refuse!(
                            TooLarge,
                            "a series in 1/Nc would have {length} terms; the limit is {MAX_SERIES}"
                        );
                    }
                    let product = product.checked_times(&series_of(sum, twice, length as usize)?)?;
                    let first = product.written_orders().unwrap_or(0);
                    Ok(product.part(|unit| half_orders(unit) > first - 2 * length))
                },
            )
        })?;
        Ok(series.part(|unit| half_orders(unit) >= lowest))
    }

    /// What is kept, if `order` is the highest of the [`Self::half_orders`] in the whole result.
    pub(crate) fn truncated(&self, truncation: Truncation, order: i64) -> Result<Self> {
        let limit = match truncation {
            Truncation::Leading(LargeNc::FullCf) if self.caveats.has_root_of_cf => {
                refuse!(Invalid, "CF cannot be kept whole under a square root")
            }
            Truncation::Leading(limit) => limit,
            Truncation::Orders(count) => {
                return self.lowest_terms()?.down_to(order - 4 * (i64::from(count.get()) - 1));
            }
        };
        // Where terms seem to be of a higher order they cancel, and CF hides what is left of them.
        let leading = match self.written_orders() > Some(order) {
            false => self.down_to(order)?,
            true if self.sums().is_empty() => self.expanded()?.down_to(order)?,
            true => self.without_cf()?.down_to(order)?,
        };
        let in_limit = |(unit, fraction): (Unit, _)| {
            Ok((unit.with_powers(limit.of_term(&Monomial::new(1, unit.powers))?.powers()), fraction))
        };
        Ok(Self::from_terms(
            leading.terms.into_iter().map(in_limit).collect::<Result<Vec<_>>>()?,
            self.caveats,
        ))
    }
}
