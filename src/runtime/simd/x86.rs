//! AVX2 and AVX-512.

use std::arch::x86_64::*;

use super::{Kernel, MAX_LANES, Vector};

pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

pub(super) fn has_avx512() -> bool {
    has_avx2() && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn with_avx2<V: Vector, K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<V>()
}

#[target_feature(enable = "avx2,fma,avx512f,avx512vl")]
pub(super) fn with_avx512<V: Vector, K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<V>()
}

macro_rules! operation {
    ($name:ident($($other:ident),+), $instruction:ident) => {
        #[inline(always)]
        fn $name(self, $($other: Self),+) -> Self {
            // SAFETY: a kernel is given this type only if the processor has its instructions.
            Self(unsafe { $instruction(self.0, $($other.0),+) })
        }
    };
}

macro_rules! register {
    ($name:ident($inner:ty), $real:ty, $splat:ident, $add:ident, $sub:ident, $mul:ident, $mul_add:ident, $load_some:expr $(, $transpose:ident)?) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub(super) struct $name($inner);

        // SAFETY: it is numbers without padding, and any bits are a number.
        unsafe impl bytemuck::Zeroable for $name {}
        // SAFETY: as above.
        unsafe impl bytemuck::Pod for $name {}

        impl Vector for $name {
            type Real = $real;
            type Pair = F64x2;

            #[inline(always)]
            fn splat(number: $real) -> Self {
                // SAFETY: a kernel is given this type only if the processor has its instructions.
                Self(unsafe { $splat(number) })
            }

            operation!(add(other), $add);
            operation!(sub(other), $sub);
            operation!(mul(other), $mul);
            operation!(mul_add(other, sum), $mul_add);

            #[inline(always)]
            fn load_some(numbers: &[$real]) -> Self {
                // SAFETY: the mask keeps the load within the numbers, and the processor has the instructions.
                Self(unsafe { $load_some(numbers.as_ptr(), numbers.len().min(Self::LANES)) })
            }

            $(#[inline(always)]
            unsafe fn transpose(rows: &[*const $real; MAX_LANES], offset: usize, columns: &mut [Self]) {
                // SAFETY: the caller's promise, and the processor has the instructions.
                unsafe { $transpose(rows, offset, columns) }
            })?
        }
    };
}

register!(
    F64x2(__m128d),
    f64,
    _mm_set1_pd,
    _mm_add_pd,
    _mm_sub_pd,
    _mm_mul_pd,
    _mm_fmadd_pd,
    first_of_2_doubles
);
register!(
    F64x4(__m256d),
    f64,
    _mm256_set1_pd,
    _mm256_add_pd,
    _mm256_sub_pd,
    _mm256_mul_pd,
    _mm256_fmadd_pd,
    first_of_4_doubles,
    transpose_4
);
register!(
    F32x8(__m256),
    f32,
    _mm256_set1_ps,
    _mm256_add_ps,
    _mm256_sub_ps,
    _mm256_mul_ps,
    _mm256_fmadd_ps,
    first_of_8_singles
);
register!(
    F64x8(__m512d),
    f64,
    _mm512_set1_pd,
    _mm512_add_pd,
    _mm512_sub_pd,
    _mm512_mul_pd,
    _mm512_fmadd_pd,
    first_of_8_doubles,
    transpose_8
);
register!(
    F32x16(__m512),
    f32,
    _mm512_set1_ps,
    _mm512_add_ps,
    _mm512_sub_ps,
    _mm512_mul_ps,
    _mm512_fmadd_ps,
    first_of_16_singles
);

macro_rules! masked_load {
    ($name:ident($start:ident: $real:ty, $count:ident) -> $register:ty = $load:expr) => {
        /// # Safety
        /// `count` numbers can be read, and the processor has the instructions.
        #[inline(always)]
        unsafe fn $name($start: *const $real, $count: usize) -> $register {
            // SAFETY: the caller's promise.
            unsafe { $load }
        }
    };
}

masked_load!(first_of_2_doubles(start: f64, count) -> __m128d =
    _mm_maskload_pd(start, _mm_cmpgt_epi64(_mm_set1_epi64x(count as i64), _mm_set_epi64x(1, 0))));
masked_load!(first_of_4_doubles(start: f64, count) -> __m256d =
    _mm256_maskload_pd(start, _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3))));
masked_load!(first_of_8_singles(start: f32, count) -> __m256 = _mm256_maskload_ps(
    start, _mm256_cmpgt_epi32(_mm256_set1_epi32(count as i32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))));
masked_load!(first_of_8_doubles(start: f64, count) -> __m512d = _mm512_maskz_loadu_pd(((1 << count) - 1) as u8, start));
masked_load!(first_of_16_singles(start: f32, count) -> __m512 = _mm512_maskz_loadu_ps(((1 << count) - 1) as u16, start));

// In both, loading half registers does the first round of shuffles for free.

/// # Safety
/// As for [`Vector::transpose`], on a processor with AVX2.
#[inline(always)]
unsafe fn transpose_4(rows: &[*const f64; MAX_LANES], offset: usize, columns: &mut [F64x4]) {
    for half in [0, 2] {
        let at = offset + half;
        // SAFETY: the caller's promise.
        unsafe {
            let even = _mm256_loadu2_m128d(rows[2].add(at), rows[0].add(at));
            let odd = _mm256_loadu2_m128d(rows[3].add(at), rows[1].add(at));
            columns[half] = F64x4(_mm256_unpacklo_pd(even, odd));
            columns[half + 1] = F64x4(_mm256_unpackhi_pd(even, odd));
        }
    }
}

/// # Safety
/// As for [`Vector::transpose`], on a processor with AVX-512.
#[inline(always)]
unsafe fn transpose_8(rows: &[*const f64; MAX_LANES], offset: usize, columns: &mut [F64x8]) {
    // SAFETY: the caller's promise.
    unsafe {
        let picks =
            [_mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15)];
        for half in [0, 4] {
            let mut joined = [_mm512_setzero_pd(); 4];
            for row in 0..4 {
                let lower = _mm512_castpd256_pd512(_mm256_loadu_pd(rows[row].add(offset + half)));
                joined[row] =
                    _mm512_insertf64x4::<1>(lower, _mm256_loadu_pd(rows[row + 4].add(offset + half)));
            }
            let [a, b, c, d] = joined;
            let pairs = [
                [_mm512_unpacklo_pd(a, b), _mm512_unpacklo_pd(c, d)],
                [_mm512_unpackhi_pd(a, b), _mm512_unpackhi_pd(c, d)],
            ];
            for column in 0..4 {
                let [first, second] = pairs[column % 2];
                columns[half + column] = F64x8(_mm512_permutex2var_pd(first, picks[column / 2], second));
            }
        }
    }
}
