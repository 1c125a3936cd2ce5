//! Swaps partons from their places to the end, and meets each [K](super::charges) on the way.
//!
//! A *mover* that has passed a parton never touches that step again. So the sweep goes depth first through the tree of
//! tails, and works on ever smaller parts of the state, which soon fit in the cache. Neighbours of one kind meet the
//! same blocks, so they move together: each joins at its own level, as further lanes. That fills the vector registers
//! just where the runs get short. An operator's sum is collected on the way back, as in Horner's scheme.

use std::ops::Range;
use std::sync::Mutex;

use num_complex::Complex64;

use super::chains::{Edge, Tail};
use super::kernels::{Factors, Rows, add_products, add_squares, join, settle};
use super::moves::Recoupler;
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::simd::{Kernel, Vector};
use crate::runtime::{interrupt, memory, parallel};

/// States of so many doubles in a row fill the registers without other movers.
const WIDE: usize = 16;
/// A part of fewer doubles is never divided into jobs.
const SMALL: usize = 1 << 16;

/// The states at one level, and room for a swap that cannot be done in place.
type LevelBuffers = [Vec<f64>; 2];

/// Scratch memory for every level, once for each job that runs.
#[derive(Default)]
pub(super) struct Rooms(Mutex<Vec<Vec<LevelBuffers>>>);

impl Rooms {
    fn with<T>(&self, levels: usize, work: impl FnOnce(&mut [LevelBuffers]) -> T) -> T {
        let idle = parallel::lock(&self.0).pop();
        let mut rooms = idle.unwrap_or_else(|| vec![LevelBuffers::default(); levels]);
        let result = work(&mut rooms);
        parallel::lock(&self.0).push(rooms);
        result
    }
}

#[inline(always)]
fn first_of(room: &mut Vec<f64>, length: usize) -> Result<&mut [f64]> {
    if room.len() < length {
        // Growing in place would double it.
        *room = Vec::new();
        *room = memory::filled(length, 0.0, || "the scratch memory of the charges".into())?;
    }
    Ok(&mut room[..length])
}

#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    /// Adds the K's with their [factors](Sweep::factors) to the image.
    Apply(&'a [Vec<f64>; 2]),
    /// Finds the matrix elements of each K.
    Measure(Between),
}

/// Which matrix elements are wanted of states that stand side by side.
#[derive(Clone, Copy)]
pub(crate) enum Between {
    Themselves,
    /// A bra and the ket after it, which get the real and the imaginary part.
    Neighbours,
}

impl Between {
    /// Adds `factor` times the products in some `rows` to `sums`, which is one row.
    #[inline(always)]
    fn add<V: Vector>(self, rows: usize, state: &[f64], factor: f64, sums: &mut [f64]) {
        match self {
            Self::Themselves => add_squares::<V>(rows, state, factor, sums),
            Self::Neighbours => add_products(state, factor, sums),
        }
    }
}

/// Moves some neighbouring partons of one kind along the chains together.
pub(super) struct Sweep<'a> {
    recoupler: &'a Recoupler,
    chains: &'a Tail,
    movers: Range<usize>,
    /// The doubles in a row of the states.
    width: usize,
    rooms: &'a Rooms,
}

/// The chains that share their first `level` steps.
struct ChainRange<'a> {
    tail: &'a Tail,
    level: usize,
    /// The states in which an earlier mover stands at this level.
    moved: &'a mut [f64],
    /// The states themselves and their image, as long as movers are still to join.
    ket: &'a [f64],
    image: &'a mut [f64],
}

impl<'a> Sweep<'a> {
    pub(super) fn all(
        recoupler: &'a Recoupler,
        chains: &'a Tail,
        width: usize,
        rooms: &'a Rooms,
    ) -> impl Iterator<Item = Self> {
        let mut end = 1;
        chains.kinds[1..chains.kinds.len() - 1].chunk_by(move |a, b| a == b && width < WIDE).map(
            move |alike| {
                end += alike.len();
                Self { recoupler, chains, movers: end - alike.len()..end, width, rooms }
            },
        )
    }

