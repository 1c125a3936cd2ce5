//! The basis that the options ask for, and the `basis` command.

use colorfull::text::FormProgram;
use colorfull::{Basis, BasisKind, Error, Notation, Request};

use crate::arguments::{BasisCommand, BasisOptions, Format, file_source};
use crate::notation::{csv_cell, quoted};
use crate::output::{Sink, progress, warn_of_unused};
use crate::{Outcome, usage};

/// For a command that reads no other text than a basis file.
pub fn chosen(options: &BasisOptions, request: &Request) -> Outcome<Basis> {
    warn_of_unused(
        options.text.given().into_iter().filter(|_| options.basis.is_none()),
        "without --basis FILE",
    );
    built(options, request)
}

pub fn built(options: &BasisOptions, request: &Request) -> Outcome<Basis> {
    let values = &request.values;
    let (quarks, gluons) = (options.quarks.unwrap_or(0), options.gluons.unwrap_or(0));
    if options.order.is_some() && options.kind != Some(BasisKind::Multiplet) {
        return usage("--order goes with --kind multiplet");
    }
    Ok(match (&options.basis, options.kind, options.loops) {
        (Some(path), kind, _) => {
            Basis::read(file_source(path), &options.text.reading(values)?.exactly(request.is_exact()), kind)
        }
        (_, None | Some(BasisKind::Trace), loops) => Basis::trace(quarks, gluons, loops),
        (_, Some(BasisKind::TreeGluon), None | Some(0)) if quarks == 0 => Basis::tree_gluon(gluons),
        (_, Some(BasisKind::TreeGluon), _) => return usage("--kind tree-gluon has neither quarks nor loops"),
        (_, Some(BasisKind::Adjoint), None | Some(0)) if quarks == 0 => Basis::adjoint(gluons),
        (_, Some(BasisKind::Adjoint), _) => return usage("--kind adjoint has neither quarks nor loops"),
        (_, Some(BasisKind::Multiplet), None) => {
            Basis::multiplet(quarks, gluons, options.order.as_deref(), values)
        }
        (_, Some(BasisKind::Multiplet), _) => {
            return usage("--kind multiplet holds to all orders, so it has no --loops");
        }
    }?)
}

pub fn print(options: &BasisCommand) -> Outcome {
    let (format, text) = (options.basis.output.format(), &options.basis.text);
    if format == Format::Npy {
        return usage("a basis is text, so it cannot be written as npy");
    }
    let (sink, basis) =
        (Sink::open(&options.basis.output)?, built(&options.basis, &options.basis.values.get().into())?);
    let (has_file, has_chains, [nc, tr]) =
        (options.basis.basis.is_some(), basis.coupling_order().is_some(), options.basis.values.given());
    let unused = [
        (nc.0, nc.1 && !has_chains),
        (tr.0, tr.1 && !has_chains && !has_file),
        ("--symbols", !has_file && !text.symbols.is_empty()),
        ("--define", !has_file && !text.define.is_empty()),
        ("--carry", text.carry),
        ("--notation", options.chains && text.notation.is_some()),
    ];
    warn_of_unused(unused, "on this list: leave it out");
    let chain = |index| -> Outcome<_> {
        Ok(Vec::from_iter(basis.chain(index)?.iter().map(ToString::to_string)).join(" | "))
    };
    if options.chains && !has_chains {
        return usage("--chains goes with --kind multiplet, and without --basis FILE");
    } else if format == Format::Form {
        return list_for_form(sink, &basis);
    } else if options.chains {
        return list(sink, format, basis.len(), |index| Ok((None, chain(index)?)));
    } else if !basis.can_be_listed()
        && let Err(error) = basis.vector(0)
    {
        return Err(Error::TooLarge(format!("{error}; --chains lists its representations")).into());
    }
    // With a file, --notation is that of the file.
    let notation = text.notation.filter(|_| !has_file).unwrap_or_default();
    list(sink, format, basis.len(), |index| {
        let comment = match notation {
            Notation::ColorFull if has_chains => Some(chain(index)?),
            Notation::Form | Notation::FormCalc if index == 0 => {
                Some(format!("notation: {}", notation.name()))
            }
            _ => None,
        };
        Ok((comment, basis.vector_in(index, notation)?))
    })
}

/// A table, which can take the place of the `basis(k)` in the components that `decompose` writes.
fn list_for_form(mut sink: Sink, basis: &Basis) -> Outcome {
    if basis.coupling_order().is_some() {
        return usage("a multiplet basis has only decimals, which FORM does not have");
    }
    let mut program = FormProgram::default();
    sink.put(program.table("vector", std::slice::from_ref(&(0..basis.len()))))?;
    for index in progress(basis.len(), Some(&sink)).wrap_iter(0..basis.len()) {
        sink.put(program.fill("vector", &[index], &basis.vector_in(index, Notation::Form)?))?;
    }
    sink.finish()
}

/// Writes one entry at a time, so that a basis of any size can be listed. Only plain text has room for an entry's comment.
fn list(
    mut sink: Sink,
    format: Format,
    count: usize,
    entry: impl Fn(usize) -> Outcome<(Option<String>, String)>,
) -> Outcome {
    let (start, end) = match format {
        Format::Json => ("[\n", "]\n"),
        Format::Mathematica => ("{\n", "}\n"),
        Format::Csv => ("index,vector\n", ""),
        _ => ("", ""),
    };
    sink.put(start)?;
    for index in progress(count, Some(&sink)).wrap_iter(0..count) {
        match (format, entry(index)?) {
            (Format::Colorfull, (Some(comment), text)) => {
                sink.put(format!("# {comment}\n{index}      {text}\n"))
            }
            (Format::Colorfull, (None, text)) => sink.put(format!("{index}      {text}\n")),
            (Format::Csv, (_, text)) => sink.put(format!("{index},{}\n", csv_cell(text))),
            (_, (_, text)) => sink.put(quoted(&text) + if index + 1 < count { ",\n" } else { "\n" }),
        }?;
    }
    sink.put(end)?;
    sink.finish()
}
