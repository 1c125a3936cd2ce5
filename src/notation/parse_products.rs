//! Reads expressions in ColorFull's notation: its amplitudes, with exact coefficients, and their products and brackets.

use super::parse_poly::Next;
use super::reader::Reader;
use crate::algebra::{Atom, Exact, Name, Node};
use crate::classic::{Parton, QuarkLine};
use crate::error::Result;

impl Reader<'_, '_> {
    /// Terms that are joined by signs. All that stands between two structures multiplies the second.
    pub(super) fn amplitude(&mut self, depth: usize) -> Result<Node> {
        let mut terms = Vec::new();
        loop {
            let start = self.scanner.start();
            let is_bare_sum = self.scanner.at_bare_sum::<Exact>();
            let factor: Exact = self.scanner.polynomial(Next::Structure)?;
            let term = if terms.is_empty() && self.scanner.rest().starts_with(b"{[]}") {
                return self.printed_without_terms(start);
            } else if self.at_group() {
                // A sign or a star at the end of a line ties the next line to it.
                if depth == 0 && self.scanner.since(start).trim_end().ends_with(|c| !"+-*".contains(c)) {
                    self.scanner.check_same_expression()?;
                }
                let product = self.product_of_groups(depth)?;
                if is_bare_sum && !product.has_free_indices() {
                    let cause = "a + b [...] is ambiguous: write (a + b) [...], or a [] + b [...]";
                    return Err(self.scanner.error_at(start, cause));
                }
                if factor.is_one() {
                    product
                } else {
                    self.build(|builder| builder.product(vec![factor.into(), product]))?
                }
            } else {
                self.scanner.at = start;
                self.scanner.polynomial::<Exact>(Next::Nothing)?.into()
            };
            crate::runtime::memory::push(&mut terms, (start, term), || "the terms of an expression".into())?;
            if !matches!(self.scanner.peek(), Some(b'+' | b'-')) {
                return self.build(|builder| builder.sum(terms));
            }
        }
    }

    /// ColorFull prints an amplitude that has no terms as `{[]}`, after its scalar and " + ".
    fn printed_without_terms(&mut self, start: usize) -> Result<Node> {
        let end = std::mem::replace(&mut self.scanner.at, start);
        let scalar = self.scanner.single_product::<Exact>().ok().flatten();
        let length = self.scanner.since(start).trim_end().len();
        self.scanner.at = end + "{[]}".len();
        let is_printed = self.scanner.since(start).get(length..).is_some_and(|rest| rest.starts_with(" + "));
        Ok(scalar.filter(|_| is_printed).unwrap_or_default().into())
    }

    fn at_group(&mut self) -> bool {
        match self.scanner.peek() {
            Some(b'(') => self.scanner.at_bracketed_amplitude(),
            next => next == Some(b'['),
        }
    }

    /// Structures and bracketed amplitudes, with the numbers that multiply or divide them.
    fn product_of_groups(&mut self, depth: usize) -> Result<Node> {
        let (mut groups, mut factor, mut divides) = (vec![self.group(depth)?], Exact::one(), false);
        loop {
            let (slash, start) = (self.scanner.eat(b'/'), self.scanner.at);
            // In a basis file, a structure at the start of a line has more likely lost its number.
            let is_new_line = self.scanner.indentation() == Some(0);
            let star = !slash && self.scanner.eat(b'*');
            if self.at_group() && (star || !is_new_line) {
                if slash {
                    return Err(self
                        .scanner
                        .error_at(start, "only numbers and symbols can divide, and not tensors"));
                }
                if depth == 0 && !star {
                    self.scanner.check_same_expression()?;
                }
                groups.extend(
                    factor.has_carried().then(|| std::mem::replace(&mut factor, Exact::one()).into()),
                );
                groups.push(self.group(depth)?);
                divides = false;
            } else if star && divides {
                return Err(self
                    .scanner
                    .error_at(start, "[...]/a*b is ambiguous: write b [...]/a or [...]/(a*b)"));
            } else if star || slash {
                let is_negative = self.scanner.sign() == Some(true);
                if !self
                    .scanner
                    .peek()
                    .is_some_and(|byte| byte.is_ascii_alphanumeric() || b"(.".contains(&byte))
                {
                    return Err(self.scanner.expected("a factor"));
                }
                let mut number: Exact = self.scanner.factor(Next::Nothing, depth, false)?;
                number = if slash { self.scanner.inverse(start, number)? } else { number };
                self.scanner.multiply(start, &mut factor, &if is_negative { -number } else { number })?;
                divides = slash;
            } else {
                groups.extend((!factor.is_one()).then(|| factor.into()));
                return self.build(|builder| builder.product(groups));
            }
        }
    }

    fn group(&mut self, depth: usize) -> Result<Node> {
        let start = self.scanner.at;
        let base = if self.scanner.eat(b'[') {
            self.structure()?
        } else {
            self.scanner.open_bracket(depth)?;
            let inside = self.amplitude(depth + 1)?;
            self.scanner.expect(b')', "')'").map(|()| inside)?
        }
        .bracketed();
        if !self.scanner.eat(b'^') {
            return Ok(base);
        }
        let exponent = self.scanner.exponent(start)?;
        self.raised(base, exponent, start)
    }

    /// The lines up to the closing square bracket.
    fn structure(&mut self) -> Result<Node> {
        let (mut factor, mut atoms, mut is_first) = (Exact::one(), Vec::new(), true);
        while !self.scanner.eat(b']') {
            let start = self.scanner.at;
            match self.scanner.peek() {
                Some(b'f' | b'd' | b'{') => {}
                // Here a sign would suggest a sum, which it is not.
                None | Some(b'+' | b'-') if !is_first && !self.scanner.at_line_factor() => {
                    return Err(self.scanner.expected("a quark line or ']'"));
                }
                _ => {
                    let of_line = self.scanner.polynomial(Next::Line)?;
                    self.scanner.multiply(start, &mut factor, &of_line)?;
                }
            }
            let start = self.scanner.start();
            if let Some((atom, partons)) = self.line_or_constant()? {
                let indices =
                    partons.into_iter().map(|parton| self.found.builder.index(Name::Number(parton), start));
                let indices = indices.collect::<Result<_>>()?;
                atoms.push(self.build(|builder| builder.atom(atom, indices))?);
            }
            self.scanner.eat(b'*');
            is_first = false;
        }
        atoms.extend((!factor.is_one()).then(|| factor.into()));
        self.build(|builder| builder.product(atoms))
    }

    /// `None` for an open line without partons, which is 1.
    fn line_or_constant(&mut self) -> Result<Option<(Atom, Vec<Parton>)>> {
        if let Some(letter @ (b'f' | b'd')) = self.scanner.peek() {
            return self.scanner.tensor(letter).map(|(atom, gluons)| Some((atom, gluons.into())));
        }
        let mut line = QuarkLine::closed([]);
        self.scanner.line(&mut line).map(|()| Atom::of_line(&line))
    }
}
