//! Polynomials and their values.

use num_complex::Complex64;

use super::objects::{
    Monomial, Polynomial, cvec, dvec, poly_matr, poly_vec, polynomials, require_polynomials,
};
use super::vector::StdVector;
use super::{Failure, Outcome, answer, guard, outcome, surely, unknown};
use crate::classic::{LargeNc, Parameters};
use crate::error::{Result, refuse};
use bridge::PolynomialEdit;

pub(super) use bridge::{Complex, Numbers};

#[cxx::bridge(namespace = "cfrs")]
pub(super) mod bridge {
    /// What a `Col_functions` holds.
    struct Numbers {
        nc: f64,
        tr: f64,
        cf: f64,
        full_cf: bool,
    }

    struct Complex {
        re: f64,
        im: f64,
    }

    enum PolynomialEdit {
        Conjugate,
        Simplify,
        ExpandCf,
        NormalOrder,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Monomial = crate::ffi::objects::Monomial;
        type Polynomial = crate::ffi::objects::Polynomial;
        type poly_vec = crate::ffi::objects::poly_vec;
        type poly_matr = crate::ffi::objects::poly_matr;
        type dvec = crate::ffi::objects::dvec;
        type cvec = crate::ffi::objects::cvec;
    }

    impl Box<Failure> {}

    // What is changed in place must not be a part of another argument.
    extern "Rust" {
        type Failure;
        fn message(self: &Failure) -> &str;

        fn scale_monomial(term: &mut Monomial, factor: &Monomial) -> *mut Failure;
        fn conjugate_monomial(term: &mut Monomial);
        fn monomial_less(a: &Monomial, b: &Monomial) -> bool;

        fn multiply_terms(a: &Polynomial, b: &Monomial, product: &mut Polynomial) -> *mut Failure;
        fn multiply_polynomials(a: &Polynomial, b: &Polynomial, product: &mut Polynomial) -> *mut Failure;
        fn scale_polynomial(sum: &mut Polynomial, factor: &Monomial) -> *mut Failure;
        fn add_polynomials(
            a: &[Monomial],
            b: &[Monomial],
            is_difference: bool,
            sum: &mut Polynomial,
        ) -> *mut Failure;
        fn add_term(sum: &mut Polynomial, term: &Monomial) -> *mut Failure;
        fn add_terms(sum: &mut Polynomial, terms: &Polynomial) -> *mut Failure;
        fn conjugate_polynomial(sum: &mut Polynomial);
        fn edit_polynomial(sum: &mut Polynomial, change: PolynomialEdit) -> *mut Failure;
        fn edit_polynomials(list: &mut poly_vec, change: PolynomialEdit) -> *mut Failure;
        fn edit_polynomial_matrix(rows: &mut poly_matr, change: PolynomialEdit) -> *mut Failure;

        fn casimir(nc: f64, tr: f64, result: &mut f64) -> *mut Failure;
        fn check_cf(cf: f64) -> *mut Failure;
        fn evaluate_term(term: &Monomial, numbers: &Numbers, result: &mut Complex) -> *mut Failure;
        fn evaluate(sum: &Polynomial, numbers: &Numbers, result: &mut Complex) -> *mut Failure;
        fn complex_values(list: &poly_vec, numbers: &Numbers, result: &mut cvec) -> *mut Failure;
        fn real_parts(list: &poly_vec, numbers: &Numbers, result: &mut dvec) -> *mut Failure;
        /// As `real_parts`, but refuses a value that is not real.
        fn real_values(list: &poly_vec, numbers: &Numbers) -> Result<dvec>;

        // These go by the terms as they are written, which is ColorFull's rule.
        fn leading_power(sum: &Polynomial, result: &mut i32) -> *mut Failure;
        fn leading_power_in(list: &poly_vec, result: &mut i32) -> *mut Failure;
        fn leading_terms(sum: &Polynomial, numbers: &Numbers, result: &mut Polynomial) -> *mut Failure;
        fn leading_list(list: &poly_vec, numbers: &Numbers, result: &mut poly_vec) -> *mut Failure;
        fn leading_matrix(rows: &poly_matr, numbers: &Numbers) -> Result<poly_matr>;

        fn factorial(n: i32, result: &mut i32) -> *mut Failure;
    }
}

