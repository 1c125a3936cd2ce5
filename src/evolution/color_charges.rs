//! The public type for the colour charges, which checks its arguments.

use std::sync::Arc;

use num_complex::Complex64;
use once_cell::sync::OnceCell;
use smallvec::SmallVec;

use super::couplings::check_matrix_of_dipoles;
use super::events::DipoleTable;
use super::exponential::{Operator, exponential};
use super::places::Places;
use super::products::products;
use super::radiation::Branching;
use super::sector::Setting;
use super::space::Space;
use super::tables::Sectors;
use super::{require_finite, zeros};
use crate::basis::{MultipletOrder, PartonList};
use crate::classic::{Parameters, Parton};
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// The colour charges Ti as operators on states in the all-orders trace basis or in a multiplet basis, without any
/// matrix.
///
/// The signs are those of [`Amplitude::correlator`](crate::classic::Amplitude::correlator), so the charges add up to zero.
/// Parton i has the index i − 1 in every list and matrix. Each kind of call builds its tables the first time.
/// Clones share them, and one object may serve several threads.
///
/// ```
/// use colorfull::{Basis, ColorCharges, Complex64, Matrix, Values};
///
/// let charges = ColorCharges::new(&Basis::trace(1, 0, None)?, &Values::default())?;
/// let mut c = Matrix::filled(2, 2, Complex64::ZERO)?;
/// c[(0, 1)] = 3.0.into();
/// // In a singlet, T1·T2 is −CF.
/// let evolved = charges.evolve(&[Complex64::ONE], &c)?;
/// assert!((evolved[0].re - (-4.0_f64).exp()).abs() < 1e-15);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Clone)]
pub struct ColorCharges {
    pub(super) space: Space,
    /// The partons as the user numbers them.
    pub(crate) list: PartonList,
    pub(super) places: Places,
    pub(super) table: Arc<OnceCell<DipoleTable>>,
}

impl ColorCharges {
    fn of(space: Space, list: PartonList) -> Self {
        Self { places: Places::of(&list, space.multiplets.is_none()), space, list, table: Arc::default() }
    }

    /// In the trace basis, for up to 12 quark pairs plus gluons. CF takes its SU(Nc) value, whatever `parameters` says.
    pub(crate) fn in_traces(list: PartonList, parameters: &Parameters) -> Result<Self> {
        let (sectors, order) = (Sectors::new(Setting::new(parameters)?), list.trace_order(usize::MAX)?);
        Ok(Self::of(Space::of_traces(sectors.into(), (order.quarks(), order.gluons()))?, list))
    }

    /// In a multiplet basis. Radiation keeps its coupling order, as [`Self::emit`] and [`Self::split`] describe.
    pub(crate) fn multiplet(order: &MultipletOrder) -> Result<Self> {
        Ok(Self::of(
            Space::of_multiplets(Setting::new(order.parameters())?, order.clone())?,
            order.list().clone(),
        ))
    }

    /// The multiplet basis that the states are in, if they are in one.
    pub(crate) fn multiplets(&self) -> Option<&MultipletOrder> {
        self.space.multiplets.as_ref()
    }

    /// The number of basis vectors, which is the length of every state.
    pub fn size(&self) -> usize {
        self.space.size()
    }

    /// The number of partons.
    pub fn partons(&self) -> usize {
        self.list.len()
    }

    /// The sum over i < j of c(i, j) Ti·Tj v.
    ///
    /// `c` may be upper triangular or symmetric: below the diagonal, each real or imaginary part must be 0 or repeat
    /// its mirror's. The diagonal must be 0. Anything else beyond rounding is an error.
    pub fn dipoles(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        self.one(false, v, c)
    }

    /// The exponential of the operator of [`Self::dipoles`], on v.
    ///
    /// In the trace basis, combinations of zero norm are left out if they have grown so far that they would spoil the
    /// square. For an Nc that is not an integer they cannot be, and that is an error.
    pub fn evolve(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        self.one(true, v, c)
    }

    fn one(&self, exponentiates: bool, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        self.space.check(v).and_then(|()| check_matrix_of_dipoles(c, self.partons()))?;
        if !self.has_table(1) {
            return self.alone(exponentiates, v, c.entries());
        }
        let mut result = zeros(v.len())?;
        self.by_events(exponentiates, v, c.entries(), &mut result).map(|()| result)
    }

    /// The conjugate transpose of the matrix of [`Self::dipoles`], on v, as solvers and norm estimates need it. The
    /// trace basis is not orthonormal, so there it differs from `dipoles` with the conjugate of `c`.
    pub fn adjoint_dipoles(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        let (v, mut result) = (self.space.taken(v)?, zeros(self.size())?);
        self.adjoint(c)?(&v, &mut result)?;
        self.space.given(result)
    }

