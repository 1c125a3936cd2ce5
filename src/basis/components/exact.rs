//! Exact components, for one Nc or as functions of it.

use super::{Owners, Solver, are_structures_independent, first_dependent, warn_of_dependence};
use crate::algebra::{Combination, Exact, ExactParameters, Products, Solution, Structures, Table, vanishes};
use crate::basis::projection::arbitrary_weight;
use crate::basis::symmetry::Symmetry;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory};

/// The most vectors whose components are solved for at one Nc.
pub(crate) const MAX_SOLVED: usize = 1000;
/// The most vectors whose components are solved for as functions of Nc.
const MAX_SOLVED_FOR_ANY_NC: usize = 150;

pub(crate) struct ExactComponents {
    /// For each target, the vectors that have a share in it.
    pub(crate) columns: Vec<Combination>,
    /// Whether they come from linear equations, in which CF has been multiplied out.
    pub(crate) are_solved: bool,
    /// Whether no vector depends on others.
    pub(crate) are_unique: bool,
}

/// A basis at one Nc or for any, with all that does not depend on what is decomposed.
pub(crate) struct ValuedVectors {
    vectors: Vec<Combination>,
    /// For each structure, the number of vectors that have it.
    uses: Vec<u32>,
    /// Each owner has one over its structure's coefficient. `None` if some vector has no structure to itself.
    owners: Option<Owners<Exact>>,
    /// With an epsilon tensor, the structures obey identities that only their scalar products show.
    has_three_colours: bool,
    parameters: ExactParameters,
    is_for_any_nc: bool,
}

pub(crate) struct ExactSolver<'a> {
    /// Those of the vectors come first.
    structures: &'a Structures,
    basis: &'a ValuedVectors,
    targets: Vec<Combination>,
}

/// What has been taken out of a vector or of a target, and which one that is.
struct Weight {
    owner: usize,
    factor: Exact,
}

fn what() -> String {
    "the exact components in a basis".into()
}

fn put_values_in(wholes: &mut [Combination], parameters: &ExactParameters) -> Result<()> {
    for whole in wholes.iter_mut().filter(|whole| whole.0.iter().any(|term| !term.1.is_plain_number())) {
        *whole = whole.try_map(|coefficient| coefficient.value(parameters))?;
    }
    Ok(())
}

impl ValuedVectors {
    pub(crate) fn new(
        structures: usize,
        mut vectors: Vec<Combination>,
        has_three_colours: bool,
        parameters: &ExactParameters,
        is_for_any_nc: bool,
    ) -> Result<Self> {
        if !is_for_any_nc {
            put_values_in(&mut vectors, parameters)?;
        }
        let mut uses = memory::filled(structures, 0, what)?;
        vectors.iter().flat_map(|vector| &vector.0).for_each(|term| uses[term.0 as usize] += 1);
        let owners = if has_three_colours { None } else { owners(&vectors, &uses)? };
        Ok(Self { vectors, uses, owners, has_three_colours, parameters: parameters.clone(), is_for_any_nc })
    }

    fn has(&self, structure: u32) -> bool {
        self.uses.get(structure as usize).is_some_and(|&uses| uses > 0)
    }
}

fn owners(vectors: &[Combination], uses: &[u32]) -> Result<Option<Owners<Exact>>> {
    let mut owners = memory::filled(uses.len(), None, what)?;
    for (index, vector) in (0..).zip(vectors) {
        let mut unshared = vector.0.iter().filter(|term| uses[term.0 as usize] == 1);
        let Some((structure, inverse)) = unshared.find_map(|term| Some((term.0, term.1.inverse().ok()?)))
        else {
            return Ok(None);
        };
        memory::require(200.0 * inverse.weight() as f64, what)?;
        owners[structure as usize] = Some((index, inverse));
    }
    Ok(Some(owners))
}

impl<'a> ExactSolver<'a> {
    pub(crate) fn new(
        structures: &'a Structures,
        basis: &'a ValuedVectors,
        mut targets: Vec<Combination>,
    ) -> Result<Self> {
        if !basis.is_for_any_nc {
            put_values_in(&mut targets, &basis.parameters)?;
        }
        Ok(Self { structures, basis, targets })
    }

