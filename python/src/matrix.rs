//! Arithmetic with matrices of exact entries.

use colorfull::{ExactMatrix, Matrix as Places};
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::calls::{detached, exception};
use crate::polynomial::Polynomial;

/// A sparse matrix of exact values.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Matrix(pub ExactMatrix);

#[pymethods]
impl Matrix {
    /// From a contiguous array of objects, of which `convert` gets each distinct one. `None` if it gives None for any.
    #[staticmethod]
    fn of(entries: PyReadonlyArray2<Py<PyAny>>, convert: &Bound<PyAny>) -> PyResult<Option<Self>> {
        let (mut known, mut distinct, mut last) =
            (FxHashMap::default(), Vec::new(), (std::ptr::null_mut(), 0));
        let mut places = Places::filled(entries.shape()[0], entries.shape()[1], 0).map_err(exception)?;
        for (place, entry) in places.entries_mut().iter_mut().zip(entries.as_slice()?) {
            if entry.as_ptr() != last.0 {
                let new = || (distinct.len() as u32, distinct.push(entry.clone_ref(convert.py()))).0;
                last = (entry.as_ptr(), *known.entry(entry.as_ptr()).or_insert_with(new));
            }
            *place = last.1;
        }
        let value =
            |entry| Ok(convert.call1((entry,))?.cast::<Polynomial>().ok().map(|value| value.get().0.clone()));
        let Some(values) = distinct.into_iter().map(value).collect::<PyResult<_>>()? else { return Ok(None) };
        detached(convert.py(), || ExactMatrix::from_places(values, &places)).map(|matrix| Some(Self(matrix)))
    }

    fn shape(&self) -> (usize, usize) {
        self.0.shape().into()
    }

    fn get(&self, row: usize, column: usize) -> Option<Polynomial> {
        self.0.get(row, column).cloned().map(Polynomial)
    }

    /// Zero and the other distinct values, and a row, a column and the place of a value for each entry that is not zero.
    fn entries<'py>(&self, py: Python<'py>) -> PyResult<(Vec<Polynomial>, Bound<'py, PyArray2<usize>>)> {
        let places = Vec::from_iter(self.0.places().flatten());
        let (values, count) = (self.0.values().iter().cloned().map(Polynomial).collect(), places.len() / 3);
        Ok((values, numpy::PyArray1::from_vec(py, places).reshape([count, 3])?))
    }

    fn plus(&self, py: Python, other: &Self) -> PyResult<Self> {
        detached(py, || self.0.plus(&other.0)).map(Self)
    }

    fn minus(&self, py: Python, other: &Self) -> PyResult<Self> {
        detached(py, || self.0.minus(&other.0)).map(Self)
    }

    fn times(&self, py: Python, other: &Self) -> PyResult<Self> {
        detached(py, || self.0.times(&other.0)).map(Self)
    }

    fn scaled(&self, py: Python, factor: &Polynomial) -> PyResult<Self> {
        detached(py, || self.0.scaled(&factor.0)).map(Self)
    }

    fn equals(&self, py: Python, other: &Self) -> PyResult<bool> {
        detached(py, || self.0.equals(&other.0))
    }
}
