//! The one way in: every request, and every check of its options. The command, Python, C and C++ only convert.

mod basis;
mod choice;
mod conversion;
mod decomposition;
mod each;
mod factor;
mod matrices;
mod multiplets;
mod operators;
mod request;
mod rows;
mod sums;
#[cfg(feature = "tables")]
mod tables;
mod two_bases;
mod written;

pub use basis::Basis;
pub(crate) use basis::Vectors;
pub use choice::BasisChoice;
pub use conversion::Conversion;
pub use decomposition::Components;
pub use each::{Expressions, Heading};
pub use factor::{ColorFactor, FactorRequest};
pub use request::{BasisKind, Entries, Request, Values};
pub use rows::MatrixRows;
