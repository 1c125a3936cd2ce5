//! The notations, each as a table that the parser and the printer share.

use crate::algebra::{Atom, Exact, Rep, Style, Syntax};
use crate::classic::Parton;
use crate::error::{Error, Result, refuse};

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
    /// `SUNT[a,i,j] SUNT[b,c,0,0] SUNF[x,y,z]`.
    FormCalc,
}

/// How a tensor is written down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Spelling {
    /// The names.
    pub notation: Notation,
    /// Whether it has only traces and quark lines, and neither f, d nor a delta whose kind is left open.
    pub in_traces: bool,
}

impl From<Notation> for Spelling {
    fn from(notation: Notation) -> Self {
        Self { notation, in_traces: false }
    }
}

/// What a name with arguments means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    /// With the indices in UFO's order.
    Tensor(Atom),
    /// A line, as `(i,j,a,b)`.
    QuarksFirst,
    /// A line, as `[{a,b},i,j]`.
    ListedGluons,
    /// A line, or with `0,0` for its ends a trace.
    LineOrTrace,
    /// T^a_ij T^a_kl.
    GluonExchange,
    /// Says that an index is summed.
    SumOver,
    /// A product of generators, without its two indices.
    Matrix,
    MatrixProduct,
    MatrixTrace,
    Root,
    Complex,
    One,
    Conjugate,
    /// It changes only the form of its argument.
    Unchanged,
}

pub(crate) struct Grammar {
    /// The name by which it is asked for, and the one that messages use.
    pub(crate) names: [&'static str; 2],
    pub(crate) style: Style,
    pub(crate) brackets: [u8; 2],
    /// An answer is written with the first function that fits.
    pub(crate) functions: &'static [(&'static str, Function)],
    /// Functions that it reads, but never writes.
    aliases: &'static [(&'static str, Function)],
    /// The function that conjugates a carried factor.
    pub(crate) conjugate: &'static str,
    /// The symbols that only this notation has, each with its name in ColorFull's.
    pub(crate) symbols: &'static [(&'static str, &'static str)],
    /// What its names may have in front.
    pub(crate) prefix: Option<&'static str>,
    /// Whether an integer is one colour, and not the name of an index.
    pub(crate) has_fixed_colours: bool,
    /// What to write in place of a delta that could be a quark's or a gluon's.
    pub(crate) kinds_of_delta: &'static str,
}

const SYMBOLS: [(&str, &str); 8] = [
    ("Nc", "Nc"),
    ("TR", "TR"),
    ("CF", "CF"),
    ("CA", "CA"),
    ("I", "I"),
    ("NC", "Nc"),
    ("NA", "NA"),
    ("NR", "NR"),
];
const OF_QUARKS: Function = Function::Tensor(Atom::Symmetrised(Rep::Quark));
const OF_GLUONS: Function = Function::Tensor(Atom::Symmetrised(Rep::Adjoint));
const ROOTS: [&str; 3] = ["sqrt", "Sqrt", "sqrt_"];
/// Mathematica's functions, and those of its packages, that keep the value of their argument.
const REWRITINGS: &str = "SUNSimplify SUNFSimplify SUNFJacobi FCColorSimplify Explicit Contract Calc FCE FCI \
    FeynCalcExternal FeynCalcInternal Simplify FullSimplify Expand ExpandAll Factor Factor2 Together InputForm \
    StandardForm TraditionalForm ColourSimplify Mat";

const COLORFULL: Grammar = Grammar {
    names: ["colorfull", "ColorFull's"],
    style: Style::COLORFULL,
    brackets: *b"()",
    functions: &[],
    aliases: &[],
    conjugate: "conjugate",
    symbols: &[],
    prefix: None,
    has_fixed_colours: false,
    kinds_of_delta: "T(i,j) for quarks, or Tr(a,b)/TR for gluons",
};

