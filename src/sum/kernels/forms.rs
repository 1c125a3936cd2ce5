//! The blocks of a block-diagonal symmetric matrix, applied to tiles.

use super::{Numbers, RowIndices, Tile, add, add_product, mul_add, scaled, what};
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::Vector;

/// Matrix rows that share the loads of the tiles.
pub(crate) const PANEL: usize = 4;

/// The place and the size of one block.
#[derive(Clone, Copy)]
pub(crate) struct FormBlock {
    start: usize,
    pub(crate) size: usize,
}

impl FormBlock {
    fn panels(self) -> usize {
        self.size.div_ceil(PANEL)
    }
}

/// Each block is its diagonal plus twice its lower triangle. A panel has its rows side by side, up to the diagonal.
#[derive(Default)]
pub(crate) struct FormBlocks {
    pub(crate) entries: Numbers,
}

fn entries_before(panel: usize) -> usize {
    PANEL * PANEL * panel * (panel + 1) / 2
}

impl FormBlocks {
    /// Blocks of zeros.
    pub(crate) fn new(sizes: impl Iterator<Item = usize>) -> Result<(Self, Vec<FormBlock>)> {
        let (mut blocks, mut end) = (Self::default(), 0);
        let mut place = |size: usize| {
            let start = end;
            end += entries_before(size.div_ceil(PANEL));
            FormBlock { start, size }
        };
        let places = sizes.map(&mut place).collect();
        blocks.entries.doubles = memory::filled(end, 0.0, what)?;
        Ok((blocks, places))
    }

    /// Sets an entry and its mirror image, if it is on or below the diagonal.
    #[inline]
    pub(crate) fn set(&mut self, block: FormBlock, row: usize, column: usize, entry: f64) {
        if column <= row {
            let at = block.start + entries_before(row / PANEL) + column * PANEL + row % PANEL;
            self.entries.doubles[at] = if column < row { 2.0 * entry } else { entry };
        }
    }
}

/// The uses of the blocks: for each, the rows that it acts on.
#[derive(Default)]
pub(crate) struct Forms {
    uses: Vec<FormBlock>,
    rows: RowIndices,
}

impl Forms {
    /// `blank` is a row of zeros, which fills up the last panel.
    pub(crate) fn add(&mut self, block: FormBlock, rows: &[u32], blank: u32) -> Result<()> {
        assert_eq!(rows.len(), block.size);
        self.rows.extend(rows)?;
        self.rows.extend(&[blank; PANEL][..block.panels() * PANEL - block.size])?;
        memory::push(&mut self.uses, block, what)
    }

    /// Each use of a block, with its rows.
    pub(crate) fn uses(&self) -> impl Iterator<Item = (FormBlock, &[u32])> {
        self.uses.iter().scan(self.rows.among(usize::MAX), |rows, &block| {
            Some((block, &rows.split_off(..block.panels() * PANEL)?[..block.size]))
        })
    }

    /// x† M x in each lane.
    #[inline(always)]
    pub(crate) fn squares<V: Vector>(&self, blocks: &FormBlocks, x: &[Tile<V>]) -> V {
        let (mut all_rows, mut total) = (self.rows.among(x.len()), [V::zero(); 2]);
        for block in &self.uses {
            let rows;
            (rows, all_rows) = all_rows.split_at(block.panels() * PANEL);
            let mut entries = blocks.entries.get::<V::Real>()[block.start..].as_chunks::<PANEL>().0;
            for panel in 0..block.panels() {
                let panel_entries;
                (panel_entries, entries) = entries.split_at((panel + 1) * PANEL);
                // SAFETY: the rows are among the tiles.
                unsafe {
                    match block.size - panel * PANEL {
                        1 => add_panel::<V, 1>(panel_entries, rows, x, &mut total),
                        2 => add_panel::<V, 2>(panel_entries, rows, x, &mut total),
                        3 => add_panel::<V, 3>(panel_entries, rows, x, &mut total),
                        _ => add_panel::<V, PANEL>(panel_entries, rows, x, &mut total),
                    }
                }
            }
        }
        total[0].add(total[1])
    }

    /// 2 y† M x in each lane.
    #[inline(always)]
    pub(crate) fn twice_products<V: Vector>(
        &self,
        blocks: &FormBlocks,
        y: &[Tile<V>],
        x: &[Tile<V>],
    ) -> Tile<V> {
        let (mut all_rows, y, mut total) = (self.rows.among(x.len()), &y[..x.len()], [V::zero(); 2]);
        for block in &self.uses {
            let rows;
            (rows, all_rows) = all_rows.split_at(block.panels() * PANEL);
            let entries = blocks.entries.get::<V::Real>()[block.start..].as_chunks::<PANEL>().0;
            let rows = &rows[..block.size];
            for panel in 0..block.panels() {
                // SAFETY: the rows are among the tiles of both.
                let term = unsafe {
                    match block.size - panel * PANEL {
                        1 => panel_product::<V, 1>(entries, panel, rows, [y, x]),
                        2 => panel_product::<V, 2>(entries, panel, rows, [y, x]),
                        3 => panel_product::<V, 3>(entries, panel, rows, [y, x]),
                        _ => panel_product::<V, PANEL>(entries, panel, rows, [y, x]),
                    }
                };
                total = add(total, term);
            }
        }
        total
    }

