//! The renamings of partons that turn each vector of a basis into another, or into its negative.
//!
//! A matrix between such vectors needs only one row of each orbit to be worked out, whatever its entries are. That holds for
//! the correlator of two partons too, with the renamings that leave those two alone.

use std::hash::{BuildHasher, Hash};

use num_complex::Complex64;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::indexed::Indexed;
use crate::algebra::{Combination, Exact, Structures, Table};
use crate::classic::{
    Expansion, Legs, Orbits, Parton, Pattern, Polynomial, Powers, Renaming, Skeleton, SwapTable,
};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::memory;

/// A smaller basis is quicker to work out row by row.
const FEW_VECTORS: usize = 16;
/// The most entries in the rows of the roots, and in the tables of the swaps.
const MAX_ENTRIES: usize = 1 << 26;

fn what() -> String {
    "the symmetries of a basis".into()
}

/// The members of the orbits are the vectors, and then their negatives if any renaming brings a sign.
pub(super) struct Symmetry {
    orbits: Orbits,
    size: usize,
}

/// A term of a vector: its structure, and a number that stands for its coefficient. Minus that stands for the negative.
type Term = (u32, i32);

struct Vectors<'a> {
    structures: &'a [&'a Skeleton],
    places: FxHashMap<&'a Skeleton, u32>,
    /// Each vector's terms, in the order of their structures.
    terms: Vec<Vec<Term>>,
    by_fingerprint: FxHashMap<u64, u32>,
}

/// A hash that does not depend on the order of the terms, or on their common sign.
fn fingerprint(terms: impl Iterator<Item = Term>) -> u64 {
    let hash = |(structure, coefficient): Term| {
        let mixed = FxBuildHasher.hash_one((structure, coefficient.abs())).cast_signed();
        (mixed ^ mixed >> 29).wrapping_mul(mixed | 1).wrapping_mul(coefficient.signum().into())
    };
    terms.map(hash).fold(0, i64::wrapping_add).unsigned_abs()
}

impl Vectors<'_> {
    /// What a swap makes of each vector, and then of each negative. `None` if it leads out of the basis.
    fn table(&self, swap: Renaming) -> Result<Option<SwapTable>> {
        let size = self.terms.len();
        let (mut images, mut table) =
            (memory::reserved(self.structures.len(), what)?, memory::reserved(2 * size, what)?);
        for structure in self.structures {
            let Some(&image) = self.places.get(&swap.apply(structure)) else { return Ok(None) };
            images.push(image);
        }
        let mut renamed = Vec::new();
        for terms in &self.terms {
            renamed.clear();
            memory::grow(&mut renamed, terms.len(), what)?;
            renamed.extend(
                terms.iter().map(|&(structure, coefficient)| (images[structure as usize], coefficient)),
            );
            let Some(&image) = self.by_fingerprint.get(&fingerprint(renamed.iter().copied())) else {
                return Ok(None);
            };
            renamed.sort_unstable();
            let target = &self.terms[image as usize];
            let has_sign =
                |sign: &i32| renamed.iter().map(|term| (term.0, sign * term.1)).eq(target.iter().copied());
            let Some(sign) = [1, -1].into_iter().find(has_sign) else { return Ok(None) };
            table.push(image + if sign < 0 { size as u32 } else { 0 });
        }
        (0..size).for_each(|vector| table.push((table[vector] + size as u32) % (2 * size as u32)));
        Ok(Some(table))
    }

    /// Sorts some nodes into classes whose members can be swapped, and adds the tables of each class.
    fn add_classes(
        &self,
        mut nodes: Vec<usize>,
        swap: fn(usize, usize) -> Renaming,
        classes: &mut Vec<Vec<SwapTable>>,
    ) -> Result<()> {
        while let Some(mut last) = nodes.pop() {
            let mut tables = Vec::new();
            for place in (0..nodes.len()).rev() {
                if let Some(table) = self.table(swap(nodes[place], last))? {
                    tables.push(table);
                    last = nodes.remove(place);
                }
            }
            classes.push(tables);
        }
        Ok(())
    }
}

impl Symmetry {
    /// Whether the tables for so many vectors and partons can be worth their time and memory.
    pub(super) fn may_pay(size: usize, partons: usize) -> bool {
        size >= FEW_VECTORS && size.saturating_mul(partons * partons) <= MAX_ENTRIES
    }

