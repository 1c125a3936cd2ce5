//! The colour structures by which a table names its columns, or the rows of a single amplitude.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::cells::Delimiter;
use super::{Amplitudes, names};

/// The structure in a cell such as `[{1,3,2}]`, `Re(T(3,1,2))` or `Tr(1,2,3)_im`, without the mark of its part.
fn structure_in(cell: &str) -> Option<&str> {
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
    let has_indices = inner.contains(['(', '[', '{']) && inner.contains(',') && !inner.contains("Complex[");
    (has_indices && Delimiter::Blanks.number(inner).is_err()).then_some(inner)
}

fn opens_structure(text: &str) -> bool {
    let opens = |pair: &[u8]| matches!(pair, [b'[', b'{' | b'('] | [b'A'..=b'Z' | b'a'..=b'z', b'(' | b'[']);
    text.as_bytes().windows(2).any(opens)
}

/// Also with a number before it, as in `2*T(3,1,2)`.
pub(super) fn is_structure(cell: &str) -> bool {
    opens_structure(cell) && structure_in(cell).is_some()
}

/// The structures in a line or a comment, each with whether it is marked as an imaginary part. A header need not have
/// the delimiter of the numbers.
fn in_line(line: &str) -> Vec<(&str, bool)> {
    if !opens_structure(line) {
        return Vec::new();
    }
    let found = |delimiter: Delimiter| {
        let cells = Vec::from_iter(line.split('#').flat_map(|part| delimiter.cells(part)));
        let follows_mark =
            |at: usize| at > 0 && structure_in(cells[at - 1]).is_none() && names::is_imaginary(cells[at - 1]);
        let marked = |(at, cell)| Some((structure_in(cell)?, names::is_imaginary(cell) || follows_mark(at)));
        Vec::from_iter(cells.iter().copied().enumerate().filter_map(marked))
    };
    let [comma, semicolon, tab] = [',', ';', '\t'].map(Delimiter::Character);
    // Of cuts with as many structures, the one with the shortest has left the least beside them.
    let merit =
        |all: &Vec<(&str, bool)>| (all.len(), Reverse(all.iter().map(|own| own.0.len()).sum::<usize>()));
    [Delimiter::Blanks, tab, semicolon, comma].into_iter().map(found).max_by_key(merit).unwrap_or_default()
}

fn lines(text: &str) -> impl Iterator<Item = Vec<(&str, bool)>> {
    text.split(['\n', '\r']).map(in_line).filter(|found| !found.is_empty())
}

/// The structure of each component, if a header has one for each, or one for each part.
fn of_header<'a>(
    found: &[(&'a str, bool)],
    size: usize,
    imaginary: &[usize],
) -> Result<Option<Vec<&'a str>>, &'static str> {
    if found.len() != 2 * size {
        return Ok((found.len() == size).then(|| found.iter().map(|own| own.0).collect()));
    }
    let is_imaginary =
        |at: usize| if imaginary.is_empty() { at % 2 == 1 } else { imaginary.binary_search(&at).is_ok() };
    let part = |wanted| {
        Vec::from_iter((0..found.len()).filter(|&at| is_imaginary(at) == wanted).map(|at| found[at].0))
    };
    if part(true) != part(false) || (0..found.len()).any(|at| found[at].1 && !is_imaginary(at)) {
        return Err("the header's vectors do not pair up: give the real and then the imaginary part of each");
    }
    Ok(Some(part(false)))
}

impl Amplitudes {
    /// Takes the labels from the text `before` the numbers, or from the rest if one amplitude runs down its rows.
    /// `imaginary` has the columns that have been read as imaginary parts, unless the parts take turns.
    pub(super) fn find_labels(
        &mut self,
        [before, rest]: [&str; 2],
        runs_down: bool,
        imaginary: &[usize],
    ) -> Result<(), &'static str> {
        let size = self.size;
        if size < 2 {
            return Ok(());
        }
        let above = Vec::from_iter(lines(before));
        // A list with one vector in each line is a header too.
        let joined = above.concat();
        let mut headers = above.iter().rev().chain([&joined]);
        let mut labels =
            headers.find_map(|found| of_header(found, size, imaginary).transpose()).transpose()?;
        let mut others = Vec::new();
        for found in lines(rest) {
            match if labels.is_some() { of_header(&found, size, imaginary)? } else { None } {
                Some(later) if labels.as_ref() == Some(&later) => {}
                Some(_) => {
                    return Err(
                        "a later line lists other vectors, or another order: put its rows in a file of their own",
                    );
                }
                None if others.len() <= size => others.extend(found.iter().map(|own| own.0)),
                None => {}
            }
        }
        if runs_down && others.len() == size {
            labels = Some(std::mem::take(&mut others));
        }
        if others.len() >= size || (labels.is_none() && joined.len() >= size) {
            self.warnings.push(
                "its colour structures do not name each column once, so they are passed over: put one amplitude in each \
                 row, below a header with the vectors"
                    .into(),
            );
        }
        self.labels = labels.into_iter().flatten().map(String::from).collect();
        Ok(())
    }

    /// Names that hold the same digits in several orders, such as `A1324` or R's `T.4.3.1.2.`, stand for vectors too,
    /// but do not say for which.
    pub(super) fn warn_of_orderings<'a>(&mut self, headers: impl Iterator<Item = Vec<&'a str>>) {
        if self.size < 2 || !self.labels.is_empty() || !self.warnings.is_empty() {
            return;
        }
        for names in headers {
            let mut orderings = BTreeMap::<Vec<u8>, BTreeSet<Vec<u8>>>::new();
            for name in names.into_iter().filter(|name| name.starts_with(char::is_alphabetic)) {
                let digits = Vec::from_iter(name.bytes().filter(u8::is_ascii_digit));
                let mut sorted = digits.clone();
                sorted.sort_unstable();
                orderings.entry(sorted).or_default().insert(digits);
            }
            if orderings.values().any(|orders| orders.len() == self.size) {
                return self.warnings.push(
                    "its header seems to name orderings of the partons, which cannot be matched with the basis, so the \
                     components are taken in the order in which they stand: label them with the basis's vectors, or \
                     number them"
                        .into(),
                );
            }
        }
    }
}
