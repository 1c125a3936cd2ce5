//! Reads the sums and products of the notations that write tensors as functions.

use std::sync::Arc;

use super::coefficient::Coefficient;
use super::declarations::{Declarations, Role};
use super::parse_calls::Call;
use super::parse_poly::Exponent;
use super::parse_traces::trace_vector;
use super::reader::{Reader, Value};
use super::tables::{Function, Notation};
use crate::algebra::{Atom, Enclosure, Exact, Invariant, Name, Node, Written};
use crate::error::{Error, Result};
use crate::runtime::memory;

fn what() -> String {
    "the terms of an expression".into()
}

impl Reader<'_, '_> {
    /// A sum, perhaps as the right-hand side of a definition.
    pub(super) fn statement(&mut self) -> Result<Node> {
        let is_form = self.found.notation == Notation::Form;
        if is_form {
            self.skip_harmless_statements();
        }
        self.scanner.set_margin();
        self.scanner.skip_definition();
        let (start, quote) =
            (self.scanner.at, [b'\'', b'"'].into_iter().find(|&quote| self.scanner.eat(quote)));
        let value = self.whole(0)?;
        quote.into_iter().try_for_each(|quote| self.scanner.expect(quote, "the closing quote"))?;
        let is_closed = self.scanner.eat_semicolon();
        if is_closed && self.found.notation == Notation::Ufo {
            self.found.has_semicolon = true;
            // To FORM, a line that starts with a star is a comment.
            let star = self.scanner.since(start).find("\n*").map(|at| (start + at + 1, Notation::Form));
            self.found.rival = self.found.rival.or(star);
        } else if is_form && is_closed {
            self.skip_harmless_statements();
            self.scanner.check_no_statement()?;
        }
        if value.ends.is_none() {
            return Ok(value.node);
        }
        let ends =
            [self.found.builder.index(Name::Row, start)?, self.found.builder.index(Name::Column, start)?];
        self.with_ends(value, ends)
    }

    fn skip_harmless_statements(&mut self) {
        let mut ahead = self.scanner.clone();
        ahead.skip_harmless_statements(&mut Declarations::default());
        // The declarations are shared, and are copied only if there is more to note.
        if ahead.at > self.scanner.at {
            self.scanner.skip_harmless_statements(Arc::make_mut(&mut self.found.declared));
        }
    }

    /// Gives a matrix these two indices. A value that is no matrix multiplies the unit matrix.
    pub(super) fn with_ends(&mut self, value: Value, [row, column]: [Written; 2]) -> Result<Node> {
        let links = value.ends.map_or(vec![[row, column]], |old| vec![[row, old[0]], [old[1], column]]);
        self.build(|builder| {
            let deltas = links.into_iter().map(|link| builder.atom(Atom::Line, link.into()));
            let factors = [Ok(value.node)].into_iter().chain(deltas).collect::<Result<_, _>>()?;
            builder.product(factors)
        })
    }

    pub(super) fn new_ends(&mut self) -> Result<[Written; 2]> {
        Ok([
            self.found.builder.unwritten_index(self.scanner.at)?,
            self.found.builder.unwritten_index(self.scanner.at)?,
        ])
    }

