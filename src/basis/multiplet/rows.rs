//! The matrices of a multiplet basis, a row at a time.

use super::MultipletOrder;
use crate::classic::{Parton, PartonKind, exchange_sign};
use crate::error::{Error, Result};
use crate::recoupling::DipoleRows;

/// What counts as rounding, next to the largest entry that Ti·Tj can have.
const NOISE: f64 = 1e-14;

pub(crate) struct MultipletRows {
    order: MultipletOrder,
    /// Two partons, counted from 0, and the factor of their Ti·Tj. Without them it is the unit.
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
        let partons = [i, j].map(|parton| parton as usize - 1);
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
        let (places, tr, signs) = (order.places(), order.parameters().tr(), order.signs()?);
        let noise = NOISE * order.parameters().nc() * order.partons().len() as f64;
        let sign = |index: usize| signs.get(index).copied().unwrap_or(1.0);
        let dipole = DipoleRows::new(order.recoupler(), order.chains(), partons.map(|parton| places[parton]));
        dipole.for_each(rows, |index, shift, entries| {
            let factor = factor * tr * sign(index);
            for &(column, entry) in entries {
                let entry = if entry.abs() < noise { 0.0 } else { entry };
                // Adding 0 keeps a zero from being printed with a sign.
                row[column + shift] = factor * sign(column + shift) * entry + 0.0;
            }
            take(&row)?;
            match entries.len() > row.len() / 16 {
                true => row.fill(0.0),
                false => entries.iter().for_each(|&(column, _)| row[column + shift] = 0.0),
            }
            Ok(())
        })
    }
}
