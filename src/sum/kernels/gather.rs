//! Turns the caller's amplitudes into tiles.

use num_complex::Complex64;

use super::{Numbers, RowIndices, mul_add, tiles, tiles_mut, what};
use crate::classic::Combination;
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, MAX_LANES, Vector, prefetch};

/// Amplitudes that are each a list of complex numbers.
#[derive(Clone, Copy)]
pub(crate) enum Listed<'a> {
    Adjacent(&'a [Complex64]),
    Anywhere(&'a dyn Scattered),
}

pub(crate) trait Scattered: Sync {
    fn amplitude(&self, index: usize) -> &[Complex64];
}

impl<A: AsRef<[Complex64]> + Sync> Scattered for &[A] {
    fn amplitude(&self, index: usize) -> &[Complex64] {
        self[index].as_ref()
    }
}

impl<'a> Listed<'a> {
    #[inline(always)]
    pub(crate) fn get(self, index: usize, size: usize) -> &'a [Complex64] {
        match self {
            Self::Adjacent(all) => &all[index * size..][..size],
            Self::Anywhere(all) => all.amplitude(index),
        }
    }
}

/// Writes `size` tiles from each list for each register's worth of events. The last event fills the lanes that are left.
pub(crate) struct FromLists<'a> {
    pub(crate) lists: &'a [Listed<'a>],
    pub(crate) events: std::ops::Range<usize>,
    pub(crate) size: usize,
    pub(crate) tiles: &'a mut [u8],
}

impl Kernel for FromLists<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { lists, events, size, tiles } = self;
        let registers = tiles_mut::<V>(tiles).as_flattened_mut().chunks_exact_mut(2 * size);
        let (mut first, mut list) = (events.start, 0);
        for registers in registers {
            let mut rows = [std::ptr::null::<V::Real>(); MAX_LANES];
            for (lane, row) in rows[..V::LANES].iter_mut().enumerate() {
                let amplitude = &lists[list].get((first + lane).min(events.end - 1), size)[..size];
                *row = bytemuck::cast_slice(amplitude).as_ptr();
            }
            let whole = 2 * size / V::LANES * V::LANES;
            for (step, columns) in registers.chunks_exact_mut(V::LANES).enumerate() {
                // SAFETY: each row has 2 × `size` numbers, as there are registers.
                unsafe { V::transpose(&rows, step * V::LANES, columns) };
            }
            for (at, register) in registers.iter_mut().enumerate().skip(whole) {
                for (lane, row) in register.lanes_mut().iter_mut().zip(&rows) {
                    // SAFETY: as above.
                    *lane = unsafe { *row.add(at) };
                }
            }
            (first, list) = if list + 1 < lists.len() { (first, list + 1) } else { (first + V::LANES, 0) };
        }
    }
}

/// Copies `rows` components of some events, which already lie side by side, `stride` apart from row to row.
pub(crate) struct FromPlanes<'a> {
    pub(crate) planes: [&'a [u8]; 2],
    pub(crate) stride: usize,
    pub(crate) events: usize,
    pub(crate) rows: usize,
    pub(crate) tiles: &'a mut [u8],
}

impl Kernel for FromPlanes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        /// How far ahead rows are prefetched, since the processor does not foresee long strides.
        const ROWS_AHEAD: usize = 3;
        let Self { planes, stride, events, rows, tiles } = self;
        let tiles = tiles_mut::<V>(tiles);
        let planes: [&[V::Real]; 2] = [bytemuck::cast_slice(planes[0]), bytemuck::cast_slice(planes[1])];
        for row in 0..rows {
            for (part, plane) in planes.iter().enumerate() {
                let mut registers = plane[row * stride..][..events].chunks_exact(V::LANES);
                let mut at = row;
                for numbers in &mut registers {
                    prefetch(numbers.as_ptr().wrapping_add(ROWS_AHEAD * stride + V::LANES - 1));
                    tiles[at][part] = V::load(numbers);
                    at += rows;
                }
                if !registers.remainder().is_empty() {
                    tiles[at][part] = V::load_some(registers.remainder());
                }
            }
        }
    }
}

/// The coefficients of the structures in each vector.
pub(crate) struct TileExpander {
    structures: usize,
    counts: Vec<u32>,
    targets: RowIndices,
    /// Real and imaginary parts in turn.
    coefficients: Numbers,
}

impl TileExpander {
    pub(crate) fn new(structures: usize, vectors: &[Combination]) -> Result<Self> {
        let (mut targets, mut parts) = (RowIndices::default(), Vec::new());
        for &(structure, coefficient) in vectors.iter().flatten() {
            targets.extend(&[structure])?;
            memory::grow(&mut parts, 2, what)?;
            parts.extend([coefficient.re, coefficient.im]);
        }
        let counts = memory::collected(vectors.iter().map(|terms| terms.len() as u32), what)?;
        Ok(Self { structures, counts, targets, coefficients: Numbers::in_both_precisions(parts)? })
    }
}

/// Turns the tiles of each amplitude's vectors into those of its structures.
pub(crate) struct Expand<'a>(pub(crate) &'a TileExpander, pub(crate) &'a [u8], pub(crate) &'a mut [u8]);

impl Kernel for Expand<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let TileExpander { structures, counts, targets, coefficients } = self.0;
        let results = tiles_mut::<V>(self.2).chunks_exact_mut(*structures);
        for (vectors, results) in tiles::<V>(self.1).chunks_exact(counts.len()).zip(results) {
            results.fill([V::zero(); 2]);
            let mut terms =
                targets.among(*structures).iter().zip(coefficients.get::<V::Real>().as_chunks().0);
            for (&vector, &count) in vectors.iter().zip(counts) {
                let times_i = [V::zero().sub(vector[1]), vector[0]];
                for (&target, &[re, im]) in terms.by_ref().take(count as usize) {
                    let sum = &mut results[target as usize];
                    *sum = mul_add(V::splat(re), vector, mul_add(V::splat(im), times_i, *sum));
                }
            }
        }
    }
}
