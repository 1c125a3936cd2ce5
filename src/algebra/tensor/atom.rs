//! The tensors that have names.

use once_cell::race::OnceBox;

use super::kinds::IndexKind::{self, Antiquark, Antisextet, Gluon, Quark, Sextet};
use super::vertex::{Index, Slot, Vertex};
use crate::algebra::invariants::{Invariant, Rep};
use crate::classic::{Amplitude, Parton, PartonKind, QuarkLine};
use crate::error::Result;

/// The indices stand in the order of the UFO format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Atom {
    Delta,
    GluonDelta,
    /// Of a quark and an antiquark, in either order.
    QuarkDelta,
    F,
    D,
    Trace,
    Epsilon,
    EpsilonBar,
    K6,
    K6Bar,
    /// Any number of gluons, a sextet and an antisextet.
    SextetLine,
    /// Any number of gluons, a quark and an antiquark.
    Line,
    /// The mean of a trace over the orders of its gluons.
    Symmetrised(Rep),
    /// It gives its one index this colour, counted from 1.
    Colour(u16),
    /// The colour charge of a parton, which only an operator has.
    Charge(Parton),
}

/// Its indices are quarks, or with the bar antiquarks.
#[derive(Clone, Copy)]
pub(super) struct Epsilon {
    pub(super) is_bar: bool,
    pub(super) indices: [Index; 3],
}

/// The factors of a product. Each epsilon tensor waits for a partner, with which it makes a determinant.
#[derive(Clone, Default)]
pub(super) struct Pieces {
    pub(super) vertices: Vec<Vertex>,
    pub(super) epsilons: Vec<Epsilon>,
}

/// Hands out indices. Each has room for a sextet's second quark after it.
pub(super) struct Fresh(pub(super) Index);

impl Fresh {
    pub(super) fn take(&mut self) -> Index {
        self.0 += 2;
        self.0 - 2
    }
}

impl Atom {
    /// `None` for an open line without partons, which is 1.
    pub(crate) fn of_line(line: &QuarkLine) -> Option<(Self, Vec<Parton>)> {
        match (line.is_open(), line.partons()) {
            (true, &[i, .., j]) => Some((Self::Line, [line.gluons(), &[i, j]].concat())),
            (true, _) => None,
            (false, gluons) => Some((Self::Trace, gluons.to_vec())),
        }
    }

    /// The fewest and the most indices.
    pub(crate) fn arity(self) -> (usize, usize) {
        match self {
            Self::Trace => (0, usize::MAX),
            Self::Symmetrised(_) => (2, Invariant::MOST_LEGS),
            Self::Line | Self::SextetLine => (2, usize::MAX),
            Self::Delta | Self::GluonDelta | Self::QuarkDelta => (2, 2),
            Self::Colour(_) | Self::Charge(_) => (1, 1),
            _ => (3, 3),
        }
    }

    /// The kind of one of its `count` indices, unless the context decides.
    pub(crate) fn kind(self, at: usize, count: usize) -> Option<IndexKind> {
        Some(match (self, count - at) {
            (Self::Delta | Self::QuarkDelta | Self::Colour(_), _) => return None,
            (Self::K6, 3) | (Self::SextetLine, 2) => Sextet,
            (Self::K6Bar, 3) | (Self::SextetLine, 1) => Antisextet,
            (Self::Epsilon | Self::K6Bar, _) | (Self::Line, 2) => Quark,
            (Self::EpsilonBar | Self::K6, _) | (Self::Line, 1) => Antiquark,
            _ => Gluon,
        })
    }

    /// The complex conjugate, whose indices take the place of these.
    pub(super) fn conjugate<T>(self, indices: &mut [T]) -> Self {
        let gluons = indices.len().saturating_sub(2);
        match self {
            Self::Epsilon => return Self::EpsilonBar,
            Self::EpsilonBar => return Self::Epsilon,
            Self::K6 => return Self::K6Bar,
            Self::K6Bar => return Self::K6,
            Self::F | Self::D | Self::Symmetrised(_) | Self::Colour(_) | Self::Charge(_) => {}
            Self::Trace => indices.reverse(),
            _ => <[_; 2]>::from(indices.split_at_mut(gluons)).into_iter().for_each(<[T]>::reverse),
        }
        self
    }
}

/// Adds a generator for each gluon, from one end of a line to the other.
pub(super) fn add_chain(
    pieces: &mut Pieces,
    gluons: &[Index],
    [mut from, last]: [Index; 2],
    fresh: &mut Fresh,
    generator: fn(Index, Index, Index) -> Vertex,
) -> Result<()> {
    crate::runtime::memory::require(1000.0 * gluons.len() as f64, || {
        format!("a line of {} gluons", gluons.len())
    })?;
    for (at, &gluon) in gluons.iter().enumerate() {
        let to = if at + 1 == gluons.len() { last } else { fresh.take() };
        pieces.vertices.push(generator(from, gluon, to));
        from = to;
    }
    Ok(())
}

pub(crate) fn structure_constant(atom: Atom, gluons: [Index; 3]) -> Result<Vertex> {
    static BOTH: [OnceBox<Vertex>; 2] = [const { OnceBox::new() }; 2];
    let traces = if atom == Atom::F { Amplitude::f } else { Amplitude::d };
    let slots = Vec::from(gluons.map(|index| Slot { index, kind: PartonKind::Gluon }));
    let make = || Vertex::of_amplitude(&traces(0, 1, 2), slots.clone()).map(Box::new);
    let terms = BOTH[usize::from(atom == Atom::F)].get_or_try_init(make)?.terms.clone();
    Ok(Vertex { slots, terms })
}

pub(super) fn quark_generator(quark: Index, gluon: Index, antiquark: Index) -> Vertex {
    Vertex::line(quark, Some(gluon), antiquark)
}
