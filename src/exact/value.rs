//! Multiplying out CF, and values.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Zero};

use super::{Exact, Unit};
use crate::error::{Result, refuse};
use crate::poly::{Monomial, Polynomial};

/// Beyond this power, exact values run to thousands of digits.
const MAX_POWER: u32 = 2000;
/// The most terms that multiplying out the powers of CF may work through.
const MAX_WORK: usize = 1 << 20;

/// Exact values of Nc and TR. The default is QCD: 3 and 1/2.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExactParameters {
    nc: Rational,
    tr: Rational,
    is_rounded: bool,
}

impl Default for ExactParameters {
    fn default() -> Self {
        Self {
            nc: Rational::from_integer(3.into()),
            tr: Rational::new(1.into(), 2.into()),
            is_rounded: false,
        }
    }
}

impl ExactParameters {
    /// Both must be plain real numbers, and Nc must not be 0.
    pub fn new(nc: &Exact, tr: &Exact) -> Result<Self> {
        let (nc, tr) = (nc.without_roots(), tr.without_roots());
        let real = |value: &Exact| match value.terms() {
            [] => Some(Rational::zero()),
            [(Unit::ONE, fraction)] => Some(fraction.clone()),
            _ => None,
        };
        match (real(&nc).filter(|nc| !nc.is_zero()), real(&tr)) {
            (Some(a), Some(b)) => Ok(Self { nc: a, tr: b, is_rounded: nc.is_rounded || tr.is_rounded }),
            _ => refuse!(Invalid, "Nc must be real and not 0, and TR real, but Nc = {nc} and TR = {tr}"),
        }
    }

    /// Nc, if it is the size of a matrix.
    pub(crate) fn whole_nc(&self) -> Option<usize> {
        self.nc.is_integer().then(|| self.nc.numer().try_into().ok()).flatten()
    }

    pub(crate) fn nc(&self) -> Exact {
        Exact::from(self.nc.clone()).rounded_if(self.is_rounded)
    }

    /// The nearest doubles.
    pub fn to_parameters(&self) -> Result<crate::Parameters> {
        let double = |value: &Rational| Exact::from(value.clone()).to_number().map(|number| number.re);
        crate::Parameters::new(double(&self.nc)?, double(&self.tr)?)
    }
}

/// CF in terms of Nc and TR.
fn casimir() -> Result<Exact> {
    let mut cf = Polynomial::from(Monomial::CF);
    cf.expand_cf()?;
    Exact::of_polynomial(&cf)
}

impl Exact {
    pub(super) fn check_powers(&self) -> Result<()> {
        let mut powers = self.terms.iter().flat_map(|term| term.0.powers);
        if let Some(power) = powers.find(|power| power.unsigned_abs() > MAX_POWER) {
            refuse!(
                TooLarge,
                "there is a power of {power}, but exact values are given for powers up to {MAX_POWER}"
            );
        }
        Ok(())
    }

    /// The same value in terms that share one power of CF, which is 0 unless CF divides.
    pub(crate) fn expanded(&self) -> Result<Self> {
        let cf_powers = || self.terms.iter().map(|term| term.0.powers[2]);
        let (lowest, highest) = (cf_powers().fold(0, i32::min), cf_powers().max().unwrap_or(0));
        if lowest == highest {
            return Ok(self.clone());
        }
        self.check_powers()?;
        let mut by_power = BTreeMap::<i32, Vec<_>>::new();
        for &(Unit { powers: [tr, nc, cf], root }, ref fraction) in &self.terms {
            by_power.entry(cf).or_default().push((Unit { powers: [tr, nc, lowest], root }, fraction.clone()));
        }
        // Horner's scheme.
        let (cf, mut sum, mut work) = (casimir()?, Self::zero(), 0);
        for power in (lowest..=highest).rev() {
            let terms = sum.times(&cf)?.terms.into_iter().chain(by_power.remove(&power).unwrap_or_default());
            sum = Self::from_terms(terms, self.is_rounded);
            work += sum.terms.len();
            if work > MAX_WORK {
                refuse!(
                    TooLarge,
                    "multiplying out CF^{highest} takes {work} terms or more; the limit is {MAX_WORK}"
                );
            }
        }
        Ok(sum)
    }

    pub(crate) fn divides_by_cf(&self) -> bool {
        self.terms.iter().any(|term| term.0.powers[2] < 0)
    }

    /// As [`Polynomial::expand_cf`]: negative powers of CF stay.
    pub(crate) fn with_cf_only_below(&self) -> Result<Self> {
        let (below, above): (Vec<_>, Vec<_>) =
            self.terms.iter().cloned().partition(|term| term.0.powers[2] < 0);
        Ok(Self::from_terms(
            Self { terms: above, ..*self }.expanded()?.terms.into_iter().chain(below),
            self.is_rounded,
        ))
    }

