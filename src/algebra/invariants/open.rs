//! Writes the reduced graphs that have free indices with tensors that have names.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::{COLUMN, Edge, Graph, Kind, ROW, Rep, Wires};
use super::limits::irreducible;
use super::reducer::{NamedTerms, Reducer, what};
use super::terms::{CasimirFactor, GraphId, Sum, product};
use crate::algebra::exact::Exact;
use crate::error::Result;
use crate::runtime::memory;

impl Reducer {
    /// Reduces a graph to invariants and named tensors. The limit on the work holds for each call.
    pub(crate) fn reduce(&mut self, graph: Graph) -> Result<NamedTerms> {
        self.terms = 0;
        let reduced = self.reduced(graph)?;
        self.written(reduced)
    }

    fn written(&mut self, reduced: Sum) -> Result<NamedTerms> {
        let mut terms = IndexMap::<_, Exact, FxBuildHasher>::default();
        for (monomial, fraction) in reduced {
            let (open, closed): (Vec<_>, Vec<_>) =
                monomial.graphs.iter().partition(|&&graph| self.graph(graph).has_ends());
            let mut products =
                vec![(Vec::new(), self.exact(CasimirFactor { fraction, powers: monomial.powers }, &closed)?)];
            for part in open {
                if !self.in_tensors.contains_key(&part) {
                    let in_tensors = self.in_named_tensors(part)?;
                    self.in_tensors.insert(part, in_tensors);
                }
                for (graphs, coefficient) in std::mem::take(&mut products) {
                    for (more, factor) in &self.in_tensors[&part] {
                        memory::push(
                            &mut products,
                            ([&graphs[..], more].concat(), coefficient.times(factor)?),
                            what,
                        )?;
                    }
                }
            }
            for (mut graphs, coefficient) in products {
                graphs.sort_unstable();
                memory::require(300.0, what)?;
                *terms.entry(graphs).or_default() += coefficient;
            }
        }
        Ok(terms.into_iter().filter(|term| !term.1.is_zero()).collect())
    }

    /// A vertex becomes a multiple of T, or a sum of f and d. A symmetrised line becomes one product of generators, less
    /// the commutators by which that differs.
    fn in_named_tensors(&mut self, id: GraphId) -> Result<NamedTerms> {
        let graph = self.graph(id);
        let ends = graph.nodes.iter().filter(|node| matches!(node.kind, Kind::End(_))).count();
        if ends == 3 && graph.nodes.len() > 4 {
            return self.projected(&graph);
        } else if graph.nodes.iter().all(|node| node.first_gluon() == 0 || node.is_generator()) {
            return Ok(vec![(vec![id], Exact::one())]);
        }
        let ordered = self.sum_of([in_order(&graph)])?;
        let mut others = self.reduced(in_order(&graph))?;
        let (Some(place), [(ordered, sign)]) =
            (others.iter().position(|term| term.0.as_graph() == Some(id)), &ordered[..])
        else {
            return Err(irreducible("its open lines cannot be put in order"));
        };
        let scale = others.swap_remove(place).1.recip();
        others.iter_mut().try_for_each(|term| product(&-scale, &term.1).map(|scaled| term.1 = scaled))?;
        let mut terms = self.written(others)?;
        terms.push((
            ordered.graphs.to_vec(),
            self.exact(CasimirFactor { fraction: product(sign, &scale)?, powers: ordered.powers }, &[])?,
        ));
        Ok(terms)
    }

    /// Three gluons can only make an f and a d. A gluon may meet a quark in other ways than T, for some
    /// representations, and those parts are left out.
    fn projected(&mut self, graph: &Graph) -> Result<NamedTerms> {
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
            for (monomial, sign) in self.sum_of([vertex])? {
                terms.push((monomial.graphs.to_vec(), share.times(&self.exact(sign.into(), &[])?)?));
            }
        }
        Ok(terms)
    }

    /// The value of a graph whose three ends are replaced by one node, taken backwards.
    fn closed_with(&mut self, graph: &Graph, kind: Kind, [a, b, c]: [Edge; 3]) -> Result<Exact> {
        let mut closed = graph.clone();
        closed.nodes.retain(|node| !matches!(node.kind, Kind::End(_)));
        closed.add(kind, &[b, a, c]);
        let terms = self.reduced(closed)?;
        terms
            .into_iter()
            .map(|(monomial, fraction)| {
                self.exact(CasimirFactor { fraction, powers: monomial.powers }, &monomial.graphs)
            })
            .sum()
    }
}

/// Replaces each symmetrised line by a product of generators: first the free gluons by their numbers, and then the
/// summed ones.
fn in_order(graph: &Graph) -> Graph {
    let mut ordered = graph.clone();
    for mut line in Vec::from_iter(ordered.nodes.extract_if(.., |node| node.first_gluon() > 0)) {
        let end_of =
            |edge: &Edge| graph.nodes.iter().find(|node| node.legs[..] == [*edge]).map(|node| node.kind);
        line.legs[2..].sort_by_key(|edge| (end_of(edge).is_none(), end_of(edge)));
        ordered.add_line(Rep::Quark, line.gluons(), [line.legs[ROW], line.legs[COLUMN]]);
    }
    ordered
}
