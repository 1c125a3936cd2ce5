//! A square matrix as a list of values, and where each stands.

use std::ops::Range;

use crate::classic::{Cursor, Pattern};
use crate::error::{Error, Result};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory, parallel};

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

    /// Hands some rows to `take`, in order and with what `convert` makes of each value when it first comes.
    pub(super) fn for_each_converted<U: Clone, E: From<Error>>(
        &self,
        range: Range<usize>,
        mut convert: impl FnMut(&T) -> Result<U>,
        mut take: impl FnMut(&[U]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (indices, columns) = (self.indices()?, self.pattern.column_count());
        let what = || format!("a row of {columns} entries");
        let (mut cursor, mut converted) =
            (self.pattern.cursor(&indices), memory::filled(indices.len(), None, what)?);
        let (mut places, mut entries) = (memory::filled(columns, 0, what)?, memory::reserved(columns, what)?);
        for row in range {
            interrupt::check().and_then(|()| cursor.fill(row, &mut places))?;
            entries.clear();
            for &place in &places {
                entries.push(match &mut converted[place as usize] {
                    Some(entry) => U::clone(entry),
                    unknown => unknown.insert(convert(&self.values[place as usize])?).clone(),
                });
            }
            take(&entries)?;
        }
        Ok(())
    }

    /// The transpose, which is stored whole.
    pub(super) fn transposed(self) -> Result<Self> {
        let (size, places) = (self.pattern.row_count(), self.pattern.matrix(&self.indices()?, 0)?);
        let places = Matrix::from_fn(size, size, |row, column| places[(column, row)])?;
        Ok(Self { pattern: Pattern::whole(size, size, places.into_entries()), ..self })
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
