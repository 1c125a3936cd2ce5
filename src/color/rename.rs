//! Giving partons other numbers.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::{Amplitude, Parton, PartonKind, Structure};
use crate::error::{Result, refuse};

impl Structure {
    fn partons_mut(&mut self) -> impl Iterator<Item = &mut Parton> {
        self.lines.iter_mut().flat_map(|line| line.partons.iter_mut())
    }

    /// Gives every parton the number that `new_number` returns for it. `None` is an error.
    pub fn rename(&mut self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<()> {
        let mut numbers = SmallVec::<[Parton; 32]>::new();
        for line in &self.lines {
            for &parton in &line.partons {
                let Some(number) = new_number(parton) else {
                    refuse!(Mismatch, "the renaming has no new number for parton {parton} of {self}");
                };
                numbers.push(number);
            }
        }
        let mut numbers = numbers.iter();
        for line in &mut self.lines {
            line.partons.iter_mut().zip(&mut numbers).for_each(|(parton, &number)| *parton = number);
        }
        Ok(())
    }

    /// Numbers this structure's partons 1, 2, 3, … as they stand, and renames `other` to match.
    /// Two pairs that come out alike have the same scalar product.
    pub fn renumber_with(&mut self, other: &mut Self) {
        let mut seen = SmallVec::<[Parton; 32]>::new();
        for line in self.lines.iter_mut().chain(other.lines.iter_mut()) {
            for parton in line.partons.iter_mut() {
                let index = seen.iter().position(|known| known == parton).unwrap_or_else(|| {
                    seen.push(*parton);
                    seen.len() - 1
                });
                *parton = index as Parton + 1;
            }
        }
    }

    /// For a structure in which a gluon has just split into `quark` and `antiquark`, the way back to the
    /// standard numbering: old quarks keep their numbers, the new pair follows, then the gluons in order.
    pub fn numbering_after_split(
        &self,
        quark: Parton,
        antiquark: Parton,
    ) -> Result<BTreeMap<Parton, Parton>> {
        if (self.kind_of(quark)?, self.kind_of(antiquark)?) != (PartonKind::Quark, PartonKind::Antiquark) {
            refuse!(Invalid, "{quark} and {antiquark} are not a quark and an antiquark in {self}");
        }
        let legs = self.legs()?;
        let old_quarks =
            legs.quarks.iter().chain(&legs.antiquarks).filter(|&&p| p != quark && p != antiquark);
        let mut numbers: BTreeMap<_, _> = old_quarks.map(|&parton| (parton, parton)).collect();
        let mut last = numbers.keys().next_back().copied().unwrap_or(0);
        for &parton in [quark, antiquark].iter().chain(&legs.gluons) {
            let Some(next) = last.checked_add(1) else {
                refuse!(TooLarge, "no parton number follows {last} in {self}");
            };
            numbers.insert(parton, next);
            last = next;
        }
        Ok(numbers)
    }

    /// The smallest positive number that is neither in the structure nor `taken`.
    pub(crate) fn unused_number(&self, taken: impl Fn(Parton) -> bool) -> Parton {
        let unused = |&number: &Parton| !taken(number) && self.partons().all(|parton| parton != number);
        (1..).find(unused).expect("a structure has fewer partons than there are numbers")
    }

    /// Renames `index`, if it is summed here, to a number that is not `taken`.
    pub(super) fn hide_if_summed(&mut self, index: Parton, taken: impl Fn(Parton) -> bool) {
        if self.partons().filter(|&parton| parton == index).count() == 2 {
            let fresh = self.unused_number(taken);
            self.partons_mut().filter(|parton| **parton == index).for_each(|parton| *parton = fresh);
        }
    }

    /// Renames the summed indices that `other` uses too.
    pub(super) fn hide_summed_from(&mut self, other: &Self) {
        for index in other.partons() {
            self.hide_if_summed(index, |number| other.partons().any(|parton| parton == number));
        }
    }
}

impl Amplitude {
    /// Renames the partons of every term, as [`Structure::rename`] does, and normal orders.
    pub fn rename(&mut self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<()> {
        self.terms.iter_mut().try_for_each(|term| term.rename(&new_number))?;
        self.normal_order();
        Ok(())
    }
}
