//! Finds the expressions in a text that has many, a part of the text at a time.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::declarations::Declarations;
use super::decoded::DecodedText;
use super::expressions::Setting;
use super::lists::Brackets;
use super::reading::Reading;
use super::scanner::{Care, Scanner};
use super::tables::Notation;
use crate::algebra::Expression;
use crate::error::{Error, Result};
use crate::runtime::memory;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// The text is one expression.
    Whole,
    /// Definitions that end in semicolons, and FORM's declarations.
    Statements,
    Lines,
    List(Brackets),
}

/// One expression, with its definition's left-hand side.
pub(crate) struct Entry {
    pub(crate) name: Option<Box<str>>,
    /// Its place among all, counted from 0.
    pub(crate) number: usize,
    span: Range<usize>,
}

/// What is known of a text from the parts so far.
pub(crate) struct Splitter<'a> {
    reading: &'a Reading,
    /// Whether each line, or each entry of a list, is an expression.
    takes_each: bool,
    /// The first part decides these.
    decided: Option<(Layout, Care)>,
    pub(crate) notation: Notation,
    /// Whether no other notation can be meant.
    is_settled: bool,
    pub(crate) declared: Arc<Declarations>,
    pub(crate) count: usize,
}

/// The whole expressions in a part of a text.
pub(crate) struct Part<'a> {
    source: DecodedText<'a>,
    pub(crate) entries: Vec<Entry>,
    /// Where the rest starts, which belongs to the next part.
    end: usize,
}

