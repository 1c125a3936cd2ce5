//! A product of quark lines.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::rename::{has_distinct_numbers, hide_summed_from};
use super::{Parton, QuarkLine, QuarkLineIn, rules};
use crate::classic::{Inline, List, Monomial, PolynomialIn, Storage};
use crate::error::{Error, Result};
use crate::runtime::memory;

/// A line's index, and a position on that line.
pub(crate) type Place = (usize, usize);

/// A polynomial times a product of [`QuarkLine`]s, such as `Nc [{1,3,2}(4,5)]`.
///
/// An index that stands twice is summed, and means nothing outside this structure.
///
/// ```
/// use colorfull::classic::Structure;
///
/// let mut structure: Structure = "[(5,4){1,3,2}]".parse()?;
/// structure.normal_order();
/// assert_eq!(structure.to_string(), "[{1,3,2}(4,5)]");
/// assert!(structure.follows(3, 2)?);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub type Structure = StructureIn<Inline>;

/// A [`Structure`] in any storage.
#[repr(C)]
pub struct StructureIn<S: Storage> {
    pub(crate) lines: S::Lines,
    pub(crate) factor: PolynomialIn<S>,
}

impl<S: Storage> Clone for StructureIn<S> {
    #[inline]
    fn clone(&self) -> Self {
        self.stored()
    }
}

impl<S: Storage> PartialEq for StructureIn<S> {
    fn eq(&self, other: &Self) -> bool {
        self.lines() == other.lines() && self.factor == other.factor
    }
}

impl<S: Storage> fmt::Debug for StructureIn<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Structure").field(&self.lines()).field(&self.factor).finish()
    }
}

impl Structure {
    /// The product of the lines.
    pub fn new(lines: impl IntoIterator<Item = QuarkLine>) -> Self {
        Self { lines: lines.into_iter().collect(), factor: PolynomialIn::one() }
    }
}

impl<S: Storage> StructureIn<S> {
    /// A copy in any storage.
    #[inline]
    pub(crate) fn stored<T: Storage>(&self) -> StructureIn<T> {
        let mut copy = StructureIn::one();
        copy.fill(self);
        copy
    }

    /// Makes the structure 1 a copy of another.
    #[inline(always)]
    pub(crate) fn fill(&mut self, model: &StructureIn<impl Storage>) {
        self.push_lines(&model.lines);
        self.factor.assign(model.factor.written());
    }

    #[inline(always)]
    fn push_lines(&mut self, lines: &[QuarkLineIn<impl Storage>]) {
        self.lines.reserve(lines.len());
        for line in lines {
            self.lines.push_blank(QuarkLineIn::BLANK).fill(line, [line.partons()]);
        }
    }

    /// Makes the structure 1 `model` times [written](PolynomialIn::written) terms.
    #[inline]
    pub(crate) fn fill_multiple(&mut self, model: &Self, factor: &[Monomial]) -> Result<()> {
        self.push_lines(&model.lines);
        self.factor.assign_product(model.factor.written(), factor)
    }

    /// Whether it has few lines, which are [modest](QuarkLineIn::is_modest), and small powers in front. Then no
    /// simplification can fail.
    #[inline]
    pub(crate) fn is_modest(&self) -> bool {
        self.lines.len() < 1 << 9
            && self.factor.has_small_powers()
            && self.lines.iter().all(QuarkLineIn::is_modest)
    }

    /// The structure with no lines: the number 1.
    pub(crate) const fn one() -> Self {
        Self { lines: List::EMPTY, factor: PolynomialIn::one() }
    }

    /// Replaces the polynomial in front of the lines.
    pub fn with_factor(self, factor: PolynomialIn<S>) -> Self {
        Self { factor, ..self }
    }

    /// The lines.
    pub fn lines(&self) -> &[QuarkLineIn<S>] {
        &self.lines
    }

    /// The polynomial in front of the lines.
    pub fn factor(&self) -> &PolynomialIn<S> {
        &self.factor
    }

    /// The polynomial in front, times those of the lines.
    #[inline]
    pub(crate) fn total_factor(&self) -> Result<PolynomialIn<Inline>> {
        let mut total = self.factor.stored();
        self.lines.iter().try_for_each(|line| total.multiply_written(line.factor.written()))?;
        Ok(total)
    }

