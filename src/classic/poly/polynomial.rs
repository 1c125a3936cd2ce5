//! Sums of terms.

use std::ops::{Add, AddAssign, Neg, Sub};

use smallvec::SmallVec;

use super::{Monomial, Tally, TermSum};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The highest power of CF that can be multiplied out: its binomials just fit in an `f64`.
const MAX_CF_POWER: i32 = 1000;

/// A sum of [`Monomial`]s. Powers may be negative.
///
/// Terms stay as they were written until [`simplify`](Self::simplify) collects them, and `==` compares
/// term by term.
///
/// ```
/// use colorfull::classic::Polynomial;
///
/// let mut difference = "Nc CF".parse::<Polynomial>()? - "TR Nc^2".parse()?;
/// difference.expand_cf()?;
/// assert_eq!(difference, "-TR".parse()?);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug)]
pub struct Polynomial {
    /// Empty for the unwritten factor 1 of a colour structure, which prints as nothing there.
    written: SmallVec<[Monomial; 1]>,
}

impl Clone for Polynomial {
    // SmallVec's own clone goes item by item.
    #[inline]
    fn clone(&self) -> Self {
        match self.written() {
            [] => Self::one(),
            [term] => (*term).into(),
            terms => Self { written: SmallVec::from_slice(terms) },
        }
    }
}

impl Polynomial {
    /// Zero.
    pub fn zero() -> Self {
        Monomial::ZERO.into()
    }

    /// One.
    pub const fn one() -> Self {
        Self { written: SmallVec::new_const() }
    }

    /// The sum of these terms, of which there must be at least one.
    pub(crate) fn from_terms(written: SmallVec<[Monomial; 1]>) -> Self {
        Self { written }
    }

    /// The terms. There is always at least one.
    pub fn terms(&self) -> &[Monomial] {
        if self.written.is_empty() { &[Monomial::ONE] } else { &self.written }
    }

    /// The terms as ColorFull stores them, where none means 1.
    pub(crate) fn written(&self) -> &[Monomial] {
        &self.written
    }

    pub(crate) fn written_mut(&mut self) -> &mut SmallVec<[Monomial; 1]> {
        &mut self.written
    }

