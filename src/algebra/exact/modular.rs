//! Arithmetic modulo a prime, and the ways back to fractions and to ratios of polynomials.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::error::Result;
use crate::linear::{Field, Matrix, reduce};

/// A prime below 2⁶². Polynomials modulo it are their coefficients, from the lowest power up.
#[derive(Clone, Copy)]
pub(crate) struct Prime(u64);

impl Prime {
    /// One whose products have 62 bits, so that a [long sum](Self::dot) of them needs one division.
    pub(crate) const SHORT: Self = Self((1 << 31) - 19);

    /// The sum of some products, for [`Self::SHORT`].
    #[inline]
    pub(crate) fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        (pairs.map(|(a, b)| u128::from(a * b)).sum::<u128>() % u128::from(self.0)) as u64
    }

    pub(super) fn of_wide(self, integer: i128) -> u64 {
        integer.rem_euclid(self.0.into()) as u64
    }

    /// From the largest down.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (1..1_u64 << 61).rev().map(|half| Self(2 * half + 1)).filter(|candidate| candidate.is_prime())
    }

    /// The test of Miller and Rabin, which these bases make certain for 64 bits.
    fn is_prime(self) -> bool {
        let (less, twos) = (self.0 - 1, (self.0 - 1).trailing_zeros());
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(base, less >> twos);
            let squares = std::iter::successors(Some(first), |&x| Some(self.times(x, x)));
            first == 1 || squares.take(twos as usize).any(|x| x == less)
        })
    }

    pub(super) fn times(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.times(power, power);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    pub(super) fn inverse(self, number: u64) -> Option<u64> {
        let modulus = self.0.cast_signed();
        (number != 0)
            .then(|| number.cast_signed().extended_gcd(&modulus).x.rem_euclid(modulus).cast_unsigned())
    }

    pub(super) fn of_integer(self, integer: &BigInt) -> u64 {
        integer.mod_floor(&self.0.into()).to_u64().unwrap_or(0)
    }

    pub(super) fn of_fraction(self, fraction: &Rational) -> Option<u64> {
        Some(self.times(self.of_integer(fraction.numer()), self.inverse(self.of_integer(fraction.denom()))?))
    }

    pub(super) fn value(self, polynomial: &[u64], at: u64) -> u64 {
        polynomial.iter().rev().fold(0, |sum, c| (self.times(sum, at) + c) % self.0)
    }

    /// Numbers that have nothing to do with any problem, and are the same on every run.
    pub(crate) fn arbitrary(self, count: usize) -> u64 {
        self.power(0x243f_6a88_85a3_08d3, 17 + count as u64)
    }

    /// For the simplest ratio of polynomials that has these values, its denominator with a leading 1, and the higher
    /// of the two degrees. `None` unless there are two points to spare.
    pub(super) fn denominator(mut self, points: &[u64], values: &[u64]) -> Result<Option<(Vec<u64>, usize)>> {
        // The columns are 1, y, x, xy, …, and the first that depends on the others gives the relation.
        let width = points.len().saturating_sub(1);
        let factor = |row: usize, column: usize| if column % 2 == 1 { values[row] } else { 1 };
        let entry = |row, column| self.times(self.power(points[row], column as u64 / 2), factor(row, column));
        let mut matrix = Matrix::from_fn(points.len(), width, entry)?;
        let pivots = reduce(&mut self, &mut matrix, width)?;
        let Some(last) = (0..width).find(|at| pivots.get(*at) != Some(at)) else { return Ok(None) };
        let of_column = |column| if column == last { self.0 - 1 } else { matrix[(column, last)] };
        let mut below = Vec::from_iter((1..=last).step_by(2).map(of_column));
        while below.pop_if(|c| *c == 0).is_some() {}
        let scale = below.last().and_then(|&leading| self.inverse(leading));
        Ok(scale.map(|scale| (below.iter().map(|&c| self.times(c, scale)).collect(), last / 2)))
    }

    /// The polynomials through some points, one after the other. `value` takes the number of a point and of a polynomial.
    pub(super) fn interpolated(
        mut self,
        points: &[u64],
        count: usize,
        value: impl Fn(usize, usize) -> u64,
    ) -> Result<Vec<u64>> {
        let length = points.len();
        let mut matrix =
            Matrix::from_fn(length, length + count, |row, column| match column.checked_sub(length) {
                Some(polynomial) => value(row, polynomial),
                None => self.power(points[row], column as u64),
            })?;
        reduce(&mut self, &mut matrix, length)?;
        Ok(Matrix::from_fn(count, length, |polynomial, power| matrix[(power, length + polynomial)])?
            .into_entries())
    }

    /// Multiplies by one number again and again without a division, as Shoup does.
    fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 {
        let scaled = (u128::from(factor) << 64) / u128::from(self.0);
        move |x| {
            let quotient = ((u128::from(scaled as u64) * u128::from(x)) >> 64) as u64;
            let rest = factor.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(self.0));
            rest.min(rest.wrapping_sub(self.0))
        }
    }
}

impl Field for Prime {
    type Number = u64;

    fn merit(&self, number: &u64) -> Option<f64> {
        (*number != 0).then_some(1.0)
    }

    fn normalise(&mut self, row: &mut [u64]) -> Result<()> {
        let divided = self.multiplier(self.inverse(row[0]).unwrap_or(0));
        row.iter_mut().for_each(|entry| *entry = divided(*entry));
        Ok(())
    }

    fn subtract(&mut self, row: &mut [u64], pivot: &[u64]) -> Result<()> {
        if row[0] != 0 {
            let scaled = self.multiplier(row[0]);
            for (entry, &other) in row.iter_mut().zip(pivot) {
                let difference = entry.wrapping_sub(scaled(other));
                *entry = difference.min(difference.wrapping_add(self.0));
            }
        }
        Ok(())
    }
}

/// A list of fractions, as far as it is known from its remainders by some primes.
pub(super) struct Remainders {
    modulus: BigInt,
    numbers: Vec<BigInt>,
}

impl Remainders {
    pub(super) fn none(count: usize) -> Self {
        Self { modulus: BigInt::one(), numbers: vec![BigInt::zero(); count] }
    }

    pub(super) fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    pub(super) fn add(&mut self, prime: Prime, remainders: &[u64]) {
        let inverse = prime.inverse(prime.of_integer(&self.modulus)).unwrap_or(0);
        for (number, remainder) in self.numbers.iter_mut().zip(remainders) {
            *number += &self.modulus * prime.times(remainder + prime.0 - prime.of_integer(number), inverse);
        }
        self.modulus *= prime.0;
    }

    /// The shortest fractions that fit, by Euclid's algorithm. It has little to do where they share a denominator.
    pub(super) fn fractions(&self) -> Option<Vec<Rational>> {
        let (bound, mut common) = (self.modulus.sqrt() >> 4, BigInt::one());
        let fraction = |number: &BigInt| {
            let mut rows =
                [(self.modulus.clone(), BigInt::zero()), (number * &common % &self.modulus, BigInt::one())];
            while rows[1].0 > bound {
                let (quotient, rest) = rows[0].0.div_rem(&rows[1].0);
                rows[0] = (rest, &rows[0].1 - quotient * &rows[1].1);
                rows.swap(0, 1);
            }
            let [_, (above, below)] = rows;
            common *= below.abs();
            (common <= bound).then(|| Rational::new(above * below.signum(), common.clone()))
        };
        self.numbers.iter().map(fraction).collect()
    }
}
