//! The chains of f's of Del Duca, Dixon and Maltoni.

use std::fmt;

use super::symmetry::Symmetry;
use super::{ColBasis, ColBasisKind};
use crate::algebra::{Atom, multiply_out};
use crate::classic::{Amplitude, Legs, Parton};
use crate::error::{Result, refuse};
use crate::permutation::{self, Word, factorial};
use crate::runtime::{memory, settings};

const MAX_GLUONS: usize = 20;

/// Maps between the indices and the vectors of the adjoint basis for n gluons, without building it.
///
/// Vector i is f(1,a,x) f(x,b,y) … f(z,c,n), where (a, b, …, c) is the i-th ordering of 2, …, n − 1 in
/// lexicographic order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct AdjointOrder {
    pub(crate) gluons: usize,
}

impl AdjointOrder {
    pub(crate) fn new(gluons: usize) -> Result<Self> {
        match gluons {
            0..3 => refuse!(Invalid, "a chain of f's needs at least 3 gluons, but there are {gluons}"),
            3..=MAX_GLUONS => Ok(Self { gluons }),
            _ => refuse!(
                TooLarge,
                "an adjoint basis for {gluons} gluons is too large: the limit is {MAX_GLUONS}"
            ),
        }
    }

    /// The number of vectors, (n − 2)!.
    pub(crate) fn len(&self) -> usize {
        factorial(self.gluons - 2)
    }

    pub(crate) fn legs(&self) -> Legs {
        Legs { gluons: (1..=self.gluons as Parton).collect(), ..Legs::default() }
    }

    /// The gluons along a chain: 1, a, b, …, c, n.
    pub(crate) fn ordering(&self, index: usize) -> Result<Vec<Parton>> {
        if index >= self.len() {
            refuse!(Invalid, "there is no vector {index} in {self}");
        }
        let inner = permutation::lexicographic(index, self.gluons - 2).map(|letter| Parton::from(letter) + 2);
        Ok([&[1], &inner[..self.gluons - 2], &[self.gluons as Parton]].concat())
    }

    /// The way back from [`Self::ordering`].
    pub(crate) fn index_of(&self, ordering: &[Parton]) -> Option<usize> {
        let (mut sorted, last) = (ordering.to_vec(), self.gluons as Parton);
        sorted.sort_unstable();
        let inner =
            ordering.strip_prefix(&[1])?.strip_suffix(&[last]).filter(|_| sorted.into_iter().eq(1..=last))?;
        Some(permutation::lexicographic_rank(&Vec::from_iter(inner.iter().map(|&gluon| gluon as u8 - 2))))
    }

    /// The gluons of each f. The summed ones are numbered from n + 1 on.
    pub(crate) fn vertices(&self, index: usize) -> Result<impl Iterator<Item = [Parton; 3]> + use<>> {
        let (ordering, n) = (self.ordering(index)?, self.gluons);
        let link = move |at: usize| if at == 0 { 1 } else if at == n - 2 { n } else { n + at } as Parton;
        Ok((1..n - 1).map(move |at| [link(at - 1), ordering[at], link(at)]))
    }

    /// A vector, as a sum of traces.
    pub(crate) fn vector(&self, index: usize) -> Result<Amplitude> {
        multiply_out(
            &crate::classic::Structure::one(),
            &Vec::from_iter(self.vertices(index)?.map(|gluons| (Atom::F, gluons))),
        )
    }
}

impl AdjointOrder {
    /// Renaming the inner gluons, apart from the `fixed` ones, turns each chain into another.
    pub(super) fn symmetry(&self, fixed: &[Parton]) -> Result<Option<Symmetry>> {
        if !Symmetry::may_pay(self.len(), self.gluons) {
            return Ok(None);
        }
        let letters = self.gluons - 2;
        let free =
            Vec::from_iter((0..letters as u8).filter(|&letter| !fixed.contains(&(Parton::from(letter) + 2))));
        let table = |pair: &[u8]| {
            let (mut table, mut swapped) =
                (memory::reserved(self.len(), || self.to_string())?, Word::default());
            permutation::for_each_ordering(letters, |_, word| {
                for (swapped, &letter) in swapped.iter_mut().zip(word) {
                    *swapped = if pair.contains(&letter) { pair[0] ^ pair[1] ^ letter } else { letter };
                }
                table.push(permutation::lexicographic_rank(&swapped[..letters]) as u32);
            });
            Ok(table)
        };
        Symmetry::of_tables(self.len(), vec![free.windows(2).map(table).collect::<Result<_>>()?])
    }
}

impl fmt::Display for AdjointOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the adjoint basis of {} vectors for {} gluons", self.len(), self.gluons)
    }
}

impl ColBasis {
    /// Builds every vector of an [`AdjointOrder`], if they fit in memory.
    pub(crate) fn adjoint(gluons: usize) -> Result<Self> {
        let order = AdjointOrder::new(gluons)?;
        settings::check_settings()?;
        let terms = order.len() as f64 * 2_f64.powi(gluons as i32 - 2);
        memory::require(terms * size_of::<crate::classic::Structure>() as f64, || order.to_string())?;
        // Renaming the first vector is far quicker than multiplying each one out.
        let first = order.vector(0)?;
        let vector = |index| {
            let (mut vector, ordering) = (first.clone(), order.ordering(index)?);
            vector.rename(|gluon| ordering.get(gluon as usize - 1).copied()).map(|()| vector)
        };
        Ok(Self::new(ColBasisKind::General, Amplitude::list((0..order.len()).map(vector))?))
    }
}
