//! Reads whole files, and replaces files atomically.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::format::{Format, parse_basis, parse_bytes, parse_with};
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

/// A file that takes the place of the old one only on [`commit`](Self::commit), and then whole.
///
/// Devices and pipes are written directly, and so is a file in a folder that admits no new ones.
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    /// The temporary file, and the file that it will replace.
    replacement: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Starts a file.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, replacement) = open_for_writing(path).map_err(file_error("write", path))?;
        Ok(Self { path: path.into(), writer: BufWriter::with_capacity(1 << 16, file), replacement })
    }

    /// Adds to the file.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(file_error("write", &self.path))
    }

    /// Finishes the file. A full disk is reported here at the latest, and leaves the old file as it was.
    pub fn commit(self) -> Result<()> {
        let failed = file_error("write", &self.path);
        let file = self.writer.into_inner().map_err(|error| failed(error.into_error()))?;
        if let Some((temporary, target)) = self.replacement {
            file.sync_data().map_err(&failed)?;
            temporary.persist(target).map_err(|error| failed(error.error))?;
        }
        Ok(())
    }
}

fn open_for_writing(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let old = fs::metadata(path).ok();
    let is_stream =
        path.starts_with("/dev/fd") || path.starts_with("/proc") || path.parent() == Some("/dev".as_ref());
    let is_dangling_link = old.is_none() && path.is_symlink();
    if is_stream || is_dangling_link || old.as_ref().is_some_and(|old| !old.is_file()) {
        return Ok((OpenOptions::new().append(true).create(true).open(path)?, None));
    }
    if old.is_some() {
        // Renaming would get round a file's write protection.
        OpenOptions::new().write(true).open(path)?;
    }
    // A link stays, and the file that it points to is replaced.
    let target = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    match tempfile::Builder::new().prefix(".colorfull-").make_in(target.parent().unwrap_or(&target), create) {
        Ok(temporary) => {
            let (file, name) = temporary.into_parts();
            old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
            Ok((file, Some((name, target))))
        }
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok((File::create(path)?, None)),
        Err(error) => Err(error),
    }
}
