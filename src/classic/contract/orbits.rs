//! Rows that follow from other rows.
//!
//! A scalar product does not change when two partons of one kind swap their numbers in both factors. So the row of a renamed
//! member is a known row, read through the index table of that swap.

use crate::error::Result;
use crate::runtime::memory;

/// The member that each member turns into.
pub(crate) type Table = Vec<u32>;

/// How a member's row is found.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// It is the row of the root with this index, which is worked out.
    Root(u32),
    /// It is the row of another member, read through a table.
    Renamed { from: u32, table: u32 },
}

/// Some members that swaps turn into each other. Those before `width` stay among themselves, and a row has an entry for each.
pub(crate) struct Orbits {
    pub(crate) width: usize,
    pub(super) tables: Vec<Table>,
    /// The member that each row is.
    pub(super) rows: Vec<u32>,
    /// The first of each set of rows that follow from each other.
    pub(crate) roots: Vec<u32>,
    pub(super) origins: Vec<Option<Origin>>,
    /// The rows in an order that keeps those of the same origin together.
    pub(super) row_order: Vec<u32>,
}

fn what() -> String {
    "the symmetries of a matrix".into()
}

impl Orbits {
    /// For each class of partons that may be swapped, there is the table of the first with the second, of the second with the
    /// third, and so on.
    pub(crate) fn new(
        classes: impl IntoIterator<Item = Vec<Table>>,
        rows: Vec<u32>,
        members: usize,
        width: usize,
    ) -> Result<Self> {
        let mut tables = Vec::new();
        for adjacent in classes {
            add_swaps(adjacent, &mut tables)?;
        }
        let origins = memory::filled(members, None, what)?;
        let mut orbits = Self { width, tables, rows, roots: Vec::new(), origins, row_order: Vec::new() };
        orbits.find_origins().map(|()| orbits)
    }

    /// A breadth-first search, so that every row is a few swaps away from its root.
    fn find_origins(&mut self) -> Result<()> {
        let mut queue = memory::reserved(self.origins.len(), what)?;
        let mut found_at = memory::filled(self.origins.len(), 0, what)?;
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
}

/// Adds the adjacent swaps of one class, and composes the others from them: (a c) = (b c)(a b)(b c) for b = c − 1.
fn add_swaps(adjacent: Vec<Table>, tables: &mut Vec<Table>) -> Result<()> {
    let steps = tables.len()..tables.len() + adjacent.len();
    tables.extend(adjacent);
    for first in steps.clone() {
        let mut inner = first;
        for step in first + 1..steps.end {
            let outer = &tables[step];
            let composed = outer.iter().map(|&member| outer[tables[inner][member as usize] as usize]);
            let composed = memory::collected(composed, what)?;
            inner = tables.len();
            tables.push(composed);
        }
    }
    Ok(())
}
