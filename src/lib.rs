//! SU(Nc) colour algebra for QCD amplitudes.
//!
//! Start from a [`Basis`]. Ask it for the components of a colour factor, or for a matrix, with a [`Request`]. Then hand it
//! to a [`ColorSum`] to square amplitudes, or to [`ColorCharges`] to evolve them.
//!
//! ```
//! use colorfull::{Basis, ColorSum, Entries, Reading, Request, Values};
//!
//! // A quark pair, which is the partons 1 and 2, and the gluons 3 and 4, at tree level.
//! let basis = Basis::trace(1, 2, Some(0))?;
//! let v = basis.decompose("f(3,4,a)*T(a,1,2)", &Reading::default(), &Request::default())?.into_numbers()?;
//! assert!((ColorSum::new(&basis, &Values::default())?.square(&v)? - 12.0).abs() < 1e-12);
//!
//! let request = Request { entries: Entries::Fractions, values: Values::with_nc(5), ..Request::default() };
//! let first_row = basis.matrix(&request)?.map_exact(0..1, |entry| Ok(entry.to_string()))?;
//! assert_eq!(first_row.entries(), ["144/5", "-6/5"]);
//! # Ok::<(), colorfull::Error>(())
//! ```
//!
//! | to get | use |
//! |---|---|
//! | the value of one expression, also for other gauge groups | [`ColorFactor::evaluate`] |
//! | the same for each diagram of a file | [`ColorFactor::evaluate_each`], [`Basis::decompose_each`] |
//! | a standard basis, or your own from a text or a file | [`Basis::trace`] and its like, or [`Basis::read`] |
//! | a basis for partons as a generator lists them, or an orthogonal one for any Nc | [`Basis::of`], [`Basis::orthogonal`] |
//! | states in another basis | [`Basis::convert`], [`Conversion`] |
//! | scalar products, correlators or soft anomalous dimensions | [`Basis::matrix`], [`Basis::correlator`], [`Basis::gamma`] |
//! | the matrix of any operator in colour charges, and sums and products of such | [`Basis::operator`], [`ExactMatrix`] |
//! | squares and correlators of many events | [`ColorSum`] |
//! | emission and evolution of states | [`ColorCharges`], [`DensityMatrix`] |
//! | the polynomials and quark lines of ColorFull's C++ classes | [`classic`] |
//!
//! A call gives the right result, or an [`Error`] that names the cause and the cure. [`with_warnings`] also tells you of
//! options that had no effect, and [`interruptible`] lets you end a long call.
//!
//! The conventions are those of M. Sjödahl, *ColorFull*, arXiv:1412.3967.

#![warn(unreachable_pub)]
#![cfg_attr(
    not(feature = "bridge"),
    allow(dead_code, unused_imports, reason = "parts of `classic` serve only C++")
)]

// The layers. Each uses only those above it.
mod error;

mod runtime;

mod linear;
mod permutation;

pub mod classic;

mod algebra;
mod recoupling;

mod basis;

mod notation;

mod files;

mod sum;

mod evolution;

mod api;

/// ColorFull's text format, tables of amplitudes, and output files.
///
/// Every value in [`classic`] has [`FromStr`](std::str::FromStr) and [`Display`](std::fmt::Display). What is displayed reads
/// back to the same value, unless a precision such as `{:.6}` asks for fewer significant digits.
///
/// ```
/// use colorfull::{Basis, Matrix, Request, text};
///
/// let folder = tempfile::tempdir().unwrap();
/// let file = folder.path().join("matrix");
/// let matrix = Basis::trace(1, 2, None)?.matrix(&Request::default())?.to_real()?;
/// text::write(&file, &matrix)?;
/// assert_eq!(text::read::<Matrix<f64>>(&file)?, matrix);
/// # Ok::<(), colorfull::Error>(())
/// ```
pub mod text {
    pub use crate::files::OutputFile;
    pub use crate::files::text::{read, write};
    #[cfg(feature = "tables")]
    pub use crate::files::{read_amplitudes, read_square_matrices, read_square_matrix};
    pub use crate::notation::{FormProgram, Format, RowPrinter};
}

#[cfg(feature = "bridge")]
mod ffi;

#[cfg(test)]
extern crate self as colorfull;
#[cfg(test)]
#[path = "../tests/unit/mod.rs"]
mod tests;

pub use algebra::exact::{Carried, Exact, ExactMatrix, Syntax, Truncation};
pub use algebra::operator::Operator;
pub use algebra::tensor::{GaugeGroup, IndexKind};
pub use api::{
    Basis, BasisChoice, BasisKind, ColorFactor, Components, Conversion, Entries, Expressions, FactorRequest,
    Heading, MatrixRows, Request, Values,
};
pub use basis::{Channel, Multiplet, Outside, PartonList, YoungDiagram};
pub use classic::color::{Parton, PartonKind};
pub use classic::poly::LargeNc;
pub use error::{Choice, Error, Message, Result, SyntaxError};
pub use evolution::{ColorCharges, DensityMatrix};
pub use files::Source;
pub use linear::Matrix;
pub use notation::{Answer, AnswerTerm, NamedTensor, Notation, Reading, Speller, Spelling};
pub use num_complex::Complex64;
pub use recoupling::{Middle, Representation, SixJ};
pub use runtime::{interrupt::interruptible, settings::check_settings, warnings::with_warnings};
pub use sum::{ColorSum, Precision, SplitAmplitudes};
