//! The factors of a term apart from its fraction: powers of TR, Nc, CF, sums in Nc and symbols, i, and square roots.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::carried::Word;
use super::nc_sum::NcSum;
use crate::classic::{Powers, add_powers};
use crate::error::{Result, refuse};

/// A product of such factors. Terms that have the same unit can be collected.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Unit {
    /// The powers of TR, Nc and CF.
    pub(crate) powers: Powers,
    pub(crate) is_imaginary: bool,
    /// The other factors, which nearly all terms lack.
    rest: Option<Arc<Rest>>,
}

/// The factors that ColorFull's polynomials do not have. No power in it is zero.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rest {
    /// The factors that are not colour, apart from plain symbols.
    pub(super) word: Word,
    /// The user's symbols, with their powers.
    pub(super) symbols: BTreeMap<Arc<str>, i32>,
    /// Polynomials in Nc, each with twice its power, so that a square root has 1.
    pub(super) sums: BTreeMap<NcSum, i32>,
    /// Whether it has the square roots of TR and of Nc.
    pub(super) roots: [bool; 2],
    /// It has the square root of this, which has no square factor.
    pub(super) radicand: BigInt,
}

impl Default for Rest {
    fn default() -> Self {
        let (symbols, sums) = Default::default();
        Self { word: Word::default(), symbols, sums, roots: [false; 2], radicand: BigInt::one() }
    }
}

impl Rest {
    /// Whether it has symbols or carried factors.
    pub(super) fn has_names(&self) -> bool {
        !self.symbols.is_empty() || !self.word.is_empty()
    }

    /// Whether a square root has Nc or TR under it.
    pub(super) fn has_symbolic_root(&self) -> bool {
        self.roots != [false; 2] || self.sums.values().any(Integer::is_odd)
    }
}

pub(super) fn add_power<K: Ord + Clone>(powers: &mut BTreeMap<K, i32>, base: &K, more: i32) -> Result<()> {
    match powers.get(base).map_or(Some(more), |power| power.checked_add(more)).filter(|&sum| sum != i32::MIN)
    {
        Some(0) => powers.remove(base),
        Some(sum) => powers.insert(base.clone(), sum),
        None => refuse!(TooLarge, "a power is beyond the limit of 32 bits"),
    };
    Ok(())
}

impl Unit {
    pub(crate) const ONE: Self = Self::new([0; 3]);
    pub(super) const I: Self = Self { powers: [0; 3], is_imaginary: true, rest: None };

    pub(crate) const fn new(powers: Powers) -> Self {
        Self { powers, is_imaginary: false, rest: None }
    }

    pub(crate) fn with_powers(&self, powers: Powers) -> Self {
        Self { powers, ..self.clone() }
    }

    pub(super) fn rest(&self) -> Option<&Rest> {
        self.rest.as_deref()
    }

    pub(super) fn with_rest(&self, change: impl FnOnce(&mut Rest)) -> Self {
        let mut rest = self.copy_of_rest();
        change(&mut rest);
        self.with_new_rest(rest)
    }

    /// This and the next are apart from `with_rest`, so that they are not compiled for each of its callers.
    fn copy_of_rest(&self) -> Rest {
        self.rest().cloned().unwrap_or_default()
    }

    fn with_new_rest(&self, rest: Rest) -> Self {
        Self { rest: (rest != Rest::default()).then(|| rest.into()), ..*self }
    }

    pub(super) fn without_word(&self) -> Self {
        match self.rest() {
            Some(Rest { word, symbols, sums, roots, radicand }) if !word.is_empty() => {
                let is_needed =
                    !symbols.is_empty() || !sums.is_empty() || *roots != [false; 2] || !radicand.is_one();
                if is_needed { self.with_rest(|rest| rest.word = Word::default()) } else { self.split().0 }
            }
            _ => self.clone(),
        }
    }

    /// It is the product of these two, of which the first has only powers and i.
    pub(super) fn split(&self) -> (Self, Self) {
        (Self { rest: None, ..*self }, Self { rest: self.rest.clone(), ..Self::ONE })
    }

    pub(super) fn sums(&self) -> impl Iterator<Item = (&NcSum, i32)> {
        self.rest().into_iter().flat_map(|rest| &rest.sums).map(|(sum, &power)| (sum, power))
    }

    /// What is left beside a ratio of polynomials in Nc.
    pub(super) fn irrational_part(&self) -> Self {
        let [tr, _, cf] = self.powers;
        self.with_powers([tr, 0, cf])
            .with_rest(|rest| rest.sums.retain(|_, twice| std::mem::replace(twice, 1).is_odd()))
    }

    /// The most that an integer from [`Self::times`] can be.
    pub(crate) fn radicand(&self) -> BigInt {
        self.rest().map_or_else(BigInt::one, |rest| rest.radicand.clone())
    }

    /// Whether it is i, the root of a number, both or neither.
    pub(super) fn is_number(&self) -> bool {
        self.powers == [0; 3]
            && self
                .rest()
                .is_none_or(|rest| !rest.has_names() && rest.sums.is_empty() && rest.roots == [false; 2])
    }

    /// The product, and the integer that comes out of the roots and of i, unless that is 1.
    pub(crate) fn times(&self, other: &Self) -> Result<(Self, Option<BigInt>)> {
        let mut powers = add_powers(self.powers, other.powers)?;
        let mut integer = (self.is_imaginary && other.is_imaginary).then(|| -BigInt::one());
        let mut rest = self.rest.as_ref().or(other.rest.as_ref()).cloned();
        if let Some((left, more)) = self.rest().zip(other.rest()) {
            let (mut both, common) = (left.clone(), left.radicand.gcd(&more.radicand));
            both.word.append(&more.word)?;
            more.symbols.iter().try_for_each(|(name, &power)| add_power(&mut both.symbols, name, power))?;
            more.sums.iter().try_for_each(|(sum, &power)| add_power(&mut both.sums, sum, power))?;
            let squared = |at: usize| i32::from(left.roots[at] && more.roots[at]);
            powers = add_powers(powers, [squared(0), squared(1), 0])?;
            both.roots = [0, 1].map(|at| left.roots[at] != more.roots[at]);
            both.radicand = (&left.radicand / &common) * (&more.radicand / &common);
            if both.radicand.bits() > super::MAX_BITS {
                refuse!(TooLarge, "a square root would have more than {} digits", super::MAX_BITS * 3 / 10);
            }
            integer = Some(integer.map_or(common.clone(), |sign| sign * common));
            rest = (both != Rest::default()).then(|| both.into());
        }
        Ok((Self { powers, is_imaginary: self.is_imaginary != other.is_imaginary, rest }, integer))
    }
}
