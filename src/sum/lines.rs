//! Colour sums for vectors that are one line: all orderings of the gluons on a trace or a quark line.
//!
//! Such a scalar product depends only on the permutation between two orderings. So the matrix is a
//! convolution, which a Fourier transform on the symmetric group turns into one small block per shape.

use num_complex::Complex64;
use pulp::Arch;

use super::kernels::fourier;
use super::kernels::tile::{Form, Tile, WIDTH};
use super::workspace::Workspace;
use super::young::{self, Level};
use crate::error::Result;
use crate::parallel;

/// The place of a line among all orderings, if the permutation `next` is a single cycle.
pub(super) fn place_of(next: &[u8]) -> Option<u32> {
    let mut positions = [0_u8; 16];
    let mut item = next[0];
    for position in 1..next.len() as u8 {
        if item == 0 {
            return None;
        }
        positions[usize::from(item)] = position;
        item = next[usize::from(item)];
    }
    let positions = &positions[1..next.len()];
    let digit = |k: usize| positions[..k].iter().filter(|&&earlier| earlier < positions[k]).count();
    Some((0..positions.len()).fold(0, |place, k| place * (k + 1) + digit(k)) as u32)
}

pub(super) struct Lines {
    /// The structure at each place.
    structures: Vec<u32>,
    levels: Vec<Level>,
    /// Each shape's offset in the transform, its dimension and its block of the matrix.
    blocks: Vec<(usize, usize, Form)>,
    /// A block and the first of `WIDTH` columns.
    jobs: Vec<(usize, usize)>,
    tiles_needed: usize,
}

impl Lines {
    /// `row_of` returns a structure's scalar products with all structures.
    pub(super) fn new(
        letters: usize,
        places: &[u32],
        workspace: &mut Workspace,
        row_of: impl FnOnce(usize) -> Result<Vec<Complex64>>,
    ) -> Result<Self> {
        let mut structures = vec![0; places.len()];
        (0..).zip(places).for_each(|(structure, &place)| structures[place as usize] = structure);
        // The identity has the highest digits.
        let row = row_of(structures[places.len() - 1] as usize)?;
        let (levels, dimensions) = young::levels(letters);
        let sources =
            levels.iter().flat_map(|level| level.sources.iter().map(|source| source.dimension * level.boxes));
        let tiles_needed = sources.chain(dimensions.iter().map(|dimension| 2 * dimension)).max().unwrap_or(0);
        let mut lines = Self { structures, levels, blocks: Vec::new(), jobs: Vec::new(), tiles_needed };

        let [first, second] = workspace.buffers.split(places.len())?;
        let tiles = workspace.tiles.for_threads(1, tiles_needed);
        let transform = lines.transform(Arch::new(), &row, [first, second], tiles);
        let mut offset = 0;
        for dimension in dimensions {
            let weight = dimension as f64 / places.len() as f64;
            let form =
                Form::new(dimension, |row, column| weight * transform[offset + row * dimension + column].re);
            lines.jobs.extend((0..dimension).step_by(WIDTH).map(|first| (lines.blocks.len(), first)));
            lines.blocks.push((offset, dimension, form));
            offset += dimension * dimension;
        }
        Ok(lines)
    }

    fn transform<'a>(
        &self,
        arch: Arch,
        vector: &[Complex64],
        [first, second]: [&'a mut [Complex64]; 2],
        tiles: &mut [Vec<Tile>],
    ) -> &'a [Complex64] {
        first
            .iter_mut()
            .zip(&self.structures)
            .for_each(|(entry, &structure)| *entry = vector[structure as usize]);
        if fourier::transform(arch, &self.levels, [first, second], tiles) == 0 { first } else { second }
    }

    /// bra† C ket, or the square of `ket`.
    pub(super) fn product(
        &self,
        arch: Arch,
        threads: usize,
        workspace: &mut Workspace,
        bra: Option<&[Complex64]>,
        ket: &[Complex64],
    ) -> Result<Complex64> {
        let tiles = workspace.tiles.for_threads(threads, self.tiles_needed);
        let (bra, ket) = match bra {
            None => (None, self.transform(arch, ket, workspace.buffers.split(ket.len())?, tiles)),
            Some(bra) => {
                let [a, b, c, d] = workspace.buffers.split(ket.len())?;
                (Some(self.transform(arch, bra, [a, b], tiles)), self.transform(arch, ket, [c, d], tiles))
            }
        };
        let parts = workspace.parts.zeroed(self.jobs.len());
        parallel::team(tiles, |member, tiles| {
            member.share(self.jobs.len(), |job| {
                *parallel::lock(&parts[job]) = self.block_product(arch, self.jobs[job], bra, ket, tiles);
            });
        });
        Ok(parts.iter().map(|part| *parallel::lock(part)).sum())
    }

    fn block_product(
        &self,
        arch: Arch,
        (block, first): (usize, usize),
        bra: Option<&[Complex64]>,
        ket: &[Complex64],
        tiles: &mut [Tile],
    ) -> Complex64 {
        let (offset, dimension, ref form) = self.blocks[block];
        let count = WIDTH.min(dimension - first);
        let load = |tiles: &mut [Tile], transform: &[Complex64]| {
            for (tile, row) in tiles.iter_mut().zip(transform[offset..].chunks(dimension).take(dimension)) {
                tile.0[..count].copy_from_slice(&row[first..first + count]);
                tile.0[count..].fill(Complex64::ZERO);
            }
        };
        let half = |bra: &[Tile], ket: &[Tile]| form.apply(arch, bra, ket).iter().sum::<f64>();
        let (kets, bras) = tiles.split_at_mut(dimension);
        load(kets, ket);
        let Some(bra) = bra else { return half(kets, kets).into() };
        load(bras, bra);
        let re = half(bras, kets) + half(kets, bras);
        // Im(u†Cv) = Re((iu)†Cv)
        bras[..dimension].iter_mut().flat_map(|tile| &mut tile.0).for_each(|entry| *entry *= Complex64::I);
        0.5 * Complex64::new(re, half(bras, kets) + half(kets, bras))
    }
}
