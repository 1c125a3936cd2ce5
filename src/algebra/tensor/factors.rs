//! Sums of products of named tensors, such as f, d and T.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::atom::Atom;
use crate::algebra::exact::Exact;
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    /// Its place among the tensor's legs.
    Free(usize),
    Summed(usize),
}

pub(crate) type Factor = (Atom, Vec<Label>);

#[derive(Default)]
pub(crate) struct Sum(pub(crate) IndexMap<Vec<Factor>, Exact, FxBuildHasher>);

impl Sum {
    pub(crate) fn add(&mut self, mut factors: Vec<Factor>, coefficient: Exact) {
        factors.sort();
        *self.0.entry(factors).or_default() += coefficient;
    }

    pub(crate) fn drop_zeros(&mut self) -> Result<()> {
        self.0
            .values_mut()
            .try_for_each(|coefficient| coefficient.expanded().map(|expanded| *coefficient = expanded))?;
        self.0.retain(|_, coefficient| !coefficient.is_zero());
        Ok(())
    }
}
