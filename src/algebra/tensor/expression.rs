//! An expression as it was read.

use super::builder::Builder;
use super::group::GaugeGroup;
use super::kinds::{Guess, IndexKind};
use super::node::Node;
use super::notation::Notation;
use super::numbering::numbers_of;
use crate::algebra::exact::ExactParameters;
use crate::classic::color::Parton;
use crate::error::Result;

/// A colour expression in any [`Notation`], whose indices have been checked but not yet summed.
///
/// ```
/// use colorfull::{ExactParameters, Expression};
///
/// let expression: Expression = "f(a,b,e)*f(c,d,e)*Tr(a,b,c,d)/2".parse()?;
/// let factor = expression.contract()?.scalar()?;
/// assert_eq!(factor.to_string(), "-TR^3 Nc^2 (Nc^2 - 1)/2");
/// assert_eq!(factor.value(&ExactParameters::default())?.to_string(), "-9/2");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Expression {
    pub(crate) builder: Builder,
    pub(crate) root: Node,
    pub(crate) notation: Notation,
}

impl Expression {
    /// The notation that it was written in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The group that it was read for.
    pub fn group(&self) -> GaugeGroup {
        self.builder.group
    }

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

    /// Fails if it has an epsilon tensor and Nc is not 3.
    pub fn check_group(&self, parameters: &ExactParameters) -> Result<()> {
        self.builder.three_colours.check(parameters)
    }
}
