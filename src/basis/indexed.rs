//! A square matrix as a list of values, and where each stands.

use std::ops::Range;

use crate::classic::{Cursor, Pattern};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::{memory, parallel};

pub(crate) struct Indexed<T> {
    pub(crate) values: Vec<T>,
    pub(super) pattern: Pattern,
}

impl<T> Indexed<T> {
    fn indices(&self) -> Result<Vec<u32>> {
        memory::collected(0..self.values.len() as u32, || format!("{} distinct entries", self.values.len()))
    }

    /// The values that some rows have, and for each entry which of those it is.
    pub(super) fn rows(&self, range: Range<usize>) -> Result<(Vec<&T>, Matrix<u32>)> {
        let (indices, pattern) = (self.indices()?, &self.pattern);
        let mut places = Matrix::filled(range.len(), pattern.column_count(), 0)?;
        let rows = places.shared_rows();
        let order = pattern.row_order().filter(|row| range.contains(row));
        parallel::for_each(
            parallel::threads_for(3.0 * rows.len() as f64 * pattern.column_count() as f64)?,
            order,
            || pattern.cursor(&indices),
            |cursor, row| {
                rows.get(row - range.start)
                    .map_or(Ok(()), |entries| cursor.fill(row, &mut parallel::lock(entries)))
            },
        )?;
        drop(rows);
        let (mut used, mut values) = (indices, Vec::new());
        used.fill(u32::MAX);
        for place in places.entries_mut() {
            let new_place = &mut used[*place as usize];
            if *new_place == u32::MAX {
                *new_place = values.len() as u32;
                memory::push(&mut values, &self.values[*place as usize], || {
                    "the distinct entries of a matrix".into()
                })?;
            }
            *place = *new_place;
        }
        Ok((values, places))
    }

    /// Calls `take` with the number and the indices of each row, from several threads.
    pub(crate) fn for_each_row(&self, take: impl Fn(usize, &[u32]) -> Result<()> + Sync) -> Result<()> {
        let (indices, pattern) = (self.indices()?, &self.pattern);
        let read = |(cursor, entries): &mut (Cursor<u32>, Vec<u32>), row| {
            let columns = pattern.column_count();
            memory::resize(entries, columns, 0, || format!("a row of {columns} entries"))?;
            cursor.fill(row, entries)?;
            take(row, entries)
        };
        pattern.for_each_row(60.0, || (pattern.cursor(&indices), Vec::new()), read)
    }
}
