//! The last factor, which mixes the lanes, and so is worked out only for the entries that are wanted.

use num_complex::Complex64;

use super::LatticePass;
use crate::runtime::simd::prefetch;
use crate::sum::lattice::{Correlations, Lattice, MAX_ITEMS, MAX_ROWS};

impl<const L: usize> LatticePass<'_, L> {
    /// The buffer that the factors end in.
    fn applied(&self) -> usize {
        self.lattice.blocks.items.saturating_sub(2)
    }

    /// The last factor, (Nc + the swaps of the last place), for some rows of one lane.
    #[inline(always)]
    fn last_factor(&self, block: usize, lane: usize, rows: &[u8], sums: &mut [Complex64]) {
        let Lattice { blocks, nc, normalisation, .. } = self.lattice;
        // SAFETY: nothing writes to this buffer any more.
        let lane_of =
            |block, lane: usize| &unsafe { self.block(self.applied(), block) }.as_flattened()[lane..];
        let mut sources = [(lane_of(block, lane), blocks.link(block, lane, lane).1); MAX_ITEMS];
        let others = (0..blocks.items).filter(|&other| other != lane);
        for (source, other) in sources[1..].iter_mut().zip(others) {
            let (from, shuffle) = blocks.link(block, lane, other);
            *source = (lane_of(from, other), shuffle);
        }
        let (unswapped, others) = (sources[0].0, &sources[1..blocks.items]);
        for (result, &row) in sums.iter_mut().zip(rows) {
            let mut sum = unswapped[usize::from(row) * L] * nc;
            for (entries, shuffle) in others {
                // SAFETY: a shuffle's entries are rows of a block, and a lane is within a row.
                sum += unsafe { entries.get_unchecked(usize::from(shuffle[usize::from(row)]) * L) };
            }
            *result = sum * normalisation;
        }
    }

    /// Calls `take` with each structure of a job and its entry of C·v.
    #[inline(always)]
    pub(super) fn for_each_result(&self, job: usize, mut take: impl FnMut(usize, Complex64)) {
        let mut sums = [Complex64::ZERO; MAX_ROWS];
        for block in self.blocks_of(job) {
            for lane in 0..self.lattice.blocks.items {
                let (rows, structures) = self.lattice.entries.lane(block, lane);
                if !rows.is_empty() {
                    self.last_factor(block, lane, rows, &mut sums[..rows.len()]);
                    structures.iter().zip(&sums).for_each(|(&structure, &sum)| take(structure as usize, sum));
                }
            }
        }
    }

    /// A job's share of bra† C·v.
    pub(super) fn product_with(&self, job: usize, bra: &[Complex64]) -> Complex64 {
        let mut sum = Complex64::ZERO;
        self.for_each_result(job, |structure, value| sum += bra[structure].conj() * value);
        sum
    }

    /// A block's share of bra† C·v. The last factor takes it to the entries of the bra, which are far fewer bytes to fetch than
    /// the blocks that an entry of C·v needs.
    pub(super) fn overlap(&self, block: usize) -> Complex64 {
        let Lattice { blocks, entries, nc, normalisation, .. } = self.lattice;
        // SAFETY: only this job writes to this block, and it has done so. Nothing writes to the bra any more.
        let source = unsafe { self.block(self.applied(), block) }.as_flattened();
        let part = |lane, other| {
            let target = blocks.link(block, lane, other).0;
            let rows = entries.lane(target, lane).0;
            // SAFETY: as above.
            (rows, blocks.link(target, lane, other).1, unsafe {
                self.bra.read(entries.first(target, lane), rows.len())
            })
        };
        let mut total = Complex64::ZERO;
        for lane in 0..blocks.items {
            for other in 0..blocks.items {
                if lane + 1 < blocks.items {
                    let (rows, _, bra) = part(lane + 1, other);
                    prefetch(rows.as_ptr());
                    bra.chunks(4).for_each(|line| prefetch(line.as_ptr()));
                }
                let (rows, shuffle, bra) = part(lane, other);
                let (mut along, mut across) = (Complex64::ZERO, Complex64::ZERO);
                for (&row, bra) in rows.iter().zip(bra) {
                    // SAFETY: a shuffle's entries are rows of a block, and a lane is within a row.
                    let value =
                        unsafe { source.get_unchecked(usize::from(shuffle[usize::from(row)]) * L + other) };
                    (along, across) = (along + value * bra.re, across + value * bra.im);
                }
                total +=
                    (along - Complex64::new(-across.im, across.re)) * if lane == other { *nc } else { 1.0 };
            }
        }
        total * normalisation
    }

    /// Writes a block of C·v on the whole lattice: an exchange leads out of a truncated basis.
    #[allow(clippy::needless_range_loop, reason = "the index is the inner one")]
    pub(super) fn store_results(&self, block: usize) {
        let Lattice { blocks, pairs, .. } = self.lattice;
        let last = blocks.items - 1;
        // SAFETY: in this phase each job writes only its own blocks of this buffer, and none reads it.
        let results = unsafe { self.block_mut(self.applied() + 1, block) };
        results.fill([Complex64::ZERO; L]);
        let mut fixed_gluons = [0_u16; MAX_ROWS];
        for (row, fixed) in fixed_gluons[..blocks.rows()].iter_mut().enumerate() {
            let values = blocks.row(block, row);
            *fixed =
                (*pairs..last).map(|gluon| u16::from(usize::from(values[gluon]) == gluon) << gluon).sum();
        }
        let (mut rows, mut sums) = ([0; MAX_ROWS + 1], [Complex64::ZERO; MAX_ROWS]);
        for lane in 0..if *pairs <= last { last } else { last + 1 } {
            let mut count = 0;
            for (row, fixed) in (0..).zip(&fixed_gluons[..blocks.rows()]) {
                rows[count] = row;
                count += usize::from(fixed & !(1 << lane) == 0);
            }
            self.last_factor(block, lane, &rows[..count], &mut sums[..count]);
            rows[..count].iter().zip(&sums).for_each(|(&row, &sum)| results[usize::from(row)][lane] = sum);
        }
    }

    /// Adds the overlaps of a block's entries of `factor` × `bra` with C·v at their neighbours.
    #[allow(clippy::needless_range_loop, reason = "the index is the inner one")]
    pub(super) fn correlate(
        &self,
        block: usize,
        bra: &[Complex64],
        factor: Complex64,
        sums: &mut Correlations,
    ) {
        let Lattice { blocks, entries, .. } = self.lattice;
        let (items, last) = (blocks.items, blocks.items - 1);
        // SAFETY: nothing writes to this buffer any more.
        let results = |block| unsafe { self.block(self.applied() + 1, block) };
        let overlap = |w: Complex64, v: Complex64| w.re * v.re + w.im * v.im;
        // For each value, its place in each row.
        let mut places = [[0_u8; MAX_ROWS]; MAX_ITEMS];
        for row in 0..blocks.rows() {
            (0..)
                .zip(&blocks.row(block, row)[..items])
                .for_each(|(at, &value)| places[usize::from(value)][row] = at);
        }
        let mut values = [Complex64::ZERO; MAX_ROWS];
        for lane in 0..items {
            let (rows, structures) = entries.lane(block, lane);
            if rows.is_empty() {
                continue;
            }
            values
                .iter_mut()
                .zip(structures)
                .for_each(|(value, &structure)| *value = factor * bra[structure as usize]);
            let entries = || rows.iter().map(|&row| usize::from(row)).zip(&values);
            let places_of = |value: usize| {
                &places[if value == lane {
                    last
                } else if value == last {
                    lane
                } else {
                    value
                }]
            };
            for (row, &value) in entries() {
                let sources = (0..items).map(|item| usize::from(places_of(item)[row]));
                sums.add_own(sources, overlap(results(block)[row][lane], value));
            }
            for (a, b) in (0..items).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let (from, shuffle, other_lane) = blocks.neighbours(block, lane, a, b);
                let (source, before_a, before_b) = (results(from), places_of(a), places_of(b));
                sums.add_swaps(
                    a,
                    b,
                    entries().map(|(row, &value)| {
                        let neighbour = source[usize::from(shuffle[row])][other_lane % L];
                        (usize::from(before_a[row]), usize::from(before_b[row]), overlap(neighbour, value))
                    }),
                );
            }
        }
    }
}
