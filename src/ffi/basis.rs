//! Bases and their matrices.

use std::sync::Mutex;

use num_complex::Complex64;

use super::objects::{
    BYTES_PER_POLYNOMIAL, Col_amp, Col_str, Polynomial, col_basis, cvec, dmatr, dvec, poly_matr, poly_vec,
    polynomials, reals, require_polynomials,
};
use super::poly::{Complex, Numbers};
use super::vector::StdVector;
use super::{Outcome, answer, guard, unsigned};
use crate::api;
use crate::basis::{
    ColBasis, ColBasisKind, EmissionTargets, NumericRows, SortedVectors, SymbolicRows, TraceOrder,
    require_memory,
};
use crate::classic::{self, List, Method};
use crate::error::{Error, Result, refuse};
use crate::runtime::simd::Isa;
use crate::runtime::{memory, parallel};
use crate::sum::triangle;
use bridge::Targets;

pub(super) use bridge::{Kind, Process};

#[cxx::bridge(namespace = "cfrs")]
pub(super) mod bridge {
    enum Kind {
        General,
        Trace,
        TreeLevelGluon,
        Orthogonal,
        /// Only for a process.
        Adjoint,
    }

    /// A standard basis.
    struct Process {
        kind: Kind,
        quarks: i32,
        gluons: i32,
        loops: i32,
    }

    /// The vectors that an emission leads to. A missing one is −1.
    struct Targets {
        plus: i32,
        minus: i32,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Polynomial = crate::ffi::objects::Polynomial;
        type Col_str = crate::ffi::objects::Col_str;
        type Col_amp = crate::ffi::objects::Col_amp;
        type col_basis = crate::ffi::objects::col_basis;
        type poly_vec = crate::ffi::objects::poly_vec;
        type poly_matr = crate::ffi::objects::poly_matr;
        type dvec = crate::ffi::objects::dvec;
        type dmatr = crate::ffi::objects::dmatr;
        type cvec = crate::ffi::objects::cvec;
    }

    extern "C++" {
        include!("colorfull/src/ffi/poly.rs.h");

        type Failure = crate::ffi::Failure;
        type Numbers = crate::ffi::poly::Numbers;
        type Complex = crate::ffi::poly::Complex;
    }

    extern "Rust" {
        fn standard_vectors(process: &Process) -> Result<col_basis>;

        fn numeric_matrix(kind: Kind, basis: &col_basis, memoised: bool, numbers: &Numbers) -> Result<dmatr>;
        /// With `with_values`, it also sets `values` to those of the entries.
        fn symbolic_matrix(
            kind: Kind,
            basis: &col_basis,
            memoised: bool,
            numbers: &Numbers,
            with_values: bool,
            values: &mut dmatr,
        ) -> Result<poly_matr>;
        fn exchange_matrix(
            kind: Kind,
            basis: &col_basis,
            i: i32,
            j: i32,
            numbers: &Numbers,
        ) -> Result<poly_matr>;
        fn norms(basis: &col_basis, memoised: bool, numbers: &Numbers) -> Result<poly_vec>;
        fn numeric_norms(basis: &col_basis, numbers: &Numbers) -> Result<dvec>;
        fn entry(kind: Kind, bra: &Col_amp, ket: &Col_amp) -> Result<Polynomial>;

        fn decompose(
            kind: Kind,
            basis: &col_basis,
            amplitude: &Col_amp,
            numbers: &Numbers,
        ) -> Result<poly_vec>;
        fn emission_targets(basis: &col_basis, structure: &Col_str, emitter: i32) -> Result<Targets>;
        fn standard_emission_targets(
            process: &Process,
            index: i32,
            emitter: i32,
            result: &mut Targets,
        ) -> *mut Failure;

        // Each of these is conj(u) times a matrix times v.
        fn polynomial_product(u: &poly_vec, rows: &poly_matr, v: &poly_vec) -> Result<Polynomial>;
        fn polynomial_diagonal_product(u: &poly_vec, diagonal: &poly_vec, v: &poly_vec)
        -> Result<Polynomial>;
        fn dense_product(u: &cvec, rows: &dmatr, v: &cvec, result: &mut Complex) -> *mut Failure;
        fn product_with_diagonal_of(u: &cvec, rows: &dmatr, v: &cvec, result: &mut Complex) -> *mut Failure;
        fn diagonal_product(u: &cvec, diagonal: &dvec, v: &cvec, result: &mut Complex) -> *mut Failure;
    }
}

impl From<Kind> for ColBasisKind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Trace => Self::Trace,
            Kind::TreeLevelGluon => Self::TreeLevelGluon,
            Kind::Orthogonal => Self::Orthogonal,
            _ => Self::General,
        }
    }
}

