//! Matrices with exact entries.

use std::ops::Range;

use super::SymbolicRows;
use super::indexed::Indexed;
use crate::algebra::{
    Cut, Exact, ExactMatrix, ExactParameters, HighestOrder, Products, Table, ThreeColours, Truncation,
};
use crate::classic::Polynomial;
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory};

/// Rows are worked out about this many entries at a time.
const ENTRIES_PER_BLOCK: usize = 1 << 17;

/// Cuts some rows into blocks that are neither too large to hold nor too small to be quick.
pub(crate) fn blocks_of_rows(rows: Range<usize>, columns: usize) -> impl Iterator<Item = Range<usize>> {
    let (height, end) = (ENTRIES_PER_BLOCK.div_ceil(columns.max(1)), rows.end);
    rows.step_by(height).map(move |first| first..end.min(first + height))
}

fn what() -> String {
    "the exact entries of a matrix".into()
}

pub(super) enum StoredExactEntries {
    /// Those of a standard basis, whose coefficients are integers.
    Polynomials(SymbolicRows),
    Products(Products),
    Indexed(Indexed<Exact>),
    Sparse(ExactMatrix),
}

/// A matrix of [`Exact`] polynomials in a form far smaller than the matrix, from which any rows can be read.
pub(crate) struct ExactRows {
    size: usize,
    columns: usize,
    source: StoredExactEntries,
    three_colours: ThreeColours,
    cut: Option<Cut>,
}

impl ExactRows {
    pub(super) fn new(size: usize, source: StoredExactEntries, three_colours: ThreeColours) -> Self {
        Self { size, columns: size, source, three_colours, cut: None }
    }

    pub(crate) fn of_matrix(matrix: ExactMatrix) -> Self {
        Self::new(matrix.shape()[0], StoredExactEntries::Sparse(matrix), ThreeColours::default())
    }

    /// For one that is not square.
    pub(super) fn with_columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// For polynomials with integer coefficients, and with one power of TR in all their leading terms.
    pub(crate) fn of_polynomials(rows: SymbolicRows) -> Self {
        Self::new(rows.size, StoredExactEntries::Polynomials(rows), ThreeColours::default())
    }

    /// Whether ColorFull's polynomials can hold the entries that are stored.
    pub(crate) fn has_polynomials(&self) -> bool {
        match &self.source {
            StoredExactEntries::Sparse(matrix) => matrix.values().iter().all(Exact::fits_polynomial),
            StoredExactEntries::Indexed(indexed) => indexed.values.iter().all(Exact::fits_polynomial),
            _ => true,
        }
    }

    /// Whether TR's value goes into the entries, since their leading terms cancel there.
    pub(crate) fn fixes_tr(&self) -> bool {
        self.cut.as_ref().is_some_and(|cut| cut.values.is_some())
    }

    /// Keeps only the first orders at large Nc in the matrix as a whole.
    pub(crate) fn truncated(self, truncation: Truncation, parameters: &ExactParameters) -> Result<Self> {
        self.three_colours.check_limit()?;
        if let StoredExactEntries::Polynomials(rows) = &self.source {
            return Ok(Self {
                cut: Some(Cut::at_order(truncation, rows.leading_order()?.unwrap_or(0))),
                ..self
            });
        }
        let mut highest = HighestOrder::default();
        let stored = match &self.source {
            StoredExactEntries::Indexed(indexed) => Some(&indexed.values[..]),
            StoredExactEntries::Sparse(matrix) => Some(matrix.values()),
            _ => None,
        };
        if let Some(values) = stored {
            values.iter().try_for_each(|entry| highest.include(entry, parameters))?;
            return Ok(Self { cut: Some(highest.cut(truncation, parameters)), ..self });
        }
        for block in blocks_of_rows(0..self.size, self.columns) {
            self.table(block)?.values.iter().try_for_each(|entry| highest.include(entry, parameters))?;
        }
        Ok(Self { cut: Some(highest.cut(truncation, parameters)), ..self })
    }

    /// What `convert` makes of the entries of some rows. A matrix has few distinct entries, and each is converted once.
    pub(crate) fn map_rows<T: Clone>(
        &self,
        range: Range<usize>,
        convert: impl FnMut(&Exact) -> Result<T>,
    ) -> Result<Matrix<T>> {
        if range.start > range.end || range.end > self.size {
            refuse!(Invalid, "there are no rows {range:?} in a matrix of {} rows", self.size);
        }
        let Table { values, places } = self.table(range)?;
        let converted =
            memory::try_collected(values.iter().map(convert), || format!("{} exact entries", values.len()))?;
        places.try_map(|&place| Ok(converted[place as usize].clone()))
    }

    /// Hands some rows to `take`, with what `convert` makes of each distinct entry.
    pub(crate) fn for_each_row<T: Clone, E: From<Error>>(
        &self,
        range: Range<usize>,
        mut convert: impl FnMut(&Exact) -> Result<T>,
        mut take: impl FnMut(&[T]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut finish = |entry: &Exact| {
            memory::require(400.0 * entry.weight() as f64, what)?;
            convert(&self.finished(entry)?)
        };
        match &self.source {
            StoredExactEntries::Polynomials(rows) => {
                rows.for_each_row(range, |entry| finish(&Exact::of_polynomial(entry)?), take)
            }
            StoredExactEntries::Indexed(indexed) => indexed.for_each_converted(range, finish, take),
            StoredExactEntries::Sparse(matrix) => matrix.for_each_row(range, finish, take),
            _ => blocks_of_rows(range, self.columns)
                .try_for_each(|block| self.map_rows(block, &mut convert)?.rows().try_for_each(&mut take)),
        }
    }

    /// Some rows for arithmetic, with what `convert` makes of each entry.
    pub(crate) fn matrix(
        &self,
        range: Range<usize>,
        convert: impl Fn(&Exact) -> Result<Exact>,
    ) -> Result<ExactMatrix> {
        if let StoredExactEntries::Sparse(matrix) = &self.source {
            return matrix.part(range)?.mapped(|entry| convert(&self.finished(entry)?));
        }
        let Table { values, places } = self.table(range)?.try_map(convert)?;
        ExactMatrix::from_places(values, &places)
    }

    fn table(&self, range: Range<usize>) -> Result<Table> {
        let table = match &self.source {
            StoredExactEntries::Polynomials(rows) => {
                let exact = |entry: &Polynomial| {
                    memory::require(500.0 * entry.terms().len() as f64, what)?;
                    Exact::of_polynomial(entry)
                };
                let (values, places) = rows.distinct_in(range, exact)?;
                Table { values, places }
            }
            StoredExactEntries::Indexed(indexed) => {
                let (values, places) = indexed.rows(range)?;
                let copy = |value: &Exact| {
                    memory::require(400.0 * value.weight() as f64, what).map(|()| value.clone())
                };
                Table { values: memory::try_collected(values.into_iter().map(copy), what)?, places }
            }
            StoredExactEntries::Products(products) => products.rows(range)?,
            StoredExactEntries::Sparse(matrix) => matrix.table(range)?,
        };
        table.try_map(|entry| self.finished(entry))
    }

    fn finished(&self, entry: &Exact) -> Result<Exact> {
        interrupt::check()?;
        let entry = self.three_colours.applied_to(entry.clone())?;
        match &self.cut {
            Some(cut) => cut.apply(&entry),
            None => Ok(entry),
        }
    }
}
