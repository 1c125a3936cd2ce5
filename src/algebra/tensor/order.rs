//! The order in which a sweep takes the vertices, and what that will cost.
//!
//! A beam search grows sets of vertices, and keeps at each size those with the narrowest cuts. The beam is widened
//! for as long as the search is cheap next to the sweep.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vertex::{Index, Vertex};
use crate::classic::PartonKind;

/// What trying one vertex costs in the search, next to one term in the sweep.
const SEARCH_COST: f64 = 4.0;
/// The most vertices that are tried in one search. That is a few tenths of a second.
const MOST_TRIES: f64 = 3e6;

#[derive(Clone)]
pub(super) struct Plan {
    pub(super) order: Vec<usize>,
    /// Estimates of the terms that the sweep works through, and of the most structures that it holds.
    pub(super) work: f64,
    pub(super) widest: f64,
}

struct Node {
    /// For each slot that leads elsewhere: the vertex there, if any, and whether it is a gluon.
    edges: Vec<(Option<usize>, bool)>,
    terms: f64,
    /// Whether a gluon that ends here also has a singlet term.
    has_singlets: bool,
    key: u64,
}

/// What crosses the cut round a set of vertices, and the cost of getting there.
#[derive(Clone, Copy, Default)]
struct Cut {
    gluons: usize,
    triplets: usize,
    structures: f64,
    work: f64,
    widest: f64,
    key: u64,
}

#[derive(Clone)]
struct Prefix {
    cut: Cut,
    is_taken: Vec<u64>,
    /// The vertices next to the set, the oldest first.
    frontier: Vec<u32>,
}

pub(super) struct Graph {
    nodes: Vec<Node>,
    factorials: Vec<f64>,
}

/// For each slot of each vertex, the other vertex that has its index.
pub(super) fn neighbours(vertices: &[Vertex]) -> Vec<Vec<Option<usize>>> {
    let mut partners = Vec::from_iter(vertices.iter().map(|vertex| vec![None; vertex.slots.len()]));
    let mut waiting = FxHashMap::<Index, (usize, usize)>::default();
    for (vertex, Vertex { slots, .. }) in vertices.iter().enumerate() {
        for (at, slot) in slots.iter().enumerate() {
            if let Some((other, there)) = waiting.insert(slot.index, (vertex, at)) {
                (partners[vertex][at], partners[other][there]) = (Some(other), Some(vertex));
            }
        }
    }
    partners
}

impl Graph {
    pub(super) fn new(vertices: &[Vertex]) -> Self {
        let node = |(number, (vertex, partners)): (usize, (&Vertex, Vec<Option<usize>>))| {
            let edges = partners.into_iter().zip(&vertex.slots).filter(|edge| edge.0 != Some(number));
            let is_commutator =
                matches!(&vertex.terms[..], [a, b] if vertex.slots.len() == 3 && a.1 == -b.1.clone());
            let mixed = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            Node {
                edges: edges.map(|(other, slot)| (other, slot.kind == PartonKind::Gluon)).collect(),
                terms: vertex.terms.len() as f64,
                has_singlets: !is_commutator,
                key: (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9),
            }
        };
        let factorials =
            (0..100).scan(1.0, |product, n| Some(std::mem::replace(product, *product * f64::from(n + 1))));
        let nodes = vertices.iter().zip(neighbours(vertices)).enumerate().map(node).collect();
        Self { nodes, factorials: factorials.collect() }
    }

    /// Roughly the number of permutations that fix no gluon.
    fn most_structures(&self, cut: &Cut) -> f64 {
        let items = cut.gluons + cut.triplets / 2;
        let all = self.factorials[items.min(self.factorials.len() - 1)];
        (all * (1.0 - 0.63 * cut.gluons as f64 / items.max(1) as f64)).max(1.0)
    }

