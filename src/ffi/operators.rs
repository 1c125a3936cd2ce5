//! The matrices of operators in colour charges.

use std::fmt::Write;

use bytemuck::cast_vec;

use super::basis::{Kind, basis_of};
use super::guard;
use super::objects::{col_basis, poly_matr, polynomials};
use super::poly::Numbers;
use super::vector::StdVector;
use crate::algebra::Operator;
use crate::api::{Basis, Entries, MatrixRows, Request, Values};
use crate::error::{Result, refuse};
use crate::notation::{Notation, Reading};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type col_basis = crate::ffi::objects::col_basis;
        type poly_matr = crate::ffi::objects::poly_matr;
    }

    extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Kind = crate::ffi::basis::Kind;
        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        fn operator_polynomials(
            kind: Kind,
            basis: &col_basis,
            text: &[u8],
            products: bool,
        ) -> Result<poly_matr>;
        /// Real and imaginary parts in turn, and one row after the other.
        fn operator_numbers(
            kind: Kind,
            basis: &col_basis,
            text: &[u8],
            products: bool,
            numbers: &Numbers,
        ) -> Result<Vec<f64>>;
    }
}

fn rows(
    kind: Kind,
    vectors: &col_basis,
    text: &[u8],
    products: bool,
    request: &Request,
) -> Result<MatrixRows> {
    let (operator, mut listed) = (Operator::read(text, &Reading::default())?, String::new());
    for (index, vector) in basis_of(kind, vectors)?.into_whole_vectors()?.iter().enumerate() {
        let start = listed.len();
        writeln!(listed, "{index} {vector}").ok();
        crate::runtime::memory::require(2.0 * (listed.len() - start) as f64, || {
            "the vectors of a basis".into()
        })?;
    }
    let basis = Basis::read(listed.as_str(), &Some(Notation::ColorFull).into(), None)?;
    if products { basis.products(&operator, request) } else { basis.operator(&operator, request) }
}

fn operator_polynomials(kind: Kind, basis: &col_basis, text: &[u8], products: bool) -> Result<poly_matr> {
    guard(|| {
        let rows = rows(kind, basis, text, products, &Entries::Factorised.into())?;
        let entries = rows.map_exact(rows.range(), |entry| match entry.to_polynomial() {
            Err(_) => refuse!(Invalid, "the entry {entry} is no Polynomial: use color_operator_num"),
            polynomial => polynomial,
        })?;
        StdVector::try_collected(entries.rows().map(polynomials))
    })
}

fn operator_numbers(
    kind: Kind,
    basis: &col_basis,
    text: &[u8],
    products: bool,
    numbers: &Numbers,
) -> Result<Vec<f64>> {
    guard(|| {
        let request = Values::of_doubles(&numbers.parameters())?.into();
        Ok(cast_vec(rows(kind, basis, text, products, &request)?.to_complex()?.into_entries()))
    })
}
