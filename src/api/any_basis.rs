//! A basis of any kind, which is built only where that cannot be helped.

use std::borrow::Cow;
use std::path::Path;

use super::written::WrittenBasis;
use crate::algebra::tensor::{IndexKind, Notation, Spelling};
use crate::basis::{
    AdjointOrder, Basis, BasisKind, MANY_TERMS, MultipletBasis, MultipletOrder, TensorBasis, TraceOrder,
};
use crate::classic::color::Amplitude;
use crate::classic::poly::Parameters;
use crate::error::{Result, Warning, refuse};
use crate::notation::{self, Reading};
use crate::sum::ColorSum;

/// The overlap of orthogonal vectors whose coefficients were written with six digits.
const SIX_DIGITS: f64 = 1e-5;

/// Any basis that this crate can make or read.
///
/// ```
/// use colorfull::{AnyBasis, Parameters, TraceOrder};
///
/// let basis = AnyBasis::Standard(TraceOrder::new(0, 12)?);
/// assert_eq!(basis.vector_text(0)?, "[(1,2,3,4,5,6,7,8,9,10,11,12)]");
/// let written = AnyBasis::from_text("0 T(3,1,2)", None, Default::default())?;
/// assert_eq!(written.sum(&Parameters::default())?.square(&[1.0.into()])?, 4.0);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum AnyBasis {
    /// A trace basis, or the tree-level gluon basis.
    Standard(TraceOrder),
    /// The chains of f's.
    Adjoint(AdjointOrder),
    /// Multiplets for one Nc.
    Multiplets(MultipletBasis),
    /// Vectors from a text or a file.
    Written(Box<WrittenBasis>),
    /// Multiplets of any size, which are written out as traces only if their text is asked for.
    MultipletChains(MultipletOrder),
}

