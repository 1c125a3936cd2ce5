//! Blanks, comments, signs and numbers: what all formats share.

use super::decoded::{DecodedText, shortened};
use super::reading::Reading;
use crate::algebra::{Exact, GaugeGroup, is_in_name};
use crate::error::{Error, Result, refuse};
use crate::runtime::memory;

/// How many terms and indices multiplying out may work through, in any text.
const BASE_WORK: usize = 1 << 21;
/// How many more for each byte of the text.
const WORK_PER_BYTE: usize = 16;
/// What a term takes while it is collected.
const BYTES_PER_WORK: f64 = 160.0;

/// Whose rules hold where ColorFull's differ from ordinary mathematics.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Care {
    /// All of ColorFull's rules, for the strings that its classes are given.
    Lenient,
    /// ColorFull's rule for a slash, but what looks like damage to a file, such as `2 3`, is refused.
    File,
    /// As `File`, but a term whose value depends on the rule for a slash is refused too.
    BesideLines,
    /// Ordinary mathematics.
    Strict,
}

/// The work that the length of a text does not bound.
#[derive(Clone)]
struct Allowance {
    limit: usize,
    spent: usize,
}

impl Allowance {
    fn new(limit: usize) -> Self {
        Self { limit, spent: 0 }
    }

    #[inline]
    fn charge(&mut self, work: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(work);
        // One term takes no memory of its own.
        if work <= 1 && self.spent <= self.limit { Ok(()) } else { self.check(work) }
    }

    fn check(&self, work: usize) -> Result<()> {
        let Self { limit, spent } = *self;
        if spent > limit {
            refuse!(
                TooLarge,
                "multiplying this out takes too many terms: {spent} or more, where the limit is {limit}"
            );
        }
        memory::require(BYTES_PER_WORK * work as f64, || format!("multiplying out {work} terms"))
    }
}

