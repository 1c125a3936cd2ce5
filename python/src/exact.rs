//! Expressions, and the exact polynomials that they contract to.

use colorfull::text::Reading;
use colorfull::{
    AnswerTerm, Complex64, Exact, ExactParameters, Expression, FactorRequest, GaugeGroup, LargeNc, Notation,
    Parameters, Spelling, Truncation, Warning,
};
use num_bigint::BigInt;
use num_rational::BigRational;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::Array1;
use crate::calls::{detached, exception};

pub fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

/// How a text is read.
#[pyclass(frozen, name = "Reading", module = "colorfullrs._core")]
pub struct TextReading(pub Reading);

impl TextReading {
    /// An expression that is to be decomposed, so that its integers are partons.
    pub fn with_partons(&self, text: &[u8]) -> colorfull::Result<Expression> {
        Expression::from_text_with(text, &self.0.clone().with_partons())
    }
}

#[pymethods]
impl TextReading {
    #[new]
    fn new(notation: Option<&str>, symbols: Vec<String>) -> PyResult<Self> {
        let notation: Option<Notation> = notation.map(str::parse).transpose().map_err(exception)?;
        Reading::from(notation).with_symbols(symbols).map(Self).map_err(exception)
    }

    fn with_group(&self, group: &Gauge) -> Self {
        Self(self.0.clone().with_group(group.0))
    }
}

/// A gauge group.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Gauge(GaugeGroup);

#[pymethods]
impl Gauge {
    /// Without a name, it is any group.
    #[new]
    fn new(name: Option<&str>, nc: Option<&str>) -> PyResult<Self> {
        let parse = || {
            let group = name.map_or(Ok(GaugeGroup::ANY), str::parse)?;
            nc.map_or(Ok(group), |nc| group.with_nc(&nc.parse()?))
        };
        parse().map(Self).map_err(exception)
    }
}

/// Nc and TR.
#[pyclass(frozen, eq, module = "colorfullrs._core")]
#[derive(PartialEq)]
pub struct Group {
    pub exact: ExactParameters,
    pub doubles: Parameters,
}

#[pymethods]
impl Group {
    #[new]
    fn new(nc: &str, tr: &str) -> PyResult<Self> {
        let parse = || {
            let exact = ExactParameters::new(&nc.parse()?, &tr.parse()?)?;
            Ok(Self { doubles: exact.to_parameters()?, exact })
        };
        parse().map_err(exception)
    }
}

/// What is kept at large Nc.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Limit(pub Option<Truncation>);

#[pymethods]
impl Limit {
    /// With `orders` of 0 and without `leading`, all is kept.
    #[new]
    fn new(leading: bool, full_cf: bool, orders: u32) -> Self {
        let leading = leading.then_some(if full_cf { LargeNc::FullCf } else { LargeNc::Strict });
        Self(leading.map(Truncation::Leading).or(orders.try_into().ok().map(Truncation::Orders)))
    }
}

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
            .map(|(power, own)| (power, Self(own)))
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

    fn at(&self, group: &Group) -> PyResult<Self> {
        self.0.value(&group.exact).map(Self).map_err(exception)
    }

    /// Only TR is taken from `numbers`.
    fn in_group(&self, py: Python, group: &Gauge, numbers: &Group) -> PyResult<Self> {
        wrapped(py, || group.0.value(&self.0, &numbers.exact.tr()))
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

/// What an expression contracts to.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Tensor(colorfull::Tensor);

fn values_of(terms: Vec<AnswerTerm>) -> Vec<(String, Polynomial)> {
    terms.into_iter().map(|term| (term.structure, Polynomial(term.value))).collect()
}

impl Tensor {
    fn spelling(&self, notation: Option<&str>, in_traces: bool) -> colorfull::Result<Spelling> {
        let mut spelling = Spelling::from(notation.map_or(Ok(self.0.notation()), str::parse)?);
        spelling.in_traces = in_traces;
        Ok(spelling)
    }
}

#[pymethods]
impl Tensor {
    /// With a `bra`, it is the scalar product.
    #[new]
    fn new(
        py: Python,
        bra: Option<&[u8]>,
        ket: &[u8],
        reading: &TextReading,
        limit: &Limit,
    ) -> PyResult<Self> {
        detached(py, || {
            let read = |text| Expression::from_text_with(text, &reading.0);
            let (bra, mut request) = (bra.map(read).transpose()?, FactorRequest::new(read(ket)?));
            (request.bra, request.truncation) = (bra, limit.0);
            request.evaluate(&mut |_| Ok(())).map(Self)
        })
    }

    fn warnings(&self) -> Vec<String> {
        texts(self.0.warnings())
    }

    fn indices(&self) -> Vec<(String, String)> {
        self.0.indices().map(|(name, kind)| (name, format!("{kind:?}").to_lowercase())).collect()
    }

    fn scalar(&self) -> PyResult<Polynomial> {
        self.0.scalar().map(Polynomial).map_err(exception)
    }

    fn text(&self, py: Python, notation: Option<&str>, in_traces: bool) -> PyResult<String> {
        detached(py, || self.0.spell(self.spelling(notation, in_traces)?))
    }

    fn terms(
        &self,
        py: Python,
        notation: Option<&str>,
        in_traces: bool,
    ) -> PyResult<Vec<(String, Polynomial)>> {
        let terms = detached(py, || self.0.terms(self.spelling(notation, in_traces)?))?;
        Ok(terms.into_iter().map(|(structure, coefficient)| (structure, Polynomial(coefficient))).collect())
    }

    fn values(&self, py: Python, in_traces: bool, group: &Group) -> PyResult<Vec<(String, Polynomial)>> {
        detached(py, || self.0.values(self.spelling(None, in_traces)?, &group.exact)).map(values_of)
    }

    /// Only TR is taken from `numbers`.
    fn values_in(
        &self,
        py: Python,
        in_traces: bool,
        group: &Gauge,
        numbers: &Group,
    ) -> PyResult<Vec<(String, Polynomial)>> {
        detached(py, || self.0.values_in(self.spelling(None, in_traces)?, group.0, &numbers.exact.tr()))
            .map(values_of)
    }

    /// The shape, and the components.
    fn array<'py>(&self, py: Python<'py>, group: &Group) -> PyResult<(Vec<usize>, Array1<'py, Complex64>)> {
        let (shape, entries) = detached(py, || self.0.to_array(&group.exact))?;
        Ok((shape, PyArray1::from_vec(py, entries)))
    }
}