    /// What the lines and factors take outside the structure itself.
    pub(crate) fn heap_bytes(&self) -> usize {
        let of_lines = self.lines.iter().map(|line| line.factor.heap_bytes() + line.partons.heap_bytes());
        self.lines.heap_bytes() + of_lines.sum::<usize>() + self.factor.heap_bytes()
    }

    /// The structure, once it is known that there is room to go on making ones like it.
    pub(crate) fn counted(self, what: impl Fn() -> String) -> Result<Self> {
        memory::require(self.heap_bytes() as f64, what).map(|()| self)
    }

    pub(crate) fn partons(&self) -> impl Iterator<Item = Parton> {
        self.lines.iter().flat_map(|line| line.partons.iter().copied())
    }

    pub(crate) fn places(&self, parton: Parton) -> impl Iterator<Item = Place> {
        self.lines.iter().enumerate().flat_map(move |(index, line)| {
            let found = line.partons.iter().enumerate().filter(move |(_, p)| **p == parton);
            found.map(move |(at, _)| (index, at))
        })
    }

    /// The line, and the position on it, where the parton first stands.
    #[inline]
    pub fn find(&self, parton: Parton) -> Result<(usize, usize)> {
        let on = |(index, line): (usize, &QuarkLineIn<S>)| {
            Some((index, line.partons.iter().position(|&p| p == parton)?))
        };
        self.lines.iter().enumerate().find_map(on).ok_or_else(|| self.missing(parton))
    }

    #[cold]
    pub(crate) fn missing(&self, parton: Parton) -> Error {
        Error::MissingParton { parton, structure: self.to_string() }
    }

    /// Whether `second` stands directly after `first` on a line, round the end of a trace.
    #[inline]
    pub fn follows(&self, first: Parton, second: Parton) -> Result<bool> {
        let place = self.find(first)?;
        Ok(self.parton_after(place) == Some(second) || self.find(second).map(|_| false)?)
    }

    /// Whether either [follows](Self::follows) the other.
    #[inline]
    pub(crate) fn are_neighbours(&self, a: Parton, b: Parton) -> Result<bool> {
        Ok(self.parton_after(self.find(a)?) == Some(b) || self.parton_after(self.find(b)?) == Some(a))
    }

    #[inline]
    fn parton_after(&self, (index, at): Place) -> Option<Parton> {
        let line = &self.lines[index];
        line.place_after(at, 1).map(|next| line.partons[next])
    }

    /// Takes the complex conjugate, which reverses every line.
    #[inline]
    pub fn conjugate(&mut self) {
        self.lines.iter_mut().for_each(QuarkLineIn::conjugate);
        self.factor.conjugate();
    }

    /// The normal-ordered structure with every line reversed and the same factor.
    pub(crate) fn reversed(&self) -> Structure {
        let mut reversed = self.stored::<Inline>();
        reversed.lines.iter_mut().for_each(|line| line.partons.reverse());
        reversed.normal_order();
        reversed
    }

    /// Normal orders each line, and sorts the lines by [`QuarkLine::compare`].
    #[inline]
    pub fn normal_order(&mut self) {
        self.lines.iter_mut().for_each(QuarkLineIn::normal_order);
        if !self.lines.is_sorted_by(|a, b| a.compare(b).is_le()) {
            self.lines.sort_by(QuarkLineIn::compare);
        }
    }

