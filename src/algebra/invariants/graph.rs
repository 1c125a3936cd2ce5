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
    /// The mean of a product of generators over all orders. The first two legs are its row and its column.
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

/// For each leg, the port at the other end of its edge. It keeps its memory from one graph to the next.
#[derive(Default)]
pub(super) struct Wires {
    /// Where each node's legs start, and where the last one's end.
    starts: Vec<u32>,
    ports: Vec<(u16, u16)>,
    /// For each edge, the port that has been met first.
    first: Vec<(u16, u16)>,
}

#[derive(Clone, Copy)]
pub(super) struct Wiring<'a> {
    pub(super) nodes: &'a [Node],
    starts: &'a [u32],
    ports: &'a [(u16, u16)],
}

impl Wires {
    pub(super) fn of<'a>(&'a mut self, graph: &'a Graph) -> Wiring<'a> {
        const NONE: (u16, u16) = (u16::MAX, 0);
        let Self { starts, ports, first } = self;
        starts.clear();
        ports.clear();
        first.clear();
        first.resize(graph.edges.into(), NONE);
        for (node, Node { legs, .. }) in (0..).zip(&graph.nodes) {
            starts.push(ports.len() as u32);
            for (at, &edge) in (0..).zip(legs) {
                let other = std::mem::replace(&mut first[usize::from(edge)], (node, at));
                ports.push(other);
                if other != NONE {
                    ports[starts[usize::from(other.0)] as usize + usize::from(other.1)] = (node, at);
                }
            }
        }
        starts.push(ports.len() as u32);
        self.again(graph)
    }

    /// The wiring of the graph that was last given to [`Self::of`], without finding it again.
    pub(super) fn again<'a>(&'a self, graph: &'a Graph) -> Wiring<'a> {
        Wiring { nodes: &graph.nodes, starts: &self.starts, ports: &self.ports }
    }
}

impl Wiring<'_> {
    /// The port at the other end.
    #[inline]
    pub(super) fn across(&self, (node, at): Port) -> Port {
        let (other, there) = self.ports[self.starts[node] as usize + at];
        (other.into(), there.into())
    }

    #[inline]
    pub(super) fn ports_across(&self, node: usize) -> &[(u16, u16)] {
        &self.ports[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    pub(super) fn neighbours(&self, node: usize) -> impl Iterator<Item = Port> {
        self.ports_across(node).iter().map(|&(other, at)| (other.into(), at.into()))
    }

    /// Marks all that can be reached from the marked nodes without passing the edges in `cut`.
    pub(super) fn flood(&self, is_reached: &mut [bool], cut: &[Edge]) {
        let mut waiting = SmallVec::<[u16; 32]>::new();
        (0..).zip(&*is_reached).filter(|marked| *marked.1).for_each(|(node, _)| waiting.push(node));
        while let Some(node) = waiting.pop().map(usize::from) {
            for (at, &(other, _)) in self.ports_across(node).iter().enumerate() {
                if !is_reached[usize::from(other)]
                    && (cut.is_empty() || !cut.contains(&self.nodes[node].legs[at]))
                {
                    is_reached[usize::from(other)] = true;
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

    /// Keeps only the part that is connected to the first node, and gives the rest. `wires` must be this graph's.
    pub(super) fn split_off_rest(&mut self, wires: &Wires) -> Self {
        let mut is_reached = SmallVec::<[bool; 32]>::from_elem(false, self.nodes.len());
        is_reached[0] = true;
        wires.again(self).flood(&mut is_reached, &[]);
        let (mut marks, mut rest) = (is_reached.iter(), Self { nodes: Vec::new(), edges: self.edges });
        if is_reached.contains(&false) {
            rest.nodes.extend(self.nodes.extract_if(.., |_| marks.next() == Some(&false)));
        }
        rest
    }
}
