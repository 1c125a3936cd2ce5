//! The one rule for the components in a basis of exact vectors.
//!
//! 1. If each vector is one structure, or the basis is said to be of trace type, the structures that no vector has are
//!    left out.
//! 2. If the rest is a combination of the vectors for every Nc, that gives the components.
//! 3. Otherwise they are those of the nearest combination: what is orthogonal to all the vectors is left out.

use super::projection::{Projector, arbitrary_weight, dependence};
use super::{Basis, BasisKind};
use crate::algebra::exact::{Exact, ExactParameters, Solution, Table};
use crate::algebra::tensor::{Combination, Products, Structures, vanishes};
use crate::classic::color::Amplitude;
use crate::error::{Result, Warning, refuse};
use crate::runtime::{interrupt, memory};

/// The most vectors whose components are solved for, at one Nc and for any.
const MAX_SOLVED: [usize; 2] = [1000, 150];
/// From this many terms on, doubles are solved for in doubles.
pub(crate) const MANY_TERMS: usize = 1000;
/// A fraction with more bits above and below the line is likely a decimal.
const SHORT_BITS: u64 = 12;

#[derive(Clone, Copy)]
pub(crate) struct Rule<'a> {
    pub(crate) kind: BasisKind,
    pub(crate) parameters: &'a ExactParameters,
    /// Without it, components that must be solved for hold only for `parameters`.
    pub(crate) is_for_any_nc: bool,
    /// Whether the components will only be rounded.
    pub(crate) is_for_doubles: bool,
    /// Whether a vector that depends on those before it takes no share, and is no error.
    pub(crate) accepts_dependent: bool,
}

#[derive(Default)]
pub(crate) struct Components {
    /// For each target, the vectors that have a share in it.
    pub(crate) columns: Vec<Combination>,
    pub(crate) are_solved: bool,
    pub(crate) hold_for_one_tr: bool,
    pub(crate) leaves_out: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// The vectors of a basis, and what is to be written in terms of them.
pub(super) struct Problem<'a> {
    pub(super) structures: &'a Structures,
    pub(super) vectors: Vec<Combination>,
    pub(super) targets: Vec<Combination>,
    /// With an epsilon tensor, the structures obey identities that only their scalar products show.
    pub(super) has_three_colours: bool,
    pub(super) rule: Rule<'a>,
}

/// What has been taken out of a vector or of a target, and which one that is.
struct Weight {
    owner: usize,
    factor: Exact,
}

impl Rule<'_> {
    pub(crate) fn check_size(&self, vectors: usize) -> Result<()> {
        let most = MAX_SOLVED[usize::from(self.is_for_any_nc)];
        if vectors > most {
            let which = if self.is_for_any_nc { "as functions of Nc" } else { "exactly" };
            refuse!(
                TooLarge,
                "the components in {vectors} vectors would have to be solved for {which}; the limit is {most}"
            );
        }
        Ok(())
    }
}

