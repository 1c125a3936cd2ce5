//! The one channel for warnings.

use std::cell::Cell;

use crate::error::Message;

thread_local! {
    static COLLECTED: Cell<Option<Vec<Message>>> = const { Cell::new(None) };
}

/// Runs `work`, and returns its result with the warnings that this crate gave on the way.
///
/// A warning tells of an option that has no effect, or of what limits a right answer. It never comes with a number that
/// may be wrong, so a program need not listen.
pub fn with_warnings<T>(work: impl FnOnce() -> T) -> (T, Vec<Message>) {
    /// Gives the outer caller its list back, even after a panic.
    struct Outer(Option<Vec<Message>>);
    impl Drop for Outer {
        fn drop(&mut self) {
            COLLECTED.set(self.0.take());
        }
    }
    let _outer = Outer(COLLECTED.replace(Some(Vec::new())));
    (work(), COLLECTED.take().unwrap_or_default())
}

/// Call it on the caller's thread: a warning from a worker is lost.
pub(crate) fn warn(warning: impl Into<String>) {
    let warning = Message(warning.into());
    if let Some(mut collected) = COLLECTED.take() {
        if !collected.contains(&warning) {
            collected.push(warning);
        }
        COLLECTED.set(Some(collected));
    }
}
