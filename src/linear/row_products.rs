//! Many short complex rows, each times one matrix.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;

use super::Matrix;
use crate::error::Result;
use crate::runtime::simd::{Isa, Kernel, Vector};
use crate::runtime::{memory, parallel};

/// The rows that are multiplied together.
const TOGETHER: usize = 6;

/// A complex matrix as a real one, which takes the real and the imaginary parts of a row in turn.
pub(crate) struct RowProducts {
    isa: Isa,
    real: Matrix<f64>,
}

impl RowProducts {
    /// The matrix has at least two columns.
    pub(crate) fn new(matrix: &Matrix<Complex64>, isa: Isa) -> Result<Self> {
        let entry = |row: usize, column: usize| {
            let entry = matrix[(row / 2, column / 2)] * [Complex64::ONE, Complex64::I][row % 2];
            [entry.re, entry.im][column % 2]
        };
        let (inner, width) = (2 * matrix.row_count(), 2 * matrix.column_count());
        memory::require(8.0 * (inner * (width + 8)) as f64, || "a matrix product".into())?;
        Ok(Self {
            isa: if width < isa.lanes() { isa.narrowed_to(4) } else { isa },
            real: Matrix::from_fn(inner, width, entry)?,
        })
    }

    /// There must be at least [`Self::FEWEST_ROWS`]. Returns whether all results are finite.
    pub(crate) fn write(
        &self,
        rows: &[Complex64],
        results: &mut [Complex64],
        allowed_threads: usize,
    ) -> Result<bool> {
        let (inner, width) = (self.real.row_count() / 2, self.real.column_count() / 2);
        let (count, cost) = (rows.len() / inner, 0.12 * (inner * width) as f64 + 5.0);
        let (threads, per_job) =
            (parallel::threads_within(allowed_threads, cost * count as f64), ((2e6 / cost) as usize).max(64));
        let (mut jobs, mut rest) = (Vec::new(), (rows, results));
        while !rest.0.is_empty() {
            let taken = if rest.0.len() < 2 * per_job * inner { rest.0.len() / inner } else { per_job };
            let (rows, results) = (rest.0.split_off(..taken * inner), rest.1.split_off_mut(..taken * width));
            jobs.extend(rows.zip(results).map(|job| (job, true)));
        }
        parallel::for_each(
            threads.min(jobs.len()),
            jobs.iter_mut(),
            || (),
            |(), ((rows, results), is_finite)| {
                *is_finite = self.isa.run(Job {
                    real: &self.real,
                    rows: cast_slice(rows),
                    results: cast_slice_mut(results),
                });
                Ok(())
            },
        )?;
        Ok(jobs.iter().all(|job| job.1))
    }

    pub(crate) const FEWEST_ROWS: usize = TOGETHER;
}

struct Job<'a> {
    real: &'a Matrix<f64>,
    rows: &'a [f64],
    results: &'a mut [f64],
}

impl Job<'_> {
    /// Writes `N` registers of the results of some rows. Returns zeros, unless one is not finite.
    #[inline(always)]
    fn block<V: Vector, const N: usize>(&mut self, first: usize, starts: &[usize], panel: &[V]) -> V {
        let (inner, width) = (self.real.row_count(), self.real.column_count());
        let panel = &panel.as_chunks::<N>().0[..inner];
        let rows: [&[V::Real]; TOGETHER] =
            std::array::from_fn(|row| &cast_slice(self.rows)[(first + row) * inner..][..inner]);
        let (mut sums, mut check) = ([[V::zero(); N]; TOGETHER], V::zero());
        for at in 0..inner {
            for (sums, row) in sums.iter_mut().zip(rows) {
                let part = V::splat(row[at]);
                for (sum, entry) in sums.iter_mut().zip(panel[at]) {
                    *sum = entry.mul_add(part, *sum);
                }
            }
        }
        for (row, sums) in sums.iter().enumerate() {
            for (sum, start) in sums.iter().zip(starts) {
                self.results[(first + row) * width + start..][..V::LANES]
                    .copy_from_slice(cast_slice(std::slice::from_ref(sum)));
            }
            check = check.add(sums[0].sub(sums[0]));
        }
        check
    }
}

impl Kernel for Job<'_> {
    type Output = bool;

    /// The last register of a row, and the last block of rows, overlap those before them.
    #[inline(always)]
    fn run<V: Vector>(mut self) -> bool {
        let (real, count) = (self.real, self.rows.len() / self.real.row_count());
        let width = real.column_count();
        let starts = Vec::from_iter((0..width).step_by(V::LANES).map(|start| start.min(width - V::LANES)));
        let most = if V::LANES == 8 { 4 } else { 2 };
        let mut panels = Vec::new();
        for starts in starts.chunks(starts.len().div_ceil(starts.len().div_ceil(most))) {
            let entries =
                real.rows().flat_map(|row| starts.iter().map(|&start| V::load(cast_slice(&row[start..]))));
            panels.push((starts, Vec::from_iter(entries)));
        }
        let mut check = V::zero();
        // A panel stays in the cache while it meets the rows of one group.
        for group in (0..count).step_by(16 * TOGETHER) {
            for (starts, panel) in &panels {
                for first in (group..count.min(group + 16 * TOGETHER)).step_by(TOGETHER) {
                    let first = first.min(count - TOGETHER);
                    check = check.add(match starts.len() {
                        1 => self.block::<V, 1>(first, starts, panel),
                        2 => self.block::<V, 2>(first, starts, panel),
                        3 => self.block::<V, 3>(first, starts, panel),
                        _ => self.block::<V, 4>(first, starts, panel),
                    });
                }
            }
        }
        check.sum() == 0.0
    }
}
