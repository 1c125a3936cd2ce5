//! A structure without its parton numbers: a permutation.

use std::ops::Range;

use smallvec::SmallVec;

use crate::classic::{Legs, Parton, Polynomial, QuarkLine, Storage, Structure, StructureIn};
use crate::error::{Result, refuse};

/// The most gluons and quark pairs in one diagram: one bit each in a `u64`.
pub(super) const MAX_GLUONS: usize = 64;

/// For each node, the node that follows it on its line.
///
/// The first nodes are the quark pairs: the k-th quark starts from node k, and the k-th antiquark ends
/// in it. The external gluons follow, and then the two ends of each summed gluon.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Skeleton(pub(crate) SmallVec<[u8; 16]>);

/// A list of skeletons, which need not be stored.
pub(crate) trait Skeletons: Sync {
    fn count(&self) -> usize;
    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton));

    /// All of them, unless the host interrupts.
    fn for_each(&self, visit: &mut dyn FnMut(&Skeleton)) -> Result<()> {
        const AT_A_TIME: usize = 1 << 18;
        (0..self.count()).step_by(AT_A_TIME).try_for_each(|first| {
            self.for_each_in(first..self.count().min(first + AT_A_TIME), visit);
            crate::runtime::interrupt::check()
        })
    }
}

impl Skeletons for Vec<Skeleton> {
    fn count(&self) -> usize {
        self.len()
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        self[range].iter().for_each(visit);
    }
}

impl Skeleton {
    /// Splits a structure with the given external partons into its skeleton and its whole factor.
    #[inline]
    pub(crate) fn of(structure: &StructureIn<impl Storage>, legs: &Legs) -> Result<(Self, Polynomial)> {
        match Self::of_plain(structure, legs) {
            Some(skeleton) => Ok((skeleton, structure.total_factor()?)),
            None => Self::of_any(&structure.stored(), legs),
        }
    }

    /// The common case: each of `legs` stands exactly once, and nothing else does.
    fn of_plain(structure: &StructureIn<impl Storage>, legs: &Legs) -> Option<Self> {
        const UNSET: u8 = u8::MAX;
        if legs.items() > MAX_GLUONS {
            return None;
        }
        let node = |partons: &[Parton], parton: Parton| partons.iter().position(|&known| known == parton);
        let gluon_node = |gluon: Parton| Some(legs.quarks.len() + node(&legs.gluons, gluon)?);
        let mut next = SmallVec::from_elem(UNSET, legs.items());
        let nodes = &mut next[..];
        let mut reached = 0_u64;
        for line in structure.lines() {
            let (mut from, end) = match (line.open, &line.partons[..]) {
                (true, &[quark, .., anti]) => {
                    (node(&legs.quarks, quark)?, Some(node(&legs.antiquarks, anti)?))
                }
                (false, &[.., last]) => (gluon_node(last)?, None),
                _ => return None,
            };
            for to in line.gluons().iter().map(|&gluon| gluon_node(gluon)).chain(end.map(Some)) {
                let to = to?;
                if nodes[from] != UNSET || reached >> to & 1 == 1 {
                    return None;
                }
                (nodes[from], from) = (to as u8, to);
                reached |= 1 << to;
            }
        }
        (reached.count_ones() as usize == legs.items()).then_some(Self(next))
    }

    fn of_any(structure: &Structure, legs: &Legs) -> Result<(Self, Polynomial)> {
        legs.require_of(structure)?;
        let mut joined = structure.clone();
        joined.contract_quarks()?;
        joined.remove_empty_lines()?;
        let summed = joined.indices()?.summed_gluons;
        if legs.items() + summed.len() > MAX_GLUONS {
            let count = legs.items() + summed.len();
            refuse!(TooLarge, "{structure} has {count} gluons and quark pairs; the limit is {MAX_GLUONS}");
        }
        let node = |partons: &[Parton], parton| partons.partition_point(|&known| known < parton);
        let mut ends_seen = vec![0; summed.len()];
        let mut next = SmallVec::from_elem(0, legs.items() + 2 * summed.len());
        for line in &joined.lines {
            let mut path: Vec<usize> = (line.gluons().iter())
                .map(|&gluon| match summed.binary_search(&gluon) {
                    Ok(index) => legs.items() + 2 * index + std::mem::replace(&mut ends_seen[index], 1),
                    Err(_) => legs.quarks.len() + node(&legs.gluons, gluon),
                })
                .collect();
            match (line.open, &line.partons[..]) {
                (true, &[quark, .., antiquark]) => {
                    path.insert(0, node(&legs.quarks, quark));
                    path.push(node(&legs.antiquarks, antiquark));
                }
                _ => path.push(path[0]),
            }
            path.windows(2).for_each(|step| next[step[0]] = step[1] as u8);
        }
        Ok((Self(next), joined.total_factor()?))
    }

    /// The structure that has this skeleton, which must have no summed gluons.
    pub(crate) fn structure(&self, legs: &Legs) -> Structure {
        let pairs = legs.quarks.len();
        let mut seen = vec![false; self.0.len()];
        let mut lines = Vec::new();
        for start in 0..self.0.len() {
            if seen[start] {
                continue;
            }
            let mut partons =
                vec![if start < pairs { legs.quarks[start] } else { legs.gluons[start - pairs] }];
            let mut node = usize::from(self.0[start]);
            while node >= pairs && node != start {
                partons.push(legs.gluons[node - pairs]);
                seen[node] = true;
                node = self.0[node].into();
            }
            partons.extend(legs.antiquarks.get(node));
            lines.push(QuarkLine::new(partons.into(), start < pairs));
        }
        Structure::new(lines)
    }

    /// The skeleton in which the links from two nodes have swapped targets.
    pub(crate) fn with_links_swapped(&self, a: usize, b: usize) -> Self {
        let mut swapped = Self(SmallVec::from_slice(&self.0));
        if a != b {
            swapped.0.swap(a, b);
        }
        swapped
    }

    pub(crate) fn reversed(&self) -> Self {
        let mut previous = self.0.clone();
        self.0.iter().enumerate().for_each(|(from, &to)| previous[usize::from(to)] = from as u8);
        Self(previous)
    }
}

/// Swaps two nodes as starts of links (quarks), as ends of links (antiquarks) or as both (gluons).
#[derive(Clone, Copy)]
pub(crate) struct Swap {
    pub(super) nodes: (usize, usize),
    pub(super) starts: bool,
    pub(super) ends: bool,
}

/// A change of both factors that keeps their scalar product.
#[derive(Clone, Copy)]
pub(crate) enum Renaming {
    Swap(Swap),
    Reversal,
}

impl Renaming {
    pub(crate) fn quarks(a: usize, b: usize) -> Self {
        Self::Swap(Swap { nodes: (a, b), starts: true, ends: false })
    }

    pub(crate) fn antiquarks(a: usize, b: usize) -> Self {
        Self::Swap(Swap { nodes: (a, b), starts: false, ends: true })
    }

    /// Swaps two gluons, or two whole quark pairs.
    pub(crate) fn gluons(a: usize, b: usize) -> Self {
        Self::Swap(Swap { nodes: (a, b), starts: true, ends: true })
    }

    pub(crate) fn apply(self, skeleton: &Skeleton) -> Skeleton {
        let Self::Swap(Swap { nodes: (a, b), starts, ends }) = self else { return skeleton.reversed() };
        let mut renamed = skeleton.with_links_swapped(a, if starts { b } else { a });
        for target in renamed.0.iter_mut().filter(|target| ends && [a, b].contains(&usize::from(**target))) {
            *target ^= (a ^ b) as u8;
        }
        renamed
    }
}
