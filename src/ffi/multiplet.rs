//! Multiplet bases, and the matrices of an orthogonal basis.

use std::hash::{Hash, Hasher};

use bytemuck::cast_vec;
use rustc_hash::FxHasher;

use super::basis::{Kind, Process, basis_of, complex};
use super::objects::{Col_amp, col_basis, dmatr, real_matrix};
use super::poly::Numbers;
use super::{guard, unsigned};
use crate::api::{Basis, Request, Vectors};
use crate::basis::{Multiplet, MultipletOrder, PartonList};
use crate::error::Result;
use crate::notation::{Reading, chain_comment, chain_text};
use bridge::{Share, Step};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// The members of a `Multiplet`.
    struct Step {
        parton: i32,
        dynkin_labels: Vec<i32>,
        dimension: u64,
        casimir: f64,
        copy: i32,
        copies: i32,
        name: String,
    }

    /// The part of a state that is in one representation.
    struct Share {
        name: String,
        share: f64,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Col_amp = crate::ffi::objects::Col_amp;
        type col_basis = crate::ffi::objects::col_basis;
        type dmatr = crate::ffi::objects::dmatr;
    }

    extern "C++" {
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
        fn multiplet_order_of(codes: &[i32], order: &[i32], numbers: &Numbers)
        -> Result<Box<MultipletOrder>>;
        fn multiplet_codes(order: &MultipletOrder) -> Vec<i32>;
        fn quarks(self: &MultipletOrder) -> usize;
        fn gluons(self: &MultipletOrder) -> usize;
        fn multiplet_count(order: &MultipletOrder) -> usize;
        /// The same, once the vectors have been written out.
        fn written_count(order: &MultipletOrder) -> Result<usize>;
        fn multiplet_chain(order: &MultipletOrder, index: usize) -> Result<Vec<Step>>;
        fn multiplet_chain_text(order: &MultipletOrder, index: usize) -> Result<String>;
        fn multiplet_comment(order: &MultipletOrder, index: usize) -> Result<String>;
        fn multiplet_vector(order: &MultipletOrder, index: usize) -> Result<Col_amp>;
        // States hold real and imaginary parts in turn.
        fn multiplet_state(order: &MultipletOrder, amplitude: &Col_amp) -> Result<Vec<f64>>;
        fn multiplet_state_of_text(order: &MultipletOrder, text: &[u8]) -> Result<Vec<f64>>;
        fn multiplet_converted(
            order: &MultipletOrder,
            v: &[f64],
            source: &Process,
            codes: &[i32],
        ) -> Result<Vec<f64>>;
        fn multiplet_recoupled(
            order: &MultipletOrder,
            v: &[f64],
            source: &MultipletOrder,
        ) -> Result<Vec<f64>>;
        fn multiplet_spread(order: &MultipletOrder, v: &[f64], coupled: i32) -> Result<Vec<Share>>;
        /// A hash that writing and reading a vector leaves as it is.
        fn fingerprint(vector: &Col_amp) -> Result<u64>;

        fn to_trace_basis(basis: &col_basis, numbers: &Numbers) -> Result<dmatr>;
        fn from_trace_basis(basis: &col_basis, numbers: &Numbers) -> Result<dmatr>;
        fn charge_matrix(basis: &col_basis, i: i32, j: i32, numbers: &Numbers) -> Result<dmatr>;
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
        MultipletOrder::new(quarks, gluons, is_ordered.then_some(order), &numbers.parameters()).map(Box::new)
    })
}

/// An empty `order` couples the partons as they are numbered.
fn multiplet_order_of(codes: &[i32], order: &[i32], numbers: &Numbers) -> Result<Box<MultipletOrder>> {
    let order = (!order.is_empty()).then_some(order);
    guard(|| MultipletOrder::of(&PartonList::from_codes(codes)?, order, &numbers.parameters()).map(Box::new))
}

fn multiplet_codes(order: &MultipletOrder) -> Vec<i32> {
    order.list().codes()
}

pub(super) fn basis_for(order: &MultipletOrder) -> Basis {
    Basis::listed(Vectors::Multiplets(order.clone()), order.list())
}

