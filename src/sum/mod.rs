//! Numerical colour sums.

pub(crate) mod triangle;
