//! Matrices of polynomials: scalar products, correlators and gluon exchange.

use std::ops::Range;

use num_complex::Complex64;

use super::decompose::Sparse;
use super::projection::Projector;
use super::{Basis, BasisKind};
#[cfg(doc)]
use crate::color::Amplitude;
use crate::color::Parton;
use crate::contract::{Expansion, Gram, Method, Pattern, ProductTable};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::poly::{LargeNc, Monomial, Parameters, Polynomial};
use crate::{memory, parallel};

/// A list of values, and where each stands in a square matrix.
pub(crate) struct Indexed {
    pub(crate) values: Vec<Polynomial>,
    pattern: Pattern,
}

#[cfg(feature = "bridge")]
impl Indexed {
    /// Calls `take` with the number and the indices of each row, from several threads.
    pub(crate) fn for_each_row(&self, take: impl Fn(usize, &[u32]) -> Result<()> + Sync) -> Result<()> {
        let indices: Vec<u32> = (0..self.values.len() as u32).collect();
        self.pattern.for_each_row(
            60.0,
            || (self.pattern.cursor(&indices), vec![0; self.pattern.column_count()]),
            |(cursor, entries), row| {
                cursor.fill(row, entries);
                take(row, entries)
            },
        )
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one for a whole matrix")]
enum Source {
    Indexed(Indexed),
    /// The entries of each row that are not zero.
    Sparse(Vec<Sparse>),
    /// Sums of structures, whose products are worked out when their row is asked for.
    Products(Box<ProductTable>),
}

/// A square matrix of polynomials in a form far smaller than the matrix, from which any rows can be read.
///
/// ```
/// use colorfull::{Basis, LargeNc, SymbolicRows};
///
/// let rows = SymbolicRows::correlators(&Basis::trace(1, 2)?, 1, 3, &Default::default())?;
/// assert_eq!(rows.leading(LargeNc::Strict)?.rows(0..1)?[(0, 0)], "-TR^3 Nc^4".parse()?);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub struct SymbolicRows {
    size: usize,
    source: Source,
    /// The order of the terms that are kept, if not all are.
    limit: Option<(i64, LargeNc)>,
}

impl SymbolicRows {
    /// The scalar products of the vectors.
    pub fn scalar_products(basis: &Basis, method: Method, parameters: &Parameters) -> Result<Self> {
        if basis.kind == BasisKind::Orthogonal {
            let norms = basis.diagonal(method, parameters)?;
            return Ok(Self::from_columns(norms.into_iter().enumerate().map(|entry| vec![entry]).collect()));
        }
        let legs = basis.legs()?;
        let pairing = basis.pairing(&legs, method)?;
        let vectors = Expansion::new(&basis.vectors, &legs)?;
        let source = if vectors.is_plain() {
            let Gram { values, pattern } = Gram::new(&vectors.skeletons, &vectors.skeletons, pairing)?;
            Source::Indexed(Indexed {
                values: values.iter().map(|value| value.polynomial()).collect(),
                pattern,
            })
        } else {
            Source::Products(Box::new(ProductTable::new(vectors.clone(), &vectors, pairing)?))
        };
        Ok(Self { size: basis.len(), source, limit: None })
    }

    /// ⟨a|Ti·Tj|b⟩ between the vectors a and b, with the signs of [`Amplitude::correlator`].
    /// Only a large orthogonal basis of plain numbers uses `parameters`, and gives numbers.
    pub fn correlators(basis: &Basis, i: Parton, j: Parton, parameters: &Parameters) -> Result<Self> {
        if basis.is_numerical() {
            let projector = Projector::new(basis, parameters)?;
            let matrix = projector.matrix_of(|structure| structure.apply_charges(i, j))?;
            return Ok(Self::from_columns(constant_columns(&matrix, |row| projector.norms[row])));
        }
        let (legs, bras, kets) = basis.emissions(i, j)?;
        let table = ProductTable::new(bras, &kets, Basis::default().pairing(&legs, Method::Memoised)?)?;
        Ok(Self { size: basis.len(), source: Source::Products(Box::new(table)), limit: None })
    }

