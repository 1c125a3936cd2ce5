//! Checks the coefficients that a user gives for pairs of partons.

use num_complex::Complex64;

use super::require_finite;
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// What counts as rounding in the coefficients of dipoles, next to the largest of them.
const ROUNDING: f64 = 1e-10;

fn places(partons: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..partons).flat_map(move |i| (0..partons).map(move |j| (i, j)))
}

/// Checks that a matrix has a row and a column for each parton, and that the entries where `is_read` are finite.
fn check_entries(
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
    places(partons).filter(|&(i, j)| is_read(i, j)).try_for_each(|(i, j)| {
        require_finite(matrix[(i, j)], || format!("the coefficient of partons {} and {}", i + 1, j + 1))
    })
}

/// Checks the weights of an emission from a density matrix, all of which count.
pub(super) fn check_weights(weights: &Matrix<Complex64>, partons: usize) -> Result<()> {
    check_entries(weights, partons, |_, _| true)
}

/// Checks that the sum over i < j of c(i, j) Ti·Tj leaves out nothing that `c` says.
///
/// The real and the imaginary part of an entry below the diagonal must each be 0 or repeat its mirror's. They are
/// judged apart because Coulomb phases are often added to one side of a real symmetric matrix.
pub(super) fn check_dipoles(c: &Matrix<Complex64>, partons: usize) -> Result<()> {
    check_entries(c, partons, |i, j| i != j)?;
    let above = places(partons).filter(|(i, j)| i < j).map(|place| c[place]);
    let rounding =
        ROUNDING * above.fold(0.0, |largest, entry| entry.re.abs().max(entry.im.abs()).max(largest));
    let is_zero = |part: f64| part.abs() <= rounding;
    let adds_nothing = |part: f64, mirror: f64| is_zero(part) || is_zero(part - mirror);
    for (i, j) in places(partons).filter(|(i, j)| i >= j) {
        let (entry, mirror, row, column) = (c[(i, j)], c[(j, i)], i + 1, j + 1);
        if i == j && !(is_zero(entry.re) && is_zero(entry.im)) {
            refuse!(
                Invalid,
                "the coefficient in row {row} on the diagonal is {entry}, but a dipole has two different partons: set \
                 the diagonal to 0, and add any multiple of Ti.Ti yourself, which is CF or CA"
            );
        } else if i > j && !(adds_nothing(entry.re, mirror.re) && adds_nothing(entry.im, mirror.im)) {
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
