//! Long sums whose integers stay exact.

use indexmap::IndexMap;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::monomial::add_powers;
use super::{Monomial, Powers};
use crate::error::Result;
use crate::runtime::memory;

/// A coefficient held as an exact integer plus a floating-point rest.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    whole: i128,
    rest: Complex64,
    /// The summed sizes of what went into `rest`, which tell a cancellation from a small number.
    scale: f64,
}

impl Tally {
    pub(crate) fn whole(whole: i128) -> Self {
        Self { whole, ..Self::default() }
    }

    pub(crate) fn inexact(rest: Complex64) -> Self {
        Self { whole: 0, rest, scale: rest.l1_norm() }
    }

    pub(crate) fn of(term: &Monomial) -> Self {
        if term.number == Complex64::ONE {
            Self::whole(term.integer.into())
        } else {
            Self::inexact(term.coefficient())
        }
    }

    fn is_exact(&self) -> bool {
        self.scale == 0.0
    }

    /// Whether nothing is left, not even rounding.
    pub(crate) fn is_blank(&self) -> bool {
        self.whole == 0 && self.is_exact()
    }

    fn whole_as_float(&self) -> f64 {
        // The 128-bit conversion is a library call.
        i64::try_from(self.whole).map_or_else(|_| self.whole as f64, |small| small as f64)
    }

    #[inline]
    pub(crate) fn add(&mut self, other: &Self) {
        self.rest += other.rest;
        self.scale += other.scale;
        match self.whole.checked_add(other.whole) {
            Some(whole) => self.whole = whole,
            None => {
                self.rest += other.whole_as_float();
                self.scale += other.whole_as_float().abs();
            }
        }
    }

    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        if self.is_exact()
            && other.is_exact()
            && let Some(whole) = self.whole.checked_mul(other.whole)
        {
            return Self::whole(whole);
        }
        let (a, b) = (self.whole_as_float(), other.whole_as_float());
        let scale = (self.scale + a.abs()) * (other.scale + b.abs());
        Self { whole: 0, rest: (self.rest + a) * (other.rest + b), scale }
    }

    pub(super) fn term(&self, powers: Powers) -> Monomial {
        if let (true, Ok(integer)) = (self.is_exact(), i32::try_from(self.whole)) {
            return Monomial::new(integer, powers);
        }
        let sum = self.rest + self.whole_as_float();
        let rounding = 2.0 * f64::EPSILON * self.scale;
        let number = match (sum.l1_norm() < rounding, sum.im.abs() < rounding) {
            (true, _) => Complex64::ZERO,
            (false, true) => sum.re.into(),
            (false, false) => sum,
        };
        Monomial { number, ..Monomial::new(1, powers) }
    }
}

/// Collects terms by their powers, in the order in which they first appear.
#[derive(Default)]
pub(crate) struct TermSum {
    /// Most sums have a handful of terms, and a search beats a hash there.
    first: SmallVec<[(Powers, Tally); Self::SEARCHED]>,
    later: IndexMap<Powers, Tally, FxBuildHasher>,
}

impl TermSum {
    const SEARCHED: usize = 12;

    #[inline]
    pub(crate) fn add(&mut self, powers: Powers, amount: &Tally) {
        if let Some((_, tally)) = self.first.iter_mut().find(|(known, _)| *known == powers) {
            tally.add(amount);
        } else if self.first.len() < Self::SEARCHED {
            self.first.push((powers, *amount));
        } else {
            self.later.entry(powers).or_default().add(amount);
        }
    }

    pub(crate) fn add_term(&mut self, term: &Monomial) {
        self.add(term.powers(), &Tally::of(term));
    }

    /// Adds the product of two terms.
    #[inline]
    pub(crate) fn add_product(&mut self, a: (Powers, &Tally), b: (Powers, &Tally)) -> Result<()> {
        let room = self.later.capacity();
        self.add(add_powers(a.0, b.0)?, &a.1.times(b.1));
        if self.later.capacity() == room {
            return Ok(());
        }
        // The table has just grown: there must be room for it to do so again.
        let bytes = 3 * self.later.capacity() * size_of::<(Powers, Tally)>();
        memory::require(bytes as f64, || format!("a polynomial of {} terms", self.later.len()))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Powers, &Tally)> {
        let first = self.first.iter().map(|(powers, tally)| (*powers, tally));
        first.chain(self.later.iter().map(|(powers, tally)| (*powers, tally)))
    }
}
