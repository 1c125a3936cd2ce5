//! `colorfullrs._core`. It only converts; the Python files beside it choose shapes, defaults and spellings.

mod arrays;
mod basis;
mod calls;
mod charges;
mod factor;
mod matrix;
mod options;
mod polynomial;
mod six_j;
mod sum;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        basis::{Basis, Conversion},
        charges::{Charges, Density},
        factor::Factor,
        matrix::Matrix,
        options::{Limit, Operator, Reading, Request, Values},
        polynomial::Polynomial,
        six_j::six_j,
        sum::{Sum, read_amplitudes},
    };

    #[pyo3::pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// NumPy's interface is loaded by the first array, and that panics if a Ctrl-C is waiting.
    #[pymodule_init]
    fn load_numpy(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        module.py().import("numpy")?;
        let array = numpy::PyArray1::<f64>::from_vec(module.py(), Vec::new());
        numpy::PyArrayMethods::try_readonly(&array)?;
        Ok(())
    }
}
