//! Matrices with exact entries.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::SymbolicRows;
use crate::error::{Error, Result, refuse};
use crate::exact::{Exact, ExactParameters, Truncation};
use crate::matrix::Matrix;
use crate::memory;
use crate::poly::Polynomial;
use crate::tensor::ThreeColours;

/// The most vectors whose components are solved for in fractions.
const MAX_SOLVED: usize = 600;
/// Rows are worked out about this many entries at a time.
const ENTRIES_PER_BLOCK: usize = 1 << 17;

/// Cuts some rows into blocks that are neither too large to hold nor too small to be quick.
pub(crate) fn blocks_of_rows(rows: Range<usize>, columns: usize) -> impl Iterator<Item = Range<usize>> {
    let (height, end) = (ENTRIES_PER_BLOCK.div_ceil(columns.max(1)), rows.end);
    rows.step_by(height).map(move |first| first..end.min(first + height))
}

/// How vectors are made of parts, each a plain number times an amplitude of integers.
#[derive(Default)]
pub(super) struct Parts {
    weights: IndexSet<Exact, FxBuildHasher>,
    /// For each part, its weight.
    weight_of: Vec<u32>,
    /// For each vector, where its parts end.
    ends: Vec<usize>,
}

impl Parts {
    pub(super) fn add_vector<'a>(&mut self, mut weights: impl Iterator<Item = &'a Exact>) -> Result<()> {
        let what = || "the vectors of a basis".to_string();
        weights.try_for_each(|weight| {
            memory::grow(&mut self.weights, 1, what)?;
            memory::push(&mut self.weight_of, self.weights.insert_full(weight.clone()).0 as u32, what)
        })?;
        memory::push(&mut self.ends, self.weight_of.len(), what)
    }

    /// Without a list, each vector is its own part.
    fn of(&self, vectors: Range<usize>) -> Range<usize> {
        let start =
            |vector: usize| if self.ends.is_empty() || vector == 0 { vector } else { self.ends[vector - 1] };
        start(vectors.start)..start(vectors.end)
    }

    fn weight(&self, part: usize) -> usize {
        self.weight_of.get(part).map_or(0, |&weight| weight as usize)
    }
}

enum StoredExactEntries {
    /// The sum of some matrices between the parts. A row's part counts with its weight in `left`.
    Between {
        parts: Parts,
        left: Vec<Exact>,
        matrices: Vec<SymbolicRows>,
    },
    Solved(Matrix<Exact>),
}

/// A square matrix of [`Exact`] polynomials in a form far smaller than the matrix, from which any rows can be read.
///
/// ```
/// use colorfull::{ExactRows, SymbolicRows, TraceOrder, Truncation};
///
/// let rows = ExactRows::try_from(SymbolicRows::from_order(&TraceOrder::new(1, 2)?, 0..3)?)?;
/// assert_eq!(rows.rows(0..1)?[(0, 0)].to_string(), "TR^2 (Nc^2 - 1)^2/Nc");
/// let next_to_leading = rows.truncated(Truncation::Orders(2.try_into().unwrap()))?;
/// assert_eq!(next_to_leading.rows(0..1)?[(0, 0)].to_string(), "TR^2 Nc (Nc^2 - 2)");
/// # Ok::<(), colorfull::Error>(())
/// ```
pub struct ExactRows {
    size: usize,
    source: StoredExactEntries,
    three_colours: ThreeColours,
    /// With the highest power of Nc in the matrix.
    truncation: Option<(Truncation, i64)>,
}

/// It fails if the entries have been worked out in doubles.
impl TryFrom<SymbolicRows> for ExactRows {
    type Error = Error;

    fn try_from(rows: SymbolicRows) -> Result<Self> {
        if rows.is_numerical() {
            refuse!(Invalid, "this matrix was worked out in doubles, so it has no exact form");
        }
        let parts = Parts { weights: [Exact::one()].into_iter().collect(), ..Parts::default() };
        Self::between(parts, vec![rows], |weight| Ok(weight.clone()), ThreeColours::default())
    }
}

