//! The inverse of a triangular matrix.

use super::{Grid, product};
use crate::error::Result;

/// Replaces a lower triangular matrix by its inverse. What stands above the diagonal must be zero.
pub(super) fn invert_lower_triangle(matrix: &mut Grid) -> Result<()> {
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
