//! Many complex rows, each times one sparse matrix whose entries have a common phase.

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;

use super::Matrix;
use crate::error::Result;
use crate::runtime::simd::{Isa, Kernel, Vector};
use crate::runtime::{memory, parallel};

/// The rows that stand side by side.
const TOGETHER: usize = 8;

pub(crate) struct SparseProducts {
    inner: usize,
    phase: Complex64,
    /// The distinct columns up to a factor: their entries, and where each ends.
    entries: Vec<(u32, f64)>,
    ends: Vec<usize>,
    /// For each column, which of those it is, and its factor.
    columns: Vec<(u32, f64)>,
}

impl SparseProducts {
    /// `None` if the matrix is not of that kind.
    pub(crate) fn new(matrix: &Matrix<Complex64>) -> Result<Option<Self>> {
        let nonzero = || matrix.entries().iter().filter(|&&entry| entry != Complex64::ZERO);
        let phase = if nonzero().all(|entry| entry.re == 0.0) { Complex64::I } else { Complex64::ONE };
        if 4 * nonzero().count() > matrix.entries().len() || nonzero().any(|entry| (entry / phase).im != 0.0)
        {
            return Ok(None);
        }
        let (mut distinct, what) =
            (IndexSet::<Vec<(u32, u64)>, FxBuildHasher>::default(), || "a sparse matrix".into());
        memory::require(40.0 * nonzero().count() as f64, what)?;
        let column = |column: usize| {
            let terms =
                (0..).zip(matrix.rows().map(|row| (row[column] / phase).re)).filter(|term| term.1 != 0.0);
            let terms = Vec::from_iter(terms);
            let sign = terms.first().map_or(1.0, |term| term.1.signum());
            (
                distinct
                    .insert_full(
                        terms.into_iter().map(|(row, entry)| (row, (sign * entry).to_bits())).collect(),
                    )
                    .0 as u32,
                sign,
            )
        };
        let columns = memory::collected((0..matrix.column_count()).map(column), what)?;
        let entries = distinct.iter().flatten().map(|&(row, bits)| (row, f64::from_bits(bits))).collect();
        let ends = distinct
            .iter()
            .scan(0, |end, terms| Some(*end + terms.len()).inspect(|next| *end = *next))
            .collect();
        Ok(Some(Self { inner: matrix.row_count(), phase, entries, ends, columns }))
    }

    pub(crate) fn write(&self, rows: &[Complex64], results: &mut [Complex64], isa: Isa) -> Result<()> {
        let cost = 0.15 * self.entries.len() as f64 + 0.5 * self.columns.len() as f64;
        let per_job = TOGETHER * (1 + (1e5 / cost) as usize);
        let jobs = rows.chunks(per_job * self.inner).zip(results.chunks_mut(per_job * self.columns.len()));
        parallel::for_each(
            parallel::threads_for(cost * (rows.len() / self.inner) as f64)?,
            jobs,
            || (),
            |(), (rows, results)| {
                isa.run(Job { matrix: self, rows, results });
                Ok(())
            },
        )
    }
}

struct Job<'a> {
    matrix: &'a SparseProducts,
    rows: &'a [Complex64],
    results: &'a mut [Complex64],
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Tile([Complex64; TOGETHER]);

impl Kernel for Job<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (SparseProducts { inner, phase, entries, ends, columns }, zero) =
            (self.matrix, Tile([Complex64::ZERO; TOGETHER]));
        let (mut inputs, mut sums) = (vec![zero; *inner], vec![zero; ends.len()]);
        for (rows, results) in
            self.rows.chunks(TOGETHER * inner).zip(self.results.chunks_mut(TOGETHER * columns.len()))
        {
            for (lane, row) in (0..TOGETHER).zip(rows.chunks_exact(*inner)) {
                inputs.iter_mut().zip(row).for_each(|(input, entry)| input.0[lane] = entry * phase);
            }
            let mut start = 0;
            for (sum, &end) in sums.iter_mut().zip(ends) {
                let mut totals = [V::zero(); TOGETHER];
                let totals = &mut totals[..2 * TOGETHER / V::LANES];
                for &(row, entry) in &entries[start..end] {
                    let (parts, entry) = (
                        bytemuck::cast_slice(&inputs[row as usize].0),
                        V::splat(bytemuck::cast_slice(&[entry])[0]),
                    );
                    for (at, total) in totals.iter_mut().enumerate() {
                        *total = V::load(&parts[at * V::LANES..]).mul_add(entry, *total);
                    }
                }
                sum.0.copy_from_slice(bytemuck::cast_slice(totals));
                start = end;
            }
            for (lane, result) in (0..TOGETHER).zip(results.chunks_exact_mut(columns.len())) {
                for (entry, &(sum, sign)) in result.iter_mut().zip(columns) {
                    // Adding 0 keeps a zero from being printed with a sign.
                    *entry = sums[sum as usize].0[lane] * sign + Complex64::ZERO;
                }
            }
        }
    }
}
