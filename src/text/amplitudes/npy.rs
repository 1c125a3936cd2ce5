//! NumPy's array files.

use std::path::Path;

use num_complex::Complex64;

use super::Table;
use super::npy_header::{Header, MAGIC};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::memory;

pub(super) fn read(mut bytes: &[u8], name: &Path, size: usize) -> Result<Matrix<Complex64>> {
    let what = || format!("reading {}", name.display());
    let (mut amplitudes, mut count) = (Vec::new(), 0);
    // Saving several arrays to one open file puts them one after the other.
    for array in 1.. {
        let place = if array > 1 { format!(", array {array}") } else { String::new() };
        let fault = |cause: String| Error::Invalid(format!("{}{place}: {cause}", name.display()));
        if !bytes.starts_with(MAGIC) {
            return Err(fault(format!("the last {} bytes are not an array", bytes.len())));
        }
        let header = Header::take(&mut bytes).map_err(fault)?;
        let (rows, columns) = rows_and_columns(&header, size).map_err(fault)?;
        let data = header.take_data(&mut bytes).map_err(fault)?;
        let entries = memory::collected(header.entries(data), what)?;
        if let Some(at) = entries.iter().position(|entry| !entry.is_finite()) {
            return Err(fault(format!("the entry {:?} is not finite", header.indices(at))));
        }
        let mut table =
            Table { rows, columns, entries, is_complex: header.is_complex, imaginary: Vec::new() };
        memory::require(48.0 * columns.min(data.len()) as f64, what)?;
        count += table.join_parts(size).map_err(fault)?;
        if amplitudes.is_empty() {
            amplitudes = table.entries;
        } else {
            memory::grow(&mut amplitudes, table.entries.len(), what)?;
            amplitudes.append(&mut table.entries);
        }
        if bytes.is_empty() {
            break;
        }
    }
    Matrix::from_entries(count, size, amplitudes)
}

/// The array as a table: the amplitude is the last dimension, or the last two if they are `size` pairs of parts.
fn rows_and_columns(header: &Header, size: usize) -> Result<(usize, usize), String> {
    let (leading, columns) = match &header.shape[..] {
        [leading @ .., length, 2] if *length == size && !header.is_complex && !leading.is_empty() => {
            (leading, 2 * size)
        }
        [leading @ .., columns] => (leading, *columns),
        [] => return Err("a single number is not a table of amplitudes".into()),
    };
    let fits = columns == size || (!header.is_complex && columns == size.saturating_mul(2));
    // Only in a plain table may one amplitude run down the rows.
    if !fits && leading.iter().filter(|&&length| length != 1).count() > 1 {
        return Err(format!(
            "an array of shape {:?} does not hold amplitudes for {size} vectors, which must come last",
            header.shape
        ));
    }
    Ok((leading.iter().product(), columns))
}
