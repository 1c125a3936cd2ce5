//! Exact coefficients: ratios of polynomials in Nc, with powers of other symbols and square roots.

mod carried;
mod fixed_tr;
pub(crate) mod interned;
mod invariants;
mod limit;
mod matrix;
mod modular;
mod nc_sum;
mod numbers;
mod ratio;
mod roots;
mod solve;
mod spelling;
mod syntax;
mod unit;
mod value;
mod whole;

pub use carried::Carried;
pub(crate) use carried::Enclosure;
pub(crate) use invariants::Symbol;
pub use limit::Truncation;
pub(crate) use limit::{Cut, HighestOrder};
pub use matrix::ExactMatrix;
pub(crate) use modular::Prime;
pub(crate) use solve::{Solution, Table};
pub(crate) use spelling::{Speller, Style, joined, times};
pub use syntax::Syntax;
pub(crate) use syntax::{is_in_name, tokens};
pub(crate) use unit::Unit;
pub(crate) use value::ExactParameters;
pub(crate) use whole::Whole;

use std::collections::BTreeMap;
use std::ops::{AddAssign, BitOr, Neg};

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Zero};

use self::fixed_tr::FixedTr;
use crate::classic::{Monomial, Polynomial, Powers};
use crate::error::{Result, refuse};

/// The most bits in a coefficient. Reducing a longer fraction takes too long.
const MAX_BITS: u64 = 1 << 16;
/// The most products of terms in one multiplication that no text accounts for.
const MAX_WORK: usize = 1 << 21;
/// Sums of this many terms are multiplied out as integers, which need no common divisors found.
const MANY_TERMS: usize = 8;

/// The conditions under which a value holds. Arithmetic passes them on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Caveats {
    is_rounded: bool,
    /// From this Nc on, the factors under its square roots are positive, and its fixed colours exist.
    least_nc: Option<i32>,
    /// A square root has been taken of TR.
    needs_positive_tr: bool,
    /// A square root has multiplied CF out.
    has_root_of_cf: bool,
    fixed_tr: FixedTr,
}

impl Caveats {
    /// Only the [value of TR](Exact::fixed_tr), which all coefficients of one result share.
    pub(crate) fn only_fixed_tr(self) -> Self {
        Self { fixed_tr: self.fixed_tr, ..Self::default() }
    }
}

impl BitOr for Caveats {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            is_rounded: self.is_rounded || other.is_rounded,
            least_nc: self.least_nc.max(other.least_nc),
            needs_positive_tr: self.needs_positive_tr || other.needs_positive_tr,
            has_root_of_cf: self.has_root_of_cf || other.has_root_of_cf,
            fixed_tr: self.fixed_tr | other.fixed_tr,
        }
    }
}

