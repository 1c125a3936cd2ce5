//! Ti·Tj on permutations.
//!
//! A link from item j to item a has two ends: j's outgoing one (a quark, or a gluon's colour) and a's
//! incoming one (an antiquark, or a gluon's anticolour). By the Fierz identity, a gluon between two ends
//! makes their links swap their targets, with a plus sign between like ends and a minus sign otherwise.
//! Between the two ends of one link it closes a loop, which is Nc.

use crate::color::{Legs, Parton, rules};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::Parameters;

/// Sums of Re(v[σ] × conj((C·v)[τ])) over the permutations σ, by the ends that turn σ into τ.
pub(crate) struct Correlations {
    items: usize,
    /// Four tables of items × items: outgoing with outgoing, incoming with incoming, outgoing with
    /// incoming, and the two ends of one link.
    sums: Vec<f64>,
    square: f64,
}

impl Correlations {
    pub(crate) fn new(items: usize) -> Self {
        Self { items, sums: vec![0.0; 4 * items * items], square: 0.0 }
    }

    /// Adds the term with τ = σ. `sources` lists the item that links to each item.
    #[inline(always)]
    pub(crate) fn add_own(&mut self, sources: impl Iterator<Item = usize>, overlap: f64) {
        self.square += overlap;
        for (target, source) in sources.enumerate() {
            self.sums[(3 * self.items + target) * self.items + source] += overlap;
        }
    }

    /// Adds terms in which the links into `a` and `b` swap: for each, their two sources and the overlap.
    #[inline(always)]
    pub(crate) fn add_swaps(&mut self, a: usize, b: usize, terms: impl Iterator<Item = (usize, usize, f64)>) {
        let items = self.items;
        let mut total = 0.0;
        let (outgoing, rest) = self.sums.split_at_mut(items * items);
        let (incoming, mixed) = rest.split_at_mut(items * items);
        for (j, k, overlap) in terms {
            total += overlap;
            outgoing[j * items + k] += overlap;
            mixed[b * items + j] += overlap;
            mixed[a * items + k] += overlap;
        }
        incoming[a * items + b] += total;
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.square += other.square;
        self.sums.iter_mut().zip(&other.sums).for_each(|(sum, other)| *sum += other);
    }

    /// ⟨v|Ti·Tj|v⟩ at `(i − 1, j − 1)`, for partons numbered from 1 to `size`.
    pub(super) fn matrix(&self, legs: &Legs, size: usize, parameters: &Parameters) -> Result<Matrix<f64>> {
        let value = |rule: crate::Monomial| parameters.evaluate_real(&rule.into());
        let (swap, singlet, ring) =
            (value(rules::FIERZ_SWAP)?, value(rules::FIERZ_SINGLET)?, value(rules::EMPTY_RING)?);
        let sum = |table: usize, row: usize, column: usize| {
            self.sums[(table * self.items + row) * self.items + column]
        };
        let ends = |partons: &[Parton], is_outgoing| {
            let partons = [partons, &legs.gluons].concat().into_iter().enumerate();
            partons.map(move |(item, parton)| (parton as usize - 1, item, is_outgoing))
        };
        let ends: Vec<_> = ends(&legs.quarks, true).chain(ends(&legs.antiquarks, false)).collect();

        let mut matrix = Matrix::filled(size, size, 0.0)?;
        for (&(i, x, x_goes_out), &(j, y, y_goes_out)) in
            ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b)))
        {
            let (sign, swapped) = match (x_goes_out, y_goes_out) {
                (true, true) | (false, false) if x == y => (1.0, ring * self.square),
                (true, true) => (1.0, sum(0, x, y) + sum(0, y, x)),
                (false, false) => (1.0, sum(1, x, y) + sum(1, y, x)),
                // Between the ends of one gluon there is only its own trace, which is zero.
                _ if i == j => (-1.0, 0.0),
                (true, false) => (-1.0, sum(2, y, x) + ring * sum(3, y, x)),
                (false, true) => (-1.0, sum(2, x, y) + ring * sum(3, x, y)),
            };
            matrix[(i, j)] += sign * (swap * swapped + singlet * self.square);
        }
        // The ends were added in another order above the diagonal than below it.
        (0..size)
            .flat_map(|i| (0..i).map(move |j| (i, j)))
            .for_each(|(i, j)| matrix[(j, i)] = matrix[(i, j)]);
        Ok(matrix)
    }
}
