//! Reads a text a part at a time, so that a file of any length can be worked through.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use encoding_rs::Decoder;

use super::source::{Source, open, require_text};
use crate::error::{Result, file_error};
use crate::runtime::{memory, settings};

/// A line that is wrapped with a backslash must be this far from the end of a part.
const MARGIN: usize = 40;

pub(crate) struct TextParts<'a> {
    reader: Box<dyn Read + 'a>,
    name: &'a Path,
    /// The file, which shares its position with the reader.
    file: Option<File>,
    /// The size of the whole, if it has one, and how many bytes have been taken of it.
    size: Option<u64>,
    taken: u64,
    decoder: Decoder,
    /// What has been read and not yet used.
    pub(crate) text: String,
    pub(crate) is_at_end: bool,
}

impl<'a> TextParts<'a> {
    pub(crate) fn new(source: Source<'a>) -> Result<Self> {
        settings::check_settings()?;
        let (reader, file, size): (Box<dyn Read>, _, _) = match source {
            Source::Bytes(bytes) => (Box::new(bytes), None, Some(bytes.len() as u64)),
            Source::StandardInput => (Box::new(std::io::stdin()), None, None),
            Source::File(path) => {
                let (reader, file, size) = open(path)?;
                (reader, Some(file), Some(size as u64).filter(|&size| size > 0))
            }
        };
        // A byte-order mark overrules UTF-8.
        let (name, decoder) =
            (source.name().unwrap_or(Path::new("the text")), encoding_rs::UTF_8.new_decoder());
        Ok(Self { reader, name, file, size, taken: 0, decoder, text: String::new(), is_at_end: false })
    }

    /// Adds about so many bytes to the text.
    pub(crate) fn read(&mut self, count: usize) -> Result<()> {
        self.add(count)?;
        let ends_in_wrap = |text: &[u8]| {
            let end = &text[text.len().saturating_sub(MARGIN)..];
            (0..end.len()).any(|at| end[at] == b'\\' && end.get(at + 1).is_none_or(u8::is_ascii_whitespace))
        };
        while !self.is_at_end && ends_in_wrap(self.text.as_bytes()) {
            self.add(MARGIN / 4)?;
        }
        Ok(())
    }

    fn add(&mut self, count: usize) -> Result<()> {
        let (name, mut bytes) = (self.name, Vec::new());
        let what = || format!("reading {}", name.display());
        memory::require(5.0 * count as f64 + self.text.len() as f64, what)?;
        self.reader.by_ref().take(count as u64).read_to_end(&mut bytes).map_err(file_error("read", name))?;
        if self.taken == 0 {
            require_text(&bytes, name)?;
        }
        (self.is_at_end, self.taken) = (bytes.len() < count, self.taken + bytes.len() as u64);
        self.text.reserve(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let _ = self.decoder.decode_to_string(&bytes, &mut self.text, self.is_at_end);
        Ok(())
    }

    /// The fraction that has been read, if the length is known.
    pub(crate) fn done(&self) -> Option<f64> {
        let taken = self.file.as_ref().map_or(Some(self.taken), |mut file| file.stream_position().ok())?;
        Some(taken as f64 / self.size?.max(1) as f64)
    }
}
