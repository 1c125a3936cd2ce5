//! Dipoles and their exponential on any number of states, each by the quickest way for their size and number.

use num_complex::Complex64;

use super::color_charges::ColorCharges;
use super::couplings::check_dipoles;
use super::damping::evolve_in_traces;
use super::events::{DipoleTable, Events};
use super::exponential::{exponential, largest_part};
use super::zeros;
use crate::error::{Error, Result, refuse};
use crate::linear::{Matrix, RowProducts};
use crate::runtime::parallel;

/// The most vectors for which the matrices of all dipoles are kept: always, and for at least as many events.
const SMALL: [usize; 2] = [64, 320];
/// The most vectors for which shared coefficients become one dense matrix: of the dipoles, and of their exponential.
const DENSE: [usize; 2] = [100, 2000];

impl ColorCharges {
    /// [`Self::dipoles`] for states that stand one after the other in `v`. `c` has one matrix for all of them, or one for each,
    /// row after row.
    pub fn dipoles_many(&self, v: &[Complex64], c: &[Complex64], results: &mut [Complex64]) -> Result<()> {
        self.many(false, v, c, results)
    }

    /// [`Self::evolve`] for many states, which are given as for [`Self::dipoles_many`].
    ///
    /// ```
    /// use colorfull::{Basis, ColorCharges, Complex64, Values};
    ///
    /// let charges = ColorCharges::new(&Basis::trace(1, 0, None)?, &Values::default())?;
    /// let (c, mut evolved) = ([0.0, 3.0, 0.0, 0.0, 0.0, 6.0, 0.0, 0.0].map(Complex64::from), [Complex64::ZERO; 2]);
    /// charges.evolve_many(&[Complex64::ONE; 2], &c, &mut evolved)?;
    /// assert!((evolved[1].re.ln() + 8.0).abs() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn evolve_many(&self, v: &[Complex64], c: &[Complex64], results: &mut [Complex64]) -> Result<()> {
        self.many(true, v, c, results)
    }

    fn many(
        &self,
        exponentiates: bool,
        v: &[Complex64],
        c: &[Complex64],
        results: &mut [Complex64],
    ) -> Result<()> {
        let (size, partons) = (self.size(), self.partons());
        let (count, pairs) = (v.len() / size, partons * partons);
        if v.len() != count * size || results.len() != v.len() {
            let (given, room) = (v.len(), results.len());
            refuse!(Mismatch, "there are {given} entries and room for {room}, but each state has {size}");
        } else if c.len() != pairs && c.len() != count * pairs {
            let cause = format!("there are {} coefficients for {count} states", c.len());
            refuse!(
                Mismatch,
                "{cause}, but there must be {partons} x {partons} for all of them, or as many for each"
            );
        }
        for (event, matrix) in c.chunks_exact(pairs).enumerate() {
            check_dipoles(matrix, partons).map_err(|error| in_event(error, event, c.len() / pairs))?;
        }
        let is_dense = (2..=DENSE[usize::from(exponentiates)]).contains(&size);
        if c.len() == pairs
            && is_dense
            && count >= 2 * size + RowProducts::FEWEST_ROWS
            && self.by_matrix(exponentiates, v, c, results)?
        {
            return Ok(());
        }
        self.by_events(exponentiates, v, c, results)
    }

    /// Returns false if the matrix or a result is beyond the range of a double. The states alone may still be within it.
    fn by_matrix(
        &self,
        exponentiates: bool,
        v: &[Complex64],
        c: &[Complex64],
        results: &mut [Complex64],
    ) -> Result<bool> {
        let (size, setting) = (self.size(), self.space.setting());
        let units = Matrix::from_fn(size, size, |row, column| Complex64::from(f64::from(row == column)))?;
        let mut images = Matrix::filled(size, size, Complex64::ZERO)?;
        match self.by_events(exponentiates, units.entries(), c, images.entries_mut()) {
            Err(Error::Overflow(_)) => Ok(false),
            Ok(()) if !(1e-100..1e100).contains(&largest_part(images.entries())) => Ok(false),
            outcome => outcome.and_then(|()| {
                RowProducts::new(&images, setting.isa)?.write(v, results, setting.allowed_threads)
            }),
        }
    }

    pub(super) fn by_events(
        &self,
        exponentiates: bool,
        v: &[Complex64],
        c: &[Complex64],
        results: &mut [Complex64],
    ) -> Result<()> {
        let (size, pairs, setting) = (self.size(), self.partons().pow(2), self.space.setting());
        let count = v.len() / size;
        let matrices = |events: std::ops::Range<usize>| {
            if c.len() == pairs { c } else { &c[events.start * pairs..events.end * pairs] }
        };
        let alone = |event: usize, result: &mut [Complex64]| {
            let image = self.alone(exponentiates, &v[event * size..][..size], matrices(event..event + 1));
            image.map(|image| result.copy_from_slice(&image)).map_err(|error| in_event(error, event, count))
        };
        if !self.has_table(count) {
            return results.chunks_mut(size).enumerate().try_for_each(|(event, result)| alone(event, result));
        }
        let table = self.table.get_or_try_init(|| DipoleTable::new(self))?;
        let cost = table.cost() * if exponentiates { 40.0 } else { 4.0 };
        let (threads, per_job) = (
            parallel::threads_within(setting.allowed_threads, cost * count as f64),
            8 * (1 + (3e4 / cost) as usize),
        );
        let jobs =
            (0..).step_by(per_job).zip(v.chunks(per_job * size).zip(results.chunks_mut(per_job * size)));
        parallel::for_each(
            threads,
            jobs,
            || (),
            |(), (first, (states, results))| {
                let coefficients = matrices(first..first + states.len() / size);
                let left_out = setting.isa.narrowed_to(states.len() / size).run(Events {
                    table,
                    exponentiates,
                    states,
                    coefficients,
                    results,
                });
                left_out
                    .into_iter()
                    .try_for_each(|event| alone(first + event, &mut results[event * size..][..size]))
            },
        )
    }

    /// Whether so many events go through the matrices of the dipoles.
    pub(super) fn has_table(&self, count: usize) -> bool {
        self.size() <= SMALL[usize::from(count >= self.size())]
    }

    /// One state of any size, without a matrix.
    pub(super) fn alone(
        &self,
        exponentiates: bool,
        v: &[Complex64],
        c: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let (space, c) = (&self.space, &self.places.couplings(|i, j| c[i * self.partons() + j]));
        let v = space.taken(v)?;
        space.given(match (exponentiates, &space.multiplets) {
            (true, Some(_)) => exponential(&*space.dipoles(c)?, &v)?,
            (true, None) => evolve_in_traces(space, &v, c)?,
            (false, _) => {
                let mut image = zeros(v.len())?;
                space.dipoles(c)?(&v, &mut image).map(|()| image)?
            }
        })
    }
}

/// Says which of several events an error is about.
fn in_event(error: Error, event: usize, count: usize) -> Error {
    match error {
        Error::Invalid(cause) if count > 1 => Error::Invalid(format!("in event {event}, {cause}")),
        error => error,
    }
}
