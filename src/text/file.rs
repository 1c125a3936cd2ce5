//! Reads and writes whole files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::format::{Format, parse_basis, parse_bytes, parse_with};
use super::output_file::OutputFile;
use crate::basis::{Basis, BasisKind};
use crate::error::{Error, Result, refuse};
use crate::memory;

/// The most memory that reading takes, per byte of a file of numbers or polynomials.
const MEMORY_PER_BYTE: f64 = 4.0;

pub(crate) fn file_error(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::File { action, path: path.into(), source }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = file_error("read", path);
    let what = || format!("reading {}", path.display());
    let mut file = File::open(path).map_err(&failed)?;
    let size = file.metadata().map_err(&failed)?.len();
    memory::require(size as f64 * MEMORY_PER_BYTE, what)?;
    let mut bytes = memory::reserved(size as usize + 1, what)?;
    // A pipe or a device has no size, and may have no end.
    let mut step = 4096;
    while (&mut file).take(step).read_to_end(&mut bytes).map_err(&failed)? > 0 {
        if bytes.starts_with(&[0; 4]) {
            refuse!(Invalid, "{} is not a text file: it starts with zero bytes", path.display());
        }
        memory::require(bytes.len() as f64 * MEMORY_PER_BYTE, what)?;
        step = 1 << 26;
    }
    Ok(bytes)
}

/// Reads a value from a file.
pub fn read<T: Format>(path: impl AsRef<Path>) -> Result<T> {
    parse_bytes(&read_bytes(path.as_ref())?, Some(path.as_ref()))
}

/// Writes a value to a file, through an [`OutputFile`].
pub fn write<T: Format>(path: impl AsRef<Path>, value: &T) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.append(value.to_text().as_bytes())?;
    file.commit()
}

impl Basis {
    /// Reads a basis file. For [`BasisKind::TreeLevelGluon`] the file spells the charge conjugates out.
    pub fn read(path: impl AsRef<Path>, kind: BasisKind) -> Result<Self> {
        parse_with(&read_bytes(path.as_ref())?, Some(path.as_ref()), |scanner| parse_basis(scanner, kind))
    }
}
