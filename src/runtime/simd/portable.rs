//! Registers of sixteen bytes as plain arrays, which the compiler turns into SSE2 or NEON.

use super::{Kernel, Vector};

#[inline(never)]
pub(super) fn run<V: Vector, K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<V>()
}

macro_rules! lanewise {
    ($name:ident, $operator:tt) => {
        #[inline(always)]
        fn $name(mut self, other: Self) -> Self {
            for lane in 0..Self::LANES {
                self.0[lane] $operator other.0[lane];
            }
            self
        }
    };
}

macro_rules! register {
    ($name:ident, $real:ty, $lanes:literal) => {
        #[derive(Clone, Copy)]
        #[repr(C, align(16))]
        pub(super) struct $name([$real; $lanes]);

        // SAFETY: it is numbers without padding, and any bits are a number.
        unsafe impl bytemuck::Zeroable for $name {}
        // SAFETY: as above.
        unsafe impl bytemuck::Pod for $name {}

        impl Vector for $name {
            type Real = $real;
            type Pair = F64x2;

            #[inline(always)]
            fn splat(number: $real) -> Self {
                Self([number; $lanes])
            }

            lanewise!(add, +=);
            lanewise!(sub, -=);
            lanewise!(mul, *=);

            #[inline(always)]
            fn mul_add(self, other: Self, sum: Self) -> Self {
                self.mul(other).add(sum)
            }
        }
    };
}

register!(F64x2, f64, 2);
register!(F32x4, f32, 4);