impl Process {
    /// With `codes`, those are its partons.
    pub(super) fn basis(&self, codes: &[i32]) -> Result<api::Basis> {
        let (kind, loops) = match self.kind {
            Kind::Adjoint => (api::BasisKind::Adjoint, None),
            Kind::TreeLevelGluon => (api::BasisKind::TreeGluon, None),
            _ => (api::BasisKind::Trace, Some(unsigned(self.loops, "the number of loops")?)),
        };
        match kind {
            _ if !codes.is_empty() => api::Basis::of(
                &crate::basis::PartonList::from_codes(codes)?,
                &api::BasisChoice { loops, ..kind.into() },
            ),
            api::BasisKind::Adjoint => api::Basis::adjoint(unsigned(self.gluons, "the number of gluons")?),
            _ => self.order().map(api::Vectors::Standard).map(api::Basis::from),
        }
    }

    pub(super) fn order(&self) -> Result<TraceOrder> {
        let quarks = unsigned(self.quarks, "the number of quark pairs")?;
        let gluons = unsigned(self.gluons, "the number of gluons")?;
        match self.kind {
            Kind::TreeLevelGluon => TraceOrder::tree_level_gluon(gluons),
            _ => TraceOrder::to_loops(quarks, gluons, unsigned(self.loops, "the number of loops")?),
        }
    }
}

pub(super) fn basis_of(kind: Kind, vectors: &col_basis) -> Result<ColBasis> {
    ColBasis::copy_of(kind.into(), vectors)
}

fn method(memoised: bool) -> Method {
    if memoised { Method::Memoised } else { Method::EveryEntry }
}

/// Numbers that C++ holds as `std::complex<double>`.
pub(super) fn complex(parts: &[f64]) -> &[Complex64] {
    bytemuck::cast_slice(parts)
}

fn standard_vectors(process: &Process) -> Result<col_basis> {
    guard(|| process.order()?.vectors())
}

/// Rows that several threads fill. They are allocated here, so that this thread's heap holds them.
struct SharedRows<T>(Vec<Mutex<StdVector<T>>>);

impl<T> SharedRows<T> {
    fn square(size: usize) -> Self {
        Self((0..size).map(|_| Mutex::new(List::with_capacity(size))).collect())
    }

    fn filled(self) -> StdVector<StdVector<T>> {
        List::collected(self.0.iter().map(|row| std::mem::replace(&mut *parallel::lock(row), List::EMPTY)))
    }
}

fn numeric_matrix(kind: Kind, basis: &col_basis, memoised: bool, numbers: &Numbers) -> Result<dmatr> {
    guard(|| {
        let size = basis.len();
        memory::require(8.0 * (size as f64).powi(2), || format!("a {size} x {size} matrix"))?;
        let matrix = NumericRows::new(&basis_of(kind, basis)?, &numbers.parameters(), method(memoised))?;
        let rows = SharedRows::square(size);
        matrix.for_each_row(|reader, index| {
            let mut row = parallel::lock(&rows.0[index]);
            row.push_all(std::iter::repeat_n(0.0, size));
            reader.fill(index, &mut row)
        })?;
        Ok(rows.filled())
    })
}

/// A matrix of polynomials, and of their values if there are `parameters`.
fn symbolic(
    kind: Kind,
    basis: &col_basis,
    parameters: Option<classic::Parameters>,
    make: impl FnOnce(&ColBasis) -> Result<SymbolicRows>,
) -> Result<(poly_matr, dmatr)> {
    let size = basis.len();
    require_memory(size, size, 1.0)?;
    let matrix = make(&basis_of(kind, basis)?)?.into_indexed()?;
    let mut values = Vec::new();
    if let Some(parameters) = parameters {
        let what = || format!("the values of {} polynomials", matrix.values.len());
        values = memory::try_collected(matrix.values.iter().map(|sum| parameters.evaluate_real(sum)), what)?;
    }
    let (rows, value_rows) = (SharedRows::square(size), SharedRows::square(parameters.map_or(0, |_| size)));
    matrix.for_each_row(|index, entries| {
        // Each entry is a vector of its own, and the margin must outlast them for an error to be raised.
        memory::require((BYTES_PER_POLYNOMIAL * size) as f64, || {
            format!("a {size} x {size} matrix of polynomials")
        })?;
        parallel::lock(&rows.0[index])
            .push_all(entries.iter().map(|&entry| matrix.values[entry as usize].stored()));
        if let Some(row) = value_rows.0.get(index) {
            parallel::lock(row).push_all(entries.iter().map(|&entry| values[entry as usize]));
        }
        Ok(())
    })?;
    Ok((rows.filled(), value_rows.filled()))
}

fn symbolic_matrix(
    kind: Kind,
    basis: &col_basis,
    memoised: bool,
    numbers: &Numbers,
    with_values: bool,
    values: &mut dmatr,
) -> Result<poly_matr> {
    let parameters = numbers.parameters();
    let products = |basis: &ColBasis| SymbolicRows::scalar_products(basis, method(memoised), &parameters);
    let rows;
    (rows, *values) = guard(|| symbolic(kind, basis, with_values.then_some(parameters), products))?;
    Ok(rows)
}

fn exchange_matrix(kind: Kind, basis: &col_basis, i: i32, j: i32, numbers: &Numbers) -> Result<poly_matr> {
    guard(|| {
        Ok(symbolic(kind, basis, None, |basis| SymbolicRows::exchange(basis, i, j, &numbers.parameters()))?.0)
    })
}

