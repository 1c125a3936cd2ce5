//! The components of a colour factor in any basis.

use num_complex::Complex64;

use super::basis::{Basis, Vectors};
use super::each::{Expressions, Heading, Task};
use super::factor::read_expression;
use super::matrices::Job;
use super::request::{Entries, Request};
use super::rows::fraction;
use super::written::Leg;
use crate::algebra::{Combination, Contractor, Exact, Name, Structures, Tensor, vanishes};
use crate::basis::{
    ColBasisKind, DoubleSolver, DoubleVectors, MAX_SOLVED, Outside, Targets, are_structures_independent,
    components,
};
use crate::classic::Structure;
use crate::error::{Error, Result, refuse};
use crate::files::Source;
use crate::notation::{Notation, Reading};
use crate::runtime::memory;
use crate::runtime::warnings::warn;

/// From this many terms in a basis on, components that are wanted as doubles are solved for in doubles.
const MANY_TERMS: usize = 1000;

/// The components of a colour factor, as [`Basis::decompose`] gives them.
#[derive(Debug, Clone)]
pub struct Components(Shares);

#[derive(Debug, Clone)]
enum Shares {
    Numbers(Vec<Complex64>),
    Exact(Vec<(usize, Exact)>),
}

impl Components {
    /// A double for each vector, if [`Entries::Numbers`] were asked for.
    pub fn into_numbers(self) -> Result<Vec<Complex64>> {
        let Shares::Numbers(numbers) = self.0 else {
            refuse!(Invalid, "these components were not asked for as numbers")
        };
        Ok(numbers)
    }

    /// For all other entries: each vector whose component is not 0, in ascending order and with that component.
    pub fn into_exact(self) -> Result<Vec<(usize, Exact)>> {
        let Shares::Exact(shares) = self.0 else {
            refuse!(Invalid, "these components were asked for as numbers")
        };
        Ok(shares)
    }
}

impl Basis {
    /// The combination of the vectors that equals a colour factor, whose free indices are the basis's partons. If there is
    /// none, that is an error, unless the request says what to do about the part [outside](Outside).
    ///
    /// ```
    /// use colorfull::{Basis, Entries, Reading};
    ///
    /// let channels = Basis::read("T(i,j)*T(k,l) \nT(a,i,j)*T(a,k,l)", &Reading::default(), None)?;
    /// let found = channels.decompose("T(i,l)*T(k,j)", &Reading::default(), &Entries::Factorised.into())?;
    /// assert_eq!(found.into_exact()?, [(0, "1/Nc".parse()?), (1, "1/TR".parse()?)]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn decompose<'a>(
        &self,
        expression: impl Into<Source<'a>>,
        reading: &Reading,
        request: &Request,
    ) -> Result<Components> {
        let decomposer = Decomposer::new(self, reading, request)?;
        let (expression, notation) = read_expression(expression.into(), &decomposer.reading)?;
        decomposer.components(Task { expression, notation, contracted: None, progress: None })
    }

    /// Decomposes each expression of a text on all threads, and hands the results to `take` in the order of the text. Each
    /// thread converts the components with a function from `new_converter`. Equal products share one result.
    ///
    /// ```
    /// use colorfull::{Basis, Components, Expressions, Reading, Request};
    ///
    /// let (lines, mut rows) = (Expressions { source: "T(1,4)*T(3,2)\nT(a,1,2)*T(a,3,4)".into(), each: true }, Vec::new());
    /// Basis::trace(2, 0, None)?.decompose_each(lines, &Reading::default(), &Request::default(), || Components::into_numbers, |_, row| {
    ///     rows.push(row[1].re);
    ///     Ok::<_, colorfull::Error>(())
    /// })?;
    /// assert_eq!(rows, [1.0, 0.5]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn decompose_each<Convert: FnMut(Components) -> Result<T> + Send, T: Send + Sync, E: From<Error>>(
        &self,
        expressions: Expressions,
        reading: &Reading,
        request: &Request,
        new_converter: impl Fn() -> Convert + Sync,
        take: impl FnMut(&Heading, &T) -> Result<(), E>,
    ) -> Result<(), E> {
        let decomposer = Decomposer::new(self, reading, request)?;
        let work = |convert: &mut Convert, task: Task| {
            let components = decomposer.components(task)?;
            let bytes = match &components.0 {
                Shares::Numbers(numbers) => 40 * numbers.len(),
                Shares::Exact(shares) => {
                    2 * self.len() + 50 * shares.iter().map(|share| share.1.weight()).sum::<usize>()
                }
            };
            Ok((convert(components)?, 200 + bytes))
        };
        expressions.for_each((&decomposer.reading, None), new_converter, work, take)
    }
}

