//! Matrices of polynomials: scalar products, correlators and gluon exchange.

use std::ops::Range;

use num_complex::Complex64;

use super::decompose::{Sparse, sparse_columns};
use super::projection::Projector;
use super::{ColBasis, ColBasisKind, TraceOrder};
use crate::classic::{
    Amplitude, Cursor, Expansion, Gram, LargeNc, Method, Monomial, Parameters, Parton, Pattern, Polynomial,
    ProductTable,
};
use crate::error::{Result, refuse};
use crate::linear::{Matrix, transposed};
use crate::runtime::{memory, parallel};

/// A list of values, and where each stands in a square matrix.
pub(crate) struct Indexed {
    pub(crate) values: Vec<Polynomial>,
    pattern: Pattern,
}

impl Indexed {
    fn new(gram: Gram) -> Result<Self> {
        Ok(Self { values: gram.polynomials()?, pattern: gram.pattern })
    }

    fn indices(&self) -> Result<Vec<u32>> {
        memory::collected(0..self.values.len() as u32, || format!("{} polynomials", self.values.len()))
    }

    fn read_row(&self, cursor: &mut Cursor<u32>, row: usize, indices: &mut Vec<u32>) -> Result<()> {
        let columns = self.pattern.column_count();
        memory::resize(indices, columns, 0, || format!("a row of {columns} entries"))?;
        cursor.fill(row, indices)
    }

    /// Writes the rows from `first` on.
    fn copy_rows(&self, first: usize, matrix: &mut Matrix<Polynomial>) -> Result<()> {
        let (indices, columns) = (self.indices()?, matrix.column_count());
        parallel::for_each(
            parallel::threads_for(60.0 * matrix.entries().len() as f64)?,
            (first..).zip(matrix.entries_mut().chunks_mut(columns.max(1))),
            || (self.pattern.cursor(&indices), Vec::new()),
            |(cursor, found), (row, entries)| {
                self.read_row(cursor, row, found)?;
                for (entry, &index) in entries.iter_mut().zip(&*found) {
                    *entry = self.values[index as usize].clone().counted()?;
                }
                Ok(())
            },
        )
    }

