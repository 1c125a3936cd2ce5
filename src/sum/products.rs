//! u†Cv for many pairs, from the squares of u + v, u − v and u + iv, which the kernels do side by side.

use num_complex::Complex64;

use super::batch::{Events, Output, Wanted};
use super::engine::Engine;
use super::kernels::gather::Listed;
use crate::error::Result;
use crate::memory;

const SQUARES: usize = 3;
/// So many pairs fill whole tiles of any width.
const WHOLE_TILES: usize = 8;
const CACHED_BYTES: usize = 32 << 10;
/// The [cost](super::method::Costs) of combining one component of a pair, and of moving the results into tiles.
const COMBINING: f64 = 8.0;

impl Engine {
    /// The sizes have been checked.
    pub(super) fn products(&self, bras: Listed, kets: Listed, results: &mut [Complex64]) -> Result<()> {
        let (size, count) = (self.subject.size, results.len());
        let pair = |index| (bras.get(index, size), kets.get(index, size));
        let tiles = (SQUARES * count).div_ceil(self.isa.lanes());
        let in_tiles =
            self.squares.in_tiles.map(|(_, cost)| cost * tiles as f64 + COMBINING * (size * count) as f64);
        let alone = self.product.map_or(f64::INFINITY, |(_, cost)| cost * count as f64);
        if in_tiles.is_none_or(|cost| cost >= alone) {
            return results.iter_mut().enumerate().try_for_each(|(index, result)| {
                let (u, v) = pair(index);
                self.product(u, v).map(|product| *result = product)
            });
        }

        let fitting = CACHED_BYTES / (SQUARES * size * size_of::<Complex64>());
        let step = (fitting / WHOLE_TILES * WHOLE_TILES).max(WHOLE_TILES).min(count);
        let what = || format!("the products of {count} pairs of amplitudes");
        let mut combined = memory::filled(step * SQUARES * size, Complex64::ZERO, what)?;
        let mut squares = vec![0.0; step * SQUARES];
        for (first, results) in (0..).step_by(step).zip(results.chunks_mut(step)) {
            for ((index, result), room) in
                (first..).zip(&mut *results).zip(combined.chunks_mut(SQUARES * size))
            {
                *result = combine(pair(index), room).into();
            }
            let numbers = &mut squares[..SQUARES * results.len()];
            let source = Events::Listed(Listed::Adjacent(&combined), numbers.len());
            self.run(source, Output { numbers, wanted: Wanted::Squares })?;
            for (result, [plus, minus, turned]) in results.iter_mut().zip(squares.as_chunks().0) {
                *result = Complex64::new(plus - minus, plus + minus - 2.0 * turned) * (result.re / 4.0);
            }
        }
        Ok(())
    }
}

/// Writes the three combinations, and gives the factor that was taken out. Both amplitudes are brought to one size
/// first, or the larger one's square would take the digits of the product.
fn combine((u, v): (&[Complex64], &[Complex64]), room: &mut [Complex64]) -> f64 {
    let ((u_size, u_factor), (v_size, v_factor)) = (scale_of(u), scale_of(v));
    let (plus, room) = room.split_at_mut(u.len());
    let (minus, turned) = room.split_at_mut(u.len());
    for (((u, v), (plus, minus)), turned) in u.iter().zip(v).zip(plus.iter_mut().zip(minus)).zip(turned) {
        let (u, v) = (u * u_factor, v * v_factor);
        (*plus, *minus, *turned) = (u + v, u - v, u + Complex64::new(-v.im, v.re));
    }
    u_size * v_size
}

/// A power of two near the largest entry, and its inverse. Both are 0 for a vector of zeros.
fn scale_of(v: &[Complex64]) -> (f64, f64) {
    // The high halves order sizes as the doubles do, and their maximum is vectorised.
    let high_half = |part: &f64| (part.abs().to_bits() >> 32) as i32;
    let highest = bytemuck::cast_slice(v).iter().map(high_half).max().unwrap_or(0);
    if highest == 0 && v.iter().all(|&z| z == Complex64::ZERO) {
        return (0.0, 0.0);
    }
    let size = f64::from_bits(((highest >> 20).clamp(1, 2045) as u64) << 52);
    (size, size.recip())
}
