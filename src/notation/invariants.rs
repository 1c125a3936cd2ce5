//! Reads the symbols whose values depend on the group.

use super::scanner::Scanner;
use crate::algebra::{Exact, GaugeGroup, Invariant, Symbol};
use crate::error::{Error, Result};

impl Scanner<'_> {
    /// What a symbol that starts at `start` is in this text's group. `meaning` is its name in ColorFull's notation.
    pub(super) fn value_of_symbol(&self, meaning: &str, start: usize) -> Result<Exact> {
        match Symbol::named(meaning) {
            Some(symbol) => self.group.value_of(symbol),
            None if meaning != "Nc" => meaning.parse(),
            None if self.group == GaugeGroup::ANY => Err(self.error_at(
                start,
                "a general group has no Nc: write NR for the number of a quark's colours, or CA for the gluon's Casimir",
            )),
            None => self.group.value_of(Symbol::Nr),
        }
    }

    /// Reads a symbol that depends on the group in ColorFull's notation, where symbols may touch.
    pub(super) fn invariant(&mut self) -> Result<Option<Exact>> {
        let (start, is_unitary) = (self.at, self.group.is_unitary());
        let meaning = match self.rest() {
            [b'd', ..] if self.at_contraction() => return self.contraction().map(Some),
            [b'N' | b'n', b'C' | b'c', ..] if !is_unitary && self.at_symbols() => "Nc",
            [b'C' | b'c', b'F' | b'f', ..] if !is_unitary && self.at_symbols() => "CF",
            [b'N', b'A' | b'R', ..] | [b'C', b'A', ..] if self.clone().word().len() == 2 => {
                self.clone().word()
            }
            _ => return Ok(None),
        };
        self.at += 2;
        self.value_of_symbol(meaning, start).map(Some)
    }

    /// Says what the group has to do with a quotient or a root that has failed.
    pub(super) fn with_advice_on_invariants<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            Error::Invalid(_) if self.group == GaugeGroup::ANY => Error::Invalid(
                "in a general group, a divisor must be one term that is not 0, and a root must be of a positive number or of TR"
                    .into(),
            ),
            Error::Invalid(_) if !self.group.is_unitary() && self.text().contains("d33") => error.with_cure(
                format!("d33 is 0 in {}, so add `casimirs`, which drops the terms with d first", self.group),
            ),
            error => error,
        })
    }

    /// Whether a contraction of symmetrised traces comes next, such as `d44(R,A)` or `d44(cOlpR1,cOlpA1)`.
    pub(super) fn at_contraction(&self) -> bool {
        let mut ahead = self.clone();
        Invariant::is_name(ahead.word())
            && (ahead.eat(b'(') || ahead.eat(b'['))
            && !ahead.word().is_empty()
            && ahead.eat(b',')
    }

    /// Reads such a contraction, and returns its value in this text's group.
    pub(super) fn contraction(&mut self) -> Result<Exact> {
        let (start, name) = (self.start(), self.word());
        let closing = if self.eat(b'(') || !self.eat(b'[') { b')' } else { b']' };
        let mut letters = Vec::new();
        while letters.is_empty() || self.eat(b',') {
            let word = self.word();
            letters.push(
                word.strip_prefix("cOlp")
                    .map_or(word, |letter| letter.trim_end_matches(|c: char| c.is_ascii_digit())),
            );
        }
        self.expect(closing, "',' or the end of the invariant")?;
        let Some(invariant) = Invariant::named(name, &letters) else {
            let cause = "this is no invariant: its name has a digit for each symmetrised trace, and its arguments say R or A for each, as in d44(R,A). Four or more traces also need a letter, as in d4433b, or an x and the indices that each pair shares";
            return Err(self.error_at(start, cause));
        };
        self.place(start, self.group.value_of_contraction(&invariant))
    }
}
