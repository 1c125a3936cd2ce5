//! Chooses the quickest way to a matrix.

use std::borrow::Cow;
use std::ops::Range;

use super::any_basis::{AnyBasis, check_kind};
use crate::basis::{Basis, BasisKind, ExactRows, NumericRows, SymbolicRows, TensorBasis, blocks_of_rows};
use crate::color::Parton;
use crate::contract::Method;
use crate::error::{Error, Result, refuse};
use crate::exact::{Exact, ExactParameters, Truncation};
use crate::interrupt;
use crate::matrix::Matrix;
use crate::poly::{LargeNc, Parameters, Polynomial};

/// Beyond this, the exact components in the chains of f's are too many to solve for.
const MAX_SOLVED_GLUONS: usize = 7;

/// What a matrix stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// ⟨a|b⟩.
    ScalarProduct,
    /// ⟨a|Ti·Tj|b⟩.
    Correlator(Parton, Parton),
    /// The soft anomalous dimension matrix, as [`SymbolicRows::exchange`] defines it.
    Exchange(Parton, Parton),
}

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
    /// Exact polynomials, from the same.
    ExactPolynomials,
}

/// The matrix that [`AnyBasis::matrix`] is asked for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MatrixRequest {
    /// What it stands for.
    pub operator: Operator,
    /// What its entries are.
    pub entries: Entries,
    /// Nc and TR.
    pub parameters: ExactParameters,
    /// What is kept at large Nc, if not all.
    pub truncation: Option<Truncation>,
    /// The rows, if not all. They may reach beyond the last one.
    pub rows: Option<Range<usize>>,
}

enum AnyRows {
    Numeric(NumericRows),
    Symbolic(SymbolicRows),
    Exact(ExactRows),
}

/// The rows of a matrix, in a form far smaller than they are.
pub struct MatrixRows {
    source: AnyRows,
    range: Range<usize>,
    size: usize,
    request: MatrixRequest,
}

impl MatrixRequest {
    /// All rows to all orders, in QCD.
    pub fn new(operator: Operator, entries: Entries) -> Self {
        Self { operator, entries, parameters: ExactParameters::default(), truncation: None, rows: None }
    }

    fn is_exact(&self) -> bool {
        matches!(self.entries, Entries::Fractions | Entries::ExactPolynomials)
            || matches!(self.truncation, Some(Truncation::Orders(_)))
    }

    fn is_numeric(&self) -> bool {
        self.entries == Entries::Numbers && self.truncation.is_none()
    }

    fn rows_among(&self, size: usize) -> Result<Range<usize>> {
        let Range { start, end } = self.rows.clone().unwrap_or(0..size);
        if start >= size.min(end) {
            refuse!(Invalid, "the rows start at {start}, but there are {} rows", size.min(end));
        }
        Ok(start..end.min(size))
    }

    /// Refuses components that were solved for, if those will not do.
    fn accept_solved(&self) -> Result<()> {
        if self.truncation.is_some()
            || matches!(self.entries, Entries::Polynomials | Entries::ExactPolynomials)
        {
            refuse!(
                Invalid,
                "the components in this basis must be solved for at one Nc, which rules out polynomials and a limit of large Nc"
            );
        }
        Ok(())
    }

    fn of_tensors(&self, basis: &TensorBasis, kind: BasisKind) -> Result<AnyRows> {
        if self.truncation == Some(Truncation::Leading(LargeNc::FullCf)) {
            refuse!(
                Invalid,
                "CF can be kept whole in a basis from a file only with ColorFull's own partons and polynomials"
            );
        } else if !matches!(kind, BasisKind::General | BasisKind::Trace) {
            refuse!(
                Invalid,
                "exact entries come from the vectors just as they are written: leave out the kind of the basis"
            );
        }
        basis.check_group(&self.parameters)?;
        let rows = match self.operator {
            Operator::ScalarProduct => basis.scalar_products()?,
            Operator::Correlator(i, j) => basis.correlators(i, j)?,
            Operator::Exchange(i, j) => basis.exchange(i, j, kind == BasisKind::Trace, &self.parameters)?,
        };
        rows.is_numerical().then(|| self.accept_solved()).transpose()?;
        self.of_exact(rows)
    }

    fn of_exact(&self, rows: ExactRows) -> Result<AnyRows> {
        self.truncation.into_iter().try_fold(rows, ExactRows::truncated).map(AnyRows::Exact)
    }

    fn of_symbolic(&self, rows: SymbolicRows) -> Result<AnyRows> {
        rows.is_numerical().then(|| self.accept_solved()).transpose()?;
        match self.truncation {
            _ if self.is_exact() => self.of_exact(rows.try_into()?),
            Some(Truncation::Leading(limit)) => rows.leading(limit).map(AnyRows::Symbolic),
            _ => Ok(AnyRows::Symbolic(rows)),
        }
    }

