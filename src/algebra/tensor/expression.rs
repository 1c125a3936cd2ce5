//! An expression as it was read.

use super::builder::Builder;
use super::evaluator::Evaluator;
use super::graphs::Graph;
use super::kinds::{Guess, IndexKind};
use super::node::{Name, Node};
use super::numbering::numbers_of;
use crate::algebra::exact::Exact;
use crate::classic::Parton;
use crate::error::{Result, refuse};

/// A colour expression whose indices have been checked but not yet summed.
#[derive(Debug, Clone)]
pub(crate) struct Expression {
    pub(crate) builder: Builder,
    pub(crate) root: Node,
    pub(crate) given: GivenValues,
}

/// The values that a text itself gives to Nc and TR, as Mathematica's `/. SUNN -> 3` does.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct GivenValues {
    pub(crate) nc: Option<Exact>,
    pub(crate) tr: Option<Exact>,
}

impl GivenValues {
    /// The values of both, which must not differ.
    pub(crate) fn joined(&self, other: &Self) -> Result<Self> {
        let either = |name: &str, a: &Option<Exact>, b: &Option<Exact>| match (a, b) {
            (Some(a), Some(b)) if !a.equals(b)? => {
                refuse!(
                    Mismatch,
                    "a rule in the text sets {name} to {a}, but it is also given as {b}: leave one out"
                )
            }
            _ => Ok(a.as_ref().or(b.as_ref()).cloned()),
        };
        Ok(Self { nc: either("Nc", &self.nc, &other.nc)?, tr: either("TR", &self.tr, &other.tr)? })
    }
}

/// Two expressions that have the same fingerprint are equal.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint {
    pub(super) graph: Graph,
    /// The free indices, in the order of the graph.
    pub(super) legs: Vec<Name>,
    pub(super) scalar: Exact,
}

impl Builder {
    /// Gives each lone delta of a node the kind that `kind_of` gives for its partons.
    pub(crate) fn set_kinds(&mut self, node: &Node, kind_of: impl Fn(Parton) -> Option<IndexKind>) {
        if node.free.iter().all(|index| matches!(index.1, Guess::Known(_))) {
            return;
        }
        let legs = self.legs(node);
        let names = Vec::from_iter(legs.iter().map(|leg| &self.names[leg.0 as usize]));
        for (leg, number) in legs.iter().zip(numbers_of(&names, self.numbers_by_alphabet)) {
            let at = node.free.partition_point(|index| index.0.name < leg.0);
            if let Some(kind) = kind_of(number).filter(|kind| (1..=2).contains(&kind.constituents().len())) {
                self.guesses.unify(node.free[at].1, Guess::Known(kind));
            }
        }
    }
}

impl Expression {
    pub(crate) fn free_names(&self) -> impl Iterator<Item = &Name> {
        self.root.free.iter().map(|index| self.builder.name(index.0))
    }

    /// Only a single product without carried factors has one.
    pub(crate) fn fingerprint(&self) -> Result<Option<Fingerprint>> {
        if self.root.is_ordered
            || self.builder.needed_nc() > 0
            || self.root.is_zero()
            || !self.root.is_one_product()
            || self.given != GivenValues::default()
        {
            return Ok(None);
        }
        Evaluator::new(&self.builder, false, None, None).fingerprint(&self.root)
    }
}
