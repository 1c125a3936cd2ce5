//! Replaces files atomically.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::file::file_error;
use crate::error::Result;

/// A file that takes the place of the old one only on [`commit`](Self::commit), and then whole.
///
/// Devices and pipes are written directly, and so is a file in a folder that admits no new ones.
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    replacement: Option<Replacement>,
}

struct Replacement {
    /// `None` for a file that has no name yet.
    temporary: Option<TempPath>,
    target: PathBuf,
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
        if let Some(Replacement { temporary, target }) = self.replacement {
            file.sync_data().map_err(&failed)?;
            let named =
                || beside(&target, |name| nameless::link(&file, name)).map(NamedTempFile::into_temp_path);
            let temporary = temporary.map_or_else(named, Ok).map_err(&failed)?;
            temporary.persist(target).map_err(|error| failed(error.error))?;
        }
        Ok(())
    }
}

fn open_for_writing(path: &Path) -> io::Result<(File, Option<Replacement>)> {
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
    let (file, temporary) = match target.parent().and_then(nameless::create) {
        Some(file) => (file, None),
        None => match beside(&target, |name| OpenOptions::new().write(true).create_new(true).open(name)) {
            Ok(named) => {
                let (file, name) = named.into_parts();
                (file, Some(name))
            }
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                return Ok((File::create(path)?, None));
            }
            Err(error) => return Err(error),
        },
    };
    old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
    Ok((file, Some(Replacement { temporary, target })))
}

/// Makes a hidden file in the folder of `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".colorfull-").make_in(target.parent().unwrap_or(target), make)
}

/// Files that get a name only when they are complete, so that a job that is killed leaves nothing behind.
#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// `None` where the file system has no such files.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok().map(File::from);
        file.filter(|file| handle(file).exists())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
