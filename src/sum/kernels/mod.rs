//! The inner loops.
//!
//! Most of them work on [`Tile`]s, and follow tables of row numbers. A table knows the highest row that it
//! names, which is checked once for a whole pass and not for each entry.

#![allow(unsafe_code, reason = "unchecked rows in the inner loops, and threads that share one buffer")]

pub(super) mod butterflies;
pub(crate) mod contraction;
pub(super) mod dipoles;
pub(super) mod forms;
pub(super) mod gather;
pub(super) mod jucys_murphy;
pub(super) mod pair_forms;
pub(super) mod rotations;
mod shared;
pub(super) mod swaps;
pub(super) mod transposition;
pub(crate) mod triangle;

use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Real, Vector};

/// One component of several amplitudes side by side: their real parts, and their imaginary parts.
pub(super) type Tile<V> = [V; 2];

#[inline(always)]
pub(super) fn tiles<V: Vector>(bytes: &[u8]) -> &[Tile<V>] {
    bytemuck::cast_slice(bytes)
}

#[inline(always)]
pub(super) fn tiles_mut<V: Vector>(bytes: &mut [u8]) -> &mut [Tile<V>] {
    bytemuck::cast_slice_mut(bytes)
}

/// `factor` × `tile` + `sum`.
#[inline(always)]
fn mul_add<V: Vector>(factor: V, tile: Tile<V>, sum: Tile<V>) -> Tile<V> {
    [factor.mul_add(tile[0], sum[0]), factor.mul_add(tile[1], sum[1])]
}

#[inline(always)]
fn scaled<V: Vector>(factor: V, tile: Tile<V>) -> Tile<V> {
    [factor.mul(tile[0]), factor.mul(tile[1])]
}

#[inline(always)]
fn add<V: Vector>(a: Tile<V>, b: Tile<V>) -> Tile<V> {
    [a[0].add(b[0]), a[1].add(b[1])]
}

/// Re(conj(a) b).
#[inline(always)]
pub(super) fn overlap<V: Vector>(a: Tile<V>, b: Tile<V>) -> V {
    a[0].mul_add(b[0], a[1].mul(b[1]))
}

/// conj(a) b + `sum`.
#[inline(always)]
pub(super) fn add_product<V: Vector>(a: Tile<V>, b: Tile<V>, sum: Tile<V>) -> Tile<V> {
    [a[0].mul_add(b[0], a[1].mul_add(b[1], sum[0])), a[0].mul_add(b[1], sum[1]).sub(a[1].mul(b[0]))]
}

/// Row numbers.
#[derive(Default)]
pub(super) struct RowIndices {
    numbers: Vec<u32>,
    /// All row numbers are below this.
    bound: usize,
}

impl RowIndices {
    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn extend(&mut self, rows: &[u32]) -> Result<()> {
        memory::grow(&mut self.numbers, rows.len(), what)?;
        self.numbers.extend_from_slice(rows);
        self.bound = rows.iter().fold(self.bound, |bound, &row| bound.max(row as usize + 1));
        Ok(())
    }

    /// The numbers, once it is sure that each is one of `count` rows.
    #[inline(always)]
    pub(super) fn among(&self, count: usize) -> &[u32] {
        assert!(self.bound <= count);
        &self.numbers
    }
}

/// Coefficients, for kernels of either precision.
#[derive(Default)]
pub(super) struct Numbers {
    pub(super) doubles: Vec<f64>,
    singles: Vec<f32>,
}

impl Numbers {
    pub(super) fn in_both_precisions(doubles: Vec<f64>) -> Result<Self> {
        let mut numbers = Self { doubles, singles: Vec::new() };
        numbers.round_to_singles().map(|()| numbers)
    }

    pub(super) fn round_to_singles(&mut self) -> Result<()> {
        self.singles = memory::collected(self.doubles.iter().map(|&number| number as f32), what)?;
        Ok(())
    }

    #[inline(always)]
    fn get<R: Real>(&self) -> &[R] {
        if R::IS_SINGLE { bytemuck::cast_slice(&self.singles) } else { bytemuck::cast_slice(&self.doubles) }
    }
}

/// Names the tables in the error for a lack of memory.
pub(super) fn what() -> String {
    "a table of a colour sum".into()
}
