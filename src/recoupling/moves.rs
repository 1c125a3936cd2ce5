//! Operations at any place of the chains, each planned when it is first needed.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::branch::branches;
use super::chains::{Chains, Edge, Passage, Tail, TailSwap, what};
use super::kernels::{Hop, Rows, Stage};
use super::representation::Representation;
use super::six_j::Operation;
use crate::algebra::IndexKind;
use crate::error::Result;
use crate::runtime::simd::Isa;
use crate::runtime::{memory, parallel};

/// Roughly what one double of a state takes in one operation.
pub(super) const NANOSECONDS: f64 = 0.5;

/// The tables for one Nc. Bases share them with those that radiation leads to.
pub(crate) struct Recoupler {
    singlet: Representation,
    /// The Casimir of each kind of parton.
    casimirs: [f64; IndexKind::ALL.len()],
    pub(super) isa: Isa,
    allowed_threads: usize,
    tables: Mutex<MoveTables>,
}

#[derive(Default)]
struct MoveTables {
    chains: Chains,
    /// By the address of the tail, which `chains` keeps alive.
    moves: FxHashMap<(usize, Operation, usize), Move>,
}

/// An operation on a tail.
#[derive(Clone)]
pub(super) struct Move {
    pub(super) stage: Arc<Stage>,
    pub(super) after: Arc<Tail>,
}

impl MoveTables {
    fn planned(&mut self, tail: &Tail, operation: Operation, place: usize) -> Result<Move> {
        let key = (std::ptr::from_ref(tail).addr(), operation, place);
        if let Some(known) = self.moves.get(&key) {
            return Ok(known.clone());
        }
        let after = self.chains.after(tail, operation, place)?;
        let stage = if place == 0 {
            Stage::of_blocks(self.chains.blocks(operation, tail, &after)?)
        } else {
            let mut hops = Vec::new();
            for edge in &tail.edges {
                if let Some(image) = after.edges.iter().find(|image| Arc::ptr_eq(&image.branch, &edge.branch))
                {
                    let next = self.planned(&edge.next, operation, place - 1)?.stage;
                    hops.push(Hop { starts: [edge.start, image.start], next });
                }
            }
            memory::require((size_of::<Stage>() + size_of_val(&hops[..])) as f64, what)?;
            Stage::of_hops(hops, [tail.rows, after.rows])
        };
        memory::grow(&mut self.moves, 1, what)?;
        Ok(self.moves.entry(key).or_insert(Move { stage: stage.into(), after }).clone())
    }
}

impl Recoupler {
    pub(crate) fn new(nc: usize) -> Result<Self> {
        let singlet = Representation::singlet(nc);
        Ok(Self {
            casimirs: IndexKind::ALL.map(|kind| branches(&singlet, kind)[0].representation.casimir(1.0)),
            singlet,
            isa: Isa::chosen()?,
            allowed_threads: parallel::allowed_threads()?,
            tables: Mutex::default(),
        })
    }

    /// All the chains of some partons.
    pub(crate) fn chains(&self, kinds: &[IndexKind]) -> Result<Arc<Tail>> {
        parallel::lock(&self.tables).chains.tail(kinds, &self.singlet)
    }

    /// A parton's own Casimir, for TR = 1.
    pub(crate) fn casimir(&self, kind: IndexKind) -> f64 {
        self.casimirs[kind as usize]
    }

    pub(super) fn planned(&self, chains: &Tail, operation: Operation, place: usize) -> Result<Move> {
        parallel::lock(&self.tables).planned(chains, operation, place)
    }

    #[inline(always)]
    pub(super) fn swap_of<'a>(&self, tail: &'a Tail) -> Result<&'a TailSwap> {
        tail.swap.get_or_try_init(|| parallel::lock(&self.tables).chains.swap(tail))
    }

    pub(super) fn passages(&self, from: &Tail, to: &Tail, step: &Edge) -> Result<Arc<[Passage]>> {
        parallel::lock(&self.tables).chains.passages(from, to, step)
    }

    /// The number of threads that is worthwhile for so many operations on a double.
    pub(super) fn threads_for(&self, operations: usize) -> usize {
        parallel::threads_within(self.allowed_threads, NANOSECONDS * operations as f64)
    }

    pub(super) fn run(&self, stage: &Stage, doubles: usize, rows: Rows) -> Result<()> {
        stage.apply(self.isa, self.threads_for(doubles), rows)
    }
}
