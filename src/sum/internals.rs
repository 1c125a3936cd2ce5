//! Lets the tests run each method by itself, in each vector width.

use super::ColorSum;
use super::engine::Engine;
pub use super::method::Costs;
use super::plan::Plan;
use super::subject::{Structures, Subject};
use crate::basis::{AdjointOrder, Basis, TraceOrder};
use crate::classic::poly::Parameters;
use crate::error::Result;
use crate::runtime::simd::Isa;

/// What a sum is over.
#[derive(Clone, Copy)]
pub enum Components<'a> {
    /// As in [`ColorSum::new`].
    Basis(&'a Basis),
    /// As in [`ColorSum::from_order`].
    Order(&'a TraceOrder),
    /// The same, but treated like a basis that is too large to list.
    Unlisted(&'a TraceOrder),
    /// The chains of f's, which are not listed either.
    Chains(&'a AdjointOrder),
}

impl Components<'_> {
    fn subject(self, parameters: Parameters) -> Result<Subject> {
        match self {
            Self::Basis(basis) => Subject::of_basis(basis, parameters),
            Self::Order(order) => Subject::of_order(order, parameters),
            Self::Unlisted(order) => Subject::of_unlisted(order, parameters)
                .inspect(|subject| assert!(matches!(subject.structures, Structures::Standard(_)))),
            Self::Chains(order) => Subject::of_chains(order, parameters),
        }
    }

    /// The method that a job goes to, if a register has so many doubles.
    pub fn winner(self, lanes: usize, job: fn(&Costs) -> Option<f64>) -> Result<Option<&'static str>> {
        let plan = Plan::new(&self.subject(Parameters::default())?, lanes)?;
        Ok(plan.cheapest(job).map(|(index, _)| plan.0[index].name))
    }
}

/// One method in one width.
pub struct Offer {
    /// Says which they are.
    pub label: String,
    /// It has only the jobs that have a cost.
    pub costs: Costs,
    /// A sum that has no other method.
    pub sum: ColorSum,
}

/// All that are made, in each width that this processor has.
pub fn offers(components: Components, parameters: Parameters) -> Result<Vec<Offer>> {
    let mut offers = Vec::new();
    for isa in Isa::available() {
        for (index, offer) in
            Plan::new(&components.subject(parameters)?, isa.lanes())?.0.into_iter().enumerate()
        {
            let (label, costs) = (format!("{} {index} with {isa:?}", offer.name), offer.costs);
            let sum = ColorSum(Engine::new(components.subject(parameters)?, Plan(vec![offer]), isa)?);
            offers.push(Offer { label, costs, sum });
        }
    }
    Ok(offers)
}
