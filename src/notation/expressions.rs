//! Reads expressions in any notation.

use std::path::Path;
use std::str::FromStr;

use super::input::{parse_with, parse_with_reading};
use super::parse_poly::Next;
use super::reader::{Findings, Reader};
use super::reading::Reading;
use super::scanner::Care;
use crate::algebra::exact::Exact;
use crate::algebra::tensor::{Expression, Node, Notation};
use crate::error::{Error, Result};
use crate::files::read_bytes;

fn expression_of((root, found): &(Node, Findings)) -> Expression {
    Expression { builder: found.builder.clone(), root: root.clone(), notation: found.notation }
}

/// Whether two readings give the same number.
fn agree(readings: [&(Node, Findings); 2]) -> bool {
    let value = |reading| expression_of(reading).contract()?.scalar();
    !readings[0].0.has_free_indices()
        && value(readings[0]).and_then(|first| first.equals(&value(readings[1])?)).unwrap_or(false)
}

impl Expression {
    /// Reads an expression. Without a `notation` the text must show which it is, by its names or by a comment such as
    /// `# notation: form` at the top. A text that reads in two ways is refused.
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
            scanner.group = reading.group;
            let read = |reader: &mut Reader| {
                reader.found.builder.has_fixed_colours =
                    reader.found.notation.grammar().has_fixed_colours && !reading.has_partons;
                reader.scanner.set_margin();
                reader.expression()
            };
            let notation = scanner.notation(reading, 0)?;
            let (root, found) = scanner.read_in(notation, reading, read, agree)?;
            Ok(Self { builder: found.builder, root, notation: found.notation })
        })
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text, None)
    }
}

/// Ordinary mathematics in Nc, TR and CF: `1/2 Nc` is Nc/2.
impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_with(text.as_bytes(), None, |scanner| {
            scanner.care = Care::Strict;
            scanner.polynomial(Next::Nothing)
        })
    }
}
