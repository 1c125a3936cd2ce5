//! The command line.

mod states;

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, ValueEnum};
use colorfull::{
    BasisKind, Entries, Exact, GaugeGroup, Notation, Outside, Reading, Request, Source, Truncation, Values,
};
pub use states::{ChargesCommand, ConvertCommand, DecomposeCommand};

use crate::{Outcome, usage};

const EXAMPLES: &str = "\
Examples:
  colorfull matrix --quarks 1 --gluons 3
  colorfull matrix --gluons 6 --plot matrix.png -o matrix.npy
  colorfull gamma 1 2 --gluons 4 --kind multiplet
  colorfull operator '(T1+T2)^2' --gluons 4 --factorised
  colorfull eval 'f(a,b,c)*f(a,b,c)'
  colorfull eval 'Tr(a,b,c,d,a,b,c,d)' --casimirs --group 'SO(7)'
  colorfull product '[{1,3,4,2}]' '[{1,4,3,2}]' --format json
  colorfull decompose @diagrams.txt --each --gluons 5 --symbols nf --factorised -o colour.frm
  colorfull sum amplitudes.csv --quarks 1 --gluons 4 --correlators

The exit status is 1 for bad input and 2 for bad usage.";

/// SU(Nc) colour algebra for QCD amplitudes.
///
/// Quarks are numbered 1, 3, ..., antiquarks 2, 4, ..., and the gluons follow. {1,3,2} is an open
/// quark line and (1,2,3) a trace.
#[derive(Parser)]
#[command(name = "colorfull", version, propagate_version = true, after_help = EXAMPLES)]
pub enum Command {
    /// List the vectors of a basis, in ColorFull's notation or in that of --notation.
    #[command(after_help = "Example:\n  colorfull basis --quarks 2 --gluons 2 --loops 0")]
    Basis(BasisCommand),
    /// The matrix of scalar products <a|b>.
    #[command(after_help = "Example:\n  colorfull matrix --gluons 8 --rows 0:1000 -o part0.npy")]
    Matrix(MatrixOptions),
    /// The soft anomalous dimension matrix for a gluon exchange between the partons I and J.
    ///
    /// Column k holds the components of vector k after the exchange. That is -Ti.Tj if exactly one of
    /// the two partons is a quark (not an antiquark), and +Ti.Tj otherwise.
    #[command(after_help = "Example:\n  colorfull gamma 1 4 --quarks 1 --gluons 3 --symbolic")]
    Gamma(DipoleOptions),
    /// The matrix of colour correlators <a|Ti.Tj|b> for the partons I and J.
    #[command(after_help = "Example:\n  colorfull correlator 1 3 --quarks 1 --gluons 3 --loops 0")]
    Correlator(DipoleOptions),
    /// The matrix of an operator in the colour charges Ti(a), which add up to zero.
    ///
    /// Factors act from right to left. Column k holds the components of what the operator makes of vector k.
    #[command(
        after_help = "Example:\n  colorfull operator 'Ls*T1.T2 + Lt*T1.T3' --symbols Ls,Lt --quarks 2 --factorised"
    )]
    Operator {
        /// Such as "T1.T3", "(T1+T2)^2" or "f(a,b,c)*T1(a)*T2(b)*T3(c)". @FILE reads it from a file, and - from standard input.
        #[arg(allow_hyphen_values = true, value_parser = expression)]
        text: String,
        /// Give the scalar products <a|O|b> instead.
        #[arg(long)]
        products: bool,
        #[command(flatten)]
        matrix: MatrixOptions,
    },
    /// Contract the indices that stand twice in an expression.
    #[command(after_help = "Example:\n  colorfull eval '[d(1,2,3)d(1,2,3)]' --nc 5")]
    Eval {
        /// Such as "T(a,b,i,j)*T(b,a,j,i)", "SUNF[a,b,c]^2" or "[(1,2,1,2)]". @FILE reads it from a file, and - from
        /// standard input.
        #[arg(allow_hyphen_values = true, value_parser = expression)]
        expression: String,
        /// Take each line, or each entry of a list, as an expression. The definitions of a FORM text need no option.
        #[arg(long)]
        each: bool,
        #[command(flatten)]
        options: ExpressionOptions,
    },
    /// The scalar product <A|B> of two amplitudes.
    #[command(after_help = "Example:\n  colorfull product '[{1,3,4,2}]' '[{1,4,3,2}]'")]
    Product {
        /// The amplitude that is conjugated.
        #[arg(value_name = "A", allow_hyphen_values = true, value_parser = expression)]
        bra: String,
        /// The other one. Each may also be @FILE, or - for standard input.
        #[arg(value_name = "B", allow_hyphen_values = true, value_parser = expression)]
        ket: String,
        #[command(flatten)]
        options: ExpressionOptions,
    },
    /// The colour sum of each amplitude in a CSV or .npy file.
    #[command(after_help = "Example:\n  colorfull sum events.npy --gluons 9 --correlators --format json")]
    Sum(SumCommand),
    /// The components of a colour factor in a basis.
    #[command(
        after_help = "Example:\n  colorfull decompose 'T(3,4,5,1,2)' --quarks 1 --gluons 3 --kind multiplet -o v.npy"
    )]
    Decompose(DecomposeCommand),
    /// Take the states in a CSV or .npy file over to another basis, which is that of multiplets by default.
    #[command(
        after_help = "Example:\n  colorfull convert events.npy --gluons 9 --kind adjoint --to trace --to-loops 0 -o flows.npy"
    )]
    Convert(ConvertCommand),
    /// Apply colour charges to the states in a CSV or .npy file, in the trace basis or in a multiplet basis.
    #[command(
        after_help = "Example:\n  colorfull charges v.npy --evolve c.csv --quarks 1 --gluons 3 --kind multiplet"
    )]
    Charges(ChargesCommand),
}

