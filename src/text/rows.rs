//! Files that are too large to hold, a line at a time.

use super::number::Digits;
use super::print::Printer;
use crate::basis::BasisKind;
use crate::color::Amplitude;
use crate::poly::Polynomial;

/// One line of a basis file.
pub fn basis_line(kind: BasisKind, index: usize, vector: &Amplitude) -> String {
    let mut printer = Printer::new(Digits::Exact);
    printer.basis_vector(kind, index, vector);
    printer.out
}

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
        Self { printer, rows_left: rows }
    }

    /// The text of the next row.
    pub fn numbers(&mut self, row: &[f64]) -> String {
        self.row(row, Printer::real_row)
    }

    /// The text of the next row.
    pub fn polynomials(&mut self, row: &[Polynomial]) -> String {
        self.row(row, Printer::polynomial_row)
    }

    #[cfg(feature = "bridge")]
    pub(crate) fn complex_numbers(&mut self, row: &[crate::Complex64]) -> String {
        self.row(row, Printer::complex_row)
    }

    fn row<T>(&mut self, row: &[T], print: fn(&mut Printer, &[T], bool)) -> String {
        self.rows_left = self.rows_left.saturating_sub(1);
        print(&mut self.printer, row, self.rows_left == 0);
        if self.rows_left == 0 {
            self.printer.end_table();
        }
        self.take_text()
    }

    /// What has not been handed out yet: the braces of a matrix without rows.
    pub(crate) fn take_text(&mut self) -> String {
        std::mem::take(&mut self.printer.out)
    }
}
