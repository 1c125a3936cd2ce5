//! ColorFull's classes under their C++ names. They are the values of [`classic`], with `std::vector` for their lists.

#![allow(non_camel_case_types, reason = "the names are C++'s")]

use std::mem::{ManuallyDrop, offset_of};

use num_complex::Complex64;

use super::vector::StdVector;
use crate::classic::{self, AmplitudeIn, List, PolynomialIn, QuarkLineIn, Storage, StructureIn};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::memory;

pub(super) struct Cpp;

impl Storage for Cpp {
    type Terms = StdVector<Monomial>;
    type Partons = StdVector<classic::Parton>;
    type Lines = col_str;
    type Structures = col_amp;
}

macro_rules! objects {
    ($($name:ident = $type:ty, $id:literal;)*) => {$(
        pub(super) type $name = $type;

        // SAFETY: both sides have the layout that is asserted below and in cpp/bridge/layout.h, and it can be moved.
        unsafe impl cxx::ExternType for $name {
            type Id = cxx::type_id!($id);
            type Kind = cxx::kind::Trivial;
        }
    )*};
}

objects! {
    Monomial = classic::Monomial, "ColorFull::Monomial";
    Polynomial = PolynomialIn<Cpp>, "ColorFull::Polynomial";
    Quark_line = QuarkLineIn<Cpp>, "ColorFull::Quark_line";
    Col_str = StructureIn<Cpp>, "ColorFull::Col_str";
    Col_amp = AmplitudeIn<Cpp>, "ColorFull::Col_amp";
    poly_vec = StdVector<Polynomial>, "ColorFull::poly_vec";
    poly_matr = StdVector<poly_vec>, "ColorFull::poly_matr";
    col_str = StdVector<Quark_line>, "ColorFull::col_str";
    col_amp = StdVector<Col_str>, "ColorFull::col_amp";
    col_basis = StdVector<Col_amp>, "ColorFull::col_basis";
    dvec = StdVector<f64>, "ColorFull::dvec";
    dmatr = StdVector<dvec>, "ColorFull::dmatr";
    cvec = StdVector<Complex64>, "ColorFull::cvec";
}

const _: () = {
    let vector = size_of::<dvec>();
    assert!(
        size_of::<Monomial>() == 32
            && offset_of!(Monomial, nc_power) == 4
            && offset_of!(Monomial, cf_power) == 8
    );
    assert!(offset_of!(Monomial, integer) == 12 && offset_of!(Monomial, number) == 16);
    assert!(size_of::<Polynomial>() == vector && size_of::<Quark_line>() == 2 * vector + size_of::<usize>());
    assert!(offset_of!(Quark_line, factor) == vector && offset_of!(Quark_line, open) == 2 * vector);
    assert!(size_of::<Col_str>() == 2 * vector && offset_of!(Col_str, factor) == vector);
    assert!(size_of::<Col_amp>() == 2 * vector && offset_of!(Col_amp, scalar) == vector);
};

/// Calls `work` with the amplitude whose one term is `term`, which is not copied.
#[inline]
pub(super) fn as_amplitude<R>(term: &Col_str, work: impl FnOnce(&Col_amp) -> R) -> R {
    // SAFETY: the amplitude is only read, within the life of both items, and never dropped.
    let (terms, zero) = unsafe { (StdVector::lending(term), StdVector::lending(&Monomial::ZERO)) };
    work(&ManuallyDrop::new(Col_amp { terms, scalar: Polynomial::from_terms(zero) }))
}

/// About what a polynomial of a few terms takes in C++.
pub(super) const BYTES_PER_POLYNOMIAL: usize = 128;

/// Checks that there is room for some more polynomials. A few need not be counted.
#[inline]
pub(super) fn require_polynomials(count: usize) -> Result<()> {
    match count {
        ..64 => Ok(()),
        _ => memory::require((count * BYTES_PER_POLYNOMIAL) as f64, || {
            format!("a list of {count} polynomials")
        }),
    }
}

pub(super) fn polynomials(entries: &[PolynomialIn<impl Storage>]) -> Result<poly_vec> {
    require_polynomials(entries.len())?;
    Ok(List::collected(entries.iter().map(PolynomialIn::stored)))
}

/// Each amplitude is freed as soon as it is copied.
pub(super) fn amplitudes(list: Vec<classic::Amplitude>) -> Result<col_basis> {
    let count = list.len();
    let what = || format!("a list of {count} amplitudes");
    StdVector::try_collected(list.into_iter().map(|amplitude| {
        memory::require(amplitude.heap_bytes(), what)?;
        amplitude.stored()
    }))
}

pub(super) fn reals(entries: &[f64]) -> Result<dvec> {
    memory::require(size_of_val(entries) as f64, || format!("a row of {} numbers", entries.len()))?;
    Ok(List::copied(entries))
}

pub(super) fn real_matrix(matrix: &Matrix<f64>) -> Result<dmatr> {
    StdVector::try_collected((0..matrix.row_count()).map(|row| reals(matrix.row(row))))
}
