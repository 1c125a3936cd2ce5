//! Expressions, and the exact polynomials that they contract to.

use colorfull::{
    Answer, Complex64, Contractor, Exact, ExactParameters, Expression, LargeNc, Notation, Parameters,
    Truncation,
};
use pyo3::prelude::*;

use crate::calls::{detached, exception};

pub fn notation_named(name: Option<&str>) -> colorfull::Result<Option<Notation>> {
    name.map(str::parse).transpose()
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

/// An exact polynomial in Nc, TR and CF.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Polynomial(pub Exact);

#[pymethods]
impl Polynomial {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(exception)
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

    /// The numerator and the denominator of a real fraction, in hexadecimal: Python limits decimal digits.
    fn fraction(&self) -> Option<(String, String)> {
        let real = self.0.to_fraction().filter(|fraction| fraction.im == Default::default())?.re;
        Some((real.numer().to_str_radix(16), real.denom().to_str_radix(16)))
    }

    fn number(&self) -> PyResult<Complex64> {
        self.0.to_number().map_err(exception)
    }
}

/// What an expression contracts to.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Tensor {
    pub tensor: colorfull::Tensor,
    notation: Notation,
}

/// Each term's structure, coefficient and value, and then the whole sum.
type Spelled = (Vec<(String, Polynomial, Polynomial)>, String);

#[pymethods]
impl Tensor {
    /// With a `bra`, it is the scalar product.
    #[new]
    fn new(
        py: Python,
        bra: Option<&[u8]>,
        ket: &[u8],
        notation: Option<&str>,
        limit: &Limit,
    ) -> PyResult<Self> {
        detached(py, || {
            let read = |text| Expression::from_text(text, notation_named(notation)?);
            let (bra, ket) = (bra.map(read).transpose()?, read(ket)?);
            let mut contractor =
                Contractor::new().keeping_cf(limit.0 == Some(Truncation::Leading(LargeNc::FullCf)));
            let mut tensor = match &bra {
                Some(bra) => contractor.scalar_product(bra, &ket)?,
                None => contractor.contract(&ket)?,
            };
            limit.0.into_iter().try_for_each(|truncation| tensor.truncate(truncation))?;
            let of_bra = bra.map(|bra| bra.notation()).filter(|&notation| notation != Notation::ColorFull);
            Ok(Self { tensor, notation: of_bra.unwrap_or(ket.notation()) })
        })
    }

    fn indices(&self) -> Vec<(String, String)> {
        self.tensor.indices().map(|(name, kind)| (name, format!("{kind:?}").to_lowercase())).collect()
    }

    fn answer(&self, py: Python, notation: Option<&str>, group: &Group) -> PyResult<Spelled> {
        detached(py, || {
            let answer =
                Answer::new(&self.tensor, notation_named(notation)?.unwrap_or(self.notation), &group.exact)?;
            let terms = answer.terms().iter().cloned();
            let terms =
                terms.map(|term| (term.structure, Polynomial(term.coefficient), Polynomial(term.value)));
            Ok((terms.collect(), answer.symbolic().into()))
        })
    }
}
