//! Prints values in ColorFull's spelling.

use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::number::Digits;
use crate::basis::ColBasisKind;
use crate::classic::{AmplitudeIn, Monomial, PolynomialIn, QuarkLineIn, Storage, StructureIn, rules};

const COLUMN_WIDTH: usize = 20;
const NUMBER_WIDTH: usize = 6;
/// On a screen, smaller entries of a real matrix are shown as 0.
const NEGLIGIBLE: f64 = 1e-13;

/// Collects text.
#[derive(Clone)]
pub struct Printer {
    pub(crate) out: String,
    digits: Digits,
    /// Whether the entries of vectors and matrices are padded, as for a terminal.
    pub(crate) aligned: bool,
    /// The text of the real entries seen so far: a matrix has few distinct ones, and they are slow to print.
    known_reals: FxHashMap<u64, Box<str>>,
}

impl Printer {
    pub(crate) fn new(digits: Digits) -> Self {
        Self { out: String::with_capacity(64), digits, aligned: false, known_reals: FxHashMap::default() }
    }

    #[inline]
    fn integer(&mut self, integer: i32) {
        match u8::try_from(integer) {
            Ok(digit @ 0..=9) => self.out.push(char::from(b'0' + digit)),
            _ => self.out.push_str(itoa::Buffer::new().format(integer)),
        }
    }

    pub(crate) fn real(&mut self, number: f64) {
        self.digits.print(&mut self.out, number);
    }

    pub(crate) fn complex(&mut self, number: Complex64) {
        self.out.push('(');
        self.real(number.re);
        self.out.push(',');
        self.real(number.im);
        self.out.push(')');
    }

