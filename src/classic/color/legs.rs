//! Which indices of a structure are free, and which are summed.

use std::fmt;

use smallvec::SmallVec;

use super::{AmplitudeIn, Parton, Partons, Place, StructureIn};
use crate::classic::Storage;
use crate::error::{Result, refuse};

/// The three representations that a parton can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PartonKind {
    /// The first entry of an open line.
    Quark,
    /// The last entry of an open line.
    Antiquark,
    /// Any other entry.
    Gluon,
}

/// The external partons of a colour structure, each kind in ascending order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Legs {
    pub(crate) quarks: Partons,
    pub(crate) antiquarks: Partons,
    pub(crate) gluons: Partons,
}

impl Legs {
    /// All partons, in ascending order.
    pub(crate) fn partons(&self) -> Vec<Parton> {
        let mut partons = [&self.quarks[..], &self.antiquarks, &self.gluons].concat();
        partons.sort_unstable();
        partons
    }

    /// Each quark with its antiquark, and then the gluons, as ColorFull numbers them.
    pub(crate) fn in_standard_order(&self) -> Vec<Parton> {
        let pairs =
            self.quarks.iter().zip(&self.antiquarks).flat_map(|(&quark, &antiquark)| [quark, antiquark]);
        pairs.chain(self.gluons.iter().copied()).collect()
    }

    /// The number of quark pairs plus gluons.
    pub(crate) fn items(&self) -> usize {
        self.quarks.len() + self.gluons.len()
    }

    /// Checks that a structure has just these external partons.
    pub(crate) fn require_of(&self, structure: &StructureIn<impl Storage>) -> Result<()> {
        let legs = structure.legs()?;
        if legs != *self {
            refuse!(Mismatch, "the partons do not match: {structure} has {legs}, where {self} are expected");
        }
        Ok(())
    }
}

impl fmt::Display for Legs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "quarks {:?}, antiquarks {:?} and gluons {:?}", self.quarks, self.antiquarks, self.gluons)
    }
}

/// A structure's indices, sorted into free and summed ones.
#[derive(Default)]
pub(crate) struct Indices {
    pub(crate) legs: Legs,
    pub(crate) summed_gluons: Partons,
    pub(crate) summed_quarks: Partons,
}

/// A bit for each number that stands in a role.
#[derive(Default)]
struct Roles {
    quarks: u128,
    antiquarks: u128,
    gluons: u128,
    summed_gluons: u128,
}

impl Roles {
    #[inline(always)]
    fn legs(&self) -> Legs {
        Legs {
            quarks: numbers(self.quarks & !self.antiquarks),
            antiquarks: numbers(self.antiquarks & !self.quarks),
            gluons: numbers(self.gluons & !self.summed_gluons),
        }
    }
}

#[inline(always)]
fn numbers(mut bits: u128) -> Partons {
    let mut numbers = Partons::new();
    while bits != 0 {
        numbers.push(bits.trailing_zeros() as Parton);
        bits &= bits - 1;
    }
    numbers
}

impl<S: Storage> StructureIn<S> {
    /// Whether the parton is a quark, an antiquark or a gluon where it first stands.
    #[inline]
    pub fn kind_of(&self, parton: Parton) -> Result<PartonKind> {
        Ok(self.kind_at(self.find(parton)?))
    }

    #[inline]
    pub(crate) fn kind_at(&self, (index, at): Place) -> PartonKind {
        match &self.lines[index] {
            line if line.open && at == 0 => PartonKind::Quark,
            line if line.open && at + 1 == line.partons.len() => PartonKind::Antiquark,
            _ => PartonKind::Gluon,
        }
    }

    /// The external partons. It fails if an index stands three times, or in two roles that cannot be summed.
    #[inline]
    pub(crate) fn legs(&self) -> Result<Legs> {
        match self.roles() {
            Some(roles) => Ok(roles.legs()),
            None => Ok(self.sorted_indices()?.legs),
        }
    }

    #[inline]
    pub(crate) fn indices(&self) -> Result<Indices> {
        let Some(roles) = self.roles() else { return self.sorted_indices() };
        let (summed_gluons, summed_quarks) =
            (numbers(roles.summed_gluons), numbers(roles.quarks & roles.antiquarks));
        Ok(Indices { legs: roles.legs(), summed_gluons, summed_quarks })
    }

    /// `None` if a number is too large for a bit, or an index stands where it must not.
    #[inline]
    fn roles(&self) -> Option<Roles> {
        let (mut roles, mut clashes) = (Roles::default(), 0);
        let bit = |parton: Parton| 1_u128.checked_shl(parton as u32);
        for line in self.lines() {
            match (line.open, line.partons()) {
                (true, &[quark, .., antiquark]) => {
                    let (quark, antiquark) = (bit(quark)?, bit(antiquark)?);
                    clashes |= roles.quarks & quark | roles.antiquarks & antiquark;
                    roles.quarks |= quark;
                    roles.antiquarks |= antiquark;
                }
                (true, [_]) => return None,
                _ => {}
            }
            for &gluon in line.gluons() {
                let gluon = bit(gluon)?;
                clashes |= roles.summed_gluons & gluon;
                roles.summed_gluons |= roles.gluons & gluon;
                roles.gluons |= gluon;
            }
        }
        (clashes | roles.gluons & (roles.quarks | roles.antiquarks) == 0).then_some(roles)
    }

    fn sorted_indices(&self) -> Result<Indices> {
        use PartonKind::{Antiquark, Gluon, Quark};
        let mut roles = SmallVec::<[(Parton, PartonKind); 24]>::new();
        for (index, line) in self.lines.iter().enumerate() {
            if line.open && line.partons.len() == 1 {
                refuse!(Invalid, "the open line {line} needs both a quark and an antiquark");
            }
            for (at, &parton) in line.partons.iter().enumerate() {
                roles.push((parton, self.kind_at((index, at))));
            }
        }
        roles.sort_unstable();
        let mut indices = Indices::default();
        for group in roles.chunk_by(|a, b| a.0 == b.0) {
            let parton = group[0].0;
            match group {
                [(_, Quark)] => indices.legs.quarks.push(parton),
                [(_, Antiquark)] => indices.legs.antiquarks.push(parton),
                [(_, Gluon)] => indices.legs.gluons.push(parton),
                [(_, Gluon), (_, Gluon)] => indices.summed_gluons.push(parton),
                [(_, Quark), (_, Antiquark)] => indices.summed_quarks.push(parton),
                [_, _] => refuse!(
                    Invalid,
                    "index {parton} stands twice in {self}, but not as two gluons or as a quark and an antiquark"
                ),
                _ => refuse!(
                    Invalid,
                    "index {parton} stands {} times in {self}; twice is the most",
                    group.len()
                ),
            }
        }
        Ok(indices)
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// The external partons, which all terms must share; `None` for an amplitude that is plainly zero.
    pub(crate) fn legs(&self) -> Result<Option<Legs>> {
        let mut legs = (!self.scalar.is_zero()).then(Legs::default);
        for term in self.terms.iter().filter(|term| !term.factor.is_zero()) {
            match &legs {
                Some(legs) => legs.require_of(term)?,
                None => legs = Some(term.legs()?),
            }
        }
        Ok(legs)
    }
}
