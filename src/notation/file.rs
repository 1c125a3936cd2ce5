//! Reads and writes whole files.

use std::path::Path;

use super::format::{Format, parse_bytes};
use super::input::parse_with;
use crate::basis::{ColBasis, ColBasisKind};
use crate::error::Result;
use crate::files::OutputFile;
use crate::files::read_bytes;

/// Reads a value from a file.
pub fn read<T: Format>(path: impl AsRef<Path>) -> Result<T> {
    parse_bytes(&read_bytes(path.as_ref())?, Some(path.as_ref()))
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
    pub fn read(path: impl AsRef<Path>, kind: ColBasisKind) -> Result<Self> {
        parse_with(&read_bytes(path.as_ref())?, Some(path.as_ref()), |scanner| scanner.basis(kind))
    }
}

/// The matrices of C++, whose rows may differ in length.
#[cfg(feature = "bridge")]
pub(crate) mod ragged {
    use super::{Path, Result, parse_with, read_bytes};
    use crate::classic::poly::Polynomial;
    use crate::notation::Rows;

    pub(crate) fn read_reals(path: &Path) -> Result<Rows<f64>> {
        parse_with(&read_bytes(path)?, Some(path), |scanner| scanner.rows(|scanner| scanner.real(), true))
    }

    pub(crate) fn read_polynomials(path: &Path) -> Result<Rows<Polynomial>> {
        parse_with(&read_bytes(path)?, Some(path), |scanner| {
            scanner.rows(crate::notation::format::entry, true)
        })
    }
}