    /// The order of normal-ordered structures in an amplitude or a basis: few lines first, then open
    /// lines, long lines and small parton numbers. Factors play no part.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        self.order(other)
    }

    /// As [`Self::compare`], between storages.
    #[inline]
    pub(crate) fn order(&self, other: &StructureIn<impl Storage>) -> Ordering {
        if self.lines.len() != other.lines.len() {
            return self.lines.len().cmp(&other.lines.len());
        }
        let pairs = || self.lines.iter().zip(other.lines());
        if let Some((ours, theirs)) = pairs().find(|(ours, theirs)| ours.open != theirs.open) {
            return theirs.open.cmp(&ours.open);
        }
        if let Some((ours, theirs)) =
            pairs().find(|(ours, theirs)| ours.partons.len() != theirs.partons.len())
        {
            return theirs.partons.len().cmp(&ours.partons.len());
        }
        let mut orders = pairs().map(|(ours, theirs)| ours.partons().cmp(theirs.partons()));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Whether this is the 0 that [`Self::remove_one_rings`] leaves, which has no partons to act on.
    pub(super) fn is_plain_zero(&self) -> bool {
        self.lines.is_empty() && self.factor.is_zero()
    }

    /// Whether a trace of a single generator makes the structure zero.
    #[inline]
    pub(crate) fn has_one_ring(&self) -> bool {
        self.lines.iter().any(|line| !line.open && line.partons.len() == 1)
    }

    /// Whether some line has just so many partons.
    #[inline]
    pub(crate) fn has_line_of(&self, partons: usize) -> bool {
        self.lines.iter().any(|line| line.partons.len() == partons)
    }

    /// Turns the structure into zero if it has a trace of a single generator.
    #[inline]
    pub fn remove_one_rings(&mut self) {
        if self.has_one_ring() {
            *self = Self::one().with_factor(PolynomialIn::zero());
        }
    }

    /// Removes lines without partons. A closed one is Nc, an open one 1.
    #[inline]
    pub fn remove_empty_lines(&mut self) -> Result<()> {
        while let Some(index) = self.lines.iter().position(|line| line.partons.is_empty()) {
            let line = self.lines.remove(index);
            self.factor.multiply(&line.factor)?;
            if !line.open {
                self.factor.scale(&rules::EMPTY_RING)?;
            }
        }
        Ok(())
    }

    /// Moves the factors of the lines to the front.
    #[inline]
    pub(crate) fn gather_factors(&mut self) -> Result<()> {
        self.gather_factors_from(0)
    }

    /// Removes empty lines and one-rings, collects all factors in front, and normal orders.
    #[inline]
    pub fn simplify(&mut self) -> Result<()> {
        self.remove_one_rings();
        self.remove_empty_lines()?;
        self.gather_factors()?;
        self.factor.simplify();
        self.normal_order();
        Ok(())
    }

    /// The product. An index that is free in both becomes summed; summed ones are kept apart.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::one();
        product.fill_product(self, other).map(|()| product)
    }

    /// Makes the structure 1 the [product](Self::times) of two others.
    #[inline]
    pub(crate) fn fill_product(&mut self, left: &Self, right: &Self) -> Result<()> {
        self.fill_lines(&left.lines, &right.lines);
        self.factor.assign_product(left.factor.written(), right.factor.written())
    }

    /// Gives the structure 1 the lines of two factors, with their summed indices kept apart.
    pub(crate) fn fill_lines(&mut self, left: &[QuarkLineIn<S>], right: &[QuarkLineIn<S>]) {
        self.lines.reserve(left.len() + right.len());
        self.push_lines(left);
        self.push_lines(right);
        if !has_distinct_numbers(left) || !has_distinct_numbers(right) {
            let (left, right) = self.lines.split_at_mut(left.len());
            hide_summed_from(left, right);
            hide_summed_from(right, left);
        }
    }

    /// Moves the factors of the lines from `first` on to the front.
    #[inline]
    pub(crate) fn gather_factors_from(&mut self, first: usize) -> Result<()> {
        for line in self.lines[first..].iter_mut().filter(|line| !line.factor.is_unwritten()) {
            self.factor.multiply(&line.factor)?;
            line.factor = PolynomialIn::one();
        }
        Ok(())
    }

    pub(crate) fn key(&self) -> LinesKey<'_, S> {
        LinesKey(&self.lines)
    }
}

impl From<QuarkLine> for Structure {
    fn from(line: QuarkLine) -> Self {
        Self::new([line])
    }
}

/// A structure's lines without any factor, to hash and compare.
pub(crate) struct LinesKey<'a, S: Storage>(&'a [QuarkLineIn<S>]);

impl<S: Storage, T: Storage> PartialEq<LinesKey<'_, T>> for LinesKey<'_, S> {
    #[inline]
    fn eq(&self, other: &LinesKey<T>) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(other.0).all(|(a, b)| a.has_partons_of(b))
    }
}

impl<S: Storage> Eq for LinesKey<'_, S> {}

impl<S: Storage> Hash for LinesKey<'_, S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|line| (line.open, line.partons()).hash(state));
    }
}
