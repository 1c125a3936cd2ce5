//! The 6j blocks.

use colorfull::{Middle, PartonKind, Representation, SixJ};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Array2, array_of};
use crate::calls::detached;

/// Dynkin labels, and the two copies.
type Middles = Vec<(Vec<u32>, usize, usize)>;
/// The Dynkin labels at the end, the columns, the rows and the matrix.
type Block<'py> = (Vec<u32>, Middles, Middles, Array2<'py, f64>);

fn kind_named(name: &str) -> PyResult<PartonKind> {
    match name {
        "quark" => Ok(PartonKind::Quark),
        "antiquark" => Ok(PartonKind::Antiquark),
        "gluon" => Ok(PartonKind::Gluon),
        _ => Err(PyValueError::new_err(format!(
            "a parton is \"{name:.40}\", but must be \"quark\", \"antiquark\" or \"gluon\""
        ))),
    }
}

#[pyfunction]
pub fn six_j<'py>(py: Python<'py>, before: Vec<u32>, first: &str, second: &str) -> PyResult<Vec<Block<'py>>> {
    let (first, second) = (kind_named(first)?, kind_named(second)?);
    let blocks = detached(py, || SixJ::all(&Representation::from_dynkin_labels(&before)?, first, second))?;
    let middles = |middles: &[Middle]| {
        middles
            .iter()
            .map(|middle| (middle.representation.dynkin_labels(), middle.copies[0], middle.copies[1]))
            .collect()
    };
    let block = |own: SixJ| {
        Ok((own.after.dynkin_labels(), middles(&own.columns), middles(&own.rows), array_of(py, own.matrix)?))
    };
    blocks.into_iter().map(block).collect()
}
