//! The ways between exact numbers, decimals and doubles.

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational as Rational;
use num_traits::{Pow, ToPrimitive, Zero};

use super::{Caveats, Exact, Unit, bits};
use crate::classic::{Monomial, Polynomial};
use crate::error::{Result, refuse};

/// A decimal of up to this many digits is no accident of rounding.
const DECIMAL_DIGITS: usize = 12;
/// Beyond this, a double may be a rounded integer.
const LARGEST_INTEGER: f64 = 9e15;

/// A fraction that is within one part in 2^`precision` of the root of a positive one.
pub(super) fn nearly_the_root(square: &Rational, precision: u64) -> Rational {
    let scaled: BigInt = (square.numer() * square.denom()) << (2 * precision);
    Rational::new(scaled.sqrt(), square.denom() << precision)
}

/// The sum of some terms' numbers, with enough digits for the roots that no cancellation can show.
pub(super) fn nearest_fraction(terms: &[(Unit, Rational)]) -> Complex<Rational> {
    let precision = 128 + terms.iter().map(|term| bits(&term.1) + 32).sum::<u64>().min(super::MAX_BITS);
    let mut sum = Complex::<Rational>::zero();
    for (unit, fraction) in terms {
        let part = if unit.is_imaginary { &mut sum.im } else { &mut sum.re };
        match unit.rest() {
            None => *part += fraction,
            Some(rest) => *part += fraction * nearly_the_root(&rest.radicand.clone().into(), precision),
        }
    }
    sum
}

fn double_or_zero(terms: &[(Unit, Rational)]) -> Option<Complex64> {
    let Complex { re, im } = nearest_fraction(terms);
    Some(Complex64::new(re.to_f64()?, im.to_f64()?)).filter(|number| number.is_finite())
}

/// Rounds a coefficient. It fails if the double would be infinite or zero.
pub(super) fn nearest_double(terms: &[(Unit, Rational)]) -> Result<Complex64> {
    let Some(number) = double_or_zero(terms).filter(|number| !number.is_zero()) else {
        refuse!(Overflow, "a coefficient is beyond the range of a double");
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
            for (unit, part) in [(Unit::ONE, term.number.re), (Unit::I, term.number.im)]
                .into_iter()
                .filter(|part| part.1 != 0.0)
            {
                let is_integer = part.fract() == 0.0 && part.abs() < LARGEST_INTEGER;
                let fraction = match Rational::from_float(part).filter(|_| !is_integer) {
                    _ if is_integer => Rational::from_integer(BigInt::from(part as i64) * term.integer),
                    Some(fraction) => fraction * BigInt::from(term.integer),
                    None => refuse!(Overflow, "a coefficient is beyond the range of a double"),
                };
                is_rounded |= !is_integer;
                terms.push((unit.with_powers(term.powers()), fraction));
            }
        }
        Ok(Self::from_terms(terms, Caveats::default()).rounded_if(is_rounded))
    }

    /// For the factors of the [rules](crate::classic::color::rules).
    pub(crate) fn of_rule(rule: Monomial) -> Self {
        Self::term(Unit::new(rule.powers()), Rational::from_integer(rule.integer.into()))
    }

    /// The value, if it is a plain complex fraction: without symbols, roots or rounding.
    pub fn to_fraction(&self) -> Option<Complex<Rational>> {
        let is_plain = |unit: &Unit| unit.powers == [0; 3] && unit.rest().is_none();
        (!self.is_rounded() && self.units().all(is_plain)).then(|| nearest_fraction(&self.terms))
    }

    /// The nearest double. It fails if there are symbols, or if that is infinite.
    pub fn to_number(&self) -> Result<Complex64> {
        self.caveats.fixed_tr.value()?;
        if !self.is_number() {
            refuse!(Invalid, "{self} is not a plain number");
        }
        double_or_zero(&self.terms)
            .ok_or_else(|| crate::Error::Overflow("the value is beyond the range of a double".into()))
    }

    /// Whether it has no symbol at all, so that [`Self::to_number`] can round it.
    pub fn is_number(&self) -> bool {
        self.units().all(Unit::is_number)
    }

    /// Whether it is a number that holds for every Nc and TR.
    pub(crate) fn is_plain_number(&self) -> bool {
        self.is_number() && self.caveats == Caveats::default()
    }

    /// Replaces each square root of a number by a close fraction. If there were any, the result counts as rounded.
    pub(crate) fn without_roots(&self) -> Self {
        if self.units().filter_map(Unit::rest).all(|rest| rest.radicand == 1.into()) {
            return self.clone();
        }
        let mut groups = std::collections::BTreeMap::<Unit, Vec<_>>::new();
        for (unit, fraction) in &self.terms {
            let root = Unit::ONE.with_rest(|rest| rest.radicand = unit.radicand());
            groups
                .entry(unit.with_rest(|rest| rest.radicand = 1.into()))
                .or_default()
                .push((root, fraction.clone()));
        }
        let terms = groups.into_iter().map(|(unit, roots)| (unit, nearest_fraction(&roots).re));
        Self::from_terms(terms, self.caveats).rounded_if(true)
    }
}
