//! The scalar products of two lists of long amplitudes.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::engine::Value;
use super::{Expansion, Gram, Pairing};
use crate::classic::poly::{Monomial, Polynomial, Powers, Tally, TermSum};
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::memory;

pub(crate) struct ProductTable {
    bras: Expansion,
    kets: Vec<SortedKet>,
    gram: Gram,
}

impl ProductTable {
    /// Does the contractions. Without `kets`, the bras are the kets too.
    pub(crate) fn new(bras: Expansion, kets: Option<&Expansion>, pairing: Pairing) -> Result<Self> {
        let kets = kets.unwrap_or(&bras);
        let gram = Gram::new(&bras.skeletons, &kets.skeletons, pairing)?;
        let sorted = (0..kets.len()).map(|ket| SortedKet::new(kets.terms_of(ket)));
        let kets = memory::try_collected(sorted, || format!("a list of {} amplitudes", kets.len()))?;
        Ok(Self { bras, kets, gram })
    }

    /// A power of Nc that no product grows faster than.
    pub(crate) fn order_bound(&self) -> Option<i64> {
        let order = |powers| Monomial::new(1, powers).order();
        let bras = (0..self.bras.len()).flat_map(|bra| self.bras.terms_of(bra));
        let bras = bras.flat_map(|term| term.1.terms()).map(Monomial::order).max()?;
        let kets = self.kets.iter().flat_map(|ket| &ket.0).map(|group| order(group.0)).max()?;
        let values = self.gram.values.iter().flat_map(Value::terms).map(|term| order(term.0)).max()?;
        Some(bras + kets + values)
    }

    /// The products of some bras with every ket.
    pub(crate) fn rows(&self, bras: Range<usize>) -> Result<Matrix<Polynomial>> {
        let mut table = Matrix::filled(bras.len(), self.kets.len(), Polynomial::zero())?;
        // Each skeleton's products with the kets are worked out once, for all the bras that have it.
        let what = || format!("a table of {} x {} polynomials", bras.len(), self.kets.len());
        let mut uses = Vec::new();
        for (row, bra) in bras.clone().enumerate() {
            memory::grow(&mut uses, self.bras.terms_of(bra).len(), what)?;
            uses.extend(self.bras.terms_of(bra).iter().map(|(skeleton, factor)| (*skeleton, row, factor)));
        }
        memory::require(size_of_val(&uses[..]) as f64, what)?;
        uses.sort_by_key(|term| term.0);
        // A bra's sums live only from its first skeleton to its last.
        let mut sums: Vec<Vec<TermSum>> = bras.clone().map(|_| Vec::new()).collect();
        let mut terms_left: Vec<usize> = bras.clone().map(|bra| self.bras.terms_of(bra).len()).collect();

        let indices = self.gram.indices();
        let (mut cursor, mut pattern) =
            (self.gram.pattern.cursor(&indices), memory::filled(self.gram.pattern.column_count(), 0, what)?);
        let mut buckets =
            Buckets { tallies: memory::filled(indices.len(), Tally::default(), what)?, used: Vec::new() };
        for uses in uses.chunk_by(|a, b| a.0 == b.0) {
            cursor.fill(uses[0].0 as usize, &mut pattern)?;
            for &(_, row, _) in uses {
                if sums[row].is_empty() {
                    sums[row] = memory::collected(self.kets.iter().map(|_| TermSum::default()), what)?;
                }
            }
            for (column, ket) in self.kets.iter().enumerate() {
                let product = buckets.product(ket, &pattern, &self.gram.values)?;
                for &(_, row, factor) in uses {
                    sums[row][column].add_conjugated(factor.terms(), &product)?;
                }
            }
            for &(_, row, _) in uses {
                terms_left[row] -= 1;
                if terms_left[row] == 0 {
                    for (column, sum) in std::mem::take(&mut sums[row]).iter().enumerate() {
                        table[(row, column)] = sum.normal_ordered().counted()?;
                    }
                }
            }
        }
        Ok(table)
    }
}

/// A ket's terms, grouped by their powers so that only numbers are left to add.
struct SortedKet(Vec<(Powers, Vec<(u32, Tally)>)>);

impl SortedKet {
    fn new(terms: &[(u32, Polynomial)]) -> Result<Self> {
        let what = || format!("an amplitude of {} terms", terms.len());
        let mut seen = IndexSet::<Powers, FxBuildHasher>::default();
        let mut groups = Vec::new();
        for (skeleton, factor) in terms {
            for term in factor.terms() {
                let (group, is_new) = seen.insert_full(term.powers());
                if is_new {
                    memory::push(&mut groups, (term.powers(), Vec::new()), what)?;
                }
                memory::push(&mut groups[group].1, (*skeleton, Tally::of(term)), what)?;
            }
        }
        Ok(Self(groups))
    }
}

/// Adds up the coefficients that share a scalar product, before any polynomial is multiplied.
struct Buckets {
    tallies: Vec<Tally>,
    used: Vec<u32>,
}

impl Buckets {
    fn product(&mut self, ket: &SortedKet, row: &[u32], values: &[Value]) -> Result<TermSum> {
        let mut sum = TermSum::default();
        for (powers, terms) in &ket.0 {
            for (skeleton, coefficient) in terms {
                let index = row[*skeleton as usize];
                let tally = &mut self.tallies[index as usize];
                if tally.is_blank() {
                    self.used.push(index);
                }
                tally.add(coefficient);
            }
            for index in self.used.drain(..) {
                let tally = std::mem::take(&mut self.tallies[index as usize]);
                add_value(&mut sum, &values[index as usize], *powers, &tally)?;
            }
        }
        Ok(sum)
    }
}

pub(super) fn add_value(sum: &mut TermSum, value: &Value, powers: Powers, coefficient: &Tally) -> Result<()> {
    value
        .terms()
        .try_for_each(|(value_powers, count)| sum.add_product((powers, coefficient), (value_powers, &count)))
}
