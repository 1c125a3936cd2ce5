//! Between products of tensors and the graphs that are reduced to invariants.

use rustc_hash::FxHashMap;

use super::atom::Atom;
use super::factors::{Factor, Label, Sum};
use super::group::GaugeGroup;
use super::kinds::IndexKind;
use super::vertex::{Collector, Index, Links, Vertex, half, is_odd};
use crate::algebra::exact::Exact;
use crate::algebra::invariants::{Edge, Graph, GraphId, Kind, Reducer, Rep};
use crate::classic::rules;
use crate::error::{Result, refuse};
use crate::runtime::warnings::warn;

/// Edges are numbered in 16 bits, and removing bubbles and triangles takes a time that grows as the square.
const MAX_INDICES: usize = 12_000;

/// Its vertices have no slots. A term's links are the halves of the numbers of its graphs that have free indices.
pub(super) struct Reduction {
    reducer: Reducer,
    group: GaugeGroup,
    /// The free indices of the whole expression. No other product has any, since all sums are multiplied out.
    legs: Vec<(Index, IndexKind)>,
}

/// d is twice the symmetrised trace, over TR.
pub(crate) fn trace_over_d() -> Result<Exact> {
    half().times(&Exact::of_rule(rules::TWO_RING))
}

impl Reduction {
    pub(super) fn new(group: GaugeGroup, legs: Vec<(Index, IndexKind)>) -> Self {
        Self { reducer: Reducer::new(group.quarks()), group, legs }
    }

    pub(super) fn contract(&mut self, atoms: &[super::graphs::Placed]) -> Result<Vertex> {
        if let count @ MAX_INDICES.. = atoms.iter().map(|atom| atom.1.len()).sum() {
            refuse!(TooLarge, "a product has {count} indices; the limit for invariants is {MAX_INDICES}");
        }
        let (mut graph, mut factor, mut edges) =
            (Graph::default(), Exact::one(), FxHashMap::<Index, Edge>::default());
        for (atom, indices, first) in atoms {
            let legs = Vec::from_iter(
                indices.iter().map(|index| *edges.entry(*index).or_insert_with(|| graph.fresh())),
            );
            factor = factor.times(&add_atom(&mut graph, *atom, &legs, *first)?)?;
        }
        for (leg, (index, _)) in (0..).zip(&self.legs) {
            edges.get(index).into_iter().for_each(|&edge| graph.add(Kind::End(leg), &[edge]));
        }
        let mut sum = Collector::default();
        for (graphs, coefficient) in self.reducer.reduce(graph)? {
            sum.add(Links::from_slice(bytemuck::cast_slice(&graphs)), coefficient.times(&factor)?)?;
        }
        let mut terms = sum.into_terms();
        terms.iter_mut().try_for_each(|term| self.group.specialise(&term.1).map(|value| term.1 = value))?;
        Ok(Vertex { slots: Vec::new(), terms })
    }

    pub(super) fn warn_of_projection(&self) {
        if self.reducer.has_projected && self.group == GaugeGroup::ANY {
            warn(
                "the quark-gluon vertex is taken to be a multiple of T. That is exact if the quarks' representation has \
                 one Dynkin label other than 0, as defining ones and sextets do; for others it is the part along T",
            );
        }
    }

    /// The result for the whole expression, if that has free indices.
    pub(super) fn written(&self, vertex: Vertex) -> Result<Sum> {
        let mut sum = Sum::default();
        for (links, mut coefficient) in vertex.terms {
            let mut factors = Vec::new();
            for graph in bytemuck::pod_collect_to_vec::<u16, GraphId>(&links) {
                coefficient =
                    coefficient.times(&self.add_factors(&self.reducer.graph(graph), &mut factors)?)?;
            }
            sum.add(factors, coefficient);
        }
        Ok(sum)
    }

