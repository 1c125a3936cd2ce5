//! Components in doubles, for a basis that is too long to solve exactly, or whose coefficients are rounded.

use indexmap::IndexSet;
use num_complex::Complex64;
use once_cell::sync::OnceCell;
use rustc_hash::FxBuildHasher;

use super::{MAX_SOLVED, Owners, Solver, are_structures_independent, first_dependent, warn_of_dependence};
use crate::algebra::{Exact, ExactParameters, Images, Structures, Terms};
use crate::basis::projection::{Projector, arbitrary_weight, dependence};
use crate::basis::{ColBasis, ColBasisKind, NumericRows};
use crate::classic::{Amplitude, Combination, Expansion, Legs, Parameters, Skeleton};
use crate::error::{Result, refuse};
use crate::linear::{self, Matrix};
use crate::runtime::{interrupt, memory};

/// What is left of a tensor counts as rounding if it is smaller than this, next to the terms that were added.
const ROUNDING: f64 = 1e-9;
/// The same for coefficients that were written with six digits, as a C++ stream prints them.
const SIX_DIGITS: f64 = 1e-5;
/// A coefficient is 0 if it is smaller than this, next to the terms that were added.
const NOISE: f64 = 1e-14;

pub(crate) enum Targets<'a> {
    /// An amplitude without summed indices.
    One(Amplitude),
    /// What a linear operator makes of each vector.
    Images(&'a Terms<Exact>, &'a ExactParameters),
    /// Some structures, and combinations of them.
    Combinations(Vec<Skeleton>, Vec<Combination>),
}

/// A basis at one Nc and TR, with all that does not depend on what is decomposed.
pub(crate) struct DoubleVectors {
    legs: Legs,
    parameters: Parameters,
    structures: IndexSet<Skeleton, FxBuildHasher>,
    vectors: Vec<Combination>,
    /// For each structure, the number of vectors that have it.
    uses: Vec<u32>,
    /// Each owner has its structure's coefficient. `None` if some vector has no structure to itself.
    owners: Option<Owners<Complex64>>,
    projector: OnceCell<Projector>,
    is_orthogonal: bool,
    /// Whether the text had rounded coefficients, which hide whether vectors depend on each other.
    is_rounded: bool,
    accuracy: f64,
}

pub(crate) struct DoubleSolver<'a> {
    basis: &'a DoubleVectors,
    /// The structures that only the targets have. They are numbered after those of the vectors.
    others: Vec<Skeleton>,
    /// The targets, or with `are_images` the image of each structure, which is far shorter than that of a vector.
    parts: Vec<Combination>,
    are_images: bool,
}

/// A sum of combinations. Beside each coefficient stands the summed size of the terms that went into it.
struct Sum {
    coefficients: Vec<(Complex64, f64)>,
    touched: Vec<u32>,
}

impl Sum {
    fn add(&mut self, terms: &Combination, factor: Complex64) {
        for &(structure, coefficient) in terms {
            let ((sum, size), term) = (&mut self.coefficients[structure as usize], coefficient * factor);
            if *size == 0.0 && term != Complex64::ZERO {
                self.touched.push(structure);
            }
            (*sum, *size) = (*sum + term, *size + term.l1_norm());
        }
    }

    fn terms(&self) -> impl Iterator<Item = (u32, Complex64, f64)> {
        self.touched
            .iter()
            .map(|&at| (at, self.coefficients[at as usize].0, self.coefficients[at as usize].1))
    }

    fn vanishes(&self, accuracy: f64) -> bool {
        let largest = self.terms().fold(0.0, |largest: f64, term| largest.max(term.2));
        self.terms().all(|term| term.1.l1_norm() <= accuracy * largest)
    }

    fn clear(&mut self) {
        self.touched.drain(..).for_each(|at| self.coefficients[at as usize] = (Complex64::ZERO, 0.0));
    }
}

/// Whether a number ends after its fifth or sixth digit, and is no short binary fraction such as 1/64.
fn has_six_digits(number: f64) -> bool {
    let ends_after = |digits: usize| format!("{number:.*e}", digits - 1).parse() == Ok(number);
    f64::from(number as f32) != number && ends_after(6) && !ends_after(4)
}

