//! The scalar products of one vector with every ordering of another one's gluons, as numbers.
//!
//! The other vector's last gluon is contracted first, in each of the ways of choosing it. That leaves a sum of
//! permutations with one node fewer, which all orderings of the other gluons share. For the last few gluons, the
//! products of each permutation are remembered.

use rustc_hash::FxHashMap;

use super::Skeleton;
use crate::classic::color::{Legs, rules};
use crate::classic::poly::{Monomial, Parameters};
use crate::error::Result;
use crate::runtime::memory;

/// The most products that are remembered for one permutation.
const REMEMBERED: usize = 120;
const ONES: u128 = u128::MAX / 255;

/// For each node, the next one, in a byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PackedLinks(u128);

impl PackedLinks {
    fn new(next: impl DoubleEndedIterator<Item = u8>) -> Self {
        Self(next.rfold(0, |links, to| links << 8 | u128::from(to)))
    }

    fn after(self, node: u8) -> u8 {
        (self.0 >> (8 * node)) as u8
    }

    /// A one in the byte of the first node that links to this one.
    fn before(self, node: u8) -> u128 {
        let zeros = Self(self.0 ^ (ONES * u128::from(node))).zeros();
        zeros & zeros.wrapping_neg()
    }

    fn zeros(self) -> u128 {
        !(self.0 + ONES * 0x7f) >> 7 & ONES
    }

    fn with_targets_swapped(self, a: u8, b: u8) -> Self {
        Self(self.0 ^ ((self.before(a) | self.before(b)) * u128::from(a ^ b)))
    }

    fn with_sources_swapped(self, a: u8, b: u8) -> Self {
        let difference = u128::from(self.after(a) ^ self.after(b));
        Self(self.0 ^ (difference << (8 * a) | difference << (8 * b)))
    }

    /// Takes a node off its line, and says whether it was a ring by itself. The later nodes move down.
    fn without(self, node: u8) -> (Self, bool) {
        let (next, below) = (self.after(node), (1 << (8 * node)) - 1);
        let joined = self.0 ^ (self.before(node) * u128::from(node ^ next));
        let closed = joined & below | joined >> 8 & !below;
        (Self(closed - ((closed + ONES * u128::from(0x7f - node)) >> 7 & ONES)), next == node)
    }

    fn has_one_ring(self, nodes: u8) -> bool {
        const NODES: u128 = 0x0f0e_0d0c_0b0a_0908_0706_0504_0302_0100;
        Self(self.0 ^ NODES).zeros() != 0 && (0..nodes).any(|node| self.after(node) == node)
    }
}

/// The contraction of one gluon.
#[derive(Clone, Copy)]
struct GluonStep {
    /// The node that it stands before.
    end: u8,
    /// It may be any node from this one on.
    first: u8,
    nodes: u8,
    /// The number of orderings from this step on.
    orderings: usize,
}

pub(crate) struct Orderings {
    /// Whether each gluon stands in a commutator with its end. Such a gluon has no singlet.
    is_chain: bool,
    /// Whether a node that is linked to itself comes before those of the vectors.
    has_extra_node: bool,
    steps: Vec<GluonStep>,
    /// The links of the other vector once it has lost its gluons.
    pairing: Vec<u8>,
    nc: f64,
    singlet: f64,
    scale: f64,
    /// For each step, where the products of the permutations that have been met start in `products`.
    known: Vec<FxHashMap<PackedLinks, usize>>,
    products: Vec<f64>,
}

fn what() -> String {
    "a row of a scalar product matrix".into()
}

impl Orderings {
    /// `ends` has the node that each gluon stands before and the first that it may be, from the last gluon on.
    fn new(ends: &[(u8, u8)], pairing: Vec<u8>, tr_power: usize, parameters: &Parameters) -> Result<Self> {
        let (mut steps, mut orderings) = (Vec::new(), 1);
        for (&(end, first), nodes) in ends.iter().rev().zip(pairing.len() as u8 + 1..) {
            orderings *= usize::from(nodes - first);
            steps.insert(0, GluonStep { end, first, nodes, orderings });
        }
        let value = |term: Monomial| parameters.evaluate_real(&term.into());
        Ok(Self {
            is_chain: false,
            has_extra_node: false,
            known: vec![FxHashMap::default(); steps.len() + 1],
            steps,
            pairing,
            nc: value(rules::EMPTY_RING)?,
            singlet: value(rules::FIERZ_SINGLET.times(&rules::FIERZ_SWAP.inverse()?)?)?,
            scale: value(Monomial::new(1, [tr_power as i32, 0, 0]))?,
            products: Vec::new(),
        })
    }

    /// For a vector whose gluons stand in ascending order on its quark lines, or in its one trace.
    pub(crate) fn of_lines(vector: &Skeleton, legs: &Legs, parameters: &Parameters) -> Result<Self> {
        let (pairs, gluons) = (legs.quarks.len() as u8, legs.gluons.len());
        if pairs == 0 {
            // A trace is a quark line whose pair is a singlet. Its first gluon keeps its place.
            let ends = Vec::from_iter((0..gluons).rev().map(|gluon| (0, if gluon == 0 { 1 } else { 2 })));
            return Ok(Self { has_extra_node: true, ..Self::new(&ends, vec![0], gluons, parameters)? });
        }
        let end_of = |node: u8| {
            std::iter::successors(Some(node), |&node| Some(vector.0[usize::from(node)]))
                .skip(1)
                .find(|&node| node < pairs)
        };
        let ends = Vec::from_iter(
            (pairs..vector.0.len() as u8).rev().filter_map(|gluon| Some((end_of(gluon)?, pairs))),
        );
        Self::new(&ends, (0..pairs).filter_map(end_of).collect(), gluons, parameters)
    }

