//! Parton numbers for the free indices of a tensor.

use std::collections::BTreeSet;

use super::kinds::IndexKind;
use super::node::Name;
use crate::classic::Parton;
use crate::error::{Result, refuse};

/// Parton numbers for the slots of a tensor.
#[derive(Debug, Clone)]
pub(crate) struct Numbering {
    /// For each free index, the parton that it is.
    pub(crate) legs: Vec<Parton>,
    pub(crate) partons: Vec<Parton>,
    /// For each slot, the parton that it is a part of. That is none if it leads to an epsilon tensor.
    pub(crate) owners: Vec<Option<Parton>>,
    /// A name whose digits are not the number of its parton.
    misleading: Option<Name>,
}

/// Each index gets the number that it ends in, unless an earlier one has taken it. The others, which are sorted, get the
/// lowest positive numbers that are left. With `by_alphabet`, the digits of a [`Name::Word`] do not count.
pub(super) fn numbers_of(names: &[&Name], by_alphabet: bool) -> Vec<Parton> {
    let mut taken = BTreeSet::new();
    let stated = Vec::from_iter(names.iter().map(|name| {
        let number = name.number().filter(|_| !by_alphabet || !matches!(name, Name::Word(_)));
        number.filter(|&number| taken.insert(number))
    }));
    let mut unused = (1..).filter(|number| !taken.contains(number));
    stated.into_iter().filter_map(|number| number.or_else(|| unused.next())).collect()
}

impl Numbering {
    /// The slots that are no parton of their own take the numbers after those of the names.
    pub(super) fn new(indices: &[(Name, IndexKind)], slots: usize, by_alphabet: bool) -> Self {
        let names = Vec::from_iter(indices.iter().map(|index| &index.0));
        let legs = numbers_of(&names, by_alphabet);
        let misleads = |(name, parton): &(&&Name, &Parton)| match name {
            Name::Word(word) | Name::OfParton(_, word) if !by_alphabet => {
                word.contains(char::is_numeric) && name.number() != Some(**parton)
            }
            _ => false,
        };
        let misleading = names.iter().zip(&legs).find(misleads).map(|(&name, _)| name.clone());
        let of_leg = |(index, &parton): (&(Name, IndexKind), &Parton)| {
            index.1.constituents().iter().map(move |_| Some(parton))
        };
        let mut owners = Vec::from_iter(indices.iter().zip(&legs).flat_map(of_leg));
        owners.resize(slots, None);
        let mut further = (1..).filter(|number| !legs.contains(number));
        let leg_at = |at: usize| owners[at].filter(|_| at == 0 || owners[at - 1] != owners[at]);
        let partons = (0..slots).filter_map(|at| leg_at(at).or_else(|| further.next())).collect();
        Self { legs, partons, owners, misleading }
    }

    /// The parton that a slot's is a part of.
    pub(crate) fn owner(&self, part: Parton) -> Option<Parton> {
        self.owners[self.partons.iter().position(|&parton| parton == part)?]
    }

    /// The slots that lead to epsilon tensors, three for each.
    pub(crate) fn epsilon_ends(&self) -> Vec<Parton> {
        self.partons.iter().zip(&self.owners).filter(|slot| slot.1.is_none()).map(|slot| *slot.0).collect()
    }

    /// Fails if the names leave in doubt which parton is which, as `i1` and `j1` do.
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(name) = &self.misleading {
            refuse!(
                Invalid,
                "it is not clear which parton the index {name} is: let each free index end in the number of its parton"
            );
        }
        Ok(())
    }
}
