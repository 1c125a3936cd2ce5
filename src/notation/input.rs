//! From the bytes of a text to a value.

use std::path::Path;

use super::decoded::DecodedText;
use super::reading::Reading;
use super::scanner::Scanner;
use crate::error::Result;

#[inline]
pub(crate) fn parse_with<T>(
    bytes: &[u8],
    file: Option<&Path>,
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    parse_with_reading(bytes, file, None, parse)
}

#[inline]
pub(super) fn parse_with_reading<T>(
    bytes: &[u8],
    file: Option<&Path>,
    reading: Option<&Reading>,
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    let source = DecodedText::new(bytes, file)?;
    let mut scanner = Scanner::new(&source, reading);
    // An empty string is the polynomial 1, but an empty file is an accident.
    if file.is_some() && scanner.peek().is_none() {
        return Err(scanner.error_at(scanner.at, "the file holds no data"));
    }
    let value = parse(&mut scanner)?;
    scanner.expect_end()?;
    Ok(value)
}
