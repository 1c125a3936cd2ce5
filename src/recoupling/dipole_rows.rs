//! The matrix of one dipole, a row at a time, in a time that follows its entries that are not zero.
//!
//! The partons before a place emit a gluon with √C, where C is their Casimir, and Ti is the difference of two such emissions. The
//! gluon then passes the partons up to j, and all the while it leads from the column's chain to the row's. So an entry is a
//! product of small 6j blocks along both chains. What is left of it for two short tails is worked out once.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chains::{Edge, Passage, Tail, what};
use super::moves::Recoupler;
use crate::error::Result;
use crate::runtime::memory;

/// The most rows of a tail whose entries are remembered.
const SHORT: usize = 256;

/// The amplitude of each copy of the gluon between two chains. Copy 0 is the one that is emitted.
type Copies = SmallVec<[f64; 4]>;

/// Where a row's chain and the columns' chains have come to.
#[derive(Clone, Copy)]
struct Place<'a> {
    bra: &'a Tail,
    /// Counted within `bra`.
    row: usize,
    kets: &'a Tail,
    /// The first of the columns.
    first: usize,
}

impl<'a> Place<'a> {
    /// After one more step of the row's chain, and one of the columns'.
    fn after(self, step: &'a Edge, edge: &'a Edge) -> Self {
        Self { bra: &step.next, row: self.row - step.start, kets: &edge.next, first: self.first + edge.start }
    }
}

/// Columns and their entries. No column stands twice.
type Entries = Vec<(usize, f64)>;

/// The gluon that the partons before a tail emit, times a sign. A singlet emits none.
fn emitted(tail: &Tail, sign: f64) -> Copies {
    let copies = tail.representation.lines(true).count() - 1;
    (0..copies).map(|copy| if copy == 0 { sign * tail.casimir.sqrt() } else { 0.0 }).collect()
}

fn passed(passage: &Passage, copies: &[f64]) -> Copies {
    let amplitude = |weights: &[f64]| weights.iter().zip(copies).map(|(weight, copy)| weight * copy).sum();
    passage.matrix.chunks(copies.len()).map(amplitude).collect()
}

/// The rows of Ti·Tj for TR = 1.
pub(crate) struct DipoleRows<'a> {
    recoupler: &'a Recoupler,
    chains: &'a Tail,
    /// The places of the two partons, in ascending order.
    partons: [usize; 2],
    /// For the addresses of two short tails and a row, the entries that each copy of the gluon gives, one list after the other.
    /// All have the same columns.
    known: FxHashMap<[usize; 3], Entries>,
    /// Rows that differ only in the steps after both partons. They have the same `entries`, each one column further on.
    alike: Range<usize>,
    entries: Entries,
}

impl<'a> DipoleRows<'a> {
    pub(crate) fn new(recoupler: &'a Recoupler, chains: &'a Tail, [i, j]: [usize; 2]) -> Self {
        Self {
            recoupler,
            chains,
            partons: [i.min(j), i.max(j)],
            known: FxHashMap::default(),
            alike: 0..0,
            entries: Vec::new(),
        }
    }

    /// A number to add to the columns, and the entries that may not be zero.
    #[inline]
    pub(crate) fn row(&mut self, row: usize) -> Result<(usize, &[(usize, f64)])> {
        if !self.alike.contains(&row) {
            let mut entries = std::mem::take(&mut self.entries);
            self.alike = 0..0;
            entries.clear();
            (self.alike, self.entries) = (row..row + self.add_row(row, &mut entries)?, entries);
        }
        Ok((row - self.alike.start, &self.entries))
    }

    /// Returns how many rows from this one on share its steps up to the later parton.
    fn add_row(&mut self, row: usize, entries: &mut Entries) -> Result<usize> {
        let [i, j] = self.partons;
        let mut place = Place { bra: self.chains, row, kets: self.chains, first: 0 };
        for level in 0..=j {
            let step = place.bra.edge_of(place.row);
            if level == i && i == j {
                entries.push((row, self.recoupler.casimir(self.chains.kinds[i])));
            } else if level == i {
                let (before, mut after) = (emitted(place.bra, -1.0), emitted(&step.next, 1.0));
                for passage in self.recoupler.passages(place.kets, place.bra, step)?.iter() {
                    let (edge, copies) = (&place.kets.edges[passage.edge], passed(passage, &before));
                    if std::ptr::eq(edge, step) {
                        after.iter_mut().zip(copies).for_each(|(sum, copy)| *sum += copy);
                    } else {
                        self.add(place.after(step, edge), &copies, entries)?;
                    }
                }
                if !after.is_empty() {
                    self.add(place.after(step, step), &after, entries)?;
                }
            }
            place = place.after(step, step);
        }
        Ok(place.bra.rows - place.row)
    }

    /// Adds what a gluon between two tails gives to a row.
    fn add(&mut self, place: Place, copies: &[f64], entries: &mut Entries) -> Result<()> {
        let level = self.chains.kinds.len() - place.bra.kinds.len();
        if place.kets.rows > SHORT || level > self.partons[1] {
            return self.follow(place, copies, entries);
        }
        let key = [std::ptr::from_ref(place.bra).addr(), std::ptr::from_ref(place.kets).addr(), place.row];
        let Some(known) = self.known.get(&key) else {
            let mut known = Entries::new();
            for copy in 0..copies.len() {
                let unit = Copies::from_iter((0..copies.len()).map(|other| f64::from(other == copy)));
                self.follow(Place { first: 0, ..place }, &unit, &mut known)?;
            }
            memory::grow(&mut self.known, 1, what)?;
            self.known.insert(key, known);
            return self.add(place, copies, entries);
        };
        let (start, count) = (entries.len(), known.len() / copies.len());
        memory::grow(entries, count, what)?;
        entries
            .extend(known[..count].iter().map(|&(column, entry)| (place.first + column, copies[0] * entry)));
        for (part, factor) in known.chunks(count.max(1)).zip(copies).skip(1) {
            entries[start..].iter_mut().zip(part).for_each(|(sum, entry)| sum.1 += factor * entry.1);
        }
        Ok(())
    }

    /// The same, by passing the next parton. The partons up to j absorb the gluon, less those before j.
    fn follow(&mut self, place: Place, copies: &[f64], entries: &mut Entries) -> Result<()> {
        let (Place { bra, row, kets, first }, start) = (place, entries.len());
        let (level, j) = (self.chains.kinds.len() - bra.kinds.len(), self.partons[1]);
        if level <= j {
            let step = bra.edge_of(row);
            for passage in self.recoupler.passages(kets, bra, step)?.iter() {
                self.add(place.after(step, &kets.edges[passage.edge]), &passed(passage, copies), entries)?;
            }
        }
        if level >= j && std::ptr::eq(bra, kets) {
            let absorbed = copies[0] * bra.casimir.sqrt() * if level == j { -1.0 } else { 1.0 };
            match entries[start..].iter_mut().find(|entry| entry.0 == first + row) {
                Some(entry) => entry.1 += absorbed,
                None => memory::push(entries, (first + row, absorbed), what)?,
            }
        }
        Ok(())
    }
}
