//! The inner loops.
//!
//! A state has a row of `width` doubles for each chain: the real and imaginary parts of one or more components side
//! by side. Chains that differ only in their last steps are adjacent, so a block acts on whole runs of rows.

#![allow(unsafe_code, reason = "unchecked rows in the inner loops, and threads that share one buffer")]

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::error::Result;
use crate::parallel;
use crate::simd::{Isa, Kernel, Real, Vector};

/// A matrix between runs of rows.
pub(super) struct Block {
    pub(super) matrix: Arc<[f64]>,
    /// Where the run of each column starts in the source, and that of each row in the target.
    pub(super) columns: Vec<usize>,
    pub(super) rows: Vec<usize>,
    pub(super) run: usize,
}

/// Blocks that have no row in common.
#[derive(Default)]
pub(super) struct Blocks {
    blocks: Vec<Block>,
    /// The rows of the source and of the target.
    sizes: [usize; 2],
}

/// An operator at some place of the chains: the ways to that place, or else what is done there.
#[derive(Default)]
pub(super) struct Stage {
    hops: Vec<Hop>,
    blocks: Blocks,
}

pub(super) struct Hop {
    /// The first row in the source and in the target.
    pub(super) starts: [usize; 2],
    pub(super) next: Arc<Stage>,
}

impl Blocks {
    pub(super) fn new(blocks: Vec<Block>, sizes: [usize; 2]) -> Self {
        for Block { matrix, columns, rows, run } in &blocks {
            let fits = |starts: &[usize], size| starts.iter().all(|start| start + run <= size);
            assert!(
                matrix.len() == columns.len() * rows.len() && fits(columns, sizes[0]) && fits(rows, sizes[1])
            );
        }
        Self { blocks, sizes }
    }

    #[inline(always)]
    pub(super) fn apply<V: Vector>(&self, rows: Rows) {
        rows.check(self.sizes);
        for block in &self.blocks {
            // SAFETY: the sizes have just been checked, and `rows` has the only borrow of the target.
            unsafe { block.apply::<V>(rows, 0..block.run * rows.width) }
        }
    }

