//! Charges for a basis, and states that move from one basis to another.

use num_complex::Complex64;

use super::any_basis::AnyBasis;
use crate::algebra::tensor::IndexKind;
use crate::basis::{BasisKind, MultipletOrder, TraceOrder};
use crate::classic::color::Parton;
use crate::classic::poly::Parameters;
use crate::error::{Result, refuse};
use crate::evolution::ColorCharges;
use crate::runtime::memory;
use crate::sum::Subject;

impl AnyBasis {
    /// The colour charges on its states. They need a multiplet basis, or a trace basis to all orders.
    pub fn charges(&self, parameters: &Parameters) -> Result<ColorCharges> {
        if let Some(order) = self.multiplet_order() {
            return order.check_group(parameters).and_then(|()| ColorCharges::multiplet(order));
        }
        match self {
            Self::Standard(order)
                if order.kind() == BasisKind::Trace
                    && order.len() == TraceOrder::new(order.quarks(), order.gluons())?.len() =>
            {
                ColorCharges::new(order.quarks(), order.gluons(), parameters)
            }
            _ => refuse!(
                Invalid,
                "the charges lead out of this basis: they need the trace basis to all orders, or a multiplet basis, to \
                 which a state can be converted"
            ),
        }
    }

    /// The multiplet basis for its partons, coupled in the given order or as they are numbered.
    pub fn multiplets_of_partons(
        &self,
        order: Option<&[Parton]>,
        parameters: &Parameters,
    ) -> Result<MultipletOrder> {
        let partons = self.partons()?;
        let [quarks, gluons] = [IndexKind::Quark, IndexKind::Gluon]
            .map(|kind| partons.iter().filter(|own| own.1 == kind).count());
        MultipletOrder::coupled(quarks, gluons, order, parameters)
    }
}

impl MultipletOrder {
    /// The components here of a state that is given in another basis of the same partons. No matrix is built.
    ///
    /// ```
    /// use colorfull::{AdjointOrder, AnyBasis, Complex64, MultipletOrder, Parameters};
    ///
    /// let multiplets = MultipletOrder::new(0, 3, &Parameters::default())?;
    /// let f = multiplets.convert(&[Complex64::ONE], &AnyBasis::Adjoint(AdjointOrder::new(3)?))?;
    /// assert!((f[0].norm_sqr() - 24.0).abs() < 1e-12 && f[1].norm() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn convert(&self, v: &[Complex64], source: &AnyBasis) -> Result<Vec<Complex64>> {
        if v.len() != source.size() {
            refuse!(Mismatch, "a state has {} entries, but its basis has {} vectors", v.len(), source.size());
        }
        let (own, parameters) = (self.legs()?, *self.parameters());
        let check = |legs| match legs == own {
            true => Ok(()),
            false => refuse!(
                Mismatch,
                "the partons do not match: the state has {legs}, but the multiplets have {own}"
            ),
        };
        if let Some(other) = source.multiplet_order() {
            check(other.legs()?).and_then(|()| other.check_group(&parameters))?;
            let state =
                memory::collected(other.unsigned(v)?.iter().copied(), || format!("a state in {self}"))?;
            let places = self.places();
            let keys = other.partons().iter().map(|&parton| places[parton as usize - 1]).collect();
            return self.signed(other.recoupler().reordered(other.chains(), state, keys)?);
        }
        let subject = match source {
            AnyBasis::Standard(order) => Subject::of_unlisted(order, parameters)?,
            AnyBasis::Adjoint(order) => Subject::of_chains(order, parameters)?,
            _ => Subject::of_basis(&*source.to_basis()?, parameters)?,
        };
        check(subject.legs.clone())?;
        let mut state =
            subject.with_structures(v, |structures, coefficients| self.state_of(structures, coefficients))?;
        if let AnyBasis::Adjoint(order) = source {
            // A sum needs no phase, so its traces lack the −i of each f.
            let phase = (-Complex64::I).powi(order.gluons() as i32 - 2);
            state.iter_mut().for_each(|entry| *entry *= phase);
        }
        self.signed(state)
    }
}
