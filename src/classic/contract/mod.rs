//! Scalar products: from one pair of structures to whole tables of them.

mod closure;
mod diagram;
mod engine;
mod expansion;
mod gram;
mod orbits;
mod orderings;
mod pattern;
mod product;
mod skeleton;
mod table;
mod topology;

pub(crate) use expansion::{Combination, Expansion};
pub(crate) use gram::{Gram, Method, Pairing};
pub(crate) use orbits::{Orbits, Table as SwapTable};
pub(crate) use orderings::Orderings;
pub(crate) use pattern::{Cursor, Pattern};
pub(crate) use skeleton::{Renaming, Skeleton, Skeletons};
pub(crate) use table::ProductTable;
