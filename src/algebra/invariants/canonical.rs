//! One name for all the ways to number a graph's nodes and edges, and to direct its loops.
//!
//! Each node gets a colour that depends on those of its neighbours. Where that leaves some alike, each of them is
//! singled out in turn, and the lowest name wins. Two numberings with one name show a symmetry, which spares further ones.
//!
//! The order of the names decides which of several dependent graphs an answer keeps, so other colours change its form.

use super::graph::{COLUMN, Edge, Graph, Kind, ROW, Rep, Wiring};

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

#[inline]
fn code_of(kind: Kind) -> u16 {
    match kind {
        Kind::End(number) => KINDS.len() as u16 + number,
        _ => KINDS.iter().position(|&known| known == kind).unwrap_or(0) as u16,
    }
}

#[inline]
pub(super) fn mixed(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

impl Graph {
    /// A name has for each node its kind, the number of its legs, and the node that each of those leads to.
    pub(super) fn named(mut name: &[u16]) -> Self {
        const UNSET: Edge = Edge::MAX;
        let (mut graph, mut neighbours) = (Self::default(), Vec::with_capacity(name.len() / 3));
        while let [code, count, rest @ ..] = name {
            let adjacent;
            (adjacent, name) = rest.split_at(usize::from(*count));
            graph.add(
                KINDS
                    .get(usize::from(*code))
                    .copied()
                    .unwrap_or_else(|| Kind::End(code - KINDS.len() as u16)),
                adjacent,
            );
            graph.nodes[neighbours.len()].legs.fill(UNSET);
            neighbours.push(adjacent);
        }
        for (node, adjacent) in neighbours.iter().enumerate() {
            for (at, other) in adjacent.iter().map(|&other| usize::from(other)).enumerate() {
                if graph.nodes[node].legs[at] != UNSET {
                    continue;
                }
                let edge = graph.fresh();
                graph.nodes[node].legs[at] = edge;
                let (is_on_line, is_end) = (at < graph.nodes[node].first_gluon(), adjacent.len() == 1);
                let target = &mut graph.nodes[other];
                let first = if is_end || target.legs.len() == 1 {
                    0
                } else if is_on_line {
                    ROW + COLUMN - at
                } else {
                    target.first_gluon()
                };
                let back = (first..target.legs.len())
                    .find(|&leg| usize::from(neighbours[other][leg]) == node && target.legs[leg] == UNSET);
                target.legs[back.expect("a name lists each edge twice")] = edge;
            }
        }
        graph
    }
}

/// A set of nodes, as bits.
pub(super) type Nodes = u128;

/// What the search needs of a renumbering that leaves the graph as it is.
struct Symmetry {
    moved: Nodes,
    /// The nodes that are not the lowest of their cycle.
    later: Nodes,
}

impl Symmetry {
    fn new(count: usize, image: impl Fn(usize) -> usize) -> Self {
        let (mut moved, mut later) = (0, 0);
        for node in 0..count {
            let mut next = image(node);
            moved |= Nodes::from(next != node) << node;
            while next > node && later >> next & 1 == 0 {
                later |= 1 << next;
                next = image(next);
            }
        }
        Self { moved, later }
    }

    /// Whether it maps lower nodes, which have been tried before, to these.
    fn repeats(&self, singled_out: &[usize]) -> bool {
        let first_moved = singled_out.iter().find(|&&node| self.moved >> node & 1 == 1);
        first_moved.is_some_and(|node| self.later >> node & 1 == 1)
    }
}

/// Names graphs, and keeps its scratch memory from one to the next.
#[derive(Default)]
pub(super) struct Namer {
    /// The colours at each depth of the search, one after the other.
    colours: Vec<u64>,
    /// Each leg's node, the node that it leads to, and by how many bits that one's colour is turned for it.
    legs: Vec<[u8; 3]>,
    sums: Vec<u64>,
    keys: Vec<i32>,
    /// The nodes by ascending colour, which has the node in its last byte, and the place of each.
    sorted: Vec<i32>,
    places: Vec<u16>,
    name: Vec<u16>,
    best: Vec<u16>,
    best_places: Vec<u16>,
    singled_out: Vec<usize>,
    symmetries: Vec<Symmetry>,
    is_odd: bool,
    vanishes: bool,
    tried: usize,
    /// Whether all quark lines may be reversed together, which conjugates their representation.
    is_closed: bool,
}

impl Namer {
    /// So that a node fits in a byte, and a set of them in [`Nodes`].
    pub(super) const MAX_NODES: usize = 120;

    /// The name of a connected, [simplified](super::local) graph, and whether the graph is minus the one of that name.
    /// `None` if it is minus itself.
    pub(super) fn name(&mut self, wiring: &Wiring) -> Option<(&[u16], bool)> {
        (self.vanishes, self.tried) = (false, 0);
        self.is_closed = !wiring.nodes.iter().any(|node| matches!(node.kind, Kind::End(_)));
        self.symmetries.clear();
        self.colours.clear();
        self.colours.extend(
            wiring
                .nodes
                .iter()
                .map(|node| mixed(u64::from(code_of(node.kind)) << 16 | node.legs.len() as u64)),
        );
        self.legs.clear();
        for (node, vertex) in wiring.nodes.iter().enumerate() {
            let first = self.legs.len();
            self.legs.extend(wiring.ports_across(node).iter().map(|port| [node as u8, port.0 as u8, 0]));
            if let Kind::Line(rep) = vertex.kind {
                let is_directed = !self.is_closed && rep == Rep::Quark;
                (self.legs[first + ROW][2], self.legs[first + COLUMN][2]) =
                    (23, if is_directed { 11 } else { 23 });
            }
        }
        self.visit(wiring);
        (!self.vanishes).then_some((&self.best, self.is_odd))
    }

    /// Nodes that a symmetry of the graph maps to lower ones.
    pub(super) fn repeated_nodes(&mut self, wiring: &Wiring) -> Nodes {
        self.name(wiring);
        self.symmetries.iter().fold(0, |all, symmetry| all | symmetry.later)
    }

    /// Refines the last colours until that tells no more nodes apart, and sorts the nodes by them.
    fn refine(&mut self, wiring: &Wiring) {
        let (first, mut classes) = (self.colours.len() - wiring.nodes.len(), 0);
        let colours = &mut self.colours[first..];
        for rounds in std::iter::once(3).chain(std::iter::repeat(1)) {
            for _ in 0..rounds {
                self.sums.clear();
                self.sums.extend(colours.iter().map(|colour| colour.rotate_left(41)));
                for &[node, other, turn] in &self.legs {
                    let sum = &mut self.sums[usize::from(node)];
                    *sum = sum.wrapping_add(colours[usize::from(other)].rotate_left(turn.into()));
                }
                colours.iter_mut().zip(&self.sums).for_each(|(colour, &sum)| *colour = mixed(sum));
            }
            self.keys.clear();
            self.keys.extend((0..).zip(&*colours).map(|(node, &colour)| key(colour) | node));
            // For so few, counting the smaller ones beats sorting, whose branches cannot be foreseen.
            self.sorted.resize(colours.len(), 0);
            for &key in &self.keys {
                self.sorted[self.keys.iter().map(|&other| u32::from(other < key)).sum::<u32>() as usize] =
                    key;
            }
            let count = 1 + self.sorted.windows(2).filter(|pair| !are_alike(&pair[0], &pair[1])).count();
            if count == colours.len() || count <= std::mem::replace(&mut classes, count) {
                return;
            }
        }
    }

    fn visit(&mut self, wiring: &Wiring) {
        self.refine(wiring);
        let Some(&[alike, ..]) =
            self.sorted.chunk_by(are_alike).filter(|class| class.len() > 1).min_by_key(|class| class.len())
        else {
            return self.try_numbering(wiring);
        };
        let (first, end) = (self.colours.len() - wiring.nodes.len(), self.colours.len());
        for node in 0..end - first {
            if !are_alike(&key(self.colours[first + node]), &alike) {
                continue;
            }
            self.singled_out.push(node);
            let is_known = self.symmetries.iter().any(|symmetry| symmetry.repeats(&self.singled_out));
            if !is_known && self.tried < MOST_NUMBERINGS && !self.vanishes {
                self.colours.extend_from_within(first..end);
                self.colours[end + node] = mixed(!self.colours[end + node]);
                self.visit(wiring);
                self.colours.truncate(end);
            }
            self.singled_out.pop();
        }
    }

    fn try_numbering(&mut self, wiring: &Wiring) {
        let is_odd = self.write_name(wiring);
        if self.tried == 0 || self.name < self.best {
            std::mem::swap(&mut self.name, &mut self.best);
            std::mem::swap(&mut self.places, &mut self.best_places);
            self.is_odd = is_odd;
        } else if self.name == self.best {
            self.vanishes |= is_odd != self.is_odd;
            let image = |node: usize| usize::from(self.sorted[usize::from(self.best_places[node])] as u8);
            self.symmetries.push(Symmetry::new(wiring.nodes.len(), image));
        }
        self.tried += 1;
    }

    /// With the nodes as they are sorted. Says whether that changes the sign.
    fn write_name(&mut self, wiring: &Wiring) -> bool {
        let order = || self.sorted.iter().map(|&colour| usize::from(colour as u8));
        self.places.resize(self.sorted.len(), 0);
        (0..).zip(order()).for_each(|(place, node)| self.places[node] = place);
        self.name.clear();
        // For each representation: whether its lines are reversed, and whether they have an odd number of gluons.
        let (mut is_reversed, mut has_odd_count, mut is_odd) =
            ([(!self.is_closed).then_some(false), None], [false; 2], false);
        for node in order() {
            let (vertex, ports) = (&wiring.nodes[node], wiring.ports_across(node));
            self.name.extend_from_slice(&[code_of(vertex.kind), ports.len() as u16]);
            let start = self.name.len();
            self.name.extend(ports.iter().map(|port| self.places[usize::from(port.0)]));
            let legs = &mut self.name[start..];
            match (vertex.kind, &mut *legs) {
                (Kind::F, [a, b, c]) => {
                    is_odd ^= (a > b) ^ (a > c) ^ (b > c);
                    let (low, high) = ((*a).min(*b).min(*c), (*a).max(*b).max(*c));
                    (*a, *b, *c) = (low, *a + *b + *c - low - high, high);
                }
                (Kind::Line(rep), [row, column, gluons @ ..]) => {
                    if *is_reversed[rep as usize].get_or_insert(row > column) {
                        std::mem::swap(row, column);
                    }
                    has_odd_count[rep as usize] ^= gluons.len() % 2 == 1;
                    gluons.sort_unstable();
                }
                (kind, legs) => {
                    has_odd_count[Rep::Quark as usize] ^=
                        kind == Kind::Trace(Rep::Quark) && legs.len() % 2 == 1;
                    legs.sort_unstable();
                }
            }
        }
        (0..2).fold(is_odd, |is_odd, rep| is_odd ^ (is_reversed[rep] == Some(true) && has_odd_count[rep]))
    }
}

/// What is compared of a colour, with room for the node.
fn key(colour: u64) -> i32 {
    (colour as i32) << 8
}

fn are_alike(a: &i32, b: &i32) -> bool {
    a >> 8 == b >> 8
}
