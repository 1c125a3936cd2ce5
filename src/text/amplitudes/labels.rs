//! The colour structures by which a table names its columns, or the rows of a single amplitude.

use super::cells::Delimiter;
use super::names;

/// The structure in a cell such as `[{1,3,2}]`, `Re(T(3,1,2))` or `Tr(1,2,3)_im`, without the mark of its part.
pub(super) fn structure_in(cell: &str) -> Option<&str> {
    let is_joint = |c: char| c.is_whitespace() || "_.:".contains(c);
    let word = |text: &str| text.len() - text.trim_start_matches(char::is_alphabetic).len();
    let (first, after) = cell.split_at(word(cell));
    let before = cell.trim_end_matches(char::is_alphabetic);
    let inner = match after.trim_start_matches(is_joint) {
        _ if names::is_part(&cell[before.len()..]) => before.trim_end_matches(is_joint),
        _ if !names::is_part(first) => cell,
        after => [('(', ')'), ('[', ']')]
            .into_iter()
            .filter_map(|(open, close)| after.strip_prefix(open)?.strip_suffix(close))
            .find(|inner| inner.starts_with(|c: char| c == '[' || c.is_alphabetic()))
            .unwrap_or(after),
    };
    let has_indices = inner.contains(['(', '[', '{']) && inner.contains(',');
    (has_indices && Delimiter::Blanks.number(inner).is_err()).then_some(inner)
}

/// The structure of each component, from the lowest heading that has one for each, or one for each part.
pub(super) fn of_columns<'a>(
    headings: impl Iterator<Item = Vec<&'a str>>,
    size: usize,
) -> Result<Vec<&'a str>, &'static str> {
    let structures = |cells: &[&'a str]| Vec::from_iter(cells.iter().copied().filter_map(structure_in));
    let Some(cells) = headings.into_iter().find(|cells| [size, 2 * size].contains(&structures(cells).len()))
    else {
        return Ok(Vec::new());
    };
    let all = structures(&cells);
    if all.len() == size {
        return Ok(all);
    }
    let (imaginary, real): (Vec<_>, Vec<_>) = if cells.iter().any(|cell| names::is_imaginary(cell)) {
        let (imaginary, real): (Vec<_>, Vec<_>) = cells.iter().partition(|cell| names::is_imaginary(cell));
        (structures(&imaginary), structures(&real))
    } else {
        all.chunks(2).map(|pair| (pair[1], pair[0])).unzip()
    };
    if real != imaginary {
        return Err(
            "the header's vectors do not pair up: mark the parts with re and im, and give both in one order",
        );
    }
    Ok(real)
}

/// The structure of each row, if all have one.
pub(super) fn of_rows<'a>(delimiter: Delimiter, rows: &[&'a str]) -> Vec<&'a str> {
    let structures = rows.iter().map(|row| delimiter.cells(row).find_map(structure_in));
    structures.collect::<Option<_>>().unwrap_or_default()
}
