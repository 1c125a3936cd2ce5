//! Small orthogonal matrices, applied in place to a few rows each: the steps of a fast Fourier transform.

use std::ops::Range;

use super::{Numbers, RowIndices, Tile, mul_add, scaled, what};
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::Vector;

/// The most rows that one matrix mixes. Eleven letters need five.
pub(crate) const MAX_SIZE: usize = 5;

/// One matrix, and the sets of rows that it is applied to.
struct RotationRun {
    size: usize,
    matrix: usize,
    rows: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Rotations {
    runs: Vec<RotationRun>,
    rows: RowIndices,
    matrices: Numbers,
}

impl Rotations {
    /// Stores a matrix, row after row, and returns its name.
    pub(crate) fn add_matrix(&mut self, entries: &[f64]) -> Result<usize> {
        self.matrices.doubles.extend(entries);
        self.matrices.round_to_singles()?;
        Ok(self.matrices.doubles.len() - entries.len())
    }

    /// Appends a step for each `size` of the rows.
    pub(crate) fn add_steps(&mut self, matrix: usize, size: usize, rows: &[u32]) -> Result<()> {
        assert!((2..=MAX_SIZE).contains(&size));
        let start = self.rows.len();
        self.rows.extend(rows)?;
        memory::push(&mut self.runs, RotationRun { size, matrix, rows: start..self.rows.len() }, what)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Takes all the steps, or undoes them.
    #[inline(always)]
    pub(crate) fn apply<V: Vector>(&self, tiles: &mut [Tile<V>], is_inverse: bool) {
        let (rows, matrices) = (self.rows.among(tiles.len()), self.matrices.get::<V::Real>());
        for index in 0..self.runs.len() {
            let run = &self.runs[if is_inverse { self.runs.len() - 1 - index } else { index }];
            let (matrix, rows) = (&matrices[run.matrix..], &rows[run.rows.clone()]);
            // SAFETY: the rows are among the tiles.
            unsafe {
                match run.size {
                    2 => rotate::<V, 2>(matrix, is_inverse, rows, tiles),
                    3 => rotate::<V, 3>(matrix, is_inverse, rows, tiles),
                    4 => rotate::<V, 4>(matrix, is_inverse, rows, tiles),
                    _ => rotate::<V, MAX_SIZE>(matrix, is_inverse, rows, tiles),
                }
            }
        }
    }
}

/// # Safety
/// The rows are among the tiles.
#[inline(always)]
unsafe fn rotate<V: Vector, const N: usize>(
    entries: &[V::Real],
    is_transposed: bool,
    rows: &[u32],
    tiles: &mut [Tile<V>],
) {
    let (entries, mut matrix) = (&entries[..N * N], [[V::zero(); N]; N]);
    for at in 0..N * N {
        matrix[at / N][at % N] = V::splat(entries[if is_transposed { at % N * N + at / N } else { at }]);
    }
    for rows in rows.as_chunks::<N>().0 {
        let (mut places, mut old) = ([0; N], [[V::zero(); 2]; N]);
        for at in 0..N {
            places[at] = rows[at] as usize;
            // SAFETY: the caller's promise.
            old[at] = unsafe { *tiles.get_unchecked(places[at]) };
        }
        for (place, entries) in places.into_iter().zip(&matrix) {
            let mut new = scaled(entries[0], old[0]);
            for at in 1..N {
                new = mul_add(entries[at], old[at], new);
            }
            // SAFETY: the caller's promise.
            unsafe { *tiles.get_unchecked_mut(place) = new };
        }
    }
}
