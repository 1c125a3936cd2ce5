//! The basis that the options ask for, and the `basis` command.

use std::path::PathBuf;

use colorfull::text::BasisFile;
use colorfull::{
    AdjointOrder, Amplitude, Basis, BasisKind, MultipletBasis, Notation, Parameters, TraceOrder,
};

use crate::arguments::{BasisCommand, BasisOptions, Format, Kind};
use crate::output::{Sink, progress};
use crate::{Outcome, notation, usage};

/// A basis that is not built yet.
pub enum Choice {
    Standard(TraceOrder),
    Adjoint(AdjointOrder),
    Multiplets(MultipletBasis),
    File(PathBuf, Option<Notation>, BasisKind),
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
                options.notation,
                match kind {
                    None | Some(Kind::Adjoint) => BasisKind::General,
                    Some(Kind::Trace) => BasisKind::Trace,
                    Some(Kind::TreeGluon) => BasisKind::TreeLevelGluon,
                    Some(Kind::Multiplet) => BasisKind::Orthogonal,
                },
            ),
            (_, Some(Kind::TreeGluon), None | Some(0)) if quarks == 0 => {
                Self::Standard(TraceOrder::tree_level_gluon(gluons)?)
            }
            (_, Some(Kind::TreeGluon), _) => return usage("--kind tree-gluon has neither quarks nor loops"),
            (_, Some(Kind::Adjoint), None | Some(0)) if quarks == 0 => {
                Self::Adjoint(AdjointOrder::new(gluons)?)
            }
            (_, Some(Kind::Adjoint), _) => return usage("--kind adjoint has neither quarks nor loops"),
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

    pub fn build(&self) -> Outcome<BasisFile> {
        Ok(BasisFile::Plain(match self {
            Self::Standard(order) => Basis::from_order(order)?,
            Self::Adjoint(order) => Basis::adjoint(order.gluons())?,
            Self::Multiplets(multiplets) => multiplets.basis(),
            Self::File(path, notation, kind) => return Ok(BasisFile::read(path, *notation, *kind)?),
        }))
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
            list(&mut sink, format, order.len(), |index| {
                Ok(spelled(format, order.kind(), index, order.vector(index)?.into()))
            })?;
        }
        Choice::Adjoint(order) => {
            list(&mut sink, format, order.len(), |index| Ok(numbered(format, index, order.text(index)?)))?
        }
        _ => match choice.build()? {
            BasisFile::Plain(basis) => list(&mut sink, format, basis.len(), |index| {
                Ok(spelled(format, basis.kind(), index, basis.vectors()[index].clone()))
            })?,
            BasisFile::Tensors(basis) => list(&mut sink, format, basis.vectors().len(), |index| {
                Ok(numbered(format, index, basis.vectors()[index].to_text(Notation::Ufo)?))
            })?,
        },
    }
    sink.finish()
}

fn numbered(format: Format, index: usize, vector: String) -> String {
    if format == Format::Colorfull { format!("{index}      {vector}\n") } else { vector }
}

/// A whole line of a basis file, or else the vector alone.
fn spelled(format: Format, kind: BasisKind, index: usize, vector: Amplitude) -> String {
    match (format, kind) {
        (Format::Colorfull, _) => colorfull::text::basis_line(kind, index, &vector),
        (_, BasisKind::TreeLevelGluon) => notation::amplitude(&vector.with_charge_conjugate()),
        _ => notation::amplitude(&vector),
    }
}

fn list(sink: &mut Sink, format: Format, count: usize, text: impl Fn(usize) -> Outcome<String>) -> Outcome {
    let (start, end) = match format {
        Format::Json => ("[\n", "]\n"),
        Format::Mathematica => ("{\n", "}\n"),
        Format::Csv => ("index,vector\n", ""),
        _ => ("", ""),
    };
    sink.put(start)?;
    let bar = progress(count, Some(sink));
    for index in bar.wrap_iter(0..count) {
        let text = text(index)?;
        match format {
            Format::Colorfull => sink.put(text)?,
            Format::Csv => sink.put(format!("{index},\"{text}\"\n"))?,
            _ => sink.put(format!("\"{text}\"{}\n", if index + 1 < count { "," } else { "" }))?,
        }
    }
    sink.put(end)
}
