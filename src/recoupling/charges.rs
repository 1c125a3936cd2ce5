//! Ti·Tj in terms of Casimirs, which are diagonal once the partons stand in the right order.
//!
//! Partons are named by their places, from 0 to n − 1. Let K(i, m) be the Casimir of the partons up to m without i.
//! Then Ti·(T0 + … + Tm) follows from K(m + 1, m + 1) − K(i, m), and the differences of these give each Ti·Tm. Colour
//! conservation gives those of parton 0, so the K's with 1 ≤ i ≤ m ≤ n − 2 are all that a [sweep](super::sweep) needs.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;

use super::chains::Tail;
use super::kernels::add_products;
use super::moves::Recoupler;
use super::states::States;
use super::sweep::{Between, Rooms, Sweep, Task};
use crate::error::Result;
use crate::linear::Matrix;

/// The place of the unit operator among the K's.
const UNIT: (usize, usize) = (0, 0);

/// Calls `add` with each K in Ti·Tj, and its factor.
fn for_each_term(
    casimirs: &[f64],
    i: usize,
    j: usize,
    factor: f64,
    add: &mut impl FnMut((usize, usize), f64),
) {
    let (last, i, j) = (casimirs.len() - 1, i.min(j), i.max(j));
    if i == j {
        return add(UNIT, factor * casimirs[i]);
    }
    if i == 0 {
        return (1..=last).for_each(|other| for_each_term(casimirs, other, j, -factor, add));
    }
    let mut add_k = |i: usize, m: usize, factor: f64| match m {
        _ if m < last => add((i, m), factor),
        _ if m == last => add(UNIT, factor * casimirs[i]),
        _ => {}
    };
    for (m, half) in [(j, 0.5 * factor), (j - 1, -0.5 * factor)] {
        add_k(m + 1, m + 1, half);
        add_k(i, m, -half);
    }
}

/// A sum of dipoles, with its scratch memory.
pub(crate) struct ChainDipoles<'a> {
    recoupler: &'a Recoupler,
    chains: &'a Tail,
    /// The factor of each K.
    factors: Matrix<Complex64>,
    rooms: Rooms,
}

impl ChainDipoles<'_> {
    /// The slices have a row of lanes for each chain.
    pub(crate) fn apply(&self, v: &[Complex64], image: &mut [Complex64]) -> Result<()> {
        let constant = self.factors[UNIT];
        image.iter_mut().zip(v).for_each(|(image, entry)| *image = constant * entry);
        Sweep::all(self.recoupler, self.chains, 2 * v.len() / self.chains.rows, &self.rooms).try_for_each(
            |sweep| {
                sweep
                    .run(Task::Apply(&sweep.factors(&self.factors)), cast_slice(v), cast_slice_mut(image))
                    .map(drop)
            },
        )
    }
}

impl Recoupler {
    fn casimirs(&self, chains: &Tail) -> Vec<f64> {
        chains.kinds.iter().map(|&kind| self.casimir(kind)).collect()
    }

    /// The sum over the places i ≤ j of `c(i, j)` Ti·Tj.
    pub(crate) fn dipoles<'a>(
        &'a self,
        chains: &'a Arc<Tail>,
        c: impl Fn(usize, usize) -> Complex64,
    ) -> Result<ChainDipoles<'a>> {
        let casimirs = self.casimirs(chains);
        let mut factors = Matrix::filled(casimirs.len(), casimirs.len(), Complex64::ZERO)?;
        for (i, j) in (0..casimirs.len()).flat_map(|j| (0..=j).map(move |i| (i, j))) {
            let c = c(i, j);
            for_each_term(&casimirs, i, j, 1.0, &mut |k, factor| factors[k] += c * factor);
        }
        Ok(ChainDipoles { recoupler: self, chains, factors, rooms: Rooms::default() })
    }

    /// The K's of some states, from which their squares and correlators follow.
    pub(crate) fn measure(&self, states: States, between: Between) -> Result<Measured> {
        let (casimirs, width, rooms) = (self.casimirs(states.chains), 2 * states.lanes, Rooms::default());
        let (v, partons) = (cast_slice::<_, f64>(states.entries), casimirs.len());
        let mut parts = Matrix::filled(partons * partons, width, 0.0)?;
        let units = &mut parts.entries_mut()[..width];
        match between {
            Between::Themselves => v
                .chunks(width)
                .for_each(|row| units.iter_mut().zip(row).for_each(|(sum, part)| *sum += part * part)),
            Between::Neighbours => add_products(v, 1.0, units),
        }
        for sweep in Sweep::all(self, states.chains, width, &rooms) {
            let sums = sweep.run(Task::Measure(between), v, &mut [])?;
            for (i, m, lanes) in sweep.places() {
                parts.entries_mut()[(i * partons + m) * width..][..width].copy_from_slice(&sums[lanes]);
            }
        }
        Ok(Measured { casimirs, parts })
    }
}

/// What [`Recoupler::measure`] has found.
pub(crate) struct Measured {
    casimirs: Vec<f64>,
    /// A row for each K, with the share of the real and of the imaginary part of each state.
    parts: Matrix<f64>,
}

impl Measured {
    fn of(&self, (i, m): (usize, usize), lane: usize) -> f64 {
        self.parts.row(i * self.casimirs.len() + m)[2 * lane..][..2].iter().sum()
    }

    pub(crate) fn square(&self, lane: usize) -> f64 {
        self.of(UNIT, lane)
    }

    /// ⟨Ti·Tj⟩ for two places.
    pub(crate) fn correlator(&self, i: usize, j: usize, lane: usize) -> f64 {
        let mut sum = 0.0;
        for_each_term(&self.casimirs, i, j, 1.0, &mut |k, factor| sum += factor * self.of(k, lane));
        sum
    }
}
