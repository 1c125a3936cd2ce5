//! Parsing, printing and files. Text and paths cross as bytes, since C++ strings need not be UTF-8.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::basis::{Kind, Process, complex};
use super::objects::{
    Col_amp, Col_str, Monomial, Polynomial, Quark_line, amplitudes, col_amp, col_basis, col_str, dmatr, dvec,
    poly_matr, poly_vec, polynomials, reals,
};
use super::poly::Numbers;
use super::vector::StdVector;
use super::{guard, unknown, unsigned};
use crate::classic::{self, Amplitude, QuarkLine, Structure};
use crate::error::{Result, file_error};
use crate::files::{OutputFile, Source, text};
use crate::notation::print::Printer;
use crate::notation::{self, Content, DEFAULT_FOLDER, Digits, Format, RowPrinter, Rows};
use crate::runtime::memory;
use bridge::{Notation, Style, Text};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    /// What is to be read: the text itself, or the name of a file.
    struct Text<'a> {
        bytes: &'a [u8],
        is_file: bool,
    }

    enum Notation {
        Exact,
        General,
        Fixed,
        Scientific,
    }

    /// What a C++ stream asks for.
    struct Style {
        notation: Notation,
        precision: u16,
        aligned: bool,
    }

    #[namespace = "ColorFull"]
    extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        type Monomial = crate::ffi::objects::Monomial;
        type Polynomial = crate::ffi::objects::Polynomial;
        type Quark_line = crate::ffi::objects::Quark_line;
        type Col_str = crate::ffi::objects::Col_str;
        type Col_amp = crate::ffi::objects::Col_amp;
        type col_str = crate::ffi::objects::col_str;
        type col_amp = crate::ffi::objects::col_amp;
        type col_basis = crate::ffi::objects::col_basis;
        type poly_vec = crate::ffi::objects::poly_vec;
        type poly_matr = crate::ffi::objects::poly_matr;
        type dvec = crate::ffi::objects::dvec;
        type dmatr = crate::ffi::objects::dmatr;
    }

    extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Kind = crate::ffi::basis::Kind;
        type Process = crate::ffi::basis::Process;
        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        fn read_monomial(text: &Text) -> Result<Monomial>;
        fn read_polynomial(text: &Text) -> Result<Polynomial>;
        fn read_line(text: &Text) -> Result<Quark_line>;
        fn read_structure(text: &Text) -> Result<Col_str>;
        fn read_amplitude(text: &Text) -> Result<Col_amp>;
        fn read_polynomials(text: &Text) -> Result<poly_vec>;
        fn read_polynomial_matrix(text: &Text) -> Result<poly_matr>;
        fn read_reals(text: &Text) -> Result<dvec>;
        fn read_real_matrix(text: &Text) -> Result<dmatr>;
        /// It also sets the numbers of quark pairs and gluons in `process`.
        fn read_basis(text: &Text, process: &mut Process) -> Result<col_basis>;

        fn print_terms(terms: &[Monomial], style: &Style) -> Result<String>;
        fn print_line(line: &Quark_line, style: &Style) -> Result<String>;
        fn print_lines(lines: &col_str, style: &Style) -> Result<String>;
        fn print_structure(structure: &Col_str, style: &Style) -> Result<String>;
        fn print_structures(terms: &col_amp, style: &Style) -> Result<String>;
        fn print_amplitude(amplitude: &Col_amp, style: &Style) -> Result<String>;
        fn print_polynomials(list: &poly_vec, style: &Style) -> Result<String>;
        /// With `is_complex`, `numbers` holds real and imaginary parts in turn.
        fn print_numbers(numbers: &[f64], is_complex: bool, style: &Style) -> Result<String>;
        fn print_basis_vector(kind: Kind, index: usize, vector: &Col_amp, style: &Style) -> Result<String>;

        /// Prints a matrix a row at a time. Each call returns the text that is new.
        type RowPrinter;
        fn start_table(rows: usize, style: &Style) -> Box<RowPrinter>;
        fn print_number_row(printer: &mut RowPrinter, numbers: &[f64], is_complex: bool) -> Result<String>;
        fn print_polynomial_row(printer: &mut RowPrinter, list: &poly_vec) -> Result<String>;
        fn take_text(self: &mut RowPrinter) -> String;

        type File;
        fn create_file(path: &[u8]) -> Result<Box<File>>;
        fn append_to_file(file: &mut File, bytes: &[u8]) -> Result<()>;
        fn commit_file(file: &mut File) -> Result<()>;

        fn create_default_folder() -> Result<()>;
        fn basis_file_name(process: &Process, numbers: &Numbers) -> Result<String>;
        fn matrix_file_name(
            process: &Process,
            numbers: &Numbers,
            symbolic: bool,
            leading: bool,
            diagonal: bool,
        ) -> Result<String>;
    }
}

