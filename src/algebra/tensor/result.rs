//! What an expression contracts to.

use super::baryons::arrays_pay;
use super::builder::Builder;
use super::expression::GivenValues;
use super::factors::{Factor, Sum};
use super::group::GaugeGroup;
use super::kinds::{DeltaAdvice, IndexKind};
use super::node::{Name, Node};
use super::numbering::Numbering;
use super::three_colours::ThreeColours;
use super::vertex::{Collector, Links, Vertex, is_odd, moved};
use crate::algebra::exact::{Caveats, Exact, ExactParameters, Truncation};
use crate::classic::{Amplitude, Structure};
use crate::error::{Result, refuse};
use crate::permutation;

/// A colour tensor without summed indices: a sum of quark lines on its free indices, with exact coefficients.
/// [`Answer`](crate::Answer) writes it down. If it comes from an epsilon tensor, Nc has been set to 3.
#[derive(Debug, Clone)]
pub(crate) struct Tensor {
    /// Sorted by name. The slots of the vertex are their constituents, and then those that lead to epsilon tensors.
    pub(crate) legs: Vec<(Name, IndexKind)>,
    pub(super) vertex: Vertex,
    /// In place of the vertex, if there are free indices and the group is not SU(N).
    pub(crate) named: Vec<(Vec<Factor>, Exact)>,
    pub(crate) group: GaugeGroup,
    pub(crate) three_colours: ThreeColours,
    /// Each coefficient has this too, but zero has no coefficient.
    pub(super) fixed_tr: Caveats,
    kinds_of_delta: DeltaAdvice,
    /// The legs whose kind is open, since they end lone deltas. In `legs` they pass for quarks and antiquarks.
    pub(crate) lone: Vec<Name>,
    numbers_by_alphabet: bool,
    keeps_fixed_colours: bool,
    /// The lowest Nc that has its fixed colours.
    least_nc: usize,
    /// The values that have been put in, because its text gives them.
    pub(crate) given: GivenValues,
}

impl Tensor {
    pub(super) fn new(builder: &Builder, node: &Node, mut vertex: Vertex) -> Result<Self> {
        let (three_colours, fixed_tr) = (builder.three_colours.clone(), node.fixed_tr());
        for (_, factor) in &mut vertex.terms {
            *factor = three_colours.applied_to(std::mem::take(factor).with_caveats(fixed_tr))?;
            if factor.vanishes()? {
                *factor = Exact::zero();
            }
        }
        vertex.terms.retain(|term| !term.1.is_zero());
        let name = |place: u32| builder.names[place as usize].clone();
        let legs = builder.legs(node).into_iter().map(|(place, kind)| (name(place), kind)).collect();
        let lone = node.free.iter().filter(|index| builder.is_lone(index.1));
        let lone = lone.map(|index| name(index.0.name)).collect();
        let (&Builder { group, numbers_by_alphabet, kinds_of_delta, .. }, named) = (builder, Vec::new());
        Ok(Self {
            legs,
            vertex,
            named,
            group,
            three_colours,
            fixed_tr,
            kinds_of_delta,
            lone,
            numbers_by_alphabet,
            keeps_fixed_colours: builder.keeps_fixed_colours,
            least_nc: builder.needed_nc(),
            given: GivenValues::default(),
        })
    }

    pub(super) fn of_named(builder: &Builder, node: &Node, mut sum: Sum) -> Result<Self> {
        let fixed_tr = node.fixed_tr();
        sum.0.values_mut().for_each(|factor| *factor = std::mem::take(factor).with_caveats(fixed_tr));
        sum.drop_zeros()?;
        sum.0.sort_by(|a, _, b, _| (a.len(), a).cmp(&(b.len(), b)));
        Ok(Self { named: sum.0.into_iter().collect(), ..Self::new(builder, node, Vertex::default())? })
    }

