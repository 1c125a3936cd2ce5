//! The header of one of NumPy's array files, and the numbers that it describes.

use num_complex::Complex64;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const MAX_DIMENSIONS: usize = 64;

pub(super) struct Header {
    /// The product of any of these lengths fits a `usize`.
    pub(super) shape: Vec<usize>,
    pub(super) is_complex: bool,
    is_fortran: bool,
    is_big_endian: bool,
    /// The bytes of one real number, and its value from them once they are a little-endian word.
    part: (usize, fn(u64) -> f64),
}

impl Header {
    /// Takes the header off the front of a file.
    pub(super) fn take(bytes: &mut &[u8]) -> Result<Self, String> {
        let (length, rest) = match bytes[MAGIC.len()..] {
            [1, _, a, b, ref rest @ ..] => (usize::from(u16::from_le_bytes([a, b])), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]) as usize, rest),
            _ => return Err("the .npy file is cut off, or of an unknown version".into()),
        };
        let damaged = || "the .npy header is damaged, or not that of a plain array".to_string();
        let (text, rest) = rest.split_at_checked(length).ok_or_else(damaged)?;
        let (number, is_fortran, shape) =
            std::str::from_utf8(text).ok().and_then(fields).ok_or_else(damaged)?;
        let kind = number.trim_start_matches(['<', '>', '|', '=']);
        let part: (usize, fn(u64) -> f64) = match kind {
            "f8" | "c16" => (8, f64::from_bits),
            "f4" | "c8" => (4, |word| f32::from_bits(word as u32).into()),
            "i8" => (8, |word| word as i64 as f64),
            "i4" => (4, |word| (word as i32).into()),
            _ => {
                return Err(format!(
                    "the type '{number:.20}' is not float, complex or integer, of 32 or 64 bits"
                ));
            }
        };
        let is_big_endian =
            number.starts_with('>') || (!number.starts_with('<') && cfg!(target_endian = "big"));
        *bytes = rest;
        Ok(Self { shape, is_complex: kind.starts_with('c'), is_fortran, is_big_endian, part })
    }

    fn len(&self) -> usize {
        self.shape.iter().product()
    }

    fn entry_bytes(&self) -> usize {
        self.part.0 * if self.is_complex { 2 } else { 1 }
    }

    pub(super) fn take_data<'a>(&self, bytes: &mut &'a [u8]) -> Result<&'a [u8], String> {
        let data = self.len().checked_mul(self.entry_bytes()).and_then(|length| bytes.split_off(..length));
        data.ok_or_else(|| format!("the file is cut off: it should hold {} numbers", self.len()))
    }

    /// The indices of an entry, whose place is counted with the last index running fastest.
    pub(super) fn indices(&self, mut place: usize) -> Vec<usize> {
        let mut indices = self.shape.clone();
        indices.iter_mut().rev().for_each(|index| (*index, place) = (place % *index, place / *index));
        indices
    }

    /// The numbers, with the last index running fastest.
    pub(super) fn entries(&self, data: &[u8]) -> impl ExactSizeIterator<Item = Complex64> {
        let (width, value) = self.part;
        let part = move |bytes: &[u8]| {
            let join = |word, &byte| word << 8 | u64::from(byte);
            value(if self.is_big_endian { bytes.iter().fold(0, join) } else { bytes.iter().rfold(0, join) })
        };
        (0..self.len()).map(move |mut place| {
            if self.is_fortran {
                let reverse = |(stored, rest), &length| (stored * length + rest % length, rest / length);
                place = self.shape.iter().rfold((0, place), reverse).0;
            }
            let (re, im) = data[place * self.entry_bytes()..][..self.entry_bytes()].split_at(width);
            Complex64::new(part(re), part(im))
        })
    }
}

/// Reads `{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }`, with its keys in any order.
fn fields(text: &str) -> Option<(&str, bool, Vec<usize>)> {
    let mut rest = text.trim().strip_prefix('{')?.strip_suffix('}')?.trim();
    let (mut number, mut is_fortran, mut shape) = (None, None, None);
    while !rest.is_empty() {
        let (key, after) = rest.split_once(':')?;
        let after = after.trim_start();
        let end = if after.starts_with('(') {
            after.find(')')? + 1
        } else {
            after.find(',').unwrap_or(after.len())
        };
        let (value, after) = (after[..end].trim(), after[end..].trim_start());
        let is_repeated = match unquoted(key.trim())? {
            "descr" => number.replace(unquoted(value)?).is_some(),
            "fortran_order" => {
                is_fortran.replace(["False", "True"].iter().position(|&word| word == value)? == 1).is_some()
            }
            "shape" => shape.replace(lengths(value)?).is_some(),
            _ => return None,
        };
        rest =
            after.strip_prefix(',').or(after.is_empty().then_some("")).filter(|_| !is_repeated)?.trim_start();
    }
    Some((number?, is_fortran?, shape?))
}

fn unquoted(text: &str) -> Option<&str> {
    ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

fn lengths(tuple: &str) -> Option<Vec<usize>> {
    let lengths = tuple.strip_prefix('(')?.strip_suffix(')')?.trim().split_terminator(',');
    // Python 2 wrote long integers with an L.
    let lengths = lengths.map(|length| length.trim().trim_end_matches('L').parse::<usize>().ok());
    let shape: Vec<usize> = lengths.take(MAX_DIMENSIONS + 1).collect::<Option<_>>()?;
    shape.iter().try_fold(2_usize, |product, &length| product.checked_mul(length.max(1)))?;
    (shape.len() <= MAX_DIMENSIONS).then_some(shape)
}
