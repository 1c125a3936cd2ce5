//! Matrices of numbers that act on components: changes of basis, and the colour charges.

use num_complex::Complex64;

use super::projection::Projector;
use super::{ColBasis, TraceOrder};
use crate::classic::{Parameters, Parton};
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::memory;

fn real(matrix: &Matrix<Complex64>) -> Result<Matrix<f64>> {
    let scale = matrix.entries().iter().fold(0.0, |largest: f64, entry| largest.max(entry.l1_norm()));
    matrix.try_map(|entry| {
        if entry.im.abs() > 1e-12 * scale {
            refuse!(Invalid, "the basis has complex coefficients, and its matrix has the entry {entry}");
        }
        Ok(entry.re)
    })
}

impl ColBasis {
    /// The standard trace basis for this basis's partons.
    fn trace_order(&self) -> Result<TraceOrder> {
        let legs = self.legs()?;
        let order = TraceOrder::new(legs.quarks.len(), legs.gluons.len())?;
        legs.require_of(&order.vector(0)?)?;
        Ok(order)
    }

    /// How far the basis is from orthogonal: the largest |⟨a|b⟩|/(|a| |b|) of two vectors that do not vanish.
    pub(crate) fn largest_overlap(&self, parameters: &Parameters) -> Result<f64> {
        Projector::new(self, parameters)?.largest_overlap()
    }

    /// The matrix that takes components in this basis to components in the trace basis.
    pub(crate) fn change_to_traces(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        let (order, legs) = (self.trace_order()?, self.legs()?);
        let expansion = self.plain_structures(&legs)?;
        let rows = expansion.skeletons.iter().map(|skeleton| order.index_of(&skeleton.structure(&legs)));
        let rows = memory::collected(rows, || order.to_string())?;
        let mut matrix = Matrix::filled(order.len(), self.len(), Complex64::ZERO)?;
        for (column, terms) in expansion.evaluate(parameters)?.into_iter().enumerate() {
            for (structure, coefficient) in terms {
                rows[structure as usize].inspect(|&row| matrix[(row, column)] += coefficient);
            }
        }
        real(&matrix)
    }

    /// The matrix that takes components in the trace basis to components in this one, which must be
    /// orthogonal or linearly independent.
    pub(crate) fn change_from_traces(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        let trace = Self::from_order(&self.trace_order()?)?;
        real(&Projector::new(self, parameters)?.components(&trace.vectors)?)
    }

    /// The matrix of Ti·Tj in this basis, which must be orthogonal or linearly independent. The signs are
    /// those of `Amplitude::correlator`, so that the matrices for one i add up to zero.
    pub(crate) fn charge_matrix(&self, i: Parton, j: Parton, parameters: &Parameters) -> Result<Matrix<f64>> {
        real(&Projector::new(self, parameters)?.matrix_of(|structure| structure.apply_charges(i, j))?)
    }
}
