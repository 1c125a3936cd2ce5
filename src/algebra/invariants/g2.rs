//! The symmetrised traces of G2, from its weights.
//!
//! In polar coordinates on the Cartan plane, every invariant is a polynomial in r² and in P = r⁶ cos 6θ, whose tensor
//! is traceless. The quarks' weights are the six short roots, of squared length TR/3, and a zero. The gluons also have
//! the six long ones, which are √3 times as long and turned by 30°.

use num_integer::binomial;

use super::graph::{Edge, Graph, Kind, Node, Rep};
use super::terms::{CasimirFactor, Emit, Fraction, NONE, TR};
use crate::error::{Result, refuse};

pub(super) const DEGREE: usize = 6;
const GLUONS: i128 = 14;

/// Writes a trace with an even number of legs as deltas and at most one P.
pub(super) fn expand(mut graph: Graph, node: usize, rep: Rep, emit: Emit) -> Result<()> {
    let legs = graph.nodes.swap_remove(node).legs;
    let (count, half) = (legs.len() as i128, legs.len() as u32 / 2);
    if legs.len() >= 2 * DEGREE {
        refuse!(
            TooLarge,
            "this graph has a symmetrised trace of {count} gluons, but those of G2 are known up to 10"
        );
    }
    let long = if rep == Rep::Adjoint { 3_i128.pow(half) } else { 0 };
    let each = Fraction::new(6, 12_i128.pow(half));
    let pairings = |legs: i128| (1..legs).step_by(2).product::<i128>();
    // A delta is a trace of two, over TR.
    let plain = each * binomial(count, count / 2) * (1 + long) / pairings(count);
    pair_up(&graph, &legs, plain.into(), emit)?;
    for chosen in (0_u32..1 << count).filter(|chosen| chosen.count_ones() as usize == DEGREE) {
        let part = |is_chosen: bool| {
            Vec::from_iter(
                (0..)
                    .zip(&legs)
                    .filter(|(at, _)| (chosen >> at & 1 == 1) == is_chosen)
                    .map(|numbered| *numbered.1),
            )
        };
        let fraction = each * 2 * binomial(count, count / 2 - 3) * (1 - long)
            / (binomial(count, 6) * pairings(count - 6));
        let mut with_sextic = graph.clone();
        with_sextic.add(Kind::Sextic, &part(true));
        pair_up(
            &with_sextic,
            &part(false),
            CasimirFactor { fraction, powers: TR.map(|power| 3 * power) },
            emit,
        )?;
    }
    Ok(())
}

fn pair_up(graph: &Graph, legs: &[Edge], factor: CasimirFactor, emit: Emit) -> Result<()> {
    let Some((&first, others)) = legs.split_first() else { return emit(graph.clone(), factor) };
    (0..others.len()).try_for_each(|at| {
        let (mut paired, mut left) = (graph.clone(), others.to_vec());
        paired.add(Kind::Trace(Rep::Quark), &[first, left.remove(at)]);
        pair_up(&paired, &left, factor, emit)
    })
}

/// The value of two or three P's that are joined to each other, from the Gaussian mean of their product. On the Cartan
/// plane that has the weight sin² 6θ, so the mean of cos² 6θ is ¼ and that of cos³ 6θ is 0.
pub(super) fn value(graph: &Graph) -> Option<CasimirFactor> {
    let all_sextic = graph.nodes.iter().all(|node: &Node| node.kind == Kind::Sextic);
    let mean_of_r12: i128 = (0..6).map(|step| GLUONS + 2 * step).product();
    match graph.nodes.len() {
        2 if all_sextic => Some(Fraction::new(mean_of_r12, 4 * (1..=6).product::<i128>()).into()),
        3 if all_sextic => Some(CasimirFactor::new(0, 1, NONE)),
        _ => None,
    }
}
