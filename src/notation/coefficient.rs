//! What the grammar of polynomials builds: ColorFull's doubles, or exact numbers.

use num_complex::Complex64;
use smallvec::SmallVec;

use super::decoded::shortened;
use super::parse_poly::Next;
use super::scanner::Scanner;
use crate::algebra::{Exact, GaugeGroup};
use crate::classic::{Monomial, Polynomial};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The most digits, and the highest power of ten, of an exact number.
const MAX_DIGITS: usize = 10_000;

pub(super) trait Coefficient: Clone {
    /// The terms of a sum, before they are added up.
    type Terms: Default;
    /// Whether round brackets may hold amplitudes.
    const HAS_BRACKETS: bool;

    fn one() -> Self;
    /// An integer, a symbol or i.
    fn of_term(term: Monomial) -> Self;
    /// A name of the user's or a carried factor, if one comes next and this kind of coefficient can hold it.
    fn read_own(_: &mut Scanner, _: Next) -> Result<Option<Self>> {
        Ok(None)
    }
    /// A symbol whose value depends on the group, if one comes next and this kind of coefficient can hold it.
    fn read_invariant(_: &mut Scanner) -> Result<Option<Self>> {
        Ok(None)
    }
    /// A number without a sign.
    fn read_number(scanner: &mut Scanner) -> Result<Self>;
    /// The rest of `(re,im)`.
    fn read_complex(scanner: &mut Scanner) -> Result<Self>;
    /// About the number of terms.
    fn weight(&self) -> usize;
    fn negate(&mut self);
    fn add_to(self, terms: &mut Self::Terms) -> Result<()>;
    fn total(terms: Self::Terms) -> Result<Self>;
    fn multiply_by(&mut self, factor: &Self) -> Result<()>;
    /// A power that needs no multiplying out, such as that of a symbol.
    fn simple_power(&self, _exponent: i32) -> Option<Self> {
        None
    }
    fn inverted(self, scanner: &Scanner) -> Result<Self>;
    fn root(&self, scanner: &Scanner) -> Result<Self>;
}

fn pair<T>(scanner: &mut Scanner, number: fn(&mut Scanner) -> Result<T>) -> Result<(T, T)> {
    let re = number(scanner)?;
    scanner.expect(b',', "','")?;
    let im = number(scanner)?;
    scanner.expect(b')', "')'").map(|()| (re, im))
}

impl Coefficient for Polynomial {
    type Terms = SmallVec<[Monomial; 1]>;
    const HAS_BRACKETS: bool = false;

    fn one() -> Self {
        Self::one()
    }

    fn of_term(term: Monomial) -> Self {
        term.into()
    }

    fn read_number(scanner: &mut Scanner) -> Result<Self> {
        if let Some(integer) = scanner.short_integer() {
            return Ok(integer.into());
        }
        let number = scanner.unsigned_number()?;
        let is_integer = number <= f64::from(i32::MAX) && number == f64::from(number as i32);
        Ok(if is_integer { (number as i32).into() } else { number.into() })
    }

    fn read_complex(scanner: &mut Scanner) -> Result<Self> {
        pair(scanner, |scanner| scanner.number()).map(|(re, im)| Complex64::new(re, im).into())
    }

    fn weight(&self) -> usize {
        self.terms().len()
    }

    fn negate(&mut self) {
        self.negate();
    }

    #[inline]
    fn add_to(self, terms: &mut Self::Terms) -> Result<()> {
        let count = terms.len() + self.terms().len();
        if terms.len() >= 1 << 12 && count > terms.capacity() {
            memory::require((2 * count * size_of::<Monomial>()) as f64, || {
                format!("a polynomial of {count} terms")
            })?;
        }
        terms.extend_from_slice(self.terms());
        Ok(())
    }

    fn total(terms: Self::Terms) -> Result<Self> {
        Self::from_terms(terms).counted()
    }

    #[inline]
    fn multiply_by(&mut self, factor: &Self) -> Result<()> {
        let (are_sums, was_finite) =
            (self.terms().len() > 1 && factor.terms().len() > 1, self.is_finite() && factor.is_finite());
        self.multiply(factor)?;
        if are_sums {
            self.simplify();
        }
        if was_finite && !self.is_finite() {
            refuse!(Overflow, "a coefficient is beyond the range of a double");
        }
        Ok(())
    }

    #[inline]
    fn simple_power(&self, exponent: i32) -> Option<Self> {
        let [term @ Monomial { integer: 1, number: Complex64::ONE, .. }] = self.terms() else { return None };
        let [tr, nc, cf] = term.powers().map(|power| power.checked_mul(exponent));
        Some(Monomial::new(1, [tr?, nc?, cf?]).into())
    }