/// A ratio of polynomials in Nc, with powers of TR, of CF and of the user's own symbols. Its coefficients are fractions
/// of any size, and it may have i, square roots and [carried factors](Carried). `==` compares the form, and [`Self::equals`] the value.
///
/// ```
/// use colorfull::{Exact, Values};
///
/// let norm: Exact = "Nc CF^2/1000003".parse()?;
/// assert_eq!(norm.to_string(), "TR^2 (Nc^2 - 1)^2/(1000003 Nc)");
/// assert_eq!(Values::default().of(&norm)?.to_string(), "16/3000009");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Exact {
    /// Sorted, and without zeros.
    pub(crate) terms: Vec<(Unit, Rational)>,
    pub(crate) caveats: Caveats,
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
        Self { terms: Vec::from_iter((!fraction.is_zero()).then_some((unit, fraction))), ..Self::default() }
    }

    /// The imaginary unit.
    pub fn i() -> Self {
        Unit::I.into()
    }

    pub(crate) fn power_product(powers: Powers) -> Self {
        Unit::new(powers).into()
    }

    /// A symbol of the user's, which is taken to be real.
    pub(crate) fn symbol(name: &str) -> Self {
        Unit::ONE.with_rest(|rest| rest.symbols = [(name.into(), 1)].into()).into()
    }

    pub(crate) fn from_terms(terms: impl IntoIterator<Item = (Unit, Rational)>, caveats: Caveats) -> Self {
        let mut sum = Self { terms: Vec::new(), caveats };
        let mut limit = 1 << 12;
        // A product of sums may have far more terms before they are collected than after.
        for term in terms {
            sum.terms.push(term);
            if sum.terms.len() > limit {
                sum.collect_terms();
                limit = limit.max(2 * sum.terms.len());
            }
        }
        sum.collect_terms();
        if sum.terms.capacity() > 2 * sum.terms.len() + 4 {
            sum.terms.shrink_to_fit();
        }
        sum
    }

    /// Sorts the terms and adds like ones. It is not generic, so that the sort is compiled once.
    fn collect_terms(&mut self) {
        let all = &mut self.terms;
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|term, kept| {
            (term.0 == kept.0).then(|| add_fraction(&mut kept.1, std::mem::take(&mut term.1))).is_some()
        });
        all.retain(|term| !term.1.is_zero());
    }

    fn units(&self) -> impl Iterator<Item = &Unit> + Clone {
        self.terms.iter().map(|term| &term.0)
    }

    /// Its first term alone, or zero.
    pub(crate) fn first_term(&self) -> Self {
        Self { terms: self.terms.iter().take(1).cloned().collect(), ..*self }
    }

    /// The terms, by what they have beside a ratio of polynomials in Nc.
    pub(crate) fn by_irrational_part(&self) -> BTreeMap<Unit, Self> {
        let mut groups = BTreeMap::new();
        for term in &self.terms {
            let group = groups.entry(term.0.irrational_part());
            group.or_insert(Self { terms: Vec::new(), ..*self }).terms.push(term.clone());
        }
        groups
    }

    /// Whether some fraction has over twelve bits both above and below the line, and so is likely a decimal.
    pub(crate) fn is_long(&self) -> bool {
        self.terms.iter().any(|term| term.1.numer().bits().min(term.1.denom().bits()) > 12)
    }

    pub(crate) fn has_tr(&self) -> bool {
        self.units().any(|unit| {
            unit.powers[0] != 0 || unit.powers[2] != 0 || unit.rest().is_some_and(|rest| rest.roots[0])
        })
    }

    /// The terms that have some property.
    fn part(&self, has: impl Fn(&Unit) -> bool) -> Self {
        Self { terms: self.terms.iter().filter(|term| has(&term.0)).cloned().collect(), ..*self }
    }

    /// The sum of `replace` of each term's [rest](Unit::split), times the other factors of the term.
    fn with_rests(&self, replace: &mut dyn FnMut(&Unit) -> Result<Self>) -> Result<Self> {
        let (mut groups, mut work) = (BTreeMap::<Unit, Self>::new(), 0);
        for (unit, fraction) in &self.terms {
            let (plain, rest) = unit.split();
            groups.entry(rest).or_default().terms.push((plain, fraction.clone()));
        }
        let products = groups.iter().map(|(rest, plain)| {
            let factor = replace(rest)?;
            work += plain.weight() * factor.weight();
            check_work(work).and_then(|()| plain.times(&factor))
        });
        products.sum::<Result<Self>>().map(|sum| sum.with_caveats(self.caveats))
    }

    /// Whether it has no terms. It may also vanish because CF is TR (Nc² − 1)/Nc, or on a common denominator.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether the two have the same value for every Nc, and for every TR unless either has a [fixed one](Self::fixed_tr).
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let mut difference = -other.clone();
        difference += self.clone();
        difference.vanishes()
    }

    /// Whether it is zero in value.
    pub(crate) fn vanishes(&self) -> Result<bool> {
        let may_cancel = self.caveats.fixed_tr.value()?.is_some() || self.terms.len() > 1;
        Ok(self.is_zero() || (may_cancel && self.expanded()?.is_zero()))
    }

    /// Whether a number went into it that looks rounded: a decimal of more than twelve digits. It is then shown in decimals.
    pub fn is_rounded(&self) -> bool {
        self.caveats.is_rounded
    }

    /// The names of the user's own symbols in it, in the order of the alphabet.
    pub fn symbols(&self) -> Vec<&str> {
        let all = self.units().filter_map(Unit::rest).flat_map(|rest| rest.symbols.keys());
        std::collections::BTreeSet::from_iter(all.map(|name| &**name)).into_iter().collect()
    }

    pub(crate) fn with_caveats(self, caveats: Caveats) -> Self {
        Self { caveats: self.caveats | caveats, ..self }
    }

    pub(crate) fn holding_from(self, nc: i32) -> Self {
        self.with_caveats(Caveats { least_nc: Some(nc), ..Caveats::default() })
    }

    /// Whether it is 1, for every Nc and TR.
    pub(crate) fn is_one(&self) -> bool {
        self.caveats == Caveats::default()
            && matches!(&self.terms[..], [(unit, fraction)] if *unit == Unit::ONE && fraction.is_one())
    }

    fn rounded_if(self, is_rounded: bool) -> Self {
        self.with_caveats(Caveats { is_rounded, ..Caveats::default() })
    }

    /// A measure of what multiplying by it costs: about one for each term of ordinary size.
    pub(crate) fn weight(&self) -> usize {
        let of_rest = |rest: &unit::Rest| {
            let sums = rest.sums.keys().map(|sum| sum.degree()).sum::<usize>();
            2 + rest.symbols.len() + rest.word.weight() + sums + rest.radicand.bits() as usize / 32
        };
        self.terms
            .iter()
            .map(|term| 1 + bits(&term.1) as usize / 128 + term.0.rest().map_or(0, of_rest))
            .sum()
    }

    /// The complex conjugate, if its symbols and carried factors are real.
    pub fn conjugate(&self) -> Self {
        self.with_signs_changed(|unit| unit.is_imaginary)
    }

    fn with_signs_changed(&self, changes: impl Fn(&Unit) -> bool) -> Self {
        let mut changed = self.clone();
        changed.terms.iter_mut().filter(|term| changes(&term.0)).for_each(|term| term.1 = -&term.1);
        changed
    }

    /// The least common denominator of its fractions.
    fn denominator(&self) -> BigInt {
        self.terms
            .iter()
            .fold(BigInt::one(), |all, term| if term.1.is_integer() { all } else { all.lcm(term.1.denom()) })
    }

    /// Divides integers by a positive one.
    fn over(mut self, below: &BigInt) -> Result<Self> {
        for (_, fraction) in &mut self.terms {
            // The remainder first: the binary algorithm is slow for numbers of unlike size.
            let common = below.gcd(&(fraction.numer() % below));
            *fraction = Rational::new_raw(fraction.numer() / &common, below / common);
        }
        crate::runtime::interrupt::check().map(|()| self)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self> {
        if self.is_one() || other.is_one() {
            let product = if self.is_one() { other } else { self };
            return product.caveats.fixed_tr.value().map(|_| product.clone());
        }
        let longest = |factor: &Self| factor.terms.iter().map(|term| bits(&term.1)).max().unwrap_or(0);
        if longest(self) + longest(other) > MAX_BITS {
            refuse!(TooLarge, "a coefficient would have more than {} digits", MAX_BITS * 3 / 10);
        }
        let product = |(a, x): &(Unit, Rational), (b, y): &(Unit, Rational)| {
            let ((unit, factor), fraction) = (a.times(b)?, multiply_fractions(x, y));
            Ok((unit, if let Some(factor) = factor { fraction * factor } else { fraction }))
        };
        let caveats = self.caveats | other.caveats;
        caveats.fixed_tr.value()?;
        // A single term can merge no others, and mostly keeps their order.
        if self.terms.len() == 1 || other.terms.len() == 1 {
            let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
            let terms = pairs.map(|(a, b)| product(a, b)).collect::<Result<Vec<_>>>()?;
            let is_sorted = terms.is_sorted_by(|a, b| a.0 < b.0);
            return Ok(if is_sorted { Self { terms, caveats } } else { Self::from_terms(terms, caveats) });
        }
        if self.terms.len().min(other.terms.len()) >= MANY_TERMS
            && let [a, b] = [self, other].map(Self::denominator)
            && !(a.is_one() && b.is_one())
            && a.bits() + b.bits() < MAX_BITS / 4
        {
            let whole = self
                .times(&Rational::from(a.clone()).into())?
                .times(&other.times(&Rational::from(b.clone()).into())?)?;
            return whole.over(&(a * b));
        }
        let (pairs, mut outcome) =
            (self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))), Ok(()));
        let terms = pairs.map_while(|(a, b)| product(a, b).map_err(|error| outcome = Err(error)).ok());
        let result = Self::from_terms(terms, caveats);
        outcome.map(|()| result)
    }

    /// The product, unless that takes too long.
    pub fn checked_times(&self, other: &Self) -> Result<Self> {
        check_work(self.weight().saturating_mul(other.weight())).and_then(|()| self.times(other))
    }

    /// A power of either sign, unless multiplying it out takes too long. To divide by a sum whose terms differ in their
    /// powers of TR, it [fixes](Self::fixed_tr) TR at 1/2.
    pub fn power(&self, exponent: i32) -> Result<Self> {
        let mut base =
            if exponent < 0 { self.fixing_tr_if_needed(None, Self::inverse)? } else { self.clone() };
        let (mut result, mut left, mut work) = (Self::one(), exponent.unsigned_abs(), 0_usize);
        let mut times = |a: &Self, b: &Self| {
            work = work.saturating_add(a.weight().saturating_mul(b.weight()));
            check_work(work).and_then(|()| a.times(b))
        };
        while left > 0 {
            if left & 1 == 1 {
                result = times(&result, &base)?;
            }
            left >>= 1;
            if left > 0 {
                base = times(&base, &base)?;
            }
        }
        Ok(result)
    }

    /// Whether ColorFull's polynomials can hold it as it stands. They cannot remember a fixed TR.
    pub(crate) fn is_polynomial(&self) -> bool {
        self.caveats.fixed_tr == FixedTr::Any && self.units().all(|unit| unit.with_powers([0; 3]).is_number())
    }

    /// Whether ColorFull's polynomials can hold it in any form.
    pub(crate) fn fits_polynomial(&self) -> bool {
        self.is_polynomial() || self.to_polynomial().is_ok()
    }

    /// Converts it to one of ColorFull's polynomials, whose coefficients are small integers or doubles. It fails if a
    /// sum divides, if a root has Nc or TR under it, if TR is [fixed](Self::fixed_tr), or if it has a user's symbol.
    pub fn to_polynomial(&self) -> Result<Polynomial> {
        if let Some(tr) = self.caveats.fixed_tr.value()? {
            refuse!(Invalid, "{self} holds only for TR = {tr}, so ColorFull's classes cannot hold it");
        }
        if !self.is_polynomial() {
            let cancelled = self.lowest_terms()?.with_sums_as_cf()?;
            if !cancelled.is_polynomial() {
                refuse!(
                    Invalid,
                    "{self} is no polynomial in Nc, TR and CF, so ColorFull's classes cannot hold it"
                );
            }
            return cancelled.to_polynomial();
        }
        let monomial = |group: &[(Unit, Rational)]| {
            let powers = group[0].0.powers;
            if let [(unit, fraction)] = group
                && unit.rest().is_none()
                && let (true, Ok(integer)) = (fraction.is_integer(), i32::try_from(fraction.numer()))
            {
                let number = if unit.is_imaginary { Complex64::I } else { Complex64::ONE };
                return Ok(Monomial { number, ..Monomial::new(integer, powers) });
            }
            Ok(Monomial { number: numbers::nearest_double(group)?, ..Monomial::new(1, powers) })
        };
        self.terms.chunk_by(|a, b| a.0.powers == b.0.powers).map(monomial).collect()
    }
}

fn check_work(work: usize) -> Result<()> {
    if work > MAX_WORK {
        refuse!(
            TooLarge,
            "multiplying this out takes too many terms: {work} or more, where the limit is {MAX_WORK}"
        );
    }
    Ok(())
}

impl From<Unit> for Exact {
    fn from(unit: Unit) -> Self {
        Self::term(unit, Rational::one())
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
        *self = std::mem::take(self).with_caveats(other.caveats);
        for (unit, fraction) in other.terms {
            match self.terms.binary_search_by(|term| term.0.cmp(&unit)) {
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
    fn sum<I: Iterator<Item = Self>>(mut parts: I) -> Self {
        /// It is not generic, so that it is compiled once.
        fn sum_of(parts: &mut dyn Iterator<Item = Exact>) -> Exact {
            let mut caveats = Caveats::default();
            let terms = parts.inspect(|part| caveats = caveats | part.caveats).flat_map(|part| part.terms);
            Exact::from_terms(terms, Caveats::default()).with_caveats(caveats)
        }
        sum_of(&mut parts)
    }
}
