//! Tables of amplitudes, from a spreadsheet, a Fortran program, Mathematica or NumPy.

mod cells;
mod columns;
mod delimited;
mod headings;
mod labels;
mod layout;
mod names;
mod nested;
mod npy;
mod npy_header;
mod records;

use std::path::Path;

use num_complex::Complex64;

use super::compressed::unpacked;
use super::read_bytes;
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::notation::decoded::DecodedText;
use crate::runtime::memory;

/// Reads amplitudes for a basis of `size` vectors from a CSV or .npy file or from nested lists: one in each row of the
/// result. [`AnyBasis::read_amplitudes`](crate::AnyBasis::read_amplitudes) also follows a header of basis vectors.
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
    Amplitudes::read(bytes, name, size)?.into_matrix()
}

/// What a file has given so far.
pub(crate) struct Amplitudes {
    size: usize,
    count: usize,
    entries: Vec<Complex64>,
    /// The colour structure that the file names for each component, if it does.
    pub(crate) labels: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// Numbers with any number of dimensions, of which the last counts fastest.
struct Array {
    shape: Vec<usize>,
    entries: Vec<Complex64>,
    is_complex: bool,
}

impl Amplitudes {
    pub(crate) fn read(bytes: &[u8], name: &Path, size: usize) -> Result<Self> {
        let unpacked = unpacked(bytes, name)?;
        let bytes = unpacked.as_deref().unwrap_or(bytes);
        if bytes.starts_with(b"PK\x03\x04") {
            refuse!(
                Invalid,
                "{} is a zip archive, such as .npz or .xlsx: save the table as .npy or CSV",
                name.display()
            );
        }
        let mut amplitudes =
            Self { size, count: 0, entries: Vec::new(), labels: Vec::new(), warnings: Vec::new() };
        if bytes.starts_with(npy_header::MAGIC) {
            npy::read(bytes, name, &mut amplitudes)?;
        } else {
            let source = DecodedText::new(bytes, Some(name))?;
            match nested::lists(&source.text) {
                Some(lists) => nested::read(&source, lists, &mut amplitudes)?,
                None => delimited::read(&source, name, &mut amplitudes)?,
            }
        }
        Ok(amplitudes)
    }

    pub(crate) fn into_matrix(self) -> Result<Matrix<Complex64>> {
        Matrix::from_entries(self.count, self.size, self.entries)
    }

    fn add_table(&mut self, mut table: Table, fault: impl Fn(String) -> Error) -> Result<()> {
        let what = || "a table of amplitudes".into();
        memory::require(48.0 * table.columns.min(table.entries.len()) as f64, what)?;
        self.count += table.join_parts(self.size).map_err(fault)?;
        if self.entries.is_empty() {
            self.entries = table.entries;
        } else {
            memory::grow(&mut self.entries, table.entries.len(), what)?;
            self.entries.append(&mut table.entries);
        }
        Ok(())
    }

    /// The amplitude is the last dimension, or the last two if they are pairs of parts.
    fn add_array(
        &mut self,
        Array { shape, entries, is_complex }: Array,
        fault: impl Fn(String) -> Error,
    ) -> Result<()> {
        let size = self.size;
        let (leading, columns) = match &shape[..] {
            [leading @ .., length, 2] if *length == size && !is_complex && !leading.is_empty() => {
                if size == 2 && self.warnings.is_empty() {
                    self.warnings.push(format!(
                        "the last dimension of the real array of shape {shape:?} is taken for real and imaginary parts, \
                         and not for the two vectors: save complex numbers to say which is meant"
                    ));
                }
                (leading, 2 * size)
            }
            [leading @ .., columns] => (leading, *columns),
            [] => return Err(fault("a single number is not a table of amplitudes".into())),
        };
        let fits = columns == size || (!is_complex && columns == size.saturating_mul(2));
        // Only in a plain table may one amplitude run down the rows.
        if !fits && leading.iter().filter(|&&length| length != 1).count() > 1 {
            return Err(fault(format!(
                "an array of shape {shape:?} does not hold amplitudes for {size} vectors, which must come last"
            )));
        }
        let rows = leading.iter().product();
        self.add_table(Table { rows, columns, entries, is_complex, imaginary: Vec::new() }, fault)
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
