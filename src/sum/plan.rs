//! Chooses the quickest way for a basis, and prepares it.

use num_complex::Complex64;
use pulp::Arch;

use super::dense::Dense;
use super::embedding::Embedding;
use super::kernels::jucys_murphy::Wanted;
use super::lattice::{Blocks, Entries, Lattice, MAX_ITEMS};
use super::lines::{self, Lines};
use super::workspace::Workspace;
use crate::basis::{Basis, BasisKind, TraceOrder};
use crate::color::{Legs, rules};
use crate::contract::{Gram, Method, Pairing, Skeleton};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::poly::{Monomial, Parameters};
use crate::{memory, parallel};

/// Roughly what one square takes, in nanoseconds on one thread. Only the ratios matter.
pub(super) mod cost {
    pub(crate) fn factorial(n: usize) -> f64 {
        (1..=n).map(|k| k as f64).product()
    }

    /// A larger matrix leaves the cache.
    pub(crate) fn dense(size: usize) -> f64 {
        (size as f64).powi(2) * if size < 450 { 0.2 } else { 0.45 }
    }

    pub(crate) fn dense_in_batch(size: usize) -> f64 {
        (size as f64).powi(2) * 0.06 + 2.0 * size as f64
    }

    pub(crate) fn lattice(items: usize) -> f64 {
        3000.0 + factorial(items) * if items < 9 { 19.0 } else { 60.0 }
    }

    pub(crate) fn lines(items: usize) -> f64 {
        15_000.0 + factorial(items - 1) * 0.7 * (items * items) as f64
    }
}

/// What is prepared for a basis. There is always a dense matrix or a lattice.
pub(super) struct Plan {
    pub(super) size: usize,
    pub(super) legs: Legs,
    pub(super) embedding: Embedding,
    /// The vectors' matrix, if it is real and quick.
    pub(super) dense: Option<Dense>,
    /// The structures' matrix, if there is neither a lattice nor a real matrix of the vectors.
    pub(super) dense_structures: Option<Dense>,
    pub(super) lattice: Option<Lattice>,
    pub(super) lines: Option<Lines>,
    /// Kept only if there is no lattice.
    pub(super) structures: Vec<Skeleton>,
}

/// The distinct structures of a basis, as permutations.
trait Structures {
    fn count(&self) -> usize;
    fn for_each(&self, visit: &mut dyn FnMut(&[u8]));
}

impl Structures for Vec<Skeleton> {
    fn count(&self) -> usize {
        self.len()
    }

    fn for_each(&self, visit: &mut dyn FnMut(&[u8])) {
        self.iter().for_each(|skeleton| visit(&skeleton.0));
    }
}

impl Structures for TraceOrder {
    fn count(&self) -> usize {
        self.len() * if self.kind() == BasisKind::TreeLevelGluon { 2 } else { 1 }
    }

    fn for_each(&self, visit: &mut dyn FnMut(&[u8])) {
        crate::contract::Skeletons::for_each_in(self, 0..self.len(), &mut |skeleton| {
            visit(&skeleton.0);
            if self.kind() == BasisKind::TreeLevelGluon {
                visit(&skeleton.reversed().0);
            }
        });
    }
}

impl Plan {
    pub(super) fn for_order(order: &TraceOrder, parameters: &Parameters) -> Result<Self> {
        let items = order.quarks() + order.gluons();
        if order.len() <= 1000 {
            return Self::for_basis(&Basis::from_order(order)?, parameters);
        }
        if items > MAX_ITEMS {
            let gigabytes = Lattice::memory(items, order.len()) / 1e9;
            refuse!(
                TooLarge,
                "a colour sum in {order} would need {gigabytes:.0} GB: the limit is {MAX_ITEMS} quark pairs plus gluons"
            );
        }
        let embedding = match order.kind() {
            BasisKind::TreeLevelGluon => {
                Embedding::WithReverses { sign: rules::conjugation_sign(items).into() }
            }
            _ => Embedding::Plain,
        };
        let mut plan = Self::new(order.len(), order.vector(0)?.legs()?, embedding);
        plan.go_matrix_free(order, parameters)?;
        Ok(plan)
    }

