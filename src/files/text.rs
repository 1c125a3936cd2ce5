//! Whole files in ColorFull's text format.

use std::path::Path;

use super::output_file::OutputFile;
use super::source::Source;
use crate::error::Result;
use crate::notation::Format;
use crate::notation::input::parse_with;
use crate::notation::scanner::Scanner;

#[inline]
pub(crate) fn parse<T>(source: Source, parse: impl FnOnce(&mut Scanner) -> Result<T>) -> Result<T> {
    parse_with(&source.bytes()?, source.name(), parse)
}

/// Reads a value from a file.
pub fn read<T: Format>(path: impl AsRef<Path>) -> Result<T> {
    parse(path.as_ref().into(), T::parse)
}

/// Writes a value to a file, through an [`OutputFile`].
pub fn write<T: Format>(path: impl AsRef<Path>, value: &T) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.append(value.to_text().as_bytes())?;
    file.commit()
}
