//! The nearest combination of some vectors to another one.

use num_complex::Complex64;

use super::{Grid, Matrix, Planes, add_product, dot, length, solve};
use crate::error::Result;
use crate::runtime::memory;

/// A vector counts as zero if it is shorter than this, next to the longest.
const VANISHING: f64 = 1e-13;

/// The rows of a matrix. One that depends on those before it takes no share in any combination.
pub(crate) struct Span {
    vectors: Matrix<Complex64>,
    /// The inverse of their scalar products, transposed.
    inverse: Matrix<Complex64>,
}

impl Span {
    pub(crate) fn new(vectors: Matrix<Complex64>) -> Result<Self> {
        let (count, is_complex) =
            (vectors.row_count(), vectors.entries().iter().any(|entry| entry.im != 0.0));
        let bras = Planes::from_parts(is_complex, |part| {
            Grid::from_fn(count, vectors.column_count(), |row, column| part(vectors[(row, column)].conj()))
        })?;
        let products = bras.times_adjoint(&bras)?;
        let lengths = Vec::from_iter((0..count).map(|row| products.get(row, row).re.sqrt()));
        let longest = lengths.iter().copied().fold(0.0, f64::max);
        let scale = |row: usize| if lengths[row] > VANISHING * longest { lengths[row].recip() } else { 0.0 };
        let entry = |row: usize, column: usize| match column.checked_sub(count) {
            None => products.get(row, column) * scale(row) * scale(column),
            Some(unit) => Complex64::from(f64::from(row == unit) * scale(row)),
        };
        let solved = solve(Matrix::from_fn(count, 2 * count, entry)?, count)?.0;
        let inverse = Matrix::from_fn(count, count, |row, column| solved[(column, row)] * scale(column))?;
        Ok(Self { vectors, inverse })
    }

    /// Writes each vector's share in `target`, and returns the length of what they leave of it.
    pub(crate) fn write_shares(&self, target: &[Complex64], shares: &mut [Complex64]) -> Result<f64> {
        let mut rest = memory::collected(target.iter().copied(), || "the rest of a state".into())?;
        shares.fill(Complex64::ZERO);
        // The second round wins back the digits that the inverse has lost.
        for _ in 0..2 {
            let overlaps = Vec::from_iter(self.vectors.rows().map(|vector| -dot(vector, &rest)));
            let mut step = vec![Complex64::ZERO; shares.len()];
            add_product(&overlaps, &self.inverse, &mut step);
            add_product(&step, &self.vectors, &mut rest);
            shares.iter_mut().zip(step).for_each(|(share, step)| *share -= step);
        }
        Ok(length(rest.iter().copied()))
    }
}