#[derive(Args)]
pub struct DipoleOptions {
    /// One parton's number.
    pub i: i32,
    /// The other's.
    pub j: i32,
    #[command(flatten)]
    pub matrix: MatrixOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Basis")]
pub struct BasisOptions {
    /// The number of quark-antiquark pairs.
    #[arg(long, value_name = "N", required_unless_present_any = ["gluons", "partons", "basis"])]
    pub quarks: Option<usize>,
    /// The number of gluons.
    #[arg(long, value_name = "N")]
    pub gluons: Option<usize>,
    /// The partons as UFO's codes, such as 8,8,3,-3,1. They are numbered from 1 as listed, and all count as outgoing.
    #[arg(long, value_name = "CODES", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["quarks", "gluons"])]
    pub partons: Option<Vec<i32>>,
    /// Keep only the trace-basis vectors that pure QCD needs at L loops.
    #[arg(long, value_name = "L")]
    pub loops: Option<usize>,
    /// Products of quark lines (the default), single traces with their reverses, chains of f's, orthonormal
    /// multiplets for one Nc, or exact orthogonal vectors for any.
    #[arg(long, value_name = "trace|tree-gluon|adjoint|multiplet|orthogonal")]
    pub kind: Option<BasisKind>,
    /// The order in which a multiplet basis couples the partons, such as 3,4,1,2.
    #[arg(long, value_name = "PARTONS", value_delimiter = ',')]
    pub order: Option<Vec<i32>>,
    /// The sets of partons that have a definite representation in an orthogonal basis, such as 1,2:3,4. It may be repeated.
    #[arg(long, alias = "channel", value_name = "SETS", value_delimiter = ':', value_parser = channel)]
    pub channels: Vec<Channel>,
    /// Read the vectors from a basis file, in any notation.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["quarks", "gluons", "loops", "order", "channels"])]
    pub basis: Option<PathBuf>,
    #[command(flatten)]
    pub text: TextOptions,
    #[command(flatten)]
    pub values: ValueOptions,
    #[command(flatten)]
    pub output: OutputOptions,
}

#[derive(Args)]
pub struct TextOptions {
    /// colorfull, ufo, feyncalc, formcalc or form. Without it, the text must show its notation.
    #[arg(long)]
    pub notation: Option<Notation>,
    /// Symbols of your own, such as nf,g. They are taken to be real, and are carried along with any arguments.
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub symbols: Vec<String>,
    /// Carry every unknown name along, with its arguments.
    #[arg(long)]
    pub carry: bool,
    /// A name of your own, such as 't(i,j,a)=T(a,i,j)' or NCol=Nc, or @FILE with one on each line. It may be repeated.
    #[arg(long, value_name = "DEFINITION")]
    pub define: Vec<String>,
}

impl TextOptions {
    pub fn reading(&self, values: &Values) -> Outcome<Reading> {
        let reading = Reading::from(self.notation)
            .with_symbols(&self.symbols)?
            .carrying(self.carry)
            .with_tr(values.tr.clone());
        Ok(self
            .define
            .iter()
            .try_fold(reading, |reading, text| reading.with_definitions(expression_source(text)))?)
    }

