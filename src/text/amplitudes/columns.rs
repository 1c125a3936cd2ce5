//! Finds the columns that hold the amplitudes, and makes sure that no number is lost with the others.

use super::cells::{Content, Delimiter};
use super::header;

/// How the rows of a table are laid out, as its headings and its first row show it.
pub(super) struct Columns<'a> {
    delimiter: Delimiter,
    /// Empty if there is no header.
    names: Vec<&'a str>,
    first_row: Vec<Content>,
    /// The amplitude's columns, in its order.
    pub(super) chosen: Vec<usize>,
    is_chosen: Vec<bool>,
    /// Whether the names alone say which those are.
    is_named: bool,
}

impl<'a> Columns<'a> {
    pub(super) fn new(delimiter: Delimiter, headings: &[Vec<&'a str>], row: &[&str], size: usize) -> Self {
        let first_row = Vec::from_iter(row.iter().map(|cell| delimiter.content(cell)));
        let mut columns = Self {
            delimiter,
            names: Vec::new(),
            first_row,
            chosen: Vec::new(),
            is_chosen: Vec::new(),
            is_named: false,
        };
        let filled =
            columns.first_row.iter().rposition(|content| content.is_numeric()).map_or(0, |at| at + 1);
        let is_aligned = |names: &[&str]| (filled..=row.len()).contains(&names.len());
        // Names that fit the basis are the header even if the rows are damaged. Among blanks they may be a title.
        let may_differ =
            delimiter != Delimiter::Blanks && !row.iter().any(|cell| is_complex(delimiter, cell));
        let named = headings.iter().rev().find_map(|names| {
            let chosen = columns.named_in(names, size)?;
            let is_whole = chosen.last() < Some(&row.len()) && filled <= names.len();
            (is_aligned(names) || (names.len() > 2 && may_differ) || (is_whole && may_differ))
                .then_some((names, chosen))
        });
        if let Some((names, chosen)) = named {
            (columns.names, columns.chosen, columns.is_named) = (names.clone(), chosen, true);
        } else {
            let names = headings.iter().rev().find(|names| is_aligned(names));
            columns.names = names.cloned().unwrap_or_default();
            columns.chosen = columns.by_content(row, size);
        }
        columns.is_chosen = vec![false; columns.chosen.last().map_or(0, |last| last + 1)];
        columns.chosen.iter().for_each(|&column| columns.is_chosen[column] = true);
        header::sort_by_number(&mut columns.chosen, &columns.names);
        columns
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.first_row.get(column).is_some_and(|content| content.is_numeric())
    }

    fn named_in(&self, names: &[&str], size: usize) -> Option<Vec<usize>> {
        // "Real and imaginary parts" over numbers that blanks separate is a title.
        let is_title = |marked: &Vec<usize>| {
            self.delimiter == Delimiter::Blanks && size > 1 && marked.len() == 2 && fills(names.len(), size)
        };
        // In "A1,,A2," and "A1,i,A2,i" the numbers between are imaginary parts.
        let is_interleaved = |numbered: &Vec<usize>| {
            numbered.windows(2).any(|pair| (pair[0] + 1..pair[1]).any(|column| self.is_numeric(column)))
        };
        let marked = header::marked_columns(names, size).filter(|marked| !is_title(marked));
        marked.or_else(|| header::numbered_columns(names, size).filter(|numbered| !is_interleaved(numbered)))
    }

    /// Text is left out only if the basis has no room for it: otherwise it is a damaged number.
    fn by_content(&self, row: &[&str], size: usize) -> Vec<usize> {
        let name = |column: usize| self.names.get(column).copied();
        let width =
            row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1).max(self.names.len());
        let mut all = Vec::from_iter(0..width);
        all.retain(|&column| width == 1 || !self.is_label(column));
        let keeping = |keep: &dyn Fn(usize) -> bool| {
            let must_stay =
                |column| name(column).is_some_and(header::is_part) || self.is_fragment(row, column);
            Vec::from_iter(all.iter().copied().filter(|&column| keep(column) || must_stay(column)))
        };
        let numeric = keeping(&|column| self.is_numeric(column));
        let numbers = keeping(&|column| self.first_row[column] == Content::Number);
        match () {
            _ if fills(all.len(), size) || numeric.is_empty() => all,
            _ if !self.names.is_empty() && !fills(numeric.len(), size) && fills(numbers.len(), size) => {
                numbers
            }
            _ => numeric,
        }
    }

    fn is_label(&self, column: usize) -> bool {
        self.names.get(column).is_some_and(|name| header::is_label(name, column))
    }

    /// Whether blanks may have torn this cell from a number, as in `- 1.5`, `2 I` or `1.5 e-3`.
    fn is_fragment(&self, row: &[&str], column: usize) -> bool {
        let cell = row[column];
        let is_exponent =
            cell.strip_prefix(['e', 'E', 'd', 'D']).is_some_and(|rest| rest.parse::<i32>().is_ok());
        self.delimiter == Delimiter::Blanks
            && self.names.is_empty()
            && (is_exponent || cell.chars().nth(1).is_none())
    }

    /// The places among the chosen columns that the header marks as imaginary parts.
    pub(super) fn imaginary(&self) -> Vec<usize> {
        let is_marked = |column: usize| self.names.get(column).is_some_and(|name| header::is_imaginary(name));
        (0..self.chosen.len()).filter(|&at| is_marked(self.chosen[at])).collect()
    }

    /// Checks what a row has beside its amplitude. An error comes with the cell at fault.
    pub(super) fn check<'row>(&self, row: &[&'row str]) -> Result<(), (&'row str, String)> {
        let miscounted = || {
            let found = row.iter().filter(|cell| self.delimiter.content(cell).is_numeric()).count();
            let before = (0..self.first_row.len()).filter(|&column| self.is_numeric(column)).count();
            let cause = if found == before {
                format!("this row has {} cells, which do not match the columns above it", row.len())
            } else {
                format!("this row has {found} numbers, but those before it have {before}")
            };
            Err((row[0], cause))
        };
        let is_regular = row.len() == self.first_row.len();
        if row.len() < self.is_chosen.len() || (row.len()..self.first_row.len()).any(|at| self.is_numeric(at))
        {
            return miscounted();
        }
        for (column, &cell) in row.iter().enumerate().filter(|(at, _)| self.is_chosen.get(*at) != Some(&true))
        {
            if header::is_total(cell) {
                return Err((cell, "this row looks like a total of the others: remove it, or rename it".into()));
            }
            let has_name = column < self.names.len();
            let is_set_aside = has_name && (self.is_named || self.is_label(column));
            if is_set_aside && (is_regular || self.is_numeric(column)) {
                continue;
            }
            match self.delimiter.content(cell) {
                Content::Empty | Content::Text => {}
                Content::Doubtful if has_name || self.first_row.get(column) == Some(&Content::Text) => {}
                _ if !is_regular || (self.is_named && !has_name) => return miscounted(),
                _ => {
                    let cause = "this column has both numbers and text or empty cells: to have it skipped, \
                                 name the others re1, im1, ... or a1, a2, ... in a header";
                    return Err((cell, cause.into()));
                }
            }
        }
        Ok(())
    }
}

/// Whether so many columns hold one amplitude.
fn fills(columns: usize, size: usize) -> bool {
    columns == size || columns == size.saturating_mul(2)
}

fn is_complex(delimiter: Delimiter, cell: &str) -> bool {
    delimiter.number(cell).is_ok_and(|(_, is_complex)| is_complex)
}