    fn transposed(&self) -> Self {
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

impl Stage {
    pub(super) fn of_blocks(blocks: Blocks) -> Self {
        Self { hops: Vec::new(), blocks }
    }

    pub(super) fn of_hops(hops: Vec<Hop>, sizes: [usize; 2]) -> Self {
        for side in 0..2 {
            let ends = hops.iter().map(|hop| hop.starts[side] + hop.next.blocks.sizes[side]);
            assert!(
                ends.zip(hops.iter().skip(1).map(|hop| hop.starts[side]).chain([sizes[side]]))
                    .all(|(end, next)| end <= next)
            );
        }
        Self { hops, blocks: Blocks::new(Vec::new(), sizes) }
    }

    /// The adjoint operator. Stages that are reached in several ways are in `known`.
    pub(super) fn transposed(&self, known: &mut Vec<(usize, Arc<Self>)>) -> Arc<Self> {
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
    pub(super) fn apply(&self, isa: Isa, threads: usize, rows: Rows) -> Result<()> {
        rows.check(self.blocks.sizes);
        let parts = if threads > 1 { 4 * threads } else { 1 };
        let whole = self.blocks.sizes[1].max(1);
        parallel::for_each(
            threads,
            0..parts,
            || (),
            |(), part| {
                isa.run(Share { stage: self, isa, rows, first: 0, whole, part, parts });
                Ok(())
            },
        )
    }
}

/// A source and a target, which may be the same.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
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
    pub(super) fn between(source: &'a [f64], target: &'a mut [f64], width: usize) -> Self {
        let (lengths, source, target) = ([source.len(), target.len()], source.as_ptr(), target.as_mut_ptr());
        Self { source, target, lengths, width, adds: false, borrowed: PhantomData }
    }

    /// For a swap of two partons of one kind, where each block writes the rows that it reads.
    #[inline(always)]
    pub(super) fn in_place(state: &'a mut [f64], width: usize) -> Self {
        let (lengths, target) = ([state.len(); 2], state.as_mut_ptr());
        Self { source: target, target, lengths, width, adds: false, borrowed: PhantomData }
    }

    pub(super) fn adding(self) -> Self {
        Self { adds: true, ..self }
    }

    #[inline(always)]
    fn check(&self, sizes: [usize; 2]) {
        assert!(
            self.width.is_multiple_of(2) && self.lengths == [sizes[0] * self.width, sizes[1] * self.width]
        );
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
    #[inline(always)]
    fn apply_blocks<V: Vector>(&self) {
        for block in &self.stage.blocks.blocks {
            let (length, mut range) = (block.run * self.rows.width, 0..block.run * self.rows.width);
            if self.parts > 1 {
                let each = length.div_ceil(self.parts).next_multiple_of(V::LANES);
                range = length.min(self.part * each)..length.min((self.part + 1) * each);
            }
            // SAFETY: each stage lies within the one before it, and the first has been checked. The stages of a
            // level have no row in common, and other jobs have other stages or other ranges.
            unsafe { block.apply::<V>(self.rows, range) }
        }
    }
}

impl Kernel for Share<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        self.apply_blocks::<V>();
        for Hop { starts, next } in &self.stage.hops {
            let mut share = Self { stage: next, first: self.first + starts[1], ..self };
            share.rows.source = self.rows.source.wrapping_add(starts[0] * self.rows.width);
            share.rows.target = self.rows.target.wrapping_add(starts[1] * self.rows.width);
            if self.parts > 1 && next.blocks.sizes[1] <= self.whole / (8 * self.parts) {
                if share.first / self.whole.div_ceil(self.parts) != self.part {
                    continue;
                }
                share.parts = 1;
            }
            if next.hops.is_empty() { share.apply_blocks::<V>() } else { self.isa.run(share) }
        }
    }
}

/// # Safety
/// A register's worth of doubles can be read.
#[inline(always)]
unsafe fn load<V: Vector>(address: *const f64) -> V {
    // SAFETY: the caller's promise.
    unsafe { address.cast::<V>().read_unaligned() }
}

#[inline(always)]
fn splat<V: Vector>(number: f64) -> V {
    V::splat(V::Real::from_double(number))
}

impl Block {
    /// # Safety
    /// The block's runs lie within `rows`, the even `range` within a run, and no other thread uses those numbers.
    #[inline(always)]
    unsafe fn apply<V: Vector>(&self, rows: Rows, range: Range<usize>) {
        macro_rules! with_columns {
            ($($count:literal)+) => {
                // SAFETY: the caller's promise, and there is room for each column.
                unsafe {
                    match self.columns.len() {
                        $($count => self.apply_with::<V>(rows, range, &mut [V::zero(); $count], &mut [V::Pair::zero(); $count]),)+
                        _ => self.apply_large::<V>(rows, range),
                    }
                }
            };
        }
        with_columns!(1 2 3 4 5 6 7 8 9 10);
    }

    /// # Safety
    /// As for [`Self::apply`].
    #[inline(always)]
    unsafe fn apply_large<V: Vector>(&self, rows: Rows, range: Range<usize>) {
        let mut wide = SmallVec::<[V; 24]>::from_elem(V::zero(), self.columns.len());
        let mut narrow = SmallVec::<[V::Pair; 24]>::from_elem(V::Pair::zero(), self.columns.len());
        // SAFETY: the caller's promise, and there is room for each column.
        unsafe { self.apply_with::<V>(rows, range, &mut wide, &mut narrow) }
    }

    /// # Safety
    /// As for [`Self::apply`], and both slices have a register for each column.
    #[inline(always)]
    unsafe fn apply_with<V: Vector>(
        &self,
        rows: Rows,
        range: Range<usize>,
        wide: &mut [V],
        narrow: &mut [V::Pair],
    ) {
        let mut at = range.start;
        // SAFETY: the caller's promise.
        unsafe {
            while at + V::LANES <= range.end {
                self.apply_at(rows, at, wide);
                at += V::LANES;
            }
            while at < range.end {
                self.apply_at(rows, at, narrow);
                at += 2;
            }
        }
    }

