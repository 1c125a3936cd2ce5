//! Which method does which job.
//!
//! Every method that can serve a basis makes an offer, with its [`Costs`]. Each job goes to the cheapest offer,
//! and a method is prepared when it first gets one.

use std::sync::Arc;

use once_cell::sync::OnceCell;

use super::embedding::Embedding;
use super::kernels::butterflies::RowSlot;
use super::kernels::pair_forms::PairForms;
use super::kernels::swaps::Swaps;
use super::lattice::Lattice;
use super::method::{Call, Costs, Method, Shareable};
use super::methods::dense::Dense;
use super::methods::multiplets::{Sweeps, UnitMatrix};
use super::subject::{Domain, MAX_LISTED, Structures, Subject};
use super::symmetric::{OrbitLayout, Symmetric, Symmetries, SymmetryGroup, TreeLevel};
use crate::basis::MultipletOrder;
use crate::classic::{Orderings, Skeletons};
use crate::error::Result;

trait Prepare: Fn(&Subject, Call) -> Result<Box<dyn Method>> + Shareable {}
impl<F: Fn(&Subject, Call) -> Result<Box<dyn Method>> + Shareable> Prepare for F {}

pub(super) struct Offer {
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests name the methods"))]
    pub(super) name: &'static str,
    pub(super) domain: Domain,
    pub(super) costs: Costs,
    prepare: Box<dyn Prepare>,
    prepared: OnceCell<Box<dyn Method>>,
}

impl Offer {
    #[inline]
    pub(super) fn method<'a>(
        &self,
        subject: &Subject,
        call: impl FnOnce() -> Call<'a>,
    ) -> Result<&dyn Method> {
        self.prepared.get_or_try_init(|| (self.prepare)(subject, call())).map(Box::as_ref)
    }
}

pub(super) struct Plan(pub(super) Vec<Offer>);

impl Plan {
    /// For registers of so many doubles.
    pub(super) fn new(subject: &Subject, lanes: usize) -> Result<Self> {
        let mut plan = Self(Vec::new());
        if let Some(order) = &subject.multiplets {
            plan.offer_multiplets(subject, order, lanes);
            return Ok(plan);
        }
        let (items, structures, domain) =
            (subject.legs.items(), subject.structures.count(), subject.matrix_domain());
        let is_standard = !matches!(subject.structures, Structures::Listed(_));

        if !is_standard || subject.count(domain) <= MAX_LISTED {
            plan.offer(subject, "dense", domain, Dense::costs(subject.count(domain), lanes), |subject, _| {
                Ok(Dense(subject.rows()?.matrix()?))
            });
        }
        match &subject.structures {
            Structures::Chains(traces) => plan.offer_chains(subject, traces.letters(), lanes),
            Structures::Listed(list) if subject.count(domain) <= MAX_LISTED => {
                let symmetries = Symmetries::find(list, subject.combinations(), &subject.legs)?;
                plan.offer_symmetries(subject, symmetries, lanes)?;
            }
            _ => plan.offer_tree_level(subject, lanes),
        }
        let mut costs = Lattice::costs(items, structures);
        if matches!(subject.embedding, Embedding::Chains(_)) {
            costs = Costs { correlators: costs.correlators, ..Costs::default() };
        }
        plan.offer(subject, "lattice", Domain::Structures, costs, |subject, _| Lattice::new(subject));
        for with_correlators in
            [false, true].into_iter().filter(|_| structures > 0 && (!is_standard || structures <= MAX_LISTED))
        {
            let costs = Swaps::costs(items, structures, with_correlators);
            plan.offer(subject, "swaps", Domain::Structures, costs, move |subject, _| {
                Swaps::new(subject, with_correlators)
            });
        }
        if !is_standard || structures <= MAX_LISTED {
            let costs = PairForms::costs(structures, subject.charges.sum_count());
            plan.offer(subject, "pair forms", Domain::Structures, costs, |subject, _| {
                PairForms::new(subject)
            });
        }
        Ok(plan)
    }

