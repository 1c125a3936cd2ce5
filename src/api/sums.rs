//! Colour sums and colour charges for a basis.

use super::basis::{Basis, Vectors};
use super::request::Values;
use crate::error::{Result, refuse};
use crate::evolution::ColorCharges;
use crate::permutation::MAX_LETTERS;
use crate::sum::{ColorSum, Subject};

impl ColorSum {
    /// The sums for amplitudes in any basis. A standard basis is not built for it.
    pub fn new(basis: &Basis, values: &Values) -> Result<Self> {
        basis.check_numbering()?;
        let exact = basis.parameters(values)?;
        let (parameters, most) = (exact.to_parameters()?, MAX_LETTERS + 2);
        Self::of(match &basis.0 {
            Vectors::Standard(order) => Subject::of_order(order, parameters),
            Vectors::Adjoint(order) if order.gluons > most => {
                refuse!(TooLarge, "a colour sum in {order} is too large: the limit is {most} gluons")
            }
            Vectors::Adjoint(order) => Subject::of_chains(order, parameters),
            Vectors::Multiplets(order) => Subject::of_multiplets(order),
            Vectors::Written(written) => match written.doubles()? {
                Some(vectors) => Subject::of_basis(vectors, parameters),
                None => Subject::of_tensors(written.tensors()?, &exact),
            },
        }?)
    }
}

impl ColorCharges {
    /// The charges in a multiplet basis, or in a trace basis to all orders with up to 12 quark pairs plus gluons.
    pub fn new(basis: &Basis, values: &Values) -> Result<Self> {
        let parameters = basis.parameters(values)?.to_parameters()?;
        match &basis.0 {
            Vectors::Multiplets(order) => Self::multiplet(order),
            Vectors::Standard(order) if order.is_complete() => {
                Self::in_traces(order.quarks(), order.gluons(), &parameters)
            }
            _ => refuse!(
                Invalid,
                "the charges lead out of this basis: they need the trace basis to all orders, or a multiplet basis, to \
                 which a state can be converted"
            ),
        }
    }

    /// The basis that the states are given in.
    pub fn basis(&self) -> Basis {
        Basis(
            self.multiplets()
                .map_or(Vectors::Standard(*self.order()), |order| Vectors::Multiplets(order.clone())),
        )
    }
}
