//! Ti·Tj on permutations, and colour conservation.
//!
//! A link from item j to item a has two ends: j's outgoing one (a quark, or a gluon's colour) and a's
//! incoming one (an antiquark, or a gluon's anticolour). By the Fierz identity, a gluon between two ends
//! makes their links swap their targets, with a plus sign between like ends and a minus sign otherwise.
//! Between the two ends of one link it closes a loop, which is Nc. It also has a singlet term.
//!
//! The methods work out *sums*: first the square, and then the swap terms of each pair of partons that colour
//! conservation does not give. The correlators follow from those here.

use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

use crate::basis::MultipletOrder;
use crate::classic::{Legs, Monomial, Parameters, Parton, Skeleton, rules};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct End {
    pub(crate) item: usize,
    pub(crate) goes_out: bool,
}

impl End {
    pub(crate) fn sign(self) -> f64 {
        if self.goes_out { 1.0 } else { -1.0 }
    }

    /// The item that this end's link starts from.
    fn source(self, structure: &Skeleton) -> usize {
        let into = || structure.0.iter().position(|&target| usize::from(target) == self.item);
        if self.goes_out { self.item } else { into().expect("a permutation reaches every item") }
    }
}

#[derive(Clone)]
struct Charge {
    parton: Parton,
    ends: SmallVec<[End; 2]>,
    casimir: f64,
    /// The sum of its ends' signs.
    singlet: f64,
}

#[derive(Clone)]
pub(crate) struct Charges {
    charges: Vec<Charge>,
    pairs: Vec<(usize, usize)>,
    swap: f64,
    singlet: f64,
    /// CA, also if no parton is a gluon.
    pub(crate) gluon_casimir: f64,
    /// What counts as rounding, next to the square.
    noise: f64,
}

/// Conservation gives the correlators of the first parton, and one more.
fn needed_pairs(partons: usize) -> Vec<(usize, usize)> {
    (3..partons).flat_map(|j| (1..j).map(move |i| (i, j))).collect()
}

impl Charges {
    pub(crate) fn new(legs: &Legs, parameters: &Parameters) -> Result<Self> {
        let value = |rule: Monomial| parameters.evaluate_real(&rule.into());
        let (swap, singlet, ring) =
            (value(rules::FIERZ_SWAP)?, value(rules::FIERZ_SINGLET)?, value(rules::EMPTY_RING)?);
        let charge = |parton: &Parton, ends: SmallVec<[End; 2]>| {
            let charge = ends.iter().map(|end| end.sign()).sum::<f64>();
            // Between the two ends of one gluon there is only its own trace, which is zero.
            let casimir = swap * ring * ends.len() as f64 + singlet * charge * charge;
            Charge { parton: *parton, ends, casimir, singlet: charge }
        };
        let end = |item, goes_out| End { item, goes_out };
        let mut charges = Vec::new();
        charges.extend((0..).zip(&legs.gluons).map(|(index, gluon)| {
            charge(gluon, [true, false].map(|goes_out| end(legs.quarks.len() + index, goes_out)).into())
        }));
        for (partons, goes_out) in [(&legs.quarks, true), (&legs.antiquarks, false)] {
            charges.extend(
                (0..).zip(partons).map(|(item, parton)| charge(parton, smallvec![end(item, goes_out)])),
            );
        }
        // Gluons cost the most, so they come first.
        let pairs = needed_pairs(charges.len());
        let gluon_casimir = charge(&0, [end(0, true), end(0, false)].into()).casimir;
        Ok(Self { charges, pairs, swap, singlet, gluon_casimir, noise: 1e-14 * (swap * ring).abs() })
    }

    /// For multiplets, which need no ends of lines.
    pub(crate) fn of_multiplets(order: &MultipletOrder) -> Result<Self> {
        let casimir = |kind| order.parameters().tr() * order.recoupler().casimir(kind);
        let charge =
            |(parton, kind)| Charge { parton, ends: SmallVec::new(), casimir: casimir(kind), singlet: 0.0 };
        let (charges, pairs) =
            (order.list().numbered().map(charge).collect(), needed_pairs(order.partons().len()));
        Ok(Self { charges, pairs, ..Self::new(&Legs::default(), order.parameters())? })
    }

    /// Where [`Self::complete`] puts the entry of two partons, which are counted from 0.
    pub(crate) fn places(&self) -> impl Fn(usize, usize) -> usize + use<> {
        let mut order = SmallVec::<[usize; 16]>::from_iter(0..self.charges.len());
        order.sort_unstable_by_key(|&at| self.charges[at].parton);
        move |i, j| order[i] * order.len() + order[j]
    }

    pub(crate) fn partons(&self) -> impl ExactSizeIterator<Item = Parton> {
        self.charges.iter().map(|charge| charge.parton)
    }

    /// The parton that has an end, as its place among [`Self::partons`].
    pub(crate) fn owner(&self, end: End) -> usize {
        self.charges.iter().position(|charge| charge.ends.contains(&end)).expect("every end has a parton")
    }

