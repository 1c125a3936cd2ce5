//! Colour sums.

use std::path::PathBuf;

use colorfull::{ColorSum, Complex64, Precision, SplitAmplitudes};
use numpy::{
    Element, PyArray1, PyReadonlyArray1, PyReadonlyArray3, PyReadwriteArrayDyn, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::arrays::{Array1, Array2, Rows, Vector, array_of, joined, rows_of};
use crate::basis::Basis;
use crate::calls::{detached, exception};
use crate::options::Values;

/// The colour sum of one basis.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Sum(ColorSum);

/// Real parts, imaginary parts and the weights of the helicities, and then the room for the results.
type Split<'py, T> = (
    PyReadonlyArray3<'py, T>,
    PyReadonlyArray3<'py, T>,
    PyReadonlyArray1<'py, T>,
    PyReadwriteArrayDyn<'py, T>,
);

#[derive(FromPyObject)]
enum AnySplit<'py> {
    Double(Split<'py, f64>),
    Single(Split<'py, f32>),
}

impl Sum {
    fn fill<T: Precision + Element>(
        &self,
        py: Python,
        (re, im, weights, mut results): Split<T>,
    ) -> PyResult<()> {
        let amplitudes = SplitAmplitudes::new(re.as_slice()?, im.as_slice()?, re.shape()[2])
            .with_helicities(weights.as_slice()?);
        let call = if results.ndim() == 1 { ColorSum::split_squares } else { ColorSum::split_correlators };
        let results = results.as_slice_mut()?;
        detached(py, || call(&self.0, &amplitudes, results))
    }
}

#[pymethods]
impl Sum {
    #[new]
    fn new(py: Python, basis: &Basis, values: &Values) -> PyResult<Self> {
        detached(py, || ColorSum::new(&basis.0, &values.0)).map(Self)
    }

    fn partons(&self) -> PyResult<usize> {
        self.0.partons().map_err(exception)
    }

    fn square(&self, py: Python, v: Vector) -> PyResult<f64> {
        let v = v.as_slice()?;
        detached(py, || self.0.square(v))
    }

    fn product(&self, py: Python, u: Vector, v: Vector) -> PyResult<Complex64> {
        let (u, v) = (u.as_slice()?, v.as_slice()?);
        detached(py, || self.0.product(u, v))
    }

    fn apply<'py>(&self, py: Python<'py>, v: Vector) -> PyResult<Array1<'py, Complex64>> {
        let v = v.as_slice()?;
        Ok(PyArray1::from_vec(py, detached(py, || self.0.apply(v))?))
    }

    fn squares<'py>(&self, py: Python<'py>, events: Rows) -> PyResult<Array1<'py, f64>> {
        let events = rows_of(&events)?;
        Ok(PyArray1::from_vec(py, detached(py, || self.0.squares(&events))?))
    }

    fn correlators<'py>(&self, py: Python<'py>, events: Rows) -> PyResult<Array1<'py, f64>> {
        let events = rows_of(&events)?;
        Ok(joined(py, &detached(py, || self.0.correlators_many(&events))?))
    }

    fn products<'py>(&self, py: Python<'py>, bras: Rows, kets: Rows) -> PyResult<Array1<'py, Complex64>> {
        let (bras, kets) = (rows_of(&bras)?, rows_of(&kets)?);
        Ok(PyArray1::from_vec(py, detached(py, || self.0.products(&bras, &kets))?))
    }

    fn correlated_products<'py>(
        &self,
        py: Python<'py>,
        bras: Rows,
        kets: Rows,
    ) -> PyResult<Array1<'py, Complex64>> {
        let (bras, kets) = (rows_of(&bras)?, rows_of(&kets)?);
        Ok(joined(py, &detached(py, || self.0.correlated_products(&bras, &kets))?))
    }

    /// Results of one dimension are squares, and those of three are correlators.
    fn split(&self, py: Python, arrays: AnySplit) -> PyResult<()> {
        match arrays {
            AnySplit::Double(arrays) => self.fill(py, arrays),
            AnySplit::Single(arrays) => self.fill(py, arrays),
        }
    }
}

#[pyfunction]
pub fn read_amplitudes<'py>(
    py: Python<'py>,
    path: PathBuf,
    basis: &Basis,
) -> PyResult<Array2<'py, Complex64>> {
    array_of(py, detached(py, || basis.0.read_amplitudes(path.as_path().into()))?)
}
