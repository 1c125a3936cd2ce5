//! Linux has files that get a name only when they are complete, so a job that is killed leaves nothing behind.

use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, FallocateFlags, Mode, OFlags};
use rustix::io::Errno;

pub(super) use super::unix::standard_stream;

fn handle(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

/// `None` where the file system has no such files.
pub(super) fn create_nameless(folder: &Path) -> Option<File> {
    let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
    let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok().map(File::from);
    file.filter(|file| handle(file).exists())
}

pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
    Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

/// Whether renaming `new` to `old` would change nothing but the content.
pub(super) fn can_stand_in(new: &File, old: &File) -> bool {
    super::unix::has_same_identity(new, old) && attributes(new) == attributes(old)
}

/// The extended attributes, such as an access control list, each after its name.
fn attributes(file: &File) -> Vec<Vec<u8>> {
    const LARGEST: usize = 1 << 16;
    let (mut names, mut value) = (vec![0; LARGEST], vec![0; LARGEST]);
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    let attribute = |name: &[u8]| {
        let length = rustix::fs::fgetxattr(file, name, &mut value[..]).ok()?;
        Some([name, &value[..length]].join(&0))
    };
    names[..length].split(|&byte| byte == 0).filter_map(attribute).collect()
}

/// Fails if the disk has no room for the file to grow to this length, before any of it is overwritten.
pub(super) fn reserve(file: &File, length: u64) -> io::Result<()> {
    match rustix::fs::fallocate(file, FallocateFlags::KEEP_SIZE, 0, length) {
        Err(error @ (Errno::NOSPC | Errno::DQUOT)) => Err(error.into()),
        _ => Ok(()),
    }
}
