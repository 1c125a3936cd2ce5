//! Refuses what cannot fit, before the allocator aborts or the kernel kills the process.

use std::fs;

use crate::error::{Result, refuse};

const GB: f64 = 1e9;
/// Smaller requests are granted without asking the operating system.
const ALWAYS_FITS: f64 = 0.064 * GB;
/// Stands in where the machine's memory cannot be found out.
const ASSUMED: f64 = 16.0 * GB;

/// Checks that `bytes` are within the limit. The size is a float so that no estimate overflows.
pub(crate) fn require(bytes: f64, what: impl FnOnce() -> String) -> Result<()> {
    if bytes > ALWAYS_FITS {
        let limit = limit();
        if bytes > limit {
            let (needed, limit) = (bytes / GB, limit / GB);
            refuse!(TooLarge, "{} needs {needed:.1} GB, and the memory limit is {limit:.1} GB", what());
        }
    }
    Ok(())
}

/// An empty vector with room for `len` items.
pub(crate) fn reserved<T>(len: usize, what: impl Fn() -> String) -> Result<Vec<T>> {
    let bytes = len as f64 * size_of::<T>() as f64;
    require(bytes, &what)?;
    let mut items = Vec::new();
    if items.try_reserve_exact(len).is_err() {
        refuse!(TooLarge, "{} needs {:.1} GB, which the system refused", what(), bytes / GB);
    }
    Ok(items)
}

/// `vec![item; len]` that fails instead of aborting.
pub(crate) fn filled<T: Clone>(len: usize, item: T, what: impl Fn() -> String) -> Result<Vec<T>> {
    let mut items = reserved(len, what)?;
    items.resize(len, item);
    Ok(items)
}

fn limit() -> f64 {
    let chosen = std::env::var("COLORFULL_MEMORY_GB").ok().and_then(|text| text.trim().parse::<f64>().ok());
    if let Some(gigabytes) = chosen.filter(|gigabytes| gigabytes.is_finite()) {
        return gigabytes * GB;
    }
    let physical = number_after("/proc/meminfo", "MemTotal:").map_or(ASSUMED, |kilobytes| kilobytes * 1024.0);
    let allowances = [
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
        number_after("/proc/self/limits", "Max address space"),
    ];
    // The rest of the program needs some too.
    0.9 * allowances.into_iter().flatten().fold(physical, f64::min)
}

fn number_after(file: &str, label: &str) -> Option<f64> {
    let text = fs::read_to_string(file).ok()?;
    let word = text.split_once(label)?.1.split_whitespace().next()?;
    word.parse::<u64>().ok().map(|number| number as f64)
}
