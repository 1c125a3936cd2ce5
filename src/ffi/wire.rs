//! The flat form of compound values. cpp/bridge/wire.h is the other end.
//!
//! | value | words |
//! |---|---|
//! | monomial | powers of TR, Nc and CF, integer, real and imaginary part (two words each) |
//! | list, polynomial | length, items |
//! | line | open, partons (a list), factor |
//! | structure | lines (a list), factor |
//! | amplitude | terms (a list), scalar |

use num_complex::Complex64;
use smallvec::SmallVec;

use super::or_leave;
use crate::classic::{Amplitude, Monomial, Partons, Polynomial, QuarkLine, Structure};
use crate::runtime::memory;

const BLANK_LINE: QuarkLine =
    QuarkLine { partons: Partons::new_const(), open: false, factor: Polynomial::one() };
const MONOMIAL_WORDS: usize = 8;
/// From this many words on, the memory for a value is counted.
const MANY_WORDS: usize = 1 << 11;

fn what() -> String {
    "passing a value between C++ and Rust".into()
}

pub(super) struct Reader<'a>(pub(super) &'a [i32]);

impl<'a> Reader<'a> {
    #[inline]
    fn take(&mut self, count: usize) -> &'a [i32] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    #[inline]
    pub(super) fn length(&mut self) -> usize {
        self.take(1)[0] as usize
    }

    /// The written terms of a polynomial, without building it.
    #[inline]
    pub(super) fn terms(&mut self) -> impl ExactSizeIterator<Item = Monomial> + use<'a> {
        let count = self.length();
        self.take(count * MONOMIAL_WORDS).as_chunks().0.iter().map(monomial)
    }
}

#[inline]
fn monomial(words: &[i32; MONOMIAL_WORDS]) -> Monomial {
    let double = |at: usize| f64::from_bits(u64::from(words[at] as u32) | (words[at + 1] as u64) << 32);
    let [tr_power, nc_power, cf_power, integer, ..] = *words;
    Monomial { tr_power, nc_power, cf_power, integer, number: Complex64::new(double(4), double(6)) }
}

/// Values are read in place, because the larger ones are too big to move about for nothing.
pub(super) trait Decode {
    fn blank() -> Self;
    fn read(&mut self, reader: &mut Reader);
}

pub(super) trait Encode {
    fn write(&self, words: &mut Vec<i32>);
}

#[inline]
pub(super) fn decode<T: Decode>(words: &[i32]) -> T {
    let mut value = T::blank();
    value.read(&mut Reader(words));
    value
}

#[inline]
pub(super) fn encode<T: Encode + ?Sized>(value: &T) -> Vec<i32> {
    let mut words = Vec::with_capacity(96);
    value.write(&mut words);
    words
}

impl Decode for i32 {
    fn blank() -> Self {
        0
    }

    fn read(&mut self, reader: &mut Reader) {
        *self = reader.take(1)[0];
    }
}

impl Encode for i32 {
    fn write(&self, words: &mut Vec<i32>) {
        words.push(*self);
    }
}

/// C++ counts with `int`, and nothing that it holds is longer.
impl Encode for usize {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        words.push(i32::try_from(*self).expect("a length fits an int"));
    }
}

/// An index that an `int` cannot hold is as good as none, which is −1.
impl Encode for Option<usize> {
    fn write(&self, words: &mut Vec<i32>) {
        words.push(self.and_then(|index| index.try_into().ok()).unwrap_or(-1));
    }
}

impl Encode for u64 {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        words.extend([*self as i32, (*self >> 32) as i32]);
    }
}

/// A list of bytes.
impl Encode for String {
    fn write(&self, words: &mut Vec<i32>) {
        Vec::from_iter(self.bytes().map(i32::from)).write(words);
    }
}

impl Encode for f64 {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.to_bits().write(words);
    }
}

impl Decode for Monomial {
    fn blank() -> Self {
        Self::ONE
    }

    fn read(&mut self, reader: &mut Reader) {
        *self = monomial(&reader.take(MONOMIAL_WORDS).as_chunks().0[0]);
    }
}

impl Encode for Monomial {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        words.extend([self.tr_power, self.nc_power, self.cf_power, self.integer]);
        self.number.re.write(words);
        self.number.im.write(words);
    }
}

impl Decode for Polynomial {
    fn blank() -> Self {
        Self::one()
    }

