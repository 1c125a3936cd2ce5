//! The `decompose`, `convert` and `charges` commands, which give states.

use colorfull::{
    Basis, BasisChoice, BasisKind, Choice, ColorCharges, Complex64, Components, Conversion, Entries, Error,
    Expressions, Matrix, Operator, text,
};

use crate::arguments::{
    ChargesCommand, ConvertCommand, DecomposeCommand, Format, expression_source, file_source,
};
use crate::output::{LateBar, Sink, TableWriter, progress};
use crate::rows::{self, RowSpeller, RowWriter};
use crate::{Failure, Outcome, bases, notation, spelled};

pub fn decompose(options: &DecomposeCommand) -> Outcome {
    let (format, request) = (options.basis.output.format(), options.entries.request(&options.basis)?);
    let (is_exact, sink) = (request.entries != Entries::Numbers, Sink::open(&options.basis.output)?);
    let (scrolls, bar, mut writer) =
        (sink.is_terminal(), LateBar::new(), RowWriter::new(sink, format, is_exact, None)?);
    let (basis, reading) =
        (bases::built(&options.basis, &request)?, options.basis.text.reading(&request.values)?);
    let new_converter = || {
        let mut speller = RowSpeller::new(format, basis.len());
        move |components: Components| {
            if is_exact {
                speller.exact(components)
            } else {
                rows::numbers(&components.into_numbers()?, format)
            }
        }
    };
    let expressions = Expressions { source: expression_source(&options.expression), each: options.each };
    basis.decompose_each(expressions, &reading, &request, new_converter, |heading, row| {
        if !scrolls && !heading.is_only {
            bar.show(heading.done, heading.number);
        }
        writer.row(Some(heading), row)
    })?;
    writer.finish()
}

/// Names the options of a conversion's target, which start with `--to`.
fn of_target(error: Error) -> Failure {
    let Error::Options(message) = error else { return error.into() };
    let spell = |Choice { name, value }: Choice| {
        spelled(Choice { name: &format!("to_{name}").replace("_kind", ""), value })
    };
    Failure::Usage(message.spelled(&spell))
}

pub fn convert(options: &ConvertCommand) -> Outcome {
    let (sink, values) = (Sink::open(&options.basis.output)?, options.basis.values.get());
    let make = if options.to_basis.is_some() { bases::built } else { bases::chosen };
    let source = make(&options.basis, &values.clone().into())?;
    let target = if let Some(path) = &options.to_basis {
        Basis::read(
            file_source(path),
            &options.basis.text.reading(&values)?.with_partons(source.list().ok()),
            None,
        )?
    } else {
        let (kind, channels) = (
            options.to.unwrap_or(BasisKind::Multiplet),
            options.to_channels.iter().map(|channel| channel.to_vec()).collect(),
        );
        let choice = BasisChoice {
            kind,
            loops: options.to_loops,
            order: options.to_order.clone(),
            channels,
            values: values.clone(),
        };
        Basis::of(&source.list()?, &choice).map_err(of_target)?
    };
    let (conversion, states) = (
        Conversion::new(&source, &target, &values, options.outside.outside)?,
        source.read_amplitudes(file_source(&options.file))?,
    );
    let (format, count) = (options.basis.output.format(), states.row_count());
    let conversion = if count >= source.len() { conversion.prepared()? } else { conversion };
    let (mut writer, at_a_time) =
        (RowWriter::new(sink, format, false, Some(count))?, 1 + (1 << 20) / target.len());
    let bar = progress(count, Some(&writer.sink));
    for block in states.entries().chunks(at_a_time * source.len()) {
        let mut images = Matrix::filled(block.len() / source.len(), target.len(), Complex64::ZERO)?;
        conversion.write(block, images.entries_mut())?;
        bar.wrap_iter(images.rows())
            .try_for_each(|image| writer.row(None, &rows::numbers(image, format)?))?;
    }
    writer.finish()
}

pub fn charges(options: &ChargesCommand) -> Outcome {
    let (sink, format, operator) =
        (Sink::open(&options.basis.output)?, options.basis.output.format(), &options.operator);
    let make = if operator.apply.is_some() { bases::built } else { bases::chosen };
    let basis = make(&options.basis, &options.basis.values.get().into())?;
    let charges = ColorCharges::new(&basis, &options.basis.values.get())?;
    let (states, partons) = (basis.read_amplitudes(file_source(&options.file))?, charges.partons());
    let count = states.row_count();
    if let Some(path) = operator.dipoles.as_ref().or(operator.evolve.as_ref()) {
        let apply =
            if operator.evolve.is_some() { ColorCharges::evolve_many } else { ColorCharges::dipoles_many };
        let (c, mut images) = (
            text::read_square_matrices(file_source(path), partons, count)?,
            Matrix::filled(count, basis.len(), Complex64::ZERO)?,
        );
        apply(&charges, states.entries(), c.entries(), images.entries_mut())?;
        return write_states(sink, format, count, |row| Ok(images.row(row).to_vec()));
    }
    if let Some(text) = &operator.apply {
        let operator = Operator::read(
            expression_source(text),
            &options.basis.text.reading(&options.basis.values.get())?,
        )?;
        return write_states(sink, format, count, |row| Ok(charges.apply(&operator, states.row(row))?));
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
        writer.numbers(notation::require_finite(&row)?)?;
    }
    writer.sink.finish()
}

fn write_states(
    sink: Sink,
    format: Format,
    count: usize,
    state: impl Fn(usize) -> Outcome<Vec<Complex64>>,
) -> Outcome {
    let mut writer = RowWriter::new(sink, format, false, Some(count))?;
    for row in progress(count, Some(&writer.sink)).wrap_iter(0..count) {
        writer.row(None, &rows::numbers(&state(row)?, format)?)?;
    }
    writer.finish()
}
