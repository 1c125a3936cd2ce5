//! The states of one process in either basis. Those of multiplets have the signs of the 6j blocks.

use std::borrow::Cow;
use std::sync::Arc;

use num_complex::Complex64;

use super::exponential::Operator;
use super::radiation::Branching;
use super::sector::{Process, Setting, checked_order};
use super::tables::{SectorTables, Sectors};
use super::zeros;
use crate::basis::{MultipletOrder, TraceOrder};
use crate::classic::Skeletons;
use crate::error::{Result, refuse};
use crate::linear::Matrix;
use crate::recoupling::Between;
use crate::sum::lattice::LatticeDipoles;
use crate::sum::method::Method;
use crate::sum::methods::multiplets::write_sums;

/// The coefficient of Ti·Tj for i < j, which are counted from 0.
pub(super) type Couplings<'a> = &'a dyn Fn(usize, usize) -> Complex64;

#[derive(Clone)]
pub(super) struct Space {
    pub(super) sectors: Arc<Sectors>,
    /// The whole trace basis. With multiplets it only names the partons, and gets no tables.
    pub(super) whole: Arc<SectorTables>,
    pub(super) multiplets: Option<MultipletOrder>,
}

impl Space {
    pub(super) fn new(
        sectors: Arc<Sectors>,
        order: &TraceOrder,
        multiplets: Option<MultipletOrder>,
    ) -> Result<Self> {
        Ok(Self { whole: sectors.get(order, order.shape_ranges().collect())?, sectors, multiplets })
    }

    pub(super) fn process(&self) -> &Process {
        &self.whole.sector.process
    }

    pub(super) fn setting(&self) -> &Setting {
        &self.process().setting
    }

    pub(super) fn partons(&self) -> usize {
        self.process().partons()
    }

    /// Whether the states of both have the same components. They must have the same partons.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let order = |space: &Self| space.multiplets.as_ref().map(|multiplets| multiplets.partons().to_vec());
        self.setting().parameters == other.setting().parameters && order(self) == order(other)
    }

    pub(super) fn size(&self) -> usize {
        self.multiplets.as_ref().map_or(self.process().order.len(), MultipletOrder::len)
    }

    /// The states of these partons in a multiplet basis, if this Nc has one.
    pub(super) fn in_multiplets(&self) -> Result<Option<Self>> {
        let with = |multiplets| Self { multiplets: Some(multiplets), ..self.clone() };
        Ok(match self.multiplets {
            Some(_) => Some(self.clone()),
            None => self.sectors.multiplets(&self.process().order)?.map(with),
        })
    }

    /// The partons after a branching, unless this kind of basis cannot hold them.
    pub(super) fn order_after(&self, branching: Branching) -> Result<TraceOrder> {
        let (quarks, gluons) = branching.counts_after(&self.process().order);
        if self.multiplets.is_some() {
            TraceOrder::new(quarks, gluons)
        } else {
            checked_order(quarks, gluons)
        }
    }

    pub(super) fn after(&self, branching: Branching) -> Result<Self> {
        let order = self.order_after(branching)?;
        let recoupled = |before: &MultipletOrder| match before.partons().is_sorted() {
            true => before.standard(&order),
            false => before.related(&order, branching.partons_after(before)),
        };
        let multiplets = self.multiplets.as_ref().map(recoupled).transpose()?;
        Self::new(self.sectors.clone(), &order, multiplets)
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
        let Branching::Splitting { item } = branching else {
            let weights = multiplets.partons().iter().map(|&parton| weights[parton as usize - 1] * scale);
            return recoupler.emit(states, &Vec::from_iter(weights));
        };
        let keys = match multiplets.partons().is_sorted() {
            true => branching.partons_after(multiplets).into_iter().map(|parton| parton as usize).collect(),
            false => (0..=multiplets.partons().len()).collect(),
        };
        let mut split = recoupler.split(states, multiplets.places()[multiplets.quarks() + item], keys)?;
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
        let (step, mut factors) = (self.sectors.step(&self.whole, branching)?, Vec::new());
        branching.push_factors(self.process(), |parton| weights[parton], &mut factors)?;
        step.radiation(&self.whole.sector)?.add_image(&factors, v, &mut result);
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
        let (process, partons) = (self.process(), self.process().partons());
        let mut entries = vec![0.0; partons * partons];
        process.charges.complete(sums, &mut entries);
        Ok((sums[0], Matrix::from_fn(partons, partons, |i, j| entries[process.pair(i, j)])?))
    }

    /// Adds the [sums](crate::sum::charges) of each state, times its weight.
    pub(super) fn add_sums(&self, v: &[Complex64], weights: &[f64], totals: &mut [f64]) -> Result<()> {
        let (process, mut sums) = (self.process(), vec![0.0; totals.len() * weights.len()]);
        match &self.multiplets {
            Some(multiplets) => write_sums(multiplets, &process.charges, v, Between::Themselves, &mut sums)?,
            None => process.lattice()?.correlate(process.call(), v, &mut sums)?,
        }
        for (total, sums) in totals.iter_mut().zip(sums.chunks(weights.len())) {
            *total += sums.iter().zip(weights).map(|(sum, weight)| sum * weight).sum::<f64>();
        }
        Ok(())
    }
}
