//! The public face of the colour sums.

use num_complex::Complex64;

use super::batch::{Events, Output, Wanted};
use super::engine::Engine;
use super::kernels::gather::Listed;
use super::lattice::MAX_ITEMS;
use super::plan::Plan;
use super::split::{Precision, SplitAmplitudes};
use super::subject::Subject;
use crate::algebra::exact::ExactParameters;
use crate::basis::{AdjointOrder, ColBasis, MultipletOrder, TensorBasis, TraceOrder};
use crate::classic::poly::Parameters;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::permutation::MAX_LETTERS;
use crate::runtime::simd::Isa;
use crate::runtime::{memory, settings};

/// Exact SU(Nc) colour sums v†Cv and colour correlators, for amplitudes given in a basis.
///
/// It uses the matrix C while that is quickest, and does without it beyond. One object may serve several
/// threads, and keeps its scratch memory from call to call.
///
/// ```
/// use colorfull::{Basis, ColorSum, Complex64, Values};
///
/// let basis = Basis::trace(0, 8, None)?;
/// let sum = ColorSum::new(&basis, &Values::default())?;
/// let mut amplitude = vec![Complex64::ZERO; basis.len()];
/// amplitude[basis.index_of("[(1,2)(3,4)(5,6)(7,8)]")?.unwrap()] = Complex64::I;
/// assert!((sum.square(&amplitude)? - 16.0).abs() < 1e-12);
/// assert!((sum.correlators(&amplitude)?[(0, 1)] + 48.0).abs() < 1e-12);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub struct ColorSum(pub(super) Engine);

impl ColorSum {
    /// For the vectors of one of ColorFull's classes. CF takes its SU(Nc) value, whatever `parameters` says.
    pub(crate) fn from_vectors(basis: &ColBasis, parameters: &Parameters) -> Result<Self> {
        Self::of(parameters, |parameters| Subject::of_basis(basis, parameters))
    }

    /// For a basis that may have sextets and epsilon tensors.
    pub(crate) fn from_tensors(basis: &TensorBasis, exact: &ExactParameters) -> Result<Self> {
        Self::of(&exact.to_parameters()?, |_| Subject::of_tensors(basis, exact))
    }

    /// For a standard basis, whose vectors are never built.
    pub(crate) fn from_order(order: &TraceOrder, parameters: &Parameters) -> Result<Self> {
        if order.quarks() + order.gluons() > MAX_ITEMS {
            refuse!(
                TooLarge,
                "a colour sum in {order} is too large: the limit is {MAX_ITEMS} quark pairs plus gluons"
            );
        }
        Self::of(parameters, |parameters| Subject::of_order(order, parameters))
    }

    /// For the chains of f's, which are never built.
    pub(crate) fn adjoint(order: &AdjointOrder, parameters: &Parameters) -> Result<Self> {
        if order.gluons() > MAX_LETTERS + 2 {
            refuse!(
                TooLarge,
                "a colour sum in {order} is too large: the limit is {} gluons",
                MAX_LETTERS + 2
            );
        }
        Self::of(parameters, |parameters| Subject::of_chains(order, parameters))
    }

    /// For a multiplet basis of any size, at its own Nc and TR.
    pub(crate) fn multiplet(order: &MultipletOrder) -> Result<Self> {
        Self::of(order.parameters(), |_| Subject::of_multiplets(order))
    }

    fn of(parameters: &Parameters, subject: impl FnOnce(Parameters) -> Result<Subject>) -> Result<Self> {
        settings::check_settings()?;
        let (subject, isa) = (subject(Parameters::new(parameters.nc(), parameters.tr())?)?, Isa::chosen()?);
        let plan = Plan::new(&subject, isa.lanes())?;
        let engine = Engine::new(subject, plan, isa)?;
        // A basis that is too large should show here. The other jobs get their tables when they first need them.
        engine.prepared(engine.squares.alone)?;
        Ok(Self(engine))
    }

    /// The number of basis vectors, which is the length of every amplitude.
    pub fn size(&self) -> usize {
        self.0.subject.size
    }

    /// The size of the matrix of [`Self::correlators`]: the highest parton number. It fails unless all
    /// the numbers are positive.
    pub fn partons(&self) -> Result<usize> {
        if let Some(lowest @ ..=0) = self.0.subject.owners.iter().flatten().copied().min() {
            refuse!(Invalid, "correlators need positive parton numbers, but there is {lowest}");
        }
        Ok(self.highest_parton())
    }

    pub(crate) fn highest_parton(&self) -> usize {
        self.0.subject.owners.iter().flatten().copied().fold(0, i32::max) as usize
    }

