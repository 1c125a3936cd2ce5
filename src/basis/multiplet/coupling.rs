//! Couples one more parton: splits a subspace by the representation that the partons so far are in.

use std::ops::Range;

use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;

use super::representation::{Branch, Representation};
use super::space::Subspace;
use crate::basis::Basis;
use crate::color::{Amplitude, Legs, Parton, Structure};
use crate::contract::Skeleton;
use crate::error::{Result, refuse};
use crate::linear::{Grid, combine_columns, eigen, product};
use crate::memory;
use crate::poly::Parameters;

/// For each of some structures, what an operator makes of it: trace-basis vectors and their coefficients.
type Images = Vec<Vec<(usize, f64)>>;

/// The trace basis, as the operators see it.
pub(super) struct Frame<'a> {
    trace: &'a Basis,
    pivots: &'a [usize],
    parameters: Parameters,
    legs: Legs,
    index_of: FxHashMap<Skeleton, usize>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(trace: &'a Basis, pivots: &'a [usize], parameters: Parameters) -> Result<Self> {
        let legs = trace.legs()?;
        let entry =
            |(index, vector): (usize, &Amplitude)| Ok((Skeleton::of(&vector.terms[0], &legs)?.0, index));
        let index_of = trace.vectors.iter().enumerate().map(entry).collect::<Result<_>>()?;
        Ok(Self { trace, pivots, parameters, legs, index_of })
    }

    /// The images under the sum of `operator` over the `partons`.
    fn images<'s>(
        &self,
        structures: impl Iterator<Item = &'s Structure>,
        partons: &[Parton],
        operator: impl Fn(&Structure, Parton) -> Result<Amplitude>,
    ) -> Result<Images> {
        let image = |structure| {
            let mut terms = Vec::new();
            for &parton in partons {
                for term in &operator(structure, parton)?.terms {
                    let (skeleton, factor) = Skeleton::of(term, &self.legs)?;
                    let coefficient = self.parameters.evaluate_real(&factor)?;
                    terms.extend(self.index_of.get(&skeleton).map(|&index| (index, coefficient)));
                }
            }
            terms.sort_by_key(|term| term.0);
            let collected = terms
                .chunk_by(|a, b| a.0 == b.0)
                .map(|alike| (alike[0].0, alike.iter().map(|term| term.1).sum()));
            memory::require(16.0 * terms.len() as f64, || "an operator on the trace basis".into())?;
            Ok(collected.filter(|term: &(usize, f64)| term.1 != 0.0).collect())
        };
        structures.map(image).collect()
    }

    fn pivot_structures(&self) -> impl Iterator<Item = &Structure> {
        self.pivots.iter().map(|&pivot| &self.trace.vectors[pivot].terms[0])
    }
}

/// The operators between one parton and all before it. Each is made when it is first needed.
pub(super) struct Coupling<'a> {
    frame: &'a Frame<'a>,
    earlier: &'a [Parton],
    parton: Parton,
    /// T·T, which goes with the Casimir.
    charge: OnceCell<Images>,
    /// d^abc T^a in place of the gluon's own generator, which tells a representation from its conjugate.
    symmetric_charge: OnceCell<Images>,
    /// The states in which the earlier partons have emitted the gluon.
    emitted: OnceCell<Images>,
}

impl<'a> Coupling<'a> {
    pub(super) fn new(frame: &'a Frame<'a>, earlier: &'a [Parton], parton: Parton) -> Self {
        Self {
            frame,
            earlier,
            parton,
            charge: OnceCell::new(),
            symmetric_charge: OnceCell::new(),
            emitted: OnceCell::new(),
        }
    }

    fn charge(&self) -> Result<&Images> {
        let apply = |structure: &Structure, other| structure.apply_charges(other, self.parton);
        self.charge.get_or_try_init(|| self.frame.images(self.frame.pivot_structures(), self.earlier, apply))
    }

    fn symmetric_charge(&self) -> Result<&Images> {
        let apply = |structure: &Structure, other| structure.apply_symmetric_charge(other, self.parton);
        self.symmetric_charge
            .get_or_try_init(|| self.frame.images(self.frame.pivot_structures(), self.earlier, apply))
    }

