//! Operators in a multiplet basis: on states, and as matrices that are read a row at a time.

use std::ops::Range;

use num_complex::Complex64;

use super::MultipletOrder;
use crate::algebra::{ChargeFactor, ChargedSpace, Terms};
use crate::classic::Parton;
use crate::error::{Error, Result};
use crate::linear::Matrix;
use crate::recoupling::DipoleRows;
use crate::runtime::{interrupt, memory};

/// What counts as rounding, next to the largest entry that an operator can have.
const NOISE: f64 = 1e-14;
/// The rows that are worked out side by side, unless a state is longer than [`LONG`].
const LANES: usize = 8;
const LONG: usize = 1 << 20;

impl ChargedSpace for MultipletOrder {
    fn dipole_sum(&self, dipoles: &[(Complex64, [Parton; 2])], v: &[Complex64]) -> Result<Vec<Complex64>> {
        let mut c = Matrix::filled(self.partons().len(), self.partons().len(), Complex64::ZERO)?;
        dipoles
            .iter()
            .for_each(|&(factor, [i, j])| c[(i.min(j) as usize - 1, i.max(j) as usize - 1)] += factor);
        let mut image = memory::filled(v.len(), Complex64::ZERO, || format!("a state in {self}"))?;
        self.dipoles(|i, j| c[(i, j)])?.apply(v, &mut image).map(|()| image)
    }

    fn cycle(&self, partons: &[Parton], v: &[Complex64]) -> Result<Vec<Complex64>> {
        let places = Vec::from_iter(partons.iter().map(|&parton| self.places()[parton as usize - 1]));
        self.recoupler().cycle(self.states(v), &places, self.parameters().tr())
    }
}

pub(crate) struct MultipletRows {
    order: MultipletOrder,
    /// The transpose of the operator.
    terms: Terms<Complex64>,
}

impl MultipletRows {
    pub(crate) fn operator(order: &MultipletOrder, terms: Terms<Complex64>) -> Result<Self> {
        Ok(Self { order: order.clone(), terms: terms.rewritten(&mut |&factor| Ok(factor), true)? })
    }

    pub(crate) fn dipole(order: &MultipletOrder, i: Parton, j: Parton) -> Self {
        Self {
            order: order.clone(),
            terms: Terms::of_factors(Complex64::ONE, vec![ChargeFactor::Dipole([i, j])]),
        }
    }

    /// Whether it is a real sum of dipoles and a number. Their rows need no sweep over a whole state.
    pub(crate) fn is_linear(&self) -> bool {
        self.terms.0.iter().all(|(factor, charges)| {
            factor.im == 0.0 && matches!(charges[..], [] | [ChargeFactor::Dipole(_)])
        })
    }

    /// Roughly the largest entry that the terms can have.
    fn bound(&self, terms: &Terms<Complex64>) -> f64 {
        let (nc, tr) = (self.order.parameters().nc(), self.order.parameters().tr());
        let of_factor = |factor: &ChargeFactor<Complex64>| match factor {
            ChargeFactor::Dipole(_) => nc * tr,
            ChargeFactor::Cycle(partons) => (nc * tr).powi(partons.len() as i32),
            ChargeFactor::Bracket(terms, _) => self.bound(terms),
        };
        terms
            .0
            .iter()
            .map(|(factor, charges)| factor.norm() * charges.iter().map(of_factor).product::<f64>())
            .sum()
    }

    fn noise(&self) -> f64 {
        NOISE * self.order.partons().len() as f64 * self.bound(&self.terms)
    }

    /// The rows of a [linear](Self::is_linear) operator.
    pub(crate) fn for_each<E: From<Error>>(
        &self,
        rows: Range<usize>,
        mut take: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (order, noise) = (&self.order, self.noise());
        let mut row = memory::filled(order.len(), 0.0, || format!("a row in {order}"))?;
        let (places, mut constant, mut dipoles) = (order.places(), 0.0, Vec::new());
        for (factor, charges) in &self.terms.0 {
            let [ChargeFactor::Dipole(partons)] = charges[..] else {
                constant += factor.re;
                continue;
            };
            let rows = DipoleRows::new(
                order.recoupler(),
                order.chains(),
                partons.map(|parton| places[parton as usize - 1]),
            );
            dipoles.push((factor.re * order.parameters().tr(), rows));
        }
        let signs = if dipoles.is_empty() { &[] } else { order.signs()? };
        let sign = |index: usize| signs.get(index).copied().unwrap_or(1.0);
        for index in rows {
            interrupt::check()?;
            row[index] = constant;
            let mut count = 0;
            for (factor, dipole) in &mut dipoles {
                let ((shift, entries), factor) = (dipole.row(index)?, *factor * sign(index));
                for &(column, entry) in entries {
                    let sum = row[column + shift] + factor * sign(column + shift) * entry;
                    row[column + shift] = if sum.abs() < noise { 0.0 } else { sum };
                }
                count += entries.len();
            }
            take(&row)?;
            row[index] = 0.0;
            if count > row.len() / 16 {
                row.fill(0.0);
                continue;
            }
            for (_, dipole) in &mut dipoles {
                let (shift, entries) = dipole.row(index)?;
                entries.iter().for_each(|&(column, _)| row[column + shift] = 0.0);
            }
        }
        Ok(())
    }

    pub(crate) fn for_each_complex<E: From<Error>>(
        &self,
        rows: Range<usize>,
        mut take: impl FnMut(&[Complex64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (order, mut row) = (&self.order, self.order.zeros()?);
        if self.is_linear() {
            return self.for_each(rows, |entries| {
                row.iter_mut().zip(entries).for_each(|(entry, real)| *entry = real.into());
                take(&row)
            });
        }
        let (signs, most) = (order.signs()?, if order.len() > LONG { 1 } else { LANES });
        let sign = |index: usize| signs.get(index).copied().unwrap_or(1.0);
        for first in rows.clone().step_by(most) {
            let lanes = most.min(rows.end - first);
            let mut units =
                memory::filled(lanes * order.len(), Complex64::ZERO, || format!("a state in {order}"))?;
            (0..lanes).for_each(|lane| units[(first + lane) * lanes + lane] = sign(first + lane).into());
            let images = self.terms.applied(order, &units)?;
            let noise = self
                .noise()
                .max(NOISE * images.iter().fold(0.0, |largest, entry| entry.l1_norm().max(largest)));
            let cleaned = |part: f64| if part.abs() < noise { 0.0 } else { part + 0.0 };
            for lane in 0..lanes {
                for (column, (entry, image)) in
                    row.iter_mut().zip(images[lane..].iter().step_by(lanes)).enumerate()
                {
                    *entry =
                        Complex64::new(cleaned(image.re * sign(column)), cleaned(image.im * sign(column)));
                }
                take(&row)?;
            }
        }
        Ok(())
    }
}
