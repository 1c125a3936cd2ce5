//! Writes the tensors of groups other than SU(N).

use super::atom::{Atom, structure_constant};
use super::factors::{Factor, Label, Sum};
use super::notation::Notation;
use super::reduction::trace_over_d;
use super::result::Tensor;
use super::vertex::{END, Vertex, half};
use crate::algebra::exact::Exact;
use crate::algebra::invariants::Rep;
use crate::classic::color::{Parton, PartonKind, rules};
use crate::error::{Result, refuse};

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

impl Tensor {
    /// One term's structure, and its coefficient in that notation.
    pub(super) fn named_term(
        &self,
        (factors, coefficient): &(Vec<Factor>, Exact),
        notation: Notation,
    ) -> Result<(String, Exact)> {
        let (mut factors, mut coefficient) = (factors.clone(), coefficient.clone());
        for (atom, _) in &mut factors {
            let (other, number) = match (notation, *atom) {
                (Notation::FormCalc, Atom::D) => (Atom::Symmetrised(Rep::Quark), trace_over_d()?),
                (Notation::ColorFull, Atom::GluonDelta) => (Atom::Trace, Exact::of_rule(rules::TWO_RING)),
                _ => continue,
            };
            (*atom, coefficient) = (other, coefficient.times(&number.inverse()?)?);
        }
        let text = if notation == Notation::ColorFull {
            self.in_brackets(&factors)
        } else {
            self.product_text(&factors, notation, false)
        };
        Ok((text?, coefficient))
    }

    fn in_brackets(&self, factors: &[Factor]) -> Result<String> {
        let (free, mut summed, mut text) = (self.numbering().legs, Vec::new(), String::from("["));
        let highest = free.iter().copied().fold(0, Parton::max);
        for (atom, labels) in factors {
            let mut numbers = Vec::from_iter(labels.iter().map(|label| match *label {
                Label::Free(leg) => free[leg].to_string(),
                Label::Summed(_) => {
                    summed.extend((!summed.contains(label)).then_some(*label));
                    (i64::from(highest)
                        + 1
                        + summed.iter().take_while(|&other| other != label).count() as i64)
                        .to_string()
                }
            }));
            let [open, close] = match atom {
                Atom::Line => {
                    numbers[..labels.len() - 1].rotate_right(1);
                    ["{", "}"]
                }
                Atom::Trace => ["(", ")"],
                Atom::F => ["f(", ")"],
                Atom::D => ["d(", ")"],
                _ => refuse!(
                    Invalid,
                    "the answer has a symmetrised trace, which ColorFull's notation lacks: ask in another one, such as Tr(1,2,3,4)"
                ),
            };
            text.extend([open, &numbers.join(","), close]);
        }
        Ok(text + "]")
    }
}
