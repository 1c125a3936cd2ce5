//! Writes files so that a job that fails or is killed leaves the old file as it was.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
#[cfg(unix)]
use std::os::{fd::AsFd, unix::fs::FileTypeExt, unix::fs::MetadataExt};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::source::is_gzipped;
use crate::error::{Result, file_error};

/// A file that takes the place of the old one only on [`commit`](Self::commit). If its name ends in `.gz`, it is gzipped.
///
/// Devices, pipes and the standard streams are written directly, and so is a file in a folder that admits no new ones.
pub struct OutputFile {
    path: PathBuf,
    writer: Writer,
    route: Route,
}

enum Writer {
    Plain(BufWriter<File>),
    Gzipped(Box<BufWriter<GzEncoder<File>>>),
}

/// How the bytes get to their place.
enum Route {
    /// They are added to a stream.
    Stream,
    /// They overwrite the old content, and what is left of it is cut off.
    InPlace,
    /// They go to a draft, which then replaces the old file.
    Draft { draft: AtomicWriteFile, old: Option<File> },
}

impl OutputFile {
    /// Starts a file. If it cannot be written, that shows here.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        const BUFFER: usize = 1 << 16;
        let path = path.as_ref();
        let (file, route) = open(path).map_err(file_error("write", path))?;
        let packed = |file| BufWriter::with_capacity(BUFFER, GzEncoder::new(file, Compression::default()));
        let writer = match is_gzipped(path) {
            true => Writer::Gzipped(packed(file).into()),
            false => Writer::Plain(BufWriter::with_capacity(BUFFER, file)),
        };
        Ok(Self { path: path.into(), writer, route })
    }

    /// Adds to the file.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.writer {
            Writer::Plain(writer) => writer.write_all(bytes),
            Writer::Gzipped(writer) => writer.write_all(bytes),
        };
        written.map_err(file_error("write", &self.path))
    }

    /// Finishes the file. A full disk is reported here at the latest.
    pub fn commit(self) -> Result<()> {
        finish(self.writer, self.route).map_err(file_error("write", &self.path))
    }
}

fn finish(writer: Writer, route: Route) -> io::Result<()> {
    let mut file = match writer {
        Writer::Plain(writer) => writer.into_inner()?,
        Writer::Gzipped(writer) => writer.into_inner()?.finish()?,
    };
    match route {
        Route::Stream => Ok(()),
        Route::InPlace => file.stream_position().and_then(|length| file.set_len(length)),
        Route::Draft { draft, old: None } => draft.commit(),
        Route::Draft { draft, old: Some(mut old) } => {
            // A file that is mounted on its own shows that only by refusing the rename.
            if can_stand_in(&file, &old)? && draft.commit().is_ok() {
                return Ok(());
            }
            file.rewind()?;
            let length = io::copy(&mut file, &mut old)?;
            old.set_len(length)?;
            old.sync_data()
        }
    }
}

fn open(path: &Path) -> io::Result<(File, Route)> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    // Sharing the descriptor keeps the job's log, and our place in it.
    #[cfg(unix)]
    if let Some(stream) = old.as_ref().and_then(standard_stream) {
        return Ok((stream, Route::Stream));
    }
    let Some(target) = follow_links(path)?.filter(|_| old.as_ref().is_none_or(Metadata::is_file)) else {
        return Ok((OpenOptions::new().append(true).open(path)?, Route::Stream));
    };
    let old = old.map(|_| OpenOptions::new().write(true).open(&target)).transpose()?;
    match (AtomicWriteFile::options().read(true).open(&target), old) {
        (Ok(draft), old) => Ok((draft.as_file().try_clone()?, Route::Draft { draft, old })),
        (Err(error), Some(old))
            if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) =>
        {
            Ok((old, Route::InPlace))
        }
        (Err(error), _) => Err(error),
    }
}

/// Where the file is, or would be. `None` if the way leads through an open descriptor, as /dev/fd/3 does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    // The system has already refused a loop of links.
    loop {
        let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), is_folder) else {
            return Err(ErrorKind::IsADirectory.into());
        };
        let folder = fs::canonicalize(folder)?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(folder.join(name)) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
}

/// Standard output or standard error, if it is this file.
#[cfg(unix)]
fn standard_stream(file: &Metadata) -> Option<File> {
    let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: Metadata| (stream.dev(), stream.ino()) == (file.dev(), file.ino());
    // A host may have opened /dev/null for reading only, and any device can be opened anew.
    let mut streams =
        streams.into_iter().flatten().map(File::from).filter(|_| !file.file_type().is_char_device());
    streams.find(|stream| stream.metadata().is_ok_and(is_same))
}

/// Whether renaming `new` to `old` keeps the owner, the group, the access list and the file's other names.
#[cfg(unix)]
fn can_stand_in(new: &File, old: &File) -> io::Result<bool> {
    #[cfg(target_os = "linux")]
    if rustix::fs::fgetxattr(old, "system.posix_acl_access", &mut [0_u8; 0][..]).is_ok() {
        return Ok(false);
    }
    let (new, old) = (new.metadata()?, old.metadata()?);
    Ok(old.nlink() == 1 && (new.dev(), new.uid(), new.gid()) == (old.dev(), old.uid(), old.gid()))
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &File) -> io::Result<bool> {
    Ok(true)
}
