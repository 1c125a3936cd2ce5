//! A basis from a text.

use std::borrow::Cow;
use std::path::PathBuf;

use once_cell::sync::OnceCell;

use super::legs::{Leg, legs_of};
use super::request::{BasisKind, warn_of_unused};
use crate::algebra::exact::{Exact, ExactParameters};
use crate::algebra::tensor::Name;
use crate::basis::{ColBasis, ColBasisKind, TensorBasis};
use crate::error::{Error, Message, Result};
use crate::files::Source;
use crate::notation::Notation;
use crate::notation::{Reading, VectorList, Vectors};

/// The overlap of orthogonal vectors whose coefficients were written with six digits.
const SIX_DIGITS: f64 = 1e-5;

/// The vectors of a text in any notation. Reading gives one of their two forms, and the other is made if it is needed.
#[derive(Debug)]
pub(crate) struct Written {
    text: Vec<u8>,
    file: Option<PathBuf>,
    reading: Reading,
    pub(super) notation: Notation,
    pub(super) is_orthogonal: bool,
    pub(super) typed: Vec<Box<str>>,
    /// Whether reading has contracted some gluons, so that ColorFull's rules for CF cannot see them.
    pub(super) has_lost_gluons: bool,
    /// Whether its doubles come from the text, with their summed indices, and not from its exact form.
    fits_colorfulls_grammar: bool,
    /// It holds `None` if ColorFull's classes cannot hold the vectors.
    doubles: OnceCell<Option<ColBasis>>,
    tensors: OnceCell<TensorBasis>,
}

impl Written {
    pub(super) fn read(source: Source, reading: &Reading, kind: Option<BasisKind>) -> Result<Self> {
        let (text, is_orthogonal) = (source.bytes()?.into_owned(), kind == Some(BasisKind::Multiplet));
        if kind.is_some() && !is_orthogonal {
            warn_of_unused(
                "kind",
                "on your own vectors, unless it says that they are multiplets: leave it out",
            );
        }
        let VectorList { vectors, typed, notation, has_lost_gluons, fits_colorfulls_grammar } =
            VectorList::parse(&text, source.name(), reading, stored_kind(is_orthogonal))?;
        let (doubles, tensors) = match vectors {
            Vectors::Doubles(basis) => (Some(basis).into(), OnceCell::new()),
            Vectors::Exact(basis) => (OnceCell::new(), basis.into()),
        };
        let (file, reading) = (source.name().map(Into::into), reading.clone());
        Ok(Self {
            text,
            file,
            reading,
            notation,
            is_orthogonal,
            typed,
            has_lost_gluons,
            fits_colorfulls_grammar,
            doubles,
            tensors,
        })
    }

    fn read_again(&self, is_exact: bool) -> Result<Vectors> {
        let reading = self.reading.clone().exactly(is_exact);
        Ok(VectorList::parse(&self.text, self.file.as_deref(), &reading, stored_kind(self.is_orthogonal))?
            .vectors)
    }

    pub(super) fn text(&self) -> &[u8] {
        &self.text
    }

    /// The value of TR that it was read with, if one was given.
    pub(super) fn tr(&self) -> Option<&Exact> {
        self.reading.tr()
    }

    /// `None` if the vectors have sextets, epsilon tensors, or coefficients that are no polynomials.
    pub(super) fn doubles(&self) -> Result<Option<&ColBasis>> {
        let converted = || -> Result<_> {
            if self.fits_colorfulls_grammar
                && let Vectors::Doubles(basis) = self.read_again(false)?
            {
                return Ok(Some(basis));
            }
            let basis = self.tensors()?;
            let fits = basis.is_plain() && basis.has_polynomials();
            fits.then(|| Ok(basis.to_basis()?.with_kind(stored_kind(self.is_orthogonal)))).transpose()
        };
        self.doubles.get_or_try_init(converted).map(Option::as_ref)
    }

    pub(super) fn require_doubles(&self) -> Result<&ColBasis> {
        self.doubles()?
            .ok_or_else(|| Error::Invalid("ColorFull's classes cannot hold the vectors of this basis".into()))
    }

