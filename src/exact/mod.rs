//! Polynomials with exact coefficients.

mod limit;
mod numbers;
mod spelling;
mod value;

pub use limit::Truncation;
pub(crate) use spelling::{Style, joined, times};
pub use value::ExactParameters;

use std::collections::BTreeMap;
use std::ops::{AddAssign, Neg};

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Zero};

use crate::error::{Result, refuse};
use crate::poly::{Monomial, Polynomial, Powers, add_powers};

/// The most bits in a coefficient. Reducing a longer fraction takes too long.
const MAX_BITS: u64 = 1 << 16;

/// What a term has beside its fraction. Terms that share it can be collected.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    /// Of TR, Nc and CF.
    pub(crate) powers: Powers,
    /// The term has the square root of this, which has no square factor. It is −1 for i.
    pub(crate) root: i64,
}

impl Unit {
    pub(crate) const ONE: Self = Self { powers: [0; 3], root: 1 };

    /// The product, and the integer that comes out of the roots.
    pub(crate) fn times(self, other: Self) -> Result<(Self, i64)> {
        let common = self.root.gcd(&other.root) * if self.root < 0 && other.root < 0 { -1 } else { 1 };
        let Some(root) = (self.root / common).checked_mul(other.root / common) else {
            refuse!(TooLarge, "a product of square roots is beyond the root of {:e}", i64::MAX as f64);
        };
        Ok((Self { powers: add_powers(self.powers, other.powers)?, root }, common))
    }
}

/// A polynomial in Nc, TR and CF, with powers of either sign. Its coefficients are fractions of any size, with i and
/// square roots.
///
/// ```
/// use colorfull::{Exact, ExactParameters};
///
/// let norm: Exact = "Nc CF^2/1000003".parse()?;
/// assert_eq!(norm.to_string(), "TR^2 (Nc^2 - 1)^2/(1000003 Nc)");
/// assert_eq!(norm.value(&ExactParameters::default())?.to_string(), "16/3000009");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Exact {
    /// Sorted, and without zeros.
    terms: Vec<(Unit, Rational)>,
    is_rounded: bool,
}

// Nearly all coefficients are integers, for which the fractions' own operators would look for a common divisor.
fn add_fraction(sum: &mut Rational, term: Rational) {
    if sum.is_integer() && term.is_integer() {
        *sum = Rational::from_integer(term.into_raw().0 + sum.numer());
    } else {
        *sum += term;
    }
}

fn multiply_fractions(a: &Rational, b: &Rational) -> Rational {
    if a.is_integer() && b.is_integer() { Rational::from_integer(a.numer() * b.numer()) } else { a * b }
}

fn bits(fraction: &Rational) -> u64 {
    fraction.numer().bits().max(fraction.denom().bits())
}

impl Exact {
    /// Zero.
    pub fn zero() -> Self {
        Self::default()
    }

    /// One.
    pub fn one() -> Self {
        1.into()
    }

    pub(crate) fn term(unit: Unit, fraction: Rational) -> Self {
        Self {
            terms: if fraction.is_zero() { Vec::new() } else { vec![(unit, fraction)] },
            is_rounded: false,
        }
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Self::term(Unit { root: -1, ..Unit::ONE }, Rational::one())
    }

    pub(crate) fn power_product(powers: Powers) -> Self {
        Self::term(Unit { powers, root: 1 }, Rational::one())
    }

    pub(crate) fn from_terms(terms: impl IntoIterator<Item = (Unit, Rational)>, is_rounded: bool) -> Self {
        let mut sums = BTreeMap::<Unit, Rational>::new();
        for (unit, fraction) in terms {
            add_fraction(sums.entry(unit).or_default(), fraction);
        }
        Self { terms: sums.into_iter().filter(|term| !term.1.is_zero()).collect(), is_rounded }
    }

    pub(crate) fn terms(&self) -> &[(Unit, Rational)] {
        &self.terms
    }

