//! Common denominators and lowest terms.
//!
//! Arithmetic leaves each term its own denominator and its own power of CF. They are brought together only here.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Zero};
use once_cell::race::OnceBox;

use super::nc_sum::NcSum;
use super::unit::add_power;
use super::{Caveats, Exact, MANY_TERMS, MAX_BITS, Unit};
use crate::classic::{Monomial, Polynomial};
use crate::error::{Result, refuse};

/// Beyond this power, exact values run to thousands of digits.
const MAX_POWER: u32 = 2000;
/// The most terms that multiplying out the powers of CF may work through.
const MAX_CF_WORK: usize = 1 << 20;
/// The most different sums below the line or under roots in one coefficient.
const MAX_SUMS: usize = 64;

/// The terms that differ only in their power of Nc: `scale` times `unit` times `sum`.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) unit: Unit,
    pub(super) scale: Rational,
    pub(super) sum: NcSum,
}

impl Column {
    pub(super) fn terms(&self) -> impl Iterator<Item = (Unit, Rational)> {
        let [tr, lowest, cf] = self.unit.powers;
        let nonzero = self.sum.coefficients().iter().zip(lowest..).filter(|term| !term.0.is_zero());
        nonzero.map(move |(c, nc)| {
            (self.unit.with_powers([tr, nc, cf]), super::multiply_fractions(&self.scale, &c.clone().into()))
        })
    }
}

/// Divides every column, if nothing remains of any.
pub(super) fn divide_all(columns: &mut [Column], divisor: &NcSum) -> bool {
    let quotients = columns.iter().map(|column| column.sum.divided_by(divisor)).collect::<Option<Vec<_>>>();
    let replace =
        |quotients: Vec<NcSum>| columns.iter_mut().zip(quotients).for_each(|(column, sum)| column.sum = sum);
    quotients.map(replace).is_some()
}

/// CF in terms of Nc and TR.
pub(super) fn casimir() -> Result<&'static Exact> {
    static CF: OnceBox<Exact> = OnceBox::new();
    CF.get_or_try_init(|| {
        let mut cf = Polynomial::from(Monomial::CF);
        cf.expand_cf()?;
        Exact::of_polynomial(&cf).map(Box::new)
    })
}

impl From<&NcSum> for Exact {
    fn from(sum: &NcSum) -> Self {
        Self::of_columns(
            &[Column { unit: Unit::ONE, scale: Rational::one(), sum: sum.clone() }],
            Caveats::default(),
        )
    }
}

impl Exact {
    pub(super) fn check_powers(&self) -> Result<()> {
        let of_sum = |(sum, twice): (&NcSum, i32)| sum.degree() as u64 * u64::from(twice.unsigned_abs() / 2);
        let of_sums = |unit: &Unit| unit.sums().map(of_sum).sum::<u64>();
        let mut powers = self
            .units()
            .flat_map(|unit| unit.powers.map(i64::from).into_iter().chain([of_sums(unit).cast_signed()]));
        if let Some(power) = powers.find(|power| power.abs() > MAX_POWER.into()) {
            refuse!(
                TooLarge,
                "there is a power of {power}, but exact values are given for powers up to {MAX_POWER}"
            );
        }
        Ok(())
    }

    pub(super) fn columns(&self) -> Result<Vec<Column>> {
        self.check_powers()?;
        let mut groups = BTreeMap::<Unit, Vec<(i32, &Rational)>>::new();
        for (unit, fraction) in &self.terms {
            let [tr, nc, cf] = unit.powers;
            groups.entry(unit.with_powers([tr, 0, cf])).or_default().push((nc, fraction));
        }
        let column = |(unit, terms): (Unit, Vec<(i32, &Rational)>)| {
            let (lowest, highest) = (terms[0].0, terms[terms.len() - 1].0);
            let below = terms.iter().fold(BigInt::one(), |all, term| all.lcm(term.1.denom()));
            let mut integers = vec![BigInt::zero(); (highest - lowest) as usize + 1];
            for (nc, fraction) in terms {
                integers[(nc - lowest) as usize] = fraction.numer() * (&below / fraction.denom());
            }
            let (sum, content) = NcSum::with_content(integers);
            let unit = unit.with_powers([unit.powers[0], lowest, unit.powers[2]]);
            Column { unit, scale: Rational::new(content, below), sum }
        };
        Ok(groups.into_iter().map(column).collect())
    }

    pub(super) fn of_columns(columns: &[Column], caveats: Caveats) -> Self {
        Self::from_terms(columns.iter().flat_map(Column::terms), caveats)
    }

