//! A basis of any kind, which is built only where that cannot be helped.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use num_complex::Complex64;

use crate::basis::{AdjointOrder, Basis, BasisKind, MultipletBasis, TensorBasis, TraceOrder};
use crate::error::{Result, refuse};
use crate::poly::Parameters;
use crate::sum::ColorSum;
use crate::tensor::{Notation, Tensor};
use crate::text::{self, Vectors};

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
}

/// The vectors of a text in any notation.
#[derive(Debug, Clone)]
pub struct WrittenBasis {
    text: Vec<u8>,
    file: Option<PathBuf>,
    notation: Option<Notation>,
    pub(super) kind: BasisKind,
    pub(super) vectors: Vectors,
}

impl WrittenBasis {
    /// The text, as it was read.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The vectors with doubles for coefficients, unless they have sextets or epsilon tensors.
    pub fn plain(&self) -> Option<&Basis> {
        if let Vectors::Plain(basis) = &self.vectors { Some(basis) } else { None }
    }

    pub(super) fn exact(&self) -> Result<Cow<'_, TensorBasis>> {
        match &self.vectors {
            Vectors::Tensors(basis) => Ok(Cow::Borrowed(basis)),
            Vectors::Plain(_) => {
                TensorBasis::parse(&self.text, self.file.as_deref(), self.notation).map(Cow::Owned)
            }
        }
    }
}

impl AnyBasis {
    /// Reads a basis file. The notation is found as by [`Expression::from_text`](crate::Expression::from_text), and
    /// `kind` means what it does to [`Basis::read`].
    pub fn read(path: impl AsRef<Path>, notation: Option<Notation>, kind: BasisKind) -> Result<Self> {
        Self::written(text::read_bytes(path.as_ref())?, Some(path.as_ref().into()), notation, kind)
    }

    /// As [`Self::read`], for the content of a file.
    pub fn from_text(text: impl Into<Vec<u8>>, notation: Option<Notation>, kind: BasisKind) -> Result<Self> {
        Self::written(text.into(), None, notation, kind)
    }

    fn written(
        text: Vec<u8>,
        file: Option<PathBuf>,
        notation: Option<Notation>,
        kind: BasisKind,
    ) -> Result<Self> {
        let vectors = Vectors::parse(&text, file.as_deref(), notation, kind)?;
        Ok(Self::Written(Box::new(WrittenBasis { text, file, notation, kind, vectors })))
    }

    /// The number of vectors.
    pub fn size(&self) -> usize {
        match self {
            Self::Standard(order) => order.len(),
            Self::Adjoint(order) => order.len(),
            Self::Multiplets(multiplets) => multiplets.chains().len(),
            Self::Written(written) => match &written.vectors {
                Vectors::Plain(basis) => basis.len(),
                Vectors::Tensors(basis) => basis.vectors().len(),
            },
        }
    }

    /// A whole vector in ColorFull's notation, or in UFO's if it has sextets or epsilon tensors.
    pub fn vector_text(&self, index: usize) -> Result<String> {
        if index >= self.size() {
            refuse!(Invalid, "there is no vector {index} among {}", self.size());
        }
        Ok(match self {
            Self::Standard(order) => text::vector_text(order.kind(), &order.vector(index)?.into()),
            Self::Adjoint(order) => order.text(index)?,
            Self::Multiplets(multiplets) => {
                text::vector_text(BasisKind::Orthogonal, &multiplets.vector(index))
            }
            Self::Written(written) => match &written.vectors {
                Vectors::Plain(basis) => text::vector_text(basis.kind(), &basis.vectors()[index]),
                Vectors::Tensors(basis) => basis.vectors()[index].to_text(Notation::Ufo)?,
            },
        })
    }

    /// All the vectors. It fails if they do not fit in memory, or have sextets or epsilon tensors.
    pub fn to_basis(&self) -> Result<Cow<'_, Basis>> {
        Ok(Cow::Owned(match self {
            Self::Standard(order) => Basis::from_order(order)?,
            Self::Adjoint(order) => Basis::adjoint(order.gluons())?,
            Self::Multiplets(multiplets) => multiplets.basis(),
            Self::Written(written) => match &written.vectors {
                Vectors::Plain(basis) => return Ok(Cow::Borrowed(basis)),
                Vectors::Tensors(basis) => basis.to_basis()?,
            },
        }))
    }

    /// The components of a tensor, whose indices are numbered as by [`Tensor::to_amplitude`]. What lies outside the
    /// basis is left out, as [`Basis::decompose_at`] describes.
    pub fn decompose(&self, tensor: &Tensor, parameters: &Parameters) -> Result<Vec<Complex64>> {
        let (basis, mut amplitude, mut share) = (self.to_basis()?, tensor.to_amplitude()?, 1.0);
        if let Self::Written(_) = self {
            check_kind(&basis, parameters)?;
        }
        // Such a basis reads only one of a trace's two directions, so it must get the even part alone.
        if basis.kind() == BasisKind::TreeLevelGluon {
            (amplitude, share) = (amplitude.with_charge_conjugate(), 0.5);
        }
        let components = basis.decompose_at(&amplitude, parameters)?;
        components.iter().map(|component| Ok(share * parameters.evaluate(component)?)).collect()
    }

    /// The colour sum in this basis.
    pub fn sum(&self, parameters: &Parameters) -> Result<ColorSum> {
        match self {
            Self::Standard(order) => ColorSum::from_order(order, parameters),
            Self::Adjoint(order) => ColorSum::adjoint(order, parameters),
            Self::Written(written) if written.plain().is_none() => {
                ColorSum::from_tensors(&*written.exact()?, parameters)
            }
            _ => ColorSum::new(&*self.to_basis()?, parameters),
        }
    }
}

/// A file does not say for which Nc its vectors are orthogonal.
pub(super) fn check_kind(basis: &Basis, parameters: &Parameters) -> Result<()> {
    let overlap =
        if basis.kind() == BasisKind::Orthogonal { basis.largest_overlap(parameters)? } else { 0.0 };
    if overlap > SIX_DIGITS {
        refuse!(
            Invalid,
            "the vectors are not orthogonal for Nc = {} (two overlap by {overlap:.1e}): give the Nc that they were made \
             for, or leave out the kind of the basis",
            parameters.nc()
        );
    }
    Ok(())
}