    fn check(&self, vector: &[Complex64]) -> Result<()> {
        if vector.len() != self.size() {
            refuse!(
                Mismatch,
                "an amplitude has {} entries, but the basis has {} vectors",
                vector.len(),
                self.size()
            );
        }
        Ok(())
    }

    fn check_all(&self, amplitudes: &[impl AsRef<[Complex64]>]) -> Result<()> {
        amplitudes.iter().try_for_each(|amplitude| self.check(amplitude.as_ref()))
    }

    /// v†Cv.
    pub fn square(&self, v: &[Complex64]) -> Result<f64> {
        self.check(v)?;
        self.0.square(v)
    }

    /// u†Cv.
    pub fn product(&self, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        if std::ptr::eq(u, v) {
            return self.square(v).map(Complex64::from);
        }
        self.check(u)?;
        self.check(v)?;
        self.0.product(u, v)
    }

    /// C·v.
    pub fn apply(&self, v: &[Complex64]) -> Result<Vec<Complex64>> {
        self.check(v)?;
        let mut result =
            memory::filled(v.len(), Complex64::ZERO, || format!("a vector of {} entries", v.len()))?;
        self.apply_into(v, &mut result)?;
        Ok(result)
    }

    /// Writes C·v to `result`.
    pub fn apply_into(&self, v: &[Complex64], result: &mut [Complex64]) -> Result<()> {
        self.check(v)?;
        self.check(result)?;
        self.0.apply(v, result)
    }

    /// v†Cv for many amplitudes, such as helicities or events. It is quicker than one at a time.
    pub fn squares(&self, amplitudes: &[impl AsRef<[Complex64]> + Sync]) -> Result<Vec<f64>> {
        self.collect(amplitudes, None)
    }

    /// u†Cv for each bra u and the ket v in the same place. It is quicker than one at a time.
    pub fn products(
        &self,
        bras: &[impl AsRef<[Complex64]> + Sync],
        kets: &[impl AsRef<[Complex64]> + Sync],
    ) -> Result<Vec<Complex64>> {
        self.collect_pairs(bras, kets, None)
    }