    fn last_level(&self) -> usize {
        self.chains.kinds.len() - 2
    }

    /// The doubles in a row once all movers have joined.
    fn stride(&self) -> usize {
        self.movers.len() * self.width
    }

    /// The doubles in a row of the movers that have joined before a level.
    #[inline(always)]
    fn width_before(&self, level: usize) -> usize {
        (level.clamp(self.movers.start, self.movers.end) - self.movers.start) * self.width
    }

    /// Each K(i, m), with its place among the sums or the factors.
    pub(super) fn places(&self) -> impl Iterator<Item = (usize, usize, Range<usize>)> {
        self.movers.clone().flat_map(|i| (i..=self.last_level()).map(move |m| (i, m))).map(|(i, m)| {
            let first = m * self.stride() + self.width_before(i);
            (i, m, first..first + self.width)
        })
    }

    pub(super) fn factors(&self, factors: &Matrix<Complex64>) -> [Vec<f64>; 2] {
        let mut parts = [(); 2].map(|()| vec![0.0; (self.last_level() + 1) * self.stride()]);
        for (i, m, lanes) in self.places() {
            let Complex64 { re, im } = factors[(i, m)];
            lanes.for_each(|at| (parts[0][at], parts[1][at]) = (re, if at % 2 == 0 { -im } else { im }));
        }
        parts
    }

    /// Returns the sums of [`Task::Measure`], which needs no image.
    pub(super) fn run(&self, task: Task, ket: &[f64], image: &mut [f64]) -> Result<Vec<f64>> {
        self.job(task, ChainRange { tail: self.chains, level: 0, moved: &mut [], ket, image })
    }

    fn job(&self, task: Task, part: ChainRange) -> Result<Vec<f64>> {
        let mut sums = vec![0.0; (self.last_level() + 1) * self.stride()];
        self.rooms.with(self.chains.kinds.len(), |rooms| {
            self.recoupler.isa.run(Visit { sweep: self, task, part, rooms, sums: &mut sums })
        })?;
        Ok(sums)
    }

    /// Whether its parts are jobs. The threads have no say in that, so they have none in the result.
    #[inline(always)]
    fn is_large(&self, tail: &Tail) -> bool {
        tail.rows * self.width > SMALL && tail.rows > self.chains.rows / 8
    }

    /// Large parts go one after the other, since each takes much memory and has jobs of its own.
    fn in_jobs<'p>(
        &self,
        task: Task,
        parts: impl Iterator<Item = ChainRange<'p>>,
        sums: &mut [f64],
    ) -> Result<()> {
        let (large, mut small): (Vec<_>, Vec<_>) = parts.partition(|part| self.is_large(part.tail));
        small.sort_by_key(|part| std::cmp::Reverse(part.tail.rows));
        let rows: usize = small.iter().map(|part| part.tail.rows).sum();
        let threads = self.recoupler.threads_for(rows * self.stride() * self.last_level()).min(small.len());
        let mut results = vec![Vec::new(); small.len()];
        parallel::for_each(
            threads,
            small.into_iter().zip(&mut results),
            || (),
            |(), (part, result)| self.job(task, part).map(|sums| *result = sums),
        )?;
        for part in large {
            results.push(self.job(task, part)?);
        }
        results
            .iter()
            .for_each(|partial| sums.iter_mut().zip(partial).for_each(|(sum, partial)| *sum += partial));
        Ok(())
    }

    /// Deals with the K's of a part's own level. `deeper` is what the levels below have made of its movers.
    #[inline(always)]
    fn settle<V: Vector>(&self, task: Task, part: ChainRange, deeper: Option<&[f64]>, sums: &mut [f64]) {
        let (first, ChainRange { tail: &Tail { rows, casimir: scale, .. }, level, moved, ket, image }) =
            (part.level * self.stride(), part);
        let (before, width) = (self.width_before(level), self.width_before(level + 1));
        match task {
            _ if width == 0 => {}
            Task::Measure(between) => {
                between.add::<V>(rows, moved, scale, &mut sums[first..first + before]);
                between.add::<V>(rows, ket, scale, &mut sums[first + before..first + width]);
            }
            Task::Apply([re, im]) => {
                let factors = Factors { parts: [&re[first..], &im[first..]], scale };
                settle::<V>(rows, factors, deeper, [before, width - before], (moved, ket, image));
            }
        }
    }

    /// The parts after one more step. `moved` has the movers that have taken it.
    #[inline(always)]
    fn parts<'p>(
        &self,
        edges: &'p [Edge],
        of: &'p mut ChainRange,
        mut moved: &'p mut [f64],
    ) -> impl Iterator<Item = ChainRange<'p>> {
        let (level, mut ket, mut image) = (of.level + 1, of.ket, &mut *of.image);
        let widths = [self.width_before(level), if level < self.movers.end { self.width } else { 0 }];
        edges.iter().map(move |Edge { next: tail, .. }| ChainRange {
            tail,
            level,
            moved: moved.split_off_mut(..tail.rows * widths[0]).unwrap_or_default(),
            ket: ket.split_off(..tail.rows * widths[1]).unwrap_or_default(),
            image: image.split_off_mut(..tail.rows * widths[1]).unwrap_or_default(),
        })
    }
}

