//! The `sum` command.

use colorfull::{ColorSum, Complex64, Error, Matrix, text};

use crate::arguments::{Format, SumCommand, file_source};
use crate::output::{Sink, TableWriter, progress};
use crate::{Outcome, bases, notation};

/// A row for each amplitude: its sum, then its correlators row after row.
struct Results {
    table: Matrix<f64>,
    partons: usize,
}

pub fn print(options: &SumCommand) -> Outcome {
    let (format, values) = (options.basis.output.format(), options.basis.values.get());
    let sink = Sink::open(&options.basis.output)?;
    let basis = bases::chosen(&options.basis, &values.clone().into())?;
    // The table is read first: a fault in it should not wait for the set-up of a large sum.
    let (amplitudes, sum) =
        (basis.read_amplitudes(file_source(&options.file))?, ColorSum::new(&basis, &values)?);
    let results = Results::new(&sum, &amplitudes, options.correlators)?;
    if !results.table.entries().iter().all(|number| number.is_finite()) {
        let cause = format!("{}: a colour sum is beyond the range of a double", options.file.display());
        return Err(Error::Overflow(cause).into());
    }
    results.print(sink, format, options.correlators)
}

impl Results {
    fn new(sum: &ColorSum, amplitudes: &Matrix<Complex64>, with_correlators: bool) -> Outcome<Self> {
        let (count, partons) = (amplitudes.row_count(), if with_correlators { sum.partons()? } else { 0 });
        let width = 1 + partons * partons;
        let mut table = Matrix::filled(count, width, 0.0)?;
        let (bar, per_batch) =
            (progress(count, None), (1_usize << 20).div_ceil(sum.size().max(width)).min(1 << 12));
        for (first, rows) in (0..).step_by(per_batch).zip(table.entries_mut().chunks_mut(per_batch * width)) {
            let batch = Vec::from_iter((first..first + rows.len() / width).map(|row| amplitudes.row(row)));
            rows.chunks_mut(width).zip(sum.squares(&batch)?).for_each(|(row, square)| row[0] = square);
            if with_correlators {
                for (row, matrix) in rows.chunks_mut(width).zip(sum.correlators_many(&batch)?) {
                    row[1..].copy_from_slice(matrix.entries());
                }
            }
            bar.inc(batch.len() as u64);
        }
        Ok(Self { table, partons })
    }

    fn print(&self, mut sink: Sink, format: Format, with_correlators: bool) -> Outcome {
        let Self { table, partons } = self;
        match (format, with_correlators) {
            (Format::Json | Format::Mathematica, _) => self.put_lists(&mut sink, format, with_correlators)?,
            (Format::Form, _) => return notation::refuse_decimals(),
            (Format::Colorfull, _) => {
                for row in table.rows() {
                    sink.put(format!("{:?}\n", row[0]))?;
                    if with_correlators {
                        let mut printer = text::RowPrinter::new(*partons, false);
                        row[1..].chunks((*partons).max(1)).try_for_each(|row| sink.put(printer.text(row)))?;
                    }
                }
            }
            (Format::Npy, false) => {
                sink.start_npy::<f64>(&[table.row_count()])?;
                sink.put(bytemuck::cast_slice(table.entries()))?;
            }
            (Format::Npy | Format::Csv, _) => {
                if format == Format::Csv {
                    sink.put("sum")?;
                    let pairs = (1..=*partons).flat_map(|i| (1..=*partons).map(move |j| (i, j)));
                    pairs.into_iter().try_for_each(|(i, j)| sink.put(format!(",T{i}.T{j}")))?;
                    sink.put("\n")?;
                }
                let mut writer =
                    TableWriter::start::<f64>(sink, format, [table.row_count(), table.column_count()])?;
                table.rows().try_for_each(|row| writer.numbers(row))?;
                sink = writer.sink;
            }
        }
        sink.finish()
    }

    /// All the sums, and then all the matrices.
    fn put_lists(&self, sink: &mut Sink, format: Format, with_correlators: bool) -> Outcome {
        let [start, middle, end] = match (format, with_correlators) {
            (Format::Json, _) => ["{\"sums\": ", ",\n\"correlators\": ", "}\n"],
            (_, true) => ["{", ",\n", "}\n"],
            (_, false) => ["", "", "\n"],
        };
        let number = |sink: &mut Sink, &number: &f64| sink.put(notation::real(number, format));
        sink.put(start)?;
        put_list(sink, format, self.table.rows(), |sink, row| number(sink, &row[0]))?;
        if with_correlators {
            sink.put(middle)?;
            put_list(sink, format, self.table.rows(), |sink, row| {
                let rows = row[1..].chunks(self.partons.max(1));
                put_list(sink, format, rows, |sink, row| put_list(sink, format, row.iter(), number))
            })?;
        }
        sink.put(end)
    }
}

fn put_list<T>(
    sink: &mut Sink,
    format: Format,
    items: impl Iterator<Item = T>,
    put: impl Fn(&mut Sink, T) -> Outcome,
) -> Outcome {
    let [open, close] = if format == Format::Json { ["[", "]"] } else { ["{", "}"] };
    sink.put(open)?;
    for (index, item) in items.enumerate() {
        sink.put(if index > 0 { ", " } else { "" })?;
        put(sink, item)?;
    }
    sink.put(close)
}
