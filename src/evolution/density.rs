//! A colour density matrix that is worked out only as far as it is asked about.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;
use smallvec::{SmallVec, smallvec};

use super::color_charges::ColorCharges;
use super::couplings::{check_matrix_of_dipoles, check_weights};
use super::history::{Action, Recipe, State, combined};
use super::places::Places;
use super::radiation::Branching;
use super::require_finite;
use crate::algebra::IndexKind;
use crate::basis::PartonList;
use crate::classic::{Parton, Skeletons};
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// A colour density matrix ρ, as a parton shower carries it from emission to emission.
///
/// Its steps cost next to nothing: the work is done by the first question after them. That takes the
/// quicker of two forms, a dense matrix or a sum of products u v†, and the quicker basis. Parton i has the index i − 1 in every list
/// and matrix. Clones are cheap, and a call that fails leaves the state as it was.
///
/// ```
/// use colorfull::{Basis, ColorCharges, Complex64, DensityMatrix, Matrix, Values};
///
/// let charges = ColorCharges::new(&Basis::trace(1, 0, None)?, &Values::default())?;
/// let mut rho = DensityMatrix::new(&charges, &[[Complex64::ONE]])?;
/// let mut weights = Matrix::filled(2, 2, Complex64::ZERO)?;
/// weights[(0, 1)] = -Complex64::ONE;
/// rho.emit(&weights)?;
/// assert!((rho.trace()? - 4.0).abs() < 1e-12);
/// assert!((rho.correlators()?[(0, 2)] + 6.0).abs() < 1e-12);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Clone)]
pub struct DensityMatrix {
    /// It is their sum. There is one, unless matrices have been added that differ in their basis or their numbering.
    terms: SmallVec<[NumberedState; 1]>,
    list: PartonList,
}

#[derive(Clone)]
struct NumberedState {
    state: Arc<State>,
    /// The state knows nothing of renumbering.
    places: Places,
}

impl DensityMatrix {
    /// The sum of v v† over some amplitudes, such as those of all helicities. The state keeps its tables in
    /// `charges`, so use the same object for every event.
    pub fn new(charges: &ColorCharges, amplitudes: &[impl AsRef<[Complex64]>]) -> Result<Self> {
        if amplitudes.is_empty() {
            refuse!(Invalid, "a density matrix needs at least one amplitude");
        }
        let space = &charges.space;
        let taken = amplitudes.iter().map(|v| space.taken(v.as_ref())).collect::<Result<Vec<_>>>()?;
        for (index, v) in taken.iter().enumerate() {
            v.iter()
                .enumerate()
                .try_for_each(|(at, &z)| require_finite(z, || format!("entry {at} of amplitude {index}")))?;
        }
        let is_reached = |shape: &Range<usize>| {
            taken.iter().any(|v| v[shape.clone()].iter().any(|&z| z != Complex64::ZERO))
        };
        let tables = space.traces.as_ref().map(|(sectors, _)| {
            let order = &space.process().order;
            let mut shapes = Vec::from_iter(order.shape_ranges().filter(is_reached));
            if shapes.is_empty() {
                shapes.extend(order.shape_ranges().next());
            }
            sectors.get(order, shapes)
        });
        let mut kept = Matrix::filled(taken.len(), space.size(), Complex64::ZERO)?;
        kept.entries_mut().chunks_mut(space.size()).zip(&taken).for_each(|(kept, v)| kept.copy_from_slice(v));
        let state = State::new(space.clone(), tables.transpose()?, Recipe::Amplitudes(kept));
        Ok(Self {
            terms: smallvec![NumberedState { state, places: charges.places.clone() }],
            list: charges.list.clone(),
        })
    }

    fn first(&self) -> &State {
        &self.terms[0].state
    }

    /// Changes each term, or else none.
    fn change(&mut self, change: impl Fn(&mut NumberedState) -> Result<()>) -> Result<()> {
        let mut terms = self.terms.clone();
        terms.iter_mut().try_for_each(change).map(|()| self.terms = terms)
    }

    /// The present partons.
    pub fn partons(&self) -> &PartonList {
        &self.list
    }

    /// The number of quarks.
    pub fn quarks(&self) -> usize {
        self.list.count(IndexKind::Quark)
    }

    /// The number of gluons.
    pub fn gluons(&self) -> usize {
        self.list.count(IndexKind::Gluon)
    }

    /// The number of trace-basis vectors that it can have reached, or that of all multiplets if it has started in those.
    pub fn size(&self) -> usize {
        self.first().tables.as_ref().map_or(self.first().space.size(), |tables| tables.sector.count())
    }

    /// ρ becomes the sum over all i and k of `weights`(i, k) Ti ρ Tk†. The new gluon is the last parton.
    pub fn emit(&mut self, weights: &Matrix<Complex64>) -> Result<()> {
        check_weights(weights, self.list.len())?;
        let list = self.list.after_emission()?;
        self.change(|NumberedState { state, places }| {
            *state = state.after(Branching::Emission, places.placed(weights)?)?;
            places.0.push(list.len() - 1);
            Ok(())
        })
        .map(|()| self.list = list)
    }

