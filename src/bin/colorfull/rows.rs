//! Writes rows of components one after the other, however many there will be.

use std::fs::File;
use std::io::{BufWriter, Read, Seek, Write};

use colorfull::text::FormProgram;
use colorfull::{Complex64, Components, Exact, Heading, Speller};

use crate::Outcome;
use crate::arguments::Format;
use crate::notation::{self, quoted};
use crate::output::Sink;

/// Turns components into the bytes of a row.
pub struct RowSpeller {
    format: Format,
    columns: usize,
    speller: Speller,
}

impl RowSpeller {
    pub fn new(format: Format, columns: usize) -> Self {
        Self { format, columns, speller: notation::speller(format) }
    }

    pub fn exact(&mut self, components: Components) -> colorfull::Result<Vec<u8>> {
        let shares = components.into_exact()?;
        if self.format == Format::Form {
            let terms = shares.iter().map(|(index, share)| (share, format!("basis({index})")));
            return self.speller.sum(terms).map(String::into_bytes);
        }
        let ([open, close], zero) =
            (notation::brackets(self.format), notation::cell("0".into(), self.format));
        let (mut row, mut shares) = (String::from(open), shares.iter().peekable());
        for column in 0..self.columns {
            row.extend((column > 0).then_some(','));
            match shares.next_if(|share| share.0 == column) {
                Some((_, share)) => row += &self.cell(share)?,
                None => row += &zero,
            }
        }
        Ok((row + close).into_bytes())
    }

    fn cell(&mut self, share: &Exact) -> colorfull::Result<String> {
        self.speller.spell(share).map(|text| notation::cell(text, self.format))
    }
}

/// The bytes of a row of numbers. Text, CSV and npy are as the commands read them.
pub fn numbers(state: &[Complex64], format: Format) -> colorfull::Result<Vec<u8>> {
    notation::require_finite(bytemuck::cast_slice(state))?;
    let [open, close] = match format {
        Format::Npy => return Ok(bytemuck::cast_slice(state).to_vec()),
        Format::Colorfull => ["", ""],
        _ => notation::brackets(format),
    };
    let mut row = String::from(open);
    for (at, entry) in state.iter().enumerate() {
        row.extend((at > 0).then_some(if format == Format::Colorfull { ' ' } else { ',' }));
        row += &match format {
            Format::Csv => [entry.re, entry.im].map(|part| notation::real(part, format)).join(","),
            _ => notation::complex(*entry, format),
        };
    }
    Ok((row + close).into_bytes())
}

pub struct RowWriter {
    pub sink: Sink,
    format: Format,
    /// What stands round all the rows.
    brackets: [&'static str; 2],
    /// The number of rows, if it is known beforehand, and of those so far.
    expected: Option<usize>,
    count: usize,
    bytes_per_row: usize,
    /// An npy file starts with its shape, so an unknown number of rows waits here.
    spool: Option<BufWriter<File>>,
    program: FormProgram,
}

impl RowWriter {
    pub fn new(sink: Sink, format: Format, is_exact: bool, expected: Option<usize>) -> Outcome<Self> {
        let brackets = match (format, is_exact) {
            (Format::Form, false) => return notation::refuse_decimals(),
            (Format::Colorfull, false) => ["", ""],
            (Format::Colorfull, true) => ["{\n", "\n}"],
            _ => notation::brackets(format),
        };
        Ok(Self {
            sink,
            format,
            brackets,
            expected,
            count: 0,
            bytes_per_row: 0,
            spool: None,
            program: FormProgram::default(),
        })
    }

    pub fn row(&mut self, heading: Option<&Heading>, row: &[u8]) -> Outcome {
        let (is_first, name) =
            (self.count == 0, heading.filter(|heading| !heading.is_only).and_then(|heading| heading.name));
        (self.count, self.bytes_per_row) = (self.count + 1, row.len());
        match (self.format, heading) {
            (Format::Npy, _) => return self.binary_row(row, heading.is_some_and(|heading| heading.is_only)),
            (Format::Form, Some(heading)) => {
                return self.sink.put(self.program.define(heading, &String::from_utf8_lossy(row), &[]));
            }
            (Format::Json, _) if is_first && name.is_some() => self.brackets = ["{", "}"],
            _ => {}
        }
        let is_listed = !self.brackets[0].is_empty();
        self.sink.put(if is_first {
            self.brackets[0]
        } else if is_listed {
            ",\n"
        } else {
            ""
        })?;
        let number = || heading.map_or(0, |heading| heading.number + 1).to_string();
        match (self.format, name) {
            (Format::Json, _) if self.brackets[0] == "{" => {
                self.sink.put(quoted(&name.map_or_else(number, String::from)) + ": ")
            }
            (Format::Mathematica, Some(name)) => self.sink.put(quoted(name) + " -> "),
            (Format::Colorfull, Some(name)) => self.sink.put(format!("## {name}\n")),
            _ => Ok(()),
        }?;
        self.sink.put(row)?;
        self.sink.put(if is_listed { "" } else { "\n" })
    }

    fn binary_row(&mut self, row: &[u8], is_only: bool) -> Outcome {
        if self.count == 1 {
            match self.expected.or(is_only.then_some(1)) {
                Some(rows) => self.start_npy(rows)?,
                None => self.spool = Some(BufWriter::new(tempfile::tempfile()?)),
            }
        }
        match &mut self.spool {
            Some(spool) => Ok(spool.write_all(row)?),
            None => self.sink.put(row),
        }
    }

    fn start_npy(&mut self, rows: usize) -> Outcome {
        self.sink.start_npy::<Complex64>(&[rows, self.bytes_per_row / size_of::<Complex64>()])
    }

    pub fn finish(mut self) -> Outcome {
        if let Some(spool) = self.spool.take() {
            let (mut file, mut block) =
                (spool.into_inner().map_err(|error| error.into_error())?, vec![0; 1 << 16]);
            file.rewind()?;
            self.start_npy(self.count)?;
            while let length @ 1.. = file.read(&mut block)? {
                self.sink.put(&block[..length])?;
            }
        } else if !self.brackets[1].is_empty() {
            self.sink.put([self.brackets[1], "\n"].concat())?;
        }
        self.sink.finish()
    }
}
