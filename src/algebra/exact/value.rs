//! Values at one Nc and TR.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::fixed_tr::FixedTr;
use super::ratio::casimir;
use super::roots::root_of_fraction;
use super::{Exact, Unit};
use crate::error::{Result, refuse};

/// The places of TR, Nc and CF among a unit's powers.
const TR: usize = 0;
const NC: usize = 1;
const CF: usize = 2;

/// Exact values of Nc and TR. The default is QCD: 3 and 1/2.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ExactParameters {
    nc: Rational,
    tr: Rational,
    is_rounded: bool,
}

impl Default for ExactParameters {
    fn default() -> Self {
        let (nc, tr) = (Rational::from_integer(3.into()), Rational::new_raw(1.into(), 2.into()));
        Self { nc, tr, is_rounded: false }
    }
}

impl ExactParameters {
    /// Takes values for Nc and TR. Both must be plain real numbers, and Nc must not be 0.
    pub(crate) fn new(nc: &Exact, tr: &Exact) -> Result<Self> {
        let (nc, tr) = (nc.without_roots(), tr.without_roots());
        let real = |value: &Exact| match &value.terms[..] {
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

    pub(crate) fn nc(&self) -> Exact {
        Exact::from(self.nc.clone()).rounded_if(self.is_rounded)
    }

    pub(crate) fn tr(&self) -> Exact {
        Exact::from(self.tr.clone()).rounded_if(self.is_rounded)
    }

    pub(crate) fn to_parameters(&self) -> Result<crate::classic::Parameters> {
        let double = |value: &Rational| Exact::from(value.clone()).to_number().map(|number| number.re);
        crate::classic::Parameters::new(double(&self.nc)?, double(&self.tr)?)
    }
}

impl Exact {
    /// The value, in which only the user's own symbols are left. It fails at a pole, and at any TR but a
    /// [fixed one](Self::fixed_tr).
    pub(crate) fn value(&self, parameters: &ExactParameters) -> Result<Self> {
        let (tr, mut value) = (self.tr_among(parameters)?, self.for_any_tr());
        if !value.sums().is_empty() {
            // A pole in Nc may have a residue that vanishes at this TR.
            value = value.without_cf()?.at_tr(tr)?;
        }
        Ok(value.at_nc(&parameters.nc)?.at_tr(tr)?.rounded_if(parameters.is_rounded))
    }

    /// The only TR for which it holds, if TR's value has gone into it. That happens when a divisor or a square root
    /// has terms that differ in their powers of TR. All that is made from it holds for that TR too.
    ///
    /// ```
    /// use colorfull::{Exact, Values};
    ///
    /// let ratio: Exact = "TR/(CF + 1)".parse()?;
    /// assert_eq!(ratio.to_string(), "Nc/(Nc^2 + 2 Nc - 1)");
    /// assert_eq!(ratio.fixed_tr(), Some("1/2".parse()?));
    /// assert!(Values { tr: Some(1.into()), ..Values::default() }.of(&ratio).is_err());
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn fixed_tr(&self) -> Option<Self> {
        self.caveats.fixed_tr.value().ok()?.map(|tr| tr.clone().into())
    }

    /// Puts in a value for TR, and [remembers it](Self::fixed_tr) even if there was no TR to replace. It fails if
    /// another value has been put in before.
    pub fn with_fixed_tr(&self, tr: &Self) -> Result<Self> {
        self.marked_with(&ExactParameters::new(&Self::one(), tr)?)?.expanded()
    }

    /// Puts in TR's value and leaves Nc as it is. If there was a TR to replace, the result has that
    /// [fixed TR](Self::fixed_tr).
    pub(crate) fn with_tr(&self, parameters: &ExactParameters) -> Result<Self> {
        let (tr, whole) = (self.tr_among(parameters)?, self.without_cf()?);
        let whole = if whole.has_tr() { whole.marked_with(parameters)? } else { whole };
        Ok(whole.at_tr(tr)?.rounded_if(parameters.is_rounded))
    }

    /// Sets TR to 1, for a result from which it is known to cancel.
    pub(crate) fn without_tr(&self) -> Result<Self> {
        self.without_cf()?.at_tr(&Rational::one())
    }

    /// An inverse or a square root. If it fails for a sum that mixes powers of TR, it is taken for one `tr`, which is
    /// 1/2 by default. A general group has no customary TR, so its invariants stay an error.
    pub(crate) fn fixing_tr_if_needed(
        &self,
        tr: Option<&Self>,
        operation: fn(&Self) -> Result<Self>,
    ) -> Result<Self> {
        operation(self).or_else(|error| {
            let whole = self.expanded()?;
            let mut powers =
                whole.units().map(|unit| (unit.powers[TR], unit.rest().is_some_and(|rest| rest.roots[TR])));
            let first = powers.next();
            if self.has_invariants() || powers.all(|power| Some(power) == first) {
                return Err(error);
            }
            let given = tr.map(|tr| ExactParameters::new(&Self::one(), tr)).transpose()?;
            operation(&self.marked_with(&given.unwrap_or_default())?)
        })
    }

    /// Its terms over one denominator with the fixed TR put in, if it has one.
    pub(super) fn at_fixed_tr(&self) -> Result<Option<Self>> {
        let put_in =
            |tr| Ok(self.for_any_tr().without_cf()?.at_tr(tr)?.with_caveats(self.caveats.only_fixed_tr()));
        self.caveats.fixed_tr.value()?.map(put_in).transpose()
    }

    fn marked_with(&self, parameters: &ExactParameters) -> Result<Self> {
        let mut marked = self.clone().rounded_if(parameters.is_rounded);
        marked.caveats.fixed_tr = FixedTr::at(self.tr_among(parameters)?);
        Ok(marked)
    }

    fn for_any_tr(&self) -> Self {
        let mut unmarked = self.clone();
        unmarked.caveats.fixed_tr = FixedTr::Any;
        unmarked
    }

    /// The TR to put in. It fails unless the parameters agree with a fixed one, to the digits that they have.
    fn tr_among<'a>(&self, parameters: &'a ExactParameters) -> Result<&'a Rational> {
        let (tr, is_rounded) = (&parameters.tr, parameters.is_rounded || self.is_rounded());
        match self.caveats.fixed_tr.value()? {
            None => Ok(tr),
            Some(fixed) if fixed == tr || (is_rounded && fixed.to_f64() == tr.to_f64()) => Ok(fixed),
            Some(fixed) => {
                let cure = format!("work it out from the start with `tr {tr}`");
                refuse!(Mismatch, "the result holds only for TR = {fixed}, but TR = {tr}", cure: cure)
            }
        }
    }