    fn cut_with(&self, prefix: &Prefix, vertex: usize) -> Cut {
        let (node, mut cut) = (&self.nodes[vertex], prefix.cut);
        let mut terms = node.terms;
        for &(other, is_gluon) in &node.edges {
            let closes = other.is_some_and(|other| prefix.has(other));
            let count = if is_gluon { &mut cut.gluons } else { &mut cut.triplets };
            *count = if closes { *count - 1 } else { *count + 1 };
            terms *= if closes && is_gluon && node.has_singlets { 2.0 } else { 1.0 };
        }
        cut.work += cut.structures * terms;
        cut.structures = (cut.structures * terms).min(self.most_structures(&cut));
        Cut { widest: cut.widest.max(cut.structures), key: cut.key ^ node.key, ..cut }
    }

    /// The best order that a beam of this width finds, and how many vertices it has tried.
    fn search(&self, width: usize) -> (Plan, f64) {
        let count = self.nodes.len();
        let start = Cut { structures: 1.0, ..Cut::default() };
        let mut beam =
            vec![Prefix { cut: start, is_taken: vec![0; count.div_ceil(64)], frontier: Vec::new() }];
        let (mut choices, mut tries) = (Vec::<Vec<(u32, u32)>>::new(), 0);
        let (mut candidates, mut seen) = (Vec::new(), FxHashSet::default());
        for _ in 0..count {
            for (parent, prefix) in (0_u32..).zip(&beam) {
                let others = (0..count as u32).filter(|&vertex| !prefix.has(vertex as usize));
                let starts = others.take(if prefix.frontier.is_empty() { count } else { 0 });
                for vertex in prefix.frontier.iter().copied().chain(starts) {
                    candidates.push((self.cut_with(prefix, vertex as usize), parent, vertex));
                }
            }
            tries += candidates.len();
            // The sort is stable, so among equals the oldest neighbour is taken, which keeps the set compact.
            candidates.sort_by_key(|(cut, ..)| {
                (2 * cut.gluons + cut.triplets, (cut.work + 4.0 * cut.structures).to_bits())
            });
            seen.clear();
            let kept =
                Vec::from_iter(candidates.drain(..).filter(|(cut, ..)| seen.insert(cut.key)).take(width));
            beam = kept
                .iter()
                .map(|&(cut, parent, vertex)| self.extended(&beam[parent as usize], vertex, cut))
                .collect();
            choices.push(kept.iter().map(|&(_, parent, vertex)| (parent, vertex)).collect());
        }
        let (mut order, mut at) = (vec![0; count], 0);
        for (vertex, choices) in order.iter_mut().zip(&choices).rev() {
            (at, *vertex) = (choices[at].0 as usize, choices[at].1 as usize);
        }
        (Plan { order, work: beam[0].cut.work, widest: beam[0].cut.widest }, tries as f64)
    }

    fn extended(&self, prefix: &Prefix, vertex: u32, cut: Cut) -> Prefix {
        let mut longer = Prefix { cut, ..prefix.clone() };
        longer.is_taken[vertex as usize / 64] |= 1 << (vertex % 64);
        longer.frontier.retain(|&other| other != vertex);
        for other in self.nodes[vertex as usize].edges.iter().filter_map(|edge| edge.0) {
            if !longer.has(other) && !longer.frontier.contains(&(other as u32)) {
                longer.frontier.push(other as u32);
            }
        }
        longer
    }

    pub(super) fn first_plan(&self) -> Plan {
        self.search(1).0
    }

    pub(super) fn best_plan(&self) -> Plan {
        let (mut best, mut tries) = self.search(1);
        let mut width = 1;
        while 4.0 * tries < MOST_TRIES.min(best.work / SEARCH_COST) && width < 1 << 16 {
            let plan;
            width *= 4;
            (plan, tries) = self.search(width);
            best = if plan.work < best.work { plan } else { best };
        }
        best
    }
}

impl Prefix {
    fn has(&self, vertex: usize) -> bool {
        self.is_taken[vertex / 64] >> (vertex % 64) & 1 == 1
    }
}
