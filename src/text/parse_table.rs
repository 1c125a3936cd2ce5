//! Reads vectors and matrices in braces.

use super::parse_poly::Next;
use super::scanner::Scanner;
use crate::error::Result;
use crate::matrix::Matrix;

impl Scanner<'_> {
    /// An entry that is a real number, in any of the ways that Mathematica writes one.
    pub(super) fn real(&mut self) -> Result<f64> {
        let start = (self.peek(), self.at).1;
        let mut entry = self.rest().iter().take_while(|byte| !b",{}#".contains(byte));
        match self.fraction() {
            Ok(number) if matches!(self.peek(), Some(b',' | b'}')) => Ok(number),
            // Without these it is no formula: "1 -2" has lost a comma.
            _ if entry.any(|byte| b"([I".contains(byte)) => {
                self.at = start;
                let number = self.polynomial(Next::Nothing)?.real_constant();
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
            entries.push(entry(self)?);
            if !self.eat(b',') {
                return self.expect(b'}', "',' or '}'");
            }
        }
    }

    /// `{{a, b, …}, …}`, with rows of one length.
    pub(super) fn table<T>(&mut self, entry: impl Fn(&mut Self) -> Result<T>) -> Result<Matrix<T>> {
        self.expect(b'{', "'{'")?;
        let (mut entries, mut rows, mut columns) = (Vec::new(), 0, 0);
        while !self.eat(b'}') {
            if self.peek() != Some(b'{') {
                return Err(self.expected("a row in {...}, or the '}' that ends the matrix"));
            }
            let start = self.at;
            self.list(&mut entries, &entry)?;
            let found = entries.len() - rows * columns;
            if rows > 0 && found != columns {
                let cause = format!("this row has {found} entries, but those before it have {columns}");
                return Err(self.error_at(start, cause));
            }
            (rows, columns) = (rows + 1, found);
            // ColorFull leaves this comma out, or adds a last one, when a matrix is not square.
            self.eat(b',');
        }
        Matrix::from_entries(rows, columns, entries)
    }
}
