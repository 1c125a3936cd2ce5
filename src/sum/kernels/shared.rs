//! A buffer that the members of a team read and write.

use std::marker::PhantomData;

/// A mutable slice that several threads may hold. Indices are checked; overlaps are the caller's to avoid.
pub(super) struct Shared<'a, T> {
    start: *mut T,
    len: usize,
    borrowed: PhantomData<&'a mut [T]>,
}

// SAFETY: every access is an unsafe call, whose caller rules out a data race.
unsafe impl<T: Send + Sync> Sync for Shared<'_, T> {}

impl<'a, T> Shared<'a, T> {
    pub(super) fn new(items: &'a mut [T]) -> Self {
        Self { start: items.as_mut_ptr(), len: items.len(), borrowed: PhantomData }
    }

    /// # Safety
    /// Nothing writes to these items while the slice lives.
    #[inline(always)]
    pub(super) unsafe fn read(&self, first: usize, count: usize) -> &[T] {
        assert!(first <= self.len && count <= self.len - first);
        // SAFETY: in bounds, and the caller's promise.
        unsafe { std::slice::from_raw_parts(self.start.add(first), count) }
    }

    /// # Safety
    /// Nothing else reads or writes these items while the slice lives.
    #[inline(always)]
    #[expect(clippy::mut_from_ref, reason = "that is the point of the type")]
    pub(super) unsafe fn write(&self, first: usize, count: usize) -> &mut [T] {
        assert!(first <= self.len && count <= self.len - first);
        // SAFETY: in bounds, and the caller's promise.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(first), count) }
    }
}
