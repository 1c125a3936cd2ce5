//! Reorders the partons of states, and lets them radiate.

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex64;

use super::chains::Tail;
use super::kernels::Rows;
use super::moves::{Move, Recoupler};
use super::six_j::Operation;
use crate::error::Result;
use crate::runtime::memory;

/// Some states of the same partons, with their components side by side: a row of `lanes` for each chain.
#[derive(Clone, Copy)]
pub(crate) struct States<'a> {
    pub(crate) chains: &'a Arc<Tail>,
    pub(crate) lanes: usize,
    pub(crate) entries: &'a [Complex64],
}

pub(super) fn zeros(rows: usize, lanes: usize) -> Result<Vec<Complex64>> {
    memory::filled(rows.saturating_mul(lanes), Complex64::ZERO, || format!("a state of {rows} multiplets"))
}

/// The places of the swaps of neighbours that sort `keys`.
pub(super) fn sorting_swaps(mut keys: Vec<usize>) -> Vec<usize> {
    let mut swaps = Vec::new();
    for next in 1..keys.len() {
        for place in (0..next).rev() {
            if keys[place] <= keys[place + 1] {
                break;
            }
            keys.swap(place, place + 1);
            swaps.push(place);
        }
    }
    swaps
}

/// States to which several operations are applied in turn.
pub(super) struct Moving<'a> {
    recoupler: &'a Recoupler,
    pub(super) chains: Arc<Tail>,
    lanes: usize,
    pub(super) entries: Vec<Complex64>,
    /// What the entries were before the last swap of unlike partons, as room for the next.
    spare: Vec<Complex64>,
}

impl<'a> Moving<'a> {
    pub(super) fn new(
        recoupler: &'a Recoupler,
        chains: Arc<Tail>,
        lanes: usize,
        entries: Vec<Complex64>,
    ) -> Self {
        Self { recoupler, chains, lanes, entries, spare: Vec::new() }
    }

    /// The states after an operation that changes their size.
    pub(super) fn after(
        recoupler: &'a Recoupler,
        states: States,
        operation: Operation,
        place: usize,
    ) -> Result<Self> {
        let Move { stage, after } = recoupler.planned(states.chains, operation, place)?;
        let mut entries = zeros(after.rows, states.lanes)?;
        let rows = Rows::between(cast_slice(states.entries), cast_slice_mut(&mut entries), 2 * states.lanes);
        recoupler.run(&stage, 2 * after.rows * states.lanes, rows)?;
        Ok(Self::new(recoupler, after, states.lanes, entries))
    }

    pub(super) fn swap(&mut self, place: usize) -> Result<()> {
        let Move { stage, after } = self.recoupler.planned(&self.chains, Operation::Swap, place)?;
        let (doubles, width) = (2 * self.entries.len(), 2 * self.lanes);
        if Arc::ptr_eq(&after, &self.chains) {
            return self.recoupler.run(
                &stage,
                doubles,
                Rows::in_place(cast_slice_mut(&mut self.entries), width),
            );
        }
        if self.spare.is_empty() {
            self.spare = zeros(after.rows, self.lanes)?;
        }
        std::mem::swap(&mut self.entries, &mut self.spare);
        self.chains = after;
        self.recoupler.run(
            &stage,
            doubles,
            Rows::between(cast_slice(&self.spare), cast_slice_mut(&mut self.entries), width),
        )
    }

    /// The entries when the partons are coupled by ascending keys.
    pub(super) fn sorted(mut self, keys: Vec<usize>) -> Result<Vec<Complex64>> {
        sorting_swaps(keys).into_iter().try_for_each(|place| self.swap(place))?;
        Ok(self.entries)
    }
}

impl Recoupler {
    /// The state when its partons, which each have a key, are coupled by ascending keys.
    pub(crate) fn reordered(
        &self,
        chains: &Arc<Tail>,
        state: Vec<Complex64>,
        keys: Vec<usize>,
    ) -> Result<Vec<Complex64>> {
        Moving::new(self, chains.clone(), 1, state).sorted(keys)
    }

    /// The gluon at `place` turns into a quark and an antiquark. The partons are then coupled by ascending keys.
    pub(crate) fn split(&self, states: States, place: usize, keys: Vec<usize>) -> Result<Vec<Complex64>> {
        Moving::after(self, states, Operation::Open, place)?.sorted(keys)
    }

    /// Applies tr(t^a t^b … t^z) Ti^a Tj^b … Tk^z for the partons at some places. A new quark line exchanges a gluon with
    /// each of them, and is then closed.
    pub(crate) fn cycle(&self, states: States, places: &[usize], tr: f64) -> Result<Vec<Complex64>> {
        let Moving { chains, mut entries, .. } = Moving::after(self, states, Operation::Pair, 0)?;
        let mut image = zeros(chains.rows, states.lanes)?;
        for place in places.iter().rev() {
            let c = |i, j| if (i, j) == (0, place + 2) { tr.into() } else { Complex64::ZERO };
            self.dipoles(&chains, c)?.apply(&entries, &mut image)?;
            std::mem::swap(&mut entries, &mut image);
        }
        let mut closed = zeros(states.chains.rows, states.lanes)?;
        let closing = self.planned(states.chains, Operation::Pair, 0)?.stage.transposed(&mut Vec::new());
        let rows = Rows::between(cast_slice(&entries), cast_slice_mut(&mut closed), 2 * states.lanes);
        self.run(&closing, 2 * entries.len(), rows).map(|()| closed)
    }

    /// The sum of the charges times the `weights` of their places. The new gluon is coupled last.
    ///
    /// The first k partons together emit a gluon just behind them without any 6j symbol. So one gluon is swapped from
    /// the front to the end, and picks up each of these emissions on its way.
    pub(crate) fn emit(&self, states: States, weights: &[Complex64]) -> Result<Vec<Complex64>> {
        let (first, lanes) = (self.planned(states.chains, Operation::Emit, 1)?.after, states.lanes);
        let mut emitted = Moving::new(self, first.clone(), lanes, zeros(first.rows, lanes)?);
        let mut scaled = zeros(states.chains.rows, lanes)?;
        for (place, pair) in (1..).zip(weights.windows(2)) {
            let weight = pair[0] - pair[1];
            if weight != Complex64::ZERO {
                scaled.iter_mut().zip(states.entries).for_each(|(scaled, entry)| *scaled = entry * weight);
                let rows =
                    Rows::between(cast_slice(&scaled), cast_slice_mut(&mut emitted.entries), 2 * lanes);
                self.run(
                    &self.planned(states.chains, Operation::Emit, place)?.stage,
                    2 * scaled.len(),
                    rows.adding(),
                )?;
            }
            emitted.swap(place)?;
        }
        Ok(emitted.entries)
    }
}
