//! A basis from a text.

use std::path::PathBuf;
use std::sync::OnceLock;

use crate::algebra::tensor::{Notation, parton_in};
use crate::basis::{Basis, BasisKind, TensorBasis};
use crate::error::{Result, Warning};
use crate::notation::{self, Reading, VectorList, Vectors};

/// The vectors of a text in any notation.
#[derive(Debug, Clone)]
pub struct WrittenBasis {
    text: Vec<u8>,
    file: Option<PathBuf>,
    reading: Reading,
    notation: Notation,
    pub(super) kind: BasisKind,
    pub(super) typed: Vec<Box<str>>,
    pub(super) warnings: Vec<Warning>,
    pub(super) has_lost_gluons: bool,
    plain: Option<Basis>,
    /// A file of ColorFull's may have millions of terms, so it is read exactly only if that is needed.
    tensors: OnceLock<TensorBasis>,
}

impl WrittenBasis {
    pub(super) fn new(
        text: Vec<u8>,
        file: Option<PathBuf>,
        reading: &Reading,
        kind: BasisKind,
    ) -> Result<Self> {
        let VectorList { vectors, typed, notation, has_lost_gluons, warnings } =
            VectorList::parse(&text, file.as_deref(), reading, kind)?;
        let (plain, tensors) = match vectors {
            Vectors::Doubles(basis) => (Some(basis), OnceLock::new()),
            Vectors::Exact(basis) => {
                let fits = kind == BasisKind::TreeLevelGluon || (basis.is_plain() && basis.has_polynomials());
                (fits.then(|| notation::of_kind(&basis, kind)).transpose()?, basis.into())
            }
        };
        Ok(Self {
            text,
            file,
            reading: reading.clone(),
            notation,
            kind,
            typed,
            warnings,
            has_lost_gluons,
            plain,
            tensors,
        })
    }

    /// The text, as it was read.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The notation that it was read in.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The vectors with doubles for coefficients, unless ColorFull's classes cannot hold them: they have no sextets, no
    /// epsilon tensors, and only [polynomials](crate::Exact::to_polynomial).
    pub fn plain(&self) -> Option<&Basis> {
        self.plain.as_ref()
    }

    /// Says so if an index is named after another parton than the one that it is.
    pub(super) fn misleading_name(&self) -> Option<Warning> {
        let (name, parton, _) = self
            .tensors
            .get()?
            .legs()
            .find(|leg| parton_in(&leg.0.to_string()).is_some_and(|own| own != leg.1))?;
        Some(Warning(format!(
            "names are numbered by the alphabet, so {name} is parton {parton}: write the partons' numbers for the indices"
        )))
    }

    pub(super) fn tensors(&self) -> Result<&TensorBasis> {
        if let Some(basis) = self.tensors.get() {
            return Ok(basis);
        }
        let basis = TensorBasis::parse(&self.text, self.file.as_deref(), &self.reading)?;
        Ok(self.tensors.get_or_init(|| basis))
    }
}
