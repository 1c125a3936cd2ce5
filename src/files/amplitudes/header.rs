//! Tells the titles and the header of a table from its rows of numbers.

use super::cells::{Content, contents, count_numbers, width};
use super::names::{Name, count_up, is_one_of};
use super::rows::{BLANKS, Row, SEPARATORS, cells, lines};
use crate::error::Result;
use crate::notation::decoded::DecodedText;

pub(super) struct Header<'a> {
    pub(super) offset: usize,
    pub(super) line: &'a str,
    pub(super) names: Vec<String>,
}

/// Whether a row at the top of a table is a title or a header. `last` is what the last row holds.
pub(super) fn is_heading(row: &Row, last: &[Content]) -> bool {
    let found = contents(&row.cells);
    let start = |row: &[Content]| row.iter().copied().find(|&content| content != Content::Empty);
    // Such as "Run 7", above rows that have another length and start with a number.
    let is_title = (start(&found), start(last)) == (Some(Content::Text), Some(Content::Number))
        && count_numbers(&found) < count_numbers(last)
        && width(&found) != width(last);
    let has_index = last[0] != Content::Empty && width(last) == width(&found);
    count_numbers(&found) == 0 || is_title || (has_index && is_from_pandas(&row.cells))
}

/// Whether the cells are `,0,1,2`, as pandas calls its index and columns without names.
fn is_from_pandas(cells: &[impl AsRef<str>]) -> bool {
    matches!(cells, [corner, first, ..] if corner.as_ref().is_empty() && first.as_ref() == "0")
        && count_up(cells[1..].iter().map(|cell| Name::new(cell.as_ref()).key))
}

/// Whether a row has only dashes or units. `----,,,` is a helicity whose numbers are missing.
fn is_rule_or_units(cells: &[String]) -> bool {
    let is_unit = |cell: &str| (cell.contains("eV") && !cell.contains(' ')) || matches!(cell, "[1]" | "[-]");
    cells.iter().all(|cell| is_unit(cell) || cell.chars().all(|c| "-\u{2212}=+: ".contains(c)))
        && (cells.len() == 1 || cells.iter().skip(1).any(|cell| !cell.is_empty()))
}

/// Whether some word is one that only a sentence has. "Real parts, then imaginary parts" describes the columns.
fn is_sentence<'a>(words: impl Iterator<Item = &'a str> + Clone) -> bool {
    let has = |list| words.clone().any(|word| is_one_of(word, list));
    has("and or of for the in at to by from with are is -> > =") && !has("then")
}

/// The names in a line, if it has one for each column of numbers in the `first` row. A header need not have the
/// separator of the rows.
fn aligned_names(line: &str, first: &Row, row: &[Content], separator: u8) -> Option<(Vec<String>, u8)> {
    let needed = row.iter().rposition(|&content| content == Content::Number).map_or(1, |last| last + 1);
    let others =
        SEPARATORS.into_iter().filter(|&other| other != separator && line.contains(char::from(other)));
    [separator].into_iter().chain(others).find_map(|used| {
        let mut names = cells(line, used);
        while names.pop_if(|name| name.is_empty()).is_some() {}
        if used == BLANKS {
            // The unit in `E [GeV]` is no column.
            names.retain(|name| !(name.starts_with(['[', '(']) && name.contains("eV")));
            (!is_sentence(names.iter().map(String::as_str))).then_some(())?;
        }
        // R has no name for its first column, which numbers the rows in quotes.
        if names.len() + 1 == row.len() && first.text.starts_with("\"1\"") && line.starts_with('"') {
            names.insert(0, String::new());
        }
        // With a separator, a row may leave out its last cells.
        let most = if used == separator && used != BLANKS { usize::MAX } else { row.len() };
        (needed..=most).contains(&names.len()).then_some((names, used))
    })
}

