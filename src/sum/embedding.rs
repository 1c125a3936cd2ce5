//! Between a basis's vectors and the distinct structures that they are made of.

use num_complex::Complex64;

pub(super) enum Embedding {
    /// Vector k is structure k.
    Plain,
    /// Vector k is structure 2k plus `sign` times structure 2k + 1, its reverse.
    WithReverses { sign: f64 },
    /// The number of structures, and each vector's structures with their coefficients.
    General(usize, Vec<Vec<(u32, Complex64)>>),
}

impl Embedding {
    /// The coefficients of the structures.
    pub(super) fn expand<'a>(
        &self,
        vector: &'a [Complex64],
        room: &'a mut Vec<Complex64>,
    ) -> &'a [Complex64] {
        room.clear();
        match self {
            Self::Plain => return vector,
            Self::WithReverses { sign } => {
                room.extend(vector.iter().flat_map(|&entry| [entry, entry * sign]))
            }
            Self::General(structures, vectors) => {
                room.resize(*structures, Complex64::ZERO);
                for (terms, entry) in vectors.iter().zip(vector) {
                    terms.iter().for_each(|&(structure, coefficient)| {
                        room[structure as usize] += coefficient * entry
                    });
                }
            }
        }
        room
    }

    /// Gets the scalar products with the structures from `fill`, and writes those with the vectors.
    pub(super) fn project<T>(
        &self,
        result: &mut [Complex64],
        room: &mut Vec<Complex64>,
        fill: impl FnOnce(&mut [Complex64]) -> T,
    ) -> T {
        match self {
            Self::Plain => return fill(result),
            Self::WithReverses { .. } => room.resize(2 * result.len(), Complex64::ZERO),
            Self::General(structures, _) => room.resize(*structures, Complex64::ZERO),
        }
        let outcome = fill(room);
        for (index, entry) in result.iter_mut().enumerate() {
            *entry = match self {
                Self::WithReverses { sign } => room[2 * index] + room[2 * index + 1] * sign,
                Self::General(_, vectors) => {
                    vectors[index].iter().map(|&(at, c)| c.conj() * room[at as usize]).sum()
                }
                Self::Plain => *entry,
            };
        }
        outcome
    }

    /// Roughly how many nanoseconds [`Self::expand`] takes.
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::General(_, vectors) => 2.0 * vectors.iter().map(Vec::len).sum::<usize>() as f64,
            _ => 0.0,
        }
    }
}
