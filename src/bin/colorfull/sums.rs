//! The `sum` command.

use colorfull::{ColorSum, Error, Matrix, text};

use crate::arguments::{Format, SumCommand};
use crate::bases::Choice;
use crate::output::{Sink, TableWriter, progress};
use crate::{Outcome, notation};

pub fn print(options: &SumCommand) -> Outcome {
    let (format, parameters) = (options.output.format(), options.group.parameters()?);
    let choice = Choice::new(&options.basis, &parameters)?;
    // The table is read first: a fault in it should not wait for the set-up of a large sum.
    let (amplitudes, sum) = match &choice {
        Choice::Standard(order) => {
            (text::read_amplitudes(&options.file, order.len())?, ColorSum::from_order(order, &parameters)?)
        }
        _ => {
            let basis = choice.build()?;
            (text::read_amplitudes(&options.file, basis.len())?, ColorSum::new(&basis, &parameters)?)
        }
    };
    let mut sink = Sink::open(&options.output)?;

    let amplitudes = Vec::from_iter(amplitudes.rows());
    let bar = progress(amplitudes.len(), None);
    let (mut sums, mut correlators) = (Vec::new(), Vec::new());
    for batch in amplitudes.chunks((1_usize << 20).div_ceil(sum.size())) {
        sums.extend(sum.squares(batch)?);
        for amplitude in batch.iter().filter(|_| options.correlators) {
            correlators.push(sum.correlators(amplitude)?);
        }
        bar.inc(batch.len() as u64);
    }
    drop(bar);
    if !sums.iter().chain(correlators.iter().flat_map(Matrix::entries)).all(|number| number.is_finite()) {
        return Err(Error::TooLarge(format!(
            "{}: a colour sum is beyond the range of a double",
            options.file.display()
        ))
        .into());
    }

    let list = |items: Vec<String>| {
        if format == Format::Json {
            format!("[{}]", items.join(", "))
        } else {
            format!("{{{}}}", items.join(", "))
        }
    };
    let numbers =
        |numbers: &[f64]| list(numbers.iter().map(|&number| notation::real(number, format)).collect());
    let matrices =
        || list(correlators.iter().map(|matrix| list(matrix.rows().map(numbers).collect())).collect());
    match (format, options.correlators) {
        (Format::Json, false) => sink.put(format!("{{\"sums\": {}}}\n", numbers(&sums)))?,
        (Format::Json, true) => {
            sink.put(format!("{{\"sums\": {},\n\"correlators\": {}}}\n", numbers(&sums), matrices()))?
        }
        (Format::Mathematica, false) => sink.put(numbers(&sums) + "\n")?,
        (Format::Mathematica, true) => sink.put(format!("{{{},\n{}}}\n", numbers(&sums), matrices()))?,
        (Format::Colorfull, false) => {
            sink.put(sums.iter().map(|sum| format!("{sum:?}\n")).collect::<String>())?
        }
        (Format::Colorfull, true) => {
            sums.iter()
                .zip(&correlators)
                .try_for_each(|(sum, matrix)| sink.put(format!("{sum:?}\n{matrix}")))?;
        }
        (Format::Npy, false) => {
            sink.start_npy::<f64>(&[sums.len()])?;
            sink.put(bytemuck::cast_slice(&sums))?;
        }
        (Format::Npy | Format::Csv, _) => return table(sink, format, &sums, &correlators),
    }
    sink.finish()
}

/// A row for each amplitude: its sum, then its correlators row after row.
fn table(mut sink: Sink, format: Format, sums: &[f64], correlators: &[Matrix<f64>]) -> Outcome {
    let partons = correlators.first().map_or(0, Matrix::row_count);
    if format == Format::Csv {
        let names = (1..=partons).flat_map(|i| (1..=partons).map(move |j| format!(",T{i}.T{j}")));
        sink.put(format!("sum{}\n", String::from_iter(names)))?;
    }
    let mut writer = TableWriter::start(sink, format, sums.len(), 1 + partons * partons)?;
    for (index, &sum) in sums.iter().enumerate() {
        writer.numbers(&[&[sum][..], correlators.get(index).map_or(&[][..], Matrix::entries)].concat())?;
    }
    writer.sink.finish()
}
