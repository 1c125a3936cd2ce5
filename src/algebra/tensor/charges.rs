//! From an expression that has colour charges to an operator.

use super::atom::Atom;
use super::builder::Builder;
use super::contractor::Contractor;
use super::expression::{Expression, GivenValues};
use super::node::{Node, Shape};
use crate::algebra::exact::Exact;
use crate::algebra::operator::{Operator, Terms, contracted_charges};
use crate::classic::Parton;
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// The most charges whose indices are summed with each other.
const MAX_CHARGES: usize = 10;
const MAX_POWER: i32 = 1000;

/// One product of charges. In the node, each has become a delta that leads to a free index, in their order.
type Choice = (Vec<Parton>, Node);

fn has_charges(node: &Node) -> bool {
    match &node.shape {
        Shape::Scalar(_) => false,
        Shape::Atom { atom, .. } => matches!(atom, Atom::Charge(_)),
        Shape::Product { factors: parts, .. } | Shape::Sum(parts) => parts.iter().any(has_charges),
        Shape::Power(base, _) => has_charges(base),
    }
}

impl Expression {
    /// It must have no free index.
    pub(crate) fn into_operator(mut self) -> Result<Operator> {
        self.builder.three_colours.refuse("and an operator cannot have one")?;
        if self.given != GivenValues::default() {
            refuse!(Invalid, "an operator cannot have a rule for Nc or TR", cure: "give `nc` and `tr`");
        }
        let partons = std::mem::take(&mut self.builder.charged_partons);
        Ok(Operator { terms: self.builder.closed(&self.root)?, partons })
    }
}

impl Builder {
    /// The operator of a node without free indices.
    fn closed(&mut self, node: &Node) -> Result<Terms<Exact>> {
        match &node.shape {
            Shape::Scalar(scalar) => Ok(Terms::of_factors(scalar.clone(), Vec::new())),
            Shape::Atom { .. } => self.contracted(std::slice::from_ref(node)),
            _ if !has_charges(node) => self.contracted(std::slice::from_ref(node)),
            Shape::Sum(terms) => {
                let terms = terms.iter().map(|term| Ok(self.closed(term)?.0)).collect::<Result<Vec<_>>>()?;
                Ok(Terms(terms.into_iter().flatten().collect()))
            }
            Shape::Power(_, power) if *power > MAX_POWER => {
                refuse!(TooLarge, "an operator stands to the power {power}, but the limit is {MAX_POWER}")
            }
            Shape::Power(base, power) => Ok(self.closed(base)?.raised_to(power.unsigned_abs())),
            Shape::Product { factors, .. } => {
                let (mut product, mut rest) = (Terms::of_factors(Exact::one(), Vec::new()), &factors[..]);
                while !rest.is_empty() {
                    // The fewest factors that leave no index open.
                    let (mut open, mut count) = (Vec::new(), 0);
                    while count == 0 || (!open.is_empty() && count < rest.len()) {
                        for name in rest[count].free.iter().map(|index| index.0.name) {
                            match open.iter().position(|&known| known == name) {
                                Some(at) => _ = open.swap_remove(at),
                                None => open.push(name),
                            }
                        }
                        count += 1;
                    }
                    product = product.times(match rest.split_off(..count).unwrap_or_default() {
                        [only] if !only.has_free_indices() => self.closed(only)?,
                        joined => self.contracted(joined)?,
                    })?;
                }
                Ok(product)
            }
        }
    }

    /// The operator of some factors that sum their indices with each other.
    fn contracted(&mut self, factors: &[Node]) -> Result<Terms<Exact>> {
        let (partons, nodes): (Vec<_>, Vec<_>) =
            self.choices_in(factors)?.into_iter().map(|choice| (choice.0, (0, choice.1))).unzip();
        let tensors = Contractor::default().contract_all(self, &nodes, &|_, tensor| tensor)?;
        let traces = tensors
            .iter()
            .map(|tensor| tensor.structures(&tensor.numbering()))
            .collect::<Result<Vec<_>>>()?;
        contracted_charges(partons.into_iter().zip(traces))
    }

    /// Multiplies out the sums that have charges.
    fn choices(&mut self, node: &Node) -> Result<Vec<Choice>> {
        Ok(match &node.shape {
            Shape::Atom { atom: Atom::Charge(parton), indices, .. } => {
                let gluon = self.unwritten_index(indices[0].at)?;
                vec![(vec![*parton], self.atom(Atom::GluonDelta, vec![indices[0], gluon])?)]
            }
            Shape::Product { factors, .. } if has_charges(node) => self.choices_in(factors)?,
            Shape::Power(base, power) if has_charges(base) => {
                self.choices_in(&vec![Node::clone(base); (*power as usize).min(MAX_CHARGES)])?
            }
            Shape::Sum(terms) if has_charges(node) => {
                terms.iter().map(|term| self.choices(term)).collect::<Result<Vec<_>>>()?.concat()
            }
            _ => vec![(Vec::new(), node.clone())],
        })
    }

    fn choices_in(&mut self, factors: &[Node]) -> Result<Vec<Choice>> {
        let mut products = vec![(Vec::new(), Vec::new())];
        for factor in factors {
            let choices = self.choices(factor)?;
            let count = products.len().saturating_mul(choices.len());
            memory::require(400.0 * count as f64 * factors.len() as f64, || {
                format!("{count} products of charges")
            })?;
            let longer = |((partons, nodes), (more, node)): (&(Vec<Parton>, Vec<Node>), &Choice)| {
                ([&partons[..], more].concat(), [&nodes[..], &[node.clone().bracketed()]].concat())
            };
            products = products
                .iter()
                .flat_map(|product| choices.iter().map(move |next| (product, next)))
                .map(longer)
                .collect();
            if products.iter().any(|product| product.0.len() > MAX_CHARGES) {
                refuse!(
                    TooLarge,
                    "more than {MAX_CHARGES} charges stand within one sum over indices, which is the limit"
                );
            }
        }
        products.into_iter().map(|(partons, nodes)| Ok((partons, self.product(nodes)?))).collect()
    }
}
