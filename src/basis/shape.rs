//! The trace-basis vectors whose lines have the same lengths: how to list, count and rank them.
//!
//! A vector is a word: its parton numbers, line after line. Normal order asks that a trace starts with
//! its smallest gluon and that lines of equal length have ascending first partons. Within a shape the
//! words are in lexicographic order, so a rank is a sum of counts of completions.

use std::ops::Range;

use crate::classic::{List, Parton, Partons, QuarkLineIn, Storage, StructureIn};

const QUARKS: usize = 0;
const ANTIQUARKS: usize = 1;
const GLUONS: usize = 2;

/// What is left to place of one kind of parton.
#[derive(Debug, Clone, Copy, Default)]
struct Remainder {
    /// How many of the next places must take a parton above the last leader.
    above_leader: u32,
    /// The number of ways to write the same lines, which normal order reduces to one.
    symmetry: u64,
}

/// One place in the word.
#[derive(Debug, Clone, Copy)]
struct Slot {
    pool: usize,
    /// Whether the parton here is a line's first, which later ones must exceed.
    leads: bool,
    /// What is left of each pool once this place is filled.
    after: [Remainder; 3],
    /// The number of ways to fill the later places, if that is the same whatever stands up to here.
    fixed_completions: Option<u64>,
}

/// The partons that a partial word has not used, as a bit for each one of each pool.
#[derive(Clone, Copy)]
struct Unused {
    pools: [u32; 3],
    /// The partons that are allowed next.
    allowed: [u32; 3],
}

#[derive(Debug, Clone)]
pub(crate) struct Shape {
    quarks: usize,
    gluons: usize,
    /// The number of partons on each line; the first `quarks` lines are open.
    pub(crate) lengths: Vec<usize>,
    /// Whether only the words with gluon 2 before gluon 3 count.
    oriented: bool,
    slots: Vec<Slot>,
    count: u64,
}

const FACTORIALS: [u64; 21] = {
    let (mut factorials, mut n) = ([1; 21], 1);
    while n < factorials.len() {
        factorials[n] = factorials[n - 1] * n as u64;
        n += 1;
    }
    factorials
};

/// n (n − 1) … with k factors.
fn falling(n: u32, k: u32) -> u64 {
    if k > n { 0 } else { (n - k + 1..=n).map(u64::from).product() }
}

impl Shape {
    pub(super) fn new(quarks: usize, lengths: Vec<usize>, oriented: bool) -> Self {
        let gluons = lengths.iter().sum::<usize>() - 2 * quarks;
        let mut after = [Remainder { above_leader: 0, symmetry: 1 }; 3];
        let mut slots = Vec::new();
        // From the last place to the first, since each place's counts are about those after it.
        let mut equal_lines = 0;
        for (line, &length) in lengths.iter().enumerate().rev() {
            let open = line < quarks;
            let pool = if open { QUARKS } else { GLUONS };
            equal_lines += 1;
            for at in (1..length).rev() {
                let pool = if open && at + 1 == length { ANTIQUARKS } else { GLUONS };
                slots.push(Slot { pool, leads: false, after, fixed_completions: None });
                after[pool].above_leader += u32::from(!open);
            }
            slots.push(Slot { pool, leads: true, after, fixed_completions: None });
            after[pool].above_leader += 1;
            after[pool].symmetry *= equal_lines * if open { 1 } else { length as u64 };
            if line == 0 || line == quarks || lengths[line - 1] != length {
                (equal_lines, after[pool].above_leader) = (0, 0);
            }
        }
        slots.reverse();
        let mut shape = Self { quarks, gluons, lengths, oriented: oriented && gluons > 2, slots, count: 0 };
        shape.count = shape.count_completions(&shape.start(), &after);
        let mut unused = shape.start();
        for place in 0..shape.slots.len() {
            let Slot { pool, after, .. } = shape.slots[place];
            unused.pools[pool] &= unused.pools[pool] - 1;
            if !shape.oriented && after.iter().all(|rest| rest.above_leader == 0) {
                shape.slots[place].fixed_completions = Some(shape.count_completions(&unused, &after));
            }
        }
        shape
    }

    pub(crate) fn len(&self) -> usize {
        self.count as usize
    }

    fn start(&self) -> Unused {
        Unused {
            pools: [self.quarks, self.quarks, self.gluons].map(|count| (1 << count) - 1),
            allowed: [!0; 3],
        }
    }

    /// Quarks are 1, 3, …, antiquarks 2, 4, …, and the gluons follow.
    fn parton(&self, pool: usize, index: u32) -> Parton {
        let index = index as usize;
        (if pool == GLUONS { 2 * self.quarks + index + 1 } else { 2 * index + pool + 1 }) as Parton
    }