impl ExactRows {
    pub(super) fn between(
        parts: Parts,
        matrices: Vec<SymbolicRows>,
        left: fn(&Exact) -> Result<Exact>,
        three_colours: ThreeColours,
    ) -> Result<Self> {
        let size = if parts.ends.is_empty() { matrices[0].size() } else { parts.ends.len() };
        let left = parts.weights.iter().map(left).collect::<Result<_>>()?;
        Ok(Self {
            size,
            source: StoredExactEntries::Between { parts, left, matrices },
            three_colours,
            truncation: None,
        })
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether the entries hold only for the parameters that were given, since they had to be solved for.
    pub fn is_numerical(&self) -> bool {
        matches!(self.source, StoredExactEntries::Solved(_))
    }

    /// Keeps only the first orders at large Nc in the matrix as a whole.
    pub fn truncated(self, truncation: Truncation) -> Result<Self> {
        self.three_colours.check_limit()?;
        let order = match &self.source {
            _ if self.truncation.is_some() => refuse!(Invalid, "this matrix has been truncated already"),
            StoredExactEntries::Solved(_) => {
                refuse!(Invalid, "this matrix was worked out for one Nc, so it has no large-Nc limit")
            }
            StoredExactEntries::Between { matrices, .. }
                if matrices.len() == 1 && matrices[0].size() == self.size =>
            {
                matrices[0].leading_order()?.map(|order| 2 * order)
            }
            StoredExactEntries::Between { .. } => {
                blocks_of_rows(0..self.size, self.size).try_fold(None, |order: Option<i64>, block| {
                    self.map_rows(block, Exact::half_orders)
                        .map(|orders| orders.entries().iter().fold(order, |a, &b| a.max(b)))
                })?
            }
        };
        Ok(Self { truncation: Some((truncation, order.unwrap_or(0))), ..self })
    }

    /// Some of the rows.
    pub fn rows(&self, range: Range<usize>) -> Result<Matrix<Exact>> {
        memory::require(400.0 * range.len() as f64 * self.size as f64, || {
            format!("{} rows of exact entries", range.len())
        })?;
        self.map_rows(range, |entry| Ok(entry.clone()))
    }

    /// What `convert` makes of the entries of some rows. A matrix has few distinct entries, and each is converted once.
    pub fn map_rows<T: Clone>(
        &self,
        range: Range<usize>,
        mut convert: impl FnMut(&Exact) -> Result<T>,
    ) -> Result<Matrix<T>> {
        if range.start > range.end || range.end > self.size {
            refuse!(Invalid, "there are no rows {range:?} in a matrix of {} rows", self.size);
        }
        let what = || format!("{} rows of exact entries", range.len());
        let mut entries = memory::reserved(range.len() * self.size, what)?;
        let (parts, left, matrices) = match &self.source {
            StoredExactEntries::Between { parts, left, matrices } => (parts, left, matrices),
            StoredExactEntries::Solved(matrix) => {
                range
                    .clone()
                    .flat_map(|row| matrix.row(row))
                    .try_for_each(|entry| convert(entry).map(|entry| entries.push(entry)))?;
                return Matrix::from_entries(range.len(), self.size, entries);
            }
        };
        let held = parts.of(range.clone());
        let blocks = matrices.iter().map(|matrix| matrix.rows(held.clone())).collect::<Result<Vec<_>>>()?;
        let (mut known, mut key) = (FxHashMap::<Vec<u64>, T>::default(), Vec::new());
        for (row, column) in range.clone().flat_map(|row| (0..self.size).map(move |column| (row, column))) {
            if column == 0 {
                crate::interrupt::check()?;
            }
            let pairs =
                parts.of(row..row + 1).flat_map(|a| parts.of(column..column + 1).map(move |b| (a, b)));
            let terms = pairs.flat_map(|(a, b)| {
                blocks
                    .iter()
                    .map(move |block| (parts.weight(a), parts.weight(b), &block[(a - held.start, b)]))
            });
            key.clear();
            terms.clone().for_each(|(a, b, entry)| add_to_key(&mut key, [a, b], entry));
            if !known.contains_key(&key) {
                let mut sum = Exact::zero();
                for (a, b, entry) in terms {
                    sum += left[a].times(&parts.weights[b])?.times(&Exact::of_polynomial(entry)?)?;
                }
                sum = self.three_colours.applied_to(sum)?;
                sum = self
                    .truncation
                    .map_or(Ok(sum.clone()), |(truncation, order)| sum.truncated(truncation, order))?;
                memory::require((8 * key.len() + 400 * sum.weight()) as f64, what)?;
                memory::grow(&mut known, 1, what)?;
                known.insert(key.clone(), convert(&sum)?);
            }
            entries.push(known[&key].clone());
        }
        Matrix::from_entries(range.len(), self.size, entries)
    }

    /// X with self × X = `sign` × `right`. Where a column depends on those before it, its row of X is zero.
    pub(super) fn solved(&self, right: &Self, sign: i64, parameters: &ExactParameters) -> Result<Self> {
        let size = self.size;
        if size > MAX_SOLVED {
            refuse!(
                TooLarge,
                "exact components in {size} vectors would have to be solved for; the limit is {MAX_SOLVED}"
            );
        }
        memory::require(1000.0 * (size * size) as f64, || {
            format!("solving for components in {size} vectors")
        })?;
        let own = self.map_rows(0..size, |entry| entry.value(parameters))?;
        let right = right.map_rows(0..size, |entry| entry.value(parameters)?.times(&sign.into()))?;
        let mut rows = Vec::from_iter(own.rows().zip(right.rows()).map(|(own, right)| [own, right].concat()));
        let mut pivots = Vec::new();
        for column in 0..size {
            crate::interrupt::check()?;
            let rank = pivots.len();
            let Some(found) = (rank..size).find(|&row| !rows[row][column].is_zero()) else { continue };
            rows.swap(rank, found);
            let scale = rows[rank][column].inverse()?;
            let pivot = std::mem::take(&mut rows[rank])
                .iter()
                .map(|entry| entry.times(&scale))
                .collect::<Result<Vec<_>>>()?;
            for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !entry.is_zero())) {
                let factor = -row[column].clone();
                for (entry, pivot) in row.iter_mut().zip(&pivot).skip(column).filter(|pair| !pair.1.is_zero())
                {
                    *entry += factor.times(pivot)?;
                }
            }
            rows[rank] = pivot;
            pivots.push(column);
        }
        let mut solution = Matrix::filled(size, size, Exact::zero())?;
        for (row, column) in rows.iter().zip(pivots) {
            solution.entries_mut()[column * size..][..size].clone_from_slice(&row[size..]);
        }
        Ok(Self {
            size,
            source: StoredExactEntries::Solved(solution),
            three_colours: self.three_colours.clone(),
            truncation: None,
        })
    }
}

fn add_to_key(key: &mut Vec<u64>, weights: [usize; 2], entry: &Polynomial) {
    let pair = |a: i32, b: i32| u64::from(a.cast_unsigned()) << 32 | u64::from(b.cast_unsigned());
    key.extend([pair(weights[0] as i32, weights[1] as i32), entry.terms().len() as u64]);
    for term in entry.terms() {
        key.extend([
            pair(term.tr_power, term.nc_power),
            pair(term.cf_power, term.integer),
            term.number.re.to_bits(),
            term.number.im.to_bits(),
        ]);
    }
}
