//! The large-Nc limit.

use super::{Monomial, Polynomial};
use crate::error::Result;

/// What becomes of CF in the terms that lead at large Nc.
///
/// ```
/// use colorfull::{LargeNc, Polynomial};
///
/// let norm: Polynomial = "Nc CF^2 - TR CF".parse()?;
/// assert_eq!(norm.leading(LargeNc::Strict)?, "TR^2 Nc^3".parse()?);
/// assert_eq!(norm.leading(LargeNc::FullCf)?, "Nc CF^2".parse()?);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum LargeNc {
    /// CF becomes TR Nc.
    #[default]
    Strict,
    /// CF stays, and with it its suppressed part −TR/Nc.
    FullCf,
}

impl LargeNc {
    /// Keeps, in a whole vector or matrix, only the terms of the highest order found in any entry.
    pub fn apply(self, entries: &mut [Polynomial]) -> Result<()> {
        let order = entries.iter().filter_map(Polynomial::leading_order).max().unwrap_or(0);
        for entry in entries {
            *entry = entry.terms_of_order(order, self)?;
        }
        Ok(())
    }
}

impl Polynomial {
    /// The highest [`Monomial::order`] among the collected terms; `None` for zero.
    pub fn leading_order(&self) -> Option<i64> {
        let mut collected = self.clone();
        collected.simplify();
        collected.terms().iter().filter(|term| !term.is_zero()).map(Monomial::order).max()
    }

    /// The terms that lead at large Nc.
    pub fn leading(&self, limit: LargeNc) -> Result<Self> {
        self.terms_of_order(self.leading_order().unwrap_or(0), limit)
    }

    pub(crate) fn terms_of_order(&self, order: i64, limit: LargeNc) -> Result<Self> {
        if self.is_unwritten() && order == 0 {
            return Ok(Self::one());
        }
        let kept = self.terms().iter().filter(|term| term.order() == order);
        let mut leading: Self = kept
            .map(|term| match limit {
                LargeNc::FullCf => Ok(*term),
                LargeNc::Strict => Monomial { cf_power: 0, ..*term }
                    .times(&Monomial::new(1, [term.cf_power, term.cf_power, 0])),
            })
            .collect::<Result<_>>()?;
        leading.simplify();
        Ok(leading)
    }
}
