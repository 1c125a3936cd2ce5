//! The state of reading expressions with exact coefficients.

use std::cell::OnceCell;
use std::sync::{Arc, LazyLock};

use super::carried::IndexUses;
use super::declarations::Declarations;
use super::detection::naming;
use super::expressions::Setting;
use super::fixed_colours::Integers;
use super::parse_traces::Mentions;
use super::reading::Reading;
use super::rules::Rule;
use super::scanner::Scanner;
use super::tables::Notation;
use crate::algebra::{Builder, DeltaAdvice, Fault, GaugeGroup, Node, Written};
use crate::error::{Error, Result};

/// What reading a text makes, and what it has met on the way.
pub(super) struct Findings {
    pub(super) builder: Builder,
    pub(super) notation: Notation,
    pub(super) declared: Arc<Declarations>,
    /// The place of the expression among those of its text, and how many definitions it stands in.
    pub(super) number: usize,
    pub(super) depth: usize,
    pub(super) integers: Integers,
    pub(super) index_uses: OnceCell<IndexUses>,
    pub(super) mentions: Mentions,
    pub(super) rules: Vec<Rule>,
    /// Whether no other notation can be meant, because this one was named or the rival has been ruled out.
    pub(super) is_named: bool,
    /// The first place that another notation reads otherwise, and that notation.
    pub(super) rival: Option<(usize, Notation)>,
    /// Whether something speaks against the rival, such as the names of a tensor's indices.
    pub(super) is_confirmed: bool,
    /// Whether an expression ends in a semicolon, as FORM's do. That outweighs the names of indices.
    pub(super) has_semicolon: bool,
}

impl Findings {
    fn new(builder: Builder, Setting { notation, is_named, declared, number }: Setting) -> Self {
        static NONE: LazyLock<Arc<Declarations>> = LazyLock::new(Arc::default);
        let (depth, integers, index_uses, mentions, rules, rival, is_confirmed, has_semicolon) =
            Default::default();
        let declared = declared.unwrap_or(&NONE).clone();
        Self {
            builder,
            notation,
            declared,
            number,
            depth,
            integers,
            index_uses,
            mentions,
            rules,
            is_named,
            rival,
            is_confirmed,
            has_semicolon,
        }
    }

    /// For a definition that this text uses.
    pub(super) fn for_another_text(&self, group: GaugeGroup) -> Self {
        let setting = Setting {
            notation: self.notation,
            is_named: true,
            declared: Some(&self.declared),
            number: self.number,
        };
        Self { integers: self.integers, ..Self::new(Builder::in_group(group), setting) }
    }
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
        setting: Setting,
        reading: &Reading,
        read: impl Fn(&mut Reader<'_, 'a>) -> Result<T>,
        agree: impl Fn([&(T, Findings); 2]) -> bool,
    ) -> Result<(T, Findings)> {
        let notation = setting.notation;
        let whole = |scanner: &mut Self, notation: Notation| {
            let mut found = Findings::new(Builder::in_group(reading.group), Setting { notation, ..setting });
            found.builder.takes_deltas_for_quarks = reading.is_from_old_pickle;
            found.builder.kinds_of_delta = DeltaAdvice(notation.grammar().kinds_of_delta);
            found.builder.numbers_by_alphabet = reading.is_from_old_pickle;
            let mut reader = Reader { scanner, found: &mut found };
            reader.start()?;
            let value = read(&mut reader)?;
            reader.scanner.expect_end()?;
            reader.build(|builder| builder.check()).map(|()| (value, found))
        };
        let (mut again, mut first) = (self.clone(), whole(self, notation)?);
        let Findings { rival, is_confirmed, has_semicolon, .. } = first.1;
        first.1.is_named |= reading.is_from_old_pickle || (is_confirmed && !has_semicolon);
        if let Some((at, rival)) = rival.filter(|_| !first.1.is_named) {
            match whole(&mut again, rival) {
                Ok(second) if agree([&first, &second]) => return Ok(first),
                Ok(_) => {}
                Err(_) => {
                    first.1.is_named = true;
                    return Ok(first);
                }
            }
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
