//! Sums of products of Casimirs and of graphs.

use indexmap::IndexMap;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, One, Zero};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::graph::{Graph, Rep};
use crate::error::{Error, Result};

pub(super) type Fraction = Ratio<i128>;

/// A connected graph's place in the reducer's table.
pub(crate) type GraphId = u32;

/// The powers of NA, TR, CF and CA. NR is NA TR/CF, so equal products look equal.
pub(super) type CasimirPowers = [i32; 4];

pub(super) const NONE: CasimirPowers = [0; 4];
pub(super) const TR: CasimirPowers = [0, 1, 0, 0];
pub(super) const CA: CasimirPowers = [0, 0, 0, 1];

impl Rep {
    pub(super) fn dimension(self) -> CasimirPowers {
        if self == Self::Quark { [1, 1, -1, 0] } else { [1, 0, 0, 0] }
    }

    /// T^a T^a.
    pub(super) fn casimir(self) -> CasimirPowers {
        if self == Self::Quark { [0, 0, 1, 0] } else { CA }
    }

    /// The factor of δ^ab in tr(T^a T^b).
    pub(super) fn index(self) -> CasimirPowers {
        if self == Self::Quark { TR } else { CA }
    }
}

fn too_long() -> Error {
    Error::TooLarge("a coefficient of this graph's invariants has more than 38 digits".into())
}

/// The numerator and the denominator, if products of such cannot overflow.
#[inline]
fn short(fraction: &Fraction) -> Option<(i64, i64)> {
    let fits = |whole: &i128| i32::try_from(*whole).ok().map(i64::from);
    fits(fraction.numer()).zip(fits(fraction.denom()))
}

/// Division is far quicker in 64 bits.
#[inline]
fn in_lowest_terms(above: i64, below: i64) -> Fraction {
    let common = above.gcd(&below);
    Fraction::new_raw((above / common).into(), (below / common).into())
}

pub(super) fn product(a: &Fraction, b: &Fraction) -> Result<Fraction> {
    match (short(a), short(b)) {
        (Some((1, 1)), _) => Ok(*b),
        (_, Some((1, 1))) => Ok(*a),
        (Some(a), Some(b)) => Ok(in_lowest_terms(a.0 * b.0, a.1 * b.1)),
        _ => a.checked_mul(b).ok_or_else(too_long),
    }
}

pub(super) fn add_to(sum: &mut Fraction, term: &Fraction) -> Result<()> {
    *sum = match (short(sum), short(term)) {
        (Some((0, _)), _) => *term,
        (Some(a), Some(b)) => in_lowest_terms(a.0 * b.1 + b.0 * a.1, a.1 * b.1),
        _ => sum.checked_add(term).ok_or_else(too_long)?,
    };
    Ok(())
}

/// A number times powers of the Casimirs.
#[derive(Debug, Clone, Copy)]
pub(super) struct CasimirFactor {
    pub(super) fraction: Fraction,
    pub(super) powers: CasimirPowers,
}

impl CasimirFactor {
    pub(super) const ONE: Self = Self::new(1, 1, NONE);

    /// The fraction must be in lowest terms.
    pub(super) const fn new(above: i128, below: i128, powers: CasimirPowers) -> Self {
        Self { fraction: Fraction::new_raw(above, below), powers }
    }

    pub(super) fn over(powers: CasimirPowers) -> Self {
        Self::new(1, 1, powers.map(|power| -power))
    }

    pub(super) fn times(self, other: Self) -> Result<Self> {
        let powers = std::array::from_fn(|at| self.powers[at] + other.powers[at]);
        Ok(Self { fraction: product(&self.fraction, &other.fraction)?, powers })
    }

    pub(super) fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { Self { fraction: -self.fraction, ..self } } else { self }
    }
}

impl From<Fraction> for CasimirFactor {
    fn from(fraction: Fraction) -> Self {
        Self { fraction, powers: NONE }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct GraphProduct {
    pub(super) powers: CasimirPowers,
    /// Sorted.
    pub(super) graphs: SmallVec<[GraphId; 4]>,
}

impl GraphProduct {
    pub(super) fn of_graph(graph: GraphId) -> Self {
        Self { powers: NONE, graphs: smallvec::smallvec![graph] }
    }

    /// The graph that it is, if it has no other factor.
    pub(super) fn as_graph(&self) -> Option<GraphId> {
        if let ([graph], NONE) = (&self.graphs[..], self.powers) { Some(*graph) } else { None }
    }

    fn times(&self, other: &Self) -> Self {
        let mut graphs = SmallVec::from_slice(&self.graphs);
        graphs.extend_from_slice(&other.graphs);
        graphs.sort_unstable();
        Self { powers: std::array::from_fn(|at| self.powers[at] + other.powers[at]), graphs }
    }
}

/// Receives the terms that a rule writes, one graph and its factor at a time.
pub(super) type Emit<'a> = &'a mut dyn FnMut(Graph, CasimirFactor) -> Result<()>;

pub(super) type Term = (GraphProduct, Fraction);
pub(super) type Sum = Vec<Term>;

pub(super) fn sum_of_graph(graph: GraphId) -> Sum {
    vec![(GraphProduct::of_graph(graph), Fraction::one())]
}

/// Adds up terms.
#[derive(Default)]
pub(super) struct TermCollector(IndexMap<GraphProduct, Fraction, FxBuildHasher>);

impl TermCollector {
    pub(super) fn add(&mut self, (monomial, fraction): Term) -> Result<()> {
        add_to(self.0.entry(monomial).or_default(), &fraction)
    }

    pub(super) fn into_sum(self) -> Sum {
        self.0.into_iter().filter(|term| !term.1.is_zero()).collect()
    }

    /// Adds a term times each of some sums.
    fn add_product(&mut self, term: Term, sums: &[&Sum]) -> Result<()> {
        let Some((first, others)) = sums.split_first() else { return self.add(term) };
        first.iter().try_for_each(|factor| {
            self.add_product((term.0.times(&factor.0), product(&term.1, &factor.1)?), others)
        })
    }
}

/// A sum with each of its graphs replaced by another sum.
pub(super) fn substituted<'a>(sum: &Sum, value: impl Fn(GraphId) -> &'a Sum) -> Result<Sum> {
    let mut total = TermCollector::default();
    for (GraphProduct { powers, graphs }, fraction) in sum {
        let values: SmallVec<[&Sum; 4]> = graphs.iter().map(|&graph| value(graph)).collect();
        total.add_product((GraphProduct { powers: *powers, graphs: SmallVec::new() }, *fraction), &values)?;
    }
    Ok(total.into_sum())
}
