//! Turns the bytes of a file or a string into text, and places in that text into lines and columns.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Mutex;

use crate::error::{Error, Result, SyntaxError};
use crate::runtime::{memory, parallel};

/// Decoded text, without Mathematica's backslash line wraps and Markdown's fences.
pub(crate) struct DecodedText<'a> {
    pub(crate) text: Cow<'a, str>,
    file: Option<&'a Path>,
    /// The offsets in `text` at which a wrapped line went on.
    wraps: Vec<usize>,
    /// Where the last error was. Looking ahead makes errors on every line, and each must not count from the start.
    last_place: Mutex<Place>,
    /// The line and the column at which it starts in its file, both counted from 0.
    origin: [usize; 2],
}

/// An offset in a text, with the line breaks before it, the start of its line, and the characters since then.
#[derive(Clone, Copy, Default)]
struct Place {
    offset: usize,
    breaks: usize,
    line_start: usize,
    characters: usize,
}

impl Place {
    fn move_to(&mut self, offset: usize, text: &str) {
        let (between, is_forward) = (self.offset.min(offset)..self.offset.max(offset), offset >= self.offset);
        let moved = |count: usize, change: usize| if is_forward { count + change } else { count - change };
        if text[between.clone()].contains(['\n', '\r']) {
            let bytes = text.as_bytes();
            let is_break =
                |&at: &usize| bytes[at] == b'\r' || (bytes[at] == b'\n' && !bytes[..at].ends_with(b"\r"));
            self.breaks = moved(self.breaks, between.filter(is_break).count());
            self.line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
            self.characters = text[self.line_start..offset].chars().count();
        } else {
            self.characters = moved(self.characters, text[between].chars().count());
        }
        self.offset = offset;
    }
}

impl<'a> DecodedText<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], file: Option<&'a Path>) -> Result<Self> {
        if !bytes.is_ascii() {
            require_copies(bytes, 3.0)?;
        }
        // A byte-order mark overrules UTF-8.
        let mut source = Self {
            text: encoding_rs::UTF_8.decode(bytes).0,
            file,
            wraps: Vec::new(),
            last_place: Mutex::default(),
            origin: [0; 2],
        };
        if source.text.trim_ascii_end().ends_with('`') {
            require_copies(source.text.as_bytes(), 1.0)?;
            source.remove_fences();
        }
        if source.text.contains('\\') {
            require_copies(source.text.as_bytes(), 2.0)?;
            source.unwrap_lines();
        }
        Ok(source)
    }

    /// Takes out the fence lines of a Markdown code block, as they come with a copy from a web page.
    fn remove_fences(&mut self) {
        let text = self.text.trim_end();
        let Some((before, block)) = text.split_once("```").filter(|parts| parts.0.trim().is_empty()) else {
            return;
        };
        // Without the closing fence the file may be cut off.
        if let Some(inside) =
            block.strip_suffix("```").and_then(|block| block.get(block.find(['\n', '\r'])?..))
        {
            self.text = Cow::Owned([before, inside].concat());
        }
    }

    fn unwrap_lines(&mut self) {
        let mut joined = String::with_capacity(self.text.len());
        let mut rest = &self.text[..];
        while let Some(end) = rest.find(['\n', '\r']) {
            let mut after = end + if rest[end..].starts_with("\r\n") { 2 } else { 1 };
            // A comment may well end in a backslash, as a Windows folder does.
            match rest[..end].trim_end().strip_suffix('\\').filter(|line| !line.contains('#')) {
                Some(line) => {
                    joined.push_str(line);
                    self.wraps.push(joined.len());
                    after += indent_within_number(line, &rest[after..]);
                }
                None => joined.push_str(&rest[..after]),
            }
            rest = &rest[after..];
        }
        self.text = Cow::Owned(joined + rest);
    }

    pub(crate) fn is_file(&self) -> bool {
        self.file.is_some()
    }

    /// For a text that is a later part of its file.
    pub(crate) fn starting_at(self, origin: [usize; 2]) -> Self {
        Self { origin, ..self }
    }

    /// Where a byte offset is in the file. Both are counted from 0.
    pub(crate) fn line_and_column(&self, offset: usize) -> [usize; 2] {
        // A message must not fail for a place that is a little off.
        let offset = (0..=offset).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let mut place = parallel::lock(&self.last_place);
        place.move_to(offset, &self.text);
        let wraps = &self.wraps[..self.wraps.partition_point(|&wrap| wrap <= offset)];
        let wrap = wraps.last().filter(|&&wrap| wrap > place.line_start);
        let characters = wrap.map_or(place.characters, |&wrap| self.text[wrap..offset].chars().count());
        let breaks = place.breaks + wraps.len();
        [self.origin[0] + breaks, characters + if breaks == 0 { self.origin[1] } else { 0 }]
    }

    /// An error at a byte offset in the text.
    #[cold]
    pub(crate) fn error(&self, offset: usize, cause: String) -> Error {
        let origin = match self.file {
            Some(file) => file.display().to_string(),
            None => format!("\"{}\"", shortened(&self.text).escape_debug()),
        };
        let [line, column] = self.line_and_column(offset).map(|count| count + 1);
        Box::new(SyntaxError { origin, line, column, cause }).into()
    }
}

/// FORM indents the rest of an integer that is too long for its line. Between shorter ones, a blank separates.
fn indent_within_number(line: &str, next: &str) -> usize {
    const LONG: usize = 30;
    let indented = next.trim_start_matches(' ');
    let before = line.bytes().rev().take_while(u8::is_ascii_digit).count();
    let after = indented.bytes().take_while(u8::is_ascii_digit).count();
    if before.min(after) > 0 && before + after >= LONG { next.len() - indented.len() } else { 0 }
}

/// The start of a text, for a message.
pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

fn require_copies(bytes: &[u8], copies: f64) -> Result<()> {
    memory::require(copies * bytes.len() as f64, || format!("a text of {} bytes", bytes.len()))
}