    /// Puts in the values that its text gives.
    pub(super) fn with_values(mut self, given: &GivenValues) -> Result<Self> {
        if *given != GivenValues::default() {
            self.group.require_unitary("a rule for Nc or TR")?;
            let nc = given.nc.as_ref().map(|nc| ExactParameters::new(nc, &Exact::one())).transpose()?;
            for (_, factor) in &mut self.vertex.terms {
                given.tr.iter().try_for_each(|tr| factor.with_fixed_tr(tr).map(|value| *factor = value))?;
                nc.iter().try_for_each(|nc| factor.with_nc(nc).map(|value| *factor = value))?;
            }
            self.vertex.terms.retain(|term| !term.1.is_zero());
            self.given = given.clone();
        }
        Ok(self)
    }

    /// If TR's value has gone into one of some tensors, it then holds for all of them.
    pub(crate) fn share_fixed_tr(tensors: &mut [Self]) {
        let shared = tensors.iter().fold(Caveats::default(), |all, tensor| all | tensor.fixed_tr);
        for tensor in tensors.iter_mut().filter(|tensor| tensor.fixed_tr != shared) {
            tensor.fixed_tr = shared;
            for (_, factor) in &mut tensor.vertex.terms {
                *factor = std::mem::take(factor).with_caveats(shared);
            }
        }
    }

    /// Fails if a lone delta leaves the kind of an index open.
    pub(crate) fn require_kinds(&self) -> Result<()> {
        let lone = self.lone.first().filter(|_| !self.is_zero());
        lone.map_or(Ok(()), |name| {
            Err(self.kinds_of_delta.lacking_in(&format!("the delta with the index {name}")))
        })
    }

    /// Whether it vanishes for every Nc.
    pub(crate) fn is_zero(&self) -> bool {
        self.vertex.terms.is_empty() && self.named.is_empty()
    }

    /// Its value, if it has no free indices or vanishes.
    pub(crate) fn scalar(&self) -> Result<Exact> {
        if let Some((name, _)) = self.legs.first().filter(|_| !self.is_zero()) {
            refuse!(Invalid, "the result is no scalar: index {name} is free");
        }
        Ok(self.vertex.clone().into_scalar().with_caveats(self.fixed_tr))
    }

    /// Keeps only the first orders at large Nc.
    pub(crate) fn truncate(&mut self, truncation: Truncation, parameters: &ExactParameters) -> Result<()> {
        self.group.require_unitary("the limit of large Nc")?;
        self.check_limit()?;
        truncation
            .apply(&mut Vec::from_iter(self.vertex.terms.iter_mut().map(|term| &mut term.1)), parameters)?;
        self.vertex.terms.retain(|term| !term.1.is_zero());
        Ok(())
    }

    /// The colour that a leg is fixed to, if it is no free index.
    pub(crate) fn fixed_colour(&self, leg: &Name) -> Option<usize> {
        let Name::Number(colour) = *leg else { return None };
        colour.try_into().ok().filter(|_| self.keeps_fixed_colours)
    }

    /// Fails if it holds for only one Nc.
    pub(crate) fn check_limit(&self) -> Result<()> {
        if let Some(nc) = &self.given.nc {
            refuse!(Invalid, "a rule in the text sets Nc to {nc}, so there is no limit of large Nc");
        }
        self.three_colours.check_limit()
    }

    /// Fails if it does not hold for these values.
    pub(crate) fn check_values(&self, parameters: &ExactParameters) -> Result<()> {
        for (name, given, value) in
            [("nc", &self.given.nc, parameters.nc()), ("tr", &self.given.tr, parameters.tr())]
        {
            if let Some(given) = given.as_ref().filter(|given| **given != value) {
                let cure = format!("give `{name} {given}`, or leave the rule out");
                refuse!(Mismatch, "a rule in the text gives the value {given}, but {value} is asked for", cure: cure);
            }
        }
        if self.least_nc > 0 {
            Exact::one().holding_from(self.least_nc as i32).with_nc(parameters)?;
        }
        self.three_colours.check(parameters)
    }

    pub(crate) fn has_sextets_or_epsilons(&self) -> bool {
        self.vertex.slots.len() > self.legs.len()
    }

    /// The number of slots that belong to free indices.
    pub(super) fn leg_slots(&self) -> usize {
        self.legs.iter().map(|leg| leg.1.constituents().len()).sum()
    }