    /// Whether some target has structures that no vector has, and whose sum does not vanish.
    fn has_other_structures(&self) -> Result<bool> {
        for target in &self.targets {
            let others = target.0.iter().filter(|term| !self.basis.has(term.0));
            let others =
                Vec::from_iter(others.map(|term| (term.1.clone(), self.structures.structure(term.0))));
            if !others.is_empty() && (self.basis.is_for_any_nc || !vanishes(&others, &self.basis.parameters)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_off(&self, owners: &[Option<(u32, Exact)>]) -> Result<Option<Vec<Combination>>> {
        let (mut columns, minus_one) = (memory::reserved(self.targets.len(), what)?, Exact::from(-1));
        for target in &self.targets {
            interrupt::check()?;
            let share = |(structure, coefficient): &(u32, Exact)| {
                let owner = owners.get(*structure as usize)?.as_ref();
                owner.map(|(index, inverse)| Ok((*index, coefficient.checked_times(inverse)?)))
            };
            let shares = Combination::collected(target.0.iter().filter_map(share))?;
            let parts = shares.0.iter().map(|(index, share)| (&self.basis.vectors[*index as usize], share));
            let rest = Combination::of(parts.chain([(target, &minus_one)]))?;
            if rest.0.iter().any(|term| self.basis.has(term.0)) {
                return Ok(None);
            }
            columns.push(shares);
        }
        Ok(Some(columns))
    }

    /// For entries that hold for any Nc: with Nc = 3 if an epsilon tensor demands it, and with TR's value if `has_tr`.
    fn with_values(&self, value: &Exact, has_tr: bool) -> Result<Exact> {
        let value = if self.basis.has_three_colours { value.for_three_colours()? } else { value.clone() };
        if has_tr { value.with_fixed_tr(&self.basis.parameters.tr()) } else { Ok(value) }
    }

    /// Each vector, and then each part of each target, as a weight times a combination. The weight takes the square roots,
    /// i and TR if it can, since a system without them is far quicker to solve.
    fn normalised(&self, has_tr: bool) -> Result<(Vec<Weight>, Vec<Combination>)> {
        let prepared = |wholes: &[Combination]| {
            let prepared = |whole: &Combination| {
                whole.try_map(|coefficient| self.with_values(coefficient, has_tr)?.lowest_terms())
            };
            wholes.iter().map(prepared).collect::<Result<Vec<_>>>()
        };
        let (vectors, targets) = (prepared(&self.basis.vectors)?, prepared(&self.targets)?);
        let are_rational = vectors.iter().all(|vector| vector.rational_parts().len() <= 1);
        let parts = targets.into_iter().enumerate().flat_map(|(owner, whole)| {
            let parts = if are_rational { whole.rational_parts() } else { vec![whole] };
            parts.into_iter().map(move |part| (owner, part))
        });
        let split = |(owner, whole): (usize, Combination)| {
            let factor = whole.0.first().map_or_else(Exact::one, |term| term.1.first_term());
            let inverse = factor.inverse()?;
            Ok((Weight { owner, factor }, whole.try_map(|coefficient| coefficient.times(&inverse))?))
        };
        vectors.into_iter().enumerate().chain(parts).map(split).collect()
    }

    fn check_solvable(&self) -> Result<()> {
        let limits = [(MAX_SOLVED, "exactly"), (MAX_SOLVED_FOR_ANY_NC, "as functions of Nc")];
        let (size, (most, how)) = (
            self.basis.vectors.len(),
            limits[usize::from(self.basis.is_for_any_nc && !self.basis.has_three_colours)],
        );
        // Rounding hides which combinations vanish, and makes exact answers of thousands of digits.
        let mut terms = self.basis.vectors.iter().flat_map(|vector| &vector.0);
        if terms.any(|term| term.1.is_rounded() && term.1.is_long()) {
            refuse!(
                Invalid,
                "this basis has rounded decimals, so its components can be solved for only at one Nc, and as decimals"
            );
        } else if size > most {
            refuse!(
                TooLarge,
                "the components in {size} vectors would have to be solved for {how}; the limit is {most}"
            );
        }
        Ok(())
    }

    /// A row for each structure that some vector has, and a column for each combination.
    fn coefficients(&self, all: &[Combination]) -> Result<Table> {
        let rows =
            Vec::from_iter((0_u32..).zip(&self.basis.uses).filter(|uses| *uses.1 > 0).map(|uses| uses.0));
        let entries =
            all.iter().enumerate().flat_map(|(column, whole)| whole.0.iter().map(move |term| (term, column)));
        let entries =
            entries.filter_map(|(term, column)| Some(((rows.binary_search(&term.0).ok()?, column), &term.1)));
        Table::sparse(rows.len(), all.len(), entries)
    }

    fn products(&self, bras: &[Combination], kets: &[Combination]) -> Result<Table> {
        Products::new(self.structures, bras, kets)?.rows(0..bras.len())
    }

    /// The scalar products of the vectors, with which `all` starts, and each of `all`.
    fn normal_equations(&self, all: &[Combination]) -> Result<Table> {
        let (vectors, targets) = all.split_at(self.basis.vectors.len());
        let Some(symmetry) = Symmetry::of_exact(self.structures, self.basis.uses.len(), vectors, &[])? else {
            return self.products(vectors, all);
        };
        let (roots, size) =
            (Vec::from_iter(symmetry.roots().map(|root| vectors[root].clone())), vectors.len());
        let among_vectors = symmetry.exact_matrix(self.products(&roots, vectors)?)?;
        let ((known, left), right) = (among_vectors.rows(0..size)?, self.products(targets, vectors)?);
        let places = Matrix::from_fn(size, all.len(), |row, column| match column.checked_sub(size) {
            None => left[(row, column)],
            Some(target) => right.places[(target, row)] + known.len() as u32,
        })?;
        let mut values = memory::collected(known.into_iter().cloned(), what)?;
        memory::grow(&mut values, right.values.len(), what)?;
        values.extend(right.values.iter().map(Exact::conjugate));
        Ok(Table { values, places })
    }

    /// Scalar products all have the same power of TR, which is left out unless TR's value has been put in.
    fn valued(&self, table: Table) -> Result<Table> {
        let has_tr = table.values.iter().any(|product| product.fixed_tr().is_some());
        let without_tr = ExactParameters::new(&self.basis.parameters.nc(), &Exact::one())?;
        table.try_map(|product| match (self.basis.is_for_any_nc, has_tr) {
            (false, _) => product.value(&without_tr),
            (true, false) => self.with_values(product, false)?.without_tr(),
            (true, true) => self.with_values(product, true),
        })
    }

    /// Whether the nearest combinations fall short of the targets. One arbitrary combination of those shows it.
    fn has_rest(&self, all: &[Combination], Solution { independent, shares }: &Solution) -> Result<bool> {
        let targets = &all[self.basis.vectors.len()..];
        let weights = Vec::from_iter((0..targets.len()).map(|at| Exact::from(arbitrary_weight(at))));
        let share = |row| {
            let terms = weights.iter().enumerate().map(|(at, weight)| shares.get(row, at).times(weight));
            (-terms.sum::<Result<Exact>>()?).lowest_terms()
        };
        let (shares, one) = ((0..independent.len()).map(share).collect::<Result<Vec<_>>>()?, Exact::one());
        let whole = Combination::of(targets.iter().zip(&weights))?;
        let rest =
            [Combination::of(independent.iter().map(|&at| &all[at]).zip(&shares).chain([(&whole, &one)]))?];
        Ok(!self.valued(self.products(&rest, &rest)?)?.get(0, 0).vanishes()?)
    }

    /// The components of the targets, from those of their [normalised](Self::normalised) parts.
    fn weighted(&self, weights: &[Weight], solution: &Solution) -> Result<Vec<Combination>> {
        let (of_vectors, of_parts) = weights.split_at(self.basis.vectors.len());
        let inverses = of_vectors.iter().map(|weight| weight.factor.inverse()).collect::<Result<Vec<_>>>()?;
        let mut columns = vec![Combination::default(); self.targets.len()];
        for (part, Weight { owner, factor }) in of_parts.iter().enumerate() {
            let share = |(row, &vector): (usize, &usize)| {
                Ok((vector as u32, solution.shares.get(row, part).times(&factor.times(&inverses[vector])?)?))
            };
            let earlier = std::mem::take(&mut columns[*owner].0).into_iter().map(Ok);
            let rows = solution.independent.iter().enumerate();
            let shares = rows.filter(|(row, _)| !solution.shares.get(*row, part).is_zero()).map(share);
            columns[*owner] = Combination::collected(shares.chain(earlier))?;
        }
        Ok(columns)
    }

    fn attempt(&self, may_project: bool) -> Result<Option<ExactComponents>> {
        let (size, nc) = (self.basis.vectors.len(), self.basis.parameters.nc());
        let are_independent = !self.basis.has_three_colours
            && (self.basis.is_for_any_nc
                || are_structures_independent(&self.structures.legs, nc.to_number()?.re));
        let mut may_combine = !self.basis.has_three_colours && !self.has_other_structures()?;
        let owners = &self.basis.owners;
        if let Some(owners) = owners.as_ref().filter(|_| may_combine) {
            if let Some(columns) = self.read_off(owners)? {
                return Ok(Some(ExactComponents { columns, are_solved: false, are_unique: true }));
            }
            may_combine = false;
        }
        if !may_combine && !may_project && (are_independent || (owners.is_some() && size > MAX_SOLVED)) {
            return Ok(None);
        }
        self.check_solvable()?;
        let (mut weights, mut all) = self.normalised(false)?;
        if all.iter().flat_map(|whole| &whole.0).any(|term| term.1.has_tr()) {
            (weights, all) = self.normalised(true)?;
        }
        let solution = match may_combine.then(|| self.coefficients(&all)?.solve(size)).transpose()?.flatten()
        {
            Some(solution) => solution,
            None if are_independent && !may_project => return Ok(None),
            None => match self.valued(self.normal_equations(&all)?)?.solve(size)? {
                Some(nearest) if may_project || !self.has_rest(&all, &nearest)? => nearest,
                Some(_) => return Ok(None),
                None => refuse!(
                    Invalid,
                    "for this Nc some combination of the vectors is orthogonal to all of them"
                ),
            },
        };
        if let Some(vector) = first_dependent(size, &solution.independent) {
            warn_of_dependence(vector, (!self.basis.is_for_any_nc).then_some(&nc));
        }
        let are_unique = solution.independent.len() == size;
        Ok(Some(ExactComponents {
            columns: self.weighted(&weights, &solution)?,
            are_solved: true,
            are_unique,
        }))
    }
}

impl Solver for ExactSolver<'_> {
    type Components = ExactComponents;

    fn has_single_structures(&self) -> bool {
        self.structures.epsilon_ends.is_empty() && self.basis.vectors.iter().all(|vector| vector.0.len() <= 1)
    }

    fn drop_other_structures(&mut self) {
        // Lines may meet epsilon tensors in any order, so it says nothing that no vector has just these.
        if self.structures.epsilon_ends.is_empty() {
            self.targets.iter_mut().for_each(|target| target.0.retain(|term| self.basis.has(term.0)));
        }
    }

    fn solve(&self, may_project: bool) -> Result<Option<ExactComponents>> {
        match self.attempt(may_project)? {
            // A paper that sets TR to 1/2 has vectors that span the tensor only for that value.
            None if self.basis.is_for_any_nc => {
                let with_tr = |wholes: &[Combination]| {
                    let with_tr = |whole: &Combination| {
                        whole.try_map(|coefficient| self.with_values(coefficient, true))
                    };
                    wholes.iter().map(with_tr).collect::<Result<Vec<_>>>()
                };
                let ValuedVectors { vectors, uses, has_three_colours, parameters, .. } = self.basis;
                let basis =
                    ValuedVectors::new(uses.len(), with_tr(vectors)?, *has_three_colours, parameters, true)?;
                let found =
                    ExactSolver::new(self.structures, &basis, with_tr(&self.targets)?)?.attempt(false)?;
                Ok(found.map(|found| ExactComponents { are_solved: true, ..found }))
            }
            found => Ok(found),
        }
    }
}
