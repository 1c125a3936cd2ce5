//! States from one basis into another.

mod multiplets;

use std::sync::atomic::{AtomicUsize, Ordering};

use num_complex::Complex64;
use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;

use super::basis::{Basis, Vectors};
use super::matrices::Job;
use super::request::{Request, Values};
use crate::algebra::ExactParameters;
use crate::basis::{OrthogonalBasis, Outside, Targets, TraceOrder, arbitrary_weight};
use crate::classic::{Skeleton, Skeletons};
use crate::error::{Result, refuse};
use crate::linear::{Matrix, RowProducts, Span, SparseProducts, add_product, length};
use crate::runtime::simd::Isa;
use crate::runtime::{interrupt, memory, parallel};
use crate::sum::Subject;

/// The most entries in the matrix that serves a batch.
const MOST_ENTRIES: usize = 1 << 23;
/// What is left of a state counts as rounding if it is smaller than this, next to the state.
const ROUNDING: f64 = 1e-8;

/// Takes states from one basis into another that has the same partons. It keeps its tables, so make it once.
///
/// ```
/// use colorfull::{Basis, Complex64, Conversion, Outside, Values};
///
/// let (chains, traces) = (Basis::adjoint(3)?, Basis::trace(0, 3, None)?);
/// let mut flows = [Complex64::ZERO; 4];
/// Conversion::new(&chains, &traces, &Values::default(), Outside::Refuse)?.write(&[Complex64::I; 2], &mut flows)?;
/// assert_eq!(flows.map(|flow| flow.re), [2.0, -2.0, 2.0, -2.0]);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub struct Conversion {
    source: Basis,
    target: Basis,
    request: Request,
    parameters: ExactParameters,
    /// The products of lines that the source has.
    lines: OnceCell<Subject>,
    /// Their places in the trace basis that the target has or is made of.
    places: OnceCell<Vec<Option<u32>>>,
    /// The source's vectors as states in the target's multiplets.
    states: OnceCell<Matrix<Complex64>>,
    /// The target's vectors as states in the source's multiplets.
    span: OnceCell<Span>,
    /// For an orthogonal target: the way into the trace basis, and the components of each trace.
    through_traces: OnceCell<(Box<Self>, Matrix<Complex64>)>,
    /// `None` if the target lacks some vector of the source, or if no matrix gives the components that the rule asks for.
    matrix: OnceCell<Option<Products>>,
    /// The matrix is made once as many states have come as making it takes.
    states_so_far: AtomicUsize,
}

enum Products {
    Sparse(SparseProducts),
    Dense(RowProducts),
}

impl Basis {
    /// The components here of a state that is given in another basis of the same partons. If there are none, that is an error.
    /// [`Conversion`] has options, and is quicker for many states.
    ///
    /// ```
    /// use colorfull::{Basis, Complex64, Values};
    ///
    /// let multiplets = Basis::multiplet(0, 3, None, &Values::default())?;
    /// let f = multiplets.convert(&[Complex64::ONE], &Basis::adjoint(3)?)?;
    /// assert!((f[0].norm_sqr() - 24.0).abs() < 1e-12 && f[1].norm() < 1e-12);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn convert(&self, v: &[Complex64], source: &Self) -> Result<Vec<Complex64>> {
        if v.len() != source.len() {
            refuse!(Mismatch, "a state has {} entries, but its basis has {} vectors", v.len(), source.len());
        }
        let conversion = Conversion::new(source, self, &Values::default(), Outside::Refuse)?;
        let mut result = memory::filled(self.len(), Complex64::ZERO, what)?;
        conversion.write(v, &mut result).map(|()| result)
    }
}

fn what() -> String {
    "the states in another basis".into()
}

impl Conversion {
    /// Nc and TR are those of a multiplet basis, or else of `values`. `outside` says what becomes of the part of a state that
    /// the target cannot hold.
    pub fn new(source: &Basis, target: &Basis, values: &Values, outside: Outside) -> Result<Self> {
        source.require_partons_of(target)?;
        let [first, second] =
            if source.coupling_order().is_some() { [source, target] } else { [target, source] };
        let parameters = first.parameters(values)?;
        let values = Values { nc: Some(parameters.nc()), tr: Some(parameters.tr()), group: None };
        let request = Request { values, outside, ..Request::default() };
        if let Vectors::Multiplets(order) = &second.0 {
            order.check_group(&parameters.to_parameters()?)?;
        }
        for basis in [source, target].into_iter().filter(|basis| basis.written().is_some()) {
            Job::new(basis, &request)?;
        }
        let (lines, places, states, span, through_traces, matrix) = Default::default();
        Ok(Self {
            source: source.clone(),
            target: target.clone(),
            request,
            parameters,
            lines,
            places,
            states,
            span,
            through_traces,
            matrix,
            states_so_far: 0.into(),
        })
    }

