//! Reads and writes whole files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::format::{Format, parse_basis, parse_bytes, parse_with};
use super::output_file::OutputFile;
use crate::basis::{Basis, BasisKind};
use crate::error::{Result, file_error, refuse};
use crate::{memory, settings};

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    settings::check_settings()?;
    let failed = file_error("read", path);
    let what = || format!("reading {}", path.display());
    let mut file = File::open(path).map_err(&failed)?;
    let size = file.metadata().map_err(&failed)?.len();
    let mut bytes = memory::reserved(size as usize + 1, what)?;
    // A pipe or a device has no size, and may have no end.
    loop {
        memory::grow(&mut bytes, 1, what)?;
        let room = (bytes.capacity() - bytes.len()) as u64;
        let count = (&mut file).take(room).read_to_end(&mut bytes).map_err(&failed)?;
        if bytes.starts_with(&[0; 4]) {
            refuse!(Invalid, "{} is not a text file: it starts with zero bytes", path.display());
        }
        if (count as u64) < room {
            return Ok(bytes);
        }
    }
}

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

impl Basis {
    /// Reads a basis file. For [`BasisKind::TreeLevelGluon`] the file spells the charge conjugates out.
    pub fn read(path: impl AsRef<Path>, kind: BasisKind) -> Result<Self> {
        parse_with(&read_bytes(path.as_ref())?, Some(path.as_ref()), |scanner| parse_basis(scanner, kind))
    }
}

/// The matrices of C++, whose rows may differ in length.
#[cfg(feature = "bridge")]
pub(crate) mod ragged {
    use super::{Path, Result, parse_with, read_bytes};
    use crate::poly::Polynomial;
    use crate::text::Rows;

    pub(crate) fn read_reals(path: &Path) -> Result<Rows<f64>> {
        parse_with(&read_bytes(path)?, Some(path), |scanner| scanner.rows(|scanner| scanner.real(), true))
    }

    pub(crate) fn read_polynomials(path: &Path) -> Result<Rows<Polynomial>> {
        parse_with(&read_bytes(path)?, Some(path), |scanner| scanner.rows(crate::text::format::entry, true))
    }
}
