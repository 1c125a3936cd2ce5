//! A sum of colour structures.

use std::ops::{Add, AddAssign, Neg, Sub};

use rustc_hash::FxHashMap;

use super::{Structure, rules};
use crate::classic::poly::Polynomial;
use crate::error::Result;
use crate::runtime::memory;

/// A sum of [`Structure`]s, plus a scalar that collects what is fully contracted.
///
/// ```
/// use colorfull::classic::Amplitude;
///
/// let mut amplitude: Amplitude = "[(1,2,3)] + Nc [(2,3,1)] - [(3,1,2)]".parse()?;
/// amplitude.simplify()?;
/// assert_eq!(amplitude.to_string(), "1 Nc[(1,2,3)]");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Amplitude {
    pub(crate) terms: Vec<Structure>,
    pub(crate) scalar: Polynomial,
}

impl Amplitude {
    /// The sum of the terms.
    pub fn new(terms: impl IntoIterator<Item = Structure>) -> Self {
        Self { terms: terms.into_iter().collect(), scalar: Polynomial::zero() }
    }

    /// Zero.
    pub fn zero() -> Self {
        Self { terms: Vec::new(), scalar: Polynomial::zero() }
    }

    /// The structures.
    pub fn terms(&self) -> &[Structure] {
        &self.terms
    }

    /// The part without colour indices.
    pub fn scalar(&self) -> &Polynomial {
        &self.scalar
    }

    /// The scalar as a structure without lines, unless it is zero.
    pub(crate) fn scalar_term(&self) -> Option<Structure> {
        (!self.scalar.is_zero()).then(|| Structure::one().with_factor(self.scalar.clone()))
    }

    fn heap_bytes(&self) -> f64 {
        let spilled = self.terms.iter().map(Structure::heap_bytes).sum::<usize>();
        (self.terms.len() * size_of::<Structure>() + spilled + self.scalar.heap_bytes()) as f64
    }

    fn what(&self) -> String {
        format!("an amplitude of {} terms", self.terms.len())
    }

    /// Checks that there is room for some copies. Short amplitudes, of which there are many, are not counted.
    #[inline]
    pub(crate) fn require_copies(&self, copies: f64) -> Result<()> {
        if self.terms.len() < 64 {
            Ok(())
        } else {
            memory::require(copies * self.heap_bytes(), || self.what())
        }
    }

    /// A clone that fails if it does not fit.
    pub(crate) fn copied(&self) -> Result<Self> {
        self.require_copies(1.0).map(|()| self.clone())
    }

    /// Collects amplitudes for as long as they fit.
    pub(crate) fn list(amplitudes: impl ExactSizeIterator<Item = Result<Self>>) -> Result<Vec<Self>> {
        let count = amplitudes.len();
        let what = || format!("a list of {count} amplitudes");
        memory::try_collected(amplitudes.map(|amplitude| amplitude?.counted(what)), what)
    }

    /// The amplitude, once it is known that there is room to go on making ones like it.
    pub(crate) fn counted(mut self, what: impl Fn() -> String) -> Result<Self> {
        self.terms.shrink_to_fit();
        memory::require(self.heap_bytes(), what).map(|()| self)
    }

    /// Adds a term, if it fits.
    #[inline]
    pub(crate) fn push(&mut self, term: Structure) -> Result<()> {
        if let count @ 64.. = self.terms.len() {
            let what = || format!("an amplitude of more than {count} terms");
            memory::grow(&mut self.terms, 1, what)?;
            memory::require(self.terms[count - 1].heap_bytes() as f64, what)?;
        }
        self.terms.push(term);
        Ok(())
    }

    /// `self += other` that fails if it does not fit.
    pub(crate) fn append(&mut self, other: Self) -> Result<()> {
        self.scalar += &other.scalar;
        other.terms.into_iter().try_for_each(|term| self.push(term))
    }

    /// The amplitude times a polynomial.
    pub fn scaled(&self, factor: &Polynomial) -> Result<Self> {
        let mut scaled = self.copied()?;
        scaled.terms.iter_mut().try_for_each(|term| term.factor.multiply(factor))?;
        if !scaled.scalar.is_zero() {
            scaled.scalar.multiply(factor)?;
        }
        Ok(scaled)
    }

