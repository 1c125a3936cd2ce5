//! Colour charges applied to states and density matrices. docs/evolution.md explains the methods.

mod color_charges;
mod damping;
mod dense;
mod density;
mod dipoles;
mod exponential;
mod history;
mod last_emission;
mod low_rank;
mod products;
mod radiation;
mod rank;
mod sector;
mod space;
mod tables;
mod traces;

pub use color_charges::ColorCharges;
pub use density::DensityMatrix;
pub(super) use dipoles::{Dipoles, PairTerms};

use num_complex::Complex64;

use crate::error::{Result, refuse};
use crate::linear::Matrix;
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

/// Checks a matrix that has a row and a column for each parton, and its entries where `is_read`.
fn check_couplings(
    matrix: &Matrix<Complex64>,
    partons: usize,
    is_read: fn(usize, usize) -> bool,
) -> Result<()> {
    let (rows, columns) = (matrix.row_count(), matrix.column_count());
    if (rows, columns) != (partons, partons) {
        refuse!(
            Mismatch,
            "the coefficients are a {rows} x {columns} matrix, but there are {partons} partons"
        );
    }
    (0..rows * rows).map(|at| (at / rows, at % rows)).filter(|&(i, j)| is_read(i, j)).try_for_each(
        |(i, j)| {
            require_finite(matrix[(i, j)], || format!("the coefficient of partons {} and {}", i + 1, j + 1))
        },
    )
}
