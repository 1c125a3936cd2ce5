//! The blocks of rows, and where each swap of two values leads.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::permutation::{self, factorial};
use crate::runtime::memory;

/// The most quark pairs and gluons: 12! is the last factorial that fits in 32 bits.
pub(crate) const MAX_ITEMS: usize = 12;
const MAX_TAIL: usize = 5;
/// The rows of a block.
pub(crate) const MAX_ROWS: usize = 120;

/// Blocks that a thread takes at a time.
const BLOCKS_PER_JOB: usize = 6;

/// For each row of a block, a row of another. The padding makes every byte a valid index.
pub(crate) type Shuffle = [u8; 256];

/// An order of the tail's values: which of them, counted from the smallest, stands at each place.
type TailOrder = [u8; MAX_TAIL];

pub(crate) struct LatticeBlocks {
    pub(crate) items: usize,
    /// The number of places that are the same throughout a block.
    pub(crate) head: usize,
    pub(crate) patterns: Vec<TailOrder>,
    /// Each block's first row: the head, then the tail's values in ascending order.
    pub(crate) firsts: Vec<[u8; MAX_ITEMS]>,
    /// For each block and two values, 256 × the other block + its shuffle. With m, nothing moves.
    links: Vec<u32>,
    shuffles: Vec<Shuffle>,
    /// The shuffles that swap two places of the tail.
    tail_swaps: Vec<Shuffle>,
}

/// The lexicographic rank of the first `places` of distinct `values`, among all such choices.
fn rank(values: &[u8], places: usize) -> usize {
    let smaller_later = |at: usize| values[at + 1..].iter().filter(|&&later| later < values[at]).count();
    (0..places).fold(0, |rank, at| rank * (values.len() - at) + smaller_later(at))
}

/// The inverse of [`rank`] for the values `0..len`, with the other places in ascending order.
fn unrank<const N: usize>(rank: usize, len: usize, places: usize) -> [u8; N] {
    let word = permutation::lexicographic(rank * factorial(len - places), len);
    std::array::from_fn(|at| word[at])
}

impl LatticeBlocks {
    pub(crate) fn new(items: usize) -> Result<Self> {
        let last = items - 1;
        let tail = last.min(MAX_TAIL);
        let head = last - tail;
        let patterns: Vec<TailOrder> = (0..factorial(tail)).map(|row| unrank(row, tail, tail)).collect();
        let firsts: Vec<_> =
            (0..(tail + 1..=last).product()).map(|block| unrank(block, last, head)).collect();
        let shuffle = |change: &dyn Fn(&mut TailOrder)| {
            let mut shuffle = [0; 256];
            for (to, mut pattern) in shuffle.iter_mut().zip(patterns.iter().copied()) {
                change(&mut pattern);
                *to = rank(&pattern[..tail], tail) as u8;
            }
            shuffle
        };
        let tail_swaps =
            (0..tail * tail).map(|pair| shuffle(&|pattern| pattern.swap(pair / tail, pair % tail))).collect();

        // A swap of values changes which tail value is the k-th smallest, in the same way for every row.
        let mut reorderings = IndexSet::<u32, rustc_hash::FxBuildHasher>::default();
        let mut shuffle_of = FxHashMap::default();
        let mut links =
            memory::filled(firsts.len() * items * items, 0, || format!("the tables for {items} partons"))?;
        for (first, links) in firsts.iter().zip(links.chunks_mut(items * items)) {
            for (j, k) in (0..items).flat_map(|k| (0..=k).map(move |j| (j, k))) {
                let mut swapped = *first;
                if k < last {
                    swapped.swap(j, k);
                }
                let reordering = rank(&swapped[head..last], tail) as u32;
                let shuffle =
                    *shuffle_of.entry(reordering).or_insert_with(|| reorderings.insert_full(reordering).0);
                let (a, b) = (usize::from(first[j]), usize::from(first[k]));
                links[a * items + b] = (rank(&swapped[..last], head) << 8 | shuffle) as u32;
                links[b * items + a] = links[a * items + b];
            }
        }
        let reordered = |&reordering: &u32| {
            let new_rank = patterns[reordering as usize];
            shuffle(&|pattern| pattern.iter_mut().for_each(|value| *value = new_rank[usize::from(*value)]))
        };
        let shuffles = reorderings.iter().map(reordered).collect();
        Ok(Self { items, head, patterns, firsts, links, shuffles, tail_swaps })
    }

    pub(crate) fn len(&self) -> usize {
        self.firsts.len()
    }

    pub(crate) fn jobs(&self) -> usize {
        self.len().div_ceil(BLOCKS_PER_JOB)
    }

    pub(crate) fn of_job(&self, job: usize) -> std::ops::Range<usize> {
        job * BLOCKS_PER_JOB..self.len().min((job + 1) * BLOCKS_PER_JOB)
    }

    pub(crate) fn rows(&self) -> usize {
        self.patterns.len()
    }

    /// Where the rows of a block go when the values `a` and `b` are swapped.
    #[inline(always)]
    pub(crate) fn link(&self, block: usize, a: usize, b: usize) -> (usize, &Shuffle) {
        let link = self.links[(block * self.items + a) * self.items + b] as usize;
        (link >> 8, &self.shuffles[link & 255])
    }

    /// Where the permutations in one lane of a block go when two of their values are swapped: the block,
    /// the shuffle and the lane.
    #[inline(always)]
    pub(crate) fn neighbours(
        &self,
        block: usize,
        lane: usize,
        a: usize,
        b: usize,
    ) -> (usize, &Shuffle, usize) {
        let last = self.items - 1;
        let (a, b, new_lane) = match (a, b) {
            _ if a == lane => (a, b, b),
            _ if b == lane => (a, b, a),
            _ => (if a == last { lane } else { a }, if b == last { lane } else { b }, lane),
        };
        let (other, shuffle) = self.link(block, a, b);
        (other, shuffle, new_lane)
    }

    /// Where the rows of any block go when two places of the tail are swapped.
    #[inline(always)]
    pub(crate) fn tail_swap(&self, j: usize, k: usize) -> &Shuffle {
        &self.tail_swaps[(j - self.head) * (self.items - 1 - self.head) + k - self.head]
    }

    /// The permutation σ of a row, with m fixed.
    #[inline(always)]
    pub(crate) fn row(&self, block: usize, row: usize) -> [u8; MAX_ITEMS] {
        let first = &self.firsts[block];
        let mut values = *first;
        for (value, &which) in values[self.head..self.items - 1].iter_mut().zip(&self.patterns[row]) {
            *value = first[self.head + usize::from(which)];
        }
        values
    }

    /// (block × items + lane) × rows + row, for a permutation.
    pub(crate) fn slot(&self, permutation: &[u8]) -> u32 {
        let last = self.items - 1;
        let lane = permutation[last];
        let mut unused = (1_u32 << last) - 1;
        let mut rank = 0;
        for (at, &value) in permutation[..last].iter().enumerate() {
            let bit = 1 << if usize::from(value) == last { lane } else { value };
            rank = rank * (last - at) as u32 + (unused & (bit - 1)).count_ones();
            unused ^= bit;
        }
        let rows = self.rows() as u32;
        (rank / rows * self.items as u32 + u32::from(lane)) * rows + rank % rows
    }
}
