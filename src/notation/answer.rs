//! A tensor in writing.

use std::fmt;

use super::products::{NamedTensor, Namer, latex_of};
use super::tables::{Notation, Spelling};
use crate::algebra::{
    Atom, Exact, ExactParameters, Factor, GaugeGroup, IndexKind, Label, Quarks, Rep, Speller, Style, Tensor,
    simplest, structure_constant, trace_over_d, vanishes,
};
use crate::classic::{Parton, rules};
use crate::error::{Result, refuse};

/// One term of an [`Answer`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AnswerTerm {
    /// The product of tensors. It is empty in a scalar.
    pub structure: String,
    /// What multiplies it.
    pub coefficient: Exact,
    /// The coefficient's value, or 0 if the structure or the whole answer vanishes at this Nc.
    pub value: Exact,
}

/// A [colour factor](crate::ColorFactor) as one would write it by hand, for any Nc and for one. Both forms read back.
#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    terms: Vec<AnswerTerm>,
    symbolic: String,
    value: Option<String>,
    is_scalar: bool,
}

/// A structure, its coefficient, and whether it has a d or another symmetrised trace of an odd number of gluons.
type Spelled = (String, Exact, bool);

impl Answer {
    pub(crate) fn new(
        terms: Vec<AnswerTerm>,
        has_values: bool,
        is_scalar: bool,
        notation: Notation,
    ) -> Result<Self> {
        let symbolic = sum_text(terms.iter().map(|term| (&term.coefficient, &*term.structure)), notation)?;
        // Scripts may count the terms of ColorFull's notation, so there the zeros stay unless all are.
        let keeps_zeros = notation == Notation::ColorFull && terms.iter().any(|term| !term.value.is_zero());
        let shown = terms.iter().filter(|term| keeps_zeros || !term.value.is_zero());
        let value = has_values
            .then(|| sum_text(shown.map(|term| (&term.value, &*term.structure)), notation))
            .transpose()?;
        Ok(Self { terms, symbolic, value, is_scalar })
    }

    /// The terms. A scalar has exactly one, and so has zero.
    pub fn terms(&self) -> &[AnswerTerm] {
        &self.terms
    }

    /// Whether it has no free indices, or vanishes for every Nc.
    pub fn is_scalar(&self) -> bool {
        self.is_scalar
    }

    /// The whole sum in Nc and TR.
    pub fn symbolic(&self) -> &str {
        &self.symbolic
    }

    /// The whole sum with the values of Nc and TR. An answer in Casimirs has none, unless a group is given.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }
}

/// Both forms, on one line for a scalar and on two otherwise.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbolic)?;
        self.value
            .iter()
            .try_for_each(|value| write!(f, "{}= {value}", if self.is_scalar { " " } else { "\n" }))
    }
}

fn sum_text<'a>(terms: impl Iterator<Item = (&'a Exact, &'a str)>, notation: Notation) -> Result<String> {
    Speller::new(notation.grammar().style).sum(terms)
}

impl Tensor {
    /// Whether it has no free indices, or vanishes for every Nc.
    pub(crate) fn is_scalar(&self) -> bool {
        self.legs.is_empty() || self.is_zero()
    }

    /// The sum in Nc and TR, as [`Answer::symbolic`] has it.
    pub(crate) fn spell(&self, spelling: Spelling) -> Result<String> {
        sum_text(self.spelled(spelling)?.iter().map(|term| (&term.1, &*term.0)), spelling.notation)
    }

    /// The terms with the values of their coefficients, as [`Answer::terms`] has them.
    pub(crate) fn values(&self, spelling: Spelling, parameters: &ExactParameters) -> Result<Vec<AnswerTerm>> {
        if !self.group.is_unitary() {
            return self.values_in(spelling, self.group.with_nc(&parameters.nc())?, &parameters.tr());
        }
        self.group.require_parameters(parameters)?;
        self.check_values(parameters)?;
        let spelled = self.spelled(spelling)?;
        // A sum of lone deltas that vanishes for quarks need not vanish for gluons.
        let all_vanish = !self.is_scalar()
            && self.lone.is_empty()
            && vanishes(&self.structures(&self.numbering())?, parameters)?;
        let d_vanishes = spelled.iter().any(|term| term.2) && {
            let d = structure_constant(Atom::D, [0, 1, 2])?;
            let traces = d.terms.iter().map(|term| (term.1.clone(), d.structure(&term.0, &[1, 2, 3])));
            vanishes(&Vec::from_iter(traces), parameters)?
        };
        let term = |(structure, coefficient, has_d): Spelled| {
            let value = coefficient.value(parameters)?;
            let value = if all_vanish || (has_d && d_vanishes) { Exact::zero() } else { value };
            Ok(AnswerTerm { structure, coefficient, value })
        };
        spelled.into_iter().map(term).collect()
    }

