//! Where the terms of a gluon emission land in the larger basis.

use super::{ColBasis, ColBasisKind, TraceOrder};
use crate::classic::{Parton, Structure};
use crate::error::{Result, refuse};

/// The vectors that an emission leads to. A quark has no `minus` term and an antiquark no `plus` term;
/// a term that the basis lacks is `None` too.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct EmissionTargets {
    /// The vector with the new gluon after the emitter, which has the coefficient +1.
    pub plus: Option<usize>,
    /// The vector with the new gluon before the emitter, which has the coefficient −1.
    pub minus: Option<usize>,
}

/// The terms of an emission, after and before the emitter. The new gluon gets the next parton number.
pub(super) fn emission_terms(structure: &Structure, emitter: Parton) -> Result<[Option<Structure>; 2]> {
    let Some(gluon) = structure.partons().max().unwrap_or(0).checked_add(1) else {
        refuse!(TooLarge, "no parton number is left for a gluon emitted from {structure}");
    };
    structure.emission_terms(emitter, gluon)
}

impl ColBasis {
    /// Where `structure`, which has one gluon fewer than this basis, goes when `emitter` emits.
    pub(crate) fn emission_targets(&self, structure: &Structure, emitter: Parton) -> Result<EmissionTargets> {
        let pivots = self.pivots()?;
        let [plus, minus] = emission_terms(structure, emitter)?.map(|term| match term {
            Some(term) => pivots.index_of(&term),
            None => Ok(None),
        });
        Ok(EmissionTargets { plus: plus?, minus: minus? })
    }
}

impl TraceOrder {
    /// Where vector `index` of the like basis with one gluon fewer goes when `emitter` emits.
    pub(crate) fn emission_targets(&self, index: usize, emitter: Parton) -> Result<EmissionTargets> {
        let smaller = match (self.kind(), self.gluons().checked_sub(1)) {
            (ColBasisKind::TreeLevelGluon, Some(gluons)) => Self::tree_level_gluon(gluons)?,
            (_, Some(gluons)) => Self::new(self.quarks(), gluons)?,
            (_, None) => refuse!(Invalid, "no emission leads to {self}"),
        };
        let [plus, minus] = emission_terms(&smaller.vector(index)?, emitter)?
            .each_ref()
            .map(|term| self.index_of_ordered(term.as_ref()?));
        Ok(EmissionTargets { plus, minus })
    }
}
