//! Correlators of three and four charges.
//!
//! Each Ti·Tj is a real combination of the operators S of the [sums](crate::sum::charges). So all ⟨Ti·Tj Tk·Tl⟩ follow
//! from the scalar products of the vectors S v. The real part is half the anticommutator, and the imaginary part
//! gives the commutator: [Ti·Tj, Tj·Tk] = −i f^abc Ti^a Tj^b Tk^c.

use num_complex::Complex64;

use super::space::Space;
use super::zeros;
use crate::error::Result;
use crate::linear::{Matrix, dot};
use crate::sum::lattice::LatticeDipoles;
use crate::sum::method::Method;

/// So many entries of every image stay in the cache together.
const CHUNK: usize = 512;

/// Writes each S v.
fn write_images(space: &Space, v: &[Complex64], images: &mut [Vec<Complex64>]) -> Result<()> {
    if space.multiplets.is_none() {
        let (process, lattice) = (space.process(), space.process().lattice()?);
        let mut jobs = LatticeDipoles::of_sums(lattice).zip(images);
        return jobs.try_for_each(|(operator, image)| lattice.exchange(process.call(), &operator?, v, image));
    }
    images[0].copy_from_slice(v);
    for ((pair, [factor, constant]), image) in space.charges.as_correlators().zip(&mut images[1..]) {
        space.dipoles(&|i, j| if pair == [i, j] { factor.into() } else { Complex64::ZERO })?(v, image)?;
        image.iter_mut().zip(v).for_each(|(image, entry)| *image += entry * constant);
    }
    Ok(())
}

/// The scalar product of each image with itself and with those before it, at (bra, ket).
fn scalar_products(space: &Space, images: &[Vec<Complex64>]) -> Result<Matrix<Complex64>> {
    let size = space.size();
    let mut products = Matrix::filled(images.len(), images.len(), Complex64::ZERO)?;
    if space.multiplets.is_none() {
        let (process, mut applied) = (space.process(), zeros(size)?);
        for (ket, image) in images.iter().enumerate() {
            process.lattice()?.apply(process.call(), image, &mut applied)?;
            (0..=ket).for_each(|bra| products[(bra, ket)] = dot(&images[bra], &applied));
        }
        return Ok(products);
    }
    for chunk in (0..size).step_by(CHUNK).map(|first| first..size.min(first + CHUNK)) {
        crate::runtime::interrupt::check()?;
        for (bra, ket) in (0..images.len()).flat_map(|ket| (0..=ket).map(move |bra| (bra, ket))) {
            products[(bra, ket)] += dot(&images[bra][chunk.clone()], &images[ket][chunk.clone()]);
        }
    }
    Ok(products)
}

/// One part of each ⟨Ti·Tj Tk·Tl⟩, by i, j, k and l counted from 0.
pub(super) fn products<'a>(
    space: &'a Space,
    v: &[Complex64],
    part: fn(Complex64) -> f64,
) -> Result<impl Fn(usize, usize, usize, usize) -> f64 + use<'a>> {
    let (count, partons) = (space.charges.sum_count(), space.partons());
    crate::runtime::memory::require(16.0 * count as f64 * v.len() as f64, || {
        format!("{count} vectors of {} entries", v.len())
    })?;
    let mut images = (0..count).map(|_| zeros(v.len())).collect::<Result<Vec<_>>>()?;
    write_images(space, v, &mut images)?;
    let upper = scalar_products(space, &images)?;
    let entry = |bra, ket| part(if bra <= ket { upper[(bra, ket)] } else { upper[(ket, bra)].conj() });
    let products = Matrix::from_fn(count, count, entry)?.into_entries();
    let pairs = partons * partons;
    let mut bras = Matrix::filled(pairs, count, 0.0)?;
    space.charges.complete(&products, bras.entries_mut());
    let mut both = Matrix::filled(pairs, pairs, 0.0)?;
    let transposed = Matrix::from_fn(count, pairs, |sum, pair| bras[(pair, sum)])?;
    space.charges.complete(transposed.entries(), both.entries_mut());

    let places = Matrix::from_fn(partons, partons, space.charges.places())?;
    Ok(move |i, j, k, l| both[(places[(k, l)], places[(i, j)])])
}
