//! One way in for every kind of basis and matrix, which the command and the Python package share.

mod any_basis;
mod matrices;

pub use any_basis::{AnyBasis, WrittenBasis};
pub use matrices::{Entries, MatrixRequest, MatrixRows, Operator};