    /// Whether it has no terms. It may also vanish because CF is TR (Nc² − 1)/Nc.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether a number went into it that looks rounded: a decimal of more than twelve digits. It is then shown in decimals.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    pub(crate) fn rounded_if(self, is_rounded: bool) -> Self {
        Self { is_rounded: self.is_rounded || is_rounded, ..self }
    }

    /// A measure of what multiplying by it costs: about one for each term of ordinary size.
    pub(crate) fn weight(&self) -> usize {
        self.terms.iter().map(|term| 1 + bits(&term.1) as usize / 128).sum()
    }

    /// The complex conjugate.
    pub fn conjugate(&self) -> Self {
        let mut conjugate = self.clone();
        conjugate.terms.iter_mut().filter(|term| term.0.root < 0).for_each(|term| term.1 = -&term.1);
        conjugate
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let longest = |factor: &Self| factor.terms.iter().map(|term| bits(&term.1)).max().unwrap_or(0);
        if longest(self) + longest(other) > MAX_BITS {
            refuse!(TooLarge, "a coefficient would have more than {} digits", MAX_BITS * 3 / 10);
        }
        let product = |(a, x): &(Unit, Rational), (b, y): &(Unit, Rational)| {
            let ((unit, factor), fraction) = (a.times(*b)?, multiply_fractions(x, y));
            Ok((unit, if factor == 1 { fraction } else { fraction * BigInt::from(factor) }))
        };
        let is_rounded = self.is_rounded || other.is_rounded;
        if let ([a], [b]) = (&self.terms[..], &other.terms[..]) {
            return Ok(Self { terms: vec![product(a, b)?], is_rounded });
        }
        let (pairs, mut outcome) =
            (self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))), Ok(()));
        let terms = pairs.map_while(|(a, b)| product(a, b).map_err(|error| outcome = Err(error)).ok());
        let result = Self::from_terms(terms, is_rounded);
        outcome.map(|()| result)
    }

    /// A power that is not negative. `charge` is told the cost of each multiplication beforehand.
    pub(crate) fn power(
        &self,
        mut exponent: u32,
        charge: &mut dyn FnMut(usize) -> Result<()>,
    ) -> Result<Self> {
        let (mut base, mut result) = (self.clone(), Self::one());
        let mut times =
            |a: &Self, b: &Self| charge(a.weight().saturating_mul(b.weight())).and_then(|()| a.times(b));
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = times(&result, &base)?;
            }
            exponent >>= 1;
            if exponent > 0 {
                base = times(&base, &base)?;
            }
        }
        Ok(result)
    }

    /// The same with doubles for coefficients, and with integers where ColorFull's polynomials can hold them.
    pub fn to_polynomial(&self) -> Result<Polynomial> {
        let monomial = |group: &[(Unit, Rational)]| {
            let powers = group[0].0.powers;
            if let [(Unit { root: root @ (1 | -1), .. }, fraction)] = group
                && let (true, Ok(integer)) = (fraction.is_integer(), i32::try_from(fraction.numer()))
            {
                let number = if *root == 1 { Complex64::ONE } else { Complex64::I };
                return Ok(Monomial { number, ..Monomial::new(integer, powers) });
            }
            Ok(Monomial { number: numbers::nearest_double(group)?, ..Monomial::new(1, powers) })
        };
        self.groups().map(monomial).collect()
    }

    /// The terms, by their powers.
    fn groups(&self) -> impl Iterator<Item = &[(Unit, Rational)]> {
        self.terms.chunk_by(|a, b| a.0.powers == b.0.powers)
    }
}

impl From<i64> for Exact {
    fn from(integer: i64) -> Self {
        Rational::from_integer(integer.into()).into()
    }
}

impl From<Rational> for Exact {
    fn from(fraction: Rational) -> Self {
        Self::term(Unit::ONE, fraction)
    }
}

impl AddAssign for Exact {
    fn add_assign(&mut self, other: Self) {
        self.is_rounded = self.is_rounded || other.is_rounded;
        for (unit, fraction) in other.terms {
            match self.terms.binary_search_by_key(&unit, |term| term.0) {
                Ok(at) => {
                    add_fraction(&mut self.terms[at].1, fraction);
                    if self.terms[at].1.is_zero() {
                        self.terms.remove(at);
                    }
                }
                Err(at) => self.terms.insert(at, (unit, fraction)),
            }
        }
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { terms: self.terms.into_iter().map(|(unit, fraction)| (unit, -fraction)).collect(), ..self }
    }
}

impl std::iter::Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut is_rounded = false;
        let terms = parts.inspect(|part| is_rounded |= part.is_rounded).flat_map(|part| part.terms);
        Self::from_terms(terms, false).rounded_if(is_rounded)
    }
}
