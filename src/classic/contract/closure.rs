//! Closes a set of skeletons under the renaming of partons.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::orbits::{Orbits, Table};
use super::skeleton::Swap;
use super::{Skeleton, Skeletons};
use crate::error::Result;
use crate::runtime::memory;

/// A skeleton of up to 16 nodes, four bits a node.
type Packed = u64;
const MAX_ITEMS: usize = 16;

impl Swap {
    fn apply_packed(self, mut packed: Packed, items: usize) -> Packed {
        let (a, b) = self.nodes;
        if self.starts {
            let difference = (packed >> (4 * a) ^ packed >> (4 * b)) & 15;
            packed ^= difference << (4 * a) | difference << (4 * b);
        }
        if self.ends {
            const LOW: u64 = 0x1111_1111_1111_1111;
            let holding = |node: usize| {
                let other = packed ^ (LOW * node as u64);
                !(other | other >> 1 | other >> 2 | other >> 3) & LOW >> (4 * (MAX_ITEMS - items))
            };
            packed ^= (holding(a) | holding(b)) * (a ^ b) as u64;
        }
        packed
    }
}

fn pack(skeleton: &Skeleton) -> Packed {
    skeleton.0.iter().rev().fold(0, |packed, &to| packed << 4 | u64::from(to))
}

/// The columns of a table and what renaming makes of them, followed by what it makes of the rows.
pub(super) struct Closure {
    members: IndexSet<Packed, FxBuildHasher>,
    items: usize,
    /// The number of members that come from the columns.
    width: usize,
}

impl Skeletons for Closure {
    fn count(&self) -> usize {
        self.width
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        range.for_each(|member| visit(&self.skeleton(member)));
    }
}

impl Closure {
    /// Roughly what so many members take, with a table for each swap.
    pub(super) fn bytes(members: usize, items: usize) -> f64 {
        members as f64 * (2 * items * items + 100) as f64
    }

    /// `None` if the skeletons have summed gluons, if a column repeats, or beyond `most` members.
    pub(super) fn new(
        rows: &[Skeleton],
        columns: &dyn Skeletons,
        pairs: usize,
        items: usize,
        most: usize,
    ) -> Result<Option<(Self, Orbits)>> {
        if items > MAX_ITEMS || rows.iter().any(|skeleton| skeleton.0.len() != items) {
            return Ok(None);
        }
        let what = || format!("the symmetries of {} x {} scalar products", rows.len(), columns.count());
        let mut members = IndexSet::<_, FxBuildHasher>::default();
        memory::grow(&mut members, columns.count() + items * items, what)?;
        columns.for_each_in(0..columns.count(), &mut |column| {
            members.extend((column.0.len() == items).then(|| pack(column)));
        });
        if members.len() < columns.count() {
            return Ok(None);
        }
        let kinds = [(0..pairs, true, false), (0..pairs, false, true), (pairs..items, true, true)];
        let swaps = kinds.map(|(nodes, starts, ends)| {
            Vec::from_iter(nodes.skip(1).map(|b| Swap { nodes: (b - 1, b), starts, ends }))
        });
        let mut tables = swaps.each_ref().map(|swaps| vec![Table::new(); swaps.len()]);
        let mut closed = 0;
        let mut close = |members: &mut IndexSet<Packed, _>| -> Result<bool> {
            while closed < members.len() && members.len() <= most {
                memory::grow(members, 2 * items, what)?;
                for (swap, table) in swaps.iter().flatten().zip(tables.iter_mut().flatten()) {
                    let image = swap.apply_packed(members[closed], items);
                    memory::push(table, members.insert_full(image).0 as u32, what)?;
                }
                closed += 1;
            }
            Ok(members.len() <= most)
        };
        let (is_closed, width) = (close(&mut members)?, members.len());
        let member_of = |row| {
            memory::grow(&mut members, 1, what)?;
            Ok(members.insert_full(pack(row)).0 as u32)
        };
        let rows = memory::try_collected(rows.iter().map(member_of), what)?;
        if !is_closed || !close(&mut members)? {
            return Ok(None);
        }
        let orbits = Orbits::new(tables, rows, members.len(), width)?;
        Ok(Some((Self { members, items, width }, orbits)))
    }

    pub(super) fn skeleton(&self, member: usize) -> Skeleton {
        let packed = self.members[member];
        Skeleton((0..self.items).map(|node| (packed >> (4 * node) & 15) as u8).collect())
    }
}
