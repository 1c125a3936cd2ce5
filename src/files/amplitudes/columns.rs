//! Takes the amplitude from each row, and makes sure that no number is lost with the other columns.

use super::cells::Content;
use super::layout::{Choice, Layout};
use super::names;

pub(super) struct Columns<'a> {
    layout: &'a Layout<'a>,
    names: Vec<&'a str>,
    /// The amplitude's columns, in its order.
    pub(super) chosen: Vec<usize>,
    is_chosen: Vec<bool>,
    set_aside: Vec<bool>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, choice: Choice<'a>) -> Self {
        let Choice { names, mut chosen, set_aside } = choice;
        let mut is_chosen = vec![false; chosen.last().map_or(0, |last| last + 1)];
        chosen.iter().for_each(|&column| is_chosen[column] = true);
        names::sort_by_number(&mut chosen, &names);
        Self { layout, names, chosen, is_chosen, set_aside }
    }

    /// The places among the chosen columns that the header marks as imaginary parts.
    pub(super) fn imaginary(&self) -> Vec<usize> {
        let is_marked = |column: usize| self.names.get(column).is_some_and(|name| names::is_imaginary(name));
        (0..self.chosen.len()).filter(|&at| is_marked(self.chosen[at])).collect()
    }

    /// Checks what a row has beside its amplitude. An error comes with the cell at fault.
    pub(super) fn check<'row>(&self, row: &[&'row str]) -> Result<(), (&'row str, String)> {
        let Layout { delimiter, contents: first_row, .. } = self.layout;
        let miscounted = || {
            let found = row.iter().filter(|cell| delimiter.content(cell).is_numeric()).count();
            let before = (0..first_row.len()).filter(|&column| self.layout.is_numeric(column)).count();
            let cause = if found == before {
                format!("this row has {} cells, which do not match the columns above it", row.len())
            } else {
                format!("this row has {found} numbers, but those before it have {before}")
            };
            Err((row[0], cause))
        };
        let is_regular = row.len() == first_row.len();
        if row.len() < self.is_chosen.len()
            || (row.len()..first_row.len()).any(|at| self.layout.is_numeric(at))
        {
            return miscounted();
        }
        for (column, &cell) in row.iter().enumerate().filter(|(at, _)| self.is_chosen.get(*at) != Some(&true))
        {
            if names::is_total(cell) {
                return Err((
                    cell,
                    "this row looks like a total of the others: remove it, or rename it".into(),
                ));
            }
            let has_name = column < self.names.len();
            if self.set_aside.get(column) == Some(&true) && (is_regular || self.layout.is_numeric(column)) {
                continue;
            }
            match delimiter.content(cell) {
                Content::Empty | Content::Text => {}
                Content::Doubtful if has_name || first_row.get(column) == Some(&Content::Text) => {}
                _ if !is_regular || (!has_name && !self.names.is_empty()) => return miscounted(),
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
