//! Arithmetic with matrices of exact entries.

use std::ops::Range;

use super::interned::{Id, Interned, ONE, Sparse, ZERO};
use super::{Exact, Table};
use crate::error::{Error, Result, refuse};
use crate::linear::{Matrix, transposed};
use crate::runtime::{interrupt, memory};

/// A matrix of [`Exact`] values. It stores only the entries that are not zero, and each distinct value once.
///
/// ```
/// use colorfull::{Basis, Entries};
///
/// let (basis, request) = (Basis::trace(0, 4, None)?, Entries::Factorised.into());
/// let s = basis.operator(&"(T1+T2)^2".parse()?, &request)?.to_exact()?;
/// let t = basis.operator(&"(T1+T3)^2".parse()?, &request)?.to_exact()?;
/// let commutator = basis.operator(&"[(T1+T2)^2, (T1+T3)^2]".parse()?, &request)?.to_exact()?;
/// assert!(s.times(&t)?.minus(&t.times(&s)?)?.equals(&commutator)?);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ExactMatrix {
    /// Zero, and then the values that stand in it.
    values: Vec<Exact>,
    rows: Vec<Sparse>,
    columns: usize,
}

fn what() -> String {
    "a matrix of exact entries".into()
}

impl ExactMatrix {
    pub(crate) fn of_rows(interned: &Interned, mut rows: Vec<Sparse>, columns: usize) -> Result<Self> {
        Ok(Self { values: interned.used_by(&mut rows)?, rows, columns })
    }

    /// A square one.
    pub(crate) fn of_columns(interned: &Interned, columns: Vec<Sparse>) -> Result<Self> {
        let size = columns.len();
        Self::of_rows(interned, transposed(size, columns)?, size)
    }

    /// A square one, from the entries of each column.
    pub(crate) fn of_entries(columns: impl ExactSizeIterator<Item = Vec<(u32, Exact)>>) -> Result<Self> {
        let mut interned = Interned::default();
        let column = |entries: Vec<(u32, Exact)>| {
            let terms = entries.into_iter().map(|(row, entry)| Ok((row, interned.id(entry)?)));
            let terms = memory::try_collected(terms, what)?;
            interned.collected(terms)
        };
        let columns = memory::try_collected(columns.map(column), what)?;
        Self::of_columns(&interned, columns)
    }

    /// The matrix that has `values[k]` wherever `places` has k.
    pub fn from_places(values: Vec<Exact>, places: &Matrix<u32>) -> Result<Self> {
        let mut interned = Interned::default();
        let ids = memory::try_collected(values.into_iter().map(|value| interned.id(value)), what)?;
        if let Some(place) = places.entries().iter().find(|&&place| place as usize >= ids.len()) {
            refuse!(Invalid, "there is no value {place} among {}", ids.len());
        }
        let row = |places: &[u32]| {
            let entries = (0..).zip(places.iter().map(|&place| ids[place as usize]));
            let row = Vec::from_iter(entries.filter(|entry| entry.1 != ZERO));
            memory::require(size_of_val(&row[..]) as f64, what).map(|()| row)
        };
        Self::of_rows(&interned, memory::try_collected(places.rows().map(row), what)?, places.column_count())
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        [self.rows.len(), self.columns]
    }

    /// The entry in a row and a column, if there is such a place.
    pub fn get(&self, row: usize, column: usize) -> Option<&Exact> {
        let entries = self.rows.get(row).filter(|_| column < self.columns)?;
        let at = entries.binary_search_by_key(&column, |entry| entry.0 as usize);
        Some(&self.values[at.map_or(ZERO, |at| entries[at].1) as usize])
    }

    /// Zero, and then the distinct values that stand in it.
    pub fn values(&self) -> &[Exact] {
        &self.values
    }

