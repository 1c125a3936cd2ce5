//! Colour sums, and the order of a basis that is not built.

use std::slice;

use num_complex::Complex64;

use super::basis::{Kind, Process, basis_of, complex};
use super::poly::{Complex, Numbers};
use super::wire::decode;
use super::{answer, guard};
use crate::api::{Basis, Values};
use crate::error::Result;
use crate::notation::Reading;
use crate::runtime::memory;
use crate::sum::{ColorSum, Listed, Precision, Scattered, SplitAmplitudes};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// A call for amplitudes whose events are innermost.
    struct Split {
        events: usize,
        stride: usize,
        with_correlators: bool,
    }

    unsafe extern "C++" {
        include!("colorfull/src/ffi/multiplet.rs.h");

        type Kind = crate::ffi::basis::Kind;
        type Process = crate::ffi::basis::Process;
        type MultipletOrder = crate::basis::MultipletOrder;
        type Numbers = crate::ffi::poly::Numbers;
        type Complex = crate::ffi::poly::Complex;
    }

    // Amplitudes hold real and imaginary parts in turn.
    extern "Rust" {
        type ColorSum;
        fn sum_for_basis(kind: Kind, basis: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_process(process: &Process, numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_file(path: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_text(text: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_multiplets(order: &MultipletOrder) -> Result<Box<ColorSum>>;
        fn sum_size(sum: &ColorSum) -> usize;
        fn sum_product(sum: &ColorSum, u: &[f64], v: &[f64]) -> Result<Complex>;
        fn sum_apply(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()>;
        fn sum_square(sum: &ColorSum, v: &[f64]) -> Result<f64>;
        /// Writes each amplitude's square, or its correlators row after row.
        fn sum_adjacent(
            sum: &ColorSum,
            amplitudes: &[f64],
            count: usize,
            with_correlators: bool,
            results: &mut [f64],
        ) -> Result<()>;
        unsafe fn sum_scattered(
            sum: &ColorSum,
            amplitudes: *const *const f64,
            count: usize,
            with_correlators: bool,
            results: &mut [f64],
        ) -> Result<()>;
        unsafe fn sum_summed_correlators(
            sum: &ColorSum,
            amplitudes: *const *const f64,
            count: usize,
            total: &mut [f64],
        ) -> Result<()>;
        /// The same between each bra and its ket, where the results are complex.
        fn sum_adjacent_pairs(
            sum: &ColorSum,
            bras: &[f64],
            kets: &[f64],
            count: usize,
            with_correlators: bool,
            results: &mut [f64],
        ) -> Result<()>;
        unsafe fn sum_scattered_pairs(
            sum: &ColorSum,
            bras: *const *const f64,
            kets: *const *const f64,
            count: usize,
            with_correlators: bool,
            results: &mut [f64],
        ) -> Result<()>;
        fn sum_split(
            sum: &ColorSum,
            split: &Split,
            re: &[f64],
            im: &[f64],
            weights: &[f64],
            results: &mut [f64],
        ) -> Result<()>;
        fn sum_split_floats(
            sum: &ColorSum,
            split: &Split,
            re: &[f32],
            im: &[f32],
            weights: &[f32],
            results: &mut [f32],
        ) -> Result<()>;
        fn highest_parton(sum: &ColorSum) -> usize;
        /// The same, if there are correlators and room for them.
        fn correlator_size(sum: &ColorSum) -> Result<usize>;

        fn order_size(process: &Process) -> Result<usize>;
        /// A structure. For a chain of f's it is the trace of its ordering.
        fn order_vector(process: &Process, index: usize) -> Result<Vec<i32>>;
        /// The whole vector, as an amplitude.
        fn order_amplitude(process: &Process, index: usize) -> Result<Vec<i32>>;
        fn order_amplitudes(process: &Process) -> Result<Vec<i32>>;
        fn order_index(process: &Process, structure: &[i32]) -> Result<usize>;
    }
}

fn sum_for_basis(kind: Kind, basis: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::from_vectors(&basis_of(kind, basis), &numbers.parameters()).map(Box::new))
}

fn sum_for(numbers: &Numbers, basis: impl FnOnce(&Reading) -> Result<Basis>) -> Result<Box<ColorSum>> {
    guard(|| {
        let values = Values::of_doubles(&numbers.parameters())?;
        ColorSum::new(&basis(&Reading::default().with_tr(values.tr.clone()))?, &values).map(Box::new)
    })
}

fn sum_for_process(process: &Process, numbers: &Numbers) -> Result<Box<ColorSum>> {
    sum_for(numbers, |_| process.basis())
}

fn sum_for_file(path: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>> {
    sum_for(numbers, |reading| Basis::read(super::text::path_of(path), reading, None))
}

fn sum_for_text(text: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>> {
    sum_for(numbers, |reading| Basis::read(text, reading, None))
}

fn sum_for_multiplets(order: &crate::basis::MultipletOrder) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::new(&super::multiplet::basis_for(order), &Values::default()).map(Box::new))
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

fn sum_square(sum: &ColorSum, v: &[f64]) -> Result<f64> {
    guard(|| sum.square(complex(v)))
}

fn sum_adjacent(
    sum: &ColorSum,
    amplitudes: &[f64],
    count: usize,
    with_correlators: bool,
    results: &mut [f64],
) -> Result<()> {
    guard(|| sum.run_listed(Listed::Adjacent(complex(amplitudes)), count, with_correlators, results))
}

/// C++'s list of amplitudes, by where each starts.
struct Amplitudes {
    starts: *const *const f64,
    doubles: usize,
}

// SAFETY: the amplitudes are only read.
unsafe impl Sync for Amplitudes {}

impl Amplitudes {
    /// # Safety
    /// There is a start for each index that will be asked for, and it points to `sum.size()` complex numbers.
    unsafe fn new(sum: &ColorSum, starts: *const *const f64) -> Self {
        Self { starts, doubles: 2 * sum.size() }
    }
}

impl Scattered for Amplitudes {
    fn amplitude(&self, index: usize) -> &[Complex64] {
        // SAFETY: the promise to `new`.
        complex(unsafe { slice::from_raw_parts(*self.starts.add(index), self.doubles) })
    }
}

/// # Safety
/// `amplitudes` points to `count` pointers, and each of those to `sum.size()` complex numbers.
unsafe fn sum_scattered(
    sum: &ColorSum,
    amplitudes: *const *const f64,
    count: usize,
    with_correlators: bool,
    results: &mut [f64],
) -> Result<()> {
    // SAFETY: the caller's promise.
    let amplitudes = unsafe { Amplitudes::new(sum, amplitudes) };
    guard(|| sum.run_listed(Listed::Anywhere(&amplitudes), count, with_correlators, results))
}

/// # Safety
/// As for [`sum_scattered`].
unsafe fn sum_summed_correlators(
    sum: &ColorSum,
    amplitudes: *const *const f64,
    count: usize,
    total: &mut [f64],
) -> Result<()> {
    // SAFETY: the caller's promise.
    let amplitudes = unsafe { Amplitudes::new(sum, amplitudes) };
    guard(|| sum.sum_listed_correlators(Listed::Anywhere(&amplitudes), count, total))
}

/// # Safety
/// As for [`sum_scattered`], for both lists.
unsafe fn sum_scattered_pairs(
    sum: &ColorSum,
    bras: *const *const f64,
    kets: *const *const f64,
    count: usize,
    with_correlators: bool,
    results: &mut [f64],
) -> Result<()> {
    // SAFETY: the caller's promise.
    let [bras, kets] = [bras, kets].map(|starts| unsafe { Amplitudes::new(sum, starts) });
    guard(|| {
        sum.run_pairs([Listed::Anywhere(&bras), Listed::Anywhere(&kets)], count, with_correlators, results)
    })
}

fn sum_adjacent_pairs(
    sum: &ColorSum,
    bras: &[f64],
    kets: &[f64],
    count: usize,
    with_correlators: bool,
    results: &mut [f64],
) -> Result<()> {
    guard(|| {
        sum.run_pairs(
            [bras, kets].map(|all| Listed::Adjacent(complex(all))),
            count,
            with_correlators,
            results,
        )
    })
}

fn sum_split<T: Precision>(
    sum: &ColorSum,
    split: &bridge::Split,
    re: &[T],
    im: &[T],
    weights: &[T],
    results: &mut [T],
) -> Result<()> {
    let amplitudes =
        SplitAmplitudes::new(re, im, split.events).with_stride(split.stride).with_helicities(weights);
    guard(|| match split.with_correlators {
        true => sum.split_correlators(&amplitudes, results),
        false => sum.split_squares(&amplitudes, results),
    })
}

use sum_split as sum_split_floats;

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

fn order_size(process: &Process) -> Result<usize> {
    guard(|| Ok(process.basis()?.len()))
}

fn order_vector(process: &Process, index: usize) -> Result<Vec<i32>> {
    answer(|| process.basis()?.structure(index))
}

fn order_amplitude(process: &Process, index: usize) -> Result<Vec<i32>> {
    answer(|| Ok(process.basis()?.amplitude(index)?.into_owned()))
}

fn order_amplitudes(process: &Process) -> Result<Vec<i32>> {
    answer(|| process.basis()?.doubles()?.into_owned().into_whole_vectors())
}

fn order_index(process: &Process, structure: &[i32]) -> Result<usize> {
    guard(|| process.basis()?.index_of_structure(decode(structure)))
}
