//! The methods that need no folder of their own.

pub(super) mod dense;
mod lattice;
pub(crate) mod multiplets;
pub(super) mod pair_forms;
pub(super) mod swaps;
