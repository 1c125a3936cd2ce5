//! The partons of a process, as a generator lists them.

use std::fmt;
use std::sync::Arc;

use super::TraceOrder;
use crate::algebra::IndexKind::{self, Antiquark, Gluon, Quark, Singlet};
use crate::classic::{Legs, Parton, Partons};
use crate::error::{Result, refuse};

/// The most partons, and the most ends of lines that they may have together.
const MOST: [usize; 2] = [100, 40];

/// The representation of each parton. They are numbered from 1 as listed, and a colourless one keeps its number.
///
/// ```
/// use colorfull::{Basis, BasisChoice, PartonList};
///
/// let top_pair = PartonList::from_codes(&[8, 8, 3, -3])?;
/// assert_eq!(Basis::of(&top_pair, &BasisChoice::default())?.vector(0)?, "[{3,1,2,4}]");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PartonList(Arc<[IndexKind]>);

impl PartonList {
    /// From UFO's codes: 1, 3, 6, 8 and 10, with a minus sign for a conjugate. All partons count as outgoing.
    pub fn from_codes(codes: &[i32]) -> Result<Self> {
        let kind = |&code: &i32| match IndexKind::ALL.into_iter().find(|kind| kind.code() == code) {
            Some(kind) => Ok(kind),
            None => refuse!(
                Invalid,
                "no representation has the code {code}: there are 1, 3, -3, 6, -6, 8, 10 and -10"
            ),
        };
        let list = Self::new(codes.iter().map(kind).collect::<Result<_>>()?)?;
        if list.coloured().next().is_none() {
            refuse!(Invalid, "no parton has colour: the list needs codes such as 3, -3 or 8");
        }
        Ok(list)
    }

    fn new(kinds: Arc<[IndexKind]>) -> Result<Self> {
        let ends: usize = kinds.iter().flat_map(|kind| kind.lines()).sum();
        if kinds.len() > MOST[0] || ends > MOST[1] {
            let [partons, most] = MOST;
            refuse!(
                TooLarge,
                "{} partons with {ends} quark and antiquark lines are too many: the limits are {partons} and {most}",
                kinds.len()
            );
        }
        Ok(Self(kinds))
    }

    /// The numbering of ColorFull: quarks are 1, 3, …, antiquarks 2, 4, …, and the gluons follow.
    pub fn standard(quarks: usize, gluons: usize) -> Result<Self> {
        if quarks.saturating_add(gluons) > MOST[1] / 2 {
            TraceOrder::new(quarks, gluons)?;
        }
        Self::new([[Quark, Antiquark].repeat(quarks), vec![Gluon; gluons]].concat().into())
    }

    /// From partons in ascending order. The numbers that are left out become colourless partons.
    pub(crate) fn of_partons(partons: &[(Parton, IndexKind)]) -> Result<Self> {
        if let Some((parton, _)) = partons.iter().find(|parton| !(1..=MOST[0] as Parton).contains(&parton.0))
        {
            refuse!(
                Invalid,
                "a list of partons has the numbers 1 to {}, but there is parton {parton}",
                MOST[0]
            );
        }
        let kind =
            |number| partons.iter().find(|parton| parton.0 == number).map_or(Singlet, |parton| parton.1);
        Self::new((1..=partons.last().map_or(0, |last| last.0)).map(kind).collect())
    }

    /// The kind of each parton, from parton 1 on.
    pub fn kinds(&self) -> &[IndexKind] {
        &self.0
    }