/// Each amplitude as numbers, without the terms whose coefficient vanishes at these values to within rounding.
fn evaluated(amplitudes: &Expansion, parameters: &Parameters) -> Result<Vec<Combination>> {
    let mut all = amplitudes.evaluate(parameters)?;
    for (index, terms) in all.iter_mut().enumerate() {
        for (term, (_, coefficient)) in
            terms.iter_mut().zip(amplitudes.terms_of(index)).filter(|pair| pair.1.1.terms().len() > 1)
        {
            let sizes =
                coefficient.terms().iter().map(|&part| Ok(parameters.evaluate(&part.into())?.l1_norm()));
            if term.1.l1_norm() <= NOISE * sizes.sum::<Result<f64>>()? {
                term.1 = Complex64::ZERO;
            }
        }
        terms.retain(|term| term.1 != Complex64::ZERO);
    }
    Ok(all)
}

fn length(terms: &Combination) -> f64 {
    linear::length(terms.iter().map(|term| term.1))
}

impl DoubleVectors {
    pub(crate) fn new(basis: &ColBasis, is_rounded: bool, parameters: &Parameters) -> Result<Self> {
        let (legs, what) = (basis.legs()?, || format!("the components in {} vectors", basis.len()));
        let expansion = basis.plain_structures(&legs)?;
        let (vectors, mut structures) = (evaluated(&expansion, parameters)?, IndexSet::default());
        memory::grow(&mut structures, expansion.skeletons.len(), what)?;
        structures.extend(expansion.skeletons);
        let mut uses = memory::filled(structures.len(), 0, what)?;
        vectors.iter().flatten().for_each(|term| uses[term.0 as usize] += 1);
        let mut owners = memory::filled(structures.len(), None, what)?;
        let has_own_structure = |(vector, terms): (u32, &Combination)| {
            let noise = ROUNDING * length(terms);
            let own = terms.iter().find(|term| uses[term.0 as usize] == 1 && term.1.norm() > noise);
            own.inspect(|(structure, coefficient)| owners[*structure as usize] = Some((vector, *coefficient)))
                .is_some()
        };
        let owners = (0..).zip(&vectors).all(has_own_structure).then_some(owners);
        let is_orthogonal = basis.kind == ColBasisKind::Orthogonal;
        let is_coarse =
            is_orthogonal || vectors.iter().flatten().take(100).any(|term| has_six_digits(term.1.l1_norm()));
        Ok(Self {
            legs,
            parameters: *parameters,
            structures,
            vectors,
            uses,
            owners,
            projector: OnceCell::new(),
            is_orthogonal,
            is_rounded,
            accuracy: if is_coarse { SIX_DIGITS } else { ROUNDING },
        })
    }

    fn projector(&self) -> Result<&Projector> {
        self.projector.get_or_try_init(|| {
            Projector::of(
                self.structures.iter(),
                &self.vectors,
                &self.legs,
                &self.parameters,
                self.is_orthogonal,
            )
        })
    }
}

impl<'a> DoubleSolver<'a> {
    pub(crate) fn new(basis: &'a DoubleVectors, targets: Targets) -> Result<Self> {
        let (DoubleVectors { legs, structures, .. }, what) =
            (basis, || "the structures of some tensors".into());
        let are_images = matches!(targets, Targets::Images(..));
        let (skeletons, mut parts) = match targets {
            Targets::One(amplitude) => {
                let expansion = Expansion::new(&[amplitude], legs)?;
                evaluated(&expansion, &basis.parameters).map(|parts| (expansion.skeletons, parts))?
            }
            Targets::Images(operator, parameters) => {
                let mut all =
                    Structures::of(legs.clone(), &memory::collected(structures.iter().cloned(), what)?)?;
                let parts = Images::new(operator, &mut all)?.at(parameters)?;
                (memory::collected(all.skeletons().cloned(), what)?, parts)
            }
            Targets::Combinations(skeletons, parts) => (skeletons, parts),
        };
        let mut others = Vec::new();
        let place = |skeleton| match structures.get_index_of(&skeleton) {
            Some(place) => Ok(place),
            None => memory::push(&mut others, skeleton, what).map(|()| structures.len() + others.len() - 1),
        };
        let places = memory::try_collected(skeletons.into_iter().map(place), what)?;
        parts.iter_mut().flatten().for_each(|term| term.0 = places[term.0 as usize] as u32);
        Ok(Self { basis, others, parts, are_images })
    }

