//! What the methods know of a basis: its distinct structures, and how its vectors are made of them.

use std::ops::Range;

use num_complex::Complex64;

use super::charges::Charges;
use super::embedding::{ChainTraces, Embedding};
use super::kernels::what;
use super::lattice::MAX_ITEMS;
use crate::algebra::ExactParameters;
use crate::basis::{
    AdjointOrder, ColBasis, ColBasisKind, MultipletOrder, NumericRows, PartonList, TensorBasis, TraceOrder,
};
use crate::classic::{Combination, Legs, Parameters, Parton, Skeleton, Skeletons, rules};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// A standard basis of up to this many vectors is listed, so that all its symmetries can be looked for.
pub(super) const MAX_LISTED: usize = 16_000;

pub(super) enum Structures {
    Listed(Vec<Skeleton>),
    /// In a tree-level gluon basis, each trace is followed by its reverse.
    Standard(TraceOrder),
    Chains(ChainTraces),
    /// So many multiplets stand in their place.
    Multiplets(usize),
}

impl Skeletons for Structures {
    fn count(&self) -> usize {
        match self {
            Self::Listed(list) => list.len(),
            Self::Standard(order) => order.len() << usize::from(order.kind() == ColBasisKind::TreeLevelGluon),
            Self::Chains(traces) => traces.count(),
            Self::Multiplets(count) => *count,
        }
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        match self {
            Self::Listed(list) => list.for_each_in(range, visit),
            Self::Standard(order) if order.kind() == ColBasisKind::TreeLevelGluon => {
                let mut indices = range.start / 2 * 2..;
                order.for_each_in(range.start / 2..range.end.div_ceil(2), &mut |trace| {
                    let both = [trace, &trace.reversed()];
                    both.into_iter()
                        .zip(&mut indices)
                        .filter(|(_, index)| range.contains(index))
                        .for_each(|(trace, _)| visit(trace));
                });
            }
            Self::Standard(order) => order.for_each_in(range, visit),
            Self::Chains(traces) => traces.for_each_in(range, visit),
            Self::Multiplets(_) => unreachable!("the methods for multiplets need no lines"),
        }
    }
}

/// What the components are that a method works on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Domain {
    Vectors,
    Structures,
}

pub(crate) struct Subject {
    pub(super) size: usize,
    pub(crate) legs: Legs,
    pub(super) parameters: Parameters,
    pub(super) structures: Structures,
    pub(super) embedding: Embedding,
    pub(super) multiplets: Option<MultipletOrder>,
    pub(super) charges: Charges,
    /// For each of the charges, the parton that it is a part of, if any.
    pub(super) owners: Vec<Option<Parton>>,
    /// The length of the user's list of partons, if there is one. Its last ones may have no charge.
    pub(crate) listed_partons: usize,
}

impl Subject {
    fn new(
        size: usize,
        legs: Legs,
        parameters: Parameters,
        structures: Structures,
        embedding: Embedding,
    ) -> Result<Self> {
        let charges = Charges::new(&legs, &parameters)?;
        let owners = charges.partons().map(Some).collect();
        Ok(Self {
            size,
            owners,
            charges,
            legs,
            parameters,
            structures,
            embedding,
            multiplets: None,
            listed_partons: 0,
        })
    }

    pub(crate) fn of_basis(basis: &ColBasis, parameters: Parameters) -> Result<Self> {
        if basis.vectors.is_empty() {
            refuse!(Invalid, "a colour sum needs a basis that has vectors");
        }
        let legs = basis.legs()?;
        let expansion = basis.plain_structures(&legs)?;
        let embedding = match expansion.is_plain() {
            true => Embedding::Plain,
            false => Embedding::General(expansion.evaluate(&parameters)?),
        };
        Self::new(basis.len(), legs, parameters, Structures::Listed(expansion.skeletons), embedding)
    }

    pub(crate) fn of_tensors(basis: &TensorBasis, parameters: &ExactParameters) -> Result<Self> {
        let vectors = basis.with_doubles(Some(parameters), ColBasisKind::General)?;
        let subject = Self::of_basis(&vectors, parameters.to_parameters()?)?;
        Ok(Self { owners: subject.charges.partons().map(|parton| basis.owner(parton)).collect(), ..subject })
    }

    pub(crate) fn of_order(order: &TraceOrder, parameters: Parameters) -> Result<Self> {
        if order.quarks() + order.gluons() > MAX_ITEMS {
            refuse!(
                TooLarge,
                "a colour sum in {order} is too large: the limit is {MAX_ITEMS} quark pairs plus gluons"
            );
        }
        let subject = Self::of_unlisted(order, parameters)?;
        match order.kind() {
            _ if order.len() > MAX_LISTED => Ok(subject),
            ColBasisKind::Trace => Ok(Self { structures: Structures::Listed(subject.listed()?), ..subject }),
            _ => Self::of_basis(&ColBasis::from_order(order)?, parameters),
        }
    }

