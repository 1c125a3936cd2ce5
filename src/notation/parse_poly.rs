//! Reads polynomials.

use super::coefficient::Coefficient;
use super::detection::has_only_symbols;
use super::scanner::{Care, Scanner};
use super::slash::Later;
use super::tables::Notation;
use crate::classic::{Monomial, Polynomial};
use crate::error::Result;

const MAX_NESTING: usize = 100;
const MAX_EXPONENT: u32 = 10_000;
/// What a term costs in a root or a divisor, next to one in a product.
const FACTORISING: usize = 16;

/// What may follow a polynomial. It decides whether `(1,2)` is a complex number or a trace.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    /// Nothing that it multiplies.
    Nothing,
    /// A structure in square brackets.
    Structure,
    /// A line, which ends the text.
    LastLine,
    /// A line, among others.
    Line,
}

#[derive(Clone, Copy)]
pub(super) struct Exponent {
    pub(super) integer: i32,
    /// Whether the integer is the number of halves.
    pub(super) is_halved: bool,
}

impl Scanner<'_> {
    /// A sum of terms. Before what it multiplies it may be empty, or end in a bare sign.
    pub(super) fn polynomial<C: Coefficient>(&mut self, next: Next) -> Result<C> {
        if next == Next::Structure && self.peek() == Some(b'[') { Ok(C::one()) } else { self.sum(next, 0) }
    }

    /// Whether more than one term stands before the next structure.
    pub(super) fn at_bare_sum<C: Coefficient>(&self) -> bool {
        let mut ahead = self.clone();
        while ahead.sign().is_some() {}
        ahead.product::<C>(Next::Structure, 0, true).is_ok() && ahead.sign().is_some()
    }

    /// The first term of a sum, if it has no sign.
    pub(super) fn single_product<C: Coefficient>(&mut self) -> Result<Option<C>> {
        self.product(Next::Structure, 0, false)
    }

    fn sum<C: Coefficient>(&mut self, next: Next, depth: usize) -> Result<C> {
        let (mut terms, mut is_first) = (C::Terms::default(), true);
        loop {
            let mut negative = None;
            while let Some(minus) = self.sign() {
                negative = Some(negative.unwrap_or(false) != minus);
            }
            if negative.is_none() && !is_first {
                return C::total(terms);
            }
            let start = self.at;
            let mut term = match self.product::<C>(next, depth, negative == Some(true))? {
                Some(term) => term,
                None if next == Next::Nothing => return Err(self.expected("a number, TR, Nc, CF or '('")),
                None if negative.is_none() => return Ok(C::one()),
                None => C::one(),
            };
            if negative == Some(true) {
                term.negate();
            }
            // Each pair of brackets copies what it holds.
            self.charge(start, term.weight().saturating_sub(1))?;
            term.add_to(&mut terms)?;
            is_first = false;
        }
    }

    /// Some factors, perhaps after a minus sign. `None` if there is none.
    fn product<C: Coefficient>(&mut self, next: Next, depth: usize, is_negative: bool) -> Result<Option<C>> {
        if !self.at_factor::<C>(next) {
            return Ok(None);
        }
        let (first, mut previous, mut later) = (self.at, self.at, Vec::new());
        let mut product: C = self.factor(next, depth, true)?;
        loop {
            let after = self.at;
            let operator = [b'/', b'*'].into_iter().find(|&operator| self.eat(operator)).unwrap_or(b' ');
            let sign = if operator == b' ' { None } else { self.sign() };
            if sign == Some(true) {
                product.negate();
            }
            if !self.at_factor::<C>(next) {
                if operator == b'/' || sign.is_some() || (operator == b'*' && next == Next::Nothing) {
                    return Err(self.expected("a factor"));
                } else if !later.is_empty() {
                    self.divide(&mut product, later, is_negative.then_some(first))?;
                }
                return Ok(Some(product));
            } else if self.care != Care::Lenient && operator == b' ' {
                self.check_juxtaposition(previous)?;
                if depth == 0 && next != Next::Line {
                    self.check_same_expression()?;
                }
            }
            previous = self.at;
            let factor = self.factor(next, depth, operator == b'*')?;
            if operator == b'/' || !later.is_empty() {
                later.push(Later { factor, place: previous..self.at, operator, after });
            } else {
                self.multiply(previous, &mut product, &factor)?;
            }
        }
    }

    /// Refuses `9 3` and `Nc2`. ColorFull multiplies, but more likely a comma or a '^' is missing.
    fn check_juxtaposition(&self, previous: usize) -> Result<()> {
        let is_digit = |byte: Option<&u8>| matches!(byte, Some(b'0'..=b'9' | b'.'));
        let before = self.since(previous).as_bytes();
        let touches_symbol = before.last().is_some_and(u8::is_ascii_alphabetic);
        // MadGraph writes 1/(4 Nc²) as `1/4 1/Nc^2`.
        let is_inverse = self.care == Care::Strict && !touches_symbol && self.rest().starts_with(b"1/N");
        if is_digit(self.rest().first()) && (is_digit(before.first()) || touches_symbol) && !is_inverse {
            return Err(self.error_at(self.at, "a ',', '*', '^' or sign is missing before this number"));
        }
        Ok(())
    }

    fn at_factor<C: Coefficient>(&mut self, next: Next) -> bool {
        match self.peek() {
            Some(b'(') if C::HAS_BRACKETS && next == Next::Structure => !self.at_bracketed_amplitude(),
            Some(b'(') => !matches!(next, Next::Line | Next::LastLine) || !self.at_trace(next),
            Some(b'f' | b'd') => next != Next::Line,
            Some(byte) => byte.is_ascii_alphanumeric() || byte == b'.',
            None => false,
        }
    }

    /// Whether the bracket that comes next holds a colour structure.
    pub(super) fn at_bracketed_amplitude(&self) -> bool {
        let (mut ahead, mut level) = (self.clone(), 0);
        while let Some(byte) = ahead.peek() {
            level += i32::from(byte == b'(') - i32::from(byte == b')');
            if level == 0 || (byte == b'[' && !ahead.since(0).ends_with("qrt")) {
                break;
            }
            ahead.skip_character();
        }
        level > 0 && ahead.peek().is_some()
    }

    /// Whether the bracket that comes next is a trace, and not a number.
    fn at_trace(&self, next: Next) -> bool {
        let mut ahead = self.clone();
        ahead.at += 1;
        let (mut commas, mut signs) = (0, 0);
        while !ahead.eat(b')') {
            if ahead.eat(b',') {
                commas += 1;
            } else if ahead.sign().is_some() {
                signs += 1;
            } else if ahead.digits().is_empty() {
                // A damaged trace is best reported as one.
                return commas > 1;
            }
        }
        match (next, commas) {
            (Next::LastLine, _) => ahead.peek().is_none(),
            (_, 0) => signs == 0,
            _ => !ahead.at_integer_part(),
        }
    }

    /// Whether `*` and a number follow, as after a printed complex coefficient.
    fn at_integer_part(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat(b'*') && (ahead.sign(), ahead.peek()).1.is_some_and(|byte| byte.is_ascii_digit())
    }

    pub(super) fn factor<C: Coefficient>(
        &mut self,
        next: Next,
        depth: usize,
        may_be_complex: bool,
    ) -> Result<C> {
        let start = self.at;
        let own = if self.has_own_names() { C::read_own(self, next)? } else { None };
        let base = if let Some(own) = own { own } else { self.base(next, depth, may_be_complex)? };
        if !self.eat(b'^') {
            return Ok(base);
        }
        let exponent = self.exponent(start)?;
        self.power(start, base, exponent)
    }

    #[inline]
    fn base<C: Coefficient>(&mut self, next: Next, depth: usize, may_be_complex: bool) -> Result<C> {
        Ok(match self.peek() {
            Some(b'(') => self.bracket(next, depth, may_be_complex)?,
            Some(b'0'..=b'9' | b'.') => C::read_number(self)?,
            Some(b'S' | b's') if matches!(self.rest(), [_, b'q', b'r', b't', b'[' | b'(', ..]) => {
                self.root(depth)?
            }
            Some(b'n' | b'i') if self.clone().not_finite().is_some() => C::read_number(self)?,
            _ => match C::read_invariant(self)? {
                Some(value) => value,
                None => C::of_term(self.symbol()?),
            },
        })
    }

    /// What follows the `^` after a base that begins at `start`.
    pub(super) fn exponent(&mut self, start: usize) -> Result<Exponent> {
        let bracketed = self.eat(b'(');
        let exponent = self.integer("an integer exponent")?;
        if self.rest().first() == Some(&b'.') || exponent.unsigned_abs() > MAX_EXPONENT {
            let cause = match exponent.unsigned_abs() > MAX_EXPONENT {
                true => format!("the exponent {exponent} is beyond the limit of ±{MAX_EXPONENT}"),
                false => "an exponent must be an integer".into(),
            };
            return Err(self.error_at(start, cause));
        }
        let is_halved = bracketed
            && self.eat(b'/')
            && self.expect(b'2', "2, since an exponent is an integer or a half").map(|()| true)?;
        if bracketed {
            self.expect(b')', "')' after an integer exponent")?;
        }
        Ok(Exponent { integer: exponent, is_halved })
    }

    /// The sum after the opening bracket that comes next.
    fn inside<C: Coefficient>(&mut self, depth: usize) -> Result<C> {
        self.open_bracket(depth)?;
        self.sum(Next::Nothing, depth + 1)
    }

    /// Takes the bracket that comes next, within `depth` others.
    pub(super) fn open_bracket(&mut self, depth: usize) -> Result<()> {
        if depth >= MAX_NESTING {
            return Err(self.error_at(
                self.at,
                format!("brackets are nested {} deep or more; the limit is {MAX_NESTING}", depth + 1),
            ));
        }
        self.at += 1;
        Ok(())
    }

    /// `Sqrt[2/3]` or `sqrt(2/3)`.
    fn root<C: Coefficient>(&mut self, depth: usize) -> Result<C> {
        let start = self.at;
        self.at += "Sqrt".len();
        let closing = if self.rest()[0] == b'[' { b']' } else { b')' };
        let square: C = self.inside(depth)?;
        self.expect(closing, "the end of the square root")?;
        self.root_of(start, &square)
    }

    pub(super) fn root_of<C: Coefficient>(&mut self, start: usize, square: &C) -> Result<C> {
        self.charge(start, FACTORISING * square.weight())?;
        self.place(start, self.with_advice_on_invariants(square.root(self)))
    }

    fn bracket<C: Coefficient>(&mut self, next: Next, depth: usize, may_be_complex: bool) -> Result<C> {
        let start = self.at;
        let inside = self.inside(depth)?;
        if !self.eat(b',') {
            self.expect(b')', "')'")?;
            return Ok(inside);
        }
        self.at = start + 1;
        match C::read_complex(self) {
            Ok(number) if may_be_complex && (next == Next::Nothing || self.at_integer_part()) => Ok(number),
            Err(_) if self.peek().is_none() => Err(self.expected("the rest of the bracket")),
            _ => Err(self
                .error_at(start, "a trace must stand in [...], and a complex factor is written (re,im)*1")),
        }
    }

    fn symbol(&mut self) -> Result<Monomial> {
        let (symbol, length) = match self.rest() {
            [b'T', b'R', ..] => (Monomial::TR, 2),
            [b'N' | b'n', b'C' | b'c', ..] => (Monomial::NC, 2),
            [b'C' | b'c', b'F' | b'f', ..] => (Monomial::CF, 2),
            [b'I', ..] => (num_complex::Complex64::I.into(), 1),
            [b'T' | b't', b'R' | b'r', ..] => {
                return Err(self.error_at(
                    self.at,
                    "write a trace as (1,2,3) with no 'Tr', and the normalisation as TR",
                ));
            }
            _ => return Err(self.unknown_symbol()),
        };
        // Symbols may touch, as in NcCF.
        if self.rest().get(length).is_some_and(u8::is_ascii_alphabetic) && !self.at_symbols() {
            return Err(self.unknown_symbol());
        }
        self.at += length;
        Ok(symbol)
    }

    /// Whether the word that comes next has only symbols, and perhaps the f or the d of a structure constant.
    pub(super) fn at_symbols(&self) -> bool {
        let word = self.clone().word();
        has_only_symbols(word)
            || word
                .strip_suffix(['f', 'd'])
                .is_some_and(|rest| has_only_symbols(rest) && self.rest().get(word.len()) == Some(&b'('))
    }

    #[cold]
    fn unknown_symbol(&self) -> crate::Error {
        self.unknown(self.clone().word(), self.at, "symbol", Notation::ColorFull)
    }

    pub(super) fn inverse<C: Coefficient>(&mut self, start: usize, divisor: C) -> Result<C> {
        self.charge(start, FACTORISING * divisor.weight().saturating_sub(1))?;
        self.place(start, self.with_advice_on_invariants(divisor.inverted(self)))
    }

    pub(super) fn power<C: Coefficient>(&mut self, start: usize, base: C, exponent: Exponent) -> Result<C> {
        let (base, exponent) =
            (if exponent.is_halved { self.root_of(start, &base)? } else { base }, exponent.integer);
        if let Some(power) = base.simple_power(exponent) {
            return Ok(power);
        }
        let mut base = if exponent < 0 { self.inverse(start, base)? } else { base };
        let mut result = C::of_term(1.into());
        let mut remaining = exponent.unsigned_abs();
        while remaining > 0 {
            if remaining & 1 == 1 {
                self.multiply(start, &mut result, &base)?;
            }
            remaining >>= 1;
            if remaining > 0 {
                let copy = base.clone();
                self.multiply(start, &mut base, &copy)?;
            }
        }
        Ok(result)
    }

    pub(super) fn multiply<C: Coefficient>(
        &mut self,
        start: usize,
        product: &mut C,
        factor: &C,
    ) -> Result<()> {
        self.charge(start, product.weight().saturating_mul(factor.weight()))?;
        self.place(start, product.multiply_by(factor))
    }

    /// A single term; nothing at all is 1.
    pub(super) fn monomial(&mut self) -> Result<Monomial> {
        let start = self.start();
        match self.polynomial_or_one()?.terms() {
            [term] => Ok(*term),
            terms => Err(self.error_at(start, format!("expected a single term, but found {}", terms.len()))),
        }
    }

    pub(super) fn polynomial_or_one(&mut self) -> Result<Polynomial> {
        if self.peek().is_none() { Ok(Polynomial::one()) } else { self.polynomial(Next::Nothing) }
    }
}