    pub(crate) fn numbering(&self) -> Numbering {
        Numbering::new(&self.legs, self.vertex.slots.len(), self.numbers_by_alphabet)
    }

    /// The tensor in quarks, antiquarks and gluons alone, with the same scalar products. A sextet is two quarks, and an
    /// epsilon tensor is three more partons in an antisymmetric state of norm 1.
    pub(crate) fn structures(&self, numbering: &Numbering) -> Result<Vec<(Exact, Structure)>> {
        let mut terms = self.vertex.terms.clone();
        for first in (self.leg_slots()..self.vertex.slots.len()).step_by(3) {
            let norm = Exact::from(6).square_root()?.inverse()?;
            let (mut sum, mut orders) = (Collector::default(), Vec::new());
            permutation::for_each_ordering(3, |_, word| orders.push(word.to_vec()));
            for ((links, factor), order) in
                terms.iter().flat_map(|term| orders.iter().map(move |order| (term, order)))
            {
                let mut places = Vec::from_iter(0..links.len() as u16);
                places[first..]
                    .iter_mut()
                    .zip(order)
                    .for_each(|(place, &to)| *place = first as u16 + u16::from(to));
                let factor = factor.times(&norm)?;
                sum.add(moved(links, &places), if is_odd(order) { -factor } else { factor })?;
            }
            terms = sum.into_terms();
        }
        self.written_out(terms, numbering)
    }

    /// The same, except that the three further partons of an epsilon tensor stand for that tensor itself.
    pub(crate) fn lines(&self, numbering: &Numbering) -> Result<Vec<(Exact, Structure)>> {
        self.written_out(self.vertex.terms.clone(), numbering)
    }

    /// Whether its scalar products are quicker from explicit entries than from its [structures](Self::structures).
    pub(crate) fn pays_as_array(&self) -> bool {
        let gluons = self.legs.iter().filter(|leg| leg.1 == IndexKind::Gluon).count();
        arrays_pay(
            self.vertex.slots.len().saturating_sub(self.leg_slots()) / 3,
            self.leg_slots() - gluons,
            gluons,
        )
    }

    fn written_out(
        &self,
        terms: Vec<(Links, Exact)>,
        numbering: &Numbering,
    ) -> Result<Vec<(Exact, Structure)>> {
        self.group.require_unitary("a sum of quark lines")?;
        self.require_kinds()?;
        let what = || "the terms of a tensor".into();
        let structure = |(links, factor): (Links, Exact)| {
            Ok((factor, self.vertex.structure(&links, &numbering.partons).counted(what)?))
        };
        crate::runtime::memory::try_collected(terms.into_iter().map(structure), what)
    }

    /// [`Self::structures`], with doubles for coefficients. One that is no polynomial needs `parameters`.
    pub(crate) fn embedded(
        &self,
        numbering: &Numbering,
        parameters: Option<&ExactParameters>,
    ) -> Result<Amplitude> {
        let mut amplitude = Amplitude::zero();
        for (factor, structure) in self.structures(numbering)? {
            amplitude.push(structure.with_factor(match parameters {
                _ if factor == Exact::one() => crate::classic::Polynomial::one(),
                Some(parameters) if !factor.is_polynomial() => factor.value(parameters)?.to_number()?.into(),
                _ => factor.to_polynomial()?,
            }))?;
        }
        Ok(amplitude)
    }

    /// About the number of terms in all its coefficients.
    pub(crate) fn weight(&self) -> usize {
        self.coefficients().chain(self.named.iter().map(|term| &term.1)).map(Exact::weight).sum()
    }

    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &Exact> {
        self.vertex.terms.iter().map(|term| &term.1)
    }

    /// Fails unless ColorFull's classes can hold it, and it is clear how its partons are numbered.
    pub(crate) fn require_plain(&self) -> Result<()> {
        self.numbering().check()?;
        self.three_colours.refuse("and ColorFull's classes cannot hold it")?;
        if let Some((name, kind)) = self.legs.iter().find(|leg| leg.1.constituents().len() > 1) {
            refuse!(
                Invalid,
                "index {name} is {kind}, which ColorFull's classes cannot hold; a colour sum can, from the file"
            );
        }
        Ok(())
    }
}
