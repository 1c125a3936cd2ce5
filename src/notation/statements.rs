//! What stands round an expression in a program of FORM's or a notebook of Mathematica's.

use super::declarations::Declarations;
use super::decoded::shortened;
use super::scanner::Scanner;
use super::tables::Notation;
use crate::error::{Error, Result};

/// FORM's statements, other than declarations, that leave every value as it is. They are in lower case.
const HARMLESS: &str =
    "set sets on off format p print b bracket brackets ab antibracket sum hide unhide drop";
/// The procedures of color.h, and the names under which they are usually called together.
const PROCEDURES: &str = "color docolor sort adjoint simpli";
/// The options of FeynCalc's functions, which say only how a result is shown.
const OPTIONS: &str = "Explicit SUNNToCACF SUNTrace SUNTraceEvaluate SUNIndexNames SUNFIndexNames \
    SUNIndexRename SUNFJacobi SUNFToTraces Expanding Factoring Collecting FCI FCE FCVerbose TimeConstrained";
const CANNOT_RUN: &str = "cannot be carried out here: let FORM print the expression, and paste that";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// The procedure or the file that a directive names, without folders and ending.
fn argument_of(rest: &str) -> &str {
    let path =
        rest.trim_start_matches([' ', '\t', '-', '+', '<', '"']).split(['(', ' ']).next().unwrap_or_default();
    path.rsplit('/')
        .next()
        .unwrap_or_default()
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default()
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
            let brings_more = notation == Notation::Form
                && is_among(word, "call include")
                && !is_among(argument_of(&line[word.len()..]), PROCEDURES);
            if let Some(name) = closed.or(brings_more.then_some(word)) {
                let cause = format!("FORM's #{name} {CANNOT_RUN}");
                return Err(self.error_at(at, cause));
            }
        }
        Ok(())
    }

    /// Whether the text includes color.h, or starts with one of FORM's declarations or with its `Local F =`.
    pub(super) fn is_form_program(&self) -> bool {
        let mut ahead = self.clone();
        ahead.start_with_star_comments();
        // A keyword of one letter may be a symbol, as in `I T(a,i,j);`.
        let (start, has_keyword) = (ahead.start(), ahead.clone().word().len() > 1);
        let mut includes =
            ahead.since(0).lines().filter_map(|line| line.trim_start().strip_prefix("#include"));
        let has_color_h = !self.is_from_old_pickle && includes.any(|rest| argument_of(rest) == "color");
        ahead.skip_harmless_statements(&mut Declarations::default());
        has_color_h || (has_keyword && ahead.at > start) || ahead.skip_definition().is_some_and(|head| head.0)
    }

    /// Skips FORM's declarations, and its orders to print and to sort. `declared` takes note of the declarations.
    pub(super) fn skip_harmless_statements(&mut self, declared: &mut Declarations) {
        loop {
            let mut ahead = self.clone();
            let is_order = ahead.eat(b'.');
            let (start, word) = (ahead.start(), ahead.word().to_lowercase());
            // A symbol may have the name of a statement.
            let operators: &[u8] = if is_among(&word, "p print") {
                b"(=*/^"
            } else if is_among(&word, "hide unhide drop") {
                b"(=*/^-+"
            } else {
                b"(=*/^-+;"
            };
            let is_declaration = Declarations::is_keyword(&word);
            let is_statement = !is_order
                && (is_declaration || is_among(&word, HARMLESS))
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
                    if is_declaration && !self.is_from_old_pickle {
                        declared.note(self.excerpt(start..self.at));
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
        match ahead.clone().word() {
            "" | "C" => Ok(()),
            _ if ahead.skip_definition().is_some() => Err(self
                .error_at(self.clone().start(), "this is a second definition")
                .with_cure("ask for each with `each`")),
            _ => Err(self.no_definition()),
        }
    }

    /// The error for a statement that comes next, and is no definition.
    pub(super) fn no_definition(&self) -> Error {
        let mut ahead = self.clone();
        match (ahead.start(), ahead.word()) {
            (_, "") => ahead.expected("a definition such as F = ..."),
            (start, word) => {
                self.error_at(start, format!("FORM's statement '{}' {CANNOT_RUN}", shortened(word)))
            }
        }
    }

    /// Skips `Local F =`, `F =` or `amp[1] =`. Returns whether it had FORM's keyword, and the place of the name.
    pub(super) fn skip_definition(&mut self) -> Option<(bool, std::ops::Range<usize>)> {
        let mut ahead = self.clone();
        let (mut start, first) = (ahead.start(), ahead.word());
        let is_keyword = first.len() <= 6
            && ["local", "global"]
                .iter()
                .any(|keyword| keyword[..first.len().min(keyword.len())].eq_ignore_ascii_case(first))
            && (ahead.peek() == Some(b'[') && ahead.at > start + first.len()
                || !ahead.clone().word().is_empty());
        if is_keyword {
            (start, _) = (ahead.start(), ahead.word());
        }
        if first.is_empty() || !ahead.rest().contains(&b'=') {
            return None;
        } else if matches!(ahead.clone().peek(), Some(b'[' | b'(')) {
            ahead.skip_brackets(Notation::Form).ok()?;
        }
        let name = start..ahead.at;
        let _ = (ahead.eat_all("//") && !ahead.word().is_empty(), ahead.eat(b':'));
        ahead.eat(b'=').then(|| {
            self.at = ahead.at;
            (is_keyword, name)
        })
    }

    /// Skips the left-hand side of a definition, and returns its name.
    pub(super) fn name_of_definition(&mut self, notation: Notation) -> Option<Box<str>> {
        let (_, name) = (notation != Notation::ColorFull).then(|| self.skip_definition())??;
        Some(self.moved_to(name.end).compact_since(name.start, notation).into())
    }

    /// Takes the arrow of one of Mathematica's rules.
    pub(super) fn eat_arrow(&mut self) -> bool {
        ["->", ":>", "\\[Rule]", "→"].iter().any(|arrow| self.eat_all(arrow))
    }

    /// Skips FeynCalc's options, such as `, Explicit -> True`.
    pub(super) fn skip_options(&mut self) -> Result<()> {
        loop {
            let mut ahead = self.clone();
            let (is_listed, start, name) = (ahead.eat(b','), ahead.start(), ahead.word());
            if !is_listed || !ahead.eat_arrow() {
                return Ok(());
            } else if !is_among(name, OPTIONS) {
                return Err(self.error_at(
                    start,
                    format!("unknown option '{}', which may change the value", shortened(name)),
                ));
            }
            while ahead.peek().is_some_and(|byte| !matches!(byte, b',' | b']')) {
                ahead.skip_brackets(Notation::FeynCalc)?;
            }
            self.at = ahead.at;
        }
    }
}
