//! Colour sums by the symmetry of the matrix.
//!
//! Renaming partons in both vectors keeps a scalar product. So in the irreducible representations of a group of
//! renamings the matrix is block diagonal, and a Fourier transform on that group takes an amplitude there.

mod detection;
mod fourier;
mod halves;
mod spectrum;
mod symmetry;
mod tree_level;
mod young;

use std::sync::Mutex;

pub(super) use detection::Symmetries;
use halves::{Band, Halves};
use num_complex::Complex64;
use spectrum::{AddSquares, ApplyTwice, Fetch, IrreducibleParts, Rotate, Spectrum, WriteProducts};
pub(super) use symmetry::{OrbitLayout, SymmetryGroup};
pub(super) use tree_level::TreeLevel;
use young::{BOX, YoungDiagrams};

use super::kernels::butterflies::{Butterflies, RowSlot};
use super::kernels::forms::FormBlocks;
use super::kernels::what;
use super::method::{Batch, Call, Costs, Method};
use crate::error::Result;
use crate::permutation::factorial;
use crate::runtime::simd::{Registers, Width, prefetch};
use crate::runtime::{memory, parallel};

/// Up to this many slots, a tile for each stays in the cache, and events go side by side.
const MAX_SLOTS_IN_TILES: usize = 24_000;
/// The most letters of the first half, whose tiles should stay in the second-level cache.
const MAX_FIRST_LETTERS: usize = 7;

pub(super) struct Symmetric {
    slots: Vec<RowSlot>,
    blocks: FormBlocks,
    halves: Halves,
    /// For events side by side.
    whole: Option<Spectrum>,
}

impl SymmetryGroup {
    /// The operations on one slot's tile for the levels of these letters: small matrices that mix a shape's
    /// corners, of which there are more the larger it is.
    fn fourier_cost(letters: std::ops::RangeInclusive<usize>) -> f64 {
        letters.map(|level| 2.0 * (level as f64 + 1.5)).sum()
    }

    /// The operations on one slot's tile to fetch it, to form the sums and differences, and to apply the blocks.
    fn block_cost(self) -> f64 {
        let triangle = |(_, dimension): (u64, usize)| {
            let size = self.orbits * dimension;
            (dimension * size * (size + 4)) as f64
        };
        let blocks: f64 = YoungDiagrams::up_to(self.letters).of(self.letters).map(triangle).sum();
        4.0 + 1.5 * self.bits as f64 + blocks / (self.orbits * self.orderings()) as f64
    }

    /// The best number of letters for the first half, and the cost of one square with it.
    fn halving(self, lanes: usize) -> (usize, f64) {
        /// Moving a component into its lane and across, and starting a pass.
        const PER_SLOT: f64 = 6.0;
        const PER_PASS: f64 = 150.0;
        let blocks = self.block_cost();
        let cost = |letters: usize| {
            let [first, second] = halves::lanes_in_use(self, letters, lanes);
            let tile = Self::fourier_cost(2..=letters) / first
                + (Self::fourier_cost(letters + 1..=self.letters) + blocks) / second;
            let passes = self.slots() / factorial(letters) / lanes + 2 * letters;
            (letters, self.slots() as f64 * (PER_SLOT + tile / lanes as f64) + PER_PASS * passes as f64)
        };
        (1..=self.letters.min(MAX_FIRST_LETTERS))
            .map(cost)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((1, f64::MAX))
    }

    /// The entries of all the blocks.
    fn entries(self) -> f64 {
        (self.orbits as f64).powi(2) * self.order() as f64 / 2.0
    }

    /// Many orbits make large blocks. There is no offer if they would take more memory than `rival_bytes`.
    pub(super) fn costs(self, lanes: usize, rival_bytes: f64) -> Costs {
        const NEGLIGIBLE_BYTES: f64 = 16e6;
        if 8.0 * self.entries() > rival_bytes.max(NEGLIGIBLE_BYTES) {
            return Costs::default();
        }
        let square = self.halving(lanes).1;
        let tile = self.slots() as f64 * (Self::fourier_cost(2..=self.letters) + self.block_cost());
        Costs {
            square: Some(square),
            apply: Some(2.2 * square),
            tile_of_squares: (self.slots() <= MAX_SLOTS_IN_TILES).then_some(tile),
            ..Costs::default()
        }
    }
}

