//! The rectangular matrices between two bases, such as a Born and a loop basis.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use super::matrices::Job;
use super::request::Request;
use super::rows::{MatrixRows, Stored};
use crate::algebra::{Exact, IndexKind, Operator, Terms};
use crate::basis::MultipletOrder;
use crate::classic::{Combination, Parton};
use crate::error::{Result, refuse};
use crate::linear::transposed;
use crate::runtime::memory;

impl Basis {
    /// The scalar products ⟨a|b⟩, with a row for each vector a of this basis and a column for each vector b of `other`.
    ///
    /// ```
    /// use colorfull::{Basis, Request};
    ///
    /// let (born, at_one_loop) = (Basis::trace(1, 2, Some(0))?, "T(1,2)*Tr(3,4)".parse()?);
    /// assert_eq!(born.matrix_with(&at_one_loop, &Request::default())?.to_real()?.entries(), [2.0, 2.0]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn matrix_with(&self, other: &Self, request: &Request) -> Result<MatrixRows> {
        self.between(other, None, request)
    }

    /// The colour correlators ⟨a|Ti·Tj|b⟩, in the same layout.
    pub fn correlator_with(
        &self,
        other: &Self,
        i: Parton,
        j: Parton,
        request: &Request,
    ) -> Result<MatrixRows> {
        self.products_with(other, &Operator::dipole(1, i, j), request)
    }

    /// ⟨a|O|b⟩ for any operator, in the same layout.
    pub fn products_with(&self, other: &Self, operator: &Operator, request: &Request) -> Result<MatrixRows> {
        self.between(other, Some(operator), request)
    }

    fn between(&self, other: &Self, operator: Option<&Operator>, request: &Request) -> Result<MatrixRows> {
        let (job, other_job) = (Job::for_products(self, other.len(), request)?, Job::new(other, request)?);
        self.require_partons_of(other)?;
        job.require_numbers_in_multiplets().and_then(|()| other_job.require_numbers_in_multiplets())?;
        let terms = operator
            .map(|operator| {
                if other.coupling_order().is_some() { &other_job } else { &job }
                    .acting(operator)
                    .map(|acting| acting.terms)
            })
            .transpose()?;
        let operator = terms.as_ref();
        if job.parameters != other_job.parameters {
            refuse!(Mismatch, "the two bases are for different values of Nc or TR", cure: "give `nc` and `tr`");
        } else if request.keeps_cf() {
            refuse!(Options, "CF cannot be kept whole between two bases: leave out `full_cf`");
        }
        let rows = match (&self.0, &other.0) {
            (Vectors::Multiplets(order), _) => {
                job.answered(Stored::Sparse(transposed(self.len(), other_job.overlaps(order, operator)?)?))
            }
            (_, Vectors::Multiplets(order)) => {
                let mut rows = job.overlaps(order, operator.map(Terms::adjoint).transpose()?.as_ref())?;
                rows.iter_mut().flatten().for_each(|entry| entry.1 = entry.1.conj());
                job.answered(Stored::Sparse(rows))
            }
            _ => {
                let mut fits_polynomials = true;
                for tensors in
                    [self, other].into_iter().filter_map(Self::written).map(|written| written.tensors())
                {
                    let tensors = tensors?;
                    tensors.check_group(&job.parameters)?;
                    fits_polynomials &= tensors.has_polynomials();
                }
                job.answered_exactly(
                    self.exact_vectors()?.products_with(&*other.exact_vectors()?, operator)?,
                    fits_polynomials,
                )
            }
        };
        let rows = MatrixRows { size: other.len(), may_be_complex: true, ..rows? };
        Ok(if let Some(terms) = operator { rows.of_operator(terms) } else { rows })
    }

    pub(super) fn require_partons_of(&self, other: &Self) -> Result<()> {
        let (mut these, mut those) = (self.legs()?, other.legs()?);
        for legs in [&mut these, &mut those] {
            legs.sort_by_key(|leg| leg.0);
        }
        // The numbers make no difference if the names are the same.
        if these == those {
            return Ok(());
        }
        let these = self.partons()?;
        require_same_partons(&these, &other.partons()?, ["one basis has", "the other"])?;
        let has_multiplets = self.coupling_order().or(other.coupling_order()).is_some();
        for (parton, _) in
            these.into_iter().filter(|parton| parton.1 != IndexKind::Singlet && !has_multiplets)
        {
            if self.parts_of(parton) != other.parts_of(parton) {
                refuse!(
                    Mismatch,
                    "the two bases name their sextets differently: use the partons' numbers in both"
                );
            }
        }
        Ok(())
    }
}

/// Colourless partons make no difference.
pub(super) fn require_same_partons(
    these: &[(Parton, IndexKind)],
    those: &[(Parton, IndexKind)],
    [one, other]: [&str; 2],
) -> Result<()> {
    let [these, those] = [these, those].map(|partons| {
        let coloured = partons.iter().filter(|parton| parton.1 != IndexKind::Singlet);
        Vec::from_iter(coloured.map(|(parton, kind)| format!("{kind} {parton}"))).join(", ")
    });
    if these != those {
        refuse!(Mismatch, "the partons do not match: {one} {these}, and {other} {those}");
    }
    Ok(())
}

impl Job<'_> {
    /// The components of each vector, or of its image, in a multiplet basis. They are its scalar products with that basis.
    fn overlaps(&self, order: &MultipletOrder, operator: Option<&Terms<Exact>>) -> Result<Vec<Combination>> {
        let operator = operator.map(|terms| terms.numbers(&self.parameters)).transpose()?;
        let mut rows = memory::reserved(self.basis.len(), what)?;
        self.basis.for_each_state_in(order, &self.parameters, |mut state| {
            if let Some(operator) = &operator {
                state = order.signed(operator.applied(order, &order.unsigned(&state)?)?)?;
            }
            let components = (0..).zip(state).filter(|entry| entry.1 != Complex64::ZERO);
            memory::require(24.0 * order.len() as f64, what).map(|()| rows.push(components.collect()))
        })?;
        Ok(rows)
    }
}

fn what() -> String {
    "the scalar products of two bases".into()
}
