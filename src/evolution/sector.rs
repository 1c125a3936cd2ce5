//! A process, and the shapes of its basis that a state has reached.

use std::ops::Range;
use std::sync::Arc;

use once_cell::sync::OnceCell;

use crate::basis::{PartonList, TraceOrder};
use crate::classic::{Parameters, Skeleton, Skeletons};
use crate::error::{Result, refuse};
use crate::runtime::simd::Isa;
use crate::runtime::{parallel, settings};
use crate::sum::charges::{Charges, End};
use crate::sum::engine::NANOSECONDS;
use crate::sum::lattice::{Lattice, MAX_ITEMS};
use crate::sum::method::Call;
use crate::sum::subject::Subject;
use crate::sum::workspace::Pools;

/// What is the same for all processes that radiation leads to.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) parameters: Parameters,
    pub(super) isa: Isa,
    pub(super) allowed_threads: usize,
}

impl Setting {
    /// CF takes its SU(Nc) value, whatever `parameters` says.
    pub(super) fn new(parameters: &Parameters) -> Result<Self> {
        settings::check_settings()?;
        let parameters = Parameters::new(parameters.nc(), parameters.tr())?;
        Ok(Self { parameters, isa: Isa::chosen()?, allowed_threads: parallel::allowed_threads()? })
    }
}

pub(super) fn checked_order(quarks: usize, gluons: usize) -> Result<TraceOrder> {
    if quarks.saturating_add(gluons) > MAX_ITEMS {
        refuse!(
            TooLarge,
            "a state of {quarks} quark pairs and {gluons} gluons is too large: the limit is {MAX_ITEMS} together in the \
             trace basis, and a multiplet basis goes further"
        );
    }
    TraceOrder::new(quarks, gluons)
}

/// The all-orders trace basis of some partons.
pub(super) struct Process {
    pub(super) order: TraceOrder,
    pub(super) setting: Setting,
    pub(super) list: PartonList,
    pub(super) charges: Arc<Charges>,
    /// For each item, the partons that have its outgoing and its incoming end, counted from 0.
    pub(super) owners: Vec<[usize; 2]>,
    lattice: OnceCell<Lattice>,
    pools: Pools,
}

impl Process {
    pub(super) fn new(order: TraceOrder, setting: Setting) -> Result<Self> {
        let charges = Charges::new(&order.vector(0)?.legs()?, &setting.parameters)?;
        let partons = Vec::from_iter(charges.partons());
        let owner = |item, goes_out| partons[charges.owner(End { item, goes_out })] as usize - 1;
        let owners = (0..order.quarks() + order.gluons())
            .map(|item| [owner(item, true), owner(item, false)])
            .collect();
        let (lattice, pools) = Default::default();
        let list = PartonList::standard(order.quarks(), order.gluons())?;
        Ok(Self { order, setting, list, charges: charges.into(), owners, lattice, pools })
    }

    pub(super) fn items(&self) -> usize {
        self.owners.len()
    }

    pub(super) fn partons(&self) -> usize {
        self.list.len()
    }

    pub(super) fn lattice(&self) -> Result<&Lattice> {
        self.lattice
            .get_or_try_init(|| Lattice::new(&Subject::of_unlisted(&self.order, self.setting.parameters)?))
    }

    pub(super) fn threads_for(&self, cost: f64) -> usize {
        parallel::threads_within(self.setting.allowed_threads, NANOSECONDS * cost)
    }

    /// For a pass over the lattice.
    pub(super) fn call(&self) -> Call<'_> {
        let cost = Lattice::costs(self.items(), self.order.len()).apply.unwrap_or_default();
        Call { isa: self.setting.isa, threads: self.threads_for(cost), pools: &self.pools }
    }
}

/// The vectors of some shapes, in the order of the basis. Renaming partons stays among them.
pub(super) struct Sector {
    pub(super) process: Arc<Process>,
    /// For each shape, its vectors in the basis.
    pub(super) shapes: Vec<Range<usize>>,
}

impl Sector {
    /// The indices of its vectors in the basis.
    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        self.shapes.iter().cloned().flatten()
    }
}

impl Skeletons for Sector {
    fn count(&self) -> usize {
        self.shapes.iter().map(Range::len).sum()
    }

    fn for_each_in(&self, range: Range<usize>, visit: &mut dyn FnMut(&Skeleton)) {
        let mut first = 0;
        for shape in &self.shapes {
            let index = |at: usize| shape.start + at.saturating_sub(first).min(shape.len());
            self.process.order.for_each_in(index(range.start)..index(range.end), visit);
            first += shape.len();
        }
    }
}
