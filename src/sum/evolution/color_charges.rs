//! The public face of the charges.

use std::sync::Arc;

use num_complex::Complex64;

use super::dipoles::Dipoles;
use super::exponential::exponential;
use super::products::products;
use super::radiation::Branching;
use super::sector::{Process, Setting, checked_order};
use super::tables::{Sectors, Step, Tables};
use super::{check_couplings, require_finite, zeros};
use crate::basis::TraceOrder;
use crate::color::Parton;
use crate::contract::Skeletons;
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::poly::Parameters;
use crate::simd::Isa;
use crate::{parallel, settings};

/// The colour charges Ti as operators on states in the all-orders trace basis, without any matrix.
///
/// The signs are those of [`Amplitude::correlator`](crate::Amplitude::correlator), so the charges add up to zero.
/// Parton i has the index i − 1 in every list and matrix. Each kind of call builds its tables the first time.
/// Clones share them, and one object may serve several threads.
///
/// ```
/// use colorfull::{ColorCharges, Complex64, Matrix, Parameters};
///
/// let charges = ColorCharges::new(1, 0, &Parameters::default())?;
/// let c = Matrix::filled(2, 2, Complex64::from(3.0))?;
/// // In a singlet, T1·T2 is −CF.
/// let evolved = charges.evolve(&[Complex64::ONE], &c)?;
/// assert!((evolved[0].re - (-4.0_f64).exp()).abs() < 1e-15);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Clone)]
pub struct ColorCharges {
    pub(super) sectors: Arc<Sectors>,
    whole: Arc<Tables>,
}

impl ColorCharges {
    /// For up to 12 quark pairs plus gluons. CF takes its SU(Nc) value, whatever `parameters` says.
    pub fn new(quarks: usize, gluons: usize, parameters: &Parameters) -> Result<Self> {
        settings::check_settings()?;
        let sectors = Arc::new(Sectors::new(Setting {
            parameters: Parameters::new(parameters.nc(), parameters.tr())?,
            isa: Isa::chosen()?,
            allowed_threads: parallel::allowed_threads()?,
        }));
        let order = checked_order(quarks, gluons)?;
        Ok(Self { whole: sectors.get(&order, order.shape_ranges().collect())?, sectors })
    }

    fn process(&self) -> &Process {
        &self.whole.sector.process
    }

    /// The order of the vectors.
    pub fn order(&self) -> &TraceOrder {
        &self.process().order
    }

    /// The number of basis vectors, which is the length of every state.
    pub fn size(&self) -> usize {
        self.order().len()
    }

    /// The number of partons.
    pub fn partons(&self) -> usize {
        self.process().partons()
    }

    pub(super) fn check(&self, v: &[Complex64]) -> Result<()> {
        if v.len() != self.size() {
            refuse!(
                Mismatch,
                "a state has {} entries, but must have one for each in {}",
                v.len(),
                self.order()
            );
        }
        Ok(())
    }

    /// The sum over i < j of c(i, j) Ti·Tj v. The diagonal of `c` and the entries below it are not read.
    pub fn dipoles(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        self.check(v)?;
        let (operator, mut result) = (self.operator(c)?, zeros(v.len())?);
        operator(v, &mut result).map(|()| result)
    }

    fn operator(
        &self,
        c: &Matrix<Complex64>,
    ) -> Result<impl Fn(&[Complex64], &mut [Complex64]) -> Result<()>> {
        check_couplings(c, self.partons(), |i, j| i < j)?;
        let (lattice, call) = (self.process().lattice()?, self.process().call());
        let dipoles = Dipoles::new(lattice, |i, j| c[(i, j)])?;
        Ok(move |v: &[Complex64], result: &mut [Complex64]| lattice.exchange(call, &dipoles, v, result))
    }

    /// The exponential of the operator of [`Self::dipoles`], on v.
    pub fn evolve(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        self.check(v)?;
        let (operator, mut state) = (self.operator(c)?, zeros(v.len())?);
        state.copy_from_slice(v);
        exponential(&operator, &mut state).map(|()| state)
    }

    /// The sum of w(i) Ti v, in the basis with one more gluon. The new gluon is the last parton.
    pub fn emit(&self, v: &[Complex64], w: &[Complex64]) -> Result<Vec<Complex64>> {
        if w.len() != self.partons() {
            refuse!(Mismatch, "there are {} weights, but {} partons", w.len(), self.partons());
        }
        (1..)
            .zip(w)
            .try_for_each(|(parton, &w)| require_finite(w, || format!("the weight of parton {parton}")))?;
        self.radiate(v, Branching::Emission, |parton| w[parton])
    }

    /// The state after a gluon has split, in the basis with one more quark pair and one gluon fewer. The new pair
    /// follows the old ones, and the other gluons keep their order.
    pub fn split(&self, v: &[Complex64], gluon: Parton) -> Result<Vec<Complex64>> {
        self.radiate(v, Branching::splitting(self.order(), gluon)?, |_| Complex64::ONE)
    }

    fn radiate(
        &self,
        v: &[Complex64],
        branching: Branching,
        weight: impl Fn(usize) -> Complex64,
    ) -> Result<Vec<Complex64>> {
        self.check(v)?;
        let mut result = zeros(branching.order_after(self.order())?.len())?;
        let Step { radiation, target } = &**self.sectors.step(&self.whole, branching)?;
        let mut factors = Vec::new();
        branching.push_factors(self.process(), weight, &mut factors)?;
        radiation.add_image(&factors, v, &mut result);
        // Spreads the shapes that are reached over the whole basis.
        let mut end = target.sector.count();
        for shape in target.sector.shapes.iter().rev() {
            let start = end - shape.len();
            result.copy_within(start..end, shape.start);
            result[start..shape.start.min(end)].fill(Complex64::ZERO);
            end = start;
        }
        Ok(result)
    }

    /// All ⟨v|{Ti·Tj, Tk·Tl}|v⟩, at `[(i − 1, j − 1)][(k − 1, l − 1)]`. Any of the four partons may be the same.
    pub fn double_correlators(&self, v: &[Complex64]) -> Result<Matrix<Matrix<f64>>> {
        self.check(v)?;
        let (partons, real) = (self.partons(), products(self.process(), v, |product| product.re)?);
        let inner =
            |&(i, j): &(usize, usize)| Matrix::from_fn(partons, partons, |k, l| 2.0 * real(i, j, k, l));
        Matrix::from_fn(partons, partons, |i, j| (i, j))?.try_map(inner)
    }

    /// All ⟨v|f^abc Ti^a Tj^b Tk^c|v⟩ for three different partons, at `[i − 1][(j − 1, k − 1)]`. The other entries
    /// are 0. The charges obey [T^a, T^b] = i f^abc T^c.
    pub fn triple_correlators(&self, v: &[Complex64]) -> Result<Vec<Matrix<f64>>> {
        self.check(v)?;
        let (partons, imaginary) = (self.partons(), products(self.process(), v, |product| product.im)?);
        let entry =
            |i, j, k| if i == j || j == k || k == i { 0.0 } else { 0.0 - 2.0 * imaginary(i, j, j, k) };
        (0..partons).map(|i| Matrix::from_fn(partons, partons, |j, k| entry(i, j, k))).collect()
    }
}
