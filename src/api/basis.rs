//! A basis of any kind. Its vectors are built only where that cannot be helped.

use std::borrow::Cow;
use std::sync::Arc;

use super::choice::BasisChoice;
use super::request::{BasisKind, Values};
use super::two_bases::require_same_partons;
use super::written::{Leg, Written, legs_of, without_blanks};
use crate::algebra::{Exact, ExactParameters, IndexKind, ThreeColours};
use crate::basis::{
    AdjointOrder, ColBasis, ColBasisKind, ExactVectors, MultipletOrder, OrthogonalBasis, PartonList,
    TensorBasis, TraceOrder,
};
use crate::classic::{Amplitude, Parton, QuarkLine, Structure};
use crate::error::{Error, Result, refuse};
use crate::files::Source;
use crate::notation::{Notation, Reading};
use crate::runtime::memory;

/// A list of colour structures with the same partons.
///
/// In the standard bases the quarks are the partons 1, 3, …, the antiquarks are 2, 4, …, and the gluons follow. Their
/// vectors are made only when they are asked for, so such a basis may have billions. A clone is cheap.
///
/// ```
/// use colorfull::{Basis, Request};
///
/// let basis = Basis::trace(1, 2, None)?;
/// assert_eq!((basis.len(), basis.vector(2)?), (3, "[{1,2}(3,4)]".into()));
/// assert_eq!(basis.matrix(&Request::default())?.to_real()?.row(2), [2.0, 2.0, 6.0]);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Basis(
    pub(crate) Vectors,
    /// The partons, if they have been listed, and not in the standard numbering. An order in `Vectors` keeps that one.
    pub(crate) Option<PartonList>,
);

impl Basis {
    /// Standard vectors for the partons of a list.
    pub(crate) fn listed(vectors: Vectors, list: &PartonList) -> Self {
        Self(vectors, (!list.is_standard()).then(|| list.clone()))
    }
}

