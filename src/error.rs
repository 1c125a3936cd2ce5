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
    pub fn spelled(&self, spell: &dyn Fn(&Choice) -> String) -> String {
        match self {
            Self::Curable { cause, cure } => format!("{}: {}", cause.spelled(spell), cure.spelled(spell)),
            Self::Options(message) => message.spelled(spell),
            _ => self.to_string(),
        }
    }

    pub(crate) fn with_cure(self, cure: Message) -> Self {
        Self::Curable { cause: Box::new(self), cure }
    }
}

/// An option of a request, which each interface writes in its own way: `--outside drop`, or `outside="drop"`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Choice {
    /// The name that it has in Python, such as `nc_orders`.
    pub name: &'static str,
    /// Its value, unless the option is a switch or any value is meant.
    pub value: Option<String>,
}

/// A sentence that may name options: a warning, or the cure for an error.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// Each option, after the place in the text where it stands.
    options: Vec<(usize, Choice)>,
}

impl Message {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), options: Vec::new() }
    }

    pub(crate) fn text(mut self, text: impl AsRef<str>) -> Self {
        self.text += text.as_ref();
        self
    }

    /// Appends an option without a value.
    pub(crate) fn option(mut self, name: &'static str) -> Self {
        self.options.push((self.text.len(), Choice { name, value: None }));
        self
    }

    /// Appends an option with its value.
    pub(crate) fn choice(mut self, name: &'static str, value: impl ToString) -> Self {
        self.options.push((self.text.len(), Choice { name, value: Some(value.to_string()) }));
        self
    }

    /// The text, with each option written as `spell` does it.
    pub fn spelled(&self, spell: &dyn Fn(&Choice) -> String) -> String {
        let mut text = self.text.clone();
        self.options.iter().rev().for_each(|(at, choice)| text.insert_str(*at, &spell(choice)));
        text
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
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::error::Error::$kind(format!($($message)+)))
    };
}
pub(crate) use refuse;
