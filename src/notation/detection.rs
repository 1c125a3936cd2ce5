//! Finds the notation of a text before it is parsed.

use super::decoded::shortened;
use super::reading::Reading;
use super::scanner::{Care, Scanner};
use super::tables::Notation;
use crate::error::{Error, Result};

/// The comment by which a file names its notation.
const MARK: &str = "notation:";

/// Whether ColorFull reads a word as a product of symbols, as it does `NcCF`.
pub(super) fn has_only_symbols(word: &str) -> bool {
    let mut rest = word.to_lowercase();
    ["sqrt", "nan", "inf", "nc", "cf", "tr", "i"]
        .into_iter()
        .for_each(|symbol| rest = rest.replace(symbol, ""));
    rest.bytes().all(|byte| byte.is_ascii_digit()) && word != "Tr"
}

/// Whether a `SUNT` ends as only FormCalc's do: in `0,0`, or in a name such as `Col1`.
fn has_ends_of_formcalc(text: &str) -> bool {
    let ends_so = |(at, _): (usize, &str)| {
        let arguments = text[at..].split(']').next().unwrap_or_default();
        let last = arguments.rsplit_once(',').map_or("", |parts| parts.1.trim());
        last == "0" || last.strip_prefix("Col").is_some_and(|number| number.parse::<u32>().is_ok())
    };
    text.match_indices("SUNT[").any(ends_so)
        || (text.contains("SUNT[") && text.contains("Index[Colour") && !text.contains("SUNTF"))
}

