//! Tables of amplitudes, from a spreadsheet, a Fortran program, Mathematica or NumPy.

mod cells;
mod columns;
mod delimited;
mod header;
mod names;
mod nested;
mod npy;
mod rows;

use std::path::Path;

use num_complex::Complex64;

use super::Source;
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::notation::decoded::DecodedText;
use crate::runtime::memory;

/// Reads amplitudes with `columns` components from a CSV, text or .npy file or from nested lists. Each amplitude is a
/// row of the result.
///
/// ```
/// let table = "event;Re 1;Im 1;Re 2;Im 2\n7;0,5;-1;2D-1;0\n";
/// let amplitudes = colorfull::text::read_amplitudes(table.into(), 2)?;
/// assert_eq!(amplitudes.row(0), [colorfull::Complex64::new(0.5, -1.0), 0.2.into()]);
/// # Ok::<(), colorfull::Error>(())
/// ```
///
/// A row of the table has the components, or their real and imaginary parts in turn. A single amplitude may also run
/// down the table. A table that labels its components with colour structures must be read by its basis.
pub fn read_amplitudes(source: Source, columns: usize) -> Result<Matrix<Complex64>> {
    Amplitudes::read(source, columns)?.without_labels(source)
}

/// Reads a matrix of `size` rows and columns, such as the coefficients of dipoles, from the same kinds of file as
/// [`read_amplitudes`]. Since the number of rows is known, two rows of two real numbers have only one reading.
pub fn read_square_matrix(source: Source, size: usize) -> Result<Matrix<Complex64>> {
    read_square_matrices(source, size, 1)
}

/// Reads one such matrix, or `count` of them that stand one below the other.
pub fn read_square_matrices(source: Source, size: usize, count: usize) -> Result<Matrix<Complex64>> {
    let table = Amplitudes { size, is_square: true, ..Amplitudes::default() }.filled_from(source)?;
    if table.count != size && table.count != size.saturating_mul(count) {
        let or_each =
            if count > 1 { format!(", or as many for each of the {count} states") } else { String::new() };
        refuse!(Mismatch, "{} has {} rows, but must have {size}{or_each}", name_of(source), table.count);
    }
    table.without_labels(source)
}

/// What messages call a table.
pub(crate) fn name_of<'a>(source: Source<'a>) -> impl std::fmt::Display + 'a {
    source.name().unwrap_or(Path::new("the table")).display()
}

/// What needs the memory, for a message.
fn what() -> String {
    "a table of amplitudes".into()
}

/// The amplitudes that a file has given so far.
#[derive(Default)]
pub(crate) struct Amplitudes {
    /// The number of components in each.
    size: usize,
    /// Whether there must be as many rows as components.
    is_square: bool,
    count: usize,
    entries: Vec<Complex64>,
    /// The colour structure that the file gives for each component. It is empty if the file gives none.
    pub(crate) labels: Vec<String>,
}

/// Numbers as a file has them, with the last dimension running fastest.
#[derive(Default)]
struct Array {
    shape: Vec<usize>,
    entries: Vec<Complex64>,
    /// Whether any entry is written as a complex number.
    is_complex: bool,
    /// Whether real and imaginary parts take turns, if a header says so.
    has_parts: Option<bool>,
}

impl Amplitudes {
    pub(crate) fn read(source: Source, size: usize) -> Result<Self> {
        Self { size, ..Self::default() }.filled_from(source)
    }

    fn filled_from(mut self, source: Source) -> Result<Self> {
        let bytes = source.bytes()?;
        if bytes.starts_with(b"PK\x03\x04") {
            let name = name_of(source);
            refuse!(Invalid, "{name} is a zip archive, such as .npz or .xlsx: save it as .npy or CSV");
        }
        if bytes.starts_with(npy::MAGIC) {
            npy::read(&bytes, &name_of(source).to_string(), &mut self)?;
            return Ok(self);
        }
        let text = DecodedText::new(&bytes, source.name())?;
        match nested::lists(&text.text) {
            Some(lists) => nested::read(&text, lists, &mut self)?,
            None => delimited::read(&text, &mut self)?,
        }
        Ok(self)
    }

