//! Amplitudes as coefficients of their distinct skeletons.

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;

use super::Skeleton;
use crate::classic::{AmplitudeIn, Legs, Parameters, Polynomial, Storage};
use crate::error::Result;
use crate::runtime::memory;

/// An amplitude as the indices and the coefficients of its skeletons.
pub(crate) type Combination = Vec<(u32, Complex64)>;

/// A list of amplitudes with the same external partons.
pub(crate) struct Expansion {
    pub(crate) skeletons: Vec<Skeleton>,
    /// All terms, amplitude after amplitude: a skeleton's index and its coefficient.
    terms: Vec<(u32, Polynomial)>,
    /// Where each amplitude's terms start, and where the last one's end.
    starts: Vec<usize>,
}

impl Expansion {
    /// The external partons of the first term that is not plainly zero.
    pub(crate) fn legs<'a, S: Storage>(
        amplitudes: impl IntoIterator<Item = &'a AmplitudeIn<S>>,
    ) -> Result<Legs> {
        let mut terms = amplitudes.into_iter().flat_map(AmplitudeIn::terms);
        terms.find(|term| !term.factor.is_zero()).map_or_else(|| Ok(Legs::default()), |term| term.legs())
    }

    pub(crate) fn new(amplitudes: &[AmplitudeIn<impl Storage>], legs: &Legs) -> Result<Self> {
        let count = amplitudes.iter().map(|amplitude| amplitude.terms.len()).sum::<usize>();
        let what = || format!("a list of {count} colour structures");
        let mut skeletons = IndexSet::<_, FxBuildHasher>::default();
        memory::grow(&mut skeletons, amplitudes.len(), what)?;
        let (mut terms, mut starts) =
            (memory::reserved(count, what)?, memory::reserved(amplitudes.len() + 1, what)?);
        starts.push(0);
        for amplitude in amplitudes {
            amplitude.for_each_skeleton(legs, |skeleton, factor| {
                memory::grow(&mut skeletons, 1, what)?;
                memory::require((skeleton.0.len() + factor.heap_bytes()) as f64, what)?;
                memory::push(&mut terms, (skeletons.insert_full(skeleton).0 as u32, factor), what)
            })?;
            starts.push(terms.len());
        }
        Ok(Self { skeletons: memory::collected(skeletons.into_iter(), what)?, terms, starts })
    }

    /// Some of the amplitudes, with only the skeletons that they have.
    pub(crate) fn selected(&self, amplitudes: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let what = || format!("a part of {} colour structures", self.terms.len());
        let (mut used, mut terms, mut starts) =
            (IndexSet::<u32, FxBuildHasher>::default(), Vec::new(), vec![0]);
        for amplitude in amplitudes {
            for (skeleton, factor) in self.terms_of(amplitude) {
                memory::grow(&mut used, 1, what)?;
                memory::push(
                    &mut terms,
                    (used.insert_full(*skeleton).0 as u32, factor.clone().counted()?),
                    what,
                )?;
            }
            memory::push(&mut starts, terms.len(), what)?;
        }
        let skeletons =
            memory::collected(used.iter().map(|&skeleton| self.skeletons[skeleton as usize].clone()), what)?;
        Ok(Self { skeletons, terms, starts })
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn terms_of(&self, amplitude: usize) -> &[(u32, Polynomial)] {
        &self.terms[self.starts[amplitude]..self.starts[amplitude + 1]]
    }

    /// Each amplitude's skeletons, with their coefficients as numbers.
    pub(crate) fn evaluate(&self, parameters: &Parameters) -> Result<Vec<Combination>> {
        let term = |(skeleton, factor): &(u32, Polynomial)| Ok((*skeleton, parameters.evaluate(factor)?));
        let what = || format!("a list of {} coefficients", self.terms.len());
        let combination = |amplitude| memory::try_collected(self.terms_of(amplitude).iter().map(term), what);
        memory::try_collected((0..self.len()).map(combination), what)
    }

    /// Whether amplitude k is just skeleton k.
    pub(crate) fn is_plain(&self) -> bool {
        (0..self.len())
            .all(|k| matches!(self.terms_of(k), [(s, one)] if *s as usize == k && *one == Polynomial::one()))
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// Calls `take` with the skeleton and the factor of each term that is not plainly zero.
    #[inline]
    pub(super) fn for_each_skeleton(
        &self,
        legs: &Legs,
        mut take: impl FnMut(Skeleton, Polynomial) -> Result<()>,
    ) -> Result<()> {
        for term in self.scalar_term().iter().chain(self.terms()).filter(|term| !term.factor.is_zero()) {
            let (skeleton, factor) = Skeleton::of(term, legs)?;
            take(skeleton, factor)?;
        }
        Ok(())
    }
}
