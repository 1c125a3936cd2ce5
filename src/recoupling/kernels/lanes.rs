//! What a sweep does to each row by itself. A row has the lanes of the earlier movers, and then those that join.

use super::{load, splat, store};
use crate::runtime::simd::Vector;

/// So many rows stay in the cache while their lanes are gone through.
const AT_A_TIME: usize = 64;

/// Writes a row of `moved` and then one of `ket` into each of the `rows` of `joined`.
#[inline(always)]
pub(in crate::recoupling) fn join<V: Vector>(
    rows: usize,
    [moved, ket]: [&[f64]; 2],
    widths: [usize; 2],
    joined: &mut [f64],
) {
    #[inline(always)]
    unsafe fn copy<V: Vector>(source: *const f64, target: *mut f64, at: usize) {
        // SAFETY: the caller's promise.
        unsafe { store::<V>(target.add(at), load(source.add(at))) }
    }
    check(rows, widths, [moved.len(), ket.len()]);
    assert!(joined.len() == moved.len() + ket.len());
    for row in 0..rows {
        // SAFETY: the lengths have been checked, and the widths are even.
        unsafe {
            let target = joined.as_mut_ptr().add(row * (widths[0] + widths[1]));
            in_registers!(V, at in 0..widths[0], copy(moved.as_ptr().add(row * widths[0]), target, at));
            in_registers!(V, at in 0..widths[1], copy(ket.as_ptr().add(row * widths[1]), target.add(widths[0]), at));
        }
    }
}

#[inline(always)]
fn check(rows: usize, widths: [usize; 2], lengths: [usize; 2]) {
    assert!((widths[0] | widths[1]).is_multiple_of(2) && lengths == [rows * widths[0], rows * widths[1]]);
}

/// Adds `factor` times the squares of the `rows` of `state` to `sums`, which is one row.
#[inline(always)]
pub(in crate::recoupling) fn add_squares<V: Vector>(
    rows: usize,
    state: &[f64],
    factor: f64,
    sums: &mut [f64],
) {
    #[inline(always)]
    unsafe fn add<V: Vector>(first: *const f64, rows: usize, factor: f64, sums: &mut [f64], at: usize) {
        let mut sum = V::zero();
        // SAFETY: the caller's promise.
        unsafe {
            for row in 0..rows {
                let entry = load::<V>(first.add(row * sums.len() + at));
                sum = entry.mul_add(entry, sum);
            }
            store(sums.as_mut_ptr().add(at), sum.mul_add(splat(factor), load(sums.as_ptr().add(at))));
        }
    }
    check(rows, [sums.len(), 0], [state.len(), 0]);
    let mut row = 0;
    while row < rows {
        let (first, count) = (state.as_ptr().wrapping_add(row * sums.len()), AT_A_TIME.min(rows - row));
        // SAFETY: the length has been checked, and the width is even.
        unsafe { in_registers!(V, at in 0..sums.len(), add(first, count, factor, sums, at)) }
        row += count;
    }
}

/// Adds up the products of each two neighbouring states u and v. The two sums in u's lanes add up to Re(conj(u) v), and
/// those in v's lanes to the imaginary part.
#[inline(always)]
pub(in crate::recoupling) fn add_products(state: &[f64], factor: f64, sums: &mut [f64]) {
    let (sums, state) = (sums.as_chunks_mut::<4>().0, state.as_chunks::<4>().0);
    let width = sums.len();
    for rows in state.chunks((AT_A_TIME * width).max(1)) {
        for (mut at, sums) in sums.iter_mut().enumerate() {
            let mut products = [0.0; 4];
            while let Some(&[a, b, c, d]) = rows.get(at) {
                products =
                    [products[0] + a * c, products[1] + b * d, products[2] + a * d, products[3] + b * c];
                at += width;
            }
            products[3] = -products[3];
            (0..4).for_each(|part| sums[part] += factor * products[part]);
        }
    }
}

/// A complex factor for each component of a row.
#[derive(Clone, Copy)]
pub(in crate::recoupling) struct Factors<'a> {
    /// The factors of the same part of a component, real or imaginary, and of its other part.
    pub(in crate::recoupling) parts: [&'a [f64]; 2],
    pub(in crate::recoupling) scale: f64,
}

impl Factors<'_> {
    /// # Safety
    /// The factors and `deeper`, unless it is null, have a register from `lane` on.
    #[inline(always)]
    unsafe fn times<V: Vector>(self, entry: V, deeper: *const f64, lane: usize) -> V {
        // SAFETY: the caller's promise.
        unsafe {
            let other = load::<V>(self.parts[1].as_ptr().add(lane)).mul(entry.with_neighbours_swapped());
            let product = load::<V>(self.parts[0].as_ptr().add(lane)).mul_add(entry, other);
            product
                .mul_add(splat(self.scale), if deeper.is_null() { V::zero() } else { load(deeper.add(lane)) })
        }
    }
}

/// The factors times the joined rows, plus the rows of `deeper`. The first lanes of that take the place of `moved`, and
/// the others are added to `image`.
#[inline(always)]
pub(in crate::recoupling) fn settle<V: Vector>(
    rows: usize,
    factors: Factors,
    deeper: Option<&[f64]>,
    widths: [usize; 2],
    (moved, ket, image): (&mut [f64], &[f64], &mut [f64]),
) {
    #[inline(always)]
    unsafe fn replace<V: Vector>(factors: Factors, deeper: *const f64, moved: *mut f64, at: usize) {
        // SAFETY: the caller's promise.
        unsafe { store::<V>(moved.add(at), factors.times(load(moved.add(at)), deeper, at)) }
    }

    #[inline(always)]
    unsafe fn add<V: Vector>(
        factors: Factors,
        deeper: *const f64,
        ket: *const f64,
        image: *mut f64,
        lanes: [usize; 2],
    ) {
        let [first, at] = lanes;
        // SAFETY: the caller's promise.
        unsafe {
            store(
                image.add(at),
                factors.times::<V>(load(ket.add(at)), deeper, first + at).add(load(image.add(at))),
            )
        }
    }
    let width = widths[0] + widths[1];
    check(rows, widths, [moved.len(), ket.len()]);
    assert!(image.len() == ket.len() && deeper.is_none_or(|deeper| deeper.len() == rows * width));
    assert!(factors.parts[0].len() >= width && factors.parts[1].len() >= width);
    for row in 0..rows {
        // SAFETY: the lengths have been checked, and the widths are even.
        unsafe {
            let deeper = deeper.map_or(std::ptr::null(), |deeper| deeper.as_ptr().add(row * width));
            let (ket, image) = (ket.as_ptr().add(row * widths[1]), image.as_mut_ptr().add(row * widths[1]));
            in_registers!(V, at in 0..widths[0], replace(factors, deeper, moved.as_mut_ptr().add(row * widths[0]), at));
            in_registers!(V, at in 0..widths[1], add(factors, deeper, ket, image, [widths[0], at]));
        }
    }
}