impl Problem<'_> {
    pub(super) fn components(self) -> Result<Components> {
        let mut uses = memory::filled(self.structures.len(), 0_u32, || self.what())?;
        self.vectors.iter().flat_map(|vector| &vector.0).for_each(|term| uses[term.0 as usize] += 1);
        let drops = match self.rule.kind {
            BasisKind::General => self.vectors.iter().all(|vector| vector.0.len() <= 1),
            kind => kind != BasisKind::Orthogonal,
        };
        let is_inside = |term: &(u32, Exact)| uses[term.0 as usize] > 0;
        let may_be_inside = !self.has_three_colours
            && (drops || self.targets.iter().flat_map(|target| &target.0).all(is_inside));
        let mut drops_a_part = false;
        for target in self.targets.iter().filter(|_| may_be_inside) {
            let outside = target.0.iter().filter(|term| !is_inside(term));
            drops_a_part = drops_a_part || self.is_a_part(Vec::from_iter(outside))?;
        }
        match may_be_inside.then(|| self.read_off(&uses)).transpose()?.flatten() {
            Some(columns) => Ok(Components { columns, leaves_out: drops_a_part, ..Components::default() }),
            None => self.solved(may_be_inside.then_some((&uses, drops_a_part))),
        }
    }

    fn what(&self) -> String {
        format!("the components in {} vectors", self.vectors.len())
    }

    /// Whether these terms make something that does not vanish.
    fn is_a_part(&self, terms: Vec<&(u32, Exact)>) -> Result<bool> {
        let written =
            || Vec::from_iter(terms.iter().map(|term| (term.1.clone(), self.structures.structure(term.0))));
        // A pole is for the components to report, if they have it too.
        Ok(!terms.is_empty()
            && (self.rule.is_for_any_nc || !vanishes(&written(), self.rule.parameters).unwrap_or(false)))
    }

    /// The short way through the second step, where each vector has a structure that no other has.
    fn read_off(&self, uses: &[u32]) -> Result<Option<Vec<Combination>>> {
        let mut owners = memory::filled(uses.len(), None, || self.what())?;
        for (index, vector) in (0_u32..).zip(&self.vectors) {
            let mut own = vector.0.iter().filter(|term| uses[term.0 as usize] == 1);
            let Some((structure, inverse)) = own.find_map(|term| Some((term.0, term.1.inverse().ok()?)))
            else {
                return Ok(None);
            };
            memory::require(200.0 * inverse.weight() as f64, || self.what())?;
            owners[structure as usize] = Some((index, inverse));
        }
        let (mut columns, minus_one) =
            (memory::reserved(self.targets.len(), || self.what())?, Exact::from(-1));
        for target in &self.targets {
            interrupt::check()?;
            let share = |(structure, own): &(u32, Exact)| {
                owners[*structure as usize]
                    .as_ref()
                    .map(|(index, inverse)| Ok((*index, own.checked_times(inverse)?)))
            };
            let shares = Combination::collected(target.0.iter().filter_map(share))?;
            let parts = shares.0.iter().map(|(index, share)| (&self.vectors[*index as usize], share));
            if Combination::of(parts.chain([(target, &minus_one)]))?
                .0
                .iter()
                .any(|term| uses[term.0 as usize] > 0)
            {
                return Ok(None);
            }
            columns.push(shares);
        }
        Ok(Some(columns))
    }

    /// With Nc's value, where that is fixed, and then with TR's or without.
    fn at_nc(&self, value: &Exact, parameters: &ExactParameters, has_tr: bool) -> Result<Exact> {
        match self.has_three_colours {
            _ if !self.rule.is_for_any_nc => value.value(parameters),
            true if !has_tr => value.for_three_colours(),
            true => value.value(parameters),
            false if has_tr => value.with_tr(parameters),
            false => Ok(value.clone()),
        }
    }

    /// Each vector, and then each part of each target, as a weight times a combination. The weight takes the square roots,
    /// i and TR if it can, since a system without them is far quicker to solve.
    fn normalised(&self, has_tr: bool) -> Result<(Vec<Weight>, Vec<Combination>)> {
        let prepared = |wholes: &[Combination]| {
            let prepared = |whole: &Combination| {
                whole.try_map(|own| self.at_nc(own, self.rule.parameters, has_tr)?.lowest_terms())
            };
            wholes.iter().map(prepared).collect::<Result<Vec<_>>>()
        };
        let (vectors, targets) = (prepared(&self.vectors)?, prepared(&self.targets)?);
        let are_rational = vectors.iter().all(|vector| vector.rational_parts().len() <= 1);
        let parts = targets.into_iter().enumerate().flat_map(|(owner, whole)| {
            if are_rational { whole.rational_parts() } else { vec![whole] }
                .into_iter()
                .map(move |part| (owner, part))
        });
        let split = |(owner, whole): (usize, Combination)| {
            let factor = whole.0.first().map_or_else(Exact::one, |term| term.1.first_term());
            let inverse = factor.inverse()?;
            Ok((Weight { owner, factor }, whole.try_map(|own| own.times(&inverse))?))
        };
        vectors.into_iter().enumerate().chain(parts).map(split).collect()
    }

    /// `inside` has the uses of the structures if the second step may succeed, and whether it would leave a part out.
    fn solved(&self, inside: Option<(&[u32], bool)>) -> Result<Components> {
        let (size, parameters) = (self.vectors.len(), self.rule.parameters);
        let (mut components, (mut weights, mut all)) =
            (Components { are_solved: true, ..Components::default() }, self.normalised(false)?);
        let coefficients_of = |some: &[Combination], has: fn(&Exact) -> bool| {
            some.iter().flat_map(|own| &own.0).any(|term| has(&term.1))
        };
        // Rounding hides which combinations vanish, and makes exact answers of thousands of digits.
        let is_rounded =
            coefficients_of(&all[..size], |own| own.is_rounded() && own.shorter_side() > SHORT_BITS);
        let is_long = all[..size].iter().map(|own| own.0.len()).sum::<usize>() >= MANY_TERMS
            || coefficients_of(&all[..size], |own| own.shorter_side() > SHORT_BITS);
        if is_rounded && self.rule.is_for_any_nc {
            refuse!(
                Invalid,
                "this basis has rounded decimals, so its components can be solved for only at one Nc, and as decimals"
            );
        } else if is_rounded || (is_long && self.rule.is_for_doubles && !self.rule.accepts_dependent) {
            return self.solved_in_doubles(inside);
        }
        self.rule.check_size(size)?;
        if coefficients_of(&all, Exact::has_tr) {
            ((weights, all), components.hold_for_one_tr) = (self.normalised(true)?, true);
            let text = format!(
                "the terms of a vector differ in their powers of TR, so the result holds only for TR = {}",
                parameters.tr()
            );
            components.warnings.push(Warning(text));
        }
        let combined = inside.map(|(uses, _)| coefficients(&all, uses)?.solve(size)).transpose()?.flatten();
        let solution = match combined.zip(inside) {
            Some((solution, (_, drops_a_part))) => {
                components.leaves_out = drops_a_part;
                solution
            }
            None => {
                let Some(solution) = self.products(&all[..size], &all)?.solve(size)? else {
                    refuse!(
                        Invalid,
                        "for this Nc some combination of the vectors is orthogonal to all of them"
                    );
                };
                components.leaves_out = self.has_rest(&all, &solution)?;
                solution
            }
        };
        components.warnings.extend(self.check_independence(&all[..size], &solution.independent)?);
        let inverses =
            weights[..size].iter().map(|weight| weight.factor.inverse()).collect::<Result<Vec<_>>>()?;
        components.columns = vec![Combination::default(); self.targets.len()];
        for (column, Weight { owner, factor }) in weights[size..].iter().enumerate() {
            let share = |(row, &vector): (usize, &usize)| {
                Ok((
                    vector as u32,
                    solution.shares.get(row, column).times(&factor.times(&inverses[vector])?)?,
                ))
            };
            let earlier = std::mem::take(&mut components.columns[*owner].0).into_iter().map(Ok);
            components.columns[*owner] =
                Combination::collected(solution.independent.iter().enumerate().map(share).chain(earlier))?;
        }
        Ok(components)
    }

    /// All of them have the same power of TR, which is left out.
    fn products(&self, bras: &[Combination], kets: &[Combination]) -> Result<Table> {
        let parameters = ExactParameters::new(&self.rule.parameters.nc(), &Exact::one())?;
        let table = Products::new(self.structures, bras, kets)?.rows(0..bras.len())?;
        table.try_map(|product| self.at_nc(product, &parameters, true))
    }

    /// Whether the nearest combinations fall short of the targets. One arbitrary combination of those shows it.
    fn has_rest(&self, all: &[Combination], Solution { independent, shares }: &Solution) -> Result<bool> {
        let targets = &all[self.vectors.len()..];
        let weights = Vec::from_iter((0..targets.len()).map(|at| Exact::from(arbitrary_weight(at))));
        if self.rule.is_for_any_nc && !self.has_three_colours {
            return Ok(true);
        }
        let share = |row| {
            weights
                .iter()
                .enumerate()
                .map(|(at, weight)| shares.get(row, at).times(weight))
                .sum::<Result<Exact>>()
        };
        let shares =
            (0..independent.len()).map(|row| (-share(row)?).lowest_terms()).collect::<Result<Vec<_>>>()?;
        let whole = Combination::of(targets.iter().zip(&weights))?;
        let rest = Combination::of(
            independent.iter().map(|&at| &all[at]).zip(&shares).chain([(&whole, &Exact::one())]),
        )?;
        let rest = std::slice::from_ref(&rest);
        Ok(!self.products(rest, rest)?.get(0, 0).vanishes()?)
    }

    /// The same steps, to within rounding.
    fn solved_in_doubles(&self, inside: Option<(&[u32], bool)>) -> Result<Components> {
        let amplitudes = |some: &[Combination], uses: Option<&[u32]>| {
            Amplitude::list(some.iter().map(|own| {
                let mut amplitude = Amplitude::zero();
                for (place, coefficient) in
                    own.0.iter().filter(|term| uses.is_none_or(|uses| uses[term.0 as usize] > 0))
                {
                    let number = coefficient.value(self.rule.parameters)?.to_number()?;
                    amplitude.push(self.structures.structure(*place).with_factor(number.into()))?;
                }
                Ok(amplitude)
            }))
        };
        let basis = Basis::new(BasisKind::General, amplitudes(&self.vectors, None)?);
        let projector = Projector::new(&basis, &self.rule.parameters.to_parameters()?)?;
        let project = |uses| {
            let targets = amplitudes(&self.targets, uses)?;
            let shares = projector.components(&targets)?;
            projector.falls_short_of(&targets, &shares).map(|has_rest| (shares, has_rest))
        };
        let dropped = inside.filter(|inside| inside.1).map(|inside| project(Some(inside.0))).transpose()?;
        let (shares, leaves_out) = match dropped {
            Some((shares, false)) => (shares, true),
            _ => project(None)?,
        };
        let column = |target| {
            Combination::collected(
                (0..).zip(shares.rows()).map(|(vector, row)| Ok((vector, Exact::rounded(row[target])?))),
            )
        };
        let columns = (0..self.targets.len()).map(column).collect::<Result<_>>()?;
        Ok(Components { columns, are_solved: true, leaves_out, ..Components::default() })
    }

    fn check_independence(&self, vectors: &[Combination], independent: &[usize]) -> Result<Option<Warning>> {
        let nc = self.rule.parameters.nc();
        let nc = (!self.rule.is_for_any_nc).then_some(&nc as &dyn std::fmt::Display);
        let Some(first) = (0..vectors.len()).find(|at| independent.get(*at) != Some(at)) else {
            return Ok(None);
        };
        let text = dependence(first, vectors[first].0.is_empty(), nc);
        if !self.rule.accepts_dependent {
            refuse!(Invalid, "{text}");
        }
        Ok(Some(Warning(format!("{text}, and every such vector gets components of zero"))))
    }
}

/// A row for each structure that is used, and a column for each combination.
fn coefficients(all: &[Combination], uses: &[u32]) -> Result<Table> {
    let rows = Vec::from_iter((0_u32..).zip(uses).filter(|own| *own.1 > 0).map(|own| own.0));
    let entries =
        all.iter().enumerate().flat_map(|(column, own)| own.0.iter().map(move |term| (term, column)));
    let entries =
        entries.filter_map(|(term, column)| Some(((rows.binary_search(&term.0).ok()?, column), &term.1)));
    Table::sparse(rows.len(), all.len(), entries)
}
