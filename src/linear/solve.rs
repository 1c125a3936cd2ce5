//! Systems of linear equations.

use num_complex::Complex64;

use super::{Grid, product};
use crate::error::Result;
use crate::matrix::Matrix;

/// Replaces a lower triangular matrix by its inverse. What stands above the diagonal must be zero.
pub(crate) fn invert_lower_triangle(matrix: &mut Grid) -> Result<()> {
    invert_block(matrix, 0, matrix.row_count())
}

/// The inverse of [[A, 0], [B, C]] has −C⁻¹ B A⁻¹ in the place of B.
fn invert_block(matrix: &mut Grid, start: usize, end: usize) -> Result<()> {
    if end - start <= 1 {
        (start..end).for_each(|at| matrix[(at, at)] = matrix[(at, at)].recip());
        return Ok(());
    }
    let middle = start.midpoint(end);
    invert_block(matrix, start, middle)?;
    invert_block(matrix, middle, end)?;
    let (left, lower) = (matrix.view().columns(start..middle), matrix.view().rows(middle..end));
    let half = product(left.rows(middle..end), left.rows(start..middle))?;
    let corner = product(lower.columns(middle..end), half.view())?;
    for column in start..middle {
        let entries = &mut matrix.column_mut(column)[middle..end];
        entries.iter_mut().zip(corner.column(column - start)).for_each(|(entry, value)| *entry = -value);
    }
    Ok(())
}

/// Replaces `sides` by `matrix`⁻¹ `sides`, by Gauss's elimination. If a column of `matrix` is a combination
/// of those before it, to within `tolerance`, its index is the error.
pub(crate) fn solve(
    mut matrix: Matrix<Complex64>,
    sides: &mut Matrix<Complex64>,
    tolerance: f64,
) -> Result<(), usize> {
    let size = matrix.row_count();
    for step in 0..size {
        let weight = |row: usize| matrix[(row, step)].l1_norm();
        let pivot = (step..size).max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        let pivot = pivot.filter(|&row| weight(row) > tolerance).ok_or(step)?;
        let inverse = matrix[(pivot, step)].finv();
        for part in [&mut matrix, sides] {
            for column in 0..part.column_count() {
                let entry = part[(pivot, column)];
                part[(pivot, column)] = part[(step, column)];
                part[(step, column)] = entry * inverse;
            }
        }
        for row in step + 1..size {
            let share = matrix[(row, step)];
            subtract_row(&mut matrix, row, share, step, step);
            subtract_row(sides, row, share, step, 0);
        }
    }
    for step in (0..size).rev() {
        (0..step).for_each(|row| subtract_row(sides, row, matrix[(row, step)], step, 0));
    }
    Ok(())
}

/// Takes `share` times the row `source` from the row `target`, from a column on.
fn subtract_row(matrix: &mut Matrix<Complex64>, target: usize, share: Complex64, source: usize, from: usize) {
    let width = matrix.column_count();
    let rows = [target, source].map(|row| row * width + from..(row + 1) * width);
    if let (Ok([target, source]), true) =
        (matrix.entries_mut().get_disjoint_mut(rows), share != Complex64::ZERO)
    {
        target.iter_mut().zip(source).for_each(|(entry, other)| *entry -= share * *other);
    }
}