fn multiplet_count(order: &MultipletOrder) -> usize {
    order.len()
}

fn written_count(order: &MultipletOrder) -> Result<usize> {
    guard(|| order.written_out().map(|_| order.len()))
}

fn multiplet_chain(order: &MultipletOrder, index: usize) -> Result<Vec<Step>> {
    let step = |Multiplet { parton, representation, copy, copies }| Step {
        parton,
        dynkin_labels: representation.dynkin_labels().into_iter().map(|label| label as i32).collect(),
        dimension: representation.dimension(),
        casimir: representation.casimir(order.parameters().tr()),
        copy: copy as i32,
        copies: copies as i32,
        name: representation.to_string(),
    };
    guard(|| Ok(order.chain(index)?.into_iter().map(step).collect()))
}

fn multiplet_comment(order: &MultipletOrder, index: usize) -> Result<String> {
    guard(|| Ok(chain_comment(&order.chain(index)?)))
}

fn multiplet_chain_text(order: &MultipletOrder, index: usize) -> Result<String> {
    guard(|| Ok(chain_text(&order.chain(index)?)))
}

fn multiplet_vector(order: &MultipletOrder, index: usize) -> Result<Col_amp> {
    guard(|| order.written_out()?.vector(index).stored())
}

fn multiplet_state(order: &MultipletOrder, amplitude: &Col_amp) -> Result<Vec<f64>> {
    guard(|| order.decompose(&amplitude.stored()?).map(cast_vec))
}

fn multiplet_state_of_text(order: &MultipletOrder, text: &[u8]) -> Result<Vec<f64>> {
    let (reading, request) = (Reading::default(), Request::default());
    guard(|| basis_for(order).decompose(text, &reading, &request)?.into_numbers().map(cast_vec))
}

fn multiplet_converted(
    order: &MultipletOrder,
    v: &[f64],
    source: &Process,
    codes: &[i32],
) -> Result<Vec<f64>> {
    guard(|| basis_for(order).convert(complex(v), &source.basis(codes)?).map(cast_vec))
}

fn multiplet_recoupled(order: &MultipletOrder, v: &[f64], source: &MultipletOrder) -> Result<Vec<f64>> {
    guard(|| basis_for(order).convert(complex(v), &basis_for(source)).map(cast_vec))
}

fn multiplet_spread(order: &MultipletOrder, v: &[f64], coupled: i32) -> Result<Vec<Share>> {
    guard(|| {
        let shares = order.spread(complex(v), unsigned(coupled, "the number of coupled partons")?)?;
        Ok(shares
            .into_iter()
            .map(|(representation, share)| Share { name: representation.to_string(), share })
            .collect())
    })
}

fn fingerprint_of(vector: &Col_amp) -> u64 {
    let mut hasher = FxHasher::default();
    for term in vector.terms() {
        term.key().hash(&mut hasher);
        for monomial in term.factor.terms() {
            let coefficient = monomial.coefficient();
            (monomial.powers(), [coefficient.re, coefficient.im].map(|part| (part + 0.0).to_bits()))
                .hash(&mut hasher);
        }
    }
    hasher.finish()
}

fn fingerprint(vector: &Col_amp) -> Result<u64> {
    guard(|| Ok(fingerprint_of(vector)))
}

fn to_trace_basis(basis: &col_basis, numbers: &Numbers) -> Result<dmatr> {
    guard(|| real_matrix(&basis_of(Kind::Orthogonal, basis)?.change_to_traces(&numbers.parameters())?))
}

fn from_trace_basis(basis: &col_basis, numbers: &Numbers) -> Result<dmatr> {
    guard(|| real_matrix(&basis_of(Kind::Orthogonal, basis)?.change_from_traces(&numbers.parameters())?))
}

fn charge_matrix(basis: &col_basis, i: i32, j: i32, numbers: &Numbers) -> Result<dmatr> {
    guard(|| real_matrix(&basis_of(Kind::Orthogonal, basis)?.charge_matrix(i, j, &numbers.parameters())?))
}
