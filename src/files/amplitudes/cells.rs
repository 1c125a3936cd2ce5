//! What one cell of a table or one entry of a list holds.

use num_complex::Complex64;

use super::names::{count_structures, is_one_of};
use crate::error::{Error, Result};
use crate::notation::decoded::shortened;
use crate::notation::input::parse_with;
use crate::notation::scanner::Scanner;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Empty,
    Text,
    /// It is no number, but may have been meant as one: `nan`, `#N/A`, `1.2.3` or `sqrt(2)`.
    Damaged,
    Number,
}

impl Content {
    pub(super) fn of(cell: &str) -> Self {
        const MISSING: &str = "nan inf infinity indeterminate na n/a null none";
        let bare = cell.trim_start_matches(|c: char| !c.is_alphanumeric());
        let starts_with_digit = |text: &str| text.starts_with(char::is_numeric);
        match cell {
            "" => Self::Empty,
            // These name a column more often than they are the imaginary unit.
            "i" | "j" => Self::Text,
            _ if number(cell).is_ok() => Self::Number,
            _ if cell.strip_prefix('#').is_some_and(starts_with_digit) || count_structures(cell) > 0 => {
                Self::Text
            }
            // A blank may have torn a sign or an exponent from its number.
            "+" | "-" | "\u{2212}" => Self::Damaged,
            _ if ["e-", "e+", "E-", "E+", "sqrt", "Sqrt"].iter().any(|start| bare.starts_with(start)) => {
                Self::Damaged
            }
            _ if starts_with_digit(bare) || is_one_of(bare, MISSING) => Self::Damaged,
            _ if cell.starts_with('*') || is_failed_formula(cell) => Self::Damaged,
            _ => Self::Text,
        }
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Damaged | Self::Number)
    }
}

pub(super) fn contents(cells: &[impl AsRef<str>]) -> Vec<Content> {
    cells.iter().map(|cell| Content::of(cell.as_ref())).collect()
}

pub(super) fn count_numbers(row: &[Content]) -> usize {
    row.iter().filter(|&&content| content == Content::Number).count()
}

/// The number of cells in a row, without the empty ones at its end.
pub(super) fn width(row: &[Content]) -> usize {
    row.iter().rposition(|&content| content != Content::Empty).map_or(0, |last| last + 1)
}

/// Whether a text starts with what a spreadsheet writes in place of a value.
pub(super) fn is_failed_formula(text: &str) -> bool {
    ["#N/A", "#DIV/0", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"]
        .iter()
        .any(|word| text.starts_with(word))
}

pub(super) fn is_integer(cell: &str) -> bool {
    cell.parse::<i64>().is_ok()
}

/// In `(1,5)` and `Complex[1,5]` the comma separates two parts.
pub(super) fn has_decimal_comma(cell: &str) -> bool {
    cell.contains(',') && !cell.ends_with([',', ')', ']'])
}

/// The number in a cell and whether it is written as a complex one, or what is wrong with it.
pub(super) fn number(cell: &str) -> Result<(Complex64, bool), String> {
    let plain =
        |text: &str| text.parse::<f64>().ok().filter(|real| real.is_normal() || matches!(text, "0" | "0.0"));
    if let Some(real) = plain(cell) {
        return Ok((real.into(), false));
    }
    if cell.is_empty() {
        return Err("a cell is empty: write 0 if that is meant".into());
    }
    if has_decimal_comma(cell) {
        return number(&cell.replace(',', "."))
            .map_err(|_| format!("\"{}\" is not a number", shortened(cell)));
    }
    // Fortran has no room for the letter before an exponent of three digits.
    if let Some((mantissa, exponent)) = cell.split_at_checked(cell.len().saturating_sub(4))
        && matches!(exponent.as_bytes(), [b'+' | b'-', b'1'..=b'3', ..])
        && mantissa.contains('.')
        && let Some(real) = plain(&format!("{mantissa}e{exponent}"))
    {
        return Ok((real.into(), false));
    }
    match parse_with(cell.as_bytes(), None, |scanner| scanner.complex()) {
        Ok(found) if found.0.is_finite() => Ok(found),
        Ok(_) => Err(format!("\"{}\" is not a finite number", shortened(cell))),
        Err(Error::Syntax(error)) => Err(format!("{} is not a number: {}", error.origin, error.cause)),
        Err(error) => Err(error.to_string()),
    }
}

impl Scanner<'_> {
    /// `1.5`, `3/2`, `1.5-2j`, `1.5 - 2im` or `1.5 - 2*I`, perhaps in brackets, `(1.5,-2)` or `Complex[1.5,-2]`.
    fn complex(&mut self) -> Result<(Complex64, bool)> {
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
        if self.eat(b'/') {
            return Ok((sign * size / self.unsigned_number()?, false));
        }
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