    fn what(&self) -> String {
        format!("the components in {} vectors", self.basis.vectors.len())
    }

    fn structure_count(&self) -> usize {
        self.basis.structures.len() + self.others.len()
    }

    fn structure(&self, place: usize) -> Skeleton {
        let known = &self.basis.structures;
        known.get_index(place).unwrap_or_else(|| &self.others[place - known.len()]).clone()
    }

    fn target_count(&self) -> usize {
        if self.are_images { self.basis.vectors.len() } else { self.parts.len() }
    }

    fn empty_sum(&self) -> Result<Sum> {
        let coefficients = memory::filled(self.structure_count(), (Complex64::ZERO, 0.0), || self.what())?;
        Ok(Sum { coefficients, touched: memory::reserved(self.structure_count(), || self.what())? })
    }

    fn add_target(&self, sum: &mut Sum, target: usize, factor: f64) {
        if self.are_images {
            let terms = self.basis.vectors[target].iter();
            terms.for_each(|&(structure, coefficient)| {
                sum.add(&self.parts[structure as usize], coefficient * factor)
            });
        } else {
            sum.add(&self.parts[target], factor.into());
        }
    }

    fn read_off(&self, owners: &[Option<(u32, Complex64)>]) -> Result<Option<Vec<Combination>>> {
        let (mut columns, mut rest) =
            (memory::reserved(self.target_count(), || self.what())?, self.empty_sum()?);
        for target in 0..self.target_count() {
            interrupt::check()?;
            rest.clear();
            self.add_target(&mut rest, target, 1.0);
            let share = |(structure, coefficient, size): (u32, Complex64, f64)| {
                let owner = owners.get(structure as usize)?.filter(|_| coefficient.l1_norm() > NOISE * size);
                owner.map(|(vector, divisor)| (vector, coefficient / divisor))
            };
            let column = Vec::from_iter(rest.terms().filter_map(share));
            memory::require(size_of_val(&column[..]) as f64, || self.what())?;
            column.iter().for_each(|&(vector, share)| rest.add(&self.basis.vectors[vector as usize], -share));
            if !rest.vanishes(self.basis.accuracy) {
                return Ok(None);
            }
            columns.push(column);
        }
        Ok(Some(columns))
    }

    /// Solves for the coefficients of the structures. Returns the components, and the vectors that are independent.
    fn by_coefficients(&self) -> Result<(Matrix<Complex64>, Vec<usize>)> {
        let (size, mut sum) = (self.basis.vectors.len(), self.empty_sum()?);
        let mut system = Matrix::filled(self.structure_count(), size + self.target_count(), Complex64::ZERO)?;
        let scales = Vec::from_iter(
            self.basis.vectors.iter().map(|terms| length(terms).max(f64::MIN_POSITIVE).recip()),
        );
        for (column, terms) in self.basis.vectors.iter().enumerate() {
            terms.iter().for_each(|term| system[(term.0 as usize, column)] += term.1 * scales[column]);
        }
        for target in 0..self.target_count() {
            sum.clear();
            self.add_target(&mut sum, target, 1.0);
            sum.terms().for_each(|term| system[(term.0 as usize, size + target)] = term.1);
        }
        let (solved, independent) = linear::solve(system, size)?;
        let entry = |row, column| solved[(row, column)] * scales[row];
        Ok((Matrix::from_fn(size, self.target_count(), entry)?, independent))
    }