    /// Calls `take` with the number and the indices of each row, from several threads.
    pub(crate) fn for_each_row(&self, take: impl Fn(usize, &[u32]) -> Result<()> + Sync) -> Result<()> {
        let indices = self.indices()?;
        self.pattern.for_each_row(
            60.0,
            || (self.pattern.cursor(&indices), Vec::new()),
            |(cursor, entries), row| {
                self.read_row(cursor, row, entries)?;
                take(row, entries)
            },
        )
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one for a whole matrix")]
enum StoredPolynomials {
    Indexed(Indexed),
    /// The entries of each row that are not zero.
    Sparse(Vec<Sparse>),
    /// Sums of structures, whose products are worked out when their row is asked for.
    Products(Box<ProductTable>),
}

/// A square matrix of polynomials in a form far smaller than the matrix, from which any rows can be read.
pub(crate) struct SymbolicRows {
    pub(crate) size: usize,
    /// The rows that can be read.
    held: Range<usize>,
    source: StoredPolynomials,
    /// The order of the terms that are kept, if not all are.
    limit: Option<(i64, LargeNc)>,
}

impl SymbolicRows {
    fn new(size: usize, source: StoredPolynomials) -> Self {
        Self { size, held: 0..size, source, limit: None }
    }

    pub(crate) fn scalar_products(basis: &ColBasis, method: Method, parameters: &Parameters) -> Result<Self> {
        if basis.kind == ColBasisKind::Orthogonal {
            return Self::from_diagonal(basis.diagonal(method, parameters)?);
        }
        let legs = basis.legs()?;
        let pairing = basis.kind.pairing(&legs, method)?;
        let vectors = Expansion::new(&basis.vectors, &legs)?;
        let source = if vectors.is_plain() {
            let gram = Gram::new(&vectors.skeletons, &vectors.skeletons, pairing)?;
            StoredPolynomials::Indexed(Indexed::new(gram)?)
        } else {
            StoredPolynomials::Products(Box::new(ProductTable::new(vectors, None, pairing)?))
        };
        Ok(Self::new(basis.len(), source))
    }

    /// Some rows of the scalar products in a standard basis, whose vectors are never built.
    pub(crate) fn from_order(order: &TraceOrder, rows: Range<usize>) -> Result<Self> {
        let source = StoredPolynomials::Indexed(Indexed::new(order.scalar_products(rows.clone())?)?);
        Ok(Self { held: rows, ..Self::new(order.len(), source) })
    }

    /// ⟨a|Ti·Tj|b⟩ between the vectors a and b, with the signs of [`Amplitude::correlator`].
    pub(crate) fn correlators(basis: &ColBasis, i: Parton, j: Parton) -> Result<Self> {
        let (legs, bras, kets) = basis.emissions(i, j)?;
        let table =
            ProductTable::new(bras, Some(&kets), ColBasisKind::General.pairing(&legs, Method::Memoised)?)?;
        Ok(Self::new(basis.len(), StoredPolynomials::Products(Box::new(table))))
    }

    /// The colour part of the soft anomalous dimension matrix: column k holds the
    /// [components](ColBasis::components) of vector k after [`Amplitude::exchange_gluon`].
    ///
    /// Where they cannot be read off, they are numbers for `parameters`.
    pub(crate) fn exchange(basis: &ColBasis, i: Parton, j: Parton, parameters: &Parameters) -> Result<Self> {
        basis.kind.check_exchange()?;
        let basis = &*basis.contracted()?;
        let exchange = |vector: &Amplitude| vector.exchange_gluon(i, j);
        // Long vectors share their structures, and it is far quicker to act on those.
        if basis.is_numerical() || (basis.kind != ColBasisKind::Orthogonal && basis.has_entangled_sums()?) {
            let matrix = Projector::new(basis, parameters)?.matrix_of(|structure| exchange(&structure))?;
            return Self::from_columns(sparse_columns(&matrix)?);
        }
        let exchanged = Amplitude::list(basis.vectors.iter().map(exchange))?;
        Self::from_columns(basis.checked_components(&exchanged, parameters)?)
    }

    fn from_columns(columns: Vec<Sparse>) -> Result<Self> {
        Ok(Self::new(columns.len(), StoredPolynomials::Sparse(transposed(columns.len(), columns)?)))
    }

    fn from_diagonal(entries: Vec<Polynomial>) -> Result<Self> {
        let size = entries.len();
        let what = || format!("a diagonal of {size} polynomials");
        let rows = (0..size as u32).zip(entries).map(|entry| memory::filled(1, entry, what));
        Ok(Self::new(size, StoredPolynomials::Sparse(memory::try_collected(rows, what)?)))
    }

    /// Keeps only the terms that lead at large Nc in the matrix as a whole, as [`LargeNc::apply`] does.
    pub(crate) fn leading(mut self, limit: LargeNc) -> Result<Self> {
        if let StoredPolynomials::Indexed(Indexed { values, .. }) = &mut self.source {
            return limit.apply(values).map(|()| self);
        }
        Ok(Self { limit: Some((self.leading_order()?.unwrap_or(0), limit)), ..self })
    }

    /// Whether only the leading terms are kept, and all of them cancel at this TR, as those of CF − Nc/2 do. Nearly always
    /// the first entry settles that.
    pub(crate) fn has_cancelled(&self, tr: f64) -> Result<bool> {
        let survives = |entry: &Polynomial| {
            let terms = entry
                .written()
                .iter()
                .map(|term| term.coefficient() * tr.powi(term.tr_power + term.cf_power));
            terms.clone().sum::<Complex64>().l1_norm() > 1e-12 * terms.map(|term| term.l1_norm()).sum::<f64>()
        };
        let mut has_terms = false;
        for row in if self.limit.is_some() { self.held.clone() } else { 0..0 } {
            let entries = self.rows(row..row + 1)?.into_entries();
            if entries.iter().any(survives) {
                return Ok(false);
            }
            has_terms |= entries.iter().any(|entry| !entry.is_zero());
        }
        Ok(has_terms)
    }

    /// The highest power of Nc in the matrix.
    pub(super) fn leading_order(&self) -> Result<Option<i64>> {
        let highest = |entries: &[Polynomial]| entries.iter().filter_map(Polynomial::leading_order).max();
        Ok(match &self.source {
            StoredPolynomials::Indexed(Indexed { values, .. }) => highest(values),
            StoredPolynomials::Sparse(rows) => {
                rows.iter().flatten().filter_map(|entry| entry.1.leading_order()).max()
            }
            StoredPolynomials::Products(table) => {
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
        })
    }

    pub(crate) fn rows(&self, range: Range<usize>) -> Result<Matrix<Polynomial>> {
        if range.start > range.end || range.start < self.held.start || range.end > self.held.end {
            refuse!(Invalid, "there are no rows {range:?} in a matrix of the rows {:?}", self.held);
        }
        self.require_memory(range.len())?;
        let zeros = || Matrix::filled(range.len(), self.size, Polynomial::zero());
        let mut matrix = match &self.source {
            StoredPolynomials::Products(table) => table.rows(range.clone())?,
            StoredPolynomials::Sparse(rows) => {
                let mut matrix = zeros()?;
                for (row, entries) in rows[range.clone()].iter().enumerate() {
                    for (column, entry) in entries {
                        matrix[(row, *column as usize)] = entry.clone().counted()?;
                    }
                }
                matrix
            }
            StoredPolynomials::Indexed(indexed) => {
                let mut matrix = zeros()?;
                indexed.copy_rows(range.start - self.held.start, &mut matrix)?;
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

    fn require_memory(&self, rows: usize) -> Result<()> {
        let terms = match &self.source {
            StoredPolynomials::Indexed(Indexed { values, pattern }) if rows == self.size => {
                pattern.stored_mean(|index| values[index].terms().len() as f64)
            }
            _ => 1.0,
        };
        require_memory(rows, self.size, terms)
    }

    /// The form that the C++ matrices are filled from.
    pub(crate) fn into_indexed(self) -> Result<Indexed> {
        self.require_memory(self.size)?;
        let size = self.size;
        let what = || format!("a {size} x {size} matrix of polynomials");
        let (values, indices) = match self.source {
            StoredPolynomials::Indexed(indexed) => return Ok(indexed),
            StoredPolynomials::Products(table) => {
                (table.rows(0..size)?.into_entries(), memory::collected(0..(size * size) as u32, what)?)
            }
            StoredPolynomials::Sparse(rows) => {
                let (mut values, mut indices) = (vec![Polynomial::zero()], Matrix::filled(size, size, 0)?);
                for (row, entries) in rows.into_iter().enumerate() {
                    for (column, entry) in entries {
                        indices[(row, column as usize)] = values.len() as u32;
                        memory::push(&mut values, entry, what)?;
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

impl ColBasis {
    /// The squares of an orthogonal basis: numbers if the basis [is numerical](Self::is_numerical).
    pub(crate) fn diagonal(&self, method: Method, parameters: &Parameters) -> Result<Vec<Polynomial>> {
        if method == Method::Memoised && self.is_numerical() {
            return Ok(self.numeric_norms(parameters)?.into_iter().map(Polynomial::from).collect());
        }
        self.norms(method)
    }
}