    pub(crate) fn into_matrix(self) -> Result<Matrix<Complex64>> {
        Matrix::from_entries(self.count, self.size, self.entries)
    }

    fn without_labels(self, source: Source) -> Result<Matrix<Complex64>> {
        if let Some(label) = self.labels.first() {
            let name = name_of(source);
            refuse!(
                Invalid,
                "{name}: there is no basis to match the label {label} with: number the columns instead"
            );
        }
        self.into_matrix()
    }

    /// Appends the amplitudes of an array, if its shape has exactly one reading. Returns whether it is a single
    /// amplitude that runs down the rows.
    fn add(&mut self, array: Array, fault: impl Fn(String) -> Error) -> Result<bool> {
        const TWO_WAYS: &str = "two rows of two real numbers are either two amplitudes or the real and imaginary \
            parts of one: write complex numbers, such as 1+0j, or name the columns 'a1,a2' or 're,im'";
        let (Array { shape, mut entries, is_complex, has_parts }, size) = (array, self.size);
        let columns = match shape[..] {
            _ if entries.is_empty() => return Err(fault("the array holds no numbers".into())),
            [] => return Err(fault("a single number is not a table of amplitudes".into())),
            [_, .., 2, 2] if size == 2 && !is_complex && !self.is_square && has_parts.is_none() => {
                return Err(fault(format!(
                    "a real array of shape {shape:?} may end in the two components or in real and imaginary parts: \
                     save complex numbers, or one row for each amplitude"
                )));
            }
            [_, .., length, 2] if length == size && !is_complex => 2 * size,
            [.., columns] => columns,
        };
        let rows = entries.len() / columns;
        let may_run_down = rows == size && size > 1 && shape.len() == 2 && !self.is_square;
        // A component takes one number, or two for its parts.
        let fits = |&width: &usize| {
            (columns == size.saturating_mul(width) || (may_run_down && columns == width))
                && has_parts.is_none_or(|known| known == (width == 2))
                && !(is_complex && width == 2)
        };
        let width = match Vec::from_iter([1, 2].into_iter().filter(fits))[..] {
            [width] => width,
            [] => {
                let kind = if is_complex { "complex numbers" } else { "numbers" };
                return Err(fault(format!(
                    "the table has {rows} rows of {columns} {kind}, but a row needs {size} components, or {} real \
                     and imaginary parts: check the basis, or name the amplitude's columns in a header",
                    size.saturating_mul(2)
                )));
            }
            _ => return Err(fault(TWO_WAYS.into())),
        };
        if width == 2 {
            let length = entries.len() / 2;
            (0..length)
                .for_each(|at| entries[at] = Complex64::new(entries[2 * at].re, entries[2 * at + 1].re));
            entries.truncate(length);
        }
        self.count += entries.len() / size;
        if self.entries.is_empty() {
            self.entries = entries;
        } else {
            memory::grow(&mut self.entries, entries.len(), what)?;
            self.entries.append(&mut entries);
        }
        Ok(may_run_down && columns == width)
    }

    /// Refuses a text that lists the vectors anywhere but in its header or its labels, since their order would be lost.
    fn refuse_unused_labels(&self, source: &DecodedText, header: &str) -> Result<()> {
        let in_rows = if names::count_structures(header) > 0 { &[][..] } else { &self.labels };
        let mut allowed =
            self.size.max(2) + in_rows.iter().map(|label| names::count_structures(label)).sum::<usize>();
        for (offset, line) in rows::lines(&source.text) {
            if !line.starts_with("##") && !header.contains(line) {
                allowed = allowed.saturating_sub(names::count_structures(line));
            }
            if allowed == 0 {
                let cause = "these colour structures do not label the components one by one: put them in a header \
                    with one above each column, or behind ## to have them ignored";
                return Err(source.error(offset, cause.into()));
            }
        }
        Ok(())
    }
}
