//! The matrix of one dipole, a row at a time.
//!
//! Ti·Tj changes only the steps from i to j. So it acts within the chains that share their earlier steps, and there it is block
//! diagonal in the later ones. One state with a 1 in each block gives a row of every block, and several such states stand side
//! by side in the lanes of one [sweep](super::sweep).

use std::ops::Range;

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::chains::{Tail, what};
use super::charges::{UNIT, for_each_casimir};
use super::moves::Recoupler;
use super::sweep::{Rooms, Sweep, Task};
use crate::error::{Error, Result};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory};

/// The states in one sweep, which fill the widest registers twice.
const LANES: usize = 16;
/// The most doubles in those states, unless two lanes are more already.
const MAX_DOUBLES: usize = 1 << 24;

/// The entries of a row that may not be zero: for each start, that in the column `first` + start.
pub(crate) struct SparseRow<'a> {
    first: usize,
    starts: &'a [usize],
    /// The entry for a start is at `lanes` times it.
    image: &'a [f64],
    lanes: usize,
}

impl SparseRow<'_> {
    #[inline]
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.starts.iter().map(|start| (self.first + start, self.image[start * self.lanes]))
    }
}

impl Recoupler {
    /// Calls `take` with each of some rows of Ti·Tj, for the places i ≤ j and TR = 1.
    pub(crate) fn for_each_dipole_row<E: From<Error>>(
        &self,
        chains: &Tail,
        [i, j]: [usize; 2],
        mut rows: Range<usize>,
        mut take: impl FnMut(usize, &SparseRow) -> Result<(), E>,
    ) -> Result<(), E> {
        let (casimirs, rooms) = (self.casimirs(chains), Rooms::default());
        let mut factors = Matrix::filled(casimirs.len(), casimirs.len(), Complex64::ZERO)?;
        let mut add = |k: (usize, usize), factor: f64| factors[k] += factor;
        if i == j {
            add(UNIT, casimirs[i])
        } else {
            for_each_casimir(&casimirs, i, j, 1.0, &mut add)
        }
        let last_level =
            |mover: usize| (mover.max(1)..casimirs.len()).rfind(|&level| factors[(mover, level)].re != 0.0);
        let movers =
            Vec::from_iter((i..casimirs.len()).filter_map(|mover| Some((mover, last_level(mover)?))));

        let (mut states, mut image, mut batch) = (Vec::new(), Vec::new(), Vec::new());
        let (mut lanes_taken, mut starts) = (Vec::new(), FxHashMap::<_, Vec<usize>>::default());
        while !rows.is_empty() {
            interrupt::check()?;
            let (tail, first) = chains.after(i, rows.start);
            let lanes = if rows.len() > 2 && tail.rows * LANES <= MAX_DOUBLES { LANES } else { 2 };
            for (list, length) in [(&mut states, tail.rows * lanes), (&mut image, tail.rows * lanes)] {
                list.clear();
                memory::resize(list, length, 0.0, what)?;
            }
            lanes_taken.clear();
            memory::resize(&mut lanes_taken, tail.rows, 0_u8, what)?;
            batch.clear();
            for row in rows.start - first..tail.rows.min(rows.end - first) {
                let (end, start) = tail.after(j + 1 - i, row);
                let key = [tail, end].map(|tail| std::ptr::from_ref(tail).addr());
                let starts = starts.entry(key).or_default();
                if starts.is_empty() {
                    tail.add_starts(end, 0, starts)?;
                }
                // A block is known by its first row.
                let lane = &mut lanes_taken[starts[0] + row - start];
                if usize::from(*lane) == lanes {
                    break;
                }
                let place = row * lanes + usize::from(*lane);
                (states[place], image[place]) = (1.0, factors[UNIT].re);
                memory::push(&mut batch, (key, row - start, usize::from(*lane)), what)?;
                *lane += 1;
            }
            for &mover in &movers {
                let sweep = Sweep::of_mover(self, chains, mover, lanes, &rooms);
                sweep.run_within((tail, i), Task::Apply(&sweep.factors(&factors)), &states, &mut image)?;
            }
            // The matrix is symmetric, so a row is the image of a vector.
            for (&(key, later, lane), row) in batch.iter().zip(&mut rows) {
                take(
                    row,
                    &SparseRow {
                        first: first + later,
                        starts: &starts[&key],
                        image: &image[later * lanes + lane..],
                        lanes,
                    },
                )?;
            }
        }
        Ok(())
    }
}
