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

    #[inline]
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

    #[inline(always)]
    pub(crate) fn times(&self, other: &Self) -> Self {
        match (self.is_exact() && other.is_exact(), i64::try_from(self.whole), i64::try_from(other.whole)) {
            (true, Ok(a), Ok(b)) => Self::whole(i128::from(a) * i128::from(b)),
            _ => self.times_with_care(other),
        }
    }

    #[inline]
    fn times_with_care(&self, other: &Self) -> Self {
        if let Some(whole) =
            self.whole.checked_mul(other.whole).filter(|_| self.is_exact() && other.is_exact())
        {
            return Self::whole(whole);
        }
        let (a, b) = (self.whole_as_float(), other.whole_as_float());
        let scale = (self.scale + a.abs()) * (other.scale + b.abs());
        Self { whole: 0, rest: (self.rest + a) * (other.rest + b), scale }
    }

    #[inline]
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
pub(crate) struct TermSum {
    /// Nearly all sums are short enough to stay here.
    first: SmallVec<[(Powers, Tally); 12]>,
    /// For each hash of the powers, one more than a place in `first` that has it, or 0 if none does.
    places: [u8; Self::HASHES],
    later: Option<Box<IndexMap<Powers, Tally, FxBuildHasher>>>,
}

impl Default for TermSum {
    #[inline]
    fn default() -> Self {
        Self { first: SmallVec::new(), places: [0; Self::HASHES], later: None }
    }
}

impl TermSum {
    const HASHES: usize = 256;
    const SEARCHED: usize = 128;

    #[inline(always)]
    pub(crate) fn add(&mut self, powers: Powers, amount: &Tally) {
        let [tr, nc, cf] = powers.map(|power| power as u8);
        let place = &mut self.places
            [usize::from(nc.wrapping_add(tr.wrapping_mul(19)).wrapping_add(cf.wrapping_mul(111)))];
        let count = self.first.len();
        match self.first.get_mut(usize::from(*place).wrapping_sub(1)) {
            Some((known, tally)) if *known == powers => tally.add(amount),
            None if count < Self::SEARCHED => {
                self.first.push((powers, *amount));
                *place = count as u8 + 1;
            }
            _ => self.search_and_add(powers, *amount),
        }
    }

    #[inline(never)]
    fn search_and_add(&mut self, powers: Powers, amount: Tally) {
        if let Some(tally) = self.later.as_mut().and_then(|later| later.get_mut(&powers)) {
            tally.add(&amount);
        } else if let Some((_, tally)) = self.first.iter_mut().find(|(known, _)| *known == powers) {
            tally.add(&amount);
        } else if self.first.len() < Self::SEARCHED {
            self.first.push((powers, amount));
        } else {
            self.later.get_or_insert_default().insert(powers, amount);
        }
    }

    #[inline]
    pub(super) fn add_terms(&mut self, terms: &[Monomial]) {
        self.first.reserve(terms.len().min(Self::SEARCHED));
        terms.iter().for_each(|term| self.add(term.powers(), &Tally::of(term)));
    }

    /// Adds the product of two terms.
    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: (Powers, &Tally), b: (Powers, &Tally)) -> Result<()> {
        let room = self.capacity();
        self.add(add_powers(a.0, b.0)?, &a.1.times(b.1));
        if self.capacity() == room { Ok(()) } else { self.require_room_to_grow() }
    }

    #[cold]
    fn require_room_to_grow(&self) -> Result<()> {
        let bytes = 3 * self.capacity() * size_of::<(Powers, Tally)>();
        memory::require(bytes as f64, || format!("a polynomial of {} terms", self.len()))
    }

    /// Adds the product of two sums.
    #[inline]
    pub(crate) fn add_products(&mut self, left: &[Monomial], right: &[Monomial]) -> Result<()> {
        for a in left.iter().filter(|term| term.integer != 0) {
            let coefficient = Tally::of(a);
            for b in right.iter().filter(|term| term.integer != 0) {
                self.add_product((a.powers(), &coefficient), (b.powers(), &Tally::of(b)))?;
            }
        }
        Ok(())
    }

    /// Adds the conjugate of `bra` times another sum.
    #[inline]
    pub(crate) fn add_conjugated(&mut self, bra: &[Monomial], sum: &Self) -> Result<()> {
        for mut term in bra.iter().copied() {
            term.conjugate();
            let coefficient = Tally::of(&term);
            sum.iter().try_for_each(|other| self.add_product((term.powers(), &coefficient), other))?;
        }
        Ok(())
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.first.capacity() + self.later.as_ref().map_or(0, |later| later.capacity())
    }

    /// The number of different powers.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.first.len() + self.later.as_ref().map_or(0, |later| later.len())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Powers, &Tally)> {
        let first = self.first.iter().map(|(powers, tally)| (*powers, tally));
        first.chain(self.later.iter().flat_map(|later| later.iter().map(|(powers, tally)| (*powers, tally))))
    }

    /// The terms that have not cancelled.
    pub(super) fn terms(&self) -> impl Iterator<Item = Monomial> {
        self.iter().map(|(powers, tally)| tally.term(powers)).filter(|term| !term.is_zero())
    }
}
