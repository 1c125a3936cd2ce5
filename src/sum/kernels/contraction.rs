//! A few rows times a tall and narrow matrix.

use crate::simd::{Isa, Kernel, Real, Vector};

pub(in crate::sum) const ROWS_AT_ONCE: usize = 4;

/// `rows` holds the rows side by side. The width of `matrix` is whole registers, and `results` has that for each row.
pub(in crate::sum) fn contract(isa: Isa, rows: &[[f64; ROWS_AT_ONCE]], matrix: &[f64], results: &mut [f64]) {
    isa.run(Contraction { rows, matrix, results });
}

struct Contraction<'a> {
    rows: &'a [[f64; ROWS_AT_ONCE]],
    matrix: &'a [f64],
    results: &'a mut [f64],
}

impl Kernel for Contraction<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let registers = self.results.len() / ROWS_AT_ONCE / V::LANES;
        for first in (0..registers).step_by(3) {
            match registers - first {
                1 => self.columns::<V, 1>(first * V::LANES),
                2 => self.columns::<V, 2>(first * V::LANES),
                _ => self.columns::<V, 3>(first * V::LANES),
            }
        }
    }
}

impl Contraction<'_> {
    #[inline(always)]
    fn columns<V: Vector, const REGISTERS: usize>(&mut self, first: usize) {
        let width = self.results.len() / ROWS_AT_ONCE;
        let mut sums = [[V::zero(); REGISTERS]; ROWS_AT_ONCE];
        for (entries, columns) in self.rows.iter().zip(self.matrix.chunks_exact(width)) {
            let columns: &[V::Real] = bytemuck::cast_slice(&columns[first..first + REGISTERS * V::LANES]);
            for (sums, &entry) in sums.iter_mut().zip(entries) {
                let entry = V::splat(V::Real::from_double(entry));
                for (at, sum) in sums.iter_mut().enumerate() {
                    *sum = entry.mul_add(V::load(&columns[at * V::LANES..]), *sum);
                }
            }
        }
        for (sums, results) in sums.iter().zip(self.results.chunks_mut(width)) {
            results[first..first + REGISTERS * V::LANES].copy_from_slice(bytemuck::cast_slice(sums));
        }
    }
}
