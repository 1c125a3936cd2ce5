//! Colour structures with numbered partons, and what can be done to them one step at a time.

mod amplitude;
mod fierz;
mod legs;
mod line;
mod radiation;
mod rename;
pub(crate) mod rules;
mod shortcuts;
mod structure;
mod tensors;

pub use amplitude::{Amplitude, AmplitudeIn};
pub(crate) use legs::Legs;
pub use legs::PartonKind;
pub(crate) use line::Partons;
pub use line::{Parton, QuarkLine, QuarkLineIn};
pub(crate) use radiation::exchange_sign;
pub(crate) use rename::{has_distinct_numbers, renumber};
pub(crate) use structure::Place;
pub use structure::{Structure, StructureIn};
