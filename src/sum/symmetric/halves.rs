//! The transform of a single vector, which has no events to fill the lanes with.
//!
//! The first half transforms the first letters, with the cosets of their permutations side by side. It leaves
//! a square matrix for each coset and shape. The second half goes on along the rows of those matrices, and
//! never mixes two rows, so now the rows lie side by side.

use num_complex::Complex64;

use super::fourier::{TransformBuilder, TransformRow};
use super::spectrum::{IrreducibleParts, Rotate, Spectrum};
use super::symmetry::SymmetryGroup;
use super::young::{BOX, YoungDiagrams};
use crate::error::Result;
use crate::permutation::factorial;
use crate::runtime::simd::{Kernel, MAX_LANES, Vector, Width};
use crate::runtime::{memory, parallel};
use crate::sum::kernels::butterflies::RowSlot;
use crate::sum::kernels::rotations::Rotations;
use crate::sum::kernels::transposition::transpose;
use crate::sum::kernels::{tiles, tiles_mut, what};
use crate::sum::method::Call;

/// A register's worth of the rows of one shape's matrices.
pub(super) struct Band {
    /// Its index among the shapes and their spectra.
    pub(super) shape: usize,
    pub(super) first_row: usize,
    pub(super) rows: usize,
    /// Where its tiles start in each chunk of the middle buffer.
    pub(super) start: usize,
}

pub(super) struct Halves {
    pub(super) width: Width,
    /// The size of a coset.
    orderings: usize,
    cosets: usize,
    rotations: Rotations,
    /// For each shape, its rows in order.
    matrices: Vec<Vec<TransformRow>>,
    /// The tiles that a register's worth of cosets leaves in the middle buffer.
    chunk: usize,
    pub(super) bands: Vec<Band>,
    pub(super) spectra: Vec<Spectrum>,
}

/// The fractions of the lanes that are in use in the two halves, if the first takes `letters`.
pub(super) fn lanes_in_use(group: SymmetryGroup, letters: usize, lanes: usize) -> [f64; 2] {
    let cosets = group.slots() / factorial(letters);
    let padded: usize =
        YoungDiagrams::up_to(letters).of(letters).map(|(_, size)| size * size.next_multiple_of(lanes)).sum();
    [cosets as f64 / cosets.next_multiple_of(lanes) as f64, factorial(letters) as f64 / padded as f64]
}

impl Halves {
    pub(super) fn new(decomposition: &IrreducibleParts, letters: usize, width: Width) -> Result<Self> {
        let (shapes, lanes, orderings) = (&decomposition.shapes, width.lanes(), factorial(letters));
        let cosets = decomposition.group.slots() / orderings;
        let mut builder = TransformBuilder::new(shapes, BOX, 1);
        let mut parts = builder.transform(letters, 0)?;
        parts.sort_by_key(|part| (shapes.index_of(part.shape, letters), part.index));
        let (mut parts, mut matrices, mut bands, mut chunk) = (parts.into_iter(), Vec::new(), Vec::new(), 0);
        for (shape, (_, size)) in shapes.of(letters).enumerate() {
            matrices.push(parts.by_ref().take(size).collect());
            for first_row in (0..size).step_by(lanes) {
                bands.push(Band { shape, first_row, rows: lanes.min(size - first_row), start: chunk });
                chunk += lanes * size;
            }
        }
        let spectrum = |(shape, size): (u64, usize)| {
            let slot = |row: usize| RowSlot::new(row / (lanes * size) * chunk + row % (lanes * size), false);
            Spectrum::new(
                decomposition,
                shape,
                letters,
                memory::collected((0..cosets * size).map(slot), what)?,
            )
        };
        let spectra = shapes.of(letters).map(spectrum).collect::<Result<_>>()?;
        Ok(Self { width, orderings, cosets, rotations: builder.finish()?, matrices, chunk, bands, spectra })
    }

    pub(super) fn tile_bytes(&self) -> usize {
        2 * self.width.bytes()
    }

    pub(super) fn middle_bytes(&self) -> usize {
        self.cosets.div_ceil(self.width.lanes()) * self.chunk * self.tile_bytes()
    }