/// All that the decompositions of one request share.
struct Decomposer<'a> {
    job: Job<'a>,
    legs: Vec<Leg>,
    reading: Reading,
}

impl<'a> Decomposer<'a> {
    fn new(basis: &'a Basis, reading: &Reading, request: &'a Request) -> Result<Self> {
        let (job, legs) = (Job::new(basis, request)?, basis.legs()?);
        job.require_numbers_in_multiplets()?;
        if request.keeps_cf() {
            refuse!(Options, "components have no CF to keep whole: leave out `full_cf`");
        }
        request.rows.iter().for_each(|_| warn("`rows` has no effect on components: leave it out"));
        let reading = Reading { has_partons: true, tr: Some(job.parameters.tr()), ..reading.clone() };
        Ok(Self { job, legs, reading })
    }

    fn components(&self, Task { mut expression, notation, contracted, .. }: Task) -> Result<Components> {
        let Self { job, legs, .. } = self;
        expression
            .builder
            .set_kinds(&expression.root, |number| Some(legs.iter().find(|leg| leg.0 == number)?.1));
        let tensor = Contractor { contracted, ..Contractor::default() }.contract(&expression)?;
        // The numbers make no difference if the basis has the same names.
        let has = |name: &Name| legs.iter().any(|leg| leg.2.as_ref().unwrap_or(&Name::Number(leg.0)) == name);
        if !tensor.legs.iter().all(|leg| has(&leg.0)) {
            job.basis.check_numbering().and_then(|()| tensor.numbering().check())?;
        }
        check_partons(&tensor, legs).map_err(|error| match job.basis.written() {
            Some(written) if written.notation != notation => {
                let [basis, expression] = [written.notation, notation].map(Notation::name);
                Error::Mismatch(format!("{error}; the basis is in the notation {basis}, but the expression was read as {expression}"))
            }
            _ => error,
        })?;
        tensor.check_values(&job.parameters)?;
        if job.request.entries == Entries::Numbers
            && let Some(name) = tensor.coefficients().find_map(Exact::first_name)
        {
            let cure = if matches!(job.basis.0, Vectors::Multiplets(_)) {
                "take another kind of basis"
            } else {
                "ask for `exact` components"
            };
            refuse!(Invalid, "the components have {name:.80}, so they are no plain numbers", cure: cure);
        }
        job.decompose(&tensor).map(Components)
    }
}