    /// `None` if there is no sign.
    fn is_negative(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.scanner.sign()).reduce(|a, b| a != b)
    }

    /// A sum, and the rules and functions that Mathematica's `/.` and `//` apply to it.
    pub(super) fn whole(&mut self, depth: usize) -> Result<Value> {
        let mut value = self.sum(depth)?;
        while self.found.notation.is_mathematica() && self.scanner.peek() == Some(b'/') {
            if self.scanner.eat_all("//.") || self.scanner.eat_all("/.") {
                self.rules(depth)?;
                continue;
            }
            self.scanner.expect(b'/', "'//'").and_then(|()| self.scanner.expect(b'/', "'//'"))?;
            let (start, word) = (self.scanner.start(), self.scanner.word());
            let Some(function @ (Function::Unchanged | Function::MatrixTrace | Function::Conjugate)) =
                self.found.notation.function(word)
            else {
                return Err(self.scanner.unknown(word, start, "function", self.found.notation));
            };
            if self.scanner.eat_all("[#") {
                self.scanner.skip_options()?;
                self.scanner.expect(b']', "']'").and_then(|()| self.scanner.expect(b'&', "'&'"))?;
            }
            value = self.applied(function, value)?;
        }
        Ok(value)
    }

    pub(super) fn sum(&mut self, depth: usize) -> Result<Value> {
        let first_mention = self.found.mentions.len();
        let (mut terms, mut sign) = (Vec::new(), self.is_negative().or(Some(false)));
        while let Some(is_negative) = sign {
            let start = self.scanner.start();
            let term = self.product(is_negative, depth)?;
            self.scanner
                .charge(start, term.node.as_scalar().map_or(0, |scalar| scalar.weight().saturating_sub(1)))?;
            memory::push(&mut terms, (start, term), what)?;
            if self.found.mentions.len() > first_mention {
                self.merge_mentions_since(first_mention);
            }
            sign = self.is_negative();
        }
        if terms.len() == 1 {
            return Ok(terms.remove(0).1);
        }
        let ends = terms.iter().any(|term| term.1.ends.is_some()).then(|| self.new_ends()).transpose()?;
        let aligned = |(start, term): (usize, Value)| {
            Ok((start, if let Some(ends) = ends { self.with_ends(term, ends)? } else { term.node }))
        };
        let terms = memory::try_collected(terms.into_iter().map(aligned), what)?;
        Ok(Value { ends, ..self.build(|builder| builder.sum(terms))?.into() })
    }

    fn product(&mut self, is_negative: bool, depth: usize) -> Result<Value> {
        let (mut scalar, mut factors, mut ends) = (is_negative.then(|| Exact::from(-1)), Vec::new(), None);
        let (mut divides, mut summed, first) =
            (false, Vec::new(), (self.found.mentions.len(), self.scanner.start()));
        loop {
            let (start, mentions) = (self.scanner.start(), self.found.mentions.len());
            let mut factor = self.matrix_product(depth)?;
            summed.append(&mut factor.said_to_be_summed);
            match factor.node.as_scalar() {
                _ if divides
                    && (factor.node.as_scalar().is_none() || self.found.mentions.len() > mentions) =>
                {
                    return Err(self
                        .scanner
                        .error_at(start, "only numbers and symbols can divide, and not tensors"));
                }
                Some(number) => {
                    let inverse = divides.then(|| self.scanner.inverse(start, number.clone())).transpose()?;
                    let product = scalar.get_or_insert_with(Exact::one);
                    self.scanner.multiply(start, product, inverse.as_ref().unwrap_or(number))?;
                }
                None if ends.is_some() && factor.ends.is_some() => {
                    let error = Error::Invalid("SUNT matrices do not commute: join them with a dot".into());
                    return Err(self.error_at(start, error));
                }
                None => {
                    ends = ends.or(factor.ends);
                    factors.extend(
                        scalar
                            .take_if(|scalar| factor.node.is_ordered && scalar.has_carried())
                            .map(Node::from),
                    );
                    memory::push(&mut factors, factor.node, what)?;
                }
            }
            divides = self.scanner.peek() == Some(b'/') && !self.at_postfix() && self.scanner.eat(b'/');
            if divides || self.scanner.eat(b'*') {
                if self.is_negative() == Some(true) {
                    scalar.get_or_insert_with(Exact::one).negate();
                }
            } else if !self.at_factor() {
                break;
            } else if depth == 0 {
                self.scanner.check_same_expression()?;
            }
        }
        if self.found.mentions.len() > first.0 {
            factors.extend(self.traces_since(first.0, first.1)?);
        }
        factors.extend(scalar.filter(|scalar| !scalar.is_one()).map(Node::from));
        let node = self.build(|builder| builder.product(factors))?;
        if let Some(index) = summed.iter().find(|&&index| !node.sums_over(index)) {
            return Err(self.scanner.error_at(
                index.at,
                "SumOver must name an index that stands twice in each term that it multiplies",
            ));
        }
        Ok(Value { ends: ends.filter(|_| !node.is_zero()), ..node.into() })
    }

    /// Whether the slash that comes next is that of Mathematica's `//` or `/.`.
    fn at_postfix(&self) -> bool {
        matches!(self.scanner.rest(), [_, b'/', ..] | [_, b'.', ..=b'/' | b':'.., ..])
    }

    /// Whether a factor follows without an operator. A number does not count, since in a basis file it starts the next
    /// vector, but the `1/Nc` in MadGraph's `-1/2 1/Nc^1` does.
    fn at_factor(&mut self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.eat_all("1/");
        let word = ahead.word();
        let is_comment_mark = word == "C" && self.scanner.rest().starts_with(b"C  ");
        let is_letter = self.found.notation.is_mathematica() && self.scanner.rest().starts_with(b"\\[");
        let is_commutator = self.scanner.has_charges() && matches!(self.scanner.peek(), Some(b'[' | b'{'));
        self.scanner.peek() == Some(b'(')
            || is_letter
            || is_commutator
            || !(word.is_empty() || is_comment_mark)
    }

    fn matrix_product(&mut self, depth: usize) -> Result<Value> {
        if self.scanner.may_carry
            && let Some(carried) = self.scanner.carried(Some(self.found), true)?
        {
            return Ok(carried.into());
        } else if self.found.notation != Notation::FeynCalc {
            return self.power(depth);
        }
        let mut factors = Vec::new();
        while factors.is_empty() || self.scanner.eat(b'.') {
            let carried =
                if self.scanner.may_carry { self.scanner.carried(Some(self.found), false)? } else { None };
            memory::push(
                &mut factors,
                carried.map_or_else(|| self.power(depth), |carried| Ok(carried.into()))?,
                what,
            )?;
        }
        self.chain(factors)
    }

    /// Multiplies matrices in their order.
    pub(super) fn chain(&mut self, mut factors: Vec<Value>) -> Result<Value> {
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let (mut nodes, mut ends) = (Vec::new(), None::<[Written; 2]>);
        for factor in factors {
            if let Some(([_, column], [row, _])) = ends.zip(factor.ends) {
                nodes.push(self.build(|builder| builder.atom(Atom::Line, vec![column, row]))?);
            }
            ends = factor.ends.map(|next| [ends.map_or(next[0], |ends| ends[0]), next[1]]).or(ends);
            nodes.push(self.build(|builder| builder.enclosed(factor.node, Enclosure::Link))?);
        }
        let node = self.build(|builder| {
            builder.product(nodes).and_then(|node| builder.enclosed(node, Enclosure::Chain))
        })?;
        Ok(Value { ends: ends.filter(|_| !node.is_zero()), ..node.into() })
    }

    fn power(&mut self, depth: usize) -> Result<Value> {
        let start = self.scanner.start();
        let base = if self.scanner.has_charges() { self.dot_product(depth)? } else { self.primary(depth)? };
        if !self.scanner.eat(b'^') && !self.scanner.eat_all("**") {
            return Ok(base);
        }
        let exponent = self.scanner.exponent(start)?;
        if base.ends.is_some() || !base.said_to_be_summed.is_empty() {
            return Err(self.scanner.error_at(start, "write the power of a SUNT matrix out, with dots"));
        }
        self.raised(base.node, exponent, start).map(Value::from)
    }

    pub(super) fn raised(&mut self, base: Node, exponent: Exponent, start: usize) -> Result<Node> {
        match base.as_scalar() {
            Some(scalar) => self.scanner.power(start, scalar.clone(), exponent).map(Node::from),
            None if exponent.is_halved => Err(self.scanner.error_at(start, "a tensor has no square root")),
            None if self.scanner.has_charges() => self.power_of_charges(base, exponent.integer, start),
            None => self.build(|builder| builder.power(base, exponent.integer, start)),
        }
    }

    pub(super) fn primary(&mut self, depth: usize) -> Result<Value> {
        let (start, notation) = (self.scanner.start(), self.found.notation);
        match self.scanner.peek() {
            Some(opening @ (b'[' | b'{')) if self.scanner.has_charges() => {
                return self.commutator(opening, depth).map(Value::from);
            }
            // color.h prints sums as names in square brackets.
            Some(opening @ (b'(' | b'[')) if opening == b'(' || notation == Notation::Form => {
                return self.bracket(opening, depth, |reader| {
                    reader.call(Function::Unchanged, Call { word: "", start }, depth + 1)
                });
            }
            Some(b'0'..=b'9' | b'.') => {
                let number = Exact::read_number(self.scanner)?;
                let mut ahead = self.scanner.clone();
                let is_imaginary = self.scanner.rest().starts_with(b"j") && ahead.word() == "j";
                self.scanner.at += usize::from(is_imaginary);
                return Ok(if is_imaginary { number.times(&Exact::i())? } else { number }.into());
            }
            _ => {}
        }
        let mut word = self.scanner.word();
        if matches!(word, "cmath" | "math") && self.scanner.eat(b'.') {
            word = self.scanner.word();
        }
        let function = notation.function(word);
        if word.is_empty() {
            return Err(self.scanner.expected("a number, a symbol, a tensor or '('"));
        } else if let Some(parton) = self.scanner.charged_parton(word, notation) {
            return self.charge(parton, start).map(Value::from);
        } else if self.scanner.is_defined(word) {
            return self.defined(word, start).map(Value::from);
        } else if (function.is_none()
            || !self.scanner.at_arguments(notation)
            || self.scanner.is_declared(word))
            && let Some(value) = self.name(word, start, depth)?
        {
            return Ok(value.into());
        }
        match (function, self.scanner.peek()) {
            (Some(function @ (Function::Unchanged | Function::Conjugate)), Some(b'@')) => {
                self.scanner.open_bracket(depth)?;
                self.scanner.peek();
                self.primary(depth + 1).and_then(|value| self.applied(function, value))
            }
            (Some(function), Some(opening @ (b'(' | b'[')))
                if opening == notation.grammar().brackets[0] || function == Function::Root =>
            {
                self.bracket(opening, depth, |reader| reader.call(function, Call { word, start }, depth + 1))
            }
            (None, Some(b'(' | b'[')) if self.scanner.at == start + word.len() => {
                Err(self.scanner.unknown(word, start, "function", notation))
            }
            (None, _) => Err(self.scanner.unknown(word, start, "symbol", notation)),
            _ => Err(self
                .scanner
                .expected(&format!("'{}' after {word}", char::from(notation.grammar().brackets[0])))),
        }
    }

    /// The value of a word that has just been read, unless it is a function or unknown.
    fn name(&mut self, word: &str, start: usize, depth: usize) -> Result<Option<Node>> {
        let notation = self.found.notation;
        let is_symbol_of_form =
            || self.found.declared.role(word) == Some(Role::Symbol) && !self.scanner.at_arguments(notation);
        Ok(Some(if Invariant::is_name(word) && self.scanner.moved_to(start).at_contraction() {
            self.scanner.at = start;
            self.scanner.contraction()?.into()
        } else if let Some(meaning) = notation.symbol(word) {
            self.scanner.value_of_symbol(meaning, start)?.into()
        } else if let Some(vector) = trace_vector(word).filter(|_| notation == Notation::Form) {
            self.mention(vector, start)?
        } else if let Some(earlier) =
            self.found.earlier_definition(word).filter(|_| !self.scanner.at_arguments(notation))
        {
            self.earlier(earlier, start, depth)?
        } else if let Some(symbol) =
            self.scanner.declared(word).filter(|_| !self.scanner.at_tensor(notation, word))
        {
            self.scanner.check_no_argument(word, notation == Notation::Form)?;
            Exact::symbol(symbol).into()
        } else if is_symbol_of_form() {
            Exact::symbol(word).into()
        } else {
            return Ok(None);
        }))
    }

    fn bracket(
        &mut self,
        opening: u8,
        depth: usize,
        inside: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        self.scanner.open_bracket(depth)?;
        let value = inside(self)?;
        if opening == b'(' {
            self.scanner.expect(b')', "',' or ')'")
        } else {
            self.scanner.expect(b']', "',' or ']'")
        }
        .map(|()| value)
    }
}
