//! One term.

use std::cmp::Ordering;

use num_complex::Complex64;

use crate::error::{Error, Result, refuse};

/// The term `integer × number × TR^tr_power × Nc^nc_power × CF^cf_power`.
///
/// The algebra's own coefficients stay exact in `integer`. What that cannot hold moves to `number`.
///
/// ```
/// use colorfull::classic::Monomial;
///
/// let term: Monomial = "-20 TR^5/Nc".parse()?;
/// assert_eq!((term.integer, term.tr_power, term.nc_power), (-20, 5, -1));
/// assert_eq!(term.times(&Monomial::NC)?.nc_power, 0);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(C)]
pub struct Monomial {
    /// The power of TR, the normalisation in tr(t^a t^b) = TR δ^ab.
    pub tr_power: i32,
    /// The power of Nc, the number of colours.
    pub nc_power: i32,
    /// The power of CF, the quark's Casimir.
    pub cf_power: i32,
    /// The exact part of the coefficient.
    pub integer: i32,
    /// The floating-point part of the coefficient.
    pub number: Complex64,
}

/// The powers of TR, Nc and CF: terms that share them can be collected.
pub(crate) type Powers = [i32; 3];

impl Monomial {
    /// Zero.
    pub const ZERO: Self = Self::new(0, [0, 0, 0]);
    /// One.
    pub const ONE: Self = Self::new(1, [0, 0, 0]);
    /// Minus one.
    pub const MINUS_ONE: Self = Self::new(-1, [0, 0, 0]);
    /// TR.
    pub const TR: Self = Self::new(1, [1, 0, 0]);
    /// Nc.
    pub const NC: Self = Self::new(1, [0, 1, 0]);
    /// CF.
    pub const CF: Self = Self::new(1, [0, 0, 1]);

    pub(crate) const fn new(integer: i32, [tr_power, nc_power, cf_power]: Powers) -> Self {
        Self { tr_power, nc_power, cf_power, integer, number: Complex64::ONE }
    }

    #[inline]
    pub(crate) fn powers(&self) -> Powers {
        [self.tr_power, self.nc_power, self.cf_power]
    }

    /// Both parts of the coefficient, multiplied.
    pub fn coefficient(&self) -> Complex64 {
        self.number * f64::from(self.integer)
    }

