//! Lines, structures and amplitudes.

use std::cmp::Ordering;
use std::pin::Pin;
use std::slice;

use super::objects::{Col_amp, Col_str, Monomial, Polynomial, Quark_line, as_amplitude};
use super::{Outcome, SUCCESS, answer, guard, outcome, surely, unknown, unsigned};
use crate::classic::{Amplitude, Parton, PartonKind, renumber};
use crate::error::Result;
use crate::runtime::memory;
use bridge::{AmplitudeEdit, LineEdit, Numbering, Renaming, Role, StructureEdit};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    enum LineEdit {
        Neighbours,
        NextNeighbours,
        NeighboursAt,
        NextNeighboursAt,
    }

    enum StructureEdit {
        Conjugate,
        NormalOrder,
        Simplify,
        RemoveEmptyLines,
        RemoveOneRings,
        NextNeighbours,
        TwoRings,
    }

    enum AmplitudeEdit {
        Conjugate,
        NormalOrder,
        Simplify,
        RemoveOneRings,
        AbsorbScalars,
        CollectTerms,
        GluonsWithinLines,
        OneGluon,
        Contract,
    }

    enum Role {
        Quark,
        Antiquark,
        Gluon,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Monomial = crate::ffi::objects::Monomial;
        type Polynomial = crate::ffi::objects::Polynomial;
        type Quark_line = crate::ffi::objects::Quark_line;
        type Col_str = crate::ffi::objects::Col_str;
        type Col_amp = crate::ffi::objects::Col_amp;
    }

    unsafe extern "C++" {
        include!("colorfull/src/ffi/poly.rs.h");

        type Failure = crate::ffi::Failure;
        type Renaming;
        fn rename(self: &Renaming, parton: &mut i32) -> bool;

        type Numbering;
        fn add(self: Pin<&mut Numbering>, old_number: i32, new_number: i32) -> Result<()>;
    }

    // What is changed in place must not be a part of another argument. A `result` comes as C++ constructs it, and a
    // factor is a polynomial's terms.
    extern "Rust" {
        fn conjugate_line(line: &mut Quark_line);
        fn order_line(line: &mut Quark_line) -> *mut Failure;
        fn edit_line(line: &mut Quark_line, change: LineEdit, place: usize) -> *mut Failure;
        fn scale_line(line: &Quark_line, factor: &[Monomial], result: &mut Quark_line) -> *mut Failure;
        fn split_line(
            line: &Quark_line,
            first: i32,
            second: i32,
            outer: &mut Quark_line,
            inner: &mut Quark_line,
        ) -> *mut Failure;
        /// Which of two stands first: 1, 2, or 0 if neither.
        fn first_line(a: &Quark_line, b: &Quark_line) -> i32;

        fn edit_structure(structure: &mut Col_str, change: StructureEdit) -> *mut Failure;
        fn first_structure(a: &Col_str, b: &Col_str) -> i32;
        fn role_of(structure: &Col_str, parton: i32, result: &mut Role) -> *mut Failure;
        fn follows(structure: &Col_str, first: i32, second: i32, result: &mut bool) -> *mut Failure;
        fn are_neighbours(structure: &Col_str, a: i32, b: i32, result: &mut bool) -> *mut Failure;
        fn scale_structure(structure: &Col_str, factor: &[Monomial], result: &mut Col_str) -> *mut Failure;
        fn multiply_lines(a: &Quark_line, b: &Quark_line, result: &mut Col_str) -> *mut Failure;
        fn multiply_by_line(a: &Col_str, b: &Quark_line, result: &mut Col_str) -> *mut Failure;
        fn multiply_structures(a: &Col_str, b: &Col_str, result: &mut Col_str) -> *mut Failure;
        /// It leaves `bra` conjugated.
        fn close_structures(bra: &mut Col_str, ket: &Col_str, result: &mut Col_str) -> *mut Failure;
        fn renumber_structures(a: &mut Col_str, b: &mut Col_str) -> *mut Failure;
        fn rename_structure(structure: &Col_str, numbers: &Renaming, result: &mut Col_str) -> *mut Failure;
        fn numbering_after_split(
            structure: &Col_str,
            quark: i32,
            antiquark: i32,
            numbers: Pin<&mut Numbering>,
        ) -> *mut Failure;
        fn emit_from_structure(structure: &Col_str, emitter: i32, gluon: i32) -> Result<Col_amp>;
        fn exchange_in_structure(structure: &Col_str, i: i32, j: i32) -> Result<Col_amp>;
        fn split_in_structure(structure: &Col_str, gluon: i32, quark: i32, antiquark: i32)
        -> Result<Col_amp>;
        fn product_of_structures(bra: &Col_str, ket: &Col_str) -> Result<Polynomial>;

        fn edit_terms(amplitude: &mut Col_amp, change: StructureEdit) -> *mut Failure;
        fn edit_amplitude(amplitude: &mut Col_amp, change: AmplitudeEdit) -> *mut Failure;
        fn scale_amplitude(amplitude: &Col_amp, factor: &[Monomial], result: &mut Col_amp) -> *mut Failure;
        fn multiply_amplitudes(a: &Col_amp, b: &Col_amp) -> Result<Col_amp>;
        fn multiply_by_structure(a: &Col_amp, b: &Col_str) -> Result<Col_amp>;
        fn close_amplitudes(bra: &Col_amp, ket: &Col_amp) -> Result<Col_amp>;
        fn rename_amplitude(amplitude: &Col_amp, numbers: &Renaming) -> Result<Col_amp>;
        fn emit_gluon(amplitude: &Col_amp, emitter: i32, gluon: i32) -> Result<Col_amp>;
        fn exchange_gluon(amplitude: &Col_amp, i: i32, j: i32) -> Result<Col_amp>;
        fn split_gluon(amplitude: &Col_amp, gluon: i32, quark: i32, antiquark: i32) -> Result<Col_amp>;
        fn scalar_product(bra: &Col_amp, ket: &Col_amp) -> Result<Polynomial>;
        fn correlator(amplitude: &Col_amp, i: i32, j: i32) -> Result<Polynomial>;
    }
}

