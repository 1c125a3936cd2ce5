//! Lets a host end a long calculation, as on Ctrl-C.

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

const INTERVAL: Duration = Duration::from_millis(40);

#[derive(Clone, Copy)]
enum Watch {
    None,
    Asking { should_stop: fn() -> bool, next: Instant },
    Stopped,
}

thread_local! {
    static WATCH: Cell<Watch> = const { Cell::new(Watch::None) };
}

/// Runs `work`, whose calls into this crate ask `should_stop` on this thread, up to 25 times a second. Once it says
/// yes they end, and the result is [`Error::Interrupted`]. Every object stays usable.
///
/// ```
/// use colorfull::{Basis, ColorCharges, Complex64, Error, Matrix, Values, interruptible};
///
/// let charges = ColorCharges::new(&Basis::trace(0, 8, None)?, &Values::default())?;
/// let (v, mut c) = (vec![Complex64::ONE; charges.size()], Matrix::filled(8, 8, Complex64::ZERO)?);
/// c[(0, 1)] = Complex64::new(0.0, 1e5);
/// assert!(matches!(interruptible(|| true, || charges.evolve(&v, &c)), Err(Error::Interrupted)));
/// # Ok::<(), colorfull::Error>(())
/// ```
pub fn interruptible<T>(should_stop: fn() -> bool, work: impl FnOnce() -> Result<T>) -> Result<T> {
    /// Puts the outer watch back, even after a panic.
    struct Outer(Watch);
    impl Drop for Outer {
        fn drop(&mut self) {
            WATCH.set(self.0);
        }
    }

    let _outer = Outer(WATCH.replace(Watch::Asking { should_stop, next: Instant::now() + INTERVAL }));
    let outcome = work();
    if matches!(WATCH.get(), Watch::Stopped) { Err(Error::Interrupted) } else { outcome }
}

/// Belongs in every loop that can run for long without asking for memory or handing out jobs.
#[inline]
pub(crate) fn check() -> Result<()> {
    if matches!(WATCH.get(), Watch::None) { Ok(()) } else { ask() }
}

#[cold]
fn ask() -> Result<()> {
    if let Watch::Asking { should_stop, next } = WATCH.get()
        && Instant::now() >= next
    {
        // The host may call this crate while it makes up its mind.
        WATCH.set(Watch::None);
        WATCH.set(if should_stop() {
            Watch::Stopped
        } else {
            Watch::Asking { should_stop, next: Instant::now() + INTERVAL }
        });
    }
    if matches!(WATCH.get(), Watch::Stopped) { Err(Error::Interrupted) } else { Ok(()) }
}
