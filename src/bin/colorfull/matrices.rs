//! The `matrix`, `gamma` and `correlator` commands.

use std::rc::Rc;

use colorfull::{Complex64, Entries, MatrixRows, Notation, Parton, Request, Truncation};

use crate::arguments::{Format, MatrixOptions};
use crate::output::{Sink, TableWriter, progress};
use crate::plot::HeatMap;
use crate::{Outcome, bases, notation, usage};

#[derive(Clone, Copy)]
pub enum Operator {
    ScalarProduct,
    Correlator(Parton, Parton),
    Gamma(Parton, Parton),
}

fn request(options: &MatrixOptions) -> Outcome<Request> {
    let (entries, meaning) = match (options.symbolic, options.exact, options.factorised) {
        (true, true, _) | (_, _, true) => (Entries::Factorised, "--factorised gives polynomials"),
        (true, ..) => (Entries::Polynomials, "--symbolic gives polynomials"),
        (_, true, _) => (Entries::Fractions, "--exact gives fractions"),
        _ => (Entries::Numbers, ""),
    };
    if entries != Entries::Numbers && (options.basis.output.format() == Format::Npy || options.plot.is_some())
    {
        return usage(&format!("{meaning}, which neither npy nor --plot can hold"));
    } else if options.plot.is_some() && options.plot == options.basis.output.output {
        return usage("--plot and -o need different files");
    }
    Ok(Request {
        values: options.basis.values.get(),
        entries,
        truncation: options.limit.truncation()?,
        outside: options.outside.outside,
        rows: options.rows.clone(),
        is_streamed: true,
    })
}

pub fn print(operator: Operator, options: &MatrixOptions) -> Outcome {
    let (format, request) = (options.basis.output.format(), request(options)?);
    let picture = options.plot.as_deref().map(crate::plot::Target::new).transpose()?;
    let sink = (picture.is_none() || options.basis.output.output.is_some())
        .then(|| Sink::open(&options.basis.output))
        .transpose()?;
    let basis = bases::chosen(&options.basis, &request)?;
    let rows = match operator {
        Operator::ScalarProduct => basis.matrix(&request),
        Operator::Correlator(i, j) => basis.correlator(i, j, &request),
        Operator::Gamma(i, j) => basis.gamma(i, j, &request),
    }?;
    drop(basis);
    let (shape, is_complex) = ([rows.range().len(), rows.column_count()], rows.is_complex()?);
    let bar = progress(shape[0], sink.as_ref());
    let start = if is_complex { TableWriter::start::<Complex64> } else { TableWriter::start::<f64> };
    let mut writer = sink.map(|sink| start(sink, format, shape)).transpose()?;
    let mut map = picture.as_ref().map(|_| HeatMap::new(rows.range(), shape[1])).transpose()?;
    match writer.as_mut().filter(|_| rows.entries() != Entries::Numbers) {
        Some(writer) => write_formulae(&rows, format, |row| writer.texts(row).map(|()| bar.inc(1))),
        None if is_complex => rows.for_each_complex(|row| {
            bar.inc(1);
            map.iter_mut().for_each(|map| map.add_row(&Vec::from_iter(row.iter().map(|entry| entry.norm()))));
            writer.iter_mut().try_for_each(|writer| writer.complex_numbers(row))
        }),
        None => rows.for_each_real(|row| {
            bar.inc(1);
            map.iter_mut().for_each(|map| map.add_row(row));
            writer.iter_mut().try_for_each(|writer| writer.numbers(row))
        }),
    }?;
    if let Some((picture, map)) = picture.zip(map) {
        picture
            .draw(&map, &(title(operator, options, &request) + if is_complex { ", moduli" } else { "" }))?;
    }
    writer.map_or(Ok(()), |writer| writer.sink.finish())
}

fn write_formulae(rows: &MatrixRows, format: Format, write: impl FnMut(&[Rc<str>]) -> Outcome) -> Outcome {
    let cell = |text| Rc::from(notation::cell(text, format));
    match (rows.entries(), format) {
        (Entries::Polynomials, Format::Colorfull) => {
            rows.for_each_polynomial(|entry| Ok(entry.to_string().into()), write)
        }
        (Entries::Polynomials, _) => rows.for_each_polynomial(|entry| Ok(cell(entry.to_formula())), write),
        _ => {
            let notation = if format == Format::Colorfull { Notation::ColorFull } else { Notation::Ufo };
            rows.for_each_exact(|entry| notation::exact(entry, notation, format).map(cell), write)
        }
    }
}

fn title(operator: Operator, options: &MatrixOptions, request: &Request) -> String {
    let what = match operator {
        Operator::Gamma(i, j) => format!("Gluon exchange between {i} and {j}"),
        Operator::Correlator(i, j) => format!("Correlators <a|T{i}.T{j}|b>"),
        Operator::ScalarProduct => "Scalar products <a|b>".into(),
    };
    let counted = |count: Option<usize>, noun: &str| match count {
        None | Some(0) => String::new(),
        Some(count) => format!(", {count} {noun}{}", if count == 1 { "" } else { "s" }),
    };
    let partons = counted(options.basis.quarks, "quark pair") + &counted(options.basis.gluons, "gluon");
    let limit = match request.truncation {
        Some(Truncation::Orders(count)) => counted(Some(count.get() as usize), "order"),
        Some(_) => ", leading".into(),
        None => String::new(),
    };
    format!("{what}{partons}, Nc = {}{limit}", request.values.nc.clone().unwrap_or(3.into()))
}