// SAFETY: it names the type of the bridge above, so that the other bridges can return it.
unsafe impl cxx::ExternType for Failure {
    type Id = cxx::type_id!("cfrs::Failure");
    type Kind = cxx::kind::Opaque;
}

impl Failure {
    fn message(&self) -> &str {
        &self.0
    }
}

impl Numbers {
    #[inline]
    pub(super) fn parameters(&self) -> Parameters {
        Parameters { nc: self.nc, tr: self.tr, cf: self.cf }
    }

    pub(super) fn limit(&self) -> LargeNc {
        if self.full_cf { LargeNc::FullCf } else { LargeNc::Strict }
    }
}

impl From<Complex64> for Complex {
    fn from(number: Complex64) -> Self {
        Self { re: number.re, im: number.im }
    }
}

#[inline]
fn scale_monomial(term: &mut Monomial, factor: &Monomial) -> Outcome {
    outcome(|| term.times(factor).map(|product| *term = product))
}

fn conjugate_monomial(term: &mut Monomial) {
    term.conjugate();
}

fn monomial_less(a: &Monomial, b: &Monomial) -> bool {
    a.compare(b).is_lt()
}

#[inline]
fn multiply_terms(a: &Polynomial, b: &Monomial, product: &mut Polynomial) -> Outcome {
    outcome(|| product.assign_product(a.written(), std::slice::from_ref(b)))
}

#[inline]
fn multiply_polynomials(a: &Polynomial, b: &Polynomial, product: &mut Polynomial) -> Outcome {
    outcome(|| product.assign_product(a.written(), b.written()))
}

#[inline]
fn scale_polynomial(sum: &mut Polynomial, factor: &Monomial) -> Outcome {
    outcome(|| sum.scale(factor))
}

#[inline]
fn add_polynomials(a: &[Monomial], b: &[Monomial], is_difference: bool, sum: &mut Polynomial) -> Outcome {
    surely(|| sum.assign_sum(a, b, is_difference))
}

#[inline]
fn add_term(sum: &mut Polynomial, term: &Monomial) -> Outcome {
    surely(|| sum.add_written(std::slice::from_ref(term)))
}

#[inline]
fn add_terms(sum: &mut Polynomial, terms: &Polynomial) -> Outcome {
    surely(|| *sum += terms)
}

fn conjugate_polynomial(sum: &mut Polynomial) {
    sum.conjugate();
}

#[inline]
fn edit_polynomial(sum: &mut Polynomial, change: PolynomialEdit) -> Outcome {
    outcome(|| change.apply(sum))
}

impl PolynomialEdit {
    #[inline]
    fn apply(self, sum: &mut Polynomial) -> Result<()> {
        match self {
            Self::Conjugate => sum.conjugate(),
            Self::Simplify => sum.simplify(),
            Self::ExpandCf => sum.expand_cf()?,
            Self::NormalOrder => sum.normal_order(),
            _ => unknown()?,
        }
        Ok(())
    }

    /// The one edit that can fail in a late entry works on copies, unless the list is short and its entries are easy.
    fn apply_to_rows(self, rows: &mut [poly_vec]) -> Result<()> {
        let apply = |rows: &mut [poly_vec]| {
            rows.iter_mut().flat_map(|row| &mut row[..]).try_for_each(|sum| self.apply(sum))
        };
        if self != Self::ExpandCf
            || rows.iter().flat_map(|row| &row[..]).all(Polynomial::is_easily_expanded)
                && rows.iter().map(|row| row.len()).sum::<usize>() < 64
        {
            return apply(rows);
        }
        let mut copies = poly_matr::try_collected(rows.iter().map(|row| polynomials(row)))?;
        apply(&mut copies).map(|()| rows.swap_with_slice(&mut copies))
    }
}

#[inline]
fn edit_polynomials(list: &mut poly_vec, change: PolynomialEdit) -> Outcome {
    outcome(|| change.apply_to_rows(std::slice::from_mut(list)))
}