impl Job<'_> {
    fn decompose(&self, tensor: &Tensor) -> Result<Shares> {
        let (Self { basis, request, parameters }, numbering) = (self, tensor.numbering());
        let (in_doubles, leaves) =
            (|| tensor.embedded(&numbering, Some(parameters)), || self.leaves("the colour factor"));
        match &basis.0 {
            Vectors::Multiplets(order) => {
                return order.decompose_tensor(tensor, &numbering, parameters).map(Shares::Numbers);
            }
            Vectors::Orthogonal(orthogonal) => {
                return self.finished(
                    orthogonal.decompose(tensor.structures(&numbering)?, request.rule(parameters))?,
                    tensor,
                );
            }
            Vectors::Standard(_) | Vectors::Adjoint(_) => {
                let (mut standard, number) = (numbering.clone(), basis.standard_numbers());
                standard.partons.iter_mut().for_each(|parton| *parton = number(*parton).unwrap_or(*parton));
                match self.read_off(tensor.structures(&standard)?)? {
                    Some(shares) => return self.finished(shares, tensor),
                    None if self.refuses_other_structures()? => return Err(leaves()),
                    None => {}
                }
            }
            Vectors::Written(_) => {}
        }
        // Only the solver in doubles allows for coefficients that have been rounded.
        if self.is_solved_in_doubles()? || (request.is_numeric() && tensor.coefficients().any(Exact::is_long))
        {
            let columns = self.components_in_doubles(Targets::One(in_doubles()?))?.ok_or_else(leaves)?;
            return self.numbers(columns.into_iter().flatten().map(Ok));
        }
        let tensors = basis.written().map(|written| written.tensors()).transpose()?;
        let terms = tensors
            .map_or_else(|| tensor.structures(&numbering), |basis| basis.terms_of(tensor, &numbering))?;
        let shares = basis.exact_vectors()?.decompose(terms, request.rule(parameters))?;
        self.finished(shares.ok_or_else(leaves)?, tensor)
    }

    /// A standard basis knows the place of each structure, and need not be built. `None` if something is left over.
    fn read_off(&self, terms: Vec<(Exact, Structure)>) -> Result<Option<Combination>> {
        if u32::try_from(self.basis.len()).is_err() {
            let size = self.basis.len();
            refuse!(
                TooLarge,
                "a basis of {size} vectors is too large to hold the components; the limit is {}",
                u32::MAX
            );
        }
        let (shares, rest) = match &self.basis.0 {
            Vectors::Adjoint(order) => order.read_off(terms)?,
            Vectors::Standard(order) if self.request.outside == Outside::Drop => {
                return Ok(Some(order.read_off(terms)?.0));
            }
            Vectors::Standard(order) => order.read_off(terms)?,
            _ => return Ok(None),
        };
        let mut structures = Structures::default();
        let rest = structures.combination(rest)?;
        if rest.0.is_empty() {
            return Ok(Some(shares));
        } else if self.request.rule(&self.parameters).is_for_any_nc {
            let with_tr = |whole: &Combination| {
                whole.try_map(|coefficient| coefficient.with_fixed_tr(&self.parameters.tr()))
            };
            return with_tr(&rest)?.0.is_empty().then(|| with_tr(&shares)).transpose();
        }
        let rest = rest.try_map(|coefficient| coefficient.value(&self.parameters))?.0.into_iter();
        let rest =
            Vec::from_iter(rest.map(|(place, coefficient)| (coefficient, structures.structure(place))));
        Ok((rest.is_empty() || vanishes(&rest, &self.parameters)?).then_some(shares))
    }

    /// Exact components in the form that has been asked for.
    fn finished(&self, mut shares: Combination, tensor: &Tensor) -> Result<Shares> {
        if let Some(truncation) = self.request.truncation {
            tensor.check_limit()?;
            truncation.apply(
                &mut Vec::from_iter(shares.0.iter_mut().map(|share| &mut share.1)),
                &self.parameters,
            )?;
        }
        let shares = match self.request.entries {
            Entries::Numbers => {
                let number = |share: &Exact| share.value(&self.parameters)?.to_number();
                return self.numbers(shares.0.iter().map(|(index, share)| Ok((*index, number(share)?))));
            }
            Entries::Fractions => shares.try_map(|share| fraction(share, &self.parameters))?,
            _ if tensor.given.nc.is_some() => shares.try_map(|share| share.with_nc(&self.parameters))?,
            _ if tensor.three_colours.is_needed() => shares.try_map(Exact::for_three_colours)?,
            _ if self.request.truncation.is_some() => shares.try_map(|share| Ok(share.clone()))?,
            _ => shares,
        };
        Ok(Shares::Exact(shares.0.into_iter().map(|(index, share)| (index as usize, share)).collect()))
    }

    fn numbers(&self, mut shares: impl Iterator<Item = Result<(u32, Complex64)>>) -> Result<Shares> {
        let size = self.basis.len();
        let mut numbers = memory::filled(size, Complex64::ZERO, || format!("{size} components"))?;
        shares.try_for_each(|share| share.map(|(index, number)| numbers[index as usize] = number))?;
        Ok(Shares::Numbers(numbers))
    }

    /// Whether a standard basis can refuse a part that it has no structures for, without building its vectors to try them.
    pub(super) fn refuses_other_structures(&self) -> Result<bool> {
        let (rule, nc) = (self.request.rule(&self.parameters), self.parameters.to_parameters()?.nc());
        let legs = self.basis.structure(0)?.legs()?;
        Ok(rule.outside == Outside::Refuse
            && (rule.is_for_any_nc || are_structures_independent(&legs, nc) || self.basis.len() > MAX_SOLVED))
    }

    /// Exact components are cleaner even when they are rounded in the end, but take too long for many terms or long numbers.
    pub(super) fn is_solved_in_doubles(&self) -> Result<bool> {
        Ok(self.request.is_numeric()
            && match &self.basis.0 {
                Vectors::Written(written) => {
                    !written.tensors.get().is_some_and(|basis| {
                        basis.census.has_symbols || (basis.has_arrays() && !basis.census.has_long_numbers)
                    }) && (written.terms()? >= MANY_TERMS || written.tensors()?.census.has_long_numbers)
                }
                Vectors::Adjoint(order) => order.len().saturating_mul(1 << (order.gluons - 2)) >= MANY_TERMS,
                // The scalar products of single structures fill a matrix.
                _ => self.basis.len().saturating_pow(2) >= MANY_TERMS,
            })
    }

    pub(super) fn components_in_doubles(
        &self,
        targets: Targets,
    ) -> Result<Option<Vec<crate::classic::Combination>>> {
        let make = || {
            let is_rounded =
                self.basis.tensors_at_hand().is_some_and(|basis| basis.census.has_rounded_numbers);
            DoubleVectors::new(
                &*self.basis.embedded(&self.parameters)?,
                is_rounded,
                &self.parameters.to_parameters()?,
            )
        };
        let vectors = match self.basis.written() {
            Some(written) => written.in_doubles.get(&self.parameters, make)?,
            None => make()?.into(),
        };
        components(DoubleSolver::new(&vectors, targets)?, self.request.outside)
    }

    /// The error for something that is no combination of the vectors.
    pub(super) fn leaves(&self, what: &str) -> Error {
        let is_for_any_nc = self.request.rule(&self.parameters).is_for_any_nc;
        let nc = self.parameters.nc();
        let nc = if is_for_any_nc { "for a general Nc".into() } else { format!("at Nc = {nc}") };
        let larger = match &self.basis.0 {
            Vectors::Standard(order) if order.kind() == ColBasisKind::Trace => "allow more loops",
            Vectors::Written(_) => "add vectors",
            _ => "take the trace basis",
        };
        let cure = format!(
            "{larger}, or give `outside project` for the orthogonal projection, or `outside drop` to leave out the \
             products of lines that no vector has"
        );
        Error::Invalid(format!("{what} has a part outside the basis {nc}")).with_cure(cure)
    }
}

