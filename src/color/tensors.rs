//! The structure constants f and d, as traces.

use num_complex::Complex64;

use super::{Amplitude, Parton, QuarkLine, Structure};
use crate::error::Result;
use crate::poly::Monomial;

impl Amplitude {
    /// The antisymmetric structure constant, from i f^abc = (tr(abc) − tr(bac))/TR.
    pub fn f(a: Parton, b: Parton, c: Parton) -> Self {
        let over_i = Monomial { number: Complex64::new(0.0, -1.0), ..Monomial::new(1, [-1, 0, 0]) };
        Self::two_traces([a, b, c], over_i, Monomial { integer: -1, ..over_i })
    }

    /// The symmetric structure constant, d^abc = (tr(abc) + tr(bac))/TR.
    pub fn d(a: Parton, b: Parton, c: Parton) -> Self {
        let over_tr = Monomial::new(1, [-1, 0, 0]);
        Self::two_traces([a, b, c], over_tr, over_tr)
    }

    fn two_traces([a, b, c]: [Parton; 3], forward: Monomial, backward: Monomial) -> Self {
        let term =
            |gluons, factor: Monomial| Structure::from(QuarkLine::closed(gluons)).with_factor(factor.into());
        Self::new([term([a, b, c], forward), term([b, a, c], backward)])
    }

    /// The number of terms, with all polynomials multiplied out.
    fn monomial_count(&self) -> usize {
        let count = |term: &Structure| {
            let factors = term.lines.iter().map(|line| &line.factor).chain([&term.factor]);
            factors.map(|factor| factor.terms().len()).fold(1, usize::saturating_mul)
        };
        self.terms.iter().chain(&self.scalar_term()).map(count).fold(0, usize::saturating_add)
    }

    /// Multiplies the factors and contracts their summed indices on the way, with CF multiplied out.
    ///
    /// Taking next the factor that leaves the fewest indices open keeps the sum short, where expanding
    /// everything first would double it with each factor. `charge` is told the size of each step.
    pub(crate) fn contracted_product(
        mut factors: Vec<Self>,
        mut charge: impl FnMut(usize) -> Result<()>,
    ) -> Result<Self> {
        let indices =
            |factor: &Self| factor.terms.first().map(|term| term.partons().collect()).unwrap_or_default();
        let mut product = Self::from(Structure::one());
        let mut open: Vec<Parton> = Vec::new();
        while !factors.is_empty() {
            let shared =
                |factor| Vec::into_iter(indices(factor)).filter(|index| open.contains(index)).count();
            let next = (0..factors.len()).rev().max_by_key(|&k| shared(&factors[k])).unwrap_or(0);
            let factor = factors.remove(next);
            for index in Vec::into_iter(indices(&factor)) {
                match open.iter().position(|&known| known == index) {
                    Some(at) => drop(open.swap_remove(at)),
                    None => open.push(index),
                }
            }
            charge(product.monomial_count().saturating_mul(factor.monomial_count()))?;
            product = product.times(&factor)?;
            product.contract_step_by_step_charging(&mut charge)?;
            for term in &mut product.terms {
                term.factor.expand_cf()?;
            }
            product.scalar.expand_cf()?;
            product.terms.retain(|term| !term.factor.is_zero());
        }
        Ok(product)
    }
}
