//! Takes a request, and returns its result with the warnings. The command and the Python package only convert.

mod any_basis;
mod decomposition;
mod factors;
mod matrices;
mod rows;
mod states;
#[cfg(feature = "tables")]
mod tables;
mod written;

pub use any_basis::AnyBasis;
pub use decomposition::Decomposition;
pub use factors::FactorRequest;
pub use matrices::{MatrixRequest, Operator};
pub use rows::{Entries, MatrixRows};
pub use written::WrittenBasis;
