//! Chooses among the graphs that no rule reduces, which are not independent.
//!
//! An adjoint trace is a loop of F's. Written as one, it takes part in further [relations](super::relations), whose terms
//! reduce through other loops.

use super::graph::{Graph, Kind, Rep};
use super::names::Invariant;
use super::reducer::Reducer;
use super::relations::{Unknowns, eliminate, relations_of};
use super::terms::{CasimirFactor, Fraction, GraphId, Sum, substituted, sum_of_graph};
use crate::error::Result;

/// Beyond so many vertices, the relations would take longer than the reduction. A free index counts as a vertex, and
/// graphs that have any must stay below this.
const MOST_VERTICES: usize = 16;

/// A fraction, a power of CA, and an invariant in which X and Y stand for any representations. None is NA.
type IdentityTerm = ((i128, i128), i32, &'static str);

/// Sums that vanish, and that would take long to derive. With them, the contractions of even traces are independent
/// up to 14 vertices.
const IDENTITIES: [[IdentityTerm; 4]; 2] = [
    [((1, 1), 0, "d66(A,A)"), ((-5, 8), 0, "d444(A,A,A)"), ((7, 240), 2, "d44(A,A)"), ((1, 864), 6, "")],
    [
        ((1, 1), 0, "dddff(X,Y,A)"),
        ((8, 9), 0, "d644(A,X,Y)"),
        ((-19, 15), 1, "d444(X,Y,A)"),
        ((2, 27), 3, "d44(X,Y)"),
    ],
];

/// The kinds and lengths of the nodes, in order.
fn content_of(graph: &Graph) -> Vec<(usize, Kind)> {
    let mut content = Vec::from_iter(graph.nodes.iter().map(|node| (node.gluons().len(), node.kind)));
    content.sort_unstable();
    content
}

/// The identities that start with a graph of the same nodes.
fn identities_for(graph: &Graph) -> Vec<[(Graph, CasimirFactor); 4]> {
    let instance = |identity: &[IdentityTerm; 4], [x, y]: [&str; 2]| {
        identity.map(|((above, below), ca, symbol)| {
            let mut factor = CasimirFactor { fraction: Fraction::new(above, below), powers: [0, 0, 0, ca] };
            let Some(invariant) = Invariant::of_symbol(&symbol.replace('X', x).replace('Y', y)) else {
                factor.powers[0] = 1;
                return (Graph::default(), factor);
            };
            (invariant.graph(), factor.negated_if(invariant.structure_constants() == 2))
        })
    };
    let all = IDENTITIES
        .iter()
        .flat_map(|identity| [["R", "R"], ["R", "A"], ["A", "A"]].map(|reps| instance(identity, reps)));
    all.filter(|terms| content_of(&terms[0].0) == content_of(graph)).collect()
}

/// Puts a loop of F's in place of each adjoint trace, if that may show a relation.
fn opened(mut graph: Graph) -> Option<Graph> {
    let vertices: usize =
        graph.nodes.iter().map(|node| if node.kind == Kind::F { 1 } else { node.gluons().len() }).sum();
    let is_even = graph.nodes.iter().all(|node| node.legs.len() % 2 == 0);
    let traces = Vec::from_iter(graph.nodes.extract_if(.., |node| node.kind == Kind::Trace(Rep::Adjoint)));
    let first = graph.nodes.len();
    for trace in &traces {
        let ring = graph.fresh();
        graph.add_line(Rep::Adjoint, &trace.legs, [ring; 2]);
    }
    graph.nodes[first..].iter_mut().for_each(|node| node.kind = Kind::F);
    let is_worthwhile =
        if vertices == MOST_VERTICES { !graph.has_ends() } else { vertices < MOST_VERTICES && !is_even };
    (!traces.is_empty() && is_worthwhile).then_some(graph)
}

impl Reducer {
    /// Reduces a graph to a sum of the preferred graphs.
    pub(super) fn reduced(&mut self, graph: Graph) -> Result<Sum> {
        let sum = self.sum_of([graph])?;
        let sum = self.evaluate(&sum)?;
        self.in_preferred(&sum)
    }

    fn in_preferred(&mut self, sum: &Sum) -> Result<Sum> {
        for graph in sum.iter().flat_map(|term| term.0.graphs.iter().copied()) {
            if !self.preferences.values.contains_key(&graph) {
                let value = match self.in_lower_ranks(graph)? {
                    Some(others) => self.in_preferred(&others)?,
                    None => sum_of_graph(graph),
                };
                self.preferences.values.insert(graph, value);
            }
        }
        substituted(sum, |graph| &self.preferences.values[&graph])
    }

    /// Writes a graph in terms of graphs that are preferred to it, if it can be. That depends on this graph alone, and
    /// not on what else has been reduced.
    fn in_lower_ranks(&mut self, start: GraphId) -> Result<Option<Sum>> {
        let (mut unknowns, mut equations) = (Unknowns::from_iter([start]), Vec::new());
        for next in 0.. {
            let Some(&graph) = unknowns.get_index(next) else { break };
            for equation in self.equations_from(graph)? {
                unknowns.extend(equation.iter().filter_map(|term| term.0.as_graph()));
                equations.push(equation);
            }
        }
        unknowns.sort_by_cached_key(|&graph| self.rank(graph));
        Ok(eliminate(&unknowns, equations)?
            .into_iter()
            .find(|solved| solved.0 == start)
            .and_then(|solved| solved.1))
    }

    fn equations_from(&mut self, id: GraphId) -> Result<Vec<Sum>> {
        if let Some(known) = self.preferences.equations.get(&id) {
            return Ok(known.clone());
        }
        let mut vanishing = Vec::new();
        for terms in identities_for(&self.graph(id)) {
            vanishing.push(
                self.collect(|emit| terms.into_iter().try_for_each(|(graph, factor)| emit(graph, factor)))?,
            );
        }
        if let Some(loops) = opened(self.graph(id)).filter(|_| vanishing.is_empty()) {
            vanishing = relations_of(self, &loops)?;
        }
        let mut equations = Vec::new();
        for sum in vanishing {
            equations.extend(Some(self.evaluate(&sum)?).filter(|equation| !equation.is_empty()));
        }
        self.preferences.equations.insert(id, equations.clone());
        Ok(equations)
    }

    /// Graphs with fewer F's are preferred, and then those with shorter traces.
    fn rank(&self, id: GraphId) -> impl Ord + use<> {
        let (constants, mut others): (Vec<_>, Vec<_>) =
            content_of(&self.graph(id)).into_iter().partition(|node| node.1 == Kind::F);
        others.reverse();
        (constants.len(), Vec::from_iter(others.into_iter().map(|node| node.0)), self.name(id).to_vec())
    }
}
