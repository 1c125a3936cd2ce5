//! The overlaps that the [charges](crate::sum::charges) need, collected by the ends that a gluon joins.

use crate::sum::charges::{Charges, End};

/// Sums of Re(u[σ] × conj((C·v)[τ])) over the permutations σ, by the ends that turn σ into τ.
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

    /// The square, and the swap terms of each pair.
    pub(in crate::sum) fn sums(&self, charges: &Charges, nc: f64) -> impl Iterator<Item = f64> {
        let sum = |table: usize, row: End, column: End| {
            self.sums[(table * self.items + row.item) * self.items + column.item]
        };
        let term = move |(a, b, sign): (End, End, f64)| {
            sign * match (a.goes_out, b.goes_out) {
                (true, true) => sum(0, a, b) + sum(0, b, a),
                (false, false) => sum(1, a, b) + sum(1, b, a),
                (true, false) => sum(2, b, a) + nc * sum(3, b, a),
                (false, true) => sum(2, a, b) + nc * sum(3, a, b),
            }
        };
        [self.square].into_iter().chain(charges.exchanges().map(move |ends| ends.map(term).sum::<f64>()))
    }
}
