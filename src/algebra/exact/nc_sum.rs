//! Polynomials in Nc alone with integer coefficients: what may stand below the line or under a root.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, Zero};

use crate::error::{Result, refuse};

/// Factors Nc ± k are tried up to this k.
pub(super) const LARGEST_TRIED: i32 = 144;
/// The most bits of all coefficients together for which common divisors are looked for.
const MAX_GCD_BITS: u64 = 1 << 17;

/// The coefficients from Nc⁰ up. They have no common divisor, the first is not zero, and the last is positive.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NcSum(Vec<BigInt>);

impl NcSum {
    pub(super) fn one() -> Self {
        Self(vec![BigInt::one()])
    }

    /// Nc^`degree` − `k`.
    pub(super) fn binomial(degree: usize, k: i32) -> Self {
        let mut coefficients = vec![BigInt::zero(); degree + 1];
        (coefficients[0], coefficients[degree]) = ((-k).into(), BigInt::one());
        Self(coefficients)
    }

    /// Takes the common divisor and the sign out of coefficients whose first and last are not zero.
    pub(super) fn with_content(mut coefficients: Vec<BigInt>) -> (Self, BigInt) {
        let nonzero = coefficients.iter().filter(|c| !c.is_zero());
        // The remainder first: the binary algorithm is slow for numbers of unlike size.
        let size = nonzero.map(Signed::abs).reduce(|all, c| all.gcd(&(c % &all))).unwrap_or_default();
        let content = if coefficients.last().is_some_and(Signed::is_negative) { -size } else { size };
        if !content.is_one() {
            coefficients.iter_mut().for_each(|c| *c /= &content);
        }
        (Self(coefficients), content)
    }

    pub(super) fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub(super) fn at(&self, nc: &Rational) -> Rational {
        let (mut sum, mut below) = (BigInt::zero(), BigInt::one());
        for c in self.0.iter().rev() {
            below *= nc.denom();
            sum = sum * nc.numer() + c * &below;
        }
        Rational::new(sum, below)
    }

    /// The quotient, if nothing remains. From the lowest power up, a misfit shows soonest.
    pub(super) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let mut quotient = Vec::<BigInt>::new();
        let length = (self.0.len() + 1).checked_sub(divisor.0.len()).filter(|&length| length > 0)?;
        for (power, coefficient) in self.0.iter().enumerate() {
            let known = (1..divisor.0.len().min(power + 1)).filter(|k| power - k < length);
            let rest = known.fold(coefficient.clone(), |rest, k| rest - &divisor.0[k] * &quotient[power - k]);
            let (next, remainder) = rest.div_rem(&divisor.0[0]);
            if !remainder.is_zero() || (power >= length && !next.is_zero()) {
                return None;
            }
            quotient.extend((power < length).then_some(next));
        }
        Some(Self(quotient))
    }

    /// The greatest common divisor. Its coefficients are the digits of that of two values at a large Nc.
    pub(super) fn gcd(&self, other: &Self) -> Result<Self> {
        let (short, long) = if self.degree() <= other.degree() { (self, other) } else { (other, self) };
        if long.divided_by(short).is_some() {
            return Ok(short.clone());
        } else if short.degree() == 1 {
            return Ok(Self::one());
        }
        let mut shift = short.bits() + 16;
        loop {
            if shift * short.degree() as u64 > MAX_GCD_BITS {
                let cause = format!("a sum of degree {} in Nc is too long to divide by", short.degree());
                refuse!(TooLarge, "{cause} or take the root of: the limit is {MAX_GCD_BITS} bits");
            }
            let value = |sum: &Self| sum.0.iter().rev().fold(BigInt::zero(), |value, c| (value << shift) + c);
            let (small, half) = (value(short), BigInt::one() << (shift - 1));
            let (mut rest, mut digits) = (small.gcd(&(value(long) % &small)), Vec::new());
            while !rest.is_zero() {
                let higher = (&rest + &half) >> shift;
                digits.push(rest - (&higher << shift));
                rest = higher;
            }
            let guess = Self::with_content(digits).0;
            if !guess.0[0].is_zero() && [short, long].iter().all(|sum| sum.divided_by(&guess).is_some()) {
                return Ok(guess);
            }
            shift *= 2;
        }
    }

    /// The factors and their powers. No factor has a multiple zero, but a long one may not be irreducible.
    pub(super) fn factors(&self) -> Result<Vec<(Self, i32)>> {
        let (mut rest, mut factors) = (self.clone(), Vec::new());
        for factor in (1..=LARGEST_TRIED).flat_map(|k| [k, -k]).map(|k| Self::binomial(1, k)) {
            let mut count = 0;
            while let Some(quotient) = rest.divided_by(&factor) {
                (rest, count) = (quotient, count + 1);
            }
            factors.extend((count > 0).then_some((factor, count)));
            if rest.degree() == 0 {
                break;
            }
        }
        // Each round takes one power of every factor that is left.
        while rest.degree() > 0 {
            let slope = rest.0.iter().zip(0_u32..).map(|(c, power)| c * power).skip_while(Zero::is_zero);
            let repeated = rest.gcd(&Self::with_content(slope.collect()).0)?;
            factors.extend(rest.divided_by(&repeated).map(|once| (once, 1)));
            rest = repeated;
        }
        Ok(factors)
    }

    /// An Nc from which on it is not negative, since it is a sum of positive terms in the distance from there.
    pub(super) fn positive_from(&self) -> Option<i32> {
        let holds = |nc: i32| {
            let mut shifted = self.0.clone();
            for (lowest, at) in
                (0..self.degree()).flat_map(|low| (low..self.degree()).rev().map(move |at| (low, at)))
            {
                let more = &shifted[at + 1] * nc;
                shifted[at] += more;
                if at == lowest && shifted[at].is_negative() {
                    return false;
                }
            }
            true
        };
        let (mut low, mut high) = (0, (0..31).map(|bit| 1 << bit).find(|&nc| holds(nc))?);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if holds(middle) { (low, middle) } else { (middle + 1, high) };
        }
        Some(high)
    }
}
