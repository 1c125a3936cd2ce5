//! The calls into `faer`. They name their parallelism, so that no thread pool is ever started.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};

use crate::error::{Result, refuse};
use crate::{memory, parallel};

pub(super) fn zeros(rows: usize, columns: usize) -> Result<Mat<f64>> {
    memory::require(8.0 * rows as f64 * columns as f64, || format!("a {rows} x {columns} matrix"))?;
    Ok(Mat::zeros(rows, columns))
}

/// The matrix product, on threads if it is large.
pub(super) fn product(left: MatRef<f64>, right: MatRef<f64>) -> Result<Mat<f64>> {
    const COLUMNS_PER_JOB: usize = 192;
    let mut result = zeros(left.nrows(), right.ncols())?;
    let threads = parallel::threads_for(0.05 * (left.nrows() * left.ncols()) as f64 * right.ncols() as f64);
    let mut jobs = Vec::new();
    let mut rest = result.as_mut();
    while rest.ncols() > 0 {
        let (first, width) = (right.ncols() - rest.ncols(), COLUMNS_PER_JOB.min(rest.ncols()));
        let part;
        (part, rest) = rest.split_at_col_mut(width);
        jobs.push((part, right.subcols(first, width)));
    }
    parallel::for_each(
        threads.min(jobs.len()),
        jobs.into_iter(),
        || (),
        |(), (part, right)| {
            matmul(part, Accum::Replace, left, right, 1.0, Par::Seq);
            Ok(())
        },
    )?;
    Ok(result)
}

/// For each list of (column, coefficient), that combination of the matrix's columns.
pub(super) fn combine_columns(matrix: &Mat<f64>, combinations: &[Vec<(usize, f64)>]) -> Result<Mat<f64>> {
    let mut result = zeros(matrix.nrows(), combinations.len())?;
    for (index, terms) in combinations.iter().enumerate() {
        let sum = result.col_as_slice_mut(index);
        for &(column, coefficient) in terms {
            sum.iter_mut()
                .zip(matrix.col_as_slice(column))
                .for_each(|(sum, entry)| *sum += coefficient * entry);
        }
    }
    Ok(result)
}

/// The eigenvalues of a symmetric matrix, ascending, and its eigenvectors as columns.
pub(super) fn eigen(matrix: MatRef<f64>) -> Result<(Vec<f64>, Mat<f64>)> {
    let size = matrix.nrows();
    let (mut values, mut vectors) = (Diag::zeros(size), zeros(size, size)?);
    let scratch =
        self_adjoint_evd_scratch::<f64>(size, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    let mut scratch = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut scratch);
    if self_adjoint_evd(matrix, values.as_mut(), Some(vectors.as_mut()), Par::Seq, stack, Default::default())
        .is_err()
    {
        refuse!(Invalid, "the eigenvalues of a {size} x {size} matrix did not converge");
    }
    Ok((values.column_vector().iter().copied().collect(), vectors))
}
