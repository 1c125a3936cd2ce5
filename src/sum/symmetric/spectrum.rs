//! From tiles to the blocks of the matrix: sums and differences, the Fourier transform, and then the blocks.

use super::fourier::TransformBuilder;
use super::symmetry::{OrbitLayout, SymmetryGroup};
use super::young::{YoungDiagram, YoungDiagrams};
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Kernel, Real, Vector, Width};
use crate::sum::kernels::butterflies::{Butterflies, RowSlot};
use crate::sum::kernels::forms::{FormBlock, FormBlocks, Forms};
use crate::sum::kernels::rotations::Rotations;
use crate::sum::kernels::{tiles, tiles_mut, what};

/// The matrix has a block for each character of the involutions and each shape. Its rows are the orbits that
/// survive for that character, each with the shape's tableaux.
pub(super) struct IrreducibleParts {
    pub(super) group: SymmetryGroup,
    pub(super) shapes: YoungDiagrams,
    /// For each character, the orbits that survive.
    pub(super) survivors: Vec<Vec<usize>>,
    blocks: Vec<FormBlock>,
}

impl IrreducibleParts {
    /// Makes the spectrum, and its blocks filled with zeros.
    pub(super) fn new(layout: &OrbitLayout) -> Result<(Self, FormBlocks)> {
        let (group, shapes) = (layout.group, YoungDiagrams::up_to(layout.group.letters));
        let survivors =
            |character| Vec::from_iter((0..group.orbits).filter(|&orbit| layout.survives(orbit, character)));
        let survivors = Vec::from_iter((0..1 << group.bits).map(survivors));
        let sizes =
            survivors.iter().flat_map(|orbits| shapes.of(group.letters).map(|shape| orbits.len() * shape.1));
        let (entries, blocks) = FormBlocks::new(sizes)?;
        Ok((Self { group, shapes, survivors, blocks }, entries))
    }

    fn block(&self, character: usize, shape: YoungDiagram) -> FormBlock {
        self.blocks[character * (self.blocks.len() >> self.group.bits)
            + self.shapes.index_of(shape, self.group.letters)]
    }
}

/// Which row of which transform a use of a block acts on.
pub(super) struct RowLabel {
    pub(super) character: usize,
    pub(super) dimension: usize,
    pub(super) index: usize,
}

pub(super) struct Spectrum {
    pub(super) butterflies: Butterflies,
    pub(super) rotations: Rotations,
    pub(super) forms: Forms,
    pub(super) labels: Vec<RowLabel>,
}

impl Spectrum {
    /// For rows that hold the transform for a `shape` of the first `letters`, and are fetched from `slots`.
    pub(super) fn new(
        decomposition: &IrreducibleParts,
        shape: YoungDiagram,
        letters: usize,
        slots: Vec<RowSlot>,
    ) -> Result<Self> {
        let IrreducibleParts { group, shapes, survivors, .. } = decomposition;
        let mut builder = TransformBuilder::new(shapes, shape, letters);
        let (stride, blank) = (builder.rows(group.letters), slots.len() as u32);
        let (mut forms, mut labels) = (Forms::default(), Vec::new());
        let mut parts = Vec::from_iter(survivors.iter().map(|_| Vec::new()));
        // In the order of the rows, so that the steps run through the buffer once.
        for (orbit, character) in
            (0..group.orbits << group.bits).map(|at| (at >> group.bits, at % (1 << group.bits)))
        {
            if survivors[character].binary_search(&orbit).is_ok() {
                parts[character]
                    .push(builder.transform(group.letters, (orbit << group.bits | character) * stride)?);
            }
        }
        for (character, orbits) in parts.iter().enumerate() {
            let mut first_orbit = Vec::from_iter(orbits.first().into_iter().flatten().enumerate());
            // The uses of one block follow each other, while it is in the cache.
            first_orbit.sort_by_key(|(_, part)| part.shape);
            for (at, part) in first_orbit {
                let rows = Vec::from_iter(orbits.iter().flat_map(|parts| &parts[at].rows).copied());
                forms.add(decomposition.block(character, part.shape), &rows, blank)?;
                memory::push(
                    &mut labels,
                    RowLabel { character, dimension: part.rows.len(), index: part.index },
                    what,
                )?;
            }
        }
        Ok(Self {
            butterflies: Butterflies::new(group.bits, stride, slots),
            rotations: builder.finish()?,
            forms,
            labels,
        })
    }

    /// The size of a buffer for the rows, and one blank row.
    pub(super) fn bytes(&self, width: Width) -> usize {
        (self.butterflies.rows() + 1) * 2 * width.bytes()
    }

    #[inline]
    pub(super) fn transform(&self, width: Width, vectors: &[u8], rows: &mut [u8]) {
        width.run(Fetch(&self.butterflies, vectors, rows));
        if !self.rotations.is_empty() {
            width.run(Rotate { rotations: &self.rotations, rows, is_inverse: false });
        }
    }
}

/// Also clears the blank row.
pub(super) struct Fetch<'a>(pub(super) &'a Butterflies, pub(super) &'a [u8], pub(super) &'a mut [u8]);

impl Kernel for Fetch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let rows = tiles_mut::<V>(self.2);
        self.0.apply(tiles(self.1), rows);
        rows[self.0.rows()] = [V::zero(); 2];
    }
}

pub(super) struct Rotate<'a> {
    pub(super) rotations: &'a Rotations,
    pub(super) rows: &'a mut [u8],
    pub(super) is_inverse: bool,
}

impl Kernel for Rotate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        self.rotations.apply(tiles_mut::<V>(self.rows), self.is_inverse);
    }
}

/// Adds `weight` times the squares of transformed rows to one register.
pub(super) struct AddSquares<'a> {
    pub(super) forms: &'a Forms,
    pub(super) blocks: &'a FormBlocks,
    pub(super) rows: &'a [u8],
    pub(super) weight: f64,
    pub(super) sum: &'a mut [u8],
}

impl Kernel for AddSquares<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (squares, sum) =
            (self.forms.squares(self.blocks, tiles::<V>(self.rows)), bytemuck::from_bytes_mut::<V>(self.sum));
        *sum = V::splat(Real::from_double(self.weight)).mul_add(squares, *sum);
    }
}

/// Writes the tile of the products of transformed bras and kets.
pub(super) struct WriteProducts<'a> {
    pub(super) forms: &'a Forms,
    pub(super) blocks: &'a FormBlocks,
    pub(super) rows: [&'a [u8]; 2],
    pub(super) products: &'a mut [u8],
}

impl Kernel for WriteProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let [re, im] = self.forms.twice_products(self.blocks, tiles::<V>(self.rows[0]), tiles(self.rows[1]));
        let half = V::splat(Real::from_double(0.5));
        tiles_mut(self.products)[0] = [re.mul(half), im.mul(half)];
    }
}

/// Writes twice the matrix times transformed rows.
pub(super) struct ApplyTwice<'a>(
    pub(super) &'a Forms,
    pub(super) &'a FormBlocks,
    pub(super) &'a [u8],
    pub(super) &'a mut [u8],
);

impl Kernel for ApplyTwice<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        self.3.fill(0);
        self.0.add_twice(self.1, tiles::<V>(self.2), tiles_mut(self.3));
    }
}
