//! Bases, and their matrices.

use std::path::PathBuf;

use colorfull::{
    AdjointOrder, AnyBasis, BasisKind, Complex64, Entries, MatrixRequest, MultipletOrder, Operator, Parton,
    Structure, TraceOrder,
};
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Array1, Array2, Vector, array_of};
use crate::calls::{detached, exception};
use crate::charges::on_state;
use crate::exact::{Group, Limit, Polynomial, TextReading, texts};

/// Which matrix is wanted, but for the kind of its entries.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Request(MatrixRequest);

#[pymethods]
impl Request {
    /// Without `partons` it is the scalar products.
    #[new]
    fn new(
        partons: Option<(Parton, Parton)>,
        is_gamma: bool,
        group: &Group,
        limit: &Limit,
        rows: (usize, usize),
    ) -> Self {
        let between = if is_gamma { Operator::Exchange } else { Operator::Correlator };
        let operator = partons.map_or(Operator::ScalarProduct, |(i, j)| between(i, j));
        let mut request = MatrixRequest::new(operator, Entries::Numbers);
        (request.parameters, request.truncation, request.rows) =
            (group.exact.clone(), limit.0, Some(rows.0..rows.1));
        request.is_held = true;
        Self(request)
    }
}

/// A basis of any kind.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Basis(pub AnyBasis);

/// A result, and its warnings.
type Warned<T> = (T, Vec<String>);
/// The distinct entries, which of them stands in each place, and whether TR's value has gone into them.
type ExactMatrix<'py> = (Vec<Polynomial>, Array2<'py, usize>, bool);

fn exact_entries(is_symbolic: bool) -> Entries {
    if is_symbolic { Entries::ExactPolynomials } else { Entries::Fractions }
}

fn kind_named(name: Option<&str>) -> PyResult<BasisKind> {
    Ok(match name {
        None => BasisKind::General,
        Some("trace") => BasisKind::Trace,
        Some("tree-gluon") => BasisKind::TreeLevelGluon,
        Some("multiplet") => BasisKind::Orthogonal,
        Some(other) => {
            let cause = format!(
                "kind is \"{other:.40}\", but must be None, \"trace\", \"tree-gluon\" or \"multiplet\""
            );
            return Err(PyValueError::new_err(cause));
        }
    })
}

impl Basis {
    fn order(&self) -> PyResult<&MultipletOrder> {
        self.0
            .multiplet_order()
            .ok_or_else(|| PyValueError::new_err("this is only for a basis from Basis.multiplet"))
    }
}

