//! The basis that the options ask for, and the `basis` command.

use colorfull::{AdjointOrder, Amplitude, AnyBasis, BasisKind, MultipletBasis, TraceOrder};

use crate::arguments::{BasisCommand, BasisOptions, Format, Group, Kind};
use crate::output::{Sink, progress};
use crate::{Outcome, notation, usage};

pub fn chosen(options: &BasisOptions, group: &Group) -> Outcome<AnyBasis> {
    let (quarks, gluons, parameters) =
        (options.quarks.unwrap_or(0), options.gluons.unwrap_or(0), &group.parameters()?);
    if options.order.is_some() && options.kind != Some(Kind::Multiplet) {
        return usage("--order goes with --kind multiplet");
    }
    Ok(match (&options.basis, options.kind, options.loops) {
        (Some(path), kind, _) => AnyBasis::read(
            path,
            options.notation,
            match kind {
                None | Some(Kind::Adjoint) => BasisKind::General,
                Some(Kind::Trace) => BasisKind::Trace,
                Some(Kind::TreeGluon) => BasisKind::TreeLevelGluon,
                Some(Kind::Multiplet) => BasisKind::Orthogonal,
            },
        )?,
        (_, Some(Kind::TreeGluon), None | Some(0)) if quarks == 0 => {
            AnyBasis::Standard(TraceOrder::tree_level_gluon(gluons)?)
        }
        (_, Some(Kind::TreeGluon), _) => return usage("--kind tree-gluon has neither quarks nor loops"),
        (_, Some(Kind::Adjoint), None | Some(0)) if quarks == 0 => {
            AnyBasis::Adjoint(AdjointOrder::new(gluons)?)
        }
        (_, Some(Kind::Adjoint), _) => return usage("--kind adjoint has neither quarks nor loops"),
        (_, Some(Kind::Multiplet), Some(_)) => {
            return usage("--kind multiplet holds to all orders, so it has no --loops");
        }
        (_, Some(Kind::Multiplet), None) => AnyBasis::Multiplets(match &options.order {
            Some(order) => MultipletBasis::with_order(quarks, gluons, order, parameters)?,
            None => MultipletBasis::new(quarks, gluons, parameters)?,
        }),
        (_, _, loops) => {
            AnyBasis::Standard(TraceOrder::to_loops(quarks, gluons, loops.unwrap_or(usize::MAX))?)
        }
    })
}

pub fn print(options: &BasisCommand) -> Outcome {
    let format = options.output.format();
    if format == Format::Npy {
        return usage("a basis is text, so it cannot be written as npy");
    }
    let mut sink = Sink::open(&options.output)?;
    let basis = chosen(&options.basis, &options.group)?;
    let built = match &basis {
        AnyBasis::Multiplets(multiplets) if format == Format::Colorfull => {
            return sink.put(multiplets.to_string()).and_then(|()| sink.finish());
        }
        AnyBasis::Multiplets(_) => Some(basis.to_basis()?),
        AnyBasis::Written(written) => written.plain().map(std::borrow::Cow::Borrowed),
        _ => None,
    };
    // One vector at a time, so that a basis of any size can be listed.
    list(&mut sink, format, basis.size(), |index| {
        Ok(match (format, &basis, &built) {
            (Format::Colorfull, ..) => format!("{index}      {}\n", basis.vector_text(index)?),
            (_, AnyBasis::Standard(order), _) => spelled(order.kind(), &order.vector(index)?.into()),
            (.., Some(built)) => spelled(built.kind(), &built.vectors()[index]),
            _ => basis.vector_text(index)?,
        })
    })?;
    sink.finish()
}

/// A whole vector, with coefficients that other programs read.
fn spelled(kind: BasisKind, vector: &Amplitude) -> String {
    match kind {
        BasisKind::TreeLevelGluon => notation::amplitude(&vector.with_charge_conjugate()),
        _ => notation::amplitude(vector),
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
