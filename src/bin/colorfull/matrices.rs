//! The `matrix`, `gamma` and `correlator` commands.

use std::ops::Range;

use colorfull::{Basis, BasisKind, Error, Method, NumericRows, Parameters, SymbolicRows};

use crate::arguments::{Format, Kind, MatrixOptions, Operator, Partons};
use crate::bases::Choice;
use crate::output::{Sink, TableWriter, progress};
use crate::plot::HeatMap;
use crate::{Outcome, usage};

/// Polynomials are worked out about this many at a time.
const ENTRIES_PER_BLOCK: usize = 1 << 17;

/// The overlap of orthogonal vectors whose coefficients were written with six digits.
const SIX_DIGITS: f64 = 1e-5;

enum Rows {
    Numeric(NumericRows),
    Symbolic(SymbolicRows),
}

pub fn print(operator: Operator, options: &MatrixOptions) -> Outcome {
    let (format, parameters) = (options.output.format(), options.group.parameters()?);
    if options.symbolic && (format == Format::Npy || options.plot.is_some()) {
        return usage("--symbolic gives polynomials, which neither npy nor --plot can hold");
    }
    let is_for_one_nc = options.basis.kind == Some(Kind::Multiplet) && options.basis.basis.is_none();
    if is_for_one_nc && (options.symbolic || options.limit.get().is_some()) {
        return usage("--kind multiplet holds for one Nc, so it has neither --symbolic nor --leading");
    }
    if options.plot.is_some() && options.plot == options.output.output {
        return usage("--plot and -o need different files");
    }
    let picture = options.plot.as_deref().map(crate::plot::Target::new).transpose()?;
    let sink = (picture.is_none() || options.output.output.is_some())
        .then(|| Sink::open(&options.output))
        .transpose()?;
    let (rows, range, columns) = prepare(operator, options, &parameters)?;
    let bar = progress(range.len(), sink.as_ref());
    let mut writer = sink.map(|sink| TableWriter::start(sink, format, range.len(), columns)).transpose()?;
    let mut map = picture.as_ref().map(|_| HeatMap::new(range.clone(), columns)).transpose()?;
    let mut take = |numbers: &[f64], writer: &mut Option<TableWriter>| {
        map.iter_mut().for_each(|map| map.add_row(numbers));
        writer.iter_mut().try_for_each(|writer| writer.numbers(numbers))
    };
    match rows {
        Rows::Numeric(rows) => {
            let mut reader = rows.reader();
            bar.wrap_iter(range).try_for_each(|row| take(reader.row(row)?, &mut writer))?;
        }
        Rows::Symbolic(rows) => {
            for block in blocks(range, columns) {
                let block = rows.rows(block)?;
                if options.symbolic {
                    block
                        .rows()
                        .try_for_each(|row| writer.iter_mut().try_for_each(|out| out.polynomials(row)))?;
                } else {
                    let numbers = block.try_map(|entry| parameters.evaluate_real(entry))?;
                    numbers.rows().try_for_each(|row| take(row, &mut writer))?;
                }
                bar.inc(block.row_count() as u64);
            }
        }
    }
    if let Some((picture, map)) = picture.zip(map) {
        picture.draw(&map, &title(operator, options))?;
    }
    writer.map_or(Ok(()), |writer| writer.sink.finish())
}

fn blocks(range: Range<usize>, columns: usize) -> impl Iterator<Item = Range<usize>> {
    let (height, end) = (ENTRIES_PER_BLOCK.div_ceil(columns), range.end);
    range.step_by(height).map(move |first| first..end.min(first + height))
}

