//! A sum of gluon exchanges, as the weights that the lattice's rows need.
//!
//! The entry of a permutation τ gets a term from each permutation that has two of τ's links swapped. With the links
//! a → x and k → y, its weight is out(a, k) + in(x, y) + across(a, x) + across(k, y): the factors of the gluons
//! that join the two outgoing ends, the two incoming ends, and the ends of either new link. In the
//! transposed matrix it is the old links that count.

use num_complex::Complex64;

use super::{Lattice, MAX_ITEMS};
use crate::error::Result;
use crate::runtime::memory;
use crate::sum::charges::End;
use crate::sum::kernels::what;

/// What a row gets from the row in which the values x and y have changed places.
#[derive(Clone, Copy)]
pub(crate) struct PairTerms {
    /// The weight between equal lanes.
    pub(crate) all_lanes: Complex64,
    /// Further weights, to and from the lanes x and y. They hold the last item where the others hold x or y.
    pub(crate) value_lanes: [[Complex64; 2]; 2],
}

/// What a row gets from itself, because the value x stands at some place.
#[derive(Clone, Copy)]
pub(crate) struct ValueTerms {
    /// The weight between equal lanes, and what lane x has beyond it.
    pub(crate) all_lanes: Complex64,
    pub(crate) value_lane: Complex64,
    pub(crate) from_last_lane: Complex64,
    pub(crate) to_last_lane: Complex64,
}

pub(crate) struct LatticeDipoles {
    /// The terms for each value y, each x below it, each place of x and each place of y.
    pub(crate) pairs: Vec<PairTerms>,
    /// The terms for each value x and each place that it can have.
    pub(crate) values: Vec<ValueTerms>,
    pub(crate) all_lanes: Complex64,
    pub(crate) last_lane: Complex64,
}

type PairTable = [[Complex64; MAX_ITEMS]; MAX_ITEMS];

/// The factors of the swap terms, by the ends that they join.
#[derive(Default)]
struct SwapFactors {
    outgoing: PairTable,
    incoming: PairTable,
    across: PairTable,
    is_transposed: bool,
}

impl SwapFactors {
    fn add(&mut self, a: End, b: End, factor: Complex64) {
        let alike = match (a.goes_out, b.goes_out) {
            (true, true) => &mut self.outgoing,
            (false, false) => &mut self.incoming,
            (true, false) => return self.across[a.item][b.item] += factor,
            (false, true) => return self.across[b.item][a.item] += factor,
        };
        alike[a.item][b.item] += factor;
        alike[b.item][a.item] += factor;
    }

    fn weight(&self, (a, x): (usize, usize), (k, y): (usize, usize)) -> Complex64 {
        let (x, y) = if self.is_transposed { (y, x) } else { (x, y) };
        self.outgoing[a][k] + self.incoming[x][y] + self.across[a][x] + self.across[k][y]
    }
}

impl LatticeDipoles {
    /// The sum over i < j of `c(i, j)` Ti·Tj, for partons counted from 0.
    pub(crate) fn new(lattice: &Lattice, c: impl Fn(usize, usize) -> Complex64) -> Result<Self> {
        Self::with(SwapFactors::default(), lattice, c)
    }

    /// The transpose of its matrix in the trace basis.
    pub(crate) fn transposed(lattice: &Lattice, c: impl Fn(usize, usize) -> Complex64) -> Result<Self> {
        Self::with(SwapFactors { is_transposed: true, ..SwapFactors::default() }, lattice, c)
    }

    fn with(
        mut couplings: SwapFactors,
        lattice: &Lattice,
        c: impl Fn(usize, usize) -> Complex64,
    ) -> Result<Self> {
        let singlets = (lattice.charges)
            .dipoles(|i, j| c(i as usize - 1, j as usize - 1), |a, b, factor| couplings.add(a, b, factor));
        Self::of(lattice, &couplings, singlets)
    }

    /// The operator of each of the [sums](crate::sum::charges) that all correlators follow from.
    pub(crate) fn of_sums(lattice: &Lattice) -> impl Iterator<Item = Result<Self>> {
        let swaps = lattice.charges.exchanges().map(|joins| {
            let mut couplings = SwapFactors::default();
            joins.for_each(|(a, b, sign)| couplings.add(a, b, sign.into()));
            Self::of(lattice, &couplings, Complex64::ZERO)
        });
        std::iter::once(Self::of(lattice, &SwapFactors::default(), Complex64::ONE)).chain(swaps)
    }

    fn of(lattice: &Lattice, couplings: &SwapFactors, constant: Complex64) -> Result<Self> {
        let last = lattice.blocks.items - 1;
        let closed_loop = |a: usize, x: usize| couplings.across[a][x] * lattice.nc;
        let places = || (0..last).flat_map(|a| (0..last).map(move |k| (a, k)));

        let mut pairs = memory::reserved(last.pow(3) * last.saturating_sub(1) / 2, what)?;
        for (x, y) in (0..last).flat_map(|y| (0..y).map(move |x| (x, y))) {
            pairs.extend(places().map(|(a, k)| {
                let all_lanes = couplings.weight((a, x), (k, y));
                let value_lanes = [
                    [couplings.weight((a, last), (k, y)) - all_lanes, couplings.weight((last, x), (k, y))],
                    [couplings.weight((a, x), (last, y)), couplings.weight((a, x), (k, last)) - all_lanes],
                ];
                PairTerms { all_lanes, value_lanes }
            }));
        }
        let value_terms = |(x, a)| ValueTerms {
            all_lanes: closed_loop(a, x),
            value_lane: closed_loop(a, last) + closed_loop(last, x) - closed_loop(a, x),
            from_last_lane: couplings.weight((a, last), (last, x)),
            to_last_lane: couplings.weight((a, x), (last, last)),
        };
        let values = places().map(value_terms).collect();
        Ok(Self { pairs, values, all_lanes: constant, last_lane: closed_loop(last, last) })
    }
}
