//! Bases and their matrices.

use std::slice;

use num_complex::Complex64;

use super::poly::{Complex, Numbers};
use super::wire::{Encode, decode, encode};
use super::{answer, guard, unsigned};
use crate::api;
use crate::basis::{
    ColBasis, ColBasisKind, Indexed, NumericRows, SymbolicRows, TraceOrder, emission_terms, require_memory,
    terms_to_locate,
};
use crate::classic::{Method, Structure};
use crate::error::{Error, Result, refuse};
use crate::runtime::memory;
use crate::runtime::simd::Isa;
use crate::sum::triangle;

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

    unsafe extern "C++" {
        include!("colorfull/src/ffi/poly.rs.h");
        include!("colorfull/cpp/bridge/rows.h");

        type Numbers = crate::ffi::poly::Numbers;
        type Complex = crate::ffi::poly::Complex;

        type RealRows;
        fn reserve(self: &RealRows, size: usize) -> Result<()>;
        fn row(self: &RealRows, index: usize) -> *mut f64;

        type PolynomialRows;
        fn fill(self: &PolynomialRows, index: usize, values: &[u32]) -> Result<()>;
    }

    extern "Rust" {
        /// The number of vectors, if there is room for them.
        fn basis_size(process: &Process) -> Result<usize>;
        /// The vectors of one shape: the number of vectors, their lines' lengths, then all their partons.
        fn vectors_of_shape(process: &Process, shape: usize) -> Result<Vec<i32>>;

        fn numeric_matrix(
            kind: Kind,
            basis: &[i32],
            numbers: &Numbers,
            memoised: bool,
            rows: &RealRows,
        ) -> Result<()>;
        fn norms(basis: &[i32], memoised: bool, numbers: &Numbers) -> Result<Vec<i32>>;
        fn numeric_norms(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        fn entry(kind: Kind, two_vectors: &[i32]) -> Result<Vec<i32>>;

        type Symbolic;
        fn symbolic_matrix(
            kind: Kind,
            basis: &[i32],
            memoised: bool,
            numbers: &Numbers,
        ) -> Result<Box<Symbolic>>;
        fn exchange_matrix(
            kind: Kind,
            basis: &[i32],
            i: i32,
            j: i32,
            numbers: &Numbers,
        ) -> Result<Box<Symbolic>>;
        fn distinct_values(matrix: &Symbolic) -> Result<Vec<i32>>;
        fn fill_rows(matrix: &Symbolic, rows: &PolynomialRows) -> Result<()>;

        /// The components that are not zero, each after its index.
        fn decompose(kind: Kind, basis: &[i32], amplitude: &[i32], numbers: &Numbers) -> Result<Vec<i32>>;
        /// An amplitude's terms, each after its index in the standard basis.
        fn ranked_terms(kind: Kind, amplitude: &[i32], model: &[i32]) -> Result<Vec<i32>>;
        /// As `ranked_terms`, for the terms with the new gluon after and before the emitter.
        fn ranked_emission(kind: Kind, structure: &[i32], emitter: i32, model: &[i32]) -> Result<Vec<i32>>;
        fn emission_targets(basis: &[i32], structure: &[i32], emitter: i32) -> Result<Vec<i32>>;
        fn standard_emission_targets(process: &Process, index: i32, emitter: i32) -> Result<Vec<i32>>;

        /// `u` and `v` hold real and imaginary parts in turn.
        unsafe fn dense_product(rows: *const *const f64, u: &[f64], v: &[f64]) -> Result<Complex>;
        fn diagonal_product(diagonal: &[f64], u: &[f64], v: &[f64]) -> Result<Complex>;
    }
}

// SAFETY: after `reserve`, calls for different rows touch different vectors, and each row is asked for once.
unsafe impl Sync for bridge::RealRows {}
// SAFETY: likewise, and the values that the rows are copied from are only read.
unsafe impl Sync for bridge::PolynomialRows {}

struct Symbolic(Indexed);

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
    pub(super) fn basis(&self) -> Result<api::Basis> {
        let gluons = unsigned(self.gluons, "the number of gluons")?;
        match self.kind {
            Kind::Adjoint => api::Basis::adjoint(gluons),
            _ => self.order().map(api::Vectors::Standard).map(api::Basis),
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

pub(super) fn basis_of(kind: Kind, words: &[i32]) -> ColBasis {
    ColBasis::new(kind.into(), decode(words))
}

fn method(memoised: bool) -> Method {
    if memoised { Method::Memoised } else { Method::EveryEntry }
}

/// Numbers that C++ holds as `std::complex<double>`.
pub(super) fn complex(parts: &[f64]) -> &[Complex64] {
    bytemuck::cast_slice(parts)
}

/// For a matrix that C++ could not allocate.
fn out_of_memory(size: usize, bytes_per_entry: usize) -> Error {
    memory::refused((size * size * bytes_per_entry) as f64, &|| format!("a {size} x {size} matrix"))
}

fn basis_size(process: &Process) -> Result<usize> {
    guard(|| {
        let order = process.order()?;
        order.require_memory().map(|()| order.len())
    })
}

fn vectors_of_shape(process: &Process, shape: usize) -> Result<Vec<i32>> {
    guard(|| {
        let order = process.order()?;
        let shape = &order.shapes()[shape];
        let header = encode(&(shape.len(), shape.lengths.to_vec()));
        let partons: usize = shape.lengths.iter().sum();
        let mut words = memory::reserved(header.len() + shape.len() * partons, || order.to_string())?;
        words.extend(header);
        shape.for_each(|word| words.extend_from_slice(word));
        Ok(words)
    })
}

fn numeric_matrix(
    kind: Kind,
    basis: &[i32],
    numbers: &Numbers,
    memoised: bool,
    rows: &bridge::RealRows,
) -> Result<()> {
    guard(|| {
        let basis = basis_of(kind, basis);
        let size = basis.len();
        memory::require(8.0 * (size as f64).powi(2), || format!("a {size} x {size} matrix"))?;
        let matrix = NumericRows::new(&basis, &numbers.parameters(), method(memoised))?;
        drop(basis);
        rows.reserve(size).map_err(|_| out_of_memory(size, size_of::<f64>()))?;
        matrix.for_each_row(|reader, index| {
            // SAFETY: `row` returns `size` initialised doubles, and no other call gets this index.
            reader.fill(index, unsafe { slice::from_raw_parts_mut(rows.row(index), size) })
        })
    })
}

fn norms(basis: &[i32], memoised: bool, numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).diagonal(method(memoised), &numbers.parameters()))
}

