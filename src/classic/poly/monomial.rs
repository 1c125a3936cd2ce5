//! One term.

use std::cmp::Ordering;

use num_complex::Complex64;

use crate::error::{Result, refuse};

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

    pub(crate) fn powers(&self) -> Powers {
        [self.tr_power, self.nc_power, self.cf_power]
    }

    /// Both parts of the coefficient, multiplied.
    pub fn coefficient(&self) -> Complex64 {
        self.number * f64::from(self.integer)
    }

    /// Whether the coefficient is zero.
    pub fn is_zero(&self) -> bool {
        self.integer == 0 || self.number == Complex64::ZERO
    }

    /// The power of Nc with which the term grows; CF grows like Nc.
    pub fn order(&self) -> i64 {
        i64::from(self.nc_power) + i64::from(self.cf_power)
    }

    /// The product. It fails only if a power leaves the range of `i32`.
    #[inline]
    pub fn times(&self, other: &Self) -> Result<Self> {
        let powers = add_powers(self.powers(), other.powers())?;
        let number = if other.number == Complex64::ONE { self.number } else { self.number * other.number };
        let integer = i64::from(self.integer) * i64::from(other.integer);
        Ok(match i32::try_from(integer) {
            Ok(integer) => Self { number, ..Self::new(integer, powers) },
            Err(_) => Self { number: number * integer as f64, ..Self::new(1, powers) },
        })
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
    pub fn conjugate(&mut self) {
        // Subtracting keeps a real number's imaginary part at +0.
        self.number.im = 0.0 - self.number.im;
    }

    /// Compares by growth with Nc, then by the power of Nc, the coefficient, its integer part and the
    /// power of TR. [`Polynomial::normal_order`](crate::classic::Polynomial::normal_order) puts the greatest first.
    pub fn compare(&self, other: &Self) -> Ordering {
        let size = |term: &Self| f64::from(term.integer) * term.number.norm() + 0.0;
        (self.order(), self.nc_power)
            .cmp(&(other.order(), other.nc_power))
            .then_with(|| size(self).total_cmp(&size(other)))
            .then((self.integer, self.tr_power).cmp(&(other.integer, other.tr_power)))
    }
}

const POWER_OVERFLOW: &str = "a power of TR, Nc or CF does not fit in 32 bits";

#[inline]
pub(crate) fn add_powers(a: Powers, b: Powers) -> Result<Powers> {
    match (a[0].checked_add(b[0]), a[1].checked_add(b[1]), a[2].checked_add(b[2])) {
        (Some(tr), Some(nc), Some(cf)) => Ok([tr, nc, cf]),
        _ => refuse!(TooLarge, "{POWER_OVERFLOW}: the powers {a:?} and {b:?} would have to be added"),
    }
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
