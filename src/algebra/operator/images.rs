//! What an operator makes of products of lines, exactly. Each dipole and each cycle acts once on each of them.

use num_complex::Complex64;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ChargeFactor, Terms};
use crate::algebra::exact::interned::{Id, Interned, ONE, Sparse};
use crate::algebra::exact::{Exact, ExactParameters};
use crate::algebra::tensor::{Combination, Structures};
use crate::classic::{Monomial, Parton, Powers, Skeleton, Structure};
use crate::error::Result;
use crate::runtime::memory;

pub(crate) struct Images<'a> {
    /// It grows by those that the images have.
    structures: &'a mut Structures,
    pub(crate) interned: Interned,
    operator: std::rc::Rc<Terms<Id>>,
    /// By the partons of a dipole or a cycle, and the place of a structure.
    known: FxHashMap<(SmallVec<[Parton; 4]>, u32), Sparse>,
    /// The factors that the rules have given, which are integers times powers.
    factors: FxHashMap<SmallVec<[(Powers, i64); 2]>, Id>,
}

fn what() -> String {
    "the images of some vectors".into()
}

impl<'a> Images<'a> {
    pub(crate) fn new(operator: &Terms<Exact>, structures: &'a mut Structures) -> Result<Self> {
        let (mut interned, known, factors) = <(Interned, _, _)>::default();
        let operator = operator.rewritten(&mut |coefficient| interned.id(coefficient.clone()), false)?.into();
        Ok(Self { structures, interned, operator, known, factors })
    }

    pub(crate) fn of_structure(&mut self, place: u32) -> Result<Sparse> {
        self.applied(&self.operator.clone(), &[(place, ONE)])
    }

    pub(crate) fn of_vectors(&mut self, vectors: &[Combination]) -> Result<Vec<Combination>> {
        let mut known = FxHashMap::default();
        let mut image = |vector: &Combination| {
            let mut terms = Vec::new();
            for (place, coefficient) in &vector.0 {
                if !known.contains_key(place) {
                    memory::grow(&mut known, 1, what)?;
                    known.insert(*place, self.of_structure(*place)?);
                }
                let coefficient = self.interned.id(coefficient.clone())?;
                self.interned.add_multiple(&mut terms, coefficient, &known[place])?;
            }
            let terms = self.interned.collected(terms)?;
            let term = |&(place, id): &(u32, Id)| {
                let value = self.interned.value(id);
                memory::require(200.0 * value.weight() as f64, what).map(|()| (place, value.clone()))
            };
            memory::try_collected(terms.iter().map(term), what).map(Combination)
        };
        memory::try_collected(vectors.iter().map(&mut image), what)
    }

    /// The images of the structures that there are so far, with numbers for coefficients.
    pub(crate) fn at(mut self, parameters: &ExactParameters) -> Result<Vec<Vec<(u32, Complex64)>>> {
        let places = 0..self.structures.len() as u32;
        let mut images = memory::try_collected(places.map(|place| self.of_structure(place)), what)?;
        let values = self.interned.used_by(&mut images)?;
        let numbers =
            memory::try_collected(values.iter().map(|value| value.value(parameters)?.to_number()), what)?;
        let evaluated = |image: Sparse| {
            let terms = image.into_iter().map(|(place, id)| (place, numbers[id as usize]));
            let terms = Vec::from_iter(terms.filter(|term| term.1 != Complex64::ZERO));
            memory::require(size_of_val(&terms[..]) as f64, what).map(|()| terms)
        };
        memory::try_collected(images.into_iter().map(evaluated), what)
    }

    fn applied(&mut self, operator: &Terms<Id>, vector: &[(u32, Id)]) -> Result<Sparse> {
        let mut sum = Vec::new();
        for (coefficient, factors) in &operator.0 {
            let mut image = vector.to_vec();
            for factor in factors.iter().rev() {
                image = match factor {
                    ChargeFactor::Dipole(partons) => self.charged(partons, &image)?,
                    ChargeFactor::Cycle(partons) => self.charged(partons, &image)?,
                    ChargeFactor::Bracket(terms, power) => {
                        (0..*power).try_fold(image, |image, _| self.applied(terms, &image))?
                    }
                };
            }
            self.interned.add_multiple(&mut sum, *coefficient, &image)?;
        }
        self.interned.collected(sum)
    }

    /// The image under the dipole of two partons, or under the cycle of more.
    fn charged(&mut self, partons: &[Parton], vector: &[(u32, Id)]) -> Result<Sparse> {
        if self.operator.as_dipole().is_some() {
            return self.worked_out(partons, vector[0].0);
        }
        let mut sum = Vec::new();
        for &(place, coefficient) in vector {
            let key = (partons.into(), place);
            if !self.known.contains_key(&key) {
                let image = self.worked_out(partons, place)?;
                memory::grow(&mut self.known, 1, what)?;
                self.known.insert(key.clone(), image);
            }
            self.interned.add_multiple(&mut sum, coefficient, &self.known[&key])?;
        }
        self.interned.collected(sum)
    }

    fn worked_out(&mut self, partons: &[Parton], place: u32) -> Result<Sparse> {
        let structure = self.structures.structure(place);
        let image = if let [i, j] = *partons {
            structure.apply_dipole(i, j)?
        } else {
            structure.apply_cycle(partons)?
        };
        let term = |term: &Structure| {
            let (skeleton, factor) = Skeleton::of(term, &self.structures.legs)?;
            let integer = |term: &Monomial| (term.powers(), term.coefficient().re as i64);
            let key = factor.terms().iter().map(integer).collect();
            let id = match self.factors.get(&key) {
                Some(&id) => id,
                None => *self.factors.entry(key).or_insert(self.interned.id(Exact::of_polynomial(&factor)?)?),
            };
            Ok((self.structures.place_of(skeleton)?, id))
        };
        memory::try_collected(image.terms().iter().map(term), what)
    }
}