    pub(super) fn tensors(&self) -> Result<&TensorBasis> {
        self.tensors.get_or_try_init(|| match self.read_again(true)? {
            Vectors::Exact(basis) => Ok(basis),
            Vectors::Doubles(_) => unreachable!("an exact reading gives tensors"),
        })
    }

    /// The exact form, if that has been made already.
    pub(super) fn tensors_at_hand(&self) -> Option<&TensorBasis> {
        self.tensors.get()
    }

    pub(super) fn embedded(&self, parameters: &ExactParameters) -> Result<Cow<'_, ColBasis>> {
        Ok(match self.doubles()? {
            Some(basis) => Cow::Borrowed(basis),
            None => {
                Cow::Owned(self.tensors()?.embedded(parameters)?.with_kind(stored_kind(self.is_orthogonal)))
            }
        })
    }

    pub(super) fn legs(&self) -> Result<Vec<Leg>> {
        let Some(basis) = self.tensors.get() else { return Ok(legs_of(&self.require_doubles()?.legs()?)) };
        let named = |(name, parton, kind): (&Name, _, _)| {
            (parton, kind, (*name != Name::Number(parton)).then(|| name.clone()))
        };
        Ok(basis.legs().map(named).collect())
    }

    /// Whether the doubles of a vector may stand for a fraction, such as 1/3, that they hold only roughly.
    pub(super) fn rounds_a_fraction(&self, index: usize) -> Result<bool> {
        let is_rough = |part: f64| f64::from(part as f32) != part;
        let mut has_rough_number = false;
        for term in self.require_doubles()?.vectors()[index].terms() {
            has_rough_number |= term
                .total_factor()?
                .terms()
                .iter()
                .any(|monomial| is_rough(monomial.number.re) || is_rough(monomial.number.im));
        }
        Ok(has_rough_number && (self.typed[index].contains('/') || !self.fits_colorfulls_grammar))
    }

    /// The number of terms in all the vectors.
    pub(super) fn terms(&self) -> Result<usize> {
        Ok(match self.tensors.get() {
            Some(basis) => basis.coefficients().count(),
            None => self.require_doubles()?.vectors().iter().map(|vector| vector.terms().len()).sum(),
        })
    }

    /// Whether its matrices may be complex. They are real if all its coefficients are real, or if all are imaginary.
    pub(super) fn has_mixed_phases(&self) -> Result<bool> {
        if let Some(basis) = self.tensors.get() {
            let are_all = |is_real| {
                basis
                    .coefficients()
                    .all(|value| value.conjugate() == if is_real { value.clone() } else { -value.clone() })
            };
            return Ok(!are_all(true) && !are_all(false));
        }
        let (mut has_real, mut has_imaginary) = (false, false);
        for vector in self.require_doubles()?.vectors() {
            for term in vector.scalar_term().iter().chain(vector.terms()) {
                for number in term.total_factor()?.written().iter().map(|monomial| monomial.coefficient()) {
                    (has_real, has_imaginary) =
                        (has_real || number.re != 0.0, has_imaginary || number.im != 0.0);
                }
            }
        }
        Ok(has_real && has_imaginary)
    }

    /// A file does not say for which Nc its vectors are orthogonal.
    pub(super) fn check_orthogonal(&self, parameters: &ExactParameters) -> Result<()> {
        if !self.is_orthogonal {
            return Ok(());
        }
        let overlap = self.embedded(parameters)?.largest_overlap(&parameters.to_parameters()?)?;
        if overlap > SIX_DIGITS {
            let cause = format!(
                "the vectors are not orthogonal for Nc = {} (two overlap by {overlap:.1e})",
                parameters.nc()
            );
            let cure = Message::new("give the ")
                .option("nc")
                .text(" that they were made for, or leave out ")
                .option("kind");
            return Err(Error::Invalid(cause).with_cure(cure));
        }
        Ok(())
    }
}

fn stored_kind(is_orthogonal: bool) -> ColBasisKind {
    if is_orthogonal { ColBasisKind::Orthogonal } else { ColBasisKind::General }
}
