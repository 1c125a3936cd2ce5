//! Reads polynomials.

use super::coefficient::Coefficient;
use super::decoded::shortened;
use super::scanner::{Care, Scanner};
use crate::error::Result;
use crate::poly::{Monomial, Polynomial};

const MAX_NESTING: usize = 100;
const MAX_EXPONENT: u32 = 10_000;
const STARRED_DIVISOR: &str =
    "a/b*c is ambiguous, since in ColorFull all after a '/' divides: write (a/b)*c or a/(b*c)";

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

impl Scanner<'_> {
    /// A sum of terms. Before what it multiplies it may be empty, or end in a bare sign.
    pub(super) fn polynomial<C: Coefficient>(&mut self, next: Next) -> Result<C> {
        if next == Next::Structure && self.peek() == Some(b'[') { Ok(C::one()) } else { self.sum(next, 0) }
    }

    /// Whether more than one term stands before the next structure.
    pub(super) fn at_bare_sum<C: Coefficient>(&self) -> bool {
        let mut ahead = self.clone();
        while ahead.sign().is_some() {}
        ahead.care = Care::Lenient;
        ahead.negative_product::<C>(Next::Structure, 0).is_ok() && ahead.sign().is_some()
    }

    /// The first term of a sum, if it has no sign.
    pub(super) fn single_product<C: Coefficient>(&mut self) -> Result<Option<C>> {
        self.product(Next::Structure, 0)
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
            let product = match negative {
                Some(true) => self.negative_product(next, depth)?,
                _ => self.product(next, depth)?,
            };
            let mut term = match product {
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

    /// What follows a minus sign. `-1/2*x` is Mathematica's way to write −x/2, but −1/(2x) to ColorFull.
    fn negative_product<C: Coefficient>(&mut self, next: Next, depth: usize) -> Result<Option<C>> {
        if !self.rest().starts_with(b"1/") {
            return self.product(next, depth);
        }
        let start = self.at;
        self.at += 2;
        let denominator = self.digits().parse::<i32>().ok();
        let star = self.at;
        let is_starred = self.rest().starts_with(b"*") && self.eat(b'*') && self.at_factor::<C>(next);
        let Some(denominator) = denominator.filter(|_| is_starred) else {
            self.at = start;
            return self.product(next, depth);
        };
        let after_star = self.at;
        let Some(mut rest) = self.product::<C>(next, depth)? else { return Ok(None) };
        let mut level = 0;
        let divides_again = self.since(after_star).bytes().any(|byte| {
            level += i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
            byte == b'/' && level == 0
        });
        // After a '/', ColorFull takes no second one and no sum. Nor does it know roots or I.
        let is_foreign = ["qrt", "I"].iter().any(|word| self.since(after_star).contains(word));
        if !(divides_again || is_foreign || rest.is_sum() || self.is_from_mathematica()) {
            if self.care != Care::Lenient {
                return Err(self.error_at(star, STARRED_DIVISOR));
            }
            rest = self.inverse(after_star, rest)?;
        }
        let mut fraction = self.inverse(start, C::of_term(denominator.into()))?;
        self.multiply(start, &mut fraction, &rest)?;
        Ok(Some(fraction))
    }

    /// Factors, of which all after the first `/` divide. `None` if there is none.
    fn product<C: Coefficient>(&mut self, next: Next, depth: usize) -> Result<Option<C>> {
        if !self.at_factor::<C>(next) {
            return Ok(None);
        }
        let mut previous = self.at;
        let mut product: C = self.factor(next, depth, true)?;
        let (mut divides, mut starred_divisor) = (false, false);
        loop {
            let end = self.at;
            let (slash, star) = (self.eat(b'/'), self.eat(b'*'));
            if slash && (star || starred_divisor) {
                return Err(
                    self.error_at(end, "a/b*c/d is ambiguous, since all after a '/' divides: add brackets")
                );
            }
            starred_divisor |= divides && star;
            divides |= slash;
            let sign = if slash || star { self.sign() } else { None };
            if sign == Some(true) {
                product.negate();
            }
            if !self.at_factor::<C>(next) {
                if slash || sign.is_some() || (star && next == Next::Nothing) {
                    return Err(self.expected("a factor"));
                }
                return Ok(Some(product));
            }
            let start = self.at;
            if self.care != Care::Lenient && !slash && !star {
                self.check_juxtaposition(previous)?;
            } else if self.care == Care::Strict && starred_divisor {
                return Err(self.error_at(start, STARRED_DIVISOR));
            }
            // ColorFull knows neither roots nor I, so its rule need not be what the writer had in mind.
            let is_foreign = |factor: &[u8]| matches!(factor, [b'I', ..] | [b'S' | b's', b'q', ..]);
            if divides && !slash && (is_foreign(self.rest()) || is_foreign(self.since(previous).as_bytes())) {
                return Err(self.error_at(start, STARRED_DIVISOR));
            }
            previous = start;
            let mut factor = self.factor(next, depth, star)?;
            if divides {
                factor = self.inverse(start, factor)?;
            }
            self.multiply(start, &mut product, &factor)?;
        }
    }

    /// Refuses `9 3` and `Nc2`. ColorFull multiplies, but more likely a comma or a '^' is missing.
    fn check_juxtaposition(&self, previous: usize) -> Result<()> {
        let is_digit = |byte: Option<&u8>| matches!(byte, Some(b'0'..=b'9' | b'.'));
        let before = self.since(previous).as_bytes();
        let touches_symbol = before.last().is_some_and(u8::is_ascii_alphabetic);
        if is_digit(self.rest().first()) && (is_digit(before.first()) || touches_symbol) {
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
        let base = match self.peek() {
            Some(b'(') => self.bracket(next, depth, may_be_complex)?,
            Some(b'0'..=b'9' | b'.') => C::read_number(self)?,
            Some(b'S' | b's') if matches!(self.rest(), [_, b'q', b'r', b't', b'[' | b'(', ..]) => {
                self.root(depth)?
            }
            _ if self.clone().not_finite().is_some() => C::read_number(self)?,
            _ => C::of_term(self.symbol()?),
        };
        if !self.eat(b'^') {
            return Ok(base);
        }
        let exponent = self.exponent(start)?;
        self.power(start, base, exponent)
    }

    /// What follows the `^` after a base that begins at `start`.
    pub(super) fn exponent(&mut self, start: usize) -> Result<i32> {
        let bracketed = self.eat(b'(');
        let exponent = self.integer("an integer exponent")?;
        if self.rest().first() == Some(&b'.') || exponent.unsigned_abs() > MAX_EXPONENT {
            let cause = match exponent.unsigned_abs() > MAX_EXPONENT {
                true => format!("the exponent {exponent} is beyond the limit of ±{MAX_EXPONENT}"),
                false => "an exponent must be an integer".into(),
            };
            return Err(self.error_at(start, cause));
        }
        if bracketed {
            self.expect(b')', "')' after an integer exponent")?;
        }
        Ok(exponent)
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

    pub(super) fn root_of<C: Coefficient>(&self, start: usize, square: &C) -> Result<C> {
        self.place(start, square.root())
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
            rest => {
                let start = self.at;
                self.at += rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
                let name = shortened(self.since(start));
                return Err(
                    self.error_at(start, format!("unknown symbol '{name}': only TR, Nc, CF and I are known"))
                );
            }
        };
        self.at += length;
        Ok(symbol)
    }

    pub(super) fn inverse<C: Coefficient>(&self, start: usize, divisor: C) -> Result<C> {
        self.place(start, divisor.inverted())
    }

    pub(super) fn power<C: Coefficient>(&mut self, start: usize, base: C, exponent: i32) -> Result<C> {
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
        let start = (self.peek(), self.at).1;
        match self.polynomial_or_one()?.terms() {
            [term] => Ok(*term),
            terms => Err(self.error_at(start, format!("expected a single term, but found {}", terms.len()))),
        }
    }

    pub(super) fn polynomial_or_one(&mut self) -> Result<Polynomial> {
        if self.peek().is_none() { Ok(Polynomial::one()) } else { self.polynomial(Next::Nothing) }
    }
}