struct Visit<'a> {
    sweep: &'a Sweep<'a>,
    task: Task<'a>,
    part: ChainRange<'a>,
    /// For this level and those below it.
    rooms: &'a mut [LevelBuffers],
    sums: &'a mut [f64],
}

impl Kernel for Visit<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { sweep, task, mut part, rooms, sums } = self;
        let (tail, level) = (part.tail, part.level);
        let (before, width) = (sweep.width_before(level), sweep.width_before(level + 1));
        let Some(([moved, spare], rooms)) = rooms.split_first_mut().filter(|_| level < sweep.last_level())
        else {
            sweep.settle::<V>(task, part, None, sums);
            return Ok(());
        };
        if tail.rows > SMALL {
            interrupt::check()?;
        }
        let swap = if width > 0 { Some(sweep.recoupler.swap_of(tail)?) } else { None };
        let (length, is_in_place) = (tail.rows * width, tail.kinds[0] == tail.kinds[1]);
        let moved = first_of(moved, length)?;
        if let Some(swap) = swap {
            swap.forth.apply(
                sweep.recoupler.isa,
                if before == 0 || before == width {
                    Rows::between(if before == 0 { part.ket } else { part.moved }, moved, width)
                } else {
                    let joined = if is_in_place { &mut *moved } else { first_of(spare, length)? };
                    join::<V>(tail.rows, [part.moved, part.ket], [before, sweep.width], joined);
                    if is_in_place {
                        Rows::in_place(moved, width)
                    } else {
                        Rows::between(&spare[..length], moved, width)
                    }
                },
            );
        }

        let parts = sweep.parts(swap.map_or(&tail.edges, |swap| &swap.edges), &mut part, moved);
        if sweep.is_large(tail) {
            sweep.in_jobs(task, parts, sums)?;
        } else {
            for part in parts {
                if part.level == sweep.last_level() {
                    sweep.settle::<V>(task, part, None, sums);
                } else {
                    sweep.recoupler.isa.run(Visit { sweep, task, part, rooms, sums })?;
                }
            }
        }

        let mut deeper = None;
        if let (Some(swap), Task::Apply(_)) = (swap, task) {
            let spare = first_of(spare, if is_in_place { 0 } else { length })?;
            swap.back.apply(
                sweep.recoupler.isa,
                if is_in_place { Rows::in_place(moved, width) } else { Rows::between(moved, spare, width) },
            );
            deeper = Some(if is_in_place { &*moved } else { &*spare });
        }
        sweep.settle::<V>(task, part, deeper, sums);
        Ok(())
    }
}
