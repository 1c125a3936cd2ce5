//! Between products of quark lines and chains of multiplets, without a matrix.
//!
//! The first quark has either emitted a gluon last, or runs straight into an antiquark. Both leave a structure with
//! fewer partons. If no quark is left, the first gluon is opened into a pair. The choices on this way are the digits of
//! a structure's *key*. Structures that begin alike share their last and largest steps, as in Horner's scheme.
//!
//! The partons are coupled as they are numbered in the trace basis.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::chains::{Tail, what};
use super::kernels::{Rows, Stage};
use super::loose::Loose;
use super::moves::Recoupler;
use super::six_j::Operation;
use super::states::{sorting_swaps, zeros};
use crate::algebra::IndexKind::{Antiquark, Gluon, Quark};
use crate::classic::Skeleton;
use crate::error::Result;
use crate::permutation::factorial;
use crate::runtime::{interrupt, memory};

/// The states of structures with up to so many pairs plus gluons are kept.
const KEPT_ITEMS: usize = 4;

/// A structure's key, and a number that belongs to it.
pub(crate) type Term = (u64, Complex64);

/// The numbers of quark pairs and of gluons.
type Counts = (usize, usize);

/// From the states of the smaller structures to those of the larger, or back.
struct Path {
    smaller: Counts,
    /// Each operator, with the rows that it gives.
    steps: Vec<(Arc<Stage>, usize)>,
}

