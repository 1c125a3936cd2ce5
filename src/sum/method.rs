//! What every way of doing a colour sum looks like from outside.

use std::panic::{RefUnwindSafe, UnwindSafe};

use num_complex::Complex64;

use super::workspace::Pools;
use crate::error::Result;
use crate::runtime::simd::{Isa, Width};

/// What a method takes for each job that it can do, in operations on one vector register. The estimates
/// count the operations of the inner loops, and need only be right to within a factor of two. A method that has a job
/// also does it between two amplitudes.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Costs {
    /// v†Cv.
    pub(crate) square: Option<f64>,
    /// Cv.
    pub(crate) apply: Option<f64>,
    /// The correlators of all pairs of partons.
    pub(crate) correlators: Option<f64>,
    /// The squares of as many events as a register has lanes.
    pub(crate) tile_of_squares: Option<f64>,
    /// The correlators of as many events as a register has lanes.
    pub(crate) tile_of_correlators: Option<f64>,
}

/// What one call may use.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) isa: Isa,
    pub(crate) threads: usize,
    pub(crate) pools: &'a Pools,
}

/// Events side by side in the lanes of registers.
pub(crate) struct Batch<'a> {
    pub(super) width: Width,
    /// One for each helicity.
    pub(super) weights: &'a [f64],
    /// For each register's worth of events, helicity and component, a [tile](super::kernels::Tile).
    pub(super) amplitudes: &'a [u8],
    /// For each register's worth of events and each sum, a register to add to.
    pub(super) sums: &'a mut [u8],
    pub(super) room: &'a mut [u8],
}

/// A sum may cross threads, and be used after a panic.
pub(crate) trait Shareable: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Shareable for T {}

/// A method has the jobs for which it names a [cost](Costs), and is asked for no other.
///
/// Its sums are the square alone, or else those of [`Charges`](super::charges::Charges).
pub(crate) trait Method: Shareable {
    fn square(&self, call: Call, v: &[Complex64]) -> Result<f64> {
        Ok(self.product(call, v, v)?.re)
    }

    fn product(&self, _: Call, _u: &[Complex64], _v: &[Complex64]) -> Result<Complex64> {
        not_offered()
    }

    fn apply(&self, _: Call, _v: &[Complex64], _result: &mut [Complex64]) -> Result<()> {
        not_offered()
    }

    /// Writes the sums for the correlators.
    fn correlate(&self, _: Call, _v: &[Complex64], _sums: &mut [f64]) -> Result<()> {
        not_offered()
    }

    /// Writes the sums for the correlators between two amplitudes.
    fn correlate_pair(
        &self,
        _: Call,
        _u: &[Complex64],
        _v: &[Complex64],
        _sums: &mut [Complex64],
    ) -> Result<()> {
        not_offered()
    }

    /// The bytes of scratch for one amplitude's tiles.
    fn tile_room(&self, _: Width) -> usize {
        not_offered()
    }

    fn add_tiles(&self, _: Batch) -> Result<()> {
        not_offered()
    }

    /// For a batch of doubles with a bra and a ket in place of the helicities. Each sum is a tile, and there is room for
    /// two amplitudes.
    fn pair_tiles(&self, _: Batch) -> Result<()> {
        not_offered()
    }
}

fn not_offered() -> ! {
    unreachable!("a method was asked for a job that it has no cost for")
}