    /// Puts in Nc's value, and leaves TR as it is.
    pub(crate) fn with_nc(&self, parameters: &ExactParameters) -> Result<Self> {
        self.at_nc(&parameters.nc)
    }

    /// Puts in Nc = 3, and leaves TR as it is.
    pub(crate) fn for_three_colours(&self) -> Result<Self> {
        self.with_nc(&ExactParameters::default())
    }

    fn at_nc(&self, nc: &Rational) -> Result<Self> {
        self.check_powers()?;
        if let Some(least) = self.caveats.least_nc.filter(|&least| *nc < Rational::from_integer(least.into()))
        {
            refuse!(
                Invalid,
                "a fixed colour exists, or the factors under a square root are positive, only from Nc = {least} on, but Nc = {nc}"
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

    /// Puts in a value for TR. CF must have been multiplied out.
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
        self.with_rests(&mut |unit| {
            let (mut whole, mut square) = (Rational::one(), Rational::one());
            let others = unit.with_rest(|rest| {
                if std::mem::take(&mut rest.roots[symbol]) {
                    square *= value;
                }
                for (sum, twice) in
                    if symbol == NC { std::mem::take(&mut rest.sums) } else { BTreeMap::new() }
                {
                    let number = sum.at(value);
                    whole *= Pow::pow(&number, twice.div_euclid(2));
                    square *= Pow::pow(number, twice.rem_euclid(2));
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