    /// The ways to fill a place, smallest parton first.
    #[inline]
    fn choices(&self, slot: &Slot, unused: Unused) -> impl Iterator<Item = (Parton, Unused)> {
        let (pool, bounded) = (slot.pool, slot.after[slot.pool].above_leader);
        let mut candidates = unused.pools[pool] & unused.allowed[pool];
        if self.oriented && unused.pools[GLUONS] & 0b010 != 0 {
            candidates &= !0b100;
        }
        std::iter::from_fn(move || {
            let index = candidates.trailing_zeros();
            let bit = 1_u32.checked_shl(index)?;
            candidates ^= bit;
            let mut rest = unused;
            rest.pools[pool] ^= bit;
            if bounded == 0 {
                rest.allowed[pool] = !0;
            } else if slot.leads {
                rest.allowed[pool] = !0 << (index + 1);
                // A larger leader would leave still fewer.
                if (rest.pools[pool] & rest.allowed[pool]).count_ones() < bounded {
                    return None;
                }
            }
            Some((self.parton(pool, index), rest))
        })
    }

    #[inline]
    fn completions(&self, unused: &Unused, slot: &Slot) -> u64 {
        slot.fixed_completions.unwrap_or_else(|| self.count_completions(unused, &slot.after))
    }

    fn count_completions(&self, unused: &Unused, remainders: &[Remainder; 3]) -> u64 {
        let ways = |pool: usize| {
            let Remainder { above_leader, symmetry } = remainders[pool];
            let free = unused.pools[pool].count_ones() - above_leader;
            let high = (unused.pools[pool] & unused.allowed[pool]).count_ones();
            let ways = falling(high, above_leader) * FACTORIALS[free as usize];
            if symmetry == 1 { ways } else { ways / symmetry }
        };
        let all = ways(QUARKS) * ways(ANTIQUARKS) * ways(GLUONS);
        if self.oriented && unused.pools[GLUONS] & 0b110 == 0b110 { all / 2 } else { all }
    }

    pub(crate) fn for_each(&self, mut visit: impl FnMut(&[Parton])) {
        self.complete(&mut vec![0; self.slots.len()], 0, self.start(), &mut visit);
    }

    /// Calls `visit` with the words that have these indices.
    pub(super) fn for_each_in(&self, range: Range<u64>, mut visit: impl FnMut(&[Parton])) {
        self.complete_some(&mut vec![0; self.slots.len()], 0, self.start(), range, &mut visit);
    }

    /// `wanted` counts among the completions of the word so far.
    fn complete_some(
        &self,
        word: &mut [Parton],
        place: usize,
        unused: Unused,
        wanted: Range<u64>,
        visit: &mut impl FnMut(&[Parton]),
    ) {
        let (slot, mut start) = (&self.slots[place], 0);
        for (parton, rest) in self.choices(slot, unused) {
            let count = self.completions(&rest, slot);
            let part = wanted.start.saturating_sub(start)..wanted.end.saturating_sub(start).min(count);
            word[place] = parton;
            match part.end.saturating_sub(part.start) {
                0 => {}
                all if all == count => self.complete(word, place + 1, rest, visit),
                _ => self.complete_some(word, place + 1, rest, part, visit),
            }
            start += count;
        }
    }

    fn complete(&self, word: &mut [Parton], place: usize, unused: Unused, visit: &mut impl FnMut(&[Parton])) {
        let Some(slot) = self.slots.get(place) else { return visit(word) };
        for (parton, rest) in self.choices(slot, unused) {
            word[place] = parton;
            self.complete(word, place + 1, rest, visit);
        }
    }

    pub(super) fn word(&self, mut index: u64) -> Option<Partons> {
        let mut unused = self.start();
        let mut word = Partons::new();
        for slot in &self.slots {
            let (parton, rest) = self.choices(slot, unused).find(|(_, rest)| {
                let beyond = index.checked_sub(self.completions(rest, slot));
                index = beyond.unwrap_or(index);
                beyond.is_none()
            })?;
            word.push(parton);
            unused = rest;
        }
        Some(word)
    }

    /// The index of a word, if it belongs to this shape.
    pub(super) fn index_of(&self, word: impl Iterator<Item = Parton>) -> Option<u64> {
        let (mut unused, mut index) = (self.start(), 0);
        for (slot, parton) in self.slots.iter().zip(word) {
            let mut choices = self.choices(slot, unused);
            unused = loop {
                let (candidate, rest) = choices.next()?;
                if candidate == parton {
                    break rest;
                }
                index += self.completions(&rest, slot);
            };
        }
        Some(index)
    }

    /// Cuts a word into its lines, each with whether it is open.
    pub(crate) fn lines<'a>(&'a self, mut word: &'a [Parton]) -> impl Iterator<Item = (&'a [Parton], bool)> {
        self.lengths.iter().enumerate().map(move |(index, &length)| {
            let (line, rest) = word.split_at(length);
            word = rest;
            (line, index < self.quarks)
        })
    }

    #[inline]
    pub(crate) fn structure<S: Storage>(&self, word: &[Parton]) -> StructureIn<S> {
        let mut structure = StructureIn::<S>::one();
        structure.lines.reserve(self.lengths.len());
        for (partons, open) in self.lines(word) {
            let line = structure.lines.push_blank(QuarkLineIn::BLANK);
            line.open = open;
            line.partons.push_copies(partons);
        }
        structure
    }
}
