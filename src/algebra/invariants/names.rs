//! Contractions of symmetrised traces, and their names.
//!
//! A name lists the lengths of the traces from the longest down, as in d644. Four or more traces may be joined in
//! several ways. The literature tells some apart by a letter, and the others get an x and the number of indices that
//! each pair shares. An f that no identity removes counts as one more trace, whose indices lead to the others in turn.

use std::cmp::Reverse;
use std::fmt;

use super::graph::{Graph, Kind, Node, Rep, Wires};
use super::limits::irreducible;
use crate::error::Result;
use crate::permutation;

const MOST_NODES: usize = 7;
const LETTERS: [(&str, Kind); 3] =
    [("R", Kind::Trace(Rep::Quark)), ("A", Kind::Trace(Rep::Adjoint)), ("F", Kind::F)];

/// The names that FORM's color.h prints, each with the indices shared by the pairs 12, 13, …, 23, ….
const CUSTOMARY: [(&str, &str); 18] = [
    ("d3333", "111111"),
    ("d5333", "221011"),
    ("d4433a", "121120"),
    ("d4433b", "211111"),
    ("d4433c", "220021"),
    ("d7333", "322001"),
    ("d6433b", "222110"),
    ("d6433c", "321011"),
    ("d5533c", "311111"),
    ("d5533d", "320021"),
    ("d5443a", "212201"),
    ("d5443b", "311102"),
    ("d5443c", "221111"),
    ("d5443d", "320012"),
    ("d4444a", "202202"),
    ("d4444b", "211112"),
    ("d43333a", "1111110011"),
    ("d43333b", "2110001111"),
];

/// The one with f's that it has a name for, which lists only the traces.
const WITH_CONSTANTS: [&str; 2] = ["dddff", "d44433x2200011111"];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Invariant {
    /// Each node's place among the letters.
    kinds: Vec<usize>,
    /// The number of indices that each pair of nodes shares.
    shared: Vec<usize>,
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)))
}

fn digits(numbers: &[usize]) -> String {
    numbers.iter().map(ToString::to_string).collect()
}

fn numbers(digits: &str) -> Option<Vec<usize>> {
    digits.chars().map(|digit| digit.to_digit(10).map(|number| number as usize)).collect()
}

impl Invariant {
    /// The most legs of a trace, since a name has one digit for each.
    pub(crate) const MOST_LEGS: usize = 9;

    /// For a closed graph that no rule reduces, with whether its F's have to be turned round an odd number of times.
    pub(super) fn of_graph(graph: &Graph) -> Result<(Self, bool)> {
        let mut wires = Wires::default();
        let (nodes, wiring) = (&graph.nodes, wires.of(graph));
        let kinds = nodes
            .iter()
            .map(|node| LETTERS.iter().position(|known| known.1 == node.kind))
            .collect::<Option<Vec<_>>>();
        let mut best = None;
        if let Some(kinds) = kinds.filter(|_| nodes.len() <= MOST_NODES) {
            permutation::for_each_ordering(nodes.len(), |_, order| {
                let node = |at: usize| usize::from(order[at]);
                let size = |at: usize| (nodes[node(at)].kind != Kind::F, nodes[node(at)].legs.len());
                if !(0..order.len()).rev().map(size).is_sorted() {
                    return;
                }
                let shared = pairs(order.len())
                    .map(|(a, b)| wiring.neighbours(node(a)).filter(|port| port.0 == node(b)).count());
                let candidate = Self {
                    kinds: (0..order.len()).map(|at| kinds[node(at)]).collect(),
                    shared: shared.collect(),
                };
                let is_turned = |&constant: &usize| {
                    let [a, b, c] = [0, 1, 2].map(|leg| {
                        order.iter().position(|&at| usize::from(at) == wiring.across((constant, leg)).0)
                    });
                    (a > b) ^ (a > c) ^ (b > c)
                };
                let turns = (0..nodes.len())
                    .filter(|&constant| nodes[constant].kind == Kind::F)
                    .filter(is_turned)
                    .count();
                let merit = (
                    candidate.customary().is_some(),
                    candidate.shared.clone(),
                    Reverse(candidate.kinds.clone()),
                );
                if best.as_ref().is_none_or(|(highest, _)| merit > *highest) {
                    best = Some((merit, (candidate, turns % 2 == 1)));
                }
            });
        }
        best.map(|best| best.1).ok_or_else(|| {
            let lengths = Vec::from_iter(
                nodes.iter().filter(|node| node.kind != Kind::F).map(|node| node.legs.len().to_string()),
            );
            let constants = if lengths.len() < nodes.len() { ", with f's between them" } else { "" };
            irreducible(&format!("it leaves symmetrised traces of {} gluons{constants}", lengths.join(", ")))
        })
    }

