//! Sums of terms.

use std::fmt;
use std::ops::{Add, AddAssign, Neg, Sub};

use super::monomial::{are_powers_within, require_products};
use super::{Monomial, Tally, TermSum};
use crate::classic::{Inline, List, Storage};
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
pub type Polynomial = PolynomialIn<Inline>;

/// A [`Polynomial`] in any storage.
#[repr(C)]
pub struct PolynomialIn<S: Storage> {
    /// Empty for the unwritten factor 1 of a colour structure, which prints as nothing there.
    written: S::Terms,
}

impl<S: Storage> PolynomialIn<S> {
    /// Zero.
    #[inline]
    pub fn zero() -> Self {
        Monomial::ZERO.into()
    }

    /// One.
    pub const fn one() -> Self {
        Self { written: List::EMPTY }
    }

    /// The sum of these terms, or 1 if there are none.
    pub(crate) fn from_terms(written: S::Terms) -> Self {
        Self { written }
    }

    #[inline]
    pub(crate) fn from_written(terms: &[Monomial]) -> Self {
        let mut copy = Self::one();
        copy.assign(terms);
        copy
    }

    /// A copy in any storage.
    #[inline]
    pub(crate) fn stored<T: Storage>(&self) -> PolynomialIn<T> {
        PolynomialIn::from_written(&self.written)
    }

    /// The terms. There is always at least one.
    #[inline]
    pub fn terms(&self) -> &[Monomial] {
        terms_of(&self.written)
    }

    /// The terms as ColorFull stores them, where none means 1.
    #[inline]
    pub(crate) fn written(&self) -> &[Monomial] {
        &self.written
    }