    /// The terms with their values in `group`, which must be of the tensor's family unless that is [`GaugeGroup::ANY`].
    /// The values keep Nc if the group leaves it open. In `ANY` they are the coefficients themselves.
    pub(crate) fn values_in(
        &self,
        spelling: Spelling,
        group: GaugeGroup,
        tr: &Exact,
    ) -> Result<Vec<AnswerTerm>> {
        self.group.require_member(group)?;
        match group.unitary_parameters(tr)? {
            Some(parameters) if self.group.is_unitary() => return self.values(spelling, &parameters),
            _ => self.three_colours.refuse(&format!("but the group is {group}"))?,
        }
        let term = |(structure, coefficient, is_odd): Spelled| {
            let value = match () {
                _ if group == GaugeGroup::ANY => coefficient.clone(),
                _ if is_odd && group.quarks() != Quarks::Any => Exact::zero(),
                _ => group.value(&coefficient, tr)?,
            };
            Ok(AnswerTerm { structure, coefficient, value })
        };
        self.spelled(spelling)?.into_iter().map(term).collect()
    }

    pub(crate) fn spelled(&self, spelling: Spelling) -> Result<Vec<Spelled>> {
        let Spelling { notation, in_traces } = spelling;
        if self.is_scalar() {
            return Ok(vec![(String::new(), self.scalar()?, false)]);
        } else if in_traces || matches!(notation, Notation::ColorFull | Notation::FeynCalc) {
            self.require_kinds()?;
        }
        if notation != Notation::Ufo && self.has_sextets_or_epsilons() {
            refuse!(Invalid, "only the UFO notation has sextets and epsilon tensors");
        } else if notation == Notation::ColorFull {
            self.numbering().check()?;
        }
        if notation == Notation::ColorFull && self.group.is_unitary() {
            let mut terms = self.structures(&self.numbering())?;
            terms.sort_by(|a, b| a.1.compare(&b.1));
            return Ok(terms
                .into_iter()
                .map(|(coefficient, structure)| (structure.to_string(), coefficient, false))
                .collect());
        }
        let in_traces = in_traces || (notation == Notation::FormCalc && self.group.is_unitary());
        let (namer, is_odd) = (Namer::new(self, notation), |(atom, labels): &Factor| {
            matches!(atom, Atom::D | Atom::Symmetrised(Rep::Quark)) && labels.len() % 2 == 1
        });
        let term = |(mut factors, mut coefficient): (Vec<Factor>, Exact)| {
            // The tensors that a notation lacks are multiples of others.
            for (atom, _) in &mut factors {
                let (other, number) = match (notation, *atom) {
                    (Notation::FormCalc | Notation::Form, Atom::D) => {
                        (Atom::Symmetrised(Rep::Quark), trace_over_d()?)
                    }
                    (Notation::ColorFull, Atom::GluonDelta) => (Atom::Trace, Exact::of_rule(rules::TWO_RING)),
                    _ => continue,
                };
                (*atom, coefficient) = (other, coefficient.times(&number.inverse()?)?);
            }
            let text = if notation == Notation::ColorFull {
                self.in_brackets(&factors)
            } else {
                namer.text(&factors, in_traces)
            };
            Ok((text?, coefficient, factors.iter().any(is_odd)))
        };
        self.factors(in_traces)?.into_iter().map(term).collect()
    }

    /// The terms in the tensors that a person would choose.
    fn factors(&self, in_traces: bool) -> Result<Vec<(Vec<Factor>, Exact)>> {
        if self.is_scalar() {
            return Ok(vec![(Vec::new(), self.scalar()?)]);
        } else if in_traces {
            self.group.require_unitary("an answer in traces")?;
        }
        Ok(if self.group.is_unitary() {
            simplest(self, in_traces)?.0.into_iter().collect()
        } else {
            self.named.clone()
        })
    }

    /// Each product of tensors, with its coefficient.
    pub(crate) fn products(&self, in_traces: bool) -> Result<Vec<(Vec<NamedTensor>, Exact)>> {
        if in_traces {
            self.require_kinds()?;
        }
        let namer = Namer::new(self, Notation::Ufo);
        self.factors(in_traces)?
            .into_iter()
            .map(|(factors, coefficient)| Ok((namer.named(&factors)?, coefficient)))
            .collect()
    }

    pub(crate) fn to_latex(&self, in_traces: bool) -> Result<String> {
        let products = self.products(in_traces)?;
        Speller::new(Style::LATEX)
            .sum(products.iter().map(|(product, coefficient)| (coefficient, latex_of(product))))
    }

    /// The free indices as a notation spells them, or else as they were written. A lone delta's have no kind.
    pub(crate) fn indices(&self, notation: Option<Notation>) -> Vec<(String, Option<IndexKind>)> {
        let written = || self.legs.iter().map(|leg| leg.0.to_string()).collect();
        let legs = notation
            .map_or_else(written, |notation| Namer::new(self, notation).legs)
            .into_iter()
            .zip(&self.legs);
        let free = legs.filter(|(_, leg)| self.fixed_colour(&leg.0).is_none());
        free.map(|(text, (name, kind))| (text, (!self.lone.contains(name)).then_some(*kind))).collect()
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