/// Changes an object where it lies if that cannot fail, and else through a copy. So an error leaves it as it was.
#[inline(always)]
fn edit<T>(
    object: &mut T,
    is_safe: bool,
    copy: fn(&T) -> Result<T>,
    change: impl Fn(&mut T) -> Result<()>,
) -> Outcome {
    #[cold]
    fn edit_copy<T>(
        object: &mut T,
        copy: fn(&T) -> Result<T>,
        change: &dyn Fn(&mut T) -> Result<()>,
    ) -> Result<()> {
        let mut changed = copy(object)?;
        change(&mut changed).map(|()| *object = changed)
    }
    outcome(|| if is_safe { change(object) } else { edit_copy(object, copy, &change) })
}

fn conjugate_line(line: &mut Quark_line) {
    line.conjugate();
}

#[inline]
fn order_line(line: &mut Quark_line) -> Outcome {
    surely(|| line.normal_order())
}

#[inline]
fn edit_line(line: &mut Quark_line, change: LineEdit, place: usize) -> Outcome {
    let is_safe = line.is_modest();
    edit(
        line,
        is_safe,
        |line| Ok(line.clone()),
        |line| match change {
            LineEdit::Neighbours => line.contract_neighbours(),
            LineEdit::NextNeighbours => line.contract_next_neighbours(),
            LineEdit::NeighboursAt => line.contract_neighbours_at(place),
            LineEdit::NextNeighboursAt => line.contract_next_neighbours_at(place),
            _ => unknown(),
        },
    )
}

#[inline]
fn scale_line(line: &Quark_line, factor: &[Monomial], result: &mut Quark_line) -> Outcome {
    outcome(|| result.fill_multiple(line, factor))
}

#[inline]
fn split_line(
    line: &Quark_line,
    first: i32,
    second: i32,
    outer: &mut Quark_line,
    inner: &mut Quark_line,
) -> Outcome {
    outcome(|| line.split_into([unsigned(first, "a place")?, unsigned(second, "a place")?], outer, inner))
}

#[inline]
fn first_of_two(ordering: Ordering) -> i32 {
    match ordering {
        Ordering::Less => 1,
        Ordering::Greater => 2,
        Ordering::Equal => 0,
    }
}

fn first_line(a: &Quark_line, b: &Quark_line) -> i32 {
    first_of_two(a.compare(b))
}

impl StructureEdit {
    /// Whether it plainly has nothing to do, which is the rule for two of the edits.
    #[inline]
    fn is_idle(self, structure: &Col_str) -> bool {
        matches!(self, Self::RemoveEmptyLines | Self::TwoRings)
            && !structure.has_line_of(0)
            && (self == Self::RemoveEmptyLines || !structure.has_line_of(2))
    }

