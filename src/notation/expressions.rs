//! Reads expressions in any notation.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::declarations::Declarations;
use super::fixed_colours::Integers;
use super::input::{parse_with, parse_with_reading};
use super::parse_poly::Next;
use super::reader::{Findings, Reader};
use super::reading::Reading;
use super::scanner::{Care, Scanner};
use super::tables::Notation;
use crate::algebra::{Exact, Expression, GivenValues, Node};
use crate::error::{Error, Result};

/// What is known of an expression before it is read.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) notation: Notation,
    pub(super) is_named: bool,
    pub(super) declared: Option<&'a Arc<Declarations>>,
    /// Its place among the expressions of its text.
    pub(super) number: usize,
}

impl From<(Notation, bool)> for Setting<'_> {
    fn from((notation, is_named): (Notation, bool)) -> Self {
        Self { notation, is_named, declared: None, number: 0 }
    }
}

/// Whether two readings give the same number.
fn agree(readings: [&((Node, GivenValues), Findings); 2]) -> bool {
    let value = |((root, given), found): &((Node, GivenValues), Findings)| {
        Expression { builder: found.builder.clone(), root: root.clone(), given: given.clone() }
            .contract()?
            .scalar()
    };
    !readings[0].0.0.has_free_indices()
        && value(readings[0]).and_then(|first| first.equals(&value(readings[1])?)).unwrap_or(false)
}

impl Scanner<'_> {
    /// Reads all of the text as one expression. Also returns whether no other notation can be meant.
    pub(super) fn whole_expression(
        &mut self,
        setting: Setting,
        reading: &Reading,
    ) -> Result<(Expression, bool)> {
        self.group = reading.group;
        let read = |reader: &mut Reader| {
            let notation = reader.found.notation;
            let has_fixed_colours = notation.grammar().has_fixed_colours && !reading.has_partons;
            reader.scanner.may_carry =
                !reading.is_from_old_pickle && (reader.scanner.has_own_names() || notation == Notation::Form);
            reader.scanner.set_margin();
            let (start, mut builder) = (reader.scanner.at, reader.found.builder.clone());
            if has_fixed_colours && reading.is_from_old_pickle {
                reader.found.builder.keeps_fixed_colours = true;
            } else if has_fixed_colours {
                reader.found.integers = Integers::Valued;
            }
            let mut root = reader.expression()?;
            if reader.found.builder.has_fixed_colours() && root.has_free_indices() {
                builder.keeps_fixed_colours = true;
                (reader.scanner.at, reader.found.builder, reader.found.integers) =
                    (start, builder, Integers::Kept);
                reader.found.mentions.clear();
                root = reader.expression()?;
            }
            if reading.conjugates {
                root = reader.marked_as_conjugate(root)?;
            }
            Ok((root, reader.given_values()?))
        };
        let ((root, given), found) = self.read_in(setting, reading, read, agree)?;
        Ok((Expression { builder: found.builder, root, given }, found.is_named))
    }
}

impl Expression {
    /// Without a notation in `reading`, the text must show which it is. A text that reads in two ways is refused.
    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, reading: &Reading) -> Result<(Self, Notation)> {
        parse_with_reading(bytes, file, Some(reading), |scanner| {
            scanner.group = reading.group;
            let setting = Setting::from(scanner.notation(reading, 0)?);
            Ok((scanner.whole_expression(setting, reading)?.0, setting.notation))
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
