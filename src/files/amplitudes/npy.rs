//! NumPy's array files.

use npyz::{Deserialize, NpyFile, NpyHeader, Order};
use num_complex::{Complex32, Complex64};

use super::{Amplitudes, Array, what};
use crate::error::{Error, Result};
use crate::runtime::memory;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// Reads every array in the file. Saving to an open file several times puts them one after the other.
pub(super) fn read(mut bytes: &[u8], name: &str, amplitudes: &mut Amplitudes) -> Result<()> {
    let mut count = 0;
    while !bytes.is_empty() {
        count += 1;
        let place = if count > 1 { format!(", array {count}") } else { String::new() };
        let fault = |cause: String| Error::Invalid(format!("{name}{place}: {cause}"));
        let header = check_sizes(bytes).and_then(|()| NpyHeader::from_reader(&mut bytes).ok());
        let header =
            header.ok_or_else(|| fault("the .npy header is damaged, or not that of a plain array".into()))?;
        let descriptor = header.dtype().descr();
        let kind = descriptor.trim_matches(['\'', '<', '>', '|']);
        let (shape, data) = (header.shape().iter().map(|&length| length as usize).collect(), &mut bytes);
        let entries = match kind {
            "c16" => entries(header, data, &fault, |z: Complex64| z),
            "c8" => entries(header, data, &fault, |z: Complex32| Complex64::new(z.re.into(), z.im.into())),
            "f8" => entries(header, data, &fault, |x: f64| x.into()),
            "f4" => entries(header, data, &fault, |x: f32| f64::from(x).into()),
            "i8" => entries(header, data, &fault, |x: i64| (x as f64).into()),
            "i4" => entries(header, data, &fault, |x: i32| f64::from(x).into()),
            _ => Err(fault(format!(
                "the type {descriptor} is not float, complex or integer, of 32 or 64 bits"
            ))),
        }?;
        amplitudes
            .add(Array { shape, entries, is_complex: kind.starts_with('c'), has_parts: None }, fault)?;
    }
    Ok(())
}

/// npyz trusts the header's length and the product of the shape, so that a damaged one would abort the process.
fn check_sizes(bytes: &[u8]) -> Option<()> {
    let header = match *bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, ref rest @ ..] | [2 | 3, _, a, b, 0, 0, ref rest @ ..] => {
            str::from_utf8(rest.get(..u16::from_le_bytes([a, b]).into())?).ok()?
        }
        _ => return None,
    };
    let mut lengths = header.split_once('(')?.1.split_once(')')?.0.trim().split_terminator(',');
    lengths
        .try_fold(16_usize, |size, length| size.checked_mul(length.trim().parse::<usize>().ok()?.max(1)))?;
    (header.matches(['{', '(', '[']).count() == 2).then_some(())
}

/// Takes an array's numbers off the front of `bytes`, and orders them with the last index running fastest.
fn entries<T: Deserialize>(
    header: NpyHeader,
    bytes: &mut &[u8],
    fault: &impl Fn(String) -> Error,
    widen: impl Fn(T) -> Complex64,
) -> Result<Vec<Complex64>> {
    let (count, shape, order) = (header.len() as usize, header.shape().to_vec(), header.order());
    let cut_off = || fault(format!("the file is cut off: it should hold {count} numbers"));
    let data = bytes.split_off(..count * size_of::<T>()).ok_or_else(cut_off)?;
    let numbers = NpyFile::with_header(header, data).data().map_err(|error| fault(error.to_string()))?;
    let mut entries = memory::filled(count, Complex64::ZERO, what)?;
    for (stored, number) in numbers.enumerate() {
        let reverse = |(place, rest), &length| (place * length + rest % length, rest / length);
        let place = match order {
            Order::C => stored,
            Order::Fortran => shape.iter().fold((0, stored as u64), reverse).0 as usize,
        };
        entries[place] = widen(number.map_err(|_| cut_off())?);
        if !entries[place].is_finite() {
            return Err(fault(format!("the entry {place} of the flattened array is not finite")));
        }
    }
    Ok(entries)
}
