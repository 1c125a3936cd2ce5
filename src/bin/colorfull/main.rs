//! The `colorfull` command.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use colorfull::{Basis, Parameters};

/// SU(Nc) colour algebra for QCD amplitudes.
#[derive(Parser)]
#[command(name = "colorfull", version)]
enum Command {
    /// Print the scalar product matrix of a trace basis.
    Matrix {
        /// The number of quark-antiquark pairs.
        #[arg(long, default_value_t = 0)]
        quarks: usize,
        /// The number of gluons.
        #[arg(long, default_value_t = 0)]
        gluons: usize,
    },
}

fn main() -> ExitCode {
    let Command::Matrix { quarks, gluons } = Command::parse();
    let printed = Basis::trace(quarks, gluons)
        .and_then(|basis| basis.numeric_matrix(&Parameters::default()))
        .map_err(io::Error::other)
        .and_then(|matrix| write!(io::stdout(), "{matrix}"));
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("colorfull: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
