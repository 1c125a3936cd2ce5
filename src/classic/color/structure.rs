//! A product of quark lines.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use super::{Parton, QuarkLine, rules};
use crate::classic::poly::Polynomial;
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
#[derive(Debug, PartialEq)]
pub struct Structure {
    pub(crate) lines: SmallVec<[QuarkLine; 3]>,
    pub(crate) factor: Polynomial,
}

impl Clone for Structure {
    // SmallVec's own clone builds the lines elsewhere and then moves them.
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Self { lines: SmallVec::new_const(), factor: self.factor.clone() };
        self.lines.iter().for_each(|line| copy.lines.push(line.clone()));
        copy
    }
}

impl Structure {
    /// The product of the lines.
    pub fn new(lines: impl IntoIterator<Item = QuarkLine>) -> Self {
        Self { lines: lines.into_iter().collect(), factor: Polynomial::one() }
    }

    /// The structure with no lines: the number 1.
    pub(crate) const fn one() -> Self {
        Self { lines: SmallVec::new_const(), factor: Polynomial::one() }
    }

    /// Replaces the polynomial in front of the lines.
    pub fn with_factor(self, factor: Polynomial) -> Self {
        Self { factor, ..self }
    }

    /// The lines.
    pub fn lines(&self) -> &[QuarkLine] {
        &self.lines
    }

    /// The polynomial in front of the lines.
    pub fn factor(&self) -> &Polynomial {
        &self.factor
    }

    /// The polynomial in front, times those of the lines.
    pub(crate) fn total_factor(&self) -> Result<Polynomial> {
        let mut total = self.factor.clone();
        self.lines.iter().try_for_each(|line| total.multiply(&line.factor))?;
        Ok(total)
    }

    /// What the lines and factors take outside the structure itself.
    pub(crate) fn heap_bytes(&self) -> usize {
        let spilled = |line: &QuarkLine| {
            line.factor.heap_bytes() + if line.partons.spilled() { 4 * line.partons.capacity() } else { 0 }
        };
        let lines = if self.lines.spilled() { self.lines.capacity() * size_of::<QuarkLine>() } else { 0 };
        lines + self.lines.iter().map(spilled).sum::<usize>() + self.factor.heap_bytes()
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
    pub fn find(&self, parton: Parton) -> Result<(usize, usize)> {
        let on = |(index, line): (usize, &QuarkLine)| {
            Some((index, line.partons.iter().position(|&p| p == parton)?))
        };
        self.lines.iter().enumerate().find_map(on).ok_or_else(|| self.missing(parton))
    }

    #[cold]
    pub(crate) fn missing(&self, parton: Parton) -> Error {
        Error::MissingParton { parton, structure: self.to_string() }
    }

    /// Whether `second` stands directly after `first` on a line, round the end of a trace.
    pub fn follows(&self, first: Parton, second: Parton) -> Result<bool> {
        let (index, at) = self.find(first)?;
        self.find(second)?;
        let line = &self.lines[index];
        Ok(line.place_after(at, 1).is_some_and(|next| line.partons[next] == second))
    }

    /// Takes the complex conjugate, which reverses every line.
    pub fn conjugate(&mut self) {
        self.lines.iter_mut().for_each(QuarkLine::conjugate);
        self.factor.conjugate();
    }

    /// The normal-ordered structure with every line reversed and the same factor.
    pub(crate) fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.lines.iter_mut().for_each(|line| line.partons.reverse());
        reversed.normal_order();
        reversed
    }

    /// Normal orders each line, and sorts the lines by [`QuarkLine::compare`].
    pub fn normal_order(&mut self) {
        self.lines.iter_mut().for_each(QuarkLine::normal_order);
        self.lines.sort_by(QuarkLine::compare);
    }

    /// The order of normal-ordered structures in an amplitude or a basis: few lines first, then open
    /// lines, long lines and small parton numbers. Factors play no part.
    pub fn compare(&self, other: &Self) -> Ordering {
        let by = |order: fn(&QuarkLine, &QuarkLine) -> Ordering| {
            let mut orders =
                self.lines.iter().zip(other.lines.iter()).map(|(ours, theirs)| order(ours, theirs));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        };
        (self.lines.len().cmp(&other.lines.len()))
            .then_with(|| by(|ours, theirs| theirs.open.cmp(&ours.open)))
            .then_with(|| by(|ours, theirs| theirs.partons.len().cmp(&ours.partons.len())))
            .then_with(|| by(|ours, theirs| ours.partons[..].cmp(&theirs.partons)))
    }

    /// Whether this is the 0 that [`Self::remove_one_rings`] leaves, which has no partons to act on.
    pub(super) fn is_plain_zero(&self) -> bool {
        self.lines.is_empty() && self.factor.is_zero()
    }

    /// Whether a trace of a single generator makes the structure zero.
    pub(crate) fn has_one_ring(&self) -> bool {
        self.lines.iter().any(|line| !line.open && line.partons.len() == 1)
    }

    /// Turns the structure into zero if it has a trace of a single generator.
    pub fn remove_one_rings(&mut self) {
        if self.has_one_ring() {
            *self = Self::one().with_factor(Polynomial::zero());
        }
    }

    /// Removes lines without partons. A closed one is Nc, an open one 1.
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
    pub(crate) fn gather_factors(&mut self) -> Result<()> {
        for line in self.lines.iter_mut().filter(|line| !line.factor.is_unwritten()) {
            self.factor.multiply(&std::mem::replace(&mut line.factor, Polynomial::one()))?;
        }
        Ok(())
    }

    /// Removes empty lines and one-rings, collects all factors in front, and normal orders.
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
        let (mut product, mut other) = (self.clone(), other.clone());
        product.hide_summed_from(&other);
        other.hide_summed_from(&product);
        product.factor.multiply(&other.factor)?;
        product.lines.extend(other.lines);
        Ok(product)
    }

    pub(crate) fn key(&self) -> LinesKey<'_> {
        LinesKey(&self.lines)
    }
}

impl From<QuarkLine> for Structure {
    fn from(line: QuarkLine) -> Self {
        Self::new([line])
    }
}

/// A structure's lines without any factor, to hash and compare.
#[derive(Clone, Copy)]
pub(crate) struct LinesKey<'a>(&'a [QuarkLine]);

impl PartialEq for LinesKey<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(other.0).all(|(a, b)| a.open == b.open && a.partons == b.partons)
    }
}

impl Eq for LinesKey<'_> {}

impl Hash for LinesKey<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|line| (line.open, &line.partons).hash(state));
    }
}