    pub(crate) fn sum_count(&self) -> usize {
        1 + self.pairs.len()
    }

    /// For each sum after the square, the ends that its gluon can join, and the sign.
    pub(super) fn exchanges(&self) -> impl Iterator<Item = impl Iterator<Item = (End, End, f64)>> {
        self.pairs.iter().map(|&(i, j)| self.joins(i, j))
    }

    /// For each sum after the square, its two partons in ascending order and counted from 0, and the factors of their
    /// Ti·Tj and of the square in it.
    pub(crate) fn as_correlators(&self) -> impl Iterator<Item = ([usize; 2], [f64; 2])> {
        self.pairs.iter().map(|&(i, j)| {
            let (one, other) = (&self.charges[i], &self.charges[j]);
            let partons = [one.parton.min(other.parton), one.parton.max(other.parton)]
                .map(|parton| parton as usize - 1);
            (partons, [self.swap.recip(), -self.singlet * one.singlet * other.singlet / self.swap])
        })
    }

    fn joins(&self, i: usize, j: usize) -> impl Iterator<Item = (End, End, f64)> {
        let others = &self.charges[j].ends;
        self.charges[i]
            .ends
            .iter()
            .flat_map(move |&a| others.iter().map(move |&b| (a, b, a.sign() * b.sign())))
    }

    /// Calls `swap` with the ends and the factor of each swap term of the sum over i < j of c(i, j) Ti·Tj.
    /// Returns the sum of the singlet terms.
    pub(super) fn dipoles(
        &self,
        c: impl Fn(Parton, Parton) -> Complex64,
        mut swap: impl FnMut(End, End, Complex64),
    ) -> Complex64 {
        let mut singlets = Complex64::ZERO;
        for (i, j) in (0..self.charges.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (one, other) = (&self.charges[i], &self.charges[j]);
            let c = c(one.parton.min(other.parton), one.parton.max(other.parton));
            self.joins(i, j).for_each(|(a, b, sign)| swap(a, b, c * (self.swap * sign)));
            singlets += c * (self.singlet * one.singlet * other.singlet);
        }
        singlets
    }

    /// Where the gluon of each sum acts in one structure: the two items whose links swap, which are one for a loop, and
    /// the sign.
    pub(super) fn swaps_in(
        &self,
        structure: &Skeleton,
    ) -> impl Iterator<Item = impl Iterator<Item = (usize, usize, f64)>> {
        self.exchanges().map(|ends| ends.map(|(a, b, sign)| (a.source(structure), b.source(structure), sign)))
    }

    /// Writes the matrix of correlators, with the partons in the order of [`Self::partons`]. Each sum, and each
    /// entry, is a run of numbers for as many events.
    pub(crate) fn complete(&self, sums: &[f64], matrix: &mut [f64]) {
        let (count, events) = (self.charges.len(), sums.len() / self.sum_count());
        let (squares, at) =
            (&sums[..events], |i: usize, j: usize| (i * count + j) * events..(i * count + j + 1) * events);
        // Adds `factor` times one entry to another.
        let add = |matrix: &mut [f64], target, factor: f64, source| {
            if let Ok([target, source]) = matrix.get_disjoint_mut([target, source]) {
                <[f64]>::iter_mut(target)
                    .zip(&*source)
                    .for_each(|(entry, term): (_, &f64)| *entry += factor * term);
            }
        };
        let set = |entries: &mut [f64], factor: f64| {
            entries.iter_mut().zip(squares).for_each(|(entry, square)| *entry = factor * square)
        };
        for (index, charge) in self.charges.iter().enumerate() {
            set(&mut matrix[at(index, index)], charge.casimir);
            set(&mut matrix[at(0, index)], if index == 0 { charge.casimir } else { -charge.casimir });
        }
        if count >= 3 {
            let others: f64 = self.charges[1..].iter().map(|charge| charge.casimir).sum();
            set(&mut matrix[at(1, 2)], 0.5 * (self.charges[0].casimir - others));
        }
        for (&(i, j), swapped) in self.pairs.iter().zip(sums[events..].chunks(events)) {
            let singlet = self.singlet * self.charges[i].singlet * self.charges[j].singlet;
            for ((entry, swapped), square) in matrix[at(i, j)].iter_mut().zip(swapped).zip(squares) {
                *entry = self.swap * swapped + singlet * square;
            }
            add(matrix, at(1, 2), -1.0, at(i, j));
        }
        for (i, j) in self.pairs.iter().copied().chain((count >= 3).then_some((1, 2))) {
            add(matrix, at(0, i), -1.0, at(i, j));
            add(matrix, at(0, j), -1.0, at(i, j));
        }
        for (i, j) in (0..count).flat_map(|j| (0..j).map(move |i| (i, j))) {
            for (entry, square) in matrix[at(i, j)].iter_mut().zip(squares) {
                *entry = if entry.abs() < self.noise * square.abs() { 0.0 } else { *entry + 0.0 };
            }
            matrix.copy_within(at(i, j), at(j, i).start);
        }
    }
}
