//! Colour sums, and the order of a basis that is not built.

use std::slice;

use num_complex::Complex64;

use super::basis::{Kind, Process, basis_of, complex};
use super::guard;
use super::objects::{Col_amp, Col_str, amplitudes, col_basis};
use super::poly::{Complex, Numbers};
use crate::api::{Basis, Values};
use crate::classic::Parameters;
use crate::error::Result;
use crate::notation::Reading;
use crate::runtime::memory;
use crate::sum::{Asked, ColorSum, Listed, Precision, Scattered, SplitAmplitudes, Subject};
use bridge::{Lists, Split};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// A call for lists of amplitudes. With bras, the results are complex.
    struct Lists {
        count: usize,
        has_bras: bool,
        with_correlators: bool,
        is_summed: bool,
    }

    /// A call for amplitudes whose events are innermost.
    struct Split {
        events: usize,
        stride: usize,
        with_correlators: bool,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Col_str = crate::ffi::objects::Col_str;
        type Col_amp = crate::ffi::objects::Col_amp;
        type col_basis = crate::ffi::objects::col_basis;
    }

    extern "C++" {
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
        fn sum_for_basis(kind: Kind, basis: &col_basis, numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_process(process: &Process, codes: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_file(path: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_text(text: &[u8], numbers: &Numbers) -> Result<Box<ColorSum>>;
        fn sum_for_multiplets(order: &MultipletOrder) -> Result<Box<ColorSum>>;
        fn size(self: &ColorSum) -> usize;
        fn sum_product(sum: &ColorSum, u: &[f64], v: &[f64]) -> Result<Complex>;
        fn sum_apply(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()>;
        fn sum_square(sum: &ColorSum, v: &[f64]) -> Result<f64>;
        /// Writes each amplitude's square, or its correlators row after row.
        fn sum_adjacent(
            sum: &ColorSum,
            lists: &Lists,
            bras: &[f64],
            kets: &[f64],
            out: &mut [f64],
        ) -> Result<()>;
        unsafe fn sum_scattered(
            sum: &ColorSum,
            lists: &Lists,
            starts: *const *const f64,
            out: &mut [f64],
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
        fn highest_parton(self: &ColorSum) -> usize;
        /// The same, if there are correlators and room for them.
        fn correlator_size(sum: &ColorSum) -> Result<usize>;

        fn order_size(process: &Process, codes: &[i32]) -> Result<usize>;
        /// A structure. For a chain of f's it is the trace of its ordering.
        fn order_vector(process: &Process, codes: &[i32], index: usize) -> Result<Col_str>;
        /// The whole vector, as an amplitude.
        fn order_amplitude(process: &Process, codes: &[i32], index: usize) -> Result<Col_amp>;
        fn order_amplitudes(process: &Process, codes: &[i32]) -> Result<col_basis>;
        fn order_index(process: &Process, codes: &[i32], structure: &Col_str) -> Result<usize>;
    }
}

fn sum_for_basis(kind: Kind, basis: &col_basis, numbers: &Numbers) -> Result<Box<ColorSum>> {
    // CF takes its SU(Nc) value, whatever the caller has set.
    let parameters = Parameters::new(numbers.nc, numbers.tr)?;
    guard(|| ColorSum::of(Subject::of_basis(&basis_of(kind, basis)?, parameters)?).map(Box::new))
}

fn sum_for(numbers: &Numbers, basis: impl FnOnce(&Reading) -> Result<Basis>) -> Result<Box<ColorSum>> {
    guard(|| {
        let values = Values::of_doubles(&numbers.parameters())?;
        ColorSum::new(&basis(&Reading::default().with_tr(values.tr.clone()))?, &values).map(Box::new)
    })
}

fn sum_for_process(process: &Process, codes: &[i32], numbers: &Numbers) -> Result<Box<ColorSum>> {
    sum_for(numbers, |_| process.basis(codes))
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

fn sum_product(sum: &ColorSum, u: &[f64], v: &[f64]) -> Result<Complex> {
    guard(|| sum.product(complex(u), complex(v)).map(Complex::from))
}

fn sum_apply(sum: &ColorSum, v: &[f64], result: &mut [f64]) -> Result<()> {
    guard(|| sum.apply_into(complex(v), bytemuck::cast_slice_mut(result)))
}

fn sum_square(sum: &ColorSum, v: &[f64]) -> Result<f64> {
    guard(|| sum.square(complex(v)))
}

impl Lists {
    fn run(&self, sum: &ColorSum, lists: [Listed; 2], results: &mut [f64]) -> Result<()> {
        let asked = match (self.is_summed, self.with_correlators) {
            (true, _) => Asked::SummedCorrelators,
            (_, true) => Asked::Correlators,
            _ => Asked::Squares,
        };
        guard(|| sum.run(&lists[usize::from(!self.has_bras)..], self.count, asked, results))
    }
}

fn sum_adjacent(sum: &ColorSum, lists: &Lists, bras: &[f64], kets: &[f64], out: &mut [f64]) -> Result<()> {
    lists.run(sum, [bras, kets].map(|all| Listed::Adjacent(complex(all))), out)
}

/// C++'s list of amplitudes, by where each starts.
struct Amplitudes {
    starts: *const *const f64,
    doubles: usize,
}

// SAFETY: the amplitudes are only read.
unsafe impl Sync for Amplitudes {}

impl Scattered for Amplitudes {
    fn amplitude(&self, index: usize) -> &[Complex64] {
        // SAFETY: the promise to `sum_scattered`.
        complex(unsafe { slice::from_raw_parts(*self.starts.add(index), self.doubles) })
    }
}

/// # Safety
/// `starts` points to a pointer for each ket, and then for each bra. Each points to `sum.size()` complex numbers.
unsafe fn sum_scattered(
    sum: &ColorSum,
    lists: &Lists,
    starts: *const *const f64,
    out: &mut [f64],
) -> Result<()> {
    let list = |first| Amplitudes { starts: starts.wrapping_add(first), doubles: 2 * sum.size() };
    lists.run(sum, [Listed::Anywhere(&list(lists.count)), Listed::Anywhere(&list(0))], out)
}

fn sum_split<T: Precision>(
    sum: &ColorSum,
    split: &Split,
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

fn order_size(process: &Process, codes: &[i32]) -> Result<usize> {
    guard(|| Ok(process.basis(codes)?.len()))
}

fn order_vector(process: &Process, codes: &[i32], index: usize) -> Result<Col_str> {
    guard(|| Ok(process.basis(codes)?.structure(index)?.stored()))
}

fn order_amplitude(process: &Process, codes: &[i32], index: usize) -> Result<Col_amp> {
    guard(|| process.basis(codes)?.amplitude(index)?.stored())
}

fn order_amplitudes(process: &Process, codes: &[i32]) -> Result<col_basis> {
    guard(|| amplitudes(process.basis(codes)?.doubles()?.into_owned().into_whole_vectors()?))
}

fn order_index(process: &Process, codes: &[i32], structure: &Col_str) -> Result<usize> {
    guard(|| process.basis(codes)?.index_of_structure(structure.stored()))
}
