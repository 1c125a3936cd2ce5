//! Reads bases in any notation.

use std::path::Path;

use super::input::parse_with_reading;
use super::lists::{List, Listed};
use super::reader::Reader;
use super::reading::Reading;
use super::scanner::{Care, Scanner};
use super::slash::has_sum;
use super::tables::Notation;
use crate::algebra::tensor::{Contractor, IndexKind, Node};
use crate::basis::{ColBasis, ColBasisKind, TensorBasis};
use crate::classic::color::{Amplitude, Legs};
use crate::classic::poly::Polynomial;
use crate::error::{Result, refuse};

pub(crate) enum Vectors {
    /// The vectors of a text that ColorFull itself could read. They keep their summed indices.
    Doubles(ColBasis),
    Exact(TensorBasis),
}

/// What the text of a basis holds.
pub(crate) struct VectorList {
    pub(crate) vectors: Vectors,
    pub(crate) typed: Vec<Box<str>>,
    pub(crate) notation: Notation,
    /// Whether reading has contracted some gluons, so that ColorFull's rules for CF cannot see them.
    pub(crate) has_lost_gluons: bool,
    /// Whether ColorFull itself could read the text, so that it can be read as doubles.
    pub(crate) fits_colorfulls_grammar: bool,
}

impl VectorList {
    pub(crate) fn parse(
        bytes: &[u8],
        file: Option<&Path>,
        reading: &Reading,
        kind: ColBasisKind,
    ) -> Result<Self> {
        parse_with_reading(bytes, file, Some(reading), |scanner| {
            let notation = scanner.notation_of_basis(reading)?;
            scanner.vector_list(notation, reading, kind)
        })
    }
}

impl Scanner<'_> {
    fn notation_of_basis(&mut self, reading: &Reading) -> Result<(Notation, bool)> {
        reading.group.require_unitary("a basis")?;
        self.notation(reading, self.list_layout().first)
    }

    fn vector_list(
        &mut self,
        notation: (Notation, bool),
        reading: &Reading,
        kind: ColBasisKind,
    ) -> Result<VectorList> {
        let list = self.list_layout();
        let fits_colorfulls_grammar =
            notation.0 == Notation::ColorFull && self.moved_to(list.first).keeps_to_colorfulls_grammar();
        let (vectors, typed, has_lost_gluons) = if fits_colorfulls_grammar && !reading.is_exact {
            self.check_directives(notation.0)?;
            let (vectors, typed) = self.amplitudes(list, kind)?;
            (Vectors::Doubles(ColBasis::new(kind, vectors)), typed, false)
        } else {
            let (basis, typed, sums_gluons) = self.tensor_basis(notation, reading)?;
            (Vectors::Exact(basis), typed, sums_gluons && !fits_colorfulls_grammar)
        };
        Ok(VectorList { vectors, typed, notation: notation.0, has_lost_gluons, fits_colorfulls_grammar })
    }

    /// Reads a basis for ColorFull's classes, which keep its rule for a slash.
    pub(crate) fn basis(&mut self, kind: ColBasisKind) -> Result<ColBasis> {
        let reading = Reading::default();
        let notation = self.notation_of_basis(&reading)?;
        self.care = Care::File;
        match self.vector_list(notation, &reading, kind)?.vectors {
            Vectors::Doubles(basis) => Ok(basis),
            Vectors::Exact(basis) => of_kind(&basis, kind),
        }
    }

    /// Whether the rest of the text is only sums of structures with polynomials in front. It then has no brackets round
    /// structures, nothing that multiplies or divides them from behind, and no sum or symbol below the line or a root.
    fn keeps_to_colorfulls_grammar(mut self) -> bool {
        let mut level = 0;
        while let Some(byte) = self.peek() {
            if byte.is_ascii_digit() {
                self.at +=
                    self.rest().iter().take_while(|byte| matches!(byte, b','..=b'.' | b'0'..=b'9')).count();
                continue;
            } else if matches!(byte, b'/' | b'q') {
                let is_root = self.rest().starts_with(b"qrt");
                self.at += if is_root { 3 } else { 1 };
                let (start, mut ahead) = (self.start(), self.clone());
                if is_root || self.peek() == Some(b'(') {
                    ahead.skip_brackets();
                    let inside = ahead.since(start);
                    if if is_root { inside.contains(['N', 'n', 'T', 'C', 'c']) } else { has_sum(inside) } {
                        return false;
                    }
                    self.at = ahead.at;
                }
                continue;
            }
            self.skip_character();
            level += i32::from(byte == b'(') - i32::from(byte == b')');
            let is_beyond = match byte {
                b'[' => level > 0,
                b']' => {
                    matches!(self.peek(), Some(b'*' | b'/' | b'^'))
                        || (matches!(self.peek(), Some(b'[' | b'(')) && self.indentation() != Some(0))
                }
                b'^' => {
                    let (is_of_bracket, mut exponent) = (self.since(0).ends_with(")^"), self.clone());
                    let (is_bracketed, sign) = (exponent.eat(b'('), exponent.sign());
                    (is_of_bracket && sign == Some(true))
                        || (is_bracketed && !exponent.digits().is_empty() && exponent.eat(b'/'))
                }
                _ => false,
            };
            if is_beyond {
                return false;
            }
        }
        !self.has_symbols()
    }

    fn amplitudes(&mut self, list: List, kind: ColBasisKind) -> Result<Listed<Amplitude>> {
        let mut legs: Option<Legs> = None;
        self.vectors(list, |this, start| {
            let vector = this.amplitude()?;
            for term in vector.scalar_term().iter().chain(&vector.terms).filter(|term| !term.factor.is_zero())
            {
                match &legs {
                    Some(legs) => this.place(start, legs.require_of(term))?,
                    None => legs = Some(this.place(start, term.legs())?),
                }
            }
            this.place(start, require_finite(&vector).and_then(|()| as_stored(vector, kind)))?
                .counted(|| "the vectors of a basis".into())
        })
    }

    /// Returns the basis, the text of each vector, and whether any vector sums gluons.
    fn tensor_basis(
        &mut self,
        notation: (Notation, bool),
        reading: &Reading,
    ) -> Result<(TensorBasis, Vec<Box<str>>, bool)> {
        let ((vectors, typed), mut found) =
            self.read_in(notation, reading, |reader| reader.nodes_of_basis(), |_| false)?;
        let mut legs = vectors.iter().flat_map(|vector| found.builder.legs(&vector.1));
        let is_old_list = self.is_old_list_without_kinds() && legs.all(|leg| leg.1 != IndexKind::Gluon);
        found.builder.takes_deltas_for_quarks |= is_old_list;
        let place = |start, outcome| self.place(start, outcome);
        let tensors = Contractor::new().contract_all(&found.builder, &vectors, &place)?;
        Ok((TensorBasis::new(tensors), typed, found.builder.sums_gluons))
    }

    /// Version 0.1 wrote `Identity` for every quark line if a basis without gluons came from sextets or epsilon tensors.
    /// Such a list has no `T`, and starts in exactly one of these ways.
    fn is_old_list_without_kinds(&self) -> bool {
        let (text, starts) = (self.text(), ["0      ", "index,vector\n0,\"", "[\n\"", "{\n\""]);
        starts.iter().any(|start| text.starts_with(start))
            && !text.contains("T(")
            && text.contains("Identity(")
    }
}

