//! Reads bases in any notation.

use std::path::Path;

use super::input::parse_with_reading;
use super::lists::{List, Listed};
use super::reader::Reader;
use super::reading::Reading;
use super::scanner::{Care, Scanner};
use super::tables::Notation;
use crate::algebra::{Contractor, IndexKind, Node};
use crate::basis::{ColBasis, ColBasisKind, TensorBasis};
use crate::classic::{Amplitude, AmplitudeIn, Legs, Storage};
use crate::error::{Result, refuse};

#[expect(clippy::large_enum_variant, reason = "there is one for a whole basis")]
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
    /// Whether reading has contracted some gluons.
    pub(crate) sums_gluons: bool,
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
        let mut ahead = self.clone();
        // ColorFull's own grammar is far quicker to read. The exact one has it as a part, and finds the errors.
        if notation.0 == Notation::ColorFull
            && !reading.is_exact
            && self.check_directives(notation.0).is_ok()
            && let Ok((vectors, typed)) = ahead.amplitudes(self.list_layout(), kind)
        {
            *self = ahead;
            let vectors = Vectors::Doubles(ColBasis::new(kind, vectors));
            return Ok(VectorList { vectors, typed, notation: notation.0, sums_gluons: false });
        }
        let (basis, typed, sums_gluons) = self.tensor_basis(notation, reading)?;
        Ok(VectorList { vectors: Vectors::Exact(basis), typed, notation: notation.0, sums_gluons })
    }

    /// Reads a basis for ColorFull's classes, which keep its rule for a slash.
    pub(crate) fn basis(&mut self, kind: ColBasisKind) -> Result<ColBasis> {
        let reading = Reading::default();
        let notation = self.notation_of_basis(&reading)?;
        self.care = Care::File;
        let VectorList { vectors, typed, .. } = self.vector_list(notation, &reading, kind)?;
        let vectors = match vectors {
            Vectors::Doubles(basis) => return Ok(basis),
            Vectors::Exact(basis) => basis.with_doubles(None, kind)?.vectors.into_iter().zip(typed),
        };
        let place = |typed: &str| self.text().find(typed).unwrap_or(0);
        let stored = vectors.map(|(vector, typed)| {
            as_stored(vector, kind).map_err(|error| self.placed(place(&typed), error))
        });
        Ok(ColBasis::new(kind, Amplitude::list(stored)?))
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
            self.read_in(notation.into(), reading, |reader| reader.nodes_of_basis(), |_| false)?;
        if let Some(list) = &reading.partons {
            vectors
                .iter()
                .for_each(|vector| found.builder.set_kinds(&vector.1, |parton| list.kind_of(parton)));
        }
        let mut legs = vectors.iter().flat_map(|vector| found.builder.legs(&vector.1));
        let is_old_list = self.is_old_list_without_kinds() && legs.all(|leg| leg.1 != IndexKind::Gluon);
        found.builder.takes_deltas_for_quarks |= is_old_list;
        let place = |start, outcome| self.place(start, outcome);
        let tensors = Contractor::default().contract_all(&found.builder, &vectors, &place)?;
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
            if vector.is_ordered || !reader.found.rules.is_empty() {
                return Err(reader
                    .scanner
                    .error_at(start, "a vector can have only colour and plain symbols, and no rules"));
            }
            reader.found.mentions.clear();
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

/// A matrix may have an entry that is no number, but a basis would spoil every result.
pub(crate) fn require_finite(vector: &AmplitudeIn<impl Storage>) -> Result<()> {
    let lines = vector.terms.iter().flat_map(|term| term.lines()).map(|line| &line.factor);
    let mut factors = lines.chain(vector.terms.iter().map(|term| &term.factor)).chain([&vector.scalar]);
    if !factors.all(|factor| factor.is_finite()) {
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
