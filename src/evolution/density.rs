//! A colour density matrix that is worked out only as far as it is asked about.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;

use super::color_charges::ColorCharges;
use super::couplings::{check_matrix_of_dipoles, check_weights};
use super::history::{Action, Recipe, State, combined};
use super::radiation::Branching;
use super::require_finite;
use crate::basis::MultipletOrder;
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
    terms: Vec<NumberedState>,
}

#[derive(Clone)]
struct NumberedState {
    state: Arc<State>,
    /// For each parton, the index that it has in `state`, which knows nothing of renumbering.
    places: Vec<usize>,
}

impl NumberedState {
    /// A matrix over the pairs of partons, in the numbering of `state`.
    fn placed(&self, entry: impl Fn(usize, usize) -> Complex64) -> Result<Matrix<Complex64>> {
        let mut parton_at = vec![0; self.places.len()];
        self.places.iter().enumerate().for_each(|(parton, &place)| parton_at[place] = parton);
        Matrix::from_fn(parton_at.len(), parton_at.len(), |i, k| entry(parton_at[i], parton_at[k]))
    }
}

impl DensityMatrix {
    /// The sum of v v† over some amplitudes, such as those of all helicities. The state keeps its tables in
    /// `charges`, so use the same object for every event.
    pub fn new(charges: &ColorCharges, amplitudes: &[impl AsRef<[Complex64]>]) -> Result<Self> {
        if amplitudes.is_empty() {
            refuse!(Invalid, "a density matrix needs at least one amplitude");
        }
        let (space, order) = (&charges.space, charges.order());
        let taken = amplitudes.iter().map(|v| space.taken(v.as_ref())).collect::<Result<Vec<_>>>()?;
        for (index, v) in taken.iter().enumerate() {
            v.iter()
                .enumerate()
                .try_for_each(|(at, &z)| require_finite(z, || format!("entry {at} of amplitude {index}")))?;
        }
        let is_reached = |shape: &Range<usize>| {
            space.multiplets.is_none()
                && taken.iter().any(|v| v[shape.clone()].iter().any(|&z| z != Complex64::ZERO))
        };
        let mut shapes = Vec::from_iter(order.shape_ranges().filter(is_reached));
        if shapes.is_empty() {
            shapes.extend(order.shape_ranges().next());
        }
        let mut kept = Matrix::filled(taken.len(), space.size(), Complex64::ZERO)?;
        kept.entries_mut().chunks_mut(space.size()).zip(&taken).for_each(|(kept, v)| kept.copy_from_slice(v));
        let state = State::new(space.clone(), space.sectors.get(order, shapes)?, Recipe::Amplitudes(kept));
        Ok(Self { terms: vec![NumberedState { state, places: (0..charges.partons()).collect() }] })
    }

    fn first(&self) -> &State {
        &self.terms[0].state
    }

    /// Changes each term, or else none.
    fn change(&mut self, change: impl Fn(&mut NumberedState) -> Result<()>) -> Result<()> {
        let mut terms = self.terms.clone();
        terms.iter_mut().try_for_each(change).map(|()| self.terms = terms)
    }

    /// The number of quark pairs.
    pub fn quarks(&self) -> usize {
        self.first().sector().process.order.quarks()
    }

    /// The number of gluons.
    pub fn gluons(&self) -> usize {
        self.first().sector().process.order.gluons()
    }

    /// The number of trace-basis vectors that it can have reached, or that of all multiplets if it has started in those.
    pub fn size(&self) -> usize {
        self.first().space.multiplets.as_ref().map_or(self.first().sector().count(), MultipletOrder::len)
    }

    /// ρ becomes the sum over all i and k of `weights`(i, k) Ti ρ Tk†. The new gluon is the last parton.
    pub fn emit(&mut self, weights: &Matrix<Complex64>) -> Result<()> {
        check_weights(weights, self.first().space.partons())?;
        self.change(|term| {
            term.state = term.state.after(Branching::Emission, term.placed(|i, k| weights[(i, k)])?)?;
            term.places.push(term.places.len());
            Ok(())
        })
    }

    /// ρ becomes `weight` × S ρ S†, where S is [`ColorCharges::split`], with its numbering.
    pub fn split(&mut self, gluon: Parton, weight: Complex64) -> Result<()> {
        let order = self.first().sector().process.order;
        Branching::splitting(&order, gluon)?;
        require_finite(weight, || "the weight of the splitting".into())?;
        self.change(|NumberedState { state, places }| {
            let (place, pair) = (places[gluon as usize - 1], 2 * order.quarks());
            *state = state
                .after(Branching::splitting(&order, place as Parton + 1)?, Matrix::filled(1, 1, weight)?)?;
            places.remove(gluon as usize - 1);
            places[pair..].iter_mut().for_each(|other| *other += 1 + usize::from(*other < place));
            places.splice(pair..pair, [pair, pair + 1]);
            Ok(())
        })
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
        check_matrix_of_dipoles(c, self.first().space.partons())?;
        self.change(|term| {
            let couplings = term.placed(|i, j| c[(i.min(j), i.max(j))])?;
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
            let (quarks, gluons, nc, tr) =
                (matrix.quarks(), matrix.gluons(), parameters.nc(), parameters.tr());
            format!("{quarks} quark pairs and {gluons} gluons at Nc = {nc} and TR = {tr}")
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
        let (partons, pairs) = (self.first().space.partons(), 2 * self.quarks());
        if numbers.len() != partons {
            refuse!(Mismatch, "there are {} new numbers, but {partons} partons", numbers.len());
        }
        let kind = |index: usize| if index < pairs { ["quark", "antiquark"][index % 2] } else { "gluon" };
        let mut olds = vec![None; partons];
        for (old, &number) in numbers.iter().enumerate() {
            let new = (number as usize).wrapping_sub(1);
            if new >= partons || kind(new) != kind(old) {
                let (kind, old) = (kind(old), old + 1);
                refuse!(Invalid, "{kind} {old} cannot get the number {number}, which no {kind} has");
            }
            if olds[new].replace(old).is_some() {
                refuse!(Invalid, "two partons cannot both get the number {number}");
            }
        }
        for NumberedState { places, .. } in &mut self.terms {
            *places = olds.iter().flatten().map(|&old| places[old]).collect();
        }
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
            Ok((
                1.0,
                (
                    *trace,
                    Matrix::from_fn(places.len(), places.len(), |i, j| correlators[(places[i], places[j])])?,
                ),
            ))
        };
        Ok(combined(self.terms.iter().map(renumbered))?.1)
    }
}
