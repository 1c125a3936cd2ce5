//! A plain row-major matrix.

use std::ops::{Index, IndexMut};
use std::sync::Mutex;

use crate::error::{Result, refuse};
use crate::runtime::memory;

/// A rectangular table of numbers or polynomials, indexed by `(row, column)`.
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// Takes the entries row after row.
    pub fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Result<Self> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            refuse!(Mismatch, "{} entries do not fill a {rows} x {columns} matrix", entries.len());
        }
        Ok(Self { rows, columns, entries })
    }

    /// A matrix with the same entry everywhere, if it fits in memory.
    pub fn filled(rows: usize, columns: usize, entry: T) -> Result<Self>
    where
        T: Clone,
    {
        let mut entries = Self::room(rows, columns)?;
        entries.resize(rows * columns, entry);
        Ok(Self { rows, columns, entries })
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> T) -> Result<Self> {
        let mut entries = Self::room(rows, columns)?;
        (0..rows).for_each(|row| entries.extend((0..columns).map(|column| entry(row, column))));
        Ok(Self { rows, columns, entries })
    }

    fn room(rows: usize, columns: usize) -> Result<Vec<T>> {
        memory::reserved(rows.saturating_mul(columns), || format!("a {rows} x {columns} matrix"))
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.rows).map(|row| self.row(row))
    }

    /// The rows, for threads that fill them in any order.
    pub(crate) fn shared_rows(&mut self) -> Vec<Mutex<&mut [T]>> {
        self.entries.chunks_mut(self.columns.max(1)).map(Mutex::new).collect()
    }

    /// All entries, row after row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// All entries, row after row.
    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// Converts every entry, stopping at the first error.
    pub fn try_map<'a, U>(&'a self, convert: impl FnMut(&'a T) -> Result<U>) -> Result<Matrix<U>> {
        let mut entries = Matrix::room(self.rows, self.columns)?;
        for entry in self.entries.iter().map(convert) {
            entries.push(entry?);
        }
        Ok(Matrix { rows: self.rows, columns: self.columns, entries })
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.row(row)[column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}

/// The rows of a sparse square matrix, from its columns.
pub(crate) fn transposed<T: Clone>(
    size: usize,
    columns: impl IntoIterator<Item = Vec<(u32, T)>>,
) -> Result<Vec<Vec<(u32, T)>>> {
    let what = || format!("a {size} x {size} matrix");
    let mut rows = memory::filled(size, Vec::new(), what)?;
    for (column, entries) in (0..).zip(columns) {
        entries
            .into_iter()
            .try_for_each(|(row, entry)| memory::push(&mut rows[row as usize], (column, entry), what))?;
    }
    Ok(rows)
}