    /// A method that works on the structures also pays for the way there.
    fn offer<M: Method>(
        &mut self,
        subject: &Subject,
        name: &'static str,
        domain: Domain,
        mut costs: Costs,
        prepare: impl Fn(&Subject, Call) -> Result<M> + Shareable,
    ) {
        if domain == Domain::Structures {
            let Costs { square, apply, correlators, tile_of_squares, tile_of_correlators } = &mut costs;
            for cost in
                [square, apply, correlators, tile_of_squares, tile_of_correlators].into_iter().flatten()
            {
                *cost += 6.0 * subject.embedding.terms(subject.size);
            }
        }
        let prepare = Box::new(move |subject: &Subject, call: Call| -> Result<Box<dyn Method>> {
            Ok(Box::new(prepare(subject, call)?))
        });
        self.0.push(Offer { name, domain, costs, prepare, prepared: OnceCell::new() });
    }

    /// One offer for each group: more letters make the blocks smaller, and the transform longer.
    fn offer_symmetries(&mut self, subject: &Subject, symmetries: Symmetries, lanes: usize) -> Result<()> {
        let symmetries = Arc::new(symmetries);
        for group in symmetries.groups() {
            let (costs, symmetries) = (
                symmetries.layout(group)?.group().costs(lanes, Lattice::scratch_bytes(subject.legs.items())),
                symmetries.clone(),
            );
            self.offer(subject, "symmetric", subject.matrix_domain(), costs, move |subject, call| {
                let (layout, rows) = (symmetries.layout(group)?, subject.rows()?);
                let mut reader = rows.reader();
                Symmetric::new(layout, costs, call, |_, first: RowSlot, slots, row| {
                    let products = reader.row(first.vector())?;
                    row.iter_mut()
                        .zip(slots)
                        .for_each(|(entry, slot)| *entry = slot.sign() * products[slot.vector()]);
                    Ok(())
                })
            });
        }
        Ok(())
    }

    fn offer_tree_level(&mut self, subject: &Subject, lanes: usize) {
        let is_known = matches!(subject.structures, Structures::Standard(_));
        let Some(tree) = TreeLevel::of(&subject.structures, &subject.legs, is_known) else { return };
        let costs = tree.group().costs(lanes, Lattice::scratch_bytes(subject.legs.items()));
        self.offer(subject, "symmetric", Domain::Structures, costs, move |subject, call| {
            let (layout, starts) = tree.layout(&subject.structures)?;
            let involutions = layout.group().involutions();
            Symmetric::new(layout, costs, call, |orbit, _, _, row| {
                let mut orderings =
                    Orderings::of_lines(&starts[orbit * involutions], &subject.legs, &subject.parameters)?;
                let orderings_each = row.len() / starts.len();
                starts
                    .iter()
                    .zip(row.chunks_mut(orderings_each))
                    .try_for_each(|(start, row)| orderings.products_with(start, row))
            })
        });
    }

    fn offer_chains(&mut self, subject: &Subject, letters: usize, lanes: usize) {
        let costs = SymmetryGroup::of_chains(letters).costs(lanes, f64::INFINITY);
        self.offer(subject, "symmetric", Domain::Vectors, costs, move |subject, call| {
            Symmetric::new(OrbitLayout::of_chains(letters)?, costs, call, |_, _, _, row| {
                Orderings::chain_products(letters, &subject.parameters, row)
            })
        });
    }

    fn offer_multiplets(&mut self, subject: &Subject, order: &MultipletOrder, lanes: usize) {
        self.offer(subject, "unit", Domain::Structures, UnitMatrix::costs(order.len()), |subject, _| {
            Ok(UnitMatrix(subject.structures.count()))
        });
        let [swept, listed] = [order.clone(), order.clone()];
        self.offer(subject, "sweeps", Domain::Structures, Sweeps::costs(order, lanes), move |subject, _| {
            Ok(Sweeps { order: swept.clone(), charges: subject.charges.clone() })
        });
        let costs = PairForms::costs(order.len(), subject.charges.sum_count());
        self.offer(subject, "pair forms", Domain::Structures, costs, move |subject, _| {
            PairForms::of_multiplets(&listed, &subject.charges)
        });
    }

    /// The cheapest offer for a job, and its cost.
    pub(super) fn cheapest(&self, job: impl Fn(&Costs) -> Option<f64>) -> Option<(usize, f64)> {
        let offers = self.0.iter().enumerate().filter_map(|(index, offer)| Some((index, job(&offer.costs)?)));
        offers.min_by(|a, b| a.1.total_cmp(&b.1))
    }
}
