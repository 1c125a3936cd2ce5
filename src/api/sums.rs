//! Colour sums and colour charges for a basis.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use super::request::Values;
use crate::algebra::ExactParameters;
use crate::basis::MultipletOrder;
use crate::error::{Result, refuse};
use crate::evolution::ColorCharges;
use crate::permutation::MAX_LETTERS;
use crate::runtime::memory;
use crate::sum::{ColorSum, Subject};

/// Several epsilon tensors are very many products of lines, but few multiplets.
fn through_multiplets(basis: &Basis, parameters: &ExactParameters) -> Result<Subject> {
    let order = MultipletOrder::of(&basis.list()?, None, &parameters.to_parameters()?)?;
    let (mut states, what) = (Vec::new(), || format!("the vectors in {order}"));
    basis.for_each_state_in(&order, parameters, |state| {
        let terms = Vec::from_iter((0..).zip(state).filter(|term| term.1 != Complex64::ZERO));
        memory::require(size_of_val(&terms[..]) as f64, what)?;
        memory::push(&mut states, terms, what)
    })?;
    Subject::of_states(&order, states)
}

impl ColorSum {
    /// The sums for amplitudes in any basis. A standard basis is not built for it.
    pub fn new(basis: &Basis, values: &Values) -> Result<Self> {
        basis.check_numbering()?;
        let exact = basis.parameters(values)?;
        let (parameters, most) = (exact.to_parameters()?, MAX_LETTERS + 2);
        let mut subject = match &basis.0 {
            Vectors::Standard(order) => Subject::of_order(order, parameters),
            Vectors::Adjoint(order) if order.gluons > most => {
                refuse!(TooLarge, "a colour sum in {order} is too large: the limit is {most} gluons")
            }
            Vectors::Adjoint(order) => Subject::of_chains(order, parameters),
            Vectors::Multiplets(order) => Subject::of_multiplets(order),
            Vectors::Orthogonal(basis) => Subject::of_basis(&basis.doubles()?, parameters),
            Vectors::Written(written) => match written.doubles()? {
                Some(vectors) => Subject::of_basis(vectors, parameters),
                None if written.tensors()?.has_arrays() => through_multiplets(basis, &exact),
                None => Subject::of_tensors(written.tensors()?, &exact),
            },
        }?;
        if let Some(list) = &basis.1 {
            subject.listed_partons = list.len();
            if matches!(basis.0, Vectors::Standard(_) | Vectors::Adjoint(_)) {
                subject = subject.renumbered(list);
            }
        }
        Self::of(subject)
    }
}

impl ColorCharges {
    /// The charges in a multiplet basis, or in a trace basis to all orders with up to 12 quark pairs plus gluons.
    pub fn new(basis: &Basis, values: &Values) -> Result<Self> {
        let parameters = basis.parameters(values)?.to_parameters()?;
        match &basis.0 {
            Vectors::Multiplets(order) => Self::multiplet(order),
            Vectors::Standard(order) if order.is_complete() => Self::in_traces(basis.list()?, &parameters),
            _ => refuse!(
                Invalid,
                "the charges lead out of this basis: they need the trace basis to all orders, or a multiplet basis, to \
                 which a state can be converted"
            ),
        }
    }

    /// The basis that the states are given in.
    pub fn basis(&self) -> Basis {
        let traces =
            || Vectors::Standard(self.list.trace_order(usize::MAX).expect("the charges were made for it"));
        let vectors = self.multiplets().map_or_else(traces, |order| Vectors::Multiplets(order.clone()));
        Basis::listed(vectors, &self.list)
    }
}