    /// Whether a word looks like a name, such as `d44` or `d4433b`.
    pub(crate) fn is_name(word: &str) -> bool {
        let word = word.trim_start_matches("cOl");
        matches!(word.as_bytes(), [b'd', b'0'..=b'9', b'0'..=b'9', ..]) || word == WITH_CONSTANTS[0]
    }

    /// `None` unless the name and the letters fit.
    pub(crate) fn named(name: &str, letters: &[&str]) -> Option<Self> {
        let name = name.trim_start_matches("cOl");
        if name == WITH_CONSTANTS[0] {
            return Self::named(WITH_CONSTANTS[1], &[letters, &["F"; 2]].concat());
        }
        let kinds = letters
            .iter()
            .map(|letter| LETTERS.iter().position(|known| known.0 == *letter))
            .collect::<Option<Vec<_>>>()?;
        let customary = CUSTOMARY.iter().find(|known| known.0 == name).map(|known| known.1);
        let (lengths, suffix) = name.strip_prefix('d')?.split_at_checked(kinds.len())?;
        let lengths = numbers(lengths)?;
        let half = |a: usize, b: usize, c: usize| (a + b).checked_sub(c).map(|twice| twice / 2);
        let shared = match (&lengths[..], customary.or(suffix.strip_prefix('x'))) {
            (_, Some(digits)) => numbers(digits)?,
            (&[a, _], None) if suffix.is_empty() => vec![a],
            (&[a, b, c], None) if suffix.is_empty() => vec![half(a, b, c)?, half(a, c, b)?, half(b, c, a)?],
            _ => return None,
        };
        let invariant = Self { kinds, shared };
        let is_whole =
            |node: &Node| if node.kind == Kind::F { node.legs.len() == 3 } else { node.legs.len() >= 2 };
        let fits = lengths.len() <= MOST_NODES && invariant.shared.len() == pairs(lengths.len()).count();
        (fits && invariant.lengths() == lengths && invariant.graph().nodes.iter().all(is_whole))
            .then_some(invariant)
    }

    /// Reads a name such as `d44(R,A)`.
    pub(crate) fn of_symbol(symbol: &str) -> Option<Self> {
        let (name, letters) = symbol.strip_suffix(')')?.split_once('(')?;
        Self::named(name, &Vec::from_iter(letters.split(',')))
    }

    /// The graph of the invariant, whose edges are counted from 0. The invariant has an f for each F.
    pub(crate) fn graph(&self) -> Graph {
        let mut nodes = Vec::from_iter(self.kinds.iter().map(|&kind| Node::new(LETTERS[kind].1, &[])));
        let edges =
            pairs(nodes.len()).zip(&self.shared).flat_map(|(pair, &count)| std::iter::repeat_n(pair, count));
        for (edge, (a, b)) in (0..).zip(edges) {
            [a, b].into_iter().for_each(|node| nodes[node].legs.push(edge));
        }
        Graph { nodes, edges: self.shared.iter().sum::<usize>() as u16 }
    }

    pub(crate) fn structure_constants(&self) -> i32 {
        self.kinds.iter().filter(|&&kind| LETTERS[kind].1 == Kind::F).count() as i32
    }

    fn lengths(&self) -> Vec<usize> {
        self.graph().nodes.iter().map(|node| node.legs.len()).collect()
    }

    fn customary(&self) -> Option<&'static str> {
        let shared = digits(&self.shared);
        CUSTOMARY.iter().find(|known| known.1 == shared).map(|known| known.0)
    }
}

/// Such as `d44(R,A)`.
impl fmt::Display for Invariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = Vec::from_iter(self.kinds.iter().map(|&kind| LETTERS[kind].0));
        let mut name = match self.customary() {
            Some(name) => name.into(),
            None if letters.len() <= 3 => format!("d{}", digits(&self.lengths())),
            None => format!("d{}x{}", digits(&self.lengths()), digits(&self.shared)),
        };
        if name == WITH_CONSTANTS[1] && letters.ends_with(&["F"; 2]) {
            name = WITH_CONSTANTS[0].into();
            letters.truncate(3);
        }
        write!(f, "{name}({})", letters.join(","))
    }
}
