//! Between NumPy's arrays and the library's. Inputs are contiguous, and results are handed over without a copy.

use colorfull::{Complex64, Matrix};
use numpy::{
    Element, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::calls::exception;

pub type Vector<'py> = PyReadonlyArray1<'py, Complex64>;
pub type Results<'py> = numpy::PyReadwriteArray1<'py, Complex64>;
pub type Rows<'py> = PyReadonlyArray2<'py, Complex64>;
pub type Array1<'py, T> = Bound<'py, PyArray1<T>>;
pub type Array2<'py, T> = Bound<'py, PyArray2<T>>;

pub fn rows_of<'a>(array: &'a Rows) -> PyResult<Vec<&'a [Complex64]>> {
    let (entries, length) = (array.as_slice()?, array.shape()[1]);
    Ok((0..array.shape()[0]).map(|row| &entries[row * length..][..length]).collect())
}

pub fn matrix_of(array: &Rows) -> PyResult<Matrix<Complex64>> {
    Matrix::from_entries(array.shape()[0], array.shape()[1], array.to_vec()?).map_err(exception)
}

pub fn array_of<T: Element>(py: Python, matrix: Matrix<T>) -> PyResult<Array2<T>> {
    let shape = [matrix.row_count(), matrix.column_count()];
    PyArray1::from_vec(py, matrix.into_entries()).reshape(shape)
}

/// The entries of one matrix after another.
pub fn joined<'a, 'py, T: Element + Copy + 'a>(
    py: Python<'py>,
    matrices: impl IntoIterator<Item = &'a Matrix<T>>,
) -> Array1<'py, T> {
    PyArray1::from_iter(py, matrices.into_iter().flat_map(Matrix::entries).copied())
}
