//! The methods that need no folder of their own.

pub(crate) mod dense;
mod lattice;
pub(crate) mod multiplets;
pub(crate) mod pair_forms;
pub(crate) mod swaps;
