//! C++'s `std::vector`, as a list that Rust can read, change, make and free. cpp/bridge/layout.h checks the layout.

use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;

use super::or_leave;
use crate::classic::List;
use crate::error::Result;
use crate::runtime::memory;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    unsafe extern "C++" {
        include!("colorfull/cpp/bridge/objects.h");

        fn allocate(bytes: usize) -> *mut u8;
        /// # Safety
        /// A vector owned these bytes, and nothing uses them any more.
        unsafe fn deallocate(start: *mut u8, bytes: usize);
    }
}

/// From this size on, the system is asked for room first. A smaller allocation fails cleanly by itself.
const MANY_BYTES: usize = 1 << 20;

/// The items are from `begin` to `end`, and the allocation reaches to `limit`. Without one, all three are null.
#[repr(C)]
pub(super) struct StdVector<T> {
    /// In libstdc++'s debug mode, two lists of iterators and a version.
    #[cfg(debug_containers)]
    iterators: [*mut u8; 2],
    #[cfg(debug_containers)]
    version: u32,
    begin: *mut T,
    end: *mut T,
    limit: *mut T,
    #[cfg(debug_containers)]
    promised_capacity: usize,
}

// SAFETY: a vector owns its items, as a `Vec` does, and C++'s allocator serves every thread.
unsafe impl<T: Send> Send for StdVector<T> {}
// SAFETY: likewise.
unsafe impl<T: Sync> Sync for StdVector<T> {}

impl<T> StdVector<T> {
    /// A vector of one item that it does not own.
    ///
    /// # Safety
    /// It is neither changed nor dropped, and not used beyond the life of the item.
    #[inline]
    pub(super) unsafe fn lending(item: &T) -> Self {
        let (mut vector, items) = (Self::EMPTY, slice::from_ref(item).as_ptr_range());
        (vector.begin, vector.end, vector.limit) =
            (items.start.cast_mut(), items.end.cast_mut(), items.end.cast_mut());
        vector
    }

    /// The outcomes, up to the first error.
    #[inline]
    pub(super) fn try_collected(outcomes: impl ExactSizeIterator<Item = Result<T>>) -> Result<Self> {
        let mut vector = Self::with_capacity(outcomes.len());
        for outcome in outcomes {
            vector.push(outcome?);
        }
        Ok(vector)
    }

    #[inline]
    fn bytes_to(&self, place: *mut T) -> usize {
        place.addr() - self.begin.addr()
    }

    #[inline]
    fn start(&self) -> *mut T {
        NonNull::new(self.begin).unwrap_or(NonNull::dangling()).as_ptr()
    }

    /// Room for `capacity` items. A failure goes straight to the [guard](super::guard).
    #[inline]
    fn allocate(capacity: usize) -> *mut T {
        let bytes = capacity.saturating_mul(size_of::<T>());
        let start = if bytes < MANY_BYTES { bridge::allocate(bytes) } else { ptr::null_mut() };
        if start.is_null() { allocate_with_care(capacity, bytes).cast() } else { start.cast() }
    }

    /// Moves the items to an allocation with room for `more`, or for as many again.
    #[inline(never)]
    fn grow(&mut self, more: usize) {
        let len = self.len();
        let capacity = len.saturating_add(more.max(len));
        let begin = Self::allocate(capacity);
        // SAFETY: the new allocation has room for `capacity` items. The old one is freed once its items have moved.
        unsafe {
            ptr::copy_nonoverlapping(self.begin, begin, len);
            bridge::deallocate(self.begin.cast(), self.bytes_to(self.limit));
            (self.begin, self.end, self.limit) = (begin, begin.add(len), begin.add(capacity));
        }
    }
}

#[cold]
fn allocate_with_care(entries: usize, bytes: usize) -> *mut u8 {
    let (what, mut start) = (|| format!("a list of {entries} entries"), ptr::null_mut());
    if bytes >= MANY_BYTES {
        or_leave(memory::require(bytes as f64, what));
        start = bridge::allocate(bytes);
    }
    or_leave(if start.is_null() { Err(memory::refused(bytes as f64, &what)) } else { Ok(()) });
    start
}

impl<T> List<T> for StdVector<T> {
    const EMPTY: Self = Self {
        #[cfg(debug_containers)]
        iterators: [ptr::null_mut(); 2],
        #[cfg(debug_containers)]
        version: 1,
        begin: ptr::null_mut(),
        end: ptr::null_mut(),
        limit: ptr::null_mut(),
        #[cfg(debug_containers)]
        promised_capacity: 0,
    };

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if more.saturating_mul(size_of::<T>()) <= self.limit.addr() - self.end.addr() {
            return;
        }
        if self.begin.is_null() {
            let begin = Self::allocate(more);
            (self.begin, self.end, self.limit) = (begin, begin, begin.wrapping_add(more));
        } else {
            self.grow(more);
        }
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.reserve(1);
        // SAFETY: there is room for one more item.
        unsafe {
            self.end.write(item);
            self.end = self.end.add(1);
        }
    }

    #[inline(always)]
    fn push_copies(&mut self, items: &[T])
    where
        T: Copy,
    {
        if let [item] = items {
            return self.push(*item);
        }
        self.reserve(items.len());
        // SAFETY: there is room for the items, which are not this vector's, since it is borrowed.
        unsafe {
            ptr::copy_nonoverlapping(items.as_ptr(), self.end, items.len());
            self.end = self.end.add(items.len());
        }
    }

    #[inline]
    fn push_all(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let count = items.len();
        self.reserve(count);
        let mut end = self.end;
        for (_, item) in (0..count).zip(items) {
            // SAFETY: there is room for `count` more items.
            unsafe {
                end.write(item);
                end = end.add(1);
            }
            // Making the next item may fail, and this one must then be dropped.
            if std::mem::needs_drop::<T>() {
                self.end = end;
            }
        }
        self.end = end;
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        // SAFETY: the last item exists, and the vector no longer counts it.
        (self.begin != self.end).then(|| unsafe {
            self.end = self.end.sub(1);
            self.end.read()
        })
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        if let Some(rest @ [_, ..]) = self.get_mut(len..) {
            let rest = ptr::from_mut(rest);
            self.end = self.begin.wrapping_add(len);
            // SAFETY: the vector no longer counts these items.
            unsafe { rest.drop_in_place() }
        }
    }

    fn heap_bytes(&self) -> usize {
        self.bytes_to(self.limit)
    }

    #[inline]
    fn reserved(len: usize, _: impl Fn() -> String) -> Result<Self> {
        Ok(Self::with_capacity(len))
    }
}

impl<T> Deref for StdVector<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the items lie between the two pointers.
        unsafe { slice::from_raw_parts(self.start(), self.end.offset_from_unsigned(self.begin)) }
    }
}

impl<T> DerefMut for StdVector<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as above, and the vector owns them.
        unsafe { slice::from_raw_parts_mut(self.start(), self.end.offset_from_unsigned(self.begin)) }
    }
}

impl<T> Drop for StdVector<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.begin.is_null() {
            // SAFETY: the vector owns its items and their allocation.
            unsafe {
                ptr::from_mut::<[T]>(self).drop_in_place();
                bridge::deallocate(self.begin.cast(), self.bytes_to(self.limit));
            }
        }
    }
}
