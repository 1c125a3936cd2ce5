//! Refuses the tables that fit the basis, but may well mean something else.

use super::super::cells::is_bare_integer;
use super::super::headings::counts_columns;
use super::super::names;
use super::{Choice, Layout};

impl Layout<'_> {
    pub(super) fn check_meaning(&self, choice: &Choice) -> Result<(), &'static str> {
        let has_name = |is_wanted: fn(&str) -> bool| choice.names.iter().any(|name| is_wanted(name));
        let is_polar = has_name(names::is_phase) && !choice.names.contains(&"space");
        if is_polar && !has_name(names::is_part) && !self.shape.is_complex {
            return Err("the header has a phase: give real and imaginary parts instead");
        }
        let is_numbered = choice.chosen.first() > Some(&0) && !self.shape.fits_across(choice.chosen.len());
        if is_numbered && self.row_numbers.as_ref().is_some_and(|numbers| !numbers.is_sorted()) {
            return Err("the numbers in the first column are out of order: sort the rows by vector");
        }
        Ok(())
    }

    /// For columns that no header has settled.
    pub(super) fn check_guess(&self, choice: &Choice, headings: &[Vec<&str>]) -> Result<(), &'static str> {
        let names =
            Vec::from_iter(choice.chosen.iter().filter_map(|&column| choice.names.get(column).copied()));
        if names::are_two_series(&names, self.shape.size) {
            return Err(
                "the header numbers two sets of columns: mark real and imaginary parts with re and im",
            );
        }
        let has_decimals = |row: &&str| !self.delimiter.cells(row).any(is_bare_integer);
        let may_be_header = choice.names.is_empty() && counts_columns(self.delimiter, &self.cells) == Some(2);
        if may_be_header
            && self.shape.fits(2)
            && self.rows.len() > 1
            && self.rows[1..].iter().all(has_decimals)
        {
            return Err("'0,1' may be a header or numbers: write '0.0,1.0', or name the columns");
        }
        // A spreadsheet writes neither a sign nor a last 0 after its decimal comma.
        let is_decimal = |row: &&str| {
            row.split_once(',').is_some_and(|(whole, decimals)| {
                is_bare_integer(whole)
                    && decimals.bytes().all(|byte| byte.is_ascii_digit())
                    && !decimals.ends_with('0')
            })
        };
        let has_one_name = self.cells.len() == 2 && headings.last().is_some_and(|names| names.len() == 1);
        if has_one_name && self.rows.iter().all(is_decimal) {
            return Err(
                "the commas may be decimal ones: end the rows with ';' if they are, or else name both columns",
            );
        }
        Ok(())
    }
}