    pub(super) fn for_basis(basis: &Basis, parameters: &Parameters) -> Result<Self> {
        if basis.is_empty() {
            refuse!(Invalid, "a colour sum needs a basis that has vectors");
        }
        let legs = basis.legs()?;
        let expansion = basis.plain_structures(&legs)?;
        let embedding = if expansion.is_plain() {
            Embedding::Plain
        } else {
            Embedding::General(expansion.skeletons.len(), expansion.evaluate(parameters)?)
        };
        let mut plan = Self::new(basis.len(), legs, embedding);
        let (items, structures) = (plan.legs.items(), expansion.skeletons);
        // Up to eight items the lattice is cheap, and has the quickest correlators.
        let lattice_pays = items <= 8 || cost::lattice(items) < 10.0 * cost::dense(structures.len());
        if (1..=MAX_ITEMS).contains(&items) && lattice_pays {
            plan.go_matrix_free(&structures, parameters)?;
        } else {
            plan.structures = structures;
        }
        if cost::dense_in_batch(plan.size) < plan.matrix_free_cost() {
            plan.go_dense(basis, parameters)?;
        }
        Ok(plan)
    }

    fn new(size: usize, legs: Legs, embedding: Embedding) -> Self {
        let (dense, dense_structures, lattice, lines) = (None, None, None, None);
        Self { size, legs, embedding, dense, dense_structures, lattice, lines, structures: Vec::new() }
    }

    pub(super) fn matrix_free_cost(&self) -> f64 {
        self.embedding.cost()
            + match (&self.lines, &self.lattice) {
                (Some(_), _) => cost::lines(self.legs.items()),
                (_, Some(_)) => cost::lattice(self.legs.items()),
                _ => f64::MAX / 2.0,
            }
    }

    fn go_dense(&mut self, basis: &Basis, parameters: &Parameters) -> Result<()> {
        let is_real = match &self.embedding {
            Embedding::General(_, vectors) => vectors.iter().flatten().all(|term| term.1.im == 0.0),
            _ => true,
        };
        memory::require(12.0 * (self.size as f64).powi(2), || {
            format!("a colour sum over {} vectors", self.size)
        })?;
        if is_real {
            self.dense = Some(Dense::new(basis.matrix_of_all_entries(parameters)?));
        } else if self.lattice.is_none() {
            let pairing = Pairing { legs: &self.legs, with_conjugates: false, method: Method::Memoised };
            let matrix: Matrix<f64> =
                Gram::new(&self.structures, &self.structures, pairing)?.matrix(parameters)?;
            self.dense_structures = Some(Dense::new(matrix));
        }
        Ok(())
    }

    fn go_matrix_free(&mut self, structures: &dyn Structures, parameters: &Parameters) -> Result<()> {
        let (items, pairs, count) = (self.legs.items(), self.legs.quarks.len(), structures.count());
        let what = || format!("a colour sum over {} vectors of {items} quark pairs and gluons", self.size);
        // The caller's vector counts too.
        memory::require(Lattice::memory(items, count) + 16.0 * count as f64, what)?;
        let blocks = Blocks::new(items)?;
        let is_all_orderings = pairs <= 1 && items >= 7 && count as f64 == cost::factorial(items - 1);
        let mut slots = memory::reserved(count, what)?;
        let mut places = memory::reserved(if is_all_orderings { count } else { 0 }, what)?;
        structures.for_each(&mut |permutation| {
            slots.push(blocks.slot(permutation));
            places.extend(is_all_orderings.then(|| lines::place_of(permutation)).flatten());
        });
        let entries = Entries::new(&blocks, &slots)?;
        drop(slots);
        let scale = Monomial::new(1, [(items - pairs) as i32, (items > 1).into(), 0]);
        let normalisation = parameters.evaluate_real(&scale.into())?;
        let lattice = Lattice { blocks, entries, pairs, nc: parameters.nc(), normalisation };

        if is_all_orderings && places.len() == count {
            let row_of = |structure: usize| {
                let (mut unit, mut row) = (
                    memory::filled(count, Complex64::ZERO, what)?,
                    memory::filled(count, Complex64::ZERO, what)?,
                );
                unit[structure] = Complex64::ONE;
                let threads = parallel::threads_for(cost::lattice(items))?;
                lattice.run(
                    Arch::new(),
                    threads,
                    &mut Workspace::default(),
                    &unit,
                    Wanted::Vector(&mut row),
                )?;
                Ok(row)
            };
            self.lines = Some(Lines::new(items - 1, &places, &mut Workspace::default(), row_of)?);
        }
        self.lattice = Some(lattice);
        Ok(())
    }
}
