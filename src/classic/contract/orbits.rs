//! Closes a set of skeletons under the renaming of partons.
//!
//! A scalar product does not change when two partons of one kind swap their numbers in both factors. So
//! the row of a renamed skeleton is a known row, read through the index table of that swap.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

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

/// How a member's row is found.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// It is the row of the root with this index, which is contracted.
    Root(u32),
    /// It is the row of another member, read through a table.
    Renamed { from: u32, table: u32 },
}

/// The columns, followed by every other skeleton that renaming makes of a row or a column.
pub(super) struct Orbits {
    members: IndexSet<Packed, FxBuildHasher>,
    items: usize,
    /// For each swap, the member that each member turns into.
    pub(super) tables: Vec<Vec<u32>>,
    /// The member that each row is.
    pub(super) rows: Vec<u32>,
    /// One member for each shape among the rows.
    pub(super) roots: Vec<u32>,
    pub(super) origins: Vec<Option<Origin>>,
    /// The rows in an order that keeps those of the same origin together.
    pub(super) row_order: Vec<u32>,
}

fn pack(skeleton: &Skeleton) -> Packed {
    skeleton.0.iter().rev().fold(0, |packed, &to| packed << 4 | u64::from(to))
}

impl Skeletons for Orbits {
    fn count(&self) -> usize {
        self.len()
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        range.for_each(|member| visit(&self.skeleton(member)));
    }
}

impl Orbits {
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
    ) -> Result<Option<Self>> {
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
        let member_of = |row| {
            memory::grow(&mut members, 1, what)?;
            Ok(members.insert_full(pack(row)).0 as u32)
        };
        let rows = memory::try_collected(rows.iter().map(member_of), what)?;

        let kinds = [(0..pairs, true, false), (0..pairs, false, true), (pairs..items, true, true)];
        let adjacent: Vec<Swap> = (kinds.into_iter())
            .flat_map(|(nodes, starts, ends)| {
                nodes.skip(1).map(move |b| Swap { nodes: (b - 1, b), starts, ends })
            })
            .collect();
        let mut tables =
            memory::try_collected(adjacent.iter().map(|_| memory::reserved(members.len(), what)), what)?;
        let mut member = 0;
        while member < members.len() {
            memory::grow(&mut members, adjacent.len(), what)?;
            for (swap, table) in adjacent.iter().zip(&mut tables) {
                memory::push(
                    table,
                    members.insert_full(swap.apply_packed(members[member], items)).0 as u32,
                    what,
                )?;
            }
            if members.len() > most {
                return Ok(None);
            }
            member += 1;
        }
        add_distant_swaps(&adjacent, &mut tables, what)?;

        let origins = memory::filled(members.len(), None, what)?;
        let mut orbits =
            Self { members, items, tables, rows, roots: Vec::new(), origins, row_order: Vec::new() };
        orbits.find_origins(what)?;
        Ok(Some(orbits))
    }

    /// A breadth-first search, so that every row is a few swaps away from its root.
    fn find_origins(&mut self, what: impl Fn() -> String) -> Result<()> {
        let mut queue = memory::reserved(self.len(), &what)?;
        let mut found_at = memory::filled(self.len(), 0, &what)?;
        for &row in &self.rows {
            if self.origins[row as usize].is_some() {
                continue;
            }
            self.origins[row as usize] = Some(Origin::Root(self.roots.len() as u32));
            self.roots.push(row);
            let mut position = queue.len();
            queue.push(row);
            while let Some(&from) = queue.get(position) {
                found_at[from as usize] = position;
                position += 1;
                for (table, images) in (0..).zip(&self.tables) {
                    let image = images[from as usize];
                    if self.origins[image as usize].is_none() {
                        self.origins[image as usize] = Some(Origin::Renamed { from, table });
                        queue.push(image);
                    }
                }
            }
        }
        self.row_order = memory::collected(0..self.rows.len() as u32, what)?;
        self.row_order.sort_unstable_by_key(|&row| found_at[self.rows[row as usize] as usize]);
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn skeleton(&self, member: usize) -> Skeleton {
        let packed = self.members[member];
        Skeleton((0..self.items).map(|node| (packed >> (4 * node) & 15) as u8).collect())
    }
}

/// Composes the other swaps from the adjacent ones: (a c) = (b c)(a b)(b c) for b = c − 1.
fn add_distant_swaps(adjacent: &[Swap], tables: &mut Vec<Vec<u32>>, what: impl Fn() -> String) -> Result<()> {
    for first in 0..adjacent.len() {
        let mut inner = first;
        for step in first + 1..adjacent.len() {
            let (last, this) = (adjacent[step - 1], adjacent[step]);
            if (last.starts, last.ends) != (this.starts, this.ends) {
                break;
            }
            let outer = &tables[step];
            let composed = outer.iter().map(|&member| outer[tables[inner][member as usize] as usize]);
            let composed = memory::collected(composed, &what)?;
            inner = tables.len();
            tables.push(composed);
        }
    }
    Ok(())
}