impl From<Vectors> for Basis {
    fn from(vectors: Vectors) -> Self {
        Self(vectors, None)
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Vectors {
    /// A trace basis, or the tree-level gluon basis.
    Standard(TraceOrder),
    Adjoint(AdjointOrder),
    Multiplets(MultipletOrder),
    Orthogonal(Arc<OrthogonalBasis>),
    Written(Arc<Written>),
}

impl Basis {
    /// All products of lines through `quarks` quark pairs and the gluons, or only those that so many `loops` need.
    pub fn trace(quarks: usize, gluons: usize, loops: Option<usize>) -> Result<Self> {
        TraceOrder::to_loops(quarks, gluons, loops.unwrap_or(usize::MAX))
            .map(Vectors::Standard)
            .map(Self::from)
    }

    /// Each single trace plus (−1)^`gluons` times its reverse.
    pub fn tree_gluon(gluons: usize) -> Result<Self> {
        TraceOrder::tree_level_gluon(gluons).map(Vectors::Standard).map(Self::from)
    }

    /// The (`gluons` − 2)! chains of f's between the first gluon and the last.
    pub fn adjoint(gluons: usize) -> Result<Self> {
        AdjointOrder::new(gluons).map(Vectors::Adjoint).map(Self::from)
    }

    /// An orthonormal basis for one Nc and TR, whose partons are coupled in the given `order`, or as 1, 2, 3, …
    pub fn multiplet(
        quarks: usize,
        gluons: usize,
        order: Option<&[Parton]>,
        values: &Values,
    ) -> Result<Self> {
        let choice = BasisChoice {
            order: order.map(Vec::from),
            values: values.clone(),
            ..BasisKind::Multiplet.into()
        };
        Self::of(&PartonList::standard(quarks, gluons)?, &choice)
    }

    /// Your own vectors, from a text or a file in any notation. Of the kinds, only [`BasisKind::Multiplet`] has an effect.
    ///
    /// ```
    /// use colorfull::{Basis, Reading, Request};
    ///
    /// let channels = Basis::read("T(1,2)*T(3,4) \nT(a,1,2)*T(a,3,4)", &Reading::default(), None)?;
    /// assert_eq!(channels.matrix(&Request::default())?.to_real()?.entries(), [9.0, 0.0, 0.0, 2.0]);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn read<'a>(
        source: impl Into<Source<'a>>,
        reading: &Reading,
        kind: Option<BasisKind>,
    ) -> Result<Self> {
        let basis = Self::from(Vectors::Written(Written::read(source.into(), reading, kind)?.into()));
        if let Some(list) = &reading.partons {
            require_same_partons(
                &basis.partons()?,
                &Vec::from_iter(list.numbered()),
                ["the vectors have", "the list has"],
            )?;
        }
        Ok(Self(basis.0, reading.partons.clone()))
    }

    /// The text that [`Self::read`] has read, if the basis comes from there.
    pub fn source(&self) -> Option<&[u8]> {
        self.written().map(|written| &*written.text)
    }

    /// The number of vectors.
    #[expect(clippy::len_without_is_empty, reason = "there is always a vector")]
    pub fn len(&self) -> usize {
        match &self.0 {
            Vectors::Standard(order) => order.len(),
            Vectors::Adjoint(order) => order.len(),
            Vectors::Multiplets(order) => order.len(),
            Vectors::Orthogonal(basis) => basis.len(),
            Vectors::Written(written) => written.typed.len(),
        }
    }

    /// Each parton's number and kind.
    pub fn partons(&self) -> Result<Vec<(Parton, IndexKind)>> {
        self.check_numbering()?;
        if let Some(list) = &self.1 {
            return Ok(list.numbered().collect());
        }
        let mut partons = Vec::from_iter(self.legs()?.into_iter().map(|leg| (leg.0, leg.1)));
        partons.sort_unstable_by_key(|parton| parton.0);
        Ok(partons)
    }

    /// A vector as it was typed, or in ColorFull's notation if the basis is a standard one.
    pub fn vector(&self, index: usize) -> Result<String> {
        match self.written().and_then(|written| written.typed.get(index)) {
            Some(typed) => Ok(typed.to_string()),
            None => self.vector_in(index, Notation::ColorFull),
        }
    }

    /// A vector in any notation, with the partons' numbers for its indices. The text reads back with no option. What
    /// ColorFull's classes cannot hold, such as a sextet, is given in UFO's notation.
    pub fn vector_in(&self, index: usize, notation: Notation) -> Result<String> {
        self.check_index(index)?;
        match &self.0 {
            Vectors::Adjoint(order) => notation.spell_chain(order, index, &self.numbers()?),
            Vectors::Standard(order) => {
                notation.spell_amplitude(order.kind(), &self.structure(index)?.into())
            }
            Vectors::Written(written) if written.doubles()?.is_none() => {
                written.tensors()?.vector_text(index, Notation::Ufo)
            }
            Vectors::Written(written)
                if notation == Notation::ColorFull && written.rounds_a_fraction(index)? =>
            {
                written.tensors()?.vector_text(index, notation)
            }
            _ => notation.spell_amplitude(ColBasisKind::General, &*self.amplitude(index)?),
        }
    }

    /// The place of a vector, as [`Self::vector`] or [`Self::vector_in`] writes it in ColorFull's notation, with any blanks. A
    /// trace basis knows a vector in any order of its lines.
    pub fn index_of(&self, vector: &str) -> Result<Option<usize>> {
        let spell = |index| self.vector_in(index, Notation::ColorFull);
        let amplitude = || vector.parse::<Amplitude>().ok();
        let guess = match &self.0 {
            Vectors::Written(written) => return written.place_of(vector, spell),
            Vectors::Standard(order) if order.kind() == ColBasisKind::Trace => {
                return Ok(self
                    .in_standard_numbers(vector.parse()?)
                    .and_then(|structure| order.index_of(&structure)));
            }
            Vectors::Standard(order) => amplitude()
                .and_then(|whole| order.index_of(&self.in_standard_numbers(whole.terms().first()?.clone())?)),
            Vectors::Adjoint(order) => {
                // Each f has a gluon of the chain in its middle.
                let number = self.standard_numbers();
                let inner = vector
                    .split('f')
                    .skip(1)
                    .map(|vertex| number(vertex.split(',').nth(1)?.trim().parse().ok()?));
                let ordering = [Some(1)].into_iter().chain(inner).chain([Some(order.gluons as Parton)]);
                ordering.collect::<Option<Vec<_>>>().and_then(|ordering| order.index_of(&ordering))
            }
            Vectors::Orthogonal(_) => {
                let typed = without_blanks(vector);
                (0..self.len())
                    .find(|&index| spell(index).is_ok_and(|spelled| without_blanks(&spelled) == typed))
            }
            Vectors::Multiplets(order) => amplitude()
                .and_then(|whole| order.decompose(&whole).ok())
                .and_then(|components| components.iter().position(|component| component.re > 0.9)),
        };
        let spelled = guess.map(spell).transpose()?;
        Ok(guess
            .filter(|_| spelled.is_some_and(|spelled| without_blanks(&spelled) == without_blanks(vector))))
    }

    /// The partons that stand for 1, 2, 3, … in the order of a standard basis.
    fn numbers(&self) -> Result<Vec<Parton>> {
        self.1.as_ref().map_or_else(
            || Ok((1..=self.legs()?.len() as Parton).collect()),
            |list| Ok(list.in_standard_order()),
        )
    }

    /// The number that each parton has in the order of a standard basis.
    pub(super) fn standard_numbers(&self) -> impl Fn(Parton) -> Option<Parton> + use<> {
        let order = self.1.as_ref().map(PartonList::in_standard_order);
        move |parton| {
            let place = |order: &Vec<Parton>| order.iter().position(|&own| own == parton);
            order.as_ref().map_or(Some(parton), |order| place(order).map(|place| place as Parton + 1))
        }
    }

    /// `None` if the structure has other partons.
    fn in_standard_numbers(&self, mut structure: Structure) -> Option<Structure> {
        if self.1.is_none() {
            return Some(structure);
        }
        let number = self.standard_numbers();
        let has_others = structure.partons().any(|parton| number(parton).is_none());
        (!has_others && structure.rename(number).is_ok()).then_some(structure)
    }

    /// Takes vectors of a standard order to this basis's numbering.
    fn renumbered(&self, vectors: ColBasis) -> Result<ColBasis> {
        if let Some(list) = &self.1 { vectors.renumbered(list) } else { Ok(vectors) }
    }

    pub(super) fn check_index(&self, index: usize) -> Result<()> {
        if index >= self.len() {
            refuse!(Invalid, "there is no vector {index} among {}", self.len());
        }
        Ok(())
    }

    /// Fails if the names of the indices leave in doubt which parton is which, as `i1` and `j1` do.
    pub(super) fn check_numbering(&self) -> Result<()> {
        self.tensors_at_hand().map_or(Ok(()), TensorBasis::check_numbering)
    }

    /// The exact form of written vectors, if it has been made. All that ColorFull's classes cannot hold is read into it.
    pub(super) fn tensors_at_hand(&self) -> Option<&TensorBasis> {
        self.written()?.tensors.get()
    }

    pub(super) fn written(&self) -> Option<&Written> {
        if let Vectors::Written(written) = &self.0 { Some(written) } else { None }
    }

    /// The one product of lines that stands for a vector of a standard basis. For a chain of f's it is the trace of its
    /// gluons.
    pub(crate) fn structure(&self, index: usize) -> Result<Structure> {
        let mut structure = match &self.0 {
            Vectors::Standard(order) => order.vector(index)?,
            Vectors::Adjoint(order) => QuarkLine::closed(order.ordering(index)?).into(),
            _ => refuse!(Invalid, "the vectors of this basis are sums"),
        };
        if let Some(numbers) = self.1.as_ref().map(PartonList::in_standard_order) {
            structure.rename(|parton| numbers.get(parton as usize - 1).copied())?;
        }
        Ok(structure)
    }

    /// The way back from [`Self::structure`].
    pub(crate) fn index_of_structure(&self, mut given: Structure) -> Result<usize> {
        let renamed = |_| self.in_standard_numbers(given.clone()).unwrap_or_else(Structure::one);
        let mut renamed = self.1.as_ref().map(renamed);
        let structure = renamed.as_mut().unwrap_or(&mut given);
        let (index, basis) = match &self.0 {
            Vectors::Standard(order) => (order.index_of(structure), order as &dyn std::fmt::Display),
            Vectors::Adjoint(order) => {
                structure.normal_order();
                let is_trace = matches!(structure.lines(), [QuarkLine { open: false, .. }]);
                let trace = if is_trace { structure.lines()[0].partons() } else { &[] };
                (order.index_of(trace), order as _)
            }
            _ => (None, &"this basis" as _),
        };
        index.ok_or_else(|| Error::Invalid(format!("{given} is not in {basis}")))
    }

    /// A whole vector, with doubles for coefficients.
    pub(crate) fn amplitude(&self, index: usize) -> Result<Cow<'_, Amplitude>> {
        self.check_index(index)?;
        Ok(Cow::Owned(match &self.0 {
            Vectors::Standard(order) => {
                order.kind().whole_vector(&self.structure(index)?.into()).into_owned()
            }
            Vectors::Adjoint(order) => self
                .renumbered(ColBasis::new(ColBasisKind::General, vec![order.vector(index)?]))?
                .vectors
                .remove(0),
            Vectors::Orthogonal(basis) => basis.vector(index)?,
            Vectors::Multiplets(order) => order.written_out()?.vector(index),
            Vectors::Written(written) => {
                return Ok(Cow::Borrowed(&written.require_doubles()?.vectors[index]));
            }
        }))
    }

