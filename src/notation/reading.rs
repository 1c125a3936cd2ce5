//! What the caller says about a text: its notation, its symbols and its group.

use super::decoded::shortened;
use super::definitions::Definition;
use super::tables::Notation;
use crate::algebra::{Exact, GaugeGroup};
use crate::basis::PartonList;
use crate::error::{Result, refuse};

/// How a text is to be read.
///
/// ```
/// use colorfull::{ColorFactor, FactorRequest, Notation, Reading};
///
/// let reading = Reading::from(Some(Notation::Ufo)).with_symbols(["nf"])?;
/// let factor = ColorFactor::evaluate("nf*Tr(a,a)/(Nc + 1)", &FactorRequest { reading, ..FactorRequest::default() })?;
/// assert_eq!(factor.text(Notation::Ufo.into())?, "nf*TR*(Nc - 1)");
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Reading {
    pub(crate) notation: Option<Notation>,
    pub(crate) symbols: Vec<String>,
    pub(crate) carries: bool,
    pub(crate) definitions: Vec<Definition>,
    /// How many definitions the text stands in.
    pub(crate) depth: usize,
    /// Whether the expression is going to be conjugated, and its carried factors with it.
    pub(crate) conjugates: bool,
    /// Whether integers are the numbers of partons, as in a basis, and never fixed colours.
    pub(crate) has_partons: bool,
    /// The partons of a basis, if they have been listed.
    pub(crate) partons: Option<PartonList>,
    /// Whether `T1`, `T2` and so on are the colour charges of partons.
    pub(crate) has_charges: bool,
    /// CF, CA and the other invariants stand for this group's.
    pub(crate) group: GaugeGroup,
    pub(crate) tr: Option<Exact>,
    pub(crate) is_exact: bool,
    pub(crate) is_from_old_pickle: bool,
}

/// Without a notation, the text must show which it is.
impl From<Option<Notation>> for Reading {
    fn from(notation: Option<Notation>) -> Self {
        Self { notation, ..Self::default() }
    }
}

impl Reading {
    /// A denominator or a root whose terms differ in their powers of TR gets this value for TR, in place of 1/2.
    pub fn with_tr(self, tr: Option<Exact>) -> Self {
        Self { tr, ..self }
    }

    /// Lists the partons of a basis. That gives lone deltas their kinds, and may add colourless partons.
    pub fn with_partons(self, partons: Option<PartonList>) -> Self {
        Self { partons, ..self }
    }

    /// Says whether exact entries will be asked of a basis. It changes no result, but spares a second reading of a file in
    /// ColorFull's notation, whose coefficients are otherwise read as doubles first.
    pub fn exactly(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }

    /// For the text in a pickle of version 0.1. Where it could mean two things, it keeps the meaning that it had then.
    pub fn of_old_pickle(self) -> Self {
        Self { is_from_old_pickle: true, ..self }
    }

    /// Says whether every name that is not known is carried along into the answer, with its arguments.
    pub fn carrying(self, carries: bool) -> Self {
        Self { carries, ..self }
    }

    pub(crate) fn define(&mut self, text: &[u8], file: Option<&std::path::Path>) -> Result<()> {
        Definition::all_of(text, file).map(|more| self.definitions.extend(more))
    }

    /// Declares names that stand for real numbers, and that are carried along into the answer, with any arguments.
    pub fn with_symbols(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        for name in names {
            let name = name.as_ref().trim();
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || c == '_')
            {
                let rule = "a name has a letter, and then letters, digits and _";
                refuse!(Invalid, "'{}' cannot be a symbol: {rule}", shortened(name));
            }
            let is_taken =
                |notation: &Notation| notation.symbol(name).is_some() || name.eq_ignore_ascii_case("sqrt");
            if Notation::ALL.iter().any(is_taken) {
                refuse!(Invalid, "'{name}' has a meaning already, so it cannot be a symbol of your own");
            }
            self.symbols.push(name.into());
        }
        Ok(self)
    }
}
