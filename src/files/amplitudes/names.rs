//! What the names in a header say about the columns.

/// Names of columns that describe a row, and hold no part of its amplitude.
const LABELS: [&str; 18] = [
    "index", "event", "id", "row", "vector", "helicity", "weight", "label", "name", "note", "notes",
    "comment", "comments", "process", "flow", "hel", "pt", "status",
];

/// What amplitudes are called before their number. `x1`, `h1` or `m1` are more likely kinematics.
const STEMS: [&str; 16] = [
    "",
    "a",
    "A",
    "amp",
    "Amp",
    "AMP",
    "amplitude",
    "Amplitude",
    "c",
    "C",
    "jamp",
    "JAMP",
    "M",
    "v",
    "V",
    "z",
];

/// In any letter case.
pub(super) fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|one| word.eq_ignore_ascii_case(one))
}

/// Whether the numbers go 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts(numbers: &[usize]) -> bool {
    [0, 1].into_iter().any(|start| (start..).zip(numbers).all(|(k, &number)| k == number))
}

pub(super) fn is_label(name: &str, column: usize) -> bool {
    is_one_of(name, &LABELS) || (column == 0 && matches!(name, "" | "n" | "N"))
}

/// The label of the line that a spreadsheet has below its data.
pub(super) fn is_total(cell: &str) -> bool {
    is_one_of(cell.trim_end_matches(':'), &["total", "totals", "sum", "mean", "average"])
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
    // As in `ImM`.
    let is_prefix = |word: &str| {
        word.split_at_checked(2).is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(words[0])
                && start.ends_with(char::is_lowercase)
                && rest.starts_with(char::is_uppercase)
        })
    };
    name.split(|c: char| !c.is_alphabetic()).any(|word| is_one_of(word, words) || is_prefix(word))
}

fn number_in(name: &str) -> Option<usize> {
    name.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}

fn letters_of(name: &str) -> String {
    name.chars().filter(|c| c.is_alphabetic()).collect()
}

/// The amplitude's columns, if the names alone tell.
pub(super) fn amplitude(names: &[&str], size: usize) -> Option<Vec<usize>> {
    marked_columns(names, size).or_else(|| numbered_columns(names, size))
}

/// The one column that is called the amplitude.
pub(super) fn single_column(names: &[&str], size: usize) -> Option<Vec<usize>> {
    let is_amplitude = |name: &str| {
        is_one_of(name, &["value", "amplitude", "amp"]) || (size == 1 && matches!(name, "a1" | "A1"))
    };
    let columns = Vec::from_iter((0..names.len()).filter(|&column| is_amplitude(names[column])));
    (columns.len() == 1 && names.len() > 1 && !names.iter().any(|name| is_part(name))).then_some(columns)
}

pub(super) fn is_phase(name: &str) -> bool {
    matches!(&*letters_of(name), "phase" | "Phase" | "arg" | "Arg")
}

/// The columns that are marked as real and imaginary parts, if they make `size` pairs or one unnumbered pair.
fn marked_columns(names: &[&str], size: usize) -> Option<Vec<usize>> {
    let marked = Vec::from_iter((0..names.len()).filter(|&column| is_part(names[column])));
    let pairs = marked.iter().filter(|&&column| is_imaginary(names[column])).count();
    let runs_down = pairs == 1 && marked.iter().all(|&column| number_in(names[column]).is_none());
    let is_title = names.iter().any(|name| matches!(*name, "and" | "&" | "parts"));
    (marked.len() == 2 * pairs && (pairs == size || runs_down) && !is_title).then_some(marked)
}

/// Whether the names share their letters, and count `size` vectors from 0 or 1, in any order.
fn is_series(names: &[&str], size: usize) -> bool {
    let Some(mut numbers) = names.iter().map(|name| number_in(name)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    numbers.sort_unstable();
    size > 1
        && names.len() == size
        && counts(&numbers)
        && names.iter().all(|name| letters_of(name) == letters_of(names[0]))
}

/// As in `r1,r2,i1,i2`.
pub(super) fn are_two_series(names: &[&str], size: usize) -> bool {
    names
        .split_at_checked(size)
        .is_some_and(|(first, second)| is_series(first, size) && is_series(second, size))
        && !names.iter().any(|name| is_part(name))
}

/// The columns named like `a1`, `a2`, …, unless others may hold their imaginary parts.
fn numbered_columns(names: &[&str], size: usize) -> Option<Vec<usize>> {
    let letters = Vec::from_iter(names.iter().map(|name| letters_of(name)));
    let series = |stem: &&str| {
        let columns =
            Vec::from_iter((0..names.len()).filter(|&at| letters[at] == *stem && !is_label(names[at], at)));
        is_series(&Vec::from_iter(columns.iter().map(|&at| names[at])), size).then_some(columns)
    };
    let [columns] = Vec::from_iter(STEMS.iter().filter_map(series)).try_into().ok()?;
    let numbered_after = names[columns.last()? + 1..].iter().filter_map(|name| number_in(name)).count();
    (numbered_after < size && !names.iter().any(|name| is_part(name))).then_some(columns)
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
