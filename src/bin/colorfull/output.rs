//! Where the output goes, and how tables are laid out in each format.

use std::cell::OnceCell;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::rc::Rc;
use std::time::{Duration, Instant};

use colorfull::Complex64;
use colorfull::text::{OutputFile, RowPrinter};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use npyz::{AutoSerialize, WriteOptions, WriterBuilder};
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

    /// The header of one of NumPy's arrays, whose numbers the caller then puts row after row.
    pub fn start_npy<T: AutoSerialize>(&mut self, shape: &[usize]) -> Outcome {
        let shape = Vec::from_iter(shape.iter().map(|&length| length as u64));
        let header =
            WriteOptions::new_header_only().dtype(T::default_dtype()).shape(&shape).writer(Vec::new());
        self.put(header.write_header_only()?)
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Standard(_)) && io::stdout().is_terminal()
    }
}

/// If even this fails, the result is still worth having.
pub fn warn(warnings: impl IntoIterator<Item = impl std::fmt::Display>) {
    warnings.into_iter().for_each(|warning| drop(writeln!(io::stderr(), "colorfull: warning: {warning}")));
}

/// Warns of those options that are given.
pub fn warn_of_unused(options: impl IntoIterator<Item = (&'static str, bool)>, reason: &str) {
    let given = options.into_iter().filter(|option| option.1);
    warn(given.map(|(name, _)| format!("{name} has no effect {reason}")));
}

/// A bar on standard error if that is a terminal, unless the output itself scrolls past there.
pub fn progress(steps: usize, sink: Option<&Sink>) -> ProgressBar {
    if sink.is_some_and(Sink::is_terminal) {
        return ProgressBar::hidden();
    }
    bar(steps, "{wide_bar} {pos}/{len} {eta} left")
}

fn bar(steps: usize, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(steps as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A bar that appears only if the work takes a while.
pub struct LateBar {
    start: Instant,
    bar: OnceCell<ProgressBar>,
}

impl LateBar {
    const PATIENCE: Duration = Duration::from_millis(500);
    const STEPS: usize = 1000;

    pub fn new() -> Self {
        Self { start: Instant::now(), bar: OnceCell::new() }
    }

    /// Shows the fraction that is done, or else the count of the expressions so far.
    pub fn show(&self, done: Option<f64>, count: usize) {
        if self.bar.get().is_some() || self.start.elapsed() > Self::PATIENCE {
            let template =
                if done.is_some() { "{wide_bar} {percent}%" } else { "{spinner} {pos} expressions" };
            let position = done.map_or(count as u64, |done| (done * Self::STEPS as f64) as u64);
            self.bar.get_or_init(|| bar(Self::STEPS, template)).set_position(position);
        }
    }

    pub fn clear(&self) {
        self.bar.get().inspect(|bar| bar.finish_and_clear());
    }
}

/// Writes a matrix a row at a time.
pub struct TableWriter {
    pub sink: Sink,
    format: Format,
    rows_left: usize,
    is_first: bool,
    colorfull: RowPrinter,
    /// A matrix has few distinct numbers, and they are slow to print.
    known: FxHashMap<u64, String>,
}

impl TableWriter {
    pub fn start<T: AutoSerialize>(
        mut sink: Sink,
        format: Format,
        [rows, columns]: [usize; 2],
    ) -> Outcome<Self> {
        if format == Format::Form {
            return notation::refuse_decimals();
        } else if format == Format::Npy {
            sink.start_npy::<T>(&[rows, columns])?;
        }
        let colorfull = RowPrinter::new(rows, sink.is_terminal());
        Ok(Self { sink, format, rows_left: rows, is_first: true, colorfull, known: FxHashMap::default() })
    }

    pub fn numbers(&mut self, row: &[f64]) -> Outcome {
        match self.format {
            Format::Npy => self.sink.put(bytemuck::cast_slice(row)),
            Format::Colorfull => self.colorfull.write(row, |text| self.sink.put(text)),
            format => {
                let mut known = std::mem::take(&mut self.known);
                self.row(row, |&entry, text| {
                    if known.len() > 1 << 14 {
                        known.clear();
                    }
                    *text += known.entry(entry.to_bits()).or_insert_with(|| notation::real(entry, format));
                })?;
                self.known = known;
                Ok(())
            }
        }
    }

    pub fn complex_numbers(&mut self, row: &[Complex64]) -> Outcome {
        match self.format {
            Format::Npy => self.sink.put(bytemuck::cast_slice(row)),
            format => self.row(row, |&entry, text| *text += &notation::complex(entry, format)),
        }
    }

    /// Entries that have been spelled already.
    pub fn texts(&mut self, row: &[Rc<str>]) -> Outcome {
        match self.format {
            Format::Colorfull => self.colorfull.write(row, |text| self.sink.put(text)),
            _ => self.row(row, |entry, text| *text += entry),
        }
    }

    fn row<T>(&mut self, entries: &[T], mut print: impl FnMut(&T, &mut String)) -> Outcome {
        self.rows_left -= 1;
        let [open, close] = notation::brackets(self.format);
        let is_first = std::mem::replace(&mut self.is_first, false);
        let mut text = if is_first && !open.is_empty() { format!("{open}\n{open}") } else { open.into() };
        for (index, entry) in entries.iter().enumerate() {
            text.extend((index > 0).then_some(','));
            print(entry, &mut text);
            // A row's text may be far larger than the row.
            if text.len() > 1 << 16 {
                self.sink.put(&text)?;
                text.clear();
            }
        }
        let more = match (self.format, self.rows_left) {
            (Format::Csv, _) => "\n".into(),
            (_, 0) => format!("\n{close}\n"),
            _ => ",\n".into(),
        };
        self.sink.put(text + close + &more)
    }
}
