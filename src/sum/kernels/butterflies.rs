//! Sums and differences over a group of commuting involutions: the Walsh–Hadamard transform.

use super::{Tile, what};
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Real, Vector};

/// The most involutions. Their 16 rows just fit in the registers.
pub(crate) const MAX_BITS: usize = 4;

/// The vector of a basis that stands in a row, and its sign there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct RowSlot(u32);

impl RowSlot {
    pub(crate) fn new(vector: usize, is_negated: bool) -> Self {
        Self((vector as u32) << 1 | u32::from(is_negated))
    }

    #[inline(always)]
    pub(crate) fn vector(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline(always)]
    pub(crate) fn sign(self) -> f64 {
        [1.0, -1.0][(self.0 & 1) as usize]
    }

    /// Where this slot's vector goes, with both signs.
    pub(crate) fn mapped_by(self, images: &[Self]) -> Self {
        Self(images[self.vector()].0 ^ (self.0 & 1))
    }
}

/// The rows come in runs of 2^`bits` × `stride`, in which those that are `stride` apart are transformed.
pub(crate) struct Butterflies {
    bits: usize,
    stride: usize,
    slots: Vec<RowSlot>,
    vectors: usize,
    has_signs: bool,
}

impl Butterflies {
    pub(crate) fn new(bits: usize, stride: usize, slots: Vec<RowSlot>) -> Self {
        assert!(bits <= MAX_BITS && slots.len().is_multiple_of(stride << bits));
        let vectors = slots.iter().map(|slot| slot.vector() + 1).max().unwrap_or(0);
        Self { bits, stride, vectors, has_signs: slots.iter().any(|slot| slot.sign() < 0.0), slots }
    }

    pub(crate) fn rows(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn slots(&self) -> &[RowSlot] {
        &self.slots
    }

    /// This transform for rows that stand in place already.
    pub(crate) fn in_place(&self) -> Result<Self> {
        let slots = memory::collected((0..self.rows()).map(|row| RowSlot::new(row, false)), what)?;
        Ok(Self::new(self.bits, self.stride, slots))
    }

    /// Fetches each row's vector, and writes the transform.
    #[inline(always)]
    pub(crate) fn apply<V: Vector>(&self, vectors: &[Tile<V>], rows: &mut [Tile<V>]) {
        let (vectors, rows) = (&vectors[..self.vectors], &mut rows[..self.slots.len()]);
        match self.bits {
            0 => self.apply_to::<V, 1>(vectors, rows),
            1 => self.apply_to::<V, 2>(vectors, rows),
            2 => self.apply_to::<V, 4>(vectors, rows),
            3 => self.apply_to::<V, 8>(vectors, rows),
            _ => self.apply_to::<V, 16>(vectors, rows),
        }
    }

    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the index is the inner one")]
    fn apply_to<V: Vector, const N: usize>(&self, vectors: &[Tile<V>], rows: &mut [Tile<V>]) {
        // Some processors multiply and add in other units than they add. The compiler must not undo this.
        let (stride, minus_one) = (self.stride, V::splat(Real::from_double(std::hint::black_box(-1.0))));
        for (slots, rows) in self.slots.chunks_exact(N * stride).zip(rows.chunks_exact_mut(N * stride)) {
            for first in 0..stride {
                let (mut sources, mut signs) = ([&vectors[0]; N], [1.0; N]);
                for at in 0..N {
                    // SAFETY: the run has N × `stride` slots, and each names one of the vectors.
                    unsafe {
                        let slot = *slots.get_unchecked(first + at * stride);
                        (sources[at], signs[at]) = (vectors.get_unchecked(slot.vector()), slot.sign());
                    }
                }
                for part in 0..2 {
                    let mut values = [V::zero(); N];
                    for at in 0..N {
                        values[at] = sources[at][part];
                    }
                    if self.has_signs {
                        for at in 0..N {
                            values[at] = values[at].mul(V::splat(Real::from_double(signs[at])));
                        }
                    }
                    round::<V, N, 1>(&mut values, minus_one);
                    round::<V, N, 2>(&mut values, minus_one);
                    round::<V, N, 4>(&mut values, minus_one);
                    round::<V, N, 8>(&mut values, minus_one);
                    for (at, value) in values.into_iter().enumerate() {
                        // SAFETY: the run has N × `stride` rows.
                        unsafe { rows.get_unchecked_mut(first + at * stride)[part] = value };
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn round<V: Vector, const N: usize, const BIT: usize>(values: &mut [V; N], minus_one: V) {
    for at in 0..N {
        if at & BIT != 0 {
            let (a, b) = (values[at - BIT], values[at]);
            (values[at - BIT], values[at]) = (a.add(b), minus_one.mul_add(b, a));
        }
    }
}
