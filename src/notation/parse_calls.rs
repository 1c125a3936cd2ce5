//! Reads the arguments of the functions that a notation has.

use std::sync::Arc;

use super::fixed_colours::Integers;
use super::parse_traces::trace_vector;
use super::reader::{Reader, Value};
use super::tables::{Function, Notation, has_order_of_ufo};
use crate::algebra::{Atom, Enclosure, Exact, Name, Node, Written};
use crate::error::Result;
use crate::runtime::memory;

/// A function's name, and its place in the text.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) word: &'a str,
    pub(super) start: usize,
}

impl Reader<'_, '_> {
    /// The arguments of a function up to its closing bracket, and what it makes of them.
    pub(super) fn call(&mut self, function: Function, call: Call, depth: usize) -> Result<Value> {
        Ok(match function {
            Function::Root => {
                let square = self.number(depth)?;
                self.scanner.root_of(call.start, &square)?.into()
            }
            Function::Complex => {
                let mut sum = self.number(depth)?;
                self.scanner.expect(b',', "','")?;
                sum += self.number(depth)?.times(&Exact::i())?;
                sum.into()
            }
            Function::One => Exact::one().into(),
            Function::Unchanged | Function::MatrixTrace | Function::Conjugate => {
                let inside = self.whole(depth)?;
                self.scanner.skip_options()?;
                self.applied(function, inside)?
            }
            Function::MatrixProduct => {
                let mut factors = vec![self.whole(depth)?];
                while self.scanner.eat(b',') {
                    memory::push(&mut factors, self.whole(depth)?, || "a product of matrices".into())?;
                }
                self.chain(factors)?
            }
            Function::Matrix => {
                let (mut indices, ends) = (self.indices()?, self.new_ends()?);
                if indices.len() > 1 {
                    self.found.rival.get_or_insert((call.start, Notation::FormCalc));
                }
                indices.extend(ends);
                Value { ends: Some(ends), ..self.tensor(Atom::Line, indices, call)?.into() }
            }
            Function::SumOver => {
                let index = self.index()?;
                self.scanner.expect(b',', "',' and the range of the index")?;
                self.number(depth)?;
                let is_external = self.scanner.eat(b',') && self.scanner.eat_all("External");
                Value {
                    said_to_be_summed: Vec::from_iter((!is_external).then_some(index)),
                    ..Exact::one().into()
                }
            }
            _ => self.tensors(function, call)?.into(),
        })
    }

    /// What a function that takes a whole expression makes of it.
    pub(super) fn applied(&mut self, function: Function, mut value: Value) -> Result<Value> {
        if function == Function::MatrixTrace {
            let ends = [self.new_ends()?[0]; 2];
            value = self.with_ends(value, ends)?.into();
        } else if function == Function::Conjugate {
            if self.scanner.has_charges() && value.node.as_scalar().is_none() {
                return Err(self.scanner.error_at(
                    self.scanner.at,
                    "write the adjoint of an operator out, in the reverse order",
                ));
            }
            let conjugate = self.found.builder.conjugate(&value.node);
            value.node = self.marked_as_conjugate(self.scanner.place(self.scanner.at, conjugate)?)?;
            value.ends = value.ends.map(|[row, column]| [column, row]);
        }
        Ok(Value { node: value.node.bracketed(), ..value })
    }

    /// Puts the carried factors of each term into the function that conjugates, unless they are known to be real.
    pub(super) fn marked_as_conjugate(&mut self, node: Node) -> Result<Node> {
        let enclosure = Enclosure::Call(self.found.notation.grammar().conjugate);
        if self.scanner.has_complex_factors {
            self.build(|builder| builder.enclosed(node, enclosure))
        } else {
            Ok(node)
        }
    }

