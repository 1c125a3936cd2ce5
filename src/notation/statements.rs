//! What stands round an expression in a program of FORM's or a notebook of Mathematica's.

use super::decoded::shortened;
use super::ranges::Ranges;
use super::scanner::Scanner;
use super::tables::Notation;
use crate::error::Result;

/// FORM's statements that leave every value as it is, in lower case.
const HARMLESS: &str = "s symbol symbols i index indices cf cfunction cfunctions function functions t tensor tensors \
    ctensor ctensors auto autodeclare dimension on off format p print b bracket brackets sum";
/// The procedures of color.h, and the names under which they are usually called together.
const PROCEDURES: &str = "color docolor sort adjoint simpli";
/// The options of FeynCalc's functions, which say only how a result is shown.
const OPTIONS: &str = "Explicit SUNNToCACF SUNTrace SUNTraceEvaluate SUNIndexNames SUNFIndexNames \
    SUNIndexRename SUNFJacobi SUNFToTraces Expanding Factoring Collecting FCI FCE FCVerbose TimeConstrained";
const CANNOT_RUN: &str = "cannot be carried out here: let FORM print the expression, and paste that";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

impl Scanner<'_> {
    /// Refuses the instructions of FORM's preprocessor that change the text, since they look like comments.
    pub(super) fn check_directives(&self, notation: Notation) -> Result<()> {
        for (at, _) in
            self.text().match_indices('#').filter(|found| self.moved_to(found.0).indentation().is_some())
        {
            let line = self.text()[at + 1..].split(['\n', '\r']).next().unwrap_or_default();
            let line = line.trim_end().to_lowercase();
            let word = line.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
            let closed =
                line.trim_start().strip_prefix("end").filter(|rest| is_among(rest, "do if switch procedure"));
            let arguments = line[word.len()..].trim_start();
            let argument = arguments.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
            let brings_more = notation == Notation::Form
                && is_among(word, "call include")
                && !is_among(argument, PROCEDURES);
            if let Some(name) = closed.or(brings_more.then_some(word)) {
                let cause = format!("FORM's #{name} {CANNOT_RUN}");
                return Err(self.error_at(at, cause));
            }
        }
        Ok(())
    }

    /// Whether the text starts with one of FORM's declarations, or with its `Local F =`.
    pub(super) fn is_form_program(&self) -> bool {
        let mut ahead = self.clone();
        ahead.start_with_star_comments();
        // A keyword of one letter may be a symbol, as in `I T(a,i,j);`.
        let (start, has_keyword) = (ahead.start(), ahead.clone().word().len() > 1);
        ahead.skip_harmless_statements(&mut Ranges::default());
        (has_keyword && ahead.at > start) || ahead.skip_definition()
    }

    /// Skips FORM's declarations, and its orders to print and to sort. `ranges` gets those of the declared indices.
    pub(super) fn skip_harmless_statements(&mut self, ranges: &mut Ranges) {
        loop {
            let mut ahead = self.clone();
            let is_order = ahead.eat(b'.');
            let word = ahead.word().to_lowercase();
            // A symbol may have the name of a statement.
            let operators: &[u8] = if is_among(&word, "p print") { b"(=*/^" } else { b"(=*/^-+;" };
            let is_statement = !is_order
                && is_among(&word, HARMLESS)
                && ahead.peek().is_some_and(|next| !operators.contains(&next));
            // With numbers, `sum` runs over those colours alone.
            let has_numbers = |list: &&str| {
                word == "sum" && list.split([',', ' ']).any(|item| item.starts_with(char::is_numeric))
            };
            let is_module = is_order && is_among(&word, "sort end global store");
            if !is_statement && !is_module {
                return;
            }
            let arguments = self.text()[ahead.at..].split_once(';').map(|parts| parts.0);
            match arguments.filter(|list| !has_numbers(list)) {
                Some(list) if is_statement || (is_module && list.starts_with(':')) => {
                    self.at = ahead.at + list.len();
                    if !self.is_from_old_pickle {
                        ranges.note_statement(&word, ahead);
                    }
                }
                _ if is_module => self.at = ahead.at,
                _ => return,
            }
            self.eat_semicolon();
        }
    }

    /// Takes a semicolon, and the comment that may follow it on its line in FORM.
    pub(super) fn eat_semicolon(&mut self) -> bool {
        let is_there = self.eat(b';');
        if is_there && self.text()[self.at..].trim_start_matches([' ', '\t']).starts_with('*') {
            self.skip_line();
        }
        is_there
    }

    /// Refuses a statement that follows FORM's definition and may change its value.
    pub(super) fn check_no_statement(&self) -> Result<()> {
        let mut ahead = self.clone();
        match (ahead.start(), ahead.word()) {
            (_, "" | "C") => Ok(()),
            (start, word) => {
                Err(self.error_at(start, format!("FORM's statement '{}' {CANNOT_RUN}", shortened(word))))
            }
        }
    }

    /// Skips `Local F =`, `F =` or `Out[1]=`, and says whether it was FORM's definition.
    pub(super) fn skip_definition(&mut self) -> bool {
        let mut ahead = self.clone();
        let first = ahead.word();
        let is_keyword = is_among(&first.to_lowercase(), "l local g global") && ahead.peek() != Some(b'=');
        if is_keyword {
            ahead.word();
        }
        if (is_keyword || is_among(first, "In Out")) && matches!(ahead.peek(), Some(b'[' | b'(')) {
            ahead.skip_brackets();
            let _ = (ahead.eat_all("//"), ahead.word(), ahead.eat(b':'));
        }
        let is_definition = !first.is_empty() && ahead.eat(b'=');
        if is_definition {
            self.at = ahead.at;
        }
        is_definition && is_keyword
    }

    /// Skips the bracket that comes next, with all that it holds.
    pub(super) fn skip_brackets(&mut self) {
        let mut level = 0;
        while let Some(byte) = self.peek() {
            level += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
            self.skip_character();
            if level <= 0 {
                return;
            }
        }
    }

    /// Skips FeynCalc's options, such as `, Explicit -> True`.
    pub(super) fn skip_options(&mut self) -> Result<()> {
        loop {
            let mut ahead = self.clone();
            let (is_listed, start, name) = (ahead.eat(b','), ahead.start(), ahead.word());
            if !is_listed || !["->", ":>", "\\[Rule]", "→"].iter().any(|arrow| ahead.eat_all(arrow)) {
                return Ok(());
            } else if !is_among(name, OPTIONS) {
                return Err(self.error_at(
                    start,
                    format!("unknown option '{}', which may change the value", shortened(name)),
                ));
            }
            while ahead.peek().is_some_and(|byte| !matches!(byte, b',' | b']')) {
                ahead.skip_brackets();
            }
            self.at = ahead.at;
        }
    }
}
