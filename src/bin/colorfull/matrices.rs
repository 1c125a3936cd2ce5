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

/// The overlap of orthogonal vectors whose coefficients were written in full, and with six digits.
const ROUNDING: f64 = 1e-10;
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
    let basis = Choice::new(&options.basis, &parameters)?.build()?;
    let range = options.rows.clone().unwrap_or(0..usize::MAX);
    if range.start >= basis.len() {
        return Err(Error::Invalid(format!(
            "--rows starts at {}, but there are {} rows",
            range.start,
            basis.len()
        ))
        .into());
    }
    // The last slice of a job array may reach beyond the end.
    let (range, columns) = (range.start..range.end.min(basis.len()), basis.len());

    let sink = (picture.is_none() || options.output.output.is_some())
        .then(|| Sink::open(&options.output))
        .transpose()?;
    let rows = prepare(operator, basis, options, &parameters)?;
    let bar = progress(range.len(), sink.as_ref());
    let mut writer = sink.map(|sink| TableWriter::start(sink, format, range.len(), columns)).transpose()?;
    let mut map = picture.as_ref().map(|_| HeatMap::new(range.clone(), columns));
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
                for row in rows.rows(block)?.rows() {
                    if options.symbolic {
                        writer.iter_mut().try_for_each(|writer| writer.polynomials(row))?;
                    } else {
                        let numbers: Result<Vec<_>, _> =
                            row.iter().map(|entry| parameters.evaluate_real(entry)).collect();
                        take(&numbers?, &mut writer)?;
                    }
                    bar.inc(1);
                }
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

fn prepare(
    operator: Operator,
    basis: Basis,
    options: &MatrixOptions,
    parameters: &Parameters,
) -> Outcome<Rows> {
    let is_numeric = !options.symbolic && options.limit.get().is_none();
    let basis = if options.basis.basis.is_some() { checked(basis, is_numeric, parameters)? } else { basis };
    let rows = match operator {
        Operator::ScalarProduct if is_numeric => {
            return Ok(Rows::Numeric(NumericRows::new(&basis, parameters, Method::Memoised)?));
        }
        Operator::Correlator(Partons { i, j }) if is_numeric && basis.kind() != BasisKind::Orthogonal => {
            return Ok(Rows::Numeric(NumericRows::correlators(&basis, i, j, parameters)?));
        }
        Operator::ScalarProduct => SymbolicRows::scalar_products(&basis, Method::Memoised, parameters)?,
        Operator::Correlator(Partons { i, j }) => SymbolicRows::correlators(&basis, i, j, parameters)?,
        Operator::Exchange(partons) => exchange(basis, partons, is_numeric, parameters)?,
    };
    Ok(Rows::Symbolic(match options.limit.get() {
        Some(limit) => rows.leading(limit)?,
        None => rows,
    }))
}

fn with_kind(kind: BasisKind, basis: &Basis) -> Basis {
    Basis::new(kind, basis.vectors().to_vec())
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
    Ok(if is_numeric { basis } else { with_kind(BasisKind::General, &basis) })
}

/// Components are read off in a basis of trace type, and found by projecting in an orthogonal one.
fn exchange(
    basis: Basis,
    partons: Partons,
    is_numeric: bool,
    parameters: &Parameters,
) -> Outcome<SymbolicRows> {
    let rows_in = |basis: &Basis| SymbolicRows::exchange(basis, partons.i, partons.j, parameters);
    let has_sums = basis.vectors().iter().any(|vector| vector.terms().len() > 1);
    let outcome = rows_in(&basis);
    let is_settled = outcome
        .as_ref()
        .map_or_else(|error| !matches!(error, Error::Invalid(_)), |_| !has_sums || !is_numeric);
    if basis.kind() != BasisKind::General || is_settled {
        return Ok(outcome?);
    }
    let overlap = basis.largest_overlap(parameters)?;
    let advice = match overlap <= ROUNDING {
        true if is_numeric => return Ok(rows_in(&with_kind(BasisKind::Orthogonal, &basis))?),
        true => "projecting divides by the norms, which rules out --symbolic and --leading".into(),
        false if overlap <= SIX_DIGITS => "if its coefficients are rounded, give --kind multiplet".into(),
        false => format!("nor is the basis orthogonal: two vectors overlap by {overlap:.1e}"),
    };
    outcome.map_err(|error| Error::Invalid(format!("{error}; {advice}")).into())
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
