//! From a file to its bytes, and from bytes to a value.

use std::fs::File;
use std::path::Path;

use super::compressed::{read_all, unpacked};
use super::decoded::DecodedText;
use super::scanner::Scanner;
use crate::error::{Result, file_error};
use crate::settings;

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    settings::check_settings()?;
    let failed = file_error("read", path);
    let file = File::open(path).map_err(&failed)?;
    let size = file.metadata().map_err(&failed)?.len();
    let bytes = read_all(file, size as usize, path)?;
    Ok(unpacked(&bytes, path)?.unwrap_or(bytes))
}

#[inline]
pub(super) fn parse_with<T>(
    bytes: &[u8],
    file: Option<&Path>,
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    parse_with_symbols(bytes, file, &[], parse)
}

#[inline]
pub(super) fn parse_with_symbols<T>(
    bytes: &[u8],
    file: Option<&Path>,
    symbols: &[String],
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    let source = DecodedText::new(bytes, file)?;
    let mut scanner = Scanner::new(&source, symbols);
    // An empty string is the polynomial 1, but an empty file is an accident.
    if file.is_some() && scanner.peek().is_none() {
        return Err(scanner.error_at(scanner.at, "the file holds no data"));
    }
    let value = parse(&mut scanner)?;
    scanner.expect_end()?;
    Ok(value)
}
