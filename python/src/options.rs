//! The options of a request.

use colorfull::{Entries, Outside, Truncation};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::calls::{detached, exception};

pub fn parsed<T: std::str::FromStr<Err = colorfull::Error>>(text: Option<&str>) -> PyResult<Option<T>> {
    text.map(str::parse).transpose().map_err(exception)
}

/// How a text is read.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Reading(pub colorfull::Reading);

#[pymethods]
impl Reading {
    /// Only TR is taken from `values`.
    #[new]
    fn new(
        notation: Option<&str>,
        symbols: Vec<String>,
        values: &Values,
        is_from_old_pickle: bool,
        carries: bool,
        definitions: Vec<PyBackedBytes>,
    ) -> PyResult<Self> {
        let reading =
            colorfull::Reading::from(parsed(notation)?).with_tr(values.0.tr.clone()).carrying(carries);
        let reading = if is_from_old_pickle { reading.of_old_pickle() } else { reading };
        let defined = definitions.iter().try_fold(reading, |reading, text| reading.with_definitions(&**text));
        defined.and_then(|reading| reading.with_symbols(symbols)).map(Self).map_err(exception)
    }
}

/// Nc, TR and the gauge group.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Values(pub colorfull::Values);

#[pymethods]
impl Values {
    #[new]
    fn new(nc: Option<&str>, tr: Option<&str>, group: Option<&str>) -> PyResult<Self> {
        Ok(Self(colorfull::Values { nc: parsed(nc)?, tr: parsed(tr)?, group: parsed(group)? }))
    }
}

/// What is kept at large Nc.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Limit(pub Option<Truncation>);

#[pymethods]
impl Limit {
    #[new]
    fn new(leading: bool, full_cf: bool, nc_orders: Option<u32>) -> PyResult<Self> {
        Truncation::from_options(leading, full_cf, nc_orders).map(Self).map_err(exception)
    }
}

/// The options for a matrix or for components.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Request(pub colorfull::Request);

#[pymethods]
impl Request {
    #[new]
    fn new(
        values: &Values,
        exact: bool,
        symbolic: bool,
        limit: &Limit,
        outside: Option<&str>,
        rows: Option<(usize, usize)>,
    ) -> PyResult<Self> {
        let entries = match (symbolic, exact) {
            (true, _) => Entries::Factorised,
            (_, true) => Entries::Fractions,
            _ => Entries::Numbers,
        };
        Ok(Self(colorfull::Request {
            values: values.0.clone(),
            entries,
            truncation: limit.0,
            outside: parsed::<Outside>(outside)?.unwrap_or_default(),
            rows: rows.map(|(start, end)| start..end),
            is_streamed: false,
        }))
    }
}

/// An operator in colour charges.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Operator(pub colorfull::Operator);

#[pymethods]
impl Operator {
    #[new]
    fn new(py: Python, text: &[u8], reading: &Reading) -> PyResult<Self> {
        detached(py, || colorfull::Operator::read(text, &reading.0)).map(Self)
    }
}
