//! A form of a product of tensors in which neither the names of its indices nor the order of its factors matter.
//!
//! Each tensor gets a hash of its surroundings, and a walk that follows the hashes numbers the indices. The form always
//! describes the product exactly. Where hashes tie, one graph may get several forms, which costs only time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::atom::Atom;
use super::kinds::IndexKind;
use super::vertex::{Index, Vertex, is_odd};
use crate::error::Result;
use crate::runtime::memory;

/// How far a hash looks.
const ROUNDS: usize = 4;
/// The most terms that the contracted graphs may have together.
const MAX_TERMS: usize = 1 << 16;
const NONE: u32 = u32::MAX;

pub(super) type Indices = SmallVec<[Index; 4]>;
/// A tensor, its indices, and the kind of the first.
pub(super) type Placed = (Atom, Indices, IndexKind);

/// A product of tensors. Its indices are 0, 2, 4, …, in the order in which they first stand.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Graph {
    tensors: Vec<(Atom, IndexKind, u32)>,
    indices: Vec<Index>,
}

/// How a product follows from its graph.
pub(super) struct Renaming {
    /// What each index of the graph was.
    pub(super) indices: Vec<Index>,
    pub(super) is_negative: bool,
}

/// One place where an index stands.
#[derive(Clone, Copy)]
struct End {
    index: Index,
    tensor: u32,
    /// Its place in the tensor, or 0 if all places are alike.
    role: u32,
    /// The other end of a summed index.
    partner: u32,
    hash: u64,
    number: u32,
}

fn mixed(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd1b5_4a32_d192_ed03);
    (product >> 64) as u64 ^ product as u64
}

fn has_any_order(atom: Atom) -> bool {
    matches!(atom, Atom::F | Atom::D | Atom::Symmetrised(_) | Atom::GluonDelta)
}

impl Graph {
    /// `mark` tells the free indices apart, or gives all the same number if they may change places.
    pub(super) fn of(product: &[Placed], mark: impl Fn(Index) -> u64) -> (Self, Renaming) {
        let (mut ends, mut starts) = (SmallVec::<[End; 40]>::new(), SmallVec::<[usize; 16]>::from_elem(0, 1));
        for (tensor, (atom, indices, _)) in (0..).zip(product) {
            let role = |at| if has_any_order(*atom) || *atom == Atom::Trace { 0 } else { at };
            let end =
                |(at, &index)| End { index, tensor, role: role(at), partner: NONE, hash: 0, number: NONE };
            ends.extend((1..).zip(indices).map(end));
            starts.push(ends.len());
        }
        let mut sorted = SmallVec::<[u64; 40]>::from_iter(
            (0..).zip(&ends).map(|(at, end)| u64::from(end.index) << 32 | at),
        );
        sorted.sort_unstable();
        for pair in sorted.windows(2).filter(|pair| pair[0] >> 32 == pair[1] >> 32) {
            let [a, b] = [pair[0] as u32, pair[1] as u32];
            (ends[a as usize].partner, ends[b as usize].partner) = (b, a);
        }
        let hashes = Self::refined(product, &mut ends, mark);
        Self::walked(product, &mut ends, &starts, &hashes)
    }

    /// The hash of each tensor. Each end gets that of what it leads to.
    fn refined(product: &[Placed], ends: &mut [End], mark: impl Fn(Index) -> u64) -> SmallVec<[u64; 16]> {
        let own = |(atom, indices, _): &Placed| mixed((*atom == Atom::F).into(), indices.len() as u64);
        let mut hashes = SmallVec::<[u64; 16]>::from_iter(product.iter().map(own));
        ends.iter_mut()
            .filter(|end| end.partner == NONE)
            .for_each(|end| end.hash = mixed(mark(end.index), 1));
        for _ in 0..ROUNDS {
            for at in 0..ends.len() {
                if let Some(other) = ends.get(ends[at].partner as usize) {
                    ends[at].hash = hashes[other.tensor as usize].wrapping_add(other.role.into());
                }
            }
            for end in &*ends {
                let hash = &mut hashes[end.tensor as usize];
                *hash = hash.wrapping_add(mixed(end.hash, end.role.into()));
            }
        }
        hashes
    }

