//! Components as numbers, from the scalar products with the basis's vectors.
//!
//! Operators act on the basis's distinct structures, which are short, and never on its long vectors.

use std::hash::{DefaultHasher, Hasher};
use std::sync::Mutex;

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::FxBuildHasher;

use super::{ColBasis, ColBasisKind, MAX_SOLVED};
use crate::classic::{
    Amplitude, Combination, Cursor, Expansion, Gram, Legs, Method, Pairing, Parameters, Skeleton,
};
use crate::error::{Result, refuse};
use crate::linear::{self, Grid, Matrix, NEGLIGIBLE, Planes, combine_columns, product};
use crate::runtime::{memory, parallel};

/// A component is rounding noise if its part of an amplitude is smaller than this.
const NOISE: f64 = 1e-12;

pub(super) fn dependence(vector: usize, nc: Option<&dyn std::fmt::Display>) -> String {
    let place = nc.map(|nc| format!(" for Nc = {nc}")).unwrap_or_default();
    format!("the basis is linearly dependent{place}: vector {vector} is a combination of others, or vanishes")
}

/// Integers between 2⁵² and 2⁵³, among which no short linear relation holds. So a combination of some tensors with these weights
/// vanishes only if each of them does.
pub(crate) fn arbitrary_weight(at: usize) -> i64 {
    let mut hasher = DefaultHasher::new();
    hasher.write_usize(at);
    (hasher.finish() >> 12 | 1 << 52).cast_signed()
}

/// A column of components for each tensor, and the vectors that count as independent, in ascending order.
type Projection = (Matrix<Complex64>, Vec<usize>);

pub(crate) struct Projector {
    legs: Legs,
    parameters: Parameters,
    is_orthogonal: bool,
    structures: Vec<Skeleton>,
    /// The conjugated coefficients: a row for each vector, and a column for each structure.
    bras: Planes,
    /// The vectors' scalar products with the structures.
    covectors: Planes,
    /// The vectors' squares. One that vanishes to within rounding is exactly 0.
    pub(crate) norms: Vec<f64>,
}

impl Projector {
    pub(crate) fn new(basis: &ColBasis, parameters: &Parameters) -> Result<Self> {
        let legs = basis.legs()?;
        let expansion = basis.plain_structures(&legs)?;
        let is_orthogonal = basis.kind == ColBasisKind::Orthogonal;
        Self::of(
            expansion.skeletons.iter(),
            &expansion.evaluate(parameters)?,
            &legs,
            parameters,
            is_orthogonal,
        )
    }

