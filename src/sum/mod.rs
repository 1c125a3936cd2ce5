//! Numerical colour sums, with or without a matrix. docs/color-sums.md explains the methods.

mod color_sum;
mod correlations;
mod dense;
mod embedding;
mod exchanges;
mod kernels;
mod lattice;
mod lines;
mod plan;
mod workspace;
mod young;

pub use color_sum::ColorSum;
#[cfg(feature = "bridge")]
pub(crate) use kernels::triangle;