    /// What the terms take outside the polynomial itself.
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.written.spilled() { self.written.capacity() * size_of::<Monomial>() } else { 0 }
    }

    /// The polynomial, once it is known that there is room to go on making ones like it.
    pub(crate) fn counted(self) -> Result<Self> {
        if self.written.spilled() {
            memory::require(self.heap_bytes() as f64, || "a table of polynomials".into())?;
        }
        Ok(self)
    }

    pub(crate) fn is_unwritten(&self) -> bool {
        self.written.is_empty()
    }

    /// Whether every term is zero. Terms that merely cancel must be [simplified](Self::simplify) first.
    pub fn is_zero(&self) -> bool {
        self.terms().iter().all(Monomial::is_zero)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.written.iter().all(|term| term.number.is_finite())
    }

    /// The value, if it is a finite real number whatever TR, Nc and CF are.
    pub(crate) fn real_constant(&self) -> Option<f64> {
        let terms = self.terms().iter().filter(|term| !term.is_zero());
        let is_plain = |term: &Monomial| term.powers() == [0; 3] && term.number.im == 0.0;
        let sum: Option<f64> = terms.map(|term| is_plain(term).then(|| term.coefficient().re)).sum();
        sum.filter(|sum| sum.is_finite()).map(|sum| sum + 0.0)
    }

    /// The product, multiplied out but not collected.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let mut product = self.clone();
        product.multiply(other)?;
        Ok(product)
    }

    /// Multiplies in place. After an error the value is unspecified.
    #[inline]
    pub(crate) fn multiply(&mut self, other: &Self) -> Result<()> {
        match other.written() {
            [] => Ok(()),
            [term] => self.scale(term),
            terms => self.multiply_out(terms),
        }
    }

    fn multiply_out(&mut self, others: &[Monomial]) -> Result<()> {
        let (rows, columns) = (self.terms().len(), others.len());
        let what = || format!("the product of polynomials with {rows} and {columns} terms");
        let mut product = memory::reserved(rows.saturating_mul(columns), what)?;
        for a in self.terms().iter().filter(|term| term.integer != 0) {
            for b in others.iter().filter(|term| term.integer != 0) {
                product.push(a.times(b)?);
            }
        }
        *self = if product.is_empty() { Self::zero() } else { Self { written: product.into() } };
        Ok(())
    }

    /// Multiplies by one term in place. After an error the value is unspecified.
    #[inline]
    pub(crate) fn scale(&mut self, factor: &Monomial) -> Result<()> {
        if self.written.is_empty() {
            self.written.push(*factor);
        } else if factor.integer == 0 {
            *self = Self::zero();
        } else {
            for term in &mut self.written {
                *term = term.times(factor)?;
            }
        }
        Ok(())
    }

    /// The sum of the products of two lists' entries, collected and normal ordered.
    pub fn dot(left: &[Self], right: &[Self]) -> Result<Self> {
        if left.len() != right.len() {
            refuse!(Mismatch, "cannot multiply vectors of {} and {} polynomials", left.len(), right.len());
        }
        let mut sum = TermSum::default();
        for (a, b) in left.iter().zip(right) {
            a.times(b)?.terms().iter().for_each(|term| sum.add_term(term));
        }
        Ok(sum.normal_ordered())
    }

    /// Changes the sign.
    pub fn negate(&mut self) {
        self.scale(&Monomial::MINUS_ONE).expect("a sign changes no power");
    }

    /// Takes the complex conjugate.
    pub fn conjugate(&mut self) {
        self.written.iter_mut().for_each(Monomial::conjugate);
    }

    /// Collects terms with the same powers and drops those that cancel.
    #[inline]
    pub fn simplify(&mut self) {
        match self.written() {
            [] => {}
            [term] if !term.is_zero() => {}
            _ => self.collect_terms(),
        }
    }

    fn collect_terms(&mut self) {
        let mut sum = TermSum::default();
        self.written.iter().for_each(|term| sum.add_term(term));
        let collected = sum.polynomial();
        // With nothing to collect, each coefficient keeps the form in which it was written.
        if collected.written.len() < self.written.len() || collected.is_zero() {
            *self = collected;
        }
    }

    /// Puts the terms in the order of [`Monomial::compare`], greatest first.
    pub fn normal_order(&mut self) {
        self.written.sort_by(|a, b| b.compare(a));
    }

    /// Replaces CF by TR (Nc − 1/Nc) and collects the result. Negative powers of CF stay.
    pub fn expand_cf(&mut self) -> Result<()> {
        if self.written.iter().all(|term| term.cf_power <= 0) {
            return Ok(());
        }
        let mut sum = TermSum::default();
        for term in &self.written {
            let power = term.cf_power.max(0);
            if power > MAX_CF_POWER {
                refuse!(TooLarge, "CF^{power} cannot be multiplied out: the limit is CF^{MAX_CF_POWER}");
            }
            let coefficient = Tally::of(term);
            for (k, binomial) in (0..).zip(signed_binomials(power)) {
                sum.add_product((term.powers(), &coefficient), ([power, 2 * k - power, -power], &binomial))?;
            }
        }
        *self = sum.polynomial();
        Ok(())
    }
}

/// The coefficients of x^0 to x^n in (x − 1)^n, exact for as long as they fit.
fn signed_binomials(n: i32) -> impl Iterator<Item = Tally> {
    let mut exact = Some(if n % 2 == 0 { 1_i128 } else { -1 });
    let mut rounded = if n % 2 == 0 { 1.0 } else { -1.0 };
    (0..=n).map(move |k| {
        let binomial = exact.map_or_else(|| Tally::inexact(f64::into(rounded)), Tally::whole);
        exact =
            exact.and_then(|value| value.checked_mul((k - n).into())).map(|value| value / i128::from(k + 1));
        rounded *= f64::from(k - n) / f64::from(k + 1);
        binomial
    })
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.terms() == other.terms()
    }
}

impl<T: Into<Monomial>> From<T> for Polynomial {
    fn from(term: T) -> Self {
        Self { written: SmallVec::from_buf([term.into()]) }
    }
}

impl FromIterator<Monomial> for Polynomial {
    /// The sum of the terms: zero if there are none.
    fn from_iter<I: IntoIterator<Item = Monomial>>(terms: I) -> Self {
        let written: SmallVec<_> = terms.into_iter().collect();
        if written.is_empty() { Self::zero() } else { Self { written } }
    }
}

impl AddAssign<&Polynomial> for Polynomial {
    fn add_assign(&mut self, other: &Self) {
        if self.written.is_empty() {
            self.written.push(Monomial::ONE);
        }
        self.written.extend(other.terms().iter().filter(|term| term.integer != 0).copied());
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += &other;
        self
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.negate();
        self
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl TermSum {
    /// The sum, without the terms that cancelled.
    pub(crate) fn polynomial(&self) -> Polynomial {
        self.iter().map(|(powers, tally)| tally.term(powers)).filter(|term| !term.is_zero()).collect()
    }

    pub(crate) fn normal_ordered(&self) -> Polynomial {
        let mut polynomial = self.polynomial();
        polynomial.normal_order();
        polynomial
    }
}
