//! Exact contraction of colour tensors. docs/architecture.md explains the method.

mod answer;
mod atom;
mod contractor;
mod evaluator;
mod expression;
mod kinds;
mod network;
mod notation;
mod order;
mod parts;
mod result;
mod simplest;
mod states;
mod sweep;
mod three_colours;
mod vanishing;
mod vertex;

pub use answer::{Answer, AnswerTerm};
pub(crate) use atom::Atom;
pub use contractor::Contractor;
pub(crate) use contractor::multiply_out;
pub use expression::Expression;
pub(crate) use expression::{Builder, Fault, Name, Node, Written};
pub use kinds::IndexKind;
pub use notation::Notation;
pub(crate) use parts::whole_parts;
pub(crate) use result::Numbering;
pub use result::Tensor;
pub(crate) use three_colours::ThreeColours;
