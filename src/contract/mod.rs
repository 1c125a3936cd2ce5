//! Scalar products: from one pair of structures to whole tables of them.

mod diagram;
mod engine;
mod expansion;
mod gram;
mod orbits;
mod pattern;
mod product;
mod skeleton;
mod table;
mod topology;

pub(crate) use expansion::{Combination, Expansion};
pub use gram::Method;
pub(crate) use gram::{Gram, Pairing};
pub(crate) use pattern::{Cursor, Pattern};
pub(crate) use skeleton::{Skeleton, Skeletons};
pub(crate) use table::ProductTable;