    /// The functions that take only indices.
    fn tensors(&mut self, function: Function, call: Call) -> Result<Node> {
        let listed = (function == Function::ListedGluons && self.scanner.eat(b'{'))
            .then(|| self.gluon_list())
            .transpose()?;
        let mut indices = self.indices()?;
        let is_zero = |index: &Written| *self.found.builder.name(*index) == Name::Number(0);
        let atom = match (function, &indices[..]) {
            (Function::Tensor(Atom::F), &[a, b, c, d]) if self.found.notation.is_mathematica() => {
                return self.joined_by_gluon(Atom::F, call, |gluon| [[a, b, gluon], [gluon, c, d]]);
            }
            (Function::GluonExchange, &[i, j, k, l]) => {
                return self.joined_by_gluon(Atom::Line, call, |gluon| [[gluon, i, j], [gluon, k, l]]);
            }
            (Function::GluonExchange, _) => {
                return Err(self.scanner.error_at(call.start, "SUNTSum takes 4 indices"));
            }
            (Function::ListedGluons, _)
                if listed.as_ref().is_some_and(|gluons| !gluons.is_empty()) && indices.len() != 2 =>
            {
                return Err(self
                    .scanner
                    .error_at(call.start, "SUNTF takes a list of gluons and two quark indices"));
            }
            (Function::LineOrTrace, [.., i, j]) if is_zero(i) && is_zero(j) => {
                indices.truncate(indices.len() - 2);
                Atom::Trace
            }
            (Function::QuarksFirst, [_, _, _, ..]) => {
                indices.rotate_left(2);
                Atom::Line
            }
            (Function::Tensor(Atom::Line), &[first, .., i, j]) => {
                let names = [first, i, j].map(|index| self.found.builder.name(index));
                self.found.is_confirmed = self.found.is_confirmed || has_order_of_ufo(names);
                self.found.rival.get_or_insert((call.start, Notation::Form));
                Atom::Line
            }
            (Function::Tensor(Atom::Delta), [first, ..])
                if self.found.notation.is_mathematica()
                    && !matches!(self.found.builder.name(*first), Name::Number(_)) =>
            {
                match self.found.builder.name(*first).to_string() {
                    name if name.contains("Glu") => Atom::GluonDelta,
                    name if name.contains("Col") => Atom::QuarkDelta,
                    _ => Atom::Delta,
                }
            }
            (Function::Tensor(Atom::Delta), &[a, b]) => match self.plain_delta([a, b]) {
                Some(value) => return Ok(value.into()),
                None => Atom::Delta,
            },
            (Function::Tensor(atom), _) => atom,
            _ => Atom::Line,
        };
        self.tensor(atom, [listed.unwrap_or_default(), indices].concat(), call)
    }

    /// The value of a delta whose kind does not matter: between two fixed colours, or the trace of one that is not colour.
    fn plain_delta(&self, indices: [Written; 2]) -> Option<Exact> {
        match indices.map(|index| self.found.builder.name(index)) {
            [Name::Number(a @ 1..), Name::Number(b @ 1..)] if self.found.integers != Integers::Names => {
                Some(i64::from(a == b).into())
            }
            [Name::Word(a), Name::Word(b)]
                if a == b && self.found.declared.ranges.is_colour(a) == Some(false) =>
            {
                let range = self.found.declared.ranges.of(a)?;
                let symbol = || self.found.declared.role(range).map(|_| Exact::symbol(range));
                range.parse::<i64>().ok().map(Exact::from).or_else(symbol)
            }
            _ => None,
        }
    }

    fn gluon_list(&mut self) -> Result<Vec<Written>> {
        let gluons = self.indices()?;
        self.scanner.expect(b'}', "',' or '}'")?;
        self.scanner.expect(b',', "',' and two quark indices").map(|()| gluons)
    }

    fn joined_by_gluon(
        &mut self,
        atom: Atom,
        call: Call,
        halves: impl Fn(Written) -> [[Written; 3]; 2],
    ) -> Result<Node> {
        let halves =
            halves(self.new_ends()?[0]).into_iter().map(|indices| self.tensor(atom, indices.into(), call));
        let halves = halves.collect::<Result<_>>()?;
        self.build(|builder| builder.product(halves))
    }

    /// Finds the range of each `SumOver` beforehand, since it may stand after the tensors that have its index.
    pub(super) fn note_ranges_of_sums(&mut self) {
        for (at, name) in
            self.scanner.text().match_indices("SumOver[").filter(|_| !self.scanner.is_from_old_pickle)
        {
            let mut ahead =
                Reader { scanner: &mut self.scanner.moved_to(at + name.len()), found: self.found };
            if let (Ok(index), true) = (ahead.index(), ahead.scanner.eat(b',')) {
                let (name, range) = (ahead.found.builder.name(index).to_string(), ahead.scanner.up_to(b",]"));
                Arc::make_mut(&mut ahead.found.declared).ranges.declare(name, Some(range));
            }
        }
    }

    fn number(&mut self, depth: usize) -> Result<Exact> {
        let (start, value) = (self.scanner.at, self.whole(depth)?);
        self.as_number(value, start)
    }

    pub(super) fn as_number(&self, value: Value, start: usize) -> Result<Exact> {
        let number = value.node.as_scalar().cloned();
        number.ok_or_else(|| self.scanner.error_at(start, "this must be a number, but has a tensor"))
    }

