//! The fast Fourier transform on the symmetric group, one subgroup at a time.
//!
//! After level k a buffer holds, for each shape of k boxes, the entries `[row][column][batch]`, where
//! the batch runs over the cosets that are still to be summed.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};

use super::shared::Shared;
use super::tile::{self, Tile, WIDTH};
use crate::parallel::{self, Member};
use crate::sum::young::Level;

/// Transforms `buffers[0]`, and returns the index of the buffer that has the result.
/// `tiles` has scratch for each thread.
pub(crate) fn transform(
    arch: Arch,
    levels: &[Level],
    buffers: [&mut [Complex64]; 2],
    tiles: &mut [Vec<Tile>],
) -> usize {
    let order = buffers[0].len();
    let buffers = buffers.map(Shared::new);
    parallel::team(tiles, |member: &mut Member, tiles| {
        let mut batch = order;
        for (index, level) in levels.iter().enumerate() {
            batch /= level.boxes;
            let (from, to) = (&buffers[index % 2], &buffers[1 - index % 2]);
            let jobs = |source: usize| (level.sources[source].dimension * batch).div_ceil(WIDTH);
            member.share((0..level.sources.len()).map(jobs).sum(), |mut job| {
                let mut source = 0;
                while job >= jobs(source) {
                    (job, source) = (job - jobs(source), source + 1);
                }
                arch.dispatch(Step { level, source, batch, first: job * WIDTH, from, to, tiles });
            });
        }
    });
    levels.len() % 2
}

/// Takes up to `WIDTH` of one smaller shape's (column, batch) pairs into every larger shape.
struct Step<'a, 'b> {
    level: &'a Level,
    source: usize,
    batch: usize,
    first: usize,
    from: &'a Shared<'b, Complex64>,
    to: &'a Shared<'b, Complex64>,
    tiles: &'a mut [Tile],
}

impl WithSimd for Step<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { level, source, batch, first, from, to, tiles } = self;
        let (source, cosets) = (&level.sources[source], level.boxes);
        let count = WIDTH.min(source.dimension * batch - first);
        let row_length = source.dimension * cosets * batch;
        // Past the end the last pair stands in, so that every lane holds a finite number.
        let (mut column, mut within) = (first / batch, first % batch);
        let offsets: [usize; WIDTH] = std::array::from_fn(|lane| {
            let offset = column * cosets * batch + within;
            if lane + 1 < count {
                (column, within) = if within + 1 == batch { (column + 1, 0) } else { (column, within + 1) };
            }
            offset
        });
        let is_contiguous = offsets[WIDTH - 1] == offsets[0] + WIDTH - 1;

        for (row, tiles) in tiles.chunks_exact_mut(cosets).take(source.dimension).enumerate() {
            // SAFETY: a level only reads this buffer.
            let entries = unsafe { from.read(source.offset * cosets * batch + row * row_length, row_length) };
            for (coset, tile) in tiles.iter_mut().enumerate() {
                let entries = &entries[coset * batch..];
                if is_contiguous {
                    tile.0.copy_from_slice(&entries[offsets[0]..][..WIDTH]);
                } else {
                    tile.0.iter_mut().zip(offsets).for_each(|(lane, offset)| *lane = entries[offset]);
                }
            }
        }
        for edge in &source.edges {
            for (row, terms) in edge.rows().enumerate() {
                let start = (edge.offset + row * edge.dimension()) * batch + first;
                let tile = tile::combination(simd, terms, tiles);
                // SAFETY: these columns and batches of the larger shape belong to this job alone.
                let entries = unsafe { to.write(start, count) };
                match entries.first_chunk_mut() {
                    Some(whole) => *whole = tile.0,
                    None => entries.copy_from_slice(&tile.0[..count]),
                }
            }
        }
    }
}
