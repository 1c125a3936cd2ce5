//! Reads operators in colour charges: `T1(a)`, `T1.T2`, `(T1+T2)^2` and commutators.

use std::path::Path;

use super::expressions::Setting;
use super::input::parse_with_reading;
use super::reader::{Reader, Value};
use super::reading::Reading;
use super::scanner::Scanner;
use super::tables::Notation;
use crate::algebra::{Atom, Exact, Name, Node, Operator};
use crate::classic::Parton;
use crate::error::Result;

/// The index of each charge that is written without one.
pub(super) fn implied() -> Name {
    Name::Word("(that of a charge)".into())
}

impl Operator {
    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, reading: &Reading) -> Result<Self> {
        let reading = &Reading { has_charges: true, has_partons: true, ..reading.clone() };
        parse_with_reading(bytes, file, Some(reading), |scanner| {
            let (start, setting) = (scanner.clone().start(), Setting::from(scanner.notation(reading, 0)?));
            let expression = scanner.whole_expression(setting, reading)?.0;
            let free = expression.free_names().next().cloned();
            let cause = match free {
                None => return scanner.place(start, expression.into_operator()),
                Some(name) if name == implied() => {
                    "the index of a charge is free, but an operator has none: join two charges with a dot, as in T1.T2".into()
                }
                Some(name) => format!("index {name} is free, but an operator has none: each index must stand twice"),
            };
            Err(scanner.error_at(start, cause))
        })
    }
}

impl Scanner<'_> {
    pub(super) fn has_charges(&self) -> bool {
        self.reading.is_some_and(|reading| reading.has_charges)
    }

    /// The parton whose charge a word is that has just been read. With more indices, `T6` is a sextet's generator.
    pub(super) fn charged_parton(&self, word: &str, notation: Notation) -> Option<Parton> {
        let digits = word.strip_prefix('T').filter(|_| self.has_charges() && !self.is_defined(word))?;
        digits.strip_prefix('_').unwrap_or(digits).parse().ok().filter(|_| !self.has_two_arguments(notation))
    }
}

impl Reader<'_, '_> {
    /// The charge whose name has just been read, with its index in brackets, after `^`, or implied.
    pub(super) fn charge(&mut self, parton: Parton, start: usize) -> Result<Node> {
        let ([open, close], mut ahead) = (self.found.notation.grammar().brackets, self.scanner.clone());
        let index = if self.scanner.rest().first() == Some(&open) && self.scanner.eat(open) {
            self.index()
                .and_then(|index| self.scanner.expect(close, "the end of the index").map(|()| index))?
        } else if ahead.eat(b'^')
            && let word = ahead.word()
            && !word.is_empty()
        {
            self.scanner.at = ahead.at;
            self.found.builder.index(Name::Word(word.into()), start)?
        } else {
            self.found.builder.index(implied(), start)?
        };
        self.build(|builder| builder.atom(Atom::Charge(parton), vec![index]))
    }

    fn has_implied_index(&self, node: &Node) -> bool {
        self.found.builder.is_free_in(node, &implied())
    }

    /// A factor, or the dot product of two that are sums of charges.
    pub(super) fn dot_product(&mut self, depth: usize) -> Result<Value> {
        let left = self.primary(depth)?;
        let (at, dots) = (self.scanner.start(), [".", "·", "⋅"]);
        if !self.has_implied_index(&left.node) || !dots.iter().any(|dot| self.scanner.eat_all(dot)) {
            return Ok(left);
        }
        let right = self.primary(depth)?.node;
        if !self.has_implied_index(&right) {
            return Err(self
                .scanner
                .error_at(at, "a dot joins two charges, or sums of them, as in T1.(T2+T3)"));
        }
        Ok(self.build(|builder| builder.product(vec![left.node, right]))?.bracketed().into())
    }

    /// An even power of a sum of charges is a power of its square.
    pub(super) fn power_of_charges(&mut self, base: Node, exponent: i32, start: usize) -> Result<Node> {
        if exponent % 2 != 0 || !self.has_implied_index(&base) {
            return self.build(|builder| builder.power(base, exponent, start));
        }
        let square = self.build(|builder| builder.power(base, 2, start))?.bracketed();
        self.build(|builder| builder.power(square, exponent / 2, start))
    }

    /// `[A,B]` or `{A,B}`, whose bracket comes next.
    pub(super) fn commutator(&mut self, opening: u8, depth: usize) -> Result<Node> {
        let (start, (closing, sign)) =
            (self.scanner.start(), if opening == b'[' { (b']', -1) } else { (b'}', 1) });
        self.scanner.open_bracket(depth)?;
        let left = self.sum(depth + 1)?.node.bracketed();
        self.scanner.expect(b',', "',' and the second operator of a commutator")?;
        let right = self.sum(depth + 1)?.node.bracketed();
        self.scanner.expect(closing, "the end of the commutator")?;
        // Nested commutators double in length.
        self.scanner.charge(start, 20 * (left.size() + right.size()))?;
        self.build(|builder| {
            let forth = builder.product(vec![left.clone(), right.clone()])?;
            let back = builder.product(vec![Exact::from(sign).into(), right, left])?;
            builder.sum(vec![(start, forth), (start, back)]).map(Node::bracketed)
        })
    }
}
