//! Exact components in a standard basis, which follow from the coefficients of some structures with no linear system.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{AdjointOrder, ColBasisKind, TraceOrder};
use crate::algebra::{Combination, Exact};
use crate::classic::{Parton, QuarkLine, Structure, rules};
use crate::error::Result;
use crate::runtime::memory;

type Terms = Vec<(Exact, Structure)>;

fn what() -> String {
    "the components of a tensor".into()
}

impl TraceOrder {
    /// The components of a sum of structures, and what is left of it without them.
    pub(crate) fn read_off(&self, terms: Terms) -> Result<(Combination, Terms)> {
        let (mut shares, mut rest) = (memory::reserved(terms.len(), what)?, Vec::new());
        if self.kind() == ColBasisKind::Trace {
            for (coefficient, structure) in terms {
                match self.index_of(&structure) {
                    Some(index) => shares.push((index as u32, coefficient)),
                    None => memory::push(&mut rest, (coefficient, structure), what)?,
                }
            }
            return Ok((Combination::collected(shares.into_iter().map(Ok))?, rest));
        }
        // A vector has both directions of its trace, which for two gluons are the same. The tensor may have only one.
        let signed = |value: &Exact| {
            if rules::conjugation_sign(self.gluons()) < 0 { -value.clone() } else { value.clone() }
        };
        for (coefficient, structure) in &terms {
            let reversed =
                || Some((self.index_of_ordered(&structure.reversed())? as u32, signed(coefficient)));
            shares.extend(
                self.index_of(structure).map(|index| (index as u32, coefficient.clone())).or_else(reversed),
            );
        }
        let (half, mut rest) = (Exact::from(2).inverse()?, terms);
        let shares = Combination::collected(shares.into_iter().map(Ok))?.try_map(|sum| sum.times(&half))?;
        for (index, share) in &shares.0 {
            let (trace, share) = (self.vector(*index as usize)?, -share.clone());
            memory::grow(&mut rest, 2, what)?;
            rest.extend([(signed(&share), trace.reversed()), (share, trace)]);
        }
        Ok((shares, rest))
    }
}

/// A multiple of a trace that ends in the last gluon.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TraceTerm {
    /// The other gluons, in four bits each and with the first one lowest.
    word: u64,
    /// The place of a coefficient in a list, and how many times it stands here.
    coefficient: u32,
    count: i64,
}

fn collected(mut terms: Vec<TraceTerm>) -> Vec<TraceTerm> {
    terms.sort_unstable();
    terms.dedup_by(|term, kept| {
        let is_alike = (term.word, term.coefficient) == (kept.word, kept.coefficient);
        kept.count += if is_alike { term.count } else { 0 };
        is_alike
    });
    terms.retain(|term| term.count != 0);
    terms
}

/// Takes the first `length` gluons of each word for nested commutators, [[1,a],b]…, and multiplies them out. The words are
/// sorted, and agree beyond those gluons. Those that end alike share their last commutator.
fn multiplied_out(chains: &[TraceTerm], length: u32) -> Result<Vec<TraceTerm>> {
    if length == 1 {
        return Ok(chains.iter().map(|&chain| TraceTerm { word: chain.word & 15, ..chain }).collect());
    }
    let (shift, mut terms) = (4 * (length - 1), Vec::new());
    for alike in chains.chunk_by(|a, b| a.word >> shift == b.word >> shift) {
        let (gluon, inner) = (alike[0].word >> shift & 15, multiplied_out(alike, length - 1)?);
        memory::grow(&mut terms, 2 * inner.len(), what)?;
        for term in inner {
            terms.push(TraceTerm { word: term.word | gluon << shift, ..term });
            terms.push(TraceTerm { word: term.word << 4 | gluon, count: -term.count, ..term });
        }
    }
    Ok(collected(terms))
}

impl AdjointOrder {
    /// The components of a sum of structures, and what is left of it without them. A chain is a trace of nested commutators, of
    /// which only one term starts with the first gluon and ends with the last. There are at most 15 gluons.
    pub(crate) fn read_off(&self, terms: Terms) -> Result<(Combination, Terms)> {
        let (last, mut coefficients) = (self.gluons as Parton, IndexSet::<Exact, FxBuildHasher>::default());
        let (mut traces, mut rest) = (memory::reserved(terms.len(), what)?, Vec::new());
        for (coefficient, structure) in terms {
            let [QuarkLine { partons, .. }] = structure.lines() else {
                memory::push(&mut rest, (coefficient, structure), what)?;
                continue;
            };
            let (before, after) =
                partons.split_at(partons.iter().position(|&gluon| gluon == last).unwrap_or(0));
            let word = after[1..].iter().chain(before).rfold(0, |word, &gluon| word << 4 | gluon as u64);
            // A tree of f's has one coefficient and its negative, so all that follows is done in integers.
            let (coefficient, count) = match coefficients.get_index_of(&coefficient) {
                Some(place) => (place, 1),
                None => {
                    memory::grow(&mut coefficients, 1, what)?;
                    (coefficients.insert_full(-coefficient).0, -1)
                }
            };
            traces.push(TraceTerm { word, coefficient: coefficient as u32, count });
        }
        let gluons = |&TraceTerm { word, .. }: &TraceTerm| {
            (0..last - 1).map(move |at| (word >> (4 * at) & 15) as Parton).chain([last])
        };
        let value = |term: &TraceTerm| coefficients[term.coefficient as usize].times(&term.count.into());
        let chains = collected(traces.iter().filter(|term| term.word & 15 == 1).copied().collect());
        let expanded = multiplied_out(&chains, last as u32 - 1)?;
        memory::grow(&mut traces, expanded.len(), what)?;
        traces.extend(expanded.iter().map(|&term| TraceTerm { count: -term.count, ..term }));
        for term in &collected(traces) {
            memory::push(&mut rest, (value(term)?, QuarkLine::closed(gluons(term)).into()), what)?;
        }
        // Each commutator is i times an f, and the last trace of two is TR.
        let norm = Exact::i().power(last - 2)?.times(&Exact::of_rule(rules::TWO_RING))?;
        let share = |chain| {
            let index = self
                .index_of(&Vec::from_iter(gluons(chain)))
                .expect("it runs from the first gluon to the last");
            Ok((index as u32, value(chain)?.times(&norm)?))
        };
        Ok((Combination::collected(chains.iter().map(share))?, rest))
    }
}
