//! The inner loops.
//!
//! A state has a row of `width` doubles for each chain: the real and imaginary parts of one or more components side
//! by side. Chains that differ only in their last steps are adjacent, so a block acts on whole runs of rows.

#![allow(unsafe_code, reason = "unchecked rows in the inner loops, and threads that share one buffer")]

/// Calls a function along an even range of doubles, each time for the widest register that still fits from `$at` on.
macro_rules! in_registers {
    ($wide:ident, $at:ident in $range:expr, $function:ident($($argument:expr),*)) => {{
        let std::ops::Range { start: mut $at, end } = $range;
        while $at + 2 * $wide::LANES <= end {
            $function::<crate::runtime::simd::Twice<$wide>>($($argument),*);
            $at += 2 * $wide::LANES;
        }
        if $at + $wide::LANES <= end {
            $function::<$wide>($($argument),*);
            $at += $wide::LANES;
        }
        while $at < end {
            $function::<$wide::Pair>($($argument),*);
            $at += 2;
        }
    }};
}

mod blocks;
mod lanes;
mod stages;

pub(super) use blocks::{Block, Blocks, Rows};
pub(super) use lanes::{Factors, add_products, add_squares, join, settle};
pub(super) use stages::{Hop, Stage};

use crate::runtime::simd::{Real, Unaligned, Vector};

/// # Safety
/// A register's worth of doubles can be read.
#[inline(always)]
unsafe fn load<V: Vector>(address: *const f64) -> V {
    // SAFETY: the caller's promise.
    unsafe { (*address.cast::<Unaligned<V>>()).0 }
}

/// # Safety
/// A register's worth of doubles can be written.
#[inline(always)]
unsafe fn store<V: Vector>(address: *mut f64, register: V) {
    // SAFETY: the caller's promise.
    unsafe { *address.cast() = Unaligned(register) }
}

#[inline(always)]
fn splat<V: Vector>(number: f64) -> V {
    V::splat(V::Real::from_double(number))
}