    /// For vectors that are sums over `structures`, and an operator that acts on the `fixed` partons. `None` if there is too
    /// little to gain.
    pub(super) fn find<'a, C: Hash + Eq>(
        structures: impl ExactSizeIterator<Item = &'a Skeleton>,
        vectors: impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = (u32, C)>>,
        negative: impl Fn(&C) -> C,
        (legs, fixed): (&Legs, &[Parton]),
    ) -> Result<Option<Self>> {
        let (size, structures) = (vectors.len(), memory::collected(structures, what)?);
        let has_summed_gluons = structures.iter().any(|structure| structure.0.len() > legs.items());
        if has_summed_gluons || !Self::may_pay(size, legs.items() + legs.quarks.len()) {
            return Ok(None);
        }
        let mut numbers = FxHashMap::<C, i32>::default();
        let mut number_of = |coefficient: C| -> Result<i32> {
            if let Some(&number) = numbers.get(&coefficient) {
                return Ok(number);
            }
            memory::grow(&mut numbers, 2, what)?;
            let number = numbers.len() as i32 + 1;
            numbers.extend([(negative(&coefficient), -number), (coefficient, number)]);
            Ok(number)
        };
        let mut sorted = |vector: &mut dyn ExactSizeIterator<Item = (u32, C)>| {
            let terms = vector.map(|(structure, coefficient)| Ok((structure, number_of(coefficient)?)));
            let mut terms = memory::try_collected(terms, what)?;
            terms.sort_unstable();
            Ok(terms)
        };
        let terms = memory::try_collected(vectors.map(|mut vector| sorted(&mut vector)), what)?;
        let (mut places, mut by_fingerprint) = (FxHashMap::default(), FxHashMap::default());
        memory::grow(&mut places, structures.len(), what)
            .and_then(|()| memory::grow(&mut by_fingerprint, size, what))?;
        places.extend(structures.iter().copied().zip(0..));
        by_fingerprint.extend(terms.iter().map(|terms| fingerprint(terms.iter().copied())).zip(0..));
        // If a vector stands twice, no renaming can tell which of the two it leads to.
        if by_fingerprint.len() < size {
            return Ok(None);
        }
        let (vectors, mut classes) =
            (Vectors { structures: &structures, places, terms, by_fingerprint }, Vec::new());
        let free = |partons: &[Parton], first: usize| {
            Vec::from_iter(
                (first..).zip(partons).filter(|(_, parton)| !fixed.contains(parton)).map(|node| node.0),
            )
        };
        vectors.add_classes(free(&legs.quarks, 0), Renaming::quarks, &mut classes)?;
        vectors.add_classes(free(&legs.antiquarks, 0), Renaming::antiquarks, &mut classes)?;
        vectors.add_classes(free(&legs.gluons, legs.quarks.len()), Renaming::gluons, &mut classes)?;
        Self::of_tables(size, classes)
    }

    /// For the tables of [`Orbits::new`]. If there are no signs, they may leave out the negatives.
    pub(super) fn of_tables(size: usize, mut classes: Vec<Vec<SwapTable>>) -> Result<Option<Self>> {
        let has_signs =
            classes.iter().flatten().any(|table| table[..size].iter().any(|&image| image as usize >= size));
        let members = if has_signs { 2 * size } else { size };
        classes.iter_mut().flatten().for_each(|table| table.truncate(members));
        let orbits = Orbits::new(classes, memory::collected(0..size as u32, what)?, members, members)?;
        let roots = orbits.roots.len();
        Ok((2 * roots <= size && roots * members <= MAX_ENTRIES).then_some(Self { orbits, size }))
    }

    /// The vectors whose rows have to be worked out.
    pub(super) fn roots(&self) -> impl ExactSizeIterator<Item = usize> {
        self.orbits.roots.iter().map(|&root| root as usize)
    }

    /// The whole matrix, from the values in the rows of the roots and the place of each entry among those.
    pub(super) fn matrix<T>(
        self,
        (mut values, places): (Vec<T>, Matrix<u32>),
        negative: impl Fn(&T) -> Result<T>,
    ) -> Result<Indexed<T>> {
        let (count, has_signs) = (values.len(), self.orbits.width > self.size);
        let mut stored = memory::reserved(self.roots().len() * self.orbits.width, what)?;
        for row in places.rows() {
            stored.extend(row);
            stored.extend(row.iter().filter(|_| has_signs).map(|place| place + count as u32));
        }
        for place in 0..if has_signs { count } else { 0 } {
            let value = negative(&values[place])?;
            memory::push(&mut values, value, what)?;
        }
        Ok(Indexed { values, pattern: Pattern::from_roots(self.size, stored, self.orbits) })
    }
}

/// A polynomial's terms, as their powers and the bits of their coefficients.
type Bits = SmallVec<[(Powers, [u64; 2]); 1]>;

fn bits(polynomial: &Polynomial) -> Bits {
    // Adding 0 leaves one kind of zero.
    let parts = |number: Complex64| [number.re, number.im].map(|part| (part + 0.0).to_bits());
    polynomial.terms().iter().map(|term| (term.powers(), parts(term.coefficient()))).collect()
}

impl Symmetry {
    /// As [`Self::find`], for vectors with polynomials.
    pub(super) fn of(vectors: &Expansion, legs: &Legs, fixed: &[Parton]) -> Result<Option<Self>> {
        let terms =
            |vector| vectors.terms_of(vector).iter().map(|(structure, factor)| (*structure, bits(factor)));
        let negative = |terms: &Bits| {
            terms
                .iter()
                .map(|(powers, parts)| (*powers, parts.map(|part| (0.0 - f64::from_bits(part)).to_bits())))
                .collect()
        };
        Self::find(vectors.skeletons.iter(), (0..vectors.len()).map(terms), negative, (legs, fixed))
    }
}

impl Symmetry {
    /// As [`Self::find`], for exact combinations of the `first` so many structures.
    pub(super) fn of_exact(
        structures: &Structures,
        first: usize,
        vectors: &[Combination],
        fixed: &[Parton],
    ) -> Result<Option<Self>> {
        let terms = vectors.iter().map(|vector| vector.0.iter().cloned());
        Self::find(
            structures.skeletons().take(first),
            terms,
            |value| -value.clone(),
            (&structures.legs, &[fixed, &structures.epsilon_ends].concat()),
        )
    }

    pub(super) fn exact_matrix(self, Table { values, places }: Table) -> Result<Indexed<Exact>> {
        self.matrix((values, places), |value| Ok(-value.clone()))
    }
}
