//! NumPy's array files.

use std::io;
use std::path::Path;

use npyz::{NpyFile, Order};
use num_complex::{Complex32, Complex64};

use super::Table;
use crate::error::{Error, Result};
use crate::matrix::Matrix;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// A plain array's header is 128 bytes or so.
const MAX_HEADER: usize = 1024;

pub(super) fn read(bytes: &[u8], name: &Path, size: usize) -> Result<Matrix<Complex64>> {
    let table = table(bytes).map_err(|error| error.to_string());
    table
        .and_then(|table| table.amplitudes(size))
        .map_err(|cause| Error::Invalid(format!("{}: {cause}", name.display())))
}

fn table(bytes: &[u8]) -> io::Result<Table> {
    check_header(bytes)?;
    let file = NpyFile::new(bytes)?;
    let (rows, columns) = match *file.shape() {
        [columns] => (1, columns as usize),
        [rows, columns] => (rows as usize, columns as usize),
        [rows, columns, 2] if file.order() == Order::C => (rows as usize, 2 * columns as usize),
        _ => {
            return Err(io::Error::other(format!(
                "an array of shape {:?} is not a table of amplitudes",
                file.shape()
            )));
        }
    };
    if file.len() > bytes.len() as u64 {
        return Err(io::Error::other(format!("the file is cut off: it should hold {} numbers", file.len())));
    }
    let (is_transposed, descr) = (file.order() == Order::Fortran, file.dtype().descr());
    let kind = descr.trim_matches(['\'', '<', '>', '|', '=']);
    let entries = match kind {
        "c16" => entries(file, |z: Complex64| z),
        "c8" => entries(file, |z: Complex32| Complex64::new(z.re.into(), z.im.into())),
        "f8" => entries(file, |x: f64| x.into()),
        "f4" => entries(file, |x: f32| f64::from(x).into()),
        "i8" => entries(file, |x: i64| (x as f64).into()),
        "i4" => entries(file, |x: i32| f64::from(x).into()),
        _ => Err(io::Error::other(format!(
            "the type {descr} is not float, complex or integer, of 32 or 64 bits"
        ))),
    }?;
    let at = |index: usize| if is_transposed { index % columns * rows + index / columns } else { index };
    let entries: Vec<_> = (0..entries.len()).map(|index| entries[at(index)]).collect();
    if let Some(index) = entries.iter().position(|entry| !entry.is_finite()) {
        return Err(io::Error::other(format!(
            "the entry [{}, {}] is not finite",
            index / columns,
            index % columns
        )));
    }
    Ok(Table { rows, columns, entries, is_complex: kind.starts_with('c'), imaginary: Vec::new() })
}

/// Keeps from the header's parser what would make it slow, deep or overflow: all but a plain array.
fn check_header(bytes: &[u8]) -> io::Result<()> {
    let (start, length) = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => (10, usize::from(u16::from_le_bytes([a, b]))),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return Err(io::Error::other("the .npy file is cut off, or of an unknown version")),
    };
    let header = bytes[start..].get(..length).filter(|_| length <= MAX_HEADER);
    let is_plain = |header: &[u8]| {
        let numbers = header.split(|byte| !byte.is_ascii_digit()).map(<[u8]>::len);
        header.iter().all(|byte| byte.is_ascii_alphanumeric() || b"{}()'\",:<>|=_ \n".contains(byte))
            && header.iter().filter(|byte| b"{(".contains(byte)).count() == 2
            && !header.windows(2).any(|pair| pair[0] == b'0' && b"xXoObB".contains(&pair[1]))
            && numbers.sum::<usize>() <= 18
    };
    match header {
        Some(header) if is_plain(header) => Ok(()),
        _ => Err(io::Error::other("the .npy header is damaged, or not that of a plain array")),
    }
}

fn entries<T: npyz::Deserialize>(
    file: NpyFile<&[u8]>,
    convert: fn(T) -> Complex64,
) -> io::Result<Vec<Complex64>> {
    let cut_off = |_| io::Error::other("the file is cut off");
    file.data().map_err(io::Error::other)?.map(|entry| entry.map(convert).map_err(cut_off)).collect()
}
