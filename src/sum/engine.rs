//! Hands one amplitude at a time to the method that the plan has chosen.

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::embedding::Embedding;
use super::kernels::gather::TileExpander;
use super::lattice::MAX_ITEMS;
use super::method::{Call, Method};
use super::plan::Plan;
use super::subject::{Domain, Subject};
use super::workspace::Pools;
use crate::classic::Skeletons;
use crate::error::{Result, refuse};
use crate::runtime::parallel;
use crate::runtime::simd::Isa;

/// Roughly what an operation of [`Costs`](super::method::Costs) takes.
pub(crate) const NANOSECONDS: f64 = 0.3;

/// An offer's index and its cost, if there is one.
pub(super) type ChosenOffer = Option<(usize, f64)>;

/// For the squares or for the correlators.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub(super) alone: ChosenOffer,
    pub(super) in_tiles: ChosenOffer,
}

pub(super) struct Engine {
    pub(super) subject: Subject,
    pub(super) isa: Isa,
    pub(super) pools: Pools,
    pub(super) squares: Choices,
    pub(super) correlators: Choices,
    apply: ChosenOffer,
    plan: Plan,
    allowed_threads: usize,
    expander: OnceCell<TileExpander>,
}

/// A method that is ready.
#[derive(Clone, Copy)]
pub(super) struct Chosen<'a> {
    pub(super) method: &'a dyn Method,
    pub(super) cost: f64,
    /// The way to the structures, if amplitudes must first be written in terms of those.
    pub(super) embedding: Option<&'a Embedding>,
}

impl Engine {
    pub(super) fn new(subject: Subject, plan: Plan, isa: Isa) -> Result<Self> {
        Ok(Self {
            squares: Choices {
                alone: plan.cheapest(|costs| costs.square),
                in_tiles: plan.cheapest(|costs| costs.tile_of_squares),
            },
            correlators: Choices {
                alone: plan.cheapest(|costs| costs.correlators),
                in_tiles: plan.cheapest(|costs| costs.tile_of_correlators),
            },
            apply: plan.cheapest(|costs| costs.apply),
            subject,
            isa,
            pools: Pools::default(),
            plan,
            allowed_threads: parallel::allowed_threads()?,
            expander: OnceCell::new(),
        })
    }

    #[inline]
    pub(super) fn threads_for(&self, cost: f64) -> usize {
        parallel::threads_within(self.allowed_threads, NANOSECONDS * cost)
    }

    #[inline]
    pub(super) fn call(&self, threads: usize) -> Call<'_> {
        Call { isa: self.isa, threads, pools: &self.pools }
    }

    #[inline(always)]
    pub(super) fn prepared(&self, choice: ChosenOffer) -> Result<Chosen<'_>> {
        let Some((index, cost)) = choice else { return self.too_large() };
        let offer = &self.plan.0[index];
        let method = offer.method(&self.subject, || self.call(self.threads_for(cost)))?;
        let is_embedded =
            offer.domain == Domain::Structures && !matches!(self.subject.embedding, Embedding::Plain);
        Ok(Chosen { method, cost, embedding: is_embedded.then_some(&self.subject.embedding) })
    }

    #[cold]
    fn too_large(&self) -> Result<Chosen<'_>> {
        let (size, items) = (self.subject.size, self.subject.legs.items());
        refuse!(
            TooLarge,
            "this sum over {size} vectors has {items} quark pairs plus gluons: the limit is {MAX_ITEMS}"
        );
    }

    pub(super) fn expander(&self) -> Result<&TileExpander> {
        let (Subject { size, embedding, .. }, structures) = (&self.subject, self.subject.structures.count());
        self.expander
            .get_or_try_init(|| TileExpander::new(structures, &embedding.combinations(*size, structures)?))
    }

    /// Runs `work` on some vectors' worth of room in the domain of the structures.
    fn with_structures<const N: usize, T>(
        &self,
        work: impl FnOnce([&mut [Complex64]; N]) -> Result<T>,
    ) -> Result<T> {
        let bytes = self.subject.structures.count() * size_of::<Complex64>();
        self.pools.vectors.with(|buffer| work(buffer.split([bytes; N])?.map(bytemuck::cast_slice_mut)))
    }

    /// Runs `work` on an amplitude in the method's domain.
    #[inline]
    pub(super) fn in_domain<T>(
        &self,
        chosen: Chosen,
        v: &[Complex64],
        work: impl FnOnce(&[Complex64]) -> Result<T>,
    ) -> Result<T> {
        let Some(embedding) = chosen.embedding else { return work(v) };
        self.with_structures(|[ket]| {
            embedding.expand(v, ket);
            work(ket)
        })
    }

    pub(super) fn pair_in_domain<T>(
        &self,
        chosen: Chosen,
        u: &[Complex64],
        v: &[Complex64],
        work: impl FnOnce(&[Complex64], &[Complex64]) -> Result<T>,
    ) -> Result<T> {
        self.in_domain(chosen, u, |u| self.in_domain(chosen, v, |v| work(u, v)))
    }

    #[inline]
    pub(super) fn square(&self, v: &[Complex64]) -> Result<f64> {
        let chosen = self.prepared(self.squares.alone)?;
        self.in_domain(chosen, v, |v| chosen.method.square(self.call(self.threads_for(chosen.cost)), v))
    }

    pub(super) fn product(&self, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        let chosen = self.prepared(self.squares.alone)?;
        let call = self.call(self.threads_for(chosen.cost));
        self.pair_in_domain(chosen, u, v, |u, v| chosen.method.product(call, u, v))
    }

    pub(super) fn apply(&self, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        let chosen = self.prepared(self.apply)?;
        let call = self.call(self.threads_for(chosen.cost));
        let Some(embedding) = chosen.embedding else { return chosen.method.apply(call, v, result) };
        self.with_structures(|[ket, applied]| {
            embedding.expand(v, ket);
            chosen.method.apply(call, ket, applied)?;
            embedding.project(applied, result);
            Ok(())
        })
    }
}
