//! What stands in for linux.rs on other systems.

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(unix)]
pub(super) use super::unix::{has_same_identity as can_stand_in, standard_stream};

#[cfg(not(unix))]
pub(super) fn standard_stream(_: &std::fs::Metadata) -> Option<File> {
    None
}

#[cfg(not(unix))]
pub(super) fn can_stand_in(_: &File, _: &File) -> bool {
    true
}

pub(super) fn create_nameless(_: &Path) -> Option<File> {
    None
}

pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

pub(super) fn reserve(_: &File, _: u64) -> io::Result<()> {
    Ok(())
}