    /// Goes through each connected part breadth first, from its tensor with the lowest hash.
    fn walked(product: &[Placed], ends: &mut [End], starts: &[usize], hashes: &[u64]) -> (Self, Renaming) {
        let mut graph =
            Self { tensors: Vec::with_capacity(product.len()), indices: Vec::with_capacity(ends.len()) };
        let mut renaming = Renaming { indices: Vec::with_capacity(ends.len()), is_negative: false };
        let mut roots = SmallVec::<[usize; 16]>::from_iter(0..product.len());
        roots.sort_unstable_by_key(|&tensor| hashes[tensor]);
        let (mut queue, mut is_seen) =
            (SmallVec::<[usize; 16]>::new(), SmallVec::<[bool; 16]>::from_elem(false, product.len()));
        for root in roots {
            queue.extend((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
            while let Some(&tensor) = queue.get(graph.tensors.len()) {
                let (atom, _, first) = product[tensor];
                let mut order = SmallVec::<[usize; 4]>::from_iter(starts[tensor]..starts[tensor + 1]);
                let rank = |&at: &usize| (ends[at].number, ends[at].hash);
                if has_any_order(atom) {
                    order.sort_by_key(rank);
                    renaming.is_negative ^= atom == Atom::F && is_odd(&order);
                } else if atom == Atom::Trace {
                    let lowest = (0..order.len()).min_by_key(|&at| rank(&order[at]));
                    order.rotate_left(lowest.unwrap_or(0));
                }
                graph.tensors.push((atom, first, order.len() as u32));
                for at in order {
                    let End { index, partner, number, .. } = ends[at];
                    if number == NONE {
                        ends[at].number = 2 * renaming.indices.len() as u32;
                        renaming.indices.push(index);
                    }
                    let number = ends[at].number;
                    graph.indices.push(number);
                    if let Some(other) = ends.get_mut(partner as usize) {
                        let next = other.tensor as usize;
                        other.number = number;
                        queue.extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next));
                    }
                }
            }
        }
        (graph, renaming)
    }

    fn product(&self) -> Vec<Placed> {
        let mut indices = self.indices.iter().copied();
        let placed = |&(atom, first, count): &(_, _, u32)| {
            (atom, indices.by_ref().take(count as usize).collect(), first)
        };
        self.tensors.iter().map(placed).collect()
    }
}

/// What the graphs that have been met contract to.
#[derive(Default)]
pub(crate) struct Contracted {
    known: FxHashMap<Graph, Vertex>,
    terms: usize,
}

impl Contracted {
    /// What a product contracts to, and whether that has to be negated. If its graph is new, `contract` gets the graph's
    /// product and its first unused index.
    pub(super) fn get(
        &mut self,
        product: &[Placed],
        contract: impl FnOnce(&[Placed], Index) -> Result<Vertex>,
    ) -> Result<(Vertex, bool)> {
        let (graph, Renaming { indices, is_negative }) = Graph::of(product, |_| 0);
        let mut vertex = match self.known.get(&graph) {
            Some(known) => known.clone(),
            None => {
                let vertex = contract(&graph.product(), 2 * indices.len() as Index)?;
                self.remember(graph, &vertex)?;
                vertex
            }
        };
        // A sextet's second quark follows its first, and the slots that lead to epsilon tensors come after all others.
        for slot in &mut vertex.slots {
            slot.index =
                indices.get(slot.index as usize / 2).map_or(slot.index, |first| first + slot.index % 2);
        }
        Ok((vertex, is_negative))
    }

    fn remember(&mut self, graph: Graph, vertex: &Vertex) -> Result<()> {
        let terms = graph.tensors.len() + vertex.terms.iter().map(|term| term.1.weight()).sum::<usize>();
        if terms <= MAX_TERMS / 4 {
            if self.terms + terms > MAX_TERMS {
                *self = Self::default();
            }
            memory::require(300.0 * terms as f64, || "the graphs that have been contracted".into())?;
            self.terms += terms;
            self.known.insert(graph, vertex.clone());
        }
        Ok(())
    }
}
