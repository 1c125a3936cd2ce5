//! A basis from a text.

use std::borrow::Cow;
use std::path::PathBuf;

use once_cell::sync::OnceCell;
use rustc_hash::FxHashMap;

use super::request::BasisKind;
use crate::algebra::{Exact, ExactParameters, IndexKind, Name};
use crate::basis::{ColBasis, ColBasisKind, DoubleVectors, TensorBasis};
use crate::classic::{Legs, Monomial, Parton};
use crate::error::{Error, Result, refuse};
use crate::files::Source;
use crate::notation::{Notation, Reading, VectorList, Vectors};
use crate::runtime::latest::Latest;
use crate::runtime::warnings::warn;
use crate::runtime::{interrupt, memory};

/// The overlap of orthogonal vectors whose coefficients were written with six digits.
const SIX_DIGITS: f64 = 1e-5;

/// The vectors of a text in any notation. Reading gives one of their two forms, and the other is made if it is needed.
#[derive(Debug)]
pub(crate) struct Written {
    pub(super) text: Vec<u8>,
    file: Option<PathBuf>,
    pub(super) reading: Reading,
    pub(super) notation: Notation,
    pub(super) is_orthogonal: bool,
    pub(super) typed: Vec<Box<str>>,
    /// Whether its exact form has lost some gluons by contracting them.
    sums_gluons: bool,
    /// The vectors as ColorFull's own grammar reads them, with their summed indices, if it can.
    as_typed: OnceCell<Option<ColBasis>>,
    /// Otherwise they come from the exact form, if ColorFull's classes can hold that.
    converted: OnceCell<Option<ColBasis>>,
    pub(super) tensors: OnceCell<TensorBasis>,
    /// The number of terms in the form with doubles.
    terms: OnceCell<usize>,
    /// The place of each text, as it was typed and as ColorFull spells it, both without blanks.
    places: [OnceCell<FxHashMap<Box<str>, usize>>; 2],
    /// The vectors at the values of the last call that solved in doubles.
    pub(super) in_doubles: Latest<ExactParameters, DoubleVectors>,
    /// The last values at which the vectors were found to be orthogonal.
    orthogonal_at: Latest<ExactParameters, ()>,
}

impl Written {
    pub(super) fn read(source: Source, reading: &Reading, kind: Option<BasisKind>) -> Result<Self> {
        let (text, is_orthogonal) = (source.bytes()?.into_owned(), kind == Some(BasisKind::Multiplet));
        if kind.is_some() && !is_orthogonal {
            warn("`kind` has no effect on your own vectors, unless they are multiplets: leave it out");
        }
        let VectorList { vectors, typed, notation, sums_gluons } =
            VectorList::parse(&text, source.name(), reading, stored_kind(is_orthogonal))?;
        let (as_typed, tensors) = match vectors {
            Vectors::Doubles(basis) => (Some(basis).into(), OnceCell::new()),
            Vectors::Exact(basis) if reading.is_exact && notation == Notation::ColorFull => {
                (OnceCell::new(), basis.into())
            }
            Vectors::Exact(basis) => (None.into(), basis.into()),
        };
        let (file, reading, converted) = (source.name().map(Into::into), reading.clone(), OnceCell::new());
        Ok(Self {
            text,
            file,
            reading,
            notation,
            is_orthogonal,
            typed,
            sums_gluons,
            as_typed,
            converted,
            tensors,
            terms: OnceCell::new(),
            places: Default::default(),
            in_doubles: Latest::default(),
            orthogonal_at: Latest::default(),
        })
    }

    fn read_again(&self, is_exact: bool) -> Result<Vectors> {
        let (reading, kind) = (self.reading.clone().exactly(is_exact), stored_kind(self.is_orthogonal));
        Ok(VectorList::parse(&self.text, self.file.as_deref(), &reading, kind)?.vectors)
    }

    fn as_typed(&self) -> Result<Option<&ColBasis>> {
        let doubles = |vectors| if let Vectors::Doubles(basis) = vectors { Some(basis) } else { None };
        self.as_typed.get_or_try_init(|| self.read_again(false).map(doubles)).map(Option::as_ref)
    }

    /// Whether reading has contracted some gluons, so that ColorFull's rules for CF cannot see them.
    pub(super) fn has_lost_gluons(&self) -> Result<bool> {
        Ok(self.sums_gluons && self.as_typed()?.is_none())
    }

    /// `None` if the vectors have sextets, epsilon tensors, or coefficients that are no polynomials.
    pub(super) fn doubles(&self) -> Result<Option<&ColBasis>> {
        let convert = || {
            let basis = self.tensors()?;
            let fits = basis.require_plain().is_ok() && basis.has_polynomials();
            fits.then(|| basis.with_doubles(None, stored_kind(self.is_orthogonal))).transpose()
        };
        let converted = || self.converted.get_or_try_init(convert).map(Option::as_ref);
        self.as_typed()?.map_or_else(converted, |basis| Ok(Some(basis)))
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

    pub(super) fn embedded(&self, parameters: &ExactParameters) -> Result<Cow<'_, ColBasis>> {
        let embedded = || self.tensors()?.with_doubles(Some(parameters), stored_kind(self.is_orthogonal));
        self.doubles()?.map_or_else(|| embedded().map(Cow::Owned), |basis| Ok(Cow::Borrowed(basis)))
    }

