//! Reads the notations that write tensors as functions: those of UFO, FeynCalc and FORM.

use super::coefficient::Coefficient;
use super::decoded::shortened;
use super::expressions::Reader;
use crate::error::Result;
use crate::exact::Exact;
use crate::memory;
use crate::tensor::{Atom, Name, Node, Notation, Written};

/// A value, and if it is one of FeynCalc's matrices, the two indices that are not written.
struct Value {
    node: Node,
    ends: Option<[Written; 2]>,
}

impl<T: Into<Node>> From<T> for Value {
    fn from(node: T) -> Self {
        Self { node: node.into(), ends: None }
    }
}

fn what() -> String {
    "the terms of an expression".into()
}

impl Reader<'_, '_> {
    /// A sum, perhaps as the right-hand side of a definition.
    pub(super) fn statement(&mut self) -> Result<Node> {
        let mut ahead = self.scanner.clone();
        if ["Local", "Global", "L", "G"].contains(&ahead.word()) {
            ahead.word();
        }
        if ahead.at > self.scanner.at && ahead.eat(b'=') {
            self.scanner.at = ahead.at;
        }
        let (start, quote) =
            (self.scanner.at, [b'\'', b'"'].into_iter().find(|&quote| self.scanner.eat(quote)));
        let value = self.sum(0)?;
        quote.into_iter().try_for_each(|quote| self.scanner.expect(quote, "the closing quote"))?;
        self.scanner.eat(b';');
        if value.ends.is_none() {
            return Ok(value.node);
        }
        let ends = [self.builder.index(Name::Row, start)?, self.builder.index(Name::Column, start)?];
        self.with_ends(value, ends)
    }

    /// A matrix with other indices. Anything else multiplies the unit matrix.
    fn with_ends(&mut self, value: Value, [row, column]: [Written; 2]) -> Result<Node> {
        let links = value.ends.map_or(vec![[row, column]], |own| vec![[row, own[0]], [own[1], column]]);
        self.build(|builder| {
            let deltas = links.into_iter().map(|link| builder.atom(Atom::Line, link.into()));
            let factors = [Ok(value.node)].into_iter().chain(deltas).collect::<Result<_, _>>()?;
            builder.product(factors)
        })
    }

    fn new_ends(&mut self) -> Result<[Written; 2]> {
        Ok([self.builder.unwritten_index(self.scanner.at)?, self.builder.unwritten_index(self.scanner.at)?])
    }

