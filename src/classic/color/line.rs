//! One open or closed quark line.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::classic::poly::Polynomial;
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
#[derive(Debug, PartialEq)]
pub struct QuarkLine {
    pub(crate) partons: Partons,
    pub(crate) open: bool,
    pub(crate) factor: Polynomial,
}

impl Clone for QuarkLine {
    // SmallVec's own clone goes item by item.
    #[inline]
    fn clone(&self) -> Self {
        Self { partons: Partons::from_slice(&self.partons), open: self.open, factor: self.factor.clone() }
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

    pub(crate) fn new(partons: Partons, open: bool) -> Self {
        Self { partons, open, factor: Polynomial::one() }
    }

    /// The partons, in order.
    pub fn partons(&self) -> &[Parton] {
        &self.partons
    }

    /// Whether the line has a quark and an antiquark at its ends.
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// The polynomial that multiplies the line.
    pub fn factor(&self) -> &Polynomial {
        &self.factor
    }

    /// The partons that are gluons.
    pub fn gluons(&self) -> &[Parton] {
        match (self.open, &self.partons[..]) {
            (false, gluons) | (true, [_, gluons @ .., _]) => gluons,
            (true, _) => &[],
        }
    }

    /// Reverses the line and conjugates its factor.
    pub fn conjugate(&mut self) {
        self.partons.reverse();
        self.factor.conjugate();
    }

    /// Turns a trace so that it starts with its smallest gluon.
    pub fn normal_order(&mut self) {
        if self.open {
            return;
        }
        let gluons = &mut self.partons[..];
        let turned = |start: usize| gluons[start..].iter().chain(&gluons[..start]);
        let mut first = 0;
        for start in 1..gluons.len() {
            // A summed gluon stands twice, and then what follows it decides.
            if gluons[start].cmp(&gluons[first]).then_with(|| turned(start).cmp(turned(first))).is_lt() {
                first = start;
            }
        }
        gluons.rotate_left(first);
    }

    /// The order of lines in a structure: open before closed, long before short, then by parton numbers.
    pub fn compare(&self, other: &Self) -> Ordering {
        (other.open, other.partons.len())
            .cmp(&(self.open, self.partons.len()))
            .then_with(|| self.partons.cmp(&other.partons))
    }

    /// Cuts the gluons at two places out of a trace, and returns the outer and the inner trace.
    /// The outer one keeps the factor.
    pub fn split(&self, first: usize, second: usize) -> Result<(Self, Self)> {
        if self.open || first >= second || second >= self.partons.len() {
            refuse!(
                Invalid,
                "cannot split {self} at {first} and {second}: it takes two places on a trace, in order"
            );
        }
        let mut outer = self.clone();
        let inner = outer.cut_out(first, second);
        Ok((outer, inner))
    }

    /// Removes the places `first..=second`, and returns what stood between them as a trace.
    pub(super) fn cut_out(&mut self, first: usize, second: usize) -> Self {
        let inner = Partons::from_slice(&self.partons[first + 1..second]);
        self.partons.drain(first..=second);
        Self::new(inner, false)
    }

    /// The place `steps` further on, round the end of a trace.
    pub(super) fn place_after(&self, place: usize, steps: usize) -> Option<usize> {
        let len = self.partons.len();
        if self.open {
            Some(place + steps).filter(|&next| next < len)
        } else {
            (place + steps).checked_rem(len)
        }
    }
}
