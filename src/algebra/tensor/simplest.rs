//! Writes a sum of lines with the named tensors that a person would choose.

use super::atom::{Atom, structure_constant};
use super::factors::{Factor, Label, Sum};
use super::kinds::IndexKind;
use super::result::Tensor;
use super::vertex::{Collector, Links, half, in_epsilon_order, moved};
use crate::algebra::exact::Exact;
use crate::classic::{PartonKind, rules};
use crate::error::Result;

/// Up to this many free gluons, traces turn into f and d, and commutators into f.
const FEW_GLUONS: usize = 3;
/// The terms that differ by swapping a sextet's two quarks are collected for up to this many sextets.
const FEW_SEXTETS: usize = 8;

/// `in_traces` leaves the gluons on their lines and in their traces.
pub(crate) fn simplest(tensor: &Tensor, in_traces: bool) -> Result<Sum> {
    let has_few_gluons =
        !in_traces && tensor.legs.iter().filter(|leg| leg.1 == IndexKind::Gluon).count() <= FEW_GLUONS;
    let mut sum = Sum::default();
    for (links, mut coefficient) in ordered_terms(tensor)? {
        let mut factors = factors_of(tensor, &links);
        for factor in
            factors.iter_mut().filter(|factor| !in_traces && factor.0 == Atom::Trace && factor.1.len() == 2)
        {
            (factor.0, coefficient) =
                (Atom::GluonDelta, coefficient.times(&Exact::of_rule(rules::TWO_RING))?);
        }
        while join_sextets(&mut factors, &mut coefficient)? {}
        let Some(ring) = factors.iter().position(|factor| has_few_gluons && factor.0 == Atom::Trace) else {
            sum.add(factors, coefficient);
            continue;
        };
        let is_backward = !factors[ring].1.is_sorted();
        factors[ring].1.sort();
        for atom in [Atom::F, Atom::D] {
            factors[ring].0 = atom;
            let of_ring = structure_constant(atom, [0, 1, 2])?.terms.swap_remove(is_backward.into()).1;
            sum.add(factors.clone(), coefficient.times(&half())?.times(&of_ring.inverse()?)?);
        }
    }
    sum.drop_zeros()?;
    while has_few_gluons && join_a_pair(&mut sum)? {}
    Ok(sum)
}

/// The terms in normal order, with one for all that the symmetry of the sextets makes equal.
fn ordered_terms(tensor: &Tensor) -> Result<Vec<(Links, Exact)>> {
    let numbering = tensor.numbering();
    let is_pair =
        |&at: &usize| numbering.owners[at].is_some() && numbering.owners[at] == numbering.owners[at - 1];
    let seconds = Vec::from_iter((1..numbering.owners.len()).filter(is_pair).take(FEW_SEXTETS));
    let mut sum = Collector::default();
    for (links, coefficient) in &tensor.vertex.terms {
        let swapped = |choice: usize| {
            let mut places = Vec::from_iter(0..links.len() as u16);
            let chosen = seconds.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1);
            chosen.for_each(|(_, &at)| places.swap(at - 1, at));
            in_epsilon_order(&moved(links, &places), tensor.leg_slots())
        };
        let (links, is_odd) = (0..1 << seconds.len()).map(swapped).min().unwrap_or_default();
        sum.add(links, if is_odd { -coefficient.clone() } else { coefficient.clone() })?;
    }
    let mut terms = Vec::from_iter(
        sum.into_terms().into_iter().map(|term| (tensor.vertex.structure(&term.0, &numbering.partons), term)),
    );
    terms.sort_by(|a, b| a.0.compare(&b.0));
    Ok(terms.into_iter().map(|term| term.1).collect())
}

