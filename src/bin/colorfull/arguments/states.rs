//! The commands that give states.

use std::path::PathBuf;

use clap::Args;
use colorfull::BasisKind;

use super::{BasisOptions, Channel, EntryOptions, OutsideOption, channel, expression};

#[derive(Args)]
pub struct DecomposeCommand {
    /// A colour factor whose free indices are the basis's partons. @FILE reads it from a file, and - from standard
    /// input.
    #[arg(allow_hyphen_values = true, value_parser = expression)]
    pub expression: String,
    /// Take each line, or each entry of a list, as an expression. The definitions of a FORM text need no option.
    #[arg(long)]
    pub each: bool,
    #[command(flatten)]
    pub basis: BasisOptions,
    #[command(flatten)]
    pub entries: EntryOptions,
}

#[derive(Args)]
pub struct ConvertCommand {
    /// One state in each row, as for `sum`, in the basis that the options name.
    pub file: PathBuf,
    /// The kind of the new basis [default: multiplet].
    #[arg(long, alias = "to-kind", value_name = "KIND")]
    pub to: Option<BasisKind>,
    /// Keep only the vectors of the new trace basis that L loops need.
    #[arg(long, value_name = "L")]
    pub to_loops: Option<usize>,
    /// The channels of the new orthogonal basis.
    #[arg(long, value_name = "SETS", value_delimiter = ':', value_parser = channel)]
    pub to_channels: Vec<Channel>,
    /// Read the new basis from a file.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["to", "to_loops", "to_channels", "to_order"])]
    pub to_basis: Option<PathBuf>,
    /// The order in which the new basis couples the partons [default: 1,2,3,...].
    #[arg(long, value_name = "PARTONS", value_delimiter = ',')]
    pub to_order: Option<Vec<i32>>,
    #[command(flatten)]
    pub outside: OutsideOption,
    #[command(flatten)]
    pub basis: BasisOptions,
}

#[derive(Args)]
pub struct ChargesCommand {
    /// One state in each row, as for `sum`.
    pub file: PathBuf,
    #[command(flatten)]
    pub operator: ChargeOperator,
    #[command(flatten)]
    pub basis: BasisOptions,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
#[command(next_help_heading = "Operator")]
pub struct ChargeOperator {
    /// The sum over i < j of c(i,j) Ti.Tj. FILE has c, which is symmetric or upper triangular, with 0 on its diagonal.
    /// It may also have one c for each state, one below the other.
    #[arg(long, value_name = "FILE")]
    pub dipoles: Option<PathBuf>,
    /// The exponential of that operator.
    #[arg(long, value_name = "FILE")]
    pub evolve: Option<PathBuf>,
    /// Any operator, as the command `operator` reads it.
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, value_parser = expression)]
    pub apply: Option<String>,
    /// The sum of w(i) Ti, which adds a gluon as the last parton. FILE has w, as one row.
    #[arg(long, value_name = "FILE")]
    pub emit: Option<PathBuf>,
    /// Split this gluon. The new quark pair follows the old ones.
    #[arg(long, value_name = "GLUON")]
    pub split: Option<i32>,
    /// All <{Ti.Tj, Tk.Tl}> as one row, in which l changes fastest.
    #[arg(long)]
    pub double_correlators: bool,
    /// All <f(a,b,c) Ti(a) Tj(b) Tk(c)> as one row, in which k changes fastest.
    #[arg(long)]
    pub triple_correlators: bool,
}
