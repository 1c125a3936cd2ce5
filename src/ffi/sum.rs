//! Colour sums, and the order of a basis that is not built.

use std::fmt::Display;
use std::slice;

use num_complex::Complex64;

use super::basis::{Kind, Process, basis_of, complex};
use super::poly::{Complex, Numbers};
use super::wire::decode;
use super::{answer, guard, unsigned};
use crate::api::AnyBasis;
use crate::basis::{AdjointOrder, Basis, BasisKind};
use crate::classic::color::{Amplitude, QuarkLine, Structure};
use crate::error::{Error, Result};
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

pub(super) fn adjoint_order(process: &Process) -> Result<Option<AdjointOrder>> {
    (process.kind == Kind::Adjoint)
        .then(|| AdjointOrder::new(unsigned(process.gluons, "the number of gluons")?))
        .transpose()
}

fn sum_for_basis(kind: Kind, basis: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::new(&basis_of(kind, basis), &numbers.parameters()).map(Box::new))
}

fn sum_for_process(process: &Process, numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| {
        Ok(Box::new(match adjoint_order(process)? {
            Some(order) => ColorSum::adjoint(&order, &numbers.parameters())?,
            None => ColorSum::from_order(&process.order()?, &numbers.parameters())?,
        }))
    })
}

fn sum_for_multiplets(order: &crate::basis::MultipletOrder) -> Result<Box<ColorSum>> {
    guard(|| ColorSum::multiplet(order).map(Box::new))
}

fn sum_for_file(path: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| {
        AnyBasis::read(super::text::path_of(path), None, BasisKind::General)?
            .sum(&numbers.parameters())
            .map(Box::new)
    })
}

fn sum_for_text(text: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>> {
    guard(|| {
        let basis = AnyBasis::from_text(text, None, BasisKind::General)?;
        super::refuse_guesses(basis.warnings())?;
        basis.sum(&numbers.parameters()).map(Box::new)
    })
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
    guard(|| adjoint_order(process)?.map_or_else(|| Ok(process.order()?.len()), |order| Ok(order.len())))
}

fn order_vector(process: &Process, index: usize) -> Result<Vec<i32>> {
    answer(|| match adjoint_order(process)? {
        Some(order) => Ok(QuarkLine::closed(order.ordering(index)?).into()),
        None => process.order()?.vector(index),
    })
}

fn order_amplitude(process: &Process, index: usize) -> Result<Vec<i32>> {
    answer(|| match adjoint_order(process)? {
        Some(order) => order.vector(index),
        None => {
            let order = process.order()?;
            Ok(order.kind().whole_vector(&order.vector(index)?.into()).into_owned())
        }
    })
}

fn order_amplitudes(process: &Process) -> Result<Vec<i32>> {
    answer(|| match adjoint_order(process)? {
        Some(order) => Ok(Basis::adjoint(order.gluons())?.vectors),
        None => {
            let order = process.order()?;
            let whole = |vector: Amplitude| Ok(order.kind().whole_vector(&vector).into_owned());
            Amplitude::list(Basis::from_order(&order)?.vectors.into_iter().map(whole))
        }
    })
}

fn order_index(process: &Process, structure: &[i32]) -> Result<usize> {
    guard(|| {
        let mut structure: Structure = decode(structure);
        let missing = |structure: &Structure, order: &dyn Display| {
            Error::Invalid(format!("{structure} is not in {order}"))
        };
        let Some(order) = adjoint_order(process)? else {
            let order = process.order()?;
            return order.index_of(&structure).ok_or_else(|| missing(&structure, &order));
        };
        structure.normal_order();
        let trace =
            if let [line @ QuarkLine { open: false, .. }] = structure.lines() { line.partons() } else { &[] };
        order.index_of(trace).ok_or_else(|| missing(&structure, &order))
    })
}
