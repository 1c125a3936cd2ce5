//! ColorFull's text formats and files.
//!
//! Every value has [`FromStr`](std::str::FromStr) and [`Display`](std::fmt::Display). What is displayed
//! reads back to the same value, unless a precision such as `{:.6}` asks for fewer significant digits.
//!
//! ```
//! use colorfull::{ColBasis, Matrix, Parameters, text};
//!
//! let folder = tempfile::tempdir().unwrap();
//! let file = folder.path().join("matrix");
//! let matrix = ColBasis::trace(1, 2)?.numeric_matrix(&Parameters::default())?;
//! text::write(&file, &matrix)?;
//! assert_eq!(text::read::<Matrix<f64>>(&file)?, matrix);
//! # Ok::<(), colorfull::Error>(())
//! ```

mod answer;
mod bases;
mod coefficient;
pub(crate) mod decoded;
mod detection;
mod expressions;
mod file;
mod format;
mod formula;
pub(crate) mod input;
mod invariants;
mod listing;
mod lists;
mod names;
mod number;
mod parse_calls;
mod parse_color;
mod parse_functions;
mod parse_poly;
mod parse_products;
mod parse_table;
pub(crate) mod print;
mod ranges;
mod reader;
mod reading;
mod rows;
pub(crate) mod scanner;
mod slash;
mod statements;
mod tables;

pub use crate::files::OutputFile;
#[cfg(feature = "tables")]
pub use crate::files::{amplitudes_from_bytes, read_amplitudes};
pub use answer::{Answer, AnswerTerm};
pub(crate) use bases::{VectorList, Vectors};
pub use file::{read, write};
pub use format::Format;
pub use format::chain_text;
pub use names::{DefaultNames, MatrixFile};
#[cfg(feature = "bridge")]
pub(crate) use number::Digits;
pub use reading::Reading;
pub use rows::RowPrinter;
pub use tables::{Notation, Spelling};
#[cfg(feature = "bridge")]
pub(crate) use {bases::require_finite, file::ragged, format::chain_comment, parse_table::Rows};
