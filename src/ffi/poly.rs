//! Polynomials and their values.

use super::wire::{Reader, decode};
use super::{answer, edit, guard, unknown};
use crate::classic::{LargeNc, Monomial, Parameters, Polynomial};
use crate::error::{Result, refuse};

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

    extern "Rust" {
        fn multiply_monomials(a: &[i32], b: &[i32]) -> Result<Vec<i32>>;
        fn monomial_less(a: &[i32], b: &[i32]) -> Result<bool>;
        fn multiply_polynomials(a: &[i32], b: &[i32]) -> Result<Vec<i32>>;
        fn edit_polynomials(change: PolynomialEdit, list: &[i32]) -> Result<Vec<i32>>;
        /// The sum of the products of two lists' entries.
        fn dot(left: &[i32], right: &[i32]) -> Result<Vec<i32>>;

        fn casimir(nc: f64, tr: f64) -> Result<f64>;
        fn check_cf(cf: f64) -> Result<()>;
        fn evaluate(polynomial: &[i32], numbers: &Numbers) -> Result<Complex>;
        /// Writes a list's values: real parts only, or both parts if there is room for them.
        fn evaluate_list(list: &[i32], numbers: &Numbers, values: &mut [f64]) -> Result<()>;
        /// As `evaluate_list`, but refuses a value that is not real.
        fn evaluate_reals(list: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        /// The highest order in a list as it is written, which is ColorFull's rule, or `so_far` if that is higher.
        fn leading_order(list: &[i32], so_far: i64) -> Result<i64>;
        fn terms_of_order(list: &[i32], order: i64, numbers: &Numbers) -> Result<Vec<i32>>;
        fn factorial(n: i32) -> Result<i32>;
    }
}

impl Numbers {
    pub(super) fn parameters(&self) -> Parameters {
        Parameters { nc: self.nc, tr: self.tr, cf: self.cf }
    }

    pub(super) fn limit(&self) -> LargeNc {
        if self.full_cf { LargeNc::FullCf } else { LargeNc::Strict }
    }
}

impl From<num_complex::Complex64> for Complex {
    fn from(number: num_complex::Complex64) -> Self {
        Self { re: number.re, im: number.im }
    }
}

fn multiply_monomials(a: &[i32], b: &[i32]) -> Result<Vec<i32>> {
    answer(|| decode::<Monomial>(a).times(&decode(b)))
}

fn monomial_less(a: &[i32], b: &[i32]) -> Result<bool> {
    guard(|| Ok(decode::<Monomial>(a).compare(&decode(b)).is_lt()))
}

fn multiply_polynomials(a: &[i32], b: &[i32]) -> Result<Vec<i32>> {
    edit(a, |product: &mut Polynomial| product.multiply(&decode(b)))
}

fn edit_polynomials(change: bridge::PolynomialEdit, list: &[i32]) -> Result<Vec<i32>> {
    use bridge::PolynomialEdit as Edit;
    edit(list, |list: &mut Vec<Polynomial>| {
        for polynomial in list {
            match change {
                Edit::Conjugate => polynomial.conjugate(),
                Edit::Simplify => polynomial.simplify(),
                Edit::ExpandCf => polynomial.expand_cf()?,
                Edit::NormalOrder => polynomial.normal_order(),
                _ => unknown()?,
            }
        }
        Ok(())
    })
}

fn dot(left: &[i32], right: &[i32]) -> Result<Vec<i32>> {
    answer(|| Polynomial::dot(&decode::<Vec<_>>(left), &decode::<Vec<_>>(right)))
}

fn casimir(nc: f64, tr: f64) -> Result<f64> {
    guard(|| Ok(Parameters::new(nc, tr)?.cf()))
}

fn check_cf(cf: f64) -> Result<()> {
    guard(|| Parameters::default().with_cf(cf).map(drop))
}

fn evaluate(polynomial: &[i32], numbers: &Numbers) -> Result<Complex> {
    guard(|| numbers.parameters().evaluate_terms(Reader(polynomial).terms()).map(Complex::from))
}

fn evaluate_list(list: &[i32], numbers: &Numbers, values: &mut [f64]) -> Result<()> {
    guard(|| {
        let (mut reader, parameters) = (Reader(list), numbers.parameters());
        let width = values.len().checked_div(reader.length()).unwrap_or(1);
        for parts in values.chunks_mut(width) {
            let value = parameters.evaluate_terms(reader.terms())?;
            parts.iter_mut().zip([value.re, value.im]).for_each(|(part, value)| *part = value);
        }
        Ok(())
    })
}

fn evaluate_reals(list: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    let real = |entry| numbers.parameters().evaluate_real(&entry);
    answer(|| decode::<Vec<Polynomial>>(list).into_iter().map(real).collect::<Result<Vec<_>>>())
}

fn leading_order(list: &[i32], so_far: i64) -> Result<i64> {
    guard(|| Ok(decode::<Vec<_>>(list).iter().filter_map(Polynomial::written_order).fold(so_far, i64::max)))
}

fn terms_of_order(list: &[i32], order: i64, numbers: &Numbers) -> Result<Vec<i32>> {
    let keep = |entry: Polynomial| entry.written_terms_of_order(order, numbers.limit());
    answer(|| decode::<Vec<_>>(list).into_iter().map(keep).collect::<Result<Vec<_>>>())
}

fn factorial(n: i32) -> Result<i32> {
    match (1..=n).try_fold(1, i32::checked_mul) {
        Some(factorial) if n >= 0 => Ok(factorial),
        _ => refuse!(Invalid, "the factorial of {n} is not an int: only 0 to 12 have one"),
    }
}
