//! Bases, and their matrices.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use colorfull::{
    BasisChoice, Components, Entries, Expressions, Matrix, MatrixRows, Parton, PartonList, Source,
};
use indexmap::IndexSet;
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arrays::{Results, Vector, array_of};
use crate::calls::{detached, exception};
use crate::options::{Operator, Reading, Request, Values, parsed};
use crate::polynomial::Polynomial;

/// A basis of any kind.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Basis(pub colorfull::Basis);

/// A tuple of the quark pairs and the gluons, or a list of UFO's codes.
#[derive(FromPyObject)]
enum Partons {
    Counts(usize, usize),
    Codes(Vec<i32>),
}

/// The partons of a channel, the rows of its two diagrams, its dimension and its Casimir.
type Channel = (Vec<Parton>, Vec<u32>, Vec<u32>, Polynomial, Polynomial);

/// The content of a text, or the name of a file.
#[derive(FromPyObject)]
enum Text {
    Bytes(PyBackedBytes),
    File(PathBuf),
}

impl Text {
    fn source(&self) -> Source<'_> {
        match self {
            Self::Bytes(bytes) => Source::Bytes(bytes),
            Self::File(path) => Source::File(path),
        }
    }
}

/// The name of each expression, and a matrix with a row for each, which `convert` makes.
fn rows_of_each<T: Copy + Send + Sync>(
    basis: &colorfull::Basis,
    (text, reading, request): (&Text, &Reading, &Request),
    convert: impl Fn(Components) -> colorfull::Result<Vec<T>> + Sync,
) -> colorfull::Result<(Vec<Option<String>>, Matrix<T>)> {
    let (expressions, mut names, mut entries) =
        (Expressions { source: text.source(), each: true }, Vec::new(), Vec::new());
    basis.decompose_each(
        expressions,
        &reading.0,
        &request.0,
        || &convert,
        |heading, row| {
            let too_many = |_| {
                colorfull::Error::TooLarge(format!(
                    "the components of {} expressions do not fit in memory",
                    names.len()
                ))
            };
            entries.try_reserve(row.len()).map_err(too_many)?;
            entries.extend_from_slice(row);
            names.push(heading.name.map(String::from));
            Ok::<_, colorfull::Error>(())
        },
    )?;
    Matrix::from_entries(names.len(), basis.len(), entries).map(|matrix| (names, matrix))
}

/// An array of numbers. For other entries it is the distinct ones, and an array that says which stands in each place.
fn converted(py: Python, rows: impl FnOnce() -> colorfull::Result<MatrixRows> + Send) -> PyResult<Py<PyAny>> {
    let rows = detached(py, rows)?;
    if rows.entries() != Entries::Numbers {
        let mut distinct = Vec::new();
        let places = detached(py, || {
            rows.map_exact(rows.range(), |entry| {
                distinct.push(Polynomial(entry.clone()));
                Ok(distinct.len() - 1)
            })
        })?;
        (distinct, array_of(py, places)?).into_py_any(py)
    } else if detached(py, || rows.is_complex())? {
        array_of(py, detached(py, || rows.to_complex())?)?.into_py_any(py)
    } else {
        // NumPy asks for huge pages, without which a large matrix spends most of its time on page faults.
        let shape = (rows.range().len(), rows.column_count());
        let array = py.import("numpy")?.call_method1("empty", (shape,))?.cast_into::<PyArray2<f64>>()?;
        let mut entries = array.readwrite();
        let entries = entries.as_slice_mut()?;
        detached(py, || rows.write_real(entries))?;
        array.into_py_any(py)
    }
}

/// As [`converted`], but symbolic entries stay in the library, since most are zero.
fn sparse(
    py: Python,
    request: &Request,
    rows: impl FnOnce() -> colorfull::Result<MatrixRows> + Send,
) -> PyResult<Py<PyAny>> {
    if request.0.entries != Entries::Factorised {
        return converted(py, rows);
    }
    crate::matrix::Matrix(detached(py, || rows()?.to_exact())?).into_py_any(py)
}

#[pymethods]
impl Basis {
    #[staticmethod]
    fn of(
        py: Python,
        kind: &str,
        partons: Partons,
        loops: Option<usize>,
        order: Option<Vec<Parton>>,
        channels: Vec<Vec<Parton>>,
        values: &Values,
    ) -> PyResult<Self> {
        let choice = BasisChoice {
            kind: kind.parse().map_err(exception)?,
            loops,
            order,
            channels,
            values: values.0.clone(),
        };
        let list = || match &partons {
            Partons::Counts(quarks, gluons) => PartonList::standard(*quarks, *gluons),
            Partons::Codes(codes) => PartonList::from_codes(codes),
        };
        detached(py, || colorfull::Basis::of(&list()?, &choice)).map(Self)
    }

    #[staticmethod]
    fn read(
        py: Python,
        text: Text,
        reading: &Reading,
        kind: Option<&str>,
        codes: Option<Vec<i32>>,
    ) -> PyResult<Self> {
        let (kind, source) = (parsed(kind)?, text.source());
        let reading = || {
            codes
                .as_deref()
                .map(PartonList::from_codes)
                .transpose()
                .map(|list| reading.0.clone().with_partons(list))
        };
        detached(py, || colorfull::Basis::read(source, &reading()?, kind)).map(Self)
    }

    fn codes(&self, py: Python) -> PyResult<Vec<i32>> {
        detached(py, || Ok(self.0.list()?.codes()))
    }

    fn has_channels(&self) -> bool {
        self.0.has_channels()
    }