impl Symmetric {
    /// `row_of` gets an orbit, its first vector and all the slots, and writes that vector's scalar product with each.
    pub(super) fn new(
        layout: OrbitLayout,
        offered: Costs,
        call: Call,
        mut row_of: impl FnMut(usize, RowSlot, &[RowSlot], &mut [f64]) -> Result<()>,
    ) -> Result<Self> {
        let (group, width) = (layout.group, Width { isa: call.isa, is_single: false });
        let (decomposition, mut blocks) = IrreducibleParts::new(&layout)?;
        let halves = Halves::new(&decomposition, group.halving(width.lanes()).0, width)?;
        let OrbitLayout { slots, shares, .. } = layout;
        let mut row = memory::filled(slots.len(), 0.0, what)?;
        for (orbit, share) in shares.iter().enumerate() {
            // The identity is the last of the permutations.
            row_of(orbit, slots[orbit * group.order() + group.orderings() - 1], &slots, &mut row)?;
            for (entries, other) in row.chunks_mut(group.order()).zip(&shares) {
                entries.iter_mut().for_each(|entry| *entry *= share * other / f64::from(1 << group.bits));
            }
            let blocks = Mutex::new(&mut blocks);
            Self::for_each_band(
                &halves,
                call,
                [|slot: usize| row[slot].into()],
                |_, band, spectrum, [rows]| {
                    Self::copy_entries(
                        &decomposition,
                        orbit,
                        band,
                        spectrum,
                        bytemuck::cast_slice(rows),
                        &mut parallel::lock(&blocks),
                    );
                },
            )?;
        }
        let mut whole = None;
        if offered.tile_of_squares.is_some() {
            blocks.entries.round_to_singles()?;
            whole = Some(Spectrum::new(&decomposition, BOX, 1, slots.clone())?);
        }
        Ok(Self { slots, blocks, halves, whole })
    }

    /// The transform of an orbit's row of the matrix is that orbit's rows of the blocks.
    fn copy_entries(
        decomposition: &IrreducibleParts,
        orbit: usize,
        band: &Band,
        spectrum: &Spectrum,
        tiles: &[f64],
        blocks: &mut FormBlocks,
    ) {
        let tile = tiles.len() / (spectrum.butterflies.rows() + 1);
        for ((block, rows), label) in spectrum.forms.uses().zip(&spectrum.labels) {
            let Ok(survivor) = decomposition.survivors[label.character].binary_search(&orbit) else {
                continue;
            };
            let first = survivor * label.dimension + label.index + band.first_row;
            let scale = (decomposition.group.orderings() as f64 / label.dimension as f64).sqrt();
            for (column, &row) in rows[..first + band.rows].iter().enumerate() {
                let entries = &tiles[row as usize * tile..][..band.rows];
                (first..).zip(entries).for_each(|(at, entry)| blocks.set(block, at, column, scale * entry));
            }
        }
    }

    /// Transforms some vectors, and shows `take` each band of the results, with its index.
    fn for_each_band<const N: usize>(
        halves: &Halves,
        call: Call,
        components: [impl Fn(usize) -> Complex64 + Sync; N],
        take: impl Fn(usize, &Band, &Spectrum, [&[u8]; N]) + Sync,
    ) -> Result<()> {
        call.pools.work.with(|buffer| {
            let mut middles = buffer.split([halves.middle_bytes(); N])?;
            for (component, middle) in components.into_iter().zip(&mut middles) {
                halves.transform(call, component, middle)?;
            }
            parallel::for_each(
                call.threads,
                halves.bands.iter().enumerate(),
                || (),
                |(), (index, band)| {
                    call.pools.jobs.with(|buffer| {
                        let spectrum = &halves.spectra[band.shape];
                        let mut rows = buffer.split([spectrum.bytes(halves.width); N])?;
                        for (middle, rows) in middles.iter().zip(&mut rows) {
                            spectrum.transform(
                                halves.width,
                                &middle[band.start * halves.tile_bytes()..],
                                rows,
                            );
                        }
                        take(index, band, spectrum, rows.map(|rows| &*rows));
                        Ok(())
                    })
                },
            )
        })
    }

    fn component<'a>(&'a self, v: &'a [Complex64]) -> impl Fn(usize) -> Complex64 + Sync + 'a {
        /// The slots jump about in the vector, which the processor cannot foresee.
        const AHEAD: usize = 8;
        |slot| {
            prefetch(v.as_ptr().wrapping_add(self.slots.get(slot + AHEAD).map_or(0, |later| later.vector())));
            v[self.slots[slot].vector()] * self.slots[slot].sign()
        }
    }

