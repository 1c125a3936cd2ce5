//! From the [sums](super::charges) of some events to matrices of correlators, indexed by parton number.

use std::ops::Range;

use super::batch::{Events, Output, Wanted};
use super::engine::Engine;
use super::kernels::gather::Listed;
use super::subject::Subject;
use crate::error::Result;
use crate::memory;
use crate::simd::Real;

/// Where the entries stand in the caller's array.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The number of rows of one matrix.
    pub(super) size: usize,
    pub(super) per_event: usize,
    pub(super) per_entry: usize,
}

impl Layout {
    /// Writes what [`Charges::complete`](super::charges::Charges::complete) has made.
    pub(super) fn write<T: Real>(
        self,
        subject: &Subject,
        matrix: &[f64],
        events: Range<usize>,
        output: &mut [T],
    ) {
        let (Self { size, per_event, per_entry }, owners) = (self, &subject.owners);
        let has_parts =
            owners.iter().zip(subject.charges.partons()).any(|(&owner, parton)| owner != Some(parton));
        if size > owners.len() || has_parts {
            // Some numbers belong to no parton, or some partons' correlators are sums.
            for event in events.clone() {
                (0..size * size)
                    .for_each(|entry| output[event * per_event + entry * per_entry] = T::zeroed());
            }
        }
        let mut entries = matrix.chunks_exact((matrix.len() / owners.len().max(1).pow(2)).max(1));
        for row in owners {
            for (column, entries) in owners.iter().zip(&mut entries) {
                let Some((row, column)) = row.zip(*column) else { continue };
                let first =
                    events.start * per_event + ((row as usize - 1) * size + column as usize - 1) * per_entry;
                for (lane, &entry) in entries[..events.len()].iter().enumerate() {
                    let result = &mut output[first + lane * per_event];
                    *result = T::from_double(if has_parts { entry + (*result).into() } else { entry });
                }
            }
        }
    }
}

impl Engine {
    /// Correlators are linear in the sums, so those are added first, and only one matrix is completed.
    pub(super) fn summed_correlators(
        &self,
        amplitudes: Listed,
        count: usize,
        size: usize,
        output: &mut [f64],
    ) -> Result<()> {
        let charges = &self.subject.charges;
        let (each, what) = (charges.sum_count(), || format!("the results for {count} amplitudes"));
        let mut numbers = memory::filled(count.saturating_add(1).saturating_mul(each), 0.0, what)?;
        let (totals, sums) = numbers.split_at_mut(each);
        self.run(Events::Listed(amplitudes, count), Output { numbers: sums, wanted: Wanted::Sums })?;
        for sums in sums.chunks(each) {
            totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        let mut matrix = vec![0.0; charges.partons().len().pow(2)];
        charges.complete(totals, &mut matrix);
        Layout { size, per_event: 0, per_entry: 1 }.write(&self.subject, &matrix, 0..1, output);
        Ok(())
    }
}
