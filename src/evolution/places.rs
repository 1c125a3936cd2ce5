//! Between the user's numbers of the partons and those of a space.

use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

use crate::basis::PartonList;
use crate::classic::Parton;
use crate::error::Result;
use crate::linear::Matrix;

/// For each parton of a space, the index that it has for the user. A colourless parton need not be among them.
#[derive(Clone, PartialEq)]
pub(super) struct Places(pub(super) SmallVec<[usize; 12]>);

impl Places {
    /// A trace basis has the standard numbering, and multiplets have the user's.
    pub(super) fn of(list: &PartonList, is_in_traces: bool) -> Self {
        Self(if is_in_traces {
            list.in_standard_order().iter().map(|&parton| parton as usize - 1).collect()
        } else {
            (0..list.len()).collect()
        })
    }

    /// The index in the space of a parton that the user counts from 0.
    pub(super) fn place_of(&self, parton: usize) -> Option<usize> {
        self.0.iter().position(|&own| own == parton)
    }

    /// The space's number for one of the user's.
    pub(super) fn number_of(&self, parton: Parton) -> Option<Parton> {
        self.place_of((parton as usize).wrapping_sub(1)).map(|place| place as Parton + 1)
    }

    /// The coefficients of dipoles in the space, from the user's for i < j.
    pub(super) fn couplings(
        &self,
        c: impl Fn(usize, usize) -> Complex64,
    ) -> impl Fn(usize, usize) -> Complex64 {
        move |i, j| c(self.0[i].min(self.0[j]), self.0[i].max(self.0[j]))
    }

    pub(super) fn placed(&self, weights: &Matrix<Complex64>) -> Result<Matrix<Complex64>> {
        Matrix::from_fn(self.0.len(), self.0.len(), |i, k| weights[(self.0[i], self.0[k])])
    }

    /// A matrix over the user's pairs of partons, from the entries for those of the space.
    pub(super) fn unplaced(
        &self,
        partons: usize,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Result<Matrix<f64>> {
        let mut matrix = Matrix::filled(partons, partons, 0.0)?;
        for (i, &row) in self.0.iter().enumerate() {
            self.0.iter().enumerate().for_each(|(j, &column)| matrix[(row, column)] = entry(i, j));
        }
        Ok(matrix)
    }

    /// Once a gluon has split, in the user's `list` and in the space's.
    pub(super) fn after_splitting(&self, gluon: Parton, list: &PartonList, in_space: &PartonList) -> Self {
        let (own, mut places) = (self.number_of(gluon).unwrap_or(gluon), smallvec![0; self.0.len() + 1]);
        for (number, &parton) in (1..).zip(&self.0) {
            for (place, new) in in_space
                .numbers_after_splitting(own, number)
                .zip(list.numbers_after_splitting(gluon, parton as Parton + 1))
            {
                places[place as usize - 1] = new as usize - 1;
            }
        }
        Self(places)
    }
}
