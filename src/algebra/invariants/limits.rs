//! The errors for graphs that are beyond the reduction to invariants.

use super::graph::{COLUMN, Edge, Graph, Kind, Node, ROW};
use crate::error::{Error, Result};

/// Adds the cure, which is a group whose Fierz identity contracts the graph.
pub(super) fn curable(error: Error) -> Error {
    error.with_cure(
        "give `group` alone, with SU(N) or SO(N), which need no invariants, or with Sp(N) if at most one quark line is open",
    )
}

pub(super) fn irreducible(reason: &str) -> Error {
    curable(Error::Invalid(format!("this graph does not reduce to the invariants that are known: {reason}")))
}

/// The most generators that one may have to be commuted past, plus one, on a line that is twice as long. With nine gluons that
/// all cross, a loop takes seconds, and each more takes nearly twenty times as long.
const MAX_CROSSING: usize = 9;

/// `run` is the shortest way from a generator to its partner, on a line of so many `generators`.
pub(super) fn require_few_crossings(run: usize, generators: usize) -> Result<()> {
    if run > MAX_CROSSING && generators >= 2 * run {
        return Err(curable(Error::TooLarge(format!(
            "a line has {run} gluons that cross each other; the limit for invariants, and so for G2, is {MAX_CROSSING}"
        ))));
    }
    Ok(())
}

/// The most free gluons on one loop. An open line may have one fewer. Each more costs some hundred times more.
const MAX_FREE_GLUONS: usize = 7;

pub(super) fn require_few_free_gluons(graph: &Graph) -> Result<()> {
    let ends = graph.nodes.iter().filter(|node| matches!(node.kind, Kind::End(_)));
    if ends.clone().count() <= MAX_FREE_GLUONS {
        return Ok(());
    }
    let is_free = |edge: &&Edge| ends.clone().any(|end| end.legs[0] == **edge);
    let lines = Vec::from_iter(graph.nodes.iter().filter(|node| node.first_gluon() > 0));
    for &first in &lines {
        let next = |last: &&Node| {
            let edge = Some(last.legs[COLUMN]).filter(|&edge| edge != first.legs[ROW])?;
            lines.iter().copied().find(|node| node.legs[ROW] == edge)
        };
        let edges = std::iter::successors(Some(first), next).flat_map(|node| &node.legs[COLUMN..]);
        if edges.filter(is_free).count() > MAX_FREE_GLUONS {
            return Err(curable(Error::TooLarge(format!(
                "the limit for invariants is {MAX_FREE_GLUONS} free gluons on a loop, and one fewer on an open line"
            ))));
        }
    }
    Ok(())
}
