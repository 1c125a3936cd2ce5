//! Reads expressions and bases in any notation.

use std::path::Path;
use std::str::FromStr;

use super::file::read_bytes;
use super::format::{parse_basis, parse_with, without_charge_conjugate};
use super::parse_poly::Next;
use super::scanner::{Care, Scanner};
use crate::basis::{Basis, BasisKind, TensorBasis};
use crate::color::Amplitude;
use crate::error::{Error, Result};
use crate::exact::Exact;
use crate::tensor::{Builder, Contractor, Expression, Fault, Node, Notation};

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

    fn expression(&mut self) -> Result<Node> {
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

    pub(super) fn tensor_basis(&mut self, notation: Option<Notation>) -> Result<TensorBasis> {
        let Reader { notation, mut builder, .. } = Reader::new(self, notation)?;
        let mut model: Option<Node> = None;
        let vectors = self.vectors(|scanner, start| {
            let mut reader = Reader { scanner, builder: std::mem::take(&mut builder), notation };
            let vector = reader.expression()?;
            // A file that is cut off may end in half of a coefficient.
            if !reader.scanner.since(start).contains(['(', '[']) && notation == Notation::ColorFull {
                return Err(reader.scanner.expected("a colour structure in [...]"));
            }
            match &model {
                _ if vector.is_zero() => {}
                Some(model) => reader
                    .builder
                    .require_alike(model, &vector, start, "the first vector")
                    .or_else(|fault| reader.place(Err(fault)))?,
                None => model = Some(vector.clone()),
            }
            builder = reader.builder;
            Ok((start, vector))
        })?;
        builder.check().map_err(|fault| self.error_at(fault.at, fault.cause))?;
        let tensors = Contractor::new()
            .contract_all(&builder, &vectors, &|start, outcome| self.place(start, outcome))?;
        Ok(TensorBasis::new(tensors, notation))
    }
}

impl<'s, 'a> Reader<'s, 'a> {
    fn new(scanner: &'s mut Scanner<'a>, asked: Option<Notation>) -> Result<Self> {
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

/// A basis is read with the care of a file, wherever its text comes from.
fn parse_vectors<T>(
    bytes: &[u8],
    file: Option<&Path>,
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    parse_with(bytes, file, |scanner| {
        scanner.care = Care::File;
        parse(scanner)
    })
}

impl TensorBasis {
    /// Reads numbered vectors, each starting on a line of its own. The notation is found as by [`Expression::from_text`].
    pub fn from_text(text: impl AsRef<[u8]>, notation: Option<Notation>) -> Result<Self> {
        Self::parse(text.as_ref(), None, notation)
    }

    /// As [`Self::from_text`], for the content of a file.
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>) -> Result<Self> {
        Self::parse(&read_bytes(path.as_ref())?, Some(path.as_ref()), notation)
    }

    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, notation: Option<Notation>) -> Result<Self> {
        parse_vectors(bytes, file, |scanner| scanner.tensor_basis(notation))
    }
}

impl FromStr for TensorBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text, None)
    }
}

/// The vectors of a basis file, in the form that is quickest for numerical work.
#[derive(Debug, Clone)]
pub(crate) enum Vectors {
    Plain(Basis),
    /// With sextets or epsilon tensors.
    Tensors(TensorBasis),
}

impl Vectors {
    pub(crate) fn parse(
        bytes: &[u8],
        file: Option<&Path>,
        notation: Option<Notation>,
        kind: BasisKind,
    ) -> Result<Self> {
        parse_vectors(bytes, file, |scanner| {
            if [Reader::new(scanner, notation)?.notation, scanner.notation()] == [Notation::ColorFull; 2] {
                return parse_basis(scanner, kind).map(Self::Plain);
            }
            let tensors = scanner.tensor_basis(notation)?;
            if !tensors.is_plain() && kind == BasisKind::General {
                return Ok(Self::Tensors(tensors));
            }
            of_kind(&tensors, kind).map(Self::Plain)
        })
    }
}

/// A file spells the charge conjugates of a tree-level gluon basis out.
pub(super) fn of_kind(tensors: &TensorBasis, kind: BasisKind) -> Result<Basis> {
    let convert = if kind == BasisKind::TreeLevelGluon { without_charge_conjugate } else { Ok };
    Ok(Basis::new(kind, Amplitude::list(tensors.to_basis()?.vectors.into_iter().map(convert))?))
}
