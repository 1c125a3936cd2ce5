//! A sum of gluon exchanges on the [`Lattice`]. One pass reads each row's neighbours once, for all their lanes.

use num_complex::Complex64;

use super::shared::Shared;
use crate::error::Result;
use crate::runtime::parallel;
use crate::runtime::simd::{Kernel, Real, Vector};
use crate::sum::lattice::{Lattice, LatticeDipoles, MAX_ITEMS, MAX_ROWS, PairTerms, Row, Shuffle};
use crate::sum::method::Call;

const MAX_PAIRS: usize = (MAX_ITEMS - 1) * (MAX_ITEMS - 2) / 2;

impl Lattice {
    /// Terms that leave the structures are dropped. In the all-orders basis these are the one-rings, which vanish.
    pub(crate) fn exchange(
        &self,
        call: Call,
        dipoles: &LatticeDipoles,
        v: &[Complex64],
        result: &mut [Complex64],
    ) -> Result<()> {
        let lanes = Self::lanes(self.blocks.items);
        let run = match lanes {
            6 => run::<6>,
            8 => run::<8>,
            10 => run::<10>,
            _ => run::<12>,
        };
        call.pools.work.with(|buffer| {
            let bytes = self.blocks.rows() * lanes * size_of::<Complex64>();
            let parts = buffer.split([self.blocks.len() * bytes, call.threads * bytes])?;
            run(self, call, dipoles, parts.map(bytemuck::cast_slice_mut), v, result)
        })
    }
}

fn run<const L: usize>(
    lattice: &Lattice,
    call: Call,
    dipoles: &LatticeDipoles,
    [all, each]: [&mut [Complex64]; 2],
    v: &[Complex64],
    result: &mut [Complex64],
) -> Result<()> {
    let (blocks, rows) = (&lattice.blocks, lattice.blocks.rows());
    let (all, result) = (Shared::new(all.as_chunks_mut::<L>().0), Shared::new(result));
    let mut rooms: smallvec::SmallVec<[_; 4]> = each.as_chunks_mut::<L>().0.chunks_mut(rows).collect();
    // A row must be whole registers.
    let isa = call.isa.narrowed_to(if L.is_multiple_of(4) { 8 } else { 4 });
    parallel::team(&mut rooms, |member, sums| {
        member.share(blocks.jobs(), |job| {
            for block in blocks.of_job(job) {
                // SAFETY: in this phase each job touches only its own blocks.
                lattice.fill_block(block, v, 0.0, unsafe { all.write(block * rows, rows) });
            }
        });
        member.share(blocks.jobs(), |job| {
            // SAFETY: nothing writes to the lattice any more.
            let all = unsafe { all.read(0, blocks.len() * rows) };
            for block in blocks.of_job(job) {
                isa.run(ExchangeBlock { lattice, dipoles, all, block, sums });
                for lane in 0..blocks.items {
                    let (rows, structures) = lattice.entries.lane(block, lane);
                    for (&row, &structure) in rows.iter().zip(structures) {
                        // SAFETY: each structure stands in one block, and each block is in one job.
                        unsafe { result.write(structure as usize, 1)[0] = sums[usize::from(row)][lane] };
                    }
                }
            }
        });
    })
}

/// Works out the rows of a block that hold a structure.
struct ExchangeBlock<'a, const L: usize> {
    lattice: &'a Lattice,
    dipoles: &'a LatticeDipoles,
    all: &'a [Row<L>],
    block: usize,
    sums: &'a mut [Row<L>],
}

/// A block in which two values have changed places.
#[derive(Clone, Copy)]
struct Neighbour<'a, const L: usize> {
    rows: &'a [Row<L>],
    shuffle: &'a Shuffle,
    terms: &'a [PairTerms],
}

/// A sum of complex products, kept as the sums with the weights' real and imaginary parts, so that it needs no shuffle.
#[derive(Clone, Copy, Default)]
struct ProductSum([Complex64; 2]);

impl ProductSum {
    #[inline(always)]
    fn add(&mut self, weight: Complex64, entry: Complex64) {
        self.0[0] += entry * weight.re;
        self.0[1] += entry * weight.im;
    }

    #[inline(always)]
    fn total(self) -> Complex64 {
        Complex64::new(self.0[0].re - self.0[1].im, self.0[0].im + self.0[1].re)
    }
}

