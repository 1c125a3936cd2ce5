//! Numerical colour sums, with or without a matrix. docs/color-sums.md explains the methods.

mod batch;
mod charges;
mod color_sum;
mod embedding;
mod engine;
mod evolution;
#[cfg(feature = "internals")]
pub(crate) mod internals;
mod kernels;
mod lattice;
mod layout;
mod method;
mod methods;
mod plan;
mod split;
mod subject;
mod symmetric;
mod workspace;

pub use color_sum::ColorSum;
pub use evolution::{ColorCharges, DensityMatrix};
#[cfg(feature = "bridge")]
pub(crate) use kernels::{
    gather::{Listed, Scattered},
    triangle,
};
pub use split::{Precision, SplitAmplitudes};
pub(crate) use subject::Subject;
