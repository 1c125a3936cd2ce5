//! The user's own names for tensors and symbols, such as `t(i,j,a)=T(a,i,j)`.

use std::sync::Arc;

use super::decoded::shortened;
use super::input::parse_with;
use super::parse_charges::implied;
use super::reader::{Findings, Reader};
use super::reading::Reading;
use super::scanner::Scanner;
use crate::algebra::{Exact, Expression, GaugeGroup, Name, Node, tokens};
use crate::error::{Error, Result, refuse};
use crate::runtime::latest::Latest;

/// How many definitions may use one another.
const MAX_DEPTH: usize = 40;

#[derive(Debug, Clone)]
pub(crate) struct Definition {
    pub(super) name: Box<str>,
    parameters: Vec<Name>,
    body: Box<str>,
    /// The body is read when it is first used, since CF and its like depend on the group and on TR.
    read: Latest<(GaugeGroup, Option<Exact>, bool), Expression>,
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.parameters, &self.body) == (&other.name, &other.parameters, &other.body)
    }
}

impl Definition {
    /// Reads definitions that stand on lines of their own, or between semicolons.
    pub(super) fn all_of(bytes: &[u8], file: Option<&std::path::Path>) -> Result<Vec<Self>> {
        parse_with(bytes, file, |scanner| {
            let mut all = Vec::new();
            while all.is_empty() || scanner.peek().is_some() {
                all.push(scanner.definition()?);
                scanner.eat(b';');
            }
            Ok(all)
        })
    }

    /// `earlier` are the definitions that its body may use.
    fn expression(&self, reading: &Reading, earlier: usize) -> Result<Arc<Expression>> {
        self.read.get(&(reading.group, reading.tr.clone(), reading.has_charges), || {
            if reading.depth >= MAX_DEPTH {
                refuse!(TooLarge, "definitions are nested {MAX_DEPTH} deep or more, which is the limit");
            }
            let (definitions, depth) = (reading.definitions[..earlier].to_vec(), reading.depth + 1);
            let reading =
                Reading { definitions, depth, has_partons: false, conjugates: false, ..reading.clone() };
            let expression = Expression::parse(self.body.as_bytes(), None, &reading)?.0;
            self.check(&expression).map(|()| expression)
        })
    }

    fn check(&self, expression: &Expression) -> Result<()> {
        let (name, free) = (&self.name, Vec::from_iter(expression.free_names()));
        if let Some(index) =
            free.iter().find(|&&index| !self.parameters.contains(index) && *index != implied())
        {
            refuse!(
                Mismatch,
                "the index {index} is free in the definition of {name}: sum it, or make it an argument"
            );
        }
        for parameter in self.parameters.iter().filter(|_| !expression.root.is_zero()) {
            if !free.contains(&parameter) {
                refuse!(
                    Mismatch,
                    "the argument {parameter} of {name} must be a free colour index of its definition"
                );
            }
            let text = parameter.to_string();
            if expression
                .root
                .any_scalar(&|scalar| scalar.carried_texts().flat_map(tokens).any(|word| word == text))
            {
                refuse!(
                    Invalid,
                    "the argument {parameter} of {name} stands inside a factor that is carried along as it is"
                );
            }
        }
        if expression.given != Default::default() {
            refuse!(Invalid, "the definition of {name} cannot have a rule");
        }
        Ok(())
    }
}

