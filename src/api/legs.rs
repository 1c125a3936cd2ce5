//! The partons of a basis.

use crate::algebra::tensor::{IndexKind, Name};
use crate::classic::color::{Legs, Parton};

/// A parton, its kind, and the name that its index has if that is no number.
pub(super) type Leg = (Parton, IndexKind, Option<Name>);

pub(super) fn legs_of(legs: &Legs) -> Vec<Leg> {
    let kinds = [
        (legs.quarks(), IndexKind::Quark),
        (legs.antiquarks(), IndexKind::Antiquark),
        (legs.gluons(), IndexKind::Gluon),
    ];
    kinds
        .into_iter()
        .flat_map(|(partons, kind)| partons.iter().map(move |&parton| (parton, kind, None)))
        .collect()
}