    fn emitted(&self) -> Result<&Images> {
        self.emitted.get_or_try_init(|| {
            let (quarks, gluons) = (self.frame.legs.quarks.len(), self.frame.legs.gluons.len());
            let mut vectors = Basis::trace(quarks, gluons - 1)?.vectors;
            vectors
                .iter_mut()
                .try_for_each(|vector| vector.rename(|old| Some(old + Parton::from(old >= self.parton))))?;
            let emit = |structure: &Structure, emitter| structure.emit_gluon(emitter, self.parton);
            self.frame.images(vectors.iter().map(|vector| &vector.terms[0]), self.earlier, emit)
        })
    }

    /// Splits a subspace in the representation `before` into one for each copy of each branch.
    /// The branches come by ascending Casimir, each with the dimension of one copy.
    pub(super) fn split(
        &self,
        space: Subspace,
        before: &Representation,
        branches: &[(Branch, usize)],
    ) -> Result<Vec<Subspace>> {
        let casimir = |(branch, _): &(Branch, usize)| branch.representation.casimir(1.0);
        let groups: Vec<_> = branches.chunk_by(|a, b| casimir(a) == casimir(b)).collect();
        let sizes = groups.iter().map(|group| group.iter().map(|(branch, size)| branch.copies * size).sum());
        let spaces = divide(space, &sizes.collect::<Vec<_>>(), |space| matrix_in(space, self.charge()?))?;
        let mut parts = Vec::new();
        for (group, space) in groups.into_iter().zip(spaces) {
            match group {
                [(branch, size)] if branch.representation == *before => {
                    parts.extend(self.copies(space, branch.copies, *size)?)
                }
                _ => parts.extend(self.by_symmetric_charge(space, group)?),
            }
        }
        Ok(parts)
    }

    fn by_symmetric_charge(&self, space: Subspace, branches: &[(Branch, usize)]) -> Result<Vec<Subspace>> {
        let mut order: Vec<usize> = (0..branches.len()).collect();
        order.sort_by(|&a, &b| branches[a].0.symmetric_charge.total_cmp(&branches[b].0.symmetric_charge));
        let sizes: Vec<_> = order.iter().map(|&index| branches[index].1).collect();
        let spaces = divide(space, &sizes, |space| matrix_in(space, self.symmetric_charge()?))?;
        let mut parts: Vec<_> = order.into_iter().zip(spaces).collect();
        parts.sort_by_key(|part| part.0);
        Ok(parts.into_iter().map(|part| part.1).collect())
    }

    /// First the copy that an emission reaches, then the others by ascending symmetric charge.
    fn copies(&self, space: Subspace, copies: usize, size: usize) -> Result<Vec<Subspace>> {
        if copies == 1 {
            return Ok(vec![space]);
        }
        let mut parts = divide(space, &[(copies - 1) * size, size], |space| {
            let overlaps = combine_columns(&space.overlaps, self.emitted()?)?;
            product(overlaps.view(), overlaps.view().transposed())
        })?;
        let others = divide(parts.remove(0), &vec![size; copies - 1], |space| {
            matrix_in(space, self.symmetric_charge()?)
        })?;
        parts.extend(others);
        Ok(parts)
    }
}

/// An operator's matrix between the vectors of a subspace.
fn matrix_in(space: &Subspace, images: &Images) -> Result<Grid> {
    product(combine_columns(&space.overlaps, images)?.view(), space.coefficients.view().transposed())
}

/// Divides a subspace by the ascending eigenvalues of a matrix, into parts whose sizes are known.
fn divide(
    space: Subspace,
    sizes: &[usize],
    matrix: impl FnOnce(&Subspace) -> Result<Grid>,
) -> Result<Vec<Subspace>> {
    if sizes.len() == 1 {
        return Ok(vec![space]);
    }
    let (values, vectors) = eigen(matrix(&space)?)?;
    let ranges: Vec<Range<usize>> =
        sizes.iter().scan(0, |end, size| Some(std::mem::replace(end, *end + size)..*end)).collect();
    let scale = values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let has_gaps =
        ranges[1..].iter().all(|range| values[range.start] - values[range.start - 1] > 1e-9 * scale);
    if !has_gaps || sizes.iter().sum::<usize>() != space.dimension() {
        refuse!(Invalid, "the multiplets cannot be told apart in double precision");
    }
    ranges.into_iter().map(|range| space.rotated(vectors.view().rows(range))).collect()
}
