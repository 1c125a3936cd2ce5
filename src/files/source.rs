//! Where a text or a table comes from.

use std::borrow::Cow;
use std::fs::File;
use std::path::Path;

use super::compressed::{read_all, unpacked};
use crate::error::{Result, file_error};
use crate::runtime::settings;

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
    let failed = file_error("read", path);
    let file = File::open(path).map_err(&failed)?;
    let size = file.metadata().map_err(&failed)?.len();
    let bytes = read_all(file, size as usize, path)?;
    Ok(unpacked(&bytes, path)?.unwrap_or(bytes))
}
