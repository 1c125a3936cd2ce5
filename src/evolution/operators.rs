//! Any operator in colour charges, on a state and without a matrix.

use num_complex::Complex64;

use super::color_charges::ColorCharges;
use super::space::Space;
use super::zeros;
use crate::algebra::{ChargedSpace, ExactParameters, Operator};
use crate::classic::Parton;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::interrupt;

impl ColorCharges {
    /// An operator on v. Dipoles, their products and the tripole of f are as quick as [`Self::dipoles`]. Other tensors are far
    /// slower in the trace basis than in multiplets.
    ///
    /// ```
    /// use colorfull::{Basis, ColorCharges, Complex64, Values};
    ///
    /// let charges = ColorCharges::new(&Basis::trace(1, 1, None)?, &Values::default())?;
    /// assert!((charges.apply(&"(T1+T2)^2".parse()?, &[Complex64::ONE])?[0].re - 3.0).abs() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn apply(&self, operator: &Operator, v: &[Complex64]) -> Result<Vec<Complex64>> {
        let (space, last) = (&self.space, self.partons() as Parton);
        if let Some(parton) = operator.partons.iter().find(|parton| !(1..=last).contains(parton)) {
            refuse!(Invalid, "there is no parton {parton} in the basis");
        }
        let terms =
            operator.terms.with_parts(&|parton| self.places.number_of(parton).into_iter().collect())?;
        let (terms, v) =
            (terms.numbers(&ExactParameters::of_doubles(&space.setting().parameters)?)?, space.taken(v)?);
        space.given(match &space.multiplets {
            Some(multiplets) => terms.applied(multiplets, &v)?,
            None => terms.applied(space, &v)?,
        })
    }
}

/// For the trace basis.
impl ChargedSpace for Space {
    fn dipole_sum(&self, dipoles: &[(Complex64, [Parton; 2])], v: &[Complex64]) -> Result<Vec<Complex64>> {
        let (mut c, mut image) =
            (Matrix::filled(self.partons(), self.partons(), Complex64::ZERO)?, zeros(v.len())?);
        dipoles.iter().for_each(|&(factor, [i, j])| c[(i as usize - 1, j as usize - 1)] += factor);
        // The charges add up to zero, so Ti·Ti is minus the sum of all other Ti·Tj.
        self.dipoles(&|i, j| c[(i, j)] + c[(j, i)] - c[(i, i)] - c[(j, j)])?(v, &mut image).map(|()| image)
    }

    fn cycle(&self, partons: &[Parton], v: &[Complex64]) -> Result<Vec<Complex64>> {
        let (order, mut image) = (&self.process().order, zeros(v.len())?);
        for (index, entry) in v.iter().enumerate().filter(|entry| *entry.1 != Complex64::ZERO) {
            interrupt::check()?;
            for term in order.vector(index)?.apply_cycle(partons)?.terms() {
                let place =
                    order.index_of(term).expect("the trace basis to all orders has every product of lines");
                image[place] += entry * self.setting().parameters.evaluate(&term.total_factor()?)?;
            }
        }
        Ok(image)
    }
}
