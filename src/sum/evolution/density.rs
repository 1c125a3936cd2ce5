//! A colour density matrix that is worked out only as far as it is asked about.

use std::sync::Arc;

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::color_charges::ColorCharges;
use super::radiation::Branching;
use super::sector::Sector;
use super::tables::{Sectors, Step, Tables};
use super::{check_couplings, require_finite, traces};
use crate::color::Parton;
use crate::contract::Skeletons;
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::{memory, parallel};

/// A colour density matrix ρ in the trace basis, as a parton shower carries it from emission to emission.
///
/// It has rows and columns only for the lengths of lines that it can have reached. Radiating and renumbering cost
/// next to nothing: the work is done by the first question after them. Parton i has the index i − 1 in every list
/// and matrix. Clones are cheap, and a call that fails leaves the state as it was.
///
/// ```
/// use colorfull::{ColorCharges, Complex64, DensityMatrix, Matrix, Parameters};
///
/// let charges = ColorCharges::new(1, 0, &Parameters::default())?;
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
    sectors: Arc<Sectors>,
    state: Arc<State>,
    /// For each parton, the index that it has in `state`, which knows nothing of renumbering.
    places: Vec<usize>,
}

/// The matrix after some radiation.
struct State {
    tables: Arc<Tables>,
    recipe: Recipe,
    /// Each [`Part`] is made when a later state needs it. So the last and largest matrix is never stored, and under
    /// real weights, such as a shower's, no imaginary part is.
    parts: [OnceCell<Matrix<f64>>; 2],
    /// The trace and the correlators.
    answers: OnceCell<(f64, Matrix<f64>)>,
}

enum Recipe {
    /// The sum of v v†, with each v as a row over the whole basis.
    Amplitudes(Matrix<Complex64>),
    /// An entry is one of the earlier matrix, times the weight for the kinds of its row's and its column's term.
    Radiated { before: Arc<State>, step: Arc<Step>, weights: Matrix<Complex64> },
}

#[derive(Clone, Copy)]
enum Part {
    Real,
    Imaginary,
}

impl Part {
    fn of(self, z: Complex64) -> f64 {
        match self {
            Self::Real => z.re,
            Self::Imaginary => z.im,
        }
    }
}

/// Adds one row of a real matrix to some entries.
type AddRow<'a> = Box<dyn Fn(usize, &mut [f64]) + Sync + 'a>;

impl State {
    fn new(tables: Arc<Tables>, recipe: Recipe) -> Arc<Self> {
        Arc::new(Self { tables, recipe, parts: Default::default(), answers: OnceCell::new() })
    }

    fn sector(&self) -> &Sector {
        &self.tables.sector
    }

    fn rows(&self, part: Part) -> Result<AddRow<'_>> {
        match &self.recipe {
            Recipe::Amplitudes(amplitudes) => Ok(Box::new(move |row, entries| {
                for v in amplitudes.rows() {
                    let ket = self.sector().indices().nth(row).map_or(Complex64::ZERO, |index| v[index]);
                    for (entry, index) in entries.iter_mut().zip(self.sector().indices()) {
                        *entry += part.of(ket * v[index].conj());
                    }
                }
            })),
            Recipe::Radiated { before, step, weights } => {
                let (radiation, mut sources) = (&step.radiation, Vec::new());
                for (earlier, unit) in [(Part::Real, Complex64::ONE), (Part::Imaginary, Complex64::I)] {
                    let of_earlier = |weight: &Complex64| part.of(weight * unit);
                    if weights.entries().iter().any(|weight| of_earlier(weight) != 0.0) {
                        sources.push((
                            Vec::from_iter(weights.entries().iter().map(of_earlier)),
                            before.matrix(earlier)?,
                        ));
                    }
                }
                let kinds = weights.column_count();
                Ok(Box::new(move |row, entries| {
                    for term in radiation.terms_of(row) {
                        for (weights, earlier) in &sources {
                            radiation.add_image(
                                &weights[usize::from(term.kind) * kinds..][..kinds],
                                earlier.row(term.source as usize),
                                entries,
                            );
                        }
                    }
                }))
            }
        }
    }

    fn matrix(&self, part: Part) -> Result<&Matrix<f64>> {
        self.parts[part as usize].get_or_try_init(|| {
            let size = self.sector().count();
            // Before the earlier ones, so that too large a state is refused at once.
            let entries = memory::filled(size * size, 0.0, || format!("a density matrix of {size} vectors"))?;
            let (mut matrix, add_row) = (Matrix::from_entries(size, size, entries)?, self.rows(part)?);
            let threads = self.sector().process.threads_for(3.0 * (size * size) as f64);
            let rows = matrix.entries_mut().chunks_mut(size).enumerate();
            parallel::for_each(
                threads,
                rows,
                || (),
                |(), (row, entries)| {
                    add_row(row, entries);
                    Ok(())
                },
            )?;
            Ok(matrix)
        })
    }

    fn answers(&self) -> Result<&(f64, Matrix<f64>)> {
        self.answers.get_or_try_init(|| {
            let (trace, correlators) = match &self.recipe {
                Recipe::Amplitudes(amplitudes) => traces::of_amplitudes(&self.sector().process, amplitudes)?,
                Recipe::Radiated { .. } => {
                    let add_row = self.rows(Part::Real)?;
                    self.tables.traces()?.of(self.sector(), &add_row)?
                }
            };
            if !trace.is_finite() || !correlators.entries().iter().all(|entry| entry.is_finite()) {
                refuse!(
                    TooLarge,
                    "the density matrix has left the range of a double: scale its amplitudes or weights"
                );
            }
            Ok((trace, correlators))
        })
    }
}

