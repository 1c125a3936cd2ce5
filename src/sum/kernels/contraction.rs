//! Some rows times a tall matrix.

use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Isa, Kernel, Real, Vector};

/// With a panel's registers, the most sums that sixteen registers hold beside their factors.
pub(crate) const ROWS_AT_ONCE: usize = 6;
const PANEL_REGISTERS: usize = 2;
/// So many entries of all rows stay in the cache while they meet each panel.
const CACHED: usize = 256;

/// A matrix in panels of a few columns, so that the kernel reads it in order.
pub(crate) struct Panels {
    isa: Isa,
    height: usize,
    /// The number of columns, padded to whole registers.
    width: usize,
    entries: Vec<f64>,
}

impl Panels {
    pub(crate) fn zeros(isa: Isa, height: usize, columns: usize, what: impl Fn() -> String) -> Result<Self> {
        let width = columns.next_multiple_of(isa.lanes());
        Ok(Self { isa, height, width, entries: memory::filled(height * width, 0.0, what)? })
    }

    /// The columns with their padding.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn set_column(&mut self, column: usize, mut entries: impl Iterator<Item = f64>) {
        let (width, full) = (self.width, PANEL_REGISTERS * self.isa.lanes());
        let (first, panel_width) = (column / full * full, full.min(width - column / full * full));
        for block in self.entries.chunks_mut(CACHED * width) {
            let height = block.len() / width;
            let panel = block[first * height..][..panel_width * height].chunks_mut(panel_width);
            panel.zip(&mut entries).for_each(|(row, entry)| row[column - first] = entry);
        }
    }

    /// `rows` holds one group of rows after the other, with those of a group side by side. `results` gets a row for
    /// each, and tells how many groups there are.
    pub(crate) fn contract(&self, rows: &[[f64; ROWS_AT_ONCE]], results: &mut [f64]) {
        results.fill(0.0);
        self.isa.run(Contraction { panels: self, rows, results });
    }
}

struct Contraction<'a> {
    panels: &'a Panels,
    rows: &'a [[f64; ROWS_AT_ONCE]],
    results: &'a mut [f64],
}

impl Kernel for Contraction<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (Panels { height, width, entries, .. }, full) = (self.panels, PANEL_REGISTERS * V::LANES);
        for (from, block) in (0..).step_by(CACHED).zip(entries.chunks(CACHED * width)) {
            let panels = block.chunks(block.len() / width * full);
            for (first, panel) in (0..).step_by(full).zip(panels) {
                for (rows, results) in
                    self.rows.chunks(*height).zip(self.results.chunks_mut(ROWS_AT_ONCE * width))
                {
                    match (width - first) / V::LANES {
                        1 => add_products::<V, 1>(&rows[from..], panel, first, results),
                        _ => add_products::<V, PANEL_REGISTERS>(&rows[from..], panel, first, results),
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_products<V: Vector, const REGISTERS: usize>(
    rows: &[[f64; ROWS_AT_ONCE]],
    panel: &[f64],
    first: usize,
    results: &mut [f64],
) {
    let (width, panel_width) = (results.len() / ROWS_AT_ONCE, REGISTERS * V::LANES);
    let mut sums = [[V::zero(); REGISTERS]; ROWS_AT_ONCE];
    for (entries, columns) in rows.iter().zip(panel.chunks_exact(panel_width)) {
        let columns: &[V::Real] = bytemuck::cast_slice(columns);
        for (sums, &entry) in sums.iter_mut().zip(entries) {
            let entry = V::splat(V::Real::from_double(entry));
            for (at, sum) in sums.iter_mut().enumerate() {
                *sum = entry.mul_add(V::load(&columns[at * V::LANES..]), *sum);
            }
        }
    }
    for (sums, results) in sums.iter().zip(results.chunks_mut(width)) {
        let sums: &[f64] = bytemuck::cast_slice(sums);
        results[first..first + panel_width].iter_mut().zip(sums).for_each(|(result, sum)| *result += sum);
    }
}
