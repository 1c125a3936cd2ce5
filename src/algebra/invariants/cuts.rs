//! Finds the parts of a graph that hang on one edge or two, to which Schur's lemma applies.

use super::canonical::mixed;
use super::graph::{Edge, Graph, Kind, Node, Rep, Wiring};

pub(super) enum Cut {
    /// One gluon alone cannot leave a closed part.
    Tadpole,
    /// The part is its own trace, divided by the dimension, times a delta. This is the graph of the two.
    SelfEnergy(Graph, Rep),
}

/// For each edge, a hash of the independent loops that pass it. The free indices count as one node. Two edges cut the
/// graph just if the same loops pass them.
fn loops_through(wiring: &Wiring, edges: Edge, roots: &[bool]) -> Vec<u64> {
    let mut order = Vec::from_iter((0..roots.len()).filter(|&node| roots[node]));
    let (mut is_reached, mut ways) = (roots.to_vec(), vec![None; roots.len()]);
    let mut loops = Vec::from_iter((0..edges).map(|edge| mixed(edge.into())));
    for next in 0..roots.len() {
        for (&edge, (other, _)) in wiring.nodes[order[next]].legs.iter().zip(wiring.neighbours(order[next])) {
            if !std::mem::replace(&mut is_reached[other], true) {
                ways[other] = Some(edge);
                order.push(other);
            }
        }
    }
    for (node, way) in order.into_iter().rev().filter_map(|node| Some((node, ways[node]?))) {
        let others = wiring.nodes[node].legs.iter().filter(|&&edge| edge != way);
        loops[usize::from(way)] = others.fold(0, |all, &edge| all ^ loops[usize::from(edge)]);
    }
    loops
}

/// The smallest such part of a connected graph.
pub(super) fn find(graph: &Graph, wiring: &Wiring) -> Option<Cut> {
    let (is_open, is_end) = (graph.has_ends(), |node: usize| matches!(graph.nodes[node].kind, Kind::End(_)));
    let roots =
        Vec::from_iter((0..graph.nodes.len()).map(|node| if is_open { is_end(node) } else { node == 0 }));
    let loops = loops_through(wiring, graph.edges, &roots);
    let ports_of = |edge: Edge| {
        let place =
            |(node, vertex): (usize, &Node)| Some((node, vertex.legs.iter().position(|&leg| leg == edge)?));
        let port = graph.nodes.iter().enumerate().find_map(place).unwrap_or_default();
        [port, wiring.across(port)]
    };
    let rep_of = |edge: Edge| {
        let line = ports_of(edge).into_iter().find(|&(node, at)| at < graph.nodes[node].first_gluon());
        if line.is_some_and(|port| graph.nodes[port.0].kind == Kind::Line(Rep::Quark)) {
            Rep::Quark
        } else {
            Rep::Adjoint
        }
    };
    // The nodes that stay outside, if these edges do cut the graph.
    let outside = |cut: &[Edge]| {
        let mut is_reached = roots.clone();
        wiring.flood(&mut is_reached, cut);
        let is_cut = |&edge: &Edge| matches!(ports_of(edge), [a, b] if is_reached[a.0] != is_reached[b.0]);
        cut.iter().all(is_cut).then_some(is_reached)
    };
    if (0..graph.edges).any(|edge| loops[usize::from(edge)] == 0 && outside(&[edge]).is_some()) {
        return Some(Cut::Tadpole);
    }
    let pairs = (0..graph.edges).flat_map(|a| (0..a).map(move |b| [a, b]));
    let cuts =
        pairs.filter(|&[a, b]| loops[usize::from(a)] == loops[usize::from(b)] && rep_of(a) == rep_of(b));
    let cuts = cuts.filter_map(|cut| Some((cut, rep_of(cut[0]), outside(&cut)?)));
    let ([a, b], rep, is_outside) =
        cuts.max_by_key(|cut| cut.2.iter().filter(|&&is_outside| is_outside).count())?;
    let mut apart = graph.clone();
    for (edge, other, side) in [(a, b, true), (b, a, false)] {
        let (node, at) = ports_of(edge).into_iter().find(|port| is_outside[port.0] == side)?;
        apart.nodes[node].legs[at] = other;
    }
    Some(Cut::SelfEnergy(apart, rep))
}
