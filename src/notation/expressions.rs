//! Reads expressions in any notation.

use std::path::Path;
use std::str::FromStr;

use super::input::{parse_with, parse_with_reading};
use super::parse_poly::Next;
use super::reader::{Findings, Reader};
use super::reading::Reading;
use super::scanner::Care;
use super::tables::Notation;
use crate::algebra::{Exact, Expression, Node};
use crate::error::{Error, Result};

fn expression_of((root, found): &(Node, Findings)) -> Expression {
    Expression { builder: found.builder.clone(), root: root.clone() }
}

/// Whether two readings give the same number.
fn agree(readings: [&(Node, Findings); 2]) -> bool {
    let value = |reading| expression_of(reading).contract()?.scalar();
    !readings[0].0.has_free_indices()
        && value(readings[0]).and_then(|first| first.equals(&value(readings[1])?)).unwrap_or(false)
}

impl Expression {
    /// Without a notation in `reading`, the text must show which it is. A text that reads in two ways is refused.
    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, reading: &Reading) -> Result<(Self, Notation)> {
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
            Ok((Self { builder: found.builder, root }, found.notation))
        })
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
