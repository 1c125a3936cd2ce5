//! Parsing, printing and files. Text and paths cross as bytes, since C++ strings need not be UTF-8.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::basis::{Kind, Process, complex};
use super::poly::Numbers;
use super::wire::{Decode, Encode, Reader, decode};
use super::{answer, guard, unknown, unsigned};
use crate::classic::{Amplitude, Monomial, Polynomial, QuarkLine, Structure};
use crate::error::{Result, file_error};
use crate::files::{OutputFile, Source, text};
use crate::notation::print::Printer;
use crate::notation::{self, Content, DEFAULT_FOLDER, Digits, Format, RowPrinter};
use crate::runtime::memory;
use bridge::{Notation, Style, Value};

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    enum Value {
        Monomial,
        Polynomial,
        Line,
        Lines,
        Structure,
        Structures,
        Amplitude,
        Polynomials,
        PolynomialMatrix,
        Reals,
        RealMatrix,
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

    unsafe extern "C++" {
        include!("colorfull/src/ffi/basis.rs.h");

        type Kind = crate::ffi::basis::Kind;
        type Process = crate::ffi::basis::Process;
        type Numbers = crate::ffi::poly::Numbers;
    }

    extern "Rust" {
        fn parse(value: Value, text: &[u8]) -> Result<Vec<i32>>;
        fn read_file(value: Value, path: &[u8]) -> Result<Vec<i32>>;
        /// The numbers of quark pairs and gluons, then the vectors.
        fn read_basis(kind: Kind, path: &[u8]) -> Result<Vec<i32>>;

        fn print(value: Value, words: &[i32], style: &Style) -> Result<String>;
        /// With `is_complex`, `numbers` holds real and imaginary parts in turn.
        fn print_numbers(numbers: &[f64], is_complex: bool, style: &Style) -> Result<String>;
        fn print_basis_vector(kind: Kind, index: usize, vector: &[i32], style: &Style) -> Result<String>;

        /// Prints a matrix a row at a time. Each call returns the text that is new.
        type RowPrinter;
        fn start_table(rows: usize, style: &Style) -> Box<RowPrinter>;
        fn print_number_row(printer: &mut RowPrinter, numbers: &[f64], is_complex: bool) -> Result<String>;
        fn print_polynomial_row(printer: &mut RowPrinter, list: &[i32]) -> Result<String>;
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

fn read(value: Value, source: Source) -> Result<Vec<i32>> {
    fn read_as<T: Format + Encode>(source: Source) -> Result<Vec<i32>> {
        answer(|| text::parse(source, T::parse))
    }
    match value {
        Value::Monomial => read_as::<Monomial>(source),
        Value::Polynomial => read_as::<Polynomial>(source),
        Value::Line => read_as::<QuarkLine>(source),
        Value::Structure => read_as::<Structure>(source),
        Value::Amplitude => read_as::<Amplitude>(source),
        Value::Polynomials => read_as::<Vec<Polynomial>>(source),
        Value::Reals => read_as::<Vec<f64>>(source),
        // The rows of a C++ matrix may differ in length.
        Value::PolynomialMatrix => answer(|| text::parse(source, |text| text.rows(notation::entry, true))),
        Value::RealMatrix => answer(|| text::parse(source, |text| text.rows(|text| text.real(), true))),
        _ => unknown(),
    }
}

fn parse(value: Value, text: &[u8]) -> Result<Vec<i32>> {
    read(value, text.into())
}

fn read_file(value: Value, path: &[u8]) -> Result<Vec<i32>> {
    read(value, path_of(path).into())
}

fn read_basis(kind: Kind, path: &[u8]) -> Result<Vec<i32>> {
    answer(|| {
        let basis = text::parse(path_of(path).into(), |text| text.basis(kind.into()))?;
        let legs = basis.legs()?;
        Ok(((legs.quarks.len(), legs.gluons.len()), basis.vectors))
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

    #[inline]
    fn text(&self, print: impl FnOnce(&mut Printer) -> Result<()>) -> Result<String> {
        guard(|| {
            let mut printer = self.printer();
            print(&mut printer)?;
            Ok(printer.out)
        })
    }
}

/// Checks that there is room for the text of so many words, which doubles as it grows.
fn require_text(words: usize) -> Result<()> {
    if words < 1 << 11 {
        Ok(())
    } else {
        memory::require(32.0 * words as f64, || "the text of a value".into())
    }
}

fn print(value: Value, words: &[i32], style: &Style) -> Result<String> {
    style.text(|printer| {
        require_text(words.len())?;
        match value {
            Value::Monomial => printer.monomial(&decode(words)),
            Value::Polynomial => printer.polynomial(&decode(words)),
            Value::Line => printer.line(&decode(words)),
            Value::Lines => printer.lines(&decode::<Vec<_>>(words)),
            Value::Structure => {
                let mut structure = Structure::blank();
                structure.read(&mut Reader(words));
                printer.structure(&structure);
            }
            Value::Structures => printer.structures(&decode::<Vec<_>>(words)),
            Value::Amplitude => printer.amplitude(&decode(words)),
            Value::Polynomials => printer.polynomials(&decode::<Vec<_>>(words)),
            _ => unknown()?,
        }
        Ok(())
    })
}

fn print_numbers(numbers: &[f64], is_complex: bool, style: &Style) -> Result<String> {
    style.text(|printer| {
        require_text(2 * numbers.len())?;
        if is_complex {
            printer.complexes(complex(numbers))
        } else {
            printer.reals(numbers)
        }
        Ok(())
    })
}

fn print_basis_vector(kind: Kind, index: usize, vector: &[i32], style: &Style) -> Result<String> {
    style.text(|printer| {
        require_text(vector.len())?;
        let vector = decode(vector);
        if style.notation == Notation::Exact {
            notation::require_finite(&vector)?;
        }
        printer.basis_vector(kind.into(), index, &vector);
        Ok(())
    })
}

fn start_table(rows: usize, style: &Style) -> Box<RowPrinter> {
    Box::new(RowPrinter::with_printer(style.printer(), rows))
}

fn print_number_row(table: &mut RowPrinter, numbers: &[f64], is_complex: bool) -> Result<String> {
    require_text(2 * numbers.len())?;
    guard(|| Ok(if is_complex { table.text(complex(numbers)) } else { table.text(numbers) }))
}

fn print_polynomial_row(table: &mut RowPrinter, list: &[i32]) -> Result<String> {
    require_text(list.len())?;
    guard(|| Ok(table.text(&decode::<Vec<Polynomial>>(list))))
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
