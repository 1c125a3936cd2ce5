//! A fully contracted diagram: traces, joined by gluons.

use super::skeleton::{MAX_GLUONS, Skeleton};
use crate::classic::color::rules;
use crate::classic::poly::Monomial;
use crate::error::{Result, refuse};

pub(super) const MAX_ENDS: usize = 2 * MAX_GLUONS;

/// A signed product of TR, Nc and CF: what the rules have given on the way to a diagram.
#[derive(Debug, Clone, Copy)]
pub(super) struct Weight {
    pub(super) powers: [i16; 3],
    pub(super) sign: i16,
}

impl Weight {
    pub(super) const ONE: Self = Self { powers: [0; 3], sign: 1 };

    #[inline(always)]
    pub(super) fn apply(&mut self, rule: Monomial) {
        self.powers[0] += rule.tr_power as i16;
        self.powers[1] += rule.nc_power as i16;
        self.powers[2] += rule.cf_power as i16;
        self.sign *= rule.integer as i16;
    }
}

/// A table over gluon ends. Masking the index spares the bounds check.
#[derive(Clone, Copy)]
pub(super) struct Links([u8; MAX_ENDS]);

impl Links {
    pub(super) const EMPTY: Self = Self([0; MAX_ENDS]);

    #[inline(always)]
    pub(super) fn get(&self, end: u8) -> u8 {
        self.0[usize::from(end) % MAX_ENDS]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, end: u8, value: u8) {
        self.0[usize::from(end) % MAX_ENDS] = value;
    }

    pub(super) fn first(&self, count: u8) -> &[u8] {
        &self.0[..usize::from(count)]
    }
}

/// Gluon g has the ends 2g and 2g + 1, and each trace is a doubly linked ring of ends.
#[derive(Clone, Copy)]
pub(super) struct Diagram {
    pub(super) next: Links,
    pub(super) previous: Links,
    /// A bit for each gluon that is not yet contracted.
    pub(super) gluons: u64,
    pub(super) weight: Weight,
}

/// The positions of the set bits, lowest first.
pub(super) fn bits(mut mask: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then_some(mask.trailing_zeros() as u8);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

impl Diagram {
    fn unlinked(gluons: usize) -> Self {
        let mask = u64::MAX.checked_shr((MAX_GLUONS - gluons) as u32).unwrap_or(0);
        Self { next: Links::EMPTY, previous: Links::EMPTY, gluons: mask, weight: Weight::ONE }
    }

    /// The diagram in which end k is followed by end `next[k]`.
    pub(super) fn from_links(next: &[u8]) -> Self {
        let mut diagram = Self::unlinked(next.len() / 2);
        (0..).zip(next).for_each(|(from, &to)| diagram.link(from, to));
        diagram
    }

    /// The diagram of ⟨bra|ket⟩, whose first `items` nodes are shared and start with `pairs` quark pairs.
    #[inline]
    pub(super) fn of_product(bra: &Skeleton, ket: &Skeleton, pairs: usize, items: usize) -> Result<Self> {
        let gluons = (bra.0.len() + ket.0.len()) / 2;
        if gluons > MAX_GLUONS {
            refuse!(
                TooLarge,
                "a scalar product has {gluons} gluons and quark pairs; the limit is {MAX_GLUONS}"
            );
        }
        let mut diagram = Self::unlinked(gluons);
        let (items, ket_nodes) = (items as u8, ket.0.len() as u8);
        let ket_end = |node: u8| if node < items { 2 * node } else { node + items };
        let bra_end = |node: u8| if node < items { 2 * node + 1 } else { node + ket_nodes };
        (0..).zip(&ket.0[..]).for_each(|(from, &to)| diagram.link(ket_end(from), ket_end(to)));
        (0..).zip(&bra.0[..]).for_each(|(from, &to)| diagram.link(bra_end(to), bra_end(from)));
        // Summing over a quark and an antiquark connects the lines just as the first Fierz term does.
        (0..pairs as u8).for_each(|pair| diagram.swap_and_remove(pair));
        Ok(diagram)
    }

    #[inline(always)]
    fn link(&mut self, from: u8, to: u8) {
        self.next.set(from, to);
        self.previous.set(to, from);
    }

    #[inline(always)]
    fn remove(&mut self, gluon: u8) {
        for end in [2 * gluon, 2 * gluon + 1] {
            let next = self.next.get(end);
            if next == end {
                self.weight.apply(rules::EMPTY_RING);
            }
            self.link(self.previous.get(end), next);
        }
        self.gluons &= !(1 << gluon);
    }

    #[inline(always)]
    fn swap_and_remove(&mut self, gluon: u8) {
        let (a, b) = (2 * gluon, 2 * gluon + 1);
        let (after_a, after_b) = (self.next.get(a), self.next.get(b));
        self.link(a, after_b);
        self.link(b, after_a);
        self.remove(gluon);
    }

    /// Applies the Fierz identity to a gluon: becomes one term, and returns the other.
    #[inline]
    pub(super) fn fierz(&mut self, gluon: u8) -> Self {
        let mut singlet = *self;
        singlet.weight.apply(rules::FIERZ_SINGLET);
        singlet.remove(gluon);
        self.weight.apply(rules::FIERZ_SWAP);
        self.swap_and_remove(gluon);
        singlet
    }

    /// Contracts neighbours, next neighbours and two-rings until none is left.
    /// Returns false if the diagram vanishes, for a trace of a single generator.
    pub(super) fn reduce(&mut self) -> bool {
        loop {
            let before = self.gluons;
            for gluon in bits(before) {
                let (a, b) = (2 * gluon, 2 * gluon + 1);
                let (after_a, after_b) = (self.next.get(a), self.next.get(b));
                let (beyond_a, beyond_b) = (self.next.get(after_a), self.next.get(after_b));
                if after_a == a || after_b == b {
                    return false;
                } else if after_a == b || after_b == a {
                    self.weight.apply(rules::NEIGHBOURS);
                    self.remove(gluon);
                } else if beyond_a == b || beyond_b == a {
                    self.weight.apply(rules::NEXT_NEIGHBOURS);
                    self.remove(gluon);
                } else if beyond_a == a || beyond_b == b {
                    // The ring's other end takes the place of this gluon's far end.
                    self.weight.apply(rules::TWO_RING);
                    self.swap_and_remove(gluon);
                }
            }
            if self.gluons == before || self.gluons == 0 {
                return true;
            }
        }
    }
}