    fn separated<T>(&mut self, items: &[T], separator: &str, mut print: impl FnMut(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.out.push_str(separator);
            }
            print(self, item);
        }
    }

    pub(crate) fn monomial(&mut self, term: &Monomial) {
        let Monomial { integer, number, .. } = *term;
        let is_real = number.im == 0.0;
        if integer == 0 || (integer > 0 && number == Complex64::ONE) {
            self.integer(integer);
        } else if is_real && integer == 1 && number.re > 1.0 {
            self.real(number.re);
        } else {
            if is_real {
                self.real(number.re)
            } else {
                self.complex(number)
            }
            self.out.push('*');
            self.integer(integer);
        }
        for (name, power) in [" TR", " Nc", " CF"].into_iter().zip(term.powers()) {
            if integer != 0 && power != 0 {
                self.out.push_str(name);
                if power != 1 {
                    self.out.push_str("^(");
                    self.integer(power);
                    self.out.push(')');
                }
            }
        }
    }

    pub(crate) fn polynomial(&mut self, polynomial: &PolynomialIn<impl Storage>) {
        self.written_terms(polynomial.written());
    }

    pub(crate) fn written_terms(&mut self, terms: &[Monomial]) {
        match terms {
            [] => self.monomial(&Monomial::ONE),
            [term] => self.monomial(term),
            terms => {
                self.out.push('(');
                self.separated(terms, " + ", Self::monomial);
                self.out.push(')');
            }
        }
    }

    /// A factor of 1 that was never written is left out, unless it multiplies nothing.
    #[inline]
    fn factor(&mut self, factor: &PolynomialIn<impl Storage>, stands_alone: bool) {
        if stands_alone || !factor.is_unwritten() {
            self.polynomial(factor);
        }
    }

    pub(crate) fn line(&mut self, line: &QuarkLineIn<impl Storage>) {
        self.factor(&line.factor, line.partons.is_empty());
        self.out.push(if line.open { '{' } else { '(' });
        self.separated(&line.partons, ",", |printer, &parton| printer.integer(parton));
        self.out.push(if line.open { '}' } else { ')' });
    }

    pub(crate) fn lines(&mut self, lines: &[QuarkLineIn<impl Storage>]) {
        self.out.push('[');
        lines.iter().for_each(|line| self.line(line));
        self.out.push(']');
    }

    pub(crate) fn structure(&mut self, structure: &StructureIn<impl Storage>) {
        self.factor(&structure.factor, structure.lines.is_empty());
        self.lines(&structure.lines);
    }

    pub(crate) fn structures(&mut self, structures: &[StructureIn<impl Storage>]) {
        self.separated(structures, " + ", Self::structure);
    }

    pub(crate) fn amplitude(&mut self, amplitude: &AmplitudeIn<impl Storage>) {
        let has_scalar = !matches!(amplitude.scalar.terms(), [Monomial { integer: 0, .. }]);
        if has_scalar && self.digits == Digits::Exact && !amplitude.terms.is_empty() {
            // In front, the scalar could be taken for a part of the first term's factor.
            self.structures(&amplitude.terms);
            self.out.push_str(" + ");
            return self.structure(&StructureIn::one().with_factor(amplitude.scalar.clone()));
        }
        if has_scalar {
            self.polynomial(&amplitude.scalar);
            self.out.push_str(" + ");
        }
        if amplitude.terms.is_empty() { self.out.push_str("{[]}") } else { self.structures(&amplitude.terms) }
    }

    /// One line of a basis file. A tree-level gluon basis spells its charge conjugates out.
    pub(crate) fn basis_vector(
        &mut self,
        kind: ColBasisKind,
        index: usize,
        vector: &AmplitudeIn<impl Storage>,
    ) {
        self.out.push_str(itoa::Buffer::new().format(index));
        self.out.push_str("      ");
        self.whole_vector(kind, vector);
        self.out.push('\n');
    }

    pub(crate) fn whole_vector(&mut self, kind: ColBasisKind, vector: &AmplitudeIn<impl Storage>) {
        self.amplitude(vector);
        if kind == ColBasisKind::TreeLevelGluon {
            for term in vector.terms() {
                let is_even = rules::conjugation_sign(term.partons().count()) > 0;
                self.out.push_str(if is_even { " + " } else { " - " });
                self.structure(&term.reversed());
            }
        }
    }

    /// Prints something, right-aligned in `width` columns.
    fn padded(&mut self, width: usize, print: impl FnOnce(&mut Self)) {
        let start = self.out.len();
        print(self);
        let missing = width.saturating_sub(self.out.len() - start);
        self.out.insert_str(start, &"                    "[..missing]);
    }

    /// `{a, b, …}`, with each entry padded to `width` on a terminal.
    fn list<T>(&mut self, entries: &[T], width: usize, print: impl Fn(&mut Self, &T)) {
        let width = if self.aligned { width } else { 0 };
        self.out.push('{');
        self.separated(entries, ", ", |printer, entry| {
            printer.padded(width, |printer| print(printer, entry))
        });
        self.out.push('}');
    }

    pub(crate) fn reals(&mut self, entries: &[f64]) {
        self.list(entries, NUMBER_WIDTH, |printer, &entry| printer.real(entry));
    }

    pub(crate) fn complexes(&mut self, entries: &[Complex64]) {
        self.list(entries, NUMBER_WIDTH, |printer, &entry| printer.complex(entry));
    }

    pub(crate) fn polynomials(&mut self, entries: &[PolynomialIn<impl Storage>]) {
        self.list(entries, 0, Self::polynomial);
    }

    pub(super) fn is_exact(&self) -> bool {
        self.digits == Digits::Exact
    }

    pub(super) fn polynomial_cell(&mut self, entry: &PolynomialIn<impl Storage>, column: usize) {
        self.padded(self.column_width(column), |printer| printer.polynomial(entry));
    }

    pub(super) fn spelled_cell(&mut self, entry: &impl AsRef<str>, column: usize) {
        self.padded(self.column_width(column), |printer| printer.out.push_str(entry.as_ref()));
    }

    /// The brace counts towards the first column.
    fn column_width(&self, column: usize) -> usize {
        if self.aligned { COLUMN_WIDTH - usize::from(column == 0) } else { 0 }
    }

    pub(super) fn complex_cell(&mut self, &entry: &Complex64, _: usize) {
        self.padded(if self.aligned { NUMBER_WIDTH } else { 0 }, |printer| printer.complex(entry));
    }

    pub(super) fn real_cell(&mut self, &entry: &f64, _: usize) {
        if let Some(text) = self.known_reals.get(&entry.to_bits()) {
            return self.out.push_str(text);
        }
        let start = self.out.len();
        self.padded(COLUMN_WIDTH, |printer| printer.matrix_entry(entry));
        if self.known_reals.len() < 1 << 14 {
            self.known_reals.insert(entry.to_bits(), self.out[start..].into());
        }
    }

    /// Sixteen decimals, and in a file as many more as the number needs.
    fn matrix_entry(&mut self, entry: f64) {
        let is_exact = self.is_exact();
        if entry == 0.0 || (!is_exact && entry.is_finite() && entry.abs() < NEGLIGIBLE) {
            return self.out.push('0');
        }
        let start = self.out.len();
        Digits::Fixed(16).print(&mut self.out, entry);
        if is_exact && self.out[start..].parse() != Ok(entry) {
            self.out.truncate(start);
            self.out.push(' ');
            self.real(entry);
        }
    }
}
