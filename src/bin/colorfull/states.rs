//! The `decompose`, `convert` and `charges` commands, which give states.

use colorfull::{ColorCharges, Complex64, Error, Matrix, text};

use crate::arguments::{ChargesCommand, ConvertCommand, DecomposeCommand, Format};
use crate::output::{Sink, TableWriter, npy, progress, warn};
use crate::{Outcome, bases, expressions, notation};

pub fn decompose(options: &DecomposeCommand) -> Outcome {
    let sink = Sink::open(&options.output)?;
    let expression =
        expressions::read_with(&options.expression, &options.basis.text.reading()?.with_partons())?;
    let (state, warnings) =
        bases::built(&options.basis, &options.group, true)?.state(&expression, &options.group.exact()?)?;
    warn(warnings);
    write_states(sink, options.output.format(), 1, |_| Ok(state.clone()))
}

pub fn convert(options: &ConvertCommand) -> Outcome {
    let sink = Sink::open(&options.output)?;
    let source = bases::chosen(&options.basis, &options.group)?;
    let multiplets =
        source.multiplets_of_partons(options.to_order.as_deref(), &options.group.parameters()?)?;
    let states = bases::amplitudes(&source, &options.file)?;
    write_states(sink, options.output.format(), states.row_count(), |row| {
        Ok(multiplets.convert(states.row(row), &source)?)
    })
}

pub fn charges(options: &ChargesCommand) -> Outcome {
    let (sink, format, operator) = (Sink::open(&options.output)?, options.output.format(), &options.operator);
    let basis = bases::chosen(&options.basis, &options.group)?;
    let charges = basis.charges(&options.group.parameters()?)?;
    let (states, partons) = (bases::amplitudes(&basis, &options.file)?, charges.partons());
    let count = states.row_count();
    if let Some(path) = operator.dipoles.as_ref().or(operator.evolve.as_ref()) {
        let apply = if operator.evolve.is_some() { ColorCharges::evolve } else { ColorCharges::dipoles };
        let c = text::read_amplitudes(path, partons)?;
        return write_states(sink, format, count, |row| Ok(apply(&charges, states.row(row), &c)?));
    }
    if let Some(path) = &operator.emit {
        let w = text::read_amplitudes(path, partons)?;
        if w.row_count() != 1 {
            return Err(Error::Mismatch(format!(
                "{} has {} rows of weights, but must have one",
                path.display(),
                w.row_count()
            ))
            .into());
        }
        return write_states(sink, format, count, |row| Ok(charges.emit(states.row(row), w.row(0))?));
    }
    if let Some(gluon) = operator.split {
        return write_states(sink, format, count, |row| Ok(charges.split(states.row(row), gluon)?));
    }
    let mut writer = TableWriter::start(
        sink,
        format,
        count,
        partons.pow(if operator.double_correlators { 4 } else { 3 }),
    )?;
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
    let ([open, close], [before, between, after]) = match format {
        Format::Json => (["[", "]"], ["[", ",", "]"]),
        Format::Mathematica => (["{", "}"], ["Complex[", ",", "]"]),
        Format::Colorfull => (["", ""], ["(", ",", ")"]),
        Format::Csv | Format::Npy => (["", ""], ["", ",", ""]),
    };
    for row in progress(count, Some(&sink)).wrap_iter(0..count) {
        let state = state(row)?;
        let parts = require_finite(bytemuck::cast_slice(&state))?;
        if format == Format::Npy {
            (row == 0).then(|| sink.start_npy(npy::COMPLEX, &[count, state.len()])).transpose()?;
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
            let [re, im] = [entry.re, entry.im].map(|part| notation::real(part, format));
            sink.put([separator, before, &re, between, &im, after].concat())?;
        }
        sink.put([close, if row + 1 == count || close.is_empty() { close } else { "," }, "\n"].concat())?;
    }
    sink.finish()
}
