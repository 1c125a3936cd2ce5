//! The sum that a sweep holds: line structures, each with a polynomial in Nc whose coefficients are integers.

use num_bigint::{BigInt, Sign};

use crate::error::Result;
use crate::runtime::memory;

/// An integer as the sweep multiplies by it.
pub(super) struct Weight {
    is_negative: bool,
    limbs: Vec<u64>,
}

impl From<&BigInt> for Weight {
    fn from(integer: &BigInt) -> Self {
        Self { is_negative: integer.sign() == Sign::Minus, limbs: integer.iter_u64_digits().collect() }
    }
}

impl Weight {
    pub(super) fn negated(&self) -> Self {
        Self { is_negative: !self.is_negative, limbs: self.limbs.clone() }
    }
}

/// A hash table whose keys are runs of `u16`, and whose values are runs of integers in two's complement.
#[derive(Default)]
pub(super) struct States {
    /// The words of a key, and of an integer.
    key_words: usize,
    limbs: usize,
    /// The power of Nc that the first integer belongs to, and the number of powers.
    pub(super) lowest: i64,
    pub(super) powers: usize,
    /// One row after the other: a key, and then its integers.
    rows: Vec<u64>,
    len: usize,
    /// A row's number plus one, or 0, and above that half of its key's hash.
    buckets: Vec<u64>,
}

pub(super) const ENTRIES_PER_WORD: usize = 4;

fn what() -> String {
    "the line structures of a contraction".into()
}

#[inline(always)]
fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |hash, &word| {
        let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    })
}

impl States {
    /// Empties the table, and keeps its memory.
    pub(super) fn reset(
        &mut self,
        key_words: usize,
        limbs: usize,
        (lowest, powers): (i64, usize),
        expected: usize,
    ) -> Result<()> {
        (self.key_words, self.limbs, self.lowest, self.powers, self.len) =
            (key_words, limbs, lowest, powers, 0);
        self.rows.clear();
        self.make_buckets((2 * expected + 2).next_power_of_two())
    }

    fn make_buckets(&mut self, count: usize) -> Result<()> {
        self.buckets.clear();
        memory::resize(&mut self.buckets, count, 0, what)?;
        for row in 0..self.len {
            let hash = hash(self.row(row).0);
            let free =
                (hash as usize..).map(|at| at & (count - 1)).find(|&at| self.buckets[at] == 0).unwrap_or(0);
            self.buckets[free] = hash >> 32 << 32 | (row as u64 + 1);
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn limbs(&self) -> usize {
        self.limbs
    }

    #[inline(always)]
    fn row_words(&self) -> usize {
        self.key_words + self.powers * self.limbs
    }

    /// A key and its integers.
    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> (&[u64], &[u64]) {
        self.rows[row * self.row_words()..][..self.row_words()].split_at(self.key_words)
    }

    /// Adds `weight` times some integers to those of a key, from the power `first` on.
    #[inline(always)]
    pub(super) fn add(&mut self, key: &[u64], first: i64, integers: &[u64], weight: &Weight) -> Result<()> {
        let (row, limbs) = (self.find_or_insert(key)?, self.limbs);
        let start = row * self.row_words() + self.key_words + (first - self.lowest) as usize * limbs;
        let sums = &mut self.rows[start..][..integers.len()];
        if limbs > 1 {
            sums.chunks_mut(limbs)
                .zip(integers.chunks(limbs))
                .for_each(|(sum, integer)| add_product(sum, integer, weight));
            return Ok(());
        }
        let factor = if weight.is_negative { weight.limbs[0].wrapping_neg() } else { weight.limbs[0] };
        sums.iter_mut()
            .zip(integers)
            .for_each(|(sum, integer)| *sum = sum.wrapping_add(integer.wrapping_mul(factor)));
        Ok(())
    }

    #[inline(always)]
    fn find_or_insert(&mut self, key: &[u64]) -> Result<usize> {
        if 2 * self.len >= self.buckets.len() {
            self.make_buckets(2 * self.buckets.len())?;
        }
        let (hash, mask) = (hash(key), self.buckets.len() - 1);
        let mut at = hash as usize & mask;
        while self.buckets[at] != 0 {
            let row = (self.buckets[at] as u32 - 1) as usize;
            if (self.buckets[at] ^ hash) >> 32 == 0 && self.row(row).0.iter().zip(key).all(|(a, b)| a == b) {
                return Ok(row);
            }
            at = (at + 1) & mask;
        }
        let words = self.row_words();
        memory::grow(&mut self.rows, words, what)?;
        self.len += 1;
        self.rows.extend(key.iter().copied());
        self.rows.resize(self.len * words, 0);
        self.buckets[at] = hash >> 32 << 32 | self.len as u64;
        Ok(self.len - 1)
    }

    /// Where the powers that any row has begin and end, counted from the lowest.
    pub(super) fn used_powers(&self) -> std::ops::Range<usize> {
        let mut used = vec![0; self.powers * self.limbs];
        for row in 0..self.len {
            used.iter_mut().zip(self.row(row).1).for_each(|(used, word)| *used |= word);
        }
        let first = used.iter().position(|&word| word != 0).unwrap_or(0);
        first / self.limbs..used.iter().rposition(|&word| word != 0).map_or(0, |last| last / self.limbs + 1)
    }
}

/// `sum` += `integer` × `weight`, as far as the limbs go.
fn add_product(sum: &mut [u64], integer: &[u64], weight: &Weight) {
    for (shift, &factor) in weight.limbs.iter().enumerate() {
        let mut carry = 0_u128;
        for (sum, &limb) in sum.iter_mut().skip(shift).zip(integer) {
            carry += u128::from(limb) * u128::from(factor);
            let overflows;
            (*sum, overflows) = if weight.is_negative {
                sum.overflowing_sub(carry as u64)
            } else {
                sum.overflowing_add(carry as u64)
            };
            carry = (carry >> 64) + u128::from(overflows);
        }
    }
}

pub(super) fn integer_of(limbs: &[u64]) -> BigInt {
    match limbs {
        &[only] => only.cast_signed().into(),
        _ => BigInt::from_signed_bytes_le(&Vec::from_iter(limbs.iter().flat_map(|limb| limb.to_le_bytes()))),
    }
}
