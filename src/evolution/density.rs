//! A colour density matrix that is worked out only as far as it is asked about.

use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;

use super::color_charges::ColorCharges;
use super::couplings::check_weights;
use super::history::{Recipe, State};
use super::radiation::Branching;
use super::require_finite;
use crate::basis::MultipletOrder;
use crate::classic::{Parton, Skeletons};
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// A colour density matrix ρ, as a parton shower carries it from emission to emission.
///
/// Radiating and renumbering cost next to nothing: the work is done by the first question after them. That takes the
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
    state: Arc<State>,
    /// For each parton, the index that it has in `state`, which knows nothing of renumbering.
    places: Vec<usize>,
}

impl DensityMatrix {
    /// The sum of v v† over some amplitudes, such as those of all helicities. The state keeps its tables in
    /// `charges`, so use the same object for every event.
    pub fn new(charges: &ColorCharges, amplitudes: &[impl AsRef<[Complex64]>]) -> Result<Self> {
        if amplitudes.is_empty() {
            refuse!(Invalid, "a density matrix needs at least one amplitude");
        }
        let (space, order) = (&charges.0, charges.order());
        let taken = amplitudes.iter().map(|v| charges.taken(v.as_ref())).collect::<Result<Vec<_>>>()?;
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
        Ok(Self { state, places: (0..charges.partons()).collect() })
    }

    /// The number of quark pairs.
    pub fn quarks(&self) -> usize {
        self.state.sector().process.order.quarks()
    }

    /// The number of gluons.
    pub fn gluons(&self) -> usize {
        self.state.sector().process.order.gluons()
    }

    /// The number of trace-basis vectors that it can have reached, or that of all multiplets if it has started in those.
    pub fn size(&self) -> usize {
        self.state.space.multiplets.as_ref().map_or(self.state.sector().count(), MultipletOrder::len)
    }

    /// ρ becomes the sum over all i and k of `weights`(i, k) Ti ρ Tk†. The new gluon is the last parton.
    pub fn emit(&mut self, weights: &Matrix<Complex64>) -> Result<()> {
        let partons = self.places.len();
        check_weights(weights, partons)?;
        let mut parton_at = vec![0; partons];
        self.places.iter().enumerate().for_each(|(parton, &place)| parton_at[place] = parton);
        let weights = Matrix::from_fn(partons, partons, |i, k| weights[(parton_at[i], parton_at[k])])?;
        self.state = self.state.after(Branching::Emission, weights)?;
        self.places.push(partons);
        Ok(())
    }

    /// ρ becomes `weight` × S ρ S†, where S is [`ColorCharges::split`], with its numbering.
    pub fn split(&mut self, gluon: Parton, weight: Complex64) -> Result<()> {
        let order = self.state.sector().process.order;
        Branching::splitting(&order, gluon)?;
        require_finite(weight, || "the weight of the splitting".into())?;
        let (place, pair) = (self.places[gluon as usize - 1], 2 * order.quarks());
        self.state = self
            .state
            .after(Branching::splitting(&order, place as Parton + 1)?, Matrix::filled(1, 1, weight)?)?;
        self.places.remove(gluon as usize - 1);
        self.places[pair..].iter_mut().for_each(|other| *other += 1 + usize::from(*other < place));
        self.places.splice(pair..pair, [pair, pair + 1]);
        Ok(())
    }

    /// Parton i gets the number `numbers[i − 1]`, which must be that of a parton of the same kind.
    pub fn renumber(&mut self, numbers: &[Parton]) -> Result<()> {
        let (partons, pairs) = (self.places.len(), 2 * self.quarks());
        if numbers.len() != partons {
            refuse!(Mismatch, "there are {} new numbers, but {partons} partons", numbers.len());
        }
        let kind = |index: usize| if index < pairs { ["quark", "antiquark"][index % 2] } else { "gluon" };
        let mut places = vec![None; partons];
        for (old, &number) in numbers.iter().enumerate() {
            let new = (number as usize).wrapping_sub(1);
            if new >= partons || kind(new) != kind(old) {
                let (kind, old) = (kind(old), old + 1);
                refuse!(Invalid, "{kind} {old} cannot get the number {number}, which no {kind} has");
            }
            if places[new].replace(self.places[old]).is_some() {
                refuse!(Invalid, "two partons cannot both get the number {number}");
            }
        }
        self.places = places.into_iter().flatten().collect();
        Ok(())
    }

    /// The real part of tr(C ρ), where C is the scalar product matrix. For one amplitude it is the square.
    pub fn trace(&self) -> Result<f64> {
        Ok(self.state.answers()?.0)
    }

    /// The real part of each tr(C Ti·Tj ρ). They are not divided by the trace.
    pub fn correlators(&self) -> Result<Matrix<f64>> {
        let (answers, places) = (self.state.answers()?, &self.places);
        Matrix::from_fn(places.len(), places.len(), |i, j| answers.1[(places[i], places[j])])
    }
}
