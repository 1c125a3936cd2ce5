//! Orthogonal vectors in one eigenspace, with polynomials for coefficients.

use super::spaces::{Eigenspace, SparseRows, Splitter};
use crate::algebra::Whole;
use crate::error::Result;
use crate::runtime::{interrupt, memory};

/// A vector whose square does not vanish at these Nc, or vanishes least, is taken first. The later ones then have no poles
/// there, so those that do not vanish still span the space.
const SMALL_NC: [i128; 4] = [3, 2, 4, 5];

#[derive(Debug, Clone)]
pub(super) struct Vector {
    /// The coefficient of each product of lines. They have no common factor.
    pub(super) coefficients: Vec<Whole>,
    /// Its scalar product with each of them, less a factor that all share.
    pub(super) products: Vec<Whole>,
    /// Its square, less that factor.
    pub(super) square: Whole,
}

/// (matrix − eigenvalue) times a vector.
fn shifted(rows: &SparseRows, eigenvalue: &Whole, vector: &[Whole]) -> Result<Vec<Whole>> {
    let shift = eigenvalue.negated();
    let entry = |(row, own): (&Vec<(u32, Whole)>, _)| {
        Whole::dot(
            row.iter().map(|(column, entry)| (entry, &vector[*column as usize])).chain([(&shift, own)]),
        )
    };
    rows.iter().zip(vector).map(entry).collect()
}

impl Vector {
    fn divided(mut self) -> Result<Self> {
        let mut common = Whole::common_divisor(&self.coefficients)?;
        if self.coefficients.iter().find(|entry| !entry.is_zero()).is_some_and(Whole::is_negative) {
            common = common.negated();
        }
        for entry in self
            .coefficients
            .iter_mut()
            .chain(&mut self.products)
            .filter(|entry| !entry.is_zero() && common != 1.into())
        {
            *entry =
                entry.divided_by(&common).expect("the products are integer combinations of the coefficients");
        }
        interrupt::check().map(|()| self)
    }

    fn product(&self, other: &Self) -> Result<Whole> {
        Whole::dot(self.products.iter().zip(&other.coefficients))
    }

    /// The projection of one product of lines, which has these scalar products.
    fn projected(
        seed: usize,
        products: Vec<Whole>,
        space: &Eigenspace,
        splitters: &[Splitter],
    ) -> Result<Self> {
        let coefficients = (0..products.len()).map(|place| i128::from(place == seed).into()).collect();
        let mut vector = Self { coefficients, products, square: Whole::default() };
        for factors in space.others.chunk_by(|a, b| a.0 == b.0) {
            for &(splitter, other) in factors {
                let Splitter { rows, columns, eigenvalues } = &splitters[splitter];
                vector.coefficients = shifted(rows, &eigenvalues[other], &vector.coefficients)?;
                vector.products = shifted(columns, &eigenvalues[other], &vector.products)?;
            }
            vector = vector.divided()?;
        }
        Ok(Self { square: vector.product(&vector)?, ..vector })
    }

    fn orthogonal_to(self, other: &Self) -> Result<Self> {
        let overlap = self.product(other)?;
        if overlap.is_zero() {
            return Ok(self);
        }
        let common = Whole::common_divisor([&overlap, &other.square])?;
        let [own, share] =
            [&other.square, &overlap.negated()].map(|factor| factor.divided_by(&common).unwrap_or_default());
        let combined = |these: &[Whole], those: &[Whole]| {
            these.iter().zip(those).map(|(a, b)| Whole::dot([(&own, a), (&share, b)])).collect::<Result<_>>()
        };
        let (coefficients, products) =
            (combined(&self.coefficients, &other.coefficients)?, combined(&self.products, &other.products)?);
        let vector = Self { coefficients, products, ..self }.divided()?;
        Ok(Self { square: vector.product(&vector)?, ..vector })
    }
}

/// The method of Gram and Schmidt. `products_of` gives the scalar products of one product of lines with all.
pub(super) fn of_space(
    space: &Eigenspace,
    splitters: &[Splitter],
    products_of: impl Fn(usize) -> Vec<Whole>,
) -> Result<Vec<Vector>> {
    let projected = |&seed: &usize| {
        let products = products_of(seed);
        memory::require(800.0 * products.len() as f64, || "the vectors of an orthogonal basis".into())?;
        Vector::projected(seed, products, space, splitters)
    };
    let (mut left, mut done) = (space.seeds.iter().map(projected).collect::<Result<Vec<_>>>()?, Vec::new());
    let merit = |vector: &Vector| (SMALL_NC.map(|nc| vector.square.order_at(nc)), vector.square.len());
    while let Some(best) = (0..left.len()).min_by_key(|&at| merit(&left[at])) {
        let next = left.remove(best);
        left = left.into_iter().map(|vector| vector.orthogonal_to(&next)).collect::<Result<_>>()?;
        done.push(next);
    }
    Ok(done)
}