    /// Makes the matrix of a small conversion now, so that even single states are quick.
    pub fn prepared(self) -> Result<Self> {
        if self.may_have_matrix() {
            self.matrix.get_or_try_init(|| self.products())?;
        }
        Ok(self)
    }

    fn may_have_matrix(&self) -> bool {
        self.source.len().saturating_mul(self.target.len()) <= MOST_ENTRIES && self.target.len() > 1
    }

    /// The lengths of a state before and after.
    pub fn sizes(&self) -> [usize; 2] {
        [self.source.len(), self.target.len()]
    }

    /// Converts states that stand one after the other in `v`.
    pub fn write(&self, v: &[Complex64], results: &mut [Complex64]) -> Result<()> {
        let [before, after] = self.sizes();
        let count = v.len() / before;
        if v.len() != count * before || Some(results.len()) != count.checked_mul(after) {
            let (given, room) = (v.len(), results.len());
            refuse!(
                Mismatch,
                "there are {given} entries and room for {room}, but each state has {before} and becomes {after}"
            );
        }
        if self.matrix.get().is_none()
            && self.may_have_matrix()
            && self.states_so_far.fetch_add(count, Ordering::Relaxed) + count
                >= before.max(RowProducts::FEWEST_ROWS)
        {
            self.matrix.get_or_try_init(|| self.products())?;
        }
        match self.matrix.get().and_then(Option::as_ref) {
            Some(Products::Sparse(products)) => products.write(v, results, Isa::chosen()?),
            Some(Products::Dense(products)) if count >= RowProducts::FEWEST_ROWS => {
                products.write(v, results, parallel::allowed_threads()?).map(drop)
            }
            _ if self.without_matrix(v, results)? => Ok(()),
            _ => Err(self.job()?.leaves("a state")),
        }
    }

