//! Turns the nodes of an expression into networks, and adds up what those contract to.

use rustc_hash::FxHashMap;

use super::atom::{Atom, Epsilon, Fresh, Pieces};
use super::builder::Builder;
use super::kinds::IndexKind;
use super::network::{self, Progress};
use super::node::{Node, Shape, Terms};
use super::reduction::Reduction;
use super::result::Tensor;
use super::sweep::{Fierz, sweep};
use super::vertex::{Collector, Index, Slot, Vertex, in_epsilon_order};
use super::{keeping_cf, named};
use crate::algebra::exact::Exact;
use crate::error::{Result, refuse};

/// A product of sums that has up to this many terms is multiplied out: each term then gets its own order.
const FEW_TERMS: f64 = 64.0;
const MAX_TERMS: f64 = 2e6;
/// The time and the memory of a sweep grow as the square of its open indices.
const MAX_FREE: usize = 2000;
/// The slots that lead to the epsilon tensors that are left over get the indices from here on.
const TO_EPSILONS: Index = 1 << 31;

/// A product on its way to a network.
#[derive(Clone)]
struct Factors<'a> {
    scalar: Exact,
    atoms: Vec<(Atom, Vec<Index>, IndexKind)>,
    /// The indices of those atoms that are lone deltas.
    lone: Vec<[Index; 2]>,
    /// Each sum, with the indices that its free names stand for.
    sums: Vec<(&'a Node, Vec<Index>)>,
}

impl Factors<'_> {
    fn none() -> Self {
        Self { scalar: Exact::one(), atoms: Vec::new(), lone: Vec::new(), sums: Vec::new() }
    }

    fn has_lone_loop(&self) -> bool {
        // Each end of a chain of deltas leads to its other end.
        let mut ends = FxHashMap::default();
        self.lone.iter().any(|&[a, b]| {
            let [first, last] = [a, b].map(|index| ends.remove(&index).unwrap_or(index));
            ends.extend([(first, last), (last, first)]);
            first == b
        })
    }
}

