//! The scalar products of every skeleton of one list with every skeleton of another.

use std::sync::Mutex;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::diagram::Diagram;
use super::engine::{Engine, Value};
use super::orbits::Orbits;
use super::{Pattern, Skeleton};
use crate::color::{Legs, rules};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::Parameters;
use crate::{memory, parallel};

/// Contractions that a thread takes at a time.
const PAIRS_PER_JOB: usize = 256;
/// The most skeletons in a closure under renaming; ten gluons have 1.3 million.
const MAX_MEMBERS: usize = 1 << 22;

/// How a table of scalar products is computed. Both ways give the same polynomials.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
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
    pub(super) fn contract(&self, engine: &mut Engine, bra: &Skeleton, ket: &Skeleton) -> Result<Value> {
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
    pub(crate) fn new(bras: &[Skeleton], kets: &[Skeleton], pairing: Pairing) -> Result<Self> {
        let entries = bras.len().saturating_mul(kets.len());
        // Renaming pays only if the closure is not much larger than the lists themselves.
        let most = (entries / 8).min(64 * kets.len()).min(MAX_MEMBERS);
        let orbits = (pairing.method == Method::Memoised && most >= kets.len())
            .then(|| Orbits::new(bras, kets, pairing.legs.quarks.len(), pairing.legs.items(), most))
            .flatten()
            .filter(|orbits| orbits.roots.len() * orbits.len() < entries);
        let Some(orbits) = orbits else {
            let (values, stored) = contract_all(bras, kets, pairing)?;
            return Ok(Self { values, pattern: Pattern::whole(bras.len(), kets.len(), stored) });
        };
        let roots: Vec<_> = orbits.roots.iter().map(|&root| orbits.skeleton(root as usize)).collect();
        let members: Vec<_> = (0..orbits.len()).map(|member| orbits.skeleton(member)).collect();
        let (values, stored) = contract_all(&roots, &members, pairing)?;
        Ok(Self { values, pattern: Pattern::from_roots(kets.len(), stored, orbits) })
    }

    /// The distinct values, as numbers.
    pub(crate) fn evaluate(&self, parameters: &Parameters) -> Result<Vec<f64>> {
        self.values.iter().map(|value| parameters.evaluate_real(&value.polynomial())).collect()
    }

    /// The whole table, as numbers.
    pub(crate) fn matrix(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        self.pattern.matrix(&self.evaluate(parameters)?, 0.0)
    }

    /// The numbers 0, 1, …, for a cursor that reads the pattern itself.
    pub(crate) fn indices(&self) -> Vec<u32> {
        (0..self.values.len() as u32).collect()
    }
}

/// Contracts every pair. Returns the distinct values, in an order that threads do not change, and the
/// index of each pair's value.
fn contract_all(bras: &[Skeleton], kets: &[Skeleton], pairing: Pairing) -> Result<(Vec<Value>, Vec<u32>)> {
    let what = || format!("a table of {} x {} scalar products", bras.len(), kets.len());
    let mut indices = memory::filled(bras.len().saturating_mul(kets.len()), 0, what)?;
    let distinct = Mutex::new(IndexSet::<Value, FxBuildHasher>::default());
    parallel::for_each(
        parallel::threads_for(indices.len() as f64 * 60.0 * pairing.legs.items() as f64),
        indices.chunks_mut(PAIRS_PER_JOB).enumerate(),
        || (Engine::new(pairing.method == Method::Memoised), Vec::new()),
        |(engine, values), (job, indices)| {
            for pair in (job * PAIRS_PER_JOB..).take(indices.len()) {
                let mut value =
                    pairing.contract(engine, &bras[pair / kets.len()], &kets[pair % kets.len()])?;
                value.tidy();
                values.push(value);
            }
            let mut distinct = parallel::lock(&distinct);
            for (index, value) in indices.iter_mut().zip(values.drain(..)) {
                *index = distinct.insert_full(value).0 as u32;
            }
            Ok(())
        },
    )?;

    let distinct = parallel::lock(&distinct);
    let mut values = Vec::with_capacity(distinct.len());
    let mut new_index = vec![None; distinct.len()];
    for index in &mut indices {
        *index = *new_index[*index as usize].get_or_insert_with(|| {
            values.push(distinct[*index as usize].clone());
            values.len() as u32 - 1
        });
    }
    Ok((values, indices))
}
