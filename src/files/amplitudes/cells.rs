//! Cuts a line of a table into cells, and reads the number in one.

use num_complex::Complex64;

use super::labels;
use super::names::is_one_of;
use crate::error::{Error, Result};
use crate::notation::input::parse_with;
use crate::notation::scanner::{Care, Scanner};

/// What stands between two cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiter {
    Character(char),
    Blanks,
}

impl Delimiter {
    /// The delimiter of a table. A title may have any punctuation, so the last line decides.
    pub(super) fn of(first_line: &str, line: &str) -> Self {
        let [semicolon, tab, comma] = [';', '\t', ','].map(Self::Character);
        // One number on a line, as Mathematica writes `1.5 + 2.*I`.
        let is_spaced = |line: &str| line.contains(" + ") || line.contains(" - ");
        if [first_line, line].into_iter().any(|line| is_spaced(line) && number(line).is_ok()) {
            return semicolon;
        }
        // Tabs may also merely align the cells of a table.
        let has_gap = |line: &str| line.starts_with('\t') || line.contains("\t\t");
        let is_regular =
            !has_gap(first_line) && first_line.matches('\t').count() == line.matches('\t').count();
        let is_padding = (has_gap(line) && !is_regular) || line.contains(",\t") || line.contains("\t,");
        let candidates = [semicolon, if is_padding { comma } else { tab }, comma].into_iter();
        let mut candidates = candidates.filter(|delimiter| delimiter.cells(line.trim()).nth(1).is_some());
        // A note beside the numbers may have any punctuation.
        let has_number =
            |delimiter: &Self| delimiter.cells(line).any(|cell| delimiter.content(cell) == Content::Number);
        let best = candidates.clone().chain([Self::Blanks]).find(has_number);
        best.or(candidates.next()).unwrap_or(Self::Blanks)
    }

    /// The cells without their padding and quotes. A delimiter within quotes or brackets does not count.
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let is_padding = |c: char| c.is_whitespace() || c == '\u{feff}';
        let mut rest = Some(line);
        // A bracket that nothing closes is an ordinary character.
        let after_last = ['"', ')', ']'].map(|closing| line.rfind(closing).map(|at| line.len() - at));
        let cells = std::iter::from_fn(move || {
            let text = rest?;
            let (mut closing, mut is_start, mut previous) = (None, true, ' ');
            let end = text.char_indices().find(|&(at, character)| {
                let is_closed = |kind: usize| after_last[kind].is_some_and(|left| left < text.len() - at);
                match character {
                    _ if closing.is_some() => closing = closing.filter(|&closing| closing != character),
                    _ if self.matches(character) => return true,
                    '"' if (is_start || previous == '"') && is_closed(0) => closing = Some('"'),
                    '(' if is_closed(1) => closing = Some(')'),
                    '[' if text[at + 1..].starts_with(['{', '(']) && is_closed(2) => closing = Some(']'),
                    _ => {}
                }
                (is_start, previous) = (is_start && is_padding(character), character);
                false
            });
            rest = end.map(|(at, delimiter)| &text[at + delimiter.len_utf8()..]);
            Some(&text[..end.map_or(text.len(), |(at, _)| at)])
        });
        let cells =
            cells.filter(move |cell| self != Self::Blanks || !cell.is_empty()).flat_map(move |cell| {
                let mut rest = Some(cell);
                std::iter::from_fn(move || {
                    let text = rest?;
                    let end = (self == Self::Blanks).then(|| end_of_touching_number(text)).flatten();
                    rest = end.map(|end| &text[end..]);
                    Some(&text[..end.unwrap_or(text.len())])
                })
            });
        cells.map(move |cell| match cell.trim_matches(is_padding) {
            quoted if quoted.starts_with('"') => quoted.trim_matches(|c| is_padding(c) || c == '"'),
            plain => plain,
        })
    }

    fn matches(self, character: char) -> bool {
        match self {
            Self::Character(delimiter) => character == delimiter,
            Self::Blanks => character.is_whitespace(),
        }
    }

    pub(super) fn has_decimal_comma(self, cell: &str) -> bool {
        self != Self::Blanks && !cell.starts_with('(') && cell.contains(',')
    }

    /// The number in a cell and whether it is written as a complex one, or what is wrong with it.
    pub(super) fn number(self, cell: &str) -> Result<(Complex64, bool), String> {
        if self.has_decimal_comma(cell) { number(&cell.replace(',', ".")) } else { number(cell) }
    }

    pub(super) fn is_complex(self, cell: &str) -> bool {
        self.number(cell).is_ok_and(|(_, is_complex)| is_complex)
    }

    pub(super) fn content(self, cell: &str) -> Content {
        let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}', '(', '.', ',', '\'']);
        let is_meant_as_number = unsigned.starts_with(|c: char| c.is_numeric() || c == '#' || c == '*')
            || unsigned.starts_with("Sqrt[")
            || is_one_of(
                unsigned,
                &["nan", "inf", "infinity", "indeterminate", "complexinfinity", "na", "n/a", "null", "none"],
            );
        match cell {
            "" => Content::Empty,
            _ if cell == "#" || cell.starts_with("# ") => Content::Text,
            _ if self.number(cell).is_ok() => Content::Number,
            _ if is_meant_as_number && !labels::is_structure(cell) => Content::Doubtful,
            _ => Content::Text,
        }
    }
}

