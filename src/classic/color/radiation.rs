//! Gluon emission, exchange and splitting.

use super::{Amplitude, Parton, PartonKind, Place, QuarkLine, Structure, rules};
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

impl Structure {
    fn attach(&mut self, (line, at): Place, side: Side, gluon: Parton) {
        self.lines[line].partons.insert(at + usize::from(side == Side::After), gluon);
        if side == Side::Before {
            self.factor.negate();
        }
    }

    /// The simplified terms of an emission with the gluon after and before the emitter, where they exist.
    pub(crate) fn emission_terms(&self, emitter: Parton, gluon: Parton) -> Result<[Option<Self>; 2]> {
        let place = self.find(emitter)?;
        let term = |side| {
            let mut term = self.clone();
            let exists = self.kind_at(place).sides().contains(&side);
            exists.then(|| term.emit_at(place, side, gluon).map(|()| term)).transpose()
        };
        Ok([term(Side::After)?, term(Side::Before)?])
    }

    #[inline]
    fn emit_at(&mut self, place: Place, side: Side, gluon: Parton) -> Result<()> {
        self.hide_if_summed(gluon, |_| false);
        self.attach(place, side, gluon);
        self.simplify()
    }

    /// Applies the colour charge T of `emitter`; the new gluon gets the number `gluon`.
    ///
    /// ```
    /// let line: colorfull::classic::Structure = "[{1,3,2}]".parse()?;
    /// assert_eq!(line.emit_gluon(3, 4)?, "[{1,3,4,2}] - [{1,4,3,2}]".parse()?);
    /// # Ok::<(), colorfull::Error>(())
    /// ```
    pub fn emit_gluon(&self, emitter: Parton, gluon: Parton) -> Result<Amplitude> {
        let mut emitted = Amplitude::from(self.clone());
        emitted.emit_in_place(emitter, gluon)?;
        Ok(emitted)
    }

    /// Exchanges a gluon between two partons, and simplifies.
    ///
    /// This applies **−**Ti·Tj when exactly one of the two is a quark (the first entry of an open line),
    /// and +Ti·Tj otherwise.
    pub fn exchange_gluon(&self, i: Parton, j: Parton) -> Result<Amplitude> {
        let mut exchanged = self.apply_charges(i, j)?;
        if exchange_sign([self.kind_of(i)?, self.kind_of(j)?].map(|kind| kind == PartonKind::Quark)) < 0 {
            exchanged = -exchanged;
        }
        Ok(exchanged)
    }

    /// Applies Ti·Tj, and simplifies.
    pub(crate) fn apply_charges(&self, i: Parton, j: Parton) -> Result<Amplitude> {
        use Side::{After, Before};
        let (mut at_i, mut at_j) = (self.find(i)?, self.find(j)?);
        if at_i.0 == at_j.0 && at_j < at_i {
            std::mem::swap(&mut at_i, &mut at_j);
        }
        let kinds = [self.kind_at(at_i), self.kind_at(at_j)];
        let gluons = kinds.iter().filter(|&&kind| kind == PartonKind::Gluon).count();
        let mut result = Amplitude::zero();
        if i == j && gluons == 0 {
            result.terms.push(self.clone());
            result.terms[0].factor.scale(&rules::NEIGHBOURS)?;
            return result.simplify().map(|()| result);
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
            let mut attached = self.clone();
            attached.attach(at_j, side_j, gluon);
            let moved = usize::from(i == j && side_j == Before);
            attached.attach((at_i.0, at_i.1 + moved), side_i, gluon);
            let (first, second) = attached.both_places(gluon)?;
            result.terms.push(attached.fierz_swap(first, second)?);
            // The singlet terms on the two sides of a gluon cancel.
            if gluons == 0 {
                result.terms.push(attached.fierz_singlet(first, second)?);
            }
        }
        result.simplify()?;
        Ok(result)
    }

