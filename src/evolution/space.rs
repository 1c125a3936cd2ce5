//! The states of one process in either basis. Those of multiplets have the signs of the 6j blocks.

use std::borrow::Cow;
use std::sync::Arc;

use num_complex::Complex64;

use super::exponential::Operator;
use super::radiation::Branching;
use super::sector::{Process, Setting, checked_order};
use super::tables::{SectorTables, Sectors};
use super::zeros;
use crate::basis::{MultipletOrder, PartonList, TraceOrder};
use crate::classic::Skeletons;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::recoupling::Between;
use crate::sum::charges::Charges;
use crate::sum::lattice::LatticeDipoles;
use crate::sum::method::Method;
use crate::sum::methods::multiplets::write_sums;

/// The coefficient of Ti·Tj for i < j, which are counted from 0.
pub(super) type Couplings<'a> = &'a dyn Fn(usize, usize) -> Complex64;

#[derive(Clone)]
pub(super) struct Space {
    setting: Setting,
    pub(super) charges: Arc<Charges>,
    /// All sectors, and the whole trace basis, unless the user's states are in multiplets.
    pub(super) traces: Option<(Arc<Sectors>, Arc<SectorTables>)>,
    pub(super) multiplets: Option<MultipletOrder>,
}

impl Space {
    pub(super) fn of_traces(sectors: Arc<Sectors>, counts: (usize, usize)) -> Result<Self> {
        let whole = sectors.whole(counts)?;
        let Process { setting, charges, .. } = &*whole.sector.process;
        Ok(Self {
            setting: *setting,
            charges: charges.clone(),
            traces: Some((sectors, whole)),
            multiplets: None,
        })
    }

    pub(super) fn of_multiplets(setting: Setting, order: MultipletOrder) -> Result<Self> {
        Ok(Self {
            setting,
            charges: Charges::of_multiplets(&order)?.into(),
            traces: None,
            multiplets: Some(order),
        })
    }

    fn tables(&self) -> &(Arc<Sectors>, Arc<SectorTables>) {
        self.traces.as_ref().expect("a space without multiplets has traces")
    }

    /// Only for the trace basis.
    pub(super) fn process(&self) -> &Process {
        &self.tables().1.sector.process
    }

    pub(super) fn setting(&self) -> &Setting {
        &self.setting
    }

    /// Its partons, in its own numbering.
    pub(super) fn list(&self) -> &PartonList {
        self.multiplets.as_ref().map_or_else(|| &self.process().list, MultipletOrder::list)
    }

    pub(super) fn partons(&self) -> usize {
        self.list().len()
    }