    fn channels(&self, py: Python, index: usize) -> PyResult<Vec<Channel>> {
        let listed = |colorfull::Channel { partons, diagram, .. }| {
            let (dimension, casimir) = (Polynomial(diagram.dimension()?), Polynomial(diagram.casimir()?));
            Ok((partons, diagram.quarks, diagram.antiquarks, dimension, casimir))
        };
        detached(py, || self.0.channels(index)?.into_iter().map(listed).collect())
    }

    fn source(&self) -> Option<&[u8]> {
        self.0.source()
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn vector(&self, py: Python, index: usize) -> PyResult<String> {
        // Only a multiplet basis can take long: its first vector has all of them written out.
        match self.0.coupling_order() {
            Some(_) => detached(py, || self.0.vector(index)),
            None => self.0.vector(index).map_err(exception),
        }
    }

    fn index_of(&self, py: Python, vector: &str) -> PyResult<Option<usize>> {
        detached(py, || self.0.index_of(vector))
    }

    fn coupling_order(&self) -> Option<&[Parton]> {
        self.0.coupling_order()
    }

    fn can_be_listed(&self) -> bool {
        self.0.can_be_listed()
    }

    fn chain(&self, index: usize) -> PyResult<Vec<String>> {
        Ok(self.0.chain(index).map_err(exception)?.iter().map(ToString::to_string).collect())
    }

    fn signs(&self, py: Python) -> PyResult<&[f64]> {
        detached(py, || self.0.signs())
    }

    fn spread(&self, py: Python, v: Vector, coupled: usize) -> PyResult<Vec<(String, f64)>> {
        let v = v.as_slice()?;
        let shares = detached(py, || self.0.spread(v, coupled))?;
        Ok(shares.into_iter().map(|(representation, share)| (representation.to_string(), share)).collect())
    }

    /// An array of numbers. For other entries it is each vector that has a share, with that share.
    fn decompose(
        &self,
        py: Python,
        text: &[u8],
        reading: &Reading,
        request: &Request,
    ) -> PyResult<Py<PyAny>> {
        let components = detached(py, || self.0.decompose(text, &reading.0, &request.0))?;
        if request.0.entries == Entries::Numbers {
            return PyArray1::from_vec(py, components.into_numbers().map_err(exception)?).into_py_any(py);
        }
        let shares = components.into_exact().map_err(exception)?.into_iter();
        Vec::from_iter(shares.map(|(index, share)| (index, Polynomial(share)))).into_py_any(py)
    }

    /// The name of each expression, and a row for each, in the form that a matrix has.
    fn decompose_each(
        &self,
        py: Python,
        text: Text,
        reading: &Reading,
        request: &Request,
    ) -> PyResult<Py<PyAny>> {
        let question = (&text, reading, request);
        if request.0.entries == Entries::Numbers {
            let (names, numbers) =
                detached(py, || rows_of_each(&self.0, question, Components::into_numbers))?;
            return (names, array_of(py, numbers)?).into_py_any(py);
        }
        let distinct = Mutex::new(IndexSet::from([colorfull::Exact::zero()]));
        let places = |components: Components| {
            let (mut row, mut distinct) =
                (vec![0_u32; self.0.len()], distinct.lock().unwrap_or_else(PoisonError::into_inner));
            components
                .into_exact()?
                .into_iter()
                .for_each(|(at, share)| row[at] = distinct.insert_full(share).0 as u32);
            Ok(row)
        };
        let (names, places) = detached(py, || rows_of_each(&self.0, question, places))?;
        let distinct =
            distinct.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().map(Polynomial);
        (names, (Vec::from_iter(distinct), array_of(py, places)?)).into_py_any(py)
    }

    fn matrix(&self, py: Python, other: Option<&Self>, request: &Request) -> PyResult<Py<PyAny>> {
        converted(py, || {
            other.map_or_else(|| self.0.matrix(&request.0), |other| self.0.matrix_with(&other.0, &request.0))
        })
    }

    fn correlator(
        &self,
        py: Python,
        i: Parton,
        j: Parton,
        other: Option<&Self>,
        request: &Request,
    ) -> PyResult<Py<PyAny>> {
        converted(py, || match other {
            Some(other) => self.0.correlator_with(&other.0, i, j, &request.0),
            None => self.0.correlator(i, j, &request.0),
        })
    }

    fn gamma(&self, py: Python, i: Parton, j: Parton, request: &Request) -> PyResult<Py<PyAny>> {
        sparse(py, request, || self.0.gamma(i, j, &request.0))
    }

    fn operator(&self, py: Python, operator: &Operator, request: &Request) -> PyResult<Py<PyAny>> {
        sparse(py, request, || self.0.operator(&operator.0, &request.0))
    }

    fn products(
        &self,
        py: Python,
        operator: &Operator,
        other: Option<&Self>,
        request: &Request,
    ) -> PyResult<Py<PyAny>> {
        converted(py, || match other {
            Some(other) => self.0.products_with(&other.0, &operator.0, &request.0),
            None => self.0.products(&operator.0, &request.0),
        })
    }
}

/// The way from one basis into another.
#[pyclass(frozen, module = "colorfullrs._core")]
pub struct Conversion(colorfull::Conversion);

#[pymethods]
impl Conversion {
    #[new]
    fn new(py: Python, source: &Basis, target: &Basis, request: &Request) -> PyResult<Self> {
        detached(py, || {
            colorfull::Conversion::new(&source.0, &target.0, &request.0.values, request.0.outside)
        })
        .map(Self)
    }

    fn write(&self, v: Vector, mut results: Results) -> PyResult<()> {
        let (py, v, results) = (v.py(), v.as_slice()?, results.as_slice_mut()?);
        detached(py, || self.0.write(v, results))
    }
}
