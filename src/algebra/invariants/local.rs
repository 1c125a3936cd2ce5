//! The rules that turn a few neighbouring nodes into fewer, and one term into one.

use super::graph::{COLUMN, Edge, Graph, Kind, ROW, Rep, Wires, Wiring};
use super::terms::{CA, CasimirFactor, CasimirPowers};
use crate::error::Result;

enum Change {
    Vanishes,
    /// A node without legs is its dimension.
    Number(usize, Rep),
    /// One node or two are a delta between two edges, which belong to this representation.
    Delta([Option<usize>; 2], [Edge; 2], Rep, CasimirFactor),
    /// Three nodes are one of this kind.
    Vertex([usize; 3], Kind, [Edge; 3], CasimirFactor),
    /// A line's node is joined to itself.
    Closes(usize, Rep),
    /// A line's node and one generator make a loop. A trace is cyclic, so they are symmetrised as they stand.
    ClosesWith(usize, usize),
}

/// Applies them as long as any fits. It gives the factor that has come out, or `None` if the graph vanishes.
/// `wires` ends up as that of the result.
pub(super) fn simplify(graph: &mut Graph, wires: &mut Wires) -> Result<Option<CasimirFactor>> {
    let (mut factor, power) = (CasimirFactor::ONE, |powers: CasimirPowers| CasimirFactor::new(1, 1, powers));
    loop {
        let wiring = wires.of(graph);
        let change = (0..graph.nodes.len()).find_map(|node| change_at(&wiring, node));
        let more = match change {
            None => return Ok(Some(factor)),
            Some(Change::Vanishes) => return Ok(None),
            Some(Change::Number(node, rep)) => {
                graph.remove([node]);
                power(rep.dimension())
            }
            Some(Change::Delta(mut nodes, [a, b], rep, coefficient)) => {
                nodes.sort_unstable();
                nodes.into_iter().rev().flatten().for_each(|node| graph.remove([node]));
                if graph.join(a, b) { coefficient.times(power(rep.dimension()))? } else { coefficient }
            }
            Some(Change::Vertex(nodes, kind, legs, coefficient)) => {
                graph.remove(nodes);
                graph.add(kind, &legs);
                coefficient
            }
            Some(Change::ClosesWith(node, generator)) => {
                let gluon = graph.nodes[generator].legs[2];
                let legs = &mut graph.nodes[node].legs;
                legs[COLUMN] = legs[ROW];
                legs.push(gluon);
                graph.remove([generator]);
                continue;
            }
            Some(Change::Closes(node, rep)) => {
                graph.nodes[node].kind = Kind::Trace(rep);
                graph.nodes[node].legs.drain(..2);
                continue;
            }
        };
        factor = factor.times(more)?;
    }
}

fn change_at(wiring: &Wiring, node: usize) -> Option<Change> {
    let this_node = &wiring.nodes[node];
    let delta =
        |edges, rep, powers| Change::Delta([Some(node), None], edges, rep, CasimirFactor::new(1, 1, powers));
    match (this_node.kind, &this_node.legs[..]) {
        (Kind::F, _) => at_structure_constant(wiring, node),
        (Kind::Trace(rep), []) => Some(Change::Number(node, rep)),
        (Kind::Trace(_), [_]) => Some(Change::Vanishes),
        (Kind::Trace(rep), &[a, b]) => Some(delta([a, b], Rep::Adjoint, rep.index())),
        (Kind::Trace(Rep::Adjoint), legs) if legs.len() % 2 == 1 => Some(Change::Vanishes),
        (Kind::Sextic, _) => wiring.neighbours(node).any(|port| port.0 == node).then_some(Change::Vanishes),
        (Kind::Line(rep), [row, column, ..]) if row == column => Some(Change::Closes(node, rep)),
        (Kind::Line(rep), &[row, column]) => Some(delta([row, column], rep, CasimirPowers::default())),
        (Kind::Line(rep), [row, _, gluons @ ..]) => {
            let next = wiring.across((node, COLUMN)).0;
            match &wiring.nodes[next] {
                second if !second.is_generator() => None,
                second if second.legs[COLUMN] == *row => Some(Change::ClosesWith(node, next)),
                _ if gluons.len() == 1 => at_generators(wiring, [node, next], rep),
                _ => None,
            }
        }
        _ => None,
    }
}

/// T^a T^a is the Casimir, and T^a T^b F(a,b,c) is −CA/2 T^c.
fn at_generators(wiring: &Wiring, [node, next]: [usize; 2], rep: Rep) -> Option<Change> {
    let (first, second) = (&wiring.nodes[node], &wiring.nodes[next]);
    let ends = [first.legs[ROW], second.legs[COLUMN]];
    if first.legs[2] == second.legs[2] {
        return Some(Change::Delta(
            [Some(node), Some(next)],
            ends,
            rep,
            CasimirFactor::new(1, 1, rep.casimir()),
        ));
    }
    let (constant, at) = wiring.across((node, 2));
    if wiring.nodes[constant].kind != Kind::F || wiring.across((next, 2)).0 != constant {
        return None;
    }
    let [_, b, c] = wiring.nodes[constant].turned_to(at);
    let (is_forward, factor) = (b == second.legs[2], CasimirFactor::new(1, 2, CA));
    let legs = [ends[0], ends[1], if is_forward { c } else { b }];
    Some(Change::Vertex([node, next, constant], Kind::Line(rep), legs, factor.negated_if(is_forward)))
}

/// F(a,x,y) F(b,x,y) is −CA δ, and F(a,x,y) F(b,y,z) F(c,z,x) is −CA/2 F(a,b,c).
fn at_structure_constant(wiring: &Wiring, node: usize) -> Option<Change> {
    let ports = [wiring.across((node, 0)), wiring.across((node, 1)), wiring.across((node, 2))];
    let is_constant = |node: usize| wiring.nodes[node].kind == Kind::F;
    if ports.iter().any(|port| port.0 == node) {
        return Some(Change::Vanishes);
    }
    for at in 0..3 {
        let ([a, _, y], (left, x_at), (right, y_at)) =
            (wiring.nodes[node].turned_to(at), ports[(at + 1) % 3], ports[(at + 2) % 3]);
        if left == right && !is_constant(left) {
            return Some(Change::Vanishes);
        } else if !is_constant(left) || !is_constant(right) {
            continue;
        }
        let [_, after_x, before_x] = wiring.nodes[left].turned_to(x_at);
        if left == right {
            let (b, factor) = (
                if after_x == y { before_x } else { after_x },
                CasimirFactor::new(1, 1, CA).negated_if(after_x == y),
            );
            return Some(Change::Delta([Some(node), Some(left)], [a, b], Rep::Adjoint, factor));
        }
        let [_, after_y, before_y] = wiring.nodes[right].turned_to(y_at);
        for (z, b, is_b_turned) in [(after_y, before_y, false), (before_y, after_y, true)] {
            for (other, c, is_c_turned) in [(before_x, after_x, false), (after_x, before_x, true)] {
                if z == other {
                    let factor = CasimirFactor::new(-1, 2, CA).negated_if(is_b_turned != is_c_turned);
                    return Some(Change::Vertex([node, left, right], Kind::F, [a, b, c], factor));
                }
            }
        }
    }
    None
}
