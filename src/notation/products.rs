//! One term of an answer: its tensors with the names of their indices, in a notation or in LaTeX.

use rustc_hash::FxHashSet;

use super::tables::{Notation, has_order_of_ufo};
use crate::algebra::{Atom, Factor, IndexKind, Label, Name, Rep, Syntax, Tensor, tokens};
use crate::error::{Result, refuse};

/// A tensor in an answer.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedTensor {
    atom: Atom,
    /// A product of FeynCalc's matrices has only its gluons.
    indices: Vec<String>,
    is_matrix: bool,
    /// Whether it is a delta whose kind is open.
    is_lone: bool,
}

impl NamedTensor {
    /// Its name in UFO's notation, or `SUNT` for a product of generators whose quark indices are not written.
    pub fn name(&self) -> &'static str {
        if self.is_matrix { "SUNT" } else { Notation::Ufo.function_for(self.atom, &self.indices, false).0 }
    }

    /// Its indices, in the order of UFO's notation.
    pub fn indices(&self) -> &[String] {
        &self.indices
    }

    fn to_latex(&self) -> String {
        let indices = Vec::from_iter(self.indices.iter().map(|index| Syntax::Latex.index(index)));
        let generators = |letter: &str, gluons: &[String]| {
            Vec::from_iter(gluons.iter().map(|gluon| format!("{letter}^{{{gluon}}}"))).join(" ")
        };
        let (all, (gluons, ends)) = (indices.join("\\,"), indices.split_at(indices.len().saturating_sub(2)));
        let letter = match self.atom {
            _ if self.is_matrix => return generators("T", &indices),
            Atom::Trace => return format!("\\operatorname{{tr}}({})", generators("T", &indices)),
            Atom::Line | Atom::SextetLine if !gluons.is_empty() => {
                let letter = if self.atom == Atom::Line { "T" } else { "T_6" };
                return format!("({})_{{{}}}", generators(letter, gluons), ends.join("\\,"));
            }
            Atom::F => "f^",
            Atom::D => "d^",
            Atom::Symmetrised(Rep::Quark) => "d_R^",
            Atom::Symmetrised(Rep::Adjoint) => "d_A^",
            Atom::Epsilon => "\\epsilon_",
            Atom::EpsilonBar => "\\bar\\epsilon_",
            Atom::K6 => "K_",
            Atom::K6Bar => "\\bar K_",
            _ => "\\delta_",
        };
        format!("{letter}{{{all}}}")
    }
}

pub(super) fn latex_of(product: &[NamedTensor]) -> String {
    Vec::from_iter(product.iter().map(NamedTensor::to_latex).filter(|text| !text.is_empty())).join(" \\, ")
}

/// Gives the indices of a tensor's terms their names in one notation.
pub(super) struct Namer<'a> {
    tensor: &'a Tensor,
    notation: Notation,
    pub(super) legs: Vec<String>,
    /// What a summed index must not be called.
    taken: FxHashSet<&'a str>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(tensor: &'a Tensor, notation: Notation) -> Self {
        let coefficients = tensor.coefficients().chain(tensor.named.iter().map(|term| &term.1));
        let words = coefficients.flat_map(|coefficient| {
            coefficient.carried_texts().flat_map(tokens).chain(coefficient.symbols())
        });
        let taken = FxHashSet::from_iter(words.filter(|word| word.starts_with(char::is_alphabetic)));
        let name = |(name, kind): &(Name, IndexKind)| match name {
            _ if tensor.fixed_colour(name).is_some() => name.to_string(),
            Name::Number(parton) => {
                let mut text = notation.name_of_parton(*parton, *kind == IndexKind::Gluon);
                let is_taken = |text: &str| {
                    taken.contains(text) || tensor.legs.iter().any(|leg| leg.0 == Name::Word(text.into()))
                };
                while is_taken(&text) {
                    text.insert(0, 'x');
                }
                text
            }
            _ => notation.grammar().style.syntax.index(&name.to_string()),
        };
        Self { tensor, notation, legs: tensor.legs.iter().map(name).collect(), taken }
    }

    pub(super) fn named(&self, factors: &[Factor]) -> Result<Vec<NamedTensor>> {
        let Tensor { legs, lone, .. } = self.tensor;
        let are_numbers =
            self.notation == Notation::Ufo && legs.iter().all(|leg| matches!(leg.0, Name::Number(_)));
        let candidate = |count: usize| match self.notation {
            Notation::Ufo if are_numbers => format!("-{count}"),
            notation => notation.summed_index(count),
        };
        let is_unused =
            |name: &String| !self.legs.contains(name) && !self.taken.contains(name.trim_end_matches('?'));
        let (mut unused, mut summed) =
            ((1..).map(candidate).filter(is_unused), Vec::<(Label, String)>::new());
        let named = |(atom, labels): &Factor| {
            let is_left_out = |label: &&Label| matches!(label, Label::Free(leg) if legs[*leg].0 >= Name::Row);
            let left_out = labels.iter().filter(is_left_out).count();
            if left_out == 1 {
                return needs_indices();
            }
            let name = |label: &Label| match (label, summed.iter().find(|known| known.0 == *label)) {
                (Label::Free(leg), _) => self.legs[*leg].clone(),
                (_, Some(known)) => known.1.clone(),
                _ => {
                    let name = unused.next().unwrap_or_default();
                    summed.push((*label, name.clone()));
                    name
                }
            };
            let indices = labels[..labels.len() - left_out].iter().map(name).collect();
            let is_lone = matches!(labels[..], [Label::Free(leg), ..] if lone.contains(&legs[leg].0));
            Ok(NamedTensor { atom: *atom, indices, is_matrix: left_out > 0, is_lone })
        };
        factors.iter().map(named).collect()
    }

    /// With `shows_kinds`, a delta is written so that it shows whether it is a quark's or a gluon's.
    pub(super) fn text(&self, factors: &[Factor], shows_kinds: bool) -> Result<String> {
        let (notation, mut traces, mut texts) = (self.notation, [0; 2], Vec::new());
        for NamedTensor { atom, indices, is_matrix, is_lone } in self.named(factors)? {
            texts.push(match (notation, atom, &indices[..]) {
                (Notation::FeynCalc, ..) if is_matrix => notation.spell_matrices(&indices),
                _ if is_matrix => return needs_indices(),
                (Notation::Form, Atom::Symmetrised(rep), _) => {
                    traces[rep as usize] += 1;
                    let vector = format!("cOlp{}{}", ["R", "A"][rep as usize], traces[rep as usize]);
                    Vec::from_iter(indices.iter().map(|index| format!("{vector}({index})"))).join("*")
                }
                // FORM's T gets its prefix where it would otherwise read back as UFO's.
                (Notation::Form, Atom::Line, [gluons @ .., last, i, j])
                    if has_order_of_ufo([i, gluons.last().unwrap_or(j), last]) =>
                {
                    format!("cOl{}", notation.spell_atom(atom, &indices, true))
                }
                _ => notation.spell_atom(atom, &indices, shows_kinds && !is_lone),
            });
        }
        texts.retain(|text| !text.is_empty());
        Ok(texts.join(notation.grammar().style.times))
    }
}

fn needs_indices<T>() -> Result<T> {
    refuse!(Invalid, "the result needs the indices of its SUNT matrices: write them as SUNTF[{{a}},i,j]")
}
