//! Exact functions of Nc and TR.

use colorfull::{Complex64, Exact, Notation};
use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;

use crate::calls::{detached, exception};
use crate::options::Values;

/// An exact coefficient.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Polynomial(pub Exact);

fn wrapped(py: Python, work: impl FnOnce() -> colorfull::Result<Exact> + Send) -> PyResult<Polynomial> {
    detached(py, work).map(Polynomial)
}

#[pymethods]
impl Polynomial {
    /// From the text of a complex number.
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(exception)
    }

    #[staticmethod]
    fn of_fraction(numerator: BigInt, denominator: BigInt) -> Self {
        Self(BigRational::new(numerator, denominator).into())
    }

    fn plus(&self, other: &Self) -> Self {
        Self([self.0.clone(), other.0.clone()].into_iter().sum())
    }

    fn times(&self, py: Python, other: &Self) -> PyResult<Self> {
        wrapped(py, || self.0.checked_times(&other.0)?.lowest_terms())
    }

    fn power(&self, py: Python, exponent: i32) -> PyResult<Self> {
        wrapped(py, || self.0.power(exponent)?.lowest_terms())
    }

    fn equals(&self, other: &Self) -> PyResult<bool> {
        self.0.equals(&other.0).map_err(exception)
    }

    fn symbols(&self) -> Vec<&str> {
        self.0.symbols()
    }

    fn coefficients(&self) -> PyResult<Vec<(i32, Self)>> {
        Ok(self
            .0
            .coefficients()
            .map_err(exception)?
            .into_iter()
            .map(|(power, coefficient)| (power, Self(coefficient)))
            .collect())
    }

    fn formula(&self) -> PyResult<String> {
        self.0.to_formula().map_err(exception)
    }

    fn text(&self) -> PyResult<String> {
        Notation::Ufo.spell(&self.0).map_err(exception)
    }

    fn latex(&self, is_factor: bool) -> PyResult<String> {
        self.0.to_latex(is_factor).map_err(exception)
    }

    fn at(&self, py: Python, values: &Values) -> PyResult<Self> {
        wrapped(py, || values.0.of(&self.0))
    }

    fn fixed_tr(&self) -> Option<String> {
        self.0.fixed_tr().map(|tr| tr.to_string())
    }

    fn with_fixed_tr(&self, tr: &Self) -> PyResult<Self> {
        self.0.with_fixed_tr(&tr.0).map(Self).map_err(exception)
    }

    fn has_invariants(&self) -> bool {
        self.0.has_invariants()
    }

    fn is_number(&self) -> bool {
        self.0.is_number()
    }

    /// The numerator and the denominator of a real fraction.
    fn fraction(&self) -> Option<(BigInt, BigInt)> {
        Some(self.0.to_fraction().filter(|fraction| fraction.im == Default::default())?.re.into_raw())
    }

    fn number(&self) -> PyResult<Complex64> {
        self.0.to_number().map_err(exception)
    }
}
