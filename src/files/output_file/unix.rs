//! What any Unix tells about a file.

use std::fs::{File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

/// Standard output or standard error, if it is this file.
pub(crate) fn standard_stream(file: &Metadata) -> Option<File> {
    let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: Metadata| (stream.dev(), stream.ino()) == (file.dev(), file.ino());
    // A host may have opened /dev/null for reading only, and any device can be opened anew.
    let mut streams =
        streams.into_iter().flatten().map(File::from).filter(|_| !file.file_type().is_char_device());
    streams.find(|stream| stream.metadata().is_ok_and(is_same))
}

/// Whether `old` has no other name, and `new` its owner, group and permissions.
pub(crate) fn has_same_identity(new: &File, old: &File) -> bool {
    let identity = |file: Metadata| (file.dev(), file.uid(), file.gid(), file.mode());
    let both = new.metadata().ok().zip(old.metadata().ok());
    both.is_some_and(|(new, old)| old.nlink() == 1 && identity(new) == identity(old))
}
