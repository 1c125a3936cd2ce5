//! The basis that the options ask for, and the `basis` command.

use colorfull::text::FormProgram;
use colorfull::{Basis, BasisChoice, Error, Notation, PartonList, Request};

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
    let (values, listed) =
        (request.values.clone(), options.partons.as_deref().map(PartonList::from_codes).transpose()?);
    if let Some(path) = &options.basis {
        let reading = options.text.reading(&values)?.exactly(request.is_exact()).with_partons(listed);
        return Ok(Basis::read(file_source(path), &reading, options.kind)?);
    }
    let counted = || PartonList::standard(options.quarks.unwrap_or(0), options.gluons.unwrap_or(0));
    let (kind, channels) =
        (options.kind.unwrap_or_default(), options.channels.iter().map(|channel| channel.to_vec()).collect());
    let choice = BasisChoice { kind, loops: options.loops, order: options.order.clone(), channels, values };
    Ok(Basis::of(&listed.map_or_else(counted, Ok)?, &choice)?)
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
        Ok(match basis.has_channels() {
            true => Vec::from_iter(basis.channels(index)?.iter().map(ToString::to_string)),
            false => Vec::from_iter(basis.chain(index)?.iter().map(ToString::to_string)),
        }
        .join(" | "))
    };
    if options.chains && !has_chains && !basis.has_channels() {
        return usage("--chains goes with --kind multiplet or orthogonal, and without --basis FILE");
    } else if format == Format::Form {
        return list_for_form(sink, &basis);
    } else if options.chains {
        return list(sink, format, basis.len(), |index| Ok((None, chain(index)?)));
    } else if !basis.can_be_listed()
        && let Err(error) = basis.vector(0)
    {
        return Err(Error::Invalid(format!("{error}; --chains lists its representations")).into());
    }
    // With a file, --notation is that of the file.
    let notation = text.notation.filter(|_| !has_file).unwrap_or_default();
    list(sink, format, basis.len(), |index| {
        let comment = match notation {
            // An orthogonal basis gets none, since the original ColorFull cannot read comments.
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
