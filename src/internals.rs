//! The private parts that `tests/rust` needs. They are no part of the interface, and may change at any time.
//!
//! Tests inside the library would compile all of it a second time.

use std::path::Path;

use crate::notation;
use crate::runtime::{memory, settings};
pub use crate::sum::internals::{Components, Costs, Offer, offers};

/// The limit and the use of each control group, with `root` in place of `/`.
pub fn cgroup_limits(root: &Path) -> Vec<(f64, f64)> {
    memory::cgroup::groups_below(root, false).iter().filter_map(|group| group.limit_and_use()).collect()
}

/// A value of `COLORFULL_MEMORY_GB`.
pub fn bytes(text: &str) -> Option<f64> {
    settings::bytes(text)
}

/// A value of `OMP_NUM_THREADS`.
pub fn outermost_threads(text: &str) -> Option<usize> {
    settings::outermost_threads(text)
}

/// As a C++ stream prints by default.
pub fn six_digits(number: f64) -> String {
    let mut printed = String::new();
    notation::Digits::General(6).print(&mut printed, number);
    printed
}

/// Runs `work` as the bridge runs every call from C++.
#[cfg(feature = "bridge")]
pub fn guard(work: fn() -> crate::Result<()>) -> crate::Result<()> {
    crate::ffi::guard(work)
}
