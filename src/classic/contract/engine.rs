//! Contracts a diagram to an exact polynomial.
//!
//! Every choice of a gluon is made on the diagram's [`Topology`]. So where CF stands in the result depends
//! neither on parton numbers, nor on which factor is conjugated, nor on what was remembered.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::diagram::{Diagram, Weight};
use super::topology::{Topology, take_topology};
use crate::classic::poly::{Polynomial, Powers, Tally, TermSum};
use crate::error::{Error, Result, refuse};
use crate::runtime::memory;

/// Within a contraction, pieces with up to this many gluons are quicker to contract than to name.
pub(super) const SMALL: u32 = 6;
/// The most topologies that one contraction may work through, and that are remembered.
const MAX_TOPOLOGIES: usize = 1 << 20;

/// A polynomial with integer coefficients, as the powers of TR, Nc and CF and their coefficients.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Value(SmallVec<[([i16; 3], i64); 8]>);

impl Value {
    #[inline]
    fn add(&mut self, powers: [i16; 3], count: i64) -> Result<()> {
        match self.0.iter_mut().find(|term| term.0 == powers) {
            Some(term) => term.1 = term.1.checked_add(count).ok_or_else(overflow)?,
            None => self.0.push((powers, count)),
        }
        Ok(())
    }

    /// Adds `count` × `powers` × `other`.
    pub(super) fn add_scaled(&mut self, other: &Self, powers: [i16; 3], count: i64) -> Result<()> {
        other.0.iter().try_for_each(|term| {
            let sum = std::array::from_fn(|k| term.0[k] + powers[k]);
            self.add(sum, term.1.checked_mul(count).ok_or_else(overflow)?)
        })
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::default();
        self.0.iter().try_for_each(|&(powers, count)| product.add_scaled(other, powers, count))?;
        Ok(product)
    }

    /// Makes equal values compare equal.
    pub(super) fn tidied(mut self) -> Self {
        self.0.retain(|term| term.1 != 0);
        self.0.sort_unstable();
        self
    }

    pub(super) fn term_bytes(&self) -> f64 {
        size_of_val(&self.0[..]) as f64
    }

    pub(crate) fn counts(&self) -> impl Iterator<Item = (Powers, i64)> {
        self.0.iter().map(|(powers, count)| (powers.map(i32::from), *count))
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (Powers, Tally)> {
        self.counts().map(|(powers, count)| (powers, Tally::whole(count.into())))
    }

    pub(crate) fn polynomial(&self) -> Polynomial {
        let mut sum = TermSum::default();
        self.terms().for_each(|(powers, count)| sum.add(powers, &count));
        sum.normal_ordered()
    }
}

#[cold]
fn overflow() -> Error {
    Error::TooLarge("a coefficient of a scalar product does not fit in 64 bits".into())
}

/// Contracts diagrams, and remembers the topologies that it has met if asked to.
pub(super) struct DiagramEngine {
    memory: Option<FxHashMap<Topology, Value>>,
    topologies_left: usize,
    /// The size of the diagram that is being contracted.
    gluons: u32,
}

impl DiagramEngine {
    pub(super) fn new(remember: bool) -> Self {
        Self { memory: remember.then(FxHashMap::default), topologies_left: 0, gluons: 0 }
    }

    pub(super) fn contract(&mut self, mut diagram: Diagram) -> Result<Value> {
        (self.topologies_left, self.gluons) = (MAX_TOPOLOGIES, diagram.gluons.count_ones());
        if let Some(memory) = self.memory.as_mut().filter(|memory| memory.len() > MAX_TOPOLOGIES) {
            memory.clear();
        }
        let mut sum = Value::default();
        self.add(&mut diagram, 0, &mut sum)?;
        Ok(sum)
    }

    /// Adds the diagram's value to `sum`. With at most `unnamed` gluons, its present numbering decides.
    fn add(&mut self, diagram: &mut Diagram, unnamed: u32, sum: &mut Value) -> Result<()> {
        while diagram.reduce() {
            let Weight { powers, sign } = diagram.weight;
            if diagram.gluons == 0 {
                return sum.add(powers, sign.into());
            }
            if diagram.gluons.count_ones() > unnamed {
                let mut value = self.value_of(take_topology(diagram))?;
                while diagram.gluons != 0 {
                    value = value.times(&self.value_of(take_topology(diagram))?)?;
                }
                return sum.add_scaled(&value, powers, sign.into());
            }
            self.add(&mut diagram.fierz(diagram.gluons.trailing_zeros() as u8), unnamed, sum)?;
        }
        Ok(())
    }

    fn value_of(&mut self, topology: Topology) -> Result<Value> {
        if let Some(value) = self.memory.as_ref().and_then(|memory| memory.get(&topology)) {
            return Ok(Value(SmallVec::from_slice(&value.0)));
        }
        if self.topologies_left == 0 {
            refuse!(
                TooLarge,
                "a contraction of {} gluons leads through more different diagrams than the limit of {MAX_TOPOLOGIES}",
                self.gluons
            );
        }
        self.topologies_left -= 1;
        let mut diagram = Diagram::from_links(&topology);
        let mut value = Value::default();
        self.add(&mut diagram.fierz(0), SMALL, &mut value)?;
        self.add(&mut diagram, SMALL, &mut value)?;
        if let Some(memory) = &mut self.memory {
            let what = || "remembering the diagrams of a contraction".into();
            memory::grow(memory, 1, what)?;
            memory::require((16 * value.0.len() + topology.len()) as f64, what)?;
            memory.insert(topology, value.clone());
        }
        Ok(value)
    }
}
