//! The correlators after an emission with real weights V, from the state before it, which is several times smaller.
//!
//! Let W be the sum of V(k,l) Tk·Tl, and A the antisymmetric part of V. Only Ti and Tj fail to commute with Ti·Tj. So
//! the sum of V(k,l) Tl (Ti·Tj) Tk is
//!
//! ½{Ti·Tj, W} + ½ CA (V(i,j) + V(j,i) − V(i,i) − V(j,j)) Ti·Tj + the sum over l of (A(i,l) − A(j,l)) [Ti·Tj, Ti·Tl].
//!
//! Colour conservation gives the new gluon's correlators.

use num_complex::Complex64;

use super::exponential::largest_part;
use super::history::{Recipe, State};
use super::product_traces::{pairs, product_count, triples};
use super::radiation::Branching;
use super::rank::ROUNDING;
use super::tables::SectorTables;
use super::traces::Answers;
use crate::error::Result;
use crate::linear::Matrix;

pub(super) struct LastEmission<'a> {
    before: &'a State,
    weights: &'a Matrix<Complex64>,
}

fn is_real(weights: &Matrix<Complex64>) -> bool {
    weights.entries().iter().all(|weight| weight.im == 0.0)
}

pub(super) fn is_hermitian(weights: &Matrix<Complex64>) -> bool {
    let (rounding, size) = (ROUNDING * largest_part(weights.entries()), weights.row_count());
    (0..size).all(|i| (0..=i).all(|k| (weights[(i, k)] - weights[(k, i)].conj()).l1_norm() <= rounding))
}

impl State {
    pub(super) fn last_emission(&self) -> Option<LastEmission<'_>> {
        let Recipe::Radiated { before, branching, weights, .. } = &self.recipe else { return None };
        (matches!(branching, Branching::Emission) && is_real(weights))
            .then_some(LastEmission { before, weights })
    }
}

impl LastEmission<'_> {
    /// The factor of Ti·Tk in W, whose Ti·Ti are shared out by colour conservation.
    fn coupling(&self, i: usize, k: usize) -> f64 {
        let v = |i, k| self.weights[(i, k)].re;
        v(i, k) + v(k, i) - v(i, i) - v(k, k)
    }

    /// Roughly the nanoseconds of [`Self::dense_answers`].
    pub(super) fn dense_cost(&self) -> f64 {
        self.before.dense_cost_of(product_count(&self.before.sector().process))
    }

    pub(super) fn dense_answers(&self) -> Result<Answers> {
        let process = &self.before.sector().process;
        let (partons, count) = (process.partons(), process.charges.sum_count());
        // Each Ti·Tk in the operators of the sums.
        let (units, mut shares) = (
            Matrix::from_fn(count, count, |p, q| f64::from(p == q))?,
            Matrix::filled(partons * partons, count, 0.0)?,
        );
        process.charges.complete(units.entries(), shares.entries_mut());
        let place = process.charges.places();
        let twist = |i, l| 0.5 * (self.weights[(i, l)].re - self.weights[(l, i)].re);
        let with_w =
            self.before.dense_traces(SectorTables::traces_of_products, &|names, products, sums, total| {
                let (name, mut w, mut products) =
                    (|parton: usize| usize::from(names[parton]), vec![0.0; count], products.iter());
                for [i, k] in pairs(partons) {
                    let (coupling, shares) = (self.coupling(name(i), name(k)), shares.row(place(i, k)));
                    w.iter_mut().zip(shares).for_each(|(w, share)| *w += coupling * share);
                }
                for ([p, q], product) in pairs(count).zip(&mut products) {
                    sums[p] += w[q] * product;
                    sums[q] += if p == q { 0.0 } else { w[p] * product };
                }
                for ([a, b, c], commutator) in triples(partons).map(|triple| triple.map(name)).zip(products) {
                    for [i, j, l] in [[a, b, c], [b, c, a], [c, a, b]] {
                        total[(i, j)] += (twist(i, l) - twist(j, l)) * commutator;
                    }
                }
            })?;
        self.completed(with_w)
    }

    /// Roughly the nanoseconds of [`Self::low_rank_answers`], unless that does not apply. It needs A to vanish, and
    /// ρ to be Hermitian, so that {Ti·Tj, W} counts as 2 Ti·Tj W.
    pub(super) fn low_rank_cost(&self) -> Result<Option<f64>> {
        let applies = is_hermitian(self.weights) && self.before.is_hermitian;
        applies.then(|| Ok(1.5 * self.before.low_rank()?.cost())).transpose()
    }

    pub(super) fn low_rank_answers(&self) -> Result<Answers> {
        let w = self.before.low_rank()?.space.dipoles(&|i, k| self.coupling(i, k).into())?;
        self.completed(self.before.low_rank_answers(Some(&*w))?)
    }

    /// Adds the term with CA to the two others, and then the new gluon.
    fn completed(&self, (trace, with_w): Answers) -> Result<Answers> {
        let (plain, partons) = (&self.before.answers()?.1, self.weights.row_count());
        let ca = self.before.space.charges.gluon_casimir;
        let old = |i, j| with_w[(i, j)] + 0.5 * ca * self.coupling(i, j) * plain[(i, j)];
        let entry = |i: usize, j: usize| match (i < partons, j < partons) {
            (true, true) => old(i, j),
            (false, false) => ca * trace,
            _ => -(0..partons).map(|other| old(i.min(j), other)).sum::<f64>(),
        };
        Ok((trace, Matrix::from_fn(partons + 1, partons + 1, entry)?))
    }
}
