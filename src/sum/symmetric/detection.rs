//! Finds the renamings that turn the vectors of a basis into each other, whatever their numbers and order.

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::symmetry::{OrbitLayout, SymmetryGroup, push_orderings};
use crate::classic::{Combination, Legs, Renaming, Skeleton};
use crate::error::Result;
use crate::runtime::memory;
use crate::sum::kernels::butterflies::{MAX_BITS, RowSlot};
use crate::sum::kernels::what;

/// What a renaming makes of each vector.
type Action = Vec<RowSlot>;

/// A vector's structures in ascending order, with the bits of their coefficients.
type Key = Vec<(u32, [u64; 2])>;

/// The key of a vector or of its negative, whichever starts with a positive number, and whether it is the latter.
fn key_of(mut terms: Combination) -> (Key, bool) {
    terms.sort_by_key(|term| term.0);
    let collected =
        terms.chunk_by(|a, b| a.0 == b.0).map(|alike| (alike[0].0, alike.iter().map(|term| term.1).sum()));
    let terms = Vec::from_iter(collected.filter(|term: &(u32, Complex64)| term.1 != Complex64::ZERO));
    let is_negated = terms.first().is_some_and(|(_, z)| (z.re, z.im) < (0.0, 0.0));
    let bits = |part: f64| (if is_negated { 0.0 - part } else { part + 0.0 }).to_bits();
    (terms.into_iter().map(|(structure, z)| (structure, [bits(z.re), bits(z.im)])).collect(), is_negated)
}

struct Finder<'a> {
    structures: IndexSet<&'a Skeleton, FxBuildHasher>,
    /// `None` if each vector is a structure.
    vectors: Option<(&'a [Combination], FxHashMap<Key, RowSlot>)>,
}

impl Finder<'_> {
    /// `None` unless the renaming turns each vector into one of the vectors, up to its sign.
    fn action(&self, renaming: Renaming) -> Result<Option<Action>> {
        let image =
            |structure: usize| self.structures.get_index_of(&renaming.apply(self.structures[structure]));
        let count = self.vectors.as_ref().map_or(self.structures.len(), |vectors| vectors.0.len());
        memory::require(8.0 * count as f64, what)?;
        let Some((vectors, index)) = &self.vectors else {
            return Ok((0..count).map(|structure| Some(RowSlot::new(image(structure)?, false))).collect());
        };
        let slot = |terms: &Combination| {
            let renamed = terms.iter().map(|&(structure, z)| Some((image(structure as usize)? as u32, z)));
            let (key, is_negated) = key_of(renamed.collect::<Option<_>>()?);
            index.get(&key).map(|slot| RowSlot::new(slot.vector(), is_negated != (slot.sign() < 0.0)))
        };
        // Two equal vectors would share one image.
        Ok(vectors.iter().map(slot).collect::<Option<_>>().filter(|_| index.len() == count))
    }
}

/// The symmetries of a basis.
pub(in crate::sum) struct Symmetries {
    size: usize,
    /// For the largest set of gluons that can take each other's places, the swap of each with the next.
    swaps: Vec<Action>,
    /// Involutions that commute with those and with each other.
    involutions: Vec<Action>,
}

impl Symmetries {
    /// Without `vectors`, each structure is one.
    pub(in crate::sum) fn find(
        structures: &[Skeleton],
        vectors: Option<&[Combination]>,
        legs: &Legs,
    ) -> Result<Self> {
        let terms: usize = vectors.unwrap_or_default().iter().map(Vec::len).sum();
        memory::require(48.0 * (structures.len() + terms) as f64, what)?;
        let entry = |(vector, terms): (usize, &Combination)| {
            let (key, is_negated) = key_of(terms.clone());
            (key, RowSlot::new(vector, is_negated))
        };
        let finder = Finder {
            structures: structures.iter().collect(),
            vectors: vectors.map(|vectors| (vectors, vectors.iter().enumerate().map(entry).collect())),
        };
        let (pairs, size) = (legs.quarks.len(), vectors.map_or(structures.len(), <[_]>::len));
        let mut gluons = alike(&finder, pairs..legs.items(), Renaming::gluons)?;
        gluons.sort_by_key(Vec::len);
        let swaps = gluons.pop().unwrap_or_default();

        let quarks = [Renaming::quarks, Renaming::antiquarks, Renaming::gluons]
            .map(|kind| alike(&finder, 0..pairs, kind));
        let sets = quarks.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().chain(gluons);
        let mut involutions = Vec::<Action>::new();
        for candidate in
            sets.flat_map(|swaps| swaps.into_iter().step_by(2)).chain(finder.action(Renaming::Reversal)?)
        {
            let is_new = |candidate: &Action| {
                (0..1 << involutions.len()).all(|product| {
                    (0..size).any(|vector| {
                        apply(&involutions, product, RowSlot::new(vector, false)).vector()
                            != candidate[vector].vector()
                    })
                })
            };
            let commutes = |other: &Action| {
                (0..size).all(|at| other[at].mapped_by(&candidate) == candidate[at].mapped_by(other))
            };
            if involutions.len() < MAX_BITS && involutions.iter().all(commutes) && is_new(&candidate) {
                involutions.push(candidate);
            }
        }
        Ok(Self { size, swaps, involutions })
    }

