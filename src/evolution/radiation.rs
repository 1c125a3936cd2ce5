//! Emission and splitting, as sparse maps from one sector to the next.

use std::ops::{AddAssign, Mul, Range};

use num_complex::Complex64;

use super::sector::{Process, Sector};
use crate::basis::{MultipletOrder, PartonList, TraceOrder};
use crate::classic::{Parton, Skeleton, Skeletons, rules};
use crate::error::Result;
use crate::permutation::{self, factorial};
use crate::runtime::memory;
use crate::sum::charges::End;
use crate::sum::lattice::MAX_ITEMS;

#[derive(Clone, Copy)]
pub(super) enum Branching {
    /// The new gluon is the last item. A term's kind is the link a → b that it stands on, as a × items + b.
    Emission,
    /// The new pair follows the old ones. A term's kind is [`SWAP`] or [`SINGLET`].
    Splitting { gluon: Parton },
}

const SWAP: usize = 0;
const SINGLET: usize = 1;

impl Branching {
    /// The numbers of quark pairs and of gluons.
    pub(super) fn counts_after(self, before: &TraceOrder) -> (usize, usize) {
        match self {
            Self::Emission => (before.quarks(), before.gluons() + 1),
            Self::Splitting { .. } => (before.quarks() + 1, before.gluons() - 1),
        }
    }

    pub(super) fn list_after(self, before: &PartonList) -> Result<PartonList> {
        if let Self::Splitting { gluon } = self {
            before.after_splitting(gluon)
        } else {
            before.after_emission()
        }
    }

    /// A coupling order with the new partons in it, and all in their new numbers. An emitted gluon comes last, and a
    /// new pair stands where its gluon stood.
    pub(super) fn partons_after(self, before: &MultipletOrder) -> Vec<Parton> {
        let partons = before.partons().iter().copied();
        let Self::Splitting { gluon } = self else {
            return partons.chain([before.partons().len() as Parton + 1]).collect();
        };
        partons.flat_map(|parton| before.list().numbers_after_splitting(gluon, parton)).collect()
    }

    /// The shapes that it leads to. One vector of each shape shows them, if any of its gluons may be the one that splits.
    pub(super) fn reached(self, from: &Sector, after: &TraceOrder) -> Result<Vec<Range<usize>>> {
        let (before, legs, mut indices) = (&from.process.order, after.vector(0)?.legs()?, Vec::new());
        let alike = match self {
            Self::Emission => vec![self],
            Self::Splitting { .. } => (2 * before.quarks()..from.process.partons())
                .map(|index| Self::Splitting { gluon: index as Parton + 1 })
                .collect(),
        };
        for (shape, branching) in
            from.shapes.iter().flat_map(|shape| alike.iter().map(move |branching| (shape, branching)))
        {
            before.for_each_in(shape.start..shape.start + 1, &mut |vector| {
                branching.for_each_term(&vector.0, before.quarks(), |next, _| {
                    indices.extend(after.index_of(&Skeleton(next.into()).structure(&legs)));
                });
            });
        }
        Ok(after.shape_ranges().filter(|shape| indices.iter().any(|index| shape.contains(index))).collect())
    }

    /// Calls `visit` with each permutation that `next` leads to, and the kind of that term.
    fn for_each_term(self, next: &[u8], quarks: usize, mut visit: impl FnMut(&[u8], usize)) {
        let (items, mut after) = (next.len(), [0; u32::BITS as usize]);
        let Self::Splitting { gluon } = self else {
            after[..items].copy_from_slice(next);
            for (from, &to) in next.iter().enumerate() {
                (after[from], after[items]) = (items as u8, to);
                visit(&after[..=items], from * items + usize::from(to));
                after[from] = to;
            }
            return;
        };
        let item = gluon as usize - 1 - quarks;
        // The gluon's two ends become the quark and the antiquark.
        let renamed =
            |old: usize| if old == item { quarks } else { old + usize::from((quarks..item).contains(&old)) };
        next.iter().enumerate().for_each(|(from, &to)| after[renamed(from)] = renamed(to.into()) as u8);
        visit(&after[..items], SWAP);
        let before = after[..items].iter().position(|&to| usize::from(to) == quarks).unwrap_or(quarks);
        after.swap(before, quarks);
        visit(&after[..items], SINGLET);
    }