    /// All the vectors with doubles for coefficients. It fails if they do not fit in memory, or if ColorFull's classes
    /// cannot hold them.
    pub(crate) fn doubles(&self) -> Result<Cow<'_, ColBasis>> {
        Ok(Cow::Owned(match &self.0 {
            Vectors::Standard(order) => self.renumbered(ColBasis::from_order(order)?)?,
            Vectors::Adjoint(order) => self.renumbered(ColBasis::adjoint(order.gluons)?)?,
            Vectors::Orthogonal(basis) => basis.doubles()?,
            Vectors::Multiplets(order) => order.written_out()?.basis(),
            Vectors::Written(written) => return written.require_doubles().map(Cow::Borrowed),
        }))
    }

    /// All the vectors as numbers for one Nc and TR, with two quarks for a sextet and three more for an epsilon tensor.
    pub(super) fn embedded(&self, parameters: &ExactParameters) -> Result<Cow<'_, ColBasis>> {
        self.written().map_or_else(|| self.doubles(), |written| written.embedded(parameters))
    }

    /// All the vectors with exact coefficients. A multiplet basis has none.
    pub(super) fn exact_vectors(&self) -> Result<Cow<'_, ExactVectors>> {
        if let Some(written) = self.written() {
            return written.tensors()?.exact_vectors().map(Cow::Borrowed);
        } else if let Vectors::Orthogonal(basis) = &self.0 {
            return ExactVectors::new(
                (0..basis.len()).map(|index| Ok(basis.terms(index))),
                ThreeColours::default(),
            )
            .map(Cow::Owned);
        }
        let basis = self.doubles()?;
        let terms = |vector: &Amplitude| {
            let whole = basis.kind.whole_vector(vector);
            memory::collected(whole.terms().iter().map(|term| (Exact::one(), term.clone())), || {
                "exact vectors".into()
            })
        };
        ExactVectors::new(basis.vectors.iter().map(terms), ThreeColours::default()).map(Cow::Owned)
    }

    /// The partons that have colour.
    pub(super) fn legs(&self) -> Result<Vec<Leg>> {
        let listed = |list: &PartonList| list.coloured().map(|(parton, kind)| (parton, kind, None)).collect();
        Ok(match (&self.0, &self.1) {
            (Vectors::Written(written), _) => written.legs()?,
            (_, Some(list)) => listed(list),
            (Vectors::Standard(order), _) => legs_of(&order.vector(0)?.legs()?),
            (Vectors::Adjoint(order), _) => legs_of(&order.legs()),
            (Vectors::Multiplets(order), _) => listed(order.list()),
            (Vectors::Orthogonal(basis), _) => listed(&basis.list),
        })
    }

    /// Nc and TR for a request to this basis.
    pub(super) fn parameters(&self, values: &Values) -> Result<ExactParameters> {
        let Vectors::Multiplets(order) = &self.0 else {
            return unitary(values, self.written().and_then(|written| written.reading.tr.as_ref()));
        };
        let made_for = ExactParameters::of_doubles(order.parameters())?;
        let nc = values.nc.clone().or_else(|| values.group.is_none().then(|| made_for.nc()));
        order.check_group(
            &unitary(&Values { nc, ..values.clone() }, Some(&made_for.tr()))?.to_parameters()?,
        )?;
        Ok(made_for)
    }
}

/// Reads the vectors of a text that shows its notation.
impl std::str::FromStr for Basis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, &Reading::default(), None)
    }
}

pub(super) fn unitary(values: &Values, tr: Option<&Exact>) -> Result<ExactParameters> {
    values.group_or(None)?.unwrap_or_default().require_unitary("a basis")?;
    values.parameters(tr)
}