    /// The groups that are worth a try, by their letters and involutions. Two letters are just an involution.
    pub(in crate::sum) fn groups(&self) -> impl Iterator<Item = (usize, usize)> {
        // A group that is far larger than the basis would only repeat its vectors.
        let letters = (1..=(self.swaps.len() + 1).min(8))
            .filter(|&letters| letters != 2 && crate::permutation::factorial(letters) <= self.size);
        // The last involution may keep so many vectors in place that it costs more than it saves.
        letters.flat_map(|letters| {
            let bits = self.involutions_beside(letters).count();
            (bits.saturating_sub(1)..=bits).map(move |bits| (letters, bits))
        })
    }

    /// The gluons that are not among the letters are swapped in pairs.
    fn involutions_beside(&self, letters: usize) -> impl Iterator<Item = &Action> {
        let spare = self.swaps.iter().skip(if letters > 1 { letters } else { 0 }).step_by(2);
        spare.chain(&self.involutions).take(MAX_BITS)
    }

    /// With all permutations of the first `letters` gluons.
    pub(in crate::sum) fn layout(&self, (letters, bits): (usize, usize)) -> Result<OrbitLayout> {
        let involutions = Vec::from_iter(self.involutions_beside(letters).take(bits));
        let (mut slots, mut shares) = (Vec::new(), Vec::new());
        let mut is_placed = memory::filled(self.size, false, what)?;
        for first in 0..self.size {
            if is_placed[first] {
                continue;
            }
            let start = slots.len();
            for product in 0..1 << involutions.len() {
                let slot = apply(&involutions, product, RowSlot::new(first, false));
                push_orderings(
                    &mut slots,
                    letters,
                    slot,
                    &|slot, letter| slot.mapped_by(&self.swaps[letter]),
                    &|slot| slot,
                )?;
            }
            let vectors =
                slots[start..].iter().filter(|slot| !std::mem::replace(&mut is_placed[slot.vector()], true));
            shares.push(vectors.count() as f64 / (slots.len() - start) as f64);
        }
        Ok(OrbitLayout {
            group: SymmetryGroup { letters, bits: involutions.len(), orbits: shares.len() },
            slots,
            shares,
        })
    }
}

/// Applies the involutions that have a bit in `product`.
fn apply(involutions: &[impl AsRef<[RowSlot]>], product: usize, slot: RowSlot) -> RowSlot {
    let chosen = involutions.iter().enumerate().filter(|(bit, _)| product >> bit & 1 == 1);
    chosen.fold(slot, |slot, (_, action)| slot.mapped_by(action.as_ref()))
}

/// Sorts nodes into sets that can take each other's places. For each set, the swap of each node with the next.
fn alike(
    finder: &Finder,
    nodes: std::ops::Range<usize>,
    swap: fn(usize, usize) -> Renaming,
) -> Result<Vec<Vec<Action>>> {
    let mut sets = Vec::<(usize, Vec<Action>)>::new();
    'nodes: for node in nodes {
        for (last, swaps) in &mut sets {
            if let Some(action) = finder.action(swap(*last, node))? {
                swaps.push(action);
                *last = node;
                continue 'nodes;
            }
        }
        sets.push((node, Vec::new()));
    }
    Ok(sets.into_iter().map(|set| set.1).collect())
}
