//! Components in an orthogonal basis as numbers, by matrix products.
//!
//! Operators act on the basis's distinct structures, which are short, and never on its long vectors.

use std::sync::Mutex;

use faer::Mat;
use num_complex::Complex64;

use super::linear::{combine_columns, product, zeros};
use super::{Basis, TraceOrder};
use crate::color::{Amplitude, Legs, Parton, Structure};
use crate::contract::{Expansion, Gram, Method, Pairing, Skeleton};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::parallel;
use crate::poly::Parameters;

/// A complex matrix as two real ones. Nearly always there is no second.
struct Planes {
    re: Mat<f64>,
    im: Option<Mat<f64>>,
}

impl Planes {
    fn get(&self, row: usize, column: usize) -> Complex64 {
        Complex64::new(self.re[(row, column)], self.im.as_ref().map_or(0.0, |im| im[(row, column)]))
    }

    fn map(&self, linear: impl Fn(&Mat<f64>) -> Result<Mat<f64>>) -> Result<Self> {
        Ok(Self { re: linear(&self.re)?, im: self.im.as_ref().map(linear).transpose()? })
    }

    /// `self` + i `other`.
    fn plus_i_times(self, other: Option<Self>) -> Self {
        let Some(other) = other else { return self };
        let im = self.im.map_or_else(|| other.re.clone(), |im| im + &other.re);
        Self { re: other.im.iter().fold(self.re, |re, im| re - im), im: Some(im) }
    }
}

pub(crate) struct Projector {
    legs: Legs,
    parameters: Parameters,
    structures: Vec<Skeleton>,
    /// The conjugated coefficients: a row for each vector, and a column for each structure.
    bras: Planes,
    /// The vectors' squares. One that vanishes to within rounding is exactly 0.
    pub(crate) norms: Vec<f64>,
}

impl Projector {
    pub(crate) fn new(basis: &Basis, parameters: &Parameters) -> Result<Self> {
        let legs = basis.legs()?;
        let expansion = basis.plain_structures(&legs)?;
        let vectors = expansion.evaluate(parameters)?;
        let plane = |part: fn(Complex64) -> f64| -> Result<_> {
            let mut plane = zeros(vectors.len(), expansion.skeletons.len())?;
            for (row, terms) in vectors.iter().enumerate() {
                terms.iter().for_each(|&(column, z)| plane[(row, column as usize)] += part(z.conj()));
            }
            Ok(plane)
        };
        let is_complex = vectors.iter().flatten().any(|term| term.1.im != 0.0);
        let bras = Planes { re: plane(|z| z.re)?, im: is_complex.then(|| plane(|z| z.im)).transpose()? };
        let mut projector =
            Self { legs, parameters: *parameters, structures: expansion.skeletons, bras, norms: Vec::new() };

        let gram = projector.products_with(&projector.structures)?;
        let covectors = projector.bras.map(|plane| product(plane.as_ref(), gram.as_ref()))?;
        let norm = |(row, terms): (usize, &Vec<(u32, Complex64)>)| {
            let norm: f64 =
                terms.iter().map(|&(column, z)| (covectors.get(row, column as usize) * z).re).sum();
            let bound: f64 =
                terms.iter().map(|&(at, z)| z.norm() * gram[(at as usize, at as usize)].abs().sqrt()).sum();
            if norm.abs() > 1e-15 * bound * bound { norm } else { 0.0 }
        };
        projector.norms = vectors.iter().enumerate().map(norm).collect();
        Ok(projector)
    }

    /// The scalar products of the basis's structures, in the rows, with `others`.
    fn products_with(&self, others: &[Skeleton]) -> Result<Mat<f64>> {
        let pairing = Pairing { legs: &self.legs, with_conjugates: false, method: Method::Memoised };
        let gram = Gram::new(others, &self.structures, pairing)?;
        let values = gram.evaluate(&self.parameters)?;
        let mut products = zeros(self.structures.len(), others.len())?;
        let columns: Vec<_> = products
            .col_iter_mut()
            .filter_map(|column| column.try_as_col_major_mut())
            .map(Mutex::new)
            .collect();
        gram.pattern.for_each_row(
            2.0,
            || gram.pattern.cursor(&values),
            |cursor, other| {
                cursor.fill(other, parallel::lock(&columns[other]).as_mut().as_slice_mut());
                Ok(())
            },
        )?;
        drop(columns);
        Ok(products)
    }

    /// ⟨vector|amplitude⟩, with a column for each amplitude.
    fn overlaps(&self, amplitudes: &[Amplitude]) -> Result<Planes> {
        let kets = Expansion::new(amplitudes, &self.legs)?;
        let (products, terms) = (self.products_with(&kets.skeletons)?, kets.evaluate(&self.parameters)?);
        let with_part = |part: fn(Complex64) -> f64| {
            let real =
                |terms: &Vec<(u32, Complex64)>| terms.iter().map(|&(at, z)| (at as usize, part(z))).collect();
            let combined = combine_columns(&products, &terms.iter().map(real).collect::<Vec<_>>())?;
            self.bras.map(|plane| product(plane.as_ref(), combined.as_ref()))
        };
        let is_complex = terms.iter().flatten().any(|term| term.1.im != 0.0);
        Ok(with_part(|z| z.re)?.plus_i_times(is_complex.then(|| with_part(|z| z.im)).transpose()?))
    }