    fn inverted(mut self, _: &Scanner) -> Result<Self> {
        self.simplify();
        match self.terms() {
            [term] => term.inverse().map(Self::from),
            _ => refuse!(Invalid, "cannot divide by a sum (Nc^2 - 1 is Nc CF/TR)"),
        }
    }

    fn root(&self, _: &Scanner) -> Result<Self> {
        match self.real_constant() {
            Some(square) if square >= 0.0 => Ok(square.sqrt().into()),
            _ => refuse!(Invalid, "a square root must be of a plain number that is not negative"),
        }
    }
}

impl Coefficient for Exact {
    type Terms = Vec<Self>;
    const HAS_BRACKETS: bool = true;

    fn one() -> Self {
        Self::one()
    }

    fn of_term(term: Monomial) -> Self {
        if term.number == Complex64::I { Self::i() } else { Self::of_rule(term) }
    }

    fn read_own(scanner: &mut Scanner, next: Next) -> Result<Option<Self>> {
        // Before a line, a bracket after a symbol is a trace.
        if scanner.may_carry
            && next != Next::Line
            && let carried @ Some(_) = scanner.carried(None, false)?
        {
            return Ok(carried);
        }
        let (start, word) = (scanner.at, scanner.clone().word());
        if !scanner.is_defined(word) && !scanner.is_declared(word) {
            return Ok(None);
        }
        scanner.word();
        if next != Next::Line {
            scanner.check_no_argument(word, false)?;
        }
        match scanner.declared(word).filter(|_| !scanner.is_defined(word)) {
            Some(symbol) => Ok(Some(Self::symbol(symbol))),
            None => scanner.defined_symbol(word, start).map(Some),
        }
    }

    fn read_invariant(scanner: &mut Scanner) -> Result<Option<Self>> {
        scanner.invariant()
    }

    fn read_number(scanner: &mut Scanner) -> Result<Self> {
        let start = scanner.start();
        if scanner.not_finite().is_some() {
            return Err(scanner.error_at(start, "this coefficient is not finite"));
        }
        let (mantissa, exponent) = scanner.decimal()?;
        let digits = mantissa.len() + exponent.unwrap_or(0).unsigned_abs() as usize;
        if digits > MAX_DIGITS {
            let cause =
                format!("{} has {digits} digits; the limit is {MAX_DIGITS}", shortened(scanner.since(start)));
            return Err(scanner.error_at(start, cause));
        }
        // Reducing a fraction takes the square of its length.
        scanner.charge(start, (digits / 40).pow(2))?;
        Ok(Self::decimal(mantissa, exponent.unwrap_or(0)))
    }

    fn read_complex(scanner: &mut Scanner) -> Result<Self> {
        let (mut re, im) = pair(scanner, |scanner| {
            let is_negative = scanner.sign() == Some(true);
            Self::read_number(scanner).map(|size| if is_negative { -size } else { size })
        })?;
        re += im.times(&Self::i())?;
        Ok(re)
    }

    fn weight(&self) -> usize {
        self.weight()
    }

    fn negate(&mut self) {
        *self = -std::mem::take(self);
    }

    fn add_to(self, terms: &mut Vec<Self>) -> Result<()> {
        let what = || "the terms of a polynomial".to_string();
        memory::require(200.0 * self.weight() as f64, what)?;
        memory::push(terms, self, what)
    }

    fn total(mut terms: Vec<Self>) -> Result<Self> {
        Ok(if terms.len() == 1 { terms.remove(0) } else { terms.into_iter().sum() })
    }

    fn multiply_by(&mut self, factor: &Self) -> Result<()> {
        self.times(factor).map(|product| *self = product)
    }

    fn inverted(self, scanner: &Scanner) -> Result<Self> {
        with_tr_of_text(scanner, &self, Self::inverse)
    }

    fn root(&self, scanner: &Scanner) -> Result<Self> {
        with_tr_of_text(scanner, self, Self::square_root)
    }
}

/// An inverse or a root, for which a sum that mixes powers of TR gets TR's value. In a general group TR stays a symbol.
fn with_tr_of_text(scanner: &Scanner, sum: &Exact, operation: fn(&Exact) -> Result<Exact>) -> Result<Exact> {
    if scanner.group == GaugeGroup::ANY {
        operation(sum)
    } else {
        sum.fixing_tr_if_needed(scanner.tr(), operation)
    }
}
