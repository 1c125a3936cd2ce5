//! A matrix that has been asked for.

use std::ops::Range;

use num_complex::Complex64;

use super::request::Entries;
use crate::algebra::{Exact, ExactMatrix, ExactParameters, Terms};
use crate::basis::{ExactRows, MultipletRows, NumericRows, SymbolicRows, blocks_of_rows};
use crate::classic::{Combination, Polynomial};
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory};

#[expect(clippy::large_enum_variant, reason = "there is one for a whole matrix")]
pub(super) enum Stored {
    Numeric(NumericRows),
    Multiplets(MultipletRows),
    /// Each row's entries that are not zero.
    Sparse(Vec<Combination>),
    Polynomials(SymbolicRows),
    Exact(ExactRows),
}

/// The rows of a matrix, in a form far smaller than they are. Each kind of [`Entries`] has its methods to read them.
pub struct MatrixRows {
    pub(super) stored: Stored,
    pub(super) range: Range<usize>,
    pub(super) size: usize,
    pub(super) entries: Entries,
    pub(super) parameters: ExactParameters,
    pub(super) may_be_complex: bool,
    /// Whether the terms of a polynomial come in ColorFull's order, and not by their powers.
    pub(super) has_normal_order: bool,
}

/// An exact value, which must be a fraction.
pub(super) fn fraction(entry: &Exact, parameters: &ExactParameters) -> Result<Exact> {
    let value = entry.value(parameters)?;
    if value.to_fraction().is_none() && value.first_name().is_none() {
        refuse!(
            Invalid,
            "an entry is {value}, which is no exact fraction: it has a square root or a decimal of over twelve digits"
        );
    }
    Ok(value)
}

fn real(entry: Complex64) -> Result<f64> {
    if entry.im != 0.0 {
        refuse!(Invalid, "the matrix has the entry {entry}, which is not real");
    }
    Ok(entry.re)
}

impl MatrixRows {
    /// Notes what the coefficients of an operator mean for its entries.
    pub(super) fn of_operator(mut self, terms: &Terms<Exact>) -> Self {
        self.may_be_complex |= terms.is_complex();
        if self.entries == Entries::Polynomials
            && terms.any(&mut |coefficient, _| !coefficient.fits_polynomial())
        {
            self.entries = Entries::Factorised;
        }
        self
    }

    /// The rows that can be read.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The length of a row.
    pub fn column_count(&self) -> usize {
        self.size
    }

    /// What the entries are. It differs from the request only where ColorFull's polynomials cannot hold them.
    pub fn entries(&self) -> Entries {
        self.entries
    }

