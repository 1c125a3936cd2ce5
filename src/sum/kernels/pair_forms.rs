//! Many quadratic forms of one short vector: Re(v v†) is made once, and each form is a dot product with it.

use super::{Numbers, Tile, add_product, overlap};
use crate::runtime::simd::{Real, Vector};

/// Forms that share the loads of Re(v v†).
pub(crate) const GROUP: usize = 10;

/// For each row, group of forms and column up to the diagonal, the group's entries side by side.
pub(crate) struct PairForms {
    pub(crate) size: usize,
    pub(crate) groups: usize,
    pub(crate) sums: usize,
    pub(crate) entries: Numbers,
}

impl PairForms {
    pub(crate) fn place(groups: usize, row: usize, column: usize, form: usize) -> usize {
        (groups * row * (row + 1) / 2 + form / GROUP * (row + 1) + column) * GROUP + form % GROUP
    }

    /// Adds the forms of the weighted amplitudes, which follow each other, to `sums`. `room` has a register
    /// for each vector.
    #[inline(always)]
    pub(crate) fn add<V: Vector>(
        &self,
        amplitudes: &[Tile<V>],
        weights: &[f64],
        room: &mut [V],
        sums: &mut [V],
    ) {
        let mut entries = self.entries.get::<V::Real>().as_chunks::<GROUP>().0;
        let mut totals = [V::zero(); GROUP];
        for row in 0..self.size {
            let density = &mut room[..=row];
            for (helicity, (amplitude, &weight)) in
                amplitudes.chunks_exact(self.size).zip(weights).enumerate()
            {
                let weighted = super::scaled(V::splat(Real::from_double(weight)), amplitude[row]);
                for (entry, &other) in density.iter_mut().zip(amplitude) {
                    *entry = if helicity == 0 {
                        overlap(weighted, other)
                    } else {
                        entry.add(overlap(weighted, other))
                    };
                }
            }
            self.add_row(row, density, &mut entries, &mut totals, sums);
        }
    }

    /// Adds twice the forms between two amplitudes: their real parts to the first half of `sums`, and their imaginary
    /// parts to the second. `room` has two registers for each vector.
    #[inline(always)]
    pub(crate) fn add_pair<V: Vector>(&self, [bra, ket]: [&[Tile<V>]; 2], room: &mut [V], sums: &mut [V]) {
        let mut entries = [self.entries.get::<V::Real>().as_chunks::<GROUP>().0; 2];
        let (mut totals, (re_sums, im_sums)) = ([[V::zero(); GROUP]; 2], sums.split_at_mut(self.sums));
        let (re, im) = room.split_at_mut(self.size);
        for row in 0..self.size {
            let (re, im) = (&mut re[..=row], &mut im[..=row]);
            for ((re, im), (&other_bra, &other_ket)) in re.iter_mut().zip(&mut *im).zip(bra.iter().zip(ket)) {
                [*re, *im] =
                    add_product(bra[row], other_ket, add_product(other_bra, ket[row], [V::zero(); 2]));
            }
            self.add_row(row, re, &mut entries[0], &mut totals[0], re_sums);
            self.add_row(row, im, &mut entries[1], &mut totals[1], im_sums);
        }
    }

    /// Takes a row's entries from the front of `entries`.
    #[inline(always)]
    fn add_row<V: Vector>(
        &self,
        row: usize,
        density: &[V],
        entries: &mut &[[V::Real; GROUP]],
        totals: &mut [V; GROUP],
        sums: &mut [V],
    ) {
        for group in 0..self.groups {
            let columns;
            (columns, *entries) = entries.split_at(row + 1);
            for (entries, &entry) in columns.iter().zip(density) {
                for form in 0..GROUP {
                    totals[form] = V::splat(entries[form]).mul_add(entry, totals[form]);
                }
            }
            // A single group stays in the registers to the end.
            if self.groups > 1 || row + 1 == self.size {
                let finished = std::mem::replace(totals, [V::zero(); GROUP]);
                for (sum, total) in sums[group * GROUP..].iter_mut().zip(finished) {
                    *sum = sum.add(total);
                }
            }
        }
    }
}