    /// Contracts `gluon` with (t^gluon)^quark_antiquark. The result is simplified and normal ordered.
    pub fn split_gluon(&self, gluon: Parton, quark: Parton, antiquark: Parton) -> Result<Amplitude> {
        let legs = self.legs()?;
        self.find(gluon)?;
        if !legs.gluons.contains(&gluon) {
            refuse!(Invalid, "parton {gluon} of {self} cannot split: it is not an external gluon");
        }
        let taken = |number| number != gluon && legs.partons().contains(&number);
        if quark == antiquark || taken(quark) || taken(antiquark) {
            refuse!(Invalid, "{quark} and {antiquark} are not two new parton numbers for {self}");
        }
        // The quark or the antiquark may take over the gluon's number.
        let (line, at) = self.find(gluon)?;
        let mut joined = self.clone();
        for number in [quark, antiquark] {
            joined.hide_if_summed(number, |fresh| fresh == quark || fresh == antiquark);
        }
        joined.lines.push(QuarkLine::open([quark, gluon, antiquark]));
        let places = ((line, at), (joined.lines.len() - 1, 1));
        let mut split = Amplitude::new([
            joined.fierz_swap(places.0, places.1)?,
            joined.fierz_singlet(places.0, places.1)?,
        ]);
        split.simplify()?;
        split.normal_order();
        Ok(split)
    }
}

impl Amplitude {
    /// [`Structure::emit_gluon`] on every term.
    pub fn emit_gluon(&self, emitter: Parton, gluon: Parton) -> Result<Self> {
        let mut emitted = self.copied()?;
        emitted.emit_in_place(emitter, gluon)?;
        Ok(emitted)
    }

    /// Structures are large to move, and event generators emit millions of times.
    pub(crate) fn emit_in_place(&mut self, emitter: Parton, gluon: Parton) -> Result<()> {
        self.terms.retain(|term| !term.is_plain_zero());
        if let Some(scalar) = self.scalar_term() {
            return Err(scalar.missing(emitter));
        }
        let Some(first) = self.terms.first() else { return Ok(()) };
        let kind = first.kind_of(emitter)?;
        if kind == PartonKind::Gluon && self.terms.len() == 1 {
            self.terms.push(first.clone());
        } else if kind == PartonKind::Gluon {
            self.require_copies(2.0)?;
            self.terms = (0..2 * self.terms.len()).map(|index| self.terms[index / 2].clone()).collect();
        }
        for terms in self.terms.chunks_mut(kind.sides().len()) {
            let place = terms[0].find(emitter)?;
            if terms[0].kind_at(place) != kind {
                let term = &terms[0];
                refuse!(Mismatch, "parton {emitter} is of another kind in {term} than in the first term");
            }
            for (term, &side) in terms.iter_mut().zip(kind.sides().iter().rev()) {
                term.emit_at(place, side, gluon)?;
            }
            if let [after, before] = terms
                && before.compare(after).is_lt()
            {
                std::mem::swap(after, before);
            }
        }
        Ok(())
    }

    /// [`Structure::exchange_gluon`] on every term.
    pub fn exchange_gluon(&self, i: Parton, j: Parton) -> Result<Self> {
        self.map_terms(|term| term.exchange_gluon(i, j))
    }

    /// Applies Ti·Tj, with the signs of [`Self::emit_gluon`], and simplifies.
    pub fn apply_charges(&self, i: Parton, j: Parton) -> Result<Self> {
        let mut result = self.map_terms(|term| term.apply_charges(i, j))?;
        result.simplify()?;
        Ok(result)
    }

    /// [`Structure::split_gluon`] on every term.
    pub fn split_gluon(&self, gluon: Parton, quark: Parton, antiquark: Parton) -> Result<Self> {
        self.map_terms(|term| term.split_gluon(gluon, quark, antiquark))
    }

    /// A positive number that no term uses.
    pub(crate) fn unused_number(&self) -> Parton {
        let used: rustc_hash::FxHashSet<_> = self.terms.iter().flat_map(Structure::partons).collect();
        Structure::one().unused_number(|number| used.contains(&number))
    }
}
