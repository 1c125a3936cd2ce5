//! The factors of the SU(Nc) identities. Every contraction takes them from here.

use crate::classic::poly::Monomial;

/// tr(1) = Nc.
pub(crate) const EMPTY_RING: Monomial = Monomial::NC;
/// tr(t^a t^b) = TR δ^ab.
pub(crate) const TWO_RING: Monomial = Monomial::TR;
/// t^a t^a = CF.
pub(crate) const NEIGHBOURS: Monomial = Monomial::CF;
/// t^a t^b t^a = −TR/Nc t^b: the other Fierz term has tr(t^b) = 0.
pub(crate) const NEXT_NEIGHBOURS: Monomial = FIERZ_SINGLET;
/// The term of the Fierz identity in which the two lines swap their ends.
pub(crate) const FIERZ_SWAP: Monomial = Monomial::TR;
/// The term of the Fierz identity in which the gluon is left out: −TR/Nc.
pub(crate) const FIERZ_SINGLET: Monomial = Monomial::new(-1, [1, -1, 0]);

/// Charge conjugation turns each generator into minus its transpose.
pub(crate) fn conjugation_sign(generators: usize) -> i32 {
    if generators.is_multiple_of(2) { 1 } else { -1 }
}