pub(super) fn path_of(bytes: &[u8]) -> &Path {
    OsStr::from_bytes(bytes).as_ref()
}

impl Text<'_> {
    fn source(&self) -> Source<'_> {
        if self.is_file { path_of(self.bytes).into() } else { self.bytes.into() }
    }

    #[inline]
    fn read<T: Format, U>(&self, convert: impl FnOnce(&T) -> Result<U>) -> Result<U> {
        guard(|| convert(&text::parse(self.source(), T::parse)?))
    }
}

fn read_monomial(text: &Text) -> Result<Monomial> {
    text.read(|term: &Monomial| Ok(*term))
}

fn read_polynomial(text: &Text) -> Result<Polynomial> {
    text.read(|sum: &classic::Polynomial| Ok(sum.stored()))
}

fn read_line(text: &Text) -> Result<Quark_line> {
    text.read(|line: &QuarkLine| Ok(line.stored()))
}

fn read_structure(text: &Text) -> Result<Col_str> {
    text.read(|structure: &Structure| Ok(structure.stored()))
}

fn read_amplitude(text: &Text) -> Result<Col_amp> {
    text.read(Amplitude::stored)
}

fn read_polynomials(text: &Text) -> Result<poly_vec> {
    text.read(|list: &Vec<classic::Polynomial>| polynomials(list))
}

fn read_reals(text: &Text) -> Result<dvec> {
    text.read(|list: &Vec<f64>| reals(list))
}

/// The rows of a C++ matrix may differ in length.
fn matrix_of<T, U>(rows: &Rows<T>, convert: impl Fn(&[T]) -> Result<U>) -> Result<StdVector<U>> {
    let mut rest = &rows.entries[..];
    StdVector::try_collected(
        rows.lengths.iter().map(|&length| convert(rest.split_off(..length).unwrap_or_default())),
    )
}

fn read_polynomial_matrix(text: &Text) -> Result<poly_matr> {
    guard(|| matrix_of(&text::parse(text.source(), |text| text.rows(notation::entry, true))?, polynomials))
}

fn read_real_matrix(text: &Text) -> Result<dmatr> {
    guard(|| matrix_of(&text::parse(text.source(), |text| text.rows(|text| text.real(), true))?, reals))
}

fn read_basis(text: &Text, process: &mut Process) -> Result<col_basis> {
    guard(|| {
        let basis = text::parse(text.source(), |text| text.basis(process.kind.into()))?;
        let legs = basis.legs()?;
        // A structure has a few thousand indices at most.
        (process.quarks, process.gluons) = (legs.quarks.len() as i32, legs.gluons.len() as i32);
        amplitudes(basis.vectors)
    })
}

impl Style {
    fn printer(&self) -> Printer {
        let precision = self.precision.into();
        let mut printer = Printer::new(match self.notation {
            Notation::Exact => Digits::Exact,
            Notation::Fixed => Digits::Fixed(precision),
            Notation::Scientific => Digits::Scientific(precision),
            _ => Digits::General(precision),
        });
        printer.aligned = self.aligned;
        printer
    }

    /// The text of a value that has about so many `parts`.
    #[inline]
    fn text(&self, parts: usize, print: impl FnOnce(&mut Printer)) -> Result<String> {
        guard(|| {
            require_text(parts)?;
            let mut printer = self.printer();
            print(&mut printer);
            Ok(printer.out)
        })
    }
}

/// Checks that there is room for the text of so many numbers, terms or lines, which doubles as it grows.
#[inline]
fn require_text(parts: usize) -> Result<()> {
    if parts < 1 << 8 {
        Ok(())
    } else {
        memory::require(256.0 * parts as f64, || "the text of a value".into())
    }
}

