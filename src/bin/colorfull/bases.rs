//! The basis that the options ask for, and the `basis` command.

use std::path::Path;

use colorfull::{
    AdjointOrder, AnyBasis, BasisKind, Complex64, Error, Matrix, MultipletOrder, Notation, TraceOrder, text,
};

use crate::arguments::{BasisCommand, BasisOptions, Format, Group, Kind};
use crate::output::{Sink, progress, warn, warn_of_unused};
use crate::{Outcome, notation, usage};

pub fn chosen(options: &BasisOptions, group: &Group) -> Outcome<AnyBasis> {
    let is_unused = options.basis.is_none() && options.text.notation.is_some();
    warn_of_unused([("--notation", is_unused)], "without --basis FILE");
    built(options, group, false)
}

/// With `has_expression`, the options for text have another use than a basis file.
pub fn built(options: &BasisOptions, group: &Group, has_expression: bool) -> Outcome<AnyBasis> {
    let has_file = options.basis.is_some();
    warn_of_unused(
        [("--symbols", !has_file && !has_expression && !options.text.symbols.is_empty())],
        "without --basis FILE",
    );
    warn_of_unused(
        [("--kind adjoint", has_file && options.kind == Some(Kind::Adjoint))],
        "on a file: leave it out",
    );
    let (quarks, gluons, parameters) =
        (options.quarks.unwrap_or(0), options.gluons.unwrap_or(0), &group.parameters()?);
    if options.order.is_some() && options.kind != Some(Kind::Multiplet) {
        return usage("--order goes with --kind multiplet");
    }
    let basis = match (&options.basis, options.kind, options.loops) {
        (Some(path), kind, _) => AnyBasis::read_with(
            path,
            &options.text.reading()?,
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
        (_, Some(Kind::Multiplet), None) => AnyBasis::MultipletChains(match &options.order {
            Some(order) => MultipletOrder::with_order(quarks, gluons, order, parameters)?,
            None => MultipletOrder::new(quarks, gluons, parameters)?,
        }),
        (_, _, loops) => {
            AnyBasis::Standard(TraceOrder::to_loops(quarks, gluons, loops.unwrap_or(usize::MAX))?)
        }
    };
    warn(basis.warnings());
    Ok(basis)
}

pub fn print(options: &BasisCommand) -> Outcome {
    let format = options.output.format();
    if format == Format::Npy {
        return usage("a basis is text, so it cannot be written as npy");
    }
    let mut sink = Sink::open(&options.output)?;
    let basis = built(&options.basis, &options.group, false)?;
    let unused =
        [("--symbolic", options.symbolic), ("--leading", options.leading), ("--full-cf", options.full_cf)];
    let values = options.group.given().into_iter().filter(|_| basis.multiplet_order().is_none());
    warn_of_unused(unused.into_iter().chain(values), "on this list of vectors: leave it out");
    warn_of_unused(
        [("--as-typed", options.as_typed && options.basis.basis.is_none())],
        "without --basis FILE",
    );
    match basis.multiplet_order() {
        Some(order) if options.chains => {
            warn_of_unused([("--notation", options.basis.text.notation.is_some())], "on the chains");
            list(&mut sink, format, order.len(), |index| Ok(text::chain_text(&order.chain(index)?)))?;
            return sink.finish();
        }
        Some(order) => drop(order.written_out().map_err(|error| match error {
            Error::TooLarge(cause) => Error::TooLarge(format!("{cause}; --chains lists its representations")),
            error => error,
        })?),
        None if options.chains => {
            return usage("--chains goes with --kind multiplet, and without --basis FILE");
        }
        None => {}
    }
    // With a file, --notation is that of the file.
    let notation = match &basis {
        AnyBasis::Written(written) if options.as_typed => written.notation(),
        AnyBasis::Written(_) => Notation::ColorFull,
        _ => options.basis.text.notation.unwrap_or_default(),
    };
    match (&basis, notation, format) {
        (AnyBasis::MultipletChains(order), Notation::ColorFull, Format::Colorfull) => {
            return sink.put(order.written_out()?.to_string()).and_then(|()| sink.finish());
        }
        (_, Notation::Form | Notation::FormCalc, Format::Colorfull) => {
            sink.put(format!("# notation: {}\n", notation.name()))?
        }
        (_, Notation::Form | Notation::FormCalc, _) => {
            warn([format!(
                "this format cannot name the notation, so read it back with --notation {}",
                notation.name()
            )]);
        }
        _ => {}
    }
    // One vector at a time, so that a basis of any size can be listed.
    list(&mut sink, format, basis.size(), |index| {
        Ok(match &basis {
            AnyBasis::Written(_) if options.as_typed => basis.typed_text(index)?,
            _ if format != Format::Colorfull && notation == Notation::ColorFull => {
                basis.vector_formula(index)?
            }
            _ => basis.vector_in(index, notation)?,
        })
    })?;
    sink.finish()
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
        let quoted = || notation::quoted(&text.replace(['\n', '\r', '\t'], " "), format);
        match format {
            Format::Colorfull => sink.put(format!("{index}      {text}\n"))?,
            Format::Csv => sink.put(format!("{index},{}\n", quoted()))?,
            _ => sink.put(format!("{}{}\n", quoted(), if index + 1 < count { "," } else { "" }))?,
        }
    }
    sink.put(end)
}

/// The amplitudes in a file, in the order of the basis.
pub fn amplitudes(basis: &AnyBasis, file: &Path) -> Outcome<Matrix<Complex64>> {
    let (amplitudes, warnings) = basis.read_amplitudes(file)?;
    warn(warnings);
    Ok(amplitudes)
}
