//! The scalar products of every skeleton of one list with every skeleton of another.

use std::sync::Mutex;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::closure::Closure;
use super::diagram::Diagram;
use super::engine::{DiagramEngine, Value};
use super::{Pattern, Skeleton, Skeletons};
use crate::classic::color::{Legs, rules};
use crate::classic::poly::{Parameters, Polynomial};
use crate::error::Result;
use crate::runtime::{memory, parallel};

/// Contractions that a thread takes at a time.
const PAIRS_PER_JOB: usize = 256;
/// The most skeletons in a closure under renaming; ten gluons have 1.3 million.
const MAX_MEMBERS: usize = 1 << 22;
/// The bytes of tables for renaming that any job can afford.
const SMALL_TABLES: f64 = 64e6;

/// How a table of scalar products is computed. Both ways give the same polynomials.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub(crate) enum Method {
    /// Contract each topology once, and derive the rows of renamed vectors from one row per shape.
    #[default]
    Memoised,
    /// Contract every entry afresh, as a cross-check.
    EveryEntry,
}

/// What a scalar product of two skeletons means.
#[derive(Clone, Copy)]
pub(crate) struct Pairing<'a> {
    pub(crate) legs: &'a Legs,
    /// Whether each skeleton stands for itself plus its charge conjugate, (−1)^gluons times its reverse.
    pub(crate) with_conjugates: bool,
    pub(crate) method: Method,
}

impl Pairing<'_> {
    pub(super) fn contract(
        &self,
        engine: &mut DiagramEngine,
        bra: &Skeleton,
        ket: &Skeleton,
    ) -> Result<Value> {
        let mut product = |ket: &Skeleton| {
            engine.contract(Diagram::of_product(bra, ket, self.legs.quarks.len(), self.legs.items())?)
        };
        if !self.with_conjugates {
            return product(ket);
        }
        // Reversing both factors changes nothing, so the four products are two, twice.
        let mut sum = Value::default();
        sum.add_scaled(&product(ket)?, [0; 3], 2)?;
        let sign = rules::conjugation_sign(ket.0.len());
        sum.add_scaled(&product(&ket.reversed())?, [0; 3], 2 * i64::from(sign))?;
        Ok(sum)
    }
}

/// A table of scalar products: its distinct values, and where each stands.
pub(crate) struct Gram {
    pub(crate) values: Vec<Value>,
    pub(crate) pattern: Pattern,
}

impl Gram {
    pub(crate) fn new(bras: &[Skeleton], kets: &dyn Skeletons, pairing: Pairing) -> Result<Self> {
        let (columns, items) = (kets.count(), pairing.legs.items());
        let entries = bras.len().saturating_mul(columns);
        // Renaming pays only if the closure is not much larger than the lists themselves,
        let most = (entries / 8).min(columns.saturating_mul(64)).min(MAX_MEMBERS);
        // and a few long rows should not need tables that are many times their size.
        let is_modest = Closure::bytes(columns, items) < SMALL_TABLES.max(16.0 * entries as f64);
        let orbits = (pairing.method == Method::Memoised && most >= columns && is_modest)
            .then(|| Closure::new(bras, kets, pairing.legs.quarks.len(), items, most))
            .transpose()?
            .flatten()
            .filter(|(_, orbits)| orbits.roots.len() * orbits.width < entries);
        let Some((closure, orbits)) = orbits else {
            let (values, stored) = contract_all(bras, kets, pairing)?;
            return Ok(Self { values, pattern: Pattern::whole(bras.len(), columns, stored) });
        };
        let roots: Vec<_> = orbits.roots.iter().map(|&root| closure.skeleton(root as usize)).collect();
        let (values, stored) = contract_all(&roots, &closure, pairing)?;
        Ok(Self { values, pattern: Pattern::from_roots(columns, stored, orbits) })
    }

    fn what(&self) -> String {
        format!("a list of {} scalar products", self.values.len())
    }

    pub(crate) fn evaluate(&self, parameters: &Parameters) -> Result<Vec<f64>> {
        let numbers = self.values.iter().map(|value| parameters.evaluate_real(&value.polynomial()));
        memory::try_collected(numbers, || self.what())
    }

    pub(crate) fn polynomials(&self) -> Result<Vec<Polynomial>> {
        memory::try_collected(self.values.iter().map(|value| value.polynomial().counted()), || self.what())
    }

    /// The numbers 0, 1, …, for a cursor that reads the pattern itself.
    pub(crate) fn indices(&self) -> Vec<u32> {
        (0..self.values.len() as u32).collect()
    }
}

/// Contracts every pair. Returns the distinct values, in an order that threads do not change, and the
/// index of each pair's value.
fn contract_all(bras: &[Skeleton], kets: &dyn Skeletons, pairing: Pairing) -> Result<(Vec<Value>, Vec<u32>)> {
    let columns = kets.count();
    let what = || format!("a table of {} x {columns} scalar products", bras.len());
    let mut indices = memory::filled(bras.len().saturating_mul(columns), 0, what)?;
    let distinct = Mutex::new(IndexSet::<Value, FxBuildHasher>::default());
    parallel::for_each(
        parallel::threads_for(indices.len() as f64 * 60.0 * pairing.legs.items() as f64)?,
        indices.chunks_mut(PAIRS_PER_JOB).enumerate(),
        || (DiagramEngine::new(pairing.method == Method::Memoised), Vec::new()),
        |(engine, values), (job, indices)| {
            let (start, end) = (job * PAIRS_PER_JOB, job * PAIRS_PER_JOB + indices.len());
            for (row, bra) in bras.iter().enumerate().take(end.div_ceil(columns)).skip(start / columns) {
                let range = start.saturating_sub(row * columns)..columns.min(end - row * columns);
                kets.for_each_in(range, &mut |ket| {
                    if values.last().is_none_or(Result::is_ok) {
                        values.push(pairing.contract(engine, bra, ket).map(Value::tidied));
                    }
                });
            }
            let mut distinct = parallel::lock(&distinct);
            memory::grow(&mut *distinct, indices.len(), what)?;
            for (index, value) in indices.iter_mut().zip(values.drain(..)) {
                let (at, is_new) = distinct.insert_full(value?);
                *index = at as u32;
                if is_new {
                    memory::require(distinct[at].term_bytes(), what)?;
                }
            }
            Ok(())
        },
    )?;

    let distinct = std::mem::take(&mut *parallel::lock(&distinct));
    let mut distinct = memory::collected(distinct.into_iter().map(|value| (value, None)), what)?;
    let mut values = memory::reserved(distinct.len(), what)?;
    for index in &mut indices {
        let (value, new_index) = &mut distinct[*index as usize];
        *index = *new_index.get_or_insert_with(|| {
            values.push(std::mem::take(value));
            values.len() as u32 - 1
        });
    }
    Ok((values, indices))
}
