//! Gell-Mann's matrices, their usual extension to any Nc, and the values of lines between fixed colours.

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational as Rational;

use super::vertex::{Index, Vertex};
use crate::algebra::exact::Exact;
use crate::classic::PartonKind;
use crate::error::{Result, refuse};

/// A generator, counted from 0. Colour k adds a symmetric and an antisymmetric one for each colour before it, and then a
/// diagonal one.
#[derive(Clone, Copy)]
pub(super) struct Generator(pub(super) usize);

impl Generator {
    /// The last colour that it acts on, and the other one unless it is diagonal.
    fn colours(self) -> (usize, Option<usize>) {
        let high = (self.0 + 1).isqrt();
        (high, Some((self.0 + 1 - high * high) / 2).filter(|&low| low < high))
    }

    /// The number of colours that it needs.
    pub(super) fn size(self) -> usize {
        self.colours().0 + 1
    }

    /// For TR = 1, its entries are divided by the square root of this.
    pub(super) fn norm(self) -> usize {
        match self.colours() {
            (high, None) => high * (high + 1),
            _ => 2,
        }
    }

    /// A row has at most one entry. This is its column and its value.
    pub(super) fn entry(self, row: usize) -> Option<(usize, Complex<i64>)> {
        match self.colours() {
            (high, None) => (row <= high).then(|| (row, if row < high { 1 } else { -(high as i64) }.into())),
            (high, Some(low)) if row == low || row == high => {
                let is_symmetric = (self.0 + 1 - high * high).is_multiple_of(2);
                let value =
                    if is_symmetric { 1.into() } else { Complex::new(0, if row == low { -1 } else { 1 }) };
                Some((low + high - row, value))
            }
            _ => None,
        }
    }
}

/// The entry of a product of generators, without their norms.
fn entry_of(generators: &[Generator], [row, column]: [usize; 2]) -> Complex<BigInt> {
    let product =
        generators.iter().try_fold((row, Complex::from(BigInt::from(1))), |(row, product), generator| {
            generator
                .entry(row)
                .map(|(next, entry)| (next, product * Complex::new(entry.re.into(), entry.im.into())))
        });
    product.filter(|product| product.0 == column).map(|product| product.1).unwrap_or_default()
}

/// The value of a vertex whose indices have these colours, which are counted from 1.
pub(super) fn at_colours(vertex: &Vertex, fixed: &[(Index, u16)]) -> Result<Exact> {
    let colour = |index| fixed.iter().find(|entry| entry.0 == index).map(|entry| usize::from(entry.1) - 1);
    let Some(colours) = vertex.slots.iter().map(|slot| colour(slot.index)).collect::<Option<Vec<_>>>() else {
        refuse!(Invalid, "sextets and epsilon tensors have no fixed colours: give their indices names");
    };
    let (mut size, mut square) = (0, Exact::one());
    for (slot, &colour) in vertex.slots.iter().zip(&colours) {
        if slot.kind == PartonKind::Gluon {
            let norm = Rational::new(1.into(), Generator(colour).norm().into());
            square = square.times(&Exact::power_product([1, 0, 0]))?.times(&norm.into())?;
        }
        size = size.max(if slot.kind == PartonKind::Gluon { Generator(colour).size() } else { colour + 1 });
    }
    let mut sum = Exact::zero();
    for (links, coefficient) in &vertex.terms {
        let generators = |slots: &[usize]| Vec::from_iter(slots.iter().map(|&slot| Generator(colours[slot])));
        let lines = vertex.lines(links).into_iter().map(|(slots, is_open)| match slots[..] {
            [first, ref gluons @ .., last] if is_open => {
                entry_of(&generators(gluons), [colours[first], colours[last]])
            }
            _ => (0..size).map(|colour| entry_of(&generators(&slots), [colour; 2])).sum(),
        });
        let Complex { re, im } = lines.product();
        sum += coefficient.times(&Rational::from(re).into())?;
        sum += coefficient.times(&Rational::from(im).into())?.times(&Exact::i())?;
    }
    Ok(sum.times(&square.square_root()?)?.holding_from(size as i32))
}
