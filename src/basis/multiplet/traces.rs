//! From quark lines to multiplets, and the signs that the trace basis gives to a small multiplet basis.

use num_complex::Complex64;

use super::MultipletOrder;
use crate::classic::Skeletons;
use crate::error::Result;
use crate::recoupling::{Expander, Term};
use crate::runtime::memory;

/// A vector overlaps a trace-basis vector if their scalar product is this much of its largest one.
const SIGNIFICANT: f64 = 1e-6;
/// What is surely less than that, next to the length of a trace-basis vector.
const INSIGNIFICANT: f64 = 1e-11;
/// All scalar products of one multiplet cost as much as those of so many trace-basis vectors.
const VECTORS_PER_MULTIPLET: usize = 30;

// What is not public works in the signs of the 6j blocks.
impl MultipletOrder {
    pub(crate) fn expander(&self) -> Result<Expander<'_>> {
        self.trace().map(|trace| Expander::new(self.recoupler(), trace.quarks(), trace.gluons()))
    }

    /// The length that TR gives to a structure.
    fn scale(&self) -> f64 {
        self.parameters().tr().sqrt().powi(self.gluons() as i32)
    }

    /// No structure is longer.
    pub(super) fn longest(&self) -> f64 {
        self.scale() * self.parameters().nc().sqrt().powi((self.quarks() + self.gluons()) as i32)
    }

    /// The components of a sum of structures.
    pub(super) fn state_of_terms(
        &self,
        expander: &mut Expander,
        terms: &mut [Term],
    ) -> Result<Vec<Complex64>> {
        // A result that is too large should show before the work is done.
        memory::require(32.0 * self.len() as f64, || format!("a state in {self}"))?;
        terms.sort_unstable_by_key(|term| term.0);
        let scale = self.scale();
        terms.iter_mut().for_each(|term| term.1 *= scale);
        let (places, partons) = (self.places(), self.list().in_standard_order());
        expander.loose(terms)?.gathered(partons.iter().map(|&parton| places[parton as usize - 1]).collect())
    }

    /// The state of a sum of structures, each with its coefficient.
    pub(crate) fn state_of(
        &self,
        structures: &dyn Skeletons,
        coefficients: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let count = coefficients.iter().filter(|&&entry| entry != Complex64::ZERO).count();
        let (mut terms, mut expander) =
            (memory::reserved(count, || format!("{count} terms of a state"))?, self.expander()?);
        let mut coefficients = coefficients.iter();
        structures.for_each(&mut |structure| {
            let coefficient = coefficients.next().filter(|&&entry| entry != Complex64::ZERO);
            terms.extend(coefficient.map(|&coefficient| (expander.key(structure), coefficient)));
        })?;
        self.state_of_terms(&mut expander, &mut terms)
    }

    pub(super) fn state_of_vector(&self, expander: &mut Expander, index: usize) -> Result<Vec<Complex64>> {
        let mut key = 0;
        self.trace()?.for_each_in(index..index + 1, &mut |vector| key = expander.key(vector));
        self.state_of_terms(expander, &mut [(key, Complex64::ONE)])
    }

    /// The scalar products of all trace-basis vectors with a state.
    pub(crate) fn overlaps(&self, expander: &mut Expander, state: Vec<Complex64>) -> Result<Vec<Complex64>> {
        let (trace, standard) = (self.trace()?, self.list().in_standard_order());
        let (size, what) = (trace.len(), || format!("a state in {trace}"));
        let mut keys = memory::reserved(size, what)?;
        trace.for_each(&mut |vector| keys.push((expander.key(vector), keys.len())))?;
        keys.sort_unstable();
        let mut terms = memory::collected(keys.iter().map(|key| (key.0, Complex64::ZERO)), what)?;
        let numbers = self
            .partons()
            .iter()
            .map(|parton| standard.iter().position(|other| other == parton).unwrap_or(usize::MAX))
            .collect();
        expander.overlaps(&self.recoupler().reordered(self.chains(), state, numbers)?, &mut terms)?;
        let (mut overlaps, scale) = (memory::filled(size, Complex64::ZERO, what)?, self.scale());
        keys.iter().zip(terms).for_each(|(key, term)| overlaps[key.1] = term.1 * scale);
        Ok(overlaps)
    }

    /// The sign of each vector, next to that which the [6j blocks](crate::SixJ) give it. Beyond 8 quark pairs plus gluons,
    /// or in any numbering but the standard one, they are all +1, and the list is empty.
    ///
    /// Up to there, a vector has a positive scalar product with the first trace-basis vector that it overlaps.
    pub(crate) fn signs(&self) -> Result<&[f64]> {
        let is_small = || self.can_be_written_out() && self.list().is_standard();
        Ok(self
            .member
            .signs
            .get_or_try_init(|| if is_small() { self.found_signs() } else { Ok(Vec::new()) })?)
    }

    /// The first few trace-basis vectors settle most of them.
    fn found_signs(&self) -> Result<Vec<f64>> {
        let (mut signs, mut expander, longest) = (vec![1.0; self.len()], self.expander()?, self.longest());
        let (mut open, mut doubtful) = (Vec::from_iter(0..self.len()), Vec::new());
        for vector in 0..self.trace()?.len() {
            if VECTORS_PER_MULTIPLET * open.len() <= vector {
                break;
            }
            let overlaps = self.state_of_vector(&mut expander, vector)?;
            open.retain(|&chain| {
                let overlap = overlaps[chain].re / longest;
                signs[chain] = overlap.signum();
                doubtful.extend((INSIGNIFICANT..SIGNIFICANT).contains(&overlap.abs()).then_some(chain));
                overlap.abs() < INSIGNIFICANT
            });
        }
        for chain in open.into_iter().chain(doubtful) {
            let mut state = self.zeros()?;
            state[chain] = Complex64::ONE;
            let overlaps = self.overlaps(&mut expander, state)?;
            let largest = overlaps.iter().fold(0.0, |largest: f64, overlap| largest.max(overlap.re.abs()));
            let first = overlaps.iter().find(|overlap| overlap.re.abs() > SIGNIFICANT * largest);
            signs[chain] = first.map_or(1.0, |overlap| overlap.re.signum());
        }
        Ok(signs)
    }
}
