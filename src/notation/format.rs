//! Ties each type to its parser and its printer.

use std::fmt;
use std::str::FromStr;

use super::input::parse_with;
use super::number::Digits;
use super::parse_poly::Next;
use super::print::Printer;
use super::rows::Entry;
use super::scanner::Scanner;
use crate::basis::Multiplet;
use crate::classic::{
    Amplitude, AmplitudeIn, Monomial, Polynomial, PolynomialIn, QuarkLine, QuarkLineIn, Storage, Structure,
    StructureIn,
};
use crate::error::{Error, Result};
use crate::linear::Matrix;

/// A type that has a ColorFull text format. It cannot be implemented elsewhere.
pub trait Format: Codec {
    /// Reads a value from text, in any of the encodings that files may have.
    fn from_text(text: impl AsRef<[u8]>) -> Result<Self> {
        parse_with(text.as_ref(), None, Self::parse)
    }

    /// The text that reads back to the same value.
    fn to_text(&self) -> String {
        let mut printer = Printer::new(Digits::Exact);
        self.print(&mut printer);
        printer.out
    }
}

pub trait Codec: Sized {
    fn parse(scanner: &mut Scanner) -> Result<Self>;
    fn print(&self, printer: &mut Printer);
}

macro_rules! formats {
    ($($type:ty: $parse:expr, $print:expr;)*) => {$(
        impl Format for $type {}

        impl Codec for $type {
            #[inline]
            fn parse(scanner: &mut Scanner) -> Result<Self> {
                let parse: fn(&mut Scanner) -> Result<Self> = $parse;
                parse(scanner)
            }

            fn print(&self, printer: &mut Printer) {
                let print: fn(&mut Printer, &Self) = $print;
                print(printer, self);
            }
        }
    )*};
}

formats! {
    Monomial: |s| s.monomial(), Printer::monomial;
    Polynomial: |s| s.polynomial_or_one(), Printer::polynomial;
    QuarkLine: |s| s.quark_line(), Printer::line;
    Structure: |s| s.structure(), Printer::structure;
    Amplitude: |s| s.amplitude(), Printer::amplitude;
    Vec<f64>: |s| parse_list(s, |s| s.real()), |p, list| p.reals(list);
    Vec<Polynomial>: |s| parse_list(s, entry), |p, list| p.polynomials(list);
    Matrix<f64>: |s| s.matrix(|s| s.real()), print_table;
    Matrix<Polynomial>: |s| s.matrix(entry), print_table;
}

macro_rules! from_str {
    ($($type:ty),*) => {$(
        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::from_text(text)
            }
        }
    )*};
}

from_str!(Monomial, Polynomial, QuarkLine, Structure, Amplitude, Matrix<f64>, Matrix<Polynomial>);

macro_rules! display {
    ($($(<$storage:ident>)? for $type:ty: $print:expr;)*) => {$(
        impl$(<$storage: Storage>)? fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut printer = Printer::new(f.precision().map_or(Digits::Exact, Digits::General));
                printer.aligned = f.alternate();
                $print(&mut printer, self);
                f.write_str(&printer.out)
            }
        }
    )*};
}

display! {
    for Monomial: Printer::monomial;
    <S> for PolynomialIn<S>: Printer::polynomial;
    <S> for QuarkLineIn<S>: Printer::line;
    <S> for StructureIn<S>: Printer::structure;
    <S> for AmplitudeIn<S>: Printer::amplitude;
    for Matrix<f64>: print_table;
    for Matrix<Polynomial>: print_table;
}

pub(crate) fn entry(scanner: &mut Scanner) -> Result<Polynomial> {
    scanner.polynomial(Next::Nothing)
}

fn parse_list<T>(scanner: &mut Scanner, entry: fn(&mut Scanner) -> Result<T>) -> Result<Vec<T>> {
    let mut entries = Vec::new();
    scanner.list(&mut entries, entry)?;
    Ok(entries)
}

fn print_table<T: Entry>(printer: &mut Printer, matrix: &Matrix<T>) {
    let mut table = super::RowPrinter::with_printer(printer.clone(), matrix.row_count());
    printer.out = matrix.rows().map(|row| table.text(row)).collect::<String>() + &table.take_text();
}

/// The comment that a vector of a multiplet basis gets in a file.
pub(crate) fn chain_comment(chain: &[Multiplet]) -> String {
    format!("# {}\n", chain_text(chain))
}

/// A chain of multiplets on one line, such as `1: 3 (1,0) | 2: 1 (0,0)`.
pub(crate) fn chain_text(chain: &[Multiplet]) -> String {
    Vec::from_iter(chain.iter().map(Multiplet::to_string)).join(" | ")
}
