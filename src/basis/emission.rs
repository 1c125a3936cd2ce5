//! Where the terms of a gluon emission land in the larger basis.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::{ColBasis, TraceOrder};
use crate::classic::{Parton, Structure};
use crate::error::{Result, refuse};
use crate::runtime::memory;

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

/// The most emissions that are remembered for one process. They are those of its first vectors.
const MAX_KNOWN: usize = 1 << 18;

/// A shower asks for the same emissions in every event. Each entry is 0, or 2 more than a target, or 1 for none.
#[derive(Debug)]
pub(super) struct KnownEmissions(Vec<[AtomicU32; 2]>);

impl TraceOrder {
    /// Where vector `index` of the like basis with one gluon fewer goes when `emitter` emits.
    #[inline]
    pub(crate) fn emission_targets(&self, index: usize, emitter: Parton) -> Result<EmissionTargets> {
        let emitters = 2 * self.quarks() + self.gluons() - 1;
        let place = usize::try_from(emitter).ok().filter(|emitter| (1..=emitters).contains(emitter));
        let place =
            place.map_or(usize::MAX, |emitter| index.saturating_mul(emitters).saturating_add(emitter - 1));
        let known = self.known_emissions().get().and_then(|known| known.0.get(place));
        let [plus, minus] = match known.map(|pair| pair.each_ref().map(|target| target.load(Relaxed))) {
            Some(pair @ [(1..), (1..)]) => pair.map(|target| (target as usize).checked_sub(2)),
            _ => self.emit_and_remember(index, emitter, place)?,
        }
        .map(|target| target.filter(|&target| target < self.len()));
        Ok(EmissionTargets { plus, minus })
    }

    fn emit_and_remember(&self, index: usize, emitter: Parton, place: usize) -> Result<[Option<usize>; 2]> {
        let Some(gluons) = self.gluons().checked_sub(1) else {
            refuse!(Invalid, "no emission leads to {self}")
        };
        let (smaller, whole) = (self.with_gluons(gluons)?, self.with_gluons(gluons + 1)?);
        let terms = emission_terms(&smaller.vector(index)?, emitter)?;
        let targets = terms.each_ref().map(|term| whole.index_of_ordered(term.as_ref()?));
        let known = self.known_emissions().get_or_try_init(|| {
            let count = smaller.len().saturating_mul(2 * self.quarks() + gluons).min(MAX_KNOWN);
            memory::collected((0..count).map(|_| Default::default()), || format!("the emissions into {self}"))
                .map(|entries| Box::new(KnownEmissions(entries)))
        })?;
        for (entry, target) in known.0.get(place).into_iter().flatten().zip(targets) {
            entry.store(target.map_or(1, |target| u32::try_from(target + 2).unwrap_or(0)), Relaxed);
        }
        Ok(targets)
    }
}
