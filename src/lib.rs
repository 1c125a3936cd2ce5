//! SU(Nc) colour algebra for QCD amplitudes.
//!
//! Colour structures are products of open and closed quark lines, written `{quark, gluons…, antiquark}`
//! and `(gluons…)`. Contracting their indices gives [`Polynomial`]s in Nc, TR and CF, which
//! [`Parameters`] turns into numbers.
//!
//! ```
//! use colorfull::{Amplitude, Basis, Parameters};
//!
//! let commutator: Amplitude = "[{1,3,4,2}] - [{1,4,3,2}]".parse()?;
//! let square = commutator.scalar_product(&commutator)?;
//! assert_eq!(square.to_string(), "(2 Nc CF^(2) + 2 TR CF)");
//!
//! let qcd = Parameters::default();
//! assert!((qcd.evaluate(&square)?.re - 12.0).abs() < 1e-12);
//!
//! let matrix = Basis::trace(1, 2)?.numeric_matrix(&qcd)?;
//! assert_eq!(matrix[(2, 2)], 6.0);
//! # Ok::<(), colorfull::Error>(())
//! ```
//!
//! The notation and conventions are those of M. Sjödahl, *ColorFull*, arXiv:1412.3967.

// The layers. Each uses only those above it.
mod error;

mod runtime;

mod linear;
mod permutation;

mod files;

mod classic;

mod algebra;
mod recoupling;

mod basis;

mod notation;

mod sum;

mod evolution;

mod api;

/// Text formats and files.
pub mod text {
    pub use crate::notation::*;
}

#[cfg(feature = "bridge")]
mod ffi;

pub use algebra::exact::{Exact, ExactParameters, Truncation};
pub use algebra::tensor::{
    Answer, AnswerTerm, Contractor, Expression, GaugeGroup, IndexKind, Notation, Spelling, Tensor,
};
pub use api::{
    AnyBasis, Decomposition, Entries, FactorRequest, MatrixRequest, MatrixRows, Operator, WrittenBasis,
};
pub use basis::{
    AdjointOrder, Basis, BasisKind, EmissionTargets, ExactRows, Multiplet, MultipletBasis, MultipletOrder,
    NumericRows, RowReader, SymbolicRows, TensorBasis, TraceOrder,
};
pub use classic::color::{Amplitude, Legs, Parton, PartonKind, QuarkLine, Structure};
pub use classic::contract::Method;
pub use classic::poly::{LargeNc, Monomial, Parameters, Polynomial};
pub use error::{Choice, Error, Message, Result, SyntaxError, Warning};
pub use evolution::{ColorCharges, DensityMatrix};
pub use files::Source;
pub use linear::Matrix;
pub use num_complex::Complex64;
pub use recoupling::{Middle, Representation, SixJ};
pub use runtime::interrupt::interruptible;
pub use runtime::settings::check_settings;
pub use runtime::warnings::with_warnings;
pub use sum::{ColorSum, Precision, SplitAmplitudes};
