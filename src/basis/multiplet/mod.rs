//! Orthonormal multiplet bases. docs/multiplets.md explains the method.

mod coupling;
mod representation;
mod space;

use std::fmt;
use std::sync::Mutex;

use coupling::{Coupling, Frame};
use representation::Paths;
pub use representation::Representation;
use space::Subspace;

use super::{Basis, BasisKind, TraceOrder};
use crate::color::{Amplitude, Parton, PartonKind, Structure};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::poly::Parameters;
use crate::{memory, parallel};

/// The most quark pairs plus gluons.
const MAX_ITEMS: usize = 8;
/// Up to here every dimension fits in 64 bits.
const MAX_NC: f64 = 100.0;

/// One step in the chain of a multiplet basis's vector.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Multiplet {
    /// The parton that was coupled last.
    pub parton: Parton,
    /// The representation of this parton together with those before it.
    pub representation: Representation,
    /// Which of the `copies` this is, from 0. Copy 0 is the one that the earlier partons emit.
    pub copy: usize,
    /// How often the representation occurs in this step.
    pub copies: usize,
}

impl fmt::Display for Multiplet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.parton, self.representation)?;
        if self.copies > 1 { write!(f, " copy {}", self.copy) } else { Ok(()) }
    }
}

/// A minimal, orthonormal basis for an integer Nc, in which the partons are coupled one after the other
/// and each vector has a definite representation at every step.
///
/// ```
/// use colorfull::{MultipletBasis, Parameters};
///
/// let multiplets = MultipletBasis::new(0, 4, &Parameters::default())?;
/// let two_gluons = multiplets.chains().iter().map(|chain| chain[1].representation.dimension());
/// assert_eq!(Vec::from_iter(two_gluons), [1, 8, 8, 8, 8, 10, 10, 27]);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MultipletBasis {
    /// The trace-basis vectors that are used, in their order.
    structures: Vec<Structure>,
    /// A row for each vector, and a column for each structure.
    coefficients: Matrix<f64>,
    chains: Vec<Vec<Multiplet>>,
}

impl MultipletBasis {
    /// Couples the partons of the trace basis in the order 1, 2, 3, …
    pub fn new(quarks: usize, gluons: usize, parameters: &Parameters) -> Result<Self> {
        let partons = TraceOrder::new(quarks, gluons)?.vector(0)?.legs()?.partons();
        Self::with_order(quarks, gluons, &partons, parameters)
    }

    /// Couples the partons in the given order, which must name each of them once.
    pub fn with_order(
        quarks: usize,
        gluons: usize,
        order: &[Parton],
        parameters: &Parameters,
    ) -> Result<Self> {
        let (nc, tr) = (parameters.nc(), parameters.tr());
        if nc.fract() != 0.0 || !(2.0..=MAX_NC).contains(&nc) || tr <= 0.0 {
            refuse!(
                Invalid,
                "a multiplet basis needs an integer Nc from 2 to {MAX_NC} and TR > 0, but Nc = {nc} and TR = {tr}"
            );
        }
        let trace = TraceOrder::new(quarks, gluons)?;
        if quarks + gluons > MAX_ITEMS {
            refuse!(
                TooLarge,
                "{trace} is too large for multiplets: the limit is {MAX_ITEMS} quark pairs plus gluons"
            );
        }
        let first = trace.vector(0)?;
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        if sorted != first.legs()?.partons() {
            refuse!(
                Invalid,
                "the coupling order {order:?} must name each parton from 1 to {} once",
                2 * quarks + gluons
            );
        }
        let kinds = order.iter().map(|&parton| first.kind_of(parton)).collect::<Result<Vec<_>>>()?;
        Self::build(&Basis::from_order(&trace)?, order, &kinds, Parameters::new(nc, tr)?)
    }

