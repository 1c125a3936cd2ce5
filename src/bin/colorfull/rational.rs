//! Finds the fraction that was written, from the double that it became.

use num_rational::BigRational as Rational;
use num_traits::Pow;

/// A decimal of up to this many digits is no accident of rounding.
const DECIMAL_DIGITS: usize = 12;
/// The chance, at most, that an arbitrary number passes for a fraction.
const CHANCE: f64 = 1e-4;
/// The relative error, at most, that the parser's arithmetic is taken to leave.
const ROUNDING: f64 = 1e-13;

/// The value of a finite double, and whether it is a simple one: 1/3 for 0.333…, and 1/10 for 0.1.
pub fn rational(number: f64) -> (Rational, bool) {
    let text = format!("{number:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let digits: i64 = mantissa.replace('.', "").parse().unwrap_or_default();
    let count = mantissa.bytes().filter(u8::is_ascii_digit).count();
    let power = exponent.parse::<i32>().unwrap_or_default() + 1 - count as i32;
    let is_simple = count <= DECIMAL_DIGITS || (number.fract() == 0.0 && number.abs() < 1e15);
    match fraction(number.abs()).filter(|_| !is_simple) {
        Some((above, below)) => (Rational::new((digits.signum() * above).into(), below.into()), true),
        None => (whole(digits) * Pow::pow(whole(10), power), is_simple),
    }
}

pub fn whole(number: impl Into<i64>) -> Rational {
    Rational::from_integer(number.into().into())
}

/// The first convergent of the continued fraction that is far closer than its size would let one expect.
fn fraction(size: f64) -> Option<(i64, i64)> {
    let (mut previous, mut current, mut rest) = ((0.0, 1.0), (1.0, 0.0), size);
    loop {
        let digit = rest.floor();
        let (above, below) = (digit * current.0 + previous.0, digit * current.1 + previous.1);
        let error = ((above / below - size) / size).abs().max(f64::EPSILON / 2.0);
        if !digit.is_finite() || above * below * f64::EPSILON > 2.0 * CHANCE {
            return None;
        }
        if error <= ROUNDING && error * above * below <= CHANCE {
            return Some((above as i64, below as i64));
        }
        (previous, current, rest) = (current, (above, below), (rest - digit).recip());
    }
}
