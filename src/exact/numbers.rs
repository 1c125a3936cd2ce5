//! Decimals, doubles, square roots and inverses.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_integer::Roots;
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::{Exact, Unit, bits};
use crate::error::{Result, refuse};
use crate::poly::{Monomial, Polynomial};

/// A decimal of up to this many digits is no accident of rounding.
const DECIMAL_DIGITS: usize = 12;
/// The square factors of a number below this are quickly found.
const LARGEST_RADICAND: u64 = 1 << 40;
/// Beyond this, a double may be a rounded integer.
const LARGEST_INTEGER: f64 = 9e15;

/// A fraction that is within one part in 2^`precision` of the root of a positive one.
fn nearly_the_root(square: &Rational, precision: u64) -> Rational {
    let scaled: BigInt = (square.numer() * square.denom()) << (2 * precision);
    Rational::new(scaled.sqrt(), square.denom() << precision)
}

/// The sum of some terms' numbers, with enough digits for the roots that no cancellation can show.
pub(super) fn nearest_fraction(terms: &[(Unit, Rational)]) -> Complex<Rational> {
    let precision = 128 + terms.iter().map(|term| bits(&term.1) + 32).sum::<u64>();
    let mut sum = Complex::<Rational>::zero();
    for (Unit { root, .. }, fraction) in terms {
        let part = if *root < 0 { &mut sum.im } else { &mut sum.re };
        match root.abs() {
            1 => *part += fraction,
            square => *part += fraction * nearly_the_root(&Rational::from_integer(square.into()), precision),
        }
    }
    sum
}

fn double_or_zero(terms: &[(Unit, Rational)]) -> Option<Complex64> {
    let Complex { re, im } = nearest_fraction(terms);
    Some(Complex64::new(re.to_f64()?, im.to_f64()?)).filter(|number| number.is_finite())
}

/// For a coefficient, which must not turn into zero either.
pub(super) fn nearest_double(terms: &[(Unit, Rational)]) -> Result<Complex64> {
    let Some(number) = double_or_zero(terms).filter(|number| !number.is_zero()) else {
        refuse!(TooLarge, "a coefficient is beyond the range of a double");
    };
    Ok(number)
}

