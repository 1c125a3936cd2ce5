//! The `decompose`, `convert` and `charges` commands, which give states.

use colorfull::{Basis, ColorCharges, Complex64, Error, IndexKind, Matrix, Request, text};

use crate::arguments::{
    ChargesCommand, ConvertCommand, DecomposeCommand, Format, expression_source, file_source,
};
use crate::output::{Sink, TableWriter, progress};
use crate::{Outcome, bases, notation};

pub fn decompose(options: &DecomposeCommand) -> Outcome {
    let sink = Sink::open(&options.basis.output)?;
    let request = Request { outside: options.outside.outside, ..options.basis.values.get().into() };
    let (basis, reading) =
        (bases::built(&options.basis, &request)?, options.basis.text.reading(&request.values)?);
    write_states(sink, options.basis.output.format(), 1, |_| {
        Ok(basis.decompose(expression_source(&options.expression), &reading, &request)?.into_numbers()?)
    })
}

pub fn convert(options: &ConvertCommand) -> Outcome {
    let (sink, values) = (Sink::open(&options.basis.output)?, options.basis.values.get());
    let source = bases::chosen(&options.basis, &values.clone().into())?;
    let partons = source.partons()?;
    let [quarks, gluons] = [IndexKind::Quark, IndexKind::Gluon]
        .map(|kind| partons.iter().filter(|parton| parton.1 == kind).count());
    let multiplets = Basis::multiplet(quarks, gluons, options.to_order.as_deref(), &values)?;
    let states = source.read_amplitudes(file_source(&options.file))?;
    write_states(sink, options.basis.output.format(), states.row_count(), |row| {
        Ok(multiplets.convert(states.row(row), &source)?)
    })
}

pub fn charges(options: &ChargesCommand) -> Outcome {
    let (sink, format, operator) =
        (Sink::open(&options.basis.output)?, options.basis.output.format(), &options.operator);
    let basis = bases::chosen(&options.basis, &options.basis.values.get().into())?;
    let charges = ColorCharges::new(&basis, &options.basis.values.get())?;
    let (states, partons) = (basis.read_amplitudes(file_source(&options.file))?, charges.partons());
    let count = states.row_count();
    if let Some(path) = operator.dipoles.as_ref().or(operator.evolve.as_ref()) {
        let apply = if operator.evolve.is_some() { ColorCharges::evolve } else { ColorCharges::dipoles };
        let c = text::read_square_matrix(file_source(path), partons)?;
        return write_states(sink, format, count, |row| Ok(apply(&charges, states.row(row), &c)?));
    }
    if let Some(path) = &operator.emit {
        let w = text::read_amplitudes(file_source(path), partons)?;
        if w.row_count() != 1 {
            let cause =
                format!("{} has {} rows of weights, but must have one", path.display(), w.row_count());
            return Err(Error::Mismatch(cause).into());
        }
        return write_states(sink, format, count, |row| Ok(charges.emit(states.row(row), w.row(0))?));
    }
    if let Some(gluon) = operator.split {
        return write_states(sink, format, count, |row| Ok(charges.split(states.row(row), gluon)?));
    }
    let width = partons.pow(if operator.double_correlators { 4 } else { 3 });
    let mut writer = TableWriter::start::<f64>(sink, format, [count, width])?;
    for v in states.rows() {
        let matrices = if operator.double_correlators {
            charges.double_correlators(v)?.into_entries()
        } else {
            charges.triple_correlators(v)?
        };
        let row = Vec::from_iter(matrices.iter().flat_map(Matrix::entries).copied());
        writer.numbers(require_finite(&row)?)?;
    }
    writer.sink.finish()
}

fn require_finite(numbers: &[f64]) -> Outcome<&[f64]> {
    if !numbers.iter().all(|number| number.is_finite()) {
        return Err(Error::Overflow("a result is beyond the range of a double".into()).into());
    }
    Ok(numbers)
}

/// A row for each state. Text, CSV and npy are as the commands read them.
fn write_states(
    mut sink: Sink,
    format: Format,
    count: usize,
    state: impl Fn(usize) -> Outcome<Vec<Complex64>>,
) -> Outcome {
    let [open, close] = match format {
        Format::Json => ["[", "]"],
        Format::Mathematica => ["{", "}"],
        _ => ["", ""],
    };
    for row in progress(count, Some(&sink)).wrap_iter(0..count) {
        let state = state(row)?;
        let parts = require_finite(bytemuck::cast_slice(&state))?;
        if format == Format::Npy {
            (row == 0).then(|| sink.start_npy::<Complex64>(&[count, state.len()])).transpose()?;
            sink.put(bytemuck::cast_slice(parts))?;
            continue;
        }
        sink.put(open.repeat(if row == 0 { 2 } else { 1 }))?;
        for (at, entry) in state.iter().enumerate() {
            let separator = match (at, format) {
                (0, _) => "",
                (_, Format::Colorfull) => " ",
                _ => ",",
            };
            sink.put(separator)?;
            sink.put(match format {
                Format::Csv => [entry.re, entry.im].map(|part| notation::real(part, format)).join(","),
                _ => notation::complex(*entry, format),
            })?;
        }
        sink.put([close, if row + 1 == count || close.is_empty() { close } else { "," }, "\n"].concat())?;
    }
    sink.finish()
}
