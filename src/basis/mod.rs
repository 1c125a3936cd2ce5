//! Bases of colour space: their vectors, decomposition and matrices.

mod adjoint;
mod chain_products;
mod components;
mod decompose;
mod emission;
mod exact_rows;
mod exact_vectors;
mod indexed;
pub(crate) mod matchbox;
mod multiplet;
mod numeric;
mod order;
mod orthogonal;
mod partons;
mod projection;
mod read_off;
mod shape;
mod sorted;
mod symbolic;
mod symmetry;
mod tensor_basis;
mod transforms;

pub(crate) use adjoint::AdjointOrder;
pub use components::Outside;
pub(crate) use components::{
    DoubleSolver, DoubleVectors, MAX_SOLVED, Targets, are_structures_independent, components,
};
pub(crate) use emission::EmissionTargets;
pub(crate) use exact_rows::{ExactRows, blocks_of_rows};
pub(crate) use exact_vectors::{ExactVectors, Rule};
pub use multiplet::Multiplet;
pub(crate) use multiplet::{MultipletOrder, MultipletRows};
pub(crate) use numeric::NumericRows;
pub(crate) use order::TraceOrder;
pub(crate) use orthogonal::OrthogonalBasis;
pub use orthogonal::{Channel, YoungDiagram};
pub use partons::PartonList;
pub(crate) use projection::arbitrary_weight;
pub(crate) use sorted::SortedVectors;
pub(crate) use symbolic::{SymbolicRows, require_memory};
pub(crate) use tensor_basis::TensorBasis;

use std::borrow::Cow;

use self::symmetry::Symmetry;
use crate::classic::{Amplitude, AmplitudeIn, Expansion, Legs, Method, Pairing, Polynomial, Storage};
use crate::error::Result;
use crate::runtime::memory;

/// What is known about a basis's vectors. It decides how amplitudes are decomposed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum ColBasisKind {
    /// Nothing is known; the vectors themselves decide how amplitudes are [decomposed](ColBasis::components).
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
#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct ColBasis {
    pub(crate) kind: ColBasisKind,
    pub(crate) vectors: Vec<Amplitude>,
}

impl ColBasis {
    /// A basis of the caller's own vectors, in any order and with any parton numbers.
    pub(crate) fn new(kind: ColBasisKind, vectors: Vec<Amplitude>) -> Self {
        Self { kind, vectors }
    }

    /// A copy of vectors in any storage, if it fits.
    pub(crate) fn copy_of(kind: ColBasisKind, vectors: &[AmplitudeIn<impl Storage>]) -> Result<Self> {
        Amplitude::list(vectors.iter().map(AmplitudeIn::stored)).map(|vectors| Self::new(kind, vectors))
    }

    /// Builds every vector of an order, if they fit in memory.
    pub(crate) fn from_order(order: &TraceOrder) -> Result<Self> {
        Ok(Self { kind: order.kind(), vectors: order.vectors()? })
    }

    /// Takes the vectors from the standard numbering to that of a list.
    pub(crate) fn renumbered(mut self, list: &PartonList) -> Result<Self> {
        if !list.is_standard() {
            let numbers = list.in_standard_order();
            self.vectors
                .iter_mut()
                .try_for_each(|vector| vector.rename(|parton| numbers.get(parton as usize - 1).copied()))?;
        }
        Ok(self)
    }

    /// The vectors, each with its charge conjugate if that is implied.
    pub(crate) fn into_whole_vectors(self) -> Result<Vec<Amplitude>> {
        if self.kind != ColBasisKind::TreeLevelGluon {
            return Ok(self.vectors);
        }
        Amplitude::list(self.vectors.into_iter().map(|vector| Ok(vector.with_charge_conjugate())))
    }

    pub(crate) fn len(&self) -> usize {
        self.vectors.len()
    }

    /// The external partons of the first vector that is not zero.
    pub(crate) fn legs(&self) -> Result<Legs> {
        Expansion::legs(&self.vectors)
    }

    /// The scalar product of each vector with itself.
    pub(crate) fn norms(&self, method: Method) -> Result<Vec<Polynomial>> {
        let norms = (0..self.len()).map(|index| self.entry(index, index, method)?.counted());
        memory::try_collected(norms, || format!("the squares of {} vectors", self.len()))
    }

    /// The scalar product of two vectors, which must exist.
    pub(crate) fn entry(&self, row: usize, column: usize, method: Method) -> Result<Polynomial> {
        let whole = |index: usize| self.kind.whole_vector(&self.vectors[index]);
        whole(row).scalar_product_by(&whole(column), method)
    }