    fn job(&self) -> Result<Job<'_>> {
        Job::new(&self.target, &self.request)
    }

    fn products(&self) -> Result<Option<Products>> {
        let [before, after] = self.sizes();
        // An arbitrary state follows the vectors. If the target's are dependent, its components may be others than their sum.
        let entry = |row, column| {
            if row < before { f64::from(row == column) } else { arbitrary_weight(column) as f64 }
        };
        let given = Matrix::from_fn(before + 1, before, |row, column| entry(row, column).into())?;
        let mut images = memory::filled((before + 1) * after, Complex64::ZERO, what)?;
        if !self.without_matrix(given.entries(), &mut images)? {
            return Ok(None);
        }
        let mut rest = Vec::from_iter(images.drain(before * after..).map(|entry| -entry));
        let (matrix, whole) = (Matrix::from_entries(before, after, images)?, length(rest.iter().copied()));
        add_product(given.row(before), &matrix, &mut rest);
        if length(rest.iter().copied()) > ROUNDING.sqrt() * whole {
            return Ok(None);
        }
        let dense = || RowProducts::new(&matrix, Isa::chosen()?).map(Products::Dense);
        SparseProducts::new(&matrix)?.map(Products::Sparse).map_or_else(dense, Ok).map(Some)
    }

    /// Returns false if a state has a part outside the target, which is refused.
    fn without_matrix(&self, v: &[Complex64], results: &mut [Complex64]) -> Result<bool> {
        let [before, after] = self.sizes();
        results.fill(Complex64::ZERO);
        if let Vectors::Orthogonal(basis) = &self.target.0 {
            return self.in_orthogonal(basis, v, results).map(|()| true);
        } else if let (Vectors::Multiplets(order), None) = (&self.source.0, self.target.coupling_order()) {
            return self.out_of_multiplets(order, v, results);
        }
        let mut unread = Vec::new();
        for (v, result) in v.chunks(before).zip(results.chunks_mut(after)) {
            interrupt::check()?;
            match &self.target.0 {
                Vectors::Multiplets(order) => self.in_multiplets(order, v, result)?,
                Vectors::Standard(order) if order.is_in_traces() && self.read_off(order, v, result)? => {}
                _ => memory::push(&mut unread, (v, result), what)?,
            }
        }
        // Each state is a term for each product of lines, so a long batch goes in parts.
        let at_a_time = if unread.is_empty() {
            1
        } else {
            1 + MOST_ENTRIES / self.with_lines(unread[0].0, |lines, _| Ok(lines.count()))?.max(after)
        };
        unread.chunks_mut(at_a_time).try_fold(true, |is_inside, states| Ok(is_inside && self.solved(states)?))
    }

    /// Runs `work` on the source's products of lines, and on their coefficients in a state.
    fn with_lines<T>(
        &self,
        v: &[Complex64],
        work: impl FnOnce(&dyn Skeletons, &[Complex64]) -> Result<T>,
    ) -> Result<T> {
        let lines = self.lines.get_or_try_init(|| {
            let parameters = self.parameters.to_parameters()?;
            match &self.source.0 {
                Vectors::Standard(traces) => Subject::of_unlisted(traces, parameters),
                Vectors::Adjoint(chains) => Subject::of_chains(chains, parameters),
                _ => Subject::of_basis(&*self.source.embedded(&self.parameters)?, parameters),
            }
        })?;
        let Vectors::Adjoint(chains) = &self.source.0 else { return lines.with_structures(v, work) };
        // A sum needs no phase, so its traces lack the −i of each f.
        let phase = (-Complex64::I).powi(chains.gluons as i32 - 2);
        lines.with_structures(&memory::collected(v.iter().map(|entry| entry * phase), what)?, work)
    }

    /// Returns false if the state has other products of lines, unless those are dropped.
    fn read_off(&self, order: &TraceOrder, v: &[Complex64], result: &mut [Complex64]) -> Result<bool> {
        self.with_lines(v, |lines, coefficients| {
            let places = self.places.get_or_try_init(|| -> Result<_> {
                let (mut known, mut places) =
                    (FxHashMap::<Skeleton, u32>::default(), memory::reserved(lines.count(), what)?);
                memory::grow(&mut known, order.len(), what)?;
                order.for_each(&mut |vector| known.extend([(vector.clone(), known.len() as u32)]))?;
                lines.for_each(&mut |structure| places.push(known.get(structure).copied())).map(|()| places)
            })?;
            let mut terms = places.iter().zip(coefficients);
            if self.request.outside != Outside::Drop
                && terms.clone().any(|term| term.0.is_none() && *term.1 != Complex64::ZERO)
            {
                return Ok(false);
            }
            (&mut terms).for_each(|(place, coefficient)| {
                place.iter().for_each(|&place| result[place as usize] += coefficient)
            });
            Ok(true)
        })
    }

    /// By the rule for components.
    fn solved(&self, states: &mut [(&[Complex64], &mut [Complex64])]) -> Result<bool> {
        let (mut structures, mut parts) = (Vec::new(), Vec::new());
        for (v, _) in states.iter() {
            self.with_lines(v, |lines, coefficients| {
                if structures.is_empty() {
                    memory::grow(&mut structures, lines.count(), what)?;
                    lines.for_each(&mut |structure| structures.push(structure.clone()))?;
                }
                memory::require(1.5 * size_of_val(coefficients) as f64, what)?;
                memory::push(
                    &mut parts,
                    (0..)
                        .zip(coefficients.iter().copied())
                        .filter(|term| term.1 != Complex64::ZERO)
                        .collect(),
                    what,
                )
            })?;
        }
        let Some(columns) = self.job()?.components_in_doubles(Targets::Combinations(structures, parts))?
        else {
            return Ok(false);
        };
        for ((_, result), column) in states.iter_mut().zip(columns) {
            column.into_iter().for_each(|(index, share)| result[index as usize] = share);
        }
        Ok(true)
    }

    fn in_orthogonal(
        &self,
        basis: &OrthogonalBasis,
        v: &[Complex64],
        results: &mut [Complex64],
    ) -> Result<()> {
        let (to_traces, components) = self.through_traces.get_or_try_init(|| -> Result<_> {
            let traces = Basis::of(&basis.list, &Default::default())?;
            let to_traces = Self::new(&self.source, &traces, &self.request.values, Outside::Refuse)?;
            Ok((to_traces.into(), basis.components_of_traces(&self.parameters)?))
        })?;
        let mut traces = vec![Complex64::ZERO; basis.len()];
        for (v, result) in v.chunks(self.source.len()).zip(results.chunks_mut(basis.len())) {
            to_traces.write(v, &mut traces)?;
            add_product(&traces, components, result);
        }
        Ok(())
    }
}
