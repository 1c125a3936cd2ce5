//! The traces of a density matrix with products of two Ti·Tj, from which the correlators after an emission follow.

use num_complex::Complex64;

use super::sector::{Process, Sector};
use super::traces::Traces;
use super::zeros;
use crate::error::Result;
use crate::sum::lattice::LatticeDipoles;

/// Each p ≤ q among so many.
pub(super) fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|q| (0..=q).map(move |p| [p, q]))
}

/// Each i < j < l among so many.
pub(super) fn triples(count: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..count).flat_map(|l| (0..l).flat_map(move |j| (0..j).map(move |i| [i, j, l])))
}

pub(super) fn product_count(process: &Process) -> usize {
    pairs(process.charges.sum_count()).count() + triples(process.partons()).count()
}

/// The traces with ½{S, S'} for the operators of any two [sums](crate::sum::charges), and then those with each
/// [Ti·Tj, Ti·Tl], which is antisymmetric in its three partons.
pub(super) fn traces_of_products(sector: &Sector) -> Result<Traces> {
    let (process, lattice) = (&sector.process, sector.process.lattice()?);
    let sums = LatticeDipoles::of_sums(lattice).collect::<Result<Vec<_>>>()?;
    let dipole = |pair| LatticeDipoles::new(lattice, |i, j| f64::from(pair == [i, j]).into());
    Traces::new(sector, product_count(process), &|v, take| {
        let image = |operator: &LatticeDipoles, v: &[Complex64]| -> Result<Vec<Complex64>> {
            let mut image = zeros(v.len())?;
            lattice.exchange(process.call(), operator, v, &mut image).map(|()| image)
        };
        let mut take_both = |[a, b]: [&LatticeDipoles; 2], factors: [f64; 2]| {
            let (mut sum, other) = (image(a, &image(b, v)?)?, image(b, &image(a, v)?)?);
            sum.iter_mut().zip(other).for_each(|(sum, other)| *sum = factors[0] * *sum + factors[1] * other);
            take(&sum)
        };
        pairs(sums.len()).try_for_each(|[p, q]| take_both([&sums[p], &sums[q]], [0.5, 0.5]))?;
        triples(process.partons())
            .try_for_each(|[i, j, l]| take_both([&dipole([i, j])?, &dipole([i, l])?], [1.0, -1.0]))
    })
}
