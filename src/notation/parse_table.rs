//! Reads vectors and matrices in braces.

use super::parse_poly::Next;
use super::scanner::Scanner;
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::memory;

/// The last line of a file whose rows differ in length on purpose. Without it, they count as damaged.
pub(super) const RAGGED: &str = "(* rows differ in length *)";

/// The entries of a table, and the length of each row.
pub(crate) struct Rows<T> {
    pub(crate) entries: Vec<T>,
    pub(crate) lengths: Vec<usize>,
}

impl Scanner<'_> {
    /// An entry that is a real number, in any of the ways that Mathematica writes one.
    pub(crate) fn real(&mut self) -> Result<f64> {
        let start = (self.peek(), self.at).1;
        let mut entry = self.rest().iter().take_while(|byte| !b",{}#".contains(byte));
        match self.fraction() {
            Ok(number) if matches!(self.peek(), Some(b',' | b'}')) => Ok(number),
            // Without these it is no formula: "1 -2" has lost a comma.
            _ if entry.any(|byte| b"([I".contains(byte)) => {
                self.at = start;
                let number = self.polynomial::<crate::classic::Polynomial>(Next::Nothing)?.real_constant();
                number.ok_or_else(|| self.error_at(start, "this entry is not a real number"))
            }
            outcome => outcome,
        }
    }

    fn fraction(&mut self) -> Result<f64> {
        let number = self.number()?;
        if !self.eat(b'/') {
            return Ok(number);
        }
        let (start, divisor) = (self.at, self.unsigned_number()?);
        let quotient = (divisor != 0.0).then(|| number / divisor).filter(|quotient| quotient.is_finite());
        quotient.ok_or_else(|| self.error_at(start, "division by zero"))
    }

    /// Appends the entries of `{a, b, …}`.
    pub(super) fn list<T>(
        &mut self,
        entries: &mut Vec<T>,
        entry: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<()> {
        self.expect(b'{', "'{'")?;
        if self.eat(b'}') {
            return Ok(());
        }
        loop {
            let count = entries.len();
            memory::push(entries, entry(self)?, || format!("reading more than {count} entries"))?;
            if !self.eat(b',') {
                return self.expect(b'}', "',' or '}'");
            }
        }
    }

    /// `{{a, b, …}, …}`, with rows of one length.
    pub(super) fn matrix<T>(&mut self, entry: fn(&mut Scanner) -> Result<T>) -> Result<Matrix<T>> {
        let Rows { entries, lengths } = self.rows(entry, false)?;
        Matrix::from_entries(lengths.len(), lengths.first().copied().unwrap_or(0), entries)
    }

    /// With `may_be_ragged`, the rows may differ in length if the text says that they do.
    pub(crate) fn rows<T>(
        &mut self,
        entry: fn(&mut Scanner) -> Result<T>,
        may_be_ragged: bool,
    ) -> Result<Rows<T>> {
        let is_ragged = may_be_ragged && self.rest().trim_ascii_end().ends_with(RAGGED.as_bytes());
        self.expect(b'{', "'{'")?;
        let (mut entries, mut lengths) = (Vec::new(), Vec::new());
        while !self.eat(b'}') {
            if self.peek() != Some(b'{') {
                return Err(self.expected("a row in {...}, or the '}' that ends the matrix"));
            }
            let (start, before) = (self.at, entries.len());
            self.list(&mut entries, entry)?;
            let found = entries.len() - before;
            if let Some(columns) = lengths.first().filter(|&&columns| columns != found && !is_ragged) {
                let advice = if may_be_ragged {
                    format!("; if that is meant, end the file with {RAGGED}")
                } else {
                    "".into()
                };
                let cause =
                    format!("this row has {found} entries, but those before it have {columns}{advice}");
                return Err(self.error_at(start, cause));
            }
            memory::push(&mut lengths, found, || "reading the rows of a matrix".into())?;
            // ColorFull leaves this comma out, or adds a last one, when a matrix is not square.
            self.eat(b',');
        }
        Ok(Rows { entries, lengths })
    }
}
