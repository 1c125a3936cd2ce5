//! The large-Nc limit.

use super::{Monomial, Polynomial, PolynomialIn, Tally};
use crate::classic::{Inline, List, Storage};
use crate::error::Result;

/// What becomes of CF in the terms that lead at large Nc.
///
/// ```
/// use colorfull::{LargeNc, classic::Polynomial};
///
/// let norm: Polynomial = "Nc CF^2 - TR CF".parse()?;
/// assert_eq!(norm.leading(LargeNc::Strict)?, "TR^2 Nc^3".parse()?);
/// assert_eq!(norm.leading(LargeNc::FullCf)?, "Nc CF^2".parse()?);
///
/// // Where the terms that seem to lead cancel, what CF has hidden comes to the front.
/// let difference: Polynomial = "Nc CF - TR Nc^2".parse()?;
/// assert_eq!(difference.leading(LargeNc::Strict)?, "-TR".parse()?);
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

    /// What a term that leads turns into.
    #[inline]
    pub(crate) fn of_term(self, term: &Monomial) -> Result<Monomial> {
        match self {
            Self::FullCf => Ok(*term),
            Self::Strict => {
                Monomial { cf_power: 0, ..*term }.times(&Monomial::new(1, [term.cf_power, term.cf_power, 0]))
            }
        }
    }
}

impl Polynomial {
    /// The power of Nc with which the value grows; `None` for zero.
    pub fn leading_order(&self) -> Option<i64> {
        // If CF cannot be multiplied out, asking for the terms will say so.
        self.with_cancellation_undone().ok().flatten().as_ref().unwrap_or(self).written_order()
    }

    /// The terms that lead at large Nc.
    pub fn leading(&self, limit: LargeNc) -> Result<Self> {
        self.terms_of_order(self.leading_order().unwrap_or(0), limit)
    }

    /// The part that grows as Nc^`order`, which nothing in the value may exceed.
    pub(crate) fn terms_of_order(&self, order: i64, limit: LargeNc) -> Result<Self> {
        let seems_higher = self.terms().iter().any(|term| term.order() > order);
        let undone = if seems_higher { self.with_cancellation_undone()? } else { None };
        undone.as_ref().unwrap_or(self).written_terms_of_order(order, limit)
    }

    /// If the highest terms cancel at CF = TR Nc, the same value in terms that share one power of CF,
    /// among which that cannot happen.
    fn with_cancellation_undone(&self) -> Result<Option<Self>> {
        let cf_powers = || self.terms().iter().map(|term| term.cf_power);
        if cf_powers().min() == cf_powers().max() {
            return Ok(None);
        }
        let Some(order) = self.written_order() else { return Ok(None) };
        if !self.written_terms_of_order::<Inline>(order, LargeNc::Strict)?.is_zero() {
            return Ok(None);
        }
        let divisor = Monomial::new(1, [0, 0, cf_powers().fold(0, i32::min)]);
        let mut expanded = self.times(&divisor.inverse()?.into())?;
        expanded.expand_cf()?;
        expanded.times(&divisor.into()).map(Some)
    }
}

impl<S: Storage> PolynomialIn<S> {
    /// ColorFull's rule: the highest [`Monomial::order`] among the collected terms, even if they cancel.
    #[inline]
    pub(crate) fn written_order(&self) -> Option<i64> {
        // Nearly always the first of the highest terms survives being collected. `count` is how many times its
        // number stands in the sum, as long as all terms with its powers have that number.
        let [first, rest @ ..] = self.written() else { return Some(0) };
        let (mut top, mut order, mut count) = (first, first.order(), Some(i64::from(first.integer)));
        for term in rest {
            if term.order() < order {
                continue;
            } else if term.order() > order {
                (top, order, count) = (term, term.order(), Some(term.integer.into()));
            } else if term.powers() == top.powers() {
                count =
                    count.filter(|_| term.number == top.number).map(|count| count + i64::from(term.integer));
            }
        }
        if count.is_some_and(|count| count != 0) && !top.is_zero() {
            Some(order)
        } else {
            self.collected_order(top)
        }
    }

    #[inline(never)]
    fn collected_order(&self, top: &Monomial) -> Option<i64> {
        let mut sum = Tally::default();
        self.terms()
            .iter()
            .filter(|term| term.powers() == top.powers())
            .for_each(|term| sum.add(&Tally::of(term)));
        if !sum.term(top.powers()).is_zero() {
            return Some(top.order());
        }
        if self.is_zero() {
            return None;
        }
        let mut collected = self.stored::<Inline>();
        collected.simplify();
        collected.terms().iter().filter(|term| !term.is_zero()).map(Monomial::order).max()
    }

    #[inline]
    pub(crate) fn written_terms_of_order<T: Storage>(
        &self,
        order: i64,
        limit: LargeNc,
    ) -> Result<PolynomialIn<T>> {
        if self.is_unwritten() && order == 0 {
            return Ok(PolynomialIn::one());
        }
        let terms = || self.terms().iter().filter(|term| term.order() == order);
        let mut kept = T::Terms::with_capacity(terms().count());
        for term in terms() {
            kept.push(limit.of_term(term)?);
        }
        let mut leading = if kept.is_empty() { PolynomialIn::zero() } else { PolynomialIn::from_terms(kept) };
        leading.simplify();
        Ok(leading)
    }
}