    /// ⟨u|Ti·Tj|v⟩ at `(i − 1, j − 1)`, for each bra u and the ket v in the same place.
    ///
    /// ```
    /// use colorfull::{Basis, ColorSum, Complex64, Values};
    ///
    /// let sum = ColorSum::new(&Basis::trace(1, 0, None)?, &Values::default())?;
    /// let matrices = sum.correlated_products(&[[Complex64::ONE]], &[[Complex64::I]])?;
    /// assert!((matrices[0][(0, 1)] + 4.0 * Complex64::I).norm() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn correlated_products(
        &self,
        bras: &[impl AsRef<[Complex64]> + Sync],
        kets: &[impl AsRef<[Complex64]> + Sync],
    ) -> Result<Vec<Matrix<Complex64>>> {
        let partons = self.partons()?;
        matrices_of(&self.collect_pairs(bras, kets, Some(partons))?, bras.len(), partons)
    }

    fn collect_pairs(
        &self,
        bras: &[impl AsRef<[Complex64]> + Sync],
        kets: &[impl AsRef<[Complex64]> + Sync],
        partons: Option<usize>,
    ) -> Result<Vec<Complex64>> {
        if bras.len() != kets.len() {
            refuse!(Mismatch, "there are {} bras, but {} kets", bras.len(), kets.len());
        }
        self.check_all(bras)?;
        self.check_all(kets)?;
        let (lists, mut results) =
            ([Listed::Anywhere(&bras), Listed::Anywhere(&kets)], room_for(bras.len(), partons)?);
        self.run_pairs(lists, bras.len(), partons.is_some(), bytemuck::cast_slice_mut(&mut results))?;
        Ok(results)
    }

    /// Writes the complex product or correlators of each bra and ket. The lengths have been checked.
    pub(crate) fn run_pairs(
        &self,
        lists: [Listed; 2],
        count: usize,
        with_correlators: bool,
        results: &mut [f64],
    ) -> Result<()> {
        self.0.run(Events::Pairs(lists, count), self.output(2 * count, with_correlators, results)?)
    }

    /// All colour correlators: ⟨v|Ti·Tj|v⟩ stands at `(i − 1, j − 1)`, as [`Amplitude::correlator`] defines it.
    /// Numbers that no parton has get zeros.
    ///
    /// [`Amplitude::correlator`]: crate::classic::Amplitude::correlator
    pub fn correlators(&self, v: &[Complex64]) -> Result<Matrix<f64>> {
        let partons = self.partons()?;
        Matrix::from_entries(partons, partons, self.collect(&[v], Some(partons))?)
    }

    /// [`Self::correlators`] for many amplitudes. It is quicker than one at a time.
    pub fn correlators_many(
        &self,
        amplitudes: &[impl AsRef<[Complex64]> + Sync],
    ) -> Result<Vec<Matrix<f64>>> {
        let partons = self.partons()?;
        matrices_of(&self.collect(amplitudes, Some(partons))?, amplitudes.len(), partons)
    }

    /// The sum of [`Self::correlators`] over some amplitudes, such as the helicities of one event.
    pub fn summed_correlators(&self, amplitudes: &[impl AsRef<[Complex64]> + Sync]) -> Result<Matrix<f64>> {
        self.check_all(amplitudes)?;
        let partons = self.partons()?;
        let mut total = Matrix::filled(partons, partons, 0.0)?;
        self.sum_listed_correlators(Listed::Anywhere(&amplitudes), amplitudes.len(), total.entries_mut())?;
        Ok(total)
    }

    /// The lengths have been checked.
    pub(crate) fn sum_listed_correlators(
        &self,
        amplitudes: Listed,
        count: usize,
        total: &mut [f64],
    ) -> Result<()> {
        self.0.summed_correlators(amplitudes, count, self.partons()?, total)
    }

    fn collect(
        &self,
        amplitudes: &[impl AsRef<[Complex64]> + Sync],
        partons: Option<usize>,
    ) -> Result<Vec<f64>> {
        self.check_all(amplitudes)?;
        let (count, mut results) = (amplitudes.len(), room_for(amplitudes.len(), partons)?);
        self.run_listed(Listed::Anywhere(&amplitudes), count, partons.is_some(), &mut results)?;
        Ok(results)
    }

    /// Writes the square or the correlators of each amplitude. Scattered ones have had their lengths checked.
    pub(crate) fn run_listed(
        &self,
        amplitudes: Listed,
        count: usize,
        with_correlators: bool,
        results: &mut [f64],
    ) -> Result<()> {
        if let (Listed::Adjacent(v), 1) = (amplitudes, count) {
            self.check(v)?;
        }
        self.0.run(Events::Listed(amplitudes, count), self.output(count, with_correlators, results)?)
    }

    /// Writes the square of each event, summed over its helicities.
    pub fn split_squares<T: Precision>(
        &self,
        amplitudes: &SplitAmplitudes<T>,
        squares: &mut [T],
    ) -> Result<()> {
        amplitudes.check(self.size())?;
        self.0.run(Events::Split(*amplitudes), self.output(amplitudes.events, false, squares)?)
    }

    /// Writes the correlators of each event, summed over its helicities. Here too the events are innermost:
    /// ⟨Ti·Tj⟩ of event e stands at `((i − 1) * partons + j − 1) * events + e`, for [`Self::partons`].
    pub fn split_correlators<T: Precision>(
        &self,
        amplitudes: &SplitAmplitudes<T>,
        matrices: &mut [T],
    ) -> Result<()> {
        amplitudes.check(self.size())?;
        self.0.run(Events::Split(*amplitudes), self.output(amplitudes.events, true, matrices)?)
    }

    fn output<'a, T>(
        &self,
        events: usize,
        with_correlators: bool,
        numbers: &'a mut [T],
    ) -> Result<Output<'a, T>> {
        let partons = with_correlators.then(|| self.partons()).transpose()?;
        let needed = events as u128 * partons.map_or(1, |size| size * size) as u128;
        if numbers.len() as u128 != needed {
            refuse!(
                Mismatch,
                "there is room for {} results, but {events} events have {needed}",
                numbers.len()
            );
        }
        Ok(Output { numbers, wanted: partons.map_or(Wanted::Squares, Wanted::Correlators) })
    }
}

/// Zeros for a number from each amplitude, or for a matrix of `partons` rows.
fn room_for<T: Clone + Default>(count: usize, partons: Option<usize>) -> Result<Vec<T>> {
    let what = || format!("the results for {count} amplitudes");
    memory::filled(count.saturating_mul(partons.map_or(1, |size| size * size)), T::default(), what)
}

fn matrices_of<T: Copy>(all: &[T], count: usize, partons: usize) -> Result<Vec<Matrix<T>>> {
    let (each, what) = (partons * partons, || format!("the correlators of {count} amplitudes"));
    let entries = |event: usize| memory::collected(all[event * each..][..each].iter().copied(), what);
    memory::try_collected(
        (0..count).map(|event| Matrix::from_entries(partons, partons, entries(event)?)),
        what,
    )
}