    /// `None` if there is no sign.
    fn is_negative(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.scanner.sign()).reduce(|a, b| a != b)
    }

    fn sum(&mut self, depth: usize) -> Result<Value> {
        let (mut terms, mut sign) = (Vec::new(), self.is_negative().or(Some(false)));
        while let Some(is_negative) = sign {
            let start = (self.scanner.peek(), self.scanner.at).1;
            let term = self.product(is_negative, depth)?;
            self.scanner
                .charge(start, term.node.as_scalar().map_or(0, |scalar| scalar.weight().saturating_sub(1)))?;
            memory::push(&mut terms, (start, term), what)?;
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
        Ok(Value { node: self.build(|builder| builder.sum(terms))?, ends })
    }

    fn product(&mut self, is_negative: bool, depth: usize) -> Result<Value> {
        let (mut scalar, mut factors, mut ends) =
            (Exact::from(if is_negative { -1 } else { 1 }), Vec::new(), None);
        let mut divides = false;
        loop {
            let start = (self.scanner.peek(), self.scanner.at).1;
            let factor = self.matrix_product(depth)?;
            match factor.node.as_scalar() {
                Some(number) if divides => self.scanner.multiply(
                    start,
                    &mut scalar,
                    &self.scanner.inverse(start, number.clone())?,
                )?,
                Some(number) => self.scanner.multiply(start, &mut scalar, number)?,
                None if divides => {
                    return Err(self
                        .scanner
                        .error_at(start, "only numbers and symbols can divide, and not tensors"));
                }
                None if ends.is_some() && factor.ends.is_some() => {
                    return Err(self
                        .scanner
                        .error_at(start, "SUNT matrices do not commute: join them with a dot"));
                }
                None => {
                    ends = ends.or(factor.ends);
                    memory::push(&mut factors, factor.node, what)?;
                }
            }
            divides = self.scanner.eat(b'/');
            if divides || self.scanner.eat(b'*') {
                if self.is_negative() == Some(true) {
                    scalar.negate();
                }
            } else if !self.at_factor() {
                factors.extend((factors.is_empty() || scalar != Exact::one()).then(|| scalar.into()));
                let node = self.build(|builder| builder.product(factors))?;
                return Ok(Value { ends: ends.filter(|_| !node.is_zero()), node });
            }
        }
    }

    /// A number cannot follow without a sign or a star: in a basis file it starts the next vector. But MadGraph
    /// prints `-1/2 1/Nc^1`.
    fn at_factor(&mut self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.eat_all("1/");
        self.scanner.peek() == Some(b'(') || !ahead.word().is_empty()
    }

    fn matrix_product(&mut self, depth: usize) -> Result<Value> {
        let mut factors = vec![self.power(depth)?];
        while self.notation == Notation::FeynCalc && self.scanner.eat(b'.') {
            memory::push(&mut factors, self.power(depth)?, what)?;
        }
        self.chain(factors)
    }

    /// Multiplies matrices in their order.
    fn chain(&mut self, mut factors: Vec<Value>) -> Result<Value> {
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let (mut nodes, mut ends) = (Vec::new(), None::<[Written; 2]>);
        for factor in factors {
            if let Some(([_, column], [row, _])) = ends.zip(factor.ends) {
                nodes.push(self.build(|builder| builder.atom(Atom::Line, vec![column, row]))?);
            }
            ends = factor.ends.map(|own| [ends.map_or(own[0], |ends| ends[0]), own[1]]).or(ends);
            nodes.push(factor.node);
        }
        let node = self.build(|builder| builder.product(nodes))?;
        Ok(Value { ends: ends.filter(|_| !node.is_zero()), node })
    }

    fn power(&mut self, depth: usize) -> Result<Value> {
        let start = (self.scanner.peek(), self.scanner.at).1;
        let base = self.primary(depth)?;
        if !self.scanner.eat(b'^') && !self.scanner.eat_all("**") {
            return Ok(base);
        }
        let exponent = self.scanner.exponent(start)?;
        if base.ends.is_some() {
            return Err(self.scanner.error_at(start, "write the power of a SUNT matrix out, with dots"));
        }
        self.raised(base.node, exponent, start).map(Value::from)
    }

    pub(super) fn raised(&mut self, base: Node, exponent: i32, start: usize) -> Result<Node> {
        match base.as_scalar() {
            Some(scalar) => self.scanner.power(start, scalar.clone(), exponent).map(Node::from),
            None => self.build(|builder| builder.power(base, exponent, start)),
        }
    }

    fn primary(&mut self, depth: usize) -> Result<Value> {
        let start = self.scanner.at;
        match self.scanner.peek() {
            Some(b'(') => {
                self.scanner.open_bracket(depth)?;
                let inside = self.sum(depth + 1)?;
                return self.scanner.expect(b')', "')'").map(|()| inside);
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
        let _ = self.scanner.eat_all("cmath.") || self.scanner.eat_all("math.");
        let word = self.scanner.word();
        if word.is_empty() {
            return Err(self.scanner.expected("a number, a symbol, a tensor or '('"));
        } else if let Some(symbol) = self.symbol(word) {
            return Ok(symbol?.into());
        }
        let closing = match self.scanner.peek() {
            Some(b'(') if self.notation != Notation::FeynCalc || word == "sqrt" => b')',
            Some(b'[') if self.notation == Notation::FeynCalc || word == "Sqrt" => b']',
            next => {
                return Err(self.unknown(
                    word,
                    start,
                    if matches!(next, Some(b'(' | b'[')) { "function" } else { "symbol" },
                ));
            }
        };
        self.scanner.open_bracket(depth)?;
        let value = self.call(word, start, closing, depth + 1)?;
        self.scanner
            .expect(closing, if closing == b')' { "',' or ')'" } else { "',' or ']'" })
            .map(|()| value)
    }

    fn symbol(&self, word: &str) -> Option<Result<Exact>> {
        let meaning = match (word, self.notation) {
            ("Nc" | "NC" | "TR" | "CF" | "I", _) => word,
            ("CA", _) | ("cA", Notation::Form) => "2 TR Nc",
            ("SUNN", Notation::FeynCalc) | ("NR", Notation::Form) => "Nc",
            ("Tf", Notation::FeynCalc) | ("I2R", Notation::Form) => "TR",
            ("cR", Notation::Form) => "CF",
            ("NA", Notation::Form) => "Nc CF/TR",
            ("i_", Notation::Form) => "I",
            _ => return None,
        };
        Some(meaning.parse())
    }

    fn unknown(&self, word: &str, start: usize, what: &str) -> crate::Error {
        let advice = match self.notation {
            Notation::Form => "FORM's notation has T, Tr, f, d, d_, NR, NA, cR, cA, I2R and i_",
            _ if ["NR", "NA", "cR", "cA", "I2R", "d_", "i_"].contains(&word) => {
                "FORM's notation must be asked for, with --notation form"
            }
            Notation::FeynCalc => {
                "FeynCalc's notation has SUNT, SUNTF, SUNTrace, SUNF, SUND, SUNDelta, SUNFDelta, SUNN, CA, CF and I"
            }
            _ => {
                "the UFO notation has T, Tr, f, d, Identity, Epsilon, EpsilonBar, K6, K6Bar, T6, Nc, TR, CA, CF and I"
            }
        };
        self.scanner.error_at(start, format!("unknown {what} '{}': {advice}", shortened(word)))
    }

    /// The arguments of a function, and what it makes of them.
    fn call(&mut self, word: &str, start: usize, closing: u8, depth: usize) -> Result<Value> {
        let atom = match (word, self.notation) {
            ("Sqrt" | "sqrt" | "sqrt_", _) => {
                let square = self.number(depth)?;
                return self.scanner.root_of(start, &square).map(Value::from);
            }
            ("complex", Notation::Ufo) | ("Complex", Notation::FeynCalc) => {
                let mut sum = self.number(depth)?;
                self.scanner.expect(b',', "','")?;
                sum += self.number(depth)?.times(&Exact::i())?;
                return Ok(sum.into());
            }
            ("ColorOne", Notation::Ufo) => return Ok(Exact::one().into()),
            (_, Notation::FeynCalc) => return self.feyncalc_call(word, start, depth),
            ("d_", Notation::Form) => Some(Atom::Delta),
            ("T" | "Tr" | "f" | "d", _) | (_, Notation::Ufo) => {
                Atom::UFO_NAMES.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
            }
            _ => None,
        };
        let atom = atom.ok_or_else(|| self.unknown(word, start, "function"))?;
        let mut indices = self.indices(closing)?;
        if atom == Atom::Line && self.notation == Notation::Form && indices.len() > 2 {
            indices.rotate_left(2);
        }
        self.atom(atom, indices, word, start).map(Value::from)
    }

    fn number(&mut self, depth: usize) -> Result<Exact> {
        let (start, value) = (self.scanner.at, self.sum(depth)?);
        value
            .node
            .as_scalar()
            .cloned()
            .ok_or_else(|| self.scanner.error_at(start, "this must be a number, but has a tensor"))
    }

    fn atom(&mut self, atom: Atom, indices: Vec<Written>, word: &str, start: usize) -> Result<Node> {
        let ((fewest, most), count) = (atom.arity(), indices.len());
        if !(fewest..=most).contains(&count) {
            let or_more = if most > fewest { " or more" } else { "" };
            return Err(self
                .scanner
                .error_at(start, format!("{word} takes {fewest} indices{or_more}, but has {count}")));
        }
        if matches!(atom, Atom::Epsilon | Atom::EpsilonBar) {
            self.builder.three_colours.note(|| self.scanner.error_at(start, ""));
        }
        self.build(|builder| builder.atom(atom, indices))
    }

    fn feyncalc_call(&mut self, word: &str, start: usize, depth: usize) -> Result<Value> {
        let atom = match word {
            "SUNTrace" => {
                let inside = self.sum(depth)?;
                self.skip_options();
                let ends = [self.new_ends()?[0]; 2];
                return self.with_ends(inside, ends).map(Value::from);
            }
            "Dot" | "DOT" => {
                let mut factors = vec![self.sum(depth)?];
                while self.scanner.eat(b',') {
                    memory::push(&mut factors, self.sum(depth)?, what)?;
                }
                return self.chain(factors);
            }
            "SUNT" | "SUNTF" => Atom::Line,
            "SUNF" => Atom::F,
            "SUND" => Atom::D,
            "SUNDelta" | "SD" => Atom::GluonDelta,
            "SUNFDelta" | "SDF" => Atom::QuarkDelta,
            _ => return Err(self.unknown(word, start, "function")),
        };
        let mut indices = Vec::new();
        if word == "SUNTF" && self.scanner.eat(b'{') {
            indices = self.indices(b'}')?;
            self.scanner
                .expect(b'}', "',' or '}'")
                .and_then(|()| self.scanner.expect(b',', "',' and two quark indices"))?;
        }
        let (listed, ends) = (indices.len(), (word == "SUNT").then(|| self.new_ends()).transpose()?);
        indices.extend(self.indices(b']')?.into_iter().chain(ends.into_iter().flatten()));
        if word == "SUNTF" && listed > 0 && indices.len() != listed + 2 {
            return Err(self.scanner.error_at(start, "SUNTF takes a list of gluons and two quark indices"));
        }
        if let (Atom::F, &[a, b, c, d]) = (atom, &indices[..]) {
            let between = self.new_ends()?[0];
            let halves = vec![
                self.atom(atom, vec![a, b, between], word, start)?,
                self.atom(atom, vec![between, c, d], word, start)?,
            ];
            return self.build(|builder| builder.product(halves)).map(Value::from);
        }
        Ok(Value { node: self.atom(atom, indices, word, start)?, ends })
    }

    /// FeynCalc's options, such as `Explicit -> True`, say only how it shows a tensor.
    fn skip_options(&mut self) {
        let mut ahead = self.scanner.clone();
        while ahead.eat(b',')
            && ahead.word().contains(['E', 'S'])
            && ahead.eat_all("->")
            && ["True", "False", "Automatic"].contains(&ahead.word())
        {
            self.scanner.at = ahead.at;
        }
    }

    fn indices(&mut self, closing: u8) -> Result<Vec<Written>> {
        let mut indices = Vec::new();
        while self.scanner.peek() != Some(closing) || !indices.is_empty() {
            let start = self.scanner.at;
            let name = self.index_name()?;
            indices.push(self.builder.index(name, start)?);
            if self.notation == Notation::FeynCalc {
                self.skip_options();
            }
            if !self.scanner.eat(b',') {
                break;
            }
        }
        Ok(indices)
    }

    fn index_name(&mut self) -> Result<Name> {
        let (start, mut wrappers) = (self.scanner.at, 0);
        let is_mathematica = self.notation == Notation::FeynCalc;
        while is_mathematica && (self.scanner.eat_all("SUNIndex[") || self.scanner.eat_all("SUNFIndex[")) {
            wrappers += 1;
        }
        let mut name = String::from(self.scanner.word());
        if name.starts_with("ExplicitSUN") {
            return Err(self.scanner.error_at(
                start,
                "an explicit index is one fixed colour, and only whole tensors can be contracted",
            ));
        }
        // FORM prints its own summed indices as N1_?.
        name.extend(
            (self.notation == Notation::Form && name.ends_with('_') && self.scanner.eat(b'?')).then_some('?'),
        );
        // Such as \[Alpha] or Index[Gluon, 3].
        name.extend((is_mathematica && name.is_empty() && self.scanner.eat(b'\\')).then_some('\\'));
        let mut level = 0;
        while is_mathematica && !name.is_empty() && (level > 0 || self.scanner.peek() == Some(b'[')) {
            let (Some(byte), at) = (self.scanner.peek(), self.scanner.at) else {
                return Err(self.scanner.expected("']'"));
            };
            level += i32::from(byte == b'[') - i32::from(byte == b']');
            self.scanner.skip_character();
            name += self.scanner.since(at);
        }
        let name = if name.is_empty() {
            Name::Number(self.scanner.integer("an index")?)
        } else {
            Name::Word(name.into())
        };
        (0..wrappers).try_for_each(|_| self.scanner.expect(b']', "']'")).map(|()| name)
    }
}
