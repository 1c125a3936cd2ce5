//! Which structure stands where among the permutations.

use super::LatticeBlocks;
use crate::error::Result;
use crate::runtime::memory;

/// The structures, sorted by block and lane.
pub(crate) struct LatticeEntries {
    items: usize,
    /// Where each lane of each block starts.
    starts: Vec<u32>,
    rows: Vec<u8>,
    structures: Vec<u32>,
}

impl LatticeEntries {
    /// Sorts the structures by their [`LatticeBlocks::slot`]s.
    pub(crate) fn new(blocks: &LatticeBlocks, slots: &[u32]) -> Result<Self> {
        let what = || format!("the index of {} colour structures", slots.len());
        let per_lane = blocks.rows() as u32;
        let mut starts = memory::filled(blocks.len() * blocks.items + 1, 0_u32, what)?;
        slots.iter().for_each(|&slot| starts[(slot / per_lane) as usize] += 1);
        starts.iter_mut().fold(0, |total, end| {
            *end += total;
            *end
        });
        let (mut rows, mut structures) =
            (memory::filled(slots.len(), 0, what)?, memory::filled(slots.len(), 0, what)?);
        // Filling each lane from its end leaves its start behind.
        for (structure, &slot) in slots.iter().enumerate().rev() {
            let at = &mut starts[(slot / per_lane) as usize];
            *at -= 1;
            (rows[*at as usize], structures[*at as usize]) = ((slot % per_lane) as u8, structure as u32);
        }
        Ok(Self { items: blocks.items, starts, rows, structures })
    }

    /// The place of a block's first entry, and the structures of all its lanes.
    #[inline(always)]
    pub(crate) fn block(&self, block: usize) -> (usize, &[u32]) {
        let first = self.first(block, 0);
        (first, &self.structures[first..self.first(block + 1, 0)])
    }

    /// The place of a lane's first entry.
    #[inline(always)]
    pub(crate) fn first(&self, block: usize, lane: usize) -> usize {
        self.starts[block * self.items + lane] as usize
    }

    /// The rows that have a structure in this lane, and those structures.
    #[inline(always)]
    pub(crate) fn lane(&self, block: usize, lane: usize) -> (&[u8], &[u32]) {
        let at = block * self.items + lane;
        let range = self.starts[at] as usize..self.starts[at + 1] as usize;
        (&self.rows[range.clone()], &self.structures[range])
    }
}
