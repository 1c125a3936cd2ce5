//! The sets of partons that have a definite representation.

use crate::algebra::IndexKind;
use crate::basis::PartonList;
use crate::classic::Parton;
use crate::error::{Result, refuse};

/// The given channels, and then those that couple whatever is left in a chain. Each is sorted.
pub(super) fn completed(list: &PartonList, given: &[Vec<Parton>]) -> Result<Vec<Vec<Parton>>> {
    let mut channels = Vec::<Vec<Parton>>::new();
    for partons in given {
        let mut channel = partons.clone();
        channel.sort_unstable();
        if let Some(parton) = channel.iter().find(|&&parton| list.kind_of(parton).is_none()) {
            refuse!(Invalid, "a channel has parton {parton}, but the partons are 1 to {}", list.len());
        } else if channel.is_empty() || channel.windows(2).any(|pair| pair[0] == pair[1]) {
            refuse!(Invalid, "the channel {partons:?} must name some partons, and each of them once");
        }
        let overlaps =
            |other: &&Vec<Parton>| (1..channel.len().min(other.len())).contains(&shared(&channel, other));
        if let Some(other) = channels.iter().find(overlaps) {
            refuse!(
                Invalid,
                "the channels {other:?} and {channel:?} overlap: two channels must be apart, or one within the other"
            );
        }
        channels.extend((!channels.contains(&channel)).then_some(channel));
    }
    let coloured = |partons: &Vec<Parton>| {
        Vec::from_iter(
            partons.iter().copied().filter(|&parton| list.kind_of(parton) != Some(IndexKind::Singlet)),
        )
    };
    let (all, mut known) = (
        Vec::from_iter(list.coloured().map(|parton| parton.0)),
        Vec::from_iter(channels.iter().map(coloured)),
    );
    let sets = known.clone();
    for whole in sets.iter().chain([&all]) {
        let mut joined = Vec::new();
        while let Some(next) = whole.iter().find(|parton| !joined.contains(*parton)) {
            let inside = sets.iter().filter(|set| set.len() < whole.len() && set.contains(next));
            joined
                .extend(inside.max_by_key(|set| set.len()).map_or(std::slice::from_ref(next), Vec::as_slice));
            joined.sort_unstable();
            // The other partons have the conjugate representation.
            let says_the_same = |set: &Vec<Parton>| {
                *set == joined || (shared(set, &joined) == 0 && set.len() + joined.len() == all.len())
            };
            if joined.len() > 1 && joined.len() + 1 < all.len() && !known.iter().any(says_the_same) {
                known.push(joined.clone());
                channels.push(joined.clone());
            }
        }
    }
    Ok(channels)
}

fn shared(these: &[Parton], those: &[Parton]) -> usize {
    these.iter().filter(|parton| those.contains(parton)).count()
}
