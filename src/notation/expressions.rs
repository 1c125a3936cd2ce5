//! Reads expressions in any notation.

use std::path::Path;
use std::str::FromStr;

use super::input::{parse_with, parse_with_reading};
use super::parse_poly::Next;
use super::reading::{Reading, asking_for};
use super::scanner::{Care, Scanner};
use crate::algebra::exact::Exact;
use crate::algebra::tensor::{Builder, Expression, Fault, Node, Notation};
use crate::error::{Error, Result, Warning};
use crate::files::read_bytes;

/// What reading a text makes, and what it has met on the way.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) builder: Builder,
    pub(super) notation: Notation,
    /// Whether the notation was named, and is no guess.
    pub(super) is_named: bool,
    /// The first tensor that another notation reads otherwise, and that notation.
    pub(super) doubt: Option<(usize, Notation)>,
    /// Whether something speaks for that notation.
    pub(super) is_doubt_strong: bool,
    /// That of the line on which the present expression starts.
    pub(super) indentation: usize,
    /// The first line that starts as a new expression would, but has been multiplied in.
    pub(super) joined_line: Option<usize>,
}

/// A scanner, and the nodes that it makes.
pub(super) struct Reader<'s, 'a> {
    pub(super) scanner: &'s mut Scanner<'a>,
    pub(super) found: &'s mut Findings,
}

impl Findings {
    pub(super) fn new((notation, is_named): (Notation, bool)) -> Self {
        Self { notation, is_named, ..Self::default() }
    }

    fn other_reading(&self) -> Option<(usize, String)> {
        let (at, other) = self.doubt.filter(|_| !self.is_named)?;
        let rule = if other == Notation::Form {
            "T has its quark indices first"
        } else {
            "SUNT ends in two quark indices"
        };
        Some((
            at,
            format!(
                "if this is {} notation, in which {rule}, say so with {}",
                other.grammar().names[1],
                asking_for(other)
            ),
        ))
    }

    /// An error with its place in the text, and with the notation that may have been meant.
    pub(super) fn error_at(&self, scanner: &Scanner, at: usize, cause: &str) -> Error {
        scanner.error_at(
            at,
            self.other_reading().map_or_else(|| cause.into(), |(_, advice)| format!("{cause}; {advice}")),
        )
    }

    /// The guesses that have decided the value.
    pub(super) fn warnings(&self, scanner: &Scanner) -> Vec<Warning> {
        // Only ColorFull's notation has square brackets here.
        let named =
            asking_for(if scanner.text().contains('[') { Notation::ColorFull } else { Notation::Ufo });
        let cure = || format!("write a c/b or a/(b c), or name the notation, such as {named}");
        let divisor = scanner.loose_divisor.filter(|_| !self.is_named).map(|at| {
            (at, format!("ColorFull's notation reads a/b c as a/(b c), so this factor divides: {}", cure()))
        });
        let multiplier = scanner.loose_multiplier.filter(|_| !self.is_named).map(|at| {
            (
                at,
                format!(
                    "beside a sum or a root, a/b c is read as (a/b) c, so this factor multiplies: {}",
                    cure()
                ),
            )
        });
        let notation = self.other_reading().filter(|_| self.is_doubt_strong).map(|(at, advice)| {
            (at, format!("this is read in {} notation; {advice}", self.notation.grammar().names[1]))
        });
        let line = self.joined_line.map(|at| {
            (
                at,
                "this line multiplies the one before it: if that is meant, indent it or put a * between them"
                    .into(),
            )
        });
        let all = [divisor, multiplier, notation, line].into_iter().flatten();
        all.map(|(at, cause)| Warning(scanner.error_at(at, cause).to_string())).collect()
    }
}

impl Reader<'_, '_> {
    /// Gives the builder's errors their place in the text.
    pub(super) fn build<T>(&mut self, make: impl FnOnce(&mut Builder) -> Result<T, Fault>) -> Result<T> {
        make(&mut self.found.builder)
            .map_err(|fault| self.found.error_at(self.scanner, fault.at, &fault.cause))
    }

    pub(super) fn expression(&mut self) -> Result<Node> {
        if self.found.notation == Notation::ColorFull { self.amplitude(0) } else { self.statement() }
    }
}

impl Expression {
    /// Reads an expression. Without a `notation` its first tensor shows which it is, but FORM's must be named, here
    /// or by a comment `# notation: form` at the top.
    pub fn from_text(text: impl AsRef<[u8]>, notation: Option<Notation>) -> Result<Self> {
        Self::from_text_with(text, &notation.into())
    }

    /// As [`Self::from_text`], for the content of a file.
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>) -> Result<Self> {
        Self::read_with(path, &notation.into())
    }

    /// As [`Self::from_text`], perhaps with symbols of the user's own.
    pub fn from_text_with(text: impl AsRef<[u8]>, reading: &Reading) -> Result<Self> {
        Self::parse(text.as_ref(), None, reading)
    }

    /// As [`Self::from_text_with`], for the content of a file.
    pub fn read_with(path: impl AsRef<Path>, reading: &Reading) -> Result<Self> {
        Self::parse(&read_bytes(path.as_ref())?, Some(path.as_ref()), reading)
    }

    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, reading: &Reading) -> Result<Self> {
        parse_with_reading(bytes, file, Some(reading), |scanner| {
            (scanner.care, scanner.group) = (Care::Strict, reading.group);
            let mut found = Findings {
                builder: Builder::in_group(reading.group),
                ..Findings::new(scanner.notation(reading, 0)?)
            };
            scanner.check_directives(found.notation)?;
            found.builder.has_fixed_colours =
                found.notation.grammar().has_fixed_colours && !reading.has_partons;
            let mut reader = Reader { scanner, found: &mut found };
            let root = reader.expression()?;
            reader.scanner.expect_end()?;
            reader.build(|builder| builder.check())?;
            Ok(Self {
                warnings: found.warnings(scanner),
                builder: found.builder,
                root,
                notation: found.notation,
            })
        })
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text, None)
    }
}

/// In ColorFull's notation, read as [strictly](super::Format::from_text_strictly) as an expression is.
impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_with(text.as_bytes(), None, |scanner| {
            scanner.care = Care::Strict;
            scanner.polynomial(Next::Nothing)
        })
    }
}