    /// The same without summed indices and without terms that vanish, so that its spelling decides nothing.
    fn contracted(&self) -> Result<Cow<'_, Self>> {
        let legs = self.legs()?;
        if self.vectors.iter().all(|vector| is_plain(vector, &legs)) {
            return Ok(Cow::Borrowed(self));
        }
        let contracted = |vector: &Amplitude| {
            vector.require_copies(2.0)?;
            let mut whole = vector.clone();
            if !is_plain(vector, &legs) {
                whole.contract()?;
            }
            Ok(whole)
        };
        Ok(Cow::Owned(Self::new(self.kind, Amplitude::list(self.vectors.iter().map(contracted))?)))
    }

    /// The whole vectors, in terms of structures without summed indices or one-rings.
    pub(crate) fn plain_structures(&self, legs: &Legs) -> Result<Expansion> {
        let contracted = self.contracted()?;
        if self.kind != ColBasisKind::TreeLevelGluon {
            return Expansion::new(&contracted.vectors, legs);
        }
        let whole = |vector: &Amplitude| vector.require_copies(2.0).map(|()| vector.with_charge_conjugate());
        Expansion::new(&Amplitude::list(contracted.vectors.iter().map(whole))?, legs)
    }

    /// What `change` makes of some of the whole vectors.
    fn expanded(
        &self,
        indices: impl ExactSizeIterator<Item = usize>,
        change: impl Fn(&Amplitude) -> Result<Amplitude>,
        legs: &Legs,
    ) -> Result<Expansion> {
        let changed = indices.map(|index| change(&self.kind.whole_vector(&self.vectors[index])));
        Expansion::new(&Amplitude::list(changed)?, legs)
    }

    /// The whole vectors.
    fn expansion(&self, legs: &Legs) -> Result<Expansion> {
        match self.kind {
            ColBasisKind::TreeLevelGluon => self.expanded(0..self.len(), Amplitude::copied, legs),
            _ => Expansion::new(&self.vectors, legs),
        }
    }

    /// The vectors whose rows have to be worked out.
    fn rows_to_find(&self, symmetry: &Option<Symmetry>) -> std::vec::IntoIter<usize> {
        symmetry
            .as_ref()
            .map_or_else(|| Vec::from_iter(0..self.len()), |symmetry| symmetry.roots().collect())
            .into_iter()
    }

    /// Whether this is a large orthogonal basis with plain numbers for coefficients. It then holds for one
    /// Nc only, and working with polynomials would cost much and tell nothing.
    fn is_numerical(&self) -> bool {
        const MANY_TERMS: usize = 2000;
        let terms = || self.vectors.iter().flat_map(|vector| &vector.terms);
        self.kind == ColBasisKind::Orthogonal
            && terms().nth(MANY_TERMS).is_some()
            && terms().flat_map(|term| term.factor.terms()).all(|term| term.powers() == [0; 3])
    }
}

fn is_plain(vector: &Amplitude, legs: &Legs) -> bool {
    let indices = legs.items() + legs.quarks.len();
    vector
        .terms
        .iter()
        .all(|term| term.partons().count() == indices && !term.has_one_ring() && !term.factor.is_zero())
}

impl ColBasisKind {
    /// A vector with its implied charge conjugate, if it has one.
    pub(crate) fn whole_vector(self, vector: &Amplitude) -> Cow<'_, Amplitude> {
        if self == Self::TreeLevelGluon {
            Cow::Owned(vector.with_charge_conjugate())
        } else {
            Cow::Borrowed(vector)
        }
    }

    /// What components are read off from, and what they must then be divided by. A vector with an implied conjugate
    /// stands for both directions of its trace, which for two gluons are the same.
    fn part_to_read(self, amplitude: &Amplitude, legs: &Legs) -> (Amplitude, i32) {
        let directions = if legs.gluons.len() == 2 { 4 } else { 2 };
        let divisor = if self == Self::TreeLevelGluon { directions } else { 1 };
        (self.whole_vector(amplitude).into_owned(), divisor)
    }

    pub(crate) fn check_exchange(self) -> Result<()> {
        if self == Self::TreeLevelGluon {
            crate::error::refuse!(
                Invalid,
                "a gluon exchange leads out of a tree-level gluon basis: use a trace basis"
            );
        }
        Ok(())
    }

    fn pairing(self, legs: &Legs, method: Method) -> Result<Pairing<'_>> {
        let with_conjugates = self == ColBasisKind::TreeLevelGluon;
        if with_conjugates && !legs.quarks.is_empty() {
            crate::error::refuse!(Invalid, "a tree-level gluon basis cannot have {legs}");
        }
        Ok(Pairing { legs, with_conjugates, method })
    }
}
