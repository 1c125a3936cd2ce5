//! A density matrix as the steps that have led to it. It is worked out when it is asked about, in the cheaper form.

use std::sync::Arc;

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::last_emission::is_hermitian;
use super::low_rank::{LowRank, ProductBatch};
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

const LONGEST_HISTORY: usize = 60;

/// One way to find the trace and the correlators, with roughly its nanoseconds.
type Strategy<'a> = (f64, Box<dyn Fn() -> Result<Answers> + 'a>);

pub(super) struct State {
    /// The basis that the user's amplitudes were in, for the present partons.
    pub(super) space: Space,
    /// The part of the trace basis that has been reached, if it has a dense form. After dipoles it has none, since that
    /// would be as large as the whole trace basis.
    pub(super) tables: Option<Arc<SectorTables>>,
    pub(super) recipe: Recipe,
    /// The real and the imaginary part of the dense form, each made when a later state needs it. So the last and
    /// largest matrix is never stored, and under real weights, such as a shower's, no imaginary part is.
    pub(super) parts: [OnceCell<Matrix<f64>>; 2],
    pub(super) low_rank: OnceCell<LowRank>,
    answers: OnceCell<Answers>,
    /// The most steps that lead here.
    depth: usize,
    pub(super) is_hermitian: bool,
}

pub(super) enum Recipe {
    /// The sum of v v†, with each v as a row.
    Amplitudes(Matrix<Complex64>),
    /// With a weight for each pair of emitters, or with one for a splitting.
    Radiated {
        before: Arc<State>,
        branching: Branching,
        step: Option<Arc<BranchingStep>>,
        weights: Matrix<Complex64>,
    },
    /// With the coefficients of the dipoles in G.
    Acted { before: Arc<State>, action: Action, couplings: Matrix<Complex64> },
    /// Multiples of states in one space.
    Sum(Vec<(Complex64, Arc<State>)>),
    /// What a long history has come to, in the space of the low-rank form.
    Products(Vec<ProductBatch>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// G ρ.
    Left,
    /// ρ G†.
    Right,
    /// exp(G) ρ exp(G)†.
    Evolution,
}

impl State {
    pub(super) fn new(space: Space, tables: Option<Arc<SectorTables>>, recipe: Recipe) -> Arc<Self> {
        let (parts, low_rank, answers) = Default::default();
        let (depth, is_hermitian) = match &recipe {
            Recipe::Amplitudes(_) => (0, true),
            Recipe::Radiated { before, weights, .. } => {
                (before.depth + 1, before.is_hermitian && is_hermitian(weights))
            }
            Recipe::Acted { before, action, .. } => {
                (before.depth + 1, before.is_hermitian && *action == Action::Evolution)
            }
            Recipe::Sum(terms) => (
                terms.iter().map(|term| term.1.depth + 1).max().unwrap_or(0),
                terms.iter().all(|(factor, state)| factor.im == 0.0 && state.is_hermitian),
            ),
            Recipe::Products(_) => (0, false),
        };
        Arc::new(Self { space, tables, recipe, parts, low_rank, answers, depth, is_hermitian })
    }

    /// The same state, which has been worked out if its history is too long to follow by recursion.
    fn shortened(self: &Arc<Self>) -> Result<Arc<Self>> {
        if self.depth < LONGEST_HISTORY {
            return Ok(self.clone());
        }
        Ok(Self::new(self.space.clone(), None, Recipe::Products(self.products()?)))
    }

    pub(super) fn acted(self: &Arc<Self>, action: Action, couplings: Matrix<Complex64>) -> Result<Arc<Self>> {
        let recipe = Recipe::Acted { before: self.shortened()?, action, couplings };
        Ok(Self::new(self.space.clone(), None, recipe))
    }

    /// The terms must be in one space.
    pub(super) fn sum(terms: &[(Complex64, &Arc<Self>)]) -> Result<Arc<Self>> {
        let Self { space, tables, .. } = &**terms[0].1;
        let shares = |own: &Arc<SectorTables>| {
            terms.iter().all(|term| {
                term.1.depth < LONGEST_HISTORY
                    && term.1.tables.as_ref().is_some_and(|other| Arc::ptr_eq(other, own))
            })
        };
        let tables = tables.clone().filter(shares);
        let terms =
            terms.iter().map(|&(factor, state)| Ok((factor, state.shortened()?))).collect::<Result<_>>()?;
        Ok(Self::new(space.clone(), tables, Recipe::Sum(terms)))
    }

    /// Only for a state that has a dense form.
    pub(super) fn tables(&self) -> &SectorTables {
        self.tables.as_ref().expect("a dense form has tables")
    }

    pub(super) fn sector(&self) -> &Sector {
        &self.tables().sector
    }

    pub(super) fn after(
        self: &Arc<Self>,
        branching: Branching,
        weights: Matrix<Complex64>,
    ) -> Result<Arc<Self>> {
        let (space, tables) =
            (self.space.after(branching)?, self.space.traces.as_ref().zip(self.tables.as_ref()));
        let step =
            tables.map(|((sectors, _), tables)| sectors.step(tables, branching).cloned()).transpose()?;
        let tables = step.as_ref().map(|step| step.target.clone());
        Ok(Self::new(space, tables, Recipe::Radiated { before: self.clone(), branching, step, weights }))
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
            let noise = NOISE
                * (0..correlators.row_count())
                    .map(|i| correlators[(i, i)].abs())
                    .find(|&own| own > 0.0)
                    .unwrap_or(0.0);
            let entries = correlators.entries_mut().iter_mut();
            entries.filter(|entry| entry.abs() < noise).for_each(|entry| *entry = 0.0);
            Ok((trace, correlators))
        })
    }

    fn worked_out(&self) -> Result<Answers> {
        if let Recipe::Amplitudes(amplitudes) = &self.recipe {
            let mut sums = vec![0.0; self.space.charges.sum_count()];
            amplitudes.rows().try_for_each(|v| self.space.add_sums(v, &[1.0], &mut sums))?;
            return self.space.completed(&sums);
        }
        if let Recipe::Sum(terms) = &self.recipe
            && terms.iter().all(|term| term.0.im == 0.0)
        {
            return combined(terms.iter().map(|(factor, state)| Ok((factor.re, state.answers()?.clone()))));
        }
        let emission = self.last_emission();
        let mut ways: Vec<Strategy> = Vec::new();
        if self.tables.is_some() {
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

/// The sum of some multiples, of which there is at least one.
pub(super) fn combined(terms: impl Iterator<Item = Result<(f64, Answers)>>) -> Result<Answers> {
    let mut sum = None::<Answers>;
    for term in terms {
        let (factor, (trace, mut correlators)) = term?;
        let earlier = sum.iter().flat_map(|sum| sum.1.entries()).chain(std::iter::repeat(&0.0));
        correlators
            .entries_mut()
            .iter_mut()
            .zip(earlier)
            .for_each(|(entry, earlier)| *entry = factor * *entry + earlier);
        sum = Some((factor * trace + sum.map_or(0.0, |sum| sum.0), correlators));
    }
    Ok(sum.expect("a sum has a term"))
}
