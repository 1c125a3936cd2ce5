//! Tells titles and headers from data, and what a header's names say about the columns.

use super::cells::{Content, Delimiter};

/// Names of columns that describe a row, and hold no part of its amplitude.
const LABELS: [&str; 14] = [
    "index", "event", "id", "row", "vector", "helicity", "weight", "label", "name", "note", "notes",
    "comment", "comments", "process",
];

/// Whether a line before the numbers is a title or a header. `model` is what a row of data holds.
pub(super) fn is_heading(cells: &[&str], delimiter: Delimiter, model: &[Content]) -> bool {
    let contents = Vec::from_iter(cells.iter().map(|cell| delimiter.content(cell)));
    let texts = contents.iter().filter(|&&content| content == Content::Text).count();
    let has_word = |cell: &&str| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1);
    let numbers = |row: &[Content]| row.iter().filter(|&&content| content == Content::Number).count();
    match contents[..] {
        _ if !contents.iter().any(|content| content.is_numeric()) => true,
        // Pandas numbers the columns after an empty corner.
        [Content::Empty, ..] => {
            cells.len() == model.len() && (0..).zip(&cells[1..]).all(|(k, cell)| cell.parse() == Ok(k))
        }
        // Such as "4 gluons".
        [Content::Doubtful] => model.len() > 1 && cells[0].contains(' ') && has_word(&cells[0]),
        [Content::Text, ..] if model.first() == Some(&Content::Number) => {
            let is_like_run_7 = delimiter == Delimiter::Blanks && cells.len() != model.len();
            2 * texts + usize::from(is_like_run_7) > cells.len() && cells.iter().any(has_word)
        }
        // The data start with a label too, so only the places of the numbers can tell.
        [Content::Text, ..] => {
            numbers(&contents) < numbers(model)
                && contents.iter().zip(model).all(|pair| !pair.0.is_numeric() || *pair.1 != Content::Number)
        }
        _ => false,
    }
}

pub(super) fn is_label(name: &str, column: usize) -> bool {
    LABELS.iter().any(|label| name.eq_ignore_ascii_case(label))
        || (column == 0 && matches!(name, "" | "n" | "N"))
}

/// The label of the line that a spreadsheet has below its data.
pub(super) fn is_total(cell: &str) -> bool {
    let label = cell.trim_end_matches(':');
    ["total", "totals", "sum", "mean", "average"].iter().any(|word| label.eq_ignore_ascii_case(word))
}

/// `im`, `Im(A1)`, `imag_2`, `a3_im` and the like.
pub(super) fn is_imaginary(name: &str) -> bool {
    has_one_of(name, &["im", "imag", "imaginary", "ima"])
}

fn is_real(name: &str) -> bool {
    has_one_of(name, &["re", "real", "rea"])
}

pub(super) fn is_part(name: &str) -> bool {
    is_real(name) || is_imaginary(name)
}

fn has_one_of(name: &str, words: &[&str]) -> bool {
    name.split(|c: char| !c.is_alphabetic())
        .any(|word| words.iter().any(|one| word.eq_ignore_ascii_case(one)))
}

fn number_in(name: &str) -> Option<usize> {
    name.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}

fn letters_of(name: &str) -> String {
    name.chars().filter(|c| c.is_alphabetic()).collect()
}

/// The columns that are marked as real and imaginary parts, if they make `size` pairs or one unnumbered pair.
pub(super) fn marked_columns(names: &[&str], size: usize) -> Option<Vec<usize>> {
    let marked = Vec::from_iter((0..names.len()).filter(|&column| is_part(names[column])));
    let pairs = marked.iter().filter(|&&column| is_imaginary(names[column])).count();
    let runs_down = pairs == 1 && marked.iter().all(|&column| number_in(names[column]).is_none());
    (marked.len() == 2 * pairs && (pairs == size || runs_down)).then_some(marked)
}

/// The numbered columns, if they count the `size` vectors once or twice and no other seems to belong to them.
pub(super) fn numbered_columns(names: &[&str], size: usize) -> Option<Vec<usize>> {
    let (numbered, others): (Vec<_>, Vec<_>) =
        (0..names.len()).partition(|&column| number_in(names[column]).is_some());
    let mut numbers = Vec::from_iter(numbered.iter().filter_map(|&column| number_in(names[column])));
    numbers.sort_unstable();
    let (&start, stem) = (numbers.first()?, letters_of(names[numbered[0]]));
    let times = if numbers.len() == size { 1 } else { 2 };
    let counts = size > 1
        && start <= 1
        && numbers.len() == size.saturating_mul(times)
        && numbers.iter().enumerate().all(|(at, &number)| number == start + at / times);
    let is_series = times == 2 || numbered.iter().all(|&column| letters_of(names[column]) == stem);
    let belongs = |&column: &usize| is_part(names[column]) || letters_of(names[column]) == stem;
    (counts && is_series && !others.iter().any(belongs)).then_some(numbered)
}

/// Sorts columns by the numbers in their names, if those count from 0 or 1.
pub(super) fn sort_by_number(columns: &mut Vec<usize>, names: &[&str]) {
    let numbered = columns.iter().map(|&column| Some((number_in(names.get(column)?)?, column)));
    let Some(mut numbered) = numbered.collect::<Option<Vec<_>>>() else { return };
    numbered.sort_unstable();
    if numbered.iter().try_fold(0, |last, &(number, _)| (number <= last + 1).then_some(number)).is_some() {
        *columns = numbered.into_iter().map(|(_, column)| column).collect();
    }
}