fn check_partons(tensor: &Tensor, legs: &[Leg]) -> Result<()> {
    let numbers = tensor.numbering().legs;
    if let Some((parton, ..)) = legs.iter().find(|leg| leg.1.constituents().len() > 2) {
        refuse!(
            Invalid,
            "parton {parton} is a decuplet, which no tensor has for an index: give its state as components"
        );
    }
    for ((name, kind), number) in tensor.legs.iter().zip(&numbers) {
        if let Some((parton, ..)) = legs.iter().find(|leg| leg.2.as_ref() == Some(name) && leg.0 != *number) {
            let cause = format!("index {name} is parton {parton} in the basis, but would be parton {number}");
            refuse!(Mismatch, "{cause} in the expression: use the basis's names");
        }
        match legs.iter().find(|leg| leg.0 == *number) {
            Some((_, expected, _)) if expected == kind => {}
            Some((_, expected, _)) => refuse!(
                Mismatch,
                "the partons do not match: index {name} is {kind}, but parton {number} of the basis is {expected}"
            ),
            None => refuse!(
                Mismatch,
                "the partons do not match: index {name} is free, but the basis has no parton {number}"
            ),
        }
    }
    if numbers.len() != legs.len() && !tensor.is_zero() {
        let (given, needed) = (numbers.len(), legs.len());
        refuse!(
            Mismatch,
            "the partons do not match: the expression has {given} free indices, but the basis {needed}"
        );
    }
    Ok(())
}