impl DensityMatrix {
    /// The sum of v v† over some amplitudes, such as those of all helicities. The state keeps its tables in
    /// `charges`, so use the same object for every event.
    pub fn new(charges: &ColorCharges, amplitudes: &[impl AsRef<[Complex64]>]) -> Result<Self> {
        if amplitudes.is_empty() {
            refuse!(Invalid, "a density matrix needs at least one amplitude");
        }
        let all = || amplitudes.iter().map(AsRef::as_ref);
        for (index, v) in all().enumerate() {
            charges.check(v)?;
            v.iter()
                .enumerate()
                .try_for_each(|(at, &z)| require_finite(z, || format!("entry {at} of amplitude {index}")))?;
        }
        let order = charges.order();
        let mut shapes = Vec::from_iter(
            order
                .shape_ranges()
                .filter(|shape| all().any(|v| v[shape.clone()].iter().any(|&z| z != Complex64::ZERO))),
        );
        if shapes.is_empty() {
            shapes.extend(order.shape_ranges().next());
        }
        let tables = charges.sectors.get(order, shapes)?;
        let mut kept = Matrix::filled(amplitudes.len(), order.len(), Complex64::ZERO)?;
        kept.entries_mut().chunks_mut(order.len()).zip(all()).for_each(|(kept, v)| kept.copy_from_slice(v));
        let state = State::new(tables, Recipe::Amplitudes(kept));
        Ok(Self { sectors: charges.sectors.clone(), state, places: (0..charges.partons()).collect() })
    }

    /// The number of quark pairs.
    pub fn quarks(&self) -> usize {
        self.state.sector().process.order.quarks()
    }

    /// The number of gluons.
    pub fn gluons(&self) -> usize {
        self.state.sector().process.order.gluons()
    }

    /// The number of basis vectors that it has rows and columns for.
    pub fn size(&self) -> usize {
        self.state.sector().count()
    }

    /// ρ becomes the sum over all i and k of `weights`(i, k) Ti ρ Tk†. The new gluon is the last parton.
    pub fn emit(&mut self, weights: &Matrix<Complex64>) -> Result<()> {
        let partons = self.places.len();
        check_couplings(weights, partons, |_, _| true)?;
        let mut parton_at = vec![0; partons];
        self.places.iter().enumerate().for_each(|(parton, &place)| parton_at[place] = parton);
        self.radiate(Branching::Emission, partons, |i, k| weights[(parton_at[i], parton_at[k])])?;
        self.places.push(partons);
        Ok(())
    }

    /// ρ becomes `weight` × S ρ S†, where S is [`ColorCharges::split`], with its numbering.
    pub fn split(&mut self, gluon: Parton, weight: Complex64) -> Result<()> {
        let order = self.state.sector().process.order;
        Branching::splitting(&order, gluon)?;
        require_finite(weight, || "the weight of the splitting".into())?;
        let (place, pair) = (self.places[gluon as usize - 1], 2 * order.quarks());
        self.radiate(Branching::splitting(&order, place as Parton + 1)?, 1, |_, _| weight)?;
        self.places.remove(gluon as usize - 1);
        self.places[pair..].iter_mut().for_each(|other| *other += 1 + usize::from(*other < place));
        self.places.splice(pair..pair, [pair, pair + 1]);
        Ok(())
    }

    fn radiate(
        &mut self,
        branching: Branching,
        emitters: usize,
        weight: impl Fn(usize, usize) -> Complex64,
    ) -> Result<()> {
        let Sector { process, .. } = self.state.sector();
        let step = self.sectors.step(&self.state.tables, branching)?.clone();
        let mut by_emitter = Vec::with_capacity(emitters * process.items().pow(2));
        (0..emitters).try_for_each(|k| branching.push_factors(process, |i| weight(i, k), &mut by_emitter))?;
        let kinds = by_emitter.len() / emitters;
        let mut weights = Vec::with_capacity(kinds * kinds);
        (0..kinds).try_for_each(|kind| {
            branching.push_factors(process, |k| by_emitter[k * kinds + kind], &mut weights)
        })?;
        let (tables, weights) = (step.target.clone(), Matrix::from_entries(kinds, kinds, weights)?);
        self.state = State::new(tables, Recipe::Radiated { before: self.state.clone(), step, weights });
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
                refuse!(
                    Invalid,
                    "{} {} cannot get the number {number}, which no {0} has",
                    kind(old),
                    old + 1
                );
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
