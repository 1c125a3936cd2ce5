//! How each notation writes tensors and symbols.

use super::atom::Atom;
use crate::error::{Result, refuse};
use crate::exact::{Exact, Style};

/// The ways to write colour tensors. docs/notations.md has the same examples in each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Notation {
    /// `[{1,3,2}(4,5)f(6,7,8)]`.
    #[default]
    ColorFull,
    /// That of UFO models and MadGraph: `T(a,i,j)*Tr(b,c)*f(x,y,z)`.
    Ufo,
    /// `SUNTF[{a},i,j] SUNTrace[SUNT[b].SUNT[c]] SUNF[x,y,z]`.
    FeynCalc,
    /// That of FORM's color.h, whose `T` has the quark indices first: `T(i,j,a)`.
    Form,
}

impl std::str::FromStr for Notation {
    type Err = crate::Error;

    /// `colorfull`, `ufo`, `madgraph`, `feyncalc` or `form`, in any case.
    fn from_str(name: &str) -> Result<Self> {
        Ok(match &*name.to_lowercase() {
            "colorfull" => Self::ColorFull,
            "ufo" | "madgraph" => Self::Ufo,
            "feyncalc" => Self::FeynCalc,
            "form" => Self::Form,
            _ => refuse!(
                Invalid,
                "there is no notation \"{name:.40}\": there are colorfull, ufo, madgraph, feyncalc and form"
            ),
        })
    }
}

impl Notation {
    pub(crate) fn style(self) -> Style {
        let starred = Style::STARRED;
        match self {
            Self::ColorFull => Style::COLORFULL,
            Self::Ufo => starred,
            Self::FeynCalc => Style { symbols: ["TR", "SUNN", "CF"], ..starred.for_mathematica() },
            Self::Form => Style { symbols: ["I2R", "NR", "cR"], i: "i_", ..starred },
        }
    }

    /// A polynomial as one would write it by hand, such as `2*TR*Nc*(Nc^2 - 1)`.
    pub fn spell(self, polynomial: &Exact) -> Result<String> {
        polynomial.spelled(self.style())
    }

    /// For any notation but ColorFull's. A line without its two ends is a matrix, as FeynCalc has them.
    pub(super) fn spell_atom(self, atom: Atom, indices: &[String], is_matrix: bool) -> String {
        let (gluons, ends) = indices.split_at(indices.len() - if atom == Atom::Line { 2 } else { 0 });
        let all = indices.join(",");
        if self == Self::FeynCalc {
            let chain = Vec::from_iter(gluons.iter().map(|gluon| format!("SUNT[{gluon}]"))).join(".");
            return match atom {
                _ if is_matrix => chain,
                Atom::Line if gluons.is_empty() => format!("SUNFDelta[{all}]"),
                Atom::Line => format!("SUNTF[{{{}}},{}]", gluons.join(","), ends.join(",")),
                Atom::Trace => format!("SUNTrace[{chain}]"),
                Atom::F => format!("SUNF[{all}]"),
                Atom::D => format!("SUND[{all}]"),
                _ => format!("SUNDelta[{all}]"),
            };
        }
        let delta = if self == Self::Form { "d_" } else { "Identity" };
        let name = match atom {
            Atom::Line if gluons.is_empty() => delta,
            Atom::Line if self == Self::Form => return format!("T({},{})", ends.join(","), gluons.join(",")),
            _ => Atom::UFO_NAMES
                .iter()
                .find(|entry| entry.1 == atom && atom != Atom::Delta)
                .map_or(delta, |entry| entry.0),
        };
        format!("{name}({all})")
    }
}

impl Atom {
    pub(crate) const UFO_NAMES: [(&str, Self); 10] = [
        ("T", Self::Line),
        ("Tr", Self::Trace),
        ("f", Self::F),
        ("d", Self::D),
        ("Identity", Self::Delta),
        ("Epsilon", Self::Epsilon),
        ("EpsilonBar", Self::EpsilonBar),
        ("K6", Self::K6),
        ("K6Bar", Self::K6Bar),
        ("T6", Self::SextetLine),
    ];
}
