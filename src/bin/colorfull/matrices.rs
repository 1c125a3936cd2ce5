//! The `matrix`, `gamma` and `correlator` commands.

use std::ops::Range;

use colorfull::text::BasisFile;
use colorfull::{
    Basis, BasisKind, Error, ExactRows, LargeNc, Method, NumericRows, Parameters, SymbolicRows, TensorBasis,
};

use crate::arguments::{Format, Kind, MatrixOptions, Operator, Partons};
use crate::bases::Choice;
use crate::entries::{self, Form};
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
    Exact(ExactRows),
}

pub fn print(operator: Operator, options: &MatrixOptions) -> Outcome {
    let (format, parameters) = (options.output.format(), options.group.parameters()?);
    let form = Form::of(options);
    if let Some(option) = form.option().filter(|_| format == Format::Npy || options.plot.is_some()) {
        let entries = if form == Form::Fractions { "fractions" } else { "polynomials" };
        return usage(&format!("{option} gives {entries}, which neither npy nor --plot can hold"));
    }
    let is_for_one_nc = options.basis.kind == Some(Kind::Multiplet) && options.basis.basis.is_none();
    if is_for_one_nc && (form != Form::Numbers || options.limit.truncation().is_some()) {
        return usage(
            "--kind multiplet is worked out in doubles for one Nc, so it has neither --symbolic nor --leading, nor --exact, \
             --factorised or --nc-orders",
        );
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
        Rows::Exact(rows) => {
            let group = options.group.exact()?;
            for block in rows.blocks(range) {
                let count = block.len() as u64;
                match (form, &mut writer) {
                    (Form::Numbers, _) | (_, None) => {
                        let numbers = rows.map_rows(block, |entry| entries::number(entry, &group))?;
                        numbers.rows().try_for_each(|row| take(row, &mut writer))?;
                    }
                    (_, Some(writer)) => entries::write(&rows, block, form, &group, writer)?,
                }
                bar.inc(count);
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
    let is_exact =
        matches!(Form::of(options), Form::Fractions | Form::Factorised) || options.limit.nc_orders.is_some();
    let is_numeric = !is_exact && !options.symbolic && options.limit.get().is_none();
    let choice = Choice::new(&options.basis, parameters)?;
    let (rows, range, columns) = match (operator, &choice) {
        (_, Choice::File(path, notation, kind)) if is_exact => {
            if !matches!(kind, BasisKind::General | BasisKind::Trace) {
                return usage(
                    "exact entries come from the vectors just as the file has them: leave out --kind",
                );
            }
            return of_tensors(operator, &TensorBasis::read(path, *notation)?, options);
        }
        (Operator::Exchange(_), Choice::Adjoint(order)) if is_exact && order.gluons() < 9 => {
            let lines = (0..order.len()).map(|index| Ok(format!("{index} {}\n", order.text(index)?)));
            return of_tensors(operator, &lines.collect::<Outcome<String>>()?.parse()?, options);
        }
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
            let basis = match choice.build()? {
                BasisFile::Plain(basis) => basis,
                BasisFile::Tensors(basis) => return of_tensors(operator, &basis, options),
            };
            let (range, columns) = (wanted_rows(options, basis.len())?, basis.len());
            let basis =
                if options.basis.basis.is_some() { checked(basis, is_numeric, parameters)? } else { basis };
            (all_rows(operator, &basis, is_numeric, parameters)?, range, columns)
        }
    };
    let rows = match (rows, options.limit.get()) {
        (Rows::Symbolic(rows), _) if is_exact => truncated(rows.try_into()?, options)?,
        (Rows::Symbolic(rows), _) if rows.is_numerical() && !is_numeric => return solved_for(),
        (Rows::Symbolic(rows), Some(limit)) => Rows::Symbolic(rows.leading(limit)?),
        (rows, _) => rows,
    };
    Ok((rows, range, columns))
}

fn solved_for<T>() -> Outcome<T> {
    let cause = "the components in this basis must be solved for at one Nc, which rules out --symbolic and --leading, and \
                 also --factorised and --nc-orders";
    Err(Error::Invalid(cause.into()).into())
}

fn of_tensors(
    operator: Operator,
    basis: &TensorBasis,
    options: &MatrixOptions,
) -> Outcome<(Rows, Range<usize>, usize)> {
    if options.limit.get() == Some(LargeNc::FullCf) {
        return usage("--full-cf works on a file only with ColorFull's own partons and polynomials");
    }
    let (group, size) = (options.group.exact()?, basis.vectors().len());
    basis.check_group(&group)?;
    let range = wanted_rows(options, size)?;
    let rows = match operator {
        Operator::ScalarProduct => basis.scalar_products()?,
        Operator::Correlator(Partons { i, j }) => basis.correlators(i, j)?,
        Operator::Exchange(Partons { i, j }) => {
            basis.exchange(i, j, options.basis.kind == Some(Kind::Trace), &group)?
        }
    };
    if rows.is_numerical() && (options.symbolic || options.factorised || options.limit.truncation().is_some())
    {
        return solved_for();
    }
    Ok((truncated(rows, options)?, range, size))
}

fn truncated(rows: ExactRows, options: &MatrixOptions) -> Outcome<Rows> {
    Ok(Rows::Exact(if let Some(truncation) = options.limit.truncation() {
        rows.truncated(truncation)?
    } else {
        rows
    }))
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
    let limit = if options.limit.get().is_some() {
        ", leading".into()
    } else {
        counted(options.limit.nc_orders.map(|count| count.get() as usize), "order")
    };
    format!("{what}{partons}, Nc = {}{limit}", options.group.nc.double)
}
