//! Colour charges and density matrices.

use bytemuck::cast_vec;
use num_complex::Complex64;

use super::basis::complex;
use super::poly::{Complex, Numbers};
use super::{guard, unsigned};
use crate::algebra::Operator;
use crate::basis::{MultipletOrder, PartonList};
use crate::error::Result;
use crate::evolution::{ColorCharges, DensityMatrix};
use crate::linear::Matrix;
use crate::notation::Reading;

#[cxx::bridge(namespace = "cfrs")]
mod bridge {
    unsafe extern "C++" {
        include!("colorfull/src/ffi/multiplet.rs.h");

        type MultipletOrder = crate::basis::MultipletOrder;
        type Numbers = crate::ffi::poly::Numbers;
        type Complex = crate::ffi::poly::Complex;
    }

    // Complex arrays hold real and imaginary parts in turn, and matrices one row after the other.
    extern "Rust" {
        type ColorCharges;
        fn charges_for(quarks: i32, gluons: i32, numbers: &Numbers) -> Result<Box<ColorCharges>>;
        fn charges_for_partons(codes: &[i32], numbers: &Numbers) -> Result<Box<ColorCharges>>;
        fn charges_for_multiplets(order: &MultipletOrder) -> Result<Box<ColorCharges>>;
        fn size(self: &ColorCharges) -> usize;
        fn partons(self: &ColorCharges) -> usize;
        fn charges_dipoles(charges: &ColorCharges, v: &[f64], c: &[f64], rows: usize) -> Result<Vec<f64>>;
        fn charges_evolve(charges: &ColorCharges, v: &[f64], c: &[f64], rows: usize) -> Result<Vec<f64>>;
        fn charges_many(
            charges: &ColorCharges,
            exponentiates: bool,
            v: &[f64],
            c: &[f64],
            results: &mut [f64],
        ) -> Result<()>;
        fn charges_apply(charges: &ColorCharges, text: &[u8], v: &[f64]) -> Result<Vec<f64>>;
        fn charges_emit(charges: &ColorCharges, v: &[f64], w: &[f64]) -> Result<Vec<f64>>;
        fn charges_split(charges: &ColorCharges, v: &[f64], gluon: i32) -> Result<Vec<f64>>;
        fn charges_doubles(charges: &ColorCharges, v: &[f64]) -> Result<Vec<f64>>;
        fn charges_triples(charges: &ColorCharges, v: &[f64]) -> Result<Vec<f64>>;

        // C++ copies share a density matrix, so each change makes a new one.
        type DensityMatrix;
        fn density_for(
            charges: &ColorCharges,
            amplitudes: &[f64],
            count: usize,
        ) -> Result<Box<DensityMatrix>>;
        fn quarks(self: &DensityMatrix) -> usize;
        fn gluons(self: &DensityMatrix) -> usize;
        fn size(self: &DensityMatrix) -> usize;
        fn density_emit(rho: &DensityMatrix, weights: &[f64], rows: usize) -> Result<Box<DensityMatrix>>;
        fn density_split(rho: &DensityMatrix, gluon: i32, weight: Complex) -> Result<Box<DensityMatrix>>;
        /// With G on the left, on the right, or with its exponential on both sides.
        fn density_acted(
            rho: &DensityMatrix,
            left: bool,
            right: bool,
            c: &[f64],
            rows: usize,
        ) -> Result<Box<DensityMatrix>>;
        fn density_scaled(rho: &DensityMatrix, factor: Complex) -> Result<Box<DensityMatrix>>;
        fn density_sum(rho: &DensityMatrix, other: &DensityMatrix) -> Result<Box<DensityMatrix>>;
        fn density_renumber(rho: &DensityMatrix, numbers: &[i32]) -> Result<Box<DensityMatrix>>;
        fn density_partons(rho: &DensityMatrix) -> Vec<i32>;
        fn density_trace(rho: &DensityMatrix) -> Result<f64>;
        fn density_correlators(rho: &DensityMatrix) -> Result<Vec<f64>>;
    }
}

fn matrix(parts: &[f64], rows: usize) -> Result<Matrix<Complex64>> {
    let entries = complex(parts);
    let columns = entries.len().checked_div(rows).unwrap_or(0);
    Matrix::from_fn(rows, columns, |row, column| entries[row * columns + column])
}

fn entries_of(matrices: &[Matrix<f64>]) -> Vec<f64> {
    matrices.iter().flat_map(Matrix::entries).copied().collect()
}

fn charges_for(quarks: i32, gluons: i32, numbers: &Numbers) -> Result<Box<ColorCharges>> {
    let (quarks, gluons) =
        (unsigned(quarks, "the number of quark pairs")?, unsigned(gluons, "the number of gluons")?);
    guard(|| {
        ColorCharges::in_traces(PartonList::standard(quarks, gluons)?, &numbers.parameters()).map(Box::new)
    })
}

