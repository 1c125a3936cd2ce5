//! The layout of a basis that has every ordering of its gluons, found without any table of its vectors.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::symmetry::{OrbitLayout, SymmetryGroup, push_orderings};
use crate::classic::{Legs, Renaming, Skeleton, Skeletons};
use crate::error::Result;
use crate::permutation::{self, MAX_LETTERS, Word, factorial, insertion_rank};
use crate::runtime::memory;
use crate::sum::kernels::butterflies::RowSlot;
use crate::sum::kernels::what;

/// For each line, the number of its gluons and the node that it ends in.
type LineLengths = [(u8, u8); 8];

/// All vectors of quark lines without traces, or all single traces, in which the first gluon stands in for a pair.
#[derive(Clone, Copy)]
pub(in crate::sum) struct TreeLevel {
    lines: usize,
    letters: usize,
    /// The swaps of two quarks and of two antiquarks.
    bits: usize,
}

impl TreeLevel {
    /// `None` unless the structures, which are distinct, are just those.
    pub(in crate::sum) fn of(structures: &dyn Skeletons, legs: &Legs, is_known: bool) -> Option<Self> {
        let lines = legs.quarks.len().max(1);
        let letters = legs.items().checked_sub(lines).filter(|_| lines <= LineLengths::default().len())?;
        let tree = Self { lines, letters, bits: (lines / 2 * 2).min(4) };
        let mut is_all = letters <= MAX_LETTERS && structures.count() == tree.shapes() * factorial(letters);
        if is_all && !is_known {
            structures.for_each_in(0..structures.count(), &mut |structure| {
                is_all &= tree.read(structure).is_some()
            });
        }
        is_all.then_some(tree)
    }

    fn shapes(self) -> usize {
        self.lines * (self.letters + 1..self.letters + self.lines).product::<usize>()
    }

    /// The group, with an estimate of its orbits.
    pub(in crate::sum) fn group(self) -> SymmetryGroup {
        SymmetryGroup {
            letters: self.letters.max(1),
            bits: self.bits,
            orbits: self.shapes().div_ceil(1 << self.bits),
        }
    }

    /// A structure's shape, and its gluons line after line, unless some are on no line.
    #[inline]
    fn read(self, structure: &Skeleton) -> Option<(LineLengths, Word)> {
        let (mut shape, mut word, mut count, next) =
            (LineLengths::default(), Word::default(), 0, &structure.0[..]);
        for (line, (length, end)) in shape[..self.lines].iter_mut().enumerate() {
            *end = next[line];
            while let Some(letter) = end.checked_sub(self.lines as u8) {
                (word[count], *length, *end) = (letter, *length + 1, next[usize::from(*end)]);
                count += 1;
            }
        }
        (count == self.letters).then_some((shape, word))
    }

    /// The structure of a shape whose gluons are in ascending order.
    fn first_of(self, shape: &LineLengths) -> Skeleton {
        let (mut next, mut gluons) = (smallvec::smallvec![0; self.lines + self.letters], self.lines as u8..);
        for (line, &(length, end)) in shape[..self.lines].iter().enumerate() {
            gluons.by_ref().take(length.into()).chain([end]).fold(line, |from, to| {
                next[from] = to;
                to.into()
            });
        }
        Skeleton(next)
    }

    /// The layout, and for each orbit and involution the structure that the permutations are applied to.
    pub(in crate::sum) fn layout(self, structures: &dyn Skeletons) -> Result<(OrbitLayout, Vec<Skeleton>)> {
        let (letters, orderings) = (self.letters, factorial(self.letters));
        let mut shapes = IndexSet::<LineLengths, FxBuildHasher>::default();
        let (mut by_place, mut index) =
            (memory::filled(structures.count(), RowSlot::new(0, false), what)?, 0);
        structures.for_each_in(0..structures.count(), &mut |structure| {
            if let Some((shape, word)) = self.read(structure) {
                let shape = if self.lines == 1 && index > 0 { 0 } else { shapes.insert_full(shape).0 };
                by_place[shape * orderings + insertion_rank(&word[..letters])] = RowSlot::new(index, false);
            }
            index += 1;
        });
        if self.lines == 1 {
            return Ok((
                OrbitLayout { group: self.group(), slots: by_place, shares: vec![1.0] },
                vec![self.first_of(&shapes[0])],
            ));
        }

        let involutions = [
            Renaming::quarks(0, 1),
            Renaming::antiquarks(0, 1),
            Renaming::quarks(2, 3),
            Renaming::antiquarks(2, 3),
        ];
        let (mut slots, mut shares, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_placed = vec![false; shapes.len()];
        for first in 0..shapes.len() {
            if is_placed[first] {
                continue;
            }
            let mut distinct = 0;
            for product in 0..1 << self.bits {
                let chosen = involutions.iter().enumerate().filter(|(bit, _)| product >> bit & 1 == 1);
                let start =
                    chosen.fold(self.first_of(&shapes[first]), |start, (_, renaming)| renaming.apply(&start));
                let (shape, word) = self.read(&start).expect("renaming keeps the gluons on lines");
                let shape = shapes.get_index_of(&shape).expect("the basis has every shape");
                distinct += usize::from(!std::mem::replace(&mut is_placed[shape], true));
                let slot = |word: Word| by_place[shape * orderings + insertion_rank(&word[..letters])];
                push_orderings(&mut slots, letters, word, &permutation::with_next_letter_swapped, &slot)?;
                starts.push(start);
            }
            shares.push(distinct as f64 / f64::from(1 << self.bits));
        }
        Ok((
            OrbitLayout { group: SymmetryGroup { orbits: shares.len(), ..self.group() }, slots, shares },
            starts,
        ))
    }
}

impl SymmetryGroup {
    pub(in crate::sum) fn of_chains(letters: usize) -> Self {
        Self { letters, bits: 0, orbits: 1 }
    }
}

impl OrbitLayout {
    /// For vectors that are the orderings of the letters, in lexicographic order.
    pub(in crate::sum) fn of_chains(letters: usize) -> Result<Self> {
        let mut slots = memory::filled(factorial(letters), RowSlot::new(0, false), what)?;
        permutation::for_each_ordering(letters, |index, word| {
            slots[insertion_rank(word)] = RowSlot::new(index, false)
        });
        Ok(Self { group: SymmetryGroup::of_chains(letters), slots, shares: vec![1.0] })
    }
}