    fn tensor(&mut self, atom: Atom, indices: Vec<Written>, Call { word, start }: Call) -> Result<Node> {
        let ((fewest, most), count) = (atom.arity(), indices.len());
        if !(fewest..=most).contains(&count) {
            let or_more = match most {
                usize::MAX => " or more".into(),
                _ if most > fewest => format!(" or up to {most}"),
                _ => String::new(),
            };
            return Err(self
                .scanner
                .error_at(start, format!("{word} takes {fewest} indices{or_more}, but has {count}")));
        }
        let is_epsilon = matches!(atom, Atom::Epsilon | Atom::EpsilonBar);
        if !self.scanner.group.is_unitary()
            && (is_epsilon || matches!(atom, Atom::K6 | Atom::K6Bar | Atom::SextetLine))
        {
            let what = if is_epsilon { "is an epsilon tensor" } else { "has a sextet" };
            return Err(self
                .scanner
                .error_at(start, format!("{word} {what}, which {} does not have", self.scanner.group)));
        } else if is_epsilon {
            self.found.builder.three_colours.note(|| self.scanner.error_at(start, ""));
        }
        let name = |at: usize| self.found.builder.name(indices[at]).to_string();
        let atom = self.found.declared.ranges.applied(atom, name, count).map_err(|(at, range)| {
            let cause = format!(
                "index {} is declared with the range {range:.80}, which does not fit its place in {word}",
                name(at)
            );
            self.scanner.error_at(indices[at].at, cause)
        })?;
        if self.found.integers == Integers::Names {
            return self.build(|builder| builder.atom(atom, indices));
        }
        self.with_fixed_colours(indices, start, |builder, indices| Ok(builder.atom(atom, indices)?))
    }

    /// The indices up to a closing bracket.
    pub(super) fn indices(&mut self) -> Result<Vec<Written>> {
        let mut indices = Vec::new();
        while !matches!(self.scanner.peek(), Some(b')' | b']' | b'}')) || !indices.is_empty() {
            indices.push(self.index()?);
            if self.found.notation.is_mathematica() {
                self.scanner.skip_options()?;
            }
            if !self.scanner.eat(b',') {
                break;
            }
        }
        Ok(indices)
    }

    pub(super) fn index(&mut self) -> Result<Written> {
        let (start, mut wrappers, notation) = (self.scanner.start(), 0, self.found.notation);
        let heads = ["SUNIndex[", "SUNFIndex[", "ExplicitSUNIndex[", "ExplicitSUNFIndex["];
        while notation.is_mathematica()
            && let Some(head) = heads.iter().find(|head| self.scanner.eat_all(head))
        {
            if head.starts_with("Explicit") && self.found.integers == Integers::Names {
                return Err(self
                    .scanner
                    .error_at(start, "an explicit index is one fixed colour, and a parton needs a name"));
            }
            wrappers += 1;
        }
        let name = match self.index_name()? {
            None => Name::Number(self.scanner.integer("an index")?),
            Some(name)
                if notation == Notation::Form
                    && let Some(vector) = trace_vector(&name) =>
            {
                return self.index_of_trace(vector, start);
            }
            Some(name) => {
                let stem = || name.trim_end_matches(|c: char| c.is_ascii_digit() || c == ']');
                let is_of_parton = notation == Notation::FormCalc
                    && matches!(stem(), "Glu" | "Col" | "Index[Gluon," | "Index[Colour,");
                match is_of_parton.then(|| Name::Word(name.clone()).number()).flatten() {
                    Some(parton) => Name::OfParton(parton, name),
                    None => Name::Word(name),
                }
            }
        };
        (0..wrappers).try_for_each(|_| self.scanner.expect(b']', "']'"))?;
        self.found.builder.index(name, start)
    }

    /// The name of an index, such as `a`, `g(1)`, `Index[Gluon,3]` or `\[Alpha]`, unless it is a number.
    fn index_name(&mut self) -> Result<Option<Box<str>>> {
        let (start, notation, word) = (self.scanner.start(), self.found.notation, self.scanner.word());
        if matches!(self.scanner.rest(), [b',' | b')' | b']', ..]) && !word.is_empty() {
            return Ok(Some(word.into()));
        } else if notation == Notation::Form && word.ends_with('_') && self.scanner.eat(b'?') {
            // FORM prints its own summed indices as N1_?.
            return Ok(Some(format!("{word}?").into()));
        }
        self.scanner.at = start;
        let is_bracketed = notation == Notation::Form && self.scanner.peek() == Some(b'[');
        if is_bracketed {
            self.scanner.skip_brackets(notation)?;
        } else if !self.scanner.skip_call(notation)? {
            return Ok(None);
        }
        let name = self.scanner.compact_since(start, notation);
        Ok(Some(name[usize::from(is_bracketed)..name.len() - usize::from(is_bracketed)].into()))
    }
}
