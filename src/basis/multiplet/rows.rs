//! The matrices of a multiplet basis, a row at a time.

use num_complex::Complex64;

use super::MultipletOrder;
use crate::classic::{Parton, PartonKind, exchange_sign};
use crate::error::{Error, Result};

/// What counts as rounding, next to the largest entry that Ti·Tj can have.
const NOISE: f64 = 1e-14;

pub(crate) struct MultipletRows {
    order: MultipletOrder,
    /// Two partons in ascending order and counted from 0, and the factor of their Ti·Tj. Without them it is the unit.
    dipole: Option<([usize; 2], f64)>,
}

impl MultipletRows {
    pub(crate) fn unit(order: &MultipletOrder) -> Self {
        Self { order: order.clone(), dipole: None }
    }

    /// Ti·Tj, or with `is_exchange` the soft anomalous dimension matrix.
    pub(crate) fn dipole(order: &MultipletOrder, i: Parton, j: Parton, is_exchange: bool) -> Result<Self> {
        let vector = order.trace().vector(0)?;
        let sign =
            exchange_sign([vector.kind_of(i)?, vector.kind_of(j)?].map(|kind| kind == PartonKind::Quark));
        let partons = [i.min(j), i.max(j)].map(|parton| parton as usize - 1);
        Ok(Self {
            order: order.clone(),
            dipole: Some((partons, if is_exchange { sign.into() } else { 1.0 })),
        })
    }

    pub(crate) fn for_each<E: From<Error>>(
        &self,
        rows: std::ops::Range<usize>,
        mut take: impl FnMut(&[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { order, dipole } = self;
        let mut row = crate::runtime::memory::filled(order.len(), 0.0, || format!("a row in {order}"))?;
        let Some((partons, factor)) = *dipole else {
            return rows.into_iter().try_for_each(|index| {
                crate::runtime::interrupt::check()?;
                row[index] = 1.0;
                take(&row).map(|()| row[index] = 0.0)
            });
        };
        let operator =
            order.dipoles(|i, j| if [i, j] == partons { factor.into() } else { Complex64::ZERO })?;
        let noise = NOISE * order.parameters().tr() * order.parameters().nc() * order.partons().len() as f64;
        let (mut unit, mut image) = (order.zeros()?, order.zeros()?);
        for index in rows {
            crate::runtime::interrupt::check()?;
            // The matrix is symmetric, so a row is the image of a vector.
            unit[index] = order.signs()?.get(index).map_or(Complex64::ONE, Complex64::from);
            operator.apply(&unit, &mut image)?;
            (unit[index], image) = (Complex64::ZERO, order.signed(image)?);
            row.iter_mut()
                .zip(&image)
                .for_each(|(entry, z)| *entry = if z.re.abs() < noise { 0.0 } else { z.re });
            take(&row)?;
        }
        Ok(())
    }
}