    /// ρ becomes `weight` × S ρ S†, where S is [`ColorCharges::split`], with its numbering.
    pub fn split(&mut self, gluon: Parton, weight: Complex64) -> Result<()> {
        let (before, list) = (self.list.clone(), self.list.after_splitting(gluon)?);
        require_finite(weight, || "the weight of the splitting".into())?;
        self.change(|NumberedState { state, places }| {
            let branching = Branching::Splitting { gluon: places.number_of(gluon).unwrap_or(gluon) };
            *places = places.after_splitting(gluon, &before, state.space.list());
            state.after(branching, Matrix::filled(1, 1, weight)?).map(|after| *state = after)
        })
        .map(|()| self.list = list)
    }

    /// ρ becomes exp(G) ρ exp(G)†, where G is the operator of [`ColorCharges::dipoles`].
    pub fn evolve(&mut self, c: &Matrix<Complex64>) -> Result<()> {
        self.act(Action::Evolution, c)
    }

    /// ρ becomes G ρ.
    pub fn left(&mut self, c: &Matrix<Complex64>) -> Result<()> {
        self.act(Action::Left, c)
    }

    /// ρ becomes ρ G†.
    pub fn right(&mut self, c: &Matrix<Complex64>) -> Result<()> {
        self.act(Action::Right, c)
    }

    fn act(&mut self, action: Action, c: &Matrix<Complex64>) -> Result<()> {
        check_matrix_of_dipoles(c, self.list.len())?;
        self.change(|term| {
            let couplings = Matrix::from_fn(
                term.places.0.len(),
                term.places.0.len(),
                term.places.couplings(|i, j| c[(i, j)]),
            )?;
            term.state.acted(action, couplings).map(|state| term.state = state)
        })
    }

    /// ρ becomes a multiple of itself.
    pub fn scale(&mut self, factor: Complex64) -> Result<()> {
        require_finite(factor, || "the factor of a density matrix".into())?;
        self.change(|term| State::sum(&[(factor, &term.state)]).map(|state| term.state = state))
    }

    /// ρ becomes its sum with another density matrix, which has the same partons, Nc and TR.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        let described = |matrix: &Self| {
            let parameters = matrix.first().space.setting().parameters;
            format!("{} at Nc = {} and TR = {}", matrix.list, parameters.nc(), parameters.tr())
        };
        if let [these, those] = [&*self, other].map(described)
            && these != those
        {
            refuse!(Mismatch, "a density matrix of {these} cannot be added to one of {those}");
        }
        let mut terms = self.terms.clone();
        for more in &other.terms {
            let is_alike = |term: &&mut NumberedState| {
                term.places == more.places && term.state.space.is_like(&more.state.space)
            };
            match terms.iter_mut().find(is_alike) {
                Some(term) => {
                    term.state = State::sum(&[(Complex64::ONE, &term.state), (Complex64::ONE, &more.state)])?
                }
                None => terms.push(more.clone()),
            }
        }
        self.terms = terms;
        Ok(())
    }

    /// Parton i gets the number `numbers[i − 1]`, which must be that of a parton of the same kind.
    pub fn renumber(&mut self, numbers: &[Parton]) -> Result<()> {
        let (partons, kinds) = (self.list.len(), self.list.kinds());
        if numbers.len() != partons {
            refuse!(Mismatch, "there are {} new numbers, but {partons} partons", numbers.len());
        }
        for (old, (&number, kind)) in numbers.iter().zip(kinds).enumerate() {
            if self.list.kind_of(number) != Some(*kind) {
                refuse!(Invalid, "parton {} is {kind}, so it cannot get the number {number}", old + 1);
            } else if numbers[..old].contains(&number) {
                refuse!(Invalid, "two partons cannot both get the number {number}");
            }
        }
        self.terms
            .iter_mut()
            .flat_map(|term| &mut term.places.0)
            .for_each(|parton| *parton = numbers[*parton] as usize - 1);
        Ok(())
    }

    /// The real part of tr(C ρ), where C is the scalar product matrix. For one amplitude it is the square.
    pub fn trace(&self) -> Result<f64> {
        self.terms.iter().map(|term| Ok(term.state.answers()?.0)).sum()
    }

    /// The real part of each tr(C Ti·Tj ρ). They are not divided by the trace.
    pub fn correlators(&self) -> Result<Matrix<f64>> {
        let renumbered = |NumberedState { state, places }: &NumberedState| {
            let (trace, correlators) = state.answers()?;
            Ok((1.0, (*trace, places.unplaced(self.list.len(), |i, j| correlators[(i, j)])?)))
        };
        Ok(combined(self.terms.iter().map(renumbered))?.1)
    }
}
