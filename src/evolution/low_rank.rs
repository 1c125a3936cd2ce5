//! A density matrix as a sum of products u v†, in multiplets wherever Nc has them.
//!
//! Weights of rank r turn each product into r products.

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::rank::Dyad;
use super::space::Space;
use crate::sum::engine::NANOSECONDS;
use crate::sum::lattice::Lattice;

/// The most components, of all its products, that a state keeps only to save time.
const MOST_KEPT: f64 = 2e6;
/// With so many products for each vector, they are multiplied out into one for each column of the matrix.
const CROWDED: f64 = 1.5;

/// The u's and the v's of some products, each with a row of lanes for every vector.
pub(super) type ProductBatch = [Vec<Complex64>; 2];

pub(super) struct LowRank {
    pub(super) space: Space,
    /// The weights of the last branching, or else the amplitudes.
    pub(super) dyads: Vec<Dyad>,
    /// How many products those make.
    pub(super) count: f64,
    /// The nanoseconds that earlier states need to make theirs.
    pub(super) earlier_cost: f64,
    pub(super) kept: OnceCell<Vec<ProductBatch>>,
}

impl LowRank {
    pub(super) fn is_crowded(&self) -> bool {
        self.count > CROWDED * self.space.size() as f64
    }

    /// How many products a later state gets, and the nanoseconds of making them.
    pub(super) fn handed_on(&self) -> (f64, f64) {
        let size = self.space.size() as f64;
        match self.is_crowded() {
            true => (size, self.earlier_cost + 0.4 * self.count * size * size),
            false => (self.count, self.earlier_cost),
        }
    }

    pub(super) fn is_small(&self) -> bool {
        self.count * self.space.size() as f64 <= MOST_KEPT
    }

    /// Roughly the nanoseconds of finding the trace and the correlators in this form.
    pub(super) fn cost(&self) -> f64 {
        let size = self.space.size();
        let each = match self.space.multiplets {
            Some(_) => self.space.partons().pow(2) as f64 * (1.3 * size as f64 + 100.0),
            None => {
                NANOSECONDS
                    * Lattice::costs(self.space.process().items(), size).correlators.unwrap_or(f64::INFINITY)
            }
        };
        2.0 * self.count * each + self.earlier_cost
    }
}
