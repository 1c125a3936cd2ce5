//! Writes each named tensor in terms of quark lines.

use super::atom::{Atom, Epsilon, Fresh, Pieces, add_chain, quark_generator, structure_constant};
use super::kinds::IndexKind::{self, Antiquark, Antisextet, Gluon, Quark, Sextet};
use super::sweep::Fierz;
use super::symmetrised;
use super::vertex::{END, Index, Links, Slot, Vertex, half};
use crate::algebra::exact::Exact;
use crate::classic::{PartonKind, rules};
use crate::error::Result;

impl Atom {
    /// Adds it as vertices of a few slots each, so that a sweep can go anywhere between them. `first` is the kind of
    /// its first index.
    pub(super) fn add_to(
        self,
        pieces: &mut Pieces,
        indices: &[Index],
        first: IndexKind,
        fresh: &mut Fresh,
        fierz: Fierz,
    ) -> Result<()> {
        let pair = |sextet: Index| [sextet, sextet + 1];
        let vertex = match (self, indices, first) {
            (Self::Epsilon | Self::EpsilonBar, &[i, j, k], _) => {
                pieces.epsilons.push(Epsilon { is_bar: self == Self::EpsilonBar, indices: [i, j, k] });
                return Ok(());
            }
            (Self::F | Self::D, &[a, b, c], _) => structure_constant(self, [a, b, c])?,
            (Self::Symmetrised(rep), gluons, _) => symmetrised::vertex(rep, gluons, fierz)?,
            (Self::K6, &[m, i, j], _) => symmetriser(pair(m), [i, j]),
            (Self::K6Bar, &[n, i, j], _) => symmetriser([i, j], pair(n)),
            (Self::Trace, [], _) => Vertex::scalar(Exact::of_rule(rules::EMPTY_RING)),
            (Self::Trace, gluons, _) => {
                return add_chain(pieces, gluons, [fresh.take(); 2], fresh, quark_generator);
            }
            (Self::Line, &[_, .., i, j], _) => {
                return add_chain(pieces, &indices[..indices.len() - 2], [i, j], fresh, quark_generator);
            }
            (Self::SextetLine, &[_, .., m, n], _) => {
                return add_chain(pieces, &indices[..indices.len() - 2], [m, n], fresh, sextet_generator);
            }
            (_, &[a, b], Gluon) => Vertex::gluon_delta(a, b)?,
            (_, &[i, j], Quark) | (_, &[j, i], Antiquark) => Vertex::line(i, None, j),
            (_, &[m, n], Sextet) | (_, &[n, m], Antisextet) => symmetriser(pair(m), pair(n)),
            _ => unreachable!("the number of indices has been checked"),
        };
        pieces.vertices.push(vertex);
        Ok(())
    }
}

fn symmetriser(quarks: [Index; 2], antiquarks: [Index; 2]) -> Vertex {
    Vertex::permutations(&quarks, &antiquarks, [half(), half()])
}

/// The gluon stands on either of the two lines.
fn sextet_generator(sextet: Index, gluon: Index, antisextet: Index) -> Vertex {
    let Vertex { mut slots, terms } = symmetriser([sextet, sextet + 1], [antisextet, antisextet + 1]);
    let slot = slots.len() as u16;
    slots.push(Slot { index: gluon, kind: PartonKind::Gluon });
    let on_line = |((links, factor), quark): (&(Links, Exact), usize)| {
        let mut links = links.clone();
        links.push(END);
        (links[usize::from(slot)], links[quark]) = (links[quark], slot);
        (links, factor.clone())
    };
    Vertex { slots, terms: terms.iter().flat_map(|term| [(term, 0), (term, 1)]).map(on_line).collect() }
}
