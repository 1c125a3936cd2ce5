//! Checks the coefficients that a user gives for pairs of partons.

use num_complex::Complex64;

use super::require_finite;
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// What counts as rounding in the coefficients of dipoles, next to the largest of them.
const ROUNDING: f64 = 1e-10;

fn check_shape(matrix: &Matrix<Complex64>, partons: usize) -> Result<()> {
    let (rows, columns) = (matrix.row_count(), matrix.column_count());
    if (rows, columns) != (partons, partons) {
        refuse!(
            Mismatch,
            "the coefficients are a {rows} x {columns} matrix, but there are {partons} partons"
        );
    }
    Ok(())
}

fn check_finite(c: &[Complex64], partons: usize) -> Result<()> {
    let Some(at) = c.iter().position(|entry| !entry.is_finite()) else { return Ok(()) };
    require_finite(c[at], || {
        format!("the coefficient of partons {} and {}", at / partons + 1, at % partons + 1)
    })
}

/// Checks the weights of an emission from a density matrix, all of which count.
pub(super) fn check_weights(weights: &Matrix<Complex64>, partons: usize) -> Result<()> {
    check_shape(weights, partons).and_then(|()| check_finite(weights.entries(), partons))
}

pub(super) fn check_matrix_of_dipoles(c: &Matrix<Complex64>, partons: usize) -> Result<()> {
    check_shape(c, partons).and_then(|()| check_dipoles(c.entries(), partons))
}

/// Checks that the sum over i < j of c(i, j) Ti·Tj leaves out nothing that `c` says, which has row after row.
///
/// The real and the imaginary part of an entry below the diagonal must each be 0 or repeat its mirror's. They are
/// judged apart because Coulomb phases are often added to one side of a real symmetric matrix.
pub(super) fn check_dipoles(c: &[Complex64], partons: usize) -> Result<()> {
    let (mut largest, mut total) = (0.0, 0.0);
    for (i, row) in c.chunks_exact(partons).enumerate() {
        for part in row[i + 1..].iter().flat_map(|entry| [entry.re.abs(), entry.im.abs()]) {
            (largest, total) = (if part > largest { part } else { largest }, total + part);
        }
    }
    if !total.is_finite() {
        check_finite(c, partons)?;
    }
    let rounding = ROUNDING * largest;
    let is_zero = |part: f64| part.abs() <= rounding;
    let adds_nothing = |part: f64, mirror: f64| is_zero(part) || is_zero(part - mirror);
    for (i, j) in (0..partons).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let (entry, mirror, row, column) = (c[i * partons + j], c[j * partons + i], i + 1, j + 1);
        if i == j && !(is_zero(entry.re) && is_zero(entry.im)) {
            refuse!(
                Invalid,
                "the coefficient in row {row} on the diagonal is {entry}, but a dipole has two different partons: set \
                 the diagonal to 0, and add any multiple of Ti.Ti yourself, which is CF or CA"
            );
        } else if i > j && !(adds_nothing(entry.re, mirror.re) && adds_nothing(entry.im, mirror.im)) {
            check_finite(c, partons)?;
            refuse!(
                Invalid,
                "the coefficient in row {row}, column {column} is {entry} and its mirror is {mirror}, but the sum is \
                 over i < j: put the whole coefficient of T{column}.T{row} above the diagonal, and below it 0 or the \
                 same number"
            );
        }
    }
    Ok(())
}
