//! Whole files in ColorFull's text format.

use std::path::Path;

use super::output_file::OutputFile;
use super::source::read_bytes;
use crate::basis::{ColBasis, ColBasisKind};
use crate::classic::poly::Polynomial;
use crate::error::Result;
use crate::notation::input::parse_with;
use crate::notation::scanner::Scanner;
use crate::notation::{Format, Rows, entry};

fn parse_file<T>(path: &Path, parse: impl FnOnce(&mut Scanner) -> Result<T>) -> Result<T> {
    parse_with(&read_bytes(path)?, Some(path), parse)
}

/// Reads a value from a file.
pub fn read<T: Format>(path: impl AsRef<Path>) -> Result<T> {
    parse_file(path.as_ref(), T::parse)
}

/// Writes a value to a file, through an [`OutputFile`].
pub fn write<T: Format>(path: impl AsRef<Path>, value: &T) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    value.check_readable()?;
    file.append(value.to_text().as_bytes())?;
    file.commit()
}

impl ColBasis {
    /// Reads a basis file. For [`ColBasisKind::TreeLevelGluon`] the file spells the charge conjugates out.
    pub(crate) fn read(path: impl AsRef<Path>, kind: ColBasisKind) -> Result<Self> {
        parse_file(path.as_ref(), |scanner| scanner.basis(kind))
    }
}

/// A `dmatr` of C++, whose rows may differ in length.
pub(crate) fn read_reals(path: &Path) -> Result<Rows<f64>> {
    parse_file(path, |scanner| scanner.rows(|scanner| scanner.real(), true))
}

/// A `Poly_matr` of C++, whose rows may differ in length.
pub(crate) fn read_polynomials(path: &Path) -> Result<Rows<Polynomial>> {
    parse_file(path, |scanner| scanner.rows(entry, true))
}