impl Exact {
    /// The number that has these digits, with or without a point, times 10^`exponent`.
    pub(crate) fn decimal(mantissa: &str, exponent: i32) -> Self {
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction.trim_end_matches('0')].concat();
        let shift = i64::from(exponent) - (digits.len() - whole.len()) as i64;
        let (integer, scale) =
            (digits.parse::<BigInt>().unwrap_or_default(), Pow::pow(BigInt::from(10), shift.unsigned_abs()));
        let value =
            if shift < 0 { Rational::new(integer, scale) } else { Rational::from_integer(integer * scale) };
        let may_be_rounded = shift < 0 || (exponent != 0 && value.numer().bits() > 50);
        Self::from(value).rounded_if(may_be_rounded && digits.trim_matches('0').len() > DECIMAL_DIGITS)
    }

    /// The value of a polynomial that the algebra has made of integers. Any other double counts as rounded.
    pub(crate) fn of_polynomial(polynomial: &Polynomial) -> Result<Self> {
        let (mut terms, mut is_rounded) = (Vec::new(), false);
        for term in polynomial.terms() {
            for (root, part) in
                [(1, term.number.re), (-1, term.number.im)].into_iter().filter(|part| part.1 != 0.0)
            {
                let is_integer = part.fract() == 0.0 && part.abs() < LARGEST_INTEGER;
                let fraction = match Rational::from_float(part).filter(|_| !is_integer) {
                    _ if is_integer => Rational::from_integer(BigInt::from(part as i64) * term.integer),
                    Some(fraction) => fraction * BigInt::from(term.integer),
                    None => refuse!(TooLarge, "a coefficient is beyond the range of a double"),
                };
                is_rounded |= !is_integer;
                terms.push((Unit { powers: term.powers(), root }, fraction));
            }
        }
        Ok(Self::from_terms(terms, is_rounded))
    }

    /// For the factors of the [rules](crate::color::rules).
    pub(crate) fn of_rule(rule: Monomial) -> Self {
        Self::term(Unit { powers: rule.powers(), root: 1 }, Rational::from_integer(rule.integer.into()))
    }

    /// The value, if it is a plain complex fraction: without symbols, roots or rounding.
    pub fn to_fraction(&self) -> Option<Complex<Rational>> {
        let is_plain = |unit: &Unit| unit.powers == [0; 3] && unit.root.abs() == 1;
        (!self.is_rounded && self.terms.iter().all(|term| is_plain(&term.0)))
            .then(|| nearest_fraction(&self.terms))
    }

    /// The nearest double. It fails if there are symbols, or if that is infinite.
    pub fn to_number(&self) -> Result<Complex64> {
        if !self.is_number() {
            refuse!(Invalid, "{self} is not a plain number");
        }
        double_or_zero(&self.terms)
            .ok_or_else(|| crate::Error::TooLarge("the value is beyond the range of a double".into()))
    }

    pub(crate) fn is_number(&self) -> bool {
        self.terms.iter().all(|term| term.0.powers == [0; 3])
    }

    /// The same without real square roots. If there were any, it is rounded.
    pub(crate) fn without_roots(&self) -> Self {
        let parts = |group: &[(Unit, Rational)]| {
            let (Complex { re, im }, powers) = (nearest_fraction(group), group[0].0.powers);
            [(Unit { powers, root: 1 }, re), (Unit { powers, root: -1 }, im)]
        };
        match self.terms.iter().any(|term| term.0.root.abs() > 1) {
            true => Self::from_terms(self.groups().flat_map(parts), true),
            false => self.clone(),
        }
    }

    /// `None` unless this is a plain real number that is not negative.
    pub(crate) fn square_root(&self) -> Option<Self> {
        let plain = self.without_roots();
        let square = match &plain.terms[..] {
            [] => return Some(plain),
            [(Unit::ONE, square)] if square.is_positive() => square,
            _ => return None,
        };
        let (whole, below) = (square.numer() * square.denom(), square.denom().clone());
        let (near, small) = (whole.sqrt(), whole.to_u64().filter(|&whole| whole < LARGEST_RADICAND));
        let root = match small.map(split_off_square) {
            _ if &near * &near == whole => Rational::new(near, below).into(),
            Some((outside, root)) => {
                Self::term(Unit { root, ..Unit::ONE }, Rational::new(outside.into(), below))
            }
            None => Self::from(nearly_the_root(square, 128)).rounded_if(true),
        };
        Some(root.rounded_if(plain.is_rounded))
    }

    /// One over a number times powers of Nc, TR and CF, or of Nc² − 1.
    pub fn inverse(&self) -> Result<Self> {
        let (cofactor, count) = self.without_casimirs()?;
        let Some(&(Unit { powers, .. }, _)) = cofactor.terms.first() else {
            refuse!(Invalid, "division by zero")
        };
        if cofactor.groups().count() > 1 {
            refuse!(Invalid, "cannot divide by a sum, unless it is a power of Nc^2 - 1");
        }
        let symbols = Monomial::new(1, powers).times(&Monomial::new(1, [0, 0, count]))?.inverse()?;
        let mut number = cofactor.times(&Self::of_rule(Monomial::new(1, powers).inverse()?))?;
        if number.terms.len() > 2 {
            number = number.without_roots();
        }
        // (a + b)(a − b) has no root left.
        let mut partner = number.clone();
        partner.terms[1..].iter_mut().for_each(|term| term.1 = -&term.1);
        let scale = number.times(&partner)?.terms.first().map_or_else(Rational::one, |term| term.1.recip());
        partner.times(&scale.into())?.times(&Self::of_rule(symbols))
    }
}

/// a and b with a² b = `number`, and a as large as can be.
fn split_off_square(mut number: u64) -> (u64, i64) {
    let (mut outside, mut inside) = (1, 1);
    for factor in 2..=number.cbrt() {
        while number.is_multiple_of(factor * factor) {
            (number, outside) = (number / (factor * factor), outside * factor);
        }
        if number.is_multiple_of(factor) {
            (number, inside) = (number / factor, inside * factor);
        }
    }
    // At most two primes are left.
    let last = number.sqrt();
    if last * last == number { (outside * last, inside as i64) } else { (outside, (inside * number) as i64) }
}
