//! Orthonormal multiplet bases, and their vectors as sums of traces. docs/multiplets.md explains the method.

mod order;
mod rows;
mod tensors;
mod traces;

pub use order::Multiplet;
pub(crate) use order::MultipletOrder;
pub(crate) use rows::MultipletRows;

use super::{ColBasis, ColBasisKind, NumericRows};
use crate::classic::{Amplitude, Method, Parameters, Structure};
use crate::error::{Result, refuse};
use crate::linear::{Grid, Matrix, independent_vectors, product};
use crate::runtime::memory;

/// The most quark pairs plus gluons whose vectors are written out, and take their signs from the trace basis.
const MAX_ITEMS: usize = 8;
/// What counts as rounding, next to a vector's largest coefficient.
const NOISE: f64 = 1e-12;

/// The vectors of a [`MultipletOrder`], written out as sums of trace-basis vectors. That can be done for up to 8 quark
/// pairs plus gluons.
#[derive(Debug)]
pub(crate) struct WrittenMultiplets {
    /// The trace-basis vectors that are used, in their order.
    structures: Vec<Structure>,
    /// A row for each vector, and a column for each structure.
    coefficients: Matrix<f64>,
}

impl MultipletOrder {
    /// Whether it is small enough for [`Self::written_out`].
    pub(crate) fn can_be_written_out(&self) -> bool {
        self.list().counts().is_some_and(|(quarks, gluons)| quarks + gluons <= MAX_ITEMS)
    }

    /// Writes the vectors of this basis as sums of traces. They are worked out once.
    pub(crate) fn written_out(&self) -> Result<&WrittenMultiplets> {
        if self.list().counts().is_none() {
            refuse!(
                Invalid,
                "the vectors of {self} cannot be written as traces, which have only quark pairs and gluons"
            );
        } else if !self.can_be_written_out() {
            let cause =
                format!("{self} has charges and sums, but is too large to write its vectors as traces");
            refuse!(TooLarge, "{cause}: the limit is {MAX_ITEMS} quark pairs plus gluons");
        }
        self.member.vectors.get_or_try_init(|| WrittenMultiplets::new(self))
    }
}

impl WrittenMultiplets {
    /// With S for the scalar products with some independent structures, and C for their matrix, the coefficients are S/C.
    fn new(order: &MultipletOrder) -> Result<Self> {
        let (trace, size) = (ColBasis::from_order(&order.trace()?)?.renumbered(order.list())?, order.len());
        let what = || format!("a multiplet basis of {size} vectors");
        // In the end each coefficient is a colour structure.
        memory::require(size as f64 * (8.0 * trace.len() as f64 + 400.0 * size as f64), what)?;
        let (pivots, inverse_root) = spanning_traces(&trace, order.parameters(), size)?;
        let (mut overlaps, mut expander) = (Grid::zeros(size, size)?, order.expander()?);
        for (column, &pivot) in overlaps.columns_mut().zip(&pivots) {
            let state = order.signed(order.state_of_vector(&mut expander, pivot)?)?;
            column.iter_mut().zip(state).for_each(|(entry, overlap)| *entry = overlap.re);
        }
        let rotation = product(inverse_root.view(), overlaps.view().transposed())?;
        let vectors = product(inverse_root.view().transposed(), rotation.view())?;

        let mut columns = Vec::from_iter(0..size);
        columns.sort_unstable_by_key(|&column| pivots[column]);
        let mut entries = memory::reserved(size * size, what)?;
        for vector in vectors.entries().chunks(size) {
            let noise = NOISE * vector.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
            entries.extend(
                columns.iter().map(|&column| if vector[column].abs() > noise { vector[column] } else { 0.0 }),
            );
        }
        memory::require((size * size_of::<Structure>()) as f64, what)?;
        let structures =
            Vec::from_iter(columns.iter().map(|&column| trace.vectors[pivots[column]].terms[0].clone()));
        // Writing the vectors out as amplitudes cannot fail, so their room is asked for here.
        let terms =
            entries.chunks(size).flat_map(|row| row.iter().zip(&structures)).filter(|term| *term.0 != 0.0);
        memory::require(
            terms.map(|term| size_of::<Structure>() + term.1.heap_bytes()).sum::<usize>() as f64,
            what,
        )?;
        Ok(Self { structures, coefficients: Matrix::from_entries(size, size, entries)? })
    }

    /// The vectors, as amplitudes in an orthogonal basis.
    pub(crate) fn basis(&self) -> ColBasis {
        ColBasis::new(
            ColBasisKind::Orthogonal,
            (0..self.structures.len()).map(|index| self.vector(index)).collect(),
        )
    }

    pub(crate) fn vector(&self, index: usize) -> Amplitude {
        let Self { structures, coefficients } = self;
        let terms = coefficients.row(index).iter().zip(structures).filter(|term| *term.0 != 0.0);
        let mut vector = Amplitude::zero();
        vector.terms.reserve_exact(terms.clone().count());
        vector
            .terms
            .extend(terms.map(|(&coefficient, structure)| structure.clone().with_factor(coefficient.into())));
        vector
    }
}

/// Gives `dimension` independent vectors, and the inverse of the triangular root of their matrix.
fn spanning_traces(
    trace: &ColBasis,
    parameters: &Parameters,
    dimension: usize,
) -> Result<(Vec<usize>, Grid)> {
    let rows = NumericRows::new(trace, parameters, Method::Memoised)?;
    let (mut reader, squares) = (rows.reader(), trace.numeric_norms(parameters)?);
    let (pivots, inverse_root) =
        independent_vectors(squares, dimension, &mut |row| Ok(reader.row(row)?.to_vec()))?;
    if pivots.len() < dimension {
        let known = pivots.len();
        refuse!(
            Invalid,
            "the trace basis has only {known} of {dimension} independent vectors, to within rounding"
        );
    }
    Ok((pivots, inverse_root))
}
