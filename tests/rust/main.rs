//! Tests of the crate's public interface and of the command, in one program.

#![cfg(all(feature = "cli", unix))]

mod algebra;
mod amplitudes;
mod arrays;
mod batch;
mod command;
mod foreign_tables;
mod gamma;
mod notations;
mod one_reading;
mod operators;
mod outside;
mod pasted;
mod polynomials;
mod released;
mod round_trips;
mod samples;
mod shell;
mod states;
mod tables;
