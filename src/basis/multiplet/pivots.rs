//! Chooses trace-basis vectors that span colour space at a given Nc, by a pivoted Cholesky factorisation.

use std::cmp::Reverse;

use crate::basis::{ColBasis, NumericRows};
use crate::classic::{Method, Parameters};
use crate::error::{Result, refuse};
use crate::linear::{Grid, invert_lower_triangle, product};

/// Candidates for pivots whose columns are brought up to date in one matrix product.
const PANEL: usize = 64;

/// Gives `dimension` independent vectors, and the inverse of the triangular root of their matrix.
pub(super) fn independent(
    trace: &ColBasis,
    parameters: &Parameters,
    dimension: usize,
) -> Result<(Vec<usize>, Grid)> {
    let size = trace.len();
    let rows = NumericRows::new(trace, parameters, Method::Memoised)?;
    let mut reader = rows.reader();
    let mut residuals = trace.numeric_norms(parameters)?;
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
        if residuals[candidates[0]] < 1e-11 * largest {
            refuse!(
                Invalid,
                "the trace basis has only {known} of {dimension} independent vectors, to within rounding"
            );
        }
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
            let mut column: Vec<f64> =
                reader.row(pivot)?.iter().zip(explained.column(slot)).map(|(a, b)| a - b).collect();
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
    let mut root = Grid::from_fn(dimension, dimension, triangle)?;
    invert_lower_triangle(&mut root).map(|()| (pivots, root))
}