/// The lines, and the tensors that tie their ends to sextets and to each other.
fn factors_of(tensor: &Tensor, links: &[u16]) -> Vec<Factor> {
    let of_leg = |(leg, kind): (usize, IndexKind)| {
        kind.constituents().iter().map(move |_| (kind.constituents().len() == 1).then_some(leg))
    };
    let legs = || tensor.legs.iter().map(|leg| leg.1).enumerate();
    let free = Vec::from_iter(legs().flat_map(of_leg));
    let label = |slot: usize| free.get(slot).copied().flatten().map_or(Label::Summed(slot), Label::Free);
    let (mut labels, mut factors) = (Vec::from_iter((0..links.len()).map(label)), Vec::new());
    for (slots, is_open) in tensor.vertex.lines(links) {
        let mut line = Vec::from_iter(slots.iter().map(|&slot| labels[slot]));
        match line[..] {
            [a, b] if is_open && matches!(a.max(b), Label::Summed(_)) => {
                slots.iter().for_each(|&slot| labels[slot] = a.min(b))
            }
            _ if is_open => {
                let quark = line.remove(0);
                line.insert(line.len() - 1, quark);
                factors.push((Atom::Line, line));
            }
            _ => factors.push((Atom::Trace, line)),
        }
    }
    let mut slot = 0;
    for (leg, kind) in legs() {
        let atom = [(IndexKind::Sextet, Atom::K6), (IndexKind::Antisextet, Atom::K6Bar)]
            .into_iter()
            .find(|entry| entry.0 == kind);
        factors.extend(atom.map(|(_, atom)| (atom, vec![Label::Free(leg), labels[slot], labels[slot + 1]])));
        slot += kind.constituents().len();
    }
    for (ends, slots) in labels[slot..].chunks(3).zip(tensor.vertex.slots[slot..].chunks(3)) {
        factors.push((
            if slots[0].kind == PartonKind::Quark { Atom::EpsilonBar } else { Atom::Epsilon },
            ends.to_vec(),
        ));
    }
    factors
}

/// Replaces a `K6` and a `K6Bar` that have at most one gluon between them by `T6`, and says whether there were any.
fn join_sextets(factors: &mut Vec<Factor>, coefficient: &mut Exact) -> Result<bool> {
    let all = |atom: Atom| factors.iter().filter(move |factor| factor.0 == atom);
    let pairs = all(Atom::K6).flat_map(|k| all(Atom::K6Bar).map(move |bar| (k, bar)));
    let joint = |((k, bar), (place, other)): ((&Factor, &Factor), (usize, usize))| {
        let ends = [k.1[3 - place], bar.1[3 - other]];
        let line = all(Atom::Line).find(|line| line.1[1..] == ends);
        let gluons = line.map(|line| line.1[0]);
        let parts = Vec::from_iter([k, bar].into_iter().chain(line).cloned());
        (k.1[place] == bar.1[other] && (ends[0] == ends[1] || line.is_some()))
            .then(|| (parts, Vec::from_iter(gluons.into_iter().chain([k.1[0], bar.1[0]]))))
    };
    let Some((parts, labels)) =
        pairs.flat_map(|pair| [(1, 1), (1, 2), (2, 1), (2, 2)].map(|places| (pair, places))).find_map(joint)
    else {
        return Ok(false);
    };
    if labels.len() > 2 {
        *coefficient = coefficient.times(&half())?;
    }
    factors.retain(|factor| !parts.contains(factor));
    factors.push((Atom::SextetLine, labels));
    Ok(true)
}

/// Replaces one commutator by f, or one anticommutator by d if that makes fewer terms, and says whether there was any.
fn join_a_pair(sum: &mut Sum) -> Result<bool> {
    for (factors, coefficient) in sum.0.clone() {
        let lines = factors.iter().enumerate().filter(|factor| factor.1.0 == Atom::Line);
        for (line, at) in
            lines.flat_map(|(line, factor)| (0..factor.1.len().saturating_sub(3)).map(move |at| (line, at)))
        {
            let (a, b) = (factors[line].1[at], factors[line].1[at + 1]);
            let with = |gluons: &[Label], more: Option<Factor>| {
                let mut changed = factors.clone();
                changed[line].1.splice(at..at + 2, gluons.iter().copied());
                changed.extend(more);
                changed.sort();
                changed
            };
            let (swapped, delta) = (with(&[b, a], None), with(&[], Some((Atom::GluonDelta, vec![a, b]))));
            let is_opposite = match sum.0.get(&swapped).filter(|_| a < b) {
                Some(other) if other.equals(&-coefficient.clone())? => true,
                Some(other) if other.equals(&coefficient)? && sum.0.contains_key(&delta) => false,
                _ => continue,
            };
            // Beyond the slots, and the same in terms that can be joined again.
            let summed = Label::Summed(
                usize::MAX - factors.iter().filter(|factor| matches!(factor.0, Atom::F | Atom::D)).count(),
            );
            let atom = if is_opposite { Atom::F } else { Atom::D };
            let per_trace = structure_constant(atom, [0, 1, 2])?.terms.swap_remove(0).1;
            let factor = per_trace.times(&Exact::of_rule(rules::TWO_RING))?.inverse()?;
            sum.add(with(&[summed], Some((atom, vec![a, b, summed]))), coefficient.times(&factor)?);
            if !is_opposite {
                sum.add(
                    delta,
                    coefficient.times(&Exact::of_rule(rules::FIERZ_SINGLET))?.times(&(-2).into())?,
                );
            }
            sum.0.retain(|other, _| *other != factors && *other != swapped);
            return sum.drop_zeros().map(|()| true);
        }
    }
    Ok(false)
}