    pub(crate) fn of_unlisted(order: &TraceOrder, parameters: Parameters) -> Result<Self> {
        let sign = f64::from(rules::conjugation_sign(order.gluons()));
        let is_plain = order.kind() == ColBasisKind::Trace;
        let embedding = if is_plain { Embedding::Plain } else { Embedding::WithReverses { sign } };
        Self::new(order.len(), order.vector(0)?.legs()?, parameters, Structures::Standard(*order), embedding)
    }

    pub(crate) fn of_chains(order: &AdjointOrder, parameters: Parameters) -> Result<Self> {
        let traces = ChainTraces::new(order.gluons - 2, &parameters)?;
        let (structures, embedding) = (Structures::Chains(traces), Embedding::Chains(traces));
        Self::new(order.len(), order.legs(), parameters, structures, embedding)
    }

    pub(crate) fn of_multiplets(order: &MultipletOrder) -> Result<Self> {
        let chains = Structures::Multiplets(order.len());
        let subject = Self::new(order.len(), Legs::default(), *order.parameters(), chains, Embedding::Plain)?;
        let (charges, owners) =
            (Charges::of_multiplets(order)?, (1..=order.partons().len() as Parton).map(Some).collect());
        Ok(Self { multiplets: Some(order.clone()), charges, owners, ..subject })
    }

    /// Vectors that are given by their states in multiplets.
    pub(crate) fn of_states(order: &MultipletOrder, states: Vec<Combination>) -> Result<Self> {
        Ok(Self { size: states.len(), embedding: Embedding::General(states), ..Self::of_multiplets(order)? })
    }

    /// Takes the partons of a standard basis to the numbers of a list.
    pub(crate) fn renumbered(mut self, list: &PartonList) -> Self {
        let numbers = list.in_standard_order();
        self.owners.iter_mut().flatten().for_each(|owner| *owner = numbers[*owner as usize - 1]);
        self
    }

    /// Vectors that are all zero have no structures.
    pub(super) fn is_zero(&self) -> bool {
        self.structures.count() == 0
    }

    /// Runs `work` on the structures, and on their coefficients in an amplitude.
    pub(crate) fn with_structures<T>(
        &self,
        v: &[Complex64],
        work: impl FnOnce(&dyn Skeletons, &[Complex64]) -> Result<T>,
    ) -> Result<T> {
        if matches!(self.embedding, Embedding::Plain) {
            return work(&self.structures, v);
        }
        let count = self.structures.count();
        let mut coefficients =
            memory::filled(count, Complex64::ZERO, || format!("a state of {count} traces"))?;
        self.embedding.expand(v, &mut coefficients);
        work(&self.structures, &coefficients)
    }

    pub(super) fn count(&self, domain: Domain) -> usize {
        if domain == Domain::Vectors { self.size } else { self.structures.count() }
    }

    pub(super) fn listed(&self) -> Result<Vec<Skeleton>> {
        let mut list = memory::reserved(self.structures.count(), what)?;
        self.structures
            .for_each_in(0..self.structures.count(), &mut |structure| list.push(structure.clone()));
        Ok(list)
    }

    /// The domain of the methods that keep a real matrix. Vectors that are only scaled structures count as
    /// those, since they may have more symmetry.
    pub(super) fn matrix_domain(&self) -> Domain {
        let Embedding::General(vectors) = &self.embedding else {
            let has_chains = matches!(self.embedding, Embedding::Chains(_));
            return if has_chains { Domain::Vectors } else { Domain::Structures };
        };
        let terms = || vectors.iter().flatten();
        let is_real = terms().all(|term| term.1.im == 0.0) || terms().all(|term| term.1.re == 0.0);
        let has_sums = vectors.iter().any(|terms| terms.len() != 1);
        if (is_real && has_sums) || self.structures.count() == 0 {
            Domain::Vectors
        } else {
            Domain::Structures
        }
    }

    /// The vectors, if they are the domain of the matrix and are listed.
    pub(super) fn combinations(&self) -> Option<&[Combination]> {
        match &self.embedding {
            Embedding::General(vectors) if self.matrix_domain() == Domain::Vectors => Some(vectors),
            _ => None,
        }
    }

    /// The matrix, in its domain.
    pub(super) fn rows(&self) -> Result<NumericRows> {
        match self.structures {
            Structures::Chains(traces) => NumericRows::adjoint(
                &AdjointOrder::new(traces.letters() + 2)?,
                None,
                usize::MAX,
                &self.parameters,
            ),
            _ => NumericRows::of_combinations(
                self.listed()?,
                self.combinations(),
                &self.legs,
                &self.parameters,
            ),
        }
    }
}