    /// Adds a connected graph's tensors, and gives the number that comes with them.
    fn add_factors(&self, graph: &Graph, factors: &mut Vec<Factor>) -> Result<Exact> {
        let ends = Vec::from_iter(graph.nodes.iter().filter_map(|node| match node.kind {
            Kind::End(leg) => Some((usize::from(leg), node.legs[0])),
            _ => None,
        }));
        // No other part has these free indices, so they keep its summed ones apart.
        let first_summed = ends.iter().map(|end| end.0).min().unwrap_or(0) << Edge::BITS;
        let free = |edge| ends.iter().find(|end| end.1 == edge).map(|end| Label::Free(end.0));
        let label = |&edge: &Edge| free(edge).unwrap_or(Label::Summed(first_summed + usize::from(edge)));
        if let ([(a, _), (b, _)], 2) = (&ends[..], graph.nodes.len()) {
            let (first, second) = if (self.legs[*a].1 == IndexKind::Antiquark, a)
                < (self.legs[*b].1 == IndexKind::Antiquark, b)
            {
                (a, b)
            } else {
                (b, a)
            };
            let atom = if self.legs[*a].1 == IndexKind::Gluon { Atom::GluonDelta } else { Atom::Line };
            factors.push((atom, vec![Label::Free(*first), Label::Free(*second)]));
        }
        let mut number = Exact::one();
        for node in &graph.nodes {
            let mut labels = Vec::from_iter(node.legs.iter().map(label));
            let (atom, factor) = match node.kind {
                Kind::F => (Atom::F, if is_odd(&labels) { -Exact::i() } else { Exact::i() }),
                Kind::Trace(Rep::Quark) if labels.len() == 3 => (Atom::D, trace_over_d()?),
                Kind::Trace(rep) => (Atom::Symmetrised(rep), Exact::one()),
                Kind::Line(_) if matches!(labels[0], Label::Free(_)) => {
                    let after = |row: Edge| {
                        graph.nodes.iter().find(|next| next.kind == node.kind && next.legs[0] == row)
                    };
                    let line = Vec::from_iter(std::iter::successors(Some(node), |step| after(step.legs[1])));
                    let ends = [&node.legs[0], &line[line.len() - 1].legs[1]];
                    factors.push((
                        Atom::Line,
                        line.iter().map(|step| &step.legs[2]).chain(ends).map(label).collect(),
                    ));
                    continue;
                }
                Kind::Line(_) | Kind::End(_) | Kind::Sextic => continue,
            };
            labels.sort_unstable();
            factors.push((atom, labels));
            number = number.times(&factor)?;
        }
        Ok(number)
    }
}

/// Gives the number that comes with the nodes.
fn add_atom(graph: &mut Graph, atom: Atom, edges: &[Edge], first: IndexKind) -> Result<Exact> {
    let (trace, line) = (Kind::Trace(Rep::Quark), Kind::Line(Rep::Quark));
    let (kind, legs, number) = match (atom, edges, first) {
        (Atom::F, ..) => (Kind::F, edges, -Exact::i()),
        (Atom::D, ..) => (trace, edges, trace_over_d()?.inverse()?),
        (Atom::Symmetrised(rep), ..) => (Kind::Trace(rep), edges, Exact::one()),
        (Atom::Trace, [], _) => (trace, edges, Exact::one()),
        (Atom::Trace, ..) => {
            let ring = graph.fresh();
            graph.add_line(Rep::Quark, edges, [ring; 2]);
            return Ok(Exact::one());
        }
        (Atom::Line, &[_, .., i, j], _) => {
            graph.add_line(Rep::Quark, &edges[..edges.len() - 2], [i, j]);
            return Ok(Exact::one());
        }
        (_, [_, _], IndexKind::Gluon) => (trace, edges, Exact::of_rule(rules::TWO_RING.inverse()?)),
        (_, &[i, j], IndexKind::Quark) | (_, &[j, i], IndexKind::Antiquark) => {
            (line, &[i, j][..], Exact::one())
        }
        _ => unreachable!("sextets and epsilon tensors have been refused"),
    };
    graph.add(kind, legs);
    Ok(number)
}
