//! A sum of colour structures.

use std::fmt;
use std::ops::{Add, AddAssign, Neg, Sub};

use rustc_hash::FxHashMap;

use super::{Structure, StructureIn, rules};
use crate::classic::{Inline, List, Monomial, Polynomial, PolynomialIn, Storage};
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
pub type Amplitude = AmplitudeIn<Inline>;

/// An [`Amplitude`] in any storage.
#[repr(C)]
pub struct AmplitudeIn<S: Storage> {
    pub(crate) terms: S::Structures,
    pub(crate) scalar: PolynomialIn<S>,
}

/// From this many terms on, the memory that an amplitude takes is counted. Shorter ones are made by the million.
const MANY_TERMS: usize = 64;

impl<S: Storage> AmplitudeIn<S> {
    /// Zero.
    pub fn zero() -> Self {
        Self { terms: List::EMPTY, scalar: PolynomialIn::zero() }
    }

    #[inline]
    pub(crate) fn of_term(term: StructureIn<S>) -> Self {
        Self { terms: List::collected(std::iter::once(term)), scalar: PolynomialIn::zero() }
    }

    /// The structures.
    pub fn terms(&self) -> &[StructureIn<S>] {
        &self.terms
    }

    /// The part without colour indices.
    pub fn scalar(&self) -> &PolynomialIn<S> {
        &self.scalar
    }

    /// The scalar as a structure without lines, unless it is zero.
    #[inline]
    pub(crate) fn scalar_term(&self) -> Option<StructureIn<S>> {
        (!self.scalar.is_zero()).then(|| StructureIn::one().with_factor(self.scalar.clone()))
    }

    pub(crate) fn heap_bytes(&self) -> f64 {
        let spilled = self.terms.iter().map(StructureIn::heap_bytes).sum::<usize>();
        (self.terms.len() * size_of::<Structure>() + spilled + self.scalar.heap_bytes()) as f64
    }

    /// Checks that there is room for some copies, in any storage.
    #[inline]
    pub(crate) fn require_copies(&self, copies: f64) -> Result<()> {
        match self.terms.len() {
            ..MANY_TERMS => Ok(()),
            count => memory::require(copies * self.heap_bytes(), || format!("an amplitude of {count} terms")),
        }
    }

    /// A copy in any storage, if it fits.
    #[inline]
    pub(crate) fn stored<T: Storage>(&self) -> Result<AmplitudeIn<T>> {
        let mut copy = self.with_terms(1.0, |copy, term| {
            copy.fill(term);
            Ok(())
        })?;
        copy.scalar.assign(self.scalar.written());
        Ok(copy)
    }

    /// A clone that fails if it does not fit.
    pub(crate) fn copied(&self) -> Result<Self> {
        self.stored()
    }

    /// The amplitude times a polynomial.
    pub fn scaled(&self, factor: &PolynomialIn<S>) -> Result<Self> {
        let mut product = Self::zero();
        product.fill_multiple(self, factor.written()).map(|()| product)
    }

    /// Becomes `model` times [written](PolynomialIn::written) terms.
    #[inline]
    pub(crate) fn fill_multiple(&mut self, model: &Self, factor: &[Monomial]) -> Result<()> {
        let growth = factor.len().max(1) as f64;
        self.terms =
            model.with_terms::<S>(growth, |product, term| product.fill_multiple(term, factor))?.terms;
        self.scalar.assign_product(model.scalar.written(), if model.scalar.is_zero() { &[] } else { factor })
    }

    /// An amplitude with a term for each of these, which `fill` makes of the structure 1, and which may be `growth` times as
    /// large. Its scalar is still to be assigned.
    #[inline(always)]
    pub(super) fn with_terms<T: Storage>(
        &self,
        growth: f64,
        fill: impl Fn(&mut StructureIn<T>, &StructureIn<S>) -> Result<()>,
    ) -> Result<AmplitudeIn<T>> {
        self.require_copies(growth)?;
        let mut terms = T::Structures::with_capacity(self.terms.len());
        for term in self.terms() {
            fill(terms.push_blank(StructureIn::one()), term)?;
        }
        Ok(AmplitudeIn { terms, scalar: PolynomialIn::one() })
    }

    /// The product, term by term as in [`Structure::times`].
    pub fn times(&self, other: &Self) -> Result<Self> {
        self.products(other, false)
    }

    /// The product, with its terms in the order of this factor's, or else in that of the other's.
    pub(super) fn products(&self, other: &Self, is_in_our_order: bool) -> Result<Self> {
        let (ours, theirs) = (self.terms.len() + 1, other.terms.len() + 1);
        let what = || format!("the product of amplitudes with {} and {} terms", ours - 1, theirs - 1);
        let mut terms = S::Structures::reserved(ours.saturating_mul(theirs), what)?;
        let is_large = ours * theirs > MANY_TERMS;
        let mut push = |left, right| -> Result<()> {
            let product = terms.push_blank(StructureIn::one());
            product.fill_product(left, right)?;
            if is_large { memory::require(product.heap_bytes() as f64, what) } else { Ok(()) }
        };
        let (our_scalar, their_scalar) = (self.scalar_term(), other.scalar_term());
        if is_in_our_order {
            our_scalar
                .iter()
                .try_for_each(|left| other.terms.iter().try_for_each(|right| push(left, right)))?;
            for left in self.terms() {
                their_scalar.iter().chain(other.terms()).try_for_each(|right| push(left, right))?;
            }
        } else {
            for right in their_scalar.iter().chain(other.terms()) {
                self.terms.iter().try_for_each(|left| push(left, right))?;
            }
            our_scalar
                .iter()
                .try_for_each(|left| other.terms.iter().try_for_each(|right| push(left, right)))?;
        }
        let mut scalar = self.scalar.times(&other.scalar)?;
        if scalar.is_zero() {
            scalar = PolynomialIn::zero();
        }
        Ok(Self { terms, scalar })
    }