fn parts_of_terms(terms: &[Col_str]) -> usize {
    terms.iter().map(|term| term.lines.len() + term.factor.terms().len()).sum()
}

fn parts_of_list(list: &[Polynomial]) -> usize {
    list.iter().map(|sum| sum.terms().len()).sum()
}

fn print_terms(terms: &[Monomial], style: &Style) -> Result<String> {
    style.text(terms.len(), |printer| printer.written_terms(terms))
}

fn print_line(line: &Quark_line, style: &Style) -> Result<String> {
    style.text(line.factor.terms().len(), |printer| printer.line(line))
}

fn print_lines(lines: &col_str, style: &Style) -> Result<String> {
    style.text(lines.len(), |printer| printer.lines(lines))
}

fn print_structure(structure: &Col_str, style: &Style) -> Result<String> {
    style.text(parts_of_terms(std::slice::from_ref(structure)), |printer| printer.structure(structure))
}

fn print_structures(terms: &col_amp, style: &Style) -> Result<String> {
    style.text(parts_of_terms(terms), |printer| printer.structures(terms))
}

fn print_amplitude(amplitude: &Col_amp, style: &Style) -> Result<String> {
    style.text(parts_of_terms(&amplitude.terms) + amplitude.scalar.terms().len(), |printer| {
        printer.amplitude(amplitude)
    })
}

fn print_polynomials(list: &poly_vec, style: &Style) -> Result<String> {
    style.text(parts_of_list(list), |printer| printer.polynomials(list))
}

fn print_numbers(numbers: &[f64], is_complex: bool, style: &Style) -> Result<String> {
    style.text(numbers.len() / 4, |printer| {
        if is_complex { printer.complexes(complex(numbers)) } else { printer.reals(numbers) }
    })
}

fn print_basis_vector(kind: Kind, index: usize, vector: &Col_amp, style: &Style) -> Result<String> {
    if style.notation == Notation::Exact {
        guard(|| notation::require_finite(vector))?;
    }
    style.text(parts_of_terms(&vector.terms), |printer| printer.basis_vector(kind.into(), index, vector))
}

fn start_table(rows: usize, style: &Style) -> Box<RowPrinter> {
    Box::new(RowPrinter::with_printer(style.printer(), rows))
}

fn print_number_row(table: &mut RowPrinter, numbers: &[f64], is_complex: bool) -> Result<String> {
    require_text(numbers.len() / 4)?;
    guard(|| Ok(if is_complex { table.text(complex(numbers)) } else { table.text(numbers) }))
}

fn print_polynomial_row(table: &mut RowPrinter, list: &poly_vec) -> Result<String> {
    require_text(parts_of_list(list))?;
    guard(|| Ok(table.text(list)))
}

/// Empty once it is committed.
struct File(Option<OutputFile>);

fn create_file(path: &[u8]) -> Result<Box<File>> {
    guard(|| Ok(Box::new(File(Some(OutputFile::create(path_of(path))?)))))
}

fn append_to_file(file: &mut File, bytes: &[u8]) -> Result<()> {
    guard(|| file.0.as_mut().map_or_else(unknown, |file| file.append(bytes)))
}

fn commit_file(file: &mut File) -> Result<()> {
    guard(|| file.0.take().map_or_else(unknown, OutputFile::commit))
}

fn create_default_folder() -> Result<()> {
    std::fs::create_dir_all(DEFAULT_FOLDER).map_err(file_error("create", DEFAULT_FOLDER.as_ref()))
}

fn file_name(process: &Process, numbers: &Numbers, content: Content) -> Result<String> {
    let (quarks, gluons) = (unsigned(process.quarks, "nq")?, unsigned(process.gluons, "ng")?);
    guard(|| Ok(content.file_name(process.kind.into(), quarks, gluons, &numbers.parameters())))
}

fn basis_file_name(process: &Process, numbers: &Numbers) -> Result<String> {
    file_name(process, numbers, Content::Vectors)
}

fn matrix_file_name(
    process: &Process,
    numbers: &Numbers,
    symbolic: bool,
    leading: bool,
    diagonal: bool,
) -> Result<String> {
    let limit = numbers.limit();
    file_name(process, numbers, Content::ScalarProducts { symbolic, leading, diagonal, limit })
}