    /// Writes that vector's product with each renaming of the gluons of `other`, in the order of
    /// [`insertion_rank`](crate::permutation::insertion_rank).
    pub(crate) fn products_with(&mut self, other: &Skeleton, row: &mut [f64]) -> Result<()> {
        let extra = u8::from(self.has_extra_node);
        let links = PackedLinks::new((0..extra).chain(other.0.iter().map(|node| node + extra)));
        self.fill(0, &[(links, self.scale)], row)
    }

    /// Writes the product of a chain of f's with each renaming of its `letters` inner gluons, in that same order.
    pub(crate) fn chain_products(letters: usize, parameters: &Parameters, row: &mut [f64]) -> Result<()> {
        // Node 0 is the first gluon, and node 1 the last. Each chain brings 1/TR, and each gluon TR.
        let mut orderings =
            Self { is_chain: true, ..Self::new(&vec![(1, 2); letters], vec![1, 0], letters, parameters)? };
        // A trace and its reverse give the same, so the innermost commutator is opened in one way only.
        let traces = (0..1_usize << (letters - 1)).map(|moved| {
            let side = |is_after| {
                (0..letters as u8)
                    .filter(move |letter| (moved >> letter & 1 == 1) == is_after)
                    .map(|letter| letter + 2)
            };
            let mut next = vec![0; letters + 2];
            side(false).chain([1]).chain(side(true).rev()).fold(0, |from, to| {
                next[from] = to;
                to.into()
            });
            (
                PackedLinks::new(next.into_iter()),
                if moved.count_ones() % 2 == 0 { 2.0 } else { -2.0 } * orderings.scale,
            )
        });
        let traces = Vec::from_iter(traces);
        orderings.fill(0, &traces, row)
    }

    /// What is left of a permutation once `gluon` is contracted.
    #[inline]
    fn contracted(
        &self,
        step: GluonStep,
        gluon: u8,
        links: PackedLinks,
    ) -> impl Iterator<Item = (PackedLinks, f64)> + use<> {
        let second = if self.is_chain {
            (links.with_sources_swapped(gluon, step.end), -1.0)
        } else {
            (links, self.singlet)
        };
        let terms = [(links.with_targets_swapped(gluon, step.end), 1.0), second].map(|(links, factor)| {
            let (links, is_ring) = links.without(gluon);
            (links, if is_ring { factor * self.nc } else { factor })
        });
        // What is left of a chain is orthogonal to a ring of one gluon.
        let nodes = if self.is_chain && step.nodes > 3 { step.nodes - 1 } else { 0 };
        terms.into_iter().filter(move |term| nodes == 0 || !term.0.has_one_ring(nodes))
    }

    fn fill(&mut self, depth: usize, terms: &[(PackedLinks, f64)], row: &mut [f64]) -> Result<()> {
        if row.len() <= REMEMBERED {
            row.fill(0.0);
            for &(links, factor) in terms {
                let start = self.remembered(depth, links)?;
                row.iter_mut()
                    .zip(&self.products[start..])
                    .for_each(|(sum, product)| *sum += factor * product);
            }
            return Ok(());
        }
        crate::runtime::interrupt::check()?;
        let step = self.steps[depth];
        let (mut sums, mut collected) = (FxHashMap::default(), memory::reserved(2 * terms.len(), what)?);
        memory::grow(&mut sums, 2 * terms.len(), what)?;
        for (gluon, row) in
            (step.first..).zip(row.chunks_mut(step.orderings / usize::from(step.nodes - step.first)))
        {
            for &(links, factor) in terms {
                self.contracted(step, gluon, links).for_each(|(links, coefficient)| {
                    *sums.entry(links).or_insert(0.0) += factor * coefficient
                });
            }
            collected.clear();
            collected.extend(sums.drain().filter(|term| term.1 != 0.0));
            self.fill(depth + 1, &collected, row)?;
        }
        Ok(())
    }

    /// Where the products of one permutation start.
    fn remembered(&mut self, depth: usize, links: PackedLinks) -> Result<usize> {
        if let Some(&start) = self.known[depth].get(&links) {
            return Ok(start);
        }
        let (start, step) = (self.products.len(), self.steps.get(depth).copied());
        let count = step.map_or(1, |step| step.orderings);
        memory::resize(&mut self.products, start + count, 0.0, what)?;
        match step {
            None => self.products[start] = self.nc.powi(self.rings_with_pairing(links)),
            Some(step) => {
                let each = count / usize::from(step.nodes - step.first);
                for (gluon, offset) in (step.first..step.nodes).zip((start..).step_by(each)) {
                    for (links, factor) in self.contracted(step, gluon, links) {
                        let later = self.remembered(depth + 1, links)?;
                        (0..each)
                            .for_each(|at| self.products[offset + at] += factor * self.products[later + at]);
                    }
                }
            }
        }
        memory::grow(&mut self.known[depth], 1, what)?;
        self.known[depth].insert(links, start);
        Ok(start)
    }

    fn rings_with_pairing(&self, mut links: PackedLinks) -> i32 {
        let mut rings = 0;
        for (node, &end) in (0..).zip(&self.pairing) {
            rings += i32::from(links.after(node) == end);
            links = links.with_targets_swapped(links.after(node), end);
        }
        rings
    }
}
