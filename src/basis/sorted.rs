//! Trace-type bases that the caller holds, and may have changed since the last call. They are searched where they lie, on the
//! guess that they are still sorted. Only if that fails are they copied and indexed.

use std::cell::LazyCell;

use super::decompose::Sparse;
use super::emission::{EmissionTargets, emission_terms};
use super::{ColBasis, ColBasisKind};
use crate::classic::{
    AmplitudeIn, Expansion, Inline, Legs, Parameters, Parton, Polynomial, Storage, Structure, StructureIn,
};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// Up to this many terms, looking at every vector for each is quicker than making an index.
const FEW_TERMS: usize = 16;

pub(crate) struct SortedVectors<'a, S: Storage> {
    pub(crate) kind: ColBasisKind,
    pub(crate) vectors: &'a [AmplitudeIn<S>],
}

impl<S: Storage> SortedVectors<'_, S> {
    /// As [`ColBasis::components`].
    pub(crate) fn components(&self, amplitude: &AmplitudeIn<S>, parameters: &Parameters) -> Result<Sparse> {
        if let (ColBasisKind::Trace | ColBasisKind::TreeLevelGluon, [first, ..]) = (self.kind, self.vectors) {
            let legs = Expansion::legs([first, amplitude])?;
            let mut plain = amplitude.stored::<Inline>()?;
            let is_summed = |term: &Structure| term.partons().count() > legs.items() + legs.quarks.len();
            if plain.terms.iter().any(is_summed) {
                plain.contract()?
            } else {
                plain.simplify()?
            }
            plain.terms.extend(plain.scalar_term());
            let mut found = memory::reserved(plain.terms.len(), || "the components of an amplitude".into())?;
            let take = |term: usize, index| {
                found.push((index as u32, Polynomial::from_written(plain.terms[term].factor.terms())))
            };
            if self.locate(&plain.terms, &legs, take)? {
                return Ok(found);
            }
        }
        Ok(self.copied()?.components(&[amplitude.stored()?], parameters)?.remove(0))
    }

    /// As [`ColBasis::emission_targets`].
    pub(crate) fn emission_targets(&self, structure: &Structure, emitter: Parton) -> Result<EmissionTargets> {
        let Some(first) = self.vectors.first() else {
            refuse!(Invalid, "no emission leads to a basis that has no vectors")
        };
        let (legs, mut targets) = (Expansion::legs([first])?, [None; 2]);
        for (term, target) in emission_terms(structure, emitter)?.iter().zip(&mut targets) {
            if !self.locate(term.as_slice(), &legs, |_, index| *target = Some(index))? {
                return self.copied()?.emission_targets(structure, emitter);
            }
        }
        Ok(EmissionTargets { plus: targets[0], minus: targets[1] })
    }

    fn copied(&self) -> Result<ColBasis> {
        ColBasis::copy_of(self.kind, self.vectors)
    }

    /// Calls `take` with the place of each simplified term and that of the vector that is just its lines. Returns false if a term
    /// is not found, unless it has more lines than any vector, and so is plainly missing.
    fn locate(&self, terms: &[Structure], legs: &Legs, mut take: impl FnMut(usize, usize)) -> Result<bool> {
        let structures = || self.vectors.iter().flat_map(AmplitudeIn::terms);
        let most_lines = LazyCell::new(|| structures().map(|structure| structure.lines.len()).max());
        for (place, term) in terms.iter().enumerate() {
            let is_before =
                |vector: &AmplitudeIn<S>| vector.terms.first().is_some_and(|first| first.order(term).is_lt());
            let is_term = |index: &usize| match self.vectors.get(*index).map(AmplitudeIn::terms) {
                Some([only]) => only.key() == term.key() && has_no_factor(only),
                _ => false,
            };
            let guess = self.vectors.partition_point(is_before);
            if is_term(&guess) {
                take(place, guess);
                continue;
            }
            legs.require_of(term)?;
            if Some(term.lines.len()) <= *most_lines {
                let searched = if terms.len() <= FEW_TERMS { self.vectors.len() } else { 0 };
                let Some(index) = (0..searched).find(is_term) else { return Ok(false) };
                take(place, index);
            }
        }
        Ok(true)
    }
}

fn has_no_factor(structure: &StructureIn<impl Storage>) -> bool {
    structure.factor.is_unwritten() && structure.lines.iter().all(|line| line.factor.is_unwritten())
}
