//! Puts correlators into the caller's matrices, which are indexed by parton number.

use std::ops::Range;

use super::subject::Subject;
use crate::runtime::simd::Real;

/// Where the entries stand in the caller's array.
#[derive(Clone, Copy)]
pub(super) struct ResultLayout {
    /// The number of rows of one matrix.
    pub(super) size: usize,
    pub(super) per_event: usize,
    pub(super) per_entry: usize,
    /// 2 for complex entries, whose real parts for all lanes come before the imaginary ones.
    pub(super) parts: usize,
}

impl ResultLayout {
    /// Writes what [`Charges::complete`](super::charges::Charges::complete) has made.
    pub(super) fn write<T: Real>(
        self,
        subject: &Subject,
        matrix: &[f64],
        events: Range<usize>,
        output: &mut [T],
    ) {
        let (Self { size, per_event, per_entry, parts }, owners) = (self, &subject.owners);
        let has_parts =
            owners.iter().zip(subject.charges.partons()).any(|(&owner, parton)| owner != Some(parton));
        if size > owners.len() || has_parts {
            // Some numbers belong to no parton, or some partons' correlators are sums.
            for event in events.clone() {
                (0..size * size).for_each(|entry| {
                    output[event * per_event + entry * per_entry..][..parts].fill(T::zeroed())
                });
            }
        }
        let lanes = (matrix.len() / (parts * owners.len().max(1).pow(2))).max(1);
        let mut entries = matrix.chunks_exact(parts * lanes);
        for row in owners {
            for (column, entries) in owners.iter().zip(&mut entries) {
                let Some((row, column)) = row.zip(*column) else { continue };
                let first =
                    events.start * per_event + ((row as usize - 1) * size + column as usize - 1) * per_entry;
                for part in 0..parts {
                    for (lane, &entry) in entries[part * lanes..][..events.len()].iter().enumerate() {
                        let result = &mut output[first + lane * per_event + part];
                        *result = T::from_double(if has_parts { entry + (*result).into() } else { entry });
                    }
                }
            }
        }
    }
}
