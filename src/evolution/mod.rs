//! Colour charges applied to states and density matrices. docs/evolution.md explains the methods.

mod batches;
mod color_charges;
mod couplings;
mod damping;
mod dense;
mod density;
mod events;
mod exponential;
mod history;
mod last_emission;
mod low_rank;
mod many;
mod operators;
mod places;
mod product_traces;
mod products;
mod radiation;
mod rank;
mod sector;
mod space;
mod tables;
mod traces;

pub use color_charges::ColorCharges;
pub(crate) use damping::traces_of;
pub use density::DensityMatrix;

use num_complex::Complex64;

use crate::error::{Result, refuse};
use crate::runtime::memory;

fn zeros(len: usize) -> Result<Vec<Complex64>> {
    memory::filled(len, Complex64::ZERO, || format!("a vector of {len} entries"))
}

fn require_finite(number: Complex64, name: impl FnOnce() -> String) -> Result<()> {
    if !number.is_finite() {
        refuse!(Invalid, "{} is {number}, but must be finite", name());
    }
    Ok(())
}
