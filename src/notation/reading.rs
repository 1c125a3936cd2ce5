//! What is decided about a text before it is parsed: its notation, and its symbols.

use super::decoded::shortened;
use super::scanner::Scanner;
use crate::algebra::exact::Exact;
use crate::algebra::tensor::{GaugeGroup, Notation};
use crate::error::{Error, Result, refuse};

/// The comment by which a file names its notation.
const MARK: &str = "notation:";

/// How a text is to be read.
///
/// ```
/// use colorfull::{Expression, text::Reading};
///
/// let reading = Reading::default().with_symbols(["nf"])?;
/// let factor = Expression::from_text_with("nf*Tr(a,a)/(Nc + 1)", &reading)?.contract()?;
/// assert_eq!(factor.to_text(factor.notation())?, "nf*TR*(Nc - 1)");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Reading {
    notation: Option<Notation>,
    pub(super) symbols: Vec<String>,
    pub(super) has_partons: bool,
    pub(super) group: GaugeGroup,
    pub(super) tr: Option<Exact>,
    pub(super) is_from_old_pickle: bool,
}

/// Without a notation, the text's first tensor shows which it is.
impl From<Option<Notation>> for Reading {
    fn from(notation: Option<Notation>) -> Self {
        Self { notation, ..Self::default() }
    }
}

impl Reading {
    /// Takes integers for the numbers of partons, as in a basis, and never for fixed colours.
    pub fn with_partons(self) -> Self {
        Self { has_partons: true, ..self }
    }

    /// For an expression in another group than SU(N). CF, CA and the other invariants then stand for that group's.
    pub fn with_group(self, group: GaugeGroup) -> Self {
        Self { group, ..self }
    }

    /// A denominator or a root whose terms differ in their powers of TR gets this value for TR, in place of 1/2.
    pub fn with_tr(self, tr: Option<Exact>) -> Self {
        Self { tr, ..self }
    }

    pub(crate) fn tr(&self) -> Option<&Exact> {
        self.tr.as_ref()
    }

    /// For the text in a pickle of version 0.1. Where it could mean two things, it keeps the meaning that it had then.
    pub fn of_old_pickle(self) -> Self {
        Self { is_from_old_pickle: true, ..self }
    }

    /// Declares names that stand for real numbers, and that are carried along into the answer.
    pub fn with_symbols(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        for name in names {
            let name = name.as_ref().trim();
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || c == '_')
            {
                refuse!(
                    Invalid,
                    "'{}' cannot be a symbol: a name has a letter, and then letters, digits and _",
                    shortened(name)
                );
            }
            let is_taken =
                |notation: &Notation| notation.symbol(name).is_some() || name.eq_ignore_ascii_case("sqrt");
            if Notation::ALL.iter().any(is_taken) {
                refuse!(Invalid, "'{name}' has a meaning already, so it cannot be a symbol of your own");
            }
            self.symbols.push(name.into());
        }
        Ok(self)
    }
}

/// Whether it is what ColorFull reads as a product, such as `NcCF`.
pub(super) fn has_only_symbols(word: &str) -> bool {
    let mut rest = word.to_lowercase();
    ["sqrt", "nan", "inf", "nc", "cf", "tr", "i"]
        .into_iter()
        .for_each(|symbol| rest = rest.replace(symbol, ""));
    rest.bytes().all(|byte| byte.is_ascii_digit()) && word != "Tr"
}

/// Whether there is anything that only FormCalc writes.
fn is_formcalc(text: &str) -> bool {
    let ends_as_formcalc = |(at, _): (usize, &str)| {
        let arguments = text[at..].split(']').next().unwrap_or_default();
        let last = arguments.rsplit(',').next().unwrap_or_default().trim();
        let is_colour = last.strip_prefix("Col").is_some_and(|number| number.parse::<u32>().is_ok());
        arguments.contains(',') && (last == "0" || is_colour)
    };
    let mut lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    lines.any(|line| ["SUNTSum", "SumOver", "IndexDelta"].iter().any(|name| line.contains(name)))
        || text.match_indices("SUNT[").any(ends_as_formcalc)
        || (text.contains("SUNT[") && text.contains("Index[Colour") && !text.contains("SUNTF"))
}

impl Scanner<'_> {
    /// The notation, and whether it has been named. This is for the start of a text, and `first` is where its first
    /// expression begins.
    pub(super) fn notation(&mut self, reading: &Reading, first: usize) -> Result<(Notation, bool)> {
        let named = match (reading.notation, self.clone().marked_notation()) {
            (Some(asked), Some(marked)) if asked != marked => {
                return Err(self.error_at(
                    0,
                    format!("the text says that its notation is {marked:?}, and not {asked:?}"),
                ));
            }
            (asked, marked) => asked.or(marked),
        };
        let notation = match named.unwrap_or_else(|| self.moved_to(first).shown_notation()) {
            Notation::FeynCalc if named.is_none() && is_formcalc(self.text()) => Notation::FormCalc,
            notation => notation,
        };
        if notation == Notation::Form {
            self.start_with_star_comments();
        }
        Ok((notation, named.is_some()))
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

    /// The first tensor shows the notation. FORM's cannot be told from UFO's, unless its names have their prefix.
    fn shown_notation(mut self) -> Notation {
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
                _ if next == Some(b'[') && !is_known && !self.at_lines() => return Notation::FeynCalc,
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

    /// `what` is "symbol" or "function".
    pub(super) fn unknown(&self, word: &str, start: usize, what: &str, notation: Notation) -> Error {
        let elsewhere = [Notation::Form, Notation::FormCalc].into_iter().find(|&other| {
            let is_there = other.symbol(word).is_some() || other.function(word).is_some();
            is_there && other.is_mathematica() == notation.is_mathematica() && other != notation
        });
        let advice = match elsewhere {
            Some(other) => {
                format!("{} notation must be asked for, with {}", other.grammar().names[1], asking_for(other))
            }
            None if what == "symbol" => {
                format!(
                    "{}; declare a symbol of your own with --symbols {1} (in Python, symbols=\"{1}\")",
                    notation.vocabulary(),
                    shortened(word)
                )
            }
            None => notation.vocabulary(),
        };
        self.error_at(start, format!("unknown {what} '{}': {advice}", shortened(word)))
    }
}

/// How a notation is named, for a message.
pub(super) fn asking_for(notation: Notation) -> String {
    format!("--notation {0} (in Python, notation=\"{0}\")", notation.name())
}