    /// # Safety
    /// As for [`Self::apply_with`], with one register from `at` on as the range.
    #[inline(always)]
    unsafe fn apply_at<V: Vector>(&self, rows: Rows, at: usize, inputs: &mut [V]) {
        // SAFETY: the caller's promise. The matrix has an entry for each row and column.
        unsafe {
            for (column, input) in inputs.iter_mut().enumerate() {
                *input = load(rows.source.add(self.columns.get_unchecked(column) * rows.width + at));
            }
            let mut entries = self.matrix.as_ptr();
            for row in &self.rows {
                let target = rows.target.add(row * rows.width + at);
                let mut sum = splat::<V>(*entries).mul(inputs[0]);
                for (column, &input) in inputs.iter().enumerate().skip(1) {
                    sum = splat::<V>(*entries.add(column)).mul_add(input, sum);
                }
                target.cast::<V>().write_unaligned(if rows.adds { sum.add(load(target)) } else { sum });
                entries = entries.add(inputs.len());
            }
        }
    }
}

/// Runs `$body` for each register of a row of `$width` doubles, with `$at` as its place and `$V` as its type.
macro_rules! along_row {
    ($wide:ident as $V:ident, $at:ident < $width:expr, $body:expr) => {{
        #[inline(always)]
        fn lanes<V: Vector>() -> usize {
            V::LANES
        }
        let mut $at = 0;
        while $at + lanes::<$wide>() <= $width {
            let $V = $wide::zero();
            $body;
            $at += lanes::<$wide>();
        }
        while $at < $width {
            let $V = $wide::Pair::zero();
            $body;
            $at += 2;
        }
    }};
}

/// The register like `_` that starts at `at`.
#[inline(always)]
fn read<V: Vector>(_: V, numbers: &[f64], at: usize) -> V {
    V::load(bytemuck::cast_slice(&numbers[at..at + V::LANES]))
}

#[inline(always)]
fn write<V: Vector>(register: V, numbers: &mut [f64], at: usize) {
    bytemuck::cast_slice_mut(&mut numbers[at..at + V::LANES]).copy_from_slice(bytemuck::bytes_of(&register));
}

/// Some adjacent doubles in each row.
#[derive(Clone, Copy)]
pub(super) struct Lanes<T> {
    /// From the first of them on.
    pub(super) numbers: T,
    /// The length of a whole row.
    pub(super) stride: usize,
}

/// Copies `source`, whose rows have `width` doubles.
#[inline(always)]
pub(super) fn copy<V: Vector>(source: &[f64], width: usize, target: Lanes<&mut [f64]>) {
    let (mut from, mut to) = (0, 0);
    while from < source.len() {
        let (source, target_row) = (&source[from..from + width], &mut target.numbers[to..to + width]);
        along_row!(V as like, at < width, write(read(like, source, at), target_row, at));
        (from, to) = (from + width, to + target.stride);
    }
}

/// Adds `factor` times the squares of the rows of `state` to `sums`, which is one row.
#[inline(always)]
pub(super) fn add_squares<V: Vector>(state: &[f64], factor: f64, sums: &mut [f64]) {
    #[inline(always)]
    fn add_lanes<V: Vector>(like: V, state: &[f64], factor: f64, sums: &mut [f64], at: usize) {
        let (mut sum, mut row) = (V::zero(), at);
        while row < state.len() {
            let entry = read(like, state, row);
            (sum, row) = (entry.mul_add(entry, sum), row + sums.len());
        }
        write(sum.mul_add(splat(factor), read(like, sums, at)), sums, at);
    }
    along_row!(V as like, at < sums.len(), add_lanes(like, state, factor, sums, at));
}

/// A complex factor for each component of a row, as what multiplies the own part and what multiplies the other.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    pub(super) parts: [&'a [f64]; 2],
    pub(super) scale: f64,
}

/// `target` becomes `factors` × `state` + `sum`, or with a `state` of its own has that added.
#[inline(always)]
pub(super) fn scale_and_add<V: Vector>(
    factors: Factors,
    state: Option<&[f64]>,
    sum: Option<Lanes<&[f64]>>,
    target: &mut [f64],
) {
    #[inline(always)]
    fn in_lanes<V: Vector>(
        like: V,
        Factors { parts: [own, other], scale }: Factors,
        state: Option<&[f64]>,
        sum: Option<Lanes<&[f64]>>,
        target: &mut [f64],
        at: usize,
    ) {
        let (width, mut row, mut place) = (own.len(), at, at);
        let (own, other) = (read(like, own, at).mul(splat(scale)), read(like, other, at).mul(splat(scale)));
        while row < target.len() {
            let (entry, mut total) = match state {
                Some(state) => (read(like, state, row), read(like, target, row)),
                None => (read(like, target, row), V::zero()),
            };
            if let Some(Lanes { numbers, stride }) = sum {
                (total, place) = (total.add(read(like, numbers, place)), place + stride);
            }
            write(own.mul_add(entry, other.mul_add(entry.with_neighbours_swapped(), total)), target, row);
            row += width;
        }
    }
    along_row!(V as like, at < factors.parts[0].len(), in_lanes(like, factors, state, sum, target, at));
}
