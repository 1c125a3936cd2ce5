//! Multiplet bases, and the matrices of an orthogonal basis.

use std::hash::{Hash, Hasher};

use bytemuck::cast_vec;
use rustc_hash::FxHasher;

use super::basis::{Kind, Process, basis_of, complex};
use super::poly::Numbers;
use super::wire::{Encode, decode};
use super::{answer, guard, unsigned};
use crate::api::{Basis, Request, Vectors};
use crate::basis::{Multiplet, MultipletOrder};
use crate::classic::Amplitude;
use crate::error::Result;
use crate::notation::{Reading, chain_comment, chain_text};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    unsafe extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Process = crate::ffi::basis::Process;
        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        type MultipletOrder;
        /// Without `is_ordered`, `order` is not used.
        fn multiplet_order(
            quarks: i32,
            gluons: i32,
            is_ordered: bool,
            order: &[i32],
            numbers: &Numbers,
        ) -> Result<Box<MultipletOrder>>;
        fn quarks(self: &MultipletOrder) -> usize;
        fn gluons(self: &MultipletOrder) -> usize;
        fn multiplet_count(order: &MultipletOrder) -> usize;
        /// The same, once the vectors have been written out.
        fn written_count(order: &MultipletOrder) -> Result<usize>;
        /// The members of a `Multiplet` for each step.
        fn multiplet_chain(order: &MultipletOrder, index: usize) -> Result<Vec<i32>>;
        fn multiplet_chain_text(order: &MultipletOrder, index: usize) -> Result<String>;
        /// The vector, its fingerprint, its comment, and its chain.
        fn multiplet_vector(order: &MultipletOrder, index: usize) -> Result<Vec<i32>>;
        // States hold real and imaginary parts in turn.
        fn multiplet_state(order: &MultipletOrder, amplitude: &[i32]) -> Result<Vec<f64>>;
        fn multiplet_state_of_text(order: &MultipletOrder, text: &[u8]) -> Result<Vec<f64>>;
        fn multiplet_converted(order: &MultipletOrder, v: &[f64], source: &Process) -> Result<Vec<f64>>;
        fn multiplet_recoupled(
            order: &MultipletOrder,
            v: &[f64],
            source: &MultipletOrder,
        ) -> Result<Vec<f64>>;
        /// Each representation's name and share.
        fn multiplet_spread(order: &MultipletOrder, v: &[f64], coupled: i32) -> Result<Vec<i32>>;
        /// A hash that writing and reading a vector leaves as it is.
        fn fingerprint(vector: &[i32]) -> Result<u64>;

        fn to_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        fn from_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        fn charge_matrix(basis: &[i32], i: i32, j: i32, numbers: &Numbers) -> Result<Vec<i32>>;
    }
}

// SAFETY: it names the type of the bridge above, so that the other bridges can take references to it.
unsafe impl cxx::ExternType for MultipletOrder {
    type Id = cxx::type_id!("cfrs::MultipletOrder");
    type Kind = cxx::kind::Opaque;
}

fn multiplet_order(
    quarks: i32,
    gluons: i32,
    is_ordered: bool,
    order: &[i32],
    numbers: &Numbers,
) -> Result<Box<MultipletOrder>> {
    guard(|| {
        let (quarks, gluons) =
            (unsigned(quarks, "the number of quark pairs")?, unsigned(gluons, "the number of gluons")?);
        let order = is_ordered.then(|| decode::<Vec<_>>(order));
        MultipletOrder::new(quarks, gluons, order.as_deref(), &numbers.parameters()).map(Box::new)
    })
}

pub(super) fn basis_for(order: &MultipletOrder) -> Basis {
    Basis(Vectors::Multiplets(order.clone()))
}

fn multiplet_count(order: &MultipletOrder) -> usize {
    order.len()
}

fn written_count(order: &MultipletOrder) -> Result<usize> {
    guard(|| order.written_out().map(|_| order.len()))
}

fn multiplet_chain(order: &MultipletOrder, index: usize) -> Result<Vec<i32>> {
    let step = |Multiplet { parton, representation, copy, copies }| {
        let labels = Vec::from_iter(representation.dynkin_labels().into_iter().map(|label| label as usize));
        let sizes = (representation.dimension(), representation.casimir(order.parameters().tr()));
        (((parton, labels), sizes), ((copy, copies), representation.to_string()))
    };
    answer(|| Ok(Vec::from_iter(order.chain(index)?.into_iter().map(step))))
}

fn multiplet_chain_text(order: &MultipletOrder, index: usize) -> Result<String> {
    guard(|| Ok(chain_text(&order.chain(index)?)))
}

fn multiplet_vector(order: &MultipletOrder, index: usize) -> Result<Vec<i32>> {
    guard(|| {
        let (vector, mut words) = (order.written_out()?.vector(index), Vec::new());
        vector.write(&mut words);
        (fingerprint_of(&vector), chain_comment(&order.chain(index)?)).write(&mut words);
        words.extend(multiplet_chain(order, index)?);
        Ok(words)
    })
}

fn multiplet_state(order: &MultipletOrder, amplitude: &[i32]) -> Result<Vec<f64>> {
    guard(|| order.decompose(&decode(amplitude)).map(cast_vec))
}

fn multiplet_state_of_text(order: &MultipletOrder, text: &[u8]) -> Result<Vec<f64>> {
    let (reading, request) = (Reading::default(), Request::default());
    guard(|| basis_for(order).decompose(text, &reading, &request)?.into_numbers().map(cast_vec))
}

fn multiplet_converted(order: &MultipletOrder, v: &[f64], source: &Process) -> Result<Vec<f64>> {
    guard(|| basis_for(order).convert(complex(v), &source.basis()?).map(cast_vec))
}

fn multiplet_recoupled(order: &MultipletOrder, v: &[f64], source: &MultipletOrder) -> Result<Vec<f64>> {
    guard(|| basis_for(order).convert(complex(v), &basis_for(source)).map(cast_vec))
}

fn multiplet_spread(order: &MultipletOrder, v: &[f64], coupled: i32) -> Result<Vec<i32>> {
    answer(|| {
        let shares = order.spread(complex(v), unsigned(coupled, "the number of coupled partons")?)?;
        Ok(Vec::from_iter(
            shares.into_iter().map(|(representation, share)| (representation.to_string(), share)),
        ))
    })
}

fn fingerprint_of(vector: &Amplitude) -> u64 {
    let mut hasher = FxHasher::default();
    for term in &vector.terms {
        term.key().hash(&mut hasher);
        for monomial in term.factor.terms() {
            let coefficient = monomial.coefficient();
            (monomial.powers(), [coefficient.re, coefficient.im].map(|part| (part + 0.0).to_bits()))
                .hash(&mut hasher);
        }
    }
    hasher.finish()
}

fn fingerprint(vector: &[i32]) -> Result<u64> {
    guard(|| Ok(fingerprint_of(&decode(vector))))
}

fn to_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).change_to_traces(&numbers.parameters()))
}

fn from_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).change_from_traces(&numbers.parameters()))
}

fn charge_matrix(basis: &[i32], i: i32, j: i32, numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).charge_matrix(i, j, &numbers.parameters()))
}
