//! Systems of linear equations, in any kind of number.

use num_complex::Complex64;

use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::interrupt;

/// Two vectors of length 1 that overlap by less are orthogonal, and one that adds less to the others depends on them.
pub(crate) const NEGLIGIBLE: f64 = 1e-10;

/// The arithmetic of a kind of number, on whole rows.
pub(crate) trait Field {
    type Number;

    /// The higher it is, the better a pivot the number makes. Zero has none.
    fn merit(&self, number: &Self::Number) -> Option<f64>;
    /// Divides a row by its first entry.
    fn normalise(&mut self, row: &mut [Self::Number]) -> Result<()>;
    /// Takes a row's first entry times `pivot` from it.
    fn subtract(&mut self, row: &mut [Self::Number], pivot: &[Self::Number]) -> Result<()>;
}

/// The elimination of Gauss and Jordan on the first `unknowns` columns. It returns those that do not depend on the
/// ones before them. Row k then holds, for each other column, the share of the k-th of these in it.
pub(crate) fn reduce<F: Field>(
    field: &mut F,
    matrix: &mut Matrix<F::Number>,
    unknowns: usize,
) -> Result<Vec<usize>> {
    let width = matrix.column_count();
    let (mut rows, mut pivots) = (Vec::from_iter(matrix.entries_mut().chunks_mut(width.max(1))), Vec::new());
    for column in 0..unknowns {
        interrupt::check()?;
        let (done, waiting) = rows.split_at_mut(pivots.len());
        let merits =
            waiting.iter().enumerate().filter_map(|(at, row)| Some((at, field.merit(&row[column])?)));
        let (Some((best, _)), Some((pivot, later))) =
            (merits.min_by(|a, b| b.1.total_cmp(&a.1)), waiting.split_first_mut())
        else {
            continue;
        };
        if best > 0 {
            pivot.swap_with_slice(later[best - 1]);
        }
        field.normalise(&mut pivot[column..])?;
        done.iter_mut()
            .chain(later)
            .try_for_each(|row| field.subtract(&mut row[column..], &pivot[column..]))?;
        pivots.push(column);
    }
    Ok(pivots)
}

struct Doubles;

impl Field for Doubles {
    type Number = Complex64;

    fn merit(&self, number: &Complex64) -> Option<f64> {
        Some(number.l1_norm()).filter(|&size| size > NEGLIGIBLE)
    }

    fn normalise(&mut self, row: &mut [Complex64]) -> Result<()> {
        let inverse = row[0].finv();
        row.iter_mut().for_each(|entry| *entry *= inverse);
        Ok(())
    }

    fn subtract(&mut self, row: &mut [Complex64], pivot: &[Complex64]) -> Result<()> {
        let share = row[0];
        if share != Complex64::ZERO {
            row.iter_mut().zip(pivot).for_each(|(entry, other)| *entry -= share * other);
        }
        Ok(())
    }
}

/// Writes each further column as a combination of the first `unknowns`, whose lengths must be near 1. Returns a row for
/// each unknown, and those of them that do not depend on the ones before them. The others have rows of zeros.
pub(crate) fn solve(
    mut system: Matrix<Complex64>,
    unknowns: usize,
) -> Result<(Matrix<Complex64>, Vec<usize>)> {
    let independent = reduce(&mut Doubles, &mut system, unknowns)?;
    let width = system.column_count() - unknowns;
    let mut shares = Matrix::filled(unknowns, width, Complex64::ZERO)?;
    for (row, unknown) in system.rows().zip(&independent) {
        shares.entries_mut()[unknown * width..][..width].copy_from_slice(&row[unknowns..]);
    }
    Ok((shares, independent))
}