    /// Whether it multiplies factors, and so can fail.
    #[inline]
    fn multiplies(self) -> bool {
        !matches!(self, Self::Conjugate | Self::NormalOrder | Self::RemoveOneRings)
    }

    #[inline]
    fn apply(self, structure: &mut Col_str) -> Result<()> {
        match self {
            Self::Conjugate => structure.conjugate(),
            Self::NormalOrder => structure.normal_order(),
            Self::Simplify => structure.simplify()?,
            Self::RemoveEmptyLines => structure.remove_empty_lines()?,
            Self::RemoveOneRings => structure.remove_one_rings(),
            Self::NextNeighbours => structure.contract_next_neighbours()?,
            Self::TwoRings => structure.contract_two_rings()?,
            _ => unknown()?,
        }
        Ok(())
    }
}

#[inline]
fn edit_structure(structure: &mut Col_str, change: StructureEdit) -> Outcome {
    if change.is_idle(structure) { SUCCESS } else { change_structure(structure, change) }
}

#[inline(never)]
fn change_structure(structure: &mut Col_str, change: StructureEdit) -> Outcome {
    let is_safe = !change.multiplies() || structure.is_modest();
    edit(structure, is_safe, |structure| Ok(structure.clone()), |structure| change.apply(structure))
}

fn first_structure(a: &Col_str, b: &Col_str) -> i32 {
    first_of_two(a.compare(b))
}

#[inline]
fn role_of(structure: &Col_str, parton: i32, result: &mut Role) -> Outcome {
    answer(result, || {
        Ok(match structure.kind_of(parton)? {
            PartonKind::Quark => Role::Quark,
            PartonKind::Antiquark => Role::Antiquark,
            PartonKind::Gluon => Role::Gluon,
        })
    })
}

#[inline]
fn follows(structure: &Col_str, first: i32, second: i32, result: &mut bool) -> Outcome {
    answer(result, || structure.follows(first, second))
}

#[inline]
fn are_neighbours(structure: &Col_str, a: i32, b: i32, result: &mut bool) -> Outcome {
    answer(result, || structure.are_neighbours(a, b))
}

#[inline]
fn scale_structure(structure: &Col_str, factor: &[Monomial], result: &mut Col_str) -> Outcome {
    outcome(|| result.fill_multiple(structure, factor))
}

#[inline]
fn multiply_lines(a: &Quark_line, b: &Quark_line, result: &mut Col_str) -> Outcome {
    outcome(|| {
        result.fill_lines(slice::from_ref(a), slice::from_ref(b));
        result.gather_factors()
    })
}

#[inline]
fn multiply_by_line(a: &Col_str, b: &Quark_line, result: &mut Col_str) -> Outcome {
    outcome(|| {
        result.fill_lines(&a.lines, slice::from_ref(b));
        result.factor.assign(a.factor.written());
        result.gather_factors_from(a.lines.len())
    })
}

#[inline]
fn multiply_structures(a: &Col_str, b: &Col_str, result: &mut Col_str) -> Outcome {
    outcome(|| result.fill_product(a, b))
}

#[inline]
fn close_structures(bra: &mut Col_str, ket: &Col_str, result: &mut Col_str) -> Outcome {
    outcome(|| result.fill_closed(bra, ket))
}

#[inline]
fn renumber_structures(a: &mut Col_str, b: &mut Col_str) -> Outcome {
    surely(|| renumber([a, b]))
}

impl Renaming {
    fn new_number(&self, mut parton: Parton) -> Option<Parton> {
        self.rename(&mut parton).then_some(parton)
    }
}

#[inline]
fn rename_structure(structure: &Col_str, numbers: &Renaming, result: &mut Col_str) -> Outcome {
    outcome(|| result.fill_renamed(structure, |parton| numbers.new_number(parton)))
}

fn numbering_after_split(
    structure: &Col_str,
    quark: i32,
    antiquark: i32,
    mut numbers: Pin<&mut Numbering>,
) -> Outcome {
    let refused = |_| memory::refused(0.0, &|| "a map of parton numbers".into());
    outcome(|| {
        structure
            .number_after_split(quark, antiquark, |old, new| numbers.as_mut().add(old, new).map_err(refused))
    })
}

fn emit_from_structure(structure: &Col_str, emitter: i32, gluon: i32) -> Result<Col_amp> {
    as_amplitude(structure, |amplitude| emit_gluon(amplitude, emitter, gluon))
}

fn exchange_in_structure(structure: &Col_str, i: i32, j: i32) -> Result<Col_amp> {
    as_amplitude(structure, |amplitude| exchange_gluon(amplitude, i, j))
}