#[pymethods]
impl Basis {
    #[staticmethod]
    fn trace(quarks: usize, gluons: usize, loops: Option<usize>) -> PyResult<Self> {
        let order = TraceOrder::to_loops(quarks, gluons, loops.unwrap_or(usize::MAX));
        order.map(AnyBasis::Standard).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn tree_gluon(gluons: usize) -> PyResult<Self> {
        TraceOrder::tree_level_gluon(gluons).map(AnyBasis::Standard).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn adjoint(gluons: usize) -> PyResult<Self> {
        AdjointOrder::new(gluons).map(AnyBasis::Adjoint).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn multiplet(
        py: Python,
        quarks: usize,
        gluons: usize,
        order: Option<Vec<Parton>>,
        group: &Group,
    ) -> PyResult<Self> {
        let build = || match order {
            Some(order) => MultipletOrder::with_order(quarks, gluons, &order, &group.doubles),
            None => MultipletOrder::new(quarks, gluons, &group.doubles),
        };
        detached(py, build).map(AnyBasis::MultipletChains).map(Self)
    }

    #[staticmethod]
    fn from_text(py: Python, text: &[u8], reading: &TextReading, kind: Option<&str>) -> PyResult<Self> {
        let kind = kind_named(kind)?;
        detached(py, || AnyBasis::from_text_with(text, &reading.0, kind)).map(Self)
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, reading: &TextReading, kind: Option<&str>) -> PyResult<Self> {
        let kind = kind_named(kind)?;
        detached(py, || AnyBasis::read_with(path, &reading.0, kind)).map(Self)
    }

    /// What it was read from, or nothing.
    fn text(&self) -> &[u8] {
        if let AnyBasis::Written(written) = &self.0 { written.text() } else { &[] }
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn warnings(&self) -> Vec<String> {
        texts(self.0.warnings())
    }

    fn vector(&self, py: Python, index: usize) -> PyResult<String> {
        // The first vector of a multiplet basis has all of them written out.
        match self.0.multiplet_order() {
            Some(_) => detached(py, || self.0.typed_text(index)),
            None => self.0.typed_text(index).map_err(exception),
        }
    }

    fn contracted_vector(&self, index: usize) -> PyResult<String> {
        self.0.vector_text(index).map_err(exception)
    }

    /// The place of a product of lines in a standard basis, which needs no search.
    fn rank(&self, structure: &str) -> PyResult<Option<usize>> {
        let AnyBasis::Standard(order) = &self.0 else { return Ok(None) };
        Ok(order.index_of(&structure.parse::<Structure>().map_err(exception)?))
    }

    fn is_written_out(&self) -> PyResult<bool> {
        Ok(self.order()?.can_be_written_out())
    }

    fn chain(&self, index: usize) -> PyResult<Vec<String>> {
        Ok(self.order()?.chain(index).map_err(exception)?.iter().map(ToString::to_string).collect())
    }

    fn signs(&self, py: Python) -> PyResult<Vec<f64>> {
        let order = self.order()?;
        detached(py, || order.signs().map(<[f64]>::to_vec))
    }

    fn convert<'py>(&self, v: Vector<'py>, source: &Self) -> PyResult<Array1<'py, Complex64>> {
        let order = self.order()?;
        on_state(v, |v| order.convert(v, &source.0))
    }

    fn spread(&self, py: Python, v: Vector, coupled: usize) -> PyResult<Vec<(String, f64)>> {
        let (order, v) = (self.order()?, v.as_slice()?);
        let shares = detached(py, || order.spread(v, coupled))?;
        Ok(shares.into_iter().map(|(representation, share)| (representation.to_string(), share)).collect())
    }

    fn decompose<'py>(
        &self,
        py: Python<'py>,
        text: &[u8],
        reading: &TextReading,
        group: &Group,
    ) -> PyResult<Warned<Array1<'py, Complex64>>> {
        let (numbers, warnings) = detached(py, || self.0.state(&reading.with_partons(text)?, &group.exact))?;
        Ok((PyArray1::from_vec(py, numbers), texts(&warnings)))
    }

    /// The vectors that have a share, each with its share.
    fn shares(
        &self,
        py: Python,
        text: &[u8],
        reading: &TextReading,
        group: &Group,
        is_symbolic: bool,
    ) -> PyResult<Warned<Vec<(usize, Polynomial)>>> {
        let read = || reading.with_partons(text);
        let found = detached(py, || self.0.components(&read()?, exact_entries(is_symbolic), &group.exact))?;
        Ok((
            found.shares.into_iter().map(|(index, share)| (index, Polynomial(share))).collect(),
            texts(&found.warnings),
        ))
    }

    fn numbers<'py>(&self, py: Python<'py>, request: &Request) -> PyResult<Warned<Array2<'py, f64>>> {
        let (matrix, warnings) = detached(py, || {
            let rows = self.0.matrix(request.0.clone())?;
            Ok((rows.to_numbers()?, texts(rows.warnings())))
        })?;
        Ok((array_of(py, matrix)?, warnings))
    }

    fn exact<'py>(
        &self,
        py: Python<'py>,
        request: &Request,
        is_symbolic: bool,
    ) -> PyResult<Warned<ExactMatrix<'py>>> {
        let (mut request, mut distinct) = (request.0.clone(), Vec::new());
        request.entries = exact_entries(is_symbolic);
        let (places, has_tr, warnings) = detached(py, || {
            let rows = self.0.matrix(request)?;
            let places = rows.map_exact(rows.range(), |entry| {
                distinct.push(Polynomial(entry.clone()));
                Ok(distinct.len() - 1)
            })?;
            Ok((places, rows.holds_for_one_tr(), texts(rows.warnings())))
        })?;
        Ok(((distinct, array_of(py, places)?, has_tr), warnings))
    }
}
