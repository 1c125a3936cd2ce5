//! What can go wrong.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of every operation that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation was refused. The message names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read.
    #[error(transparent)]
    Syntax(#[from] Box<SyntaxError>),
    /// A parton that the colour structure does not have.
    #[error("there is no parton {parton} in {structure}")]
    MissingParton {
        /// The number that was asked for.
        parton: i32,
        /// The structure, as text.
        structure: String,
    },
    /// Two arguments that do not belong together: other partons, or other sizes.
    #[error("{0}")]
    Mismatch(String),
    /// An argument that has no meaning.
    #[error("{0}")]
    Invalid(String),
    /// A request that one of the caller's options would settle.
    #[error("{cause}: {cure}")]
    Curable {
        /// What is wrong.
        cause: Box<Error>,
        /// What to do about it.
        cure: Message,
    },
    /// Options that do not go together.
    #[error("{0}")]
    Options(Message),
    /// A request beyond a stated limit or beyond this machine's memory.
    #[error("{0}")]
    TooLarge(String),
    /// A number that is beyond the range of a double. No amount of memory helps.
    #[error("{0}")]
    Overflow(String),
    /// The host has [ended](crate::interruptible) the calculation.
    #[error("the calculation was interrupted")]
    Interrupted,
    /// A file that cannot be read or written.
    #[error("cannot {action} {}: {source}", path.display())]
    File {
        /// "read", "write" or "create".
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        source: std::io::Error,
    },
}

impl Error {
    /// The message, with each option written as `spell` does it. [`Display`](fmt::Display) writes `name = value`.
    pub fn spelled(&self, spell: &dyn Fn(Choice) -> String) -> String {
        match self {
            Self::Curable { cause, cure } => format!("{}: {}", cause.spelled(spell), cure.spelled(spell)),
            Self::Options(message) => message.spelled(spell),
            _ => self.to_string(),
        }
    }

    /// Says which of many expressions has failed. `place` is for an error that has none of its own.
    pub(crate) fn within(mut self, name: &str, place: impl FnOnce() -> String) -> Self {
        let mut cause = &mut self;
        while let Self::Curable { cause: inner, .. } = cause {
            cause = inner;
        }
        match cause {
            Self::Syntax(error) => error.cause = format!("in {name}, {}", error.cause),
            Self::Mismatch(text) | Self::Invalid(text) | Self::TooLarge(text) | Self::Overflow(text) => {
                *text = format!("{}in {name}, {text}", place());
            }
            _ => {}
        }
        self
    }

    /// For an interface that has no options: the cure ends before it offers one.
    #[cfg(feature = "bridge")]
    pub(crate) fn without_options(mut self) -> Self {
        if let Self::Curable { cure: Message(cure), .. } = &mut self {
            cure.truncate(cure.find(", or give `").unwrap_or(cure.len()));
        }
        self
    }

    pub(crate) fn with_cure(self, cure: impl Into<String>) -> Self {
        Self::Curable { cause: Box::new(self), cure: Message(cure.into()) }
    }
}

/// An option of a request, which each interface writes in its own way: `--outside drop`, or `outside="drop"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice<'a> {
    /// The name that it has in Python, such as `nc_orders`.
    pub name: &'a str,
    /// Its value, unless the option is a switch or any value is meant.
    pub value: Option<&'a str>,
}

/// A sentence that may name options: a warning, or the cure for an error.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Message(
    /// The options stand in backticks, as in "give `nc`" or "give `outside drop`", so it quotes no text of a user's.
    pub(crate) String,
);

impl Message {
    /// The text, with each option written as `spell` does it.
    pub fn spelled(&self, spell: &dyn Fn(Choice) -> String) -> String {
        let part = |(at, text): (usize, &str)| match text.split_once(' ') {
            _ if at % 2 == 0 => text.into(),
            Some((name, value)) => spell(Choice { name, value: Some(value) }),
            None => spell(Choice { name: text, value: None }),
        };
        self.0.split('`').enumerate().map(part).collect()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&|Choice { name, value }| match value {
            Some(value) => format!("{name} = {value}"),
            None => format!("`{name}`"),
        }))
    }
}

pub(crate) fn file_error(action: &'static str, path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |source| Error::File { action, path: path.into(), source }
}

/// The place and the cause of a fault in text.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The file's name, or the start of the string in quotes.
    pub origin: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The character on that line, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub cause: String,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}, column {}: {}", self.origin, self.line, self.column, self.cause)
    }
}

/// Returns early with a formatted message: `refuse!(Invalid, "no {thing}")`.
macro_rules! refuse {
    (Options, $($message:tt)+) => {
        return Err($crate::error::Error::Options($crate::error::Message(format!($($message)+))))
    };
    ($kind:ident, $cause:literal, cure: $cure:expr $(,)?) => {
        return Err($crate::error::Error::$kind(format!($cause)).with_cure($cure))
    };
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::$kind(format!($($message)+)))
    };
}
pub(crate) use refuse;
