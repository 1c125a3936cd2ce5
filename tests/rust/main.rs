//! Integration and property tests of the crate's public interface.

mod algebra;
mod bases;
#[cfg(feature = "cli")]
mod command;
mod generators;
mod multiplets;
mod polynomials;
mod readers;
mod samples;
mod sums;
#[cfg(feature = "tables")]
mod tables;
mod text;