    /// The colour part of the soft anomalous dimension matrix: column k holds the components of vector k
    /// after [`Amplitude::exchange_gluon`]. Only an orthogonal basis uses `parameters`.
    pub fn exchange(basis: &Basis, i: Parton, j: Parton, parameters: &Parameters) -> Result<Self> {
        if basis.kind == BasisKind::TreeLevelGluon {
            refuse!(Invalid, "a gluon exchange leads out of a tree-level gluon basis: use a trace basis");
        }
        if basis.is_numerical() {
            let matrix =
                Projector::new(basis, parameters)?.matrix_of(|structure| structure.exchange_gluon(i, j))?;
            return Ok(Self::from_columns(constant_columns(&matrix, |_| 1.0)));
        }
        let exchanged: Result<Vec<_>> =
            basis.vectors.iter().map(|vector| vector.exchange_gluon(i, j)).collect();
        Ok(Self::from_columns(basis.components(&exchanged?, parameters)?))
    }

    fn from_columns(columns: Vec<Sparse>) -> Self {
        let mut rows = vec![Sparse::new(); columns.len()];
        for (column, entries) in columns.into_iter().enumerate() {
            entries.into_iter().for_each(|(row, entry)| rows[row].push((column, entry)));
        }
        Self { size: rows.len(), source: Source::Sparse(rows), limit: None }
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Keeps only the terms that lead at large Nc in the matrix as a whole, as [`LargeNc::apply`] does.
    pub fn leading(mut self, limit: LargeNc) -> Result<Self> {
        let highest = |entries: &[Polynomial]| entries.iter().filter_map(Polynomial::leading_order).max();
        let order = match &mut self.source {
            Source::Indexed(Indexed { values, .. }) => return limit.apply(values).map(|()| self),
            Source::Sparse(rows) => rows.iter().flatten().filter_map(|entry| entry.1.leading_order()).max(),
            Source::Products(table) => {
                // Nearly always a few rows reach the bound, and the rest need not be worked out.
                let samples = (0..self.size).step_by(self.size / 16 + 1).map(|row| row..row + 1);
                let all = (0..self.size).step_by(64).map(|first| first..self.size.min(first + 64));
                let (bound, mut order) = (table.order_bound(), None);
                for rows in samples.chain(all) {
                    if order < bound {
                        order = order.max(highest(table.rows(rows)?.entries()));
                    }
                }
                order
            }
        };
        Ok(Self { limit: Some((order.unwrap_or(0), limit)), ..self })
    }

    /// Some of the rows.
    pub fn rows(&self, range: Range<usize>) -> Result<Matrix<Polynomial>> {
        if range.start > range.end || range.end > self.size {
            refuse!(Invalid, "there are no rows {range:?} in a matrix of {} rows", self.size);
        }
        self.require_memory(range.len())?;
        let zeros = || Matrix::filled(range.len(), self.size, Polynomial::zero());
        let mut matrix = match &self.source {
            Source::Products(table) => table.rows(range.clone())?,
            Source::Sparse(rows) => {
                let mut matrix = zeros()?;
                for (row, entries) in rows[range.clone()].iter().enumerate() {
                    entries.iter().for_each(|(column, entry)| matrix[(row, *column)] = entry.clone());
                }
                matrix
            }
            Source::Indexed(Indexed { values, pattern }) => {
                let (mut matrix, values) = (zeros()?, Vec::from_iter(values));
                let threads = parallel::threads_for(60.0 * matrix.entries().len() as f64);
                let rows = range.clone().zip(matrix.entries_mut().chunks_mut(self.size.max(1)));
                let reader = || {
                    (
                        pattern.cursor(&values),
                        values.iter().copied().cycle().take(self.size).collect::<Vec<_>>(),
                    )
                };
                parallel::for_each(threads, rows, reader, |(cursor, found), (row, entries)| {
                    cursor.fill(row, found);
                    entries.iter_mut().zip(found).for_each(|(entry, found)| entry.clone_from(found));
                    Ok(())
                })?;
                matrix
            }
        };
        if let Some((order, limit)) = self.limit {
            for entry in matrix.entries_mut().iter_mut().filter(|entry| !entry.is_zero()) {
                *entry = entry.terms_of_order(order, limit)?;
            }
        }
        Ok(matrix)
    }

    /// The whole matrix.
    pub fn matrix(&self) -> Result<Matrix<Polynomial>> {
        self.rows(0..self.size)
    }

    fn require_memory(&self, rows: usize) -> Result<()> {
        let terms = match &self.source {
            Source::Indexed(Indexed { values, pattern }) if rows == self.size => {
                pattern.stored_mean(|index| values[index].terms().len() as f64)
            }
            _ => 1.0,
        };
        require_memory(rows, self.size, terms)
    }

    /// The form that the C++ matrices are filled from.
    #[cfg(feature = "bridge")]
    pub(crate) fn into_indexed(self) -> Result<Indexed> {
        self.require_memory(self.size)?;
        let size = self.size;
        let (values, indices) = match self.source {
            Source::Indexed(indexed) => return Ok(indexed),
            Source::Products(table) => {
                (table.rows(0..size)?.into_entries(), (0..(size * size) as u32).collect())
            }
            Source::Sparse(rows) => {
                let (mut values, mut indices) = (vec![Polynomial::zero()], Matrix::filled(size, size, 0)?);
                for (row, entries) in rows.into_iter().enumerate() {
                    for (column, entry) in entries {
                        indices[(row, column)] = values.len() as u32;
                        values.push(entry);
                    }
                }
                (values, indices.into_entries())
            }
        };
        Ok(Indexed { values, pattern: Pattern::whole(size, size, indices) })
    }
}

/// Checks that there is room for a matrix with this many terms in an average entry.
pub(crate) fn require_memory(rows: usize, columns: usize, terms: f64) -> Result<()> {
    let bytes = rows as f64 * columns as f64 * (48.0 + terms * size_of::<Monomial>() as f64);
    memory::require(bytes, || format!("a {rows} x {columns} matrix of polynomials"))
}

/// The columns of a matrix of numbers, with each row scaled.
pub(super) fn constant_columns(matrix: &Matrix<Complex64>, scale: impl Fn(usize) -> f64) -> Vec<Sparse> {
    let column = |column: usize| {
        let entries = (0..matrix.row_count()).map(|row| (row, matrix[(row, column)] * scale(row)));
        entries.filter(|entry| entry.1 != Complex64::ZERO).map(|(row, entry)| (row, entry.into())).collect()
    };
    (0..matrix.column_count()).map(column).collect()
}

impl Basis {
    /// The matrix of the vectors' scalar products.
    pub fn symbolic_matrix(&self) -> Result<Matrix<Polynomial>> {
        self.symbolic_matrix_by(Method::Memoised)
    }

