//! Counts and ranks the chains of representations, without listing them.
//!
//! Chains are in lexicographic order. So those that share their first steps are adjacent, and are ordered as the
//! *tails* that lead from there to the singlet. All bases with the same last partons share these tails.

use std::sync::Arc;

use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::Kinds;
use super::branch::{Branch, branches};
use super::kernels::{Block, Blocks};
use super::representation::Representation;
use super::six_j::{Operation, Route};
use crate::algebra::IndexKind;
use crate::error::Result;
use crate::runtime::memory;

/// The ways in which some partons turn a representation into the singlet.
pub(crate) struct Tail {
    pub(crate) representation: Representation,
    pub(super) kinds: Kinds,
    /// The Casimir of the representation, for TR = 1.
    pub(super) casimir: f64,
    /// How many ways there are.
    pub(crate) rows: usize,
    pub(crate) edges: Vec<Edge>,
    pub(super) swap: OnceCell<TailSwap>,
}

/// A first step, and the rows that begin with it.
#[derive(Clone)]
pub(crate) struct Edge {
    pub(crate) branch: Arc<Branch>,
    pub(crate) start: usize,
    pub(crate) next: Arc<Tail>,
}

/// The swap of a tail's first two partons.
pub(super) struct TailSwap {
    pub(super) forth: Blocks,
    pub(super) back: Blocks,
    /// The edges of the tail after the swap.
    pub(super) edges: Vec<Edge>,
}

/// How a gluon that leads from one chain to another passes the next parton, for one step of the chain that it comes from.
pub(super) struct Passage {
    /// The place of that step among its tail's edges.
    pub(super) edge: usize,
    /// A row for each copy of the gluon after the parton, and a column for each before it.
    pub(super) matrix: Vec<f64>,
}

impl Tail {
    /// The steps of the chain in a row.
    pub(crate) fn chain(&self, row: usize) -> impl Iterator<Item = &Branch> {
        let (mut tail, mut row) = (self, row);
        std::iter::from_fn(move || {
            let edge = tail.edges.iter().rfind(|edge| edge.start <= row)?;
            (tail, row) = (&edge.next, row - edge.start);
            Some(&*edge.branch)
        })
    }

    /// The first step of the chain in a row.
    #[inline]
    pub(super) fn edge_of(&self, row: usize) -> &Edge {
        &self.edges[self.edges.partition_point(|edge| edge.start <= row) - 1]
    }

    /// Each way to take so many steps, with its first row and the tail that is left.
    fn routes(&self, steps: usize) -> Vec<(Route<'_>, usize, &Self)> {
        (0..steps).fold(vec![(smallvec![], 0, self)], |routes, _| {
            let mut longer = Vec::new();
            for (route, start, tail) in routes {
                for edge in &tail.edges {
                    let route = route.iter().copied().chain([&*edge.branch]).collect();
                    longer.push((route, start + edge.start, &*edge.next));
                }
            }
            longer
        })
    }
}

/// All that has been counted or worked out for one Nc.
#[derive(Default)]
pub(super) struct Chains {
    tails: FxHashMap<(Kinds, Representation), Arc<Tail>>,
    branches: FxHashMap<(IndexKind, Representation), Vec<Arc<Branch>>>,
    blocks: FxHashMap<(Operation, Kinds, [Representation; 2]), Arc<[f64]>>,
    /// By the addresses of the tail and of the branch, which the other tables keep alive.
    passages: FxHashMap<[usize; 2], Arc<[Passage]>>,
}

pub(super) fn what() -> String {
    "the tables of a multiplet basis".into()
}

impl Chains {
    pub(super) fn tail(&mut self, kinds: &[IndexKind], representation: &Representation) -> Result<Arc<Tail>> {
        let key = (Kinds::from_slice(kinds), representation.clone());
        if let Some(tail) = self.tails.get(&key) {
            return Ok(tail.clone());
        }
        let (mut edges, mut rows) = (Vec::new(), 0);
        if let [kind, rest @ ..] = kinds {
            let lines = [0, 1].map(|end| rest.iter().map(|kind| kind.lines()[end]).sum());
            for branch in self.branches(*kind, representation)? {
                if branch.representation.may_end_in_singlet(lines) {
                    let (start, next) = (rows, self.tail(rest, &branch.representation)?);
                    rows += next.rows;
                    edges.extend((next.rows > 0).then_some(Edge { branch, start, next }));
                }
            }
        } else {
            rows = representation.may_end_in_singlet([0, 0]).into();
        }
        memory::require((2 * size_of::<Tail>() + size_of_val(&edges[..])) as f64, what)?;
        memory::grow(&mut self.tails, 1, what)?;
        let (kinds, representation) = key.clone();
        let casimir = representation.casimir(1.0);
        let tail = Arc::new(Tail { representation, kinds, casimir, rows, edges, swap: OnceCell::new() });
        Ok(self.tails.entry(key).or_insert(tail).clone())
    }

