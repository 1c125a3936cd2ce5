//! Reads bases in any notation.

use std::path::Path;
use std::str::FromStr;

use super::expressions::Reader;
use super::input::{parse_with, read_bytes};
use super::scanner::{Care, Scanner};
use crate::basis::{Basis, BasisKind, TensorBasis};
use crate::color::Amplitude;
use crate::error::{Error, Result, refuse};
use crate::poly::Polynomial;
use crate::tensor::{Contractor, Node, Notation};

impl Scanner<'_> {
    fn tensor_basis(&mut self, notation: Option<Notation>) -> Result<TensorBasis> {
        let Reader { notation, mut builder, .. } = Reader::new(self, notation)?;
        let mut model: Option<Node> = None;
        let vectors = self.vectors(|scanner, start| {
            let mut reader = Reader { scanner, builder: std::mem::take(&mut builder), notation };
            let vector = reader.expression()?;
            // A file that is cut off may end in half of a coefficient.
            if !reader.scanner.since(start).contains(['(', '[']) && notation == Notation::ColorFull {
                return Err(reader.scanner.expected("a colour structure in [...]"));
            }
            match &model {
                _ if vector.is_zero() => {}
                Some(model) => reader
                    .builder
                    .require_alike(model, &vector, start, "the first vector")
                    .or_else(|fault| reader.place(Err(fault)))?,
                None => model = Some(vector.clone()),
            }
            builder = reader.builder;
            Ok((start, vector))
        })?;
        builder.check().map_err(|fault| self.error_at(fault.at, fault.cause))?;
        let tensors = Contractor::new()
            .contract_all(&builder, &vectors, &|start, outcome| self.place(start, outcome))?;
        Ok(TensorBasis::new(tensors, notation))
    }
}

/// A basis is read with the care of a file, wherever its text comes from.
fn parse_vectors<T>(
    bytes: &[u8],
    file: Option<&Path>,
    parse: impl FnOnce(&mut Scanner) -> Result<T>,
) -> Result<T> {
    parse_with(bytes, file, |scanner| {
        scanner.care = Care::File;
        parse(scanner)
    })
}

impl TensorBasis {
    /// Reads numbered vectors, each starting on a line of its own. The notation is found as by
    /// [`Expression::from_text`](crate::Expression::from_text).
    pub fn from_text(text: impl AsRef<[u8]>, notation: Option<Notation>) -> Result<Self> {
        Self::parse(text.as_ref(), None, notation)
    }

    /// As [`Self::from_text`], for the content of a file.
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>) -> Result<Self> {
        Self::parse(&read_bytes(path.as_ref())?, Some(path.as_ref()), notation)
    }

    pub(crate) fn parse(bytes: &[u8], file: Option<&Path>, notation: Option<Notation>) -> Result<Self> {
        parse_vectors(bytes, file, |scanner| scanner.tensor_basis(notation))
    }
}

impl FromStr for TensorBasis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_text(text, None)
    }
}

/// The vectors of a basis file, in the form that is quickest for numerical work.
#[derive(Debug, Clone)]
pub(crate) enum Vectors {
    Plain(Basis),
    /// With sextets or epsilon tensors.
    Tensors(TensorBasis),
}

impl Vectors {
    pub(crate) fn parse(
        bytes: &[u8],
        file: Option<&Path>,
        notation: Option<Notation>,
        kind: BasisKind,
    ) -> Result<Self> {
        parse_vectors(bytes, file, |scanner| {
            if [Reader::new(scanner, notation)?.notation, scanner.notation()] == [Notation::ColorFull; 2] {
                return parse_basis(scanner, kind).map(Self::Plain);
            }
            let tensors = scanner.tensor_basis(notation)?;
            if !tensors.is_plain() && kind == BasisKind::General {
                return Ok(Self::Tensors(tensors));
            }
            of_kind(&tensors, kind).map(Self::Plain)
        })
    }
}

/// A file spells the charge conjugates of a tree-level gluon basis out.
fn of_kind(tensors: &TensorBasis, kind: BasisKind) -> Result<Basis> {
    let convert = if kind == BasisKind::TreeLevelGluon { without_charge_conjugate } else { Ok };
    Ok(Basis::new(kind, Amplitude::list(tensors.to_basis()?.vectors.into_iter().map(convert))?))
}

pub(super) fn parse_basis(scanner: &mut Scanner, kind: BasisKind) -> Result<Basis> {
    let convert = if kind == BasisKind::TreeLevelGluon { without_charge_conjugate } else { Ok };
    let mut again = scanner.clone();
    // ColorFull's own grammar keeps the vectors as they are written, and is the quicker one.
    let own = (scanner.notation() == Notation::ColorFull)
        .then(|| scanner.amplitudes(|vector| require_finite(&vector).and_then(|()| convert(vector))));
    let first_fault = match own {
        Some(Ok(vectors)) => return Ok(Basis::new(kind, vectors)),
        Some(Err(fault)) => Some(fault),
        None => None,
    };
    let place = |error: &Error| if let Error::Syntax(at) = error { Some((at.line, at.column)) } else { None };
    let tensors = again
        .tensor_basis(None)
        .map_err(|fault| first_fault.filter(|first| place(first) >= place(&fault)).unwrap_or(fault))?;
    scanner.at = again.at;
    of_kind(&tensors, kind)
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

fn without_charge_conjugate(written: Amplitude) -> Result<Amplitude> {
    let half = Amplitude::new(written.terms[..written.terms.len() / 2].iter().cloned());
    let mut difference = half.with_charge_conjugate() - written.clone();
    difference.simplify()?;
    if !difference.terms.is_empty() || written.legs()?.is_some_and(|legs| !legs.quarks.is_empty()) {
        refuse!(Invalid, "{written} is not a trace plus (-1)^gluons times its reverse");
    }
    Ok(half)
}
