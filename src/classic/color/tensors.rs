//! The structure constants f and d, as traces.

use num_complex::Complex64;

use super::{Amplitude, Parton, QuarkLine, Structure};
use crate::classic::poly::Monomial;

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
}
