//! C·v without C, on the [`Lattice`] of all permutations.
//!
//! First each gluon's singlet is subtracted, which makes it a U(Nc) gluon. The U(Nc) scalar product
//! Nc^cycles is then the product over places j of (Nc + the sum of j's swaps with all later places).

mod results;

use std::sync::Mutex;

use num_complex::Complex64;

use super::shared::Shared;
use crate::error::Result;
use crate::runtime::parallel::{self, Member};
use crate::runtime::simd::{Isa, Kernel, Vector};
use crate::sum::lattice::{Correlations, Lattice, MAX_ITEMS, Row, Shuffle};
use crate::sum::method::Call;

/// What is wanted of C·v.
pub(crate) enum Wanted<'a> {
    Product {
        bra: &'a [Complex64],
    },
    Vector(&'a mut [Complex64]),
    /// For the real parts, and for the imaginary parts if there are two.
    Correlations {
        bra: &'a [Complex64],
        parts: &'a mut [Correlations],
    },
}

impl Lattice {
    /// Returns bra† C `ket` if that is wanted.
    pub(in crate::sum) fn run(&self, call: Call, ket: &[Complex64], wanted: Wanted) -> Result<Complex64> {
        let lanes = Self::lanes(self.blocks.items);
        call.pools.work.with(|buffer| {
            let whole = self.blocks.len() * self.blocks.rows() * lanes * size_of::<Complex64>();
            let of_bra = match wanted {
                Wanted::Product { bra } if !self.is_cached() => size_of_val(bra),
                _ => 0,
            };
            let buffers = buffer.split([whole, whole, of_bra])?.map(bytemuck::cast_slice_mut);
            match lanes {
                6 => LatticePass::<6>::run(self, call, buffers, ket, wanted),
                8 => LatticePass::<8>::run(self, call, buffers, ket, wanted),
                10 => LatticePass::<10>::run(self, call, buffers, ket, wanted),
                _ => LatticePass::<12>::run(self, call, buffers, ket, wanted),
            }
        })
    }
}

/// One pass of a vector through the lattice. Each factor reads one buffer and writes the other.
struct LatticePass<'a, const L: usize> {
    lattice: &'a Lattice,
    isa: Isa,
    buffers: [Shared<'a, Row<L>>; 2],
    /// For a product beyond the cache, the bra in the order of the lattice's entries.
    bra: Shared<'a, Complex64>,
}

/// The steps that add whole rows.
enum RowStep {
    Singlet { job: usize, gluon: usize },
    Factor { place: usize, block: usize },
}

/// Compiles a step once for each instruction set.
struct Vectorised<'a, 'b, const L: usize>(&'a LatticePass<'b, L>, RowStep);

impl<const L: usize> Kernel for Vectorised<'_, '_, L> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        match self.1 {
            RowStep::Singlet { job, gluon } => {
                for block in self.0.blocks_of(job) {
                    self.0.subtract_singlet(block, gluon);
                }
            }
            RowStep::Factor { place, block } => self.0.apply_factor(place, block),
        }
    }
}

