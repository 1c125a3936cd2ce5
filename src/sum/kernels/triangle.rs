//! u†Cv for a real symmetric matrix, reading only its lower triangle.

use num_complex::Complex64;

use crate::runtime::simd::{Isa, Kernel, Real, Vector};

/// Rows that share the loads of the vector.
const BLOCK: usize = 4;
/// Up to this size, filling vector registers takes longer than the sum.
const FEW_ROWS: usize = 16;
/// The widest vector register, in doubles.
const MAX_LANES: usize = 8;

/// Read from the right place, these weigh the entries before, on and after the diagonal.
const WEIGHTS: [f64; 4 * MAX_LANES] = {
    let mut weights = [0.0; 4 * MAX_LANES];
    let mut at = 0;
    while at <= DIAGONAL {
        weights[at] = if at < DIAGONAL { 1.0 } else { 0.5 };
        at += 1;
    }
    weights
};
const DIAGONAL: usize = 2 * MAX_LANES;

/// `row(i)` must have more than `i` entries, for every index of `u` and `v`.
pub(crate) fn product<'a>(
    isa: Isa,
    row: &impl Fn(usize) -> &'a [f64],
    u: &[Complex64],
    v: &[Complex64],
) -> Complex64 {
    let half = |bra, ket| LowerHalf { row, bra, ket }.sum(isa);
    if std::ptr::eq(u, v) || u == v { square(isa, row, v).into() } else { half(u, v) + half(v, u).conj() }
}

#[inline]
pub(crate) fn square<'a>(isa: Isa, row: &impl Fn(usize) -> &'a [f64], v: &[Complex64]) -> f64 {
    2.0 * LowerHalf { row, bra: v, ket: v }.sum(isa).re
}

#[inline(always)]
fn load<V: Vector>(numbers: &[f64]) -> V {
    V::load(bytemuck::cast_slice(numbers))
}

/// bra† L ket, where L is the triangle below the diagonal plus half the diagonal.
struct LowerHalf<'a, F> {
    row: &'a F,
    bra: &'a [Complex64],
    ket: &'a [Complex64],
}

impl<'r, F: Fn(usize) -> &'r [f64]> LowerHalf<'_, F> {
    #[inline]
    fn sum(self, isa: Isa) -> Complex64 {
        if self.ket.len() <= FEW_ROWS { self.plainly() } else { isa.run(self) }
    }

    #[inline]
    fn plainly(self) -> Complex64 {
        let term = |(i, bra): (usize, &Complex64)| {
            let (row, ket) = (&(self.row)(i)[..=i], &self.ket[..=i]);
            let before = row[..i].iter().zip(ket).map(|(entry, z)| z * entry);
            bra.conj() * before.fold(ket[i] * (0.5 * row[i]), |sum, term| sum + term)
        };
        self.bra.iter().enumerate().map(term).sum()
    }
}

impl<'r, F: Fn(usize) -> &'r [f64]> Kernel for LowerHalf<'_, F> {
    type Output = Complex64;

    #[inline(always)]
    fn run<V: Vector>(self) -> Complex64 {
        let Self { row, bra, ket } = self;
        let (size, lanes, zero) = (ket.len(), V::LANES, V::zero());
        let padded = size.next_multiple_of(MAX_LANES);
        // Small sums must not allocate, nor clear much more than they use.
        let (mut small, mut medium, mut large);
        let planes: &mut [f64] = if padded <= 64 {
            small = [0.0; 128 + MAX_LANES];
            &mut small
        } else if padded <= 512 {
            medium = [0.0; 1024 + MAX_LANES];
            &mut medium
        } else {
            large = vec![0.0; 2 * padded + MAX_LANES];
            &mut large
        };
        // Loads that straddle two cache lines take twice as long.
        let start = planes.as_ptr().addr().wrapping_neg() / size_of::<f64>() % MAX_LANES;
        let (re, im) = planes[start..].split_at_mut(padded);
        for ((re, im), z) in re.iter_mut().zip(im.iter_mut()).zip(ket) {
            (*re, *im) = (z.re, z.im);
        }
        let (re, im): (&[V], &[V]) = (bytemuck::cast_slice(re), bytemuck::cast_slice(&im[..padded]));

        let (mut total_re, mut total_im) = (zero, zero);
        for first in (0..size).step_by(BLOCK) {
            // Past the end, the last row stands in, and its sums are not used.
            let (shared, mut rows) = (first / lanes, [&[][..]; BLOCK]);
            for (k, entries) in rows.iter_mut().enumerate() {
                *entries = row((first + k).min(size - 1));
            }
            let (mut sums_re, mut sums_im) = ([zero; BLOCK], [zero; BLOCK]);
            let whole = |k: usize| rows[k][..shared * lanes].chunks_exact(lanes);
            let (a, b, c, d) = (whole(0), whole(1), whole(2), whole(3));
            for (((a, b), (c, d)), (&re, &im)) in a.zip(b).zip(c.zip(d)).zip(re.iter().zip(im)) {
                for (k, entries) in [load::<V>(a), load(b), load(c), load(d)].into_iter().enumerate() {
                    (sums_re[k], sums_im[k]) =
                        (entries.mul_add(re, sums_re[k]), entries.mul_add(im, sums_im[k]));
                }
            }
            for k in 0..BLOCK {
                let i = first + k;
                if i == size {
                    break;
                }
                let (mut sum_re, mut sum_im) = (sums_re[k], sums_im[k]);
                for at in shared..i / lanes + 1 {
                    let rest = &rows[k][at * lanes..];
                    let entries = if rest.len() >= lanes {
                        load(rest)
                    } else {
                        V::load_some(bytemuck::cast_slice(rest))
                    };
                    let part = entries.mul(load(&WEIGHTS[DIAGONAL + at * lanes - i..]));
                    (sum_re, sum_im) = (part.mul_add(re[at], sum_re), part.mul_add(im[at], sum_im));
                }
                let (bra_re, bra_im) =
                    (V::splat(Real::from_double(bra[i].re)), V::splat(Real::from_double(bra[i].im)));
                total_re = total_re.add(bra_re.mul_add(sum_re, bra_im.mul(sum_im)));
                total_im = total_im.add(bra_re.mul(sum_im).sub(bra_im.mul(sum_re)));
            }
        }
        Complex64::new(total_re.sum(), total_im.sum())
    }
}

/// u†Cv for a diagonal matrix.
#[inline]
pub(crate) fn diagonal_product(
    diagonal: impl Iterator<Item = f64>,
    u: &[Complex64],
    v: &[Complex64],
) -> Complex64 {
    diagonal.zip(u).zip(v).map(|((entry, u), v)| u.conj() * v * entry).sum()
}
