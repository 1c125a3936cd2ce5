//! Parton numbers for the free indices of a tensor.

use std::collections::BTreeSet;

use super::kinds::IndexKind;
use super::node::Name;
use crate::classic::color::Parton;

/// Parton numbers for the slots of a tensor.
#[derive(Debug, Clone)]
pub(crate) struct Numbering {
    /// For each free index, the parton that it is.
    pub(crate) legs: Vec<Parton>,
    pub(crate) partons: Vec<Parton>,
    /// For each slot, the parton that it is a part of. That is none if it leads to an epsilon tensor.
    pub(crate) owners: Vec<Option<Parton>>,
}

/// The number in one of FeynArts's names, such as `Glu3` or `Index[Colour,1]`.
pub(crate) fn parton_in(name: &str) -> Option<Parton> {
    let number =
        ["Glu", "Col", "Index[Gluon,", "Index[Colour,"].iter().find_map(|start| name.strip_prefix(start))?;
    number.trim_end_matches(']').parse().ok()
}

/// An index that has a number keeps it, and the names, which are sorted, take the lowest positive ones that are left.
pub(super) fn numbers_of(names: &[&Name]) -> Vec<Parton> {
    let mut taken = BTreeSet::new();
    let own = Vec::from_iter(names.iter().map(|name| match name {
        Name::Number(number) | Name::OfParton(number, _) => taken.insert(*number).then_some(*number),
        _ => None,
    }));
    let mut unused = (1..).filter(|number| !taken.contains(number));
    own.into_iter().filter_map(|own| own.or_else(|| unused.next())).collect()
}

impl Numbering {
    /// The slots that are no parton of their own take the numbers after those of the names.
    pub(super) fn new(indices: &[(Name, IndexKind)], slots: usize) -> Self {
        let names = Vec::from_iter(indices.iter().map(|index| &index.0));
        let legs = numbers_of(&names);
        let of_leg = |(index, &parton): (&(Name, IndexKind), &Parton)| {
            index.1.constituents().iter().map(move |_| Some(parton))
        };
        let mut owners = Vec::from_iter(indices.iter().zip(&legs).flat_map(of_leg));
        owners.resize(slots, None);
        let mut further = (1..).filter(|number| !legs.contains(number));
        let own = |at: usize| owners[at].filter(|_| at == 0 || owners[at - 1] != owners[at]);
        let partons = (0..slots).filter_map(|at| own(at).or_else(|| further.next())).collect();
        Self { legs, partons, owners }
    }
}