impl<const L: usize> LatticePass<'_, L> {
    fn run(
        lattice: &Lattice,
        Call { isa, threads, .. }: Call,
        [first, second, bra]: [&mut [Complex64]; 3],
        ket: &[Complex64],
        wanted: Wanted,
    ) -> Result<Complex64> {
        let sweep = LatticePass {
            lattice,
            isa,
            buffers: [first, second].map(|buffer| Shared::new(buffer.as_chunks_mut::<L>().0)),
            bra: Shared::new(bra),
        };
        let run = |finish: &(dyn Fn(&mut Member) + Sync)| {
            parallel::team(&mut vec![(); threads], |member, ()| {
                sweep.load_all(member, ket, None);
                sweep.apply_factors(member, 0);
                finish(member);
            })
        };
        match wanted {
            Wanted::Product { bra } => {
                // Adding the jobs in order makes the result independent of the threads.
                let parts = Vec::from_iter((0..sweep.jobs()).map(|_| Mutex::new(Complex64::ZERO)));
                let add_up = |member: &mut Member, of_job: &dyn Fn(usize) -> Complex64| {
                    member.share(parts.len(), |job| *parallel::lock(&parts[job]) = of_job(job));
                };
                if lattice.is_cached() {
                    run(&|member| add_up(member, &|job| sweep.product_with(job, bra)))?;
                } else {
                    parallel::team(&mut vec![(); threads], |member, ()| {
                        sweep.load_all(member, ket, Some(bra));
                        sweep.apply_factors(member, 1);
                        // Each block of the first place's factor is used while it is in the cache.
                        let overlap = |block| {
                            sweep.factor(0, block);
                            sweep.overlap(block)
                        };
                        add_up(member, &|job| sweep.blocks_of(job).map(overlap).sum());
                    })?;
                }
                return Ok(parts.iter().map(|part| *parallel::lock(part)).sum());
            }
            Wanted::Vector(result) => {
                let result = Shared::new(result);
                // SAFETY: each structure stands in one block, and each block is in one job.
                let store = |structure, value| unsafe { result.write(structure, 1)[0] = value };
                run(&|member| member.share(sweep.jobs(), |job| sweep.for_each_result(job, store)))?;
            }
            Wanted::Correlations { bra, parts: totals } => {
                // A fixed split, so that the order of the additions does not depend on the threads.
                let (count, factors) =
                    (sweep.jobs().min(32), &[Complex64::ONE, Complex64::I][..totals.len()]);
                let parts = Vec::from_iter((0..count).map(|_| Mutex::new(Vec::new())));
                run(&|member| {
                    member.share(sweep.jobs(), |job| {
                        sweep.blocks_of(job).for_each(|block| sweep.store_results(block))
                    });
                    member.share(count, |part| {
                        let blocks = lattice.blocks.len();
                        let mut sums =
                            Vec::from_iter(factors.iter().map(|_| Correlations::new(lattice.blocks.items)));
                        for block in part * blocks / count..(part + 1) * blocks / count {
                            factors
                                .iter()
                                .zip(&mut sums)
                                .for_each(|(&factor, sums)| sweep.correlate(block, bra, factor, sums));
                        }
                        *parallel::lock(&parts[part]) = sums;
                    });
                })?;
                for part in &parts {
                    totals.iter_mut().zip(&*parallel::lock(part)).for_each(|(total, part)| total.merge(part));
                }
            }
        }
        Ok(Complex64::ZERO)
    }

    fn jobs(&self) -> usize {
        self.lattice.blocks.jobs()
    }

    fn blocks_of(&self, job: usize) -> std::ops::Range<usize> {
        self.lattice.blocks.of_job(job)
    }

    /// # Safety
    /// Nothing writes to this block of this buffer while the rows live.
    #[inline(always)]
    unsafe fn block(&self, buffer: usize, block: usize) -> &[Row<L>] {
        let rows = self.lattice.blocks.rows();
        // SAFETY: the caller's promise.
        unsafe { self.buffers[buffer % 2].read(block * rows, rows) }
    }

    /// # Safety
    /// Nothing else touches this block of this buffer while the rows live.
    #[inline(always)]
    #[expect(clippy::mut_from_ref, reason = "see Shared")]
    unsafe fn block_mut(&self, buffer: usize, block: usize) -> &mut [Row<L>] {
        let rows = self.lattice.blocks.rows();
        // SAFETY: the caller's promise.
        unsafe { self.buffers[buffer % 2].write(block * rows, rows) }
    }

    /// Fills the first buffer with the ket, less the singlets of its gluons.
    fn load_all(&self, member: &mut Member, ket: &[Complex64], bra: Option<&[Complex64]>) {
        member.share(self.jobs(), |job| {
            for block in self.blocks_of(job) {
                self.load(block, ket);
                if let Some(bra) = bra {
                    let (first, structures) = self.lattice.entries.block(block);
                    // SAFETY: in this phase each job touches only the entries of its own blocks.
                    let entries = unsafe { self.bra.write(first, structures.len()) };
                    entries
                        .iter_mut()
                        .zip(structures)
                        .for_each(|(entry, &structure)| *entry = bra[structure as usize]);
                }
            }
        });
        for gluon in self.lattice.pairs..self.lattice.blocks.items - 1 {
            member.share(self.jobs(), |job| self.isa.run(Vectorised(self, RowStep::Singlet { job, gluon })));
        }
    }

    /// Applies all factors but the last. Of those that reach far blocks, it leaves out the ones before `first`.
    fn apply_factors(&self, member: &mut Member, first: usize) {
        // The factors for the later places stay within a run of blocks that fits in the cache.
        let split = self.lattice.blocks.head.saturating_sub(2);
        let run = self.blocks_per_run(split);
        member.share(self.lattice.blocks.len() / run, |job| self.factors_from(split, job * run));
        for place in (first..split).rev() {
            member.share(self.jobs(), |job| self.blocks_of(job).for_each(|block| self.factor(place, block)));
        }
    }

    /// The number of blocks that share their values before `place`.
    fn blocks_per_run(&self, place: usize) -> usize {
        let blocks = &self.lattice.blocks;
        (place..blocks.head).map(|later| blocks.items - 1 - later).product()
    }

    /// Fills a block with the vector, and subtracts the last gluon's singlet, which stays within a row.
    fn load(&self, block: usize, ket: &[Complex64]) {
        let Lattice { blocks, pairs, nc, .. } = self.lattice;
        let singlet = if *pairs < blocks.items { -nc.recip() } else { 0.0 };
        // SAFETY: in this phase each job touches only its own blocks.
        self.lattice.fill_block(block, ket, singlet, unsafe { self.block_mut(0, block) });
    }

    /// Sets each entry in which the gluon is fixed to −1/Nc times the sum of those that have it on a line.
    #[inline(always)]
    fn subtract_singlet(&self, block: usize, gluon: usize) {
        let blocks = &self.lattice.blocks;
        let (last, singlet) = (blocks.items - 1, -self.lattice.nc.recip());
        let at = blocks.firsts[block].iter().position(|&value| usize::from(value) == gluon).unwrap_or(0);
        if at.min(gluon) < blocks.head && at != gluon {
            return;
        }
        let mut sources = [(0, blocks.link(block, last, last).1); MAX_ITEMS];
        for (other, source) in sources[..last].iter_mut().enumerate() {
            let (from, shuffle) = blocks.link(block, gluon, other);
            *source = (from * blocks.rows(), shuffle);
        }
        for (index, pattern) in blocks.patterns.iter().enumerate() {
            if at >= blocks.head && usize::from(pattern[gluon - blocks.head]) != at - blocks.head {
                continue;
            }
            let (mut sum, mut crossed) = ([Complex64::ZERO; L], [Complex64::ZERO; L]);
            for (other, (first, shuffle)) in
                sources[..last].iter().enumerate().filter(|&(other, _)| other != gluon)
            {
                // SAFETY: the gluon is not fixed in this row, and only rows where it is are written.
                let source =
                    unsafe { &self.buffers[0].read(first + usize::from(shuffle[index % 256]), 1)[0] };
                add(&mut sum, source);
                crossed[other] = source[gluon];
            }
            // SAFETY: no other job reads a row in which the gluon is fixed.
            let row = unsafe { &mut self.buffers[0].write(block * blocks.rows() + index, 1)[0] };
            // In its own lane the gluon is not fixed: it shares a ring with the last item.
            let kept = row[gluon];
            crossed[last] = kept;
            add(&mut sum, &crossed);
            *row = scaled(sum, singlet);
            row[gluon] = kept;
        }
    }

    /// Applies the factors for `place` and all later ones to the run of blocks that starts at `first`.
    fn factors_from(&self, place: usize, first: usize) {
        let blocks = &self.lattice.blocks;
        if place == blocks.head {
            return (place..blocks.items.saturating_sub(2)).rev().for_each(|place| self.factor(place, first));
        }
        let run = first..first + self.blocks_per_run(place);
        run.clone()
            .step_by(self.blocks_per_run(place + 1))
            .for_each(|first| self.factors_from(place + 1, first));
        run.for_each(|block| self.factor(place, block));
    }

    /// One block of (Nc + the swaps of `place` with the later places but the last).
    fn factor(&self, place: usize, block: usize) {
        self.isa.run(Vectorised(self, RowStep::Factor { place, block }));
    }

    #[inline(always)]
    fn apply_factor(&self, place: usize, block: usize) {
        let Lattice { blocks, nc, .. } = self.lattice;
        let (last, from) = (blocks.items - 1, blocks.items - 3 - place);
        // SAFETY: a factor reads blocks of its own run in one buffer, and writes its own block in the other.
        let (unswapped, result) = unsafe { (self.block(from, block), self.block_mut(from + 1, block)) };
        let mut sources: [(&[Row<L>], &Shuffle); MAX_ITEMS] =
            [(unswapped, blocks.link(block, last, last).1); MAX_ITEMS];
        for (source, later) in sources.iter_mut().zip(place + 1..last) {
            if place >= blocks.head {
                source.1 = blocks.tail_swap(place, later);
            } else {
                let values = &blocks.firsts[block];
                let (other, shuffle) = blocks.link(block, values[place].into(), values[later].into());
                // SAFETY: as above.
                *source = (unsafe { self.block(from, other) }, shuffle);
            }
        }
        let (sources, nc) = (&sources[..last - place - 1], *nc);
        if place + 2 < blocks.head {
            sources.iter().for_each(|source| self.lattice.fetch(source.0));
        }
        for (index, (result, unswapped)) in result.iter_mut().zip(unswapped).enumerate() {
            let mut sum = scaled(*unswapped, nc);
            for (rows, shuffle) in sources {
                // SAFETY: a shuffle's entries are rows of a block.
                add(&mut sum, unsafe { rows.get_unchecked(usize::from(shuffle[index % 256])) });
            }
            *result = sum;
        }
    }
}

// Loops over plain doubles, which the compiler turns into whole vector registers.
#[inline(always)]
fn add<const L: usize>(sum: &mut Row<L>, row: &Row<L>) {
    let (sum, row): (&mut [f64], &[f64]) = (bytemuck::cast_slice_mut(sum), bytemuck::cast_slice(row));
    for at in 0..2 * L {
        sum[at] += row[at];
    }
}

#[inline(always)]
fn scaled<const L: usize>(mut row: Row<L>, factor: f64) -> Row<L> {
    for part in bytemuck::cast_slice_mut::<_, f64>(&mut row) {
        *part *= factor;
    }
    row
}
