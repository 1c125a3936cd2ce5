//! A density matrix as the steps that have led to it. It is worked out when it is asked about, in the cheaper form.

use std::sync::Arc;

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::low_rank::LowRank;
use super::radiation::Branching;
use super::sector::Sector;
use super::space::Space;
use super::tables::{BranchingStep, SectorTables};
use super::traces::Answers;
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// What counts as rounding, next to a parton's correlator with itself.
const NOISE: f64 = 1e-13;
/// The nanoseconds below which the dense form is taken without a look at the other.
const QUICK: f64 = 50_000.0;

/// One way to find the trace and the correlators, with roughly its nanoseconds.
type Strategy<'a> = (f64, Box<dyn Fn() -> Result<Answers> + 'a>);

pub(super) struct State {
    /// The basis that the user's amplitudes were in, for the present partons.
    pub(super) space: Space,
    /// The part of the trace basis that has been reached.
    pub(super) tables: Arc<SectorTables>,
    pub(super) recipe: Recipe,
    /// The real and the imaginary part of the dense form, each made when a later state needs it. So the last and
    /// largest matrix is never stored, and under real weights, such as a shower's, no imaginary part is.
    pub(super) parts: [OnceCell<Matrix<f64>>; 2],
    pub(super) low_rank: OnceCell<LowRank>,
    answers: OnceCell<Answers>,
}

pub(super) enum Recipe {
    /// The sum of v v†, with each v as a row.
    Amplitudes(Matrix<Complex64>),
    /// With a weight for each pair of emitters, or with one for a splitting.
    Radiated { before: Arc<State>, step: Arc<BranchingStep>, weights: Matrix<Complex64> },
}

impl State {
    pub(super) fn new(space: Space, tables: Arc<SectorTables>, recipe: Recipe) -> Arc<Self> {
        let (parts, low_rank, answers) = Default::default();
        Arc::new(Self { space, tables, recipe, parts, low_rank, answers })
    }

    pub(super) fn sector(&self) -> &Sector {
        &self.tables.sector
    }

    pub(super) fn after(
        self: &Arc<Self>,
        branching: Branching,
        weights: Matrix<Complex64>,
    ) -> Result<Arc<Self>> {
        let (space, step) =
            (self.space.after(branching)?, self.space.sectors.step(&self.tables, branching)?.clone());
        Ok(Self::new(space, step.target.clone(), Recipe::Radiated { before: self.clone(), step, weights }))
    }

    pub(super) fn answers(&self) -> Result<&Answers> {
        self.answers.get_or_try_init(|| {
            let (trace, mut correlators) = self.worked_out()?;
            if !trace.is_finite() || !correlators.entries().iter().all(|entry| entry.is_finite()) {
                refuse!(
                    Overflow,
                    "the density matrix has left the range of a double: scale its amplitudes or weights"
                );
            }
            // A shower treats a correlator that vanishes otherwise than a tiny one of either sign.
            let noise = NOISE * correlators[(0, 0)].abs();
            let entries = correlators.entries_mut().iter_mut();
            entries.filter(|entry| entry.abs() < noise).for_each(|entry| *entry = 0.0);
            Ok((trace, correlators))
        })
    }

    fn worked_out(&self) -> Result<Answers> {
        if let Recipe::Amplitudes(amplitudes) = &self.recipe {
            let mut sums = vec![0.0; self.space.process().charges.sum_count()];
            amplitudes.rows().try_for_each(|v| self.space.add_sums(v, &[1.0], &mut sums))?;
            return self.space.completed(&sums);
        }
        let (emission, has_dense) = (self.last_emission(), self.space.multiplets.is_none());
        let mut ways: Vec<Strategy> = Vec::new();
        if has_dense {
            ways.push((self.dense_cost(), Box::new(|| self.dense_answers())));
            ways.extend(
                emission.as_ref().map(|last| (last.dense_cost(), Box::new(|| last.dense_answers()) as _)),
            );
        }
        if ways.iter().all(|way| way.0 > QUICK) {
            ways.push((self.low_rank()?.cost(), Box::new(|| self.low_rank_answers(None))));
            if let Some(last) = &emission {
                ways.extend(
                    last.low_rank_cost()?.map(|cost| (cost, Box::new(|| last.low_rank_answers()) as _)),
                );
            }
        }
        ways.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).expect("one way always applies").1()
    }
}
