//! Removes the trees of F's that stand between symmetrised traces, by solving linear equations.
//!
//! The Jacobi identity and the invariance of a trace relate graphs with the same nodes. Some of those have a loop or a
//! cut, and so are simpler. Elimination writes the others in terms of them, as far as that can be done.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use num_traits::Zero;
use rustc_hash::FxBuildHasher;

use super::canonical::Nodes;
use super::graph::{Graph, Kind, Node, Wires};
use super::reducer::Reducer;
use super::terms::{Fraction, GraphId, GraphProduct, Sum, TermCollector, add_to, product};
use crate::error::Result;

/// Larger systems come only with many free indices. Their graphs are left as they are.
const MOST_UNKNOWNS: usize = 2000;

pub(super) type Unknowns = IndexSet<GraphId, FxBuildHasher>;

/// Sums that vanish, and that have this graph as a term.
pub(super) fn relations_of(reducer: &mut Reducer, graph: &Graph) -> Result<Vec<Sum>> {
    let (itself, repeated) = (reducer.sum_of([graph.clone()])?, reducer.repeated_nodes(graph));
    let relation = |graphs: Vec<Graph>| {
        let mut sum = TermCollector::default();
        itself.iter().cloned().chain(reducer.sum_of(graphs)?).try_for_each(|term| sum.add(term))?;
        Ok(sum.into_sum())
    };
    other_terms(graph, repeated).into_iter().map(relation).collect()
}

/// Each list adds up to minus the graph. An F that is the image of another would only repeat that one's lists.
fn other_terms(graph: &Graph, repeated: Nodes) -> Vec<Vec<Graph>> {
    let mut wires = Wires::default();
    let (wiring, mut relations) = (wires.of(graph), Vec::new());
    let constants = graph.nodes.iter().enumerate().filter(|(_, node)| node.kind == Kind::F);
    for (node, constant) in constants.filter(|(node, _)| repeated >> node & 1 == 0) {
        for (leg, (other, at)) in wiring.neighbours(node).enumerate() {
            let [edge, a, b] = constant.turned_to(leg);
            match graph.nodes[other].kind {
                Kind::F if node < other => {
                    let [_, c, d] = graph.nodes[other].turned_to(at);
                    let term = |[a, b, c]: [_; 3]| {
                        let mut term = graph.clone();
                        term.nodes[node] = Node::new(Kind::F, &[edge, a, b]);
                        term.nodes[other] = Node::new(Kind::F, &[edge, c, d]);
                        term
                    };
                    relations.push([[b, c, a], [c, a, b]].map(term).into());
                }
                // One leg of the F acts on the trace, and the other takes the place of each of the trace's legs.
                Kind::Trace(_) | Kind::Sextic => relations.extend([1, 2].map(|step| {
                    let term = |(place, &outer): (usize, &_)| {
                        let mut term = graph.clone();
                        term.nodes[other].legs[place] =
                            std::mem::replace(&mut term.nodes[node].legs[(leg + step) % 3], outer);
                        term
                    };
                    graph.nodes[other].legs.iter().enumerate().filter(|port| port.0 != at).map(term).collect()
                })),
                _ => {}
            }
        }
    }
    relations
}

/// For each graph that is related to this one and has no rule either: what it equals, unless it is independent.
pub(super) fn solve(reducer: &mut Reducer, start: GraphId) -> Result<Vec<(GraphId, Option<Sum>)>> {
    let (mut unknowns, mut equations) = (Unknowns::from_iter([start]), Vec::new());
    for next in 0.. {
        let Some(&graph) = unknowns.get_index(next) else { break };
        if unknowns.len() > MOST_UNKNOWNS {
            return Ok(unknowns.into_iter().map(|graph| (graph, None)).collect());
        }
        for equation in relations_of(reducer, &reducer.graph(graph))? {
            for graph in equation.iter().filter_map(|term| term.0.as_graph()) {
                if !unknowns.contains(&graph) && reducer.has_no_rule(graph) {
                    unknowns.insert(graph);
                }
            }
            equations.push(equation);
        }
    }
    // The same graphs must stay, whichever one the search has started from. In the literature their F's are joined.
    unknowns.sort_by_cached_key(|&id| {
        let graph = reducer.graph(id);
        let mut legs = Vec::from_iter(
            graph.nodes.iter().filter(|node| node.kind == Kind::F).flat_map(|node| &node.legs),
        );
        legs.sort_unstable();
        legs.dedup();
        (legs.len(), reducer.name(id).to_vec())
    });
    eliminate(&unknowns, equations)
}

/// Writes each unknown in terms of earlier ones and of the equations' other terms, where that can be done.
pub(super) fn eliminate(unknowns: &Unknowns, mut equations: Vec<Sum>) -> Result<Vec<(GraphId, Option<Sum>)>> {
    let is_other =
        |monomial: &&GraphProduct| monomial.as_graph().is_none_or(|graph| !unknowns.contains(&graph));
    let others = equations.iter().flatten().map(|term| &term.0).filter(is_other);
    let mut columns: IndexSet<GraphProduct, FxBuildHasher> = others.cloned().collect();
    let first_unknown = columns.len();
    columns.extend(unknowns.iter().map(|&graph| GraphProduct::of_graph(graph)));
    equations.sort_by_key(Vec::len);

    // Each row says what its unknown equals, in earlier columns.
    let mut solved: Vec<Option<Vec<(usize, Fraction)>>> = vec![None; columns.len()];
    for equation in equations {
        crate::runtime::interrupt::check()?;
        let mut row = BTreeMap::from_iter(
            equation.iter().filter_map(|term| Some((columns.get_index_of(&term.0)?, term.1))),
        );
        while let Some((column, leading)) = row.pop_last().filter(|last| last.0 >= first_unknown) {
            match &solved[column] {
                _ if leading.is_zero() => {}
                Some(known) => {
                    for (earlier, fraction) in known {
                        add_to(row.entry(*earlier).or_default(), &product(&leading, fraction)?)?;
                    }
                }
                None => {
                    let (scale, others) = (
                        -leading.recip(),
                        std::mem::take(&mut row).into_iter().filter(|term| !term.1.is_zero()),
                    );
                    solved[column] = Some(
                        others
                            .map(|(earlier, share)| Ok((earlier, product(&scale, &share)?)))
                            .collect::<Result<_>>()?,
                    );
                }
            }
        }
    }
    let sum = |row: Vec<(usize, Fraction)>| {
        row.into_iter().map(|(column, fraction)| (columns[column].clone(), fraction)).collect()
    };
    Ok(unknowns.iter().copied().zip(solved.drain(first_unknown..).map(|row| row.map(sum))).collect())
}
