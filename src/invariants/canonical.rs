//! One name for all the ways to number a graph's nodes and edges.
//!
//! Each node gets a colour that depends on those of its neighbours. Where that leaves some alike, each of them is
//! singled out in turn, and the lowest name wins.

use smallvec::SmallVec;

use super::graph::{Edge, Graph, Kind, Node, Rep, Wiring};

/// For each node: its kind, the number of its legs, and those.
pub(super) type Name = SmallVec<[u16; 96]>;
type Colours = SmallVec<[u64; 24]>;

/// A graph with more numberings to try may get several names, which costs only time.
const MOST_NUMBERINGS: usize = 1024;

const KINDS: [Kind; 6] = [
    Kind::F,
    Kind::Trace(Rep::Quark),
    Kind::Trace(Rep::Adjoint),
    Kind::Sextic,
    Kind::Line(Rep::Quark),
    Kind::Line(Rep::Adjoint),
];

fn code_of(kind: Kind) -> u16 {
    match kind {
        Kind::End(number) => KINDS.len() as u16 + number,
        _ => KINDS.iter().position(|&own| own == kind).unwrap_or(0) as u16,
    }
}

#[inline]
pub(super) fn mixed(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

impl Graph {
    pub(super) fn named(mut name: &[u16]) -> Self {
        let mut graph = Self::default();
        while let [code, count, rest @ ..] = name {
            let legs;
            (legs, name) = rest.split_at(usize::from(*count));
            graph.edges = legs.iter().fold(graph.edges, |edges, leg| edges.max(leg + 1));
            graph.add(
                KINDS
                    .get(usize::from(*code))
                    .copied()
                    .unwrap_or_else(|| Kind::End(code - KINDS.len() as u16)),
                legs,
            );
        }
        graph
    }

    /// The name of a [simplified](super::local) graph, and whether the graph is minus the one of that name. `None` if
    /// it is minus itself.
    pub(super) fn name(&self) -> Option<(Name, bool)> {
        let wiring = self.wiring();
        let mut search = Search {
            neighbours: SmallVec::new(),
            wiring,
            edges: self.edges,
            best: None,
            vanishes: false,
            tried: 0,
        };
        for node in 0..self.nodes.len() {
            search.neighbours.extend(search.wiring.neighbours(node).map(|port| port.0 as u16));
        }
        let colour = |node: &Node| mixed(u64::from(code_of(node.kind)) << 16 | node.legs.len() as u64);
        search.visit(self.nodes.iter().map(colour).collect());
        search.best.filter(|_| !search.vanishes)
    }
}

struct Search<'a> {
    wiring: Wiring<'a>,
    /// For each leg of one node after the other.
    neighbours: SmallVec<[u16; 96]>,
    edges: Edge,
    best: Option<(Name, bool)>,
    vanishes: bool,
    tried: usize,
}

impl Search<'_> {
    /// Refines the colours until that tells no more nodes apart, and gives them in ascending order.
    fn refine(&self, colours: &mut Colours) -> Colours {
        let mut classes = 0;
        loop {
            for _ in 0..2 {
                let (old, mut neighbours) = (Colours::from_slice(colours), &self.neighbours[..]);
                for (node, colour) in self.wiring.nodes.iter().zip(colours.iter_mut()) {
                    let own;
                    (own, neighbours) = neighbours.split_at(node.legs.len());
                    let (ends, gluons) = own.split_at(node.first_gluon());
                    let sum =
                        gluons.iter().fold(0_u64, |sum, &other| sum.wrapping_add(old[usize::from(other)]));
                    let all = ends.iter().fold(sum, |all, &other| {
                        all.rotate_left(23) ^ old[usize::from(other)].rotate_left(7)
                    });
                    *colour = mixed(all.wrapping_add(colour.rotate_left(41)));
                }
            }
            let mut sorted = Colours::from_slice(colours);
            sorted.sort_unstable();
            let count = sorted.chunk_by(|a, b| a == b).count();
            if count == sorted.len() || count <= std::mem::replace(&mut classes, count) {
                return sorted;
            }
        }
    }

    fn visit(&mut self, mut colours: Colours) {
        let sorted = self.refine(&mut colours);
        let Some(class) =
            sorted.chunk_by(|a, b| a == b).filter(|class| class.len() > 1).min_by_key(|class| class.len())
        else {
            let (name, is_odd) = self.numbered(&colours, &sorted);
            match &self.best {
                Some(best) if best.0 == name => self.vanishes |= best.1 != is_odd,
                Some(best) if best.0 < name => {}
                _ => self.best = Some((name, is_odd)),
            }
            return self.tried += 1;
        };
        for node in (0..colours.len()).filter(|&node| colours[node] == class[0]) {
            if self.tried < MOST_NUMBERINGS && !self.vanishes {
                let mut own = Colours::from_slice(&colours);
                own[node] = mixed(!own[node]);
                self.visit(own);
            }
        }
    }

    /// With the nodes in the order of their colours, and the edges numbered as they come.
    fn numbered(&self, colours: &[u64], sorted: &[u64]) -> (Name, bool) {
        let places: SmallVec<[u16; 24]> =
            colours.iter().map(|own| sorted.partition_point(|other| other < own) as u16).collect();
        let mut order = places.clone();
        (0..).zip(&places).for_each(|(node, &place)| order[usize::from(place)] = node);
        let (mut name, mut is_odd, mut count) = (Name::new(), false, 0);
        let mut numbers = SmallVec::<[Edge; 48]>::from_elem(Edge::MAX, self.edges.into());
        for node in order.into_iter().map(usize::from) {
            let own = &self.wiring.nodes[node];
            let leg =
                |(&edge, port): (&Edge, (usize, usize))| (places[port.0], numbers[usize::from(edge)], edge);
            let mut legs: SmallVec<[_; 12]> =
                own.legs.iter().zip(self.wiring.neighbours(node)).map(leg).collect();
            if let (Kind::F, [a, b, c]) = (own.kind, &legs[..]) {
                is_odd ^= (a > b) ^ (a > c) ^ (b > c);
            }
            legs[own.first_gluon()..].sort_unstable();
            name.extend_from_slice(&[code_of(own.kind), legs.len() as u16]);
            for (.., edge) in legs {
                let number = &mut numbers[usize::from(edge)];
                if *number == Edge::MAX {
                    (*number, count) = (count, count + 1);
                }
                name.push(*number);
            }
        }
        (name, is_odd)
    }
}
