//! A complex matrix as two real ones. Nearly always there is no second.

use num_complex::Complex64;

use super::{Grid, View, product};
use crate::error::Result;

pub(crate) struct Planes {
    re: Grid,
    im: Option<Grid>,
}

impl Planes {
    /// `plane` makes the matrix of the real or of the imaginary parts.
    pub(crate) fn from_parts(
        is_complex: bool,
        plane: impl Fn(fn(Complex64) -> f64) -> Result<Grid>,
    ) -> Result<Self> {
        Ok(Self { re: plane(|z| z.re)?, im: is_complex.then(|| plane(|z| z.im)).transpose()? })
    }

    pub(crate) fn column_count(&self) -> usize {
        self.re.column_count()
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> Complex64 {
        Complex64::new(self.re[(row, column)], self.im.as_ref().map_or(0.0, |im| im[(row, column)]))
    }

    pub(crate) fn map(&self, linear: impl Fn(&Grid) -> Result<Grid>) -> Result<Self> {
        Ok(Self { re: linear(&self.re)?, im: self.im.as_ref().map(linear).transpose()? })
    }

    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        self.times_parts(other.re.view(), other.im.as_ref().map(Grid::view), 1.0)
    }

    pub(crate) fn times_adjoint(&self, other: &Self) -> Result<Self> {
        let im = other.im.as_ref().map(|im| im.view().transposed());
        self.times_parts(other.re.view().transposed(), im, -1.0)
    }

    /// The product with `re` + i `sign` `im`.
    fn times_parts(&self, re: View, im: Option<View>, sign: f64) -> Result<Self> {
        let add = |sum: &mut Grid, factor: f64, term: &Grid| {
            sum.entries_mut().iter_mut().zip(term.entries()).for_each(|(sum, entry)| *sum += factor * entry);
        };
        let mut result = self.map(|plane| product(plane.view(), re))?;
        if let Some(im) = im {
            let turned = self.map(|plane| product(plane.view(), im))?;
            turned.im.iter().for_each(|term| add(&mut result.re, -sign, term));
            let zeros = || Grid::zeros(result.re.row_count(), result.re.column_count());
            let mut sum = result.im.take().map_or_else(zeros, Ok)?;
            add(&mut sum, sign, &turned.re);
            result.im = Some(sum);
        }
        Ok(result)
    }
}
