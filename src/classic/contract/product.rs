//! Scalar products of amplitudes, as polynomials.

use std::slice;

use smallvec::SmallVec;

use super::engine::{DiagramEngine, SMALL};
use super::skeleton::MAX_GLUONS;
use super::table::add_value;
use super::{Expansion, Method, Pairing, ProductTable, Skeleton};
use crate::classic::{
    Amplitude, AmplitudeIn, Legs, Parton, Polynomial, PolynomialIn, Storage, Structure, Tally, TermSum,
};
use crate::error::Result;

/// Up to this many pairs of terms, tables cost more than they save.
const FEW_PAIRS: usize = 32;

impl Structure {
    /// ⟨self|ket⟩, summed over the colours of the external partons, which must be the same in both.
    pub fn scalar_product(&self, ket: &Self) -> Result<Polynomial> {
        Amplitude::from(self.clone()).scalar_product(&ket.clone().into())
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// ⟨self|ket⟩, summed over the colours of the external partons, which must be the same in both.
    /// The result is collected and normal ordered.
    pub fn scalar_product(&self, ket: &Self) -> Result<PolynomialIn<S>> {
        self.scalar_product_by(ket, Method::Memoised)
    }

    pub(crate) fn scalar_product_by(&self, ket: &Self, method: Method) -> Result<PolynomialIn<S>> {
        let legs = Expansion::legs([self, ket])?;
        let pairing = Pairing { legs: &legs, with_conjugates: false, method };
        let ends = self.most_indices() + ket.most_indices();
        if ends > 2 * MAX_GLUONS {
            return Ok(self.stored()?.product_step_by_step(&ket.stored()?, &legs)?.stored());
        }
        if self.terms.len() * ket.terms.len() <= FEW_PAIRS {
            let remember = method == Method::Memoised && ends > 2 * (SMALL as usize + 3);
            return self.product_pair_by_pair(ket, pairing, DiagramEngine::new(remember));
        }
        let expand = |amplitude| Expansion::new(slice::from_ref(amplitude), &legs);
        Ok(ProductTable::new(expand(self)?, Some(&expand(ket)?), pairing)?.rows(0..1)?[(0, 0)].stored())
    }

    fn most_indices(&self) -> usize {
        self.terms
            .iter()
            .map(|term| term.lines.iter().map(|line| line.partons.len()).sum())
            .max()
            .unwrap_or(0)
    }

    fn product_pair_by_pair(
        &self,
        ket: &Self,
        pairing: Pairing,
        mut engine: DiagramEngine,
    ) -> Result<PolynomialIn<S>> {
        let [mut bras, mut kets] = [const { SmallVec::<[(Skeleton, Polynomial); 4]>::new_const() }; 2];
        for (amplitude, terms) in [(self, &mut bras), (ket, &mut kets)] {
            amplitude.for_each_skeleton(pairing.legs, |skeleton, factor| {
                terms.push((skeleton, factor));
                Ok(())
            })?;
        }
        let mut total = TermSum::default();
        for (bra, bra_factor) in &bras {
            let mut row = TermSum::default();
            for (ket, ket_factor) in &kets {
                let value = pairing.contract(&mut engine, bra, ket)?;
                for term in ket_factor.terms() {
                    add_value(&mut row, &value, term.powers(), &Tally::of(term))?;
                }
            }
            total.add_conjugated(bra_factor.terms(), &row)?;
        }
        Ok(total.normal_ordered())
    }

    /// The colour correlator ⟨self|Ti·Tj|self⟩.
    ///
    /// ```
    /// let pair: colorfull::classic::Amplitude = "[{1,2}]".parse()?;
    /// assert_eq!(pair.correlator(1, 2)?, "-Nc CF".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn correlator(&self, i: Parton, j: Parton) -> Result<PolynomialIn<S>> {
        let gluon = self.unused_number();
        self.emit_gluon(i, gluon)?.scalar_product(&self.emit_gluon(j, gluon)?)
    }
}

impl Amplitude {
    /// For lines too long for a diagram's arrays.
    fn product_step_by_step(&self, ket: &Self, legs: &Legs) -> Result<Polynomial> {
        let mut terms = self.terms.iter().chain(&ket.terms).filter(|term| !term.factor.is_zero());
        terms.try_for_each(|term| legs.require_of(term))?;
        let mut closed = self.close_with(ket)?;
        closed.contract_step_by_step()?;
        closed.scalar.normal_order();
        Ok(closed.scalar)
    }

    /// Contracts every summed index and simplifies. Terms without free indices end up in the scalar.
    ///
    /// ```
    /// let mut vacuum: colorfull::classic::Amplitude = "[(1,2,1,2)]".parse()?;
    /// vacuum.contract()?;
    /// assert_eq!(*vacuum.scalar(), "-TR CF".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn contract(&mut self) -> Result<()> {
        self.require_copies(2.0)?;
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
