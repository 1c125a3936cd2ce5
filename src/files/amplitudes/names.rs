//! What the name of a column or the label of a row says.

/// Columns that describe a row, and hold no part of its amplitude. A number may follow, as in `hel1`.
const DESCRIPTIONS: &str = "index i k n row unnamed vector flow label name event evt id run process helicity hel h \
    weight x p pt eta rapidity mass energy scale err error sigma unc uncertainty status note comment remark";
/// Columns that hold an amplitude, with a number for each component or on their own.
const AMPLITUDES: &str = "a amp amplitude jamp c coeff coefficient component m v value w z";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Real,
    Imaginary,
}

/// Which component a name means.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'a> {
    /// A colour structure, such as `T(3,1,2)`.
    Structure(&'a str),
    /// The letters and the number of a name such as `a1`, `amp_1` or `JAMP(1)`.
    Numbered(String, usize),
    Word(&'a str),
}

pub(super) struct Name<'a> {
    pub(super) part: Option<Part>,
    pub(super) key: Key<'a>,
}

impl<'a> Name<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (part, rest) = split_part(text).map_or((None, text), |(part, rest)| (Some(part), rest));
        let number = rest.trim_matches(|c: char| c.is_alphabetic() || "_ .:#()[]{}".contains(c));
        let key = match number.parse() {
            _ if count_structures(rest) > 0 => Key::Structure(rest),
            Ok(number) => Key::Numbered(rest.matches(char::is_alphabetic).collect(), number),
            Err(_) => Key::Word(rest),
        };
        Self { part, key }
    }

    pub(super) fn stem(&self) -> &str {
        match &self.key {
            Key::Structure(text) | Key::Word(text) => text,
            Key::Numbered(letters, _) => letters,
        }
    }

    pub(super) fn is_numbered(&self) -> bool {
        matches!(self.key, Key::Numbered(..))
    }

    pub(super) fn is_structure(&self) -> bool {
        matches!(self.key, Key::Structure(_))
    }

    pub(super) fn is_description(&self) -> bool {
        // `i1` may be an imaginary part.
        let is_imaginary = self.is_numbered() && is_one_of(self.stem(), "i");
        let is_listed = is_one_of(self.stem(), DESCRIPTIONS) || self.stem().ends_with("err");
        let is_nameless = matches!(self.key, Key::Word("" | "#"));
        self.part.is_none() && !is_imaginary && (is_nameless || is_listed)
    }

    pub(super) fn is_amplitude(&self) -> bool {
        match self.stem() {
            // A mass.
            "m" => false,
            stem if stem.is_empty() || is_one_of(stem, "flow vector") => self.is_numbered(),
            stem => is_one_of(stem, AMPLITUDES),
        }
    }

    /// Whether this is unlikely to be a word in a sentence.
    pub(super) fn is_technical(&self) -> bool {
        self.part.is_some() || self.is_structure() || (self.is_numbered() && !self.stem().is_empty())
    }
}

/// Takes the mark off `re1`, `Im(A1)`, `ReM`, `a1_imag` or `a1 (re)`.
fn split_part(name: &str) -> Option<(Part, &str)> {
    use Part::{Imaginary, Real};
    let is_joint = |c: char| c.is_whitespace() || "_.:".contains(c);
    // A mark is a whole word, or is joined to the rest as in `ReM`.
    let is_break = |left: &str, right: &str| {
        !(left.ends_with(char::is_alphabetic) && right.starts_with(char::is_alphabetic))
            || (left.ends_with(char::is_lowercase) && right.starts_with(char::is_uppercase))
    };
    let marks =
        [("imaginary", Imaginary), ("imag", Imaginary), ("im", Imaginary), ("real", Real), ("re", Real)];
    marks.into_iter().find_map(|(mark, part)| {
        let (start, rest) = name.split_at_checked(mark.len()).unwrap_or_default();
        if start.eq_ignore_ascii_case(mark) && is_break(start, rest) {
            let within = |open, close| rest.strip_prefix(open)?.strip_suffix(close);
            // The brackets of `re[{1,3,2}]` belong to the structure.
            let argument =
                within('(', ')').or(within('[', ']')).filter(|inner| !inner.starts_with(['{', '(']));
            return Some((part, argument.unwrap_or(rest).trim_matches(is_joint)));
        }
        let name = name.trim_end_matches([')', ']']);
        let (rest, end) = name.split_at_checked(name.len().checked_sub(mark.len())?)?;
        let trimmed = rest.trim_end_matches(['(', '[']).trim_end_matches(is_joint);
        (end.eq_ignore_ascii_case(mark) && is_break(rest, end)).then_some((part, trimmed))
    })
}

/// Whether the keys go `a1`, `a2`, … or `a0`, `a1`, ….
pub(super) fn count_up<'a>(keys: impl IntoIterator<Item = Key<'a>>) -> bool {
    let mut keys = keys.into_iter();
    let Some(Key::Numbered(stem, start @ (0 | 1))) = keys.next() else { return false };
    (start + 1..).zip(keys).all(|(next, key)| key == Key::Numbered(stem.clone(), next))
}

/// How many factors such as `T(3,1,2)`, `SUNT[a,i,j]` or `[{1,3,2}]` a text has.
pub(super) fn count_structures(text: &str) -> usize {
    if !text.contains('(') && !text.contains('[') {
        return 0;
    }
    let opens_indices = |&(at, bracket): &(usize, &str)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_function = before.ends_with(char::is_alphabetic) && !before.ends_with("Complex");
        let indices = after.trim_start_matches(|c: char| c.is_alphanumeric() || " {-".contains(c));
        let is_line = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        let opens_line = bracket == "[" && after.strip_prefix(['{', '(']).is_some_and(is_line);
        (is_function && indices.starts_with([',', '}'])) || opens_line
    };
    text.match_indices(['(', '[']).filter(opens_indices).count()
}

/// Whether a word is in a list that is separated by blanks, in any letter case.
pub(super) fn is_one_of(word: &str, words: &str) -> bool {
    words.as_bytes().split(|&byte| byte == b' ').any(|known| word.as_bytes().eq_ignore_ascii_case(known))
}
