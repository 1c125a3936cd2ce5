//! Polynomials in Nc, TR and CF, their values and their large-Nc limit.

mod leading;
mod monomial;
mod parameters;
mod polynomial;
mod tally;

pub use leading::LargeNc;
pub use monomial::Monomial;
pub(crate) use monomial::{Powers, add_powers};
pub use parameters::Parameters;
pub use polynomial::{Polynomial, PolynomialIn};
pub(crate) use tally::{Tally, TermSum};
