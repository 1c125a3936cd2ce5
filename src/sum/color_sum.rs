//! The public face of the colour sums.

use num_complex::Complex64;
use once_cell::sync::OnceCell;
use pulp::Arch;

use super::correlations::Correlations;
use super::dense::Dense;
use super::exchanges::Exchanges;
use super::kernels::jucys_murphy::Wanted;
use super::kernels::tile::WIDTH;
use super::plan::{Plan, cost};
use super::workspace::{Pool, Scratch};
use crate::basis::{Basis, TraceOrder};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::poly::Parameters;
use crate::{memory, parallel};

/// Exact SU(Nc) colour sums v†Cv and colour correlators, for amplitudes given in a basis.
///
/// It uses the matrix C while that is quickest, and does without it beyond. One object may serve several
/// threads, and keeps its scratch memory from call to call.
///
/// ```
/// use colorfull::{ColorSum, Complex64, Parameters, TraceOrder};
///
/// let order = TraceOrder::new(0, 8)?;
/// let sum = ColorSum::from_order(&order, &Parameters::default())?;
/// let mut amplitude = vec![Complex64::ZERO; sum.size()];
/// amplitude[order.index_of(&"[(1,2)(3,4)(5,6)(7,8)]".parse()?).unwrap()] = Complex64::I;
/// assert!((sum.square(&amplitude)? - 16.0).abs() < 1e-12);
/// assert!((sum.correlators(&amplitude)?[(0, 1)] + 48.0).abs() < 1e-12);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub struct ColorSum {
    plan: Plan,
    parameters: Parameters,
    arch: Arch,
    allowed_threads: usize,
    dense_is_quickest: bool,
    is_orthogonal: bool,
    exchanges: OnceCell<Exchanges>,
    pool: Pool,
}

impl ColorSum {
    /// For any basis. CF takes its SU(Nc) value, whatever `parameters` says.
    pub fn new(basis: &Basis, parameters: &Parameters) -> Result<Self> {
        let sum = Self::with_plan(parameters, |parameters| Plan::for_basis(basis, parameters))?;
        Ok(Self { is_orthogonal: basis.kind() == crate::BasisKind::Orthogonal, ..sum })
    }

    /// For a standard basis, whose vectors are never built.
    pub fn from_order(order: &TraceOrder, parameters: &Parameters) -> Result<Self> {
        Self::with_plan(parameters, |parameters| Plan::for_order(order, parameters))
    }

    fn with_plan(parameters: &Parameters, plan: impl FnOnce(&Parameters) -> Result<Plan>) -> Result<Self> {
        let parameters = Parameters::new(parameters.nc(), parameters.tr())?;
        crate::check_settings()?;
        let plan = plan(&parameters)?;
        let dense_is_quickest = cost::dense(plan.size) < plan.matrix_free_cost();
        let (arch, allowed_threads) = (Arch::new(), parallel::allowed_threads()?);
        Ok(Self {
            plan,
            parameters,
            arch,
            allowed_threads,
            dense_is_quickest,
            is_orthogonal: false,
            exchanges: OnceCell::new(),
            pool: Pool::default(),
        })
    }

