//! All n! permutations of the quark pairs and gluons, laid out so that a swap moves whole rows.
//!
//! A permutation is (d m)∘σ, where m = n − 1 is the last item, d its image, and σ permutes the other
//! items. σ picks a row, in lexicographic order, and d a lane in that row. The rows that differ only in
//! their last five values form a block. Swapping two values takes a block to one other block and
//! shuffles its rows in one of a few ways, so the tables have an entry per block and not per permutation.

mod blocks;
mod entries;

pub(super) use blocks::{Blocks, MAX_ITEMS, MAX_ROWS, Shuffle};
pub(super) use entries::Entries;

/// The matrix-free form of the scalar products of a list of structures.
pub(super) struct Lattice {
    pub(super) blocks: Blocks,
    pub(super) entries: Entries,
    /// The first items are quark pairs, and the others gluons.
    pub(super) pairs: usize,
    pub(super) nc: f64,
    /// TR for each gluon, times the factor of the last place but one, which has no swaps: Nc.
    pub(super) normalisation: f64,
}

impl Lattice {
    /// The lanes of a row. There is an even number, so that rows are whole 32-byte vectors.
    pub(super) fn lanes(items: usize) -> usize {
        items.max(5).next_multiple_of(2)
    }

    /// The bytes that the tables and one call's scratch take.
    pub(super) fn memory(items: usize, structures: usize) -> f64 {
        let rows: f64 = (1..items).map(|k| k as f64).product();
        let tables = rows / MAX_ROWS as f64 * (4 * items * items + 8 * items + 12) as f64;
        rows * (2 * 16 * Self::lanes(items)) as f64 + tables + 5.0 * structures as f64
    }
}
