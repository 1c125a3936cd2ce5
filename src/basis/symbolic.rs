//! The scalar product matrix, as polynomials.

use super::decompose::Sparse;
use super::{Basis, BasisKind};
use crate::contract::{Expansion, Gram, Method, Pattern, product_table};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::{Monomial, Polynomial};
use crate::{memory, parallel};

/// A matrix of polynomials: a list of values, and where each stands.
pub(crate) struct SymbolicRows {
    pub(crate) values: Vec<Polynomial>,
    pub(crate) pattern: Pattern,
}

impl SymbolicRows {
    pub(crate) fn new(basis: &Basis, method: Method) -> Result<Self> {
        let size = basis.len();
        Self::require_memory(size, 1.0)?;
        if basis.kind == BasisKind::Orthogonal {
            return Self::from_columns(
                basis.norms(method)?.into_iter().enumerate().map(|entry| vec![entry]).collect(),
            );
        }
        let legs = basis.legs()?;
        let pairing = basis.pairing(&legs, method)?;
        let vectors = Expansion::new(&basis.vectors, &legs)?;
        if !vectors.is_plain() {
            let values = product_table(&vectors, &vectors, pairing)?.into_entries();
            return Ok(Self {
                pattern: Pattern::whole(size, size, (0..values.len() as u32).collect()),
                values,
            });
        }
        let Gram { values, pattern } = Gram::new(&vectors.skeletons, &vectors.skeletons, pairing)?;
        let values: Vec<_> = values.iter().map(|value| value.polynomial()).collect();
        Self::require_memory(size, pattern.stored_mean(|index| values[index].terms().len() as f64))?;
        Ok(Self { values, pattern })
    }

    /// Checks that there is room for the matrix itself, with this many terms in an average entry.
    pub(crate) fn require_memory(size: usize, terms: f64) -> Result<()> {
        let bytes = (size as f64).powi(2) * (48.0 + terms * size_of::<Monomial>() as f64);
        memory::require(bytes, || format!("a {size} x {size} matrix of polynomials"))
    }

    /// A square matrix that is zero but for the given entries.
    pub(crate) fn from_columns(columns: Vec<Sparse>) -> Result<Self> {
        let size = columns.len();
        let mut indices = Matrix::filled(size, size, 0)?;
        let mut values = vec![Polynomial::zero()];
        for (column, entries) in columns.into_iter().enumerate() {
            for (row, entry) in entries {
                indices[(row, column)] = values.len() as u32;
                values.push(entry);
            }
        }
        Ok(Self { values, pattern: Pattern::whole(size, size, indices.into_entries()) })
    }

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

impl Basis {
    /// The matrix of the vectors' scalar products.
    pub fn symbolic_matrix(&self) -> Result<Matrix<Polynomial>> {
        self.symbolic_matrix_by(Method::Memoised)
    }

    /// The matrix of the vectors' scalar products, by a chosen method.
    pub fn symbolic_matrix_by(&self, method: Method) -> Result<Matrix<Polynomial>> {
        let symbolic = SymbolicRows::new(self, method)?;
        let mut matrix = Matrix::filled(self.len(), self.len(), Polynomial::one())?;
        let rows = matrix.shared_rows();
        symbolic.for_each_row(|row, indices| {
            for (entry, &index) in parallel::lock(&rows[row]).iter_mut().zip(indices) {
                entry.clone_from(&symbolic.values[index as usize]);
            }
            Ok(())
        })?;
        drop(rows);
        Ok(matrix)
    }

    /// The scalar product of each vector with itself.
    pub fn norms(&self, method: Method) -> Result<Vec<Polynomial>> {
        (0..self.len()).map(|index| self.entry(index, index, method)).collect()
    }

    /// The scalar product of two vectors, which must exist.
    pub(crate) fn entry(&self, row: usize, column: usize, method: Method) -> Result<Polynomial> {
        let (bra, ket) = (&self.vectors[row], &self.vectors[column]);
        if self.kind != BasisKind::TreeLevelGluon {
            return bra.scalar_product_by(ket, method);
        }
        bra.with_charge_conjugate().scalar_product_by(&ket.with_charge_conjugate(), method)
    }
}
