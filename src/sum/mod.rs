//! Numerical colour sums, with or without a matrix. docs/color-sums.md explains the methods.

mod batch;
pub(crate) mod charges;
mod color_sum;
mod embedding;
pub(crate) mod engine;
pub(crate) mod kernels;
pub(crate) mod lattice;
mod layout;
pub(crate) mod method;
pub(crate) mod methods;
mod plan;
mod split;
pub(crate) mod subject;
mod symmetric;
#[cfg(test)]
#[path = "../../tests/unit/sum_methods.rs"]
mod tests;
pub(crate) mod workspace;

pub(crate) use color_sum::Asked;
pub use color_sum::ColorSum;
pub(crate) use kernels::gather::{Listed, Scattered};
pub(crate) use kernels::triangle;
pub use split::{Precision, SplitAmplitudes};
pub(crate) use subject::Subject;
