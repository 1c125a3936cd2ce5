//! Exact orthogonal bases for any Nc. docs/orthogonal.md explains the method.

mod channels;
mod diagram;
mod spaces;
mod vectors;

use std::fmt;

pub use diagram::YoungDiagram;
use num_complex::Complex64;
use once_cell::sync::OnceCell;

use self::spaces::Splitting;
use self::vectors::Vector;
use super::{ColBasis, ColBasisKind, PartonList, Rule, TraceOrder};
use crate::algebra::{
    Combination, Exact, ExactMatrix, ExactParameters, Images, Prime, Products, Structures, Terms, Whole,
};
use crate::classic::{Amplitude, Parton, Structure};
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::runtime::{interrupt, memory, parallel};

/// The most quark pairs plus gluons.
const MAX_ITEMS: usize = 6;

/// Some partons, and the representation that they have together in one vector of an orthogonal basis.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// The partons, in ascending order.
    pub partons: Vec<Parton>,
    /// Their representation.
    pub diagram: YoungDiagram,
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}: {}",
            Vec::from_iter(self.partons.iter().map(Parton::to_string)).join(","),
            self.diagram
        )
    }
}

#[derive(Debug)]
pub(crate) struct OrthogonalBasis {
    pub(crate) list: PartonList,
    /// The whole trace basis.
    structures: Structures,
    channels: Vec<Vec<Parton>>,
    vectors: Vec<(Vec<YoungDiagram>, Vector)>,
    /// What all scalar products have beside their polynomials.
    weight: Exact,
    /// One over the polynomial in each vector's square.
    inverses: OnceCell<Vec<Exact>>,
}

fn what() -> String {
    "the components in an orthogonal basis".into()
}

