//! From tensors to multiplets, also with sextets and epsilon tensors.

use num_complex::Complex64;

use super::MultipletOrder;
use crate::algebra::{ExactParameters, IndexKind, Numbering, Tensor};
use crate::classic::{Amplitude, Parton, QuarkLine, Skeleton, Structure};
use crate::error::Result;
use crate::recoupling::{Expander, Loose, Term};
use crate::runtime::memory;

/// What counts as rounding in a component, next to the length of the terms.
const NOISE: f64 = 1e-14;

impl MultipletOrder {
    /// The components of a tensor that has this basis's partons.
    pub(crate) fn decompose_tensor(
        &self,
        tensor: &Tensor,
        numbering: &Numbering,
        parameters: &ExactParameters,
    ) -> Result<Vec<Complex64>> {
        if tensor.is_zero() {
            return self.zeros();
        } else if !tensor.has_sextets_or_epsilons() {
            return self.decompose(&tensor.embedded(numbering, Some(parameters))?);
        }
        let (ends, places) = (numbering.epsilon_ends(), self.places());
        let place = |part: Parton| numbering.owner(part).map_or(0, |owner| places[owner as usize - 1]);
        let (mut sum, mut length) = (self.zeros()?, 0.0_f64);
        for (coefficient, structure) in tensor.lines(numbering)? {
            let coefficient = coefficient.value(parameters)?.to_number()?;
            let (state, parts) = self.state_of_lines(&structure, &ends)?;
            length = length.hypot(coefficient.norm() * state.length());
            let state = state.gathered(parts.into_iter().map(place).collect())?;
            sum.iter_mut().zip(state).for_each(|(sum, entry)| *sum += coefficient * entry);
        }
        self.signed(without_noise(sum, length))
    }

    /// The state of some lines, and the order in which it couples their partons. Each three `ends` meet in an epsilon tensor.
    fn state_of_lines(&self, structure: &Structure, ends: &[Parton]) -> Result<(Loose<'_>, Vec<Parton>)> {
        let has = |line: &QuarkLine, end: &Parton| line.partons().contains(end);
        let rest = Structure::new(
            structure.lines().iter().filter(|line| !ends.iter().any(|end| has(line, end))).cloned(),
        );
        let legs = rest.legs()?;
        let mut expander = Expander::new(self.recoupler(), legs.quarks.len(), legs.gluons.len());
        let gluons = structure.lines().iter().map(|line| line.gluons().len()).sum::<usize>();
        let term: Term = (
            expander.key(&Skeleton::of(&rest, &legs)?.0),
            self.parameters().tr().sqrt().powi(gluons as i32).into(),
        );
        let lines = Vec::from_iter(
            ends.iter().filter_map(|end| structure.lines().iter().find(|line| has(line, end))),
        );
        let has_quarks = lines.first().is_none_or(|line| line.partons()[0] != ends[0]);
        let kind = if has_quarks { IndexKind::Quark } else { IndexKind::Antiquark };
        let mut state = expander.loose(&[term])?.after_baryons(kind, ends.len() / 3)?;

        let outer = |line: &&QuarkLine| line.partons()[if has_quarks { 0 } else { line.partons().len() - 1 }];
        let mut parts = Vec::from_iter(lines.iter().map(outer).chain(legs.in_standard_order()));
        for (place, line) in lines.iter().enumerate() {
            // The gluon next to the epsilon tensor is emitted first. An antiquark emits with a minus sign.
            let mut gluons = line.gluons().to_vec();
            if has_quarks {
                gluons.reverse();
            }
            for gluon in gluons {
                state = state.after_emission(place, if has_quarks { 1.0 } else { -1.0 })?;
                parts.push(gluon);
            }
        }
        Ok((state, parts))
    }

    /// The components of an amplitude that has this basis's partons. Those that are only rounding errors are 0.
    pub(crate) fn decompose(&self, amplitude: &Amplitude) -> Result<Vec<Complex64>> {
        let (legs, mut expander) = (self.legs()?, self.expander()?);
        if let Some(given) = amplitude.legs()?.filter(|given| *given != legs) {
            crate::error::refuse!(
                Mismatch,
                "the partons do not match: the amplitude has {given}, but the multiplets have {legs}"
            );
        }
        let mut amplitude = amplitude.copied()?;
        if !crate::basis::is_plain(&amplitude, &legs) {
            amplitude.contract()?;
        }
        let term = |structure| {
            let (skeleton, factor) = Skeleton::of(structure, &legs)?;
            Ok((expander.key(&skeleton), self.parameters().evaluate(&factor)?))
        };
        let mut terms: Vec<Term> =
            memory::try_collected(amplitude.terms().iter().map(term), || self.to_string())?;
        let length = self.longest() * terms.iter().fold(0.0, |size: f64, term| size.hypot(term.1.norm()));
        self.signed(without_noise(self.state_of_terms(&mut expander, &mut terms)?, length))
    }
}

fn without_noise(mut state: Vec<Complex64>, length: f64) -> Vec<Complex64> {
    let parts = bytemuck::cast_slice_mut::<_, f64>(&mut state).iter_mut();
    parts.filter(|part| part.abs() < NOISE * length).for_each(|part| *part = 0.0);
    state
}