/// Where the first number ends, if Fortran's fields of fixed width have left no blank before the next.
fn end_of_touching_number(text: &str) -> Option<usize> {
    let first = text.find('.')?;
    let second = first + 1 + text[first + 1..].find('.')?;
    if !text.bytes().all(|byte| byte.is_ascii_digit() || b".+-EeDd".contains(&byte)) {
        return None;
    }
    let start = text[..second].trim_end_matches(|c: char| c.is_ascii_digit());
    let is_signed =
        start.strip_suffix(['+', '-']).filter(|own| own.ends_with(|c: char| c.is_ascii_digit() || c == '.'));
    // The fields are alike, so the last one shows how much follows a point. A date has no such room.
    let end = first + text.len() - text.rfind('.')?;
    match is_signed {
        Some(own) if end >= second || end <= own.len() => Some(own.len()),
        _ => (first + 2 < end && end < second).then_some(end),
    }
}

pub(super) fn is_bare_integer(cell: &str) -> bool {
    cell.parse::<i64>().is_ok()
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Empty,
    Text,
    /// A damaged or missing number, or a label that starts like one, such as a date.
    Doubtful,
    Number,
}

impl Content {
    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Doubtful | Self::Number)
    }
}

pub(super) fn number(cell: &str) -> Result<(Complex64, bool), String> {
    if cell.is_empty() {
        return Err("a cell is empty: write 0 if that is meant".into());
    }
    if let Some(real) = cell.parse::<f64>().ok().filter(|real| real.is_normal()) {
        return Ok((real.into(), false));
    }
    // Fortran has no room for the letter before an exponent of three digits.
    if let Some((mantissa, exponent)) = cell.split_at_checked(cell.len().saturating_sub(4))
        && mantissa.contains('.')
        && matches!(exponent.as_bytes(), [b'+' | b'-', b'1'..=b'3', ..])
        && let Some(real) =
            format!("{mantissa}e{exponent}").parse::<f64>().ok().filter(|real| real.is_normal())
    {
        return Ok((real.into(), false));
    }
    parse_with(cell.as_bytes(), None, |scanner| scanner.complex()).map_err(|error| match error {
        Error::Syntax(error) => format!("{} is not a number: {}", error.origin, error.cause),
        _ => error.to_string(),
    })
}

impl Scanner<'_> {
    /// `1.5`, `1.5-2j`, `1.5 - 2im` or `1.5 - 2*I`, perhaps in brackets, `(1.5,-2)` or `Complex[1.5,-2]`.
    fn complex(&mut self) -> Result<(Complex64, bool)> {
        self.care = Care::Strict;
        if self.peek().is_some() && self.rest().starts_with(b"Complex[") {
            self.at += "Complex[".len();
            let re = self.number()?;
            self.expect(b',', "','")?;
            let im = self.number()?;
            return self.expect(b']', "']'").map(|()| (Complex64::new(re, im), true));
        }
        let is_bracketed = self.eat(b'(');
        let (first, is_imaginary) = self.part()?;
        let mut number =
            if is_imaginary { (Complex64::new(0.0, first), true) } else { (first.into(), false) };
        if !is_imaginary && is_bracketed && self.eat(b',') {
            number = (Complex64::new(first, self.number()?), true);
        } else if !is_imaginary && matches!(self.peek(), Some(b'+' | b'-')) {
            let (second, true) = self.part()? else {
                return Err(self.expected("i, j or I after an imaginary part"));
            };
            number = (Complex64::new(first, second), true);
        }
        if is_bracketed && !number.1 {
            // Spreadsheets can write a negative number this way.
            return Err(self.expected("an imaginary part, as brackets may stand for a minus sign"));
        }
        if is_bracketed {
            self.expect(b')', "')'")?;
        }
        Ok(number)
    }

    /// A signed number, and whether the imaginary unit follows.
    fn part(&mut self) -> Result<(f64, bool)> {
        let sign = if self.sign() == Some(true) { -1.0 } else { 1.0 };
        let unit = |scanner: &mut Self| b"ijIJ".iter().any(|&unit| scanner.eat(unit));
        if unit(self) {
            return Ok((sign, true));
        }
        let size = self.unsigned_number()?;
        let is_starred = self.eat(b'*');
        if self.rest().starts_with(b"im") {
            self.at += 2;
            return Ok((sign * size, true));
        }
        match unit(self) {
            false if is_starred => Err(self.expected("i, j or I")),
            is_imaginary => Ok((sign * size, is_imaginary)),
        }
    }
}
