//! Colour charges and density matrices.

use colorfull::{ColorCharges, Complex64, DensityMatrix, Matrix, Parton};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::{Array1, Array2, Results, Rows, Vector, array_of, joined, matrix_of, rows_of};
use crate::basis::Basis;
use crate::calls::{detached, exception};
use crate::options::{Operator, Values};

type State<'py> = PyResult<Array1<'py, Complex64>>;

/// The charges of one set of partons.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Charges(ColorCharges);

fn on_state<'py>(
    v: Vector<'py>,
    act: impl FnOnce(&[Complex64]) -> colorfull::Result<Vec<Complex64>> + Send,
) -> State<'py> {
    let (py, v) = (v.py(), v.as_slice()?);
    Ok(PyArray1::from_vec(py, detached(py, || act(v))?))
}

#[pymethods]
impl Charges {
    #[new]
    fn new(py: Python, basis: &Basis, values: &Values) -> PyResult<Self> {
        detached(py, || ColorCharges::new(&basis.0, &values.0)).map(Self)
    }

    fn partons(&self) -> usize {
        self.0.partons()
    }

    /// The length of a state after this gluon has split, or else after an emission.
    fn size_after(&self, gluon: Option<Parton>) -> PyResult<usize> {
        let after = gluon.map_or_else(|| self.0.after_emission(), |gluon| self.0.after_splitting(gluon));
        Ok(after.map_err(exception)?.size())
    }

    /// The arrays have any number of states, and one matrix or one for each.
    fn dipoles(&self, v: Vector, c: Vector, mut results: Results) -> PyResult<()> {
        let (py, v, c, results) = (v.py(), v.as_slice()?, c.as_slice()?, results.as_slice_mut()?);
        detached(py, || self.0.dipoles_many(v, c, results))
    }

    fn evolve(&self, v: Vector, c: Vector, mut results: Results) -> PyResult<()> {
        let (py, v, c, results) = (v.py(), v.as_slice()?, c.as_slice()?, results.as_slice_mut()?);
        detached(py, || self.0.evolve_many(v, c, results))
    }

    fn apply<'py>(&self, operator: &Operator, v: Vector<'py>) -> State<'py> {
        on_state(v, |v| self.0.apply(&operator.0, v))
    }

    fn adjoint_dipoles<'py>(&self, v: Vector<'py>, c: Rows) -> State<'py> {
        let c = matrix_of(&c)?;
        on_state(v, |v| self.0.adjoint_dipoles(v, &c))
    }

    fn adjoint_evolve<'py>(&self, v: Vector<'py>, c: Rows) -> State<'py> {
        let c = matrix_of(&c)?;
        on_state(v, |v| self.0.adjoint_evolve(v, &c))
    }

    fn emit<'py>(&self, v: Vector<'py>, w: Vector) -> State<'py> {
        let w = w.as_slice()?;
        on_state(v, |v| self.0.emit(v, w))
    }

    fn split<'py>(&self, v: Vector<'py>, gluon: Parton) -> State<'py> {
        on_state(v, |v| self.0.split(v, gluon))
    }

    fn double_correlators<'py>(&self, py: Python<'py>, v: Vector) -> PyResult<Array1<'py, f64>> {
        let v = v.as_slice()?;
        let matrices: Matrix<Matrix<f64>> = detached(py, || self.0.double_correlators(v))?;
        Ok(joined(py, matrices.entries()))
    }

    fn triple_correlators<'py>(&self, py: Python<'py>, v: Vector) -> PyResult<Array1<'py, f64>> {
        let v = v.as_slice()?;
        Ok(joined(py, &detached(py, || self.0.triple_correlators(v))?))
    }
}

/// A density matrix, which never changes.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Density(DensityMatrix);

impl Density {
    fn after(
        &self,
        py: Python,
        step: impl FnOnce(&mut DensityMatrix) -> colorfull::Result<()> + Send,
    ) -> PyResult<Self> {
        let mut next = self.0.clone();
        detached(py, || step(&mut next))?;
        Ok(Self(next))
    }
}

#[pymethods]
impl Density {
    #[new]
    fn new(py: Python, charges: &Charges, amplitudes: Rows) -> PyResult<Self> {
        let amplitudes = rows_of(&amplitudes)?;
        detached(py, || DensityMatrix::new(&charges.0, &amplitudes)).map(Self)
    }

    fn codes(&self) -> Vec<i32> {
        self.0.partons().codes()
    }

    fn emit(&self, py: Python, weights: Rows) -> PyResult<Self> {
        let weights = matrix_of(&weights)?;
        self.after(py, |next| next.emit(&weights))
    }

    fn split(&self, py: Python, gluon: Parton, weight: Complex64) -> PyResult<Self> {
        self.after(py, |next| next.split(gluon, weight))
    }

    fn evolve(&self, py: Python, c: Rows) -> PyResult<Self> {
        let c = matrix_of(&c)?;
        self.after(py, |next| next.evolve(&c))
    }

    fn left(&self, py: Python, c: Rows) -> PyResult<Self> {
        let c = matrix_of(&c)?;
        self.after(py, |next| next.left(&c))
    }

    fn right(&self, py: Python, c: Rows) -> PyResult<Self> {
        let c = matrix_of(&c)?;
        self.after(py, |next| next.right(&c))
    }

    fn scale(&self, py: Python, factor: Complex64) -> PyResult<Self> {
        self.after(py, |next| next.scale(factor))
    }

    fn add(&self, py: Python, other: &Self) -> PyResult<Self> {
        self.after(py, |next| next.add(&other.0))
    }

    fn renumber(&self, py: Python, numbers: Vec<Parton>) -> PyResult<Self> {
        self.after(py, |next| next.renumber(&numbers))
    }

    fn trace(&self, py: Python) -> PyResult<f64> {
        detached(py, || self.0.trace())
    }

    fn correlators<'py>(&self, py: Python<'py>) -> PyResult<Array2<'py, f64>> {
        array_of(py, detached(py, || self.0.correlators())?)
    }
}
