//! The values behind ColorFull's C++ classes: lines with numbered partons, and polynomials with doubles for coefficients.

pub(crate) mod color;
pub(crate) mod contract;
pub(crate) mod poly;
mod storage;

pub(crate) use {color::*, contract::*, poly::*, storage::*};

pub use color::{Amplitude, AmplitudeIn, QuarkLine, QuarkLineIn, Structure, StructureIn};
pub use poly::{Monomial, Parameters, Polynomial, PolynomialIn};
