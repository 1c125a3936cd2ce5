//! Names a connected diagram in a way that no numbering and no mirror image changes.

use smallvec::SmallVec;

use super::diagram::{Diagram, Links, bits};

/// The `next` links of a connected diagram, in the numbering that makes them smallest.
pub(super) type Topology = SmallVec<[u8; 48]>;

/// Takes one connected piece out of a diagram that has gluons left.
pub(super) fn take_topology(diagram: &mut Diagram) -> Topology {
    let piece = connected_piece(diagram);
    diagram.gluons &= !piece;
    let ends = 2 * piece.count_ones() as u8;

    // Starting only on the shortest traces saves time here, and makes the first Fierz step a cheap one.
    let ring_sizes = ring_sizes(diagram, piece);
    let starts = || bits(piece).flat_map(|gluon| [2 * gluon, 2 * gluon + 1]);
    let shortest = starts().map(|end| ring_sizes.get(end)).min().unwrap_or(0);

    let mut search = Search { best: Links::EMPTY, number_of: Links::EMPTY, end_of: Links::EMPTY, ends };
    search.best.set(0, u8::MAX);
    for start in starts().filter(|&end| ring_sizes.get(end) == shortest) {
        search.try_from(start, &diagram.next);
        search.try_from(start, &diagram.previous);
    }
    Topology::from_slice(search.best.first(ends))
}

fn connected_piece(diagram: &Diagram) -> u64 {
    let mut piece = 0;
    let mut frontier = 1_u64 << diagram.gluons.trailing_zeros();
    while frontier != 0 {
        piece |= frontier;
        let gluon_after = |end: u8| 1 << (diagram.next.get(end) / 2);
        frontier =
            bits(frontier).fold(0, |found, g| found | gluon_after(2 * g) | gluon_after(2 * g + 1)) & !piece;
    }
    piece
}

fn ring_sizes(diagram: &Diagram, piece: u64) -> Links {
    let mut sizes = Links::EMPTY;
    for start in bits(piece).flat_map(|gluon| [2 * gluon, 2 * gluon + 1]) {
        if sizes.get(start) == 0 {
            let ring = || {
                std::iter::successors(Some(start), |&end| Some(diagram.next.get(end)).filter(|&e| e != start))
            };
            let size = ring().count() as u8;
            ring().for_each(|end| sizes.set(end, size));
        }
    }
    sizes
}

struct Search {
    best: Links,
    number_of: Links,
    end_of: Links,
    ends: u8,
}

impl Search {
    /// Numbers the ends in the order in which a walk from `start` meets them, and keeps the links if
    /// they beat the best so far.
    #[inline]
    fn try_from(&mut self, start: u8, links: &Links) {
        let mut seen = 1_u64 << (start / 2);
        let mut numbered = 2;
        self.assign(start, 0);
        let mut better = false;
        for number in 0..self.ends {
            let following = links.get(self.end_of.get(number));
            if seen >> (following / 2) & 1 == 0 {
                seen |= 1 << (following / 2);
                self.assign(following, numbered);
                numbered += 2;
            }
            let link = self.number_of.get(following);
            if !better && link > self.best.get(number) {
                return;
            }
            better |= link < self.best.get(number);
            self.best.set(number, link);
        }
    }

    #[inline(always)]
    fn assign(&mut self, end: u8, number: u8) {
        for side in [0, 1] {
            self.number_of.set(end ^ side, number + side);
            self.end_of.set(number + side, end ^ side);
        }
    }
}
