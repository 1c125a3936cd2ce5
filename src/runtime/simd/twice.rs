//! Two registers as one, so that a kernel has two sums on their way at a time.

use super::Vector;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Twice<V>([V; 2]);

// SAFETY: it is two registers without padding.
unsafe impl<V: Vector> bytemuck::Zeroable for Twice<V> {}
// SAFETY: as above.
unsafe impl<V: Vector> bytemuck::Pod for Twice<V> {}

macro_rules! in_both {
    ($name:ident($($other:ident),*)) => {
        #[inline(always)]
        fn $name(self, $($other: Self),*) -> Self {
            Self([self.0[0].$name($($other.0[0]),*), self.0[1].$name($($other.0[1]),*)])
        }
    };
}

impl<V: Vector> Vector for Twice<V> {
    type Real = V::Real;
    type Pair = V::Pair;

    #[inline(always)]
    fn splat(number: V::Real) -> Self {
        Self([V::splat(number); 2])
    }

    in_both!(add(other));
    in_both!(sub(other));
    in_both!(mul(other));
    in_both!(mul_add(other, sum));
    in_both!(with_neighbours_swapped());
}
