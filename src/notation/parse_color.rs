//! Reads ColorFull's lines, structures and amplitudes, with doubles for coefficients.

use super::parse_poly::Next;
use super::scanner::Scanner;
use crate::algebra::{Atom, multiply_out};
use crate::classic::{Amplitude, Parton, Partons, Polynomial, QuarkLine, Structure, has_distinct_numbers};
use crate::error::Result;

/// The most indices in one pair of square brackets.
const MAX_INDICES: usize = 2000;

/// An f or a d.
type Constant = (Atom, [Parton; 3]);

impl Scanner<'_> {
    /// The partons up to the closing bracket.
    #[inline]
    fn partons(&mut self, closing: u8, partons: &mut Partons) -> Result<()> {
        if self.eat(closing) {
            return Ok(());
        }
        loop {
            partons.push(self.integer("a parton number")?);
            if !self.eat(b',') {
                return self.expect(closing, if closing == b')' { "',' or ')'" } else { "',' or '}'" });
            }
        }
    }

    /// Reads the partons of a line into an empty one.
    #[inline]
    pub(super) fn line(&mut self, line: &mut QuarkLine) -> Result<()> {
        line.open = self.eat(b'{');
        let start = self.at.saturating_sub(1);
        if !line.open {
            self.expect(b'(', "a quark line, in {...} or (...)")?;
        }
        self.partons(if line.open { b'}' } else { b')' }, &mut line.partons)?;
        if line.open && line.partons.len() == 1 {
            return Err(self.error_at(start, "an open line needs both a quark and an antiquark"));
        }
        Ok(())
    }

    pub(super) fn quark_line(&mut self) -> Result<QuarkLine> {
        let start = self.start();
        let mut line = QuarkLine::closed([]);
        line.factor = self.polynomial(Next::LastLine)?;
        self.line(&mut line)?;
        self.check_indices(start, &line.clone().into())?;
        Ok(line)
    }

    fn check_indices(&self, start: usize, structure: &Structure) -> Result<()> {
        let count = structure.partons().count();
        if count > MAX_INDICES {
            return Err(
                self.error_at(start, format!("a structure has {count} indices; the limit is {MAX_INDICES}"))
            );
        }
        if has_distinct_numbers(&structure.lines) {
            Ok(())
        } else {
            self.place(start, structure.legs().map(drop))
        }
    }

    /// Reads the lines in square brackets into `structure`, and returns the f and d factors among them.
    #[inline]
    fn brackets(&mut self, structure: &mut Structure) -> Result<Vec<Constant>> {
        self.expect(b'[', "a colour structure in [...]")?;
        let start = self.at - 1;
        let (mut tensors, mut expanded_terms) = (Vec::new(), structure.factor.terms().len());
        while !self.eat(b']') {
            match self.peek() {
                Some(letter @ (b'f' | b'd')) => tensors.push(self.tensor(letter)?),
                // Here a sign would suggest a sum, which it is not.
                None | Some(b'+' | b'-')
                    if structure.lines.len() + tensors.len() > 0 && !self.at_line_factor() =>
                {
                    return Err(self.expected("a quark line or ']'"));
                }
                first => {
                    let factor =
                        if first == Some(b'{') { Polynomial::one() } else { self.polynomial(Next::Line)? };
                    expanded_terms = factor.terms().len().saturating_mul(expanded_terms);
                    if let Some(letter @ (b'f' | b'd')) = self.peek() {
                        tensors.push(self.tensor(letter)?);
                        self.charge(start, expanded_terms - 1)?;
                        self.place(start, structure.factor.multiply(&factor))?;
                    } else {
                        structure.lines.push(QuarkLine::new(Partons::new(), false));
                        let last = structure.lines.len() - 1;
                        structure.lines[last].factor = factor;
                        self.line(&mut structure.lines[last])?;
                    }
                }
            }
            self.eat(b'*');
            if let count @ MAX_INDICES.. = (tensors.len() + structure.lines.len()).saturating_sub(1) {
                let cause = format!("a structure has more than {count} lines; the limit is {MAX_INDICES}");
                return Err(self.error_at(start, cause));
            }
        }
        // Any use of the structure multiplies the factors of its lines out.
        self.charge(start, expanded_terms - 1)?;
        if tensors.is_empty() {
            self.check_indices(start, structure)?;
        } else {
            let traces = tensors.iter().map(|tensor| QuarkLine::closed(tensor.1));
            self.check_indices(start, &Structure::new(structure.lines.iter().cloned().chain(traces)))?;
        }
        Ok(tensors)
    }

    /// Whether a negative factor of a line follows as it is printed: a number, `*` and an integer.
    pub(super) fn at_line_factor(&self) -> bool {
        let mut ahead = self.clone();
        ahead.number().is_ok() && ahead.eat(b'*') && ahead.integer("").is_ok()
    }

    pub(super) fn tensor(&mut self, letter: u8) -> Result<Constant> {
        let start = self.at;
        self.at += 1;
        self.expect(b'(', "'(' and three gluons")?;
        let mut gluons = Partons::new();
        self.partons(b')', &mut gluons)?;
        match gluons[..] {
            [a, b, c] => Ok((if letter == b'f' { Atom::F } else { Atom::D }, [a, b, c])),
            _ => Err(self
                .error_at(start, format!("{} takes three gluons, not {}", char::from(letter), gluons.len()))),
        }
    }

    pub(super) fn structure(&mut self) -> Result<Structure> {
        let mut structure = Structure::one().with_factor(self.polynomial(Next::Structure)?);
        let start = self.at;
        if !self.brackets(&mut structure)?.is_empty() {
            return Err(self.error_at(
                start,
                "f and d are sums of traces, so they make an amplitude, not one structure",
            ));
        }
        Ok(structure)
    }

    /// Terms that are joined by signs. All that stands between two structures multiplies the second.
    pub(super) fn amplitude(&mut self) -> Result<Amplitude> {
        let mut amplitude = Amplitude::zero();
        amplitude.terms.reserve_exact(1);
        let mut has_tensors = false;
        loop {
            let start = self.start();
            let factor = self.polynomial(Next::Structure)?;
            let written = self.since(start);
            if amplitude.terms.is_empty() && !has_tensors && self.rest().starts_with(b"{[]}") {
                self.at += 4;
                return Ok(self
                    .printed_scalar(start, written, &factor)
                    .map_or_else(Amplitude::zero, |x| x.0.into()));
            }
            amplitude.push(Structure::one().with_factor(factor))?;
            let last = amplitude.terms.len() - 1;
            let factors = self.brackets(&mut amplitude.terms[last])?;
            if !factors.is_empty() {
                let product = self.place(start, multiply_out(&amplitude.terms.remove(last), &factors))?;
                let mut terms = product.scalar_term().into_iter().chain(product.terms);
                terms.try_for_each(|term| amplitude.push(term))?;
                has_tensors = true;
            } else if last == 0
                && !has_tensors
                && written.contains(" + ")
                && amplitude.terms[0].legs()?.items() == 0
            {
                let first = &mut amplitude.terms[0];
                if let Some(parts) = self.printed_scalar(start, written, &first.factor) {
                    (amplitude.scalar, first.factor) = parts;
                }
            }
            if !matches!(self.peek(), Some(b'+' | b'-')) {
                if has_tensors {
                    amplitude.absorb_scalars();
                }
                return Ok(amplitude);
            }
        }
    }

    /// ColorFull prints an amplitude's scalar first, followed by " + ". If `written` has that form,
    /// splits its value into the scalar and the factor of the first term.
    fn printed_scalar(
        &self,
        start: usize,
        written: &str,
        value: &Polynomial,
    ) -> Option<(Polynomial, Polynomial)> {
        let mut ahead = self.clone();
        ahead.at = start;
        let scalar: Polynomial = ahead.single_product().ok()??;
        let is_printed = written[ahead.since(start).trim_end().len()..].starts_with(" + ");
        is_printed.then(|| {
            let factor = value.terms().iter().skip(scalar.terms().len()).copied().collect();
            (scalar, factor)
        })
    }
}
