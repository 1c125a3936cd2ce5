//! Giving partons other numbers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{AmplitudeIn, Parton, PartonKind, QuarkLineIn, StructureIn};
use crate::classic::Storage;
use crate::error::{Result, refuse};

/// Numbers the partons of some structures 1, 2, 3, … as they first come.
pub(crate) fn renumber<S: Storage>(structures: [&mut StructureIn<S>; 2]) {
    let (mut of_small, mut of_others, mut count) = ([0; 32], None, 0);
    for line in structures.into_iter().flat_map(|structure| &mut structure.lines[..]) {
        for parton in &mut line.partons[..] {
            let number = match of_small.get_mut(*parton as usize) {
                Some(number) => number,
                None => of_others.get_or_insert_with(FxHashMap::default).entry(*parton).or_insert(0),
            };
            if *number == 0 {
                count += 1;
                *number = count;
            }
            *parton = *number;
        }
    }
}

fn partons_on(lines: &[QuarkLineIn<impl Storage>]) -> impl Iterator<Item = Parton> {
    lines.iter().flat_map(|line| line.partons.iter().copied())
}

/// Whether it is plain that no number stands twice: no two even share their low bits.
#[inline]
pub(crate) fn has_distinct_numbers(lines: &[QuarkLineIn<impl Storage>]) -> bool {
    let mut seen = [false; 128];
    lines.iter().all(|line| {
        line.partons.iter().all(|parton| !std::mem::replace(&mut seen[(parton & 127) as usize], true))
    })
}

#[inline]
pub(super) fn is_summed(lines: &[QuarkLineIn<impl Storage>], index: Parton) -> bool {
    partons_on(lines).filter(|&parton| parton == index).count() == 2
}

/// The smallest positive number that is neither on the lines nor `taken`.
fn unused_number(lines: &[QuarkLineIn<impl Storage>], taken: impl Fn(Parton) -> bool) -> Parton {
    let small =
        partons_on(lines).fold(1, |bits, parton| bits | 1_u64.checked_shl(parton as u32).unwrap_or(0));
    let unused = |&number: &Parton| !taken(number) && partons_on(lines).all(|parton| parton != number);
    (small.trailing_ones() as Parton..)
        .find(unused)
        .expect("a structure has fewer partons than there are numbers")
}

/// Renames `index`, if it is summed on the lines, to a number that is not `taken`.
pub(super) fn hide_if_summed(
    lines: &mut [QuarkLineIn<impl Storage>],
    index: Parton,
    taken: impl Fn(Parton) -> bool,
) {
    if is_summed(lines, index) {
        let fresh = unused_number(lines, taken);
        let partons = lines.iter_mut().flat_map(|line| &mut line.partons[..]);
        partons.filter(|parton| **parton == index).for_each(|parton| *parton = fresh);
    }
}

/// Renames the summed indices that `others` use too.
pub(super) fn hide_summed_from<S: Storage>(lines: &mut [QuarkLineIn<S>], others: &[QuarkLineIn<S>]) {
    if !has_distinct_numbers(lines) {
        for index in partons_on(others) {
            hide_if_summed(lines, index, |number| partons_on(others).any(|parton| parton == number));
        }
    }
}

impl<S: Storage> StructureIn<S> {
    /// Gives every parton the number that `new_number` returns for it. `None` is an error.
    pub fn rename(&mut self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<()> {
        let mut renamed = Self::one();
        renamed.fill_renamed(self, new_number).map(|()| *self = renamed)
    }

    /// Makes the structure 1 a renamed copy of another.
    #[inline]
    pub(crate) fn fill_renamed(
        &mut self,
        model: &Self,
        new_number: impl Fn(Parton) -> Option<Parton>,
    ) -> Result<()> {
        self.fill(model);
        for line in &mut self.lines[..] {
            for parton in &mut line.partons[..] {
                let Some(number) = new_number(*parton) else {
                    refuse!(Mismatch, "the renaming has no new number for parton {parton} of {model}");
                };
                *parton = number;
            }
        }
        Ok(())
    }

    /// For a structure in which a gluon has just split into `quark` and `antiquark`, the way back to the
    /// standard numbering: old quarks keep their numbers, the new pair follows, then the gluons in order.
    pub fn numbering_after_split(
        &self,
        quark: Parton,
        antiquark: Parton,
    ) -> Result<BTreeMap<Parton, Parton>> {
        let mut numbers = BTreeMap::new();
        self.number_after_split(quark, antiquark, |old, new| {
            numbers.insert(old, new);
            Ok(())
        })?;
        Ok(numbers)
    }

    /// Calls `take` with each old and new number of [`Self::numbering_after_split`].
    pub(crate) fn number_after_split(
        &self,
        quark: Parton,
        antiquark: Parton,
        mut take: impl FnMut(Parton, Parton) -> Result<()>,
    ) -> Result<()> {
        if (self.kind_of(quark)?, self.kind_of(antiquark)?) != (PartonKind::Quark, PartonKind::Antiquark) {
            refuse!(Invalid, "{quark} and {antiquark} are not a quark and an antiquark in {self}");
        }
        let (legs, mut last) = (self.legs()?, None);
        for &parton in legs.quarks.iter().chain(&legs.antiquarks).filter(|&&p| p != quark && p != antiquark) {
            last = last.max(Some(parton));
            take(parton, parton)?;
        }
        let mut last = last.unwrap_or(0);
        for &parton in [quark, antiquark].iter().chain(&legs.gluons) {
            let Some(next) = last.checked_add(1) else {
                refuse!(TooLarge, "no parton number follows {last} in {self}");
            };
            take(parton, next)?;
            last = next;
        }
        Ok(())
    }

    /// The smallest positive number that is neither in the structure nor `taken`.
    pub(crate) fn unused_number(&self, taken: impl Fn(Parton) -> bool) -> Parton {
        unused_number(&self.lines, taken)
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// Renames the partons of every term, as [`StructureIn::rename`] does, and normal orders.
    pub fn rename(&mut self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<()> {
        self.renamed(new_number).map(|renamed| *self = renamed)
    }

    pub(crate) fn renamed(&self, new_number: impl Fn(Parton) -> Option<Parton>) -> Result<Self> {
        let mut renamed = self.with_terms(1.0, |copy, term| copy.fill_renamed(term, &new_number))?;
        renamed.scalar.assign(self.scalar.written());
        renamed.normal_order();
        Ok(renamed)
    }
}
