//! The Fierz identity on numbered structures.

use super::{Amplitude, Parton, Partons, Place, Structure, rules};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The most terms that step-by-step contraction may hold at a time.
const MAX_TERMS: usize = 1 << 20;

impl Structure {
    /// The first Fierz term for the gluon at two places, the earlier one first: the lines swap ends.
    pub(super) fn fierz_swap(&self, (first, a): Place, (second, b): Place) -> Result<Self> {
        let mut term = self.clone();
        term.factor.scale(&rules::FIERZ_SWAP)?;
        if first == second {
            let inner = term.lines[first].cut_out(a, b);
            term.lines.push(inner);
            return Ok(term);
        }
        let (one, two) = (&self.lines[first], &self.lines[second]);
        let (before_a, after_a) = (&one.partons[..a], &one.partons[a + 1..]);
        let (before_b, after_b) = (&two.partons[..b], &two.partons[b + 1..]);
        let join = |parts: &[&[Parton]]| parts.iter().copied().flatten().copied().collect::<Partons>();
        if one.open && two.open {
            term.lines[first].partons = join(&[before_a, after_b]);
            term.lines[second].partons = join(&[before_b, after_a]);
            return Ok(term);
        }
        let absorbed = if one.open {
            term.lines[first].partons = join(&[before_a, after_b, before_b, after_a]);
            second
        } else {
            term.lines[second].partons = join(&[before_b, after_a, before_a, after_b]);
            first
        };
        term.factor.multiply(&term.lines.remove(absorbed).factor)?;
        Ok(term)
    }

    /// The second Fierz term: the gluon is left out.
    pub(super) fn fierz_singlet(&self, (first, a): Place, (second, b): Place) -> Result<Self> {
        let mut term = self.clone();
        term.factor.scale(&rules::FIERZ_SINGLET)?;
        term.lines[second].partons.remove(b);
        term.lines[first].partons.remove(a);
        Ok(term)
    }

    /// The two places of a summed index, the earlier one first.
    pub(super) fn both_places(&self, index: Parton) -> Result<(Place, Place)> {
        let mut places = self.places(index);
        places.next().zip(places.next()).ok_or_else(|| self.missing(index))
    }

    /// Both Fierz terms for a summed gluon.
    pub(super) fn fierz(&self, gluon: Parton) -> Result<[Self; 2]> {
        let (first, second) = self.both_places(gluon)?;
        Ok([self.fierz_swap(first, second)?, self.fierz_singlet(first, second)?])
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
    /// Applies the Fierz identity to the gluons that `choose` names in each term.
    fn contract_chosen(&mut self, choose: impl Fn(&Structure) -> Result<Partons>) -> Result<()> {
        let what = || format!("contracting an amplitude of {} terms", self.terms.len());
        let mut contracted = memory::reserved(2 * self.terms.len(), what)?;
        for term in &self.terms {
            let start = contracted.len();
            memory::push(&mut contracted, term.clone(), what)?;
            for gluon in choose(term)? {
                for piece in memory::collected(contracted.drain(start..), what)? {
                    for term in piece.fierz(gluon)? {
                        memory::push(&mut contracted, term.counted(what)?, what)?;
                    }
                }
                if contracted.len() > MAX_TERMS {
                    let count = contracted.len();
                    refuse!(
                        TooLarge,
                        "contracting {term} leads to {count} terms or more; the limit is {MAX_TERMS}"
                    );
                }
            }
        }
        self.terms = contracted;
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
