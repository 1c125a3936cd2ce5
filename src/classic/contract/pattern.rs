//! Which entry of a matrix has which of its few distinct values.

use super::orbits::{Orbits, Origin};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::{memory, parallel};

/// Rows that a thread takes at a time: enough to share their origins.
const ROWS_PER_JOB: usize = 32;

/// A matrix of indices into a list of values, stored whole or as one row per shape.
pub(crate) struct Pattern {
    rows: usize,
    columns: usize,
    /// Row after row: all of them, or those of the roots over all members.
    stored: Vec<u32>,
    orbits: Option<Orbits>,
}

impl Pattern {
    pub(crate) fn whole(rows: usize, columns: usize, stored: Vec<u32>) -> Self {
        Self { rows, columns, stored, orbits: None }
    }

    pub(crate) fn from_roots(columns: usize, stored: Vec<u32>, orbits: Orbits) -> Self {
        Self { rows: orbits.rows.len(), columns, stored, orbits: Some(orbits) }
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns
    }

    /// The rows in the order that is quickest to read.
    pub(crate) fn row_order(&self) -> impl Iterator<Item = usize> {
        (0..self.rows).map(|place| self.row_at(place))
    }

    fn row_at(&self, place: usize) -> usize {
        self.orbits.as_ref().map_or(place, |orbits| orbits.row_order[place] as usize)
    }

    /// Reads rows, with `values[index]` in place of each index.
    pub(crate) fn cursor<'a, T: Copy>(&'a self, values: &'a [T]) -> Cursor<'a, T> {
        Cursor { pattern: self, values, ancestors: Vec::new(), path: Vec::new() }
    }

    /// Calls `work` once for every row, on threads if `nanoseconds_per_entry` makes that worthwhile.
    pub(crate) fn for_each_row<State>(
        &self,
        nanoseconds_per_entry: f64,
        new_state: impl Fn() -> State + Sync,
        work: impl Fn(&mut State, usize) -> Result<()> + Sync,
    ) -> Result<()> {
        let threads = parallel::threads_for(self.rows as f64 * self.columns as f64 * nanoseconds_per_entry)?;
        parallel::for_each(threads, (0..self.rows).step_by(ROWS_PER_JOB), new_state, |state, first| {
            (first..self.rows.min(first + ROWS_PER_JOB)).try_for_each(|place| work(state, self.row_at(place)))
        })
    }

    /// The mean of a quantity over the stored rows, as an estimate for the whole matrix.
    pub(crate) fn stored_mean(&self, of_index: impl Fn(usize) -> f64) -> f64 {
        self.stored.iter().map(|&index| of_index(index as usize)).sum::<f64>()
            / self.stored.len().max(1) as f64
    }

    /// Every row, with `values[index]` in place of each index.
    pub(crate) fn matrix<T: Copy>(&self, values: &[T], blank: T) -> Result<Matrix<T>> {
        let mut matrix = Matrix::filled(self.rows, self.columns, blank)?;
        let mut cursor = self.cursor(values);
        for row in self.row_order() {
            cursor.fill(row, &mut matrix.entries_mut()[row * self.columns..][..self.columns])?;
        }
        Ok(matrix)
    }

    /// Stores every row, for callers that read each many times.
    pub(crate) fn store_whole(&mut self, value_count: usize) -> Result<()> {
        if self.orbits.is_some() {
            let whole = self.matrix(&Vec::from_iter(0..value_count as u32), 0)?;
            *self = Self::whole(self.rows, self.columns, whole.into_entries());
        }
        Ok(())
    }
}

/// Reads rows of a [`Pattern`] in any order, and keeps the rows from which the last one derived.
pub(crate) struct Cursor<'a, T> {
    pattern: &'a Pattern,
    values: &'a [T],
    /// For each number of swaps from a root, a member and its row.
    ancestors: Vec<(u32, Vec<T>)>,
    path: Vec<u32>,
}

impl<T: Copy> Cursor<'_, T> {
    /// Writes a row to `entries`, which has one entry for each column.
    pub(crate) fn fill(&mut self, row: usize, entries: &mut [T]) -> Result<()> {
        let Pattern { columns, stored, orbits, .. } = self.pattern;
        let Some(orbits) = orbits else {
            gather(entries, self.values, &stored[row * columns..]);
            return Ok(());
        };
        let origin = |member: u32| orbits.origins[member as usize].expect("every row has been reached");
        let indices = |member: u32| match origin(member) {
            Origin::Root(root) => &stored[root as usize * orbits.width..],
            Origin::Renamed { table, .. } => &orbits.tables[table as usize][..],
        };

        self.path.clear();
        let mut member = orbits.rows[row];
        while let Origin::Renamed { from, .. } = origin(member) {
            self.path.push(from);
            member = from;
        }
        if self.ancestors.len() < self.path.len() {
            self.ancestors.resize(self.path.len(), (u32::MAX, Vec::new()));
        }
        let mut parent = self.values;
        for (&member, (held, held_row)) in self.path.iter().rev().zip(&mut self.ancestors) {
            if *held != member {
                memory::resize(held_row, orbits.width, parent[0], || format!("a row of {columns} entries"))?;
                *held = member;
                gather(held_row, parent, indices(member));
            }
            parent = held_row;
        }
        gather(entries, parent, indices(orbits.rows[row]));
        Ok(())
    }
}

fn gather<T: Copy>(entries: &mut [T], source: &[T], indices: &[u32]) {
    // Clamping instead of checking lets the loop be unrolled; the indices are in range.
    let Some(last) = source.len().checked_sub(1) else { return };
    for (entry, &index) in entries.iter_mut().zip(indices) {
        *entry = source[(index as usize).min(last)];
    }
}
