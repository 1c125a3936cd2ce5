//! The `matrix`, `gamma` and `correlator` commands.

use std::rc::Rc;

use colorfull::text::FormProgram;
use colorfull::{Basis, Complex64, Entries, MatrixRows, Parton, Request, Truncation};

use crate::arguments::{Format, MatrixOptions, file_source};
use crate::output::{Sink, TableWriter, progress};
use crate::plot::HeatMap;
use crate::{Outcome, bases, notation, usage};

#[derive(Clone, Copy)]
pub enum Operator<'a> {
    ScalarProduct,
    Correlator(Parton, Parton),
    Gamma(Parton, Parton),
    Charges { operator: &'a colorfull::Operator, products: bool },
}

fn request(options: &MatrixOptions) -> Outcome<Request> {
    let request = options.entries.request(&options.basis)?;
    if request.entries != Entries::Numbers && options.plot.is_some() {
        return usage("--plot can show only decimal numbers");
    } else if options.plot.is_some() && options.plot == options.basis.output.output {
        return usage("--plot and -o need different files");
    }
    Ok(Request { rows: options.rows.clone(), ..request })
}

fn rows(operator: Operator, options: &MatrixOptions, request: &Request) -> Outcome<MatrixRows> {
    let Some(path) = &options.with else {
        let make = if let Operator::Charges { .. } = operator { bases::built } else { bases::chosen };
        let basis = make(&options.basis, request)?;
        return Ok(match operator {
            Operator::ScalarProduct => basis.matrix(request),
            Operator::Correlator(i, j) => basis.correlator(i, j, request),
            Operator::Gamma(i, j) => basis.gamma(i, j, request),
            Operator::Charges { operator, products: false } => basis.operator(operator, request),
            Operator::Charges { operator, products: true } => basis.products(operator, request),
        }?);
    };
    let (basis, reading) =
        (bases::built(&options.basis, request)?, options.basis.text.reading(&request.values)?);
    let other = || {
        Basis::read(
            file_source(path),
            &reading
                .exactly(true)
                .with_partons(options.basis.partons.as_ref().and_then(|_| basis.list().ok())),
            None,
        )
    };
    Ok(match operator {
        Operator::ScalarProduct => basis.matrix_with(&other()?, request),
        Operator::Correlator(i, j) => basis.correlator_with(&other()?, i, j, request),
        Operator::Charges { operator, products: true } => basis.products_with(&other()?, operator, request),
        Operator::Charges { .. } => return usage("--with is for scalar products: give --products"),
        Operator::Gamma(..) => {
            return usage("--with is for scalar products and correlators, and gamma has components");
        }
    }?)
}

/// A table, with a `Fill` for each entry.
fn write_for_form(rows: &MatrixRows, mut sink: Sink) -> Outcome {
    let (mut program, mut speller, mut row) =
        (FormProgram::default(), notation::speller(Format::Form), rows.range().start);
    let bar = progress(rows.range().len(), Some(&sink));
    sink.put(program.table("matrix", &[rows.range(), 0..rows.column_count()]))?;
    rows.for_each_exact(
        |entry| speller.spell(entry).map(Rc::<str>::from),
        |entries| {
            bar.inc(1);
            row += 1;
            (0..)
                .zip(entries)
                .try_for_each(|(column, entry)| sink.put(program.fill("matrix", &[row - 1, column], entry)))
        },
    )?;
    sink.finish()
}

pub fn print(operator: Operator, options: &MatrixOptions) -> Outcome {
    let (format, request) = (options.basis.output.format(), request(options)?);
    let picture = options.plot.as_deref().map(crate::plot::Target::new).transpose()?;
    let sink = (picture.is_none() || options.basis.output.output.is_some())
        .then(|| Sink::open(&options.basis.output))
        .transpose()?;
    let rows = rows(operator, options, &request)?;
    if format == Format::Form
        && let Some(sink) = sink
    {
        return write_for_form(&rows, sink);
    }
    let (shape, is_complex) =
        ([rows.range().len(), rows.column_count()], rows.entries() == Entries::Numbers && rows.is_complex()?);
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
            let mut speller = notation::speller(format);
            rows.for_each_exact(|entry| speller.spell(entry).map(cell), write)
        }
    }
}

fn title(operator: Operator, options: &MatrixOptions, request: &Request) -> String {
    let what = match operator {
        Operator::Gamma(i, j) => format!("Gluon exchange between {i} and {j}"),
        Operator::Correlator(i, j) => format!("Correlators <a|T{i}.T{j}|b>"),
        Operator::Charges { products: true, .. } => "Matrix elements <a|O|b>".into(),
        Operator::Charges { .. } => "Operator".into(),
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