/// Whether many words of a line are names such as `re`, `a1` or `T(3,1,2)`. Unless the table has a header, words such
/// as `event` and `weight` count too.
fn lists_columns(line: &str, has_header: bool) -> bool {
    let words = line.split([' ', '\t', ',', ';', '|', '"']).filter(|word| !word.is_empty());
    let is_sentence = is_sentence(words.clone());
    let is_name = |name: &Name| match is_sentence {
        true => name.is_technical() && !name.stem().is_empty(),
        false => name.is_technical() || (!has_header && name.is_description() && name.stem().len() > 1),
    };
    let count = words.clone().map(Name::new).filter(is_name).count();
    count > 1 && 3 * count >= words.count()
}

/// Whether a comment with a word for each column names the columns, as NumPy's header does, and is no title. If there
/// are more columns than the `size` components, unknown words count too, since they may say that some are no amplitudes.
fn is_header_comment(names: &[String], separator: u8, size: usize) -> bool {
    let is_title =
        names.iter().any(|name| is_one_of(name, "amplitudes tree level data results colour color"));
    let is_known = |name: Name| name.is_technical() || name.is_description() || name.is_amplitude();
    let is_list = separator != BLANKS && names.len() > 1 && !names.iter().any(|name| name.contains(' '));
    !contents(names).contains(&Content::Number)
        && (is_list
            || (names.len() > size && !is_title)
            || names.iter().filter(|name| is_known(Name::new(name))).count() > 1)
}

/// The header is the last of the `headings`, or else a comment above the `first` row of numbers.
pub(super) fn find<'a>(
    source: &'a DecodedText,
    mut headings: Vec<(usize, &'a str)>,
    first: &Row,
    separator: u8,
    size: usize,
) -> Result<Option<Header<'a>>> {
    let row = contents(&first.cells);
    let aligned = |line| aligned_names(line, first, &row, separator);
    while headings.len() > 1
        && headings.pop_if(|(_, line)| is_rule_or_units(&cells(line, separator))).is_some()
    {}
    let mut header =
        headings.last().and_then(|&(offset, line)| Some(Header { offset, line, names: aligned(line)?.0 }));
    if let Some(Header { offset, names, .. }) = &header {
        if contents(names).contains(&Content::Number) && !is_from_pandas(names) {
            let cause =
                "this line is neither a header nor a row like the others: mend it, or put ## before a title";
            return Err(source.error(*offset, cause.into()));
        }
        headings.pop();
    } else {
        let comments = lines(&source.text[..first.offset]).filter(|(_, line)| !line.starts_with("##"));
        let comments =
            comments.filter_map(|(offset, line)| Some((offset, line, line.strip_prefix('#')?.trim())));
        header = comments.clone().rev().find_map(|(offset, line, comment)| {
            let (names, _) =
                aligned(comment).filter(|(names, used)| is_header_comment(names, *used, size))?;
            Some(Header { offset, line, names })
        });
        headings.extend(comments.filter(|_| header.is_none()).map(|(offset, _, comment)| (offset, comment)));
    }
    if let Some((offset, _)) = headings.iter().find(|(_, line)| lists_columns(line, header.is_some())) {
        let cause = "this line looks like a header, but is not directly above the numbers with one name for each \
            column: mend it, or put ## before a title";
        return Err(source.error(*offset, cause.into()));
    }
    Ok(header)
}

impl Header<'_> {
    /// Refuses joined files whose headers, which are comments, have the same names in another order.
    pub(super) fn refuse_reordering(&self, source: &DecodedText) -> Result<()> {
        let sorted = |line: &str| {
            let mut bytes = line.as_bytes().to_vec();
            bytes.sort_unstable();
            bytes
        };
        let is_alike = |line: &str| line.len() == self.line.len() && sorted(line) == sorted(self.line);
        let differs = |line: &str| line.starts_with('#') && line != self.line && is_alike(line);
        let cause = "this header has another order than the first: put its rows in a file of their own";
        lines(&source.text)
            .find(|(_, line)| differs(line))
            .map_or(Ok(()), |(at, _)| Err(source.error(at, cause.into())))
    }
}
