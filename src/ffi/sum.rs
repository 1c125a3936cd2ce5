//! Colour sums, and the order of a basis that is not built.

use std::slice;

use super::basis::{Kind, Process, basis_of, complex};
use super::poly::{Complex, Numbers};
use super::wire::decode;
use super::{answer, guard};
use crate::error::{Result, refuse};
use crate::memory;
use crate::sum::ColorSum;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    unsafe extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Kind = crate::ffi::basis::Kind;
        type Process = crate::ffi::basis::Process;
        type Numbers = crate::ffi::poly::Numbers;
        type Complex = crate::ffi::poly::Complex;
    }

    // Amplitudes hold real and imaginary parts in turn.
    extern "Rust" {
        type ColorSum;
        fn sum_for_basis(kind: Kind, basis: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_process(process: &Process, numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_size(sum: &ColorSum) -> usize;
        fn sum_product(sum: &ColorSum, u: &[f64], v: &[f64]) -> Result<Complex>;
        fn sum_apply(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()>;
        unsafe fn sum_squares(
            sum: &ColorSum,
            amplitudes: *const *const f64,
            squares: &mut [f64],
        ) -> Result<()>;
        fn highest_parton(sum: &ColorSum) -> usize;
        /// The same, if there are correlators and room for them.
        fn correlator_size(sum: &ColorSum) -> Result<usize>;
        /// Row after row.
        fn sum_correlators(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()>;

        fn order_size(process: &Process) -> Result<usize>;
        fn order_vector(process: &Process, index: usize) -> Result<Vec<i32>>;
        fn order_index(process: &Process, structure: &[i32]) -> Result<usize>;
    }
}

fn sum_for_basis(kind: Kind, basis: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::new(&basis_of(kind, basis), &numbers.parameters()).map(Box::new))
}

fn sum_for_process(process: &Process, numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::from_order(&process.order()?, &numbers.parameters()).map(Box::new))
}

fn sum_size(sum: &ColorSum) -> usize {
    sum.size()
}

fn sum_product(sum: &ColorSum, u: &[f64], v: &[f64]) -> Result<Complex> {
    guard(|| sum.product(complex(u), complex(v)).map(Complex::from))
}

fn sum_apply(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()> {
    guard(|| sum.apply_into(complex(v), bytemuck::cast_slice_mut(result)))
}

/// # Safety
/// `amplitudes` points to one pointer for each square, and each of those to `sum.size()` complex numbers.
unsafe fn sum_squares(sum: &ColorSum, amplitudes: *const *const f64, squares: &mut [f64]) -> Result<()> {
    struct Amplitudes(*const *const f64, usize);
    // SAFETY: the amplitudes are only read.
    unsafe impl Sync for Amplitudes {}
    let amplitudes = &Amplitudes(amplitudes, 2 * sum.size());
    // SAFETY: the caller's promise; only indices of squares are asked for.
    let amplitude =
        move |index: usize| complex(unsafe { slice::from_raw_parts(*amplitudes.0.add(index), amplitudes.1) });
    guard(|| sum.squares_into(&amplitude, squares))
}

fn correlator_size(sum: &ColorSum) -> Result<usize> {
    guard(|| {
        let size = sum.partons()?;
        memory::require(8.0 * (size as f64).powi(2), || format!("a {size} x {size} matrix of correlators"))?;
        Ok(size)
    })
}

fn highest_parton(sum: &ColorSum) -> usize {
    sum.highest_parton()
}

fn sum_correlators(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()> {
    guard(|| sum.correlators(complex(v)).map(|matrix| result.copy_from_slice(matrix.entries())))
}

fn order_size(process: &Process) -> Result<usize> {
    guard(|| Ok(process.order()?.len()))
}

fn order_vector(process: &Process, index: usize) -> Result<Vec<i32>> {
    answer(|| process.order()?.vector(index))
}

fn order_index(process: &Process, structure: &[i32]) -> Result<usize> {
    guard(|| {
        let (order, structure) = (process.order()?, decode(structure));
        match order.index_of(&structure) {
            Some(index) => Ok(index),
            None => refuse!(Invalid, "{structure} is not in {order}"),
        }
    })
}
