//! Scalar products of amplitudes, as polynomials.

use std::slice;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::diagram::MAX_GLUONS;
use super::engine::{Engine, SMALL, Value};
use super::{Expansion, Gram, Method, Pairing, Skeleton};
use crate::color::{Amplitude, Legs, Parton, Structure};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::{Polynomial, Powers, Tally, TermSum};

/// Up to this many pairs of terms, tables cost more than they save.
const FEW_PAIRS: usize = 32;

impl Structure {
    /// ⟨self|ket⟩, summed over the colours of the external partons, which must be the same in both.
    pub fn scalar_product(&self, ket: &Self) -> Result<Polynomial> {
        Amplitude::from(self.clone()).scalar_product(&ket.clone().into())
    }
}

impl Amplitude {
    /// ⟨self|ket⟩, summed over the colours of the external partons, which must be the same in both.
    /// The result is collected and normal ordered.
    pub fn scalar_product(&self, ket: &Self) -> Result<Polynomial> {
        self.scalar_product_by(ket, Method::Memoised)
    }

    pub(crate) fn scalar_product_by(&self, ket: &Self, method: Method) -> Result<Polynomial> {
        let legs = Expansion::legs([self, ket])?;
        let pairing = Pairing { legs: &legs, with_conjugates: false, method };
        let ends = self.most_indices() + ket.most_indices();
        if ends > 2 * MAX_GLUONS {
            return self.product_step_by_step(ket, &legs);
        }
        if self.terms.len() * ket.terms.len() <= FEW_PAIRS {
            let remember = method == Method::Memoised && ends > 2 * (SMALL as usize + 3);
            return self.product_pair_by_pair(ket, pairing, Engine::new(remember));
        }
        let expand = |amplitude| Expansion::new(slice::from_ref(amplitude), &legs);
        Ok(product_table(&expand(self)?, &expand(ket)?, pairing)?[(0, 0)].clone())
    }

    fn most_indices(&self) -> usize {
        self.terms
            .iter()
            .map(|term| term.lines.iter().map(|line| line.partons.len()).sum())
            .max()
            .unwrap_or(0)
    }

    fn product_pair_by_pair(&self, ket: &Self, pairing: Pairing, mut engine: Engine) -> Result<Polynomial> {
        let [mut bras, mut kets] = [const { SmallVec::<[(Skeleton, Polynomial); 4]>::new_const() }; 2];
        self.for_each_skeleton(pairing.legs, |skeleton, factor| bras.push((skeleton, factor)))?;
        ket.for_each_skeleton(pairing.legs, |skeleton, factor| kets.push((skeleton, factor)))?;
        let mut total = TermSum::default();
        for (bra, bra_factor) in &bras {
            let mut row = TermSum::default();
            for (ket, ket_factor) in &kets {
                let value = pairing.contract(&mut engine, bra, ket)?;
                for term in ket_factor.terms() {
                    add_value(&mut row, &value, term.powers(), &Tally::of(term))?;
                }
            }
            add_conjugated(&mut total, bra_factor, &row)?;
        }
        Ok(total.normal_ordered())
    }

    /// For lines too long for a diagram's arrays.
    fn product_step_by_step(&self, ket: &Self, legs: &Legs) -> Result<Polynomial> {
        let mut terms = self.terms.iter().chain(&ket.terms).filter(|term| !term.factor.is_zero());
        terms.try_for_each(|term| legs.require_of(term))?;
        let mut closed = self.close_with(ket)?;
        closed.contract_step_by_step()?;
        closed.scalar.normal_order();
        Ok(closed.scalar)
    }

    /// The colour correlator ⟨self|Ti·Tj|self⟩.
    ///
    /// ```
    /// let pair: colorfull::Amplitude = "[{1,2}]".parse()?;
    /// assert_eq!(pair.correlator(1, 2)?, "-Nc CF".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn correlator(&self, i: Parton, j: Parton) -> Result<Polynomial> {
        let gluon = self.unused_number();
        self.emit_gluon(i, gluon)?.scalar_product(&self.emit_gluon(j, gluon)?)
    }

    /// Contracts every summed index and simplifies. Terms without free indices end up in the scalar.
    ///
    /// ```
    /// let mut vacuum: colorfull::Amplitude = "[(1,2,1,2)]".parse()?;
    /// vacuum.contract()?;
    /// assert_eq!(*vacuum.scalar(), "-TR CF".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn contract(&mut self) -> Result<()> {
        let mut closed = Self::from(self.scalar.clone());
        let mut rest = Self::zero();
        for term in &self.terms {
            let is_closed = term.legs()?.items() == 0 && term.partons().count() <= 2 * MAX_GLUONS;
            (if is_closed { &mut closed } else { &mut rest }).terms.push(term.clone());
        }
        rest.scalar = Self::from(Polynomial::one()).scalar_product(&closed)?;
        rest.contract_step_by_step()?;
        *self = rest;
        Ok(())
    }
}

