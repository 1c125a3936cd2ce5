//! What only a multiplet basis has: chains of representations, and the states of other vectors.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use crate::algebra::ExactParameters;
use crate::basis::{Multiplet, MultipletOrder};
use crate::classic::Parton;
use crate::error::{Result, refuse};
use crate::recoupling::Representation;

impl Basis {
    pub(super) fn multiplets(&self) -> Result<&MultipletOrder> {
        let Vectors::Multiplets(order) = &self.0 else {
            refuse!(Invalid, "this is only for a multiplet basis that is made from its partons")
        };
        Ok(order)
    }

    /// The order in which a multiplet basis couples its partons. Other bases have none.
    pub fn coupling_order(&self) -> Option<&[Parton]> {
        if let Vectors::Multiplets(order) = &self.0 { Some(order.partons()) } else { None }
    }

    /// Whether [`Self::vector`] can write the vectors. Multiplets are written as traces for up to 8 quark pairs plus gluons.
    pub fn can_be_listed(&self) -> bool {
        self.multiplets().map_or(true, MultipletOrder::can_be_written_out)
    }

    /// The representation after each parton, for one vector of a multiplet basis.
    pub fn chain(&self, index: usize) -> Result<Vec<Multiplet>> {
        self.multiplets()?.chain(index)
    }

    /// The sign of each vector of a multiplet basis, next to that which the [6j blocks](crate::SixJ) give it. The list is
    /// empty if the basis is too large to be listed or has a numbering of its own, and all signs are then 1.
    pub fn signs(&self) -> Result<&[f64]> {
        self.multiplets()?.signs()
    }

    /// How the square of a state in a multiplet basis divides among the representations of the first `coupled` partons.
    pub fn spread(&self, v: &[Complex64], coupled: usize) -> Result<Vec<(Representation, f64)>> {
        self.multiplets()?.spread(v, coupled)
    }

    /// Hands each vector to `take`, as a state in a multiplet basis of the same partons.
    pub(super) fn for_each_state_in(
        &self,
        order: &MultipletOrder,
        parameters: &ExactParameters,
        mut take: impl FnMut(Vec<Complex64>) -> Result<()>,
    ) -> Result<()> {
        if let Vectors::Multiplets(own) = &self.0 {
            return (0..own.len()).try_for_each(|index| {
                let mut unit = own.zeros()?;
                unit[index] = Complex64::ONE;
                take(order.recoupled(own, &unit)?)
            });
        } else if let Some(basis) = self.tensors_at_hand() {
            basis.check_group(parameters)?;
            return basis.vectors.iter().try_for_each(|tensor| {
                take(order.decompose_tensor(tensor, &basis.numbering, parameters)?)
            });
        }
        let basis = self.doubles()?;
        basis.vectors.iter().try_for_each(|vector| take(order.decompose(&basis.kind.whole_vector(vector))?))
    }
}