impl Scanner<'_> {
    fn definition(&mut self) -> Result<Definition> {
        let (name, mut parameters) = (self.word(), Vec::new());
        if name.is_empty() {
            return Err(self.expected("a definition such as t(i,j,a)=T(a,i,j) or NCol=Nc"));
        }
        let closing =
            [*b"()", *b"[]"].into_iter().find(|brackets| self.eat(brackets[0])).map(|brackets| brackets[1]);
        while closing.is_some() && (parameters.is_empty() || self.eat(b',')) {
            // Mathematica marks an argument with `_`, and FORM with `?`.
            let (start, parameter) = match (self.start(), self.word().trim_end_matches('_')) {
                (start, "") => (start, Name::Number(self.integer("the name of an index")?)),
                (start, word) => (start, Name::Word(word.into())),
            };
            self.eat(b'?');
            if parameters.contains(&parameter) {
                return Err(self.error_at(start, format!("{parameter} is an argument twice")));
            }
            parameters.push(parameter);
        }
        closing
            .into_iter()
            .try_for_each(|closing| self.expect(closing, "',' or the end of the arguments"))?;
        if ![":=", "=", "->", ":>"].iter().any(|sign| self.eat_all(sign)) {
            return Err(self.expected("'=' and what the name stands for"));
        }
        let start = self.start();
        self.at = self.end_of_line(self.indentation_of_line(), b";");
        if self.at == start {
            return Err(self.expected("what the name stands for"));
        }
        Ok(Definition {
            name: name.into(),
            parameters,
            body: self.since(start).into(),
            read: Latest::default(),
        })
    }

    pub(super) fn is_defined(&self, word: &str) -> bool {
        self.reading
            .is_some_and(|reading| reading.definitions.iter().any(|definition| *definition.name == *word))
    }

    /// The last definition of a name with so many arguments, and its expression.
    fn defined(&self, word: &str, count: usize, start: usize) -> Result<(Vec<Name>, Arc<Expression>)> {
        let is_meant =
            |definition: &Definition| *definition.name == *word && definition.parameters.len() == count;
        let found =
            self.reading.and_then(|reading| Some((reading, reading.definitions.iter().rposition(is_meant)?)));
        let Some((reading, at)) = found else {
            return Err(
                self.error_at(start, format!("{} has no definition with {count} arguments", shortened(word)))
            );
        };
        let definition = &reading.definitions[at];
        Ok((definition.parameters.clone(), self.place(start, definition.expression(reading, at))?))
    }

    /// The value of a name without arguments that has just been read.
    pub(super) fn defined_symbol(&mut self, word: &str, start: usize) -> Result<Exact> {
        let value = self.defined(word, 0, start)?.1.contract().and_then(|tensor| tensor.scalar());
        self.place(start, value)
    }
}

impl Findings {
    pub(super) fn earlier_definition(&self, name: &str) -> Option<(usize, Arc<str>)> {
        self.declared.definition(name, self.number)
    }
}

impl Reader<'_, '_> {
    /// What a name of the user's stands for, with the indices that follow it.
    pub(super) fn defined(&mut self, word: &str, start: usize) -> Result<Node> {
        let (notation, mut indices) = (self.found.notation, Vec::new());
        let [open, close] = notation.grammar().brackets;
        if self.scanner.at_arguments(notation) && self.scanner.eat(open) {
            indices = self.indices()?;
            self.scanner.expect(close, "',' or the end of the indices")?;
        }
        let (mut parameters, expression) = self.scanner.defined(word, indices.len(), start)?;
        self.scanner.charge(start, expression.root.size())?;
        if self.scanner.has_charges() {
            parameters.push(implied());
            indices.push(self.found.builder.index(implied(), start)?);
        }
        self.with_fixed_colours(indices, start, |builder, indices| {
            builder.instance(&expression, &Vec::from_iter(parameters.iter().zip(indices)), start)
        })
    }

    /// The value of an earlier definition in the same text, whose free indices keep their names.
    pub(super) fn earlier(
        &mut self,
        (number, text): (usize, Arc<str>),
        start: usize,
        depth: usize,
    ) -> Result<Node> {
        if depth + self.found.depth >= MAX_DEPTH {
            return Err(self.error_at(
                start,
                Error::TooLarge(format!(
                    "definitions are nested {MAX_DEPTH} deep or more, which is the limit"
                )),
            ));
        }
        let mut found = self.found.for_another_text(self.scanner.group);
        (found.number, found.depth) = (number, self.found.depth + depth + 1);
        self.scanner.charge(start, text.len())?;
        let root =
            self.scanner.on_other_text(&text, |scanner| Reader { scanner, found: &mut found }.expression());
        let expression = Expression {
            root: self.scanner.place(start, root)?,
            builder: found.builder,
            given: Default::default(),
        };
        self.found.rules.append(&mut found.rules);
        let given = |name| Ok((name, self.found.builder.index(Name::clone(name), start)?));
        let given = expression.free_names().map(given).collect::<Result<Vec<_>>>()?;
        let node = self.found.builder.instance(&expression, &given, start);
        self.scanner.place(start, node)
    }
}
