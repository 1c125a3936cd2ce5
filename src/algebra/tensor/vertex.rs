//! A tensor as a sum of ways to join its slots with quark lines.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::algebra::exact::Exact;
use crate::classic::{Amplitude, Parton, PartonKind, QuarkLine, Structure, rules};
use crate::error::Result;
use crate::runtime::memory;

/// Within one network, a number that two slots have is summed.
pub(crate) type Index = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Slot {
    pub(crate) index: Index,
    pub(crate) kind: PartonKind,
}

/// For each quark and gluon, the slot that follows it on its line. An antiquark has [`END`].
pub(crate) type Links = SmallVec<[u16; 8]>;
pub(crate) const END: u16 = u16::MAX;

#[derive(Debug, Clone, Default)]
pub(crate) struct Vertex {
    pub(crate) slots: Vec<Slot>,
    pub(crate) terms: Vec<(Links, Exact)>,
}

impl Vertex {
    pub(crate) fn scalar(factor: Exact) -> Self {
        Self { slots: Vec::new(), terms: Vec::from_iter((!factor.is_zero()).then(|| (Links::new(), factor))) }
    }

    /// The value of a vertex without slots.
    pub(crate) fn into_scalar(self) -> Exact {
        self.terms.into_iter().map(|term| term.1).sum()
    }

    /// A quark line without gluons, or with one.
    pub(crate) fn line(quark: Index, gluon: Option<Index>, antiquark: Index) -> Self {
        let slot = |index, kind| Slot { index, kind };
        let mut slots = vec![slot(quark, PartonKind::Quark)];
        slots.extend(gluon.map(|gluon| slot(gluon, PartonKind::Gluon)));
        slots.push(slot(antiquark, PartonKind::Antiquark));
        let links = (1..slots.len() as u16).chain([END]).collect();
        Self { slots, terms: vec![(links, Exact::one())] }
    }

    /// δ between two gluons.
    pub(crate) fn gluon_delta(a: Index, b: Index) -> Result<Self> {
        let slots = [a, b].map(|index| Slot { index, kind: PartonKind::Gluon }).into();
        Ok(Self { slots, terms: vec![([1, 0][..].into(), Exact::of_rule(rules::TWO_RING.inverse()?))] })
    }

    /// An amplitude of integers without summed indices, whose parton k is slot k.
    pub(crate) fn of_amplitude(amplitude: &Amplitude, slots: Vec<Slot>) -> Result<Self> {
        let term = |structure: &Structure| {
            let mut links = Links::from_elem(END, slots.len());
            for line in structure.lines() {
                let partons = line.partons();
                let followers = partons.iter().skip(1).chain(partons.first().filter(|_| !line.is_open()));
                partons.iter().zip(followers).for_each(|(&from, &to)| links[from as usize] = to as u16);
            }
            Ok((links, Exact::of_polynomial(&structure.total_factor()?)?))
        };
        let terms =
            amplitude.scalar_term().iter().chain(amplitude.terms()).map(term).collect::<Result<_>>()?;
        Ok(Self { slots, terms })
    }

    /// The sum over all ways to join the quarks to the antiquarks, each with the factor for its parity.
    pub(crate) fn permutations(quarks: &[Index], antiquarks: &[Index], [even, odd]: [Exact; 2]) -> Self {
        let (count, mut terms) = (quarks.len(), Vec::new());
        crate::permutation::for_each_ordering(count, |_, word| {
            let links =
                word.iter().map(|&to| (count + usize::from(to)) as u16).chain(antiquarks.iter().map(|_| END));
            terms.push((links.collect(), if is_odd(word) { odd.clone() } else { even.clone() }));
        });
        let of_kind =
            |indices: &[Index], kind| Vec::from_iter(indices.iter().map(|&index| Slot { index, kind }));
        Self {
            slots: [of_kind(quarks, PartonKind::Quark), of_kind(antiquarks, PartonKind::Antiquark)].concat(),
            terms,
        }
    }

    pub(crate) fn scale(&mut self, factor: &Exact) -> Result<()> {
        if !factor.is_one() {
            self.terms
                .iter_mut()
                .try_for_each(|term| term.1.times(factor).map(|product| term.1 = product))?;
            self.terms.retain(|term| !term.1.is_zero());
        }
        Ok(())
    }

    /// Puts the slots in the order of these indices, which are all that it has.
    pub(crate) fn order_slots(&mut self, indices: &[Index]) {
        let mut sorted = Vec::from_iter(indices.iter().copied().zip(0_u16..));
        sorted.sort_unstable();
        let place = |slot: &Slot| sorted[sorted.partition_point(|entry| entry.0 < slot.index)].1;
        let places = Vec::from_iter(self.slots.iter().map(place));
        self.slots.sort_by_key(place);
        self.terms.iter_mut().for_each(|term| term.0 = moved(&term.0, &places));
    }

