//! The components of an amplitude in ColorFull's classes, which keep doubles. They leave out what lies outside the basis.

use indexmap::IndexSet;
use num_complex::Complex64;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::projection::Projector;
use super::{ColBasis, ColBasisKind};
use crate::classic::{
    Amplitude, Expansion, Legs, Method, Monomial, Parameters, Polynomial, ProductTable, Skeleton, Structure,
};
use crate::error::{Error, Result, refuse};
use crate::linear::Matrix;
use crate::runtime::memory;

/// The entries of a vector that are not plainly zero, by ascending index.
pub(crate) type Sparse = Vec<(u32, Polynomial)>;

pub(super) fn sparse_columns(matrix: &Matrix<Complex64>) -> Result<Vec<Sparse>> {
    let what = || format!("a {} x {} matrix", matrix.row_count(), matrix.column_count());
    let mut columns = memory::filled(matrix.column_count(), Sparse::new(), what)?;
    for (row, entries) in (0..).zip(matrix.rows()) {
        for (column, &entry) in columns.iter_mut().zip(entries).filter(|pair| *pair.1 != Complex64::ZERO) {
            memory::push(column, (row, entry.into()), what)?;
        }
    }
    Ok(columns)
}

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

    fn read_off(&self, amplitudes: &[Amplitude]) -> Result<Vec<Sparse>> {
        let columns = amplitudes.iter().map(|amplitude| self.components(amplitude));
        memory::try_collected(columns, || format!("the components of {} amplitudes", amplitudes.len()))
    }

    /// For a tree-level gluon basis. An amplitude that has only the stored directions is written as the vectors are, with
    /// its conjugate implied.
    fn of_both_directions(&self, amplitude: &Amplitude) -> Result<Sparse> {
        let (mut contracted, mut has_reversed) = (amplitude.copied()?, false);
        contracted.contract()?;
        for term in contracted.terms.iter().filter(|term| !term.factor.is_zero()) {
            has_reversed |= self.index_of(term)?.is_none() && self.index_of(&term.reversed())?.is_some();
        }
        if !has_reversed {
            return self.components(&contracted);
        }
        let (part, divisor) = ColBasisKind::TreeLevelGluon.part_to_read(&contracted, &self.legs);
        let share = |(index, sum): (u32, Polynomial)| {
            (index, sum.terms().iter().map(|term| divided(*term, divisor)).collect())
        };
        Ok(self.components(&part)?.into_iter().map(share).collect())
    }

    fn components(&self, amplitude: &Amplitude) -> Result<Sparse> {
        amplitude.require_copies(2.0)?;
        let what = || format!("the components of {} terms", amplitude.terms.len());
        let mut found = memory::reserved(amplitude.terms.len(), what)?;
        let mut summed = Amplitude::zero();
        for term in
            amplitude.scalar_term().iter().chain(&amplitude.terms).filter(|term| !term.factor.is_zero())
        {
            let (skeleton, mut factor) = Skeleton::of(term, &self.legs)?;
            if skeleton.0.len() > self.legs.items() {
                summed.terms.push(term.clone());
            } else if let Some((index, inverse)) = self.owners.get(&skeleton) {
                factor.scale(inverse)?;
                found.push((*index as u32, factor));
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

/// An integer stays one if it can.
fn divided(term: Monomial, divisor: i32) -> Monomial {
    match term.integer % divisor {
        0 => Monomial { integer: term.integer / divisor, ..term },
        _ => Monomial { number: term.number / f64::from(divisor), ..term },
    }
}

impl ColBasis {
    pub(super) fn pivots(&self) -> Result<Pivots> {
        let legs = self.legs()?;
        let expansion = Expansion::new(&self.vectors, &legs)?;
        let what = || format!("the index of {} vectors", self.len());
        let mut uses = memory::filled(expansion.skeletons.len(), 0, what)?;
        for terms in (0..self.len()).map(|index| expansion.terms_of(index)).filter(|terms| terms.len() > 1) {
            terms.iter().for_each(|term| uses[term.0 as usize] += 1);
        }
        let mut owners = FxHashMap::default();
        memory::grow(&mut owners, self.len(), what)?;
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
    ///
    /// - A basis of trace type reads the coefficients off, and drops the structures that it lacks. So does a
    ///   general basis whose vectors are each one structure. A tree-level gluon basis takes the mean of the two
    ///   directions of each trace, unless the amplitude has only the stored ones, and so implies its conjugate.
    /// - An orthogonal basis projects, and divides by its norms evaluated with `parameters`.
    /// - Any other general basis solves for the nearest combination of its vectors, which must be linearly
    ///   independent. That gives numbers for `parameters`, unless reading off is exact.
    pub(crate) fn components(
        &self,
        amplitudes: &[Amplitude],
        parameters: &Parameters,
    ) -> Result<Vec<Sparse>> {
        match self.kind {
            ColBasisKind::Trace if !self.vectors.is_empty() => self.pivots()?.read_off(amplitudes),
            ColBasisKind::TreeLevelGluon if !self.vectors.is_empty() => {
                let pivots = self.pivots()?;
                amplitudes.iter().map(|amplitude| pivots.of_both_directions(amplitude)).collect()
            }
            _ => self.contracted()?.checked_components(amplitudes, parameters),
        }
    }

    /// As [`Self::components`], but solves for them in a basis that only claims to be of trace type.
    pub(super) fn checked_components(
        &self,
        amplitudes: &[Amplitude],
        parameters: &Parameters,
    ) -> Result<Vec<Sparse>> {
        if self.vectors.is_empty() {
            refuse!(Invalid, "cannot decompose in a basis that has no vectors");
        }
        if self.kind != ColBasisKind::Orthogonal
            && let Some(components) = self.read_off_if_right(amplitudes)?
        {
            return Ok(components);
        }
        if self.kind != ColBasisKind::Orthogonal
            && let Some(basis) = self.with_values(parameters)?
        {
            return basis.checked_components(amplitudes, parameters);
        }
        let projector = Projector::new(self, parameters)?;
        let numbers = projector.components(amplitudes)?;
        if self.kind != ColBasisKind::Orthogonal || self.is_numerical() {
            return sparse_columns(&numbers);
        }
        // ColorFull's form: polynomials over the values of the norms.
        let legs = self.legs()?;
        let (bras, kets) = (Expansion::new(&self.vectors, &legs)?, Expansion::new(amplitudes, &legs)?);
        let products = ProductTable::new(bras, Some(&kets), self.kind.pairing(&legs, Method::Memoised)?)?
            .rows(0..self.len())?;
        let what = || format!("the components of {} amplitudes", amplitudes.len());
        let mut columns = memory::filled(amplitudes.len(), Sparse::new(), what)?;
        for (index, norm) in projector.norms.iter().enumerate().filter(|(_, norm)| **norm != 0.0) {
            for ((column, product), number) in
                columns.iter_mut().zip(products.row(index)).zip(numbers.row(index))
            {
                let component = product.times(&norm.recip().into())?.counted()?;
                let is_noise =
                    *number == Complex64::ZERO && parameters.evaluate(&component)? != Complex64::ZERO;
                if !is_noise {
                    memory::push(column, (index as u32, component), what)?;
                }
            }
        }
        Ok(columns)
    }

    /// If each vector is one structure, but some have a sum for a coefficient, the same with numbers, which can divide.
    fn with_values(&self, parameters: &Parameters) -> Result<Option<Self>> {
        let is_sum = |term: &Structure| term.total_factor().is_ok_and(|factor| factor.terms().len() > 1);
        if self.has_sums() || !self.vectors.iter().flat_map(|vector| &vector.terms).any(is_sum) {
            return Ok(None);
        }
        let with_value = |vector: &Amplitude| {
            let mut copy = vector.copied()?;
            for term in &mut copy.terms {
                term.gather_factors()?;
                term.factor = parameters.evaluate(&term.factor)?.into();
            }
            Ok(copy)
        };
        Ok(Some(Self::new(self.kind, Amplitude::list(self.vectors.iter().map(with_value))?)))
    }

    /// `None` if some vector has no structure of its own.
    fn pivots_if_any(&self) -> Result<Option<Pivots>> {
        match self.pivots() {
            Ok(pivots) if self.kind != ColBasisKind::General || pivots.owners.len() == self.len() => {
                Ok(Some(pivots))
            }
            Ok(_) | Err(Error::Invalid(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Whether some vector is a sum without a structure of its own.
    pub(crate) fn has_entangled_sums(&self) -> Result<bool> {
        Ok(self.has_sums() && self.pivots_if_any()?.is_none())
    }

    fn has_sums(&self) -> bool {
        self.vectors.iter().any(|vector| vector.terms.len() > 1)
    }

    /// The coefficients of the vectors' own structures, if those are the components.
    fn read_off_if_right(&self, amplitudes: &[Amplitude]) -> Result<Option<Vec<Sparse>>> {
        let Some(pivots) = self.pivots_if_any()? else { return Ok(None) };
        let may_be_truncated = self.kind != ColBasisKind::General;
        let components = pivots.read_off(amplitudes)?;
        if !self.has_sums() {
            return Ok(Some(components));
        }
        let mut own = IndexSet::<_, FxBuildHasher>::default();
        let structures = self.plain_structures(&pivots.legs)?.skeletons;
        memory::grow(&mut own, structures.len(), || format!("the index of {} vectors", self.len()))?;
        own.extend(structures);
        for (amplitude, column) in amplitudes.iter().zip(&components) {
            let mut rest = -amplitude.copied()?;
            column
                .iter()
                .try_for_each(|(index, factor)| rest.append(self.vectors[*index as usize].scaled(factor)?))?;
            rest.contract()?;
            for term in &mut rest.terms {
                term.factor.expand_cf()?;
                let is_dropped = may_be_truncated && !own.contains(&Skeleton::of(term, &pivots.legs)?.0);
                if !term.factor.is_zero() && !is_dropped {
                    return Ok(None);
                }
            }
        }
        Ok(Some(components))
    }
}
