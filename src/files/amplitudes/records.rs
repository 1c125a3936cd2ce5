//! Cuts the text of a table into lines, and leaves out comments and empty ones.

use crate::error::Result;
use crate::runtime::memory;

/// What a spreadsheet writes for a formula that failed. It is no comment.
const FAILURES: [&str; 7] = ["#N/A", "#DIV/0", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];

/// The lines that hold anything. A cell in quotes may join several into one.
pub(super) fn records(text: &str, what: impl Fn() -> String) -> Result<Vec<&str>> {
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{feff}' | '\u{1a}');
    let (mut records, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let mut end = rest.find(['\n', '\r']).unwrap_or(rest.len());
        let mut record = without_comment(&rest[..end]);
        let is_empty = record.chars().all(is_filler);
        if record.len() == end && leaves_cell_open(record) {
            end += length_to_closing_quote(&rest[end..]).unwrap_or(0);
            record = &rest[..end];
        }
        memory::grow(&mut records, 1, &what)?;
        records.extend((!is_empty).then_some(record));
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    Ok(records)
}

/// The comments that fill a line, from the last one back. NumPy puts its header in one.
pub(super) fn comments(text: &str) -> impl Iterator<Item = &str> {
    text.rsplit(['\n', '\r']).filter_map(|line| line.trim().strip_prefix('#'))
}

fn has_unpaired_quote(line: &str) -> bool {
    line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

fn leaves_cell_open(line: &str) -> bool {
    has_unpaired_quote(line)
        && (line.starts_with('"') || [",\"", ";\"", "\t\""].iter().any(|start| line.contains(start)))
}

/// The length up to the end of the line in which an open cell ends.
fn length_to_closing_quote(text: &str) -> Option<usize> {
    let mut length = 0;
    let last = text.split(['\n', '\r']).find(|line| {
        length += line.len() + 1;
        has_unpaired_quote(line)
    })?;
    let closes = last.ends_with('"') || ["\",", "\";", "\"\t"].iter().any(|end| last.contains(end));
    closes.then_some(length - 1)
}

/// A comment starts a line, or follows a blank outside quotes. `run #2` is a label.
fn without_comment(line: &str) -> &str {
    if !line.contains('#') {
        return line;
    }
    let first = line.find(|c: char| !c.is_whitespace() && !matches!(c, '"' | '\u{feff}'));
    let mut is_quoted = false;
    for (at, mark) in line.match_indices(['"', '#']) {
        let (before, after) = (&line[..at], &line[at + 1..]);
        if mark == "\"" {
            is_quoted = !is_quoted;
        } else if !FAILURES.iter().any(|word| line[at..].starts_with(word)) {
            let is_label = after.starts_with(|c: char| c.is_ascii_digit())
                && before.trim_end().chars().rev().take(2).filter(|c| c.is_alphabetic()).count() == 2;
            if Some(at) == first || (!is_quoted && before.ends_with(char::is_whitespace) && !is_label) {
                return before;
            }
        }
    }
    line
}