    /// What the terms take outside the polynomial itself.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.written.heap_bytes()
    }

    /// The polynomial, once it is known that there is room to go on making ones like it.
    #[inline]
    pub(crate) fn counted(self) -> Result<Self> {
        if let bytes @ 1.. = self.heap_bytes() {
            memory::require(bytes as f64, || "a table of polynomials".into())?;
        }
        Ok(self)
    }

    #[inline]
    pub(crate) fn is_unwritten(&self) -> bool {
        self.written.is_empty()
    }

    /// Whether every term is zero. Terms that merely cancel must be [simplified](Self::simplify) first.
    #[inline]
    pub fn is_zero(&self) -> bool {
        !self.is_unwritten() && self.written.iter().all(Monomial::is_zero)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.written.iter().all(|term| term.number.is_finite())
    }

    /// Whether a thousand such factors can be multiplied without any power overflowing.
    #[inline]
    pub(crate) fn has_small_powers(&self) -> bool {
        self.is_unwritten() || are_powers_within(20, &self.written)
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
        let mut product = Self::one();
        product.assign_product(&self.written, &other.written).map(|()| product)
    }

    /// Becomes the product of two lists of [written](Self::written) terms. After an error the value is unspecified.
    #[inline(always)]
    pub(crate) fn assign_product(&mut self, left: &[Monomial], right: &[Monomial]) -> Result<()> {
        let (sum, factor) = match (left, right) {
            (_, [] | [_]) => (left, right),
            ([] | [_], _) if right.iter().all(|term| term.integer != 0) => (right, left),
            _ => return self.multiply_out(terms_of(left), right),
        };
        self.assign(sum);
        if let [factor] = factor { self.scale(factor) } else { Ok(()) }
    }

    fn multiply_out(&mut self, left: &[Monomial], right: &[Monomial]) -> Result<()> {
        let (rows, columns) = (left.len(), right.len());
        let what = || format!("the product of polynomials with {rows} and {columns} terms");
        self.written = List::reserved(rows.saturating_mul(columns), what)?;
        require_products(left, right)?;
        left.iter().for_each(|&a| self.written.push_all(right.iter().map(|b| a.times_unchecked(b))));
        if left.iter().chain(right).any(|term| term.integer == 0) {
            self.written.retain_mut(|term| term.integer != 0);
            self.written.push_all(self.is_unwritten().then_some(Monomial::ZERO).into_iter());
        }
        Ok(())
    }

    /// Multiplies in place. An error changes nothing.
    #[inline]
    pub(crate) fn multiply(&mut self, other: &Self) -> Result<()> {
        self.multiply_written(&other.written)
    }

    #[inline]
    pub(crate) fn multiply_written(&mut self, factor: &[Monomial]) -> Result<()> {
        match factor {
            [] => Ok(()),
            [term] => self.scale(term),
            terms => {
                let mut product = Self::one();
                product.multiply_out(self.terms(), terms).map(|()| *self = product)
            }
        }
    }

    /// Multiplies by one term in place. An error changes nothing.
    #[inline(always)]
    pub(crate) fn scale(&mut self, &factor: &Monomial) -> Result<()> {
        match &mut self.written[..] {
            [] => self.written.push(factor),
            _ if factor.integer == 0 => self.overwrite([]),
            terms => factor.scale_all(terms)?,
        }
        Ok(())
    }

    /// Takes other [written](Self::written) terms, in the storage that it has.
    #[inline(always)]
    pub(crate) fn assign(&mut self, terms: &[Monomial]) {
        self.written.truncate(0);
        if !terms.is_empty() {
            self.written.push_copies(terms);
        }
    }

    /// Becomes the sum of some terms, in the storage that it has.
    #[inline]
    fn overwrite(&mut self, terms: impl IntoIterator<Item = Monomial>) {
        self.written.truncate(0);
        terms.into_iter().for_each(|term| self.written.push(term));
        if self.written.is_empty() {
            self.written.push(Monomial::ZERO);
        }
    }

    /// Adds [written](Self::written) terms, without collecting them.
    #[inline]
    pub(crate) fn add_written(&mut self, terms: &[Monomial]) {
        self.add_each(terms, |term| *term);
    }

    #[inline]
    fn add_each(&mut self, terms: &[Monomial], signed: impl Fn(&Monomial) -> Monomial) {
        let terms = terms_of(terms);
        if self.written.is_empty() {
            self.written.reserve(1 + terms.len());
            self.written.push(Monomial::ONE);
        }
        if terms.iter().all(|term| term.integer != 0) {
            self.written.push_all(terms.iter().map(signed));
        } else {
            terms.iter().filter(|term| term.integer != 0).for_each(|term| self.written.push(signed(term)));
        }
    }

    /// Becomes the sum or the difference of two lists of [written](Self::written) terms.
    #[inline]
    pub(crate) fn assign_sum(&mut self, left: &[Monomial], right: &[Monomial], is_difference: bool) {
        self.written.reserve(terms_of(left).len() + terms_of(right).len());
        self.assign(left);
        if is_difference {
            self.add_each(right, |term| term.times_unchecked(&Monomial::MINUS_ONE));
        } else {
            self.add_written(right);
        }
    }

    /// The sum of the products of two lists' entries, collected and normal ordered.
    pub fn dot(left: &[Self], right: &[Self]) -> Result<Self> {
        if left.len() != right.len() {
            refuse!(Mismatch, "cannot multiply vectors of {} and {} polynomials", left.len(), right.len());
        }
        let mut sum = TermSum::default();
        left.iter().zip(right).try_for_each(|(a, b)| sum.add_products(a.terms(), b.terms()))?;
        Ok(sum.normal_ordered())
    }

    /// conj(`bra`) times a matrix times a vector. `row` gives each entry of a row beside the vector's that it multiplies.
    pub(crate) fn sandwich<'a, R: Iterator<Item = (&'a Self, &'a Self)>>(
        bra: &[Self],
        row: impl Fn(usize) -> R,
    ) -> Result<Self> {
        let mut total = TermSum::default();
        for (index, component) in bra.iter().enumerate().filter(|(_, component)| !component.is_zero()) {
            let mut applied = TermSum::default();
            row(index).try_for_each(|(entry, ket)| applied.add_products(ket.terms(), entry.terms()))?;
            total.add_conjugated(component.terms(), &applied)?;
        }
        Ok(total.normal_ordered())
    }

    /// Changes the sign.
    #[inline]
    pub fn negate(&mut self) {
        self.scale(&Monomial::MINUS_ONE).expect("a sign changes no power");
    }

    /// Takes the complex conjugate.
    #[inline]
    pub fn conjugate(&mut self) {
        self.written.iter_mut().for_each(Monomial::conjugate);
    }

    /// Collects terms with the same powers and drops those that cancel.
    #[inline]
    pub fn simplify(&mut self) {
        match self.written() {
            [] => {}
            [term] if term.is_zero() => self.written[0] = Monomial::ZERO,
            [_] => {}
            _ => self.collect_terms(),
        }
    }

    fn collect_terms(&mut self) {
        let mut sum = TermSum::default();
        sum.add_terms(&self.written);
        // With nothing to collect, each coefficient keeps the form in which it was written.
        if sum.len() < self.written.len() || self.written.iter().any(Monomial::is_zero) {
            self.overwrite(sum.terms());
        }
    }

    /// Puts the terms in the order of [`Monomial::compare`], greatest first.
    #[inline]
    pub fn normal_order(&mut self) {
        self.written.sort_by(|a, b| b.compare(a));
    }

    /// Whether the polynomial is short and its powers are low, so that [`Self::expand_cf`] cannot fail.
    pub(crate) fn is_easily_expanded(&self) -> bool {
        self.written.len() < 16 && are_powers_within(4, &self.written)
    }

    /// Replaces CF by TR (Nc − 1/Nc) and collects the result. Negative powers of CF stay. An error changes nothing.
    pub fn expand_cf(&mut self) -> Result<()> {
        if self.written.iter().all(|term| term.cf_power <= 0) {
            return Ok(());
        }
        let mut sum = TermSum::default();
        for term in self.written() {
            let power = term.cf_power.max(0);
            if power > MAX_CF_POWER {
                refuse!(TooLarge, "CF^{power} cannot be multiplied out: the limit is CF^{MAX_CF_POWER}");
            }
            let coefficient = Tally::of(term);
            for (k, binomial) in (0..).zip(signed_binomials(power)) {
                sum.add_product((term.powers(), &coefficient), ([power, 2 * k - power, -power], &binomial))?;
            }
        }
        self.written.reserve(sum.len().saturating_sub(self.written.len()));
        self.overwrite(sum.terms());
        Ok(())
    }
}

