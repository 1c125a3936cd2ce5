//! The components of an amplitude, and the matrices of operators.

use std::slice;

use rustc_hash::FxHashMap;

use super::projection::Projector;
use super::symbolic::constant_columns;
use super::{Basis, BasisKind};
use crate::color::{Amplitude, Legs, Structure};
use crate::contract::{Expansion, Method, ProductTable, Skeleton};
use crate::error::{Result, refuse};
use crate::poly::{Monomial, Parameters, Polynomial};

/// The entries of a vector that are not plainly zero, by ascending index.
pub(crate) type Sparse = Vec<(usize, Polynomial)>;

/// For each vector of a trace-type basis, the structure whose coefficient gives its component.
pub(super) struct Pivots {
    legs: Legs,
    /// The vector's index, and one over the structure's coefficient in it.
    owners: FxHashMap<Skeleton, (usize, Monomial)>,
}

impl Pivots {
    pub(super) fn index_of(&self, structure: &Structure) -> Result<Option<usize>> {
        Ok(self.owners.get(&Skeleton::of(structure, &self.legs)?.0).map(|owner| owner.0))
    }

    fn components(&self, amplitude: &Amplitude) -> Result<Sparse> {
        let mut found = Sparse::new();
        let mut summed = Amplitude::zero();
        for term in
            amplitude.scalar_term().iter().chain(&amplitude.terms).filter(|term| !term.factor.is_zero())
        {
            let (skeleton, mut factor) = Skeleton::of(term, &self.legs)?;
            if skeleton.0.len() > self.legs.items() {
                summed.terms.push(term.clone());
            } else if let Some((index, inverse)) = self.owners.get(&skeleton) {
                factor.scale(inverse)?;
                found.push((*index, factor));
            }
        }
        if !summed.terms.is_empty() {
            summed.contract()?;
            found.extend(self.components(&summed)?);
        }
        found.sort_by_key(|entry| entry.0);
        found.dedup_by(|(index, factor), (kept, sum)| {
            if index == kept {
                *sum += factor;
            }
            index == kept
        });
        found.iter_mut().for_each(|entry| entry.1.simplify());
        Ok(found)
    }
}

/// The terms of an amplitude, contracted and collected, once their partons are known to be `model`'s.
#[cfg(feature = "bridge")]
pub(crate) fn terms_to_locate(mut amplitude: Amplitude, model: &Amplitude) -> Result<Vec<Structure>> {
    let legs = Expansion::legs([model, &amplitude])?;
    let mut any_summed = false;
    for term in amplitude.scalar_term().iter().chain(&amplitude.terms).filter(|term| !term.factor.is_zero()) {
        Skeleton::of(term, &legs)?;
        any_summed |= term.partons().count() > legs.items() + legs.quarks.len();
    }
    if any_summed {
        amplitude.contract()?
    } else {
        amplitude.simplify()?
    }
    Ok(amplitude.terms)
}

impl Basis {
    pub(super) fn pivots(&self) -> Result<Pivots> {
        let legs = self.legs()?;
        let expansion = Expansion::new(&self.vectors, &legs)?;
        let mut uses = vec![0; expansion.skeletons.len()];
        for terms in (0..self.len()).map(|index| expansion.terms_of(index)).filter(|terms| terms.len() > 1) {
            terms.iter().for_each(|term| uses[term.0 as usize] += 1);
        }
        let mut owners = FxHashMap::with_capacity_and_hasher(self.len(), Default::default());
        for (index, vector) in self.vectors.iter().enumerate() {
            let terms = expansion.terms_of(index);
            let Some((pivot, factor)) = terms.first() else { continue };
            let skeleton = &expansion.skeletons[*pivot as usize];
            let is_own =
                uses[*pivot as usize] == usize::from(terms.len() > 1) && skeleton.0.len() == legs.items();
            let (true, [coefficient]) = (is_own, factor.terms()) else {
                refuse!(
                    Invalid,
                    "vector {index}, {vector}, is not of trace type, so components cannot be read off"
                );
            };
            owners.entry(skeleton.clone()).or_insert((index, coefficient.inverse()?));
        }
        Ok(Pivots { legs, owners })
    }

    /// The components of each amplitude.
    pub(crate) fn components(
        &self,
        amplitudes: &[Amplitude],
        parameters: &Parameters,
    ) -> Result<Vec<Sparse>> {
        if self.is_empty() {
            refuse!(Invalid, "cannot decompose in a basis that has no vectors");
        }
        if self.kind != BasisKind::Orthogonal {
            let pivots = self.pivots()?;
            return amplitudes.iter().map(|amplitude| pivots.components(amplitude)).collect();
        }
        if self.is_numerical() {
            return Ok(constant_columns(&Projector::new(self, parameters)?.components(amplitudes)?, |_| 1.0));
        }
        let legs = self.legs()?;
        let (bras, kets) = (Expansion::new(&self.vectors, &legs)?, Expansion::new(amplitudes, &legs)?);
        let products =
            ProductTable::new(bras, &kets, self.pairing(&legs, Method::Memoised)?)?.rows(0..self.len())?;
        let mut columns = vec![Sparse::new(); amplitudes.len()];
        for (index, norm) in self.numeric_norms(parameters)?.into_iter().enumerate() {
            // A vector that vanishes for this Nc takes no share.
            if norm != 0.0 {
                for (column, product) in columns.iter_mut().zip(products.row(index)) {
                    column.push((index, product.times(&norm.recip().into())?));
                }
            }
        }
        Ok(columns)
    }

    /// The components of an amplitude, with QCD's [`Parameters`]; see [`Self::decompose_at`].
    pub fn decompose(&self, amplitude: &Amplitude) -> Result<Vec<Polynomial>> {
        self.decompose_at(amplitude, &Parameters::default())
    }

    /// The components of an amplitude.
    ///
    /// An orthogonal basis projects, and divides by its norms evaluated with `parameters`. Any other
    /// basis reads the coefficients off, and drops the structures that it lacks.
    pub fn decompose_at(&self, amplitude: &Amplitude, parameters: &Parameters) -> Result<Vec<Polynomial>> {
        let mut dense = vec![Polynomial::zero(); self.len()];
        for (index, component) in
            self.components(slice::from_ref(amplitude), parameters)?.into_iter().flatten()
        {
            dense[index] = component;
        }
        Ok(dense)
    }
}