    /// Whether the coefficient is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.integer == 0 || self.number == Complex64::ZERO
    }

    /// The power of Nc with which the term grows; CF grows like Nc.
    #[inline]
    pub fn order(&self) -> i64 {
        i64::from(self.nc_power) + i64::from(self.cf_power)
    }

    /// The product. It fails only if a power leaves the range of `i32`.
    #[inline]
    pub fn times(&self, other: &Self) -> Result<Self> {
        add_powers(self.powers(), other.powers()).map(|_| self.times_unchecked(other))
    }

    /// The product of terms whose powers [can be added](require_products).
    #[inline(always)]
    pub(super) fn times_unchecked(&self, other: &Self) -> Self {
        let mut product = *self;
        product.raise_powers(other.powers());
        product.scale_number(other.number);
        product.scale_integer(other.integer);
        product
    }

    #[inline(always)]
    fn raise_powers(&mut self, [tr, nc, cf]: Powers) {
        self.tr_power = self.tr_power.wrapping_add(tr);
        self.nc_power = self.nc_power.wrapping_add(nc);
        self.cf_power = self.cf_power.wrapping_add(cf);
    }

    #[inline(always)]
    fn scale_number(&mut self, factor: Complex64) {
        // Adding zero keeps a real number's imaginary part at +0.
        self.number =
            if factor.im == 0.0 { self.number * factor.re + Complex64::ZERO } else { self.number * factor };
    }

    #[inline(always)]
    fn scale_integer(&mut self, factor: i32) {
        match self.integer.checked_mul(factor) {
            Some(integer) => self.integer = integer,
            None => (self.integer, self.number) = (1, with_integers(self.number, self.integer, factor)),
        }
    }

    /// Multiplies each of some terms by this one, in only the parts that change. An error changes nothing.
    #[inline(always)]
    pub(super) fn scale_all(&self, terms: &mut [Self]) -> Result<()> {
        if self.powers() != [0; 3] {
            require_products(terms, std::slice::from_ref(self))?;
            terms.iter_mut().for_each(|term| term.raise_powers(self.powers()));
        }
        if self.number != Complex64::ONE {
            terms.iter_mut().for_each(|term| term.scale_number(self.number));
        }
        if self.integer != 1 {
            terms.iter_mut().for_each(|term| term.scale_integer(self.integer));
        }
        Ok(())
    }

    /// One over the term.
    pub fn inverse(&self) -> Result<Self> {
        if self.is_zero() {
            refuse!(Invalid, "division by zero");
        }
        let powers = self.powers();
        if powers.contains(&i32::MIN) {
            refuse!(TooLarge, "{POWER_OVERFLOW}: it would be {}", i32::MIN.unsigned_abs());
        }
        let divisor = self.number * f64::from(self.integer).abs();
        let number = if divisor.im == 0.0 { divisor.re.recip().into() } else { divisor.finv() };
        Ok(Self { number, ..Self::new(self.integer.signum(), powers.map(|power| -power)) })
    }

    /// Takes the complex conjugate.
    #[inline]
    pub fn conjugate(&mut self) {
        // Subtracting keeps a real number's imaginary part at +0.
        self.number.im = 0.0 - self.number.im;
    }

    /// Compares by growth with Nc, then by the power of Nc, the coefficient, its integer part and the
    /// power of TR. [`Polynomial::normal_order`](crate::classic::Polynomial::normal_order) puts the greatest first.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        let by_growth = (self.order(), self.nc_power).cmp(&(other.order(), other.nc_power));
        by_growth.then_with(|| self.compare_coefficients(other))
    }

    fn compare_coefficients(&self, other: &Self) -> Ordering {
        let size = |&Self { integer, number, .. }: &Self| {
            f64::from(integer) * if number.im == 0.0 { number.re.abs() } else { number.norm() } + 0.0
        };
        size(self)
            .total_cmp(&size(other))
            .then((self.integer, self.tr_power).cmp(&(other.integer, other.tr_power)))
    }
}

#[cold]
fn with_integers(number: Complex64, a: i32, b: i32) -> Complex64 {
    number * (i64::from(a) * i64::from(b)) as f64
}

/// Whether every power is at least −2^`bits`, and below 2^`bits`.
#[inline]
pub(super) fn are_powers_within(bits: u32, terms: &[Monomial]) -> bool {
    let shifted = |power: i32| power.wrapping_add(1 << bits) as u32;
    terms.iter().flat_map(Monomial::powers).fold(0, |all, power| all | shifted(power)) >> bits < 2
}

/// Checks that the powers of each term of one list can be added to those of each term of the other.
#[inline]
pub(super) fn require_products(left: &[Monomial], right: &[Monomial]) -> Result<()> {
    if are_powers_within(30, left) && are_powers_within(30, right) {
        return Ok(());
    }
    left.iter().try_for_each(|a| right.iter().try_for_each(|b| add_powers(a.powers(), b.powers()).map(drop)))
}

const POWER_OVERFLOW: &str = "a power of TR, Nc or CF does not fit in 32 bits";

#[inline]
pub(crate) fn add_powers(a: Powers, b: Powers) -> Result<Powers> {
    match (a[0].checked_add(b[0]), a[1].checked_add(b[1]), a[2].checked_add(b[2])) {
        (Some(tr), Some(nc), Some(cf)) => Ok([tr, nc, cf]),
        _ => Err(overflowing_sum(a, b)),
    }
}

#[cold]
fn overflowing_sum(a: Powers, b: Powers) -> Error {
    Error::TooLarge(format!("{POWER_OVERFLOW}: the powers {a:?} and {b:?} would have to be added"))
}

impl From<i32> for Monomial {
    fn from(integer: i32) -> Self {
        Self { integer, ..Self::ONE }
    }
}

impl From<Complex64> for Monomial {
    fn from(number: Complex64) -> Self {
        Self { number, ..Self::ONE }
    }
}

impl From<f64> for Monomial {
    fn from(number: f64) -> Self {
        Complex64::from(number).into()
    }
}