/// The matrix, the rows that are wanted of it, and their length.
fn prepare(
    operator: Operator,
    options: &MatrixOptions,
    parameters: &Parameters,
) -> Outcome<(Rows, Range<usize>, usize)> {
    let is_numeric = !options.symbolic && options.limit.get().is_none();
    let choice = Choice::new(&options.basis, parameters)?;
    let (rows, range, columns) = match (operator, &choice) {
        (Operator::ScalarProduct, Choice::Standard(order)) => {
            let range = wanted_rows(options, order.len())?;
            let rows = match is_numeric {
                true => Rows::Numeric(NumericRows::from_order(order, range.clone(), parameters)?),
                false => Rows::Symbolic(SymbolicRows::from_order(order, range.clone())?),
            };
            (rows, range, order.len())
        }
        (Operator::ScalarProduct, Choice::Adjoint(order)) if is_numeric => {
            let range = wanted_rows(options, order.len())?;
            (Rows::Numeric(NumericRows::adjoint(order, parameters)?), range, order.len())
        }
        _ => {
            let basis = choice.build()?;
            let (range, columns) = (wanted_rows(options, basis.len())?, basis.len());
            let basis =
                if options.basis.basis.is_some() { checked(basis, is_numeric, parameters)? } else { basis };
            (all_rows(operator, &basis, is_numeric, parameters)?, range, columns)
        }
    };
    let rows = match (rows, options.limit.get()) {
        (Rows::Symbolic(rows), _) if rows.is_numerical() && !is_numeric => {
            let cause = "the components in this basis must be solved for at one Nc, which rules out --symbolic and \
                         --leading";
            return Err(Error::Invalid(cause.into()).into());
        }
        (Rows::Symbolic(rows), Some(limit)) => Rows::Symbolic(rows.leading(limit)?),
        (rows, _) => rows,
    };
    Ok((rows, range, columns))
}

fn wanted_rows(options: &MatrixOptions, size: usize) -> Outcome<Range<usize>> {
    let Range { start, end } = options.rows.clone().unwrap_or(0..size);
    if start >= size {
        return Err(Error::Invalid(format!("--rows starts at {start}, but there are {size} rows")).into());
    }
    // The last slice of a job array may reach beyond the end.
    Ok(start..end.min(size))
}

fn all_rows(operator: Operator, basis: &Basis, is_numeric: bool, parameters: &Parameters) -> Outcome<Rows> {
    Ok(match (operator, is_numeric) {
        (Operator::ScalarProduct, true) => {
            Rows::Numeric(NumericRows::new(basis, parameters, Method::Memoised)?)
        }
        (Operator::ScalarProduct, false) => {
            Rows::Symbolic(SymbolicRows::scalar_products(basis, Method::Memoised, parameters)?)
        }
        (Operator::Correlator(Partons { i, j }), true) => {
            Rows::Numeric(NumericRows::correlators(basis, i, j, parameters)?)
        }
        (Operator::Correlator(Partons { i, j }), false) => {
            Rows::Symbolic(SymbolicRows::correlators(basis, i, j, parameters)?)
        }
        (Operator::Exchange(Partons { i, j }), _) => {
            Rows::Symbolic(SymbolicRows::exchange(basis, i, j, parameters)?)
        }
    })
}

/// A file does not say for which Nc its vectors are orthogonal.
fn checked(basis: Basis, is_numeric: bool, parameters: &Parameters) -> Outcome<Basis> {
    if basis.kind() != BasisKind::Orthogonal {
        return Ok(basis);
    }
    let overlap = basis.largest_overlap(parameters)?;
    if overlap > SIX_DIGITS {
        let cause = format!(
            "the vectors are not orthogonal for Nc = {} (two overlap by {overlap:.1e}): give the --nc that they \
             were made for, or leave out --kind",
            parameters.nc()
        );
        return Err(Error::Invalid(cause).into());
    }
    Ok(if is_numeric { basis } else { basis.with_kind(BasisKind::General) })
}

fn title(operator: Operator, options: &MatrixOptions) -> String {
    let what = match operator {
        Operator::ScalarProduct => "Scalar products <a|b>".into(),
        Operator::Exchange(Partons { i, j }) => format!("Gluon exchange between {i} and {j}"),
        Operator::Correlator(Partons { i, j }) => format!("Correlators <a|T{i}.T{j}|b>"),
    };
    let counted = |count: Option<usize>, noun: &str| match count {
        None | Some(0) => String::new(),
        Some(count) => format!(", {count} {noun}{}", if count == 1 { "" } else { "s" }),
    };
    let partons = counted(options.basis.quarks, "quark pair") + &counted(options.basis.gluons, "gluon");
    let limit = if options.limit.get().is_some() { ", leading" } else { "" };
    format!("{what}{partons}, Nc = {}{limit}", options.group.nc)
}
