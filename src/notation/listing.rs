//! The text of one basis vector. It shows its notation and its partons' numbers, so it reads back with no option.

use std::fmt::Write;

use super::number::Digits;
use super::print::Printer;
use super::tables::{Notation, Spelling};
use crate::algebra::{Atom, Exact, IndexKind, Name, joined, times};
use crate::basis::{AdjointOrder, ColBasisKind, TensorBasis};
use crate::classic::{Amplitude, Parton, Structure};
use crate::error::Result;

impl Notation {
    /// A tensor of a basis vector, written so that it shows the notation: FORM's gets its prefix.
    /// `name` may give an index another name, as a summed one needs.
    fn spell_on_partons(
        self,
        atom: Atom,
        partons: &[Parton],
        name: impl Fn(Parton) -> Option<String>,
    ) -> String {
        let index = |(at, &parton): (usize, &Parton)| {
            let is_gluon = atom.kind(at, partons.len()) == Some(IndexKind::Gluon);
            name(parton).unwrap_or_else(|| self.name_of_parton(parton, is_gluon))
        };
        let indices = Vec::from_iter(partons.iter().enumerate().map(index));
        let text = self.spell_atom(atom, &indices, true);
        if self == Self::Form && !text.starts_with("cOl") { format!("cOl{text}") } else { text }
    }

    /// A vector as it is stored in a basis of this kind. In all notations but ColorFull's, it must have no summed indices.
    pub(crate) fn spell_amplitude(self, kind: ColBasisKind, amplitude: &Amplitude) -> Result<String> {
        if self == Self::ColorFull {
            let mut printer = Printer::new(Digits::Exact);
            printer.whole_vector(kind, amplitude);
            return Ok(printer.out.trim().into());
        }
        let amplitude = kind.whole_vector(amplitude);
        let term = |structure: &Structure| {
            let lines = structure.lines().iter().filter_map(Atom::of_line);
            let lines = lines.map(|(atom, partons)| self.spell_on_partons(atom, &partons, |_| None));
            let factor =
                Exact::of_polynomial(&structure.total_factor()?)?.spelled_as_factor(self.grammar().style)?;
            Ok(times(&factor, "*", &Vec::from_iter(lines).join("*")))
        };
        let scalar = amplitude.scalar_term();
        scalar.iter().chain(amplitude.terms()).map(term).collect::<Result<Vec<_>>>().map(joined)
    }

    /// The gluons 1, 2, 3, … get the ascending `numbers`.
    pub(crate) fn spell_chain(
        self,
        order: &AdjointOrder,
        index: usize,
        numbers: &[Parton],
    ) -> Result<String> {
        let last = numbers[order.gluons - 1];
        let number = |gluon: Parton| {
            numbers.get(gluon as usize - 1).copied().unwrap_or(last + gluon - order.gluons as Parton)
        };
        let vertices = order.vertices(index)?.map(|gluons| gluons.map(number));
        if self == Self::ColorFull {
            let mut text = String::with_capacity(12 * order.gluons);
            text.push('[');
            vertices.for_each(|[a, b, c]| write!(text, "f({a},{b},{c})").unwrap_or_default());
            return Ok(text + "]");
        }
        let name = |count| if self == Self::Ufo { format!("-{count}") } else { self.summed_index(count) };
        let summed =
            |gluon: Parton| (gluon as usize).checked_sub(last as usize).filter(|&count| count > 0).map(name);
        Ok(Vec::from_iter(vertices.map(|gluons| self.spell_on_partons(Atom::F, &gluons, summed))).join("*"))
    }
}

impl TensorBasis {
    /// A vector with exact coefficients, in ColorFull's notation or in UFO's, which alone has every tensor.
    pub(crate) fn vector_text(&self, index: usize, notation: Notation) -> Result<String> {
        let mut vector = self.vectors[index].clone();
        if self.check_numbering().is_ok() {
            let legs = vector.legs.iter_mut().zip(self.legs());
            legs.for_each(|(leg, (_, parton, _))| leg.0 = Name::Number(parton));
        }
        if self.vectors.iter().all(|vector| vector.is_zero()) {
            return Ok("0 []".into());
        }
        // A lone delta would not read back.
        let spelled = |in_traces| vector.spell(Spelling { notation, in_traces });
        spelled(false).and_then(|text| if text.contains("Identity") { spelled(true) } else { Ok(text) })
    }
}
