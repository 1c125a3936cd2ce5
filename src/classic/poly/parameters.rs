//! Numerical evaluation.

use num_complex::Complex64;

use super::{Monomial, Polynomial};
use crate::error::{Error, Result, refuse};

/// The values of Nc, TR and CF. The default is QCD: 3, 1/2 and 4/3.
///
/// ```
/// use colorfull::classic::Parameters;
///
/// let su5 = Parameters::new(5.0, 1.0)?;
/// assert_eq!(su5.evaluate(&"Nc CF".parse()?)?.re, 24.0);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameters {
    pub(crate) nc: f64,
    pub(crate) tr: f64,
    pub(crate) cf: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { nc: 3.0, tr: 0.5, cf: 4.0 / 3.0 }
    }
}

impl Parameters {
    /// SU(`nc`) with tr(t^a t^b) = `tr` δ^ab, and so CF = TR (Nc² − 1)/Nc.
    pub fn new(nc: f64, tr: f64) -> Result<Self> {
        if !nc.is_finite() || nc == 0.0 || !tr.is_finite() {
            refuse!(Invalid, "Nc must be finite and not 0, and TR finite, but Nc = {nc} and TR = {tr}");
        }
        Self { nc, tr, cf: 0.0 }.with_cf(tr * (nc * nc - 1.0) / nc)
    }

    /// Gives CF a value of its own, independent of Nc and TR.
    pub fn with_cf(self, cf: f64) -> Result<Self> {
        if !cf.is_finite() {
            refuse!(Invalid, "CF must be finite, but is {cf}");
        }
        Ok(Self { cf, ..self })
    }

    /// The number of colours.
    pub fn nc(&self) -> f64 {
        self.nc
    }

    /// The normalisation of the generators.
    pub fn tr(&self) -> f64 {
        self.tr
    }

    /// The value of CF.
    pub fn cf(&self) -> f64 {
        self.cf
    }

    /// The value of a polynomial. It fails where a parameter that is zero divides.
    pub fn evaluate(&self, polynomial: &Polynomial) -> Result<Complex64> {
        self.evaluate_terms(polynomial.written())
    }

    /// The value of a polynomial that must be real, to within rounding.
    pub fn evaluate_real(&self, polynomial: &Polynomial) -> Result<f64> {
        let value = self.evaluate(polynomial)?;
        if value.im != 0.0 {
            let sizes = polynomial.terms().iter().map(|term| Ok(self.evaluate(&(*term).into())?.l1_norm()));
            if value.im.abs() > 1e-12 * sizes.sum::<Result<f64>>()? {
                refuse!(Invalid, "{polynomial} has the value {value}, where a real number is needed");
            }
        }
        Ok(value.re)
    }

    /// As [`Self::evaluate`], for [`Polynomial::written`] terms.
    #[inline(always)]
    pub(crate) fn evaluate_terms(&self, terms: &[Monomial]) -> Result<Complex64> {
        let mut sum = if terms.is_empty() { Complex64::ONE } else { Complex64::ZERO };
        for term in terms.iter().filter(|term| term.integer != 0) {
            let (mut above, mut below) = (f64::from(term.integer), 1.0);
            let mut include = |base: f64, power: i32| match power {
                0 => {}
                1 => above *= base,
                2.. => above *= raise(base, power.unsigned_abs()),
                _ => below *= raise(base, power.unsigned_abs()),
            };
            include(self.tr, term.tr_power);
            include(self.nc, term.nc_power);
            include(self.cf, term.cf_power);
            if below == 0.0 || !above.is_finite() {
                return Err(self.infinite(term));
            }
            sum += term.number * (above / below);
        }
        Ok(sum)
    }

    #[cold]
    fn infinite(self, term: &Monomial) -> Error {
        let Self { nc, tr, cf } = self;
        Error::Invalid(format!("{term} has no finite value at Nc = {nc}, TR = {tr}, CF = {cf}"))
    }
}

/// `powi` without its library call, and with the same rounding on every platform.
#[inline]
fn raise(mut base: f64, mut power: u32) -> f64 {
    let mut result = if power & 1 == 1 { base } else { 1.0 };
    while power > 1 {
        base *= base;
        power >>= 1;
        if power & 1 == 1 {
            result *= base;
        }
    }
    result
}
