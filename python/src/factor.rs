//! Colour factors.

use std::sync::Arc;

use colorfull::{ColorFactor, Complex64, Expressions, FactorRequest, NamedTensor, Spelling};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::Array1;
use crate::calls::{detached, exception};
use crate::options::{Limit, Reading, Values, parsed};
use crate::polynomial::Polynomial;

/// What an expression contracts to.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Factor(Arc<ColorFactor>);

/// The tensors of a product, each as its name and its indices.
type Product = Vec<(&'static str, Vec<String>)>;

impl Factor {
    fn spelling(&self, notation: Option<&str>, in_traces: bool) -> PyResult<Spelling> {
        let mut spelling = Spelling::from(parsed(notation)?.unwrap_or(self.0.notation()));
        spelling.in_traces = in_traces;
        Ok(spelling)
    }
}

#[pymethods]
impl Factor {
    /// With a `bra`, it is the scalar product.
    #[new]
    fn new(
        py: Python,
        bra: Option<&[u8]>,
        ket: &[u8],
        reading: &Reading,
        values: &Values,
        casimirs: bool,
        limit: &Limit,
    ) -> PyResult<Self> {
        let (reading, values, truncation) = (reading.0.clone(), values.0.clone(), limit.0);
        detached(py, || {
            let request = FactorRequest { reading, values, casimirs, truncation, progress: None };
            bra.map_or_else(
                || ColorFactor::evaluate(ket, &request),
                |bra| ColorFactor::scalar_product(bra, ket, &request),
            )
        })
        .map(|factor| Self(factor.into()))
    }

    /// Each expression of a text, with its name if it has one.
    #[staticmethod]
    fn each(
        py: Python,
        text: &[u8],
        reading: &Reading,
        values: &Values,
        casimirs: bool,
        limit: &Limit,
    ) -> PyResult<Vec<(Option<String>, Self)>> {
        let (reading, values, truncation, mut all) =
            (reading.0.clone(), values.0.clone(), limit.0, Vec::new());
        detached(py, || {
            let request = FactorRequest { reading, values, casimirs, truncation, progress: None };
            let expressions = Expressions { source: text.into(), each: true };
            ColorFactor::evaluate_each(
                expressions,
                &request,
                |factor| Ok(Arc::new(factor)),
                |heading, factor| {
                    all.push((heading.name.map(String::from), Self(factor.clone())));
                    Ok(())
                },
            )
        })?;
        Ok(all)
    }

    fn latex(&self, py: Python, in_traces: bool) -> PyResult<String> {
        detached(py, || self.0.to_latex(in_traces))
    }

    fn products(&self, py: Python, in_traces: bool) -> PyResult<Vec<(Product, Polynomial)>> {
        let products = detached(py, || self.0.products(in_traces))?.into_iter();
        let listed = |product: Vec<NamedTensor>| {
            product.iter().map(|tensor| (tensor.name(), tensor.indices().into())).collect()
        };
        Ok(products.map(|(product, coefficient)| (listed(product), Polynomial(coefficient))).collect())
    }

    fn indices(&self) -> Vec<(String, Option<String>)> {
        self.0
            .indices()
            .map(|(name, kind)| (name, kind.map(|kind| format!("{kind:?}").to_lowercase())))
            .collect()
    }

    fn scalar(&self) -> PyResult<Polynomial> {
        self.0.scalar().map(Polynomial).map_err(exception)
    }

    fn text(&self, py: Python, notation: Option<&str>, in_traces: bool) -> PyResult<String> {
        let spelling = self.spelling(notation, in_traces)?;
        detached(py, || self.0.text(spelling))
    }

    fn terms(&self, py: Python, in_traces: bool) -> PyResult<Vec<(String, Polynomial)>> {
        let spelling = self.spelling(None, in_traces)?;
        let terms = detached(py, || self.0.terms(spelling))?;
        Ok(terms.into_iter().map(|(structure, coefficient)| (structure, Polynomial(coefficient))).collect())
    }

    fn values(&self, py: Python, in_traces: bool, values: &Values) -> PyResult<Vec<(String, Polynomial)>> {
        let spelling = self.spelling(None, in_traces)?;
        let terms = detached(py, || self.0.values(spelling, &values.0))?;
        Ok(terms.into_iter().map(|term| (term.structure, Polynomial(term.value))).collect())
    }

    /// The shape, and the components.
    fn array<'py>(&self, py: Python<'py>, values: &Values) -> PyResult<(Vec<usize>, Array1<'py, Complex64>)> {
        let (shape, entries) = detached(py, || self.0.to_array(&values.0))?;
        Ok((shape, PyArray1::from_vec(py, entries)))
    }
}