    /// `sum` to half the power `twice`, in factors.
    pub(super) fn factorised_power(sum: &NcSum, twice: i32) -> Result<Self> {
        let mut sums = BTreeMap::new();
        sum.factors()?.iter().try_for_each(|(factor, count)| add_power(&mut sums, factor, count * twice))?;
        Ok(Unit::ONE.with_rest(|rest| rest.sums = sums).into())
    }

    pub(super) fn sums(&self) -> BTreeSet<&NcSum> {
        self.units().flat_map(Unit::sums).map(|sum| sum.0).collect()
    }

    /// Puts all terms over one denominator, so that none is left if it vanishes. That denominator has a power of CF
    /// if some term had. A fixed TR is put in.
    pub(crate) fn expanded(&self) -> Result<Self> {
        if let Some(value) = self.at_fixed_tr()? {
            Ok(value)
        } else if self.has_invariants() {
            self.with_dimensions_cancelled().on_one_denominator()
        } else {
            self.on_one_denominator()
        }
    }

    fn on_one_denominator(&self) -> Result<Self> {
        let is_expanded = self.units().all(|unit| unit.powers[2] == 0 && unit.sums().next().is_none());
        if !is_expanded
            && self.terms.len() >= MANY_TERMS
            && let below = self.denominator()
            && !below.is_one()
            && below.bits() < MAX_BITS / 4
        {
            return self.times(&Rational::from(below.clone()).into())?.expanded()?.over(&below);
        }
        let whole = self.with_one_power_of_cf()?;
        if whole.units().all(|unit| unit.sums().next().is_none()) {
            return Ok(whole);
        }
        whole.check_powers()?;
        let whole = whole.with_coprime_sums()?;
        let mut lowest = BTreeMap::<&NcSum, i32>::new();
        for (sum, twice) in whole.units().flat_map(Unit::sums) {
            let power = lowest.entry(sum).or_default();
            *power = twice.div_euclid(2).min(*power);
        }
        let degree =
            lowest.iter().map(|(sum, power)| sum.degree() * power.unsigned_abs() as usize).sum::<usize>();
        if degree > MAX_POWER as usize {
            refuse!(TooLarge, "a common denominator has the degree {degree}; the limit is {MAX_POWER}");
        }
        whole.with_rests(&mut |unit| {
            let (mut above, mut kept) = (Self::one(), BTreeMap::new());
            for (&sum, &below) in &lowest {
                let twice = unit.sums().find(|factor| factor.0 == sum).map_or(0, |factor| factor.1);
                above = above.checked_times(&Self::from(sum).power(twice.div_euclid(2) - below)?)?;
                add_power(&mut kept, sum, 2 * below + twice.rem_euclid(2))?;
            }
            above.times(&unit.with_rest(|rest| rest.sums = kept).into())
        })
    }

    /// Multiplies out CF until all terms have the same power of it, which is 0 unless CF divides.
    fn with_one_power_of_cf(&self) -> Result<Self> {
        let cf_powers = || self.units().map(|unit| unit.powers[2]);
        let (lowest, highest) = (cf_powers().fold(0, i32::min), cf_powers().max().unwrap_or(0));
        if lowest == highest {
            return Ok(self.clone());
        }
        self.check_powers()?;
        let mut by_power = BTreeMap::<i32, Vec<_>>::new();
        for (unit, fraction) in &self.terms {
            let [tr, nc, cf] = unit.powers;
            by_power.entry(cf).or_default().push((unit.with_powers([tr, nc, lowest]), fraction.clone()));
        }
        // Horner's scheme.
        let (cf, mut sum, mut work) = (casimir()?, Self::zero(), 0);
        for power in (lowest..=highest).rev() {
            let terms = sum.times(cf)?.terms.into_iter().chain(by_power.remove(&power).unwrap_or_default());
            sum = Self::from_terms(terms, self.caveats);
            work += sum.terms.len();
            if work > MAX_CF_WORK {
                refuse!(
                    TooLarge,
                    "multiplying out CF^{highest} takes {work} terms or more; the limit is {MAX_CF_WORK}"
                );
            }
        }
        Ok(sum)
    }

