//! Multiplet bases, and the matrices of an orthogonal basis.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::basis::{Kind, basis_of};
use super::poly::Numbers;
use super::wire::{Encode, decode};
use super::{answer, guard, unsigned};
use crate::basis::MultipletBasis;
use crate::color::Amplitude;
use crate::error::Result;
use crate::text::chain_comment;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    unsafe extern "C++" {
        include!("colorfull/src/ffi/poly.rs.h");

        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        type MultipletBasis;
        /// Without `is_ordered`, `order` is not used.
        fn multiplet_basis(
            quarks: i32,
            gluons: i32,
            is_ordered: bool,
            order: &[i32],
            numbers: &Numbers,
        ) -> Result<Box<MultipletBasis>>;
        fn multiplet_count(basis: &MultipletBasis) -> usize;
        /// The vector, its fingerprint, its comment, and the members of a `Multiplet` for each step.
        fn multiplet_vector(basis: &MultipletBasis, index: usize, tr: f64) -> Result<Vec<i32>>;
        /// A hash that writing and reading a vector leaves as it is.
        fn fingerprint(vector: &[i32]) -> Result<u64>;

        fn to_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        fn from_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        fn charge_matrix(basis: &[i32], i: i32, j: i32, numbers: &Numbers) -> Result<Vec<i32>>;
    }
}

fn multiplet_basis(
    quarks: i32,
    gluons: i32,
    is_ordered: bool,
    order: &[i32],
    numbers: &Numbers,
) -> Result<Box<MultipletBasis>> {
    guard(|| {
        let (quarks, gluons) =
            (unsigned(quarks, "the number of quark pairs")?, unsigned(gluons, "the number of gluons")?);
        let parameters = numbers.parameters();
        Ok(Box::new(match is_ordered {
            true => MultipletBasis::with_order(quarks, gluons, &decode::<Vec<_>>(order), &parameters)?,
            false => MultipletBasis::new(quarks, gluons, &parameters)?,
        }))
    })
}

fn multiplet_count(basis: &MultipletBasis) -> usize {
    basis.chains().len()
}

fn multiplet_vector(basis: &MultipletBasis, index: usize, tr: f64) -> Result<Vec<i32>> {
    guard(|| {
        let (vector, chain, mut words) = (basis.vector(index), &basis.chains()[index], Vec::new());
        vector.write(&mut words);
        ((fingerprint_of(&vector), chain_comment(chain)), chain.len()).write(&mut words);
        for step in chain {
            let representation = &step.representation;
            let labels =
                Vec::from_iter(representation.dynkin_labels().into_iter().map(|label| label as usize));
            ((step.parton, labels), (representation.dimension(), representation.casimir(tr)))
                .write(&mut words);
            ((step.copy, step.copies), representation.to_string()).write(&mut words);
        }
        Ok(words)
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
    answer(|| basis_of(Kind::Orthogonal, basis).to_trace_basis(&numbers.parameters()))
}

fn from_trace_basis(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).from_trace_basis(&numbers.parameters()))
}

fn charge_matrix(basis: &[i32], i: i32, j: i32, numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).charge_matrix(i, j, &numbers.parameters()))
}