impl Reader<'_, '_> {
    /// Each vector with its place, and their texts.
    fn nodes_of_basis(&mut self) -> Result<Listed<(usize, Node)>> {
        let (list, mut model) = (self.scanner.list_layout(), None::<Node>);
        self.scanner.vectors(list, |scanner, start| {
            let mut reader = Reader { scanner, found: self.found };
            let vector = reader.expression()?;
            // A file that is cut off may end in half of a coefficient.
            if !reader.scanner.since(start).contains(['(', '['])
                && reader.found.notation == Notation::ColorFull
            {
                return Err(reader.scanner.expected("a colour structure in [...]"));
            }
            match &model {
                _ if vector.is_zero() => {}
                Some(model) => reader
                    .build(|builder| builder.require_alike(model, &vector, start, "the first vector"))?,
                None => model = Some(vector.clone()),
            }
            Ok((start, vector))
        })
    }
}

fn of_kind(tensors: &TensorBasis, kind: ColBasisKind) -> Result<ColBasis> {
    Ok(ColBasis::new(
        kind,
        Amplitude::list(tensors.to_basis()?.vectors.into_iter().map(|vector| as_stored(vector, kind)))?,
    ))
}

/// A matrix may have an entry that is no number, but a basis would spoil every result.
pub(crate) fn require_finite(vector: &Amplitude) -> Result<()> {
    let lines = vector.terms.iter().flat_map(|term| &term.lines).map(|line| &line.factor);
    let mut factors = lines.chain(vector.terms.iter().map(|term| &term.factor)).chain([&vector.scalar]);
    if !factors.all(Polynomial::is_finite) {
        refuse!(Invalid, "the basis vector {vector} has a coefficient that is not finite");
    }
    Ok(())
}

/// A file spells the charge conjugates of a tree-level gluon basis out.
fn as_stored(written: Amplitude, kind: ColBasisKind) -> Result<Amplitude> {
    if kind != ColBasisKind::TreeLevelGluon {
        return Ok(written);
    }
    let half = Amplitude::new(written.terms[..written.terms.len() / 2].iter().cloned());
    let mut difference = half.with_charge_conjugate() - written.clone();
    difference.simplify()?;
    if !difference.terms.is_empty() || written.legs()?.is_some_and(|legs| !legs.quarks.is_empty()) {
        refuse!(Invalid, "{written} is not a trace plus (-1)^gluons times its reverse");
    }
    Ok(half)
}