    fn with_coprime_sums(self) -> Result<Self> {
        let sums = Vec::from_iter(self.sums());
        if sums.len() > MAX_SUMS {
            refuse!(
                TooLarge,
                "{} different sums divide or stand under roots; the limit is {MAX_SUMS}",
                sums.len()
            );
        }
        for (a, b) in (0..sums.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let common = sums[a].gcd(sums[b])?;
            if common.degree() > 0 {
                return self.with_factor_split_off(&common)?.with_coprime_sums();
            }
        }
        Ok(self)
    }

    fn with_factor_split_off(&self, factor: &NcSum) -> Result<Self> {
        self.with_rests(&mut |unit| {
            let mut sums = BTreeMap::new();
            for (sum, twice) in unit.sums() {
                let parts =
                    sum.divided_by(factor).map_or(vec![sum.clone()], |rest| vec![rest, factor.clone()]);
                parts
                    .iter()
                    .filter(|part| part.degree() > 0)
                    .try_for_each(|part| add_power(&mut sums, part, twice))?;
            }
            Ok(unit.with_rest(|rest| rest.sums = sums).into())
        })
    }

    pub(super) fn divides_by_cf(&self) -> bool {
        self.units().any(|unit| unit.powers[2] < 0)
    }

    /// Multiplies out CF, and puts all terms over one denominator.
    pub(super) fn without_cf(&self) -> Result<Self> {
        let whole = self.expanded()?;
        let Some(power) = whole.units().next().map(|unit| unit.powers[2]).filter(|&power| power < 0) else {
            return Ok(whole);
        };
        let cf = casimir()?.columns()?.remove(0);
        let symbols = Self::term(cf.unit, cf.scale).times(&Self::power_product([0, 0, -1]))?.power(power)?;
        whole.times(&symbols.times(&Self::factorised_power(&cf.sum, 2 * power)?)?)?.expanded()
    }

    /// Multiplies out CF, puts in a [fixed TR](Self::fixed_tr), and cancels all common factors.
    pub fn lowest_terms(&self) -> Result<Self> {
        let whole = self.without_cf()?;
        let Some(first) = whole.units().next().filter(|unit| unit.sums().any(|sum| sum.1 < 0)) else {
            return Ok(whole);
        };
        let (mut columns, mut cancelled) = (whole.columns()?, BTreeMap::new());
        for (sum, twice) in first.sums().filter(|sum| sum.1 < 0) {
            for _ in twice.div_euclid(2)..0 {
                let common = columns.iter().try_fold(sum.clone(), |all, column| all.gcd(&column.sum))?;
                if common.degree() == 0 {
                    break;
                } else if common != *sum {
                    return whole.with_factor_split_off(&common)?.lowest_terms();
                }
                divide_all(&mut columns, sum);
                add_power(&mut cancelled, sum, 2)?;
            }
        }
        Self::of_columns(&columns, whole.caveats)
            .times(&Unit::ONE.with_rest(|rest| rest.sums = cancelled).into())
    }

    /// If only factors of Nc² − 1 divide these lowest terms, the same with a power of CF in their place.
    pub(super) fn with_sums_as_cf(&self) -> Result<Self> {
        let (cf, mut power) = (casimir()?, 0);
        let sum = cf.columns()?.remove(0).sum;
        for (divisor, twice) in self.units().flat_map(Unit::sums) {
            if twice.is_odd() || sum.divided_by(divisor).is_none() {
                return Ok(self.clone());
            }
            power = power.max(-twice / 2);
        }
        self.checked_times(&cf.power(power)?)?.lowest_terms()?.times(&Self::power_product([0, 0, -power]))
    }

    /// Lowest terms, but a CF that divides stays one as long as nothing else does.
    pub(super) fn cancelled(&self) -> Result<Self> {
        let lowest = self.lowest_terms()?;
        if self.divides_by_cf() && self.sums().is_empty() { lowest.with_sums_as_cf() } else { Ok(lowest) }
    }

    /// What multiplies each power of Nc, from the highest down. It fails if a sum divides or stands under a root.
    pub fn coefficients(&self) -> Result<Vec<(i32, Self)>> {
        let mut by_power = BTreeMap::<i32, Self>::new();
        for (unit, fraction) in self.lowest_terms()?.terms {
            if unit.rest().is_some_and(|rest| rest.roots[1] || !rest.sums.is_empty()) {
                refuse!(Invalid, "{self} is no polynomial in Nc: ask for its first orders at large Nc");
            }
            let [tr, nc, _] = unit.powers;
            *by_power.entry(nc).or_default() +=
                Self::term(unit.with_powers([tr, 0, 0]), fraction).with_caveats(self.caveats);
        }
        Ok(by_power.into_iter().rev().collect())
    }
}
