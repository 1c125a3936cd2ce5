//! Integers that stand for one colour each, as they do in FeynCalc, FormCalc and FORM.

use super::reader::Reader;
use crate::algebra::{Atom, Builder, Expression, Name, Node, Written};
use crate::error::Result;

/// The last colour that may be fixed.
const MAX_COLOUR: u16 = 10_000;

/// What an integer in the place of an index is.
#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum Integers {
    /// A name like any other.
    #[default]
    Names,
    /// A fixed colour, in an expression that has a value.
    Valued,
    /// A fixed colour beside free indices. It stays in the answer, unless its tensor has only such indices.
    Kept,
}

impl Reader<'_, '_> {
    /// The tensor that `make` makes of some indices, of which any may be a fixed colour.
    pub(super) fn with_fixed_colours(
        &mut self,
        indices: Vec<Written>,
        start: usize,
        make: impl FnOnce(&mut Builder, Vec<Written>) -> Result<Node>,
    ) -> Result<Node> {
        let (builder, integers) = (&mut self.found.builder, self.found.integers);
        let colour = |index: &Written| match *builder.name(*index) {
            Name::Number(colour @ 0..) if integers != Integers::Names => Some(colour),
            _ => None,
        };
        let count = indices.iter().filter_map(colour).count();
        if count == 0 || (integers == Integers::Kept && count < indices.len()) {
            return make(builder, indices).map_err(|error| self.error_at(start, error));
        }
        let colours = Vec::from_iter(indices.iter().map(colour));
        if colours.iter().flatten().any(|colour| !(1..=MAX_COLOUR.into()).contains(colour)) {
            return Err(self
                .scanner
                .error_at(start, format!("a fixed colour is counted from 1, and up to {MAX_COLOUR}")));
        }
        self.scanner.place(start, self.scanner.group.require_unitary("a fixed colour"))?;
        let pinned = |builder: &mut Builder| {
            let (mut indices, mut factors) = (indices, Vec::new());
            for (index, colour) in
                indices.iter_mut().zip(&colours).filter_map(|pair| Some((pair.0, (*pair.1)?)))
            {
                *index = builder.unwritten_index(index.at)?;
                factors.push(builder.atom(Atom::Colour(colour as u16), vec![*index])?);
            }
            factors.push(make(builder, indices)?);
            Ok(builder.product(factors)?)
        };
        let node = if count < colours.len() {
            pinned(builder)
        } else {
            let mut own = Builder::default();
            pinned(&mut own).and_then(|root| {
                builder.least_nc = builder.least_nc.max(own.needed_nc());
                Expression { builder: own, root, given: Default::default() }
                    .contract()?
                    .scalar()
                    .map(Node::from)
            })
        };
        node.map_err(|error| self.error_at(start, error))
    }
}
