//! Whether a tensor vanishes for one Nc. The lines of more than Nc quark pairs plus gluons are not independent.
//!
//! Each free gluon gets a traceless matrix, and each quark a vector. The tensor is then a polynomial in their entries,
//! which is zero everywhere if it is zero at a random point: the chance of a mistake is below 10⁻¹⁶.

use num_bigint::BigInt;
use num_rational::BigRational as Rational;
use rustc_hash::FxHashMap;

use crate::algebra::exact::{Exact, ExactParameters};
use crate::classic::{Parton, QuarkLine, Structure};
use crate::error::Result;

/// The highest Nc that is tested. Above it the matrices are slow, and only a huge tensor could vanish.
const LARGEST_NC: usize = 12;

/// The numbers are pseudo-random, and equal on every run.
fn random_entry(parton: Parton, at: usize) -> BigInt {
    let mixed = (0..3).fold((parton as u64) << 32 ^ at as u64, |state, _| {
        let product = u128::from(state ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    mixed.cast_signed().into()
}

fn times_generator(row: &[BigInt], gluon: Parton) -> Vec<BigInt> {
    let nc = row.len();
    let entry = |i: usize, j: usize| match i + j == 2 * (nc - 1) {
        true => -(0..nc - 1).map(|k| random_entry(gluon, k * nc + k)).sum::<BigInt>(),
        false => random_entry(gluon, i * nc + j),
    };
    (0..nc).map(|j| row.iter().enumerate().map(|(i, factor)| factor * entry(i, j)).sum()).collect()
}

fn value_of(line: &QuarkLine, nc: usize) -> BigInt {
    let through =
        |row: Vec<BigInt>| line.gluons().iter().fold(row, |row, &gluon| times_generator(&row, gluon));
    match *line.partons() {
        [quark, .., antiquark] if line.is_open() => {
            let row = through((0..nc).map(|at| random_entry(quark, at)).collect());
            row.iter().enumerate().map(|(at, entry)| entry * random_entry(antiquark, at)).sum()
        }
        _ => {
            (0..nc).map(|i| through((0..nc).map(|j| u8::from(i == j).into()).collect()).swap_remove(i)).sum()
        }
    }
}

/// Whether a sum of structures without summed indices is zero at this Nc. It is not if they are independent.
pub(crate) fn vanishes(terms: &[(Exact, Structure)], parameters: &ExactParameters) -> Result<bool> {
    let items = |structure: &Structure| {
        structure.lines().iter().map(|line| line.gluons().len() + usize::from(line.is_open())).sum()
    };
    let most = terms.first().map_or(0, |term| items(&term.1));
    let Some(nc) = parameters.whole_nc().filter(|&nc| nc < most && nc <= LARGEST_NC) else {
        return Ok(false);
    };
    let (mut known, mut sum) = (FxHashMap::default(), Exact::zero());
    for (factor, structure) in terms {
        let mut product = BigInt::from(1);
        for line in structure.lines() {
            product *= &*known.entry(line.partons()).or_insert_with(|| value_of(line, nc));
        }
        let value = factor.value(parameters)?;
        let scaled = value.terms.iter().map(|(unit, fraction)| {
            (unit.clone(), Rational::new_raw(fraction.numer() * &product, fraction.denom().clone()))
        });
        sum += Exact::from_terms(scaled, Default::default());
    }
    Ok(sum.is_zero())
}
