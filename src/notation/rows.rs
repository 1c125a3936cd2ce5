//! Files that are too large to hold, a line at a time.

use std::convert::Infallible;

use super::number::Digits;
use super::parse_table::RAGGED;
use super::print::Printer;
use crate::classic::{PolynomialIn, Storage};

/// A double, a complex number, a polynomial, or an entry that has been spelled already.
pub trait Entry {
    const PRINT: fn(&mut Printer, &Self, usize);
}

impl Entry for f64 {
    const PRINT: fn(&mut Printer, &Self, usize) = Printer::real_cell;
}

impl Entry for num_complex::Complex64 {
    const PRINT: fn(&mut Printer, &Self, usize) = Printer::complex_cell;
}

impl<S: Storage> Entry for PolynomialIn<S> {
    const PRINT: fn(&mut Printer, &Self, usize) = Printer::polynomial_cell;
}

impl Entry for std::rc::Rc<str> {
    const PRINT: fn(&mut Printer, &Self, usize) = Printer::spelled_cell;
}

/// Prints a matrix file a row at a time. The first row brings the opening brace, and the last the closing one.
///
/// ```
/// use colorfull::classic::{Monomial, Polynomial};
///
/// let mut printer = colorfull::text::RowPrinter::new(2, false);
/// let text = printer.text(&[Polynomial::from(Monomial::NC)]) + &printer.text(&[Polynomial::from(2)]);
/// assert_eq!(text, "{\n{1 Nc},\n{2}\n}\n");
/// ```
pub struct RowPrinter {
    printer: Printer,
    rows_left: usize,
    columns: Option<usize>,
    is_ragged: bool,
}

impl RowPrinter {
    /// For a matrix of `rows` rows. With `aligned`, polynomials are padded into columns.
    pub fn new(rows: usize, aligned: bool) -> Self {
        let mut printer = Printer::new(Digits::Exact);
        printer.aligned = aligned;
        Self::with_printer(printer, rows)
    }

    pub(crate) fn with_printer(mut printer: Printer, rows: usize) -> Self {
        printer.out.push_str(if rows == 0 { "{\n}\n" } else { "{\n" });
        Self { printer, rows_left: rows, columns: None, is_ragged: false }
    }

    /// The text of the next row, of doubles or of polynomials.
    pub fn text<T: Entry>(&mut self, row: &[T]) -> String {
        let Ok(()) = self.print(row, |_| Ok::<_, Infallible>(()));
        self.take_text()
    }

    /// Hands that text to `write`, in pieces that stay small however long the row is.
    pub fn write<T: Entry, E>(
        &mut self,
        row: &[T],
        mut write: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        self.print(
            row,
            |text| if text.len() < 1 << 16 { Ok(()) } else { write(text).map(|()| text.clear()) },
        )?;
        write(&self.take_text())
    }

    /// `between` is called after each entry, and may take the text so far.
    fn print<T: Entry, E>(
        &mut self,
        row: &[T],
        mut between: impl FnMut(&mut String) -> Result<(), E>,
    ) -> Result<(), E> {
        self.is_ragged |= *self.columns.get_or_insert(row.len()) != row.len();
        self.rows_left = self.rows_left.saturating_sub(1);
        self.printer.out.push('{');
        for (column, entry) in row.iter().enumerate() {
            self.printer.out.extend((column > 0).then_some(','));
            T::PRINT(&mut self.printer, entry, column);
            between(&mut self.printer.out)?;
        }
        self.printer.out.push_str(if self.rows_left == 0 { "}\n}\n" } else { "},\n" });
        if self.rows_left == 0 && self.is_ragged && self.printer.is_exact() {
            self.printer.out.extend([RAGGED, "\n"]);
        }
        Ok(())
    }

    /// What has not been handed out yet: the braces of a matrix without rows.
    pub(crate) fn take_text(&mut self) -> String {
        std::mem::take(&mut self.printer.out)
    }
}