    /// The exponential of the operator of [`Self::adjoint_dipoles`], on v.
    pub fn adjoint_evolve(&self, v: &[Complex64], c: &Matrix<Complex64>) -> Result<Vec<Complex64>> {
        let v = self.space.taken(v)?;
        self.space.given(exponential(&*self.adjoint(c)?, &v)?)
    }

    fn adjoint(&self, c: &Matrix<Complex64>) -> Result<Box<Operator<'_>>> {
        check_matrix_of_dipoles(c, self.partons())?;
        self.space.transposed_dipoles(&self.places.couplings(|i, j| c[(i, j)].conj()))
    }

    /// The sum of w(i) Ti v, in the basis with one more gluon. The new gluon is the last parton, and a multiplet
    /// basis couples it after the others, which keep their order.
    pub fn emit(&self, v: &[Complex64], w: &[Complex64]) -> Result<Vec<Complex64>> {
        if w.len() != self.partons() {
            refuse!(Mismatch, "there are {} weights, but {} partons", w.len(), self.partons());
        }
        (1..)
            .zip(w)
            .try_for_each(|(parton, &w)| require_finite(w, || format!("the weight of parton {parton}")))?;
        let placed = SmallVec::<[_; 12]>::from_iter(self.places.0.iter().map(|&parton| w[parton]));
        self.radiate(v, Branching::Emission, &placed)
    }

    /// The state after a gluon has split, in the basis with one more quark pair and one gluon fewer. The new pair
    /// follows the last quark or antiquark, and the other partons keep their order.
    ///
    /// A multiplet basis that couples the partons as they are numbered still does so afterwards. In any other
    /// coupling order, the new quark and then the antiquark take the gluon's place.
    pub fn split(&self, v: &[Complex64], gluon: Parton) -> Result<Vec<Complex64>> {
        self.radiate(v, self.splitting(gluon)?, &[Complex64::ONE])
    }

    fn splitting(&self, gluon: Parton) -> Result<Branching> {
        self.list
            .after_splitting(gluon)
            .map(|_| Branching::Splitting { gluon: self.places.number_of(gluon).unwrap_or(gluon) })
    }

    fn radiate(
        &self,
        v: &[Complex64],
        branching: Branching,
        weights: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let (v, after) = (self.space.taken(v)?, self.space.after(branching)?);
        after.given(self.space.radiated(&v, branching, weights)?)
    }

    /// The charges on the states that [`Self::emit`] gives. They share the tables.
    pub fn after_emission(&self) -> Result<Self> {
        Ok(Self::of(self.space.after(Branching::Emission)?, self.list.after_emission()?))
    }

    /// The charges on the states that [`Self::split`] gives for this gluon. They share the tables.
    pub fn after_splitting(&self, gluon: Parton) -> Result<Self> {
        Ok(Self::of(self.space.after(self.splitting(gluon)?)?, self.list.after_splitting(gluon)?))
    }

    /// All ⟨v|{Ti·Tj, Tk·Tl}|v⟩, at `[(i − 1, j − 1)][(k − 1, l − 1)]`. Any of the four partons may be the same.
    pub fn double_correlators(&self, v: &[Complex64]) -> Result<Matrix<Matrix<f64>>> {
        let (partons, real) =
            (self.partons(), products(&self.space, &self.space.taken(v)?, |product| product.re)?);
        let inner = |&(i, j): &(usize, usize)| {
            let pair = self.places.place_of(i).zip(self.places.place_of(j));
            self.places.unplaced(partons, |k, l| pair.map_or(0.0, |(i, j)| 2.0 * real(i, j, k, l)))
        };
        Matrix::from_fn(partons, partons, |i, j| (i, j))?.try_map(inner)
    }

    /// All ⟨v|f^abc Ti^a Tj^b Tk^c|v⟩ for three different partons, at `[i − 1][(j − 1, k − 1)]`. The other entries
    /// are 0. The charges obey [T^a, T^b] = i f^abc T^c.
    pub fn triple_correlators(&self, v: &[Complex64]) -> Result<Vec<Matrix<f64>>> {
        let (partons, imaginary) =
            (self.partons(), products(&self.space, &self.space.taken(v)?, |product| product.im)?);
        let entry =
            |i, j, k| if i == j || j == k || k == i { 0.0 } else { 0.0 - 2.0 * imaginary(i, j, j, k) };
        let places = (0..partons).map(|i| self.places.place_of(i));
        places.map(|i| self.places.unplaced(partons, |j, k| i.map_or(0.0, |i| entry(i, j, k)))).collect()
    }
}
