//! u†Cv for a real symmetric matrix, reading only its lower triangle.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use smallvec::SmallVec;

/// Rows that share the loads of the vector.
const BLOCK: usize = 4;
/// The widest vector register, in doubles.
const MAX_LANES: usize = 8;

/// `row(i)` must have more than `i` entries, for every index of `u` and `v`.
pub(crate) fn product<'a>(
    arch: Arch,
    row: &impl Fn(usize) -> &'a [f64],
    u: &[Complex64],
    v: &[Complex64],
) -> Complex64 {
    let half = |bra, ket| arch.dispatch(LowerHalf { row, bra, ket });
    if std::ptr::eq(u, v) || u == v { (2.0 * half(u, v).re).into() } else { half(u, v) + half(v, u).conj() }
}

/// bra† L ket, where L is the triangle below the diagonal plus half the diagonal.
struct LowerHalf<'a, F> {
    row: &'a F,
    bra: &'a [Complex64],
    ket: &'a [Complex64],
}

impl<'r, F: Fn(usize) -> &'r [f64]> WithSimd for LowerHalf<'_, F> {
    type Output = Complex64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Complex64 {
        let Self { row, bra, ket } = self;
        let (size, lanes, zero) = (ket.len(), S::F64_LANES, simd.splat_f64s(0.0));
        let padded = size.next_multiple_of(MAX_LANES);
        let mut planes = SmallVec::<[f64; 256]>::from_elem(0.0, 2 * padded);
        let (re, im) = planes.split_at_mut(padded);
        for ((re, im), z) in re.iter_mut().zip(im.iter_mut()).zip(ket) {
            (*re, *im) = (z.re, z.im);
        }
        let (re, im) = (S::as_simd_f64s(re).0, S::as_simd_f64s(im).0);

        let (mut total_re, mut total_im, mut diagonal) = (zero, zero, Complex64::ZERO);
        for first in (0..size).step_by(BLOCK) {
            // Past the end, the last row stands in, and its sums are not used.
            let rows: [&[f64]; BLOCK] = std::array::from_fn(|k| row((first + k).min(size - 1)));
            let shared = first / lanes;
            let heads = rows.map(|entries| &S::as_simd_f64s(entries).0[..shared]);
            let mut sums = [(zero, zero); BLOCK];
            for (at, (&re, &im)) in re[..shared].iter().zip(&im[..shared]).enumerate() {
                for (sum, head) in sums.iter_mut().zip(heads) {
                    *sum =
                        (simd.mul_add_e_f64s(head[at], re, sum.0), simd.mul_add_e_f64s(head[at], im, sum.1));
                }
            }
            for (i, ((mut sum_re, mut sum_im), entries)) in (first..size).zip(sums.into_iter().zip(rows)) {
                for at in shared..i.div_ceil(lanes) {
                    let part = simd.partial_load_f64s(&entries[at * lanes..i]);
                    sum_re = simd.mul_add_e_f64s(part, re[at], sum_re);
                    sum_im = simd.mul_add_e_f64s(part, im[at], sum_im);
                }
                let (bra_re, bra_im) = (simd.splat_f64s(bra[i].re), simd.splat_f64s(bra[i].im));
                let row_re = simd.mul_add_e_f64s(bra_re, sum_re, simd.mul_f64s(bra_im, sum_im));
                let row_im = simd.negate_mul_add_e_f64s(bra_im, sum_re, simd.mul_f64s(bra_re, sum_im));
                (total_re, total_im) = (simd.add_f64s(total_re, row_re), simd.add_f64s(total_im, row_im));
                diagonal += bra[i].conj() * ket[i] * entries[i];
            }
        }
        Complex64::new(simd.reduce_sum_f64s(total_re), simd.reduce_sum_f64s(total_im)) + 0.5 * diagonal
    }
}

/// u†Cv for a diagonal matrix.
#[cfg(feature = "bridge")]
pub(crate) fn diagonal_product(diagonal: &[f64], u: &[Complex64], v: &[Complex64]) -> Complex64 {
    diagonal.iter().zip(u).zip(v).map(|((entry, u), v)| u.conj() * v * entry).sum()
}
