//! Colour charges on chains of multiplets, by 6j symbols alone. docs/multiplets.md explains the method.
//!
//! Everything here is for TR = 1, and in the signs of the 6j blocks.

mod branch;
mod chains;
mod charges;
mod dipole_rows;
mod kernels;
mod loose;
mod moves;
mod representation;
mod six_j;
mod states;
mod structures;
mod sweep;

pub(crate) use chains::Tail;
pub(crate) use charges::ChainDipoles;
pub(crate) use dipole_rows::DipoleRows;
pub(crate) use loose::Loose;
pub(crate) use moves::Recoupler;
pub(crate) use representation::MAX_NC;
pub use representation::Representation;
pub use six_j::{Middle, SixJ};
pub(crate) use states::States;
pub(crate) use structures::{Expander, Term};
pub(crate) use sweep::Between;

/// The kinds of some partons, in the order in which they are coupled.
pub(crate) type Kinds = smallvec::SmallVec<[crate::algebra::IndexKind; 24]>;