    pub(super) fn of<'a>(
        structures: impl ExactSizeIterator<Item = &'a Skeleton>,
        vectors: &[Combination],
        legs: &Legs,
        parameters: &Parameters,
        is_orthogonal: bool,
    ) -> Result<Self> {
        let structures = memory::collected(structures.cloned(), || "the structures of a basis".into())?;
        let bras = Planes::from_parts(is_complex(vectors), |part| {
            let mut plane = Grid::zeros(vectors.len(), structures.len())?;
            for (row, terms) in vectors.iter().enumerate() {
                terms.iter().for_each(|&(column, z)| plane[(row, column as usize)] += part(z.conj()));
            }
            Ok(plane)
        })?;
        let gram = products(&structures, &structures, legs, parameters)?;
        let covectors = bras.map(|plane| product(plane.view(), gram.view()))?;
        let norm = |(row, terms): (usize, &Combination)| {
            let norm: f64 =
                terms.iter().map(|&(column, z)| (covectors.get(row, column as usize) * z).re).sum();
            let bound: f64 =
                terms.iter().map(|&(at, z)| z.norm() * gram[(at as usize, at as usize)].abs().sqrt()).sum();
            if norm.abs() > 1e-15 * bound * bound { norm } else { 0.0 }
        };
        let norms = vectors.iter().enumerate().map(norm).collect();
        let (legs, parameters) = (legs.clone(), *parameters);
        Ok(Self { legs, parameters, is_orthogonal, structures, bras, covectors, norms })
    }

    fn length(&self, vector: usize) -> f64 {
        self.norms[vector].abs().sqrt()
    }

    /// ⟨vector|ket⟩, with a column for each combination of these structures.
    fn overlaps(&self, structures: &[Skeleton], kets: &[Combination]) -> Result<Planes> {
        let (mut used, what) = (IndexSet::<u32, FxBuildHasher>::default(), || self.what());
        for terms in kets {
            memory::grow(&mut used, terms.len(), what)?;
            used.extend(terms.iter().map(|term| term.0));
        }
        let structures = memory::collected(used.iter().map(|&at| structures[at as usize].clone()), what)?;
        let products = products(&self.structures, &structures, &self.legs, &self.parameters)?;
        let combined = Planes::from_parts(is_complex(kets), |part| {
            let real = |terms: &Combination| {
                memory::collected(
                    terms.iter().map(|&(at, z)| (used.get_index_of(&at).unwrap_or_default(), part(z))),
                    what,
                )
            };
            combine_columns(&products, &memory::try_collected(kets.iter().map(real), || self.what())?)
        })?;
        self.bras.times(&combined)
    }

    fn what(&self) -> String {
        format!("projecting on {} vectors", self.norms.len())
    }

    /// ⟨a|b⟩/(|a| |b|), or 0 if one of the two vanishes.
    fn cosines(&self) -> Result<Matrix<Complex64>> {
        let inverse = |vector| if self.norms[vector] == 0.0 { 0.0 } else { self.length(vector).recip() };
        let gram = self.covectors.times_adjoint(&self.bras)?;
        Matrix::from_fn(self.norms.len(), self.norms.len(), |a, b| gram.get(a, b) * inverse(a) * inverse(b))
    }

    /// The largest |⟨a|b⟩|/(|a| |b|) of two vectors that do not vanish.
    pub(super) fn largest_overlap(&self) -> Result<f64> {
        Ok(largest_off_diagonal(&self.cosines()?))
    }

    /// Whether no tensor has a negative square for this Nc and TR.
    fn has_positive_squares(&self) -> bool {
        let Parameters { nc, tr, .. } = self.parameters;
        tr > 0.0 && nc > 0.0 && (nc.fract() == 0.0 || nc >= self.legs.items() as f64)
    }

    /// The combinations that have these overlaps with the vectors. `size` is the length of what was projected.
    fn combinations(&self, overlaps: &Planes, size: impl Fn(usize) -> f64) -> Result<Projection> {
        let cosines = (!self.is_orthogonal).then(|| self.cosines()).transpose()?;
        let skew = cosines.filter(|cosines| largest_off_diagonal(cosines) > NEGLIGIBLE);
        // In an orthogonal basis, a vector that vanishes for this Nc takes no share.
        let along = |row, column| match self.norms[row] {
            0.0 => Complex64::ZERO,
            norm if skew.is_none() => overlaps.get(row, column) / self.length(row).copysign(norm),
            _ => overlaps.get(row, column) / self.length(row),
        };
        let (count, width) = (self.norms.len(), overlaps.column_count());
        let (mut parts, independent) = match &skew {
            None => (
                Matrix::from_fn(count, width, along)?,
                (0..count).filter(|&row| self.norms[row] != 0.0).collect(),
            ),
            Some(cosines) if count > MAX_SOLVED && self.has_positive_squares() => {
                linear::solve_positive(cosines, &Matrix::from_fn(count, width, along)?)?
            }
            Some(cosines) => {
                let entry = |row, column| {
                    if column < count { cosines[(row, column)] } else { along(row, column - count) }
                };
                linear::solve(Matrix::from_fn(count, count + width, entry)?, count)?
            }
        };
        let noise = Vec::from_iter((0..parts.column_count()).map(|column| NOISE * size(column)));
        for (row, entries) in parts.entries_mut().chunks_mut(noise.len().max(1)).enumerate() {
            for (entry, noise) in entries.iter_mut().zip(&noise) {
                let clean = |part: f64| if part.abs() <= *noise { 0.0 } else { part / self.length(row) };
                *entry = Complex64::new(clean(entry.re), clean(entry.im));
            }
        }
        Ok((parts, independent))
    }

    /// Projects some combinations of structures. With `are_images`, there is one for each structure of the basis, and
    /// what is projected is the image of each vector.
    pub(super) fn project(
        &self,
        structures: &[Skeleton],
        kets: &[Combination],
        are_images: bool,
    ) -> Result<Projection> {
        let (overlaps, Parameters { nc, tr, .. }) = (self.overlaps(structures, kets)?, self.parameters);
        if are_images {
            return self.combinations(&overlaps.times_adjoint(&self.bras)?, |column| {
                (tr * nc).abs() * self.length(column)
            });
        }
        let longest_square = (tr * nc).abs().powi(self.legs.gluons.len() as i32)
            * nc.abs().powi(self.legs.quarks.len() as i32);
        self.combinations(&overlaps, |column| {
            linear::length(kets[column].iter().map(|term| term.1)) * longest_square.sqrt()
        })
    }

    /// For ColorFull's classes, which cannot warn: a vector may vanish, but not depend on others.
    fn without_dependence(&self, (components, independent): Projection) -> Result<Matrix<Complex64>> {
        let is_dependent =
            |vector: &usize| self.norms[*vector] != 0.0 && independent.binary_search(vector).is_err();
        match (0..self.norms.len()).find(is_dependent) {
            Some(vector) => refuse!(Invalid, "{}", dependence(vector, Some(&self.parameters.nc()))),
            None => Ok(components),
        }
    }

    /// The components of each amplitude, as a column.
    pub(crate) fn components(&self, amplitudes: &[Amplitude]) -> Result<Matrix<Complex64>> {
        let sizes = amplitudes.iter().map(|amplitude| self.size_of(amplitude)).collect::<Result<Vec<_>>>()?;
        let kets = Expansion::new(amplitudes, &self.legs)?;
        let overlaps = self.overlaps(&kets.skeletons, &kets.evaluate(&self.parameters)?)?;
        self.without_dependence(self.combinations(&overlaps, |column| sizes[column])?)
    }

    /// Roughly the length that an amplitude would have if none of its terms cancelled.
    fn size_of(&self, amplitude: &Amplitude) -> Result<f64> {
        let Parameters { nc, tr, .. } = self.parameters;
        let mut square = 0.0;
        for term in amplitude.scalar_term().iter().chain(&amplitude.terms) {
            let generators = term.lines.iter().map(|line| line.gluons().len()).sum::<usize>() as i32;
            let lines = (tr * nc).abs().powi(generators) * nc.abs().powi(self.legs.quarks.len() as i32);
            // A summed gluon need not bring a factor of Nc.
            let summed = nc.abs().max(1.0).powi(2 * (generators - self.legs.gluons.len() as i32).max(0));
            square += self.parameters.evaluate(&term.total_factor()?)?.norm_sqr() * lines / summed;
        }
        Ok(square.sqrt())
    }

    /// Column k holds the components of what an operator like Ti·Tj makes of vector k.
    pub(crate) fn matrix_of(
        &self,
        operator: impl Fn(Amplitude) -> Result<Amplitude>,
    ) -> Result<Matrix<Complex64>> {
        let images = self.structures.iter().map(|skeleton| operator(skeleton.structure(&self.legs).into()));
        let images = Expansion::new(&Amplitude::list(images)?, &self.legs)?;
        self.without_dependence(self.project(&images.skeletons, &images.evaluate(&self.parameters)?, true)?)
    }
}

fn is_complex(combinations: &[Combination]) -> bool {
    combinations.iter().flatten().any(|term| term.1.im != 0.0)
}

fn largest_off_diagonal(matrix: &Matrix<Complex64>) -> f64 {
    let below = matrix.rows().enumerate().flat_map(|(row, entries)| &entries[..row]);
    below.map(|entry| entry.norm()).fold(0.0, f64::max)
}

/// The scalar products of two lists of structures.
fn products(
    rows: &Vec<Skeleton>,
    columns: &[Skeleton],
    legs: &Legs,
    parameters: &Parameters,
) -> Result<Grid> {
    let mut products = Grid::zeros(rows.len(), columns.len())?;
    let gram = Gram::new(columns, rows, Pairing { legs, with_conjugates: false, method: Method::Memoised })?;
    let values = gram.evaluate(parameters)?;
    let slots: Vec<_> = products.columns_mut().map(Mutex::new).collect();
    let fill = |cursor: &mut Cursor<f64>, column: usize| {
        slots.get(column).map_or(Ok(()), |slot| cursor.fill(column, &mut parallel::lock(slot)))
    };
    gram.pattern.for_each_row(2.0, || gram.pattern.cursor(&values), fill)?;
    drop(slots);
    Ok(products)
}
