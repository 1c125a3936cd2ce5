//! The basis that the options ask for, and the `basis` command.

use std::path::PathBuf;

use colorfull::{Amplitude, Basis, BasisKind, MultipletBasis, Parameters, TraceOrder};

use crate::arguments::{BasisCommand, BasisOptions, Format, Kind};
use crate::output::{Sink, progress};
use crate::{Outcome, notation, usage};

/// A basis that is not built yet.
pub enum Choice {
    Standard(TraceOrder),
    Multiplets(MultipletBasis),
    File(PathBuf, BasisKind),
}

impl Choice {
    pub fn new(options: &BasisOptions, parameters: &Parameters) -> Outcome<Self> {
        let (quarks, gluons) = (options.quarks.unwrap_or(0), options.gluons.unwrap_or(0));
        if options.order.is_some() && options.kind != Some(Kind::Multiplet) {
            return usage("--order goes with --kind multiplet");
        }
        Ok(match (&options.basis, options.kind, options.loops) {
            (Some(path), kind, _) => Self::File(
                path.clone(),
                match kind {
                    None => BasisKind::General,
                    Some(Kind::Trace) => BasisKind::Trace,
                    Some(Kind::TreeGluon) => BasisKind::TreeLevelGluon,
                    Some(Kind::Multiplet) => BasisKind::Orthogonal,
                },
            ),
            (_, Some(Kind::TreeGluon), None | Some(0)) if quarks == 0 => {
                Self::Standard(TraceOrder::tree_level_gluon(gluons)?)
            }
            (_, Some(Kind::TreeGluon), _) => return usage("--kind tree-gluon has neither quarks nor loops"),
            (_, Some(Kind::Multiplet), Some(_)) => {
                return usage("--kind multiplet holds to all orders, so it has no --loops");
            }
            (_, Some(Kind::Multiplet), None) => Self::Multiplets(match &options.order {
                Some(order) => MultipletBasis::with_order(quarks, gluons, order, parameters)?,
                None => MultipletBasis::new(quarks, gluons, parameters)?,
            }),
            (_, _, loops) => {
                Self::Standard(TraceOrder::to_loops(quarks, gluons, loops.unwrap_or(usize::MAX))?)
            }
        })
    }

    pub fn build(&self) -> Outcome<Basis> {
        Ok(match self {
            Self::Standard(order) => Basis::from_order(order)?,
            Self::Multiplets(multiplets) => multiplets.basis(),
            Self::File(path, kind) => Basis::read(path, *kind)?,
        })
    }
}

pub fn print(options: &BasisCommand) -> Outcome {
    let format = options.output.format();
    if format == Format::Npy {
        return usage("a basis is text, so it cannot be written as npy");
    }
    let mut sink = Sink::open(&options.output)?;
    let choice = Choice::new(&options.basis, &options.group.parameters()?)?;
    match &choice {
        Choice::Multiplets(multiplets) if format == Format::Colorfull => sink.put(multiplets.to_string())?,
        // One vector at a time, so that a basis of any size can be listed.
        Choice::Standard(order) => {
            list(&mut sink, format, order.kind(), order.len(), |index| Ok(order.vector(index)?.into()))?;
        }
        _ => {
            let basis = choice.build()?;
            list(&mut sink, format, basis.kind(), basis.len(), |index| Ok(basis.vectors()[index].clone()))?;
        }
    }
    sink.finish()
}

fn list(
    sink: &mut Sink,
    format: Format,
    kind: BasisKind,
    count: usize,
    vector: impl Fn(usize) -> Outcome<Amplitude>,
) -> Outcome {
    let (start, end) = match format {
        Format::Json => ("[\n", "]\n"),
        Format::Mathematica => ("{\n", "}\n"),
        Format::Csv => ("index,vector\n", ""),
        _ => ("", ""),
    };
    sink.put(start)?;
    let bar = progress(count, Some(sink));
    for index in bar.wrap_iter(0..count) {
        let vector = vector(index)?;
        if format == Format::Colorfull {
            sink.put(colorfull::text::basis_line(kind, index, &vector))?;
            continue;
        }
        let text = notation::amplitude(&if kind == BasisKind::TreeLevelGluon {
            vector.with_charge_conjugate()
        } else {
            vector
        });
        match format {
            Format::Csv => sink.put(format!("{index},\"{text}\"\n"))?,
            _ => sink.put(format!("\"{text}\"{}\n", if index + 1 < count { "," } else { "" }))?,
        }
    }
    sink.put(end)
}
