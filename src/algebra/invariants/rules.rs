//! Chooses the next step for a connected graph, and writes its terms.

use super::cuts::{self, Cut};
use super::g2;
use super::graph::{COLUMN, Graph, Kind, Node, ROW, Rep, Wires, Wiring};
use super::merging::Merging;
use super::terms::{CasimirFactor, Emit};
use crate::error::Result;

/// What is known of the quarks' representation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Quarks {
    Any,
    /// It is equivalent to its conjugate, so its odd traces vanish.
    SelfConjugate,
    OfG2,
}

pub(super) enum Rule {
    Vanishes,
    SelfEnergy(Graph, Rep),
    /// This trace is written in G2's two invariants.
    InG2(usize, Rep),
    /// This node takes in the generator at its row or its column.
    Merge(usize, usize),
    /// The first of these generators moves past the others, to one with which it makes a bubble or a triangle.
    Commute(Vec<usize>),
    /// These F's, each with its leg to the next, become a line in the adjoint representation.
    Loop(Vec<(usize, usize)>),
    /// These legs of this node lead to a closed part that touches nothing else.
    Casimir(usize, Vec<usize>),
}

/// `None` if all lines and loops are symmetrised, so that only [relations](super::relations) can help.
pub(super) fn choose(graph: &Graph, quarks: Quarks, wires: &mut Wires) -> Option<Rule> {
    let (wiring, nodes) = (wires.of(graph), || graph.nodes.iter().enumerate());
    if vanishes_by_conjugation(graph, quarks) {
        return Some(Rule::Vanishes);
    }
    for (at, node) in nodes().filter(|_| quarks == Quarks::OfG2) {
        if let Kind::Trace(rep) = node.kind
            && (node.legs.len() < g2::DEGREE || !graph.has_ends())
        {
            return Some(Rule::InG2(at, rep));
        }
    }
    if let Some(cut) = cuts::find(graph, &wiring) {
        return Some(if let Cut::SelfEnergy(apart, rep) = cut {
            Rule::SelfEnergy(apart, rep)
        } else {
            Rule::Vanishes
        });
    }
    let merge = |(at, _): (usize, &Node)| {
        let side =
            [COLUMN, ROW].into_iter().find(|&side| graph.nodes[wiring.across((at, side)).0].is_generator());
        side.map(|side| Rule::Merge(at, side))
    };
    let begun = nodes().filter(|(_, node)| matches!(node.kind, Kind::Line(_)) && !node.is_generator());
    if let Some(rule) =
        begun.chain(nodes().filter(|(_, node)| node.kind == Kind::Line(Rep::Adjoint))).find_map(merge)
    {
        return Some(rule);
    }
    let runs =
        Vec::from_iter(nodes().filter(|(_, node)| node.is_generator()).map(|(at, _)| run_from(&wiring, at)));
    if let Some(run) = runs.iter().filter_map(|run| up_to_partner(&wiring, run)).min_by_key(|run| run.len()) {
        return Some(Rule::Commute(run.to_vec()));
    }
    let is_whole = |run: &&Vec<usize>| {
        let before = wiring.across((run[0], ROW)).0;
        run.len() > 1 && (run.contains(&before) || !graph.nodes[before].is_generator())
    };
    match (runs.iter().filter(is_whole).min_by_key(|run| run.len()), shortest_loop(&wiring)) {
        (Some(line), ring) if ring.as_ref().is_none_or(|ring| line.len() <= ring.len() + 1) => {
            Some(Rule::Merge(line[0], COLUMN))
        }
        (_, Some(ring)) => Some(Rule::Loop(ring)),
        _ => (0..graph.nodes.len())
            .find_map(|node| Some(Rule::Casimir(node, legs_to_own_part(&wiring, node)?))),
    }
}

/// Some of a symmetrised node's gluons, if they lead to each other or to a closed part that hangs on them alone.
fn legs_to_own_part(wiring: &Wiring, node: usize) -> Option<Vec<usize>> {
    let vertex = &wiring.nodes[node];
    let gluons = vertex.first_gluon()..vertex.legs.len();
    gluons.clone().filter(|_| matches!(vertex.kind, Kind::Trace(_) | Kind::Line(_))).find_map(|leg| {
        let (start, at) = wiring.across((node, leg));
        if start == node {
            return Some(vec![leg, at]);
        }
        let mut is_inside = Vec::from_iter((0..wiring.nodes.len()).map(|other| other == start));
        wiring.flood(&mut is_inside, &vertex.legs);
        let legs = Vec::from_iter(gluons.clone().filter(|&leg| is_inside[wiring.across((node, leg)).0]));
        let has_end = wiring
            .nodes
            .iter()
            .zip(&is_inside)
            .any(|(node, &is_inside)| is_inside && matches!(node.kind, Kind::End(_)));
        (!has_end && legs.len() < gluons.len()).then_some(legs)
    })
}

/// Conjugating the quarks' representation keeps a closed graph's value, and changes the sign of each odd trace.
fn vanishes_by_conjugation(graph: &Graph, quarks: Quarks) -> bool {
    let odd = graph
        .nodes
        .iter()
        .filter(|node| node.kind == Kind::Trace(Rep::Quark) && node.legs.len() % 2 == 1)
        .count();
    let is_open_or_ordered = |node: &Node| matches!(node.kind, Kind::End(_) | Kind::Line(Rep::Quark));
    (odd > 0 && quarks != Quarks::Any) || (odd % 2 == 1 && !graph.nodes.iter().any(is_open_or_ordered))
}

/// The generators from this one on, to the end of their line or once round it.
pub(super) fn run_from(wiring: &Wiring, first: usize) -> Vec<usize> {
    let next = |&node: &usize| {
        Some(wiring.across((node, COLUMN)).0)
            .filter(|&next| next != first && wiring.nodes[next].is_generator())
    };
    std::iter::successors(Some(first), next).collect()
}

