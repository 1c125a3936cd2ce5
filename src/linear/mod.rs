//! Dense linear algebra, as far as multiplets and components need it.

mod elimination;
mod grid;
mod matrix;
mod planes;
mod product;
mod row_products;
mod sparse_rows;
mod triangle;

use num_complex::Complex64;

pub(crate) use elimination::{Field, NEGLIGIBLE, reduce, solve};
pub(crate) use grid::{Grid, View};
pub use matrix::Matrix;
pub(crate) use matrix::transposed;
pub(crate) use planes::Planes;
pub(crate) use product::{combine_columns, product};
pub(crate) use row_products::RowProducts;
pub(crate) use sparse_rows::SparseProducts;
pub(crate) use triangle::invert_lower_triangle;

/// u†v.
#[inline]
pub(crate) fn dot(u: &[Complex64], v: &[Complex64]) -> Complex64 {
    u.iter().zip(v).map(|(u, v)| u.conj() * v).sum()
}
