//! The scalar products and correlators of the chains of f's, as numbers.

use super::AdjointOrder;
use super::numeric::NOISE;
use crate::classic::{Orderings, Parameters, Parton};
use crate::error::Result;
use crate::permutation::{self, Word, factorial};
use crate::runtime::memory;

/// A product depends only on the permutation between two orderings. An
/// emission makes one or two longer chains of a chain, so a correlator is a sum of their products.
pub(super) struct ChainProducts {
    /// The number of inner gluons.
    letters: usize,
    /// The gluons that emit in the bra and in the ket.
    dipole: Option<[Parton; 2]>,
    /// The products with the first chain, after the emission if there is one.
    first_row: Vec<f64>,
}

impl ChainProducts {
    pub(super) fn new(
        order: &AdjointOrder,
        dipole: Option<[Parton; 2]>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let (letters, emitted) = (order.gluons - 2, usize::from(dipole.is_some()));
        let mut first_row = memory::filled(factorial(letters + emitted), 0.0, || order.to_string())?;
        Orderings::chain_products(letters + emitted, parameters, &mut first_row)?;
        Ok(Self { letters, dipole, first_row })
    }

    /// Calls `take` with each chain that a gluon's charge makes of `word`, and its sign. The new gluon is the last letter.
    #[inline]
    fn emit(&self, word: &[u8], gluon: Parton, mut take: impl FnMut(&[u8], f64)) {
        let mut insert = |place: usize, sign: f64| {
            let mut longer = Word::default();
            (0..).zip(word).for_each(|(at, &letter)| longer[at + usize::from(at >= place)] = letter);
            longer[place] = self.letters as u8;
            take(&longer[..=self.letters], sign);
        };
        match word.iter().position(|&letter| Parton::from(letter) + 2 == gluon) {
            Some(place) => {
                [(place + 1, 1.0), (place, -1.0)].into_iter().for_each(|(place, sign)| insert(place, sign))
            }
            None if gluon == 1 => insert(0, 1.0),
            None => insert(self.letters, -1.0),
        }
    }

    pub(super) fn fill(&self, row: usize, entries: &mut [f64]) {
        let bra = permutation::lexicographic(row, self.letters);
        let places_in = |word: &[u8]| {
            let mut places = Word::default();
            (0..).zip(word).for_each(|(place, &letter)| places[usize::from(letter)] = place);
            places
        };
        let product = |places: &Word, ket: &[u8]| {
            let mut between = Word::default();
            between.iter_mut().zip(ket).for_each(|(place, &letter)| *place = places[usize::from(letter)]);
            self.first_row[permutation::insertion_rank(&between[..ket.len()])]
        };
        let Some([i, j]) = self.dipole else {
            let places = places_in(&bra[..self.letters]);
            return permutation::for_each_ordering(self.letters, |column, ket| {
                entries[column] = product(&places, ket)
            });
        };
        let mut bras = Vec::new();
        self.emit(&bra[..self.letters], i, |word, sign| bras.push((places_in(word), sign)));
        permutation::for_each_ordering(self.letters, |column, ket| {
            let (mut sum, mut scale) = (0.0, 0.0);
            self.emit(ket, j, |ket, ket_sign| {
                for term in bras.iter().map(|(places, sign)| sign * ket_sign * product(places, ket)) {
                    (sum, scale) = (sum + term, scale + term.abs());
                }
            });
            entries[column] = if sum.abs() <= NOISE * scale && scale.is_finite() { 0.0 } else { sum };
        });
    }
}
