//! All n! permutations of the quark pairs and gluons, laid out so that a swap moves whole rows.
//!
//! A permutation is (d m)∘σ, where m = n − 1 is the last item, d its image, and σ permutes the other
//! items. σ picks a row, in lexicographic order, and d a lane in that row. The rows that differ only in
//! their last five values form a block. Swapping two values takes a block to one other block and
//! shuffles its rows in one of a few ways, so the tables have an entry per block and not per permutation.

mod blocks;
mod correlations;
mod dipoles;
mod entries;

pub(crate) use blocks::MAX_ITEMS;
pub(super) use blocks::{LatticeBlocks, MAX_ROWS, Shuffle};
pub(super) use correlations::Correlations;
pub(crate) use dipoles::LatticeDipoles;
pub(super) use dipoles::PairTerms;
pub(super) use entries::LatticeEntries;
use num_complex::Complex64;

use super::charges::Charges;
use super::method::Costs;
use super::subject::Subject;
use crate::classic::{Monomial, Skeletons};
use crate::error::Result;
use crate::permutation::factorial;
use crate::runtime::memory;
use crate::runtime::simd::prefetch;

/// The lattice of so many items fits in the last-level cache.
const CACHED_ITEMS: usize = 9;

pub(super) type Row<const L: usize> = [Complex64; L];

/// The matrix-free form of the scalar products of a list of structures.
pub(crate) struct Lattice {
    pub(super) blocks: LatticeBlocks,
    pub(super) entries: LatticeEntries,
    /// The first items are quark pairs, and the others gluons.
    pub(super) pairs: usize,
    pub(super) nc: f64,
    pub(super) normalisation: f64,
    pub(crate) charges: Charges,
}

/// TR for each gluon, times the factor of the last place but one, which has no swaps: Nc.
pub(super) fn normalisation(subject: &Subject) -> Result<f64> {
    let powers = [subject.legs.gluons.len() as i32, (subject.legs.items() > 1).into(), 0];
    subject.parameters.evaluate_real(&Monomial::new(1, powers).into())
}

impl Lattice {
    pub(crate) fn costs(items: usize, structures: usize) -> Costs {
        if !(1..=MAX_ITEMS).contains(&items) {
            return Costs::default();
        }
        // The last factor and the overlaps go one number at a time, and so set the pace.
        let each = (items * items) as f64;
        let square = Some(3000.0 + factorial(items) as f64 * each);
        let correlators = square.map(|square| 1.5 * square + 3.0 * each * structures as f64);
        Costs { square, apply: square, correlators, ..Costs::default() }
    }

    pub(crate) fn new(subject: &Subject) -> Result<Self> {
        let (items, count) = (subject.legs.items(), subject.structures.count());
        let what = || format!("a colour sum over {} vectors of {items} quark pairs and gluons", subject.size);
        memory::require(Self::memory(items, count), what)?;
        let (blocks, mut slots) = (LatticeBlocks::new(items)?, memory::reserved(count, what)?);
        subject.structures.for_each(&mut |structure| slots.push(blocks.slot(&structure.0)))?;
        Ok(Self {
            entries: LatticeEntries::new(&blocks, &slots)?,
            blocks,
            pairs: subject.legs.quarks.len(),
            nc: subject.parameters.nc(),
            normalisation: normalisation(subject)?,
            charges: Charges::new(&subject.legs, &subject.parameters)?,
        })
    }

    /// The lanes of a row. There is an even number, so that rows are whole 32-byte vectors.
    pub(super) fn lanes(items: usize) -> usize {
        items.max(5).next_multiple_of(2)
    }

    /// Fills a block with a vector. The last lane also gets `to_last` times the sum of its row.
    #[inline(always)]
    pub(super) fn fill_block<const L: usize>(
        &self,
        block: usize,
        v: &[Complex64],
        to_last: f64,
        rows: &mut [Row<L>],
    ) {
        let last = self.blocks.items - 1;
        rows.fill([Complex64::ZERO; L]);
        for lane in 0..=last {
            let (places, structures) = self.entries.lane(block, lane);
            for (&row, &structure) in places.iter().zip(structures) {
                let (row, value) = (&mut rows[usize::from(row)], v[structure as usize]);
                row[lane] += value;
                row[last] += value * to_last;
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_cached(&self) -> bool {
        self.blocks.items <= CACHED_ITEMS
    }

    /// Asks for a far block in order. Its rows are read in a shuffled one, and would each wait for the memory.
    #[inline(always)]
    pub(super) fn fetch<const L: usize>(&self, rows: &[Row<L>]) {
        if !self.is_cached() {
            bytemuck::cast_slice::<_, u8>(rows.as_flattened())
                .chunks(64)
                .for_each(|line| prefetch(line.as_ptr()));
        }
    }

    /// The bytes of one call's scratch, which are infinite beyond the limit.
    pub(super) fn scratch_bytes(items: usize) -> f64 {
        if items > MAX_ITEMS {
            f64::INFINITY
        } else {
            (factorial(items.saturating_sub(1)) * 2 * 16 * Self::lanes(items)) as f64
        }
    }

    /// The bytes that the tables and one call's scratch take.
    fn memory(items: usize, structures: usize) -> f64 {
        let rows = factorial(items - 1) as f64;
        let tables = rows / MAX_ROWS as f64 * (4 * items * items + 8 * items + 12) as f64;
        Self::scratch_bytes(items) + tables + 5.0 * structures as f64
    }
}
