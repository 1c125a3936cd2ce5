//! The Fierz identity on numbered structures.

use super::{Amplitude, Parton, Partons, Place, Structure, rules};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The most terms that step-by-step contraction may hold at a time.
const MAX_TERMS: usize = 1 << 20;

impl Structure {
    /// Becomes the first Fierz term for the gluon at two places, the earlier one first: the lines swap ends.
    pub(super) fn fierz_swap(&mut self, (first, a): Place, (second, b): Place) -> Result<()> {
        self.factor.scale(&rules::FIERZ_SWAP)?;
        let (one, two) = (&self.lines[first], &self.lines[second]);
        if first == second {
            let inner;
            (self.lines[first], inner) = one.cut(a, b);
            self.lines.push(inner);
            return Ok(());
        }
        let (before_a, after_a) = (&one.partons[..a], &one.partons[a + 1..]);
        let (before_b, after_b) = (&two.partons[..b], &two.partons[b + 1..]);
        if one.open && two.open {
            (self.lines[first], self.lines[second]) =
                (one.with_partons([before_a, after_b]), two.with_partons([before_b, after_a]));
            return Ok(());
        }
        let absorbed = if one.open {
            self.lines[first] = one.with_partons([before_a, after_b, before_b, after_a]);
            second
        } else {
            self.lines[second] = two.with_partons([before_b, after_a, before_a, after_b]);
            first
        };
        self.factor.multiply(&self.lines.remove(absorbed).factor)
    }

    /// Becomes the second Fierz term: the gluon is left out.
    pub(super) fn fierz_singlet(&mut self, (first, a): Place, (second, b): Place) -> Result<()> {
        self.lines[second].partons.remove(b);
        self.lines[first].partons.remove(a);
        self.factor.scale(&rules::FIERZ_SINGLET)
    }

    /// The two places of a summed index, the earlier one first.
    pub(super) fn both_places(&self, index: Parton) -> Result<(Place, Place)> {
        let mut places = self.places(index);
        places.next().zip(places.next()).ok_or_else(|| self.missing(index))
    }

    fn first_summed_gluon(&self) -> Result<Option<Parton>> {
        let summed = self.indices()?.summed_gluons;
        Ok(self.partons().find(|parton| summed.binary_search(parton).is_ok()))
    }

    /// For each line that has both ends of a gluon, the first such gluon.
    fn gluons_within_lines(&self) -> Partons {
        let repeated =
            |gluons: &[Parton]| (0..gluons.len()).find(|&at| gluons[at + 1..].contains(&gluons[at]));
        self.lines.iter().filter_map(|line| Some(line.gluons()[repeated(line.gluons())?])).collect()
    }

    /// Applies every rule that gives a single term.
    fn contract_shortcuts(&mut self) -> Result<()> {
        loop {
            let before = self.partons().count();
            self.contract_next_neighbours()?;
            self.contract_two_rings()?;
            if self.partons().count() == before {
                return Ok(());
            }
        }
    }
}

impl Amplitude {
    /// Replaces the last term by both Fierz terms for the gluon at two places.
    pub(super) fn apply_fierz(&mut self, (first, second): (Place, Place)) -> Result<()> {
        let last = self.terms.len() - 1;
        self.push(self.terms[last].clone())?;
        self.terms[last].fierz_swap(first, second)?;
        self.terms[last + 1].fierz_singlet(first, second)
    }

    /// Applies the Fierz identity to the gluons that `choose` names in each term.
    fn contract_chosen(&mut self, choose: impl Fn(&Structure) -> Result<Partons>) -> Result<()> {
        let what = || format!("contracting an amplitude of {} terms", self.terms.len());
        let mut contracted =
            Self { terms: memory::reserved(2 * self.terms.len(), what)?, scalar: self.scalar.clone() };
        for term in &self.terms {
            let start = contracted.terms.len();
            contracted.push(term.clone())?;
            for gluon in choose(term)? {
                for piece in memory::collected(contracted.terms.drain(start..), what)? {
                    let places = piece.both_places(gluon)?;
                    contracted.push(piece)?;
                    contracted.apply_fierz(places)?;
                }
                if contracted.terms.len() > MAX_TERMS {
                    let count = contracted.terms.len();
                    refuse!(
                        TooLarge,
                        "contracting {term} leads to {count} terms or more; the limit is {MAX_TERMS}"
                    );
                }
            }
        }
        *self = contracted;
        self.simplify()
    }

    /// Contracts the first summed gluon of each term, and simplifies.
    pub fn contract_one_gluon(&mut self) -> Result<()> {
        self.contract_chosen(|term| Ok(term.first_summed_gluon()?.into_iter().collect()))
    }

    /// Contracts, on each line, one gluon that has both its ends there, and simplifies.
    pub fn contract_gluons_within_lines(&mut self) -> Result<()> {
        self.contract_chosen(|term| term.indices().map(|_| term.gluons_within_lines()))
    }

    /// Contracts every summed index one after the other, collecting terms on the way.
    pub(crate) fn contract_step_by_step(&mut self) -> Result<()> {
        self.terms.iter_mut().try_for_each(Structure::contract_quarks)?;
        loop {
            let mut any_summed = false;
            for term in &mut self.terms {
                term.contract_shortcuts()?;
                any_summed = any_summed || term.first_summed_gluon()?.is_some();
            }
            if !any_summed {
                return self.simplify();
            }
            self.contract_one_gluon()?;
        }
    }
}