    /// Adds 2 M x to y.
    #[inline(always)]
    pub(crate) fn add_twice<V: Vector>(&self, blocks: &FormBlocks, x: &[Tile<V>], y: &mut [Tile<V>]) {
        let (mut all_rows, y) = (self.rows.among(x.len()), &mut y[..x.len()]);
        for block in &self.uses {
            let rows;
            (rows, all_rows) = all_rows.split_at(block.panels() * PANEL);
            let mut entries = blocks.entries.get::<V::Real>()[block.start..].as_chunks::<PANEL>().0;
            for (panel, panel_rows) in rows.as_chunks::<PANEL>().0.iter().enumerate() {
                let columns;
                (columns, entries) = entries.split_at((panel + 1) * PANEL);
                let (mut sums, mut values) = ([[V::zero(); 2]; PANEL], [[V::zero(); 2]; PANEL]);
                for k in 0..PANEL {
                    values[k] = x[panel_rows[k] as usize];
                }
                for (entries, &row) in columns.iter().zip(rows) {
                    // SAFETY: the rows are among the tiles of both.
                    let (value, result) =
                        unsafe { (*x.get_unchecked(row as usize), y.get_unchecked_mut(row as usize)) };
                    let mut mirrored = scaled(V::splat(entries[0]), values[0]);
                    for k in 0..PANEL {
                        sums[k] = mul_add(V::splat(entries[k]), value, sums[k]);
                        if k > 0 {
                            mirrored = mul_add(V::splat(entries[k]), values[k], mirrored);
                        }
                    }
                    *result = add(*result, mirrored);
                }
                for k in 0..PANEL {
                    y[panel_rows[k] as usize] = add(y[panel_rows[k] as usize], sums[k]);
                }
            }
        }
    }
}

/// Adds the terms of the first `N` rows of a panel to `total`.
///
/// # Safety
/// The rows are among the tiles.
#[inline(always)]
unsafe fn add_panel<V: Vector, const N: usize>(
    entries: &[[V::Real; PANEL]],
    rows: &[u32],
    x: &[Tile<V>],
    total: &mut Tile<V>,
) {
    let (before, corner) = entries.split_at(entries.len() - PANEL);
    let (panel_rows, mut sums, mut values) =
        (&rows[before.len()..][..N], [[V::zero(); 2]; N], [[V::zero(); 2]; N]);
    for (entries, &row) in before.iter().zip(rows) {
        // SAFETY: the caller's promise.
        let value = unsafe { *x.get_unchecked(row as usize) };
        for k in 0..N {
            sums[k] = mul_add(V::splat(entries[k]), value, sums[k]);
        }
    }
    for k in 0..N {
        // SAFETY: the caller's promise.
        values[k] = unsafe { *x.get_unchecked(panel_rows[k] as usize) };
    }
    for part in 0..2 {
        for at in 0..N * N {
            let (column, k) = (at / N, at % N);
            if k >= column {
                sums[k][part] = V::splat(corner[column][k]).mul_add(values[column][part], sums[k][part]);
            }
        }
        for k in 0..N {
            total[part] = sums[k][part].mul_add(values[k][part], total[part]);
        }
    }
}

/// The terms of 2 y† M x from the first `N` rows of a block's panel. Beyond the diagonal, those rows are columns of
/// the later panels.
///
/// # Safety
/// The rows are among the tiles of both.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "the index is the inner one")]
unsafe fn panel_product<V: Vector, const N: usize>(
    entries: &[[V::Real; PANEL]],
    panel: usize,
    rows: &[u32],
    [y, x]: [&[Tile<V>]; 2],
) -> Tile<V> {
    // SAFETY: the caller's promise.
    let tile = |tiles: &[Tile<V>], row: u32| unsafe { *tiles.get_unchecked(row as usize) };
    let (first, mut start) = (panel * PANEL, entries_before(panel) / PANEL);
    let (before, corner) = entries[start..][..first + PANEL].split_at(first);
    let (panel_rows, mut sums) = (&rows[first..][..N], [[V::zero(); 2]; N]);
    for column in 0..N {
        let value = tile(x, panel_rows[column]);
        for k in 0..N {
            let entry = V::splat(corner[column.min(k)][column.max(k)]);
            let entry = if k == column { entry.add(entry) } else { entry };
            sums[k] = if column == 0 { scaled(entry, value) } else { mul_add(entry, value, sums[k]) };
        }
    }
    for (entries, &row) in before.iter().zip(rows) {
        let value = tile(x, row);
        for k in 0..N {
            sums[k] = mul_add(V::splat(entries[k]), value, sums[k]);
        }
    }
    let mut later = first + PANEL;
    while N == PANEL && later < rows.len() {
        start += later;
        let columns = &entries[start + first..][..PANEL];
        for (at, &row) in (0..PANEL).zip(&rows[later..]) {
            let value = tile(x, row);
            for k in 0..N {
                sums[k] = mul_add(V::splat(columns[k][at]), value, sums[k]);
            }
        }
        later += PANEL;
    }
    let mut total = [V::zero(); 2];
    for k in 0..N {
        total = add_product(tile(y, panel_rows[k]), sums[k], total);
    }
    total
}
