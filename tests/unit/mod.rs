//! Tests of the private layers together: against each other, and against explicit generator matrices.

mod adjoint;
mod bases;
mod components;
mod density;
mod evolution;
mod exact;
mod exact_systems;
mod explicit_groups;
mod generators;
mod groups;
mod large_expressions;
mod linear;
mod multiplets;
mod readers;
mod recoupling;
#[path = "../rust/samples.rs"]
mod samples;
mod shorthands;
mod sums;
mod tensors;
mod text;

/// All that the tests name, whether it is public or not.
mod names {
    pub(super) use crate::algebra::exact::ExactParameters;
    pub(super) use crate::algebra::tensor::{Expression, Tensor};
    pub(super) use crate::basis::{
        AdjointOrder, ColBasis, ColBasisKind, MultipletOrder, NumericRows, SymbolicRows, TraceOrder,
    };
    pub(super) use crate::classic::contract::Method;
    pub(super) use crate::classic::*;
    pub(super) use crate::*;
}