    /// For each entry that is not zero, its row, its column and its place among the [values](Self::values).
    pub fn places(&self) -> impl Iterator<Item = [usize; 3]> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(row, entries)| {
            entries.iter().map(move |entry| [row, entry.0 as usize, entry.1 as usize])
        })
    }

    /// Its rows, with the ids that `interned` has for their values.
    fn rows_in(&self, interned: &mut Interned) -> Result<Vec<Sparse>> {
        let ids = memory::try_collected(self.values.iter().map(|value| interned.id(value.clone())), what)?;
        let row = |row: &Sparse| memory::collected(row.iter().map(|&(at, id)| (at, ids[id as usize])), what);
        memory::try_collected(self.rows.iter().map(row), what)
    }

    /// Sums and products of ratios are brought to lowest terms.
    fn of_results(interned: &Interned, rows: Vec<Sparse>, columns: usize) -> Result<Self> {
        Self::of_rows(interned, rows, columns)?.mapped(Exact::lowest_terms)
    }

    /// The same rows with other values. Zero must stay zero.
    pub(crate) fn mapped(mut self, convert: impl Fn(&Exact) -> Result<Exact>) -> Result<Self> {
        let mut interned = Interned::default();
        let ids = memory::try_collected(self.values.iter().map(|value| interned.id(convert(value)?)), what)?;
        for row in &mut self.rows {
            row.iter_mut().for_each(|entry| entry.1 = ids[entry.1 as usize]);
            row.retain(|entry| entry.1 != ZERO);
        }
        Self::of_rows(&interned, self.rows, self.columns)
    }

    fn mismatch(&self, other: &Self, verb: &str) -> Error {
        let [[a, b], [c, d]] = [self.shape(), other.shape()];
        Error::Mismatch(format!("a {a} x {b} matrix and a {c} x {d} matrix cannot be {verb}"))
    }

    fn plus_multiple(&self, factor: i64, other: &Self) -> Result<Self> {
        if self.shape() != other.shape() {
            return Err(self.mismatch(other, "added"));
        }
        let mut interned = Interned::default();
        let (these, those) = (self.rows_in(&mut interned)?, other.rows_in(&mut interned)?);
        let factor = if factor == 1 { ONE } else { interned.id(factor.into())? };
        let sum = |(mut terms, more): (Sparse, Sparse)| {
            interned.add_multiple(&mut terms, factor, &more)?;
            interned.collected(terms)
        };
        let rows = memory::try_collected(these.into_iter().zip(those).map(sum), what)?;
        Self::of_results(&interned, rows, self.columns)
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(1, other)
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(-1, other)
    }

    /// The matrix product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        if self.columns != other.rows.len() {
            return Err(self.mismatch(other, "multiplied"));
        }
        let mut interned = Interned::default();
        let (left, right) = (self.rows_in(&mut interned)?, other.rows_in(&mut interned)?);
        let product = |row: Sparse| {
            let mut terms = Vec::new();
            row.iter().try_for_each(|&(at, factor)| {
                interned.add_multiple(&mut terms, factor, &right[at as usize])
            })?;
            interned.collected(terms)
        };
        let rows = memory::try_collected(left.into_iter().map(product), what)?;
        Self::of_results(&interned, rows, other.columns)
    }

    /// A multiple.
    pub fn scaled(&self, factor: &Exact) -> Result<Self> {
        self.part(0..self.rows.len())?.mapped(|value| factor.checked_times(value)?.lowest_terms())
    }

    /// Whether the two have one shape, and entries that are [equal](Exact::equals).
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(self.shape() == other.shape() && self.minus(other)?.values.len() == 1)
    }

    /// A copy of some rows.
    pub(crate) fn part(&self, range: Range<usize>) -> Result<Self> {
        let rows = self.rows[range].iter().map(|row| memory::collected(row.iter().copied(), what));
        memory::require(self.values.iter().map(|value| 200.0 * value.weight() as f64).sum(), what)?;
        Ok(Self {
            values: self.values.clone(),
            rows: memory::try_collected(rows, what)?,
            columns: self.columns,
        })
    }

    pub(crate) fn table(&self, range: Range<usize>) -> Result<Table> {
        let (count, rows) = (range.len(), self.rows[range].iter().enumerate());
        let entries = rows.flat_map(|(row, entries)| {
            entries.iter().map(move |&(column, id)| ((row, column as usize), &self.values[id as usize]))
        });
        Table::sparse(count, self.columns, entries)
    }

    /// Hands some rows to `take`, with what `convert` makes of each value when it first comes.
    pub(crate) fn for_each_row<T: Clone, E: From<Error>>(
        &self,
        range: Range<usize>,
        mut convert: impl FnMut(&Exact) -> Result<T>,
        mut take: impl FnMut(&[T]) -> Result<(), E>,
    ) -> Result<(), E> {
        let zero = convert(&self.values[0])?;
        let mut converted = memory::filled(self.values.len(), None, what)?;
        let mut entries = memory::filled(self.columns, zero.clone(), what)?;
        let mut entry = |id: Id| -> Result<T> {
            Ok(match &mut converted[id as usize] {
                Some(known) => T::clone(known),
                unknown => unknown.insert(convert(&self.values[id as usize])?).clone(),
            })
        };
        for row in &self.rows[range] {
            interrupt::check()?;
            row.iter()
                .try_for_each(|&(column, id)| entry(id).map(|entry| entries[column as usize] = entry))?;
            take(&entries)?;
            row.iter().for_each(|&(column, _)| entries[column as usize] = zero.clone());
        }
        Ok(())
    }
}
