//! Matrix products.

use super::{Grid, View};
use crate::error::Result;
use crate::runtime::{memory, parallel};

/// The matrix product, on threads if it is large.
pub(crate) fn product(left: View, right: View) -> Result<Grid> {
    const COLUMNS_PER_JOB: usize = 384;
    /// What the kernel allocates for its packed panels.
    const PANEL_BYTES: f64 = 2e6;
    let ([rows, inner], columns) = (left.shape, right.shape[1]);
    let mut result = Grid::zeros(rows, columns)?;
    let threads = parallel::threads_for(0.05 * (rows * inner) as f64 * columns as f64)?;
    memory::require(PANEL_BYTES.min(8.0 * (inner * (rows + columns)) as f64), || "a matrix product".into())?;
    let jobs = result.entries_mut().chunks_mut((rows * COLUMNS_PER_JOB).max(1));
    parallel::for_each(
        threads.min(jobs.len()),
        jobs.zip((0..).step_by(COLUMNS_PER_JOB)),
        || (),
        |(), (part, first)| {
            multiply(part, left, right.columns(first..columns.min(first + COLUMNS_PER_JOB)));
            Ok(())
        },
    )?;
    Ok(result)
}

#[expect(unsafe_code, reason = "the vector kernel takes pointers")]
fn multiply(result: &mut [f64], left: View, right: View) {
    let ([rows, inner], columns) = (left.shape, right.shape[1]);
    assert!(right.shape[0] == inner && result.len() == rows * columns);
    let ([a_down, a_across], [b_down, b_across]) =
        (left.strides.map(usize::cast_signed), right.strides.map(usize::cast_signed));
    let (a, b, c) = (left.entries.as_ptr(), right.entries.as_ptr(), result.as_mut_ptr());
    let c_across = rows.cast_signed();
    // SAFETY: a view's entries lie within its slice, and the result has just been checked.
    unsafe {
        matrixmultiply::dgemm(
            rows, inner, columns, 1.0, a, a_down, a_across, b, b_down, b_across, 0.0, c, 1, c_across,
        );
    }
}

/// For each list of (column, coefficient), that combination of the matrix's columns.
pub(crate) fn combine_columns(matrix: &Grid, combinations: &[Vec<(usize, f64)>]) -> Result<Grid> {
    let mut result = Grid::zeros(matrix.row_count(), combinations.len())?;
    for (sum, terms) in result.columns_mut().zip(combinations) {
        for &(column, coefficient) in terms {
            sum.iter_mut().zip(matrix.column(column)).for_each(|(sum, entry)| *sum += coefficient * entry);
        }
    }
    Ok(result)
}
