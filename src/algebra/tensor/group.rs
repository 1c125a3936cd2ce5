//! The gauge groups, and what the invariants are in each.

use std::fmt;
use std::str::FromStr;

use super::atom::{Atom, Fresh, Pieces};
use super::kinds::IndexKind;
use super::sweep::Fierz;
use super::{network, symmetrised};
use crate::algebra::exact::{Exact, ExactParameters, Symbol};
use crate::algebra::invariants::{Invariant, Kind, Quarks, Reducer, Rep};
use crate::error::{Error, Result, refuse};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Family {
    #[default]
    Unitary,
    Orthogonal,
    Symplectic,
    G2,
    Any,
}

/// SU(N), SO(N), Sp(N) or G2, with the quarks in the defining representation, or else [any](Self::ANY) group.
///
/// N is the number of a quark's colours, which answers call Nc. It may be left open. The default is SU(N).
///
/// ```
/// use colorfull::{ColorFactor, FactorRequest, Values};
///
/// let factor = ColorFactor::evaluate("Tr(a,b,a,b)", &FactorRequest { casimirs: true, ..FactorRequest::default() })?;
/// let so7 = Values { group: Some("SO(7)".parse()?), ..Values::default() };
/// assert_eq!(factor.answer(factor.notation().into(), &so7)?.to_string(), "NA*TR*(2*CF - CA)/2 = 21/8");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GaugeGroup {
    family: Family,
    colours: Option<u32>,
}

impl GaugeGroup {
    /// Any simple group, with the quarks in any one irreducible representation. Its answers are in NA, NR, TR, CF, CA
    /// and contractions of symmetrised traces.
    pub const ANY: Self = Self { family: Family::Any, colours: None };

    /// G2, whose quarks have seven colours.
    pub const G2: Self = Self { family: Family::G2, colours: Some(7) };

    /// The member of this family that has so many colours. For [`Self::ANY`] that is the one of SU(N).
    pub(crate) fn with_nc(self, nc: &Exact) -> Result<Self> {
        let whole = ExactParameters::new(nc, &Exact::one()).ok().and_then(|values| values.whole_nc());
        let colours = whole.and_then(|nc| u32::try_from(nc).ok());
        let family = if self == Self::ANY { Family::Unitary } else { self.family };
        let is_member = |&n: &u32| match family {
            Family::Orthogonal => n >= 3,
            Family::Symplectic => n >= 2 && n % 2 == 0,
            _ => n >= 2,
        };
        match colours.filter(is_member) {
            colours if self.colours.is_some() && self.colours != colours => {
                refuse!(Invalid, "the group is {self}, but Nc = {nc}")
            }
            None => refuse!(
                Invalid,
                "there is no {} for N = {nc}: N is the size of the quarks' matrices, from 2 on for SU, from 3 on for SO, and even for Sp",
                Self { family, colours: None }
            ),
            colours => Ok(Self { family, colours }),
        }
    }

    /// The number of a quark's colours, unless that is left open.
    pub fn nc(self) -> Option<u32> {
        self.colours
    }

    /// Puts this group's values in for the invariants. Nc and TR stay symbols.
    pub(crate) fn specialise(self, polynomial: &Exact) -> Result<Exact> {
        if self == Self::ANY || !polynomial.has_invariants() {
            return Ok(polynomial.clone());
        }
        polynomial.with_symbols_replaced(|name| match (Symbol::named(name), Invariant::of_symbol(name)) {
            (Some(symbol), _) => self.value_of(symbol).map(Some),
            (_, invariant) => invariant.map(|invariant| self.value_of_contraction(&invariant)).transpose(),
        })
    }

    /// Puts in this group's values for the invariants, the given TR, and Nc if the group has one.
    pub(crate) fn value(self, polynomial: &Exact, tr: &Exact) -> Result<Exact> {
        let specialised = self.specialise(polynomial)?;
        let parameters = ExactParameters::new(&i64::from(self.colours.unwrap_or(1)).into(), tr)?;
        if self.colours.is_some() { specialised.value(&parameters) } else { specialised.with_tr(&parameters) }
    }

    /// The parameters of an SU(N) whose N is given.
    pub(crate) fn unitary_parameters(self, tr: &Exact) -> Result<Option<ExactParameters>> {
        self.colours
            .filter(|_| self.is_unitary())
            .map(|n| ExactParameters::new(&i64::from(n).into(), tr))
            .transpose()
    }

    /// Checks that Nc is this group's N, if it has one.
    pub(crate) fn require_parameters(self, parameters: &ExactParameters) -> Result<()> {
        self.colours.map_or(Ok(()), |_| self.with_nc(&parameters.nc()).map(drop))
    }

    /// Checks that an answer for this group has a value in another.
    pub(crate) fn require_member(self, other: Self) -> Result<()> {
        if self != Self::ANY && self != other && (self.family != other.family || self.colours.is_some()) {
            refuse!(Mismatch, "the result is for {self}, so it has no value in {other}");
        }
        Ok(())
    }

    pub(crate) fn is_unitary(self) -> bool {
        self.family == Family::Unitary
    }

    pub(crate) fn require_unitary(self, what: &str) -> Result<()> {
        if !self.is_unitary() {
            refuse!(Invalid, "{what} is only for SU(N), and not for {self}");
        }
        Ok(())
    }

