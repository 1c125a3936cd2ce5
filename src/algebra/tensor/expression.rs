//! An expression as it was read.

use super::builder::Builder;
use super::kinds::{Guess, IndexKind};
use super::node::Node;
use super::numbering::numbers_of;
use crate::classic::Parton;

/// A colour expression whose indices have been checked but not yet summed.
#[derive(Debug, Clone)]
pub(crate) struct Expression {
    pub(crate) builder: Builder,
    pub(crate) root: Node,
}

impl Expression {
    /// A copy in which each lone delta has the kind that `kind_of` gives for its partons.
    pub(crate) fn with_kinds(&self, kind_of: impl Fn(Parton) -> Option<IndexKind>) -> Self {
        let (mut expression, legs) = (self.clone(), self.builder.legs(&self.root));
        let names = Vec::from_iter(legs.iter().map(|leg| &self.builder.names[leg.0 as usize]));
        for (leg, number) in legs.iter().zip(numbers_of(&names, self.builder.numbers_by_alphabet)) {
            let at = self.root.free.partition_point(|index| index.0.name < leg.0);
            if let Some(kind) = kind_of(number) {
                expression.builder.guesses.unify(self.root.free[at].1, Guess::Known(kind));
            }
        }
        expression
    }
}
