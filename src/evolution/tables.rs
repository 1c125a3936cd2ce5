//! The tables that states share, each made when it is first needed.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use once_cell::sync::OnceCell;

use super::product_traces::traces_of_products;
use super::radiation::{Branching, Radiation};
use super::sector::{Process, Sector, Setting, checked_order};
use super::traces::Traces;
use crate::basis::{MultipletOrder, PartonList, TraceOrder};
use crate::classic::Skeletons;
use crate::error::Result;
use crate::runtime::parallel;

/// A sector with its tables.
pub(super) struct SectorTables {
    pub(super) sector: Sector,
    /// The emission, and then the splitting of each gluon.
    steps: Vec<OnceCell<Arc<BranchingStep>>>,
    traces: OnceCell<Traces>,
    traces_of_products: OnceCell<Traces>,
}

/// The sector that a branching leads to, and the map into it.
pub(super) struct BranchingStep {
    pub(super) branching: Branching,
    pub(super) target: Arc<SectorTables>,
    radiation: OnceCell<Radiation>,
}

impl BranchingStep {
    pub(super) fn radiation(&self, from: &Sector) -> Result<&Radiation> {
        self.radiation.get_or_try_init(|| Radiation::new(from, self.branching, &self.target.sector))
    }
}

impl SectorTables {
    pub(super) fn traces(&self) -> Result<&Traces> {
        self.traces.get_or_try_init(|| Traces::of_sums(&self.sector))
    }

    pub(super) fn traces_of_products(&self) -> Result<&Traces> {
        self.traces_of_products.get_or_try_init(|| traces_of_products(&self.sector))
    }
}

/// Every sector that has been met, so that different histories of radiation share their tables.
pub(super) struct Sectors {
    setting: Setting,
    known: Mutex<Vec<Arc<SectorTables>>>,
    /// Any multiplet basis for this setting, which has the tables for all others.
    multiplets: OnceCell<MultipletOrder>,
}

impl Sectors {
    pub(super) fn new(setting: Setting) -> Self {
        Self { setting, known: Mutex::default(), multiplets: OnceCell::new() }
    }

    /// The multiplet basis of some partons, if there is one for this Nc.
    pub(super) fn multiplets(&self, order: &TraceOrder) -> Result<Option<MultipletOrder>> {
        let parameters = &self.setting.parameters;
        let first = || MultipletOrder::new(order.quarks(), order.gluons(), None, parameters);
        MultipletOrder::exists_for(parameters)
            .then(|| {
                self.multiplets
                    .get_or_try_init(first)?
                    .standard(&PartonList::standard(order.quarks(), order.gluons())?)
            })
            .transpose()
    }

    /// The sector that is the whole trace basis of so many quark pairs and gluons.
    pub(super) fn whole(&self, counts: (usize, usize)) -> Result<Arc<SectorTables>> {
        let is_whole = |tables: &&Arc<SectorTables>| {
            let order = &tables.sector.process.order;
            (order.quarks(), order.gluons()) == counts && tables.sector.count() == order.len()
        };
        if let Some(tables) = parallel::lock(&self.known).iter().find(is_whole) {
            return Ok(tables.clone());
        }
        let order = checked_order(counts.0, counts.1)?;
        self.get(&order, order.shape_ranges().collect())
    }

    pub(super) fn get(&self, order: &TraceOrder, shapes: Vec<Range<usize>>) -> Result<Arc<SectorTables>> {
        let known = &mut *parallel::lock(&self.known);
        let partons = |order: &TraceOrder| (order.quarks(), order.gluons());
        let alike = || known.iter().filter(|tables| partons(&tables.sector.process.order) == partons(order));
        if let Some(tables) = alike().find(|tables| tables.sector.shapes == shapes) {
            return Ok(tables.clone());
        }
        let process = match alike().next() {
            Some(tables) => tables.sector.process.clone(),
            None => Arc::new(Process::new(*order, self.setting)?),
        };
        let steps = vec![OnceCell::new(); 1 + order.gluons()];
        let (traces, traces_of_products) = Default::default();
        let tables =
            Arc::new(SectorTables { sector: Sector { process, shapes }, steps, traces, traces_of_products });
        known.push(tables.clone());
        Ok(tables)
    }

    pub(super) fn step<'a>(
        &self,
        from: &'a SectorTables,
        branching: Branching,
    ) -> Result<&'a Arc<BranchingStep>> {
        let before = &from.sector.process.order;
        let index = match branching {
            Branching::Emission => 0,
            Branching::Splitting { gluon } => gluon as usize - 2 * before.quarks(),
        };
        from.steps[index].get_or_try_init(|| {
            let (quarks, gluons) = branching.counts_after(before);
            let after = TraceOrder::new(quarks, gluons)?;
            let target = self.get(&after, branching.reached(&from.sector, &after)?)?;
            Ok(Arc::new(BranchingStep { branching, target, radiation: OnceCell::new() }))
        })
    }
}
