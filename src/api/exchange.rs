//! The soft anomalous dimension matrix.

use super::basis::{Basis, Vectors};
use super::matrices::Job;
use super::request::Request;
use super::rows::{MatrixRows, Stored};
use super::written::Written;
use crate::basis::{ColBasisKind, MultipletRows, Outside, SymbolicRows, Targets, TraceOrder};
use crate::classic::Parton;
use crate::error::{Result, refuse};
use crate::linear::transposed;

/// From this many single structures on, decimal entries are found in doubles.
const MANY_VECTORS: usize = 32;

impl Basis {
    /// The soft anomalous dimension matrix for a gluon exchange between two partons.
    ///
    /// Column k has the components of +Ti·Tj on vector k, or of −Ti·Tj if exactly one of the two partons is a quark. That is
    /// ColorFull's sign. An exchange that leaves the basis is an error, unless the request says what to do about it.
    ///
    /// ```
    /// use colorfull::{Basis, Outside, Request};
    ///
    /// let tree_level = Basis::trace(1, 2, Some(0))?;
    /// assert!(tree_level.gamma(1, 2, &Request::default()).is_err());
    /// let dropped = tree_level.gamma(1, 2, &Request { outside: Outside::Drop, ..Request::default() })?;
    /// assert_eq!(dropped.to_real()?.row(0), [-1.0 / 6.0, 0.0]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn gamma(&self, i: Parton, j: Parton, request: &Request) -> Result<MatrixRows> {
        let job = Job::for_matrix(self, self.len(), request)?;
        let (parameters, dipole) = (&job.parameters.to_parameters()?, self.dipole(i, j, true)?);
        let leaves = || job.leaves(&format!("the exchange between {i} and {j}"));
        match &self.0 {
            Vectors::Multiplets(order) => {
                return job.answered(Stored::Multiplets(MultipletRows::dipole(order, i, j, true)?));
            }
            Vectors::Standard(order) if order.kind() == ColBasisKind::Trace => {
                if request.outside == Outside::Drop || !brings_other_structures(order, i, j)? {
                    let rows = SymbolicRows::exchange(&*self.doubles()?, i, j, parameters)?;
                    return job.answered(job.of_polynomials(rows)?);
                } else if job.refuses_other_structures()? {
                    return Err(leaves());
                }
            }
            // Some chain of f's has the two gluons on different vertices, and the exchange closes a loop on it.
            Vectors::Adjoint(order) if order.gluons > 3 && i != j && job.refuses_other_structures()? => {
                return Err(leaves());
            }
            _ => {}
        }
        // Single structures are read off, so doubles lose nothing.
        let is_read_off = |written: &Written| -> Result<_> {
            Ok(written.terms()? == self.len() && written.doubles()?.is_some())
        };
        let is_long = request.is_numeric() && self.len() >= MANY_VECTORS;
        if (is_long && self.written().map_or(Ok(false), is_read_off)?) || job.is_solved_in_doubles()? {
            let columns = job.components_in_doubles(Targets::Images(&dipole))?.ok_or_else(leaves)?;
            return job.answered(Stored::Sparse(transposed(self.len(), columns)?));
        }
        let (rows, are_solved) = self
            .exact_vectors()?
            .matrix_of(&dipole, &self.parts_of_both(i, j)?, request.rule(&job.parameters))?
            .ok_or_else(leaves)?;
        if are_solved && request.keeps_cf() {
            refuse!(
                Invalid,
                "the components in this basis must be solved for, so they have no CF to keep whole"
            );
        }
        let fits_polynomials = !are_solved && rows.has_polynomials();
        Ok(MatrixRows { has_normal_order: true, ..job.answered_exactly(rows, fits_polynomials)? })
    }
}

/// Whether an exchange makes products of lines that a trace basis lacks. Its last vectors have the most lines, and do so
/// first.
fn brings_other_structures(order: &TraceOrder, i: Parton, j: Parton) -> Result<bool> {
    if i != j && !order.is_complete() {
        for index in (0..order.len()).rev() {
            let exchanged = order.vector(index)?.exchange_gluon(i, j)?;
            if exchanged.terms().iter().any(|term| order.index_of(term).is_none()) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
