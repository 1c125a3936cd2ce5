//! Bases of colour space: their vectors, decomposition and matrices.

mod decompose;
mod emission;
#[cfg(feature = "bridge")]
pub(crate) mod matchbox;
mod numeric;
mod order;
mod shape;
mod symbolic;

pub use emission::EmissionTargets;
pub use numeric::{NumericRows, RowReader};
pub use order::TraceOrder;
#[cfg(feature = "bridge")]
pub(crate) use symbolic::SymbolicRows;
#[cfg(feature = "bridge")]
pub(crate) use {decompose::terms_to_locate, emission::emission_terms};

use crate::color::{Amplitude, Legs};
use crate::contract::{Expansion, Method, Pairing};
use crate::error::Result;
use crate::memory;

/// What is known about a basis's vectors. It decides how amplitudes are decomposed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum BasisKind {
    /// Nothing is known; amplitudes are decomposed as in a trace basis.
    #[default]
    General,
    /// Each vector is one product of quark lines.
    Trace,
    /// Each vector stands for its trace plus (−1)^gluons times the reversed trace.
    TreeLevelGluon,
    /// The vectors are taken to be orthogonal, which is not checked.
    Orthogonal,
}

/// A list of amplitudes with the same external partons.
///
/// ```
/// use colorfull::{Basis, Polynomial};
///
/// let basis = Basis::trace(1, 2)?;
/// assert_eq!(basis.vectors()[2].to_string(), "[{1,2}(3,4)]");
/// let components = basis.decompose(&"Nc [(4,3){1,2}]".parse()?)?;
/// assert_eq!(components, [Polynomial::zero(), Polynomial::zero(), "Nc".parse()?]);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Basis {
    pub(crate) kind: BasisKind,
    pub(crate) vectors: Vec<Amplitude>,
}

impl Basis {
    /// A basis of the caller's own vectors, in any order and with any parton numbers.
    pub fn new(kind: BasisKind, vectors: Vec<Amplitude>) -> Self {
        Self { kind, vectors }
    }

    /// The trace basis for `quarks` quark pairs and `gluons` gluons, valid to all orders.
    pub fn trace(quarks: usize, gluons: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::new(quarks, gluons)?)
    }

    /// The vectors of [`Self::trace`] that pure QCD needs at `loops` loops.
    pub fn trace_to_loops(quarks: usize, gluons: usize, loops: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::to_loops(quarks, gluons, loops)?)
    }

    /// The single traces over `gluons` gluons, each with its charge conjugate implied.
    pub fn tree_level_gluon(gluons: usize) -> Result<Self> {
        Self::from_order(&TraceOrder::tree_level_gluon(gluons)?)
    }

    /// Builds every vector of an order, if they fit in memory.
    pub fn from_order(order: &TraceOrder) -> Result<Self> {
        order.require_memory()?;
        let mut vectors = memory::reserved(order.len(), || order.to_string())?;
        for shape in order.shapes() {
            shape.for_each(|partons| vectors.push(shape.structure(partons).into()));
        }
        Ok(Self { kind: order.kind(), vectors })
    }

    /// What is known about the vectors.
    pub fn kind(&self) -> BasisKind {
        self.kind
    }

    /// The vectors, in order.
    pub fn vectors(&self) -> &[Amplitude] {
        &self.vectors
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        self.vectors.len()
    }

    /// Whether there is no vector.
    pub fn is_empty(&self) -> bool {
        self.vectors.is_empty()
    }

    /// Appends a vector.
    pub fn push(&mut self, vector: Amplitude) {
        self.vectors.push(vector);
    }

    /// The external partons of the first vector that is not zero.
    pub fn legs(&self) -> Result<Legs> {
        Expansion::legs(&self.vectors)
    }

    fn pairing<'a>(&self, legs: &'a Legs, method: Method) -> Result<Pairing<'a>> {
        let with_conjugates = self.kind == BasisKind::TreeLevelGluon;
        if with_conjugates && !legs.quarks.is_empty() {
            crate::error::refuse!(Invalid, "a tree-level gluon basis cannot have {legs}");
        }
        Ok(Pairing { legs, with_conjugates, method })
    }
}