    /// An arbitrary combination of the targets, less the same combination of their components.
    fn rest(&self, components: &Matrix<Complex64>) -> Result<Sum> {
        let size =
            |target| length(if self.are_images { &self.basis.vectors[target] } else { &self.parts[target] });
        let weight =
            |target| if size(target) == 0.0 { 0.0 } else { arbitrary_weight(target) as f64 / size(target) };
        let (weights, mut rest) = (Vec::from_iter((0..self.target_count()).map(weight)), self.empty_sum()?);
        weights.iter().enumerate().for_each(|(target, &weight)| self.add_target(&mut rest, target, weight));
        for (terms, shares) in self.basis.vectors.iter().zip(components.rows()) {
            rest.add(
                terms,
                -shares.iter().zip(&weights).map(|(share, weight)| share * weight).sum::<Complex64>(),
            );
        }
        Ok(rest)
    }

    /// Whether a sum is the zero tensor for this Nc: it is then orthogonal to each of its structures.
    fn vanishes_here(&self, sum: &Sum) -> Result<bool> {
        let structures = sum.touched.iter().map(|&at| self.structure(at as usize));
        let structures = memory::collected(structures, || self.what())?;
        let rows = NumericRows::of_combinations(structures, None, &self.basis.legs, &self.basis.parameters)?;
        let (mut reader, terms) = (rows.reader(), Vec::from_iter(sum.terms()));
        for row in 0..terms.len() {
            interrupt::check()?;
            let (mut overlap, mut square) = (Complex64::ZERO, 0.0);
            for (product, (_, coefficient, size)) in reader.row(row)?.iter().zip(&terms) {
                (overlap, square) = (overlap + coefficient * product, square + (size * product).powi(2));
            }
            if overlap.norm() > self.basis.accuracy * square.sqrt() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Solver for DoubleSolver<'_> {
    /// For each target, the vectors that have a share in it.
    type Components = Vec<Combination>;

    fn has_single_structures(&self) -> bool {
        self.basis.vectors.iter().all(|terms| terms.len() <= 1)
    }

    fn drop_other_structures(&mut self) {
        let is_used = |term: &(u32, _)| self.basis.uses.get(term.0 as usize).is_some_and(|&uses| uses > 0);
        self.parts.iter_mut().for_each(|terms| terms.retain(is_used));
    }

    fn solve(&self, may_project: bool) -> Result<Option<Vec<Combination>>> {
        let (size, nc) = (self.basis.vectors.len(), self.basis.parameters.nc());
        let are_independent = are_structures_independent(&self.basis.legs, nc);
        if let Some(owners) = &self.basis.owners {
            let found = self.read_off(owners)?;
            if found.is_some() || (!may_project && (are_independent || size > MAX_SOLVED)) {
                return Ok(found);
            }
        }
        let structures = (0..self.structure_count()).map(|place| self.structure(place));
        let (projector, structures) =
            (self.basis.projector()?, memory::collected(structures, || self.what())?);
        let (mut components, mut independent) =
            projector.project(&structures, &self.parts, self.are_images)?;
        if independent.len() < size
            && !are_independent
            && !self.basis.is_orthogonal
            && self.basis.owners.is_none()
        {
            let found = self.by_coefficients()?;
            if self.rest(&found.0)?.vanishes(self.basis.accuracy) {
                (components, independent) = found;
            }
        }
        let dependent = first_dependent(size, &independent);
        if let Some(vector) =
            dependent.filter(|&vector| self.basis.is_rounded && projector.norms[vector] != 0.0)
        {
            let (cause, cure) =
                (dependence(vector, Some(&nc)), "leave it out, or write the coefficients exactly");
            refuse!(Invalid, "{cause}, as far as its rounded decimals show: {cure}");
        }
        let rest = self.rest(&components)?;
        if !may_project
            && !rest.vanishes(self.basis.accuracy)
            && (are_independent || !self.vanishes_here(&rest)?)
        {
            return Ok(None);
        }
        dependent.into_iter().for_each(|vector| warn_of_dependence(vector, Some(&nc)));
        let column = |target| {
            let shares = (0..).zip(components.rows().map(|row| row[target]));
            let column = Vec::from_iter(shares.filter(|share| share.1 != Complex64::ZERO));
            memory::require(size_of_val(&column[..]) as f64, || self.what()).map(|()| column)
        };
        memory::try_collected((0..self.target_count()).map(column), || self.what()).map(Some)
    }
}