    /// UFO's code of each parton.
    pub fn codes(&self) -> Vec<i32> {
        self.0.iter().map(|kind| kind.code()).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn numbered(&self) -> impl Iterator<Item = (Parton, IndexKind)> + Clone {
        (1..).zip(self.0.iter().copied())
    }

    pub(crate) fn coloured(&self) -> impl Iterator<Item = (Parton, IndexKind)> + Clone {
        self.numbered().filter(|parton| parton.1 != Singlet)
    }

    pub(crate) fn kind_of(&self, parton: Parton) -> Option<IndexKind> {
        self.0.get((parton as usize).wrapping_sub(1)).copied()
    }

    pub(crate) fn count(&self, kind: IndexKind) -> usize {
        self.0.iter().filter(|&&other| other == kind).count()
    }

    /// The numbers of quark pairs and of gluons, if products of lines can hold these partons.
    pub(crate) fn counts(&self) -> Option<(usize, usize)> {
        let [quarks, antiquarks, gluons, singlets] =
            [Quark, Antiquark, Gluon, Singlet].map(|kind| self.count(kind));
        (quarks == antiquarks && 2 * quarks + gluons + singlets == self.len()).then_some((quarks, gluons))
    }

    /// The products of lines that so many loops need, in the standard numbering.
    pub(crate) fn trace_order(&self, loops: usize) -> Result<TraceOrder> {
        let Some((quarks, gluons)) = self.counts() else {
            let cause = format!(
                "products of lines cannot hold {self}: they have only 3, -3, 8 and 1, and as many 3 as -3"
            );
            refuse!(Invalid, "{cause}", cure: "take `kind multiplet`, or write the vectors in a file")
        };
        TraceOrder::to_loops(quarks, gluons, loops)
    }

    /// The quarks, antiquarks and gluons.
    pub(crate) fn legs(&self) -> Legs {
        let of_kind = |kind| {
            Partons::from_iter(self.numbered().filter(|parton| parton.1 == kind).map(|parton| parton.0))
        };
        Legs { quarks: of_kind(Quark), antiquarks: of_kind(Antiquark), gluons: of_kind(Gluon) }
    }

    /// The partons that stand for 1, 2, 3, … of the [standard](Self::standard) list. Those of each kind keep their order.
    pub(crate) fn in_standard_order(&self) -> Vec<Parton> {
        self.legs().in_standard_order()
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.counts().is_some() && self.in_standard_order().into_iter().eq(1..=self.len() as Parton)
    }

    /// With one more gluon, as the last parton.
    pub fn after_emission(&self) -> Result<Self> {
        Self::new(self.0.iter().copied().chain([Gluon]).collect())
    }

    /// Without a gluon, and with a new quark and antiquark. These follow the last quark or antiquark, or else come first.
    pub fn after_splitting(&self, gluon: Parton) -> Result<Self> {
        if self.kind_of(gluon) != Some(Gluon) {
            let gluons = self.legs().gluons;
            let cause = match gluons[..] {
                [] => "there is no gluon".into(),
                [first, .., last] | [first @ last] if (last - first) as usize + 1 == gluons.len() => {
                    format!("the gluons are {first} to {last}")
                }
                _ => format!("the gluons are {gluons:?}"),
            };
            refuse!(Invalid, "parton {gluon} cannot split: {cause}");
        }
        let (mut kinds, quark) = (self.0.to_vec(), self.numbers_after_splitting(gluon, gluon).start);
        kinds.remove(gluon as usize - 1);
        kinds.splice(quark as usize - 1..quark as usize - 1, [Quark, Antiquark]);
        Self::new(kinds.into())
    }

    /// What a parton is called once a gluon has split. The gluon itself gives the new quark and antiquark.
    pub(crate) fn numbers_after_splitting(&self, gluon: Parton, parton: Parton) -> std::ops::Range<Parton> {
        let last = self
            .numbered()
            .filter(|parton| matches!(parton.1, Quark | Antiquark))
            .last()
            .map_or(0, |parton| parton.0);
        let without = |parton: Parton| parton - Parton::from(gluon < parton);
        let first = if parton == gluon {
            without(last) + 1
        } else {
            without(parton) + if parton > last { 2 } else { 0 }
        };
        first..first + 1 + Parton::from(parton == gluon)
    }
}

impl fmt::Display for PartonList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.counts().filter(|_| self.is_standard()) {
            Some((quarks, gluons)) => write!(f, "{quarks} quark pairs and {gluons} gluons"),
            None => {
                write!(f, "the partons {}", Vec::from_iter(self.codes().iter().map(i32::to_string)).join(","))
            }
        }
    }
}