    /// What is left of a sum after dividing by CF as often as that leaves no remainder, and how often that is.
    pub(super) fn without_casimirs(&self) -> Result<(Self, i32)> {
        if self.groups().count() < 2 {
            return Ok((self.clone(), 0));
        }
        let (mut rest, mut count, cf) = (self.expanded()?, 0, casimir()?);
        rest.check_powers()?;
        while let Some(quotient) = rest.divided_by(&cf)? {
            (rest, count) = (quotient, count + 1);
        }
        Ok((rest, count))
    }

    /// The same, with the CF's that divide cancelled as far as they can be.
    pub(crate) fn cancelled(&self) -> Result<Self> {
        let mut rest = self.expanded()?;
        while rest.divides_by_cf() {
            rest.check_powers()?;
            let Some(quotient) = rest.divided_by(&casimir()?)? else { break };
            rest = quotient.times(&Self::of_rule(Monomial::CF))?;
        }
        Ok(rest)
    }

    /// The quotient by a polynomial in Nc whose highest term has no root, if nothing remains.
    fn divided_by(&self, divisor: &Self) -> Result<Option<Self>> {
        let (Some(low), Some(high)) = (divisor.terms.first(), divisor.terms.last()) else { return Ok(None) };
        let Some(lowest) = self.terms.iter().map(|term| term.0.powers[1]).min() else { return Ok(None) };
        let over_high = Self::term(high.0, high.1.clone()).inverse()?;
        let (mut rest, mut quotient) = (self.clone(), Vec::new());
        while let Some((unit, fraction)) = rest.terms.last().cloned() {
            if unit.powers[1] - (high.0.powers[1] - low.0.powers[1]) < lowest {
                return Ok(None);
            }
            let term = Self::term(unit, fraction).times(&over_high)?;
            rest += -term.times(divisor)?;
            quotient.extend(term.terms);
        }
        Ok(Some(Self::from_terms(quotient, self.is_rounded)))
    }

    /// The value, which has no symbols left. It fails where a parameter that is zero divides.
    pub fn value(&self, parameters: &ExactParameters) -> Result<Self> {
        self.check_powers()?;
        let ExactParameters { nc, tr, is_rounded } = parameters;
        let mut value = self.clone();
        if self.terms.iter().any(|term| term.0.powers[2] != 0) {
            let cf = casimir()?.value(parameters)?.terms.pop().map(|term| term.1).unwrap_or_default();
            value = value.with_value(2, &cf, parameters)?;
        }
        Ok(value.with_value(1, nc, parameters)?.with_value(0, tr, parameters)?.rounded_if(*is_rounded))
    }

    /// The same at Nc = 3, with TR left as it is.
    pub(crate) fn for_three_colours(&self) -> Result<Self> {
        let qcd = ExactParameters::default();
        self.check_powers()?;
        let over_tr = Self::power_product([-1, 0, 0]);
        let cf = casimir()?.times(&over_tr)?.value(&qcd)?.terms.pop().map(|term| term.1).unwrap_or_default();
        let with_tr = |&(Unit { powers: [tr, nc, cf], root }, ref fraction): &(Unit, Rational)| {
            (Unit { powers: [tr + cf, nc, cf], root }, fraction.clone())
        };
        let terms = Self::from_terms(self.terms.iter().map(with_tr), self.is_rounded);
        terms.with_value(2, &cf, &qcd)?.with_value(1, &qcd.nc, &qcd)
    }

    /// Puts in the value of one symbol. All terms share one denominator, which spares a common divisor for each.
    fn with_value(&self, symbol: usize, value: &Rational, parameters: &ExactParameters) -> Result<Self> {
        let powers = || self.terms.iter().map(|term| term.0.powers[symbol]);
        let (lowest, highest) = (powers().fold(0, i32::min), powers().fold(0, i32::max));
        if lowest < 0 && value.is_zero() {
            let (name, ExactParameters { nc, tr, .. }) = (["TR", "Nc", "CF"][symbol], parameters);
            refuse!(Invalid, "1/{name} has no finite value at Nc = {nc}, TR = {tr}");
        }
        let common = self.terms.iter().fold(BigInt::one(), |all, term| all.lcm(term.1.denom()));
        let scaled = |power: i32| {
            Pow::pow(value.numer(), power.abs_diff(lowest)) * Pow::pow(value.denom(), highest.abs_diff(power))
        };
        let (mut known, mut sums) = (BTreeMap::new(), BTreeMap::<Unit, BigInt>::new());
        for (unit, fraction) in &self.terms {
            let mut rest = *unit;
            let power = std::mem::take(&mut rest.powers[symbol]);
            let factor = known.entry(power).or_insert_with(|| scaled(power));
            *sums.entry(rest).or_default() += fraction.numer() * (&common / fraction.denom()) * &*factor;
        }
        let below = common * scaled(0);
        let terms = sums.into_iter().map(|(unit, sum)| (unit, Rational::new(sum, below.clone())));
        Ok(Self::from_terms(terms, self.is_rounded))
    }
}