    /// Whether the states of both have the same components.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let order = |space: &Self| space.multiplets.as_ref().map(|multiplets| multiplets.partons().to_vec());
        self.setting.parameters == other.setting.parameters
            && self.list() == other.list()
            && order(self) == order(other)
    }

    pub(super) fn size(&self) -> usize {
        self.multiplets.as_ref().map_or_else(|| self.process().order.len(), MultipletOrder::len)
    }

    /// The states of these partons in a multiplet basis, if this Nc has one.
    pub(super) fn in_multiplets(&self) -> Result<Option<Self>> {
        let with = |multiplets| Self { multiplets: Some(multiplets), ..self.clone() };
        Ok(match self.multiplets {
            Some(_) => Some(self.clone()),
            None => self.tables().0.multiplets(&self.process().order)?.map(with),
        })
    }

    fn order_after(&self, branching: Branching) -> Result<TraceOrder> {
        let (quarks, gluons) = branching.counts_after(&self.process().order);
        checked_order(quarks, gluons)
    }

    pub(super) fn after(&self, branching: Branching) -> Result<Self> {
        let Some(before) = &self.multiplets else {
            return Self::of_traces(self.tables().0.clone(), branching.counts_after(&self.process().order));
        };
        let list = branching.list_after(before.list())?;
        let order = if before.partons().is_sorted() {
            before.standard(&list)
        } else {
            before.related(&list, branching.partons_after(before))
        };
        Self::of_multiplets(self.setting, order?)
    }

    pub(super) fn check(&self, v: &[Complex64]) -> Result<()> {
        if let Some(multiplets) = &self.multiplets {
            return multiplets.check(v);
        } else if v.len() != self.size() {
            let (given, order) = (v.len(), self.process().order);
            refuse!(Mismatch, "a state has {given} entries, but must have one for each in {order}");
        }
        Ok(())
    }

    /// Checks a user's state, and converts it to the signs that are used here.
    pub(super) fn taken<'a>(&self, v: &'a [Complex64]) -> Result<Cow<'a, [Complex64]>> {
        self.multiplets
            .as_ref()
            .map_or_else(|| self.check(v).map(|()| v.into()), |multiplets| multiplets.unsigned(v))
    }

    /// Converts a state to the signs that the user sees.
    pub(super) fn given(&self, v: Vec<Complex64>) -> Result<Vec<Complex64>> {
        match &self.multiplets {
            Some(multiplets) => multiplets.signed(v),
            None => Ok(v),
        }
    }

    pub(super) fn dipoles<'a>(&'a self, c: Couplings) -> Result<Box<Operator<'a>>> {
        if let Some(multiplets) = &self.multiplets {
            let dipoles = multiplets.dipoles(|i, j| if i < j { c(i, j) } else { Complex64::ZERO })?;
            return Ok(Box::new(move |v, image| dipoles.apply(v, image)));
        }
        self.on_lattice(LatticeDipoles::new(self.process().lattice()?, c)?)
    }

    /// The transpose of its matrix. In multiplets that is symmetric.
    pub(super) fn transposed_dipoles<'a>(&'a self, c: Couplings) -> Result<Box<Operator<'a>>> {
        match self.multiplets {
            Some(_) => self.dipoles(c),
            None => self.on_lattice(LatticeDipoles::transposed(self.process().lattice()?, c)?),
        }
    }

    fn on_lattice(&self, dipoles: LatticeDipoles) -> Result<Box<Operator<'_>>> {
        let (lattice, call) = (self.process().lattice()?, self.process().call());
        Ok(Box::new(move |v, image| lattice.exchange(call, &dipoles, v, image)))
    }

    /// How many states may stand side by side in the calls below.
    pub(super) fn most_lanes(&self) -> usize {
        if self.multiplets.is_some() { 8 } else { 1 }
    }

    /// The states after a branching, with a weight for each parton, or with one for a splitting.
    pub(super) fn radiated(
        &self,
        v: &[Complex64],
        branching: Branching,
        weights: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let Some(multiplets) = &self.multiplets else { return self.radiated_traces(v, branching, weights) };
        let (recoupler, states) = (multiplets.recoupler(), multiplets.states(v));
        let scale = multiplets.parameters().tr().sqrt();
        let Branching::Splitting { gluon } = branching else {
            let weights = multiplets.partons().iter().map(|&parton| weights[parton as usize - 1] * scale);
            return recoupler.emit(states, &Vec::from_iter(weights));
        };
        let keys = match multiplets.partons().is_sorted() {
            true => branching.partons_after(multiplets).into_iter().map(|parton| parton as usize).collect(),
            false => (0..=multiplets.partons().len()).collect(),
        };
        let mut split = recoupler.split(states, multiplets.places()[gluon as usize - 1], keys)?;
        split.iter_mut().for_each(|entry| *entry *= weights[0] * scale);
        Ok(split)
    }

    fn radiated_traces(
        &self,
        v: &[Complex64],
        branching: Branching,
        weights: &[Complex64],
    ) -> Result<Vec<Complex64>> {
        let mut result = zeros(self.order_after(branching)?.len())?;
        let (sectors, whole) = self.tables();
        let (step, mut factors) = (sectors.step(whole, branching)?, Vec::new());
        branching.push_factors(self.process(), |parton| weights[parton], &mut factors)?;
        step.radiation(&whole.sector)?.add_image(&factors, v, &mut result);
        // Spreads the shapes that are reached over the whole basis.
        let mut end = step.target.sector.count();
        for shape in step.target.sector.shapes.iter().rev() {
            let start = end - shape.len();
            result.copy_within(start..end, shape.start);
            result[start..shape.start.min(end)].fill(Complex64::ZERO);
            end = start;
        }
        Ok(result)
    }

    /// The square and the correlators that some sums stand for.
    pub(super) fn completed(&self, sums: &[f64]) -> Result<(f64, Matrix<f64>)> {
        let (partons, charges) = (self.partons(), &self.charges);
        let mut entries = vec![0.0; partons * partons];
        charges.complete(sums, &mut entries);
        let place = charges.places();
        Ok((sums[0], Matrix::from_fn(partons, partons, |i, j| entries[place(i, j)])?))
    }

    /// Adds the [sums](crate::sum::charges) of each state, times its weight.
    pub(super) fn add_sums(&self, v: &[Complex64], weights: &[f64], totals: &mut [f64]) -> Result<()> {
        let mut sums = vec![0.0; totals.len() * weights.len()];
        match &self.multiplets {
            Some(multiplets) => write_sums(multiplets, &self.charges, v, Between::Themselves, &mut sums)?,
            None => self.process().lattice()?.correlate(self.process().call(), v, &mut sums)?,
        }
        for (total, sums) in totals.iter_mut().zip(sums.chunks(weights.len())) {
            *total += sums.iter().zip(weights).map(|(sum, weight)| sum * weight).sum::<f64>();
        }
        Ok(())
    }
}