impl AnyBasis {
    /// Reads a basis file. The notation is found as by [`Expression::from_text`](crate::Expression::from_text), and
    /// `kind` means what it does to [`Basis::read`].
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>, kind: BasisKind) -> Result<Self> {
        Self::read_with(path, &notation.into(), kind)
    }

    /// As [`Self::read`], for the content of a file.
    pub fn from_text(text: impl Into<Vec<u8>>, notation: Option<Notation>, kind: BasisKind) -> Result<Self> {
        Self::from_text_with(text, &notation.into(), kind)
    }

    /// As [`Self::read`], perhaps with symbols of the user's own.
    pub fn read_with(path: impl AsRef<Path>, reading: &Reading, kind: BasisKind) -> Result<Self> {
        Ok(Self::Written(
            WrittenBasis::new(
                crate::files::read_bytes(path.as_ref())?,
                Some(path.as_ref().into()),
                reading,
                kind,
            )?
            .into(),
        ))
    }

    /// As [`Self::read_with`], for the content of a file.
    pub fn from_text_with(text: impl Into<Vec<u8>>, reading: &Reading, kind: BasisKind) -> Result<Self> {
        Ok(Self::Written(WrittenBasis::new(text.into(), None, reading, kind)?.into()))
    }

    /// What has been guessed in reading it.
    pub fn warnings(&self) -> &[Warning] {
        if let Self::Written(written) = self { &written.warnings } else { &[] }
    }

    pub(super) fn kind(&self) -> BasisKind {
        match self {
            Self::Standard(order) => order.kind(),
            Self::Adjoint(_) => BasisKind::General,
            Self::Multiplets(_) | Self::MultipletChains(_) => BasisKind::Orthogonal,
            Self::Written(written) => written.kind,
        }
    }

    /// Its chains, if it is a multiplet basis that this crate has made.
    pub fn multiplet_order(&self) -> Option<&MultipletOrder> {
        match self {
            Self::Multiplets(multiplets) => Some(multiplets.order()),
            Self::MultipletChains(order) => Some(order),
            _ => None,
        }
    }

    /// The same, if they can serve. Vectors that have been written out also mean something for another Nc.
    pub(super) fn multiplets_at(&self, parameters: &Parameters) -> Result<Option<&MultipletOrder>> {
        match self {
            Self::MultipletChains(order) => order.check_group(parameters).map(|()| Some(order)),
            _ => Ok(self.multiplet_order().filter(|order| order.check_group(parameters).is_ok())),
        }
    }

    /// The number of vectors.
    pub fn size(&self) -> usize {
        match self {
            Self::Standard(order) => order.len(),
            Self::Adjoint(order) => order.len(),
            Self::Multiplets(multiplets) => multiplets.order().len(),
            Self::MultipletChains(order) => order.len(),
            Self::Written(written) => written.typed.len(),
        }
    }

    /// The vector with doubles for coefficients, unless it is a chain of f's or ColorFull's classes cannot hold it.
    fn amplitude(&self, index: usize) -> Result<Option<Cow<'_, Amplitude>>> {
        if index >= self.size() {
            refuse!(Invalid, "there is no vector {index} among {}", self.size());
        }
        Ok(match self {
            Self::Standard(order) => Some(Cow::Owned(order.vector(index)?.into())),
            Self::Adjoint(_) => None,
            Self::Multiplets(multiplets) => Some(Cow::Owned(multiplets.vector(index))),
            Self::MultipletChains(order) => Some(Cow::Owned(order.written_out()?.vector(index))),
            Self::Written(written) => written.plain().map(|basis| Cow::Borrowed(&basis.vectors()[index])),
        })
    }

    /// A whole vector in ColorFull's notation, or in UFO's if ColorFull's classes cannot hold it.
    pub fn vector_text(&self, index: usize) -> Result<String> {
        self.vector_in(index, Notation::ColorFull)
    }

    /// A whole vector in any notation, which reads back. What ColorFull's classes cannot hold is given in UFO's.
    pub fn vector_in(&self, index: usize, notation: Notation) -> Result<String> {
        match (self.amplitude(index)?, self) {
            (Some(vector), _) if notation == Notation::ColorFull => {
                Ok(notation::vector_text(self.kind(), &vector))
            }
            (Some(vector), _) => notation.spell_amplitude(&self.kind().whole_vector(&vector)),
            (None, Self::Adjoint(order)) => order.spelled(index, notation),
            (None, _) => {
                let basis = self.tensors()?;
                let spelled =
                    |in_traces| basis.vectors()[index].spell(Spelling { notation: Notation::Ufo, in_traces });
                // A delta on its own reads back as a quark's. Among sextets and quarks alone, that is right.
                let needs_kinds = basis.is_plain() || basis.legs().any(|leg| leg.2 == IndexKind::Gluon);
                spelled(false).and_then(|text| {
                    if needs_kinds && text.contains("Identity") { spelled(true) } else { Ok(text) }
                })
            }
        }
    }

    /// As [`Self::vector_text`], with coefficients as [`Polynomial::to_formula`](crate::Polynomial::to_formula) has them.
    pub fn vector_formula(&self, index: usize) -> Result<String> {
        self.amplitude(index)?.map_or_else(
            || self.vector_text(index),
            |vector| Ok(notation::formula(&self.kind().whole_vector(&vector))),
        )
    }

    /// A vector just as it was typed, or else [`Self::vector_text`].
    pub fn typed_text(&self, index: usize) -> Result<String> {
        match self {
            Self::Written(written) if index < self.size() => Ok(written.typed[index].to_string()),
            _ => self.vector_text(index),
        }
    }

    /// All the vectors. It fails if they do not fit in memory, or if ColorFull's classes cannot hold them.
    pub fn to_basis(&self) -> Result<Cow<'_, Basis>> {
        Ok(Cow::Owned(match self {
            Self::Standard(order) => Basis::from_order(order)?,
            Self::Adjoint(order) => Basis::adjoint(order.gluons())?,
            Self::Multiplets(multiplets) => multiplets.basis(),
            Self::MultipletChains(order) => order.written_out()?.basis(),
            Self::Written(written) => match written.plain() {
                Some(basis) => return Ok(Cow::Borrowed(basis)),
                None => written.tensors()?.to_basis()?,
            },
        }))
    }

    /// All the vectors, contracted exactly.
    pub(super) fn tensors(&self) -> Result<Cow<'_, TensorBasis>> {
        if let Self::Written(written) = self {
            return written.tensors().map(Cow::Borrowed);
        }
        let lines = (0..self.size()).map(|index| Ok(format!("{index} {}\n", self.vector_text(index)?)));
        crate::runtime::memory::require(self.size() as f64 * 1e4, || {
            format!("{} exact vectors", self.size())
        })?;
        lines.collect::<Result<String>>()?.parse().map(Cow::Owned)
    }

    /// Whether components that are wanted as doubles will be projected in doubles, so that no exact vectors are needed.
    pub(super) fn is_quicker_in_doubles(&self) -> Result<bool> {
        match self {
            Self::Standard(_) => Ok(false),
            Self::Adjoint(order) => Ok(order.len() << (order.gluons() - 2).min(12) >= MANY_TERMS),
            Self::Multiplets(_) | Self::MultipletChains(_) => Ok(true),
            Self::Written(written) => written.plain().map_or(Ok(false), |basis| {
                let is_long =
                    basis.vectors().iter().map(|vector| vector.terms().len()).sum::<usize>() >= MANY_TERMS;
                Ok(written.kind == BasisKind::Orthogonal
                    || (is_long && written.kind == BasisKind::General && basis.has_entangled_sums()?))
            }),
        }
    }

    /// The colour sum in this basis.
    pub fn sum(&self, parameters: &Parameters) -> Result<ColorSum> {
        if let Some(order) = self.multiplets_at(parameters)? {
            return ColorSum::multiplet(order);
        }
        match self {
            Self::Standard(order) => ColorSum::from_order(order, parameters),
            Self::Adjoint(order) => ColorSum::adjoint(order, parameters),
            Self::Written(written) if written.plain().is_none() => {
                ColorSum::from_tensors(written.tensors()?, parameters)
            }
            _ => ColorSum::new(&*self.to_basis()?, parameters),
        }
    }

    /// A file does not say for which Nc its vectors are orthogonal.
    pub(super) fn check_kind(&self, parameters: &Parameters) -> Result<()> {
        let overlap = match self {
            Self::Written(written) if written.kind == BasisKind::Orthogonal => match written.plain() {
                Some(basis) => basis.largest_overlap(parameters)?,
                None => written.tensors()?.embedded(parameters)?.largest_overlap(parameters)?,
            },
            _ => 0.0,
        };
        if overlap > SIX_DIGITS {
            refuse!(
                Invalid,
                "the vectors are not orthogonal for Nc = {} (two overlap by {overlap:.1e}): give the Nc that they \
             were made for, or leave out the kind of the basis",
                parameters.nc()
            );
        }
        Ok(())
    }
}
