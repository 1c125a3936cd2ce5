//! A matrix that has been asked for.

use std::ops::Range;

use crate::algebra::exact::{Exact, ExactParameters, cancellation};
use crate::basis::{ExactRows, MultipletRows, NumericRows, SymbolicRows, blocks_of_rows};
use crate::classic::poly::Polynomial;
use crate::error::{Error, Result, Warning, refuse};
use crate::linear::Matrix;
use crate::runtime::interrupt;

/// What a matrix's entries are wanted as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entries {
    /// Doubles, from [`MatrixRows::for_each_numbers`].
    Numbers,
    /// ColorFull's polynomials, from [`MatrixRows::polynomials`].
    Polynomials,
    /// Exact values, from [`MatrixRows::map_exact`].
    Fractions,
    /// Exact functions of Nc and TR, from the same.
    ExactPolynomials,
}

pub(super) enum AnyRows {
    Numeric(NumericRows),
    Symbolic(SymbolicRows),
    Exact(ExactRows),
    Multiplets(MultipletRows),
}

/// The rows of a matrix, in a form far smaller than they are.
pub struct MatrixRows {
    pub(super) source: AnyRows,
    pub(super) range: Range<usize>,
    pub(super) size: usize,
    pub(super) entries: Entries,
    pub(super) parameters: ExactParameters,
    /// Whether the terms of a polynomial come in ColorFull's order, and not by their powers.
    pub(super) has_normal_order: bool,
    pub(super) holds_for_one_tr: bool,
    pub(super) warnings: Vec<Warning>,
}

/// An exact value, which must be a fraction.
pub(super) fn fraction(entry: &Exact, parameters: &ExactParameters) -> Result<Exact> {
    let value = entry.value(parameters)?;
    if value.to_fraction().is_none() && value.symbols().is_empty() {
        refuse!(
            Invalid,
            "an entry is {value}, which is no exact fraction: it has a square root or a decimal of over twelve digits"
        );
    }
    Ok(value)
}

impl MatrixRows {
    /// The rows that can be read.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What the entries are. [`Entries::Polynomials`] gives way to [`Entries::ExactPolynomials`] where they had to be
    /// solved for, or where ColorFull's polynomials cannot hold the vectors.
    pub fn entries(&self) -> Entries {
        self.entries
    }

    /// What has been guessed or left out in making it. Those of reading the basis are in
    /// [`AnyBasis::warnings`](crate::AnyBasis::warnings).
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether TR's value has gone into entries that hold for any Nc. It does where a vector's terms differ in their
    /// powers of TR, and its components must be solved for.
    pub fn holds_for_one_tr(&self) -> bool {
        self.holds_for_one_tr
    }

    /// The length of a row.
    pub fn column_count(&self) -> usize {
        self.size
    }

    /// The rows in blocks that are neither too large to hold nor too small to be quick.
    pub fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        blocks_of_rows(self.range(), self.size)
    }

    /// Hands each row to `take` as doubles. It fails if an entry is not real.
    pub fn for_each_numbers<E: From<Error>>(
        &self,
        mut take: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        if let AnyRows::Multiplets(rows) = &self.source {
            return rows.for_each(self.range(), take);
        }
        if let AnyRows::Numeric(rows) = &self.source {
            let mut reader = rows.reader();
            return self.range().try_for_each(|row| {
                interrupt::check().map_err(E::from).and_then(|()| take(reader.row(row)?))
            });
        }
        self.blocks().try_for_each(|block| self.numbers(block)?.rows().try_for_each(&mut take))
    }

    /// The warning, if what has been kept at large Nc vanishes at this TR. Nearly always the first entry settles that.
    pub(super) fn cancellation(&self) -> Result<Option<Warning>> {
        let entries = self.range().flat_map(|row| {
            let entries = match &self.source {
                AnyRows::Exact(rows) => rows.rows(row..row + 1),
                _ => self.polynomials(row..row + 1).and_then(|own| own.try_map(Exact::of_polynomial)),
            };
            entries
                .map_or_else(|error| vec![Err(error)], |own| own.into_entries().into_iter().map(Ok).collect())
        });
        cancellation(entries, &self.parameters)
    }

    fn numbers(&self, block: Range<usize>) -> Result<Matrix<f64>> {
        let exact = &self.parameters;
        let AnyRows::Exact(rows) = &self.source else {
            let parameters = exact.to_parameters()?;
            return self.polynomials(block)?.try_map(|entry| parameters.evaluate_real(entry));
        };
        rows.map_rows(block, |entry| match entry.value(exact)?.to_number()? {
            number if number.im == 0.0 => Ok(number.re),
            number => refuse!(
                Invalid,
                "{entry} has the value {number}, where a real number is needed: ask for exact entries"
            ),
        })
    }

    /// All the rows as doubles, if they fit in memory.
    pub fn to_numbers(&self) -> Result<Matrix<f64>> {
        match &self.source {
            AnyRows::Numeric(rows) if self.range.len() == self.size => rows.matrix(),
            _ => {
                let (mut matrix, mut filled) = (Matrix::filled(self.range.len(), self.size, 0.0)?, 0..);
                self.for_each_numbers(|row| -> Result<()> {
                    matrix.entries_mut()[filled.next().unwrap_or(0) * row.len()..][..row.len()]
                        .copy_from_slice(row);
                    Ok(())
                })?;
                Ok(matrix)
            }
        }
    }

    /// Some rows, if they were asked for as [`Entries::Polynomials`].
    pub fn polynomials(&self, block: Range<usize>) -> Result<Matrix<Polynomial>> {
        match &self.source {
            AnyRows::Numeric(_) | AnyRows::Multiplets(_) => {
                refuse!(Invalid, "this matrix was asked for as numbers")
            }
            AnyRows::Symbolic(rows) => rows.rows(block),
            AnyRows::Exact(rows) => rows.map_rows(block, |entry| {
                let mut polynomial = entry.to_polynomial()?;
                if self.has_normal_order {
                    polynomial.normal_order();
                }
                Ok(polynomial)
            }),
        }
    }

    /// What `convert` makes of the entries of some rows, if they were asked for as [`Entries::Fractions`] or
    /// [`Entries::ExactPolynomials`]. Each distinct entry is converted once.
    pub fn map_exact<T: Clone>(
        &self,
        block: Range<usize>,
        mut convert: impl FnMut(&Exact) -> Result<T>,
    ) -> Result<Matrix<T>> {
        match (&self.source, self.entries) {
            (AnyRows::Exact(rows), Entries::ExactPolynomials) => rows.map_rows(block, convert),
            (AnyRows::Exact(rows), Entries::Fractions) => {
                rows.map_rows(block, |entry| convert(&fraction(entry, &self.parameters)?))
            }
            _ => refuse!(Invalid, "this matrix was not asked for with exact entries"),
        }
    }
}