impl OrthogonalBasis {
    pub(crate) fn new(list: &PartonList, order: &TraceOrder, channels: &[Vec<Parton>]) -> Result<Self> {
        let channels = channels::completed(list, channels)?;
        if order.quarks() + order.gluons() > MAX_ITEMS {
            let cause = format!(
                "an exact orthogonal basis for {list} is too large: the limit is {MAX_ITEMS} quark pairs plus gluons"
            );
            refuse!(TooLarge, "{cause}", cure: "for one Nc, take `kind multiplet`");
        }
        let mut structures = Structures::of(list.legs(), order)?;
        let units =
            Vec::from_iter((0..order.len() as u32).map(|place| Combination(vec![(place, Exact::one())])));
        let table =
            Products::new(&structures, &units, &units)?.rows(0..order.len())?.try_map(Exact::lowest_terms)?;
        let (weight, products) =
            Whole::parts(table.values.iter())?.pop().expect("all products have one power of TR");
        let Splitting { splitters, spaces, .. } = Splitting::new(&mut structures, list, &channels)?;

        let mut found = vec![Vec::new(); spaces.len()];
        let products_of = |seed: usize| {
            table.places.row(seed).iter().map(|&place| products[place as usize].clone()).collect()
        };
        let threads = parallel::threads_for(2e4 * order.len().pow(2) as f64)?;
        parallel::for_each(
            threads,
            spaces.iter().zip(&mut found),
            || (),
            |(), (space, found)| {
                vectors::of_space(space, &splitters, products_of).map(|vectors| *found = vectors)
            },
        )?;
        let labelled = spaces
            .iter()
            .zip(found)
            .flat_map(|(space, found)| found.into_iter().map(|vector| (space.diagrams.clone(), vector)));
        Ok(Self {
            list: list.clone(),
            vectors: labelled.collect(),
            structures,
            channels,
            weight,
            inverses: OnceCell::new(),
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.vectors.len()
    }

    pub(crate) fn channels(&self, index: usize) -> Vec<Channel> {
        let channels = self.channels.iter().cloned().zip(self.vectors[index].0.iter().cloned());
        channels.map(|(partons, diagram)| Channel { partons, diagram }).collect()
    }

    pub(crate) fn terms(&self, index: usize) -> Vec<(Exact, Structure)> {
        let terms = (0..).zip(&self.vectors[index].1.coefficients).filter(|term| !term.1.is_zero());
        terms.map(|(place, coefficient)| (coefficient.to_exact(), self.structures.structure(place))).collect()
    }

    /// Each power of Nc has its own term, since the original ColorFull cannot read a sum as a coefficient.
    pub(crate) fn vector(&self, index: usize) -> Result<Amplitude> {
        let mut vector = Amplitude::zero();
        for (coefficient, mut structure) in self.terms(index) {
            structure.normal_order();
            let mut factor = coefficient.to_polynomial()?;
            factor.normal_order();
            for &monomial in factor.terms() {
                vector.push(structure.clone().with_factor(monomial.into()))?;
            }
        }
        Ok(vector)
    }

    pub(crate) fn doubles(&self) -> Result<ColBasis> {
        Ok(ColBasis::new(
            ColBasisKind::General,
            Amplitude::list((0..self.len()).map(|index| self.vector(index)))?,
        ))
    }

    pub(crate) fn squares(&self) -> Result<ExactMatrix> {
        let squares = self
            .vectors
            .iter()
            .map(|vector| vector.1.square.to_exact().times(&self.weight))
            .collect::<Result<Vec<_>>>()?;
        ExactMatrix::of_entries(
            squares.into_iter().enumerate().map(|(index, square)| vec![(index as u32, square)]),
        )
    }

    /// For each vector, what turns the polynomial of a scalar product with it into a component. It is 0 if the vector
    /// vanishes at the Nc that has been asked for.
    fn to_components(&self, rule: Rule) -> Result<Vec<Exact>> {
        let squares = self.vectors.iter().map(|vector| vector.1.square.to_exact());
        if rule.is_for_any_nc {
            return self
                .inverses
                .get_or_try_init(|| squares.map(|square| square.inverse()).collect())
                .cloned();
        }
        let inverse = |square: Exact| if square.is_zero() { Ok(square) } else { square.inverse() };
        squares.map(|square| inverse(square.value(rule.parameters)?)).collect()
    }

    /// The scalar products of each vector with some targets, each times that vector's factor. Most vanish, which shows modulo
    /// a prime at two arbitrary Nc.
    fn products(
        &self,
        targets: &[(Exact, Vec<Whole>)],
        factors: &[Exact],
        rule: Rule,
    ) -> Result<Vec<Vec<(u32, Exact)>>> {
        let prime = Prime::SHORT;
        let residues = |wholes: &[Whole]| {
            [0, 1]
                .map(|at| Vec::from_iter(wholes.iter().map(|whole| whole.modulo(prime, prime.arbitrary(at)))))
        };
        let bras = Vec::from_iter(self.vectors.iter().map(|vector| residues(&vector.1.products)));
        let column = |(weight, target): &(Exact, Vec<Whole>)| {
            let (ket, mut entries) = (residues(target), Vec::new());
            for (row, ((bra, factor), vector)) in (0..).zip(bras.iter().zip(factors).zip(&self.vectors)) {
                if !factor.is_zero()
                    && bra
                        .iter()
                        .zip(&ket)
                        .any(|(bra, ket)| prime.dot(bra.iter().copied().zip(ket.iter().copied())) != 0)
                {
                    let product =
                        Whole::dot(vector.1.products.iter().zip(target))?.to_exact().times(weight)?;
                    let entry = if rule.is_for_any_nc {
                        product.times(factor)?.lowest_terms()
                    } else {
                        product.value(rule.parameters)?.times(factor)
                    }?;
                    memory::require(200.0 * entry.weight() as f64, what)?;
                    entries.push((row, entry));
                }
            }
            interrupt::check().map(|()| entries)
        };
        targets.iter().map(column).collect()
    }

    /// The components of the image of each vector, or with `as_products` the scalar products.
    pub(crate) fn matrix_of(
        &self,
        operator: &Terms<Exact>,
        as_products: bool,
        rule: Rule,
    ) -> Result<ExactMatrix> {
        let (size, mut structures) = (self.len(), self.structures.copied()?);
        let mut images = Images::new(operator, &mut structures)?;
        let mut columns =
            (0..size as u32).map(|place| images.of_structure(place)).collect::<Result<Vec<_>>>()?;
        let values = images
            .interned
            .used_by(&mut columns)?
            .iter()
            .map(Exact::lowest_terms)
            .collect::<Result<Vec<_>>>()?;
        let weight =
            if rule.is_for_any_nc { self.weight.clone() } else { self.weight.value(rule.parameters)? };
        let (rows, factors) = (
            crate::linear::transposed(size, columns)?,
            if as_products { vec![weight; size] } else { self.to_components(rule)? },
        );
        let mut entries = vec![Vec::new(); size];
        for (weight, wholes) in Whole::parts(values.iter())? {
            let image = |(_, vector): &(_, Vector)| {
                let entry = |row: &Vec<(u32, u32)>| {
                    Whole::dot(
                        row.iter().map(|&(at, id)| (&wholes[id as usize], &vector.coefficients[at as usize])),
                    )
                };
                memory::require(400.0 * size as f64, what)?;
                Ok((weight.clone(), rows.iter().map(entry).collect::<Result<_>>()?))
            };
            let targets = self.vectors.iter().map(image).collect::<Result<Vec<_>>>()?;
            entries
                .iter_mut()
                .zip(self.products(&targets, &factors, rule)?)
                .for_each(|(column, more)| column.extend(more));
        }
        ExactMatrix::of_entries(entries.into_iter())?.mapped(Exact::lowest_terms)
    }

    pub(crate) fn decompose(&self, terms: Vec<(Exact, Structure)>, rule: Rule) -> Result<Combination> {
        let mut coefficients = vec![Exact::zero(); self.len()];
        for (place, coefficient) in
            Structures::combination_in(&mut std::borrow::Cow::Borrowed(&self.structures), terms)?.0
        {
            coefficients[place as usize] = coefficient;
        }
        let shares = self.products(&Whole::parts(coefficients.iter())?, &self.to_components(rule)?, rule)?;
        Combination::collected(shares.into_iter().flatten().map(Ok))?.try_map(Exact::lowest_terms)
    }

    /// For one Nc, a row for each vector of the trace basis with its components.
    pub(crate) fn components_of_traces(&self, parameters: &ExactParameters) -> Result<Matrix<Complex64>> {
        let factors =
            self.to_components(Rule { outside: super::Outside::Refuse, parameters, is_for_any_nc: false })?;
        let entry = |&(trace, vector): &(usize, usize)| {
            self.vectors[vector].1.products[trace]
                .to_exact()
                .value(parameters)?
                .times(&factors[vector])?
                .to_number()
        };
        Matrix::from_fn(self.len(), self.len(), |trace, vector| (trace, vector))?.try_map(entry)
    }
}