/// The scalar product of every bra with every ket.
pub(crate) fn product_table(
    bras: &Expansion,
    kets: &Expansion,
    pairing: Pairing,
) -> Result<Matrix<Polynomial>> {
    let mut table = Matrix::filled(bras.len(), kets.len(), Polynomial::zero())?;
    let gram = Gram::new(&bras.skeletons, &kets.skeletons, pairing)?;
    let indices = gram.indices();
    let mut cursor = gram.pattern.cursor(&indices);
    let mut row = vec![0; kets.skeletons.len()];
    let sorted: Vec<_> = (0..kets.len()).map(|ket| SortedKet::new(kets.terms_of(ket))).collect();
    let mut users = vec![Vec::new(); bras.skeletons.len()];
    for bra in 0..bras.len() {
        bras.terms_of(bra)
            .iter()
            .for_each(|(skeleton, factor)| users[*skeleton as usize].push((bra, factor)));
    }

    // A bra's sums live only from its first skeleton to its last.
    let mut open_sums: Vec<Vec<TermSum>> = (0..bras.len()).map(|_| Vec::new()).collect();
    let mut terms_left: Vec<usize> = (0..bras.len()).map(|bra| bras.terms_of(bra).len()).collect();
    let mut buckets = Buckets { tallies: vec![Tally::default(); indices.len()], used: Vec::new() };
    let order = if bras.len() == 1 { gram.pattern.row_order() } else { (0..users.len() as u32).collect() };
    for skeleton in order {
        cursor.fill(skeleton as usize, &mut row);
        let users = &users[skeleton as usize];
        users.iter().for_each(|&(bra, _)| open_sums[bra].resize_with(kets.len(), TermSum::default));
        for (column, ket) in sorted.iter().enumerate() {
            let product = buckets.product(ket, &row, &gram.values)?;
            for &(bra, factor) in users {
                add_conjugated(&mut open_sums[bra][column], factor, &product)?;
            }
        }
        for &(bra, _) in users {
            terms_left[bra] -= 1;
            if terms_left[bra] == 0 {
                for (column, sum) in std::mem::take(&mut open_sums[bra]).iter().enumerate() {
                    table[(bra, column)] = sum.normal_ordered();
                }
            }
        }
    }
    Ok(table)
}

/// A ket's terms, grouped by their powers so that only numbers are left to add.
struct SortedKet(Vec<(Powers, Vec<(u32, Tally)>)>);

impl SortedKet {
    fn new(terms: &[(u32, Polynomial)]) -> Self {
        let mut seen = IndexSet::<Powers, FxBuildHasher>::default();
        let mut groups = Vec::new();
        for (skeleton, factor) in terms {
            for term in factor.terms() {
                let (group, is_new) = seen.insert_full(term.powers());
                if is_new {
                    groups.push((term.powers(), Vec::new()));
                }
                groups[group].1.push((*skeleton, Tally::of(term)));
            }
        }
        Self(groups)
    }
}

/// Adds up the coefficients that share a scalar product, before any polynomial is multiplied.
struct Buckets {
    tallies: Vec<Tally>,
    used: Vec<u32>,
}

impl Buckets {
    fn product(&mut self, ket: &SortedKet, row: &[u32], values: &[Value]) -> Result<TermSum> {
        let mut sum = TermSum::default();
        for (powers, terms) in &ket.0 {
            for (skeleton, coefficient) in terms {
                let index = row[*skeleton as usize];
                let tally = &mut self.tallies[index as usize];
                if tally.is_blank() {
                    self.used.push(index);
                }
                tally.add(coefficient);
            }
            for index in self.used.drain(..) {
                let tally = std::mem::take(&mut self.tallies[index as usize]);
                add_value(&mut sum, &values[index as usize], *powers, &tally)?;
            }
        }
        Ok(sum)
    }
}

fn add_value(sum: &mut TermSum, value: &Value, powers: Powers, coefficient: &Tally) -> Result<()> {
    value
        .terms()
        .try_for_each(|(value_powers, count)| sum.add_product((powers, coefficient), (value_powers, &count)))
}

fn add_conjugated(sum: &mut TermSum, bra_factor: &Polynomial, product: &TermSum) -> Result<()> {
    for mut term in bra_factor.terms().iter().copied() {
        term.conjugate();
        let coefficient = Tally::of(&term);
        product.iter().try_for_each(|other| sum.add_product((term.powers(), &coefficient), other))?;
    }
    Ok(())
}