    /// Each option, and whether it is given.
    pub fn given(&self) -> [(&'static str, bool); 4] {
        let (symbols, define) = (!self.symbols.is_empty(), !self.define.is_empty());
        [
            ("--notation", self.notation.is_some()),
            ("--symbols", symbols),
            ("--define", define),
            ("--carry", self.carry),
        ]
    }
}

#[derive(Args)]
#[command(next_help_heading = "Values")]
pub struct ValueOptions {
    /// The number of colours [default: 3].
    #[arg(long, value_parser = number)]
    nc: Option<Exact>,
    /// The normalisation in tr(t^a t^b) = TR delta^ab [default: 1/2].
    #[arg(long, value_parser = number)]
    tr: Option<Exact>,
}

impl ValueOptions {
    pub fn get(&self) -> Values {
        Values { nc: self.nc.clone(), tr: self.tr.clone(), group: None }
    }

    /// Each option, and whether it is given.
    pub fn given(&self) -> [(&'static str, bool); 2] {
        [("--nc", self.nc.is_some()), ("--tr", self.tr.is_some())]
    }
}

#[derive(Args)]
#[command(next_help_heading = "Values")]
pub struct Limit {
    /// Keep only the terms that lead at large Nc, with CF = TR Nc.
    #[arg(long)]
    leading: bool,
    /// With --leading, keep CF as it is.
    #[arg(long)]
    full_cf: bool,
    /// Keep only the first K orders in 1/Nc^2: 1 is leading colour, and 2 next-to-leading colour.
    #[arg(long, value_name = "K")]
    nc_orders: Option<u32>,
}

impl Limit {
    pub fn truncation(&self) -> Outcome<Option<Truncation>> {
        Ok(Truncation::from_options(self.leading, self.full_cf, self.nc_orders)?)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Basis")]
pub struct OutsideOption {
    /// For gamma, operator, decompose and convert, what to do with a part that lies outside the basis: refuse it, drop the products of
    /// lines that no vector has, as ColorFull does, or project orthogonally.
    #[arg(long, value_name = "refuse|drop|project", default_value = "refuse")]
    pub outside: Outside,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum Format {
    Colorfull,
    Csv,
    Json,
    Npy,
    Mathematica,
    Form,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// [default: by the ending of FILE, or else colorfull]
    #[arg(long)]
    format: Option<Format>,
    /// Write to FILE, which is replaced only when all is done. It is gzipped if its name ends in .gz.
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl OutputOptions {
    pub fn format(&self) -> Format {
        let name = self.output.as_ref().map(|path| path.to_string_lossy().to_lowercase()).unwrap_or_default();
        let ending = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.').map(|parts| parts.1);
        self.format.unwrap_or(match ending {
            Some("csv") => Format::Csv,
            Some("json") => Format::Json,
            Some("npy") => Format::Npy,
            Some("m" | "wl") => Format::Mathematica,
            Some("frm" | "h" | "inc") => Format::Form,
            _ => Format::Colorfull,
        })
    }
}

#[derive(Args)]
pub struct BasisCommand {
    #[command(flatten)]
    pub basis: BasisOptions,
    /// List only the representations of each vector of an orthogonal basis, or of a multiplet basis of any size.
    #[arg(long)]
    pub chains: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Entries")]
pub struct EntryOptions {
    /// Give polynomials in Nc, TR and CF instead of numbers.
    #[arg(long)]
    symbolic: bool,
    /// Give exact fractions instead of decimals. With --symbolic, it is --factorised.
    #[arg(long)]
    exact: bool,
    /// Give polynomials in Nc and TR as one would write them, such as TR^2 (Nc^2 - 1)/Nc.
    #[arg(long, alias = "factorized")]
    factorised: bool,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    outside: OutsideOption,
}

impl EntryOptions {
    pub fn request(&self, basis: &BasisOptions) -> Outcome<Request> {
        let (entries, meaning) = match (self.symbolic, self.exact, self.factorised, basis.output.format()) {
            (true, true, ..) | (_, _, true, _) | (true, _, _, Format::Form) => {
                (Entries::Factorised, "--factorised gives polynomials")
            }
            (true, ..) => (Entries::Polynomials, "--symbolic gives polynomials"),
            (_, true, ..) | (.., Format::Form) => (Entries::Fractions, "--exact gives fractions"),
            _ => (Entries::Numbers, ""),
        };
        if entries != Entries::Numbers && basis.output.format() == Format::Npy {
            return usage(&format!("{meaning}, which npy cannot hold"));
        } else if basis.output.format() == Format::Form
            && basis.kind == Some(BasisKind::Multiplet)
            && basis.basis.is_none()
        {
            return usage("a multiplet basis gives only decimals, which FORM does not have");
        }
        let (values, truncation, outside) =
            (basis.values.get(), self.limit.truncation()?, self.outside.outside);
        Ok(Request { values, entries, truncation, outside, rows: None, is_streamed: true })
    }
}

#[derive(Args)]
pub struct MatrixOptions {
    #[command(flatten)]
    pub basis: BasisOptions,
    /// Take the columns from the vectors in this file, such as those of a loop amplitude.
    #[arg(long, value_name = "FILE", help_heading = "Basis")]
    pub with: Option<PathBuf>,
    #[command(flatten)]
    pub entries: EntryOptions,
    /// Only the rows from A up to, but without, B. They are counted from 0, and either may be left out.
    #[arg(long, value_name = "A:B", value_parser = rows)]
    pub rows: Option<Range<usize>>,
    /// Draw the matrix as a heat map, in FILE.png or FILE.svg. The numbers are then written only with -o.
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
}

#[derive(Args)]
pub struct ExpressionOptions {
    #[command(flatten)]
    pub text: TextOptions,
    /// Give traces and quark lines, and neither f nor d.
    #[arg(long)]
    pub traces: bool,
    /// Give the answer for any simple group and any representation of the quarks, in NA, NR, TR, CF, CA and d44(R,A)
    /// and its like. With --group or --nc, its value follows.
    #[arg(long, help_heading = "Values")]
    pub casimirs: bool,
    /// SU(N), SO(N) or Sp(N), with N as it is or a number, or G2. The quarks are in the defining representation.
    #[arg(long, value_name = "GROUP", help_heading = "Values")]
    pub group: Option<GaugeGroup>,
    #[command(flatten)]
    pub values: ValueOptions,
    #[command(flatten)]
    pub limit: Limit,
    #[command(flatten)]
    pub output: OutputOptions,
}

#[derive(Args)]
pub struct SumCommand {
    /// One amplitude in each row: real or complex numbers, or real and imaginary parts in turn. - is standard input.
    pub file: PathBuf,
    /// Also give all colour correlators <v|Ti.Tj|v>.
    #[arg(long)]
    pub correlators: bool,
    #[command(flatten)]
    pub basis: BasisOptions,
}

/// An expression may start with a minus sign, but a mistyped option is no expression.
fn expression(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") { Err("there is no such option") } else { Ok(text.into()) }
}

/// Clap would take a plain `Vec` for several values.
pub type Channel = Box<[i32]>;

fn channel(text: &str) -> Result<Channel, &'static str> {
    let partons = text.trim_matches(['(', ')']).split(',').map(|parton| parton.trim().parse());
    partons
        .collect::<Result<_, _>>()
        .or(Err("expected the numbers of some partons, such as 1,2, or 1,2:3,4 for two sets"))
}

fn number(text: &str) -> Result<Exact, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &Exact| number.to_number().is_ok())
        .ok_or("expected a number such as 3, 0.5 or 1/2")
}

/// The file of this name, or standard input for `-`.
pub fn file_source(path: &Path) -> Source<'_> {
    if path.as_os_str() == "-" { Source::StandardInput } else { Source::File(path) }
}

/// The expression itself, or `@FILE`, or `-`.
pub fn expression_source(argument: &str) -> Source<'_> {
    match argument.strip_prefix('@') {
        Some(path) => file_source(path.as_ref()),
        None if argument == "-" => Source::StandardInput,
        None => argument.into(),
    }
}

fn rows(text: &str) -> Result<Range<usize>, &'static str> {
    let bound = |digits: &str, default| if digits.is_empty() { Some(default) } else { digits.parse().ok() };
    let range = text.split_once(':').and_then(|(start, end)| Some(bound(start, 0)?..bound(end, usize::MAX)?));
    range.filter(|range| !range.is_empty()).ok_or("expected A:B with A < B, such as 0:1000")
}
