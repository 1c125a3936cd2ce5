//! Tables of amplitudes, from a spreadsheet, a Fortran program or NumPy.

mod cells;
mod columns;
mod delimited;
mod headings;
mod layout;
mod names;
mod npy;
mod npy_header;
mod records;

use std::path::Path;

use num_complex::Complex64;

use super::input::read_bytes;
use crate::error::{Result, refuse};
use crate::matrix::Matrix;

/// Reads amplitudes for a basis of `size` vectors from a CSV or .npy file: one in each row of the result.
///
/// A row of the file is one amplitude: `size` real or complex numbers, or real and imaginary parts in
/// turn. A single amplitude may also run down the file, in one column or in two. Columns of text are
/// skipped, and so are other numbers if a header names the amplitude's columns.
///
/// An array may have any leading dimensions, such as events and helicities, of which the last counts
/// fastest in the result. Arrays that were saved into one file follow each other.
pub fn read_amplitudes(path: impl AsRef<Path>, size: usize) -> Result<Matrix<Complex64>> {
    amplitudes_from_bytes(&read_bytes(path.as_ref())?, path.as_ref(), size)
}

/// As [`read_amplitudes`], for a file that is already in memory. Errors call it `name`.
///
/// ```
/// let table = b"Re 1;Im 1;Re 2;Im 2\r\n0,5;-1;2D-1;0\r\n";
/// let amplitudes = colorfull::text::amplitudes_from_bytes(table, "events.csv".as_ref(), 2)?;
/// assert_eq!(amplitudes.row(0), [colorfull::Complex64::new(0.5, -1.0), 0.2.into()]);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub fn amplitudes_from_bytes(bytes: &[u8], name: &Path, size: usize) -> Result<Matrix<Complex64>> {
    if bytes.starts_with(npy_header::MAGIC) {
        npy::read(bytes, name, size)
    } else if bytes.starts_with(b"PK\x03\x04") {
        refuse!(
            Invalid,
            "{} is a zip archive, such as .npz or .xlsx: save the table as .npy or CSV",
            name.display()
        );
    } else {
        delimited::read(bytes, name, size)
    }
}

/// How many columns an amplitude may take in a table.
struct Shape {
    /// The number of basis vectors.
    size: usize,
    rows: usize,
    is_complex: bool,
}

impl Shape {
    fn fits_across(&self, columns: usize) -> bool {
        columns == self.size || (!self.is_complex && columns == self.size.saturating_mul(2))
    }

    fn fits_down(&self, columns: usize) -> bool {
        self.rows == self.size && self.size > 1 && (columns == 1 || (!self.is_complex && columns == 2))
    }

    fn fits(&self, columns: usize) -> bool {
        self.fits_across(columns) || self.fits_down(columns)
    }
}

/// A table's numbers, before it is known what its rows and columns mean.
struct Table {
    rows: usize,
    columns: usize,
    entries: Vec<Complex64>,
    /// Whether any entry was written as a complex number.
    is_complex: bool,
    /// The columns that a header marks as imaginary parts.
    imaginary: Vec<usize>,
}

impl Table {
    /// Leaves the amplitudes in `entries`, and returns their number, or why the shape does not fit.
    fn join_parts(&mut self, size: usize) -> Result<usize, String> {
        let Self { rows, columns, ref mut entries, is_complex, ref imaginary } = *self;
        let is_split = !imaginary.is_empty();
        let shape = Shape { size, rows, is_complex };
        let across = shape.fits_across(columns) && !(is_split && columns == size);
        let down = shape.fits_down(columns);
        if across && down {
            return Err(
                "two rows of two numbers are two real amplitudes or one complex one: add a header 're,im' \
                        for the one, or write imaginary parts for the two"
                    .into(),
            );
        }
        if rows == 0 || !(across || down) {
            return Err(format!(
                "the table has {rows} rows of {columns} numbers, but the basis has {size} vectors: a row needs \
                 {size} numbers, or {} real and imaginary parts",
                2 * size
            ));
        }
        let count = if across { rows } else { 1 };
        if entries.len() == count * size {
            return Ok(count);
        }
        let imaginary = if is_split { imaginary.clone() } else { (1..columns).step_by(2).collect() };
        let real: Vec<usize> =
            (0..columns).filter(|column| imaginary.binary_search(column).is_err()).collect();
        if real.len() != imaginary.len() {
            return Err(format!(
                "the header marks {} of {columns} columns as imaginary parts",
                imaginary.len()
            ));
        }
        let mut joined = Vec::with_capacity(real.len());
        for row in 0..rows {
            let parts = &entries[row * columns..];
            joined.clear();
            joined.extend(
                real.iter().zip(&imaginary).map(|(&re, &im)| Complex64::new(parts[re].re, parts[im].re)),
            );
            entries[row * real.len()..][..real.len()].copy_from_slice(&joined);
        }
        entries.truncate(count * size);
        Ok(count)
    }
}
