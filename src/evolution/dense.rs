//! A density matrix as its entries between the trace-basis vectors that it has reached.

use num_complex::Complex64;

use super::history::{Recipe, State};
use super::radiation::Branching;
use super::sector::Process;
use super::tables::SectorTables;
use super::traces::Answers;
use super::traces::{AddRow, Reduce, Traces};
use crate::classic::Skeletons;
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::{memory, parallel};

#[derive(Clone, Copy)]
enum ComplexPart {
    Real,
    Imaginary,
}

/// Each part, with the number that it multiplies.
const PARTS: [(ComplexPart, Complex64); 2] =
    [(ComplexPart::Real, Complex64::ONE), (ComplexPart::Imaginary, Complex64::I)];

impl ComplexPart {
    fn of(self, z: Complex64) -> f64 {
        match self {
            Self::Real => z.re,
            Self::Imaginary => z.im,
        }
    }
}

/// An entry is one of the earlier matrix, times the weight for the kinds of its row's and its column's term.
fn weights_by_kind(
    process: &Process,
    branching: Branching,
    weights: &Matrix<Complex64>,
) -> Result<Matrix<Complex64>> {
    let emitters = weights.row_count();
    let mut by_emitter = Vec::with_capacity(emitters * process.items().pow(2));
    (0..emitters).try_for_each(|k| branching.push_factors(process, |i| weights[(i, k)], &mut by_emitter))?;
    let kinds = by_emitter.len() / emitters;
    let mut entries = Vec::with_capacity(kinds * kinds);
    (0..kinds).try_for_each(|kind| {
        branching.push_factors(process, |k| by_emitter[k * kinds + kind], &mut entries)
    })?;
    Matrix::from_entries(kinds, kinds, entries)
}

impl State {
    /// Roughly the nanoseconds of [`Self::dense_answers`].
    pub(super) fn dense_cost(&self) -> f64 {
        self.dense_cost_of(self.sector().process.charges.sum_count())
    }

    /// Roughly the nanoseconds of [`Self::dense_traces`] with so many operators.
    pub(super) fn dense_cost_of(&self, operators: usize) -> f64 {
        let (size, operators) = (self.sector().count() as f64, operators as f64);
        size * (size * (4.0 + 0.05 * operators) + 500.0 + 12.0 * operators)
    }

    pub(super) fn dense_answers(&self) -> Result<Answers> {
        self.dense_traces(SectorTables::traces, &|_, results, sums, _| {
            sums.copy_from_slice(&results[..sums.len()])
        })
    }

    pub(super) fn dense_traces(
        &self,
        traces: fn(&SectorTables) -> Result<&Traces>,
        reduce: Reduce,
    ) -> Result<Answers> {
        // Before the tables, so that too large a state is refused at once.
        let add_row = self.rows(ComplexPart::Real)?;
        traces(self.tables())?.of(self.sector(), &add_row, reduce)
    }

    fn rows(&self, part: ComplexPart) -> Result<Box<AddRow<'_>>> {
        match &self.recipe {
            Recipe::Amplitudes(amplitudes) => Ok(Box::new(move |row, entries| {
                for v in amplitudes.rows() {
                    let ket = self.sector().indices().nth(row).map_or(Complex64::ZERO, |index| v[index]);
                    for (entry, index) in entries.iter_mut().zip(self.sector().indices()) {
                        *entry += part.of(ket * v[index].conj());
                    }
                }
            })),
            Recipe::Sum(terms) => {
                let mut sources = Vec::new();
                for ((factor, state), (earlier, unit)) in
                    terms.iter().flat_map(|term| PARTS.map(|part| (term, part)))
                {
                    if part.of(factor * unit) != 0.0 {
                        // Sums of sums are stored, or their terms would double with each step.
                        let add_row: Box<AddRow> = if let Recipe::Sum(_) = state.recipe {
                            let stored = state.matrix(earlier)?;
                            Box::new(|row, entries| entries.copy_from_slice(stored.row(row)))
                        } else {
                            state.rows(earlier)?
                        };
                        sources.push((part.of(factor * unit), add_row));
                    }
                }
                Ok(Box::new(move |row, entries| {
                    let mut term = vec![0.0; entries.len()];
                    for (factor, add_row) in &sources {
                        add_row(row, &mut term);
                        entries
                            .iter_mut()
                            .zip(&mut term)
                            .for_each(|(entry, term)| *entry += factor * std::mem::take(term));
                    }
                }))
            }
            Recipe::Acted { .. } | Recipe::Products(_) | Recipe::Radiated { step: None, .. } => {
                unreachable!("these have no dense form")
            }
            Recipe::Radiated { before, step: Some(step), weights, .. } => {
                let weights = weights_by_kind(&before.sector().process, step.branching, weights)?;
                let mut sources = Vec::new();
                for (earlier, unit) in PARTS {
                    let of_earlier = |weight: &Complex64| part.of(weight * unit);
                    if weights.entries().iter().any(|weight| of_earlier(weight) != 0.0) {
                        sources.push((
                            Vec::from_iter(weights.entries().iter().map(of_earlier)),
                            before.matrix(earlier)?,
                        ));
                    }
                }
                let (kinds, radiation) = (weights.column_count(), step.radiation(before.sector())?);
                Ok(Box::new(move |row, entries| {
                    for term in radiation.terms_of(row) {
                        for (weights, earlier) in &sources {
                            let weights = &weights[usize::from(term.kind) * kinds..][..kinds];
                            radiation.add_image(weights, earlier.row(term.source as usize), entries);
                        }
                    }
                }))
            }
        }
    }

    fn matrix(&self, part: ComplexPart) -> Result<&Matrix<f64>> {
        self.parts[part as usize].get_or_try_init(|| {
            let size = self.sector().count();
            // Before the earlier ones, so that too large a state is refused at once.
            let entries = memory::filled(size * size, 0.0, || format!("a density matrix of {size} vectors"))?;
            let (mut matrix, add_row) = (Matrix::from_entries(size, size, entries)?, self.rows(part)?);
            let threads = self.sector().process.threads_for(3.0 * (size * size) as f64);
            let rows = matrix.entries_mut().chunks_mut(size).enumerate();
            parallel::for_each(
                threads,
                rows,
                || (),
                |(), (row, entries)| {
                    add_row(row, entries);
                    Ok(())
                },
            )?;
            Ok(matrix)
        })
    }
}
