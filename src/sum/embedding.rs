//! Between a basis's vectors and the distinct structures that they are made of.

use std::ops::Range;

use num_complex::Complex64;

use super::kernels::what;
use crate::classic::{Combination, Monomial, Parameters, Skeleton, Skeletons};
use crate::error::Result;
use crate::permutation::{self, factorial};
use crate::runtime::memory;

pub(super) enum Embedding {
    /// Vector k is structure k.
    Plain,
    /// Vector k is structure 2k plus `sign` times structure 2k + 1, its reverse.
    WithReverses {
        sign: f64,
    },
    Chains(ChainTraces),
    /// Each vector's structures with their coefficients.
    General(Vec<Combination>),
}

impl Embedding {
    /// Writes the coefficients of the structures.
    pub(super) fn expand(&self, vector: &[Complex64], structures: &mut [Complex64]) {
        match self {
            Self::Plain => structures.copy_from_slice(vector),
            Self::WithReverses { sign } => {
                let pairs = structures.as_chunks_mut().0.iter_mut();
                pairs.zip(vector).for_each(|(both, &entry)| *both = [entry, entry * sign]);
            }
            Self::Chains(traces) => traces.expand(vector, structures),
            Self::General(vectors) => {
                structures.fill(Complex64::ZERO);
                for (terms, entry) in vectors.iter().zip(vector) {
                    terms.iter().for_each(|&(structure, coefficient)| {
                        structures[structure as usize] += coefficient * entry
                    });
                }
            }
        }
    }

    /// From the scalar products with the structures to those with the vectors.
    pub(super) fn project(&self, structures: &[Complex64], result: &mut [Complex64]) {
        for (index, entry) in result.iter_mut().enumerate() {
            *entry = match self {
                Self::Plain => structures[index],
                Self::WithReverses { sign } => structures[2 * index] + structures[2 * index + 1] * sign,
                Self::General(vectors) => {
                    vectors[index].iter().map(|&(at, z)| z.conj() * structures[at as usize]).sum()
                }
                Self::Chains(_) => unreachable!("the matrix of chains is applied without their traces"),
            };
        }
    }

    /// Each vector's structures, for a basis that is small.
    pub(super) fn combinations(&self, vectors: usize, structures: usize) -> Result<Vec<Combination>> {
        if let Self::General(vectors) = self {
            return memory::try_collected(
                vectors.iter().map(|terms| memory::collected(terms.iter().copied(), what)),
                what,
            );
        }
        let (mut unit, mut image) = (vec![Complex64::ZERO; vectors], vec![Complex64::ZERO; structures]);
        let combination = |index: usize| {
            unit[index] = Complex64::ONE;
            self.expand(&unit, &mut image);
            unit[index] = Complex64::ZERO;
            let terms =
                Vec::from_iter((0..).zip(image.iter().copied()).filter(|term| term.1 != Complex64::ZERO));
            memory::require(size_of_val(&terms[..]) as f64, what).map(|()| terms)
        };
        memory::try_collected((0..vectors).map(combination), what)
    }

    /// The complex multiplications that expanding takes.
    pub(super) fn terms(&self, vectors: usize) -> f64 {
        match self {
            Self::Plain => 0.0,
            Self::WithReverses { .. } => vectors as f64,
            Self::Chains(traces) => {
                vectors as f64 * 2_f64.powi(traces.letters as i32).min(4.0 * traces.letters.pow(2) as f64)
            }
            Self::General(vectors) => vectors.iter().map(Vec::len).sum::<usize>() as f64,
        }
    }
}

/// The single traces that the chains of f's are made of: up to a phase that all share, a chain is
/// tr(1 [a, [b, … [c, n]]])/TR.
///
/// Trace (l, word) has the word's first l gluons between 1 and n, and the others after n, in reverse.
#[derive(Clone, Copy)]
pub(super) struct ChainTraces {
    letters: usize,
    scale: f64,
}

impl ChainTraces {
    pub(super) fn new(letters: usize, parameters: &Parameters) -> Result<Self> {
        Ok(Self { letters, scale: parameters.evaluate_real(&Monomial::TR.inverse()?.into())? })
    }

    pub(super) fn letters(self) -> usize {
        self.letters
    }

    /// Opens one commutator after the other: its gluon joins those before n, or with a minus sign those after it.
    fn expand(self, chains: &[Complex64], traces: &mut [Complex64]) {
        let size = chains.len();
        traces.fill(Complex64::ZERO);
        traces.iter_mut().zip(chains).for_each(|(trace, chain)| *trace = chain * self.scale);
        for (gluon, before) in
            (0..self.letters).flat_map(|gluon| (0..=gluon).rev().map(move |before| (gluon, before)))
        {
            let (present, next) = traces[before * size..].split_at_mut(size);
            permutation::for_each_ordering(self.letters, |index, word| {
                let mut moved = permutation::Word::default();
                moved[..word.len()].copy_from_slice(word);
                moved[before..=gluon].rotate_right(1);
                next[permutation::lexicographic_rank(&moved[..word.len()])] += present[index];
                present[index] = -present[index];
            });
        }
    }
}

impl Skeletons for ChainTraces {
    fn count(&self) -> usize {
        factorial(self.letters + 1)
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        let (letters, mut trace) = (self.letters, Skeleton(smallvec::smallvec![0; self.letters + 2]));
        for index in range {
            let word = permutation::lexicographic(index % factorial(letters), letters);
            let (before, after) = word[..letters].split_at(index / factorial(letters));
            let word = before.iter().copied().chain([letters as u8]).chain(after.iter().rev().copied());
            let nodes = word.map(|letter| letter + 1);
            nodes.chain([0]).fold(0, |from, to| {
                trace.0[from] = to;
                to.into()
            });
            visit(&trace);
        }
    }
}