    /// The matrix of the vectors' scalar products, by a chosen method.
    pub fn symbolic_matrix_by(&self, method: Method) -> Result<Matrix<Polynomial>> {
        require_memory(self.len(), self.len(), 1.0)?;
        if self.kind == BasisKind::Orthogonal {
            let diagonal = self.norms(method)?.into_iter().enumerate().map(|entry| vec![entry]);
            return SymbolicRows::from_columns(diagonal.collect()).matrix();
        }
        SymbolicRows::scalar_products(self, method, &Parameters::default())?.matrix()
    }

    /// The whole of [`SymbolicRows::exchange`].
    pub fn exchange_matrix(
        &self,
        i: Parton,
        j: Parton,
        parameters: &Parameters,
    ) -> Result<Matrix<Polynomial>> {
        require_memory(self.len(), self.len(), 1.0)?;
        SymbolicRows::exchange(self, i, j, parameters)?.matrix()
    }

    /// The scalar product of each vector with itself.
    pub fn norms(&self, method: Method) -> Result<Vec<Polynomial>> {
        (0..self.len()).map(|index| self.entry(index, index, method)).collect()
    }

    /// The squares of an orthogonal basis: numbers if the basis [is numerical](Self::is_numerical).
    pub(crate) fn diagonal(&self, method: Method, parameters: &Parameters) -> Result<Vec<Polynomial>> {
        if method == Method::Memoised && self.is_numerical() {
            return Ok(self.numeric_norms(parameters)?.into_iter().map(Polynomial::from).collect());
        }
        self.norms(method)
    }

    /// The scalar product of two vectors, which must exist.
    pub(crate) fn entry(&self, row: usize, column: usize, method: Method) -> Result<Polynomial> {
        let whole = |index: usize| self.whole_vector(&self.vectors[index]);
        whole(row).scalar_product_by(&whole(column), method)
    }
}
