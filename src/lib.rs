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

mod error;
mod interrupt;
mod linear;
mod matrix;
mod memory;
mod parallel;
mod permutation;
mod settings;
mod simd;

// The layers. Each uses only those above it.
mod poly;

mod color;

mod exact;

mod contract;

mod recoupling;

mod invariants;

mod tensor;

mod basis;

mod sum;

pub mod text;

mod front;

#[cfg(feature = "bridge")]
mod ffi;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;

pub use basis::{
    AdjointOrder, Basis, BasisKind, EmissionTargets, ExactRows, Multiplet, MultipletBasis, MultipletOrder,
    NumericRows, RowReader, SymbolicRows, TensorBasis, TraceOrder,
};
pub use color::{Amplitude, Legs, Parton, PartonKind, QuarkLine, Structure};
pub use contract::Method;
pub use error::{Error, Result, SyntaxError, Warning};
pub use exact::{Exact, ExactParameters, Truncation};
pub use front::{
    AnyBasis, Decomposition, Entries, FactorRequest, MatrixRequest, MatrixRows, Operator, WrittenBasis,
};
pub use interrupt::interruptible;
pub use matrix::Matrix;
pub use num_complex::Complex64;
pub use poly::{LargeNc, Monomial, Parameters, Polynomial};
pub use recoupling::{Middle, Representation, SixJ};
pub use settings::check_settings;
pub use sum::{ColorCharges, ColorSum, DensityMatrix, Precision, SplitAmplitudes};
pub use tensor::{
    Answer, AnswerTerm, Contractor, Expression, GaugeGroup, IndexKind, Notation, Spelling, Tensor,
};