    /// Whether a quark's index may be summed with another quark's.
    pub(super) fn has_real_quarks(self) -> bool {
        self.family == Family::Orthogonal
    }

    pub(super) fn fierz(self) -> Option<Fierz> {
        match self.family {
            Family::Unitary => Some(Fierz::Unitary),
            Family::Orthogonal => Some(Fierz::Orthogonal),
            Family::Symplectic => Some(Fierz::Symplectic),
            Family::G2 | Family::Any => None,
        }
    }

    pub(crate) fn quarks(self) -> Quarks {
        match (self.family, self.colours) {
            (Family::G2, _) => Quarks::OfG2,
            (Family::Orthogonal | Family::Symplectic, _) | (Family::Unitary, Some(2)) => {
                Quarks::SelfConjugate
            }
            _ => Quarks::Any,
        }
    }

    pub(crate) fn value_of(self, symbol: Symbol) -> Result<Exact> {
        let values = match self.family {
            Family::Unitary => ["Nc CF/TR", "Nc", "CF", "2 TR Nc"],
            Family::Orthogonal => ["Nc (Nc - 1)/2", "Nc", "TR (Nc - 1)/2", "TR (Nc - 2)"],
            Family::Symplectic => ["Nc (Nc + 1)/2", "Nc", "TR (Nc + 1)/2", "TR (Nc + 2)"],
            Family::G2 => ["14", "7", "2 TR", "4 TR"],
            Family::Any => return Ok(Exact::symbol(symbol.name())),
        };
        values[symbol as usize].parse()
    }

    /// For [`Self::ANY`] it is written in the preferred invariants.
    pub(crate) fn value_of_contraction(self, invariant: &Invariant) -> Result<Exact> {
        let (graph, factor) = (invariant.graph(), Exact::i().power(-invariant.structure_constants())?);
        let Some(fierz) = self.fierz() else {
            let terms = Reducer::new(self.quarks()).reduce(graph)?;
            return self.specialise(&terms.into_iter().map(|term| term.1).sum::<Exact>().times(&factor)?);
        };
        let (mut pieces, mut fresh) = (Pieces::default(), Fresh(1 << 16));
        // Of two traces, the longer makes the other symmetric. A third that has two gluons is only a delta.
        let mut by_length = Vec::from_iter(0..graph.nodes.len());
        by_length.sort_by_key(|&at| graph.nodes[at].legs.len());
        let ordered = match by_length[..] {
            _ if invariant.structure_constants() > 0 => None,
            [shorter, _] => Some(shorter),
            [delta, shorter, _] if graph.nodes[delta].legs.len() == 2 => Some(shorter),
            _ => None,
        };
        for (at, node) in graph.nodes.iter().enumerate() {
            let gluons = Vec::from_iter(node.legs.iter().map(|&leg| leg.into()));
            match node.kind {
                Kind::Trace(rep) if ordered == Some(at) => {
                    symmetrised::add_ordered(&mut pieces, rep, &gluons, &mut fresh)?
                }
                kind => {
                    let atom = [Rep::Quark, Rep::Adjoint]
                        .into_iter()
                        .find(|&rep| kind == Kind::Trace(rep))
                        .map_or(Atom::F, Atom::Symmetrised);
                    atom.add_to(&mut pieces, &gluons, IndexKind::Gluon, &mut fresh, fierz)?;
                }
            }
        }
        Ok(network::contract(pieces.vertices, fierz, &mut |_| crate::runtime::interrupt::check())?
            .into_scalar())
    }
}

impl FromStr for GaugeGroup {
    type Err = Error;

    /// `SU(N)`, `SO(N)` or `Sp(N)`, perhaps with a number for N, or `G2`, in any case. The brackets may be left out.
    fn from_str(text: &str) -> Result<Self> {
        let name =
            text.replace(|c: char| c.is_whitespace() || c == '_', "").to_lowercase().replace("usp", "sp");
        let (letters, size) = name.split_at_checked(2).unwrap_or_default();
        let size = size.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(size);
        let families = [("su", Family::Unitary), ("so", Family::Orthogonal), ("sp", Family::Symplectic)];
        match (families.into_iter().find(|known| known.0 == letters), size.parse::<u32>()) {
            _ if matches!(&*name, "g2" | "g(2)") => Ok(Self::G2),
            (Some((_, family)), _) if matches!(size, "n" | "nc") => Ok(Self { family, colours: None }),
            (Some((_, family)), Ok(colours)) => {
                Self { family, colours: None }.with_nc(&i64::from(colours).into())
            }
            _ => refuse!(
                Invalid,
                "there is no group \"{text:.40}\": there are SU(N), SO(N) and Sp(N), with N as it is or a number, and G2. An answer in Casimirs holds for all others"
            ),
        }
    }
}

impl fmt::Display for GaugeGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = match self.family {
            Family::Unitary => "SU",
            Family::Orthogonal => "SO",
            Family::Symplectic => "Sp",
            Family::G2 => return f.write_str("G2"),
            Family::Any => return f.write_str("a general group"),
        };
        write!(f, "{letters}({})", self.colours.map_or("N".into(), |n| n.to_string()))
    }
}
