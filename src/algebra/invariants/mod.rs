//! Reduces graphs of generators and structure constants to the invariants of any simple group.
//!
//! It uses only the commutator, the Jacobi identity and the invariance of symmetrised traces, as van Ritbergen,
//! Schellekens and Vermaseren do in hep-ph/9802376. docs/architecture.md explains the method.

mod canonical;
mod cuts;
mod evaluation;
mod g2;
mod graph;
mod limits;
mod local;
mod merging;
mod names;
mod open;
mod preferred;
mod reducer;
mod relations;
mod rules;
mod terms;

pub(crate) use graph::{Edge, Graph, Kind, Rep};
pub(crate) use names::Invariant;
pub(crate) use reducer::Reducer;
pub(crate) use rules::Quarks;
pub(crate) use terms::GraphId;