const UFO: Grammar = Grammar {
    names: ["ufo", "the UFO"],
    style: Style::STARRED,
    functions: &[
        ("T", Function::Tensor(Atom::Line)),
        ("Tr", Function::Tensor(Atom::Trace)),
        ("f", Function::Tensor(Atom::F)),
        ("d", Function::Tensor(Atom::D)),
        ("dR", OF_QUARKS),
        ("dA", OF_GLUONS),
        ("Identity", Function::Tensor(Atom::Delta)),
        ("Epsilon", Function::Tensor(Atom::Epsilon)),
        ("EpsilonBar", Function::Tensor(Atom::EpsilonBar)),
        ("K6", Function::Tensor(Atom::K6)),
        ("K6Bar", Function::Tensor(Atom::K6Bar)),
        ("T6", Function::Tensor(Atom::SextetLine)),
        ("ColorOne", Function::One),
        ("complex", Function::Complex),
    ],
    aliases: &[("d_", Function::Tensor(Atom::Delta))],
    ..COLORFULL
};

const FORM: Grammar = Grammar {
    names: ["form", "FORM's"],
    style: Style {
        symbols: ["I2R", "NR", "cR"],
        syntax: Syntax::Form,
        rounds_roots: false,
        i: "i_",
        root: ["sqrt_(", ")"],
        ..Style::STARRED
    },
    functions: &[
        ("T", Function::QuarksFirst),
        ("Tr", Function::Tensor(Atom::Trace)),
        ("f", Function::Tensor(Atom::F)),
        ("d_", Function::Tensor(Atom::Delta)),
    ],
    aliases: &[("d", Function::Tensor(Atom::D)), ("dR", OF_QUARKS), ("dA", OF_GLUONS)],
    conjugate: "conjg_",
    symbols: &[("cR", "CF"), ("cA", "CA"), ("I2R", "TR"), ("i_", "I")],
    prefix: Some("cOl"),
    has_fixed_colours: true,
    kinds_of_delta: "T(i,j) for quarks, or Tr(a,b)/I2R for gluons",
    ..COLORFULL
};

const FEYNCALC: Grammar = Grammar {
    names: ["feyncalc", "FeynCalc's"],
    style: Style { symbols: ["Tf", "SUNN", "CF"], ..Style::STARRED.for_mathematica() },
    brackets: *b"[]",
    functions: &[
        ("SUNT", Function::Matrix),
        ("SUNTF", Function::ListedGluons),
        ("SUNTrace", Function::MatrixTrace),
        ("SUNF", Function::Tensor(Atom::F)),
        ("SUND", Function::Tensor(Atom::D)),
        ("SUNDR", OF_QUARKS),
        ("SUNDA", OF_GLUONS),
        ("SUNDelta", Function::Tensor(Atom::GluonDelta)),
        ("SUNFDelta", Function::Tensor(Atom::QuarkDelta)),
        ("SD", Function::Tensor(Atom::GluonDelta)),
        ("SDF", Function::Tensor(Atom::QuarkDelta)),
        ("Dot", Function::MatrixProduct),
        ("DOT", Function::MatrixProduct),
        ("Complex", Function::Complex),
    ],
    aliases: &[
        ("FASUNT", Function::LineOrTrace),
        ("FASUNF", Function::Tensor(Atom::F)),
        ("FASUNTSum", Function::GluonExchange),
        ("IndexDelta", Function::Tensor(Atom::Delta)),
        ("SumOver", Function::SumOver),
        ("ComplexConjugate", Function::Conjugate),
    ],
    conjugate: "ComplexConjugate",
    symbols: &[("SUNN", "Nc"), ("Tf", "TR")],
    prefix: None,
    has_fixed_colours: true,
    kinds_of_delta: "SUNT[i,j] for quarks, or SUNT[a,b,0,0]/TR for gluons",
};

const FORMCALC: Grammar = Grammar {
    names: ["formcalc", "FormCalc's"],
    style: Style { symbols: ["TR", "SUNN", "CF"], ..FEYNCALC.style },
    conjugate: "Conjugate",
    functions: &[
        ("SUNT", Function::LineOrTrace),
        ("SUNTSum", Function::GluonExchange),
        ("SUNF", Function::Tensor(Atom::F)),
        ("SUNDR", OF_QUARKS),
        ("SUNDA", OF_GLUONS),
        ("IndexDelta", Function::Tensor(Atom::Delta)),
        ("SumOver", Function::SumOver),
        ("Complex", Function::Complex),
    ],
    ..FEYNCALC
};

