//! A tensor in writing.

use std::fmt;

use super::tables::{Notation, Spelling};
use crate::algebra::{
    Atom, Exact, ExactParameters, Factor, GaugeGroup, Label, Name, Quarks, Rep, Tensor, joined, simplest,
    structure_constant, times, trace_over_d, vanishes,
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
    let style = notation.grammar().style;
    let term = |(coefficient, structure): (&Exact, &str)| match structure {
        "" => coefficient.spelled(style),
        _ => Ok(times(&coefficient.spelled_as_factor(style)?, style.times, structure)),
    };
    terms.map(term).collect::<Result<Vec<_>>>().map(joined)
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
        self.three_colours.check(parameters)?;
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

    pub(crate) fn spelled(&self, Spelling { notation, in_traces }: Spelling) -> Result<Vec<Spelled>> {
        if self.is_scalar() {
            return Ok(vec![(String::new(), self.scalar()?, false)]);
        } else if in_traces || matches!(notation, Notation::ColorFull | Notation::FeynCalc) {
            self.require_kinds()?;
        }
        if notation == Notation::ColorFull {
            self.numbering().check()?;
        }
        if !self.group.is_unitary() {
            let is_odd = |(atom, labels): &Factor| {
                matches!(atom, Atom::D | Atom::Symmetrised(Rep::Quark)) && labels.len() % 2 == 1
            };
            let term = |term: &(Vec<Factor>, Exact)| {
                self.named_term(term, notation)
                    .map(|(text, coefficient)| (text, coefficient, term.0.iter().any(is_odd)))
            };
            if in_traces {
                self.group.require_unitary("an answer in traces")?;
            }
            return self.named.iter().map(term).collect();
        }
        let in_traces = in_traces || notation == Notation::FormCalc;
        if notation != Notation::Ufo && self.has_sextets_or_epsilons() {
            refuse!(Invalid, "only the UFO notation has sextets and epsilon tensors");
        }
        if notation == Notation::ColorFull {
            let mut terms = self.structures(&self.numbering())?;
            terms.sort_by(|a, b| a.1.compare(&b.1));
            return Ok(terms
                .into_iter()
                .map(|(coefficient, structure)| (structure.to_string(), coefficient, false))
                .collect());
        }
        let term = |(factors, coefficient): (Vec<Factor>, Exact)| {
            let has_d = factors.iter().any(|factor| factor.0 == Atom::D);
            Ok((self.product_text(&factors, notation, in_traces)?, coefficient, has_d))
        };
        simplest(self, in_traces)?.0.into_iter().map(term).collect()
    }

    fn product_text(&self, factors: &[Factor], notation: Notation, in_traces: bool) -> Result<String> {
        let are_numbers =
            notation == Notation::Ufo && self.legs.iter().all(|leg| matches!(leg.0, Name::Number(_)));
        let candidate = |count: i32| {
            if are_numbers { Name::Number(-count) } else { Name::Word(format!("x{count}").into()) }
        };
        let mut unused = (1..).map(candidate).filter(|name| self.legs.iter().all(|leg| leg.0 != *name));
        let (mut summed, mut texts) = (Vec::<(Label, String)>::new(), Vec::new());
        for (atom, labels) in factors {
            let is_left_out =
                |label: &&Label| matches!(label, Label::Free(leg) if self.legs[*leg].0 >= Name::Row);
            let left_out = labels.iter().filter(is_left_out).count();
            if left_out == 1 || (left_out > 0 && notation != Notation::FeynCalc) {
                refuse!(
                    Invalid,
                    "the result needs the indices of its SUNT matrices: write them as SUNTF[{{a}},i,j]"
                );
            }
            let mut text_of = |label: &Label| match (label, summed.iter().find(|known| known.0 == *label)) {
                (Label::Free(leg), _) => self.legs[*leg].0.to_string(),
                (_, Some(known)) => known.1.clone(),
                _ => {
                    let name = unused.next().map(|name| name.to_string()).unwrap_or_default();
                    summed.push((*label, name.clone()));
                    name
                }
            };
            let indices = Vec::from_iter(labels.iter().map(&mut text_of));
            texts.push(if left_out > 0 {
                notation.spell_matrices(&indices[..indices.len() - 2])
            } else {
                let is_lone =
                    matches!(labels[..], [Label::Free(leg), ..] if self.lone.contains(&self.legs[leg].0));
                notation.spell_atom(*atom, &indices, in_traces && !is_lone)
            });
        }
        texts.retain(|text| !text.is_empty());
        Ok(texts.join(notation.grammar().style.times))
    }

    /// One term's structure, and its coefficient in that notation, for a group other than SU(N).
    fn named_term(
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