    /// The rows in blocks that are neither too large to hold nor too small to be quick.
    pub fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        blocks_of_rows(self.range(), self.size)
    }

    /// Whether some number in these rows is not real. That takes an operator with an i or an f, or vectors that differ in phase.
    pub fn is_complex(&self) -> Result<bool> {
        /// The search ends with an error, or with `None` at the first complex entry.
        struct End(Option<Error>);
        impl From<Error> for End {
            fn from(error: Error) -> Self {
                Self(Some(error))
            }
        }
        let search =
            |row: &[Complex64]| if row.iter().any(|entry| entry.im != 0.0) { Err(End(None)) } else { Ok(()) };
        match self.may_be_complex.then(|| self.for_each_complex(search)) {
            Some(Err(End(error))) => error.map_or(Ok(true), Err),
            _ => Ok(false),
        }
    }

    /// Hands each row of [`Entries::Numbers`] to `take`. It fails if an entry is not real.
    pub fn for_each_real<E: From<Error>>(
        &self,
        mut take: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.real_rows(&mut take)
    }

    /// It is compiled once for each kind of error, and not for each caller.
    fn real_rows<E: From<Error>>(&self, take: &mut dyn FnMut(&[f64]) -> Result<(), E>) -> Result<(), E> {
        match &self.stored {
            Stored::Multiplets(rows) if rows.is_linear() => rows.for_each(self.range(), take),
            Stored::Numeric(rows) => {
                let mut reader = rows.reader();
                self.range().try_for_each(|row| take(interrupt::check().and_then(|()| reader.row(row))?))
            }
            Stored::Polynomials(rows) if !self.may_be_complex => {
                let parameters = self.parameters.to_parameters()?;
                rows.for_each_row(self.range(), |entry| parameters.evaluate_real(entry), take)
            }
            Stored::Exact(rows) => {
                let value = |entry: &Exact| real(entry.value(&self.parameters)?.to_number()?);
                rows.for_each_row(self.range(), value, take)
            }
            _ => {
                let mut parts = self.row_of(0.0)?;
                self.for_each_complex(|row| {
                    row.iter().find(|entry| entry.im != 0.0).map_or(Ok(0.0), |&entry| real(entry))?;
                    parts.iter_mut().zip(row).for_each(|(part, entry)| *part = entry.re);
                    take(&parts)
                })
            }
        }
    }

    /// Hands each row of [`Entries::Numbers`] to `take`, whether it is real or not.
    pub fn for_each_complex<E: From<Error>>(
        &self,
        mut take: impl FnMut(&[Complex64]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.complex_rows(&mut take)
    }

    /// It is compiled once for each kind of error, and not for each caller.
    fn complex_rows<E: From<Error>>(
        &self,
        take: &mut dyn FnMut(&[Complex64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut entries = self.row_of(Complex64::ZERO)?;
        match &self.stored {
            Stored::Multiplets(rows) => rows.for_each_complex(self.range(), take),
            Stored::Numeric(rows) => {
                let mut reader = rows.reader();
                self.range().try_for_each(|row| {
                    interrupt::check()?;
                    reader.for_each_entry(row, |column, entry| {
                        entries[column] = entry;
                        Ok(())
                    })?;
                    take(&entries)
                })
            }
            Stored::Sparse(rows) => rows[self.range()].iter().try_for_each(|row| {
                interrupt::check()?;
                // Adding 0 keeps a zero from being printed with a sign.
                row.iter().for_each(|&(column, entry)| entries[column as usize] = entry + Complex64::ZERO);
                take(&entries)
                    .map(|()| row.iter().for_each(|entry| entries[entry.0 as usize] = Complex64::ZERO))
            }),
            Stored::Polynomials(rows) => {
                let parameters = self.parameters.to_parameters()?;
                let real = |entry: &Polynomial| parameters.evaluate_real(entry).map(Complex64::from);
                let value = |entry: &Polynomial| real(entry).or_else(|_| parameters.evaluate(entry));
                rows.for_each_row(self.range(), value, take)
            }
            Stored::Exact(rows) => {
                let value = |entry: &Exact| entry.value(&self.parameters)?.to_number();
                rows.for_each_row(self.range(), value, take)
            }
        }
    }

    fn row_of<T: Clone>(&self, zero: T) -> Result<Vec<T>> {
        memory::filled(self.size, zero, || format!("a row of {} entries", self.size))
    }

    /// All the rows of [`Entries::Numbers`], if they fit in memory. It fails if an entry is not real.
    pub fn to_real(&self) -> Result<Matrix<f64>> {
        let mut matrix = Matrix::filled(self.range.len(), self.size, 0.0)?;
        self.write_real(matrix.entries_mut()).map(|()| matrix)
    }

    /// As [`Self::to_real`], into memory that the caller holds. It must have just room for the rows.
    pub fn write_real(&self, entries: &mut [f64]) -> Result<()> {
        let (rows, columns) = (self.range.len(), self.size);
        if rows.checked_mul(columns) != Some(entries.len()) {
            refuse!(Mismatch, "{} entries do not fill a {rows} x {columns} matrix", entries.len());
        }
        let mut rest = entries;
        match &self.stored {
            Stored::Numeric(stored) if rows == columns => stored.fill(rest),
            _ => self.for_each_real(|row| {
                rest.split_off_mut(..columns).into_iter().for_each(|entries| entries.copy_from_slice(row));
                Ok(())
            }),
        }
    }

    /// All the rows of [`Entries::Numbers`], real or not, if they fit in memory.
    pub fn to_complex(&self) -> Result<Matrix<Complex64>> {
        let (rows, columns) = (self.range.len(), self.size);
        let mut entries =
            memory::reserved(rows.saturating_mul(columns), || format!("a {rows} x {columns} matrix"))?;
        self.for_each_complex(|row| {
            entries.extend_from_slice(row);
            Ok::<_, Error>(())
        })?;
        Matrix::from_entries(rows, columns, entries)
    }

    /// Some rows of [`Entries::Polynomials`].
    pub fn polynomials(&self, block: Range<usize>) -> Result<Matrix<Polynomial>> {
        match (&self.stored, self.entries) {
            (Stored::Polynomials(rows), Entries::Polynomials) => rows.rows(block),
            (Stored::Exact(rows), Entries::Polynomials) => {
                rows.map_rows(block, |entry| self.polynomial(entry))
            }
            _ => Err(no_polynomials()),
        }
    }

    /// Hands each row of [`Entries::Polynomials`] to `take`, with what `convert` makes of each distinct entry.
    pub fn for_each_polynomial<T: Clone, E: From<Error>>(
        &self,
        mut convert: impl FnMut(&Polynomial) -> Result<T>,
        take: impl FnMut(&[T]) -> Result<(), E>,
    ) -> Result<(), E> {
        match (&self.stored, self.entries) {
            (Stored::Polynomials(rows), Entries::Polynomials) => {
                rows.for_each_row(self.range(), convert, take)
            }
            (Stored::Exact(rows), Entries::Polynomials) => {
                rows.for_each_row(self.range(), |entry| convert(&self.polynomial(entry)?), take)
            }
            _ => Err(no_polynomials().into()),
        }
    }

    fn polynomial(&self, entry: &Exact) -> Result<Polynomial> {
        let mut polynomial = entry.to_polynomial()?;
        if self.has_normal_order {
            polynomial.normal_order();
        }
        Ok(polynomial)
    }

    /// What `convert` makes of some rows of [`Entries::Fractions`] or [`Entries::Factorised`]. A matrix has few distinct
    /// entries, and each is converted once.
    pub fn map_exact<T: Clone>(
        &self,
        block: Range<usize>,
        convert: impl FnMut(&Exact) -> Result<T>,
    ) -> Result<Matrix<T>> {
        self.exact_rows()?.map_rows(block, self.as_asked(convert))
    }

    /// Hands each row of those entries to `take`, with what `convert` makes of each distinct entry.
    pub fn for_each_exact<T: Clone, E: From<Error>>(
        &self,
        convert: impl FnMut(&Exact) -> Result<T>,
        take: impl FnMut(&[T]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.exact_rows()?.for_each_row(self.range(), self.as_asked(convert), take)
    }

    /// All the rows of those entries, for sums and products.
    pub fn to_exact(&self) -> Result<ExactMatrix> {
        let wants_fractions = self.entries == Entries::Fractions;
        let convert = |entry: &Exact| {
            if wants_fractions { fraction(entry, &self.parameters) } else { Ok(entry.clone()) }
        };
        self.exact_rows()?.matrix(self.range(), convert)
    }

    fn exact_rows(&self) -> Result<&ExactRows> {
        match (&self.stored, self.entries) {
            (Stored::Exact(rows), Entries::Factorised | Entries::Fractions) => Ok(rows),
            _ => refuse!(Invalid, "this matrix was not asked for with exact entries"),
        }
    }

    /// Puts the values in before `convert`, if fractions have been asked for.
    fn as_asked<T>(&self, mut convert: impl FnMut(&Exact) -> Result<T>) -> impl FnMut(&Exact) -> Result<T> {
        move |entry| match self.entries {
            Entries::Fractions => convert(&fraction(entry, &self.parameters)?),
            _ => convert(entry),
        }
    }
}

fn no_polynomials() -> Error {
    Error::Invalid("the entries of this matrix are not ColorFull's polynomials".into())
}
