//! The ways to list the vectors of a basis.

use std::ops::Range;

use super::scanner::Scanner;
use super::tables::Notation;
use crate::error::Result;
use crate::runtime::memory;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// Each vector follows its number, and may go on for any number of lines. This is the first number.
    Numbered(usize),
    /// A vector on each line.
    Lines,
    Bracketed(Brackets),
    /// The columns `index` and `vector`, as we write them or a spreadsheet saves them again.
    Table,
}

/// A list as JSON, Python or Mathematica write it, perhaps after a name and `=`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Brackets {
    /// Strings need no brackets.
    closing: Option<u8>,
    is_quoted: bool,
    /// Where the first entry starts, and where the text inside its quotes does.
    pub(super) start: usize,
    pub(super) first: usize,
}

/// The vectors, and the text of each.
pub(super) type Listed<T> = (Vec<T>, Vec<Box<str>>);

/// How a text lists its vectors.
#[derive(Clone, Copy)]
pub(super) struct List {
    layout: Layout,
    /// Where the first vector starts, or its number.
    pub(super) first: usize,
}

impl Scanner<'_> {
    /// Decides how the text lists its vectors, from how its lines start.
    pub(super) fn list_layout(&self) -> List {
        let mut ahead = self.clone();
        if ahead.eat_header() {
            return List { layout: Layout::Table, first: ahead.at };
        }
        if let Some(brackets) = self.brackets_of_list() {
            return List { layout: Layout::Bracketed(brackets), first: brackets.first };
        }
        let (mut ahead, first) = (self.clone(), self.clone().start());
        let layout = match ahead.leading_integer() {
            Some(0) => Layout::Numbered(0),
            // MadGraph puts a factor of 1 before each of its vectors.
            Some(1) => {
                let mut later = std::iter::from_fn(|| {
                    ahead.at = ahead.end_of_line(0, b"");
                    ahead.peek().map(|_| ahead.leading_integer())
                });
                if later.find_map(|number| number).is_some_and(|second| second != 1) {
                    Layout::Numbered(1)
                } else {
                    Layout::Lines
                }
            }
            _ => Layout::Lines,
        };
        List { layout, first }
    }

    /// The brackets of the list that the text is, if it is one.
    pub(super) fn brackets_of_list(&self) -> Option<Brackets> {
        let mut ahead = self.clone();
        let is_named = ahead.skip_definition().is_some();
        let closing = [*b"[]", *b"{}"].into_iter().find(|pair| ahead.eat(pair[0])).map(|pair| pair[1]);
        let (start, is_quoted) = (ahead.start(), matches!(ahead.peek(), Some(b'"' | b'\'')));
        let is_list = match closing {
            None => is_quoted && !is_named,
            _ if is_quoted => true,
            // ColorFull's lines have square brackets round them, and their commas within other brackets.
            Some(closing) => {
                ahead.skip_entry();
                let first = ahead.since(start).trim();
                first != "[]"
                    && first.parse::<i32>().is_err()
                    && (closing == b'}' || ahead.peek() == Some(b','))
            }
        };
        is_list.then_some(Brackets { closing, is_quoted, start, first: start + usize::from(is_quoted) })
    }

    /// Goes on to the comma or the bracket that ends an entry of a list.
    fn skip_entry(&mut self) {
        while self.peek().is_some_and(|byte| !b",)]}".contains(&byte)) {
            if self.skip_brackets(Notation::FeynCalc).is_err() {
                return;
            }
        }
    }

    /// The place of the next entry of a list, without any quotes. At the end of the list it is `None`.
    pub(super) fn next_in_list(
        &mut self,
        Brackets { closing, is_quoted, .. }: Brackets,
        is_first: bool,
    ) -> Result<Option<Range<usize>>> {
        let goes_on = is_first || self.eat(b',') || closing.is_none();
        match closing {
            Some(closing) if !is_first && self.eat(closing) => {
                self.skip_separators();
                return Ok(None);
            }
            None if self.peek().is_none() => return Ok(None),
            _ if !goes_on => return Err(self.expected("',' or the end of the list")),
            _ if is_quoted => return self.string().map(Some),
            _ => {}
        }
        let start = self.start();
        self.skip_entry();
        Ok(Some(start..self.at))
    }

    /// Reads the text in a place that has been passed.
    fn read_again(
        &mut self,
        span: Range<usize>,
        read: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let end = std::mem::replace(&mut self.at, span.start);
        self.within(span.end, read).map(|()| self.at = end)
    }

    fn skip_separators(&mut self) {
        while self.eat(b',') || self.eat(b';') {}
    }

    /// What `read` takes of the next cell, which may be in quotes.
    fn cell<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (is_quoted, content) = (self.eat(b'"'), read(self));
        let _ = is_quoted && self.eat(b'"');
        self.skip_separators();
        content
    }

    fn eat_header(&mut self) -> bool {
        let mut ahead = self.clone();
        let is_header =
            ["index", "vector"].iter().all(|name| ahead.cell(Self::word).eq_ignore_ascii_case(name));
        if is_header {
            self.at = ahead.at;
        }
        is_header
    }

    /// Skips the mark of a Fortran comment, since MadGraph lists its vectors in those.
    fn skip_comment_mark(&mut self) {
        if self.peek() == Some(b'C') && self.rest().starts_with(b"C  ") && !self.is_declared("C") {
            self.at += 1;
        }
    }

    /// Takes an integer that no operator ties to what follows.
    fn leading_integer(&mut self) -> Option<usize> {
        self.skip_comment_mark();
        let mut ahead = self.moved_to(self.clone().start());
        ahead.peek().filter(u8::is_ascii_digit)?;
        let (digits, exponent) = ahead.decimal().ok()?;
        let is_tied = matches!(ahead.peek(), Some(b'*' | b'/' | b'^')) && ahead.indentation().is_none();
        let integer = digits.trim_end_matches('.').parse().ok().filter(|_| exponent.is_none() && !is_tied)?;
        self.at = ahead.at;
        Some(integer)
    }

    /// The end of what stands on this line, or the first of the `stops`. It goes on while a bracket or an operator is open,
    /// and over lines that are indented further than `indentation`.
    pub(super) fn end_of_line(&self, indentation: usize, stops: &[u8]) -> usize {
        let (mut ahead, mut end, mut level, mut last) = (self.clone(), self.at, 0, b'=');
        while let Some(byte) = ahead.peek() {
            let is_open = || level > 0 || b"+-*/^.=".contains(&last) || b"*/".contains(&byte);
            let starts_line = || ahead.indentation().is_some_and(|blanks| blanks <= indentation);
            if (ahead.at > end && !is_open() && starts_line()) || (level <= 0 && stops.contains(&byte)) {
                break;
            }
            match byte {
                b'(' | b'[' | b'{' => level += 1,
                b')' | b']' | b'}' => level -= 1,
                _ => {}
            }
            ahead.skip_character();
            (end, last) = (ahead.at, byte);
        }
        end
    }

    /// Reads each vector with `read`, which is told where it starts.
    pub(super) fn vectors<T>(
        &mut self,
        List { layout, .. }: List,
        mut read: impl FnMut(&mut Self, usize) -> Result<T>,
    ) -> Result<Listed<T>> {
        let (mut vectors, mut typed) = (Vec::new(), Vec::new());
        let mut read = |scanner: &mut Self| {
            let (start, count) = (scanner.start(), vectors.len());
            let what = || format!("a basis of more than {count} vectors");
            memory::push(&mut vectors, read(scanner, start)?, what)?;
            memory::require((scanner.at - start + 32) as f64, what)?;
            memory::push(&mut typed, scanner.typed_since(start).into(), what)
        };
        match layout {
            Layout::Numbered(first) => self.numbered(first, &mut read)?,
            Layout::Lines => self.lines(&mut read)?,
            Layout::Bracketed(brackets) => self.bracketed(brackets, &mut read)?,
            Layout::Table => self.table(&mut read)?,
        }
        Ok((vectors, typed))
    }

    /// The text from `start` to here, without the blanks and comments at its end.
    fn typed_since(&self, start: usize) -> &str {
        let comment = ["#", "(*", "\n*", "\r*"].iter().filter_map(|mark| self.since(start).find(mark)).min();
        let mut end = start + self.since(start)[..comment.unwrap_or(self.at - start)].trim_end().len();
        let mut ahead = self.moved_to(end);
        while ahead.peek().is_some() && ahead.at < self.at {
            ahead.skip_character();
            end = ahead.at;
        }
        &self.text()[start..end]
    }

    fn expect_number(&mut self, expected: usize, first: usize) -> Result<()> {
        let (start, number) = (self.start(), self.digits());
        if number.is_empty() || self.rest().first() == Some(&b'.') {
            self.at = start;
            return Err(self.expected(&format!("the vector number {expected}")));
        } else if number.parse() != Ok(expected) {
            let rule = format!("vectors must be numbered {first}, {}, {}, ...", first + 1, first + 2);
            let cause = format!("{rule}, but {number:.20} stands for {expected}");
            return Err(self.error_at(start, cause));
        }
        Ok(())
    }

    fn numbered(&mut self, first: usize, read: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        for number in first.. {
            self.peek();
            let indentation = self.indentation().unwrap_or(0);
            self.skip_comment_mark();
            self.expect_number(number, first)?;
            let (after_number, outcome) = (self.at, read(self));
            // Running on may be the cause of another fault.
            self.check_not_run_on(after_number, indentation, number)?;
            outcome?;
            if self.peek().is_none() {
                break;
            } else if self.indentation().is_none() {
                return Err(self.expected("'+', '-' or a new line"));
            }
        }
        Ok(())
    }

    /// Refuses a vector that lacks its end, and so has taken the next one's number for a coefficient.
    fn check_not_run_on(&self, start: usize, indentation: usize, index: usize) -> Result<()> {
        let read = self.since(start).trim_end();
        for (at, _) in read.match_indices(['\n', '\r']) {
            let is_indentation = |c: &char| c.is_whitespace() && !matches!(c, '\n' | '\r');
            let blanks = read[at + 1..].chars().take(indentation).take_while(is_indentation);
            let at = at + 1 + blanks.map(char::len_utf8).sum::<usize>();
            let rest = read[at..].strip_prefix(itoa::Buffer::new().format(index + 1));
            if rest.is_some_and(|rest| rest.starts_with(char::is_whitespace)) {
                let cause = format!(
                    "vector {index} has no end before vector {}: if this line goes on with it, indent it",
                    index + 1
                );
                return Err(self.error_at(start + at, cause));
            }
        }
        Ok(())
    }

    fn lines(&mut self, read: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let (indentation, mut is_first) = ((self.peek(), self.indentation()).1.unwrap_or(0), true);
        loop {
            let (start, end) = (self.start(), self.end_of_line(indentation, b""));
            if !std::mem::replace(&mut is_first, false)
                && matches!(self.rest(), [b'+', ..] | [b'-', b' ' | b'\t', ..])
            {
                let cause = "this line may be a vector, or go on with the one before it: number the vectors, or \
                    indent it to go on";
                return Err(self.error_at(start, cause));
            }
            self.within(end, |line| match line.leading_integer() {
                None | Some(1) => read(line),
                Some(number) => {
                    let cause = format!(
                        "{number} may be a factor or a vector's number: write {number}* for a \
                        factor, or else vectors must be numbered 0, 1, 2, ..."
                    );
                    Err(line.error_at(start, cause))
                }
            })?;
            if self.peek().is_none() {
                return Ok(());
            }
        }
    }

    /// Skips a string, and returns the place of its text.
    fn string(&mut self) -> Result<Range<usize>> {
        let Some(quote) = [b'"', b'\''].into_iter().find(|&quote| self.eat(quote)) else {
            return Err(self.expected("a vector in quotes"));
        };
        let (start, text) =
            (self.at, self.at..self.at + self.rest().iter().take_while(|&&byte| byte != quote).count());
        self.at = text.end;
        if self.eat(quote) { Ok(text) } else { Err(self.error_at(start - 1, "this quote is not closed")) }
    }

    fn bracketed(&mut self, brackets: Brackets, read: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.at = brackets.start;
        while let Some(span) = self.next_in_list(brackets, self.at == brackets.start)? {
            self.read_again(span, read)?;
        }
        Ok(())
    }

    fn table(&mut self, read: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.eat_header();
        for number in 0.. {
            self.cell(|cell| cell.expect_number(number, 0))?;
            if self.peek() == Some(b'"') {
                self.string().and_then(|span| self.read_again(span, read))?;
            } else {
                let line = self.text()[self.at..].split(['\n', '\r']).next().unwrap_or_default();
                self.within(self.at + line.trim_end_matches([',', ';', ' ', '\t']).len(), &mut *read)?;
            }
            self.skip_separators();
            if self.peek().is_none() {
                break;
            }
        }
        Ok(())
    }
}