/// A position in a text.
#[derive(Clone)]
pub struct Scanner<'a> {
    source: &'a DecodedText<'a>,
    text: &'a str,
    pub(crate) at: usize,
    pub(crate) care: Care,
    work: Allowance,
    /// Where `text` starts in the source.
    offset: usize,
    pub(super) reading: Option<&'a Reading>,
    /// Whether factors that are not colour may stand here, and whether one has been met that need not be real.
    pub(super) may_carry: bool,
    pub(super) has_complex_factors: bool,
    /// The group that gives CF, CA and the other invariants their values.
    pub(super) group: GaugeGroup,
    /// Whether a star in the first column starts a comment, as it does in FORM.
    has_star_comments: bool,
    /// Whether the text keeps the meaning that it had in version 0.1.
    pub(super) is_from_old_pickle: bool,
    /// The indentation of the line on which the present expression starts, unless any line may go on with it.
    pub(super) margin: Option<usize>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a DecodedText<'a>, reading: Option<&'a Reading>) -> Self {
        let text = &source.text[..];
        Self {
            source,
            text,
            at: 0,
            care: if source.is_file() { Care::File } else { Care::Lenient },
            work: Allowance::new(text.len().saturating_mul(WORK_PER_BYTE).saturating_add(BASE_WORK)),
            offset: 0,
            reading,
            may_carry: false,
            has_complex_factors: false,
            group: GaugeGroup::default(),
            has_star_comments: false,
            is_from_old_pickle: reading.is_some_and(|reading| reading.is_from_old_pickle),
            margin: None,
        }
    }

    /// A scanner for which there is only this part of the text.
    pub(super) fn excerpt(&self, span: std::ops::Range<usize>) -> Self {
        let work = Allowance::new(span.len().saturating_mul(WORK_PER_BYTE).saturating_add(BASE_WORK));
        Self { offset: self.offset + span.start, text: &self.text[span], at: 0, work, ..self.clone() }
    }

    /// Reads all of another text by the same rules. That work counts as this one's.
    pub(super) fn on_other_text<T>(
        &mut self,
        text: &str,
        read: impl FnOnce(&mut Scanner) -> Result<T>,
    ) -> Result<T> {
        let source = DecodedText::new(text.as_bytes(), None)?;
        let mut other = Scanner { source: &source, text: &source.text, at: 0, offset: 0, ..self.clone() };
        let value = read(&mut other)?;
        (self.work, self.has_complex_factors) = (other.work.clone(), other.has_complex_factors);
        other.expect_end().map(|()| value)
    }

    /// The value for sums that mix powers of TR, if it is not 1/2.
    pub(super) fn tr(&self) -> Option<&'a Exact> {
        self.reading?.tr.as_ref()
    }

    #[inline]
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    pub(super) fn moved_to(&self, at: usize) -> Self {
        Self { at, ..self.clone() }
    }

    /// Skips blanks and comments, and returns the place.
    #[inline(always)]
    pub(super) fn start(&mut self) -> usize {
        self.peek();
        self.at
    }

    /// The number of blanks before this place, if nothing else stands there on its line.
    pub(super) fn indentation(&self) -> Option<usize> {
        let before = self.since(0).trim_end_matches(|c: char| c.is_whitespace() && !matches!(c, '\n' | '\r'));
        (before.is_empty() || before.ends_with(['\n', '\r']))
            .then(|| self.since(before.len()).chars().count())
    }

    /// Notes the indentation of the line on which the next expression starts.
    pub(super) fn set_margin(&mut self) {
        self.start();
        self.margin = (!self.is_from_old_pickle).then(|| self.indentation_of_line());
    }

    /// The number of blanks at the start of the present line.
    pub(super) fn indentation_of_line(&self) -> usize {
        let line = self.since(0).rfind(['\n', '\r']).map_or(0, |at| at + 1);
        self.text[line..].chars().take_while(|c| c.is_whitespace()).count()
    }

    /// Refuses a factor that follows without an operator, if it starts a line as a new expression would.
    pub(super) fn check_same_expression(&self) -> Result<()> {
        let gap = self.since(self.since(0).trim_end().len());
        let is_apart = |margin| {
            self.indentation().is_some_and(|blanks| blanks <= margin || gap.matches('\n').count() > 1)
        };
        if self.margin.is_some_and(is_apart) {
            let cause = "this line may start a new expression: to multiply, put a * before the line break";
            return Err(self.error_at(self.at, cause));
        }
        Ok(())
    }

    /// Refuses `g(2)` for a declared symbol that has just been read, since that may be a function's value.
    pub(super) fn check_no_argument(&self, symbol: &str, is_after_blanks: bool) -> Result<()> {
        let next = if is_after_blanks { self.clone().peek() } else { self.rest().first().copied() };
        if next == Some(b'(') && !self.is_from_old_pickle {
            let cause = format!(
                "in a basis, the symbol {} takes no argument: to multiply, put a * before the bracket",
                shortened(symbol)
            );
            return Err(self.error_at(self.at, cause));
        }
        Ok(())
    }

    /// Reads all of the text up to `end`, as if there were no more.
    pub(super) fn within(&mut self, end: usize, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let whole = self.text;
        self.text = &whole[..end];
        let outcome = read(self).and_then(|()| self.expect_end());
        self.text = whole;
        outcome
    }

    /// Whether the user has names of their own: symbols, definitions, or all that is unknown.
    pub(super) fn has_own_names(&self) -> bool {
        self.reading.is_some_and(|reading| {
            reading.carries || !reading.symbols.is_empty() || !reading.definitions.is_empty()
        })
    }

    /// Whether every unknown name is carried along.
    pub(super) fn carries_all(&self) -> bool {
        self.reading.is_some_and(|reading| reading.carries)
    }

    /// The user's symbol that a word is. We write `g_s` as `g$s` for Mathematica.
    pub(super) fn declared(&self, word: &str) -> Option<&'a str> {
        let is_same = |(own, written): (u8, u8)| own == written || (own, written) == (b'_', b'$');
        let mut symbols = self.reading?.symbols.iter().map(String::as_str);
        symbols.find(|symbol| symbol.len() == word.len() && symbol.bytes().zip(word.bytes()).all(is_same))
    }

    pub(super) fn is_declared(&self, word: &str) -> bool {
        self.declared(word).is_some()
    }

    /// Goes back to the start of the text, and takes FORM's comments for comments from now on.
    pub(super) fn start_with_star_comments(&mut self) {
        (self.has_star_comments, self.at) = (true, 0);
        if self.rest().starts_with(b"*") {
            self.skip_line();
        }
    }

    pub(super) fn skip_line(&mut self) {
        self.at += self.rest().iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    #[cold]
    pub(super) fn error_at(&self, offset: usize, cause: impl Into<String>) -> Error {
        self.source.error(self.offset + offset, cause.into())
    }

    /// Gives an error of the algebra a place in the text.
    #[inline]
    pub(super) fn place<T>(&self, offset: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.placed(offset, error))
    }

    #[cold]
    pub(super) fn placed(&self, offset: usize, error: Error) -> Error {
        match error {
            Error::Syntax(_) => error,
            Error::Curable { cause, cure } => self.placed(offset, *cause).with_cure(cure.0),
            _ => self.error_at(offset, error.to_string()),
        }
    }

    #[cold]
    pub(crate) fn expected(&mut self, what: &str) -> Error {
        self.peek();
        let found = match self.text[self.at..].chars().next() {
            Some(character) => format!("'{}'", character.escape_debug()),
            None => "the end of the text".into(),
        };
        self.error_at(self.at, format!("expected {what}, but found {found}"))
    }

    #[inline]
    pub(super) fn charge(&mut self, offset: usize, work: usize) -> Result<()> {
        let outcome = self.work.charge(work);
        self.place(offset, outcome)
    }

    /// Skips blanks and comments, and returns the next byte. Every kind of minus sign is `-`.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at) {
            Some(&byte @ b')'..=b'~') => Some(byte),
            _ => self.skip_blanks(),
        }
    }

    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match *self.rest() {
                [] => return None,
                [b'\n' | b'\r', b'*', ..] if self.has_star_comments => {
                    self.at += 1;
                    self.skip_line();
                }
                [b' ' | b'\t'..=b'\r', ..] => self.at += 1,
                [b'#' | 0x80.., ..] | [b'(', b'*', ..] => {
                    if let Some(byte) = self.skip_unusual() {
                        return Some(byte);
                    }
                }
                [byte, ..] => return Some(byte),
            }
        }
    }

    /// Skips a comment or a blank beyond ASCII, or returns the byte that stands for what is there.
    fn skip_unusual(&mut self) -> Option<u8> {
        let rest = &self.text[self.at..];
        self.at += match rest.chars().next()? {
            '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '(' => match rest[2..].find("*)") {
                Some(end) => end + 4,
                None => return Some(b'?'),
            },
            blank if blank.is_whitespace() || matches!(blank, '\u{feff}' | '\u{200b}') => blank.len_utf8(),
            '\u{2212}' | '\u{2010}'..='\u{2013}' => return Some(b'-'),
            _ => return Some(b'?'),
        };
        None
    }

    /// Takes the next character if it is this one.
    #[inline(always)]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        match found {
            true if self.rest()[0] == byte => self.at += 1,
            // The other minus signs take three bytes.
            true if byte == b'-' => self.at += 3,
            // The byte only stands for an unusual character.
            _ => return false,
        }
        true
    }

    pub(super) fn skip_character(&mut self) {
        self.at += self.text[self.at..].chars().next().map_or(0, char::len_utf8);
    }

    /// Takes the letters, digits and marks of a name, if one starts here.
    pub(super) fn word(&mut self) -> &'a str {
        let (_, start) = (self.peek(), self.at);
        let rest = &self.text[start..];
        if rest.starts_with(|c: char| c.is_alphabetic() || c == '$') {
            self.at += rest.find(|c| !is_in_name(c)).unwrap_or(rest.len());
        }
        self.since(start)
    }

    /// Takes these characters, if they come next.
    pub(super) fn eat_all(&mut self, text: &str) -> bool {
        let found = self.peek().is_some() && self.rest().starts_with(text.as_bytes());
        self.at += if found { text.len() } else { 0 };
        found
    }

    #[inline]
    pub(crate) fn expect(&mut self, byte: u8, what: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub(super) fn expect_end(&mut self) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    /// Takes a sign, if there is one, and says whether it is a minus.
    #[inline]
    pub(crate) fn sign(&mut self) -> Option<bool> {
        self.peek().filter(|&byte| matches!(byte, b'+' | b'-') && self.eat(byte)).map(|byte| byte == b'-')
    }

    #[inline]
    pub(super) fn digits(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.since(start)
    }

    /// An integer with an optional sign.
    #[inline]
    pub(super) fn integer(&mut self, what: &str) -> Result<i32> {
        if let [digit @ b'0'..=b'9', b',' | b')' | b'}', ..] = *self.rest() {
            self.at += 1;
            return Ok((digit - b'0').into());
        }
        let negative = self.sign() == Some(true);
        self.peek();
        let (start, digits) = (self.at, self.digits());
        if digits.is_empty() {
            return Err(self.expected(what));
        }
        let size =
            digits.bytes().fold(0_i64, |size, digit| (10 * size + i64::from(digit - b'0')).min(1 << 40));
        i32::try_from(if negative { -size } else { size })
            .map_err(|_| self.error_at(start, format!("{} is too large for {what}", shortened(digits))))
    }

    /// Takes a few digits, if they are plainly a whole number.
    #[inline]
    pub(super) fn short_integer(&mut self) -> Option<i32> {
        let rest = self.rest();
        let (digits, after) =
            rest.split_at(rest.iter().take(10).take_while(|byte| byte.is_ascii_digit()).count());
        let goes_on = matches!(after, [b'.' | b'`' | b'e' | b'E' | b'd' | b'D', ..] | [b'*', b'^', ..]);
        (!goes_on && (1..10).contains(&digits.len())).then(|| {
            self.at += digits.len();
            digits.iter().fold(0, |size, digit| 10 * size + i32::from(digit - b'0'))
        })
    }

    /// The digits of a number without a sign, and its exponent, which may be written `e-3`, `D-3` or `*^-3`.
    pub(super) fn decimal(&mut self) -> Result<(&'a str, Option<i32>)> {
        self.peek();
        let start = self.at;
        self.digits();
        if self.rest().first() == Some(&b'.') {
            self.at += 1;
            self.digits();
        }
        let mantissa = self.since(start);
        if matches!(mantissa, "" | ".") {
            self.at = start;
            return Err(self.expected("a number"));
        }
        // Mathematica's mark of precision.
        if self.rest().first() == Some(&b'`') {
            self.at +=
                self.rest().iter().take_while(|byte| matches!(byte, b'`' | b'.' | b'0'..=b'9')).count();
        }
        let marker = match self.rest() {
            [b'*', b'^', ..] => 2,
            [b'e' | b'E' | b'd' | b'D', b'0'..=b'9' | b'+' | b'-' | 0xe2, ..] => 1,
            [b'.', ..] => return Err(self.error_at(self.at, "a number has a second decimal point")),
            _ => 0,
        };
        self.at += marker;
        Ok((mantissa, (marker > 0).then(|| self.integer("an exponent")).transpose()?))
    }

    pub(crate) fn unsigned_number(&mut self) -> Result<f64> {
        let start = self.start();
        if let Some(value) = self.not_finite() {
            return Ok(value);
        }
        let (mantissa, exponent) = self.decimal()?;
        let value = exponent
            .map_or_else(|| mantissa.parse(), |exponent| format!("{mantissa}e{exponent}").parse::<f64>());
        let is_lost = |value: f64| {
            !value.is_finite() || (value == 0.0 && mantissa.contains(|c| matches!(c, '1'..='9')))
        };
        value.ok().filter(|&value| !is_lost(value)).ok_or_else(|| {
            self.error_at(start, format!("{} is beyond the range of a double", shortened(self.since(start))))
        })
    }

    /// Takes `nan` or `inf`, which are printed where a calculation has failed.
    pub(super) fn not_finite(&mut self) -> Option<f64> {
        let value = match self.rest() {
            _ if self.care == Care::Strict => None,
            [_, _, _, next, ..] if next.is_ascii_alphanumeric() => None,
            [b'n', b'a', b'n', ..] => Some(f64::NAN),
            [b'i', b'n', b'f', ..] => Some(f64::INFINITY),
            _ => None,
        };
        value.inspect(|_| self.at += 3)
    }

    /// A number with an optional sign.
    pub(crate) fn number(&mut self) -> Result<f64> {
        let negative = self.sign() == Some(true);
        self.unsigned_number().map(|size| if negative { -size } else { size })
    }
}