fn charges_for_partons(codes: &[i32], numbers: &Numbers) -> Result<Box<ColorCharges>> {
    guard(|| ColorCharges::in_traces(PartonList::from_codes(codes)?, &numbers.parameters()).map(Box::new))
}

fn charges_for_multiplets(order: &MultipletOrder) -> Result<Box<ColorCharges>> {
    guard(|| ColorCharges::multiplet(order).map(Box::new))
}

fn charges_dipoles(charges: &ColorCharges, v: &[f64], c: &[f64], rows: usize) -> Result<Vec<f64>> {
    guard(|| charges.dipoles(complex(v), &matrix(c, rows)?).map(cast_vec))
}

fn charges_evolve(charges: &ColorCharges, v: &[f64], c: &[f64], rows: usize) -> Result<Vec<f64>> {
    guard(|| charges.evolve(complex(v), &matrix(c, rows)?).map(cast_vec))
}

fn charges_many(
    charges: &ColorCharges,
    exponentiates: bool,
    v: &[f64],
    c: &[f64],
    results: &mut [f64],
) -> Result<()> {
    let many = if exponentiates { ColorCharges::evolve_many } else { ColorCharges::dipoles_many };
    guard(|| many(charges, complex(v), complex(c), bytemuck::cast_slice_mut(results)))
}

fn charges_apply(charges: &ColorCharges, text: &[u8], v: &[f64]) -> Result<Vec<f64>> {
    guard(|| charges.apply(&Operator::read(text, &Reading::default())?, complex(v)).map(cast_vec))
}

fn charges_emit(charges: &ColorCharges, v: &[f64], w: &[f64]) -> Result<Vec<f64>> {
    guard(|| charges.emit(complex(v), complex(w)).map(cast_vec))
}

fn charges_split(charges: &ColorCharges, v: &[f64], gluon: i32) -> Result<Vec<f64>> {
    guard(|| charges.split(complex(v), gluon).map(cast_vec))
}

fn charges_doubles(charges: &ColorCharges, v: &[f64]) -> Result<Vec<f64>> {
    guard(|| Ok(entries_of(charges.double_correlators(complex(v))?.entries())))
}

fn charges_triples(charges: &ColorCharges, v: &[f64]) -> Result<Vec<f64>> {
    guard(|| Ok(entries_of(&charges.triple_correlators(complex(v))?)))
}

fn density_for(charges: &ColorCharges, amplitudes: &[f64], count: usize) -> Result<Box<DensityMatrix>> {
    guard(|| DensityMatrix::new(charges, &Vec::from_iter(matrix(amplitudes, count)?.rows())).map(Box::new))
}

fn changed(
    rho: &DensityMatrix,
    change: impl FnOnce(&mut DensityMatrix) -> Result<()>,
) -> Result<Box<DensityMatrix>> {
    let mut rho = Box::new(rho.clone());
    guard(|| change(&mut rho)).map(|()| rho)
}

fn density_emit(rho: &DensityMatrix, weights: &[f64], rows: usize) -> Result<Box<DensityMatrix>> {
    changed(rho, |rho| rho.emit(&matrix(weights, rows)?))
}

fn density_split(rho: &DensityMatrix, gluon: i32, weight: Complex) -> Result<Box<DensityMatrix>> {
    changed(rho, |rho| rho.split(gluon, Complex64::new(weight.re, weight.im)))
}

fn density_acted(
    rho: &DensityMatrix,
    left: bool,
    right: bool,
    c: &[f64],
    rows: usize,
) -> Result<Box<DensityMatrix>> {
    let act = match (left, right) {
        (true, true) => DensityMatrix::evolve,
        (true, _) => DensityMatrix::left,
        _ => DensityMatrix::right,
    };
    changed(rho, |rho| act(rho, &matrix(c, rows)?))
}

fn density_scaled(rho: &DensityMatrix, factor: Complex) -> Result<Box<DensityMatrix>> {
    changed(rho, |rho| rho.scale(Complex64::new(factor.re, factor.im)))
}

fn density_sum(rho: &DensityMatrix, other: &DensityMatrix) -> Result<Box<DensityMatrix>> {
    changed(rho, |rho| rho.add(other))
}

fn density_renumber(rho: &DensityMatrix, numbers: &[i32]) -> Result<Box<DensityMatrix>> {
    changed(rho, |rho| rho.renumber(numbers))
}

fn density_partons(rho: &DensityMatrix) -> Vec<i32> {
    rho.partons().codes()
}

fn density_trace(rho: &DensityMatrix) -> Result<f64> {
    guard(|| rho.trace())
}

fn density_correlators(rho: &DensityMatrix) -> Result<Vec<f64>> {
    guard(|| rho.correlators().map(Matrix::into_entries))
}
