//! Tables whose cells are separated by commas, semicolons, tabs or blanks.

use std::path::Path;

use num_complex::Complex64;

use super::Table;
use super::cells::{Delimiter, looks_numeric, number};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::text::source::Source;

/// The names of a first column that only counts the rows.
const COUNTERS: [&str; 8] = ["", "index", "event", "id", "n", "row", "vector", "helicity"];

pub(super) fn read(bytes: &[u8], name: &Path, size: usize) -> Result<Matrix<Complex64>> {
    let source = Source::new(bytes, Some(name));
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{feff}' | '\u{1a}');
    let lines =
        source.text.split(['\n', '\r']).map(without_comment).filter(|line| !line.chars().all(is_filler));
    let Some(last) = lines.clone().next_back() else {
        return Err(source.error(source.text.len(), "the file holds no data".into()));
    };
    let mut reader = Reader {
        source: &source,
        // A title may have any punctuation, so the numbers decide.
        delimiter: Delimiter::of(last),
        table: Table { rows: 0, columns: 0, entries: Vec::new(), is_complex: false, imaginary: Vec::new() },
        header: Vec::new(),
        has_counter: false,
        column_order: Vec::new(),
        decimal_mark: None,
    };
    let mut first_row = last;
    for line in lines {
        reader.line(line)?;
        if reader.table.rows == 1 {
            first_row = line;
        }
    }
    reader.table.amplitudes(size).map_err(|cause| error_at(&source, first_row, cause))
}

/// A comment starts a line or follows a blank, so that a spreadsheet's `#N/A` is none.
fn without_comment(line: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        let is_failure = ["#N/A", "#DIV/0", "#NUM!", "#VALUE!", "#REF!", "#NAME?"]
            .iter()
            .any(|word| line[at..].starts_with(word));
        !is_failure && line[..at].chars().next_back().is_none_or(|c| c.is_whitespace() || c == '"')
    };
    line.match_indices('#').find(is_comment).map_or(line, |(at, _)| &line[..at])
}

/// An error at a part of the source's text.
fn error_at(source: &Source, part: &str, cause: String) -> Error {
    source.error(part.as_ptr().addr() - source.text.as_ptr().addr(), cause)
}

struct Reader<'a> {
    source: &'a Source<'a>,
    delimiter: Delimiter,
    table: Table,
    /// The last line before the numbers.
    header: Vec<&'a str>,
    has_counter: bool,
    column_order: Vec<usize>,
    decimal_mark: Option<char>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str) -> Result<()> {
        let mut cells: Vec<_> = self.delimiter.cells(line).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if self.table.rows == 0 {
            if is_heading(&cells) {
                self.header = cells;
                return Ok(());
            }
            self.start_table(cells.len());
        }
        let cells = cells.get(usize::from(self.has_counter)..).unwrap_or_default();
        if cells.len() != self.table.columns {
            let cause = format!(
                "this row has {} numbers, but those before it have {}",
                cells.len(),
                self.table.columns
            );
            return Err(error_at(self.source, line, cause));
        }
        for column in 0..cells.len() {
            let cell = cells[self.column_order.get(column).copied().unwrap_or(column)];
            let (entry, is_complex) = self.cell(cell).map_err(|cause| error_at(self.source, cell, cause))?;
            self.table.entries.push(entry);
            self.table.is_complex |= is_complex;
        }
        self.table.rows += 1;
        Ok(())
    }

    fn start_table(&mut self, cells: usize) {
        let names = if self.header.len() == cells { &self.header[..] } else { &[] };
        self.has_counter =
            cells > 1 && names.first().is_some_and(|first| COUNTERS.contains(&&*first.to_lowercase()));
        let names = &names[self.has_counter.into()..];
        self.column_order = numbered_order(names);
        let names = self.column_order.iter().map(|&column| names[column]);
        self.table.imaginary =
            names.enumerate().filter(|(_, name)| is_imaginary(name)).map(|(at, _)| at).collect();
        self.table.columns = cells - usize::from(self.has_counter);
    }

    fn cell(&mut self, cell: &str) -> Result<(Complex64, bool), String> {
        let comma_is_decimal = !cell.starts_with('(') && self.delimiter != Delimiter::Blanks;
        for mark in
            ['.', ','].into_iter().filter(|&mark| cell.contains(mark) && (mark == '.' || comma_is_decimal))
        {
            if *self.decimal_mark.get_or_insert(mark) != mark {
                return Err(
                    "the table has both decimal points and decimal commas, so one may group thousands".into(),
                );
            }
        }
        if comma_is_decimal && cell.contains(',') { number(&cell.replace(',', ".")) } else { number(cell) }
    }
}

/// A title or a header: mostly words, or the numbered columns that pandas writes after an empty corner.
fn is_heading(cells: &[&str]) -> bool {
    let is_numbered = cells.len() > 1
        && cells[0].is_empty()
        && (0..).zip(&cells[1..]).all(|(k, cell)| cell.parse() == Ok(k));
    let numeric = cells.iter().filter(|cell| looks_numeric(cell)).count();
    is_numbered || (2 * numeric < cells.len() && !cells.first().is_some_and(|first| looks_numeric(first)))
}

/// The columns by the numbers in their names if those count from 0 or 1, and otherwise as they stand.
fn numbered_order(names: &[&str]) -> Vec<usize> {
    let number = |name: &&str| name.trim_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok();
    let as_they_stand: Vec<usize> = (0..names.len()).collect();
    let Some(numbers) = names.iter().map(number).collect::<Option<Vec<_>>>() else {
        return as_they_stand;
    };
    let mut sorted = as_they_stand.clone();
    sorted.sort_by_key(|&column| numbers[column]);
    let last =
        sorted.iter().try_fold(0, |last, &column| (numbers[column] <= last + 1).then_some(numbers[column]));
    if last.is_some() { sorted } else { as_they_stand }
}

/// `im`, `Im(A1)`, `imag_2`, `a3_im` and the like.
fn is_imaginary(name: &str) -> bool {
    let name = name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.any(|word| matches!(word, "im" | "imag" | "imaginary" | "ima"))
}
