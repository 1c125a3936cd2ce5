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
        let shown = ahead.shown_notation();
        let has_lines = shown == Notation::ColorFull && ahead.peek().is_some();
        let has_name = |only, lacking| self.moved_to(first).has_name_of(only, lacking);
        let notation = match shown {
            Notation::FeynCalc if has_ends_of_formcalc(self.text()) => Notation::FormCalc,
            Notation::FeynCalc if has_name(Notation::FormCalc, shown) => Notation::FormCalc,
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

    /// Whether the rest of the text has a function or a symbol of the notation `only` that is not in `lacking`.
    fn has_name_of(mut self, only: Notation, lacking: Notation) -> bool {
        while let Some(byte) = self.peek() {
            // An index may have any name, and stands before or after a comma.
            let (follows_comma, word) = (byte == b',' && self.eat(b','), self.word());
            let is_index = follows_comma || (!word.is_empty() && self.peek() == Some(b','));
            if !is_index && word.is_empty() {
                self.skip_character();
            } else if !is_index && !lacking.has(word) && only.has(word) && !self.is_declared(word) {
                return true;
            }
        }
        false
    }

    /// The notation that the first tensor shows, where the scanner then stops. Without a tensor, the symbols show it.
    fn shown_notation(&mut self) -> Notation {
        if self.peek() == Some(b'*') {
            return Notation::Form;
        }
        let (mut by_symbols, mut has_ca, mut has_invariant) = (Notation::ColorFull, false, false);
        while let Some(byte) = self.peek() {
            let is_exponent = self.since(0).ends_with(|c: char| c.is_ascii_digit() || c == '.');
            let (start, word) = (self.at, self.word());
            let (next, is_declared) = (self.peek(), self.is_declared(word));
            let is_known = is_declared || has_only_symbols(word);
            match word {
                "" if matches!(byte, b'[' | b'{') => return Notation::ColorFull,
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
        (ahead.eat(b'f') || ahead.eat(b'd'), ahead.peek()).1.is_some_and(|byte| matches!(byte, b'{' | b'('))
    }

    /// Whether a word that has just been read is a function here, even if it is also a symbol, as `d` may be.
    pub(super) fn at_tensor(&self, notation: Notation, word: &str) -> bool {
        let mut ahead = self.clone();
        let has_indices = ahead.eat(notation.grammar().brackets[0]) && {
            let _ = (ahead.sign(), ahead.word(), ahead.digits());
            ahead.peek() == Some(b',')
        };
        notation.function(word).is_some() && (has_indices || !self.is_declared(word))
    }

    /// The error for a name that `notation` lacks. `what` is "symbol" or "function".
    pub(super) fn unknown(&self, word: &str, start: usize, what: &str, notation: Notation) -> Error {
        let other = if notation.is_mathematica() { Notation::FormCalc } else { Notation::Form };
        let cure = match notation.vocabulary() {
            _ if other != notation && other.has(word) => naming(other),
            names if what == "function" => names,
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