fn numeric_norms(basis: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| basis_of(Kind::Orthogonal, basis).numeric_norms(&numbers.parameters()))
}

fn entry(kind: Kind, two_vectors: &[i32]) -> Result<Vec<i32>> {
    answer(|| basis_of(kind, two_vectors).entry(0, 1, Method::EveryEntry))
}

fn symbolic(
    kind: Kind,
    basis: &[i32],
    make: impl FnOnce(&ColBasis) -> Result<SymbolicRows>,
) -> Result<Box<Symbolic>> {
    guard(|| {
        let basis = basis_of(kind, basis);
        require_memory(basis.len(), basis.len(), 1.0)?;
        Ok(Box::new(Symbolic(make(&basis)?.into_indexed()?)))
    })
}

fn symbolic_matrix(kind: Kind, basis: &[i32], memoised: bool, numbers: &Numbers) -> Result<Box<Symbolic>> {
    symbolic(kind, basis, |basis| {
        SymbolicRows::scalar_products(basis, method(memoised), &numbers.parameters())
    })
}

fn exchange_matrix(kind: Kind, basis: &[i32], i: i32, j: i32, numbers: &Numbers) -> Result<Box<Symbolic>> {
    symbolic(kind, basis, |basis| SymbolicRows::exchange(basis, i, j, &numbers.parameters()))
}

fn distinct_values(matrix: &Symbolic) -> Result<Vec<i32>> {
    guard(|| Ok(encode(&matrix.0.values)))
}

fn fill_rows(matrix: &Symbolic, rows: &bridge::PolynomialRows) -> Result<()> {
    let fill = |index, values: &[u32]| {
        // Each entry is a vector of its own, and the margin must outlast them for an error to be raised.
        memory::require(128.0 * values.len() as f64, || {
            format!("a {0} x {0} matrix of polynomials", values.len())
        })?;
        rows.fill(index, values).map_err(|_| out_of_memory(values.len(), 128))
    };
    guard(|| matrix.0.for_each_row(fill))
}

fn decompose(kind: Kind, basis: &[i32], amplitude: &[i32], numbers: &Numbers) -> Result<Vec<i32>> {
    answer(|| {
        let column = basis_of(kind, basis).components(&[decode(amplitude)], &numbers.parameters())?.remove(0);
        Ok(Vec::from_iter(column.into_iter().map(|(index, share)| (index as usize, share))))
    })
}

fn ranked(kind: Kind, term: Structure) -> impl Encode {
    (TraceOrder::standard_index(kind.into(), &term), term)
}

fn ranked_terms(kind: Kind, amplitude: &[i32], model: &[i32]) -> Result<Vec<i32>> {
    answer(|| {
        let terms = terms_to_locate(decode(amplitude), &decode(model))?;
        Ok(Vec::from_iter(terms.into_iter().map(|term| ranked(kind, term))))
    })
}

fn ranked_emission(kind: Kind, structure: &[i32], emitter: i32, model: &[i32]) -> Result<Vec<i32>> {
    answer(|| {
        let terms = emission_terms(&decode(structure), emitter)?;
        let legs = decode::<crate::classic::color::Amplitude>(model).legs()?;
        if let Some((legs, term)) = legs.zip(terms.iter().flatten().next()) {
            legs.require_of(term)?;
        }
        // A term that does not exist has no lines.
        Ok(Vec::from(terms.map(|term| ranked(kind, term.unwrap_or(Structure::one())))))
    })
}

fn emission_targets(basis: &[i32], structure: &[i32], emitter: i32) -> Result<Vec<i32>> {
    answer(|| {
        let targets = basis_of(Kind::Trace, basis).emission_targets(&decode(structure), emitter)?;
        Ok((targets.plus, targets.minus))
    })
}

fn standard_emission_targets(process: &Process, index: i32, emitter: i32) -> Result<Vec<i32>> {
    answer(|| {
        let order = process.order()?;
        if i32::try_from(order.len()).is_err() {
            refuse!(TooLarge, "an int cannot number the vectors of {order}: the limit is {}", i32::MAX);
        }
        let targets = order.emission_targets(unsigned(index, "a vector number")?, emitter)?;
        Ok((targets.plus, targets.minus))
    })
}

/// # Safety
/// `rows` points to as many rows as `u` and `v` have complex numbers, each with that many entries.
unsafe fn dense_product(rows: *const *const f64, u: &[f64], v: &[f64]) -> Result<Complex> {
    let size = u.len() / 2;
    // SAFETY: the caller's promise; the kernel asks only for rows below `size`.
    let row = |index: usize| unsafe { slice::from_raw_parts(*rows.add(index), size) };
    guard(|| Ok(triangle::product(Isa::chosen()?, &row, complex(u), complex(v)).into()))
}

fn diagonal_product(diagonal: &[f64], u: &[f64], v: &[f64]) -> Result<Complex> {
    guard(|| Ok(triangle::diagonal_product(diagonal, complex(u), complex(v)).into()))
}
