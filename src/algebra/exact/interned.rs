//! Sparse vectors whose entries stand for exact values. A matrix has few distinct ones, so each sum and each product of them
//! is worked out once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Exact;
use crate::error::Result;
use crate::runtime::{interrupt, memory};

/// The place of a value among [`Interned`] ones.
pub(crate) type Id = u32;
/// The entries that do not vanish, by ascending index.
pub(crate) type Sparse = Vec<(u32, Id)>;

pub(crate) const ZERO: Id = 0;
pub(crate) const ONE: Id = 1;

pub(crate) struct Interned {
    values: IndexSet<Exact, FxBuildHasher>,
    products: FxHashMap<[Id; 2], Id>,
    /// By each term, and how often it stands.
    sums: FxHashMap<Vec<(Id, u32)>, Id>,
    terms: Vec<(Id, u32)>,
}

fn what() -> String {
    "the distinct entries of a matrix".into()
}

impl Default for Interned {
    fn default() -> Self {
        let (products, sums, terms) = Default::default();
        Self { values: IndexSet::from_iter([Exact::zero(), Exact::one()]), products, sums, terms }
    }
}

impl Interned {
    /// Whatever vanishes is [`ZERO`].
    pub(crate) fn id(&mut self, value: Exact) -> Result<Id> {
        if let Some(known) = self.values.get_index_of(&value) {
            return Ok(known as Id);
        } else if value.vanishes()? {
            return Ok(ZERO);
        }
        memory::require(200.0 * value.weight() as f64, what)?;
        memory::grow(&mut self.values, 1, what)?;
        Ok(self.values.insert_full(value).0 as Id)
    }

    pub(crate) fn value(&self, id: Id) -> &Exact {
        &self.values[id as usize]
    }

    #[inline]
    pub(crate) fn product(&mut self, left: Id, right: Id) -> Result<Id> {
        if left == ONE || right == ONE {
            return Ok(left ^ right ^ ONE);
        } else if let Some(&known) = self.products.get(&[left, right]) {
            return Ok(known);
        }
        let product = self.id(self.value(left).checked_times(self.value(right))?)?;
        memory::grow(&mut self.products, 1, what)?;
        Ok(*self.products.entry([left, right]).or_insert(product))
    }

    /// Appends the entries of a vector, each after a factor.
    pub(crate) fn add_multiple(
        &mut self,
        terms: &mut Sparse,
        factor: Id,
        vector: &[(u32, Id)],
    ) -> Result<()> {
        memory::grow(terms, vector.len(), what)?;
        for &(index, entry) in vector {
            terms.push((index, self.product(factor, entry)?));
        }
        Ok(())
    }

    /// Adds up the terms that have the same index.
    pub(crate) fn collected(&mut self, mut terms: Sparse) -> Result<Sparse> {
        interrupt::check()?;
        terms.sort_unstable();
        let mut sums = Vec::new();
        for alike in terms.chunk_by(|a, b| a.0 == b.0) {
            let sum = if let [only] = alike { only.1 } else { self.sum(alike)? };
            if sum != ZERO {
                memory::push(&mut sums, (alike[0].0, sum), what)?;
            }
        }
        Ok(sums)
    }

    fn sum(&mut self, sorted: &[(u32, Id)]) -> Result<Id> {
        self.terms.clear();
        self.terms.extend(sorted.chunk_by(|a, b| a == b).map(|equal| (equal[0].1, equal.len() as u32)));
        if let Some(&known) = self.sums.get(&self.terms) {
            return Ok(known);
        }
        let multiple = |&(id, count): &(Id, u32)| self.value(id).times(&i64::from(count).into());
        let sum = self.id(self.terms.iter().map(multiple).sum::<Result<_>>()?)?;
        memory::require(size_of_val(&self.terms[..]) as f64, what)?;
        memory::grow(&mut self.sums, 1, what)?;
        Ok(*self.sums.entry(self.terms.clone()).or_insert(sum))
    }

    /// The values that some vectors use, with zero first. The vectors then refer to these.
    pub(crate) fn used_by(&self, vectors: &mut [Sparse]) -> Result<Vec<Exact>> {
        let (mut places, mut used) = (memory::filled(self.values.len(), ZERO, what)?, vec![Exact::zero()]);
        for (_, id) in vectors.iter_mut().flatten() {
            if places[*id as usize] == ZERO {
                places[*id as usize] = used.len() as Id;
                memory::require(200.0 * self.value(*id).weight() as f64, what)?;
                memory::push(&mut used, self.value(*id).clone(), what)?;
            }
            *id = places[*id as usize];
        }
        Ok(used)
    }
}