impl Scanner<'_> {
    /// Returns the notation and whether it has been named, and sets the rule for a slash. The scanner is at the start of
    /// a text, whose first expression begins at `first`.
    pub(super) fn notation(&mut self, reading: &Reading, first: usize) -> Result<(Notation, bool)> {
        let marked = self.clone().marked_notation();
        if let Some((asked, marked)) = reading.notation.zip(marked).filter(|pair| pair.0 != pair.1) {
            let cause = format!("the text says that its notation is {marked:?}, and not {asked:?}");
            return Err(self.error_at(0, cause));
        } else if let Some(named) = reading.notation.or(marked) {
            self.care = Care::File;
            return Ok((named, true));
        }
        let mut ahead = self.moved_to(first);
        let shown = match ahead.shown_notation() {
            // ColorFull's lines have no place for a charge.
            Notation::ColorFull if self.has_charges() => Notation::Ufo,
            shown => shown,
        };
        let has_lines = shown == Notation::ColorFull && ahead.peek().is_some();
        let has_name = |only, lacking| self.moved_to(first).has_name_of(only, lacking);
        let has_sums = || ["SumOver[", "IndexDelta["].iter().any(|name| self.text().contains(name));
        let notation = match shown {
            Notation::FeynCalc if has_ends_of_formcalc(self.text()) => Notation::FormCalc,
            Notation::FeynCalc if has_name(Notation::FormCalc, shown) => Notation::FormCalc,
            Notation::FeynCalc if has_sums() && !has_name(shown, Notation::FormCalc) => Notation::FormCalc,
            // Version 0.1 knew FORM's notation only by its prefix and its comments.
            _ if reading.is_from_old_pickle => shown,
            _ if self.is_form_program() => Notation::Form,
            _ if !has_lines && has_name(Notation::Form, Notation::Ufo) => Notation::Form,
            _ => shown,
        };
        self.care = match has_lines {
            _ if reading.is_from_old_pickle => Care::File,
            true => Care::BesideLines,
            false => Care::Strict,
        };
        Ok((notation, false))
    }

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

    /// Whether the rest of the text has a function or a symbol of the notation `only` that is not in `lacking`. A name
    /// that ends in `_` is FORM's, wherever else it is read.
    fn has_name_of(mut self, only: Notation, lacking: Notation) -> bool {
        while let Some(byte) = self.peek() {
            // An index may have any name, and stands before or after a comma.
            let (follows_comma, word) = (byte == b',' && self.eat(b','), self.word());
            let is_index = follows_comma || (!word.is_empty() && self.peek() == Some(b','));
            // FORM alone has vectors in place of indices, and summed indices such as `N1_?`.
            let is_summed = word.ends_with('_') && self.rest().starts_with(b"?");
            if only == Notation::Form && (is_summed || word.starts_with("cOlp")) && !self.is_defined(word) {
                return true;
            } else if !is_index && word.is_empty() {
                self.skip_character();
            } else if !is_index
                && (!lacking.has(word) || word.ends_with('_'))
                && only.has(word)
                && !self.is_declared(word)
                && !self.is_defined(word)
            {
                return true;
            }
        }
        false
    }

    fn has_name_of_mathematica(&self, start: &str) -> bool {
        let is_known = |word| Notation::FeynCalc.has(word) || Notation::FormCalc.has(word);
        self.text()[self.at..].match_indices(start).any(|(at, _)| {
            let mut ahead = self.moved_to(self.at + at);
            let (is_commented, word) = (
                ahead.since(0).rsplit('\n').next().is_some_and(|line| line.starts_with(['#', '*'])),
                ahead.word(),
            );
            !is_commented && is_known(word) && !ahead.is_defined(word)
        })
    }

    /// Whether a word is one of the user's names.
    pub(super) fn is_own(&self, word: &str) -> bool {
        self.is_declared(word)
            || self.is_defined(word)
            || (self.carries_all()
                && !has_only_symbols(word)
                && !Notation::ALL.iter().any(|notation| notation.has(word)))
    }

    /// The notation that the first tensor shows, where the scanner then stops. Without a tensor, the symbols show it.
    fn shown_notation(&mut self) -> Notation {
        if self.peek() == Some(b'*') {
            return Notation::Form;
        }
        // What is carried along may have brackets of any kind, and may come before the first tensor.
        if self.has_own_names() && ["SUN", "FASUN"].iter().any(|start| self.has_name_of_mathematica(start)) {
            return Notation::FeynCalc;
        }
        let (mut by_symbols, mut has_ca, mut has_invariant) = (Notation::ColorFull, false, false);
        while let Some(byte) = self.peek() {
            let is_exponent = self.since(0).ends_with(|c: char| c.is_ascii_digit() || c == '.');
            let (start, word) = (self.at, self.word());
            let (next, is_declared) = (self.peek(), self.is_own(word) && !word.starts_with("cOl"));
            let is_known = is_declared || has_only_symbols(word);
            match word {
                "" if matches!(byte, b'[' | b'{') => return Notation::ColorFull,
                "" if self.rest().starts_with(b"/.")
                    && !self.rest().get(2).is_some_and(u8::is_ascii_digit) =>
                {
                    return Notation::FeynCalc;
                }
                "" | "Sqrt" | "sqrt" => self.skip_character(),
                _ if word.starts_with("cOl") && !is_declared => return Notation::Form,
                "SUNN" | "Tf" => by_symbols = Notation::FeynCalc,
                // An answer in Casimirs has CA in every notation.
                "CA" => has_ca = true,
                "NA" | "NR" => has_invariant = true,
                _ if self.moved_to(start).at_contraction() => {
                    by_symbols = if next == Some(b'[') { Notation::FeynCalc } else { by_symbols };
                    has_invariant = true;
                    self.skip_character();
                }
                _ if next == Some(b'=') && !is_known => by_symbols = Notation::Ufo,
                _ if Notation::FeynCalc.function(word).is_some() && !is_declared => {
                    return Notation::FeynCalc;
                }
                _ if is_exponent
                    && word
                        .strip_prefix(['e', 'E', 'd', 'D'])
                        .is_some_and(|rest| rest.starts_with(char::is_numeric)) => {}
                _ if is_declared
                    && self.rest().starts_with(b"[")
                    && self.at == start + word.len()
                    && !self.at_lines() =>
                {
                    return Notation::FeynCalc;
                }
                _ if is_declared
                    && next == Some(b'(')
                    && self.at == start + word.len()
                    && !self.at_tensor(Notation::Ufo, word) =>
                {
                    by_symbols = Notation::Ufo;
                    let _ = self.skip_brackets(Notation::Ufo);
                }
                _ if next == Some(b'(') && (!is_known || self.at_tensor(Notation::Ufo, word)) => {
                    return Notation::Ufo;
                }
                _ if next == Some(b'[') && !is_known && !self.at_lines() => {
                    return Notation::FeynCalc;
                }
                _ if is_declared && by_symbols == Notation::ColorFull => by_symbols = Notation::Ufo,
                _ => {}
            }
        }
        match by_symbols {
            Notation::ColorFull | Notation::Ufo if has_invariant => Notation::Ufo,
            _ if has_ca => Notation::FeynCalc,
            notation => notation,
        }
    }

    /// Whether the square bracket that comes next holds ColorFull's lines.
    fn at_lines(&self) -> bool {
        let mut ahead = self.moved_to(self.at + 1);
        let _ = ahead.eat(b'f') || ahead.eat(b'd');
        let is_parton = |byte: &u8| byte.is_ascii_digit() || b", -".contains(byte);
        ahead.peek() == Some(b']')
            || ((ahead.eat(b'{') || ahead.eat(b'('))
                && (!self.has_own_names()
                    || matches!(ahead.rest().iter().find(|byte| !is_parton(byte)), Some(b'}' | b')'))))
    }

    /// Whether a word that has just been read is a function here, even if it is also a symbol, as `d` may be.
    pub(super) fn at_tensor(&self, notation: Notation, word: &str) -> bool {
        notation.function(word).is_some() && (!self.is_declared(word) || self.has_two_arguments(notation))
    }

    /// The error for a name that `notation` lacks. `what` is "symbol" or "function".
    pub(super) fn unknown(&self, word: &str, start: usize, what: &str, notation: Notation) -> Error {
        let other = if notation.is_mathematica() { Notation::FormCalc } else { Notation::Form };
        let cure = match notation.vocabulary() {
            _ if other != notation && other.has(word) => naming(other),
            names if what == "function" => {
                format!("{names}; give it a meaning with `define`, or take it along with `carry`")
            }
            names => format!("{names}; declare a symbol of your own with `symbols {}`", shortened(word)),
        };
        self.error_at(start, format!("unknown {what} '{}'", shortened(word))).with_cure(cure)
    }
}

/// The cure for a text that may be meant in this notation.
pub(super) fn naming(notation: Notation) -> String {
    let [name, title] = notation.grammar().names;
    format!(
        "if this is {title} notation, say so with `notation {name}` or with a first line '# {MARK} {name}'"
    )
}
