//! One open or closed quark line.

use std::cmp::Ordering;
use std::fmt;

use smallvec::SmallVec;

use crate::classic::{Inline, List, Monomial, PolynomialIn, Storage};
use crate::error::{Result, refuse};

/// The number of a quark, an antiquark or a gluon.
pub type Parton = i32;

pub(crate) type Partons = SmallVec<[Parton; 10]>;

/// A polynomial times a string of generators: `{quark, gluons…, antiquark}` or the trace `(gluons…)`.
///
/// ```
/// use colorfull::classic::QuarkLine;
///
/// let mut line = QuarkLine::closed([2, 3, 4, 4, 5, 1]);
/// line.contract_neighbours()?;
/// line.normal_order();
/// assert_eq!(line.to_string(), "1 CF(1,2,3,5)");
/// # Ok::<(), colorfull::Error>(())
/// ```
pub type QuarkLine = QuarkLineIn<Inline>;

/// A [`QuarkLine`] in any storage.
#[repr(C)]
pub struct QuarkLineIn<S: Storage> {
    pub(crate) partons: S::Partons,
    pub(crate) factor: PolynomialIn<S>,
    pub(crate) open: bool,
}

impl<S: Storage> Clone for QuarkLineIn<S> {
    #[inline]
    fn clone(&self) -> Self {
        self.stored()
    }
}

impl<S: Storage> PartialEq for QuarkLineIn<S> {
    fn eq(&self, other: &Self) -> bool {
        self.has_partons_of(other) && self.factor == other.factor
    }
}

impl<S: Storage> fmt::Debug for QuarkLineIn<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("QuarkLine").field(&self.partons()).field(&self.open).field(&self.factor).finish()
    }
}

impl QuarkLine {
    /// A line from a quark, through gluons, to an antiquark.
    pub fn open(partons: impl IntoIterator<Item = Parton>) -> Self {
        Self::new(partons.into_iter().collect(), true)
    }

    /// A trace over gluons.
    pub fn closed(gluons: impl IntoIterator<Item = Parton>) -> Self {
        Self::new(gluons.into_iter().collect(), false)
    }
}

impl<S: Storage> QuarkLineIn<S> {
    #[inline]
    pub(crate) fn new(partons: S::Partons, open: bool) -> Self {
        Self { partons, open, factor: PolynomialIn::one() }
    }

    /// A copy in any storage.
    #[inline]
    pub(crate) fn stored<T: Storage>(&self) -> QuarkLineIn<T> {
        let mut copy = QuarkLineIn::BLANK;
        copy.fill(self, [self.partons()]);
        copy
    }

    pub(crate) const BLANK: Self = Self { partons: List::EMPTY, factor: PolynomialIn::one(), open: false };

    /// Gives a blank line the kind and the factor of `model`, and these partons in turn.
    #[inline(always)]
    pub(super) fn fill<const N: usize>(&mut self, model: &QuarkLineIn<impl Storage>, parts: [&[Parton]; N]) {
        self.open = model.open;
        if N > 1 {
            self.partons.reserve(parts.iter().map(|part| part.len()).sum());
            parts.iter().for_each(|part| self.partons.push_all(part.iter().copied()));
        } else {
            parts.iter().for_each(|part| self.partons.push_copies(part));
        }
        if !model.factor.is_unwritten() {
            self.factor.assign(model.factor.written());
        }
    }

    /// Makes a blank line `line` times [written](PolynomialIn::written) terms.
    #[inline]
    pub(crate) fn fill_multiple(&mut self, line: &Self, factor: &[Monomial]) -> Result<()> {
        self.open = line.open;
        self.partons.push_copies(&line.partons);
        self.factor.assign_product(line.factor.written(), factor)
    }

    /// Whether two lines are the same but for their factors.
    #[inline]
    pub(crate) fn has_partons_of(&self, other: &QuarkLineIn<impl Storage>) -> bool {
        (self.open, self.partons.len()) == (other.open, other.partons.len())
            && self.partons.iter().zip(other.partons()).all(|(ours, theirs)| ours == theirs)
    }

