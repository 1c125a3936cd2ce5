//! Cuts the text of a table into rows and cells.

use std::borrow::Cow;

use super::cells::{Content, contents, count_numbers, is_failed_formula, number};
use crate::error::Result;
use crate::runtime::memory;

/// The separator that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';
/// If several give as many numbers, the first is taken. So `1,5;2,5` has decimal commas.
pub(super) const SEPARATORS: [u8; 5] = [b';', b'\t', b'|', b',', BLANKS];

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '"' | '\u{feff}' | '\u{1a}')
}

/// The lines that are not blank, each trimmed and after its offset.
pub(super) fn lines(text: &str) -> impl DoubleEndedIterator<Item = (usize, &str)> + Clone {
    let lines = text.split('\n').flat_map(|line| line.split('\r'));
    let trimmed =
        lines.map(|line| line.trim_start_matches('\u{feff}').trim()).filter(|line| !line.is_empty());
    trimmed.map(move |line| (line.as_ptr().addr() - text.as_ptr().addr(), line))
}

/// Checks that there is room for two copies of the text, and for the cells of a few of its widest rows.
pub(super) fn require_room(text: &str) -> Result<()> {
    let breaks =
        |line: &str| line.bytes().filter(|byte| matches!(byte, b',' | b';' | b'|' | ..=b' ')).count();
    let widest = lines(text).map(|(_, line)| 8 * line.len() + 200 * breaks(line)).max().unwrap_or(0);
    memory::require((2 * text.len() + widest) as f64, super::what)
}

/// The text with spaces in place of its comments, so that the rest keeps its offsets.
pub(super) fn without_comments(text: &str) -> Cow<'_, str> {
    let mut result = Cow::Borrowed(text);
    for (offset, line) in lines(if text.contains('#') { text } else { "" }) {
        let mut quotes = 0;
        let comment = line.match_indices(['"', '#']).find(|&(at, mark)| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            quotes += usize::from(mark == "\"");
            // `run #2`, `event #,` and `, # of jets,` are cells.
            let follows_cell = || {
                before.ends_with(char::is_whitespace)
                    && !(before.trim_end().ends_with([',', ';', '|']) && after.contains([',', ';', '|']))
                    && !after.starts_with(|c: char| c.is_ascii_digit() || ",;|\t".contains(c))
            };
            mark == "#" && quotes % 2 == 0 && !is_failed_formula(&line[at..]) && (at == 0 || follows_cell())
        });
        if let Some((at, _)) = comment {
            result.to_mut().replace_range(offset + at..offset + line.len(), &" ".repeat(line.len() - at));
        }
    }
    result
}

/// If blanks separate the cells, turns tabs and wide blanks into a space for each of their bytes.
pub(super) fn with_plain_blanks(mut text: Cow<'_, str>, separator: u8) -> Cow<'_, str> {
    for blank in ["\t", "\u{a0}", "\u{2009}", "\u{202f}"] {
        if separator == BLANKS && text.contains(blank) {
            text = text.replace(blank, &" ".repeat(blank.len())).into();
        }
    }
    text
}

/// The separator that finds the most numbers in the last row, and what that row's cells then hold.
pub(super) fn find_separator(text: &str) -> Option<(u8, Vec<Content>)> {
    // Only so many lines of text may follow the last numbers.
    let mut last_lines = lines(text).rev().filter(|(_, line)| line.contains(char::is_alphanumeric)).take(100);
    let is_spaced_number =
        |line: &str| (line.contains(" + ") || line.contains(" - ")) && number(line).is_ok();
    last_lines.find_map(|(_, line)| {
        // Blanks do not separate in a column of numbers such as `1.5 + 2 I`.
        if number(line).is_ok() && lines(text).any(|(_, line)| is_spaced_number(line)) {
            return Some((b';', vec![Content::Number]));
        }
        let occurs = |&separator: &u8| separator == BLANKS || line.contains(char::from(separator));
        let splits = SEPARATORS.into_iter().filter(occurs).map(|used| (used, contents(&cells(line, used))));
        // A note beside the numbers may hold more numbers between its blanks.
        let merit = |(used, row): &(u8, Vec<Content>)| {
            let count = count_numbers(row);
            (*used != BLANKS && count > 1 && !row.contains(&Content::Damaged), count)
        };
        splits.filter(|(_, row)| row.contains(&Content::Number)).rev().max_by_key(merit)
    })
}

pub(super) fn cells(line: &str, separator: u8) -> Vec<String> {
    let line = with_plain_blanks(line.into(), separator);
    let mut rows = Rows::new(&line, 0, separator);
    rows.next().map_or_else(Vec::new, |row| row.cells.into_iter().map(Cow::into_owned).collect())
}

/// A row that is not empty. Its cells have lost their quotes and padding.
pub(super) struct Row<'text, 'cells> {
    pub(super) offset: usize,
    pub(super) text: &'text str,
    pub(super) cells: Vec<Cow<'cells, str>>,
}

impl Row<'_, '_> {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// Roughly where a cell is, for a message.
    pub(super) fn offset_of(&self, column: usize) -> usize {
        let find = |from: usize, cell: &str| self.text[from..].find(cell).map(|at| from + at);
        let skip = |from, cell: &Cow<str>| find(from, cell).map_or(from, |at| at + cell.len());
        let from = self.cells.iter().take(column).fold(0, skip);
        self.offset + find(from, self.cell(column)).unwrap_or(from)
    }

    /// Such a row has swallowed those after it.
    pub(super) fn has_open_quote(&self) -> bool {
        self.text.contains('"') && self.text.matches('"').count() % 2 == 1 && self.text.contains(['\n', '\r'])
    }
}

pub(super) struct Rows<'text> {
    text: &'text str,
    start: usize,
    separator: u8,
    reader: csv::Reader<&'text [u8]>,
    record: csv::StringRecord,
}

