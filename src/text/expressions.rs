//! Reads expressions in any notation.

use std::path::Path;
use std::str::FromStr;

use super::input::{parse_with, read_bytes};
use super::parse_poly::Next;
use super::scanner::{Care, Scanner};
use crate::error::{Error, Result};
use crate::exact::Exact;
use crate::tensor::{Builder, Expression, Fault, Node, Notation};

/// The comment by which a file names its notation.
const MARK: &str = "notation:";

/// Whether it is what ColorFull reads as a product, such as `NcCF`.
fn has_only_symbols(word: &str) -> bool {
    let mut rest = word.to_lowercase();
    ["sqrt", "nan", "inf", "nc", "cf", "tr", "i"]
        .into_iter()
        .for_each(|symbol| rest = rest.replace(symbol, ""));
    rest.bytes().all(|byte| byte.is_ascii_digit()) && word != "Tr"
}

/// A scanner, and the nodes that it makes.
pub(super) struct Reader<'s, 'a> {
    pub(super) scanner: &'s mut Scanner<'a>,
    pub(super) builder: Builder,
    pub(super) notation: Notation,
}

impl Reader<'_, '_> {
    pub(super) fn place<T>(&self, outcome: Result<T, Fault>) -> Result<T> {
        outcome.map_err(|fault| self.scanner.error_at(fault.at, fault.cause))
    }

    /// Gives the builder's errors their place in the text.
    pub(super) fn build(&mut self, make: impl FnOnce(&mut Builder) -> Result<Node, Fault>) -> Result<Node> {
        let outcome = make(&mut self.builder);
        self.place(outcome)
    }

    pub(super) fn expression(&mut self) -> Result<Node> {
        if self.notation == Notation::ColorFull { self.amplitude(0) } else { self.statement() }
    }
}

impl Scanner<'_> {
    /// The notation that a comment at the top names, if any does.
    fn marked_notation(&mut self) -> Option<Notation> {
        let comments = (self.peek(), self.since(0)).1;
        let name = |(at, _): (usize, &str)| {
            let rest = comments[at + MARK.len()..].trim_start();
            let is_alone = comments[..at].trim_end_matches([' ', '\t']).ends_with(['#', '*']);
            is_alone.then(|| rest.split(|c: char| !c.is_alphanumeric()).next()?.parse().ok()).flatten()
        };
        comments.match_indices(MARK).find_map(name)
    }

    /// The first tensor shows the notation, unless a comment names it. FORM's cannot be told from UFO's.
    pub(super) fn notation(&self) -> Notation {
        let mut ahead = self.clone();
        if let Some(notation) = ahead.marked_notation() {
            return notation;
        }
        let mut by_symbols = Notation::ColorFull;
        while let Some(byte) = ahead.peek() {
            let is_exponent = ahead.since(0).ends_with(|c: char| c.is_ascii_digit() || c == '.');
            let word = ahead.word();
            let is_call = ahead.peek() == Some(b'(');
            match word {
                "" if matches!(byte, b'[' | b'{') => return Notation::ColorFull,
                "" => ahead.skip_character(),
                "Sqrt" | "sqrt" => ahead.skip_character(),
                "SUNN" | "CA" | "Tf" => by_symbols = Notation::FeynCalc,
                _ if word.starts_with("SUN") || ["SD", "SDF", "Dot", "DOT"].contains(&word) => {
                    return Notation::FeynCalc;
                }
                _ if is_exponent
                    && word
                        .strip_prefix(['e', 'E', 'd', 'D'])
                        .is_some_and(|rest| rest.starts_with(char::is_numeric)) => {}
                _ if is_call && !has_only_symbols(word) => return Notation::Ufo,
                _ if by_symbols == Notation::FeynCalc && ahead.peek() == Some(b'[') => return by_symbols,
                _ => {}
            }
        }
        by_symbols
    }

    fn expression(&mut self, notation: Option<Notation>) -> Result<Expression> {
        self.care = Care::Strict;
        let mut reader = Reader::new(self, notation)?;
        let root = reader.expression()?;
        reader.scanner.expect_end()?;
        reader.place(reader.builder.check())?;
        Ok(Expression { builder: reader.builder, root, notation: reader.notation })
    }
}

impl<'s, 'a> Reader<'s, 'a> {
    pub(super) fn new(scanner: &'s mut Scanner<'a>, asked: Option<Notation>) -> Result<Self> {
        let notation = match (asked, scanner.marked_notation()) {
            (Some(asked), Some(marked)) if asked != marked => {
                return Err(scanner.error_at(
                    0,
                    format!("the text says that its notation is {marked:?}, and not {asked:?}"),
                ));
            }
            (Some(asked), _) => asked,
            (None, _) => scanner.notation(),
        };
        Ok(Self { scanner, builder: Builder::default(), notation })
    }
}

impl Expression {
    /// Reads an expression. Without a `notation` its first tensor shows which it is, but FORM's must be named, here
    /// or by a comment `# notation: form` at the top.
    pub fn from_text(text: impl AsRef<[u8]>, notation: Option<Notation>) -> Result<Self> {
        parse_with(text.as_ref(), None, |scanner| scanner.expression(notation))
    }

    /// As [`Self::from_text`], for the content of a file.
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>) -> Result<Self> {
        parse_with(&read_bytes(path.as_ref())?, Some(path.as_ref()), |scanner| scanner.expression(notation))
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