    fn divided_by_norms(&self, overlaps: &Planes) -> Result<Matrix<Complex64>> {
        let mut matrix = Matrix::filled(overlaps.re.nrows(), overlaps.re.ncols(), Complex64::ZERO)?;
        // A vector that vanishes for this Nc takes no share.
        for (row, norm) in self.norms.iter().enumerate().filter(|(_, norm)| **norm != 0.0) {
            (0..matrix.column_count())
                .for_each(|column| matrix[(row, column)] = overlaps.get(row, column) / norm);
        }
        Ok(matrix)
    }

    /// The components of each amplitude, as a column.
    pub(crate) fn components(&self, amplitudes: &[Amplitude]) -> Result<Matrix<Complex64>> {
        self.divided_by_norms(&self.overlaps(amplitudes)?)
    }

    /// Column k holds the components of what a linear operator makes of vector k.
    pub(crate) fn matrix_of(
        &self,
        operator: impl Fn(Amplitude) -> Result<Amplitude>,
    ) -> Result<Matrix<Complex64>> {
        let images = self.structures.iter().map(|skeleton| operator(skeleton.structure(&self.legs).into()));
        let overlaps = self.overlaps(&images.collect::<Result<Vec<_>>>()?)?;
        let with = |kets: &Mat<f64>| overlaps.map(|plane| product(plane.as_ref(), kets.transpose()));
        let imaginary = self.bras.im.as_ref().map(|conjugated| with(&-conjugated)).transpose()?;
        let mut matrix = self.divided_by_norms(&with(&self.bras.re)?.plus_i_times(imaginary))?;
        // Most entries vanish by symmetry, and should say so.
        let size = |at: usize| self.norms[at].abs().sqrt();
        for (row, column) in
            (0..self.norms.len()).flat_map(|row| (0..self.norms.len()).map(move |column| (row, column)))
        {
            if matrix[(row, column)].l1_norm() * size(row) < 1e-12 * self.parameters.tr().abs() * size(column)
            {
                matrix[(row, column)] = Complex64::ZERO;
            }
        }
        Ok(matrix)
    }
}

fn real(matrix: &Matrix<Complex64>) -> Result<Matrix<f64>> {
    let scale = matrix.entries().iter().fold(0.0, |largest: f64, entry| largest.max(entry.l1_norm()));
    matrix.try_map(|entry| {
        if entry.im.abs() > 1e-12 * scale {
            refuse!(Invalid, "the basis has complex coefficients, and its matrix has the entry {entry}");
        }
        Ok(entry.re)
    })
}

impl Basis {
    /// The standard trace basis for this basis's partons.
    fn trace_order(&self) -> Result<TraceOrder> {
        let legs = self.legs()?;
        let order = TraceOrder::new(legs.quarks.len(), legs.gluons.len())?;
        order.vector(0).and_then(|standard: Structure| legs.require_of(&standard))?;
        Ok(order)
    }

    /// How far the basis is from orthogonal: the largest |⟨a|b⟩|/(|a| |b|) of two vectors that do not vanish.
    pub fn largest_overlap(&self, parameters: &Parameters) -> Result<f64> {
        let projector = Projector::new(self, parameters)?;
        let components = projector.matrix_of(Ok)?;
        let size = |at: usize| projector.norms[at].abs().sqrt();
        let pairs = (0..self.len()).filter(|&a| size(a) > 0.0).flat_map(|a| (0..a).map(move |b| (a, b)));
        Ok(pairs.map(|(a, b)| components[(b, a)].norm() * size(b) / size(a)).fold(0.0, f64::max))
    }

    /// The matrix that takes components in this basis to components in the trace basis.
    pub fn to_trace_basis(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        let (order, legs) = (self.trace_order()?, self.legs()?);
        let expansion = self.plain_structures(&legs)?;
        let rows: Vec<_> =
            expansion.skeletons.iter().map(|skeleton| order.index_of(&skeleton.structure(&legs))).collect();
        let mut matrix = Matrix::filled(order.len(), self.len(), Complex64::ZERO)?;
        for (column, terms) in expansion.evaluate(parameters)?.into_iter().enumerate() {
            for (structure, coefficient) in terms {
                rows[structure as usize].inspect(|&row| matrix[(row, column)] += coefficient);
            }
        }
        real(&matrix)
    }

    /// The matrix that takes components in the trace basis to components in this one, taken to be orthogonal.
    pub fn from_trace_basis(&self, parameters: &Parameters) -> Result<Matrix<f64>> {
        let trace = Self::from_order(&self.trace_order()?)?;
        real(&Projector::new(self, parameters)?.components(&trace.vectors)?)
    }

    /// The matrix of Ti·Tj in this basis, taken to be orthogonal. The signs are those of
    /// [`Amplitude::correlator`], so that the matrices for one i add up to zero.
    pub fn charge_matrix(&self, i: Parton, j: Parton, parameters: &Parameters) -> Result<Matrix<f64>> {
        real(&Projector::new(self, parameters)?.matrix_of(|structure| structure.apply_charges(i, j))?)
    }
}
