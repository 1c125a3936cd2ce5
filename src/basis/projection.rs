//! Components as numbers, from the scalar products with the basis's vectors.
//!
//! Operators act on the basis's distinct structures, which are short, and never on its long vectors.

use std::sync::Mutex;

use num_complex::Complex64;

use super::{Basis, BasisKind};
use crate::classic::color::{Amplitude, Legs};
use crate::classic::contract::{Combination, Expansion, Gram, Method, Pairing, Skeleton};
use crate::classic::poly::Parameters;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::linear::{self, Grid, NEGLIGIBLE, Planes, combine_columns, product};
use crate::runtime::{memory, parallel};

/// A component is rounding noise if its part of an amplitude is smaller than this.
const NOISE: f64 = 1e-12;
/// A rest counts if its square is more than this part of the whole. Coefficients of six digits leave less.
const SIGNIFICANT: f64 = 1e-9;

pub(super) fn dependence(vector: usize, vanishes: bool, nc: Option<&dyn std::fmt::Display>) -> String {
    let fault = if vanishes { "vanishes" } else { "is a combination of those before it" };
    let place = nc.map(|nc| format!(" for Nc = {nc}")).unwrap_or_default();
    format!("the basis is linearly dependent{place}: vector {vector} {fault}")
}

/// Integers that no symmetry of a basis makes cancel.
pub(super) fn arbitrary_weight(at: usize) -> i64 {
    let mixed = (at as u64 + 1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (mixed >> 44).cast_signed() + 1
}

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
    pub(crate) fn new(basis: &Basis, parameters: &Parameters) -> Result<Self> {
        let legs = basis.legs()?;
        let expansion = basis.plain_structures(&legs)?;
        let (vectors, structures) = (expansion.evaluate(parameters)?, expansion.skeletons);
        let bras = Planes::from_parts(is_complex(&vectors), |part| {
            let mut plane = Grid::zeros(vectors.len(), structures.len())?;
            for (row, terms) in vectors.iter().enumerate() {
                terms.iter().for_each(|&(column, z)| plane[(row, column as usize)] += part(z.conj()));
            }
            Ok(plane)
        })?;
        let gram = products(&structures, &structures, &legs, parameters)?;
        let covectors = bras.map(|plane| product(plane.view(), gram.view()))?;
        let norm = |(row, terms): (usize, &Combination)| {
            let norm: f64 =
                terms.iter().map(|&(column, z)| (covectors.get(row, column as usize) * z).re).sum();
            let bound: f64 =
                terms.iter().map(|&(at, z)| z.norm() * gram[(at as usize, at as usize)].abs().sqrt()).sum();
            if norm.abs() > 1e-15 * bound * bound { norm } else { 0.0 }
        };
        let norms = vectors.iter().enumerate().map(norm).collect();
        let is_orthogonal = basis.kind == BasisKind::Orthogonal;
        Ok(Self { legs, parameters: *parameters, is_orthogonal, structures, bras, covectors, norms })
    }

    fn length(&self, vector: usize) -> f64 {
        self.norms[vector].abs().sqrt()
    }

    /// ⟨vector|amplitude⟩, with a column for each amplitude.
    fn overlaps(&self, amplitudes: &[Amplitude]) -> Result<Planes> {
        let kets = Expansion::new(amplitudes, &self.legs)?;
        let products = products(&self.structures, &kets.skeletons, &self.legs, &self.parameters)?;
        let terms = kets.evaluate(&self.parameters)?;
        let combined = Planes::from_parts(is_complex(&terms), |part| {
            let real = |terms: &Combination| {
                memory::collected(terms.iter().map(|&(at, z)| (at as usize, part(z))), || self.what())
            };
            combine_columns(&products, &memory::try_collected(terms.iter().map(real), || self.what())?)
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

    /// The combinations that have these overlaps with the vectors. `size` is the length of what was projected.
    fn combinations(&self, overlaps: &Planes, size: impl Fn(usize) -> f64) -> Result<Matrix<Complex64>> {
        let cosines = (!self.is_orthogonal).then(|| self.cosines()).transpose()?;
        let skew = cosines.filter(|cosines| largest_off_diagonal(cosines) > NEGLIGIBLE);
        // In an orthogonal basis, a vector that vanishes for this Nc takes no share.
        let along = |row, column| match self.norms[row] {
            0.0 => Complex64::ZERO,
            norm if skew.is_none() => overlaps.get(row, column) / self.length(row).copysign(norm),
            _ => overlaps.get(row, column) / self.length(row),
        };
        let mut parts = Matrix::from_fn(self.norms.len(), overlaps.column_count(), along)?;
        if let Some(vector) = skew.map(|cosines| solve(&cosines, &mut parts)).transpose()?.flatten() {
            refuse!(
                Invalid,
                "{}",
                dependence(vector, self.norms[vector] == 0.0, Some(&self.parameters.nc()))
            );
        }
        let noise = Vec::from_iter((0..parts.column_count()).map(|column| NOISE * size(column)));
        for (row, entries) in parts.entries_mut().chunks_mut(noise.len().max(1)).enumerate() {
            for (entry, noise) in entries.iter_mut().zip(&noise) {
                let clean = |part: f64| if part.abs() <= *noise { 0.0 } else { part / self.length(row) };
                *entry = Complex64::new(clean(entry.re), clean(entry.im));
            }
        }
        Ok(parts)
    }

    /// The components of each amplitude, as a column.
    pub(crate) fn components(&self, amplitudes: &[Amplitude]) -> Result<Matrix<Complex64>> {
        let sizes = amplitudes.iter().map(|amplitude| self.size_of(amplitude)).collect::<Result<Vec<_>>>()?;
        self.combinations(&self.overlaps(amplitudes)?, |column| sizes[column])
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
        let overlaps = self.overlaps(&Amplitude::list(images)?)?.times_adjoint(&self.bras)?;
        let charge = (self.parameters.tr() * self.parameters.nc()).abs();
        self.combinations(&overlaps, |column| charge * self.length(column))
    }

    /// Whether [`Self::matrix_of`] has left a part out. One arbitrary combination of the vectors shows it.
    pub(super) fn leaves_out(
        &self,
        operator: impl Fn(Amplitude) -> Result<Amplitude>,
        matrix: &Matrix<Complex64>,
    ) -> Result<bool> {
        let weight = |at: usize| {
            if self.norms[at] == 0.0 { 0.0 } else { arbitrary_weight(at) as f64 / self.length(at) }
        };
        let weights = Vec::from_iter((0..self.norms.len()).map(|at| Complex64::from(weight(at))));
        self.has_rest(operator(self.combined(&weights)?)?, &weights, matrix)
    }

    /// The same for the [`Self::components`] of some amplitudes.
    pub(super) fn falls_short_of(
        &self,
        amplitudes: &[Amplitude],
        components: &Matrix<Complex64>,
    ) -> Result<bool> {
        let (mut whole, mut weights) = (Amplitude::zero(), Vec::new());
        for (at, amplitude) in amplitudes.iter().enumerate() {
            let size = self.size_of(amplitude)?;
            weights.push(Complex64::from(if size == 0.0 { 0.0 } else { arbitrary_weight(at) as f64 / size }));
            whole.append(amplitude.scaled(&weights[at].into())?)?;
        }
        self.has_rest(whole, &weights, components)
    }

    fn combined(&self, weights: &[Complex64]) -> Result<Amplitude> {
        let term = |(column, skeleton): (usize, &Skeleton)| {
            let parts =
                weights.iter().enumerate().map(|(row, weight)| weight * self.bras.get(row, column).conj());
            skeleton
                .structure(&self.legs)
                .with_factor(parts.sum::<Complex64>().into())
                .counted(|| self.what())
        };
        memory::try_collected(self.structures.iter().enumerate().map(term), || self.what())
            .map(Amplitude::new)
    }

    /// Whether `whole` is more than the columns of `components` make with these weights.
    fn has_rest(
        &self,
        mut whole: Amplitude,
        weights: &[Complex64],
        components: &Matrix<Complex64>,
    ) -> Result<bool> {
        let shares =
            components.rows().map(|row| -row.iter().zip(weights).map(|(a, b)| a * b).sum::<Complex64>());
        let size = self.size_of(&whole)?;
        whole.append(self.combined(&Vec::from_iter(shares))?)?;
        whole.simplify()?;
        // Numbers are far quicker to multiply than polynomials, and nearly always nothing is left of them.
        for term in &mut whole.terms {
            term.factor = self.parameters.evaluate(&term.factor)?.into();
        }
        let is_significant = |square: f64| square > SIGNIFICANT * size * size;
        Ok(is_significant(self.size_of(&whole)?.powi(2))
            && is_significant(self.parameters.evaluate(&whole.scalar_product(&whole)?)?.norm()))
    }
}

/// Replaces `sides` by `cosines`⁻¹ `sides`, or returns the first vector that depends on those before it.
fn solve(cosines: &Matrix<Complex64>, sides: &mut Matrix<Complex64>) -> Result<Option<usize>> {
    let (size, width) = (cosines.row_count(), sides.column_count());
    let entry =
        |row, column| if column < size { cosines[(row, column)] } else { sides[(row, column - size)] };
    let mut system = Matrix::from_fn(size, size + width, entry)?;
    let dependent = linear::first_dependent(&mut system)?;
    *sides = Matrix::from_fn(size, width, |row, column| system[(row, size + column)])?;
    Ok(dependent)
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
    gram.pattern.for_each_row(
        2.0,
        || gram.pattern.cursor(&values),
        |cursor, column| {
            slots.get(column).map_or(Ok(()), |slot| cursor.fill(column, &mut parallel::lock(slot)))
        },
    )?;
    drop(slots);
    Ok(products)
}