/// The way between structures and multiplets, with what it has found so far.
pub(crate) struct Expander<'a> {
    recoupler: &'a Recoupler,
    counts: Counts,
    /// By the larger structures, the digit, and whether it is the way back.
    paths: FxHashMap<(Counts, usize, bool), Arc<Path>>,
    small: FxHashMap<(Counts, u64), Vec<Complex64>>,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(recoupler: &'a Recoupler, quarks: usize, gluons: usize) -> Self {
        Self { recoupler, counts: (quarks, gluons), paths: FxHashMap::default(), small: FxHashMap::default() }
    }

    /// The key of a structure that has no summed index.
    pub(crate) fn key(&self, Skeleton(next): &Skeleton) -> u64 {
        let (pairs, mut left, mut key) = (self.counts.0, (1_u32 << next.len()) - 1, 0);
        let mut quarks = 0..pairs;
        while left != 0 {
            let start = quarks.next().unwrap_or(left.trailing_zeros() as usize);
            let mut node = start;
            loop {
                node = next[node].into();
                key = key * u64::from(left.count_ones()) + u64::from((left & ((1 << node) - 1)).count_ones());
                left &= !(1 << node);
                if node < pairs || node == start {
                    break;
                }
            }
        }
        key
    }

    /// The components of a sum of structures, which are sorted by their keys.
    pub(crate) fn state(&mut self, terms: &[Term]) -> Result<Vec<Complex64>> {
        self.state_of(self.counts, terms)
    }

    /// The same, as a state that can be built on.
    pub(crate) fn loose(&mut self, terms: &[Term]) -> Result<Loose<'a>> {
        Ok(Loose {
            recoupler: self.recoupler,
            chains: self.chains(self.counts)?,
            entries: self.state(terms)?,
        })
    }

    /// Gives each structure its scalar product with a state. They are sorted by their keys.
    pub(crate) fn overlaps(&mut self, state: &[Complex64], terms: &mut [Term]) -> Result<()> {
        self.overlaps_of(self.counts, state, terms)
    }

    fn state_of(&mut self, counts: Counts, terms: &[Term]) -> Result<Vec<Complex64>> {
        if counts.0 + counts.1 > KEPT_ITEMS || terms.is_empty() {
            return self.built(counts, terms);
        }
        let mut sum = Vec::new();
        for &(key, coefficient) in terms {
            let state = self.kept(counts, key)?;
            sum.resize(state.len(), Complex64::ZERO);
            sum.iter_mut().zip(state).for_each(|(sum, entry)| *sum += coefficient * entry.re);
        }
        Ok(sum)
    }

    fn kept(&mut self, counts: Counts, key: u64) -> Result<&[Complex64]> {
        let key = (counts, key % factorial(counts.0 + counts.1) as u64);
        if !self.small.contains_key(&key) {
            let state = if counts == (0, 0) {
                vec![Complex64::ONE]
            } else {
                self.built(counts, &[(key.1, Complex64::ONE)])?
            };
            self.small.insert(key, state);
        }
        Ok(&self.small[&key])
    }

    fn built(&mut self, counts: Counts, mut terms: &[Term]) -> Result<Vec<Complex64>> {
        let mut sum = None::<Vec<Complex64>>;
        while !terms.is_empty() {
            let (digit, count) = first_digit(counts, terms);
            let path = self.path(counts, digit, false)?;
            let smaller = self.state_of(path.smaller, &terms[..count])?;
            let state = self.follow(&path, &smaller)?;
            match &mut sum {
                Some(sum) => sum.iter_mut().zip(state).for_each(|(sum, entry)| *sum += entry),
                None => sum = Some(state),
            }
            terms = &terms[count..];
        }
        sum.map_or_else(|| zeros(self.chains(counts)?.rows, 1), Ok)
    }

    fn overlaps_of(&mut self, counts: Counts, state: &[Complex64], mut terms: &mut [Term]) -> Result<()> {
        if counts.0 + counts.1 <= KEPT_ITEMS {
            for (key, overlap) in terms {
                *overlap = self
                    .kept(counts, *key)?
                    .iter()
                    .zip(state)
                    .map(|(overlap, entry)| entry * overlap.re)
                    .sum();
            }
            return Ok(());
        }
        while !terms.is_empty() {
            let (digit, count) = first_digit(counts, terms);
            let (path, alike) =
                (self.path(counts, digit, true)?, terms.split_off_mut(..count).unwrap_or_default());
            self.overlaps_of(path.smaller, &self.follow(&path, state)?, alike)?;
        }
        Ok(())
    }

    fn follow(&self, path: &Path, state: &[Complex64]) -> Result<Vec<Complex64>> {
        interrupt::check()?;
        let (mut last, mut next) = (None::<Vec<_>>, Vec::new());
        for (stage, rows) in &path.steps {
            next.clear();
            memory::resize(&mut next, *rows, Complex64::ZERO, || format!("a state of {rows} multiplets"))?;
            let between =
                Rows::between(cast_slice(last.as_deref().unwrap_or(state)), cast_slice_mut(&mut next), 2);
            self.recoupler.run(stage, 2 * rows, between)?;
            next = last.replace(next).unwrap_or_default();
        }
        Ok(last.unwrap_or_default())
    }

    fn chains(&self, (pairs, gluons): Counts) -> Result<Arc<Tail>> {
        self.recoupler.chains(&[[Quark, Antiquark].repeat(pairs), vec![Gluon; gluons]].concat())
    }

    fn path(&mut self, counts @ (pairs, gluons): Counts, digit: usize, is_back: bool) -> Result<Arc<Path>> {
        if let Some(path) = self.paths.get(&(counts, digit, is_back)) {
            return Ok(path.clone());
        }
        // The keys are the places that the partons must get to after the first operation.
        let places = |without: usize| (1..2 * pairs + gluons).filter(move |&place| place != without);
        let (smaller, first, keys) = if pairs == 0 {
            ((1, gluons - 1), (Operation::Merge, 0), Vec::new())
        } else if digit >= pairs {
            let gluon = pairs + digit;
            ((pairs, gluons - 1), (Operation::Emit, 1), [0, gluon].into_iter().chain(places(gluon)).collect())
        } else {
            let antiquark = |rank: usize| 2 * (rank + usize::from(rank >= digit)) + 1;
            let others = (1..pairs).flat_map(|pair| [2 * pair, antiquark(pair - 1)]);
            let keys = [0, 2 * digit + 1].into_iter().chain(others).chain(2 * pairs..2 * pairs + gluons);
            ((pairs - 1, gluons), (Operation::Pair, 0), keys.collect())
        };
        let (mut chains, mut steps) = (self.chains(smaller)?, Vec::new());
        for (operation, place) in
            [first].into_iter().chain(sorting_swaps(keys).into_iter().map(|place| (Operation::Swap, place)))
        {
            let planned = self.recoupler.planned(&chains, operation, place)?;
            match is_back {
                true => steps.insert(0, (planned.stage.transposed(&mut Vec::new()), chains.rows)),
                false => steps.push((planned.stage, planned.after.rows)),
            }
            chains = planned.after;
        }
        memory::require(if is_back { 1e5 } else { 100.0 } * steps.len() as f64, what)?;
        Ok(self.paths.entry((counts, digit, is_back)).or_insert(Path { smaller, steps }.into()).clone())
    }
}

/// The first choice of the first structure, and how many structures share it. Opening a gluon is no choice.
fn first_digit((pairs, gluons): Counts, terms: &[Term]) -> (usize, usize) {
    if pairs == 0 {
        return (0, terms.len());
    }
    let unit = factorial(pairs + gluons - 1) as u64;
    let leading = terms[0].0 / unit;
    (leading as usize % (pairs + gluons), terms.partition_point(|term| term.0 < (leading + 1) * unit))
}