    /// The slots of the cosets that one chunk has in its lanes.
    fn slots_of(&self, chunk: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
        let cosets = (chunk * self.width.lanes()..self.cosets).take(self.width.lanes());
        cosets.map(|coset| coset * self.orderings..(coset + 1) * self.orderings)
    }

    /// The first half, of the vector that has `component` in each slot.
    pub(super) fn transform(
        &self,
        call: Call,
        component: impl Fn(usize) -> Complex64 + Sync,
        middle: &mut [u8],
    ) -> Result<()> {
        let (lanes, chunks) = (self.width.lanes(), middle.chunks_mut(self.chunk * self.tile_bytes()));
        parallel::for_each(
            call.threads.min(chunks.len()),
            chunks.enumerate(),
            || (),
            |(), (index, chunk)| {
                call.pools.jobs.with(|buffer| {
                    let [rows] = buffer.split([(self.orderings + 1) * self.tile_bytes()])?;
                    let numbers: &mut [f64] = bytemuck::cast_slice_mut(rows);
                    let cosets = self.slots_of(index).count();
                    let first = index * lanes * self.orderings;
                    for (row, tile) in numbers.chunks_exact_mut(2 * lanes).enumerate() {
                        let (re, im) = tile.split_at_mut(lanes);
                        let count = if row < self.orderings { cosets } else { 0 };
                        for (lane, (re, im)) in re.iter_mut().zip(im).enumerate() {
                            let z = if lane < count {
                                component(first + lane * self.orderings + row)
                            } else {
                                Complex64::ZERO
                            };
                            (*re, *im) = (z.re, z.im);
                        }
                    }
                    self.width.run(Rotate { rotations: &self.rotations, rows, is_inverse: false });
                    self.width.isa.run(Turn { halves: self, from: rows, to: chunk, is_inverse: false });
                    Ok(())
                })
            },
        )
    }

    /// Undoes [`Self::transform`], and hands each slot's component to `take`.
    pub(super) fn transform_back(
        &self,
        call: Call,
        middle: &[u8],
        mut take: impl FnMut(usize, Complex64),
    ) -> Result<()> {
        let lanes = self.width.lanes();
        call.pools.jobs.with(|buffer| {
            let [rows] = buffer.split([(self.orderings + 1) * self.tile_bytes()])?;
            for (index, chunk) in middle.chunks(self.chunk * self.tile_bytes()).enumerate() {
                self.width.isa.run(Turn { halves: self, from: chunk, to: rows, is_inverse: true });
                self.width.run(Rotate { rotations: &self.rotations, rows, is_inverse: true });
                for (lane, slots) in self.slots_of(index).enumerate() {
                    for (slot, tile) in
                        slots.zip(bytemuck::cast_slice::<_, f64>(rows).chunks_exact(2 * lanes))
                    {
                        take(slot, Complex64::new(tile[lane], tile[lanes + lane]));
                    }
                }
            }
            Ok(())
        })
    }
}

/// Between the rows of the first half and a chunk of the middle buffer.
struct Turn<'a> {
    halves: &'a Halves,
    from: &'a [u8],
    to: &'a mut [u8],
    is_inverse: bool,
}

impl Kernel for Turn<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (halves, from, to) = (self.halves, tiles::<V>(self.from), tiles_mut::<V>(self.to));
        for band in &halves.bands {
            let matrix = &halves.matrices[band.shape];
            // The blank row stands in for those beyond the matrix.
            let (mut rows, mut cosets) = ([halves.orderings; MAX_LANES], [0; MAX_LANES]);
            for column in 0..matrix.len() {
                for (row, part) in rows.iter_mut().zip(&matrix[band.first_row..][..band.rows]) {
                    *row = part.rows[column] as usize;
                }
                for (lane, coset) in cosets[..V::LANES].iter_mut().enumerate() {
                    *coset = band.start + lane * matrix.len() + column;
                }
                let (sources, targets) = if self.is_inverse { (&cosets, &rows) } else { (&rows, &cosets) };
                transpose(from, sources, to, targets);
            }
        }
    }
}