/// The terms that a list of written ones stands for.
#[inline]
fn terms_of(written: &[Monomial]) -> &[Monomial] {
    if written.is_empty() { &[Monomial::ONE] } else { written }
}

/// The coefficients of x^0 to x^n in (x − 1)^n, exact for as long as they fit.
fn signed_binomials(n: i32) -> impl Iterator<Item = Tally> {
    let mut exact = Some(if n % 2 == 0 { 1_i128 } else { -1 });
    let mut rounded = if n % 2 == 0 { 1.0 } else { -1.0 };
    (0..=n).map(move |k| {
        let binomial = exact.map_or_else(|| Tally::inexact(f64::into(rounded)), Tally::whole);
        // Dividing 128 bits is a library call.
        let divided = |value: i128| {
            i32::try_from(value).map_or_else(|_| value / i128::from(k + 1), |small| (small / (k + 1)).into())
        };
        exact = exact.and_then(|value| value.checked_mul((k - n).into())).map(divided);
        rounded *= f64::from(k - n) / f64::from(k + 1);
        binomial
    })
}

impl<S: Storage> Clone for PolynomialIn<S> {
    #[inline]
    fn clone(&self) -> Self {
        self.stored()
    }
}

impl<S: Storage> fmt::Debug for PolynomialIn<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Polynomial").field(&self.written()).finish()
    }
}

impl<S: Storage> PartialEq for PolynomialIn<S> {
    fn eq(&self, other: &Self) -> bool {
        self.terms() == other.terms()
    }
}

impl<S: Storage, T: Into<Monomial>> From<T> for PolynomialIn<S> {
    #[inline]
    fn from(term: T) -> Self {
        let mut written = S::Terms::EMPTY;
        written.push(term.into());
        Self { written }
    }
}

impl<S: Storage> FromIterator<Monomial> for PolynomialIn<S> {
    /// The sum of the terms: zero if there are none.
    #[inline]
    fn from_iter<I: IntoIterator<Item = Monomial>>(terms: I) -> Self {
        let mut sum = Self::one();
        sum.overwrite(terms);
        sum
    }
}

impl<S: Storage> AddAssign<&Self> for PolynomialIn<S> {
    fn add_assign(&mut self, other: &Self) {
        self.add_written(&other.written);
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
    pub(crate) fn normal_ordered<S: Storage>(&self) -> PolynomialIn<S> {
        let mut polynomial = PolynomialIn { written: List::with_capacity(self.len()) };
        polynomial.overwrite(self.terms());
        polynomial.normal_order();
        polynomial
    }
}