    fn of_basis(&self, basis: &Basis, parameters: &Parameters) -> Result<AnyRows> {
        self.of_symbolic(match (self.operator, self.is_numeric()) {
            (Operator::ScalarProduct, true) => {
                return NumericRows::new(basis, parameters, Method::Memoised).map(AnyRows::Numeric);
            }
            (Operator::Correlator(i, j), true) => {
                return NumericRows::correlators(basis, i, j, parameters).map(AnyRows::Numeric);
            }
            (Operator::ScalarProduct, false) => {
                SymbolicRows::scalar_products(basis, Method::Memoised, parameters)?
            }
            (Operator::Correlator(i, j), false) => SymbolicRows::correlators(basis, i, j, parameters)?,
            (Operator::Exchange(i, j), _) => SymbolicRows::exchange(basis, i, j, parameters)?,
        })
    }

    /// An orthogonal basis gives only numbers, so polynomials need its vectors as a general one.
    fn checked<'a>(&self, basis: &'a Basis, parameters: &Parameters) -> Result<Cow<'a, Basis>> {
        check_kind(basis, parameters)?;
        if self.is_numeric() || basis.kind() != BasisKind::Orthogonal {
            return Ok(Cow::Borrowed(basis));
        }
        let vectors = crate::Amplitude::list(basis.vectors().iter().map(crate::Amplitude::copied))?;
        Ok(Cow::Owned(Basis::new(BasisKind::General, vectors)))
    }
}

impl AnyBasis {
    /// Does the contractions for a matrix. The scalar products of a standard basis need none of its vectors built.
    ///
    /// ```
    /// use colorfull::{AnyBasis, Entries, MatrixRequest, Operator, TraceOrder};
    ///
    /// let basis = AnyBasis::Standard(TraceOrder::new(1, 1)?);
    /// let rows = basis.matrix(MatrixRequest::new(Operator::Correlator(1, 2), Entries::Fractions))?;
    /// assert_eq!(rows.map_exact(0..1, |entry| Ok(entry.to_string()))?[(0, 0)], "2/3");
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn matrix(&self, request: MatrixRequest) -> Result<MatrixRows> {
        let (parameters, range) = (&request.parameters.to_parameters()?, request.rows_among(self.size())?);
        let source = match (request.operator, self) {
            (_, Self::Multiplets(_)) if !request.is_numeric() => {
                refuse!(
                    Invalid,
                    "a multiplet basis is worked out in doubles for one Nc, so its matrices are only numbers"
                )
            }
            (_, Self::Written(written)) => match written.plain().filter(|_| !request.is_exact()) {
                Some(basis) => request.of_basis(&*request.checked(basis, parameters)?, parameters)?,
                None => request.of_tensors(&*written.exact()?, written.kind)?,
            },
            (Operator::Exchange(..), Self::Adjoint(order))
                if request.is_exact() && order.gluons() <= MAX_SOLVED_GLUONS =>
            {
                let lines = (0..order.len()).map(|index| Ok(format!("{index} {}\n", order.text(index)?)));
                request.of_tensors(&lines.collect::<Result<String>>()?.parse()?, BasisKind::General)?
            }
            (Operator::ScalarProduct, Self::Standard(order)) => match request.is_numeric() {
                true => AnyRows::Numeric(NumericRows::from_order(order, range.clone(), parameters)?),
                false => request.of_symbolic(SymbolicRows::from_order(order, range.clone())?)?,
            },
            (Operator::ScalarProduct, Self::Adjoint(order)) if request.is_numeric() => {
                AnyRows::Numeric(NumericRows::adjoint(order, parameters)?)
            }
            _ => request.of_basis(&*self.to_basis()?, parameters)?,
        };
        Ok(MatrixRows { source, range, size: self.size(), request })
    }
}

impl MatrixRows {
    /// The rows that can be read.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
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
        if let AnyRows::Numeric(rows) = &self.source {
            let mut reader = rows.reader();
            return self.range().try_for_each(|row| {
                interrupt::check().map_err(E::from).and_then(|()| take(reader.row(row)?))
            });
        }
        self.blocks().try_for_each(|block| self.numbers(block)?.rows().try_for_each(&mut take))
    }

    fn numbers(&self, block: Range<usize>) -> Result<Matrix<f64>> {
        let exact = &self.request.parameters;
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
            AnyRows::Numeric(_) => refuse!(Invalid, "this matrix was asked for as numbers"),
            AnyRows::Symbolic(rows) => rows.rows(block),
            AnyRows::Exact(rows) => rows.map_rows(block, Exact::to_polynomial),
        }
    }

    /// What `convert` makes of the entries of some rows, if they were asked for as [`Entries::Fractions`] or
    /// [`Entries::ExactPolynomials`]. Each distinct entry is converted once.
    pub fn map_exact<T: Clone>(
        &self,
        block: Range<usize>,
        mut convert: impl FnMut(&Exact) -> Result<T>,
    ) -> Result<Matrix<T>> {
        match (&self.source, self.request.entries) {
            (AnyRows::Exact(rows), Entries::ExactPolynomials) => rows.map_rows(block, convert),
            (AnyRows::Exact(rows), Entries::Fractions) => rows.map_rows(block, |entry| {
                let value = entry.value(&self.request.parameters)?;
                if value.to_fraction().is_none() {
                    refuse!(Invalid, "an entry is {value}, which is no exact fraction: it has a square root or a decimal of over twelve digits");
                }
                convert(&value)
            }),
            _ => refuse!(Invalid, "this matrix was not asked for with exact entries"),
        }
    }
}
