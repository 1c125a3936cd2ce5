//! Tables whose cells are separated by commas, semicolons, tabs, bars or blanks.

use super::cells::{Content, contents, count_numbers, has_decimal_comma, is_integer, number};
use super::columns::Columns;
use super::header::{self, is_heading};
use super::names::{Name, count_up, is_one_of};
use super::rows::{self, BLANKS, Row, Rows};
use super::{Amplitudes, Array, what};
use crate::error::{Error, Result};
use crate::notation::decoded::DecodedText;
use crate::runtime::memory;

const NO_PARTONS: &str = "these names do not say which partons they mean: write c1, c2, ..., or put ## first";

/// The rows of numbers in a table.
struct Body<'a> {
    source: &'a DecodedText<'a>,
    /// The whole table without its comments, and the offset of the first row of numbers in it.
    text: &'a str,
    start: usize,
    separator: u8,
    /// What the cells of the first row hold.
    first: Vec<Content>,
    /// The header's names, if there is one.
    names: &'a [String],
}

pub(super) fn read(source: &DecodedText, amplitudes: &mut Amplitudes) -> Result<()> {
    rows::require_room(&source.text)?;
    let no_data = || source.error(0, "the table has no row of numbers, apart from comments with #".into());
    let text = rows::without_comments(&source.text);
    let (separator, last) = rows::find_separator(&text).ok_or_else(no_data)?;
    let text = &*rows::with_plain_blanks(text, separator);

    let (mut rows, mut headings) = (Rows::new(text, 0, separator), Vec::new());
    let first = loop {
        match rows.next().ok_or_else(no_data)? {
            row if !is_heading(&row, &last) => break row,
            row => memory::push(&mut headings, (row.offset, row.text), what)?,
        }
    };
    let has_title = !headings.is_empty();
    let header = header::find(source, headings, &first, separator, amplitudes.size)?;
    let names = header.as_ref().map_or(&[][..], |header| &header.names);
    let body = Body { source, text, start: first.offset, separator, first: contents(&first.cells), names };
    if header.is_none()
        && body.first[0] == Content::Text
        && last[0] == Content::Number
        && last.len() == body.first.len()
    {
        return Err(
            body.fault("this line starts with text, unlike the last row: mend it, or put ## before a title")
        );
    }
    let label = Name::new(first.cell(0));
    let has_label = body.first[0] == Content::Text && (label.is_structure() || label.is_amplitude());
    let columns = match &header {
        Some(header) => {
            header.refuse_reordering(source)?;
            let columns = Columns::from_header(names, &body.first, amplitudes.size);
            let fitting = |cause| if amplitudes.is_square { NO_PARTONS.into() } else { cause };
            columns.map_err(|cause| source.error(header.offset, fitting(cause)))?
        }
        // The label of a component is no damaged number.
        None => Columns::without_header(&body.first, if has_label { 0 } else { amplitudes.size }),
    };
    if header.is_none() && !amplitudes.is_square {
        body.refuse_second_reading(&columns.chosen, amplitudes.size, has_title)?;
    }

    let array = body.numbers(&columns)?;
    let runs_down = amplitudes.add(array, |cause| body.fault(cause))?;
    if !runs_down && columns.has_parts.is_none() && body.first[0] == Content::Text && !amplitudes.is_square {
        body.refuse_transposed(amplitudes.size)?;
    }
    amplitudes.labels = if runs_down { body.row_labels(&columns.chosen)? } else { columns.labels };
    amplitudes.refuse_unused_labels(source, header.as_ref().map_or("", |header| header.line))
}