    /// Replaces a band of the middle buffer by twice the matrix times it.
    fn apply_to_band(&self, call: Call, band: &Band, middle: &Mutex<&mut [u8]>) -> Result<()> {
        let (width, tile) = (self.halves.width, self.halves.tile_bytes());
        let Spectrum { butterflies, rotations, forms, .. } = &self.halves.spectra[band.shape];
        let in_place: Butterflies = butterflies.in_place()?;
        call.pools.jobs.with(|buffer| {
            let [x, y] = buffer.split([self.halves.spectra[band.shape].bytes(width); 2])?;
            width.run(Fetch(butterflies, &parallel::lock(middle)[band.start * tile..], x));
            width.run(Rotate { rotations, rows: x, is_inverse: false });
            width.isa.run(ApplyTwice(forms, &self.blocks, x, y));
            width.run(Rotate { rotations, rows: y, is_inverse: true });
            width.run(Fetch(&in_place, y, x));
            let middle = &mut parallel::lock(middle)[band.start * tile..];
            for (slot, row) in butterflies.slots().iter().zip(x.chunks_exact(tile)) {
                middle[slot.vector() * tile..][..tile].copy_from_slice(row);
            }
            Ok(())
        })
    }

    fn whole(&self) -> &Spectrum {
        self.whole.as_ref().expect("tiles come only if they were offered")
    }
}

impl Method for Symmetric {
    fn square(&self, call: Call, v: &[Complex64]) -> Result<f64> {
        // Adding the bands in order makes the result independent of the threads.
        let (width, parts) = (self.halves.width, Mutex::new(vec![0.0; self.halves.bands.len()]));
        Self::for_each_band(&self.halves, call, [self.component(v)], |index, _, spectrum, [rows]| {
            let mut lanes = Registers::default();
            let sum = &mut lanes.bytes()[..width.bytes()];
            width.run(AddSquares { forms: &spectrum.forms, blocks: &self.blocks, rows, weight: 1.0, sum });
            parallel::lock(&parts)[index] = bytemuck::cast_slice::<_, f64>(sum).iter().sum();
        })?;
        Ok(parallel::lock(&parts).iter().sum())
    }

    fn product(&self, call: Call, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        let (width, parts) = (self.halves.width, Mutex::new(vec![Complex64::ZERO; self.halves.bands.len()]));
        Self::for_each_band(
            &self.halves,
            call,
            [self.component(u), self.component(v)],
            |index, _, spectrum, rows| {
                let mut registers = Registers::default();
                let products = &mut registers.bytes()[..2 * width.bytes()];
                width.isa.run(WriteProducts { forms: &spectrum.forms, blocks: &self.blocks, rows, products });
                let (re, im) = bytemuck::cast_slice::<_, f64>(products).split_at(width.lanes());
                parallel::lock(&parts)[index] = Complex64::new(re.iter().sum(), im.iter().sum());
            },
        )?;
        Ok(parallel::lock(&parts).iter().sum())
    }

    fn apply(&self, call: Call, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        call.pools.work.with(|buffer| {
            let [middle] = buffer.split([self.halves.middle_bytes()])?;
            self.halves.transform(call, self.component(v), middle)?;
            let middle = Mutex::new(middle);
            parallel::for_each(
                call.threads,
                self.halves.bands.iter(),
                || (),
                |(), band| self.apply_to_band(call, band, &middle),
            )?;
            let mut is_cleared = false;
            self.halves.transform_back(call, &parallel::lock(&middle), |slot, twice| {
                // Only now is it sure that nothing fails.
                if !std::mem::replace(&mut is_cleared, true) {
                    result.fill(Complex64::ZERO);
                }
                result[self.slots[slot].vector()] += twice * (0.5 * self.slots[slot].sign());
            })
        })
    }

    fn tile_room(&self, width: Width) -> usize {
        self.whole().bytes(width)
    }

    fn add_tiles(&self, batch: Batch) -> Result<()> {
        let (Batch { width, weights, amplitudes, sums, room }, whole) = (batch, self.whole());
        let mut amplitudes =
            amplitudes.chunks_exact(amplitudes.len() / (sums.len() / width.bytes() * weights.len()));
        for sum in sums.chunks_exact_mut(width.bytes()) {
            for (&weight, amplitude) in weights.iter().zip(&mut amplitudes) {
                whole.transform(width, amplitude, room);
                width.run(AddSquares { forms: &whole.forms, blocks: &self.blocks, rows: room, weight, sum });
            }
        }
        Ok(())
    }

    fn pair_tiles(&self, Batch { width, amplitudes, sums, room, .. }: Batch) -> Result<()> {
        let (whole, each) = (self.whole(), amplitudes.len() / (sums.len() / width.bytes()));
        let (bras, kets) = room.split_at_mut(room.len() / 2);
        for (products, pair) in
            sums.chunks_exact_mut(2 * width.bytes()).zip(amplitudes.chunks_exact(2 * each))
        {
            whole.transform(width, &pair[..each], bras);
            whole.transform(width, &pair[each..], kets);
            width.isa.run(WriteProducts {
                forms: &whole.forms,
                blocks: &self.blocks,
                rows: [bras, kets],
                products,
            });
        }
        Ok(())
    }
}
