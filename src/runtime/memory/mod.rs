//! Refuses what cannot fit, before the allocator aborts or the kernel kills the process.
//!
//! Whatever grows with the input is announced here before it is allocated. Small amounts are only added
//! up. Each time they reach [`CREDIT`] the system is asked, and must have a margin to spare that covers
//! the next credit and the roughness of the estimates.

mod cgroup;
mod system;

use std::cell::Cell;
use std::hash::Hash;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Error, Result, refuse};

const CREDIT: f64 = 2e6;
const MARGIN: f64 = 4.0 * CREDIT;
/// The address space of a thread: its stack, and the heap that glibc maps for it at twice its size.
const PER_THREAD: f64 = 140e6;

static HELPERS: AtomicUsize = AtomicUsize::new(0);
thread_local! {
    static CREDIT_LEFT: Cell<f64> = const { Cell::new(CREDIT) };
}

/// Checks that there is room for `bytes` more. The size is a float so that no estimate overflows.
#[inline]
pub(crate) fn require(bytes: f64, what: impl Fn() -> String) -> Result<()> {
    let left = CREDIT_LEFT.get() - bytes;
    if left < 0.0 {
        return ask_the_system(bytes, &what);
    }
    CREDIT_LEFT.set(left);
    Ok(())
}

#[cold]
fn ask_the_system(bytes: f64, what: &dyn Fn() -> String) -> Result<()> {
    crate::runtime::interrupt::check()?;
    let system::Limit { name, bytes: limit, held } = system::tightest_limit()?;
    let spare = 0.1 * bytes + MARGIN;
    if held + bytes + spare > limit {
        let (need, [limit, held, spare]) = (need(bytes, what), [limit, held, spare].map(size));
        refuse!(
            TooLarge,
            "{need}, but {name} is {limit}, of which {held} are in use and {spare} must stay free"
        );
    }
    if !system::can_map(bytes + MARGIN + PER_THREAD * HELPERS.load(Relaxed) as f64) {
        return Err(refused(bytes, what));
    }
    CREDIT_LEFT.set(CREDIT);
    Ok(())
}

fn size(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}

fn need(bytes: f64, what: &dyn Fn() -> String) -> String {
    format!("{} needs {} of memory", what(), size(bytes.max(CREDIT)))
}

/// The error for an allocation that has failed.
#[cold]
pub(crate) fn refused(bytes: f64, what: &dyn Fn() -> String) -> Error {
    let limits = system::ulimits().map(|(option, limit)| format!("ulimit {option} of {}", size(limit)));
    Error::TooLarge(match Vec::from_iter(limits).join(" and ") {
        limits if limits.is_empty() => format!("{}, which the system refused", need(bytes, what)),
        limits => format!("{}, which is more than is left of the {limits}", need(bytes, what)),
    })
}

/// A claim on the address space that one more thread takes.
pub(crate) struct ThreadRoom(());

impl ThreadRoom {
    /// `None` if a thread would leave the job too little.
    pub(crate) fn claim() -> Option<Self> {
        let (helpers, room) = (HELPERS.fetch_add(1, Relaxed) + 1, Self(()));
        let is_limited = system::ulimits().next().is_some();
        (!is_limited || system::can_map(3.0 * PER_THREAD * helpers as f64)).then_some(room)
    }
}

impl Drop for ThreadRoom {
    fn drop(&mut self) {
        HELPERS.fetch_sub(1, Relaxed);
    }
}

/// A collection whose growth can fail.
pub(crate) trait Growing {
    /// The bytes for each item that there is room for.
    const ITEM: usize;
    fn len_and_capacity(&self) -> (usize, usize);
    fn try_grow(&mut self, more: usize) -> bool;
}

impl<T> Growing for Vec<T> {
    const ITEM: usize = size_of::<T>();

    fn len_and_capacity(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}

impl<T> Growing for IndexSet<T, FxBuildHasher> {
    const ITEM: usize = size_of::<T>() + 28;

    fn len_and_capacity(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve_exact(more).is_ok()
    }
}

impl<K: Hash + Eq, V> Growing for FxHashMap<K, V> {
    const ITEM: usize = 2 * (size_of::<(K, V)>() + 1);

    fn len_and_capacity(&self) -> (usize, usize) {
        (self.len(), self.capacity())
    }

    fn try_grow(&mut self, more: usize) -> bool {
        self.try_reserve(more).is_ok()
    }
}

/// Makes room for `more` items, so that adding them cannot abort.
#[inline]
pub(crate) fn grow<C: Growing>(items: &mut C, more: usize, what: impl Fn() -> String) -> Result<()> {
    let (len, capacity) = items.len_and_capacity();
    if more <= capacity - len { Ok(()) } else { reallocate(items, more, &what) }
}

/// It is compiled once for each kind of collection, and not for each caller.
fn reallocate<C: Growing>(items: &mut C, more: usize, what: &dyn Fn() -> String) -> Result<()> {
    let len = items.len_and_capacity().0;
    let more = more.max(len);
    let bytes = (len as f64 + more as f64) * C::ITEM as f64;
    require(bytes, what)?;
    if items.try_grow(more) { Ok(()) } else { Err(refused(bytes, what)) }
}

/// `items.push(item)` that fails instead of aborting.
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T, what: impl Fn() -> String) -> Result<()> {
    grow(items, 1, what)?;
    items.push(item);
    Ok(())
}

/// An empty vector with room for `len` items.
#[inline]
pub(crate) fn reserved<T>(len: usize, what: impl Fn() -> String) -> Result<Vec<T>> {
    let mut items = Vec::new();
    grow(&mut items, len, what)?;
    Ok(items)
}

/// `vec![item; len]` that fails instead of aborting. Once inlined, zeros are written by `memset`.
#[inline]
pub(crate) fn filled<T: Clone>(len: usize, item: T, what: impl Fn() -> String) -> Result<Vec<T>> {
    let mut items = Vec::new();
    resize(&mut items, len, item, what)?;
    Ok(items)
}

/// `items.resize(len, item)` that fails instead of aborting.
#[inline]
pub(crate) fn resize<T: Clone>(
    items: &mut Vec<T>,
    len: usize,
    item: T,
    what: impl Fn() -> String,
) -> Result<()> {
    grow(items, len.saturating_sub(items.len()), what)?;
    items.resize(len, item);
    Ok(())
}

/// `items.collect()` that fails instead of aborting.
pub(crate) fn collected<T>(
    items: impl ExactSizeIterator<Item = T>,
    what: impl Fn() -> String,
) -> Result<Vec<T>> {
    let mut all = reserved(items.len(), what)?;
    all.extend(items);
    Ok(all)
}

/// As [`collected`], up to the first error.
pub(crate) fn try_collected<T>(
    items: impl ExactSizeIterator<Item = Result<T>>,
    what: impl Fn() -> String,
) -> Result<Vec<T>> {
    let mut all = reserved(items.len(), what)?;
    for item in items {
        all.push(item?);
    }
    Ok(all)
}
