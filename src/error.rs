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

/// A guess or an omission that bears on a result. Its text names the cure.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning(pub(crate) String);

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Returns early with a formatted message: `refuse!(Invalid, "no {thing}")`.
macro_rules! refuse {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::$kind(format!($($message)+)))
    };
}
pub(crate) use refuse;
