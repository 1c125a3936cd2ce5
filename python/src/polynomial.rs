//! Exact functions of Nc and TR.

use colorfull::{Carried, Complex64, Exact, Notation, Syntax};
use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;

use crate::calls::{detached, exception};
use crate::options::Values;

/// An exact coefficient.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Polynomial(pub Exact);

/// A carried factor: its text, its language, whether it commutes, and whether it divides.
type CarriedFactor = (String, String, bool, bool);

const SYNTAXES: [(&str, Syntax); 3] =
    [("plain", Syntax::Plain), ("form", Syntax::Form), ("mathematica", Syntax::Mathematica)];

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

    #[staticmethod]
    fn of_carried(factor: CarriedFactor) -> Self {
        let (text, language, commutes, divides) = factor;
        let syntax = SYNTAXES.iter().find(|entry| entry.0 == language).map_or(Syntax::Plain, |entry| entry.1);
        Self(Carried { text: text.into(), syntax, commutes, divides }.into())
    }

    #[staticmethod]
    fn total(terms: Vec<PyRef<Self>>) -> Self {
        Self(terms.iter().map(|term| term.0.clone()).sum())
    }

    fn has_carried(&self) -> bool {
        self.0.has_carried()
    }

    fn by_carried(&self) -> Vec<(Self, Vec<CarriedFactor>)> {
        let language = |syntax| SYNTAXES.iter().find(|entry| entry.1 == syntax).map_or("", |entry| entry.0);
        let listed = |Carried { text, syntax, commutes, divides }| {
            (String::from(&*text), language(syntax).into(), commutes, divides)
        };
        self.0
            .by_carried()
            .into_iter()
            .map(|(colour, factors)| (Self(colour), factors.into_iter().map(listed).collect()))
            .collect()
    }

    fn numbered_formula(&self) -> PyResult<String> {
        self.0.to_numbered_formula().map_err(exception)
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
        // A carried factor is shown in the language that it came in.
        let text = match self.0.by_carried().iter().find_map(|term| Some(term.1.first()?.syntax)) {
            Some(Syntax::Mathematica) => Notation::Ufo.spell_for_mathematica(&self.0),
            Some(Syntax::Form) => Notation::Form.spell(&self.0),
            _ => Notation::Ufo.spell(&self.0),
        };
        text.map_err(exception)
    }

    fn latex(&self) -> PyResult<String> {
        self.0.to_latex(false).map_err(exception)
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
