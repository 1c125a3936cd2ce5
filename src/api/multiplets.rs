//! What only a multiplet basis has: chains of representations, and states that come from other bases.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use crate::algebra::ExactParameters;
use crate::basis::{Multiplet, MultipletOrder};
use crate::classic::Parton;
use crate::error::{Error, Result, refuse};
use crate::recoupling::Representation;
use crate::runtime::memory;
use crate::sum::Subject;

impl Basis {
    pub(super) fn multiplets(&self) -> Result<&MultipletOrder> {
        let Vectors::Multiplets(order) = &self.0 else {
            refuse!(Invalid, "this is only for a multiplet basis that is made from its partons")
        };
        Ok(order)
    }

    /// The order in which a multiplet basis couples its partons. Other bases have none.
    pub fn coupling_order(&self) -> Option<&[Parton]> {
        if let Vectors::Multiplets(order) = &self.0 { Some(order.partons()) } else { None }
    }

    /// Whether [`Self::vector`] can write the vectors. Multiplets are written as traces for up to 8 quark pairs plus gluons.
    pub fn can_be_listed(&self) -> bool {
        self.multiplets().map_or(true, MultipletOrder::can_be_written_out)
    }

    /// The representation after each parton, for one vector of a multiplet basis.
    pub fn chain(&self, index: usize) -> Result<Vec<Multiplet>> {
        self.multiplets()?.chain(index)
    }

    /// The sign of each vector of a multiplet basis, next to that which the [6j blocks](crate::SixJ) give it. The list is
    /// empty if the basis is too large to be listed, and all signs are then 1.
    pub fn signs(&self) -> Result<&[f64]> {
        self.multiplets()?.signs()
    }

    /// How the square of a state in a multiplet basis divides among the representations of the first `coupled` partons.
    pub fn spread(&self, v: &[Complex64], coupled: usize) -> Result<Vec<(Representation, f64)>> {
        self.multiplets()?.spread(v, coupled)
    }

    /// The components in this multiplet basis of a state that is given in another basis of the same partons.
    ///
    /// ```
    /// use colorfull::{Basis, Complex64, Values};
    ///
    /// let multiplets = Basis::multiplet(0, 3, None, &Values::default())?;
    /// let f = multiplets.convert(&[Complex64::ONE], &Basis::adjoint(3)?)?;
    /// assert!((f[0].norm_sqr() - 24.0).abs() < 1e-12 && f[1].norm() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn convert(&self, v: &[Complex64], source: &Self) -> Result<Vec<Complex64>> {
        if v.len() != source.len() {
            refuse!(Mismatch, "a state has {} entries, but its basis has {} vectors", v.len(), source.len());
        }
        let order = self.multiplets()?;
        let (legs, parameters) = (order.legs()?, *order.parameters());
        let check = |others| match others == legs {
            true => Ok(()),
            false => Err(Error::Mismatch(format!(
                "the partons do not match: the state has {others}, but the multiplets have {legs}"
            ))),
        };
        let subject = match &source.0 {
            Vectors::Multiplets(other) => {
                check(other.legs()?).and_then(|()| other.check_group(&parameters))?;
                let state =
                    memory::collected(other.unsigned(v)?.iter().copied(), || format!("a state in {order}"))?;
                let places = order.places();
                let keys = other.partons().iter().map(|&parton| places[parton as usize - 1]).collect();
                return order.signed(other.recoupler().reordered(other.chains(), state, keys)?);
            }
            Vectors::Standard(traces) => Subject::of_unlisted(traces, parameters)?,
            Vectors::Adjoint(chains) => Subject::of_chains(chains, parameters)?,
            Vectors::Written(written) => {
                written.tensors.get().map_or(Ok(()), |basis| basis.require_plain())?;
                Subject::of_basis(
                    &*written.embedded(&ExactParameters::of_doubles(&parameters)?)?,
                    parameters,
                )?
            }
        };
        check(subject.legs.clone())?;
        let mut state = subject
            .with_structures(v, |structures, coefficients| order.state_of(structures, coefficients))?;
        if let Vectors::Adjoint(chains) = &source.0 {
            // A sum needs no phase, so its traces lack the −i of each f.
            let phase = (-Complex64::I).powi(chains.gluons as i32 - 2);
            state.iter_mut().for_each(|entry| *entry *= phase);
        }
        order.signed(state)
    }
}
