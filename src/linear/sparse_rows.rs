//! Many short complex rows, each times one sparse matrix.

use std::cell::Cell;

use bytemuck::{cast_slice, cast_slice_mut};
use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;

use super::Matrix;
use crate::error::Result;
use crate::runtime::simd::{Isa, Kernel, MAX_LANES, Real, Twice, Vector, prefetch};
use crate::runtime::{memory, parallel};

/// The most rows in a [`Tile`].
const MOST_ROWS: usize = MAX_LANES / 2;
/// The sums that are made at a time.
const TOGETHER: usize = 4;
const PER_CACHE_LINE: usize = 64 / size_of::<Complex64>();

/// Each result is a real multiple of one number from a list. That starts with the inputs: a zero, the row's entries, and i
/// times each. Sums of those follow, one for all columns that differ only in their sign.
pub(crate) struct SparseProducts {
    inner: usize,
    width: usize,
    /// Whether the matrix has real and imaginary parts. Only the inputs for those are made.
    has_parts: [bool; 2],
    /// The sums go by length, so that the processor foresees where a group ends. Each step has an input and a factor for each
    /// sum in the group. One that has run out takes the zero.
    steps: Vec<([u32; TOGETHER], [f64; TOGETHER])>,
    lengths: Vec<usize>,
    /// For each column, its place in the list and its factor. Empty columns at the end are left out.
    places: Vec<(u32, f64)>,
}

impl SparseProducts {
    /// `None` if a dense product is quicker.
    pub(crate) fn new(matrix: &Matrix<Complex64>) -> Result<Option<Self>> {
        let (inner, width) = (matrix.row_count(), matrix.column_count());
        let count = cast_slice::<_, f64>(matrix.entries()).iter().filter(|&&part| part != 0.0).count();
        if 4 * count > inner * width {
            return Ok(None);
        }
        memory::require(64.0 * (count + width) as f64, || "a sparse matrix".into())?;
        let (mut columns, mut has_parts) = (vec![Vec::new(); width], [false; 2]);
        for (row, entries) in matrix.rows().enumerate() {
            for (terms, entry) in columns.iter_mut().zip(entries) {
                for (part, factor) in
                    [entry.re, entry.im].into_iter().enumerate().filter(|part| part.1 != 0.0)
                {
                    terms.push(((1 + part * inner + row) as u32, factor));
                    has_parts[part] = true;
                }
            }
        }
        while columns.pop_if(|terms| terms.is_empty()).is_some() {}
        let unsigned = |terms: &Vec<(u32, f64)>| {
            Vec::from_iter(
                terms.iter().map(|&(input, factor)| (input, (factor * terms[0].1.signum()).to_bits())),
            )
        };
        let mut sums: IndexSet<_, FxBuildHasher> =
            columns.iter().filter(|terms| terms.len() > 1).map(unsigned).collect();
        sums.sort_unstable_by(|a, b| b.len().cmp(&a.len()));
        let place = |terms: &Vec<(u32, f64)>| match sums.get_index_of(&unsigned(terms)) {
            Some(sum) => ((1 + 2 * inner + sum) as u32, terms[0].1.signum()),
            None => terms.first().copied().unwrap_or_default(),
        };
        let (places, mut steps, mut lengths) = (columns.iter().map(place).collect(), Vec::new(), Vec::new());
        for group in Vec::from_iter(sums).chunks(TOGETHER) {
            lengths.push(group[0].len());
            steps.extend((0..group[0].len()).map(|step| {
                let terms = std::array::from_fn(|at| group.get(at).and_then(|terms| terms.get(step)));
                let terms = terms.map(|term| term.copied().unwrap_or_default());
                (terms.map(|term| term.0), terms.map(|term| f64::from_bits(term.1)))
            }));
        }
        Ok(Some(Self { inner, width, has_parts, steps, lengths, places }))
    }

    pub(crate) fn write(&self, rows: &[Complex64], results: &mut [Complex64], isa: Isa) -> Result<()> {
        let cost = 0.5 * self.steps.len() as f64 + 0.4 * self.width as f64;
        let per_job = MOST_ROWS * (1 + (1e5 / cost) as usize);
        parallel::for_each(
            parallel::threads_for(cost * (rows.len() / self.inner) as f64)?,
            rows.chunks(per_job * self.inner).zip(results.chunks_mut(per_job * self.width)),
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

/// One complex number of each of several rows.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Tile<V>(Twice<V>);

impl<V: Vector> Tile<V> {
    #[inline(always)]
    fn numbers(&mut self) -> &mut [Complex64] {
        cast_slice_mut(self.0.lanes_mut())
    }

    #[inline(always)]
    fn times_plus(self, factor: f64, sum: Self) -> Self {
        Self(self.0.mul_add(Twice::splat(Real::from_double(factor)), sum.0))
    }
}

impl Kernel for Job<'_> {
    type Output = ();

    /// Where a tile has more room than there are rows, the last is repeated.
    #[inline(always)]
    fn run<V: Vector>(self) {
        let &SparseProducts { inner, width, has_parts, ref steps, ref lengths, ref places } = self.matrix;
        let [zero, mut turn] = [Tile(Twice::<V>::zero()); 2];
        turn.numbers().fill(Complex64::new(-1.0, 1.0));
        let mut list = vec![zero; 1 + 2 * inner + TOGETHER * lengths.len()];
        for (rows, results) in
            self.rows.chunks(V::LANES * inner).zip(self.results.chunks_mut(V::LANES * width))
        {
            results.chunks_mut(width).for_each(|result| result[places.len()..].fill(Complex64::ZERO));
            let (last, results) = (rows.len() / inner - 1, Cell::from_mut(results).as_slice_of_cells());
            let mut next_rows = rows.as_ptr_range().end;
            let rows: [_; MOST_ROWS] = std::array::from_fn(|lane| &rows[lane.min(last) * inner..][..inner]);
            let results: [_; MOST_ROWS] =
                std::array::from_fn(|lane| &results[lane.min(last) * width..][..places.len()]);
            let (inputs, sums) = list.split_at_mut(1 + 2 * inner);
            for at in 0..inner {
                let mut tile = zero;
                for (number, row) in tile.numbers().iter_mut().zip(&rows) {
                    *number = row[at];
                }
                if has_parts[0] {
                    inputs[1 + at] = tile;
                }
                if has_parts[1] {
                    inputs[1 + inner + at] = Tile(tile.0.with_neighbours_swapped().mul(turn.0));
                }
            }
            let mut rest = &steps[..];
            for (sums, &length) in sums.as_chunks_mut().0.iter_mut().zip(lengths) {
                // A long batch comes from memory, which takes as long as the sums.
                for _ in 0..V::LANES / 2 {
                    prefetch(next_rows);
                    next_rows = next_rows.wrapping_add(PER_CACHE_LINE);
                }
                let mut totals = [zero; TOGETHER];
                for (taken, factors) in rest.split_off(..length).unwrap_or_default() {
                    for at in 0..TOGETHER {
                        totals[at] = inputs[taken[at] as usize].times_plus(factors[at], totals[at]);
                    }
                }
                *sums = totals;
            }
            for at in 0..places.len() {
                // Adding 0 keeps a zero from being printed with a sign.
                let mut tile = list[places[at].0 as usize].times_plus(places[at].1, zero);
                for (number, result) in tile.numbers().iter().zip(&results) {
                    result[at].set(*number);
                }
            }
        }
    }
}