    fn branches(&mut self, kind: IndexKind, before: &Representation) -> Result<Vec<Arc<Branch>>> {
        let known = self.branches.entry((kind, before.clone())).or_default();
        if known.is_empty() {
            known.extend(branches(before, kind).into_iter().map(Arc::new));
            memory::require(400.0 * known.len() as f64, what)?;
        }
        Ok(known.clone())
    }

    /// The tail after an operation at some place.
    pub(super) fn after(&mut self, tail: &Tail, operation: Operation, place: usize) -> Result<Arc<Tail>> {
        let (before, rest) = tail.kinds.split_at(place);
        let (taken, rest) = rest.split_at(operation.takes());
        self.tail(&[before, &operation.gives(taken), rest].concat(), &tail.representation)
    }

    /// An operation on the first partons of `from`, which leads to `to`.
    pub(super) fn blocks(&mut self, operation: Operation, from: &Tail, to: &Tail) -> Result<Blocks> {
        let taken = &from.kinds[..operation.takes()];
        let (sources, targets) = (from.routes(taken.len()), to.routes(operation.gives(taken).len()));
        let mut blocks = Vec::new();
        for (at, &(_, _, end)) in sources.iter().enumerate() {
            let ends_here = |route: &&(Route, usize, &Tail)| std::ptr::eq(route.2, end);
            if sources[..at].iter().any(|route| ends_here(&route)) {
                continue;
            }
            let [(sources, columns), (targets, rows)]: [(Vec<_>, Vec<_>); 2] =
                [&sources, &targets].map(|routes| {
                    routes.iter().filter(ends_here).map(|route| (route.0.clone(), route.1)).unzip()
                });
            let key = (operation, taken.into(), [from, end].map(|tail| tail.representation.clone()));
            memory::require((400 + 8 * (rows.len() + 2) * (columns.len() + 2)) as f64, what)?;
            memory::grow(&mut self.blocks, 1, what)?;
            let block = || operation.block(&from.representation, &sources, &targets).into();
            let matrix = self.blocks.entry(key).or_insert_with(block).clone();
            blocks.extend((!rows.is_empty()).then_some(Block { matrix, columns, rows, run: end.rows }));
        }
        Ok(Blocks::new(blocks, [from.rows, to.rows]))
    }

    /// The gluons that lead from one representation to another.
    fn gluons(&mut self, from: &Representation, to: &Representation) -> Result<Vec<Arc<Branch>>> {
        let mut gluons = self.branches(IndexKind::Gluon, from)?;
        gluons.retain(|gluon| gluon.representation == *to);
        Ok(gluons)
    }

    /// The ways on for a gluon that leads from the start of `from` to that of `to`, which then takes `step`.
    pub(super) fn passages(&mut self, from: &Tail, to: &Tail, step: &Edge) -> Result<Arc<[Passage]>> {
        let key = [std::ptr::from_ref(from).addr(), Arc::as_ptr(&step.branch).addr()];
        if let Some(passages) = self.passages.get(&key) {
            return Ok(passages.clone());
        }
        let before = self.gluons(&from.representation, &to.representation)?;
        let after =
            from.edges.iter().map(|edge| self.gluons(&edge.next.representation, &step.next.representation));
        let after = after.collect::<Result<Vec<_>>>()?;
        let sources = Vec::from_iter(before.iter().map(|gluon| smallvec![&**gluon, &*step.branch]));
        let targets = (from.edges.iter().zip(&after))
            .flat_map(|(edge, gluons)| gluons.iter().map(|gluon| smallvec![&*edge.branch, &**gluon]));
        let block = Operation::Swap.block(&from.representation, &sources, &Vec::from_iter(targets));
        let mut rest = &block[..];
        let passages = after.iter().enumerate().filter_map(|(edge, gluons)| {
            let matrix = rest.split_off(..gluons.len() * before.len())?.to_vec();
            matrix.iter().any(|&entry| entry != 0.0).then_some(Passage { edge, matrix })
        });
        memory::require((100 * from.edges.len() + size_of_val(&block[..])) as f64, what)?;
        memory::grow(&mut self.passages, 1, what)?;
        Ok(self.passages.entry(key).or_insert(passages.collect()).clone())
    }

    pub(super) fn swap(&mut self, tail: &Tail) -> Result<TailSwap> {
        let after = self.after(tail, Operation::Swap, 0)?;
        let forth = self.blocks(Operation::Swap, tail, &after)?;
        Ok(TailSwap { forth, back: self.blocks(Operation::Swap, &after, tail)?, edges: after.edges.clone() })
    }
}
