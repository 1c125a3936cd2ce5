//! Results that hold for one TR only, because its value has been put in.
//!
//! Such a result carries that value as a mark. Arithmetic may bring TR back in from other factors, so it is put in
//! again whenever the result is compared or printed.

use std::collections::BTreeSet;
use std::ops::BitOr;
use std::sync::Mutex;

use num_rational::BigRational as Rational;

use crate::error::{Result, refuse};
use crate::runtime::parallel;

/// The TR for which a result holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum FixedTr {
    #[default]
    Any,
    Only(&'static Rational),
    /// It is made of results for different values.
    Conflicting,
}

impl FixedTr {
    /// Each distinct value is stored once for the life of the process, so that arithmetic copies only a pointer.
    pub(super) fn at(tr: &Rational) -> Self {
        static VALUES: Mutex<BTreeSet<&Rational>> = Mutex::new(BTreeSet::new());
        let mut values = parallel::lock(&VALUES);
        let stored = values.get(tr).copied().unwrap_or_else(|| Box::leak(Box::new(tr.clone())));
        values.insert(stored);
        Self::Only(stored)
    }

    /// The value, if there is one. It fails for a conflict.
    pub(super) fn value(self) -> Result<Option<&'static Rational>> {
        match self {
            Self::Any => Ok(None),
            Self::Only(tr) => Ok(Some(tr)),
            Self::Conflicting => {
                let cure = "work them all out with the same `tr`";
                refuse!(Mismatch, "this combines results for different values of TR", cure: cure)
            }
        }
    }
}

impl BitOr for FixedTr {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        match (self, other) {
            (Self::Any, mark) | (mark, Self::Any) => mark,
            _ if self == other => self,
            _ => Self::Conflicting,
        }
    }
}
