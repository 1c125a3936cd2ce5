//! The lists in which values keep their parts. The algebra is written once, for any [`Storage`], so that it also works on
//! the vectors of a C++ object where they lie.

use std::ops::DerefMut;

use smallvec::SmallVec;

use super::{Monomial, Parton, Partons, QuarkLineIn, StructureIn};
use crate::error::Result;
use crate::runtime::memory;

/// A list that can grow and shrink.
pub trait List<T>: DerefMut<Target = [T]> + Sized {
    const EMPTY: Self;

    /// Makes room for `more` items. It is for amounts that are small, or that have been announced to [`memory`].
    fn reserve(&mut self, more: usize);
    fn push(&mut self, item: T);
    fn pop(&mut self) -> Option<T>;
    /// What the items take outside the list itself.
    fn heap_bytes(&self) -> usize;

    /// An empty list with room for `len` items, if they fit in memory.
    fn reserved(len: usize, what: impl Fn() -> String) -> Result<Self>;

    #[inline]
    fn with_capacity(len: usize) -> Self {
        let mut list = Self::EMPTY;
        list.reserve(len);
        list
    }

    #[inline]
    fn push_all(&mut self, items: impl ExactSizeIterator<Item = T>) {
        self.reserve(items.len());
        items.for_each(|item| self.push(item));
    }

    #[inline]
    fn collected(items: impl ExactSizeIterator<Item = T>) -> Self {
        let mut list = Self::EMPTY;
        list.push_all(items);
        list
    }

    fn push_copies(&mut self, items: &[T])
    where
        T: Copy;

    #[inline]
    fn copied(items: &[T]) -> Self
    where
        T: Copy,
    {
        let mut list = Self::EMPTY;
        list.push_copies(items);
        list
    }

    /// Adds an item, to be filled where it lies. Moving one that has just been written would stall the processor.
    #[inline(always)]
    fn push_blank(&mut self, blank: T) -> &mut T {
        let place = self.len();
        self.push(blank);
        &mut self[place]
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        while self.len() > len {
            self.pop();
        }
    }

    #[inline]
    fn remove(&mut self, index: usize) -> T {
        let rest = &mut self[index..];
        match rest.len() {
            ..6 => (1..rest.len()).for_each(|at| rest.swap(at - 1, at)),
            _ => rest.rotate_left(1),
        }
        self.pop().expect("the item to remove exists")
    }

    #[inline]
    fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let (items, mut kept) = (&mut self[..], 0);
        for at in 0..items.len() {
            if keep(&mut items[at]) {
                if kept < at {
                    items.swap(kept, at);
                }
                kept += 1;
            }
        }
        self.truncate(kept);
    }
}

/// A kind of list for each level of an amplitude.
pub trait Storage: Sized + 'static {
    type Terms: List<Monomial>;
    type Partons: List<Parton>;
    type Lines: List<QuarkLineIn<Self>>;
    type Structures: List<StructureIn<Self>>;
}

/// Rust's own storage, in which a short structure needs no allocation.
#[derive(Debug)]
pub struct Inline;

impl Storage for Inline {
    type Terms = SmallVec<[Monomial; 1]>;
    type Partons = Partons;
    type Lines = SmallVec<[QuarkLineIn<Self>; 3]>;
    type Structures = Vec<StructureIn<Self>>;
}

impl<T> List<T> for Vec<T> {
    const EMPTY: Self = Self::new();

    fn reserve(&mut self, more: usize) {
        if self.is_empty() { self.reserve_exact(more) } else { self.reserve(more) }
    }

    fn push(&mut self, item: T) {
        self.push(item);
    }

    fn pop(&mut self) -> Option<T> {
        self.pop()
    }

    fn heap_bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }

    fn reserved(len: usize, what: impl Fn() -> String) -> Result<Self> {
        memory::reserved(len, what)
    }

    fn push_copies(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.extend_from_slice(items);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl<T, const N: usize> List<T> for SmallVec<[T; N]> {
    const EMPTY: Self = Self::new_const();

    #[inline]
    fn reserve(&mut self, more: usize) {
        if self.len() + more > self.capacity() {
            self.reserve_exact(more.max(self.len()));
        }
    }

    #[inline]
    fn push(&mut self, item: T) {
        self.push(item);
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        self.pop()
    }

    fn heap_bytes(&self) -> usize {
        if self.spilled() { self.capacity() * size_of::<T>() } else { 0 }
    }

    fn reserved(len: usize, what: impl Fn() -> String) -> Result<Self> {
        if len <= N { Ok(Self::EMPTY) } else { memory::reserved(len, what).map(Self::from_vec) }
    }

    #[inline]
    fn push_copies(&mut self, items: &[T])
    where
        T: Copy,
    {
        match items {
            [item] => self.push(*item),
            _ => self.extend_from_slice(items),
        }
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}