/// The part of a run before the generator that shares the first one's gluon or its F.
fn up_to_partner<'a>(wiring: &Wiring, run: &'a [usize]) -> Option<&'a [usize]> {
    let target = wiring.across((run[0], 2)).0;
    let is_partner = |&node: &usize| {
        node == target || (wiring.nodes[target].kind == Kind::F && wiring.across((node, 2)).0 == target)
    };
    run[1..].iter().position(is_partner).map(|distance| &run[..=distance])
}

/// The shortest loop that passes only F's.
fn shortest_loop(wiring: &Wiring) -> Option<Vec<(usize, usize)>> {
    let is_constant = |node: usize| wiring.nodes[node].kind == Kind::F;
    let mut best: Option<Vec<(usize, usize)>> = None;
    // For each node that has been reached, its distance and its leg towards the root.
    let (mut ways, mut order) = (vec![None; wiring.nodes.len()], Vec::new());
    for root in (0..wiring.nodes.len()).filter(|&node| is_constant(node)) {
        order.drain(..).for_each(|node: usize| ways[node] = None);
        ways[root] = Some((0, usize::MAX));
        order.push(root);
        for next in 0.. {
            let Some((node, (distance, back))) = order.get(next).and_then(|&node| Some((node, ways[node]?)))
            else {
                break;
            };
            for (leg, (other, at)) in wiring.neighbours(node).enumerate() {
                match ways[other] {
                    _ if leg == back || other < root || !is_constant(other) => {}
                    None => {
                        ways[other] = Some((distance + 1, at));
                        order.push(other);
                    }
                    Some((further, _))
                        if best.as_ref().is_none_or(|best| distance + further + 1 < best.len()) =>
                    {
                        let home = |from: usize| {
                            let step =
                                |node: usize| ways[node].filter(|_| node != root).map(|way| (node, way.1));
                            std::iter::successors(step(from), move |&port| step(wiring.across(port).0))
                        };
                        let mut ring = Vec::from_iter(home(node).map(|port| wiring.across(port)));
                        ring.reverse();
                        ring.extend([(node, leg)].into_iter().chain(home(other)));
                        best = Some(ring);
                    }
                    Some(_) => {}
                }
            }
        }
    }
    best
}

impl Rule {
    pub(super) fn apply(self, mut graph: Graph, emit: Emit) -> Result<()> {
        match self {
            Self::Vanishes => Ok(()),
            Self::SelfEnergy(apart, rep) => emit(apart, CasimirFactor::over(rep.dimension())),
            Self::InG2(node, rep) => g2::expand(graph, node, rep, emit),
            Self::Merge(node, side) => {
                let merging = Merging::new(&graph, node, side)?;
                merging.commutators(1, emit).and_then(|()| emit(merging.merged, CasimirFactor::ONE))
            }
            Self::Commute(run) => commute(graph, &run, emit),
            Self::Loop(ring) => {
                // The adjoint generator is F(row, gluon, column).
                let (mut row, mut is_odd) =
                    (ring.last().map_or(0, |&(node, at)| graph.nodes[node].legs[at]), false);
                for (node, at) in ring {
                    let [column, after, before] = graph.nodes[node].turned_to(at);
                    is_odd ^= after != row;
                    graph.nodes[node] = Node::new(
                        Kind::Line(Rep::Adjoint),
                        &[row, column, if after == row { before } else { after }],
                    );
                    row = column;
                }
                emit(graph, CasimirFactor::ONE.negated_if(is_odd))
            }
            Self::Casimir(node, legs) => without_casimir(graph, node, &legs, emit),
        }
    }
}

fn commute(mut graph: Graph, run: &[usize], emit: Emit) -> Result<()> {
    for pair in run.windows(2) {
        let ([a, b], mut commutator) = ([0, 1].map(|at| graph.nodes[pair[at]].legs[2]), graph.clone());
        let result = commutator.fresh();
        commutator.nodes[pair[0]].legs[COLUMN] = graph.nodes[pair[1]].legs[COLUMN];
        commutator.nodes[pair[0]].legs[2] = result;
        commutator.nodes[pair[1]] = Node::new(Kind::F, &[a, b, result]);
        emit(commutator, CasimirFactor::ONE)?;
        (graph.nodes[pair[0]].legs[2], graph.nodes[pair[1]].legs[2]) = (b, a);
    }
    emit(graph, CasimirFactor::ONE)
}

/// If those legs stand after the others on the line, their part is a Casimir operator. That graph is this one plus the
/// commutators that come from symmetrising it.
fn without_casimir(mut graph: Graph, mut node: usize, legs: &[usize], emit: Emit) -> Result<()> {
    let (Kind::Trace(rep) | Kind::Line(rep)) = graph.nodes[node].kind else {
        unreachable!("the rule is for no other node")
    };
    let gluons = Vec::from_iter(legs.iter().rev().map(|&leg| graph.nodes[node].legs.remove(leg)));
    if graph.nodes[node].kind == Kind::Trace(rep) {
        let ring = graph.fresh();
        graph.nodes[node].kind = Kind::Line(rep);
        graph.nodes[node].legs.insert_from_slice(0, &[ring, ring]);
    }
    let between = graph.fresh();
    let column = std::mem::replace(&mut graph.nodes[node].legs[COLUMN], between);
    graph.add_line(rep, &gluons, [between, column]);
    emit(graph.clone(), CasimirFactor::ONE)?;
    for _ in gluons {
        let merging = Merging::new(&graph, node, COLUMN)?;
        merging.commutators(-1, emit)?;
        (node, graph) = (merging.merged.nodes.len() - 1, merging.merged);
    }
    Ok(())
}