    /// The product, term by term as in [`Structure::times`].
    pub fn times(&self, other: &Self) -> Result<Self> {
        let (ours, theirs) = (self.terms.len() + 1, other.terms.len() + 1);
        let what = || format!("the product of amplitudes with {} and {} terms", ours - 1, theirs - 1);
        let mut terms = memory::reserved(ours.saturating_mul(theirs), what)?;
        for right in other.scalar_term().iter().chain(&other.terms) {
            for left in &self.terms {
                terms.push(left.times(right)?.counted(what)?);
            }
        }
        if let Some(left) = self.scalar_term() {
            for right in &other.terms {
                terms.push(left.times(right)?.counted(what)?);
            }
        }
        let mut scalar = self.scalar.times(&other.scalar)?;
        if scalar.is_zero() {
            scalar = Polynomial::zero();
        }
        Ok(Self { terms, scalar })
    }

    /// Takes the complex conjugate.
    pub fn conjugate(&mut self) {
        self.terms.iter_mut().for_each(Structure::conjugate);
        self.scalar.conjugate();
    }

    /// The terms, followed by their charge conjugates: every trace reversed, with a sign for each gluon.
    pub fn with_charge_conjugate(&self) -> Self {
        let mut both = self.clone();
        for term in &self.terms {
            let mut reversed = term.reversed();
            if rules::conjugation_sign(term.partons().count()) < 0 {
                reversed.factor.negate();
            }
            both.terms.push(reversed);
        }
        both
    }

    /// Normal orders each term, and sorts the terms by [`Structure::compare`].
    pub fn normal_order(&mut self) {
        self.terms.iter_mut().for_each(Structure::normal_order);
        self.terms.sort_by(Structure::compare);
    }

    /// Drops the terms that have a trace of a single generator.
    pub fn remove_one_rings(&mut self) {
        self.terms.retain(|term| !term.has_one_ring());
    }

    /// Moves the terms that have no lines to the scalar.
    pub fn absorb_scalars(&mut self) {
        for term in self.terms.extract_if(.., |term| term.lines.is_empty()) {
            if self.scalar.is_zero() {
                self.scalar = term.factor.terms().iter().copied().collect();
            } else {
                self.scalar += &term.factor;
            }
        }
    }

    /// Adds up the terms whose lines are the same once normal ordered, where the first of them stands.
    pub fn collect_terms(&mut self) -> Result<()> {
        for term in &mut self.terms {
            term.gather_factors()?;
            term.normal_order();
        }
        if self.terms.len() < 2 {
            return Ok(());
        }
        self.require_copies(0.3)?;
        let mut first_alike = FxHashMap::with_capacity_and_hasher(self.terms.len(), Default::default());
        let homes: Vec<usize> = (self.terms.iter().enumerate())
            .map(|(index, term)| *first_alike.entry(term.key()).or_insert(index))
            .collect();
        for (index, &home) in homes.iter().enumerate().filter(|&(index, &home)| index != home) {
            let factor = std::mem::replace(&mut self.terms[index].factor, Polynomial::one());
            self.terms[home].factor += &factor;
        }
        let mut at_home = homes.iter().enumerate().map(|(index, &home)| index == home);
        self.terms.retain(|_| at_home.next() == Some(true));
        Ok(())
    }

    /// Simplifies every term, collects like terms, and drops those that vanish.
    pub fn simplify(&mut self) -> Result<()> {
        self.remove_one_rings();
        self.terms.iter_mut().try_for_each(Structure::remove_empty_lines)?;
        self.absorb_scalars();
        self.collect_terms()?;
        self.terms.retain_mut(|term| {
            term.factor.simplify();
            !term.factor.is_zero()
        });
        self.scalar.simplify();
        Ok(())
    }

    /// Applies a linear map that is given for single structures, without collecting the results.
    pub(super) fn map_terms(&self, map: impl Fn(&Structure) -> Result<Self>) -> Result<Self> {
        let mut terms = self.terms.iter().filter(|term| !term.is_plain_zero());
        let mut sum = terms.next().map_or_else(|| Ok(Self::zero()), &map)?;
        for term in terms {
            sum.append(map(term)?)?;
        }
        if let Some(scalar) = self.scalar_term() {
            sum += map(&scalar)?;
        }
        Ok(sum)
    }
}

impl From<Structure> for Amplitude {
    fn from(term: Structure) -> Self {
        Self::new([term])
    }
}

impl From<Polynomial> for Amplitude {
    fn from(scalar: Polynomial) -> Self {
        Self { terms: Vec::new(), scalar }
    }
}

impl AddAssign for Amplitude {
    fn add_assign(&mut self, other: Self) {
        self.terms.extend(other.terms);
        self.scalar += &other.scalar;
    }
}

impl Add for Amplitude {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Neg for Amplitude {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.factor.negate());
        self.scalar.negate();
        self
    }
}

impl Sub for Amplitude {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
