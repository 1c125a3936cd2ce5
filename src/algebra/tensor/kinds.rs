//! The representation that each index belongs to. A delta takes its own from where its indices stand elsewhere.

use std::fmt;

use crate::classic::PartonKind;
use crate::error::Error;

/// What an index runs over.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexKind {
    /// The first of the two quark indices of a generator.
    Quark,
    /// The second.
    Antiquark,
    /// The adjoint index.
    Gluon,
    /// The first index of `K6`, and the first sextet index of `T6`.
    Sextet,
    /// The first index of `K6Bar`, and the second sextet index of `T6`.
    Antisextet,
    /// Three symmetrised quarks. No tensor has such an index, but a multiplet basis may have such a parton.
    Decuplet,
    /// Three symmetrised antiquarks.
    Antidecuplet,
    /// A parton without colour.
    Singlet,
}

impl From<PartonKind> for IndexKind {
    fn from(kind: PartonKind) -> Self {
        match kind {
            PartonKind::Quark => Self::Quark,
            PartonKind::Antiquark => Self::Antiquark,
            PartonKind::Gluon => Self::Gluon,
        }
    }
}

impl IndexKind {
    pub(crate) const ALL: [Self; 8] = [
        Self::Quark,
        Self::Antiquark,
        Self::Gluon,
        Self::Sextet,
        Self::Antisextet,
        Self::Decuplet,
        Self::Antidecuplet,
        Self::Singlet,
    ];

    /// Its code in the UFO format: the dimension for three colours, with a minus sign for a conjugate.
    pub fn code(self) -> i32 {
        [3, -3, 8, 6, -6, 10, -10, 1][self as usize]
    }

    /// Its numbers of quark lines and of antiquark lines.
    pub(crate) fn lines(self) -> [usize; 2] {
        [PartonKind::Antiquark, PartonKind::Quark]
            .map(|other| self.constituents().iter().filter(|&&kind| kind != other).count())
    }

    pub(crate) fn conjugate(self) -> Self {
        match self {
            Self::Quark => Self::Antiquark,
            Self::Antiquark => Self::Quark,
            Self::Gluon | Self::Singlet => self,
            Self::Decuplet => Self::Antidecuplet,
            Self::Antidecuplet => Self::Decuplet,
            Self::Sextet => Self::Antisextet,
            Self::Antisextet => Self::Sextet,
        }
    }

    /// A sextet is a symmetric pair of quarks.
    pub(crate) fn constituents(self) -> &'static [PartonKind] {
        match self {
            Self::Quark => &[PartonKind::Quark],
            Self::Antiquark => &[PartonKind::Antiquark],
            Self::Gluon => &[PartonKind::Gluon],
            Self::Sextet => &[PartonKind::Quark; 2],
            Self::Antisextet => &[PartonKind::Antiquark; 2],
            Self::Decuplet => &[PartonKind::Quark; 3],
            Self::Antidecuplet => &[PartonKind::Antiquark; 3],
            Self::Singlet => &[],
        }
    }
}

impl fmt::Display for IndexKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Quark => "a quark",
            Self::Antiquark => "an antiquark",
            Self::Gluon => "a gluon",
            Self::Sextet => "a sextet",
            Self::Antisextet => "an antisextet",
            Self::Decuplet => "a decuplet",
            Self::Antidecuplet => "an antidecuplet",
            Self::Singlet => "colourless",
        })
    }
}

/// How the notation of a text writes a quark's delta and a gluon's, for a message.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct DeltaAdvice(pub(crate) &'static str);

impl DeltaAdvice {
    /// The error for `what`, which has deltas of an unknown kind.
    pub(super) fn lacking_in(self, what: &str) -> Error {
        Error::Invalid(format!(
            "{what} is joined to no other tensor, so its kind is unknown: write {}",
            self.0
        ))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Guess {
    Known(IndexKind),
    /// The kind of a delta's first index, or its conjugate.
    Open {
        delta: u32,
        is_conjugate: bool,
    },
}

impl Guess {
    pub(super) fn conjugate(self) -> Self {
        match self {
            Self::Known(kind) => Self::Known(kind.conjugate()),
            Self::Open { delta, is_conjugate } => Self::Open { delta, is_conjugate: !is_conjugate },
        }
    }
}

/// For each delta, what is known of it.
#[derive(Debug, Clone, Default)]
pub(super) struct Guesses {
    known: Vec<Option<Guess>>,
    /// Whether it joins a quark and an antiquark, although their order may be open.
    is_of_quarks: Vec<bool>,
    /// Whether a quark is its own conjugate.
    pub(super) has_real_quarks: bool,
}

impl Guesses {
    pub(super) fn open(&mut self, is_of_quarks: bool) -> Guess {
        self.known.push(None);
        self.is_of_quarks.push(is_of_quarks);
        Guess::Open { delta: self.known.len() as u32 - 1, is_conjugate: false }
    }

    fn best(&self, mut guess: Guess) -> Guess {
        while let Guess::Open { delta, is_conjugate } = guess
            && let Some(better) = self.known[delta as usize]
        {
            guess = if is_conjugate { better.conjugate() } else { better };
        }
        guess
    }

    /// Whether it may still be of quarks or of gluons, because its deltas meet no other tensor.
    pub(super) fn is_lone(&self, guess: Guess) -> bool {
        matches!(self.best(guess), Guess::Open { delta, .. } if !self.is_of_quarks[delta as usize])
    }

    /// A lone delta is contracted as a quark line, which is right for every kind as long as it closes no loop.
    pub(super) fn kind(&self, guess: Guess) -> IndexKind {
        match self.best(guess) {
            Guess::Known(kind) => kind,
            Guess::Open { is_conjugate: false, .. } => IndexKind::Quark,
            Guess::Open { is_conjugate: true, .. } => IndexKind::Antiquark,
        }
    }

    /// Takes note that two kinds are the same, and returns whether they can be.
    pub(super) fn unify(&mut self, a: Guess, b: Guess) -> bool {
        let age = |guess| if let Guess::Open { delta, .. } = guess { Some(delta) } else { None };
        let (a, b) = (self.best(a), self.best(b));
        // The later delta follows the earlier one, which keeps the chains short in a long sum.
        let (older, newer) = if age(a) <= age(b) { (a, b) } else { (b, a) };
        let is_real = |guess| {
            self.has_real_quarks && matches!(guess, Guess::Known(IndexKind::Quark | IndexKind::Antiquark))
        };
        let Guess::Open { delta, is_conjugate } = newer else { return a == b || (is_real(a) && is_real(b)) };
        if a != b && !(self.has_real_quarks && age(a) == age(b)) {
            if let Some(older) = age(older) {
                self.is_of_quarks[older as usize] |= self.is_of_quarks[delta as usize];
            }
            let better = if is_conjugate { older.conjugate() } else { older };
            // A kind that equals its own conjugate is a gluon.
            self.known[delta as usize] =
                Some(if age(a) == age(b) { Guess::Known(IndexKind::Gluon) } else { better });
        }
        true
    }
}
