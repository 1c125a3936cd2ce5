//! Contractions that give a single term: quark indices, neighbours, next neighbours and two-rings.

use super::{AmplitudeIn, Parton, QuarkLineIn, StructureIn, rules};
use crate::classic::{List, Monomial, Storage};
use crate::error::Result;

impl<S: Storage> QuarkLineIn<S> {
    /// Contracts the gluon at `place` if it stands again `distance` further on.
    #[inline]
    fn contract_pair(&mut self, place: usize, distance: usize, factor: &Monomial) -> Result<bool> {
        let len = self.partons.len();
        let is_gluon = |at: usize| at < len && (!self.open || (at > 0 && at + 1 < len));
        // On a shorter trace the two would be closer the other way round.
        let partner = self.place_after(place, distance).filter(|_| self.open || len >= 2 * distance);
        match partner {
            Some(partner)
                if is_gluon(place) && is_gluon(partner) && self.partons[place] == self.partons[partner] =>
            {
                self.factor.scale(factor)?;
                let (first, second, partons) =
                    (place.min(partner), place.max(partner), &mut self.partons[..]);
                (first..second - 1).for_each(|at| partons[at] = partons[at + 1]);
                partons.copy_within(second + 1.., second - 1);
                self.partons.truncate(len - 2);
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    #[inline]
    fn contract_any_pair(&mut self, distance: usize, factor: &Monomial) -> Result<bool> {
        let mut from = 0;
        loop {
            let partons = &self.partons[..];
            let mut pairs = partons[from..].windows(distance + 1);
            // Near its end, a trace goes on from its start.
            let near_end = from.max(partons.len().saturating_sub(distance));
            let place = pairs.position(|pair| pair[0] == pair[distance]).map_or(near_end, |at| from + at);
            if place >= partons.len() {
                return Ok(false);
            }
            if self.contract_pair(place, distance, factor)? {
                return Ok(true);
            }
            from = place + 1;
        }
    }

    /// Replaces t^a t^a by CF at `place`, for as long as such a pair stands there.
    pub fn contract_neighbours_at(&mut self, place: usize) -> Result<()> {
        while self.contract_pair(place, 1, &rules::NEIGHBOURS)? {}
        Ok(())
    }

    /// Replaces t^a t^a by CF everywhere.
    pub fn contract_neighbours(&mut self) -> Result<()> {
        while self.contract_any_pair(1, &rules::NEIGHBOURS)? {}
        Ok(())
    }

    /// Replaces t^a t^b t^a by −TR/Nc t^b at `place`, and contracts the neighbours that this makes.
    pub fn contract_next_neighbours_at(&mut self, place: usize) -> Result<()> {
        while self.contract_pair(place, 2, &rules::NEXT_NEIGHBOURS)? {
            self.contract_neighbours()?;
        }
        Ok(())
    }

    /// Contracts neighbours and next neighbours everywhere.
    pub fn contract_next_neighbours(&mut self) -> Result<()> {
        while self.contract_any_pair(1, &rules::NEIGHBOURS)?
            || self.contract_any_pair(2, &rules::NEXT_NEIGHBOURS)?
        {}
        Ok(())
    }
}

impl<S: Storage> StructureIn<S> {
    /// Contracts neighbours and next neighbours on every line, and simplifies.
    pub fn contract_next_neighbours(&mut self) -> Result<()> {
        self.lines.iter_mut().try_for_each(QuarkLineIn::contract_next_neighbours)?;
        self.simplify()
    }

    /// Replaces tr(t^a t^b) by TR δ^ab wherever a or b is summed.
    #[inline]
    pub fn contract_two_rings(&mut self) -> Result<()> {
        while self.contract_a_two_ring()? {}
        self.remove_empty_lines()
    }

    fn contract_a_two_ring(&mut self) -> Result<bool> {
        for ring in 0..self.lines.len() {
            let (false, &[a, b]) = (self.lines[ring].open, &self.lines[ring].partons[..]) else { continue };
            if a == b {
                self.lines[ring].contract_neighbours()?;
                return Ok(true);
            }
            let elsewhere = |summed, kept| Some((self.places(summed).find(|place| place.0 != ring)?, kept));
            if let Some(((line, at), kept)) = elsewhere(b, a).or_else(|| elsewhere(a, b)) {
                self.lines[line].partons[at] = kept;
                self.factor.multiply(&self.lines.remove(ring).factor)?;
                self.factor.scale(&rules::TWO_RING)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Joins the lines that meet in a summed quark index.
    pub fn contract_quarks(&mut self) -> Result<()> {
        self.indices()?.summed_quarks.iter().try_for_each(|&index| self.join_at(index))
    }

    fn join_at(&mut self, index: Parton) -> Result<()> {
        let line_with = |end: fn(&[Parton]) -> Option<&Parton>| {
            let found = self.lines.iter().position(|line| line.open && end(&line.partons) == Some(&index));
            found.ok_or_else(|| self.missing(index))
        };
        let (ending, starting) = (line_with(<[_]>::last)?, line_with(<[_]>::first)?);
        self.lines[ending].partons.pop();
        self.lines[starting].partons.remove(0);
        if ending == starting {
            self.lines[ending].open = false;
            return Ok(());
        }
        let tail = self.lines.remove(starting);
        let head = &mut self.lines[ending - usize::from(starting < ending)];
        head.partons.push_all(tail.partons.iter().copied());
        head.factor.multiply(&tail.factor)
    }

    /// The conjugate of this structure times `ket`, with the quark indices contracted.
    pub fn close_with(&self, ket: &Self) -> Result<Self> {
        let mut closed = Self::one();
        closed.fill_closed(&mut self.clone(), ket).map(|()| closed)
    }

    /// Makes the structure 1 that result. It leaves `bra` conjugated.
    pub(crate) fn fill_closed(&mut self, bra: &mut Self, ket: &Self) -> Result<()> {
        bra.conjugate();
        self.fill_product(bra, ket)?;
        self.contract_quarks()
    }
}

impl<S: Storage> AmplitudeIn<S> {
    /// The conjugate of this amplitude times `ket`, with the quark indices contracted.
    pub fn close_with(&self, ket: &Self) -> Result<Self> {
        let mut bra = self.copied()?;
        bra.conjugate();
        let mut closed = bra.products(ket, true)?;
        closed.terms.iter_mut().try_for_each(StructureIn::contract_quarks)?;
        Ok(closed)
    }
}