/// A [`ProductSum`] for each lane of a row.
struct RowProductSums<V, const L: usize>([[V; L]; 2]);

impl<V: Vector, const L: usize> RowProductSums<V, L> {
    #[inline(always)]
    fn add(&mut self, weight: Complex64, row: &Row<L>) {
        let (re, im) = (V::splat(V::Real::from_double(weight.re)), V::splat(V::Real::from_double(weight.im)));
        let numbers: &[V::Real] = bytemuck::cast_slice(row);
        for at in 0..2 * L / V::LANES {
            let entries = V::load(&numbers[at * V::LANES..]);
            self.0[0][at] = re.mul_add(entries, self.0[0][at]);
            self.0[1][at] = im.mul_add(entries, self.0[1][at]);
        }
    }
}

impl<const L: usize> Kernel for ExchangeBlock<'_, L> {
    type Output = ();

    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "the indices are lanes and values too")]
    fn run<V: Vector>(self) {
        let Self { lattice, dipoles, all, block, sums } = self;
        let blocks = &lattice.blocks;
        let (last, rows) = (blocks.items - 1, blocks.rows());
        assert!(last < L);
        let block_rows = &all[block * rows..][..rows];
        let mut neighbours =
            [Neighbour { rows: block_rows, shuffle: blocks.link(block, last, last).1, terms: &[] };
                MAX_PAIRS];
        for (pair, (x, y)) in (0..last).flat_map(|y| (0..y).map(move |x| (x, y))).enumerate() {
            let (other, shuffle) = blocks.link(block, x, y);
            let terms = &dipoles.pairs[pair * last * last..][..last * last];
            neighbours[pair] = Neighbour { rows: &all[other * rows..][..rows], shuffle, terms };
            if other.abs_diff(block) > MAX_PAIRS {
                lattice.fetch(neighbours[pair].rows);
            }
        }
        let mut is_wanted = [false; MAX_ROWS];
        for lane in 0..=last {
            lattice.entries.lane(block, lane).0.iter().for_each(|&row| is_wanted[usize::from(row)] = true);
        }

        for row in (0..rows).filter(|&row| is_wanted[row]) {
            let mut places = [0; MAX_ITEMS];
            for (place, &value) in blocks.row(block, row)[..last].iter().enumerate() {
                places[usize::from(value)] = place;
            }
            let mut all_lanes = RowProductSums::<V, L>([[V::zero(); L]; 2]);
            let mut lanes = [ProductSum::default(); L];
            let (this_row, mut self_weight, mut pair) = (&block_rows[row], dipoles.all_lanes, 0);
            let mut last_lane = ProductSum::default();
            last_lane.add(dipoles.last_lane, this_row[last]);
            for y in 0..last {
                let terms = &dipoles.values[y * last + places[y]];
                self_weight += terms.all_lanes;
                last_lane.add(terms.to_last_lane, this_row[y]);
                let mut lane_y = ProductSum::default();
                lane_y.add(terms.value_lane, this_row[y]);
                lane_y.add(terms.from_last_lane, this_row[last]);
                for (x, Neighbour { rows, shuffle, terms }) in neighbours[pair..pair + y].iter().enumerate() {
                    // SAFETY: a shuffle's entries are rows of a block, and places are below the last item.
                    let (source, terms) = unsafe {
                        (
                            rows.get_unchecked(usize::from(shuffle[row])),
                            terms.get_unchecked(places[x] * last + places[y]),
                        )
                    };
                    all_lanes.add(terms.all_lanes, source);
                    let mut lane_x = lanes[x];
                    for (weights, sum) in terms.value_lanes.iter().zip([&mut lane_x, &mut lane_y]) {
                        sum.add(weights[0], source[x]);
                        sum.add(weights[1], source[y]);
                    }
                    lanes[x] = lane_x;
                }
                (lanes[y], pair) = (lane_y, pair + y);
            }
            lanes[last] = last_lane;
            all_lanes.add(self_weight, this_row);
            let [real, imaginary]: [&[Complex64]; 2] =
                all_lanes.0.each_ref().map(|part| bytemuck::cast_slice(part));
            for lane in 0..L {
                sums[row][lane] = ProductSum([real[lane], imaginary[lane]]).total() + lanes[lane].total();
            }
        }
    }
}
