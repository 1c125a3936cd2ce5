//! Small matrices on runs of rows.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{load, splat, store};
use crate::runtime::simd::{Isa, Kernel, Vector};

/// A matrix between runs of rows.
pub(in crate::recoupling) struct Block {
    pub(in crate::recoupling) matrix: Arc<[f64]>,
    /// Where the run of each column starts in the source, and that of each row in the target.
    pub(in crate::recoupling) columns: Vec<usize>,
    pub(in crate::recoupling) rows: Vec<usize>,
    pub(in crate::recoupling) run: usize,
}

/// Blocks that have no row in common.
#[derive(Default)]
pub(in crate::recoupling) struct Blocks {
    blocks: Vec<Block>,
    /// The rows of the source and of the target.
    pub(super) sizes: [usize; 2],
}

impl Blocks {
    pub(in crate::recoupling) fn new(blocks: Vec<Block>, sizes: [usize; 2]) -> Self {
        for Block { matrix, columns, rows, run } in &blocks {
            let fits = |starts: &[usize], size| starts.iter().all(|start| start + run <= size);
            assert!(
                matrix.len() == columns.len() * rows.len() && fits(columns, sizes[0]) && fits(rows, sizes[1])
            );
        }
        Self { blocks, sizes }
    }

    #[inline(always)]
    pub(in crate::recoupling) fn apply(&self, isa: Isa, rows: Rows) {
        rows.check(self.sizes);
        // SAFETY: the sizes have just been checked, and `rows` has the only borrow of the target.
        unsafe { self.apply_part(isa, rows, [0, 1]) }
    }

    /// Does one of some slices across the runs.
    ///
    /// # Safety
    /// The source and the target have the rows of `sizes`, and no other thread uses this slice of them.
    #[inline(always)]
    pub(super) unsafe fn apply_part(&self, isa: Isa, rows: Rows, part: [usize; 2]) {
        isa.run(Apply { blocks: &self.blocks, rows, part });
    }

    pub(super) fn transposed(&self) -> Self {
        let block = |Block { matrix, columns, rows, run }: &Block| Block {
            matrix: (0..matrix.len())
                .map(|at| matrix[at % rows.len() * columns.len() + at / rows.len()])
                .collect(),
            columns: rows.clone(),
            rows: columns.clone(),
            run: *run,
        };
        Self::new(self.blocks.iter().map(block).collect(), [self.sizes[1], self.sizes[0]])
    }
}

/// A source and a target, which may be the same.
#[derive(Clone, Copy)]
pub(in crate::recoupling) struct Rows<'a> {
    source: *const f64,
    target: *mut f64,
    lengths: [usize; 2],
    width: usize,
    /// Whether the result is added to the target.
    adds: bool,
    borrowed: PhantomData<&'a mut [f64]>,
}

// SAFETY: only `Stage::apply` shares it, and gives each thread other numbers.
unsafe impl Sync for Rows<'_> {}

impl<'a> Rows<'a> {
    /// Rows of the target that no block reaches are left as they are.
    #[inline(always)]
    pub(in crate::recoupling) fn between(source: &'a [f64], target: &'a mut [f64], width: usize) -> Self {
        let (lengths, source, target) = ([source.len(), target.len()], source.as_ptr(), target.as_mut_ptr());
        Self { source, target, lengths, width, adds: false, borrowed: PhantomData }
    }

    /// For a swap of two partons of one kind, where each block writes the rows that it reads.
    #[inline(always)]
    pub(in crate::recoupling) fn in_place(state: &'a mut [f64], width: usize) -> Self {
        let (lengths, target) = ([state.len(); 2], state.as_mut_ptr());
        Self { source: target, target, lengths, width, adds: false, borrowed: PhantomData }
    }

    pub(in crate::recoupling) fn adding(self) -> Self {
        Self { adds: true, ..self }
    }

    #[inline(always)]
    /// A source and a target that start at later rows. Its lengths are then no longer checked.
    pub(super) fn skipping(self, [source, target]: [usize; 2]) -> Self {
        Self {
            source: self.source.wrapping_add(source * self.width),
            target: self.target.wrapping_add(target * self.width),
            ..self
        }
    }

    #[inline(always)]
    pub(super) fn check(&self, sizes: [usize; 2]) {
        assert!(
            self.width.is_multiple_of(2) && self.lengths == [sizes[0] * self.width, sizes[1] * self.width]
        );
    }
}

struct Apply<'a> {
    blocks: &'a [Block],
    rows: Rows<'a>,
    /// Which of how many slices across the runs.
    part: [usize; 2],
}

impl Kernel for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { blocks, rows, part: [part, parts] } = self;
        for block in blocks {
            let mut range = 0..block.run * rows.width;
            if parts > 1 {
                let each = range.end.div_ceil(parts).next_multiple_of(2 * V::LANES);
                range = range.end.min(part * each)..range.end.min((part + 1) * each);
            }
            macro_rules! with_columns {
                ($($count:literal)+) => {
                    // SAFETY: the promise of the caller of `apply_part`, and the block has so many columns.
                    unsafe {
                        match block.columns.len() {
                            $($count => apply_small::<V, $count>(block, rows, range),)+
                            _ => in_registers!(V, at in range, apply_large(block, rows, at)),
                        }
                    }
                };
            }
            with_columns!(1 2 3 4 5 6 8 10);
        }
    }
}

/// # Safety
/// The block has `COLUMNS` columns, its runs lie within `rows` and the `range` within a run, and no other thread uses
/// those numbers.
#[inline(always)]
unsafe fn apply_small<V: Vector, const COLUMNS: usize>(block: &Block, rows: Rows, range: Range<usize>) {
    #[inline(always)]
    unsafe fn apply<V: Vector>(block: &Block, rows: Rows, sources: &[*const f64], at: usize) {
        let mut inputs = [V::zero(); 10];
        // SAFETY: the caller's promise.
        unsafe {
            for (input, source) in inputs.iter_mut().zip(sources) {
                *input = load(source.add(at));
            }
            write_rows(block, rows, &inputs[..sources.len()], at);
        }
    }
    let sources: [_; COLUMNS] =
        std::array::from_fn(|column| rows.source.wrapping_add(block.columns[column] * rows.width));
    // SAFETY: the caller's promise.
    unsafe { in_registers!(V, at in range, apply(block, rows, &sources, at)) }
}

/// # Safety
/// As for [`apply_small`], with any number of columns, and one register from `at` on as the range.
#[inline(always)]
unsafe fn apply_large<V: Vector>(block: &Block, rows: Rows, at: usize) {
    let mut inputs = SmallVec::<[V; 48]>::with_capacity(block.columns.len());
    // SAFETY: the caller's promise.
    unsafe {
        for column in &block.columns {
            inputs.push(load(rows.source.add(column * rows.width + at)));
        }
        write_rows(block, rows, &inputs, at);
    }
}

/// # Safety
/// As for [`apply_large`], and there is an input for each column.
#[inline(always)]
unsafe fn write_rows<V: Vector>(block: &Block, rows: Rows, inputs: &[V], at: usize) {
    let mut entries = block.matrix.as_ptr();
    for row in &block.rows {
        // SAFETY: the caller's promise, and the matrix has an entry for each row and column.
        unsafe {
            let (target, mut sum) =
                (rows.target.add(row * rows.width + at), splat::<V>(*entries).mul(inputs[0]));
            for (column, &input) in inputs.iter().enumerate().skip(1) {
                sum = splat::<V>(*entries.add(column)).mul_add(input, sum);
            }
            store(target, if rows.adds { sum.add(load(target)) } else { sum });
            entries = entries.add(inputs.len());
        }
    }
}