    /// The number of basis vectors, which is the length of every amplitude.
    pub fn size(&self) -> usize {
        self.plan.size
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

    fn threads(&self, nanoseconds: f64) -> usize {
        parallel::threads_within(self.allowed_threads, nanoseconds)
    }

    fn quickest_dense(&self) -> Option<&Dense> {
        self.plan.dense.as_ref().filter(|_| self.dense_is_quickest)
    }

    /// v†Cv.
    pub fn square(&self, v: &[Complex64]) -> Result<f64> {
        Ok(self.product(v, v)?.re)
    }

    /// u†Cv.
    pub fn product(&self, u: &[Complex64], v: &[Complex64]) -> Result<Complex64> {
        self.check(u)?;
        self.check(v)?;
        match self.quickest_dense() {
            Some(dense) => Ok(dense.product(self.arch, u, v)),
            None => self.product_of_structures(u, v, self.allowed_threads),
        }
    }

    fn product_of_structures(
        &self,
        u: &[Complex64],
        v: &[Complex64],
        allowed_threads: usize,
    ) -> Result<Complex64> {
        let Plan { embedding, lines, lattice, dense_structures, .. } = &self.plan;
        let threads = parallel::threads_within(allowed_threads, self.plan.matrix_free_cost());
        self.pool.with(|Scratch { workspace, vectors: [first, second] }| {
            let ket = embedding.expand(v, first);
            let bra = (!std::ptr::eq(u, v)).then(|| embedding.expand(u, second));
            match (lines, lattice, dense_structures) {
                (Some(lines), ..) => lines.product(self.arch, threads, workspace, bra, ket),
                (_, Some(lattice), _) => lattice.run(
                    self.arch,
                    threads,
                    workspace,
                    ket,
                    Wanted::Product { bra: bra.unwrap_or(ket) },
                ),
                (.., dense) => {
                    Ok(dense.as_ref().expect("a plan has a way").product(self.arch, bra.unwrap_or(ket), ket))
                }
            }
        })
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
        let Plan { embedding, lattice, dense, dense_structures, legs, .. } = &self.plan;
        let lattice_cost = || cost::lattice(legs.items());
        if let Some(dense) =
            dense.as_ref().filter(|_| lattice.is_none() || 5.0 * cost::dense(v.len()) < lattice_cost())
        {
            dense.apply(v, result);
            return Ok(());
        }
        self.pool.with(|Scratch { workspace, vectors: [first, second] }| {
            let ket = embedding.expand(v, first);
            embedding.project(result, second, |result| match (lattice, dense_structures) {
                (Some(lattice), _) => lattice
                    .run(self.arch, self.threads(lattice_cost()), workspace, ket, Wanted::Vector(result))
                    .map(drop),
                (_, dense) => {
                    dense.as_ref().expect("a plan has a way").apply(ket, result);
                    Ok(())
                }
            })
        })
    }

    /// v†Cv for many amplitudes, such as helicities or events. It is quicker than one at a time.
    pub fn squares(&self, amplitudes: &[impl AsRef<[Complex64]> + Sync]) -> Result<Vec<f64>> {
        let mut squares = vec![0.0; amplitudes.len()];
        self.squares_into(&|index| amplitudes[index].as_ref(), &mut squares)?;
        Ok(squares)
    }

    pub(crate) fn squares_into<'a>(
        &self,
        amplitude: &(impl Fn(usize) -> &'a [Complex64] + Sync),
        squares: &mut [f64],
    ) -> Result<()> {
        (0..squares.len()).try_for_each(|index| self.check(amplitude(index)))?;
        let count = squares.len() as f64;
        if let Some(dense) = self.plan.dense.as_ref().filter(|_| squares.len() >= WIDTH / 2) {
            let each = cost::dense_in_batch(self.size());
            let per_job = WIDTH * (2000.0 / each).clamp(1.0, 64.0) as usize;
            let jobs = squares.chunks_mut(per_job).enumerate();
            return parallel::for_each(
                self.threads(4.0 * each * count),
                jobs,
                || (),
                |(), (job, squares)| {
                    self.pool.with(|scratch| {
                        let tiles = &mut scratch.workspace.tiles.for_threads(1, self.size())[0];
                        for (first, squares) in
                            (job * per_job..).step_by(WIDTH).zip(squares.chunks_mut(WIDTH))
                        {
                            dense.squares(self.arch, |lane| amplitude(first + lane), squares, tiles);
                        }
                    });
                    Ok(())
                },
            );
        }
        // Small sums go to a thread each. Large ones share their threads, and so their memory.
        let each = self.quickest_dense().map_or(self.plan.matrix_free_cost(), |_| cost::dense(self.size()));
        let threads = if each < 2e7 { self.threads(each * count).min(squares.len()) } else { 1 };
        let inner_threads = if threads > 1 { 1 } else { self.allowed_threads };
        parallel::for_each(
            threads,
            squares.iter_mut().enumerate(),
            || (),
            |(), (index, square)| {
                let v = amplitude(index);
                *square = match self.quickest_dense() {
                    Some(dense) => dense.product(self.arch, v, v).re,
                    None => self.product_of_structures(v, v, inner_threads)?.re,
                };
                Ok(())
            },
        )
    }

    /// The size of the matrix of [`Self::correlators`]: the highest parton number. It fails unless all
    /// the numbers are positive.
    pub fn partons(&self) -> Result<usize> {
        match self.plan.legs.partons()[..] {
            [lowest @ ..=0, ..] => {
                refuse!(Invalid, "correlators need positive parton numbers, but there is {lowest}")
            }
            _ => Ok(self.highest_parton()),
        }
    }

    pub(crate) fn highest_parton(&self) -> usize {
        self.plan.legs.partons().last().map_or(0, |&highest| highest.max(0) as usize)
    }

    /// All colour correlators: ⟨v|Ti·Tj|v⟩ stands at `(i − 1, j − 1)`, as [`Amplitude::correlator`] defines it.
    /// Numbers that no parton has get zeros.
    ///
    /// [`Amplitude::correlator`]: crate::Amplitude::correlator
    pub fn correlators(&self, v: &[Complex64]) -> Result<Matrix<f64>> {
        self.check(v)?;
        let Plan { embedding, lattice, structures, legs, .. } = &self.plan;
        let size = self.partons()?;
        let mut sums = Correlations::new(legs.items());
        self.pool.with(|Scratch { workspace, vectors: [room, _] }| {
            let ket = embedding.expand(v, room);
            match lattice {
                Some(lattice) => {
                    let threads = self.threads(4.0 * cost::lattice(legs.items()));
                    lattice.run(self.arch, threads, workspace, ket, Wanted::Correlations(&mut sums)).map(drop)
                }
                None => {
                    let exchanges =
                        self.exchanges.get_or_try_init(|| Exchanges::new(structures, legs, &self.parameters));
                    exchanges?.correlate(ket, &mut sums)
                }
            }
        })?;
        let mut matrix = sums.matrix(legs, size, &self.parameters)?;
        if self.is_orthogonal {
            // Many vanish for a multiplet, whose coefficients are rounded.
            let noise =
                1e-13 * matrix.entries().iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
            matrix
                .entries_mut()
                .iter_mut()
                .filter(|entry| entry.abs() < noise)
                .for_each(|entry| *entry = 0.0);
        }
        Ok(matrix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sum::kernels::instruction_sets;

    /// These sizes reach the dense kernels, the Fourier transform, and rows of each width but the last.
    #[test]
    fn every_instruction_set_agrees_with_the_plain_one() {
        let orders = [(1, 4, 0), (2, 3, 1), (1, 6, 0), (0, 6, 9), (0, 8, 0), (2, 5, 9), (0, 9, 1)];
        for (quarks, gluons, loops) in orders {
            let order = TraceOrder::to_loops(quarks, gluons, loops).unwrap();
            let mut sum = ColorSum::from_order(&order, &Parameters::default()).unwrap();
            let vector =
                |seed: usize| (0..order.len()).map(move |k| Complex64::cis(((k + seed) as f64).powi(2)));
            let count = if order.len() < 1000 { 19 } else { 2 };
            let vectors: Vec<Vec<_>> = (0..count).map(|seed| vector(seed).collect()).collect();
            let results = instruction_sets().into_iter().map(|arch| {
                sum.arch = arch;
                let product = sum.product(&vectors[0], &vectors[1]).unwrap();
                [sum.squares(&vectors).unwrap(), vec![product.re, product.im]].concat()
            });
            let results: Vec<_> = results.collect();
            for (found, plain) in results[1..].iter().flat_map(|found| found.iter().zip(&results[0])) {
                assert!((found - plain).abs() < 1e-12 * results[0][0], "{order}: {found} and {plain}");
            }
        }
    }
}
