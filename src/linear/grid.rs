//! A real matrix that is stored column after column, and views of it.

use std::ops::{Index, IndexMut, Range};

use crate::error::Result;
use crate::runtime::memory;

pub(crate) struct Grid {
    rows: usize,
    columns: usize,
    entries: Vec<f64>,
}

impl Grid {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let what = || format!("a {rows} x {columns} matrix");
        Ok(Self { rows, columns, entries: memory::filled(rows.saturating_mul(columns), 0.0, what)? })
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Result<Self> {
        /// So many rows at a time, that reading another grid across stays in the cache.
        const BAND: usize = 64;
        let mut grid = Self::zeros(rows, columns)?;
        for first in (0..rows).step_by(BAND) {
            for (column, entries) in grid.columns_mut().enumerate() {
                (first..rows.min(first + BAND)).for_each(|row| entries[row] = entry(row, column));
            }
        }
        Ok(grid)
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns
    }

    pub(crate) fn column(&self, column: usize) -> &[f64] {
        &self.entries[column * self.rows..][..self.rows]
    }

    pub(crate) fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.entries[column * self.rows..][..self.rows]
    }

    pub(crate) fn columns_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.entries.chunks_mut(self.rows.max(1))
    }

    pub(crate) fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.entries
    }

    pub(crate) fn view(&self) -> View<'_> {
        View { entries: &self.entries, shape: [self.rows, self.columns], strides: [1, self.rows] }
    }
}

impl Index<(usize, usize)> for Grid {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.column(column)[row]
    }
}

impl IndexMut<(usize, usize)> for Grid {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.column_mut(column)[row]
    }
}

/// A part of a grid, perhaps transposed. Every entry of its shape lies within `entries`.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(super) entries: &'a [f64],
    pub(super) shape: [usize; 2],
    pub(super) strides: [usize; 2],
}

impl View<'_> {
    pub(crate) fn transposed(mut self) -> Self {
        self.shape.reverse();
        self.strides.reverse();
        self
    }

    pub(crate) fn columns(mut self, range: Range<usize>) -> Self {
        assert!(range.end <= self.shape[1]);
        self.entries = self.entries.get(range.start * self.strides[1]..).unwrap_or_default();
        self.shape[1] = range.len();
        self
    }

    pub(crate) fn rows(self, range: Range<usize>) -> Self {
        self.transposed().columns(range).transposed()
    }
}
