//! The one way in: every request, and every check of its options. The command, Python, C and C++ only convert.

mod basis;
mod decomposition;
mod exchange;
mod factor;
mod matrices;
mod multiplets;
mod request;
mod rows;
mod sums;
#[cfg(feature = "tables")]
mod tables;
mod written;

pub use basis::{Basis, BasisKind};
pub use decomposition::Components;
pub use factor::{ColorFactor, FactorRequest};
pub use request::{Entries, Request, Values};
pub use rows::MatrixRows;
