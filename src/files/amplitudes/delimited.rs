//! Tables whose cells are separated by commas, semicolons, tabs or blanks.

use std::path::Path;

use super::cells::Delimiter;
use super::columns::Columns;
use super::headings::headings;
use super::layout::Layout;
use super::records::{comments, records};
use super::{Amplitudes, Table};
use crate::error::{Error, Result};
use crate::notation::decoded::DecodedText;
use crate::runtime::memory;

pub(super) fn read(source: &DecodedText, name: &Path, amplitudes: &mut Amplitudes) -> Result<()> {
    let (size, what) = (amplitudes.size, || format!("reading {}", name.display()));
    let lines = records(&source.text, what)?;
    // Working out the layout takes some hundred bytes for each cell of a row, and a few for each row.
    let longest = lines.iter().map(|line| line.len()).max().unwrap_or(0);
    memory::require(24.0 * longest as f64 + 64.0 * lines.len() as f64, what)?;
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else {
        return Err(source.error(source.text.len(), "the file holds no data".into()));
    };
    let delimiter = Delimiter::of(first, last);
    let headings = headings(&lines, delimiter, size);
    let rows = &lines[headings.len()..];
    let Some(first_row) = rows.first() else {
        return Err(error_at(source, last, "the table has 0 rows of numbers, only text".into()));
    };
    let (before, rest) = source.text.split_at(offset_of(source, first_row));
    let layout = Layout::new(delimiter, rows, size);
    let choice = layout
        .choose(&headings, comments(before))
        .map_err(|cause| error_at(source, first_row, cause.into()))?;
    let columns = Columns::new(&layout, choice);

    let mut table = Table {
        rows: rows.len(),
        columns: columns.chosen.len(),
        entries: memory::reserved(rows.len().saturating_mul(columns.chosen.len()), what)?,
        is_complex: false,
        imaginary: columns.imaginary(),
    };
    let (mut cells, mut decimal_mark) = (Vec::new(), None);
    for row in rows {
        cells.clear();
        cells.extend(delimiter.cells(row));
        columns.check(&cells).map_err(|(cell, cause)| error_at(source, cell, cause))?;
        for cell in columns.chosen.iter().map(|&column| cells[column]) {
            let number = check_decimal_mark(delimiter, cell, &mut decimal_mark).and(delimiter.number(cell));
            let (entry, is_complex) = number.map_err(|cause| error_at(source, cell, cause))?;
            table.entries.push(entry);
            table.is_complex |= is_complex;
        }
    }
    let (imaginary, fault) = (table.imaginary.clone(), |cause| error_at(source, first_row, cause));
    amplitudes.add_table(table, fault)?;
    // Numbers in the names have set the order already.
    if !columns.chosen.is_sorted() {
        return Ok(());
    }
    let runs_down = amplitudes.count < rows.len();
    amplitudes.find_labels([before, rest], runs_down, &imaginary).map_err(|cause| fault(cause.into()))?;
    amplitudes.warn_of_orderings(
        headings.into_iter().chain(comments(before).map(|line| delimiter.cells(line).collect())),
    );
    Ok(())
}

fn check_decimal_mark(delimiter: Delimiter, cell: &str, seen: &mut Option<char>) -> Result<(), String> {
    let marks = [cell.contains('.').then_some('.'), delimiter.has_decimal_comma(cell).then_some(',')];
    if marks.into_iter().flatten().any(|mark| *seen.get_or_insert(mark) != mark) {
        return Err("the table has both decimal points and decimal commas, so one may group thousands".into());
    }
    Ok(())
}

/// An error at a part of the source's text.
fn error_at(source: &DecodedText, part: &str, cause: String) -> Error {
    source.error(offset_of(source, part), cause)
}

fn offset_of(source: &DecodedText, part: &str) -> usize {
    part.as_ptr().addr() - source.text.as_ptr().addr()
}