    fn build(trace: &Basis, order: &[Parton], kinds: &[PartonKind], parameters: Parameters) -> Result<Self> {
        let singlet = Representation::singlet(parameters.nc() as usize);
        let mut paths = Paths { kinds, known: Default::default() };
        let dimension = paths.count(0, &singlet);
        // The overlaps are held three times over, and in the end each coefficient is a colour structure.
        let bytes = dimension as f64 * (24.0 * trace.len() as f64 + 400.0 * dimension as f64);
        let what = || format!("a multiplet basis of {dimension} vectors");
        memory::require(bytes, what)?;
        let (pivots, whole) = space::whole_space(trace, &parameters, dimension)?;
        let frame = Frame::new(trace, &pivots, parameters)?;

        let mut blocks = vec![(Vec::<Multiplet>::new(), whole)];
        for (step, &parton) in order.iter().enumerate() {
            let coupling = Coupling::new(&frame, &order[..step], parton);
            let work =
                blocks.iter().map(|block| 0.2 * (block.1.dimension().pow(2) * trace.len()) as f64).sum();
            let results: Vec<_> = blocks.iter().map(|_| Mutex::new(Vec::new())).collect();
            let jobs = blocks.into_iter().zip(&results).map(|((chain, space), result)| {
                let before = chain.last().map_or(&singlet, |last| &last.representation).clone();
                let counted = |branch: representation::Branch| {
                    let size = paths.count(step + 1, &branch.representation);
                    (size > 0).then_some((branch, size))
                };
                let branches: Vec<_> = before.branches(kinds[step]).into_iter().filter_map(counted).collect();
                (chain, space, before, branches, result)
            });
            let threads = parallel::threads_for(work)?.min(results.len());
            parallel::for_each(
                threads,
                jobs,
                || (),
                |(), (chain, space, before, branches, result)| {
                    let steps = branches.iter().flat_map(|(branch, _)| {
                        let (representation, copies) = (&branch.representation, branch.copies);
                        (0..copies).map(move |copy| Multiplet {
                            parton,
                            representation: representation.clone(),
                            copy,
                            copies,
                        })
                    });
                    let chains = steps.map(|step| [&chain[..], &[step]].concat());
                    *parallel::lock(result) =
                        chains.zip(coupling.split(space, &before, &branches)?).collect();
                    Ok(())
                },
            )?;
            blocks = results.iter().flat_map(|result| std::mem::take(&mut *parallel::lock(result))).collect();
        }

        let mut columns: Vec<usize> = (0..dimension).collect();
        columns.sort_unstable_by_key(|&column| pivots[column]);
        let mut entries = memory::reserved(dimension * dimension, what)?;
        entries.extend(blocks.iter().flat_map(|(_, vector)| tidy_coefficients(vector, &columns)));
        memory::require((dimension * size_of::<Structure>()) as f64, what)?;
        let multiplets = Self {
            structures: columns
                .iter()
                .map(|&column| trace.vectors[pivots[column]].terms[0].clone())
                .collect(),
            coefficients: Matrix::from_entries(dimension, dimension, entries)?,
            chains: blocks.into_iter().map(|block| block.0).collect(),
        };
        // Writing the vectors out as amplitudes cannot fail, so their room is asked for here.
        let terms = multiplets
            .coefficients
            .entries()
            .chunks(dimension)
            .flat_map(|row| row.iter().zip(&multiplets.structures));
        let bytes =
            terms.filter(|term| *term.0 != 0.0).map(|term| size_of::<Structure>() + term.1.heap_bytes());
        memory::require(bytes.sum::<usize>() as f64, what).map(|()| multiplets)
    }

    /// For each vector, the representation after each parton.
    pub fn chains(&self) -> &[Vec<Multiplet>] {
        &self.chains
    }

    /// The vectors, as amplitudes in an orthogonal basis.
    pub fn basis(&self) -> Basis {
        Basis::new(BasisKind::Orthogonal, (0..self.chains.len()).map(|index| self.vector(index)).collect())
    }

    pub(crate) fn vector(&self, index: usize) -> Amplitude {
        let terms = self.coefficients.row(index).iter().zip(&self.structures).filter(|term| *term.0 != 0.0);
        let mut vector = Amplitude::zero();
        vector.terms.reserve_exact(terms.clone().count());
        vector
            .terms
            .extend(terms.map(|(&coefficient, structure)| structure.clone().with_factor(coefficient.into())));
        vector
    }
}

/// A vector's coefficients without rounding noise, and with the sign that makes its scalar product with
/// the first trace-basis vector that it overlaps positive.
fn tidy_coefficients(vector: &Subspace, columns: &[usize]) -> impl Iterator<Item = f64> {
    let largest = |row: &[f64]| row.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let (overlaps, coefficients) = (vector.overlaps.entries(), vector.coefficients.entries());
    let (significant, noise) = (1e-6 * largest(overlaps), 1e-12 * largest(coefficients));
    let sign =
        overlaps.iter().find(|overlap| overlap.abs() > significant).map_or(1.0, |overlap| overlap.signum());
    columns.iter().map(
        move |&column| if coefficients[column].abs() > noise { sign * coefficients[column] } else { 0.0 },
    )
}