    /// The lines of a term as slots, each with whether it is open. Open ones come first, and a trace starts with its
    /// first slot.
    pub(crate) fn lines(&self, links: &[u16]) -> Vec<(Vec<usize>, bool)> {
        let (mut lines, mut is_seen) = (Vec::new(), vec![false; links.len()]);
        for kind in [PartonKind::Quark, PartonKind::Gluon] {
            for first in (0..links.len()).filter(|&slot| self.slots[slot].kind == kind) {
                let followers = std::iter::successors(Some(first), |&slot| {
                    (links[slot] != END).then(|| links[slot].into())
                });
                let line = Vec::from_iter(
                    followers.take_while(|&slot| !std::mem::replace(&mut is_seen[slot], true)),
                );
                lines.extend((!line.is_empty()).then_some((line, kind == PartonKind::Quark)));
            }
        }
        lines
    }

    /// A term's lines in normal order, with a parton number for each slot.
    pub(crate) fn structure(&self, links: &[u16], partons: &[Parton]) -> Structure {
        let line = |(slots, open): (Vec<usize>, bool)| {
            QuarkLine::new(slots.into_iter().map(|slot| partons[slot]).collect(), open)
        };
        let mut structure = Structure::new(self.lines(links).into_iter().map(line));
        structure.normal_order();
        structure
    }
}

/// The same lines after each slot has moved to its new place.
pub(crate) fn moved(links: &[u16], places: &[u16]) -> Links {
    let mut moved = Links::from_elem(END, links.len());
    for (&from, &to) in places.iter().zip(links).filter(|link| *link.1 != END) {
        moved[usize::from(from)] = places[usize::from(to)];
    }
    moved
}

pub(crate) fn is_odd<T: Ord>(word: &[T]) -> bool {
    (0..word.len()).map(|at| word[..at].iter().filter(|&earlier| *earlier > word[at]).count()).sum::<usize>()
        % 2
        == 1
}

/// Adds up terms that have the same slots, and keeps them in the order in which they first came.
#[derive(Default)]
pub(crate) struct Collector(IndexMap<Links, Total, FxBuildHasher>);

/// A coefficient with a term for each diagram is too long to insert into. So new terms wait until they are as many.
#[derive(Default)]
struct Total {
    sum: Exact,
    waiting: Vec<Exact>,
}

impl Total {
    const LONG: usize = 64;

    fn merge(&mut self) {
        if !self.waiting.is_empty() {
            self.sum = self.waiting.drain(..).chain([std::mem::take(&mut self.sum)]).sum();
        }
    }
}

impl Collector {
    pub(crate) fn add(&mut self, links: Links, factor: Exact) -> Result<()> {
        let (count, weight) = (self.0.len(), factor.weight());
        let total = self.0.entry(links).or_default();
        let before = total.sum.terms.len();
        if before < Total::LONG {
            total.sum += factor;
        } else {
            total.waiting.push(factor);
            if total.waiting.len() > before {
                total.merge();
            }
        }
        let has_grown = total.sum.terms.len() > before || before >= Total::LONG;
        let bytes = if has_grown { 300 * weight + 200 } else { 0 };
        memory::require(bytes as f64, || format!("a tensor of more than {count} terms"))
    }

    pub(crate) fn into_terms(self) -> Vec<(Links, Exact)> {
        let merged = self.0.into_iter().map(|(links, mut total)| {
            total.merge();
            (links, total.sum)
        });
        merged.filter(|term| !term.1.is_zero()).collect()
    }
}

/// The links once each epsilon tensor's neighbours ascend, and whether that has changed the sign.
pub(super) fn in_epsilon_order(links: &[u16], first: usize) -> (Links, bool) {
    let neighbour = |slot: usize| match links[slot] {
        END => links.iter().position(|&to| usize::from(to) == slot).unwrap_or(slot),
        next => next.into(),
    };
    let mut triples = Vec::from_iter(
        (first..links.len()).step_by(3).map(|at| [at, at + 1, at + 2].map(|slot| (neighbour(slot), slot))),
    );
    let changes = triples.iter().filter(|triple| is_odd(&triple[..])).count();
    triples.iter_mut().for_each(|triple| triple.sort_unstable());
    triples.sort_unstable();
    let mut places = Vec::from_iter(0..links.len() as u16);
    (first as u16..).zip(triples.as_flattened()).for_each(|(place, &(_, slot))| places[slot] = place);
    (moved(links, &places), changes % 2 == 1)
}

pub(super) fn half() -> Exact {
    num_rational::BigRational::new_raw(1.into(), 2.into()).into()
}
