//! Where a text or a table comes from.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::{Result, file_error, refuse};
use crate::runtime::{memory, settings};

/// What is to be read. A string or a slice of bytes converts to the text itself, and a [`Path`] to the file.
#[derive(Debug, Clone, Copy)]
pub enum Source<'a> {
    /// The content itself.
    Bytes(&'a [u8]),
    /// A file, which is unpacked if its name ends in `.gz`.
    File(&'a Path),
    /// All of standard input.
    StandardInput,
}

impl<'a> From<&'a str> for Source<'a> {
    fn from(text: &'a str) -> Self {
        Self::Bytes(text.as_bytes())
    }
}

impl<'a> From<&'a [u8]> for Source<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes)
    }
}

impl<'a> From<&'a Path> for Source<'a> {
    fn from(path: &'a Path) -> Self {
        Self::File(path)
    }
}

impl<'a> Source<'a> {
    /// What messages call it, unless it is the content itself.
    pub(crate) fn name(self) -> Option<&'a Path> {
        match self {
            Self::Bytes(_) => None,
            Self::File(path) => Some(path),
            Self::StandardInput => Some(Path::new("standard input")),
        }
    }

    pub(crate) fn bytes(self) -> Result<Cow<'a, [u8]>> {
        match self {
            Self::Bytes(bytes) => Ok(bytes.into()),
            Self::File(path) => read_bytes(path).map(Cow::Owned),
            Self::StandardInput => read_all(std::io::stdin(), 0, Path::new("standard input")).map(Cow::Owned),
        }
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    settings::check_settings()?;
    let (reader, _, size) = open(path)?;
    read_all(reader, size, path)
}

/// A reader that unpacks the file if need be, the file itself, and its size.
pub(super) fn open(path: &Path) -> Result<(Box<dyn Read>, File, usize)> {
    let opened = || {
        let file = File::open(path)?;
        let (own, size) = (file.try_clone()?, file.metadata()?.len() as usize);
        let reader: Box<dyn Read> =
            if is_gzipped(path) { Box::new(MultiGzDecoder::new(own)) } else { Box::new(own) };
        Ok((reader, file, size))
    };
    opened().map_err(file_error("read", path))
}

pub(super) fn is_gzipped(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"))
}

/// The size is only a hint, since a pipe or a device has none, and may have no end.
fn read_all(mut source: impl Read, size: usize, name: &Path) -> Result<Vec<u8>> {
    let what = || format!("reading {}", name.display());
    let mut bytes = memory::reserved(size.saturating_add(1), what)?;
    loop {
        memory::grow(&mut bytes, 1, what)?;
        let room = (bytes.capacity() - bytes.len()) as u64;
        let count = (&mut source).take(room).read_to_end(&mut bytes).map_err(file_error("read", name))?;
        require_text(&bytes, name)?;
        if (count as u64) < room {
            return Ok(bytes);
        }
    }
}

/// Refuses a file that starts as a binary one does.
pub(super) fn require_text(bytes: &[u8], name: &Path) -> Result<()> {
    let cause = match bytes[..] {
        [0, 0, 0, 0, ..] => Some("is not a text file: it starts with zero bytes"),
        [0x1f, 0x8b, ..] => Some("is gzipped: unpack it, or give it a name that ends in .gz"),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..]
        | [0xfd, b'7', b'z', b'X', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => Some("is compressed with bzip2, xz or zstd: unpack it"),
        _ => None,
    };
    if let Some(cause) = cause {
        refuse!(Invalid, "{} {cause}", name.display());
    }
    Ok(())
}
