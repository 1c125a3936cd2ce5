//! The first orders at large Nc.

use std::num::NonZeroU32;

use super::{Exact, Unit};
use crate::error::{Result, refuse};
use crate::poly::{LargeNc, Monomial};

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
            order = order.max(entry.leading_order()?);
        }
        entries
            .iter_mut()
            .try_for_each(|entry| entry.truncated(self, order.unwrap_or(0)).map(|kept| **entry = kept))
    }
}

fn order_of(unit: &Unit) -> i64 {
    Monomial::new(1, unit.powers).order()
}

impl Exact {
    /// The power of Nc with which the value grows; `None` for zero.
    pub fn leading_order(&self) -> Result<Option<i64>> {
        Ok(self.expanded()?.terms.iter().map(|term| order_of(&term.0)).max())
    }

    /// What is kept, if `order` is the highest power of Nc in the whole result.
    pub(crate) fn truncated(&self, truncation: Truncation, order: i64) -> Result<Self> {
        let kept = |sum: &Self, lowest: i64| Self {
            terms: sum.terms.iter().filter(|term| order_of(&term.0) >= lowest).cloned().collect(),
            ..*sum
        };
        let limit = match truncation {
            Truncation::Leading(limit) => limit,
            Truncation::Orders(count) => {
                let expanded = self.cancelled()?;
                if expanded.divides_by_cf() {
                    refuse!(Invalid, "{self} has CF below the line, so it has no last order in 1/Nc");
                }
                return Ok(kept(&expanded, order - 2 * (i64::from(count.get()) - 1)));
            }
        };
        // Where terms seem to be of a higher order they cancel, and CF hides what is left of them.
        let seems_higher = self.terms.iter().any(|term| order_of(&term.0) > order);
        let leading = kept(&if seems_higher { self.expanded()? } else { self.clone() }, order);
        let in_limit = |(unit, fraction): (Unit, _)| {
            Ok((Unit { powers: limit.of_term(&Monomial::new(1, unit.powers))?.powers(), ..unit }, fraction))
        };
        Ok(Self::from_terms(
            leading.terms.into_iter().map(in_limit).collect::<Result<Vec<_>>>()?,
            self.is_rounded,
        ))
    }
}
