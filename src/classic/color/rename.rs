//! Giving partons other numbers.

use std::collections::BTreeMap;

use super::{Amplitude, Parton, PartonKind, Structure};
use crate::error::{Result, refuse};

/// Numbers some partons 1, 2, 3, … as they first come.
pub(crate) fn renumber<'a>(partons: impl Iterator<Item = &'a mut Parton>) {
    let (mut of_small, mut of_others, mut count) = ([0; 32], BTreeMap::new(), 0);
    partons.for_each(|parton| {
        let small = usize::try_from(*parton).ok().and_then(|at| of_small.get_mut(at));
        let number = small.unwrap_or_else(|| of_others.entry(*parton).or_insert(0));
        if *number == 0 {
            count += 1;
            *number = count;
        }
        *parton = *number;
    });
}

impl Structure {
    fn partons_mut(&mut self) -> impl Iterator<Item = &mut Parton> {
        self.lines.iter_mut().flat_map(|line| line.partons.iter_mut())
    }

    /// Gives every parton the number that `new_number` returns for it. `None` is an error.
    pub fn rename(&mut self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<()> {
        // An error leaves the structure as it was.
        let lacks_number = |parton: &&Parton| new_number(**parton).is_none();
        if let Some(parton) = self.lines.iter().find_map(|line| line.partons.iter().find(lacks_number)) {
            refuse!(Mismatch, "the renaming has no new number for parton {parton} of {self}");
        }
        self.partons_mut().for_each(|parton| *parton = new_number(*parton).unwrap_or(*parton));
        Ok(())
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