/// What a node contracts to has the slots of its free indices in ascending order. Then come three for each epsilon
/// tensor that has found no partner, which is implied.
pub(super) struct Evaluator<'a> {
    builder: &'a Builder,
    /// For each name, the index that it stands for at present.
    bound: Vec<Index>,
    fresh: Fresh,
    /// Whether ColorFull's rules contract each product of lines, and not a sweep.
    keeps_cf: bool,
    /// If there is one, each product is reduced to invariants instead.
    reduction: Option<Reduction>,
    progress: Option<Progress<'a>>,
    /// The part of the whole work that the present node is: where it starts, and its length.
    share: (f64, f64),
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(builder: &'a Builder, keeps_cf: bool, progress: Option<Progress<'a>>) -> Self {
        let mut fresh = Fresh(0);
        let bound = builder.names.iter().map(|_| fresh.take()).collect();
        Self { builder, bound, fresh, keeps_cf, reduction: None, progress, share: (0.0, 1.0) }
    }

    fn report(&mut self, done: f64) -> Result<()> {
        crate::runtime::interrupt::check()?;
        self.progress.as_mut().map_or(Ok(()), |progress| progress(done))
    }

    /// The slots of a node's free indices, in the order of their names.
    fn leg_slots(&self, node: &Node) -> Vec<Slot> {
        let slots = |(name, kind): (u32, IndexKind)| (self.bound[name as usize]..).zip(kind.constituents());
        let slots = self.builder.legs(node).into_iter().flat_map(slots);
        slots.map(|(index, &kind)| Slot { index, kind }).collect()
    }

    /// What a whole expression contracts to.
    pub(super) fn tensor(&mut self, node: &'a Node) -> Result<Tensor> {
        if node.free.len() > MAX_FREE {
            refuse!(TooLarge, "there are {} free indices; the limit is {MAX_FREE}", node.free.len());
        }
        let (builder, group) = (self.builder, self.builder.group);
        let legs = Vec::from_iter(
            builder.legs(node).into_iter().map(|(name, kind)| (self.bound[name as usize], kind)),
        );
        // Two open lines of Sp(N) can cross only with its antisymmetric form, which no notation has.
        let has_two_lines = legs.iter().filter(|leg| leg.1 == IndexKind::Quark).count() > 1;
        match group.fierz().filter(|&fierz| fierz != Fierz::Symplectic || !has_two_lines) {
            Some(fierz) if fierz == Fierz::Unitary || legs.is_empty() => {
                Tensor::new(builder, node, self.evaluate_whole(node)?)
            }
            Some(fierz) => {
                // The direction of each line depends on the order of the slots, which is final only now.
                let vertex = sweep(&[&self.evaluate_whole(node)?], fierz, &mut |_| Ok(()))?;
                Tensor::of_named(builder, node, named::of_unoriented(vertex)?)
            }
            None => {
                self.reduction = Some(Reduction::new(group, legs));
                let vertex = self.evaluate(node)?;
                let reduction = self.reduction.take().expect("it has just been set");
                reduction.warn_of_projection();
                if node.has_free_indices() {
                    Tensor::of_named(builder, node, reduction.written(vertex)?)
                } else {
                    Tensor::new(builder, node, vertex)
                }
            }
        }
    }

    /// As [`Self::evaluate`], with the slots in the order of [`Self::leg_slots`].
    fn evaluate_whole(&mut self, node: &'a Node) -> Result<Vertex> {
        let (mut vertex, mut slots) = (self.evaluate(node)?, self.leg_slots(node));
        if vertex.terms.is_empty() {
            return Ok(Vertex { slots, terms: Vec::new() });
        }
        slots.extend(vertex.slots.iter().filter(|slot| slot.index >= TO_EPSILONS));
        vertex.order_slots(&Vec::from_iter(slots.iter().map(|slot| slot.index)));
        Ok(vertex)
    }

    fn evaluate(&mut self, node: &'a Node) -> Result<Vertex> {
        self.add_up(node.terms(), &Factors::none())
    }

    /// The sum of each term times `others`.
    fn add_up(&mut self, terms: &'a [Node], others: &Factors<'a>) -> Result<Vertex> {
        let (mut sum, mut slots) = (Collector::default(), Vec::new());
        let (whole, first_unused) = (self.share, self.fresh.0);
        for (count, term) in terms.iter().enumerate() {
            let length = whole.1 / terms.len() as f64;
            self.share = (whole.0 + count as f64 * length, length);
            self.report(self.share.0)?;
            let mut factors = others.clone();
            self.flatten(term, &mut factors)?;
            let vertex = self.multiply(factors)?;
            (self.share, self.fresh.0) = (whole, first_unused);
            if terms.len() == 1 {
                return Ok(vertex);
            } else if !vertex.terms.is_empty() {
                slots = vertex.slots;
                vertex.terms.into_iter().try_for_each(|(links, factor)| sum.add(links, factor))?;
            }
        }
        Ok(Vertex { slots, terms: sum.into_terms() })
    }

    fn flatten(&mut self, node: &'a Node, into: &mut Factors<'a>) -> Result<()> {
        match &node.shape {
            Shape::Scalar(scalar) => into.scalar = into.scalar.times(scalar)?,
            Shape::Atom { atom, indices, first } => {
                let indices = Vec::from_iter(indices.iter().map(|index| self.bound[index.name as usize]));
                into.lone.extend(self.builder.is_lone(*first).then(|| [indices[0], indices[1]]));
                into.atoms.push((*atom, indices, self.builder.guesses.kind(*first)));
            }
            Shape::Product { factors, summed } => {
                let fresh = Vec::from_iter(summed.iter().map(|_| self.fresh.take()));
                let outer = self.rebind(summed.iter().copied(), &fresh);
                factors.iter().try_for_each(|factor| self.flatten(factor, into))?;
                self.rebind(summed.iter().copied(), &outer);
            }
            Shape::Sum(_) if node.has_free_indices() => {
                into.sums
                    .push((node, node.free.iter().map(|index| self.bound[index.0.name as usize]).collect()));
            }
            Shape::Sum(_) => into.scalar = into.scalar.checked_times(&self.evaluate(node)?.into_scalar())?,
            Shape::Power(base, exponent) => {
                into.scalar =
                    into.scalar.checked_times(&self.evaluate(base)?.into_scalar().power(*exponent)?)?;
            }
        }
        Ok(())
    }

    /// Returns what the names stood for.
    fn rebind(&mut self, names: impl Iterator<Item = u32>, indices: &[Index]) -> Vec<Index> {
        names
            .zip(indices)
            .map(|(name, &index)| std::mem::replace(&mut self.bound[name as usize], index))
            .collect()
    }

    /// Adds up one of the sums among some factors, times `others`.
    fn add_up_bound(
        &mut self,
        (sum, indices): &(&'a Node, Vec<Index>),
        others: &Factors<'a>,
    ) -> Result<Vertex> {
        let names = || sum.free.iter().map(|index| index.0.name);
        let outer = self.rebind(names(), indices);
        let vertex = self.add_up(sum.terms(), others);
        self.rebind(names(), &outer);
        vertex
    }

    fn multiply(&mut self, mut factors: Factors<'a>) -> Result<Vertex> {
        let Terms { all, wide } = factors.sums.iter().map(|sum| sum.0.count).fold(Terms::ONE, Terms::times);
        // A loop of lone deltas shows only in a product without sums.
        let has_lone =
            factors.sums.iter().flat_map(|sum| &sum.0.free).any(|index| self.builder.is_lone(index.1));
        let multiplies_out = self.keeps_cf || self.reduction.is_some() || has_lone;
        let wide = if multiplies_out { all } else { wide };
        if wide > MAX_TERMS && factors.sums.len() > 1 {
            refuse!(TooLarge, "multiplying out the sums gives {wide:.0e} terms; the limit is {MAX_TERMS:e}");
        }
        let widest = (0..factors.sums.len()).max_by_key(|&at| factors.sums[at].0.free.len());
        if let Some(at) =
            widest.filter(|&at| multiplies_out || all <= FEW_TERMS || factors.sums[at].0.is_wide())
        {
            let sum = factors.sums.remove(at);
            return self.add_up_bound(&sum, &factors);
        } else if factors.has_lone_loop() {
            return Err(self.builder.kinds_of_delta.lacking_in("a closed loop of deltas"));
        }

        if let Some(reduction) = &mut self.reduction {
            let mut vertex = reduction.contract(&factors.atoms)?;
            return vertex.scale(&factors.scalar).map(|()| vertex);
        }

        let (mut pieces, fierz) =
            (Pieces::default(), self.builder.group.fierz().expect("other groups are reduced"));
        for (atom, indices, first) in &factors.atoms {
            atom.add_to(&mut pieces, indices, *first, &mut self.fresh, fierz)?;
        }
        let (alone, whole) = (Factors::none(), self.share);
        let length = whole.1 / (factors.sums.len() + 1) as f64;
        for (count, sum) in factors.sums.iter().enumerate() {
            self.share = (whole.0 + count as f64 * length, length);
            let vertex = self.add_up_bound(sum, &alone)?;
            if vertex.terms.is_empty() {
                return Ok(vertex);
            }
            self.add_with_epsilons(vertex, &mut pieces);
        }
        let start = whole.0 + whole.1 - length;
        let (vertices, keeps_cf) = (without_epsilons(pieces), self.keeps_cf);
        let progress = &mut |done: f64| self.report(start + done * length);
        let mut vertex = if keeps_cf {
            keeping_cf::contract(vertices, progress)
        } else {
            network::contract(vertices, fierz, progress)
        }?;
        vertex.scale(&factors.scalar)?;
        let mut indices = Vec::from_iter(vertex.slots.iter().map(|slot| slot.index));
        indices.sort_unstable();
        vertex.order_slots(&indices);
        let first = indices.partition_point(|&index| index < TO_EPSILONS);
        with_epsilons_ordered(vertex, first)
    }

    fn add_with_epsilons(&mut self, mut vertex: Vertex, pieces: &mut Pieces) {
        let first = vertex.slots.partition_point(|slot| slot.index < TO_EPSILONS);
        for slots in vertex.slots[first..].as_chunks_mut::<3>().0 {
            slots.iter_mut().for_each(|slot| slot.index = self.fresh.take());
            let is_bar = slots[0].kind == crate::classic::color::PartonKind::Quark;
            pieces.epsilons.push(Epsilon { is_bar, indices: slots.map(|slot| slot.index) });
        }
        pieces.vertices.push(vertex);
    }
}

