//! Gluon emission, exchange and splitting.

use super::rename::{hide_if_summed, is_summed};
use super::{
    Amplitude, AmplitudeIn, Parton, PartonKind, Place, QuarkLine, QuarkLineIn, Structure, StructureIn, rules,
};
use crate::classic::{List, PolynomialIn, Storage};
use crate::error::{Result, refuse};

/// Where a new gluon stands on the emitter's line. Before it, the term has a minus sign.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Before,
    After,
}

impl PartonKind {
    /// The sides on which such a parton emits.
    fn sides(self) -> &'static [Side] {
        match self {
            Self::Quark => &[Side::After],
            Self::Antiquark => &[Side::Before],
            Self::Gluon => &[Side::Before, Side::After],
        }
    }
}

/// ColorFull's sign of a gluon exchange, next to Ti·Tj, from which of the two partons are quarks.
pub(crate) fn exchange_sign([is_quark, is_other_quark]: [bool; 2]) -> i32 {
    if is_quark == is_other_quark { 1 } else { -1 }
}

impl<S: Storage> StructureIn<S> {
    /// Makes the structure 1 a copy of `model` with a gluon next to the parton at a place.
    #[inline]
    fn fill_with_gluon(&mut self, model: &Self, (emitting, at): Place, side: Side, gluon: Parton) {
        self.lines.reserve(model.lines.len());
        for (index, line) in model.lines.iter().enumerate() {
            let copy = self.lines.push_blank(QuarkLineIn::BLANK);
            if index == emitting {
                let (before, after) = line.partons.split_at(at + usize::from(side == Side::After));
                copy.fill(line, [before, &[gluon], after]);
            } else {
                copy.fill(line, [line.partons()]);
            }
        }
        self.factor.assign(model.factor.written());
        if side == Side::Before {
            self.factor.negate();
        }
    }

    /// Adds the simplified terms of an emission to a list: that with the gluon after the emitter, then that before it.
    #[inline]
    fn emit_into(&self, terms: &mut impl List<Self>, place: Place, gluon: Parton) -> Result<()> {
        if is_summed(&self.lines, gluon) {
            return self.emit_beside_summed(terms, place, gluon);
        }
        for &side in self.kind_at(place).sides().iter().rev() {
            let term = terms.push_blank(Self::one());
            term.fill_with_gluon(self, place, side, gluon);
            term.simplify()?;
        }
        Ok(())
    }

    #[cold]
    fn emit_beside_summed(&self, terms: &mut impl List<Self>, place: Place, gluon: Parton) -> Result<()> {
        let mut hidden = self.clone();
        hide_if_summed(&mut hidden.lines, gluon, |_| false);
        hidden.emit_into(terms, place, gluon)
    }
}

impl Structure {
    /// The simplified terms of an emission with the gluon after and before the emitter, where they exist.
    pub(crate) fn emission_terms(&self, emitter: Parton, gluon: Parton) -> Result<[Option<Self>; 2]> {
        let (place, mut terms) = (self.find(emitter)?, Vec::with_capacity(2));
        self.emit_into(&mut terms, place, gluon)?;
        let mut term = |side| if self.kind_at(place).sides().contains(&side) { terms.pop() } else { None };
        let before = term(Side::Before);
        Ok([term(Side::After), before])
    }

