//! Writes the reduced graphs that have free indices with tensors that have names.

use super::graph::{COLUMN, Edge, Graph, Kind, ROW, Rep, Wires};
use super::names::Invariant;
use super::reducer::{Reducer, irreducible};
use super::rules::Emit;
use super::terms::{Factor, GraphId};
use crate::error::Result;
use crate::exact::Exact;

impl Reducer {
    /// Lines become products of generators, and a vertex becomes a sum of T, or of f and d.
    pub(super) fn in_named_tensors(&mut self, id: GraphId) -> Result<Vec<(GraphId, Exact)>> {
        let graph = self.graph(id);
        let ends = graph.nodes.iter().filter(|node| matches!(node.kind, Kind::End(_))).count();
        if ends == 3 && graph.nodes.len() > 4 {
            return self.projected(&graph);
        }
        if let Some(long) = graph.nodes.iter().find(|node| node.gluons().len() > Invariant::MOST_LEGS) {
            return Err(irreducible(&format!(
                "it leaves a symmetrised product of {} gluons",
                long.gluons().len()
            )));
        }
        let is_symmetrised =
            |node: &usize| graph.nodes[*node].first_gluon() > 0 && !graph.nodes[*node].is_generator();
        let Some(line) = (0..graph.nodes.len()).find(is_symmetrised) else {
            return Ok(vec![(id, Exact::one())]);
        };
        let mut terms = Vec::new();
        for (monomial, fraction) in self.collect(|emit| in_each_order(graph, line, emit))? {
            let factor = self.exact(Factor { fraction, powers: monomial.powers }, &[])?;
            for (graph, own) in self.in_named_tensors(monomial.graphs[0])? {
                terms.push((graph, own.times(&factor)?));
            }
        }
        Ok(terms)
    }

    /// Three gluons can only make an f and a d. A gluon may meet a quark in other ways than T, for some
    /// representations, and those parts are left out.
    fn projected(&mut self, graph: &Graph) -> Result<Vec<(GraphId, Exact)>> {
        let mut wires = Wires::default();
        let wiring = wires.of(graph);
        let mut ends = Vec::from_iter(
            (0..graph.nodes.len()).filter(|&node| matches!(graph.nodes[node].kind, Kind::End(_))),
        );
        ends.sort_by_key(
            |&end| matches!(wiring.across((end, 0)), (node, at) if at >= graph.nodes[node].first_gluon()),
        );
        let has_line = graph.nodes.iter().any(|node| node.first_gluon() > 0);
        if has_line && wiring.across((ends[0], 0)).1 != ROW {
            ends.swap(ROW, COLUMN);
        }
        self.has_projected |= has_line;
        let legs = [0, 1, 2].map(|at| graph.nodes[ends[at]].legs[0]);
        let kinds: &[Kind] =
            if has_line { &[Kind::Line(Rep::Quark)] } else { &[Kind::F, Kind::Trace(Rep::Quark)] };
        let mut terms = Vec::new();
        for &kind in kinds {
            let mut vertex = Graph {
                nodes: ends.iter().map(|&end| graph.nodes[end].clone()).collect(),
                edges: graph.edges,
            };
            vertex.add(kind, &legs);
            let overlap = self.closed_with(graph, kind, legs)?;
            if overlap.is_zero() {
                continue;
            }
            let share = overlap.times(&self.closed_with(&vertex, kind, legs)?.inverse()?)?;
            for (monomial, sign) in self.collect(|emit| emit(vertex, Factor::ONE))? {
                terms.push((monomial.graphs[0], share.times(&self.exact(sign.into(), &[])?)?));
            }
        }
        Ok(terms)
    }

    /// The value of a graph whose three ends are replaced by one node, taken backwards.
    fn closed_with(&mut self, graph: &Graph, kind: Kind, [a, b, c]: [Edge; 3]) -> Result<Exact> {
        let mut closed = graph.clone();
        closed.nodes.retain(|node| !matches!(node.kind, Kind::End(_)));
        closed.add(kind, &[b, a, c]);
        let terms = self.reduced(closed, Factor::ONE)?;
        terms
            .into_iter()
            .map(|(own, fraction)| self.exact(Factor { fraction, powers: own.powers }, &own.graphs))
            .sum()
    }
}

fn in_each_order(mut graph: Graph, line: usize, emit: Emit) -> Result<()> {
    let line = graph.nodes.swap_remove(line);
    let (gluons, mut outcome) = (line.gluons(), Ok(()));
    let factor = Factor::new(1, crate::permutation::factorial(gluons.len()) as i128, Default::default());
    crate::permutation::for_each_ordering(gluons.len(), |_, order| {
        let mut ordered = graph.clone();
        let ends = [line.legs[ROW], line.legs[COLUMN]];
        ordered.add_line(Rep::Quark, &Vec::from_iter(order.iter().map(|&at| gluons[usize::from(at)])), ends);
        if outcome.is_ok() {
            outcome = emit(ordered, factor);
        }
    });
    outcome
}
