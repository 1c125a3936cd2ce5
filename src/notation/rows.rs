//! Files that are too large to hold, a line at a time.

use std::convert::Infallible;

use super::number::Digits;
use super::parse_table::RAGGED;
use super::print::{Cell, Printer};
use crate::classic::poly::Polynomial;

/// Prints a matrix file a row at a time. The first row brings the opening brace, and the last the closing one.
///
/// ```
/// let mut printer = colorfull::text::RowPrinter::new(2, false);
/// let text = printer.polynomials(&["Nc".parse()?]) + &printer.polynomials(&["2".parse()?]);
/// assert_eq!(text, "{\n{1 Nc},\n{2}\n}\n");
/// # Ok::<(), colorfull::Error>(())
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
        printer.start_table();
        if rows == 0 {
            printer.end_table();
        }
        Self { printer, rows_left: rows, columns: None, is_ragged: false }
    }

    /// The text of the next row.
    pub fn numbers(&mut self, row: &[f64]) -> String {
        self.text(row, Printer::real_cell)
    }

    /// The text of the next row.
    pub fn polynomials(&mut self, row: &[Polynomial]) -> String {
        self.text(row, Printer::polynomial_cell)
    }

    /// Hands the text of the next row to `write`, in pieces that stay small however long the row is.
    pub fn write_numbers<E>(
        &mut self,
        row: &[f64],
        write: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        self.write(row, Printer::real_cell, write)
    }

    /// As [`Self::write_numbers`].
    pub fn write_polynomials<E>(
        &mut self,
        row: &[Polynomial],
        write: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        self.write(row, Printer::polynomial_cell, write)
    }

    pub(crate) fn complex_numbers(&mut self, row: &[crate::Complex64]) -> String {
        self.text(row, Printer::complex_cell)
    }

    fn text<T>(&mut self, row: &[T], cell: Cell<T>) -> String {
        let Ok(()) = self.print(row, cell, |_| Ok::<_, Infallible>(()));
        self.take_text()
    }

    fn write<T, E>(
        &mut self,
        row: &[T],
        cell: Cell<T>,
        mut write: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        self.print(row, cell, |text| {
            if text.len() < 1 << 16 { Ok(()) } else { write(text).map(|()| text.clear()) }
        })?;
        write(&self.take_text())
    }

    fn print<T, E>(
        &mut self,
        row: &[T],
        cell: Cell<T>,
        between: impl FnMut(&mut String) -> Result<(), E>,
    ) -> Result<(), E> {
        self.is_ragged |= *self.columns.get_or_insert(row.len()) != row.len();
        self.rows_left = self.rows_left.saturating_sub(1);
        self.printer.row(row, self.rows_left == 0, cell, between)?;
        if self.rows_left == 0 {
            self.printer.end_table();
            if self.is_ragged && self.printer.is_exact() {
                self.printer.out.extend([RAGGED, "\n"]);
            }
        }
        Ok(())
    }

    /// What has not been handed out yet: the braces of a matrix without rows.
    pub(crate) fn take_text(&mut self) -> String {
        std::mem::take(&mut self.printer.out)
    }
}