    #[inline]
    fn read(&mut self, reader: &mut Reader) {
        let terms = reader.terms();
        if terms.len() > 1 {
            if terms.len() * MONOMIAL_WORDS >= MANY_WORDS {
                or_leave(memory::require((terms.len() * size_of::<Monomial>()) as f64, what));
            }
            self.written_mut().reserve_exact(terms.len());
        }
        terms.for_each(|term| self.written_mut().push(term));
    }
}

impl Encode for Polynomial {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.written().write(words);
    }
}

impl Decode for QuarkLine {
    fn blank() -> Self {
        BLANK_LINE
    }

    #[inline(always)]
    fn read(&mut self, reader: &mut Reader) {
        self.open = reader.length() != 0;
        let count = reader.length();
        // A copy of fixed length needs no call, and the words after the line do no harm.
        self.partons = match reader.0.first_chunk() {
            Some(words) if count <= words.len() => Partons::from_buf_and_len(*words, count),
            _ => Partons::from_slice(&reader.0[..count]),
        };
        reader.take(count);
        self.factor.read(reader);
    }
}

impl Encode for QuarkLine {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        words.push(self.open.into());
        self.partons.len().write(words);
        words.extend_from_slice(&self.partons);
        self.factor.write(words);
    }
}

impl Decode for Structure {
    fn blank() -> Self {
        Self::one()
    }

    #[inline]
    fn read(&mut self, reader: &mut Reader) {
        // Moving a line that has just been written stalls the processor, so the lines start as copies of a constant.
        let count = reader.length();
        self.lines = const { SmallVec::from_const([BLANK_LINE; 3]) };
        self.lines.resize_with(count, QuarkLine::blank);
        self.lines.iter_mut().for_each(|line| line.read(reader));
        self.factor.read(reader);
    }
}

impl Encode for Structure {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.lines[..].write(words);
        self.factor.write(words);
    }
}

impl Decode for Amplitude {
    fn blank() -> Self {
        Polynomial::one().into()
    }

    #[inline]
    fn read(&mut self, reader: &mut Reader) {
        self.terms.read(reader);
        self.scalar.read(reader);
    }
}

impl Encode for Amplitude {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.terms.write(words);
        self.scalar.write(words);
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn blank() -> Self {
        Self::new()
    }

    #[inline]
    fn read(&mut self, reader: &mut Reader) {
        let count = reader.length();
        let is_large = reader.0.len() >= MANY_WORDS;
        // An emission doubles a single term.
        *self = if is_large {
            or_leave(memory::reserved(count, what))
        } else {
            Self::with_capacity(count.max(2))
        };
        for index in 0..count {
            let before = reader.0.len();
            self.push(T::blank());
            self[index].read(reader);
            if is_large {
                // Long lines, many lines and long polynomials spill out of the item.
                or_leave(memory::require(16.0 * (before - reader.0.len()).min(MANY_WORDS) as f64, what));
            }
        }
    }
}

impl<T: Encode> Encode for [T] {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.len().write(words);
        for item in self {
            if words.len() >= MANY_WORDS {
                or_leave(memory::grow(words, MANY_WORDS, what));
            }
            item.write(words);
        }
    }
}

impl<T: Encode> Encode for Vec<T> {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self[..].write(words);
    }
}

/// A list of rows.
impl<T: Encode> Encode for crate::linear::Matrix<T> {
    fn write(&self, words: &mut Vec<i32>) {
        self.row_count().write(words);
        self.rows().for_each(|row| row.write(words));
    }
}

impl<T: Encode> Encode for crate::notation::Rows<T> {
    fn write(&self, words: &mut Vec<i32>) {
        self.lengths.len().write(words);
        let mut rest = &self.entries[..];
        self.lengths.iter().filter_map(|&length| rest.split_off(..length)).for_each(|row| row.write(words));
    }
}

impl<A: Decode, B: Decode> Decode for (A, B) {
    fn blank() -> Self {
        (A::blank(), B::blank())
    }

    #[inline]
    fn read(&mut self, reader: &mut Reader) {
        self.0.read(reader);
        self.1.read(reader);
    }
}

impl<A: Encode, B: Encode> Encode for (A, B) {
    #[inline]
    fn write(&self, words: &mut Vec<i32>) {
        self.0.write(words);
        self.1.write(words);
    }
}