/// Pairs the epsilon tensors up. Those that are left over give way to lines that lead to them.
fn without_epsilons(Pieces { mut vertices, epsilons }: Pieces) -> Vec<Vertex> {
    let (mut bars, plain): (Vec<Epsilon>, Vec<Epsilon>) =
        epsilons.into_iter().partition(|epsilon| epsilon.is_bar);
    let mut left = Vec::new();
    for epsilon in plain {
        let shared =
            |at: &usize| bars[*at].indices.iter().filter(|index| epsilon.indices.contains(index)).count();
        match (0..bars.len()).rev().max_by_key(shared).map(|at| bars.remove(at)) {
            Some(bar) => {
                vertices.push(Vertex::permutations(&epsilon.indices, &bar.indices, [1.into(), (-1).into()]))
            }
            None => left.push(epsilon),
        }
    }
    let ends =
        left.iter().chain(&bars).flat_map(|epsilon| epsilon.indices.map(|index| (index, epsilon.is_bar)));
    for (end, (index, is_bar)) in (TO_EPSILONS..).zip(ends) {
        vertices.push(if is_bar { Vertex::line(end, None, index) } else { Vertex::line(index, None, end) });
    }
    vertices
}

/// Collects the terms that differ only in the order of the slots from `first` on, which lead to epsilon tensors.
fn with_epsilons_ordered(mut vertex: Vertex, first: usize) -> Result<Vertex> {
    if first < vertex.slots.len() {
        let mut sum = Collector::default();
        for (links, factor) in std::mem::take(&mut vertex.terms) {
            let (links, is_odd) = in_epsilon_order(&links, first);
            sum.add(links, if is_odd { -factor } else { factor })?;
        }
        vertex.terms = sum.into_terms();
    }
    Ok(vertex)
}
