//! The scalar products of lines that end in several epsilon tensors, from their explicit entries for three colours.
//!
//! Each line between two slots has one colour, and the three that meet in an epsilon tensor have different ones. So a product
//! of lines is a sparse array of signs.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::classic::{Legs, Parton, Pattern, Skeleton};
use crate::error::Result;
use crate::runtime::{interrupt, memory};

/// The colours of all ends of lines but those of the epsilon tensors, in two bits each.
type Key = u64;

const ORDERS: [([Key; 3], i64); 6] =
    [([0, 1, 2], 1), ([1, 2, 0], 1), ([2, 0, 1], 1), ([1, 0, 2], -1), ([0, 2, 1], -1), ([2, 1, 0], -1)];

fn what() -> String {
    "the entries of some epsilon tensors".into()
}

/// Permuting the three colours changes no scalar product, so one key stands for all its images: that in which the colours first
/// occur in the order 0, 1, 2. This is their number, or 0 for any other key.
fn orbit_size(key: Key) -> i64 {
    match key.trailing_zeros() {
        Key::BITS => 3,
        zeros if zeros > 0 && zeros % 2 == 0 => 6,
        _ => 0,
    }
}

/// Whether the arrays are shorter than the 6^`epsilons` terms of an antisymmetrised product would take to contract.
pub(super) fn arrays_pay(epsilons: usize, quarks: usize, gluons: usize) -> bool {
    let other_lines = quarks.saturating_sub(3 * epsilons) / 2 + gluons;
    epsilons >= 2 && quarks + 2 * gluons <= Key::BITS as usize / 2 && other_lines + gluons / 2 <= 2 * epsilons
}

pub(super) struct Arrays<'a> {
    legs: &'a Legs,
    ends: &'a [Parton],
    /// For each node, the 1 of the colour at the start of its link and of that at the end of the link into it. It is 0 for an
    /// epsilon tensor's.
    units: Vec<[Key; 2]>,
}

impl<'a> Arrays<'a> {
    /// Each three of the `ends` meet in an epsilon tensor.
    pub(super) fn new(legs: &'a Legs, ends: &'a [Parton]) -> Self {
        let mut units = (0..Key::BITS).step_by(2).map(|shift| 1 << shift);
        let mut unit =
            |parton: &Parton| if ends.contains(parton) { 0 } else { units.next().unwrap_or_default() };
        let nodes = legs.quarks.iter().zip(&legs.antiquarks).chain(legs.gluons.iter().zip(&legs.gluons));
        Self { legs, ends, units: nodes.map(|(start, end)| [unit(start), unit(end)]).collect() }
    }

    /// The entries that are not zero, one for each [orbit](orbit_size). With `is_traceless`, each gluon has lost its singlet
    /// and gained a factor of 3.
    fn entries(&self, Skeleton(next): &Skeleton, is_traceless: bool) -> Result<Vec<(Key, i64)>> {
        let unit = |link: usize| self.units[link][0] + self.units[usize::from(next[link])][1];
        let link_of = |end: &Parton| {
            let into = || {
                self.legs
                    .antiquarks
                    .iter()
                    .position(|other| other == end)
                    .and_then(|node| next.iter().position(|&to| usize::from(to) == node))
            };
            self.legs.quarks.iter().position(|other| other == end).or_else(into).unwrap_or_default()
        };
        let (links, mut entries) = (Vec::from_iter(self.ends.iter().map(link_of)), vec![(0, 1)]);
        let mut multiply = |choices: &[(Key, i64)]| {
            memory::require(16.0 * (entries.len() * choices.len()) as f64, what)?;
            entries = entries
                .iter()
                .flat_map(|old| choices.iter().map(move |new| (old.0 + new.0, old.1 * new.1)))
                .collect();
            interrupt::check()
        };
        for triple in links.chunks(3) {
            multiply(&ORDERS.map(|(colours, sign)| {
                (triple.iter().zip(colours).map(|(&link, colour)| colour * unit(link)).sum(), sign)
            }))?;
        }
        for link in (0..next.len()).filter(|link| !links.contains(link)) {
            multiply(&[0, 1, 2].map(|colour| (colour * unit(link), 1)))?;
        }
        for &[start, end] in self.units[self.legs.quarks.len()..].iter().filter(|_| is_traceless) {
            let mut sums = FxHashMap::<Key, i64>::default();
            memory::grow(&mut sums, 3 * entries.len(), what)?;
            for (key, entry) in entries {
                *sums.entry(key).or_default() += 3 * entry;
                if key / start % 4 == key / end % 4 {
                    let blank = key - key / start % 4 * (start + end);
                    (0..3)
                        .for_each(|colour| *sums.entry(blank + colour * (start + end)).or_default() -= entry);
                }
            }
            entries = sums.into_iter().filter(|entry| entry.1 != 0).collect();
        }
        entries.retain(|entry| orbit_size(entry.0) > 0);
        Ok(entries)
    }

    /// The distinct products of each bra with each ket, and where they stand. They lack a factor of TR/3 for each gluon.
    pub(super) fn products(&self, bras: &[Skeleton], kets: &[Skeleton]) -> Result<(Vec<i64>, Pattern)> {
        let mut by_key = FxHashMap::<Key, Vec<(u32, i32)>>::default();
        for (column, ket) in (0..).zip(kets) {
            let entries = self.entries(ket, true)?;
            memory::grow(&mut by_key, entries.len(), what)?;
            entries.into_iter().try_for_each(|(key, entry)| {
                memory::push(by_key.entry(key).or_default(), (column, entry as i32), what)
            })?;
        }
        let (mut values, mut sums) =
            (IndexSet::<i64, FxBuildHasher>::default(), memory::filled(kets.len(), 0, what)?);
        let mut places = memory::reserved(bras.len().saturating_mul(kets.len()), what)?;
        for bra in bras {
            for (key, entry) in self.entries(bra, false)? {
                let entry = entry * orbit_size(key);
                by_key
                    .get(&key)
                    .into_iter()
                    .flatten()
                    .for_each(|&(column, other)| sums[column as usize] += entry * i64::from(other));
            }
            places.extend(sums.iter_mut().map(|sum| values.insert_full(std::mem::take(sum)).0 as u32));
        }
        Ok((values.into_iter().collect(), Pattern::whole(bras.len(), kets.len(), places)))
    }
}