impl<'text> Rows<'text> {
    /// The rows from the offset `start` on.
    pub(super) fn new(text: &'text str, start: usize, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator);
        let reader = builder.from_reader(&text.as_bytes()[start..]);
        Self { text, start, separator, reader, record: csv::StringRecord::new() }
    }

    pub(super) fn next(&mut self) -> Option<Row<'text, '_>> {
        let (offset, text) = loop {
            let from = self.start + self.reader.position().byte() as usize;
            // Valid text in memory, with rows of any length, gives no errors.
            self.reader.read_record(&mut self.record).ok().filter(|&is_read| is_read)?;
            let to = self.start + self.reader.position().byte() as usize;
            let text = self.text[from..to].trim_start_matches(['\n', '\r']);
            if !text.chars().all(|c| is_padding(c) || matches!(c, ',' | ';' | '|')) {
                break (to - text.len(), text.trim_end_matches(['\n', '\r']));
            }
        };
        let mut cells = Vec::with_capacity(self.record.len());
        let (mut fields, mut has_brackets) = (self.record.iter(), text.contains('(') || text.contains('['));
        while let Some(field) = fields.next() {
            let mut cell = Cow::Borrowed(field.trim_matches(is_padding));
            if has_brackets && depth(field) > 0 {
                // A separator within brackets belongs to the cell, as in (1.5,-2) or T(3,1,2).
                let (mut joined, mut open, mut ahead) = (field.to_owned(), depth(field), fields.clone());
                while open > 0
                    && let Some(next) = ahead.next()
                {
                    joined.push(self.separator.into());
                    joined.push_str(next);
                    open += depth(next);
                }
                has_brackets = open <= 0;
                if has_brackets {
                    (cell, fields) = (joined.trim_matches(is_padding).to_owned().into(), ahead);
                }
            }
            match cell {
                Cow::Borrowed("") if self.separator == BLANKS => {}
                Cow::Borrowed(mut rest) if self.separator == BLANKS => {
                    while let Some(end) = end_of_touching_number(rest) {
                        cells.push(rest[..end].into());
                        rest = &rest[end..];
                    }
                    cells.push(rest.into());
                }
                cell => cells.push(cell),
            }
        }
        Some(Row { offset, text, cells })
    }
}

/// How many more brackets a text opens than it closes.
fn depth(text: &str) -> isize {
    text.bytes().map(|byte| isize::from(b"([".contains(&byte)) - isize::from(b")]".contains(&byte))).sum()
}

/// Where the first number ends in `0.15E+01-0.20E+01`, which Fortran writes if a minus sign fills a field.
fn end_of_touching_number(cell: &str) -> Option<usize> {
    let (second_point, _) = cell.match_indices('.').nth(1)?;
    let first =
        cell[..second_point].trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix(['+', '-'])?;
    let after =
        cell[second_point..].bytes().find(|byte| !byte.is_ascii_digit() && !b".+-EeDd".contains(byte));
    (after.is_none() && first.ends_with(|c: char| c.is_ascii_digit() || c == '.')).then_some(first.len())
}