    pub(super) fn legs(&self) -> Result<Vec<Leg>> {
        let Some(basis) = self.tensors.get() else { return Ok(legs_of(&self.require_doubles()?.legs()?)) };
        let named = |(name, parton, kind): (&Name, _, _)| {
            (parton, kind, (*name != Name::Number(parton)).then(|| name.clone()))
        };
        Ok(basis.legs().map(named).collect())
    }

    /// Whether the doubles of a vector may stand for a fraction, such as 1/3, or an integer, that they hold only roughly.
    pub(super) fn rounds_a_fraction(&self, index: usize) -> Result<bool> {
        let may_divide = self.typed[index].contains('/') || self.as_typed()?.is_none();
        let is_rough = |part: f64| part.abs() > 9e15 || (may_divide && f64::from(part as f32) != part);
        let is_rough = |term: &Monomial| is_rough(term.number.re) || is_rough(term.number.im);
        let mut numbers = self.typed[index].split(|c: char| !c.is_ascii_digit() && c != '.');
        let has_long_integer = numbers.any(|number| number.len() > 15 && !number.contains('.'));
        let mut terms = self.require_doubles()?.vectors[index].terms().iter();
        terms.try_fold(has_long_integer, |has, term| {
            Ok(has || term.total_factor()?.terms().iter().any(is_rough))
        })
    }

    /// The number of terms in all the vectors.
    pub(super) fn terms(&self) -> Result<usize> {
        let count = || Ok(self.require_doubles()?.vectors.iter().map(|vector| vector.terms().len()).sum());
        self.tensors
            .get()
            .map_or_else(|| self.terms.get_or_try_init(count).copied(), |basis| Ok(basis.census.terms))
    }

    /// The first vector that was typed like `text`, or else that `spell` writes like it. Blanks do not count.
    pub(super) fn place_of(
        &self,
        text: &str,
        spell: impl Fn(usize) -> Result<String>,
    ) -> Result<Option<usize>> {
        let (typed, key) = (|index: usize| Ok(self.typed[index].to_string()), without_blanks(text));
        for (places, spell) in self.places.iter().zip([&typed as &dyn Fn(usize) -> Result<String>, &spell]) {
            let places = places.get_or_try_init(|| -> Result<_> {
                let (mut places, what) =
                    (FxHashMap::default(), || format!("the texts of {} vectors", self.typed.len()));
                memory::grow(&mut places, self.typed.len(), what)?;
                for index in (0..self.typed.len()).rev() {
                    let text = interrupt::check().and_then(|()| spell(index))?;
                    memory::require(text.len() as f64, what)?;
                    places.insert(without_blanks(&text).into(), index);
                }
                Ok(places)
            })?;
            if let Some(&place) = places.get(&*key) {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// Whether its matrices may be complex. They are real if all its coefficients are real, or if all are imaginary.
    pub(super) fn has_mixed_phases(&self) -> Result<bool> {
        if let Some(basis) = self.tensors.get() {
            let is_real = |value: &Exact| value.conjugate() == *value;
            let is_imaginary = |value: &Exact| -value.conjugate() == *value;
            return Ok(!basis.coefficients().all(is_real) && !basis.coefficients().all(is_imaginary));
        }
        let (mut has_real, mut has_imaginary) = (false, false);
        for vector in &self.require_doubles()?.vectors {
            for term in vector.scalar_term().iter().chain(vector.terms()) {
                for number in term.total_factor()?.terms().iter().map(|monomial| monomial.coefficient()) {
                    (has_real, has_imaginary) =
                        (has_real || number.re != 0.0, has_imaginary || number.im != 0.0);
                }
            }
        }
        Ok(has_real && has_imaginary)
    }

    /// A file does not say for which Nc its vectors are orthogonal.
    pub(super) fn check_orthogonal(&self, parameters: &ExactParameters) -> Result<()> {
        if self.is_orthogonal {
            self.orthogonal_at.get(parameters, || self.require_no_overlap(parameters))?;
        }
        Ok(())
    }

    fn require_no_overlap(&self, parameters: &ExactParameters) -> Result<()> {
        let overlap = self.embedded(parameters)?.largest_overlap(&parameters.to_parameters()?)?;
        if overlap > SIX_DIGITS {
            let (nc, cure) = (parameters.nc(), "give the `nc` that they were made for, or leave out `kind`");
            refuse!(Invalid, "the vectors are not orthogonal for Nc = {nc} (two overlap by {overlap:.1e})", cure: cure);
        }
        Ok(())
    }
}

pub(super) fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

fn stored_kind(is_orthogonal: bool) -> ColBasisKind {
    if is_orthogonal { ColBasisKind::Orthogonal } else { ColBasisKind::General }
}

/// A parton, its kind, and the name that its index has if that is no number.
pub(super) type Leg = (Parton, IndexKind, Option<Name>);

pub(super) fn legs_of(legs: &Legs) -> Vec<Leg> {
    let kinds = [IndexKind::Quark, IndexKind::Antiquark, IndexKind::Gluon];
    let partons = [&legs.quarks, &legs.antiquarks, &legs.gluons].into_iter().zip(kinds);
    partons.flat_map(|(partons, kind)| partons.iter().map(move |&parton| (parton, kind, None))).collect()
}
