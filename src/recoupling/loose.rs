//! A state that is put together from quarks, antiquarks and gluons, before these are gathered into its partons.

use std::sync::Arc;

use num_complex::Complex64;

use super::chains::Tail;
use super::moves::Recoupler;
use super::six_j::Operation;
use super::states::{Moving, States, sorting_swaps, zeros};
use crate::algebra::IndexKind;
use crate::error::Result;

pub(crate) struct Loose<'a> {
    pub(super) recoupler: &'a Recoupler,
    pub(super) chains: Arc<Tail>,
    pub(super) entries: Vec<Complex64>,
}

impl Loose<'_> {
    fn states(&self) -> States<'_> {
        States { chains: &self.chains, lanes: 1, entries: &self.entries }
    }

    pub(crate) fn length(&self) -> f64 {
        self.entries.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
    }

    /// Puts some epsilon tensors first, each with three quarks or antiquarks. There must be three colours.
    pub(crate) fn after_baryons(self, kind: IndexKind, count: usize) -> Result<Self> {
        let chains = self.recoupler.chains(&[&vec![kind; 3 * count][..], &self.chains.kinds].concat())?;
        // Within each three, the lowest Casimir is that of the antisymmetric state. So these are the first chains.
        let (mut entries, norm) = (zeros(chains.rows, 1)?, 6_f64.sqrt().powi(count as i32));
        entries.iter_mut().zip(&self.entries).for_each(|(entry, before)| *entry = norm * before);
        Ok(Self { chains, entries, ..self })
    }

    /// The parton at a place emits a gluon, which is coupled last.
    pub(crate) fn after_emission(self, place: usize, weight: f64) -> Result<Self> {
        let mut weights = vec![Complex64::ZERO; self.chains.kinds.len()];
        weights[place] = weight.into();
        let chains = self.recoupler.chains(&[&self.chains.kinds[..], &[IndexKind::Gluon]].concat())?;
        Ok(Self { entries: self.recoupler.emit(self.states(), &weights)?, chains, ..self })
    }

    /// The components when the partons are coupled by ascending keys. Two with the same key are the quarks of a sextet.
    pub(crate) fn gathered(self, mut keys: Vec<usize>) -> Result<Vec<Complex64>> {
        let mut moving = Moving::new(self.recoupler, self.chains, 1, self.entries);
        sorting_swaps(keys.clone()).into_iter().try_for_each(|place| moving.swap(place))?;
        keys.sort_unstable();
        for place in (1..keys.len()).rev().filter(|&place| keys[place - 1] == keys[place]) {
            let states = States { chains: &moving.chains, lanes: 1, entries: &moving.entries };
            moving = Moving::after(self.recoupler, states, Operation::Merge, place - 1)?;
        }
        Ok(moving.entries)
    }
}
