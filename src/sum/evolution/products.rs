//! Correlators of three and four charges.
//!
//! Each Ti·Tj is a real combination of the operators S of the [sums](crate::sum::charges). So all ⟨Ti·Tj Tk·Tl⟩ follow
//! from the scalar products of the vectors S v. The real part is half the anticommutator, and the imaginary part
//! gives the commutator: [Ti·Tj, Tj·Tk] = −i f^abc Ti^a Tj^b Tk^c.

use num_complex::Complex64;

use super::dipoles::Dipoles;
use super::sector::Process;
use super::zeros;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::sum::method::Method;

/// One part of each ⟨Ti·Tj Tk·Tl⟩, by i, j, k and l counted from 0.
pub(super) fn products<'a>(
    process: &'a Process,
    v: &[Complex64],
    part: fn(Complex64) -> f64,
) -> Result<impl Fn(usize, usize, usize, usize) -> f64 + use<'a>> {
    let (lattice, call) = (process.lattice()?, process.call());
    let (count, partons) = (lattice.charges.sum_count(), process.partons());
    let (mut images, mut applied) = (Vec::new(), zeros(v.len())?);
    for _ in 0..count {
        images.push(zeros(v.len())?);
    }
    let mut products = vec![0.0; count * count];
    for (ket, operator) in Dipoles::of_sums(lattice).enumerate() {
        lattice.exchange(call, &operator?, v, &mut images[ket])?;
        lattice.apply(call, &images[ket], &mut applied)?;
        for (bra, image) in images[..=ket].iter().enumerate() {
            let product: Complex64 = image.iter().zip(&applied).map(|(u, w)| u.conj() * w).sum();
            (products[ket * count + bra], products[bra * count + ket]) =
                (part(product.conj()), part(product));
        }
    }
    let pairs = partons * partons;
    let mut bras = Matrix::filled(pairs, count, 0.0)?;
    lattice.charges.complete(&products, bras.entries_mut());
    let mut both = Matrix::filled(pairs, pairs, 0.0)?;
    let transposed = Matrix::from_fn(count, pairs, |sum, pair| bras[(pair, sum)])?;
    lattice.charges.complete(transposed.entries(), both.entries_mut());

    Ok(move |i, j, k, l| both[(process.pair(k, l), process.pair(i, j))])
}
