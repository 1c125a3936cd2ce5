//! NumPy's array files.

use std::path::Path;

use super::npy_header::{Header, MAGIC};
use super::{Amplitudes, Array};
use crate::error::{Error, Result};
use crate::runtime::memory;

pub(super) fn read(mut bytes: &[u8], name: &Path, amplitudes: &mut Amplitudes) -> Result<()> {
    // Saving several arrays to one open file puts them one after the other.
    for array in 1.. {
        let place = if array > 1 { format!(", array {array}") } else { String::new() };
        let fault = |cause: String| Error::Invalid(format!("{}{place}: {cause}", name.display()));
        if !bytes.starts_with(MAGIC) {
            return Err(fault(format!("the last {} bytes are not an array", bytes.len())));
        }
        let header = Header::take(&mut bytes).map_err(fault)?;
        let data = header.take_data(&mut bytes).map_err(fault)?;
        let entries = memory::collected(header.entries(data), || format!("reading {}", name.display()))?;
        if let Some(at) = entries.iter().position(|entry| !entry.is_finite()) {
            return Err(fault(format!("the entry {:?} is not finite", header.indices(at))));
        }
        amplitudes.add_array(Array { shape: header.shape, entries, is_complex: header.is_complex }, fault)?;
        if bytes.is_empty() {
            break;
        }
    }
    Ok(())
}
