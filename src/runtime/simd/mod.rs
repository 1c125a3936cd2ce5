//! Vector registers. A kernel is written once, and compiled for each instruction set.
//!
//! Only code that is inlined into a kernel gets its instruction set. So kernels use `#[inline(always)]`
//! and plain loops, and do no arithmetic in closures.

#![allow(unsafe_code, reason = "vector instructions may be used only where the processor has them")]

mod portable;
mod twice;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::{Pod, Zeroable};
use once_cell::race::OnceBox;

use crate::error::Result;
use crate::runtime::settings;
pub(crate) use twice::Twice;

/// The most numbers in a register.
pub(crate) const MAX_LANES: usize = 16;

/// `f64` or `f32`.
pub trait Real: Pod + Into<f64> + Send + Sync {
    /// Whether this is `f32`.
    const IS_SINGLE: bool;
    /// The nearest number.
    fn from_double(number: f64) -> Self;
}

impl Real for f64 {
    const IS_SINGLE: bool = false;

    #[inline(always)]
    fn from_double(number: f64) -> Self {
        number
    }
}

impl Real for f32 {
    const IS_SINGLE: bool = true;

    #[inline(always)]
    fn from_double(number: f64) -> Self {
        number as f32
    }
}

/// A register. The types that implement this are private, and reach a kernel only if the processor has them.
pub(crate) trait Vector: Pod {
    type Real: Real;
    /// A register of two doubles, with the same rounding, for what is left at the end of a row.
    type Pair: Vector;
    const LANES: usize = size_of::<Self>() / size_of::<Self::Real>();

    fn splat(number: Self::Real) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self` × `other` + `sum`.
    fn mul_add(self, other: Self, sum: Self) -> Self;

    /// Takes `LANES` numbers from `offset` on in each of `LANES` rows. Register k gets the k-th of each.
    ///
    /// # Safety
    /// Those numbers can be read.
    #[inline(always)]
    unsafe fn transpose(rows: &[*const Self::Real; MAX_LANES], offset: usize, columns: &mut [Self]) {
        for (at, column) in columns[..Self::LANES].iter_mut().enumerate() {
            for (lane, row) in column.lanes_mut().iter_mut().zip(rows) {
                // SAFETY: the caller's promise.
                *lane = unsafe { *row.add(offset + at) };
            }
        }
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::zeroed()
    }

    /// The first `LANES` numbers.
    #[inline(always)]
    fn load(numbers: &[Self::Real]) -> Self {
        bytemuck::cast_slice::<_, Unaligned<Self>>(&numbers[..Self::LANES])[0].0
    }

    /// Fewer than `LANES` numbers, and then zeros.
    #[inline(always)]
    fn load_some(numbers: &[Self::Real]) -> Self {
        let mut register = Self::zero();
        for (lane, number) in register.lanes_mut().iter_mut().enumerate() {
            *number = numbers.get(lane).copied().unwrap_or(*number);
        }
        register
    }

    #[inline(always)]
    fn lanes_mut(&mut self) -> &mut [Self::Real] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }

    /// Swaps the real and the imaginary part of each complex number.
    #[inline(always)]
    fn with_neighbours_swapped(mut self) -> Self {
        for lane in (0..Self::LANES).step_by(2) {
            self.lanes_mut().swap(lane, lane + 1);
        }
        self
    }

    #[inline(always)]
    fn sum(mut self) -> f64 {
        let mut parts = [0.0; MAX_LANES];
        for (part, lane) in parts.iter_mut().zip(self.lanes_mut()) {
            *part = (*lane).into();
        }
        let mut width = Self::LANES;
        while width > 1 {
            width /= 2;
            for at in 0..width {
                parts[at] += parts[at + width];
            }
        }
        parts[0]
    }
}

/// A register at any address. With debug assertions, `read_unaligned` would take each one through the stack.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct Unaligned<V>(pub(crate) V);

// SAFETY: it has the bytes of its one field, and no others.
unsafe impl<V: Pod> Zeroable for Unaligned<V> {}
// SAFETY: as above.
unsafe impl<V: Pod> Pod for Unaligned<V> {}

/// Room for any two registers.
#[derive(Default)]
#[repr(align(64))]
pub(crate) struct Registers([f64; 16]);

impl Registers {
    pub(crate) fn bytes(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

pub(crate) trait Kernel {
    type Output;
    fn run<V: Vector>(self) -> Self::Output;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Plain,
    Avx2,
    Avx512,
}

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Isa(Level);

impl Isa {
    /// The instruction sets of this processor, from the narrowest up.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let found = [true, x86::has_avx2(), x86::has_avx512()];
        #[cfg(not(target_arch = "x86_64"))]
        let found = [true, false, false];
        [Level::Plain, Level::Avx2, Level::Avx512]
            .into_iter()
            .zip(found)
            .filter(|set| set.1)
            .map(|set| Self(set.0))
    }

    /// The widest that the settings allow. They are read once, since the smallest sums take nanoseconds.
    #[inline]
    pub(crate) fn chosen() -> Result<Self> {
        static CHOSEN: OnceBox<Isa> = OnceBox::new();
        let choose = || {
            let allowed = settings::widest_simd()?.map_or(usize::MAX, |widest| widest + 1);
            Ok(Box::new(Self::available().take(allowed).last().unwrap_or(Self(Level::Plain))))
        };
        CHOSEN.get_or_try_init(choose).copied()
    }

    /// The doubles in a register.
    pub(crate) fn lanes(self) -> usize {
        2 << self.0 as usize
    }

    /// Narrower registers that give the same digits, if `doubles` fit in them.
    pub(crate) fn narrowed_to(self, doubles: usize) -> Self {
        if doubles <= 4 { Self(self.0.min(Level::Avx2)) } else { self }
    }

    /// Runs a kernel on doubles.
    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            // SAFETY: an `Isa` is made only for what the processor has.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::with_avx512::<x86::F64x8, K>(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::with_avx2::<x86::F64x4, K>(kernel) },
            _ => portable::run::<portable::F64x2, K>(kernel),
        }
    }
}

/// An instruction set and a precision.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Width {
    pub(crate) isa: Isa,
    pub(crate) is_single: bool,
}

impl Width {
    pub(crate) fn lanes(self) -> usize {
        self.isa.lanes() << usize::from(self.is_single)
    }

    /// The size of a register.
    pub(crate) fn bytes(self) -> usize {
        self.isa.lanes() * size_of::<f64>()
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.isa.0 {
            _ if !self.is_single => self.isa.run(kernel),
            // SAFETY: an `Isa` is made only for what the processor has.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::with_avx512::<x86::F32x16, K>(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::with_avx2::<x86::F32x8, K>(kernel) },
            _ => portable::run::<portable::F32x4, K>(kernel),
        }
    }
}

/// Asks for the cache line at this address, which need not be valid.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch cannot fault.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
