//! Colour sums with the matrix, which is quickest for a small basis.

use num_complex::Complex64;
use pulp::Arch;

use super::kernels::tile::{Form, Tile, WIDTH};
use super::kernels::triangle;
use crate::matrix::Matrix;

pub(super) struct Dense {
    matrix: Matrix<f64>,
    form: Form,
}

impl Dense {
    pub(super) fn new(matrix: Matrix<f64>) -> Self {
        Self { form: Form::new(matrix.row_count(), |row, column| matrix[(row, column)]), matrix }
    }

    pub(super) fn size(&self) -> usize {
        self.matrix.row_count()
    }

    pub(super) fn product(&self, arch: Arch, bra: &[Complex64], ket: &[Complex64]) -> Complex64 {
        triangle::product(arch, &|row| self.matrix.row(row), bra, ket)
    }

    pub(super) fn apply(&self, vector: &[Complex64], result: &mut [Complex64]) {
        for (result, row) in result.iter_mut().zip(self.matrix.rows()) {
            // Separate sums, so that the additions can overlap.
            let mut sums = [Complex64::ZERO; 4];
            for (entries, components) in row.chunks(4).zip(vector.chunks(4)) {
                sums.iter_mut()
                    .zip(entries.iter().zip(components))
                    .for_each(|(sum, (entry, z))| *sum += z * entry);
            }
            *result = sums.iter().sum();
        }
    }

    /// The squares of up to [`WIDTH`] vectors.
    pub(super) fn squares<'a>(
        &self,
        arch: Arch,
        vector: impl Fn(usize) -> &'a [Complex64],
        squares: &mut [f64],
        tiles: &mut [Tile],
    ) {
        // The last vector fills the lanes that are left.
        let vectors: [_; WIDTH] =
            std::array::from_fn(|lane| &vector(lane.min(squares.len() - 1))[..self.size()]);
        for (lanes, vectors) in vectors.as_chunks::<4>().0.iter().enumerate() {
            let [a, b, c, d] = vectors;
            for (tile, (((a, b), c), d)) in tiles.iter_mut().zip(a.iter().zip(*b).zip(*c).zip(*d)) {
                tile.0.as_chunks_mut::<4>().0[lanes] = [*a, *b, *c, *d];
            }
        }
        squares.copy_from_slice(&self.form.apply(arch, tiles, tiles)[..squares.len()]);
    }
}
