//! The tables of the Herwig plugin.

use super::guard;
use super::objects::col_amp;
use crate::basis::matchbox::{MatchboxBasis, Radiation, SparseColumn};
use crate::classic::List;
use crate::error::Result;
use crate::runtime::memory;
use bridge::Entry;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// An entry of a sparse matrix.
    struct Entry {
        row: usize,
        column: usize,
        value: f64,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type col_amp = crate::ffi::objects::col_amp;
    }

    extern "Rust" {
        type MatchboxBasis;
        fn matchbox_basis(quarks: usize, gluons: usize) -> Result<Box<MatchboxBasis>>;
        fn basis_structures(basis: &MatchboxBasis) -> Result<col_amp>;
        /// The upper triangle of the scalar product matrix, as indices into `product_values`.
        fn product_indices(basis: &MatchboxBasis) -> Result<&[u32]>;
        fn product_values(basis: &MatchboxBasis) -> Result<&[f64]>;
        /// The scalar products at large Nc.
        fn leading_products(basis: &MatchboxBasis) -> Result<Vec<Entry>>;
        /// For each vector, leg and second leg: 1 if the second directly follows the first.
        fn connections(basis: &MatchboxBasis) -> Result<Vec<u8>>;
        /// `legs` holds old and new legs in turn, here and below.
        fn index_change(basis: &MatchboxBasis, legs: &[usize]) -> Result<Vec<usize>>;
        /// Each column has what a vector of `before` turns into.
        fn radiate(
            before: &MatchboxBasis,
            after: &MatchboxBasis,
            emitter: usize,
            k: usize,
            l: usize,
            legs: &[usize],
        ) -> Result<Vec<Entry>>;
    }
}

fn pairs(legs: &[usize]) -> Vec<(usize, usize)> {
    legs.as_chunks().0.iter().map(|&[old, new]| (old, new)).collect()
}

fn entries(columns: Vec<SparseColumn>) -> Result<Vec<Entry>> {
    let mut entries =
        memory::reserved(columns.iter().map(SparseColumn::len).sum(), || "a sparse matrix".into())?;
    for (column, list) in columns.into_iter().enumerate() {
        entries.extend(list.into_iter().map(|(row, value)| Entry { row, column, value }));
    }
    Ok(entries)
}

fn matchbox_basis(quarks: usize, gluons: usize) -> Result<Box<MatchboxBasis>> {
    guard(|| MatchboxBasis::new(quarks, gluons).map(Box::new))
}

fn basis_structures(basis: &MatchboxBasis) -> Result<col_amp> {
    guard(|| Ok(List::collected(basis.structures().map(|structure| structure.stored()))))
}

fn product_indices(basis: &MatchboxBasis) -> Result<&[u32]> {
    guard(|| Ok(&basis.products()?.triangle[..]))
}

fn product_values(basis: &MatchboxBasis) -> Result<&[f64]> {
    guard(|| Ok(&basis.products()?.values[..]))
}

fn leading_products(basis: &MatchboxBasis) -> Result<Vec<Entry>> {
    guard(|| basis.leading_products().and_then(entries))
}

fn connections(basis: &MatchboxBasis) -> Result<Vec<u8>> {
    guard(|| Ok(basis.connections()?.into_iter().map(u8::from).collect()))
}

fn index_change(basis: &MatchboxBasis, legs: &[usize]) -> Result<Vec<usize>> {
    guard(|| basis.index_change(&pairs(legs)))
}

fn radiate(
    before: &MatchboxBasis,
    after: &MatchboxBasis,
    emitter: usize,
    k: usize,
    l: usize,
    legs: &[usize],
) -> Result<Vec<Entry>> {
    guard(|| {
        before
            .radiate(after, &Radiation { emitter, products: [k, l], others: &pairs(legs) })
            .and_then(entries)
    })
}
