//! Exact colour algebra: coefficients, tensors with named indices, and the invariants of any simple group.

pub(crate) mod exact;
pub(crate) mod invariants;
pub(crate) mod operator;
pub(crate) mod tensor;

pub(crate) use {exact::*, invariants::*, operator::*, tensor::*};
