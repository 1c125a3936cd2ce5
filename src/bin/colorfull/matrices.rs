//! The `matrix`, `gamma` and `correlator` commands.

use std::rc::Rc;

use colorfull::{Entries, MatrixRequest, Notation, Operator};

use crate::arguments::{Format, Kind, MatrixOptions};
use crate::output::{Sink, TableWriter, progress, warn, warn_of_unused};
use crate::plot::HeatMap;
use crate::{Outcome, bases, notation, usage};

fn request(operator: Operator, options: &MatrixOptions) -> Outcome<MatrixRequest> {
    let (entries, meaning) = match (options.symbolic, options.exact, options.factorised) {
        (true, true, _) | (_, _, true) => (Entries::ExactPolynomials, "--factorised gives polynomials"),
        (true, ..) => (Entries::Polynomials, "--symbolic gives polynomials"),
        (_, true, _) => (Entries::Fractions, "--exact gives fractions"),
        _ => (Entries::Numbers, ""),
    };
    let mut request = MatrixRequest::new(operator, entries);
    (request.parameters, request.truncation, request.rows) =
        (options.group.exact()?, options.limit.truncation(), options.rows.clone());
    if entries != Entries::Numbers && (options.output.format() == Format::Npy || options.plot.is_some()) {
        return usage(&format!("{meaning}, which neither npy nor --plot can hold"));
    }
    let is_for_one_nc = options.basis.kind == Some(Kind::Multiplet) && options.basis.basis.is_none();
    if is_for_one_nc && let Err(error) = request.check_for_multiplets() {
        return usage(&format!(
            "{error}: --kind multiplet has neither --symbolic nor --leading, nor --exact, --factorised or --nc-orders"
        ));
    }
    if options.plot.is_some() && options.plot == options.output.output {
        return usage("--plot and -o need different files");
    }
    Ok(request)
}

pub fn print(operator: Operator, options: &MatrixOptions) -> Outcome {
    let (format, request) = (options.output.format(), request(operator, options)?);
    let picture = options.plot.as_deref().map(crate::plot::Target::new).transpose()?;
    let sink = (picture.is_none() || options.output.output.is_some())
        .then(|| Sink::open(&options.output))
        .transpose()?;
    let rows = bases::chosen(&options.basis, &options.group)?.matrix(request)?;
    let entries = rows.entries();
    warn(rows.warnings());
    if matches!(entries, Entries::Polynomials | Entries::ExactPolynomials)
        && options.basis.kind != Some(Kind::Multiplet)
    {
        let [nc, tr] = options.group.given();
        warn_of_unused(
            [nc, (tr.0, tr.1 && !rows.holds_for_one_tr())],
            "on entries that hold for every value: for one value, use --exact alone",
        );
    }
    let (range, columns) = (rows.range(), rows.column_count());
    let bar = progress(range.len(), sink.as_ref());
    let mut writer = sink.map(|sink| TableWriter::start(sink, format, range.len(), columns)).transpose()?;
    let mut map = picture.as_ref().map(|_| HeatMap::new(range, columns)).transpose()?;
    if let Some(writer) = writer.as_mut().filter(|_| entries != Entries::Numbers) {
        let notation = if format == Format::Colorfull { Notation::ColorFull } else { Notation::Ufo };
        for block in rows.blocks() {
            if entries == Entries::Polynomials {
                rows.polynomials(block.clone())?.rows().try_for_each(|row| writer.polynomials(row))?;
            } else {
                let texts = rows.map_exact(block.clone(), |entry| {
                    notation::exact(entry, notation, format).map(Rc::<str>::from)
                })?;
                texts.rows().try_for_each(|row| writer.texts(row))?;
            }
            bar.inc(block.len() as u64);
        }
    } else {
        rows.for_each_numbers(|numbers| {
            bar.inc(1);
            map.iter_mut().for_each(|map| map.add_row(numbers));
            writer.iter_mut().try_for_each(|writer| writer.numbers(numbers))
        })?;
    }
    if let Some((picture, map)) = picture.zip(map) {
        picture.draw(&map, &title(operator, options)?)?;
    }
    writer.map_or(Ok(()), |writer| writer.sink.finish())
}

fn title(operator: Operator, options: &MatrixOptions) -> Outcome<String> {
    let what = match operator {
        Operator::Exchange(i, j) => format!("Gluon exchange between {i} and {j}"),
        Operator::Correlator(i, j) => format!("Correlators <a|T{i}.T{j}|b>"),
        _ => "Scalar products <a|b>".into(),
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
    Ok(format!("{what}{partons}, Nc = {}{limit}", options.group.parameters()?.nc()))
}