    /// Applies a linear map that is given for single structures, without collecting the results. `map` gets a term and
    /// the amplitude zero, to which it adds at most four terms.
    #[inline]
    pub(super) fn map_terms(&self, map: impl Fn(&Structure, &mut Amplitude) -> Result<()>) -> Result<Self> {
        self.require_copies(4.0)?;
        let (mut sum, mut image) = (Self::zero(), Amplitude::zero());
        let scalar = self.scalar_term();
        for (index, term) in self.terms.iter().filter(|term| !term.is_plain_zero()).chain(&scalar).enumerate()
        {
            image.terms.clear();
            image.scalar = Polynomial::zero();
            map(&term.stored(), &mut image)?;
            if index == 0 {
                sum.terms = List::reserved(image.terms.len() * self.terms.len(), || "an amplitude".into())?;
            }
            image.terms.iter().for_each(|term| sum.terms.push_blank(StructureIn::one()).fill(term));
            if !image.scalar.is_zero() {
                sum.scalar.add_written(image.scalar.written());
            }
        }
        Ok(sum)
    }

    /// Takes the complex conjugate.
    pub fn conjugate(&mut self) {
        self.terms.iter_mut().for_each(StructureIn::conjugate);
        self.scalar.conjugate();
    }

    /// Normal orders each term, and sorts the terms by [`Structure::compare`].
    pub fn normal_order(&mut self) {
        self.terms.iter_mut().for_each(StructureIn::normal_order);
        self.terms.sort_by(StructureIn::compare);
    }

    /// Drops the terms that have a trace of a single generator.
    #[inline]
    pub fn remove_one_rings(&mut self) {
        self.terms.retain_mut(|term| !term.has_one_ring());
    }

    /// Moves the terms that have no lines to the scalar.
    #[inline]
    pub fn absorb_scalars(&mut self) {
        self.terms.retain_mut(|term| {
            if term.lines.is_empty() && self.scalar.is_zero() {
                self.scalar = PolynomialIn::from_written(term.factor.terms());
            } else if term.lines.is_empty() {
                self.scalar += &term.factor;
            }
            !term.lines.is_empty()
        });
    }

    /// Adds up the terms whose lines are the same once normal ordered, where the first of them stands.
    pub fn collect_terms(&mut self) -> Result<()> {
        self.require_copies(0.3)?;
        self.add_up_like_terms()
    }

    fn add_up_like_terms(&mut self) -> Result<()> {
        let terms = &mut self.terms[..];
        for term in terms.iter_mut() {
            term.gather_factors()?;
            term.normal_order();
        }
        // Each term that has the lines of an earlier one, and the first that has them.
        let mut repeats = Vec::new();
        if terms.len() <= 8 {
            let home = |index: usize| terms[..index].iter().position(|term| term.key() == terms[index].key());
            repeats.extend((1..terms.len()).filter_map(|index| Some((index, home(index)?))));
        } else {
            let mut homes = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
            let places = terms
                .iter()
                .enumerate()
                .map(|(index, term)| (index, *homes.entry(term.key()).or_insert(index)));
            repeats.extend(places.filter(|(index, home)| index != home));
        }
        if repeats.is_empty() {
            return Ok(());
        }
        for &(index, home) in &repeats {
            let (earlier, later) = terms.split_at_mut(index);
            earlier[home].factor += &later[0].factor;
        }
        let (mut indices, mut repeats) = (0.., repeats.iter().map(|repeat| repeat.0).peekable());
        self.terms.retain_mut(|_| indices.next().and_then(|index| repeats.next_if_eq(&index)).is_none());
        Ok(())
    }

    /// Simplifies every term, collects like terms, and drops those that vanish.
    pub fn simplify(&mut self) -> Result<()> {
        self.require_copies(0.3)?;
        self.remove_one_rings();
        self.terms.iter_mut().try_for_each(StructureIn::remove_empty_lines)?;
        self.absorb_scalars();
        self.add_up_like_terms()?;
        self.terms.retain_mut(|term| {
            term.factor.simplify();
            !term.factor.is_zero()
        });
        self.scalar.simplify();
        Ok(())
    }
}

impl Amplitude {
    /// The sum of the terms.
    pub fn new(terms: impl IntoIterator<Item = Structure>) -> Self {
        Self { terms: terms.into_iter().collect(), scalar: Polynomial::zero() }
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
        if let count @ MANY_TERMS.. = self.terms.len() {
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
}

impl Clone for Amplitude {
    fn clone(&self) -> Self {
        Self { terms: self.terms.clone(), scalar: self.scalar.clone() }
    }
}

impl PartialEq for Amplitude {
    fn eq(&self, other: &Self) -> bool {
        self.terms == other.terms && self.scalar == other.scalar
    }
}

impl fmt::Debug for Amplitude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Amplitude").field(&self.terms).field(&self.scalar).finish()
    }
}

impl From<Structure> for Amplitude {
    fn from(term: Structure) -> Self {
        Self::of_term(term)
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