/// Whether the first and the last two indices of a `T` look like a gluon and two quarks. A number may be any parton.
pub(super) fn has_order_of_ufo(names: [impl ToString; 3]) -> bool {
    let [first, i, j] = names.map(|name| {
        let name = Some(name.to_string().to_lowercase()).filter(|name| name.parse::<i32>().is_err())?;
        Some(matches!(name.as_bytes(), [b'i'..=b'q', ..] | [b'c', b'0'..=b'9' | b'o', ..]))
    });
    first != Some(true) && i != Some(false) && j != Some(false)
}

impl std::str::FromStr for Notation {
    type Err = Error;

    /// `colorfull`, `ufo`, `madgraph`, `feyncalc`, `formcalc` or `form`, in any case.
    fn from_str(name: &str) -> Result<Self> {
        let wanted = if name.eq_ignore_ascii_case("madgraph") { "ufo" } else { name };
        let Some(notation) = Self::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(wanted))
        else {
            refuse!(
                Invalid,
                "there is no notation \"{name:.40}\": there are colorfull, ufo, madgraph, feyncalc, formcalc and form"
            );
        };
        Ok(notation)
    }
}

impl Notation {
    pub(crate) const ALL: [Self; 5] =
        [Self::ColorFull, Self::Ufo, Self::FeynCalc, Self::Form, Self::FormCalc];

