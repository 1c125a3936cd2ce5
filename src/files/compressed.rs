//! Files that have been compressed.

use std::io::Read;
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::error::{Result, file_error, refuse};
use crate::runtime::memory;

/// The content of a gzipped file, or `None` if it is not compressed.
pub(super) fn unpacked(bytes: &[u8], name: &Path) -> Result<Option<Vec<u8>>> {
    let program = match bytes {
        [0x1f, 0x8b, ..] => return read_all(MultiGzDecoder::new(bytes), bytes.len(), name).map(Some),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "bzip2",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "xz",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
        _ => return Ok(None),
    };
    refuse!(Invalid, "{} is compressed, and not with gzip: unpack it with {program} -d", name.display());
}

/// The size is only a hint, since a pipe or a device has none, and may have no end.
pub(super) fn read_all(mut source: impl Read, size: usize, name: &Path) -> Result<Vec<u8>> {
    let what = || format!("reading {}", name.display());
    let mut bytes = memory::reserved(size.saturating_add(1), what)?;
    loop {
        memory::grow(&mut bytes, 1, what)?;
        let room = (bytes.capacity() - bytes.len()) as u64;
        let count = (&mut source).take(room).read_to_end(&mut bytes).map_err(file_error("read", name))?;
        if bytes.starts_with(&[0; 4]) {
            refuse!(Invalid, "{} is not a text file: it starts with zero bytes", name.display());
        }
        if (count as u64) < room {
            return Ok(bytes);
        }
    }
}
