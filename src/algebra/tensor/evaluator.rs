//! Turns the nodes of an expression into networks, and adds up what those contract to.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atom::{Atom, Epsilon, Fresh, Pieces};
use super::builder::Builder;
use super::expression::Fingerprint;
use super::gell_mann;
use super::graphs::{Contracted, Graph, Indices, Placed};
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
    atoms: Vec<Placed>,
    /// The indices of those atoms that are lone deltas.
    lone: Vec<[Index; 2]>,
    /// Each sum, with the indices that its free names stand for.
    sums: Vec<(&'a Node, Vec<Index>)>,
    /// The numbers and sums that have carried factors, in the same form. The last of these is the first in the product.
    ordered: Vec<(&'a Node, Vec<Index>)>,
}

impl Factors<'_> {
    fn none() -> Self {
        Self {
            scalar: Exact::one(),
            atoms: Vec::new(),
            lone: Vec::new(),
            sums: Vec::new(),
            ordered: Vec::new(),
        }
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
    contracted: Option<&'a mut Contracted>,
    progress: Option<Progress<'a>>,
    /// The part of the whole work that the present node is: where it starts, and its length.
    share: (f64, f64),
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        builder: &'a Builder,
        keeps_cf: bool,
        contracted: Option<&'a mut Contracted>,
        progress: Option<Progress<'a>>,
    ) -> Self {
        let mut fresh = Fresh(0);
        let bound = builder.names.iter().map(|_| fresh.take()).collect();
        Self { builder, bound, fresh, keeps_cf, reduction: None, contracted, progress, share: (0.0, 1.0) }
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

    /// For one product of tensors. `None` if it has a lone delta.
    pub(super) fn fingerprint(&mut self, node: &'a Node) -> Result<Option<Fingerprint>> {
        let (mut factors, names) = (Factors::none(), &self.builder.names);
        factors.atoms.reserve(node.size.min(64));
        self.flatten(node, &mut factors)?;
        // A free index is still the one that its name was first given.
        let name = |index: Index| names.get_index(index as usize / 2);
        let (graph, renaming) = Graph::of(&factors.atoms, |index| FxBuildHasher.hash_one(name(index)));
        let legs = renaming.indices.into_iter().filter_map(name).cloned().collect();
        let scalar = if renaming.is_negative { -factors.scalar } else { factors.scalar };
        Ok(factors.lone.is_empty().then_some(Fingerprint { graph, legs, scalar }))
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
            factors.ordered[others.ordered.len()..].reverse();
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
        let bound = |node: &'a Node| {
            (node, node.free.iter().map(|index| self.bound[index.0.name as usize]).collect())
        };
        match &node.shape {
            Shape::Atom { atom, indices, first } => {
                let indices = Indices::from_iter(indices.iter().map(|index| self.bound[index.name as usize]));
                into.lone.extend(indices.first_chunk().filter(|_| self.builder.is_lone(*first)));
                into.atoms.push((*atom, indices, self.builder.guesses.kind(*first)));
            }
            Shape::Product { factors, summed } => {
                let fresh = Vec::from_iter(summed.iter().map(|_| self.fresh.take()));
                let outer = self.rebind(summed.iter().copied(), &fresh);
                factors.iter().try_for_each(|factor| self.flatten(factor, into))?;
                self.rebind(summed.iter().copied(), &outer);
            }
            _ if node.is_ordered => into.ordered.push(bound(node)),
            Shape::Sum(_) if node.has_free_indices() => into.sums.push(bound(node)),
            _ => self.scale(node, into)?,
        }
        Ok(())
    }

    /// Multiplies by a number, or by a sum or a power that has no free indices.
    fn scale(&mut self, node: &'a Node, factors: &mut Factors<'a>) -> Result<()> {
        factors.scalar = match &node.shape {
            Shape::Scalar(scalar) if !node.is_ordered => factors.scalar.times(scalar),
            Shape::Scalar(scalar) => factors.scalar.checked_times(scalar),
            Shape::Power(base, exponent) => {
                factors.scalar.checked_times(&self.evaluate(base)?.into_scalar().power(*exponent)?)
            }
            _ => factors.scalar.checked_times(&self.evaluate(node)?.into_scalar()),
        }?;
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
        let count = |sums: &[(&Node, _)]| sums.iter().map(|sum| sum.0.count).fold(Terms::ONE, Terms::times);
        while let Some(next) = factors.ordered.pop() {
            if next.0.has_free_indices() {
                check_count(next.0.count.all * count(&factors.ordered).all, 1 + factors.ordered.len())?;
                return self.add_up_bound(&next, &factors);
            }
            self.scale(next.0, &mut factors)?;
        }
        let Terms { all, wide } = count(&factors.sums);
        // A loop of lone deltas shows only in a product without sums.
        let has_lone =
            factors.sums.iter().flat_map(|sum| &sum.0.free).any(|index| self.builder.is_lone(index.1));
        let multiplies_out =
            self.keeps_cf || self.reduction.is_some() || has_lone || self.builder.has_fixed_colours();
        check_count(if multiplies_out { all } else { wide }, factors.sums.len())?;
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

        let colour = |placed: &Placed| {
            if let Atom::Colour(colour) = placed.0 { Some((placed.1[0], colour)) } else { None }
        };
        let colours = Vec::from_iter(factors.atoms.iter().filter_map(colour));
        factors.atoms.retain(|placed| colour(placed).is_none());
        let mut vertex = match self.contracted.take_if(|_| factors.sums.is_empty() && !self.keeps_cf) {
            Some(contracted) => {
                let found = contracted.get(&factors.atoms, |atoms, unused| {
                    self.fresh.0 = self.fresh.0.max(unused);
                    self.contract(atoms, &[])
                });
                self.contracted = Some(contracted);
                let (vertex, is_negative) = found?;
                factors.scalar = if is_negative { -factors.scalar } else { factors.scalar };
                vertex
            }
            None => self.contract(&factors.atoms, &factors.sums)?,
        };
        if !colours.is_empty() {
            vertex = Vertex::scalar(gell_mann::at_colours(&vertex, &colours)?);
        }
        vertex.scale(&factors.scalar)?;
        let mut indices = Vec::from_iter(vertex.slots.iter().map(|slot| slot.index));
        indices.sort_unstable();
        vertex.order_slots(&indices);
        let first = indices.partition_point(|&index| index < TO_EPSILONS);
        with_epsilons_ordered(vertex, first)
    }

    /// Contracts tensors, and sums that each become one vertex.
    fn contract(&mut self, atoms: &[Placed], sums: &[(&'a Node, Vec<Index>)]) -> Result<Vertex> {
        let (mut pieces, fierz) =
            (Pieces::default(), self.builder.group.fierz().expect("other groups are reduced"));
        for (atom, indices, first) in atoms {
            atom.add_to(&mut pieces, indices, *first, &mut self.fresh, fierz)?;
        }
        let (alone, whole) = (Factors::none(), self.share);
        let length = whole.1 / (sums.len() + 1) as f64;
        for (count, sum) in sums.iter().enumerate() {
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
        if keeps_cf {
            keeping_cf::contract(vertices, progress)
        } else {
            network::contract(vertices, fierz, progress)
        }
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

/// One sum alone is as long as its text, and so has no limit.
fn check_count(terms: f64, sums: usize) -> Result<()> {
    if terms > MAX_TERMS && sums > 1 {
        refuse!(TooLarge, "multiplying out the sums gives {terms:.0e} terms; the limit is {MAX_TERMS:e}");
    }
    Ok(())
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
