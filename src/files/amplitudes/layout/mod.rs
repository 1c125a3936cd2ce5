//! Finds the columns that hold the amplitudes.

mod ambiguities;

use super::Shape;
use super::cells::{Content, Delimiter, is_bare_integer};
use super::headings::filled_cells;
use super::names;

/// A table, before it is known what its columns are.
pub(super) struct Layout<'a> {
    pub(super) delimiter: Delimiter,
    shape: Shape,
    rows: &'a [&'a str],
    /// The first row.
    cells: Vec<&'a str>,
    pub(super) contents: Vec<Content>,
    /// The number of its cells up to the last with a number.
    filled: usize,
    /// The first column, if it holds bare integers, and whether those count from 0 or 1.
    row_numbers: Option<Vec<usize>>,
    counts_rows: bool,
}

/// What the columns are.
pub(super) struct Choice<'a> {
    /// Empty if there is no header.
    pub(super) names: Vec<&'a str>,
    /// The amplitude's columns, ascending.
    pub(super) chosen: Vec<usize>,
    /// The columns that may hold anything.
    pub(super) set_aside: Vec<bool>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(delimiter: Delimiter, rows: &'a [&'a str], size: usize) -> Self {
        let cells = Vec::from_iter(delimiter.cells(rows[0]));
        let contents = Vec::from_iter(cells.iter().map(|cell| delimiter.content(cell)));
        let filled = contents.iter().rposition(|content| content.is_numeric()).map_or(0, |at| at + 1);
        let is_complex = cells.iter().any(|cell| delimiter.is_complex(cell));
        let shape = Shape { size, rows: rows.len(), is_complex };
        let row_numbers: Option<Vec<usize>> =
            rows.iter().map(|row| delimiter.cells(row).next()?.parse().ok()).collect();
        let counts_rows = row_numbers.as_deref().is_some_and(names::counts);
        Self { delimiter, shape, rows, cells, contents, filled, row_numbers, counts_rows }
    }

    /// The columns, or why the table can be read in two ways. The nearest of the `comments` comes first.
    pub(super) fn choose(
        &self,
        headings: &[Vec<&'a str>],
        comments: impl Iterator<Item = &'a str>,
    ) -> Result<Choice<'a>, &'static str> {
        let comments =
            comments.map(|line| filled_cells(self.delimiter, line)).filter(|names| self.is_aligned(names));
        let headers = || headings.iter().rev().map(|names| self.with_corner(names));
        let choice = match headers().chain(comments).find_map(|names| self.by_names(names)) {
            Some(choice) => choice,
            None => {
                let choice =
                    self.by_content(headers().find(|names| self.is_aligned(names)).unwrap_or_default())?;
                self.check_guess(&choice, headings)?;
                choice
            }
        };
        self.check_meaning(&choice)?;
        Ok(choice)
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        self.contents.get(column).is_some_and(|content| content.is_numeric())
    }

    fn is_aligned(&self, names: &[&str]) -> bool {
        (self.filled..=self.cells.len()).contains(&names.len())
    }

    /// R gives its column of row names, which are in quotes, no name at all.
    fn with_corner(&self, names: &[&'a str]) -> Vec<&'a str> {
        let has_row_names = names.len() + 1 == self.cells.len() && self.rows[0].starts_with('"');
        let corner = (has_row_names && self.counts_rows).then_some("");
        corner.into_iter().chain(names.iter().copied()).collect()
    }

    /// Among blanks, words that start like a sentence.
    fn may_be_title(&self, names: &[&str]) -> bool {
        let starts_sentence = |first: &&str| !first.starts_with(char::is_lowercase) || *first == "the";
        self.delimiter == Delimiter::Blanks && names.first().is_some_and(starts_sentence)
    }

    fn by_names(&self, names: Vec<&'a str>) -> Option<Choice<'a>> {
        let (is_blanks, has_complex) = (self.delimiter == Delimiter::Blanks, self.shape.is_complex);
        let may_be_single = !self.may_be_title(&names) && self.is_aligned(&names) && self.shape.fits(1);
        let single = || names::single_column(&names, self.shape.size).filter(|_| may_be_single);
        let chosen = names::amplitude(&names, self.shape.size).or_else(single)?;
        // Names that fit the basis are the header even if the rows are damaged. Among blanks they may be a title.
        let is_whole = chosen.last() < Some(&self.cells.len()) && self.filled <= names.len();
        let is_header =
            self.is_aligned(&names) || (!is_blanks && !has_complex && (names.len() > 2 || is_whole));
        // In "A1,,A2," the numbers between are imaginary parts.
        let has_gaps =
            chosen.windows(2).any(|pair| (pair[0] + 1..pair[1]).any(|column| self.is_numeric(column)));
        let is_sure = !has_gaps || (!is_blanks && names::is_part(names[chosen[0]]));
        let skips_complex = has_complex
            && !chosen
                .iter()
                .any(|&column| self.cells.get(column).is_some_and(|cell| self.delimiter.is_complex(cell)));
        (is_header && is_sure && !skips_complex).then(|| Choice {
            set_aside: vec![true; names.len()],
            names,
            chosen,
        })
    }

    /// Text is left out only if the basis has no room for it: otherwise it is a damaged number.
    fn by_content(&self, names: Vec<&'a str>) -> Result<Choice<'a>, &'static str> {
        let width =
            self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1).max(names.len());
        let mut set_aside = self.labels(&names, width)?;
        let all = Vec::from_iter((0..width).filter(|&column| !set_aside[column]));
        let keeping = |keep: &dyn Fn(Content) -> bool| {
            let must_stay = |column: usize| {
                names.get(column).map_or_else(|| self.is_fragment(column), |name| names::is_part(name))
            };
            Vec::from_iter(
                all.iter().copied().filter(|&column| keep(self.contents[column]) || must_stay(column)),
            )
        };
        let (numeric, numbers) =
            (keeping(&Content::is_numeric), keeping(&|content| content == Content::Number));
        let mut chosen = match () {
            _ if self.shape.fits_across(all.len()) || numeric.is_empty() => all,
            _ if !names.is_empty()
                && !self.shape.fits_across(numeric.len())
                && self.shape.fits_across(numbers.len()) =>
            {
                numbers
            }
            _ => numeric,
        };
        let has_decimals =
            || !self.rows.iter().flat_map(|row| self.delimiter.cells(row)).all(is_bare_integer);
        let may_count = chosen.first() == Some(&0) && self.counts_rows && self.rows.len() > 1;
        if may_count && self.shape.fits(chosen.len() - 1) && has_decimals() {
            if !self.shape.fits(chosen.len()) {
                set_aside[chosen.remove(0)] = true;
            } else if self.rows.len() > 2 && !names.iter().any(|name| names::is_part(name)) {
                return Err(
                    "the first column may number the rows or belong to the amplitude: add a header, \
                            such as 'index,value' or 're,im'",
                );
            }
        }
        Ok(Choice { names, chosen, set_aside })
    }

    /// Which columns have the name of a label.
    fn labels(&self, names: &[&str], width: usize) -> Result<Vec<bool>, &'static str> {
        let is_label =
            |column: usize| width > 1 && names.get(column).is_some_and(|name| names::is_label(name, column));
        let labels = Vec::from_iter((0..width).map(is_label));
        // Among blanks, the names may be the words of a title.
        if self.delimiter != Delimiter::Blanks
            || !self.shape.fits(width)
            || !(0..width).all(|column| self.is_numeric(column))
        {
            return Ok(labels);
        }
        let others = labels.iter().filter(|&&is_label| !is_label).count();
        let is_phrase = !labels[0] && self.may_be_title(names);
        if others == width || !self.shape.fits(others) || (is_phrase && !names.contains(&"weight")) {
            Ok(vec![false; width])
        } else if labels[0] && self.rows.len() > 1 && self.counts_rows {
            Ok(labels)
        } else {
            Err(
                "the line above may be a title, or name a column to skip: put a '#' before a title, or name the \
                 amplitude's columns re, im or a1, a2, ...",
            )
        }
    }

    /// Whether blanks may have torn this cell from a number, as in `- 1.5`, `2 I` or `1.5 e-3`.
    fn is_fragment(&self, column: usize) -> bool {
        let cell = self.cells[column];
        let is_exponent =
            cell.strip_prefix(['e', 'E', 'd', 'D']).is_some_and(|rest| rest.parse::<i32>().is_ok());
        self.delimiter == Delimiter::Blanks && (is_exponent || cell.chars().nth(1).is_none())
    }
}
