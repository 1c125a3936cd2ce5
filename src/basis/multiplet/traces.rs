//! From quark lines to multiplets, and the signs that the trace basis gives to a small multiplet basis.

use num_complex::Complex64;

use super::MultipletOrder;
use crate::basis::is_plain;
use crate::classic::{Amplitude, Skeleton, Skeletons};
use crate::error::{Result, refuse};
use crate::recoupling::{Expander, Term};
use crate::runtime::memory;

/// What counts as rounding in a component, next to the length of the terms.
const NOISE: f64 = 1e-14;
/// A vector overlaps a trace-basis vector if their scalar product is this much of its largest one.
const SIGNIFICANT: f64 = 1e-6;
/// What is surely less than that, next to the length of a trace-basis vector.
const INSIGNIFICANT: f64 = 1e-11;
/// All scalar products of one multiplet cost as much as those of so many trace-basis vectors.
const VECTORS_PER_MULTIPLET: usize = 30;

// What is not public works in the signs of the 6j blocks.
impl MultipletOrder {
    pub(crate) fn expander(&self) -> Expander<'_> {
        Expander::new(self.recoupler(), self.quarks(), self.gluons())
    }

    /// The length that TR gives to a structure.
    fn scale(&self) -> f64 {
        self.parameters().tr().sqrt().powi(self.gluons() as i32)
    }

    /// No structure is longer.
    fn longest(&self) -> f64 {
        self.scale() * self.parameters().nc().sqrt().powi((self.quarks() + self.gluons()) as i32)
    }

    /// The components of an amplitude that has this basis's partons. Those that are only rounding errors are 0.
    pub(crate) fn decompose(&self, amplitude: &Amplitude) -> Result<Vec<Complex64>> {
        let (legs, mut expander) = (self.legs()?, self.expander());
        if let Some(given) = amplitude.legs()?.filter(|given| *given != legs) {
            refuse!(
                Mismatch,
                "the partons do not match: the amplitude has {given}, but the multiplets have {legs}"
            );
        }
        let mut amplitude = amplitude.copied()?;
        if !is_plain(&amplitude, &legs) {
            amplitude.contract()?;
        }
        let term = |structure| {
            let (skeleton, factor) = Skeleton::of(structure, &legs)?;
            Ok((expander.key(&skeleton), self.parameters().evaluate(&factor)?))
        };
        let mut terms: Vec<Term> =
            memory::try_collected(amplitude.terms().iter().map(term), || self.to_string())?;
        let noise =
            NOISE * self.longest() * terms.iter().fold(0.0, |size: f64, term| size.hypot(term.1.norm()));
        let mut state = self.state_of_terms(&mut expander, &mut terms)?;
        let parts = bytemuck::cast_slice_mut::<_, f64>(&mut state).iter_mut();
        parts.filter(|part| part.abs() < noise).for_each(|part| *part = 0.0);
        self.signed(state)
    }

    /// The components of a sum of structures.
    fn state_of_terms(&self, expander: &mut Expander, terms: &mut [Term]) -> Result<Vec<Complex64>> {
        // A result that is too large should show before the work is done.
        memory::require(32.0 * self.len() as f64, || format!("a state in {self}"))?;
        terms.sort_unstable_by_key(|term| term.0);
        terms.iter_mut().for_each(|term| term.1 *= self.scale());
        let standard = self.standard(self.trace())?;
        self.recoupler().reordered(standard.chains(), expander.state(terms)?, self.places())
    }

    /// The state of a sum of structures, each with its coefficient.
    pub(crate) fn state_of(
        &self,
        structures: &dyn Skeletons,
        coefficients: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let count = coefficients.iter().filter(|&&entry| entry != Complex64::ZERO).count();
        let (mut terms, mut expander) =
            (memory::reserved(count, || format!("{count} terms of a state"))?, self.expander());
        let mut coefficients = coefficients.iter();
        structures.for_each(&mut |structure| {
            let coefficient = coefficients.next().filter(|&&entry| entry != Complex64::ZERO);
            terms.extend(coefficient.map(|&coefficient| (expander.key(structure), coefficient)));
        })?;
        self.state_of_terms(&mut expander, &mut terms)
    }

    pub(super) fn state_of_vector(&self, expander: &mut Expander, index: usize) -> Result<Vec<Complex64>> {
        let mut key = 0;
        self.trace().for_each_in(index..index + 1, &mut |vector| key = expander.key(vector));
        self.state_of_terms(expander, &mut [(key, Complex64::ONE)])
    }

    /// The scalar products of all trace-basis vectors with a state.
    pub(crate) fn overlaps(&self, expander: &mut Expander, state: Vec<Complex64>) -> Result<Vec<Complex64>> {
        let (size, what) = (self.trace().len(), || format!("a state in {}", self.trace()));
        let mut keys = memory::reserved(size, what)?;
        self.trace().for_each(&mut |vector| keys.push((expander.key(vector), keys.len())))?;
        keys.sort_unstable();
        let mut terms = memory::collected(keys.iter().map(|key| (key.0, Complex64::ZERO)), what)?;
        let numbers = self.partons().iter().map(|&parton| parton as usize).collect();
        expander.overlaps(&self.recoupler().reordered(self.chains(), state, numbers)?, &mut terms)?;
        let mut overlaps = memory::filled(size, Complex64::ZERO, what)?;
        keys.iter().zip(terms).for_each(|(key, term)| overlaps[key.1] = term.1 * self.scale());
        Ok(overlaps)
    }

    /// The sign of each vector, next to that which the [6j blocks](crate::SixJ) give it. Beyond 8 quark pairs plus gluons
    /// they are all +1, and the list is empty.
    ///
    /// Up to there, a vector has a positive scalar product with the first trace-basis vector that it overlaps.
    pub(crate) fn signs(&self) -> Result<&[f64]> {
        let is_small = self.can_be_written_out();
        Ok(self
            .member
            .signs
            .get_or_try_init(|| if is_small { self.found_signs() } else { Ok(Vec::new()) })?)
    }

    /// The first few trace-basis vectors settle most of them.
    fn found_signs(&self) -> Result<Vec<f64>> {
        let (mut signs, mut expander, longest) = (vec![1.0; self.len()], self.expander(), self.longest());
        let (mut open, mut doubtful) = (Vec::from_iter(0..self.len()), Vec::new());
        for vector in 0..self.trace().len() {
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