fn split_in_structure(structure: &Col_str, gluon: i32, quark: i32, antiquark: i32) -> Result<Col_amp> {
    as_amplitude(structure, |amplitude| split_gluon(amplitude, gluon, quark, antiquark))
}

fn product_of_structures(bra: &Col_str, ket: &Col_str) -> Result<Polynomial> {
    as_amplitude(bra, |bra| as_amplitude(ket, |ket| scalar_product(bra, ket)))
}

fn is_modest(amplitude: &Col_amp) -> bool {
    amplitude.terms.iter().all(Col_str::is_modest)
}

#[inline]
fn edit_terms(amplitude: &mut Col_amp, change: StructureEdit) -> Outcome {
    if amplitude.terms.iter().all(|term| change.is_idle(term)) {
        return SUCCESS;
    }
    let is_safe = !change.multiplies() || is_modest(amplitude);
    edit(amplitude, is_safe, Col_amp::copied, |amplitude| {
        amplitude.terms.iter_mut().try_for_each(|term| change.apply(term))
    })
}

#[inline]
fn edit_amplitude(amplitude: &mut Col_amp, change: AmplitudeEdit) -> Outcome {
    // A contraction makes many terms on its way, which is quicker in Rust's own storage.
    let mut contract = |steps: fn(&mut Amplitude) -> Result<()>| {
        outcome(|| {
            let mut copy = amplitude.stored()?;
            steps(&mut copy)?;
            copy.stored().map(|contracted| *amplitude = contracted)
        })
    };
    let collecting = |amplitude: &mut Col_amp, change: fn(&mut Col_amp) -> Result<()>| {
        let is_safe = is_modest(amplitude);
        edit(amplitude, is_safe, Col_amp::copied, change)
    };
    match change {
        AmplitudeEdit::GluonsWithinLines => contract(Amplitude::contract_gluons_within_lines),
        AmplitudeEdit::OneGluon => contract(Amplitude::contract_one_gluon),
        AmplitudeEdit::Contract => contract(Amplitude::contract),
        AmplitudeEdit::Simplify => collecting(amplitude, Col_amp::simplify),
        AmplitudeEdit::CollectTerms => collecting(amplitude, Col_amp::collect_terms),
        AmplitudeEdit::Conjugate => surely(|| amplitude.conjugate()),
        AmplitudeEdit::NormalOrder => surely(|| amplitude.normal_order()),
        AmplitudeEdit::RemoveOneRings => surely(|| amplitude.remove_one_rings()),
        AmplitudeEdit::AbsorbScalars => surely(|| amplitude.absorb_scalars()),
        _ => outcome(unknown),
    }
}

#[inline]
fn scale_amplitude(amplitude: &Col_amp, factor: &[Monomial], result: &mut Col_amp) -> Outcome {
    outcome(|| result.fill_multiple(amplitude, factor))
}

fn multiply_amplitudes(a: &Col_amp, b: &Col_amp) -> Result<Col_amp> {
    guard(|| a.times(b))
}

fn multiply_by_structure(a: &Col_amp, b: &Col_str) -> Result<Col_amp> {
    as_amplitude(b, |b| multiply_amplitudes(a, b))
}

fn close_amplitudes(bra: &Col_amp, ket: &Col_amp) -> Result<Col_amp> {
    guard(|| bra.close_with(ket))
}

fn rename_amplitude(amplitude: &Col_amp, numbers: &Renaming) -> Result<Col_amp> {
    guard(|| amplitude.renamed(|parton| numbers.new_number(parton)))
}

fn emit_gluon(amplitude: &Col_amp, emitter: i32, gluon: i32) -> Result<Col_amp> {
    guard(|| amplitude.emit_gluon(emitter, gluon))
}

fn exchange_gluon(amplitude: &Col_amp, i: i32, j: i32) -> Result<Col_amp> {
    guard(|| amplitude.exchange_gluon(i, j))
}

fn split_gluon(amplitude: &Col_amp, gluon: i32, quark: i32, antiquark: i32) -> Result<Col_amp> {
    guard(|| amplitude.split_gluon(gluon, quark, antiquark))
}

fn scalar_product(bra: &Col_amp, ket: &Col_amp) -> Result<Polynomial> {
    guard(|| bra.scalar_product(ket))
}

fn correlator(amplitude: &Col_amp, i: i32, j: i32) -> Result<Polynomial> {
    guard(|| amplitude.correlator(i, j))
}
