//! A matrix as the fewest products a b†, by elimination with full pivoting.

use num_complex::Complex64;

use super::exponential::largest_part;
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::memory;

/// What is only rounding, next to the entries that a matrix was made from.
pub(super) const ROUNDING: f64 = 1e-14;

/// The vectors a and b of a product a b†.
pub(super) type Dyad = [Vec<Complex64>; 2];

/// What is left once its entries are rounding errors of numbers of the given `size` is dropped.
pub(super) fn dyads_of(mut matrix: Matrix<Complex64>, size: f64) -> Result<Vec<Dyad>> {
    let (mut dyads, columns) = (Vec::new(), matrix.column_count());
    while dyads.len() < columns.min(matrix.row_count()) {
        let sizes = matrix.entries().iter().map(Complex64::l1_norm).enumerate();
        let Some((at, _)) =
            sizes.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|pivot| pivot.1 > ROUNDING * size)
        else {
            break;
        };
        // Each side takes half of the pivot's size, so that neither leaves the range of a double first.
        let pivot = matrix.entries()[at];
        let (root, phase) = (pivot.norm().sqrt(), pivot / pivot.norm());
        let a = Vec::from_iter(matrix.rows().map(|row| row[at % columns] / root));
        let row = matrix.row(at / columns).iter().map(|entry| entry.conj() * phase / root);
        let b = memory::collected(row, || "the products of a density matrix".into())?;
        for (row, a) in matrix.entries_mut().chunks_mut(columns).zip(&a) {
            row.iter_mut().zip(&b).for_each(|(entry, b)| *entry -= a * b.conj());
        }
        dyads.push([a, b]);
    }
    Ok(dyads)
}

/// Writes the weights of Ti ρ Tk† as a sum of dyads. The charges add up to zero, so one row and one column may be
/// subtracted from all others. That leaves the lowest rank that any such shift can.
pub(super) fn dyads_of_charges(weights: &Matrix<Complex64>) -> Result<Vec<Dyad>> {
    let partons = weights.row_count();
    let size = |at: usize| {
        (0..partons).map(|other| weights[(at, other)].l1_norm() + weights[(other, at)].l1_norm()).sum::<f64>()
    };
    let at = (0..partons).min_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap_or(0);
    let shifted = |i, k| (weights[(i, k)] - weights[(at, k)]) - (weights[(i, at)] - weights[(at, at)]);
    dyads_of(Matrix::from_fn(partons, partons, shifted)?, largest_part(weights.entries()))
}
