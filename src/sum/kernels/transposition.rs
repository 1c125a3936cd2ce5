//! Trades the lanes of tiles for their rows, between the two halves of a long transform.

use super::Tile;
use crate::runtime::simd::{MAX_LANES, Vector};

/// Lane l of `to[targets[k]]` becomes lane k of `from[sources[l]]`. Both lists have a row for each lane.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the index is the inner one")]
pub(crate) fn transpose<V: Vector>(
    from: &[Tile<V>],
    sources: &[usize; MAX_LANES],
    to: &mut [Tile<V>],
    targets: &[usize; MAX_LANES],
) {
    let (mut rows, mut columns) = ([std::ptr::null(); MAX_LANES], [V::zero(); MAX_LANES]);
    for lane in 0..V::LANES {
        rows[lane] = from[sources[lane]].as_ptr().cast::<V::Real>();
    }
    for part in 0..2 {
        // SAFETY: a tile has two registers' worth of numbers.
        unsafe { V::transpose(&rows, part * V::LANES, &mut columns) };
        for lane in 0..V::LANES {
            to[targets[lane]][part] = columns[lane];
        }
    }
}
