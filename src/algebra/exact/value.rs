//! Values at one Nc and TR.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Signed, Zero};

use super::ratio::casimir;
use super::roots::root_of_fraction;
use super::{Exact, Unit};
use crate::error::{Result, refuse};

/// Their places among a unit's powers.
const TR: usize = 0;
const NC: usize = 1;
const CF: usize = 2;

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
            [(unit, fraction)] if *unit == Unit::ONE => Some(fraction.clone()),
            _ => None,
        };
        match (real(&nc).filter(|nc| !nc.is_zero()), real(&tr)) {
            (Some(a), Some(b)) => Ok(Self { nc: a, tr: b, is_rounded: nc.is_rounded() || tr.is_rounded() }),
            _ => refuse!(Invalid, "Nc must be real and not 0, and TR real, but Nc = {nc} and TR = {tr}"),
        }
    }

    /// The shortest decimals that give these doubles. CF follows from them.
    pub(crate) fn of_doubles(parameters: &crate::classic::Parameters) -> Result<Self> {
        let [nc, tr] = [parameters.nc(), parameters.tr()].map(|double| {
            let size = Exact::decimal(&double.abs().to_string(), 0);
            if double < 0.0 { -size } else { size }
        });
        Self::new(&nc, &tr)
    }

    /// Nc, if it is the size of a matrix.
    pub(crate) fn whole_nc(&self) -> Option<usize> {
        self.nc.is_integer().then(|| self.nc.numer().try_into().ok()).flatten()
    }

    /// The number of colours.
    pub fn nc(&self) -> Exact {
        Exact::from(self.nc.clone()).rounded_if(self.is_rounded)
    }

    /// The normalisation of the generators.
    pub fn tr(&self) -> Exact {
        Exact::from(self.tr.clone()).rounded_if(self.is_rounded)
    }

    /// The nearest doubles.
    pub fn to_parameters(&self) -> Result<crate::classic::Parameters> {
        let double = |value: &Rational| Exact::from(value.clone()).to_number().map(|number| number.re);
        crate::classic::Parameters::new(double(&self.nc)?, double(&self.tr)?)
    }
}

impl Exact {
    /// The value, in which only the user's own symbols are left. It fails at a pole.
    pub fn value(&self, parameters: &ExactParameters) -> Result<Self> {
        // A pole in Nc may have a residue that vanishes at this TR.
        let value = if self.sums().is_empty() { self } else { &self.with_tr(parameters)? };
        Ok(value.at_nc(&parameters.nc)?.at_tr(&parameters.tr)?.rounded_if(parameters.is_rounded))
    }

    /// The same with TR's value put in, and with Nc left as it is.
    pub(crate) fn with_tr(&self, parameters: &ExactParameters) -> Result<Self> {
        Ok(self.without_cf()?.at_tr(&parameters.tr)?.rounded_if(parameters.is_rounded))
    }

    /// The same at Nc = 3, with TR left as it is.
    pub(crate) fn for_three_colours(&self) -> Result<Self> {
        self.at_nc(&ExactParameters::default().nc)
    }

    fn at_nc(&self, nc: &Rational) -> Result<Self> {
        self.check_powers()?;
        if let Some(least) = self.caveats.least_nc.filter(|&least| *nc < Rational::from_integer(least.into()))
        {
            refuse!(
                Invalid,
                "a square root has factors that are positive only from Nc = {least} on, but Nc = {nc}"
            );
        }
        let cf_over_tr = || -> Result<Rational> {
            Ok(casimir()?.with_value(NC, nc).terms.pop().map(|term| term.1).unwrap_or_default())
        };
        let has_zero_below = |value: &Self| -> Result<bool> {
            let is_zero = |(sum, twice): (&super::nc_sum::NcSum, i32)| twice < 0 && sum.at(nc).is_zero();
            Ok((value.divides_by_cf() && cf_over_tr()?.is_zero())
                || value.units().flat_map(Unit::sums).any(is_zero))
        };
        let mut value = self.clone();
        if has_zero_below(&value)? {
            value = value.lowest_terms()?;
            if has_zero_below(&value)? {
                refuse!(Invalid, "{self} has a pole at Nc = {nc}, and so no finite value");
            }
        }
        if value.units().any(|unit| unit.powers[CF] != 0) {
            let with_tr = |(unit, fraction): (Unit, Rational)| {
                let [tr, nc, cf] = unit.powers;
                (unit.with_powers([tr + cf, nc, cf]), fraction)
            };
            value = Self::from_terms(value.terms.into_iter().map(with_tr), self.caveats)
                .with_value(CF, &cf_over_tr()?);
        }
        value = value.with_value(NC, nc).with_roots_at(NC, nc)?;
        value.caveats.least_nc = None;
        Ok(value)
    }

    /// There must be no CF.
    fn at_tr(&self, tr: &Rational) -> Result<Self> {
        self.check_powers()?;
        if tr.is_negative() && self.caveats.needs_positive_tr {
            refuse!(Invalid, "TR stands under a square root, but TR = {tr}");
        } else if tr.is_zero() && self.units().any(|unit| unit.powers[TR] < 0) {
            refuse!(Invalid, "1/TR has a pole at TR = 0, and so no finite value");
        }
        let mut value = self.with_value(TR, tr).with_roots_at(TR, tr)?;
        value.caveats.needs_positive_tr = false;
        Ok(value)
    }

    /// Puts in the value of TR or of Nc where it stands under a root or in a sum. Nothing under a root is negative.
    fn with_roots_at(self, symbol: usize, value: &Rational) -> Result<Self> {
        if self.units().all(|unit| unit.rest().is_none()) {
            return Ok(self);
        }
        self.with_rests(|unit| {
            let (mut whole, mut square) = (Rational::one(), Rational::one());
            let others = unit.with_rest(|rest| {
                if std::mem::take(&mut rest.roots[symbol]) {
                    square *= value;
                }
                for (sum, twice) in
                    if symbol == NC { std::mem::take(&mut rest.sums) } else { BTreeMap::new() }
                {
                    let own = sum.at(value);
                    whole *= Pow::pow(&own, twice.div_euclid(2));
                    square *= Pow::pow(own, twice.rem_euclid(2));
                }
            });
            Self::term(others, whole).times(&root_of_fraction(&square)?)
        })
    }

    /// Puts in the value of one symbol, which must not divide by zero. All terms share one denominator, which spares a
    /// common divisor for each.
    fn with_value(&self, symbol: usize, value: &Rational) -> Self {
        let powers = || self.units().map(|unit| unit.powers[symbol]);
        let (lowest, highest) = (powers().fold(0, i32::min), powers().fold(0, i32::max));
        let common = self.denominator();
        let scaled = |power: i32| {
            Pow::pow(value.numer(), power.abs_diff(lowest)) * Pow::pow(value.denom(), highest.abs_diff(power))
        };
        let (mut known, mut sums) = (BTreeMap::new(), BTreeMap::<Unit, BigInt>::new());
        for (unit, fraction) in &self.terms {
            let mut rest = unit.clone();
            let power = std::mem::take(&mut rest.powers[symbol]);
            let factor = known.entry(power).or_insert_with(|| scaled(power));
            *sums.entry(rest).or_default() += fraction.numer() * (&common / fraction.denom()) * &*factor;
        }
        let below = common * scaled(0);
        let terms = sums.into_iter().map(|(unit, sum)| (unit, Rational::new(sum, below.clone())));
        Self::from_terms(terms, self.caveats)
    }
}
