//! One step of a sweep in SO(N) and Sp(N), whose Fierz identities also have a term in which the lines cross over.
//!
//! In that term a line goes on against the direction of the next. So it may pass links, joints and open gluons
//! backwards. In Sp(N) a link and a joint are each the antisymmetric form, and cost a sign that way, and a gluon is
//! symmetric. In SO(N) it is the other way round. A structure is stored with its gluons all passed forwards.

use super::vertex::{END, Slot};
use crate::classic::PartonKind;

/// An open slot that no line has reached yet.
const UNSET: u16 = END - 1;

/// The slots before a step and those of its vertex, numbered together.
pub(super) struct Joints {
    is_symplectic: bool,
    kinds: Vec<PartonKind>,
    /// For each slot of a gluon that is summed in this step, the bit that says whether its lines cross.
    bits: Vec<u64>,
    /// The open slots in the order in which lines start from them: quarks, antiquarks and gluons.
    starts: Vec<u16>,
    gluons: usize,
}

/// One structure and one term of the vertex.
pub(super) struct Walk<'a> {
    pub(super) joints: &'a Joints,
    pub(super) partners: &'a [u16],
    pub(super) places: &'a [u16],
    pub(super) links: &'a [u16],
    /// For each slot, the one that links to it.
    pub(super) sources: &'a [u16],
    /// Which gluons' lines cross.
    pub(super) crossed: u64,
    /// The links that have been passed have this mark at their first slot.
    pub(super) visits: &'a mut [u64],
    pub(super) visit: u64,
    pub(super) is_negative: bool,
}

impl Joints {
    pub(super) fn new(is_symplectic: bool, slots: &[Slot], partners: &[u16]) -> Self {
        let (mut bits, mut gluons) = (vec![0; slots.len()], 0);
        for (current, &other) in partners.iter().enumerate() {
            if usize::from(other) < current && slots[current].kind == PartonKind::Gluon {
                (bits[current], bits[usize::from(other)]) = (1 << gluons, 1 << gluons);
                gluons += 1;
            }
        }
        let is_open = |slot: usize, kind| partners[slot] == END && slots[slot].kind == kind;
        let open = |kind| (0..slots.len() as u16).filter(move |&slot| is_open(slot.into(), kind));
        let starts = [PartonKind::Quark, PartonKind::Antiquark, PartonKind::Gluon]
            .into_iter()
            .flat_map(open)
            .collect();
        Self { is_symplectic, kinds: slots.iter().map(|slot| slot.kind).collect(), bits, starts, gluons }
    }

    /// The terms that the Fierz identities give.
    pub(super) fn crossings(&self) -> u64 {
        1 << self.gluons
    }
}

impl Walk<'_> {
    /// From a slot to the next open one, or once round a loop. Gives that slot, and whether it is reached forwards.
    #[inline(always)]
    fn travel(&mut self, start: usize, mut is_forward: bool) -> (usize, bool) {
        let (Joints { is_symplectic, kinds, bits, .. }, mut at) = (self.joints, start);
        loop {
            let next = usize::from(if is_forward { self.links[at] } else { self.sources[at] });
            self.visits[if is_forward { at } else { next }] = self.visit;
            self.is_negative ^= *is_symplectic && !is_forward;
            if self.partners[next] == END {
                return (next, is_forward);
            }
            at = self.partners[next].into();
            let is_joint_backward = if kinds[next] == PartonKind::Gluon {
                let is_crossed = self.crossed & bits[next] != 0;
                is_forward ^= is_crossed;
                // Of a crossed gluon's two slots, the later one is turned round.
                is_forward == (is_crossed && next < at)
            } else {
                is_forward = self.links[at] != END;
                kinds[next] == PartonKind::Quark
            };
            self.is_negative ^= *is_symplectic && is_joint_backward;
            if at == start && is_forward {
                return (at, true);
            }
        }
    }

    /// Writes the links between the open slots, and gives the number of closed loops; `None` for a one-ring.
    #[inline(always)]
    pub(super) fn follow(&mut self, joined: &mut [u16]) -> Option<i64> {
        let Joints { is_symplectic, kinds, starts, .. } = self.joints;
        self.is_negative = !is_symplectic && self.crossed.count_ones() % 2 == 1;
        joined[..starts.len()].fill(UNSET);
        for start in starts.iter().map(|&start| usize::from(start)) {
            let first = usize::from(self.places[start]);
            if joined[first] != UNSET {
                continue;
            }
            let (mut at, mut is_forward, mut count) = (start, self.links[start] != END, 0);
            let last = loop {
                let from = usize::from(self.places[at]);
                (at, is_forward) = self.travel(at, is_forward);
                (joined[from], count) = (self.places[at], count + 1);
                if at == start {
                    break Some(from);
                } else if kinds[at] != PartonKind::Gluon {
                    joined[usize::from(self.places[at])] = END;
                    break None;
                }
                self.is_negative ^= !is_symplectic && !is_forward;
            };
            match last {
                Some(_) if count == 1 => return None,
                // A trace equals its reverse, up to a sign for each gluon.
                Some(last) if last < usize::from(joined[first]) => {
                    (0..count).fold((last, first), |(before, current), _| {
                        (current, std::mem::replace(&mut joined[current], before as u16).into())
                    });
                    self.is_negative ^= count % 2 == 1;
                }
                _ => {}
            }
        }
        let mut loops = 0;
        for start in 0..self.links.len() {
            if self.links[start] != END && self.visits[start] != self.visit {
                self.travel(start, true);
                loops += 1;
            }
        }
        Some(loops)
    }
}
