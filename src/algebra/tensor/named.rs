//! Turns the lines of SO(N) and Sp(N) into named tensors.

use super::atom::{Atom, structure_constant};
use super::factors::{Label, Sum};
use super::vertex::{END, Vertex, half};
use crate::algebra::exact::Exact;
use crate::classic::{PartonKind, rules};
use crate::error::Result;

/// The result of a sweep in SO(N) or Sp(N), in which a trace of three gluons is an f.
pub(super) fn of_unoriented(vertex: Vertex) -> Result<Sum> {
    let (mut sum, is_gluon) = (Sum::default(), |slot: usize| vertex.slots[slot].kind == PartonKind::Gluon);
    let ring_over_f =
        structure_constant(Atom::F, [0, 1, 2])?.terms.swap_remove(0).1.inverse()?.times(&half())?;
    for (links, coefficient) in &vertex.terms {
        let (mut factors, mut coefficient, mut is_seen) =
            (Vec::new(), coefficient.clone(), vec![false; links.len()]);
        let starts = (0..links.len()).filter(|&slot| !is_gluon(slot) && links[slot] != END);
        for first in starts.chain((0..links.len()).filter(|&slot| is_gluon(slot))) {
            let slots =
                std::iter::successors(Some(first), |&slot| (links[slot] != END).then(|| links[slot].into()));
            let mut line = Vec::from_iter(
                slots.take_while(|&slot| !std::mem::replace(&mut is_seen[slot], true)).map(Label::Free),
            );
            let (atom, number) = match line.len() {
                0 => continue,
                count if !is_gluon(first) => {
                    line[..count - 1].rotate_left(1);
                    (Atom::Line, Exact::one())
                }
                2 => (Atom::GluonDelta, Exact::of_rule(rules::TWO_RING)),
                3 => (Atom::F, ring_over_f.clone()),
                _ => (Atom::Trace, Exact::one()),
            };
            coefficient = coefficient.times(&number)?;
            factors.push((atom, line));
        }
        sum.add(factors, coefficient);
    }
    Ok(sum)
}
