//! Tensors as nodes, and their summed indices as edges.

use smallvec::SmallVec;

/// A number that stands on exactly two legs.
pub(crate) type Edge = u16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rep {
    Quark,
    Adjoint,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// i f, so that [T^a, T^b] = F(a,b,c) T^c and no number is complex.
    F,
    /// The mean of a trace over the orders of its gluons.
    Trace(Rep),
    /// The traceless invariant of degree six, which G2's traces are made of.
    Sextic,
    /// The same mean of a product of generators. The first two legs are its row and its column.
    Line(Rep),
    /// Where a free index ends, with that index's number.
    End(u16),
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) legs: SmallVec<[Edge; 12]>,
}

// The derived one copies leg by leg.
impl Clone for Node {
    fn clone(&self) -> Self {
        Self::new(self.kind, &self.legs)
    }
}

pub(super) const ROW: usize = 0;
pub(super) const COLUMN: usize = 1;

impl Node {
    pub(crate) fn new(kind: Kind, legs: &[Edge]) -> Self {
        Self { kind, legs: SmallVec::from_slice(legs) }
    }

    /// The place of its first leg that is neither a row nor a column.
    pub(super) fn first_gluon(&self) -> usize {
        if matches!(self.kind, Kind::Line(_)) { 2 } else { 0 }
    }

    pub(super) fn gluons(&self) -> &[Edge] {
        &self.legs[self.first_gluon()..]
    }

    pub(super) fn is_generator(&self) -> bool {
        matches!(self.kind, Kind::Line(_)) && self.legs.len() == 3
    }

    /// An F's legs, turned so that this one is first.
    #[inline]
    pub(super) fn turned_to(&self, at: usize) -> [Edge; 3] {
        let legs = &self.legs[..3];
        [legs[at], legs[(at + 1) % 3], legs[(at + 2) % 3]]
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    /// All edges are below this.
    pub(crate) edges: Edge,
}

/// A node and one of its legs.
pub(super) type Port = (usize, usize);

/// The two ports of each edge.
pub(super) struct Wiring<'a> {
    pub(super) nodes: &'a [Node],
    ports: SmallVec<[[(u16, u16); 2]; 48]>,
}

impl Wiring<'_> {
    #[inline]
    pub(super) fn ports_of(&self, edge: Edge) -> [Port; 2] {
        let [a, b] = self.ports[usize::from(edge)];
        [(a.0.into(), a.1.into()), (b.0.into(), b.1.into())]
    }

    /// The port at the other end.
    #[inline]
    pub(super) fn across(&self, (node, at): Port) -> Port {
        let [first, second] = self.ports_of(self.nodes[node].legs[at]);
        if first == (node, at) { second } else { first }
    }

    pub(super) fn neighbours(&self, node: usize) -> impl Iterator<Item = Port> {
        (0..self.nodes[node].legs.len()).map(move |at| self.across((node, at)))
    }

    /// Marks all that can be reached from the marked nodes without passing the edges in `cut`.
    pub(super) fn flood(&self, is_reached: &mut [bool], cut: &[Edge]) {
        let mut waiting: SmallVec<[usize; 32]> =
            (0..self.nodes.len()).filter(|&node| is_reached[node]).collect();
        while let Some(node) = waiting.pop() {
            for (edge, (other, _)) in self.nodes[node].legs.iter().zip(self.neighbours(node)) {
                if !cut.contains(edge) && !std::mem::replace(&mut is_reached[other], true) {
                    waiting.push(other);
                }
            }
        }
    }
}

impl Graph {
    pub(crate) fn fresh(&mut self) -> Edge {
        self.edges += 1;
        self.edges - 1
    }

    pub(crate) fn add(&mut self, kind: Kind, legs: &[Edge]) {
        self.nodes.push(Node::new(kind, legs));
    }

    /// Adds a generator for each gluon, from a row to a column. There must be one at least.
    pub(crate) fn add_line(&mut self, rep: Rep, gluons: &[Edge], [mut row, last]: [Edge; 2]) {
        for (at, &gluon) in gluons.iter().enumerate() {
            let column = if at + 1 == gluons.len() { last } else { self.fresh() };
            self.add(Kind::Line(rep), &[row, column, gluon]);
            row = column;
        }
    }

    pub(super) fn wiring(&self) -> Wiring<'_> {
        let mut ports = SmallVec::from_elem([(0, 0); 2], self.edges.into());
        for (node, Node { legs, .. }) in (0..).zip(&self.nodes) {
            for (at, &edge) in (0..).zip(legs) {
                let own: &mut [(u16, u16); 2] = &mut ports[usize::from(edge)];
                *own = [own[1], (node, at)];
            }
        }
        Wiring { nodes: &self.nodes, ports }
    }

    pub(super) fn has_ends(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::End(_)))
    }

    pub(super) fn remove<const N: usize>(&mut self, mut nodes: [usize; N]) {
        nodes.sort_unstable();
        nodes.into_iter().rev().for_each(|node| drop(self.nodes.swap_remove(node)));
    }

    /// Makes one edge of two that have each lost a node. Says whether they were one already, and so close a loop.
    pub(super) fn join(&mut self, kept: Edge, other: Edge) -> bool {
        if let Some(leg) = self.nodes.iter_mut().flat_map(|node| &mut node.legs).find(|leg| **leg == other) {
            *leg = kept;
        }
        kept == other
    }

    pub(super) fn into_connected_parts(mut self) -> SmallVec<[Self; 1]> {
        let mut parts = SmallVec::new();
        while !self.nodes.is_empty() {
            let mut is_reached: SmallVec<[bool; 32]> = (0..self.nodes.len()).map(|node| node == 0).collect();
            self.wiring().flood(&mut is_reached, &[]);
            let mut marks = is_reached.iter();
            let others = Vec::from_iter(self.nodes.extract_if(.., |_| marks.next() == Some(&false)));
            parts.push(Self { nodes: std::mem::replace(&mut self.nodes, others), edges: self.edges });
        }
        parts
    }
}
