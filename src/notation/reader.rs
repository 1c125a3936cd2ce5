//! The state of reading expressions with exact coefficients.

use super::detection::naming;
use super::ranges::Ranges;
use super::reading::Reading;
use super::scanner::Scanner;
use super::tables::Notation;
use crate::algebra::{Builder, DeltaAdvice, Fault, Node, Written};
use crate::error::{Error, Result};

/// What reading a text makes, and what it has met on the way.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) builder: Builder,
    pub(super) notation: Notation,
    pub(super) ranges: Ranges,
    /// Whether the notation was named, so that no other can be meant.
    is_named: bool,
    /// The first place that another notation reads otherwise, and that notation.
    pub(super) rival: Option<(usize, Notation)>,
    /// Whether something speaks against the rival, such as the names of a tensor's indices.
    pub(super) is_confirmed: bool,
    /// Whether an expression ends in a semicolon, as FORM's do. That outweighs the names of indices.
    pub(super) has_semicolon: bool,
}

/// A scanner, and the nodes that it makes.
pub(super) struct Reader<'s, 'a> {
    pub(super) scanner: &'s mut Scanner<'a>,
    pub(super) found: &'s mut Findings,
}

/// A part of an expression in a notation that writes tensors as functions.
pub(super) struct Value {
    pub(super) node: Node,
    /// If it is one of FeynCalc's matrices, the two indices that are not written.
    pub(super) ends: Option<[Written; 2]>,
    /// The indices that FormCalc's `SumOver` names. The product that it is a factor of must sum them.
    pub(super) said_to_be_summed: Vec<Written>,
}

impl<T: Into<Node>> From<T> for Value {
    fn from(node: T) -> Self {
        Self { node: node.into(), ends: None, said_to_be_summed: Vec::new() }
    }
}

impl<'a> Scanner<'a> {
    /// Reads the whole text with `read`. If a rival notation can read it too, and nothing shows which is meant, the text
    /// is refused unless the two results `agree`.
    pub(super) fn read_in<T>(
        &mut self,
        (notation, is_named): (Notation, bool),
        reading: &Reading,
        read: impl Fn(&mut Reader<'_, 'a>) -> Result<T>,
        agree: impl Fn([&(T, Findings); 2]) -> bool,
    ) -> Result<(T, Findings)> {
        let whole = |scanner: &mut Self, notation: Notation| {
            let builder = Builder::in_group(reading.group);
            let mut found = Findings { builder, notation, is_named, ..Findings::default() };
            found.builder.takes_deltas_for_quarks = reading.is_from_old_pickle;
            found.builder.kinds_of_delta = DeltaAdvice(notation.grammar().kinds_of_delta);
            found.builder.numbers_by_alphabet = reading.is_from_old_pickle;
            let mut reader = Reader { scanner, found: &mut found };
            reader.start()?;
            let value = read(&mut reader)?;
            reader.scanner.expect_end()?;
            reader.build(|builder| builder.check()).map(|()| (value, found))
        };
        let (mut again, first) = (self.clone(), whole(self, notation)?);
        let Findings { rival, is_confirmed, has_semicolon, .. } = first.1;
        let is_settled = is_named || reading.is_from_old_pickle || (is_confirmed && !has_semicolon);
        if let Some((at, rival)) = rival.filter(|_| !is_settled)
            && whole(&mut again, rival).is_ok_and(|second| !agree([&first, &second]))
        {
            let is_form = rival == Notation::Form;
            let rule =
                if is_form { "T has its quark indices first" } else { "SUNT ends in two quark indices" };
            let cause = format!("this reads in two ways, since {} {rule}", rival.grammar().names[1]);
            let cure = format!("{}, and otherwise with `notation {}`", naming(rival), notation.name());
            return Err(self.error_at(at, cause).with_cure(cure));
        }
        Ok(first)
    }
}

impl Reader<'_, '_> {
    fn start(&mut self) -> Result<()> {
        match self.found.notation {
            Notation::Form => self.scanner.start_with_star_comments(),
            Notation::FormCalc => self.note_ranges_of_sums(),
            Notation::FeynCalc => {
                let names = ["SUNSimplify", "SUNIndex", "FCColor", "FeynCalc", "FCI", "FCE", "Explicit"];
                self.found.is_confirmed = names.iter().any(|name| self.scanner.text().contains(name));
            }
            _ => {}
        }
        self.scanner.check_directives(self.found.notation)
    }

    /// Gives an error its place in the text, and names the notation that may have been meant.
    pub(super) fn error_at(&self, at: usize, error: Error) -> Error {
        match (self.scanner.placed(at, error), self.found.rival) {
            (error, Some((_, rival))) if !self.found.is_named && !self.found.is_confirmed => {
                error.with_cure(naming(rival))
            }
            (error, _) => error,
        }
    }

    /// Makes a node, and gives the builder's errors their place in the text.
    pub(super) fn build<T>(&mut self, make: impl FnOnce(&mut Builder) -> Result<T, Fault>) -> Result<T> {
        make(&mut self.found.builder).map_err(|fault| self.error_at(fault.at, fault.error))
    }

    pub(super) fn expression(&mut self) -> Result<Node> {
        if self.found.notation == Notation::ColorFull { self.amplitude(0) } else { self.statement() }
    }
}
