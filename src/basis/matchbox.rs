//! The tables behind the Herwig plugin, whose caller asks for one number at a time.
//!
//! Legs are counted from 0: leg k is parton k + 1 of the all-orders trace basis, in QCD.

use once_cell::unsync::OnceCell;

use super::{ColBasis, TraceOrder};
use crate::classic::{
    Amplitude, Expansion, Gram, LargeNc, Method, Parameters, Parton, PartonKind, Structure,
};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The upper triangle of the scalar product matrix, row after row as Herwig reads it, as indices into its distinct values.
pub(crate) struct Products {
    pub(crate) values: Vec<f64>,
    pub(crate) triangle: Vec<u32>,
}

/// The entries of a matrix column that are not zero, each after its row.
pub(crate) type SparseColumn = smallvec::SmallVec<[(usize, f64); 2]>;

/// How one leg turns into two, and what the other legs are called afterwards.
pub(crate) struct Radiation<'a> {
    pub(crate) emitter: usize,
    pub(crate) products: [usize; 2],
    pub(crate) others: &'a [(usize, usize)],
}

pub(crate) struct MatchboxBasis {
    order: TraceOrder,
    basis: ColBasis,
    products: OnceCell<Products>,
}

impl MatchboxBasis {
    pub(crate) fn new(quarks: usize, gluons: usize) -> Result<Self> {
        let order = TraceOrder::new(quarks, gluons)?;
        // Half a matrix of doubles is Herwig's, and half a matrix of indices ours.
        memory::require(6.0 * (order.len() as f64).powi(2), || {
            format!("the scalar product matrix of {order}")
        })?;
        Ok(Self { order, basis: ColBasis::from_order(&order)?, products: OnceCell::new() })
    }

    pub(crate) fn structures(&self) -> impl ExactSizeIterator<Item = &Structure> {
        self.basis.vectors.iter().map(|vector| &vector.terms[0])
    }

    fn leg_count(&self) -> usize {
        2 * self.order.quarks() + self.order.gluons()
    }

    fn parton(&self, leg: usize) -> Result<Parton> {
        if leg >= self.leg_count() {
            refuse!(Invalid, "there is no leg {leg} among {}", self.leg_count());
        }
        Ok(leg as Parton + 1)
    }

    fn kind(&self, parton: Parton) -> Result<PartonKind> {
        self.basis.vectors[0].terms[0].kind_of(parton)
    }

    pub(crate) fn products(&self) -> Result<&Products> {
        self.products.get_or_try_init(|| {
            let (size, legs) = (self.order.len(), self.basis.legs()?);
            let skeletons = Expansion::new(&self.basis.vectors, &legs)?.skeletons;
            let gram = Gram::new(&skeletons, &skeletons, self.basis.kind.pairing(&legs, Method::Memoised)?)?;
            let mut triangle = memory::filled(size * (size + 1) / 2, 0, || self.order.to_string())?;
            let indices = gram.indices();
            let mut cursor = gram.pattern.cursor(&indices);
            let mut whole = memory::filled(size, 0, || self.order.to_string())?;
            for row in gram.pattern.row_order() {
                cursor.fill(row, &mut whole)?;
                triangle[row * (2 * size + 1 - row) / 2..][..size - row].copy_from_slice(&whole[row..]);
            }
            Ok(Products { values: gram.evaluate(&Parameters::default())?, triangle })
        })
    }

    /// The scalar products at large Nc: different vectors are orthogonal, and a square keeps its leading
    /// term, with CF = TR Nc.
    pub(crate) fn leading_products(&self) -> Result<Vec<SparseColumn>> {
        let column = |(index, norm): (usize, crate::classic::Polynomial)| {
            let leading = Parameters::default().evaluate_real(&norm.leading(LargeNc::Strict)?)?;
            Ok(smallvec::smallvec![(index, leading)])
        };
        self.basis.norms(Method::Memoised)?.into_iter().enumerate().map(column).collect()
    }

    /// For each vector, leg and second leg: whether the second stands directly after the first.
    pub(crate) fn connections(&self) -> Result<Vec<bool>> {
        let partons = 1..=self.leg_count() as Parton;
        let pairs: Vec<_> = partons.clone().flat_map(|a| partons.clone().map(move |b| (a, b))).collect();
        let follows = |at: usize| {
            let (a, b) = pairs[at % pairs.len()];
            self.basis.vectors[at / pairs.len()].terms[0].follows(a, b)
        };
        memory::try_collected((0..self.order.len() * pairs.len()).map(follows), || self.order.to_string())
    }

    /// Turns pairs of legs, before and after, into a look-up from parton to parton.
    fn renaming(&self, after: &Self, pairs: &[(usize, usize)]) -> Result<Vec<(Parton, Parton)>> {
        pairs.iter().map(|&(old, new)| Ok((self.parton(old)?, after.parton(new)?))).collect()
    }

    /// Renames an amplitude by the first pair that fits each parton, and finds its terms in this basis.
    fn locate(&self, mut amplitude: Amplitude, renaming: &[(Parton, Parton)]) -> Result<SparseColumn> {
        amplitude.rename(|parton| Some(renaming.iter().find(|pair| pair.0 == parton)?.1))?;
        let located = |term: &Structure| match self.order.index_of(term) {
            Some(index) => Ok((index, Parameters::default().evaluate_real(&term.factor)?)),
            None => refuse!(Mismatch, "renaming the legs leads to {term}, which is not in {}", self.order),
        };
        amplitude.terms.iter().map(located).collect()
    }

    /// The index that each vector has once its legs are renamed.
    pub(crate) fn index_change(&self, legs: &[(usize, usize)]) -> Result<Vec<usize>> {
        let renaming = self.renaming(self, legs)?;
        self.basis.vectors.iter().map(|vector| Ok(self.locate(vector.clone(), &renaming)?[0].0)).collect()
    }

    /// What each vector turns into, in the basis `after`. A gluon splits if it does not stay a gluon.
    pub(crate) fn radiate(&self, after: &Self, radiation: &Radiation) -> Result<Vec<SparseColumn>> {
        let emitter = self.parton(radiation.emitter)?;
        let [mut first, mut second] =
            [after.parton(radiation.products[0])?, after.parton(radiation.products[1])?];
        let splits = self.kind(emitter)? == PartonKind::Gluon && after.kind(first)? != PartonKind::Gluon;
        if after.kind(second)? != if splits { PartonKind::Antiquark } else { PartonKind::Gluon } {
            std::mem::swap(&mut first, &mut second);
        }
        let new = self.leg_count() as Parton + 1;
        let mut renaming = vec![(emitter, first), (new, second)];
        renaming.extend(self.renaming(after, radiation.others)?);
        let radiated = |structure: &Structure| match splits {
            true => structure.split_gluon(emitter, emitter, new),
            false => structure.emit_gluon(emitter, new),
        };
        self.structures().map(|structure| after.locate(radiated(structure)?, &renaming)).collect()
    }
}