#[inline]
fn edit_polynomial_matrix(rows: &mut poly_matr, change: PolynomialEdit) -> Outcome {
    outcome(|| change.apply_to_rows(rows))
}

#[inline]
fn casimir(nc: f64, tr: f64, result: &mut f64) -> Outcome {
    answer(result, || Ok(Parameters::new(nc, tr)?.cf()))
}

#[inline]
fn check_cf(cf: f64) -> Outcome {
    outcome(|| Parameters::default().with_cf(cf).map(drop))
}

#[inline]
fn evaluate_term(term: &Monomial, numbers: &Numbers, result: &mut Complex) -> Outcome {
    answer(result, || numbers.parameters().evaluate_terms(std::slice::from_ref(term)).map(Complex::from))
}

#[inline]
fn evaluate(sum: &Polynomial, numbers: &Numbers, result: &mut Complex) -> Outcome {
    answer(result, || numbers.parameters().evaluate_terms(sum.written()).map(Complex::from))
}

#[inline]
fn complex_values(list: &poly_vec, numbers: &Numbers, result: &mut cvec) -> Outcome {
    answer(result, || {
        StdVector::try_collected(list.iter().map(|sum| numbers.parameters().evaluate_terms(sum.written())))
    })
}

#[inline]
fn real_parts(list: &poly_vec, numbers: &Numbers, result: &mut dvec) -> Outcome {
    let real_part = |sum: &Polynomial| Ok(numbers.parameters().evaluate_terms(sum.written())?.re);
    answer(result, || StdVector::try_collected(list.iter().map(real_part)))
}

fn real_values(list: &poly_vec, numbers: &Numbers) -> Result<dvec> {
    guard(|| {
        StdVector::try_collected(list.iter().map(|sum| numbers.parameters().evaluate_real(&sum.stored())))
    })
}

/// The order of a list in which every entry is zero is `None`.
fn order_in(list: &[Polynomial]) -> Option<i64> {
    list.iter().filter_map(Polynomial::written_order).max()
}

#[inline]
fn as_power(order: Option<i64>) -> Result<i32> {
    let order = order.unwrap_or(0);
    i32::try_from(order).or_else(|_| refuse!(TooLarge, "the power {} of Nc is not an int", { order }))
}

#[inline]
fn leading_power(sum: &Polynomial, result: &mut i32) -> Outcome {
    answer(result, || as_power(sum.written_order()))
}

#[inline]
fn leading_power_in(list: &poly_vec, result: &mut i32) -> Outcome {
    answer(result, || as_power(order_in(list)))
}

#[inline]
fn leading_terms(sum: &Polynomial, numbers: &Numbers, result: &mut Polynomial) -> Outcome {
    answer(result, || sum.written_terms_of_order(sum.written_order().unwrap_or(0), numbers.limit()))
}

fn terms_of_order(list: &poly_vec, order: Option<i64>, numbers: &Numbers) -> Result<poly_vec> {
    require_polynomials(list.len())?;
    StdVector::try_collected(
        list.iter().map(|sum| sum.written_terms_of_order(order.unwrap_or(0), numbers.limit())),
    )
}

#[inline]
fn leading_list(list: &poly_vec, numbers: &Numbers, result: &mut poly_vec) -> Outcome {
    answer(result, || terms_of_order(list, order_in(list), numbers))
}

fn leading_matrix(rows: &poly_matr, numbers: &Numbers) -> Result<poly_matr> {
    guard(|| {
        let order = rows.iter().filter_map(|row| order_in(row)).max();
        StdVector::try_collected(rows.iter().map(|row| terms_of_order(row, order, numbers)))
    })
}

#[inline]
fn factorial(n: i32, result: &mut i32) -> Outcome {
    answer(result, || match (1..=n).try_fold(1, i32::checked_mul) {
        Some(factorial) if n >= 0 => Ok(factorial),
        _ => refuse!(Invalid, "the factorial of {n} is not an int: only 0 to 12 have one"),
    })
}
