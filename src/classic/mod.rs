//! The values behind ColorFull's C++ classes: lines with numbered partons, and polynomials with doubles for coefficients.

pub(crate) mod color;
pub(crate) mod contract;
pub(crate) mod poly;

pub(crate) use {color::*, contract::*, poly::*};

pub use color::{Amplitude, QuarkLine, Structure};
pub use poly::{Monomial, Parameters, Polynomial};