impl Body<'_> {
    fn rows(&self) -> Rows<'_> {
        Rows::new(self.text, self.start, self.separator)
    }

    fn fault(&self, cause: impl Into<String>) -> Error {
        self.source.error(self.start, cause.into())
    }

    /// The cells of a column in the first `count` rows.
    fn column(&self, column: usize, count: usize) -> Result<Vec<String>> {
        let (mut rows, mut cells) = (self.rows(), Vec::new());
        while let Some(row) = rows.next().filter(|_| cells.len() < count) {
            memory::require(64.0 + row.cell(column).len() as f64, what)?;
            cells.push(row.cell(column).to_owned());
        }
        Ok(cells)
    }

    /// Refuses rows whose labels say that they are components or parts, and not whole amplitudes.
    fn refuse_transposed(&self, size: usize) -> Result<()> {
        let labels = self.column(0, size + 1)?;
        let names = || labels.iter().map(|label| Name::new(label));
        let are_components =
            labels.len() == size && names().all(|name| name.is_amplitude() && !name.stem().is_empty());
        if labels.len() > 1 && (are_components || names().all(|name| name.part.is_some())) {
            return Err(self.fault("the rows are labelled as components or parts: transpose the table"));
        }
        Ok(())
    }

    /// Refuses a table without a header if it may well mean something else than amplitudes in the `chosen` columns.
    fn refuse_second_reading(&self, chosen: &[usize], size: usize, has_title: bool) -> Result<()> {
        let mut rows = self.rows();
        let is_count = |(number, &column), row: &Row| row.cell(column).parse() == Ok::<usize, _>(number);
        if rows.next().is_some_and(|row| chosen.iter().enumerate().all(|pair| is_count(pair, &row)))
            && rows.next().is_some_and(|row| !chosen.iter().any(|&column| is_integer(row.cell(column))))
            && chosen.len() >= size
        {
            return Err(self.fault("0, 1, ... may be a header or numbers: write a1, a2, ... or 0.0"));
        }
        let &[left, .., right] = chosen else { return Ok(()) };
        let (left, right) = (self.column(left, size + 10)?, self.column(right, size + 10)?);
        let has_integers = |cells: &[String]| cells.iter().all(|cell| is_integer(cell));
        let may_be_one_column = chosen.len() == 2 && (size == 1 || left.len() == size);
        let may_have_index = may_be_one_column
            || (chosen.len() == 3 && left.len() == size)
            || (chosen.len() == 2 * size && left.len() > 2 && !has_integers(&right));
        let counts_rows =
            left.len() > 1 && has_integers(&left) && count_up(left.iter().map(|cell| Name::new(cell).key));
        if may_have_index && counts_rows {
            return Err(self.fault(
                "the first column may number the rows: name every column in a header, as in 'index,re,im' or 'event,a1,a2'",
            ));
        }
        // A spreadsheet writes no sign and no last 0 after a decimal comma.
        let are_decimals =
            |cell: &String| cell.bytes().all(|byte| byte.is_ascii_digit()) && !cell.ends_with('0');
        let has_decimals = self.separator == b',' && has_integers(&left) && right.iter().all(are_decimals);
        if may_be_one_column && has_decimals && (size > 1 || has_title) {
            return Err(self.fault(
                "the commas may be decimal ones: end each row with ; or add the header 're,im' or 'a1,a2'",
            ));
        }
        Ok(())
    }

    fn numbers(&self, columns: &Columns) -> Result<Array> {
        let mut is_chosen = vec![false; columns.chosen.iter().max().map_or(0, |last| last + 1)];
        columns.chosen.iter().for_each(|&column| is_chosen[column] = true);
        let mut array = Array { has_parts: columns.has_parts, ..Array::default() };
        let (mut rows, mut marks) = (self.rows(), DecimalMarks::default());
        while let Some(row) = rows.next() {
            self.check_other_cells(&row, &is_chosen)?;
            memory::grow(&mut array.entries, columns.chosen.len(), what)?;
            for &column in &columns.chosen {
                let cell = row.cell(column);
                let found = number(cell).and_then(|found| marks.note(cell, self.separator).map(|()| found));
                let (entry, is_complex) =
                    found.map_err(|cause| self.source.error(row.offset_of(column), cause))?;
                array.entries.push(entry);
                array.is_complex |= is_complex;
            }
        }
        if marks.has_comma && !marks.is_surely_decimal {
            return Err(self.fault("the commas may group thousands: write decimal points, and no groups"));
        }
        let may_be_label =
            |line: &str| line.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_numeric));
        if !is_chosen[0]
            && let Some((offset, _)) = rows::lines(&self.source.text).find(|(_, line)| may_be_label(line))
        {
            let cause =
                "this line may be a comment or a row: put a blank after the #, or quotes around the label";
            return Err(self.source.error(offset, cause.into()));
        }
        array.shape = vec![array.entries.len() / columns.chosen.len(), columns.chosen.len()];
        Ok(array)
    }

    /// Makes sure that no number is lost with the cells that are skipped.
    fn check_other_cells(&self, row: &Row, is_chosen: &[bool]) -> Result<()> {
        let refuse = |column, cause: &str| Err(self.source.error(row.offset_of(column), cause.into()));
        if row.has_open_quote() {
            return refuse(0, "a quote in this row is not closed");
        }
        if row.cells.len() != self.first.len() {
            let [found, expected] = [&contents(&row.cells), &self.first].map(|row| count_numbers(row));
            if found != expected {
                return refuse(0, &format!("this row has {found} numbers, but the first row has {expected}"));
            }
        }
        for column in (0..row.cells.len()).filter(|&column| is_chosen.get(column) != Some(&true)) {
            let cell = row.cell(column);
            if is_one_of(cell.trim_end_matches(':'), "total totals sum mean average") {
                return refuse(column, "this row looks like a total of the others: remove it, or rename it");
            }
            let has_name = self.names.get(column).is_some_and(|name| column == 0 || !name.is_empty());
            if !has_name && Content::of(cell) == Content::Number {
                return refuse(
                    column,
                    "this number may belong to the amplitude: name its column in a header",
                );
            }
        }
        Ok(())
    }

    /// The colour structures beside an amplitude that runs down the table. Other labels must number the rows.
    fn row_labels(&self, chosen: &[usize]) -> Result<Vec<String>> {
        let mut are_matched = true;
        for column in (0..self.first.len()).filter(|column| !chosen.contains(column)) {
            let labels = self.column(column, usize::MAX)?;
            if labels.iter().any(|label| Name::new(label).is_structure()) {
                return Ok(labels);
            }
            let names_rows = |name: &String| is_one_of(name, "vector flow index label name");
            if column < chosen[0] || self.names.get(column).is_some_and(names_rows) {
                are_matched &= labels.iter().all(|label| *label == labels[0])
                    || count_up(labels.iter().map(|label| Name::new(label).key));
            }
        }
        let cause = "the labels of the rows do not say which vectors they mean: number the rows in order, or label \
            them with the vectors of the basis";
        if are_matched { Ok(Vec::new()) } else { Err(self.fault(cause)) }
    }
}

/// What the numbers of a table have shown about its decimal mark.
#[derive(Default)]
struct DecimalMarks {
    has_point: bool,
    has_comma: bool,
    /// Whether some comma cannot be one that groups thousands, as that in `1,234` can.
    is_surely_decimal: bool,
}

impl DecimalMarks {
    fn note(&mut self, cell: &str, separator: u8) -> Result<(), String> {
        self.has_point = self.has_point || cell.contains('.');
        if has_decimal_comma(cell) {
            if separator == BLANKS {
                return Err("this comma may be a decimal one or join two parts: separate cells with ;".into());
            }
            let (whole, decimals) = cell.trim_start_matches('-').split_once(',').unwrap_or_default();
            let may_group = whole.len() <= 3 && !whole.starts_with('0') && decimals.len() == 3;
            self.has_comma = true;
            self.is_surely_decimal |= separator == b';' || !may_group;
        }
        if self.has_point && self.has_comma {
            return Err("the table has both decimal points and decimal commas: use only one kind".into());
        }
        Ok(())
    }
}
