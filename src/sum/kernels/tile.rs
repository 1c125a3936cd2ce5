//! Matrices applied to sixteen vectors at once, which lie side by side in the vector registers.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};

/// The number of vectors that are treated together.
pub(crate) const WIDTH: usize = 16;
/// Matrix rows that share the loads of the vectors.
const PANEL: usize = 4;

/// Matrix columns whose tiles stay in the first-level cache while all rows pass.
const COLUMNS: usize = 64;

/// One component of each of the vectors.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Tile(pub(crate) [Complex64; WIDTH]);

impl Tile {
    pub(crate) const ZERO: Self = Self([Complex64::ZERO; WIDTH]);

    #[inline(always)]
    fn registers<S: Simd>(&self) -> &[S::f64s] {
        S::as_simd_f64s(bytemuck::cast_slice(&self.0)).0
    }

    #[inline(always)]
    fn registers_mut<S: Simd>(&mut self) -> &mut [S::f64s] {
        S::as_mut_simd_f64s(bytemuck::cast_slice_mut(&mut self.0)).0
    }
}

/// The sum of `coefficient` times `tiles[index]` over the terms.
#[inline(always)]
pub(super) fn combination<S: Simd>(simd: S, terms: &[(u32, f64)], tiles: &[Tile]) -> Tile {
    let mut result = Tile::ZERO;
    for (part, sums) in result.registers_mut::<S>().as_chunks_mut::<4>().0.iter_mut().enumerate() {
        // Two sets of sums, so that one addition need not wait for the last.
        let mut both = [[simd.splat_f64s(0.0); 4]; 2];
        let (pairs, odd) = terms.as_chunks::<2>();
        for &[first, second] in pairs {
            add_multiple(simd, &mut both[0], first, tiles, part);
            add_multiple(simd, &mut both[1], second, tiles, part);
        }
        for &term in odd {
            add_multiple(simd, &mut both[0], term, tiles, part);
        }
        for k in 0..4 {
            sums[k] = simd.add_f64s(both[0][k], both[1][k]);
        }
    }
    result
}

#[inline(always)]
fn add_multiple<S: Simd>(
    simd: S,
    sums: &mut [S::f64s; 4],
    (index, factor): (u32, f64),
    tiles: &[Tile],
    part: usize,
) {
    let values = tiles[index as usize].registers::<S>().as_chunks::<4>().0[part];
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum = simd.mul_add_e_f64s(simd.splat_f64s(factor), value, *sum);
    }
}

/// A symmetric matrix as its diagonal plus twice its lower triangle, a few rows side by side.
pub(crate) struct Form {
    size: usize,
    panels: Vec<[f64; PANEL]>,
}

/// The triangle in the order in which it is stored and applied: a panel's first row, and some columns.
#[inline(always)]
fn pieces(size: usize) -> impl Iterator<Item = (usize, std::ops::Range<usize>)> {
    (0..size).step_by(COLUMNS).flat_map(move |left| {
        (left..size)
            .step_by(PANEL)
            .map(move |first| (first, left..size.min(left + COLUMNS).min(first + PANEL)))
    })
}

impl Form {
    pub(crate) fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let weighted = |row: usize, column: usize| match row.cmp(&column) {
            _ if row >= size => 0.0,
            std::cmp::Ordering::Less => 0.0,
            std::cmp::Ordering::Equal => entry(row, column),
            std::cmp::Ordering::Greater => 2.0 * entry(row, column),
        };
        let columns = pieces(size).flat_map(|(first, columns)| columns.map(move |column| (first, column)));
        let panels = columns.map(|(first, column)| std::array::from_fn(|k| weighted(first + k, column)));
        Self { size, panels: panels.collect() }
    }

    /// Re(bra† L ket) for each of the vectors, where L is this triangle. For equal arguments it is v†Cv.
    pub(crate) fn apply(&self, arch: Arch, bra: &[Tile], ket: &[Tile]) -> [f64; WIDTH] {
        let parts = arch.dispatch(Apply { form: self, bra: &bra[..self.size], ket: &ket[..self.size] });
        parts.0.map(|part| part.re + part.im)
    }
}

struct Apply<'a> {
    form: &'a Form,
    bra: &'a [Tile],
    ket: &'a [Tile],
}

impl WithSimd for Apply<'_> {
    type Output = Tile;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Tile {
        if S::REGISTER_COUNT >= 32 {
            self.with_registers::<S, 4>(simd)
        } else {
            self.with_registers::<S, 2>(simd)
        }
    }
}

impl Apply<'_> {
    /// Keeps `PANEL` × `N` sums in registers.
    #[inline(always)]
    fn with_registers<S: Simd, const N: usize>(self, simd: S) -> Tile {
        let mut result = Tile::ZERO;
        let mut panels = &self.form.panels[..];
        for (first, columns) in pieces(self.form.size) {
            let panel;
            (panel, panels) = panels.split_at(columns.len());
            let bra_rows = &self.bra[first..];
            let ket = &self.ket[columns];
            for (part, totals) in result.registers_mut::<S>().as_chunks_mut::<N>().0.iter_mut().enumerate() {
                let mut sums = [[simd.splat_f64s(0.0); N]; PANEL];
                for (entries, tile) in panel.iter().zip(ket) {
                    let values = tile.registers::<S>().as_chunks::<N>().0[part];
                    for (row, k) in (0..PANEL * N).map(|at| (at / N, at % N)) {
                        sums[row][k] =
                            simd.mul_add_e_f64s(simd.splat_f64s(entries[row]), values[k], sums[row][k]);
                    }
                }
                for (row, k) in (0..PANEL * N).map(|at| (at / N, at % N)) {
                    // The rows past the end have sums of zero.
                    let values =
                        &bra_rows[row.min(bra_rows.len() - 1)].registers::<S>().as_chunks::<N>().0[part];
                    totals[k] = simd.mul_add_e_f64s(sums[row][k], values[k], totals[k]);
                }
            }
        }
        result
    }
}
