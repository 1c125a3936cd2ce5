//! Cuts a line of a table into cells, and reads the number in one.

use num_complex::Complex64;

use crate::error::{Error, Result};
use crate::text::format::parse_with;
use crate::text::scanner::Scanner;

/// What stands between two cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiter {
    Character(char),
    Blanks,
}

impl Delimiter {
    /// The delimiter of a line of numbers.
    pub(super) fn of(line: &str) -> Self {
        let has_several = |delimiter: &Self| delimiter.cells(line.trim()).nth(1).is_some();
        let [semicolon, tab, comma] = [';', '\t', ','].map(Self::Character);
        // Tabs may also merely pad the cells of a comma-separated table.
        let is_padding =
            line.starts_with('\t') || line.contains(",\t") || line.contains("\t,") || line.contains("\t\t");
        [semicolon, if is_padding { comma } else { tab }, comma]
            .into_iter()
            .find(has_several)
            .unwrap_or(Self::Blanks)
    }

    /// The cells without their padding and quotes. A delimiter within quotes or brackets does not count.
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> {
        let (mut is_quoted, mut is_bracketed) = (false, false);
        let is_delimiter = move |character: char| {
            is_quoted ^= character == '"';
            is_bracketed = character == '(' || (is_bracketed && character != ')');
            let matches = match self {
                Self::Character(delimiter) => character == delimiter,
                Self::Blanks => character.is_whitespace(),
            };
            matches && !is_quoted && !is_bracketed
        };
        let cells = line.split(is_delimiter).filter(move |cell| self != Self::Blanks || !cell.is_empty());
        cells.map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}')))
    }
}

/// Whether a cell is meant as a number, even if it is a damaged one.
pub(super) fn looks_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}', '(', '.', ',', '\'']);
    let is_word = |word: &str| unsigned.eq_ignore_ascii_case(word);
    unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '#' || c == '*')
        || ["nan", "inf", "infinity", "na", "n/a", "null"].into_iter().any(is_word)
}

/// The number in a cell and whether it is written as a complex one, or what is wrong with it.
pub(super) fn number(cell: &str) -> Result<(Complex64, bool), String> {
    if let Some(real) = cell.parse::<f64>().ok().filter(|real| real.is_normal()) {
        return Ok((real.into(), false));
    }
    parse_with(cell.as_bytes(), None, |scanner| scanner.complex()).map_err(|error| match error {
        Error::Syntax(error) => format!("{} is not a number: {}", error.origin, error.cause),
        _ => error.to_string(),
    })
}

impl Scanner<'_> {
    /// `1.5`, `1.5-2j` or `1.5 - 2*I`, perhaps in brackets, or Fortran's `(1.5,-2)`.
    fn complex(&mut self) -> Result<(Complex64, bool)> {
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
        match unit(self) {
            false if is_starred => Err(self.expected("i, j or I")),
            is_imaginary => Ok((sign * size, is_imaginary)),
        }
    }
}
