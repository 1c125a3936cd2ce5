//! Integration and property tests of the crate's public interface.

mod algebra;
mod bases;
mod generators;
mod polynomials;
mod samples;
mod sums;
mod text;
