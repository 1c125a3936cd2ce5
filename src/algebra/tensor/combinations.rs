//! Contracted tensors as exact combinations of one list of structures.

use std::borrow::Cow;
use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::exact::{Exact, Table};
use crate::classic::{Legs, Parton, Skeleton, Skeletons, Structure};
use crate::error::Result;
use crate::runtime::memory;

/// The places of some structures, in ascending order, with coefficients that do not vanish.
#[derive(Debug, Clone, Default)]
pub(crate) struct Combination(pub(crate) Vec<(u32, Exact)>);

impl Combination {
    /// A table with a row for each combination.
    pub(crate) fn table(rows: &[Self], columns: usize) -> Result<Table> {
        let entries = rows.iter().enumerate();
        let entries =
            entries.flat_map(|(row, own)| own.0.iter().map(move |term| ((row, term.0 as usize), &term.1)));
        Table::sparse(rows.len(), columns, entries)
    }

    pub(crate) fn collected(terms: impl IntoIterator<Item = Result<(u32, Exact)>>) -> Result<Self> {
        Self::sum_of(&mut terms.into_iter())
    }

    /// It is not generic, so that it is compiled once.
    fn sum_of(terms: &mut dyn Iterator<Item = Result<(u32, Exact)>>) -> Result<Self> {
        let mut sums = BTreeMap::<u32, Exact>::new();
        for term in terms {
            let (structure, coefficient) = term?;
            memory::require(200.0 * coefficient.weight() as f64 + 100.0, || "exact vectors".into())?;
            *sums.entry(structure).or_default() += coefficient;
        }
        let kept =
            |term: (u32, Exact)| term.1.vanishes().map(|vanishes| (!vanishes).then_some(term)).transpose();
        sums.into_iter().filter_map(kept).collect::<Result<_>>().map(Self)
    }

    pub(crate) fn try_map(&self, convert: impl Fn(&Exact) -> Result<Exact>) -> Result<Self> {
        Self::collected(self.0.iter().map(|(structure, coefficient)| Ok((*structure, convert(coefficient)?))))
    }

    /// Its parts, within each of which the coefficients differ only by ratios of polynomials in Nc.
    pub(crate) fn rational_parts(&self) -> Vec<Self> {
        let mut parts = BTreeMap::<_, Self>::new();
        for (structure, coefficient) in &self.0 {
            for (kind, share) in coefficient.by_irrational_part() {
                parts.entry(kind).or_default().0.push((*structure, share));
            }
        }
        parts.into_values().collect()
    }

    /// The sum of some combinations, each times a factor.
    pub(crate) fn of<'a>(parts: impl IntoIterator<Item = (&'a Self, &'a Exact)>) -> Result<Self> {
        let terms = |(part, factor): (&'a Self, &'a Exact)| {
            part.0.iter().map(move |term| Ok((term.0, term.1.checked_times(factor)?)))
        };
        Self::collected(parts.into_iter().flat_map(terms))
    }
}

/// Products of lines without summed indices, all with the same partons.
#[derive(Debug, Clone, Default)]
pub(crate) struct Structures {
    pub(crate) legs: Legs,
    /// Each three of these partons meet in an epsilon tensor, for three colours.
    pub(crate) epsilon_ends: Vec<Parton>,
    pub(super) skeletons: IndexSet<Skeleton, FxBuildHasher>,
}

impl Structures {
    /// Some that are all different.
    pub(crate) fn of(legs: Legs, list: &dyn Skeletons) -> Result<Self> {
        let mut skeletons = IndexSet::default();
        // `place_of` asks for room for one more, even if it then finds its structure.
        memory::grow(&mut skeletons, list.count() + 1, || format!("a list of {} structures", list.count()))?;
        list.for_each(&mut |skeleton| skeletons.extend([skeleton.clone()]))?;
        Ok(Self { legs, skeletons, epsilon_ends: Vec::new() })
    }

    /// It is added if it is new.
    pub(crate) fn place_of(&mut self, skeleton: Skeleton) -> Result<u32> {
        memory::grow(&mut self.skeletons, 1, || "a list of structures".into())?;
        Ok(self.skeletons.insert_full(skeleton).0 as u32)
    }

    pub(crate) fn len(&self) -> usize {
        self.skeletons.len()
    }

    pub(crate) fn skeletons(&self) -> impl ExactSizeIterator<Item = &Skeleton> {
        self.skeletons.iter()
    }

    /// A clone that fails if it does not fit.
    pub(crate) fn copied(&self) -> Result<Self> {
        memory::require(100.0 * self.len() as f64, || format!("{} structures", self.len()))
            .map(|()| self.clone())
    }

    pub(crate) fn structure(&self, place: u32) -> Structure {
        self.skeletons[place as usize].structure(&self.legs)
    }

    /// Adds the structures that are new. Their own factors must be integers times powers.
    pub(crate) fn combination(
        &mut self,
        terms: impl IntoIterator<Item = (Exact, Structure)>,
    ) -> Result<Combination> {
        let mut own = Cow::Owned(std::mem::take(self));
        let combination = Self::combination_in(&mut own, terms);
        *self = own.into_owned();
        combination
    }

    /// As [`Self::combination`]. Borrowed structures are copied only if one is new.
    pub(crate) fn combination_in(
        structures: &mut Cow<Self>,
        terms: impl IntoIterator<Item = (Exact, Structure)>,
    ) -> Result<Combination> {
        Combination::collected(terms.into_iter().map(|(coefficient, structure)| {
            if structures.skeletons.is_empty() {
                structures.to_mut().legs = structure.legs()?;
            }
            let (skeleton, factor) = Skeleton::of(&structure, &structures.legs)?;
            let factor = (!factor.is_unwritten()).then(|| Exact::of_polynomial(&factor)).transpose()?;
            let coefficient =
                if let Some(factor) = factor { coefficient.times(&factor)? } else { coefficient };
            if let Some(place) = structures.skeletons.get_index_of(&skeleton) {
                return Ok((place as u32, coefficient));
            }
            if let Cow::Borrowed(borrowed) = structures {
                *structures = Cow::Owned(borrowed.copied()?);
            }
            Ok((structures.to_mut().place_of(skeleton)?, coefficient))
        }))
    }
}
