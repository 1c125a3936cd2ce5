//! The tables of the Herwig plugin.

use super::{answer, guard};
use crate::basis::matchbox::{MatchboxBasis, Radiation, SparseColumn};
use crate::error::Result;
use crate::runtime::memory;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    extern "Rust" {
        type MatchboxBasis;
        fn matchbox_basis(quarks: usize, gluons: usize) -> Result<Box<MatchboxBasis>>;
        fn basis_structures(basis: &MatchboxBasis) -> Result<Vec<i32>>;
        /// The lower triangle of the scalar product matrix, as indices into `product_values`.
        fn product_indices(basis: &MatchboxBasis) -> Result<&[u32]>;
        fn product_values(basis: &MatchboxBasis) -> Result<&[f64]>;
        /// For each vector, a list of indices and the scalar products with them at large Nc.
        fn leading_products(basis: &MatchboxBasis) -> Result<Vec<i32>>;
        /// For each vector, leg and second leg: 1 if the second directly follows the first.
        fn connections(basis: &MatchboxBasis) -> Result<Vec<u8>>;
        /// `legs` holds old and new legs in turn, here and below.
        fn index_change(basis: &MatchboxBasis, legs: &[usize]) -> Result<Vec<i32>>;
        /// For each vector, a list of indices in `after` and coefficients.
        fn radiate(
            before: &MatchboxBasis,
            after: &MatchboxBasis,
            emitter: usize,
            k: usize,
            l: usize,
            legs: &[usize],
        ) -> Result<Vec<i32>>;
    }
}

fn pairs(legs: &[usize]) -> Vec<(usize, usize)> {
    legs.as_chunks().0.iter().map(|&[old, new]| (old, new)).collect()
}

fn lists(columns: Vec<SparseColumn>) -> Vec<Vec<(usize, f64)>> {
    columns.into_iter().map(SparseColumn::into_vec).collect()
}

fn matchbox_basis(quarks: usize, gluons: usize) -> Result<Box<MatchboxBasis>> {
    guard(|| MatchboxBasis::new(quarks, gluons).map(Box::new))
}

fn basis_structures(basis: &MatchboxBasis) -> Result<Vec<i32>> {
    answer(|| memory::collected(basis.structures().cloned(), || "the vectors of a basis".into()))
}

fn product_indices(basis: &MatchboxBasis) -> Result<&[u32]> {
    guard(|| Ok(&basis.products()?.triangle[..]))
}

fn product_values(basis: &MatchboxBasis) -> Result<&[f64]> {
    guard(|| Ok(&basis.products()?.values[..]))
}

fn leading_products(basis: &MatchboxBasis) -> Result<Vec<i32>> {
    answer(|| basis.leading_products().map(lists))
}

fn connections(basis: &MatchboxBasis) -> Result<Vec<u8>> {
    guard(|| Ok(basis.connections()?.into_iter().map(u8::from).collect()))
}

fn index_change(basis: &MatchboxBasis, legs: &[usize]) -> Result<Vec<i32>> {
    answer(|| basis.index_change(&pairs(legs)))
}

fn radiate(
    before: &MatchboxBasis,
    after: &MatchboxBasis,
    emitter: usize,
    k: usize,
    l: usize,
    legs: &[usize],
) -> Result<Vec<i32>> {
    answer(|| {
        before.radiate(after, &Radiation { emitter, products: [k, l], others: &pairs(legs) }).map(lists)
    })
}
