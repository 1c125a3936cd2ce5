//! Correlators for a few structures of many partons, for which the lattice of all permutations is too large.

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;

use super::correlations::Correlations;
use crate::color::Legs;
use crate::contract::{Gram, Method, Pairing, Pattern, Skeleton};
use crate::error::Result;
use crate::poly::Parameters;

/// The scalar products of the structures with everything that one exchange makes of them.
pub(super) struct Exchanges {
    /// The structures, then their neighbours.
    reached: IndexSet<Skeleton, FxBuildHasher>,
    products: Pattern,
    values: Vec<f64>,
}

impl Exchanges {
    pub(super) fn new(structures: &Vec<Skeleton>, legs: &Legs, parameters: &Parameters) -> Result<Self> {
        let mut reached: IndexSet<_, FxBuildHasher> = structures.iter().cloned().collect();
        for structure in structures {
            reached.extend(structure.swaps().map(|(_, swapped)| swapped));
        }
        let rows: Vec<_> = reached.iter().cloned().collect();
        let gram =
            Gram::new(&rows, structures, Pairing { legs, with_conjugates: false, method: Method::Memoised })?;
        Ok(Self { values: gram.evaluate(parameters)?, products: gram.pattern, reached })
    }

    pub(super) fn correlate(&self, vector: &[Complex64], sums: &mut Correlations) -> Result<()> {
        let mut applied = vec![Complex64::ZERO; self.reached.len()];
        let (mut cursor, mut products) = (self.products.cursor(&self.values), vec![0.0; vector.len()]);
        for row in self.products.row_order() {
            cursor.fill(row, &mut products)?;
            applied[row] = products.iter().zip(vector).map(|(product, entry)| entry * product).sum();
        }
        for (structure, entry) in self.reached.iter().zip(vector) {
            let overlap = |other: &Skeleton| {
                self.reached.get_index_of(other).map_or(0.0, |at| (applied[at].conj() * entry).re)
            };
            sums.add_own(structure.reversed().0.into_iter().map(usize::from), overlap(structure));
            for ((j, k), swapped) in structure.swaps() {
                sums.add_swaps(
                    structure.0[j].into(),
                    structure.0[k].into(),
                    [(j, k, overlap(&swapped))].into_iter(),
                );
            }
        }
        Ok(())
    }
}
