//! A pivoted Cholesky factorisation, for the scalar products of vectors that may depend on each other.

use std::cmp::Reverse;

use num_complex::Complex64;

use super::triangle::invert_lower_triangle;
use super::{Grid, Matrix, product};
use crate::error::Result;
use crate::runtime::interrupt;

/// Candidates for pivots whose columns are brought up to date in one matrix product.
const PANEL: usize = 64;
/// A vector depends on the pivots if they leave less than this of its square, next to the largest square.
const ROUNDING: f64 = 1e-11;

/// Chooses up to `dimension` independent vectors, given the squares of all and each one's scalar products. It returns them, and
/// the inverse of the triangular root of their matrix.
pub(crate) fn independent_vectors(
    mut residuals: Vec<f64>,
    dimension: usize,
    products_of: &mut dyn FnMut(usize) -> Result<Vec<f64>>,
) -> Result<(Vec<usize>, Grid)> {
    let size = residuals.len();
    let largest = residuals.iter().copied().fold(0.0, f64::max);
    // Equal residuals are the rule, so they are compared in coarse steps, which rounding cannot upset.
    let class =
        |residual: f64| (2.0 * (residual.max(1e-30 * largest) / largest).log2() + 0.37).floor() as i32;

    let mut factor = Grid::zeros(size, dimension)?;
    let mut pivots = Vec::new();
    while pivots.len() < dimension {
        let mut candidates: Vec<usize> = (0..size).collect();
        candidates.sort_by_cached_key(|&index| (Reverse(class(residuals[index])), index * 7919 % size));
        candidates.truncate(PANEL);
        let (known, best) = (pivots.len(), class(residuals[candidates[0]]));
        if residuals[candidates[0]] <= ROUNDING * largest {
            break;
        }
        interrupt::check()?;
        let chosen_rows = Grid::from_fn(known, candidates.len(), |k, slot| factor[(candidates[slot], k)])?;
        let explained = product(factor.view().columns(0..known), chosen_rows.view())?;

        let mut slots: Vec<usize> = (0..candidates.len()).collect();
        while let Some(at) =
            (0..slots.len()).min_by_key(|&at| Reverse(class(residuals[candidates[slots[at]]])))
        {
            let slot = slots.remove(at);
            let pivot = candidates[slot];
            if pivots.len() == dimension || class(residuals[pivot]) < best - 3 {
                break;
            }
            let mut column = products_of(pivot)?;
            column.iter_mut().zip(explained.column(slot)).for_each(|(entry, part)| *entry -= part);
            for recent in (known..pivots.len()).map(|k| factor.column(k)) {
                let share = recent[pivot];
                column.iter_mut().zip(recent).for_each(|(entry, other)| *entry -= share * other);
            }
            let scale = column[pivot].sqrt().recip();
            for ((entry, residual), value) in
                factor.column_mut(pivots.len()).iter_mut().zip(&mut residuals).zip(column)
            {
                *entry = value * scale;
                *residual -= *entry * *entry;
            }
            pivots.push(pivot);
        }
    }

    let triangle =
        |row: usize, column: usize| if column <= row { factor[(pivots[row], column)] } else { 0.0 };
    let mut root = Grid::from_fn(pivots.len(), pivots.len(), triangle)?;
    invert_lower_triangle(&mut root).map(|()| (pivots, root))
}

/// As [`solve`](super::solve), for a Hermitian matrix without negative eigenvalues. The independent unknowns are chosen for
/// accuracy: among thousands, those that merely come first can be so nearly dependent that no digit is left.
pub(crate) fn solve_positive(
    matrix: &Matrix<Complex64>,
    sides: &Matrix<Complex64>,
) -> Result<(Matrix<Complex64>, Vec<usize>)> {
    let (count, width) = (matrix.row_count(), sides.column_count());
    // A complex unknown is two real ones. If the matrix is real, the imaginary parts are further right-hand sides instead.
    let is_real = matrix.entries().iter().all(|entry| entry.im == 0.0);
    let (size, columns) = if is_real { (count, 2 * width) } else { (2 * count, width) };
    let turned = |at: usize, length: usize| if at < length { Complex64::ONE } else { Complex64::I };
    let entry = |row: usize, column: usize| {
        (matrix[(row % count, column % count)] * turned(row, count).conj() * turned(column, count)).re
    };
    let squares = (0..size).map(|at| entry(at, at)).collect();
    let (pivots, root) = independent_vectors(squares, size, &mut |row| {
        Ok((0..size).map(|column| entry(row, column)).collect())
    })?;
    let unit = |row: usize, column: usize| turned(pivots[row], count) * turned(column, width);
    let side = |row: usize, column: usize| {
        (sides[(pivots[row] % count, column % width)] * unit(row, column).conj()).re
    };
    let half = product(root.view(), Grid::from_fn(pivots.len(), columns, side)?.view())?;
    let (parts, mut solution) =
        (product(root.view().transposed(), half.view())?, Matrix::filled(count, width, Complex64::ZERO)?);
    for (row, pivot) in pivots.iter().enumerate() {
        (0..columns).for_each(|column| {
            solution[(pivot % count, column % width)] += unit(row, column) * parts[(row, column)]
        });
    }
    let mut is_chosen = vec![false; count];
    pivots.iter().for_each(|pivot| is_chosen[pivot % count] = true);
    Ok((solution, (0..count).filter(|&at| is_chosen[at]).collect()))
}