impl Part<'_> {
    /// The rest, and the line and the column at which it starts, both counted from 0.
    pub(crate) fn rest(&self) -> (&str, [usize; 2]) {
        (&self.source.text[self.end..], self.source.line_and_column(self.end))
    }

    /// Makes an error name its expression.
    pub(crate) fn placed(&self, entry: &Entry, error: Error) -> Error {
        let name = entry
            .name
            .as_ref()
            .map_or_else(|| format!("expression {}", entry.number + 1), |name| format!("{name:.80}"));
        error.within(&name, || self.source.error(entry.span.start, String::new()).to_string())
    }
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(reading: &'a Reading, takes_each: bool) -> Self {
        let (notation, declared) = Default::default();
        Self { reading, takes_each, decided: None, notation, is_settled: false, declared, count: 0 }
    }

    /// Whether the text is to be taken as one expression, once its first part has been split.
    pub(crate) fn is_single(&self, is_last: bool) -> bool {
        !self.takes_each && is_last && self.count == 1
    }

    /// Splits the next part, which starts at the line and the column of `origin`. `None` if it must be longer.
    pub(crate) fn split<'t>(
        &mut self,
        text: &'t str,
        (file, origin): (Option<&'t Path>, [usize; 2]),
        is_last: bool,
    ) -> Result<Option<Part<'t>>> {
        let source = DecodedText::new(text.as_bytes(), file)?.starting_at(origin);
        let mut scanner = Scanner::new(&source, Some(self.reading));
        scanner.group = self.reading.group;
        let (layout, care) = match self.decided {
            Some(decided) => decided,
            None if is_last && file.is_some() && scanner.clone().peek().is_none() => {
                return Err(scanner.error_at(text.len(), "the file holds no data"));
            }
            None => self.decide(&mut scanner)?,
        };
        let mut entries = Vec::new();
        if layout == Layout::Whole {
            entries.push(Entry {
                name: scanner.clone().name_of_definition(self.notation),
                number: 0,
                span: 0..source.text.len(),
            });
            (self.count, scanner.at) = (1, source.text.len());
        } else {
            let found = self.find_entries(&mut scanner, layout, is_last, &mut entries);
            scanner
                .excerpt(0..if is_last { source.text.len() } else { scanner.at })
                .check_directives(self.notation)
                .and(found)?;
        }
        if !is_last && self.decided.is_none() && entries.len() < 2 - usize::from(self.takes_each) {
            *self = Self::new(self.reading, self.takes_each);
            return Ok(None);
        }
        self.decided = Some((layout, care));
        let end = scanner.at;
        let part = Part { source, entries, end };
        self.settle_notation(&part);
        Ok(Some(part))
    }

    /// Leaves the scanner at the first expression of a list.
    fn decide(&mut self, scanner: &mut Scanner) -> Result<(Layout, Care)> {
        let list = scanner.brackets_of_list().filter(|_| self.takes_each);
        (self.notation, self.is_settled) =
            scanner.notation(self.reading, list.map_or(0, |list| list.first))?;
        let mut ahead = scanner.clone();
        if self.notation == Notation::Form {
            ahead.start_with_star_comments();
            ahead.skip_harmless_statements(&mut Declarations::default());
        }
        let has_statements = ahead.name_of_definition(self.notation).is_some()
            && ahead.rest().contains(&b';')
            && !(self.takes_each && self.notation.is_mathematica());
        let layout = match list {
            Some(list) => Layout::List(list),
            None if has_statements => Layout::Statements,
            None if self.takes_each => Layout::Lines,
            None => Layout::Whole,
        };
        scanner.at = list.map_or(0, |list| list.start);
        Ok((layout, scanner.care))
    }

    /// Leaves the scanner after the last expression that is surely whole.
    fn find_entries(
        &mut self,
        scanner: &mut Scanner,
        layout: Layout,
        is_last: bool,
        entries: &mut Vec<Entry>,
    ) -> Result<()> {
        let has_declarations = self.notation == Notation::Form && !matches!(layout, Layout::List(_));
        if has_declarations {
            scanner.start_with_star_comments();
        }
        loop {
            let mut ahead = scanner.clone();
            if has_declarations {
                ahead.skip_harmless_statements(Arc::make_mut(&mut self.declared));
            }
            let statement = ahead.clone();
            let span = ahead.next_entry(layout, self.count == 0);
            // What a part ends in may be cut off, and a comment may lack its end.
            let is_open_comment = |scanner: &Scanner| {
                scanner.rest().starts_with(b"(*") && !scanner.text()[scanner.at..].contains("*)")
            };
            let first = span.as_ref().ok().and_then(|span| Some(span.as_ref()?.start));
            let mut next = ahead.clone();
            let is_cut_off = next.peek().is_none()
                || is_open_comment(&next)
                || first.is_some_and(|at| is_open_comment(&ahead.moved_to(at)));
            if !is_last && is_cut_off {
                return Ok(());
            }
            let Some(span) = span? else {
                return ahead.expect_end().map(|()| scanner.at = ahead.at);
            };
            let name = scanner.excerpt(span.clone()).name_of_definition(self.notation);
            match &name {
                Some(name) => {
                    Arc::make_mut(&mut self.declared).define(name, self.count, &scanner.text()[span.clone()])
                }
                None if layout == Layout::Statements => return Err(statement.no_definition()),
                None => {}
            }
            memory::push(entries, Entry { name, number: self.count, span }, || {
                "the expressions of a text".into()
            })?;
            (self.count, scanner.at) = (self.count + 1, ahead.at);
        }
    }

    /// A text has one notation, so one expression that rules the rival out does so for all.
    fn settle_notation(&mut self, part: &Part) {
        let may_tell = |entry: &&Entry| {
            part.source.text[entry.span.clone()].contains(if self.notation == Notation::Ufo {
                "T("
            } else {
                "SUNT["
            })
        };
        let has_rival = matches!(self.notation, Notation::Ufo | Notation::FeynCalc) && part.entries.len() > 1;
        let tells = |entry| self.read(part, entry).is_ok_and(|read| read.1);
        self.is_settled =
            self.is_settled || (has_rival && part.entries.iter().filter(may_tell).take(100).any(tells));
    }

    /// An expression, and whether it shows that no other notation can be meant.
    pub(crate) fn read(&self, part: &Part, entry: &Entry) -> Result<(Expression, bool)> {
        let mut scanner = Scanner::new(&part.source, Some(self.reading)).excerpt(entry.span.clone());
        scanner.care = self.decided.map_or(Care::Strict, |decided| decided.1);
        let setting = Setting {
            notation: self.notation,
            is_named: self.is_settled,
            declared: Some(&self.declared),
            number: entry.number,
        };
        scanner.whole_expression(setting, self.reading)
    }
}

impl Scanner<'_> {
    /// The place of the next expression, if there is one.
    fn next_entry(&mut self, layout: Layout, is_first: bool) -> Result<Option<Range<usize>>> {
        if let Layout::List(brackets) = layout {
            return self.next_in_list(brackets, is_first);
        } else if self.peek().is_none() {
            return Ok(None);
        }
        let start = self.at;
        if layout == Layout::Lines {
            self.at = self.end_of_line(usize::MAX, b";");
        } else {
            while self.peek().is_some_and(|byte| byte != b';') {
                self.skip_character();
            }
        }
        let end = self.at;
        if self.eat_semicolon() {
            return Ok(Some(start..end + self.since(end).find(';').map_or(0, |at| at + 1)));
        }
        self.at = end;
        Ok(Some(start..end))
    }
}
