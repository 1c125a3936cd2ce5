//! Writes files so that a failure loses nothing, and success changes nothing but their content.

#[cfg_attr(not(target_os = "linux"), path = "portable.rs")]
#[cfg_attr(target_os = "linux", path = "linux.rs")]
mod system;
#[cfg(unix)]
mod unix;

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::error::{Result, file_error};

/// A file that takes the place of the old one only on [`commit`](Self::commit), and then whole.
///
/// It is renamed into place, or copied into the old file if that has an owner, a group, attributes or
/// other names that a rename would lose. Devices, pipes and the standard streams are written directly,
/// and so is a file in a folder that admits no new ones.
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<File>,
    route: Route,
}

enum Route {
    Stream,
    /// The old content goes only when the first new bytes come.
    Direct {
        is_emptied: bool,
    },
    Draft(Draft),
}

struct Draft {
    /// `None` for a file that has no name yet.
    name: Option<TempPath>,
    target: PathBuf,
    old: Option<File>,
}

impl OutputFile {
    /// Starts a file. If it cannot be written, that shows here.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, route) = open(path).map_err(file_error("write", path))?;
        Ok(Self { path: path.into(), writer: BufWriter::with_capacity(1 << 16, file), route })
    }

    /// Adds to the file.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        let failed = file_error("write", &self.path);
        if let Route::Direct { is_emptied: is_emptied @ false } = &mut self.route {
            self.writer.get_ref().set_len(0).map_err(&failed)?;
            *is_emptied = true;
        }
        self.writer.write_all(bytes).map_err(failed)
    }

    /// Finishes the file. A full disk is reported here at the latest, and leaves the old file as it was.
    pub fn commit(mut self) -> Result<()> {
        self.append(&[])?;
        let failed = file_error("write", &self.path);
        let file = self.writer.into_inner().map_err(|error| failed(error.into_error()))?;
        match self.route {
            Route::Draft(draft) => draft.finish(file).map_err(failed),
            _ => Ok(()),
        }
    }
}

impl Draft {
    fn finish(self, mut file: File) -> io::Result<()> {
        let Self { name, target, old } = self;
        let rename = |name: Option<TempPath>| {
            file.sync_data()?;
            let link =
                || beside(&target, |name| system::link(&file, name)).map(NamedTempFile::into_temp_path);
            name.map_or_else(link, Ok)?.persist(&target).map_err(|error| error.error)
        };
        let Some(mut old) = old else { return rename(name) };
        // A file that is mounted on its own shows that only by refusing the rename.
        if system::can_stand_in(&file, &old) && rename(name).is_ok() {
            return Ok(());
        }
        let length = file.metadata()?.len();
        system::reserve(&old, length)?;
        file.rewind()?;
        io::copy(&mut file, &mut old)?;
        old.set_len(length)?;
        old.sync_data()
    }
}

fn open(path: &Path) -> io::Result<(File, Route)> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    // Sharing the descriptor keeps the job's log, and our place in it.
    if let Some(stream) = old.as_ref().and_then(system::standard_stream) {
        return Ok((stream, Route::Stream));
    }
    let target = follow_links(path)?.filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file));
    let Some(target) = target else {
        return Ok((OpenOptions::new().append(true).open(path)?, Route::Stream));
    };
    let old = old.map(|_| OpenOptions::new().write(true).open(&target)).transpose()?;
    match (draft_beside(&target), old) {
        (Ok((file, name)), old) => {
            old.iter().try_for_each(|old| file.set_permissions(old.metadata()?.permissions())).ok();
            Ok((file, Route::Draft(Draft { name, target, old })))
        }
        (Err(error), Some(old))
            if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) =>
        {
            Ok((old, Route::Direct { is_emptied: false }))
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

fn draft_beside(target: &Path) -> io::Result<(File, Option<TempPath>)> {
    if let Some(file) = target.parent().and_then(system::create_nameless) {
        return Ok((file, None));
    }
    let (file, name) = beside(target, |name| File::create_new(name))?.into_parts();
    Ok((file, Some(name)))
}

/// Makes a hidden file in the folder of `target`.
fn beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".colorfull-").make_in(target.parent().unwrap_or(target), make)
}
