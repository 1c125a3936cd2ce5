//! Where the output goes, and how tables are laid out in each format.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use colorfull::Polynomial;
use colorfull::text::{OutputFile, RowPrinter};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use npyz::WriterBuilder;
use rustc_hash::FxHashMap;

use crate::arguments::{Format, OutputOptions};
use crate::{Outcome, notation};

pub enum Sink {
    Standard(BufWriter<StdoutLock<'static>>),
    File(OutputFile),
}

impl Sink {
    pub fn open(options: &OutputOptions) -> Outcome<Self> {
        Ok(match options.output.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => Self::File(OutputFile::create(path)?),
            None if options.format() == Format::Npy && io::stdout().is_terminal() => {
                return crate::usage("npy is a binary format: give -o FILE, or redirect the output");
            }
            None => Self::Standard(BufWriter::with_capacity(1 << 16, io::stdout().lock())),
        })
    }

    pub fn put(&mut self, bytes: impl AsRef<[u8]>) -> Outcome {
        match self {
            Self::Standard(out) => out.write_all(bytes.as_ref())?,
            Self::File(file) => file.append(bytes.as_ref())?,
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome {
        match self {
            Self::Standard(mut out) => out.flush()?,
            Self::File(file) => file.commit()?,
        }
        Ok(())
    }

    /// The header of an array of little-endian numbers, which the caller then puts row after row.
    pub fn start_npy<T: npyz::AutoSerialize>(&mut self, shape: &[usize]) -> Outcome {
        let shape: Vec<_> = shape.iter().map(|&length| length as u64).collect();
        let options = npyz::WriteOptions::new_header_only().dtype(T::default_dtype()).shape(&shape);
        self.put(options.writer(Vec::new()).write_header_only()?)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Standard(_)) && io::stdout().is_terminal()
    }
}

/// A bar on standard error if that is a terminal, unless the output itself scrolls past there.
pub fn progress(steps: usize, sink: Option<&Sink>) -> ProgressBar {
    if sink.is_some_and(Sink::is_terminal) {
        return ProgressBar::hidden();
    }
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} {eta} left").expect("the template is valid");
    ProgressBar::new(steps as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Writes a matrix a row at a time.
pub struct TableWriter {
    pub sink: Sink,
    format: Format,
    rows_left: usize,
    colorfull: RowPrinter,
    /// A matrix has few distinct numbers, and they are slow to print.
    known: FxHashMap<u64, String>,
}

impl TableWriter {
    pub fn start(mut sink: Sink, format: Format, rows: usize, columns: usize) -> Outcome<Self> {
        match format {
            Format::Npy => sink.start_npy::<f64>(&[rows, columns])?,
            Format::Json => sink.put("[\n")?,
            Format::Mathematica => sink.put("{\n")?,
            Format::Colorfull | Format::Csv => {}
        }
        let colorfull = RowPrinter::new(rows, sink.is_terminal());
        Ok(Self { sink, format, rows_left: rows, colorfull, known: FxHashMap::default() })
    }

    pub fn numbers(&mut self, row: &[f64]) -> Outcome {
        match self.format {
            Format::Npy => self.sink.put(bytemuck::cast_slice(row)),
            Format::Colorfull => self.sink.put(self.colorfull.numbers(row)),
            format => {
                if self.known.len() > 1 << 16 {
                    self.known.clear();
                }
                let mut text = String::new();
                for &entry in row {
                    text += self
                        .known
                        .entry(entry.to_bits())
                        .or_insert_with(|| notation::real(entry, format) + ",");
                }
                self.row(&text)
            }
        }
    }

    pub fn polynomials(&mut self, row: &[Polynomial]) -> Outcome {
        let quote = if self.format == Format::Json { "\"" } else { "" };
        match self.format {
            Format::Colorfull => self.sink.put(self.colorfull.polynomials(row)),
            _ => self.row(&String::from_iter(row.iter().flat_map(|entry| {
                [quote.into(), notation::polynomial(entry), quote.into(), String::from(",")]
            }))),
        }
    }

    /// `cells` each end in a comma.
    fn row(&mut self, cells: &str) -> Outcome {
        self.rows_left -= 1;
        let (open, close) = match self.format {
            Format::Json => ("[", "]"),
            Format::Mathematica => ("{", "}"),
            _ => ("", ""),
        };
        let more = match (self.format, self.rows_left) {
            (Format::Csv, _) => "\n".into(),
            (_, 0) => format!("\n{close}\n"),
            _ => ",\n".into(),
        };
        [open, cells.trim_end_matches(','), close, &more].into_iter().try_for_each(|part| self.sink.put(part))
    }
}
