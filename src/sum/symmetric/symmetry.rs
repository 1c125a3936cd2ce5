//! A group of renamings that leaves the matrix as it is, and a basis laid out by it.

use crate::error::Result;
use crate::permutation::factorial;
use crate::runtime::memory;
use crate::sum::kernels::butterflies::RowSlot;
use crate::sum::kernels::what;

/// All permutations of some gluons, the letters, times some involutions that commute with them.
#[derive(Debug, Clone, Copy)]
pub(in crate::sum) struct SymmetryGroup {
    pub(super) letters: usize,
    pub(super) bits: usize,
    /// The sets of vectors that it turns into each other.
    pub(super) orbits: usize,
}

impl SymmetryGroup {
    pub(super) fn orderings(self) -> usize {
        factorial(self.letters)
    }

    pub(super) fn order(self) -> usize {
        self.orderings() << self.bits
    }

    pub(in crate::sum) fn involutions(self) -> usize {
        1 << self.bits
    }

    pub(super) fn slots(self) -> usize {
        self.orbits * self.order()
    }
}

/// For each orbit, involution and permutation: what they make of the orbit's first vector.
///
/// Where the group has more elements than an orbit has vectors, a vector stands in several slots, and each
/// slot takes an equal share of its component.
pub(in crate::sum) struct OrbitLayout {
    pub(super) group: SymmetryGroup,
    pub(super) slots: Vec<RowSlot>,
    /// The share, for each orbit.
    pub(super) shares: Vec<f64>,
}

impl OrbitLayout {
    pub(in crate::sum) fn group(&self) -> SymmetryGroup {
        self.group
    }

    /// Whether the sums and differences of an orbit's slots, with the signs of a character, can be nonzero.
    pub(super) fn survives(&self, orbit: usize, character: usize) -> bool {
        let slot =
            |involution: usize| self.slots[orbit * self.group.order() + involution * self.group.orderings()];
        (1..1 << self.group.bits).filter(|&involution| slot(involution).vector() == slot(0).vector()).all(
            |involution| {
                (slot(involution) == slot(0)) == (involution & character).count_ones().is_multiple_of(2)
            },
        )
    }
}

/// Appends a slot for each permutation of the letters, in the order of [`insertion_rank`].
/// `swap` renames a letter and the next one.
///
/// [`insertion_rank`]: crate::permutation::insertion_rank
pub(super) fn push_orderings<T: Copy>(
    slots: &mut Vec<RowSlot>,
    letters: usize,
    start: T,
    swap: &impl Fn(T, usize) -> T,
    slot: &impl Fn(T) -> RowSlot,
) -> Result<()> {
    if letters <= 1 {
        return memory::push(slots, slot(start), what);
    }
    (0..letters).try_for_each(|place| {
        push_orderings(slots, letters - 1, (place..letters - 1).fold(start, swap), swap, slot)
    })
}
