//! The public face of the colour sums.

use num_complex::Complex64;

use super::batch::{Events, Output, Wanted};
use super::engine::Engine;
use super::kernels::gather::Listed;
use super::plan::Plan;
use super::split::{Precision, SplitAmplitudes};
use super::subject::Subject;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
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

/// What is asked of a list of amplitudes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Asked {
    Squares,
    Correlators,
    SummedCorrelators,
}

impl ColorSum {
    pub(crate) fn of(subject: Subject) -> Result<Self> {
        settings::check_settings()?;
        let isa = Isa::chosen()?;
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
        self.0.subject.owners.iter().flatten().copied().fold(self.0.subject.listed_partons as i32, i32::max)
            as usize
    }

    fn check(&self, vector: &[Complex64]) -> Result<()> {
        let (given, size) = (vector.len(), self.size());
        if given != size {
            refuse!(Mismatch, "an amplitude has {given} entries, but the basis has {size} vectors");
        }
        Ok(())
    }

    fn listed<'a, A: AsRef<[Complex64]> + Sync>(&self, amplitudes: &'a &[A]) -> Result<Listed<'a>> {
        amplitudes.iter().try_for_each(|amplitude| self.check(amplitude.as_ref()))?;
        Ok(Listed::Anywhere(amplitudes))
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
        self.collect(&[self.listed(&amplitudes)?], amplitudes.len(), Asked::Squares)
    }

    /// u†Cv for each bra u and the ket v in the same place. It is quicker than one at a time.
    pub fn products(
        &self,
        bras: &[impl AsRef<[Complex64]> + Sync],
        kets: &[impl AsRef<[Complex64]> + Sync],
    ) -> Result<Vec<Complex64>> {
        self.collect_pairs(bras, kets, Asked::Squares)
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
        matrices_of(&self.collect_pairs(bras, kets, Asked::Correlators)?, bras.len(), self.partons()?)
    }

    fn collect_pairs(
        &self,
        bras: &[impl AsRef<[Complex64]> + Sync],
        kets: &[impl AsRef<[Complex64]> + Sync],
        asked: Asked,
    ) -> Result<Vec<Complex64>> {
        if bras.len() != kets.len() {
            refuse!(Mismatch, "there are {} bras, but {} kets", bras.len(), kets.len());
        }
        self.collect(&[self.listed(&bras)?, self.listed(&kets)?], bras.len(), asked)
    }

    /// All colour correlators: ⟨v|Ti·Tj|v⟩ stands at `(i − 1, j − 1)`, as [`Amplitude::correlator`] defines it.
    /// Numbers that no parton has get zeros.
    ///
    /// [`Amplitude::correlator`]: crate::classic::Amplitude::correlator
    pub fn correlators(&self, v: &[Complex64]) -> Result<Matrix<f64>> {
        let (partons, entries) =
            (self.partons()?, self.collect(&[Listed::Adjacent(v)], 1, Asked::Correlators)?);
        Matrix::from_entries(partons, partons, entries)
    }

    /// [`Self::correlators`] for many amplitudes. It is quicker than one at a time.
    pub fn correlators_many(
        &self,
        amplitudes: &[impl AsRef<[Complex64]> + Sync],
    ) -> Result<Vec<Matrix<f64>>> {
        let entries = self.collect(&[self.listed(&amplitudes)?], amplitudes.len(), Asked::Correlators)?;
        matrices_of(&entries, amplitudes.len(), self.partons()?)
    }

    /// The sum of [`Self::correlators`] over some amplitudes, such as the helicities of one event.
    pub fn summed_correlators(&self, amplitudes: &[impl AsRef<[Complex64]> + Sync]) -> Result<Matrix<f64>> {
        let entries =
            self.collect(&[self.listed(&amplitudes)?], amplitudes.len(), Asked::SummedCorrelators)?;
        Matrix::from_entries(self.partons()?, self.partons()?, entries)
    }

    fn collect<T: bytemuck::Pod>(&self, lists: &[Listed], count: usize, asked: Asked) -> Result<Vec<T>> {
        let length = match asked {
            Asked::Squares => count,
            Asked::Correlators => count.saturating_mul(self.partons()?.pow(2)),
            Asked::SummedCorrelators => self.partons()?.pow(2),
        };
        let mut results =
            memory::filled(length, T::zeroed(), || format!("the results for {count} amplitudes"))?;
        self.run(lists, count, asked, bytemuck::cast_slice_mut(&mut results)).map(|()| results)
    }

    /// With two lists, of bras and of kets, the results are complex. Scattered amplitudes have had their lengths checked.
    pub(crate) fn run(
        &self,
        lists: &[Listed],
        count: usize,
        asked: Asked,
        results: &mut [f64],
    ) -> Result<()> {
        if let ([Listed::Adjacent(v)], 1) = (lists, count) {
            self.check(v)?;
        }
        let events = match *lists {
            [bras, kets] => Events::Pairs([bras, kets], count),
            _ if asked == Asked::SummedCorrelators => {
                return self.0.summed_correlators(lists[0], count, self.partons()?, results);
            }
            _ => Events::Listed(lists[0], count),
        };
        self.0.run(events, self.output(lists.len() * count, asked == Asked::Correlators, results)?)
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
            let room = numbers.len();
            refuse!(Mismatch, "there is room for {room} results, but {events} events have {needed}");
        }
        Ok(Output { numbers, wanted: partons.map_or(Wanted::Squares, Wanted::Correlators) })
    }
}

fn matrices_of<T: Copy>(all: &[T], count: usize, partons: usize) -> Result<Vec<Matrix<T>>> {
    let (each, what) = (partons * partons, || format!("the correlators of {count} amplitudes"));
    let entries = |event: usize| memory::collected(all[event * each..][..each].iter().copied(), what);
    memory::try_collected(
        (0..count).map(|event| Matrix::from_entries(partons, partons, entries(event)?)),
        what,
    )
}