    /// Appends the factor of each kind of term in the sum of `weight(i)` Ti, or in the splitting times `weight(0)`.
    pub(super) fn push_factors(
        self,
        before: &Process,
        weight: impl Fn(usize) -> Complex64,
        factors: &mut Vec<Complex64>,
    ) -> Result<()> {
        if let Self::Splitting { .. } = self {
            for rule in [rules::FIERZ_SWAP, rules::FIERZ_SINGLET] {
                factors.push(before.setting.parameters.evaluate(&rule.into())? * weight(0));
            }
            return Ok(());
        }
        let mut ends = [[Complex64::ZERO; 2]; MAX_ITEMS];
        for (item, (ends, owners)) in ends.iter_mut().zip(&before.owners).enumerate() {
            *ends = [true, false]
                .map(|goes_out| weight(owners[usize::from(!goes_out)]) * End { item, goes_out }.sign());
        }
        let ends = &ends[..before.items()];
        ends.iter()
            .for_each(|[outgoing, _]| factors.extend(ends.iter().map(|[_, incoming]| outgoing + incoming)));
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) struct RadiationTerm {
    pub(super) target: u32,
    pub(super) source: u32,
    pub(super) kind: u8,
}

pub(super) struct Radiation {
    /// Sorted by their targets.
    terms: Vec<RadiationTerm>,
    /// Whether each vector has just one term, as after an emission from open lines.
    is_one_to_one: bool,
}

impl Radiation {
    /// Sources and targets count only the vectors of their sectors.
    pub(super) fn new(from: &Sector, branching: Branching, to: &Sector) -> Result<Self> {
        const NO_VECTOR: u32 = u32::MAX;
        let (before, items) = (&from.process.order, from.process.items());
        let after = &to.process.order;
        let what = || format!("the radiation into {after}");
        let each = if matches!(branching, Branching::Emission) { items } else { 2 };
        let mut terms = memory::reserved(from.count() * each, what)?;
        let mut index_by_rank = memory::filled(factorial(after.quarks() + after.gluons()), NO_VECTOR, what)?;
        let mut indices = 0..;
        after.for_each(&mut |vector| {
            index_by_rank[permutation::lexicographic_rank(&vector.0)] = indices.next().unwrap_or(NO_VECTOR);
        })?;
        let mut source = 0;
        from.for_each(&mut |vector| {
            branching.for_each_term(&vector.0, before.quarks(), |next, kind| {
                // What is no vector has a one-ring, and vanishes.
                let target = index_by_rank[permutation::lexicographic_rank(next)];
                let term = RadiationTerm { target, source, kind: kind as u8 };
                terms.extend((target != NO_VECTOR).then_some(term));
            });
            source += 1;
        })?;
        terms.sort_unstable_by_key(|term| (term.target, term.source));

        let (mut first, mut rest) = (0, &mut terms[..]);
        for shape in &to.shapes {
            let in_shape;
            (in_shape, rest) =
                rest.split_at_mut(rest.partition_point(|term| (term.target as usize) < shape.end));
            in_shape.iter_mut().for_each(|term| term.target -= (shape.start - first) as u32);
            first += shape.len();
        }
        let is_one_to_one = terms.iter().map(|term| term.target as usize).eq(0..to.count());
        Ok(Self { terms, is_one_to_one })
    }

    /// The terms that lead to one vector.
    pub(super) fn terms_of(&self, target: usize) -> &[RadiationTerm] {
        if self.is_one_to_one {
            return &self.terms[target..=target];
        }
        let rest = &self.terms[self.terms.partition_point(|term| (term.target as usize) < target)..];
        &rest[..rest.iter().take_while(|term| term.target as usize == target).count()]
    }

    /// Adds the image of `v`.
    pub(super) fn add_image<T: Copy + AddAssign + Mul<Output = T>>(
        &self,
        factors: &[T],
        v: &[T],
        image: &mut [T],
    ) {
        for term in &self.terms {
            image[term.target as usize] += factors[usize::from(term.kind)] * v[term.source as usize];
        }
    }
}