    /// Applies the colour charge T of `emitter`; the new gluon gets the number `gluon`.
    ///
    /// ```
    /// let line: colorfull::classic::Structure = "[{1,3,2}]".parse()?;
    /// assert_eq!(line.emit_gluon(3, 4)?, "[{1,3,4,2}] - [{1,4,3,2}]".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn emit_gluon(&self, emitter: Parton, gluon: Parton) -> Result<Amplitude> {
        Amplitude::from(self.clone()).emit_gluon(emitter, gluon)
    }

    /// Exchanges a gluon between two partons, and simplifies.
    ///
    /// This applies **−**Ti·Tj when exactly one of the two is a quark (the first entry of an open line),
    /// and +Ti·Tj otherwise.
    pub fn exchange_gluon(&self, i: Parton, j: Parton) -> Result<Amplitude> {
        Amplitude::from(self.clone()).exchange_gluon(i, j)
    }

    /// Applies Ti·Tj, with the signs of [`Self::emit_gluon`].
    pub(crate) fn apply_dipole(&self, i: Parton, j: Parton) -> Result<Amplitude> {
        let mut image = Amplitude::zero();
        self.apply_charges(i, j, |_| 1, &mut image).map(|()| image)
    }

    /// Applies tr(t^a t^b … t^z) Ti^a Tj^b … Tk^z. A new quark line exchanges a gluon with each parton, and is then closed.
    pub(crate) fn apply_cycle(&self, partons: &[Parton]) -> Result<Amplitude> {
        let (quark, mut with_line) = (self.unused_number(|_| false), self.clone());
        let antiquark = self.unused_number(|number| number == quark);
        with_line.lines.push(QuarkLine::open([quark, antiquark]));
        let exchanged = |image: Amplitude, &parton| image.apply_charges(quark, parton);
        let mut image = partons.iter().rev().try_fold(with_line.into(), exchanged)?;
        for term in &mut image.terms {
            let (line, at) = term.find(antiquark)?;
            term.lines[line].partons[at] = quark;
            term.contract_quarks()?;
        }
        image.simplify().map(|()| image)
    }

    /// Makes `result`, which is zero, the simplified image under `sign` × Ti·Tj.
    fn apply_charges(
        &self,
        i: Parton,
        j: Parton,
        sign: fn([PartonKind; 2]) -> i32,
        result: &mut Amplitude,
    ) -> Result<()> {
        use Side::{After, Before};
        let (mut at_i, mut at_j) = (self.find(i)?, self.find(j)?);
        if at_i.0 == at_j.0 && at_j < at_i {
            std::mem::swap(&mut at_i, &mut at_j);
        }
        let kinds = [self.kind_at(at_i), self.kind_at(at_j)];
        let gluons = kinds.iter().filter(|&&kind| kind == PartonKind::Gluon).count();
        if i == j && gluons == 0 {
            result.terms.push(self.clone());
            result.terms[0].factor.scale(&rules::NEIGHBOURS)?;
            return result.simplify();
        }
        // The order in which ColorFull lists the terms.
        let order = if gluons == 2 {
            [(Before, After), (After, After), (Before, Before), (After, Before)]
        } else {
            [(Before, Before), (After, Before), (Before, After), (After, After)]
        };
        let gluon = self.unused_number(|_| false);
        for (side_i, side_j) in order {
            if !kinds[0].sides().contains(&side_i) || !kinds[1].sides().contains(&side_j) {
                continue;
            }
            let moved = usize::from(i == j && side_j == Before);
            let mut once = Self::one();
            once.fill_with_gluon(self, at_j, side_j, gluon);
            let term = result.terms.push_blank(Self::one());
            term.fill_with_gluon(&once, (at_i.0, at_i.1 + moved), side_i, gluon);
            let (first, second) = term.both_places(gluon)?;
            // The singlet terms on the two sides of a gluon cancel.
            if gluons == 0 {
                result.apply_fierz((first, second))?;
            } else {
                term.fierz_swap(first, second)?;
            }
        }
        result.simplify()?;
        if sign(kinds) < 0 {
            result.terms.iter_mut().for_each(|term| term.factor.negate());
            result.scalar.negate();
        }
        Ok(())
    }

    /// Contracts `gluon` with (t^gluon)^quark_antiquark. The result is simplified and normal ordered.
    pub fn split_gluon(&self, gluon: Parton, quark: Parton, antiquark: Parton) -> Result<Amplitude> {
        Amplitude::from(self.clone()).split_gluon(gluon, quark, antiquark)
    }

    /// Makes `split`, which is zero, that result.
    fn split_into(
        &self,
        gluon: Parton,
        quark: Parton,
        antiquark: Parton,
        split: &mut Amplitude,
    ) -> Result<()> {
        let legs = self.legs()?;
        self.find(gluon)?;
        if !legs.gluons.contains(&gluon) {
            refuse!(Invalid, "parton {gluon} of {self} cannot split: it is not an external gluon");
        }
        let taken = |number| {
            number != gluon
                && [&legs.quarks, &legs.antiquarks, &legs.gluons].iter().any(|kind| kind.contains(&number))
        };
        if quark == antiquark || taken(quark) || taken(antiquark) {
            refuse!(Invalid, "{quark} and {antiquark} are not two new parton numbers for {self}");
        }
        // The quark or the antiquark may take over the gluon's number.
        let (line, at) = self.find(gluon)?;
        let mut joined = self.clone();
        for number in [quark, antiquark] {
            hide_if_summed(&mut joined.lines, number, |fresh| fresh == quark || fresh == antiquark);
        }
        joined.lines.push(QuarkLine::open([quark, gluon, antiquark]));
        let places = ((line, at), (joined.lines.len() - 1, 1));
        split.terms.push(joined);
        split.apply_fierz(places)?;
        split.simplify()?;
        split.normal_order();
        Ok(())
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// [`Structure::emit_gluon`] on every term.
    pub fn emit_gluon(&self, emitter: Parton, gluon: Parton) -> Result<Self> {
        if let Some(scalar) = self.scalar_term() {
            return Err(scalar.missing(emitter));
        }
        let emitting = || self.terms.iter().filter(|term| !term.is_plain_zero());
        let Some(first) = emitting().next() else { return Ok(Self::zero()) };
        let kind = first.kind_of(emitter)?;
        self.require_copies(kind.sides().len() as f64)?;
        let mut terms = S::Structures::with_capacity(kind.sides().len() * self.terms.len());
        for term in emitting() {
            let (place, start) = (term.find(emitter)?, terms.len());
            if term.kind_at(place) != kind {
                refuse!(Mismatch, "parton {emitter} is of another kind in {term} than in the first term");
            }
            term.emit_into(&mut terms, place, gluon)?;
            if let [after, before] = &mut terms[start..]
                && before.compare(after).is_lt()
            {
                std::mem::swap(after, before);
            }
        }
        Ok(Self { terms, scalar: PolynomialIn::zero() })
    }

    /// A positive number that no term uses.
    pub(crate) fn unused_number(&self) -> Parton {
        let partons = || self.terms.iter().flat_map(StructureIn::partons);
        partons().max().unwrap_or(0).max(0).checked_add(1).unwrap_or_else(|| {
            let used: rustc_hash::FxHashSet<_> = partons().collect();
            Structure::one().unused_number(|number| used.contains(&number))
        })
    }

    /// [`Structure::exchange_gluon`] on every term.
    pub fn exchange_gluon(&self, i: Parton, j: Parton) -> Result<Self> {
        let sign = |kinds: [PartonKind; 2]| exchange_sign(kinds.map(|kind| kind == PartonKind::Quark));
        self.map_terms(|term, image| term.apply_charges(i, j, sign, image))
    }

    /// Applies Ti·Tj, with the signs of [`Self::emit_gluon`], and simplifies.
    pub fn apply_charges(&self, i: Parton, j: Parton) -> Result<Self> {
        let mut result = self.map_terms(|term, image| term.apply_charges(i, j, |_| 1, image))?;
        result.simplify()?;
        Ok(result)
    }

    /// [`Structure::split_gluon`] on every term.
    pub fn split_gluon(&self, gluon: Parton, quark: Parton, antiquark: Parton) -> Result<Self> {
        self.map_terms(|term, image| term.split_into(gluon, quark, antiquark, image))
    }
}
