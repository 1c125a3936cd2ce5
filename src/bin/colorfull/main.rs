//! The `colorfull` command.

mod answers;
mod arguments;
mod bases;
mod expressions;
mod matrices;
mod notation;
mod output;
mod plot;
mod rows;
mod states;
mod sums;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::Command;
use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};
use colorfull::Choice;
use expressions::Question;
use matrices::Operator;

/// Why the command stops early.
#[derive(Debug, thiserror::Error)]
enum Failure {
    /// Options that do not go together.
    #[error("{0}")]
    Usage(String),
    #[error("{}", .0.spelled(&spelled))]
    Input(colorfull::Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl From<colorfull::Error> for Failure {
    fn from(error: colorfull::Error) -> Self {
        match error {
            colorfull::Error::Options(message) => Self::Usage(message.spelled(&spelled)),
            error => Self::Input(error),
        }
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// An option as it is typed on the command line.
fn spelled(Choice { name, value }: Choice) -> String {
    format!("--{}", name.replace('_', "-")) + &value.map(|value| format!(" {value}")).unwrap_or_default()
}

fn usage<T>(message: &str) -> Outcome<T> {
    Err(Failure::Usage(message.into()))
}

fn run(command: Command) -> Outcome {
    colorfull::check_settings()?;
    match command {
        Command::Basis(options) => bases::print(&options),
        Command::Matrix(options) => matrices::print(Operator::ScalarProduct, &options),
        Command::Gamma(dipole) => matrices::print(Operator::Gamma(dipole.i, dipole.j), &dipole.matrix),
        Command::Correlator(dipole) => {
            matrices::print(Operator::Correlator(dipole.i, dipole.j), &dipole.matrix)
        }
        Command::Operator { text, products, matrix } => {
            let reading = matrix.basis.text.reading(&matrix.basis.values.get())?;
            let operator = &colorfull::Operator::read(arguments::expression_source(&text), &reading)?;
            matrices::print(Operator::Charges { operator, products }, &matrix)
        }
        Command::Eval { expression, each, options } => {
            expressions::print(Question::Value { text: &expression, each }, &options)
        }
        Command::Product { bra, ket, options } => {
            expressions::print(Question::Product { bra: &bra, ket: &ket }, &options)
        }
        Command::Sum(options) => sums::print(&options),
        Command::Decompose(options) => states::decompose(&options),
        Command::Convert(options) => states::convert(&options),
        Command::Charges(options) => states::charges(&options),
    }
}

fn parsed() -> Outcome<Command> {
    Command::try_parse().or_else(|error| {
        let unknown =
            error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument);
        match unknown.map(ToString::to_string).as_deref() {
            Some(option @ ("--group" | "--casimirs")) => usage(&format!(
                "{option} is only for eval and product: bases, matrices and sums are for SU(N), with --nc"
            )),
            _ => error.exit(),
        }
    })
}

fn main() -> ExitCode {
    let (outcome, warnings) = colorfull::with_warnings(|| parsed().and_then(run));
    output::warn(warnings.iter().map(|warning| warning.spelled(&spelled)));
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error) | Failure::Input(colorfull::Error::File { source: error, .. }))
            if error.kind() == io::ErrorKind::BrokenPipe =>
        {
            ExitCode::SUCCESS
        }
        Err(Failure::Usage(message)) => Command::command().error(ErrorKind::ArgumentConflict, message).exit(),
        Err(failure) => {
            // If even this fails, the status is all that is left.
            writeln!(io::stderr(), "colorfull: {failure}").ok();
            ExitCode::FAILURE
        }
    }
}