    pub(crate) fn grammar(self) -> &'static Grammar {
        match self {
            Self::ColorFull => &COLORFULL,
            Self::Ufo => &UFO,
            Self::FeynCalc => &FEYNCALC,
            Self::Form => &FORM,
            Self::FormCalc => &FORMCALC,
        }
    }

    /// Such as `ufo`, which reads back.
    pub fn name(self) -> &'static str {
        self.grammar().names[0]
    }

    pub(crate) fn is_mathematica(self) -> bool {
        self.grammar().brackets[0] == b'['
    }

    fn without_prefix(self, word: &str) -> &str {
        self.grammar().prefix.and_then(|prefix| word.strip_prefix(prefix)).unwrap_or(word)
    }

    pub(crate) fn function(self, word: &str) -> Option<Function> {
        let (Grammar { functions, aliases, .. }, bare) = (self.grammar(), self.without_prefix(word));
        let entry = functions.iter().chain(*aliases).find(|entry| entry.0 == bare);
        entry.map(|entry| entry.1).or_else(|| ROOTS.contains(&word).then_some(Function::Root)).or_else(|| {
            (self.is_mathematica() && REWRITINGS.split(' ').any(|name| name == word))
                .then_some(Function::Unchanged)
        })
    }

    /// What a symbol means, in ColorFull's notation.
    pub(crate) fn symbol(self, word: &str) -> Option<&'static str> {
        let mut all = SYMBOLS.iter().chain(self.grammar().symbols);
        all.find(|entry| entry.0 == self.without_prefix(word)).map(|entry| entry.1)
    }

    pub(crate) fn has(self, word: &str) -> bool {
        self.symbol(word).is_some() || self.function(word).is_some()
    }

    /// Its names, for a message.
    pub(crate) fn vocabulary(self) -> String {
        let Grammar { names, functions, aliases, symbols, .. } = self.grammar();
        let symbols = symbols.iter().chain(&SYMBOLS).map(|entry| entry.0);
        let words = Vec::from_iter(functions.iter().chain(*aliases).map(|entry| entry.0).chain(symbols));
        format!("{} notation has {}", names[1], words.join(", "))
    }

    /// A polynomial as one would write it by hand, such as `2*TR*Nc*(Nc^2 - 1)`.
    pub fn spell(self, polynomial: &Exact) -> Result<String> {
        polynomial.spelled(self.grammar().style)
    }

    /// A polynomial with Mathematica's square roots and exponents. FORM's names are not valid there, so it gets UFO's.
    pub fn spell_for_mathematica(self, polynomial: &Exact) -> Result<String> {
        Speller::for_mathematica(self).spell(polynomial)
    }

    /// A product of FeynCalc's matrices.
    pub(super) fn spell_matrices(self, gluons: &[String]) -> String {
        Vec::from_iter(gluons.iter().map(|gluon| format!("SUNT[{gluon}]"))).join(".")
    }

    /// For any notation but ColorFull's. With `shows_kind`, no delta is used that could be either a quark's or a gluon's.
    pub(super) fn spell_atom(self, atom: Atom, indices: &[String], shows_kind: bool) -> String {
        let ((name, arguments), [open, close]) =
            (self.function_for(atom, indices, shows_kind), self.grammar().brackets.map(char::from));
        // color.h has its trace only with the prefix.
        let prefix = if self == Self::Form && atom == Atom::Trace { "cOl" } else { "" };
        format!("{prefix}{name}{open}{arguments}{close}")
    }

    /// The name of the function that fits best, and its arguments.
    pub(super) fn function_for(
        self,
        atom: Atom,
        indices: &[String],
        shows_kind: bool,
    ) -> (&'static str, String) {
        let functions = self.grammar().functions;
        let is_delta = matches!((atom, indices.len()), (Atom::Line | Atom::GluonDelta, 2));
        let (gluons, ends) = indices.split_at(indices.len() - if atom == Atom::Line { 2 } else { 0 });
        let arguments = |function: Function| match (function, atom) {
            (Function::Tensor(Atom::Delta), _) if is_delta && !shows_kind => Some((0, indices.join(","))),
            (Function::Tensor(Atom::QuarkDelta), Atom::Line) if is_delta => Some((0, indices.join(","))),
            (Function::Tensor(named), _) if named == atom => Some((1, indices.join(","))),
            (Function::LineOrTrace, Atom::Line) => Some((1, indices.join(","))),
            (Function::LineOrTrace, Atom::Trace) => Some((1, indices.join(",") + ",0,0")),
            (Function::QuarksFirst, Atom::Line) => Some((1, [ends, gluons].concat().join(","))),
            (Function::ListedGluons, Atom::Line) => {
                Some((1, format!("{{{}}},{}", gluons.join(","), ends.join(","))))
            }
            (Function::MatrixTrace, Atom::Trace) => Some((1, self.spell_matrices(gluons))),
            _ => None,
        };
        let fitting = functions.iter().filter_map(|&(name, function)| Some((name, arguments(function)?)));
        fitting
            .min_by_key(|(_, (rank, _))| *rank)
            .map(|(name, (_, arguments))| (name, arguments))
            .unwrap_or_default()
    }

    /// The name of a summed index, counted from 1. FORM has its own, which need no declaration.
    pub(super) fn summed_index(self, count: usize) -> String {
        if self == Self::Form { format!("N{count}_?") } else { format!("x{count}") }
    }

    /// The name of an index that is a parton's number. Where an integer is a fixed colour, it gets a letter.
    pub(super) fn name_of_parton(self, parton: Parton, is_gluon: bool) -> String {
        let letters = if self == Self::FormCalc { ["Col", "Glu"] } else { ["i", "a"] };
        match (self.grammar().has_fixed_colours, parton) {
            (true, 0..) => format!("{}{parton}", letters[usize::from(is_gluon)]),
            (true, _) if self == Self::Form => {
                format!("{}m{}", letters[usize::from(is_gluon)], parton.unsigned_abs())
            }
            _ => parton.to_string(),
        }
    }
}

/// Writes many coefficients, and is quick where they repeat or differ only in their carried factors.
pub struct Speller(crate::algebra::Speller);

impl Speller {
    /// It writes as [`Notation::spell`] does.
    pub fn new(notation: Notation) -> Self {
        Self(crate::algebra::Speller::new(notation.grammar().style))
    }

    /// It writes as [`Notation::spell_for_mathematica`] does.
    pub fn for_mathematica(notation: Notation) -> Self {
        let notation = if notation == Notation::Form { Notation::Ufo } else { notation };
        Self(crate::algebra::Speller::new(notation.grammar().style.for_mathematica()))
    }

    /// The text of one coefficient.
    pub fn spell(&mut self, coefficient: &Exact) -> Result<String> {
        self.0.spell(coefficient)
    }

    /// The sum of some coefficients, each times the text beside it unless that is empty.
    pub fn sum<'a>(
        &mut self,
        terms: impl IntoIterator<Item = (&'a Exact, impl AsRef<str>)>,
    ) -> Result<String> {
        self.0.sum(terms)
    }
}
