//! Closes a set of skeletons under the renaming of partons.
//!
//! A scalar product does not change when two partons of one kind swap their numbers in both factors. So
//! the row of a renamed skeleton is a known row, read through the index table of that swap.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Skeleton;

/// A skeleton of up to 16 nodes, four bits a node.
type Packed = u64;
const MAX_ITEMS: usize = 16;

/// Swaps two nodes as starts of links (quarks), as ends of links (antiquarks) or as both (gluons).
#[derive(Clone, Copy)]
struct Swap {
    nodes: (usize, usize),
    starts: bool,
    ends: bool,
}

impl Swap {
    fn apply(self, mut packed: Packed, items: usize) -> Packed {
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

impl Orbits {
    /// `None` if the skeletons have summed gluons, if a column repeats, or beyond `most` members.
    pub(super) fn new(
        rows: &[Skeleton],
        columns: &[Skeleton],
        pairs: usize,
        items: usize,
        most: usize,
    ) -> Option<Self> {
        if items > MAX_ITEMS || rows.iter().chain(columns).any(|skeleton| skeleton.0.len() != items) {
            return None;
        }
        let pack =
            |skeleton: &Skeleton| skeleton.0.iter().rev().fold(0, |packed, &to| packed << 4 | u64::from(to));
        let mut members: IndexSet<_, FxBuildHasher> = columns.iter().map(pack).collect();
        if members.len() < columns.len() {
            return None;
        }
        let rows: Vec<u32> = rows.iter().map(|row| members.insert_full(pack(row)).0 as u32).collect();

        let kinds = [(0..pairs, true, false), (0..pairs, false, true), (pairs..items, true, true)];
        let adjacent: Vec<Swap> = (kinds.into_iter())
            .flat_map(|(nodes, starts, ends)| {
                nodes.skip(1).map(move |b| Swap { nodes: (b - 1, b), starts, ends })
            })
            .collect();
        let mut tables = vec![Vec::with_capacity(members.len()); adjacent.len()];
        let mut member = 0;
        while member < members.len() {
            for (swap, table) in adjacent.iter().zip(&mut tables) {
                table.push(members.insert_full(swap.apply(members[member], items)).0 as u32);
            }
            if members.len() > most {
                return None;
            }
            member += 1;
        }
        add_distant_swaps(&adjacent, &mut tables);

        let origins = vec![None; members.len()];
        let mut orbits =
            Self { members, items, tables, rows, roots: Vec::new(), origins, row_order: Vec::new() };
        orbits.find_origins();
        Some(orbits)
    }

    /// A breadth-first search, so that every row is a few swaps away from its root.
    fn find_origins(&mut self) {
        let mut queue = Vec::with_capacity(self.len());
        let mut found_at = vec![0; self.len()];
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
        self.row_order = (0..self.rows.len() as u32).collect();
        self.row_order.sort_unstable_by_key(|&row| found_at[self.rows[row as usize] as usize]);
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
fn add_distant_swaps(adjacent: &[Swap], tables: &mut Vec<Vec<u32>>) {
    for first in 0..adjacent.len() {
        let mut inner = first;
        for step in first + 1..adjacent.len() {
            let (last, this) = (adjacent[step - 1], adjacent[step]);
            if (last.starts, last.ends) != (this.starts, this.ends) {
                break;
            }
            let outer = &tables[step];
            let composed =
                outer.iter().map(|&member| outer[tables[inner][member as usize] as usize]).collect();
            inner = tables.len();
            tables.push(composed);
        }
    }
}
