//! All tests of the crate, in one program.

mod adjoint;
mod algebra;
#[cfg(feature = "tables")]
mod arrays;
mod bases;
#[cfg(all(feature = "cli", unix))]
mod batch;
#[cfg(feature = "cli")]
mod command;
mod components;
mod density;
mod evolution;
mod exact;
mod explicit_groups;
mod foreign_tables;
mod gamma;
mod generators;
mod groups;
mod large_expressions;
mod multiplets;
#[cfg(feature = "cli")]
mod notations;
#[cfg(feature = "cli")]
mod one_reading;
mod pasted;
mod polynomials;
mod readers;
mod recoupling;
#[cfg(feature = "cli")]
mod released;
mod samples;
#[cfg(feature = "cli")]
mod shell;
#[cfg(all(feature = "cli", unix))]
mod states;
mod sums;
#[cfg(feature = "tables")]
mod tables;
mod tensors;
mod text;