    /// Whether the line is short, and its factor one small term at most. Then no contraction on it can fail.
    #[inline]
    pub(crate) fn is_modest(&self) -> bool {
        self.partons.len() < 1 << 10 && self.factor.written().len() < 2 && self.factor.has_small_powers()
    }

    /// The partons, in order.
    #[inline]
    pub fn partons(&self) -> &[Parton] {
        &self.partons
    }

    /// Whether the line has a quark and an antiquark at its ends.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// The polynomial that multiplies the line.
    pub fn factor(&self) -> &PolynomialIn<S> {
        &self.factor
    }

    /// The partons that are gluons.
    #[inline]
    pub fn gluons(&self) -> &[Parton] {
        match (self.open, &self.partons[..]) {
            (false, gluons) | (true, [_, gluons @ .., _]) => gluons,
            (true, _) => &[],
        }
    }

    /// Reverses the line and conjugates its factor.
    #[inline]
    pub fn conjugate(&mut self) {
        self.partons.reverse();
        self.factor.conjugate();
    }

    /// Turns a trace so that it starts with its smallest gluon.
    #[inline]
    pub fn normal_order(&mut self) {
        if self.open {
            return;
        }
        let gluons = &mut self.partons[..];
        let Some(&smallest) = gluons.iter().min() else { return };
        let turned = |start: usize| gluons[start..].iter().chain(&gluons[..start]);
        // A summed gluon stands twice, and then what follows it decides.
        let starts = (0..gluons.len()).filter(|&start| gluons[start] == smallest);
        if let Some(first @ 1..) = starts.min_by(|&a, &b| turned(a).cmp(turned(b))) {
            gluons[..first].reverse();
            gluons[first..].reverse();
            gluons.reverse();
        }
    }

    /// The order of lines in a structure: open before closed, long before short, then by parton numbers.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        (other.open, other.partons.len())
            .cmp(&(self.open, self.partons.len()))
            .then_with(|| self.partons[..].cmp(&other.partons))
    }

    /// Cuts the gluons at two places out of a trace, and returns the outer and the inner trace.
    /// The outer one keeps the factor.
    pub fn split(&self, first: usize, second: usize) -> Result<(Self, Self)> {
        let (mut outer, mut inner) = (Self::BLANK, Self::BLANK);
        self.split_into([first, second], &mut outer, &mut inner).map(|()| (outer, inner))
    }

    /// The same, into blank lines.
    #[inline]
    pub(crate) fn split_into(
        &self,
        [first, second]: [usize; 2],
        outer: &mut Self,
        inner: &mut Self,
    ) -> Result<()> {
        if self.open || first >= second || second >= self.partons.len() {
            refuse!(
                Invalid,
                "cannot split {self} at {first} and {second}: it takes two places on a trace, in order"
            );
        }
        self.cut_into([first, second], outer, inner);
        Ok(())
    }

    /// What is left without the places `first..=second`, and what stood between them as a trace.
    #[inline]
    pub(super) fn cut(&self, first: usize, second: usize) -> (Self, Self) {
        let (mut outer, mut inner) = (Self::BLANK, Self::BLANK);
        self.cut_into([first, second], &mut outer, &mut inner);
        (outer, inner)
    }

    #[inline(always)]
    fn cut_into(&self, [first, second]: [usize; 2], outer: &mut Self, inner: &mut Self) {
        outer.fill(self, [&self.partons[..first], &self.partons[second + 1..]]);
        inner.partons.push_copies(&self.partons[first + 1..second]);
        inner.open = false;
    }

    /// A line with the same factor and kind, whose partons are these parts in turn.
    #[inline]
    pub(super) fn with_partons<const N: usize>(&self, parts: [&[Parton]; N]) -> Self {
        let mut line = Self::BLANK;
        line.fill(self, parts);
        line
    }

    /// The place `steps` further on, round the end of a trace.
    #[inline]
    pub(super) fn place_after(&self, place: usize, steps: usize) -> Option<usize> {
        let (next, len) = (place + steps, self.partons.len());
        if next < len { Some(next) } else { (!self.open).then(|| next.checked_rem(len))? }
    }
}