fn norms(basis: &col_basis, memoised: bool, numbers: &Numbers) -> Result<poly_vec> {
    guard(|| {
        polynomials(&basis_of(Kind::Orthogonal, basis)?.diagonal(method(memoised), &numbers.parameters())?)
    })
}

fn numeric_norms(basis: &col_basis, numbers: &Numbers) -> Result<dvec> {
    guard(|| reals(&basis_of(Kind::Orthogonal, basis)?.numeric_norms(&numbers.parameters())?))
}

fn entry(kind: Kind, bra: &Col_amp, ket: &Col_amp) -> Result<Polynomial> {
    guard(|| {
        Ok(ColBasis::new(kind.into(), vec![bra.stored()?, ket.stored()?])
            .entry(0, 1, Method::EveryEntry)?
            .stored())
    })
}

fn decompose(kind: Kind, basis: &col_basis, amplitude: &Col_amp, numbers: &Numbers) -> Result<poly_vec> {
    guard(|| {
        let vectors = SortedVectors { kind: kind.into(), vectors: basis };
        let found = vectors.components(amplitude, &numbers.parameters())?;
        require_polynomials(basis.len())?;
        let mut components = poly_vec::collected(basis.iter().map(|_| Polynomial::zero()));
        found.iter().for_each(|(index, share)| components[*index as usize].assign(share.written()));
        Ok(components)
    })
}

impl From<EmissionTargets> for Targets {
    fn from(targets: EmissionTargets) -> Self {
        let [plus, minus] = [targets.plus, targets.minus]
            .map(|index| index.and_then(|index| index.try_into().ok()).unwrap_or(-1));
        Self { plus, minus }
    }
}

fn emission_targets(basis: &col_basis, structure: &Col_str, emitter: i32) -> Result<Targets> {
    let vectors = SortedVectors { kind: ColBasisKind::Trace, vectors: basis };
    guard(|| vectors.emission_targets(&structure.stored(), emitter).map(Targets::from))
}

fn standard_emission_targets(process: &Process, index: i32, emitter: i32, result: &mut Targets) -> Outcome {
    answer(result, || {
        let order = process.order()?;
        if i32::try_from(order.len()).is_err() {
            refuse!(TooLarge, "an int cannot number the vectors of {order}: the limit is {}", i32::MAX);
        }
        order.emission_targets(unsigned(index, "a vector number")?, emitter).map(Targets::from)
    })
}

fn polynomial_product(u: &poly_vec, rows: &poly_matr, v: &poly_vec) -> Result<Polynomial> {
    guard(|| {
        require_fit(u, rows, v, "P_spm")?;
        let columns = Vec::from_iter((0..v.len()).filter(|&column| !v[column].is_zero()));
        Polynomial::sandwich(u, |row| {
            let entries = &rows[row];
            columns.iter().map(|&column| (&entries[column], &v[column]))
        })
    })
}

fn polynomial_diagonal_product(u: &poly_vec, diagonal: &poly_vec, v: &poly_vec) -> Result<Polynomial> {
    guard(|| Polynomial::sandwich(u, |row| std::iter::once((&diagonal[row], &v[row]))))
}

/// Checks that the matrix is square, and that both vectors have its size.
#[inline]
fn require_fit<T, E>(u: &[T], rows: &[StdVector<E>], v: &[T], name: &str) -> Result<()> {
    #[cold]
    fn misfit(u: usize, v: usize, name: &str, rows: usize, odd_row: Option<usize>) -> Error {
        Error::Mismatch(match odd_row {
            Some(size) => format!("a row of {name} has size {size}, but there are {rows} rows"),
            None => format!("vectors of sizes {u} and {v} do not fit {name}, which has {rows} rows"),
        })
    }
    match rows.iter().map(|row| row.len()).find(|&size| size != rows.len()) {
        None if u.len() == rows.len() && v.len() == rows.len() => Ok(()),
        odd_row => Err(misfit(u.len(), v.len(), name, rows.len(), odd_row)),
    }
}

#[inline]
fn dense_product(u: &cvec, rows: &dmatr, v: &cvec, result: &mut Complex) -> Outcome {
    answer(result, || {
        require_fit(u, rows, v, "d_spm")?;
        Ok(triangle::product(Isa::chosen()?, &|index| &rows[index], u, v).into())
    })
}

#[inline]
fn product_with_diagonal_of(u: &cvec, rows: &dmatr, v: &cvec, result: &mut Complex) -> Outcome {
    answer(result, || {
        require_fit(u, rows, v, "d_spm")?;
        Ok(triangle::diagonal_product(rows.iter().enumerate().map(|(index, row)| row[index]), u, v).into())
    })
}

#[inline]
fn diagonal_product(u: &cvec, diagonal: &dvec, v: &cvec, result: &mut Complex) -> Outcome {
    answer(result, || Ok(triangle::diagonal_product(diagonal.iter().copied(), u, v).into()))
}
