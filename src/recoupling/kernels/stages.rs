//! Applies the 6j blocks of one place in the chains to a whole state. All chains that reach that place in the same
//! representation need the same blocks, so these are stored once, and a tree of the earlier steps leads to them.

use std::sync::Arc;

use super::{Blocks, Rows};
use crate::error::Result;
use crate::runtime::parallel;
use crate::runtime::simd::Isa;

/// An operator at some place of the chains. Before that place it has a hop for each next step, and at it the blocks.
#[derive(Default)]
pub(in crate::recoupling) struct Stage {
    hops: Vec<Hop>,
    blocks: Blocks,
}

pub(in crate::recoupling) struct Hop {
    /// The first row in the source and in the target.
    pub(in crate::recoupling) starts: [usize; 2],
    pub(in crate::recoupling) next: Arc<Stage>,
}

impl Stage {
    pub(in crate::recoupling) fn of_blocks(blocks: Blocks) -> Self {
        Self { hops: Vec::new(), blocks }
    }

    pub(in crate::recoupling) fn of_hops(hops: Vec<Hop>, sizes: [usize; 2]) -> Self {
        for (side, size) in sizes.into_iter().enumerate() {
            let ends = hops.iter().map(|hop| hop.starts[side] + hop.next.blocks.sizes[side]);
            assert!(
                ends.zip(hops.iter().skip(1).map(|hop| hop.starts[side]).chain([size]))
                    .all(|(end, next)| end <= next)
            );
        }
        Self { hops, blocks: Blocks::new(Vec::new(), sizes) }
    }

    /// The adjoint operator. Stages that are reached in several ways are in `known`.
    pub(in crate::recoupling) fn transposed(&self, known: &mut Vec<(usize, Arc<Self>)>) -> Arc<Self> {
        let address = std::ptr::from_ref(self).addr();
        if let Some((_, stage)) = known.iter().find(|stage| stage.0 == address) {
            return stage.clone();
        }
        let hop =
            |hop: &Hop| Hop { starts: [hop.starts[1], hop.starts[0]], next: hop.next.transposed(known) };
        let stage =
            Arc::new(Self { hops: self.hops.iter().map(hop).collect(), blocks: self.blocks.transposed() });
        known.push((address, stage.clone()));
        stage
    }

    /// The result does not depend on the number of threads.
    pub(in crate::recoupling) fn apply(&self, isa: Isa, threads: usize, rows: Rows) -> Result<()> {
        rows.check(self.blocks.sizes);
        let parts = if threads > 1 { 4 * threads } else { 1 };
        let whole = self.blocks.sizes[1].max(1);
        parallel::for_each(
            threads,
            0..parts,
            || (),
            |(), part| {
                Share { stage: self, isa, rows, first: 0, whole, part, parts }.run();
                Ok(())
            },
        )
    }
}

/// One thread's job. Small stages go to one job whole, and the blocks of large ones are cut across their runs.
#[derive(Clone, Copy)]
struct Share<'a> {
    stage: &'a Stage,
    isa: Isa,
    /// They start at the stage's first rows.
    rows: Rows<'a>,
    /// Where the stage starts among the `whole` rows of the target.
    first: usize,
    whole: usize,
    part: usize,
    parts: usize,
}

impl Share<'_> {
    fn run(&self) {
        if self.stage.hops.is_empty() {
            return self.apply_blocks();
        }
        for Hop { starts, next } in &self.stage.hops {
            let mut share = Self {
                stage: next,
                rows: self.rows.skipping(*starts),
                first: self.first + starts[1],
                ..*self
            };
            if self.parts > 1 && next.blocks.sizes[1] <= self.whole / (8 * self.parts) {
                if share.first / self.whole.div_ceil(self.parts) != self.part {
                    continue;
                }
                (share.part, share.parts) = (0, 1);
            }
            if next.hops.is_empty() { share.apply_blocks() } else { share.run() }
        }
    }

    #[inline(always)]
    fn apply_blocks(&self) {
        // SAFETY: each stage lies within the one before it, and the first has been checked. The stages of a level
        // have no row in common, and other jobs have other stages or other parts.
        unsafe { self.stage.blocks.apply_part(self.isa, self.rows, [self.part, self.parts]) }
    }
}
