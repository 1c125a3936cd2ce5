//! Dense linear algebra, as far as multiplets and components need it.

mod cholesky;
mod elimination;
mod grid;
mod matrix;
mod planes;
mod product;
mod row_products;
mod span;
mod sparse_rows;
mod triangle;

use num_complex::Complex64;

pub(crate) use cholesky::{independent_vectors, solve_positive};
pub(crate) use elimination::{Field, NEGLIGIBLE, reduce, solve};
pub(crate) use grid::{Grid, View};
pub use matrix::Matrix;
pub(crate) use matrix::transposed;
pub(crate) use planes::Planes;
pub(crate) use product::{combine_columns, product};
pub(crate) use row_products::RowProducts;
pub(crate) use span::Span;
pub(crate) use sparse_rows::SparseProducts;

/// u†v.
#[inline]
pub(crate) fn dot(u: &[Complex64], v: &[Complex64]) -> Complex64 {
    u.iter().zip(v).map(|(u, v)| u.conj() * v).sum()
}

/// √(v†v), also where the squares would leave the range of a double.
pub(crate) fn length(v: impl Iterator<Item = Complex64> + Clone) -> f64 {
    let scale = v.clone().fold(f64::MIN_POSITIVE, |largest, entry| largest.max(entry.l1_norm()));
    scale * v.map(|entry| (entry / scale).norm_sqr()).sum::<f64>().sqrt()
}

/// Adds a row times a matrix to `sum`.
pub(crate) fn add_product(row: &[Complex64], matrix: &Matrix<Complex64>, sum: &mut [Complex64]) {
    for (factor, entries) in row.iter().zip(matrix.rows()).filter(|pair| *pair.0 != Complex64::ZERO) {
        sum.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += factor * entry);
    }
}
