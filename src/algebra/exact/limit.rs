//! The first orders at large Nc. A square root makes half powers, so orders are counted in powers of √Nc.

use std::num::NonZeroU32;

use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use num_traits::{One, Zero};

use super::nc_sum::NcSum;
use super::roots::root_of_fraction;
use super::{Caveats, Exact, ExactParameters, Unit};
use crate::classic::{LargeNc, Monomial};
use crate::error::{Result, refuse};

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

/// Finds the highest order in a result, from its entries in turn.
#[derive(Default)]
pub(crate) struct HighestOrder {
    for_any_tr: Option<i64>,
    /// It is lower if the leading terms cancel at TR's value, as in CF − Nc/2.
    at_this_tr: Option<i64>,
}

/// A truncation for one result.
#[derive(Clone)]
pub(crate) struct Cut {
    truncation: Truncation,
    /// The highest power of √Nc.
    order: i64,
    /// Those whose TR must be put in first.
    pub(crate) values: Option<ExactParameters>,
}

impl Truncation {
    /// The truncation that the options of these names ask for, if any.
    pub fn from_options(leading: bool, full_cf: bool, nc_orders: Option<u32>) -> Result<Option<Self>> {
        match (leading, full_cf, nc_orders.map(NonZeroU32::new)) {
            (false, true, _) => refuse!(Options, "`full_cf` goes with `leading`"),
            (true, _, Some(_)) => refuse!(Options, "give `leading` or `nc_orders`, but not both"),
            (.., Some(None)) => refuse!(Options, "`nc_orders` must be at least 1"),
            (true, true, _) => Ok(Some(Self::Leading(LargeNc::FullCf))),
            (true, false, _) => Ok(Some(Self::Leading(LargeNc::Strict))),
            (false, false, count) => Ok(count.flatten().map(Self::Orders)),
        }
    }

    /// Truncates the entries of a vector, a matrix or a tensor.
    pub(crate) fn apply(self, entries: &mut [&mut Exact], parameters: &ExactParameters) -> Result<()> {
        let mut highest = HighestOrder::default();
        entries.iter().try_for_each(|entry| highest.include(entry, parameters))?;
        let cut = highest.cut(self, parameters);
        entries.iter_mut().try_for_each(|entry| cut.apply(entry).map(|kept| **entry = kept))
    }
}

impl HighestOrder {
    pub(crate) fn include(&mut self, entry: &Exact, parameters: &ExactParameters) -> Result<()> {
        let order = entry.half_orders()?;
        self.for_any_tr = self.for_any_tr.max(order);
        if order > self.at_this_tr {
            self.at_this_tr = self.at_this_tr.max(entry.with_tr(parameters)?.half_orders()?);
        }
        Ok(())
    }

    pub(crate) fn cut(self, truncation: Truncation, parameters: &ExactParameters) -> Cut {
        let values = (self.at_this_tr < self.for_any_tr).then(|| parameters.clone());
        Cut { truncation, order: self.at_this_tr.unwrap_or(0), values }
    }
}

impl Cut {
    /// For a result whose leading terms are known not to cancel. `order` is their power of Nc.
    pub(crate) fn at_order(truncation: Truncation, order: i64) -> Self {
        Self { truncation, order: 2 * order, values: None }
    }

    pub(crate) fn apply(&self, entry: &Exact) -> Result<Exact> {
        match &self.values {
            Some(values) => entry.with_fixed_tr(&values.tr())?.truncated(self.truncation, self.order),
            None => entry.truncated(self.truncation, self.order),
        }
    }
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
        let series = self.with_rests(&mut |unit| {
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
    fn truncated(&self, truncation: Truncation, order: i64) -> Result<Self> {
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
