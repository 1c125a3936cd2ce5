//! A multiplet basis that is counted and ranked, and never built.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, Mutex};

use num_complex::Complex64;
use once_cell::sync::OnceCell;

use super::WrittenMultiplets;
use crate::algebra::IndexKind;
use crate::basis::{PartonList, TraceOrder};
use crate::classic::{Legs, Parameters, Parton};
use crate::error::{Result, refuse};
use crate::recoupling::{ChainDipoles, MAX_NC, Recoupler, Representation, States, Tail};
use crate::runtime::{memory, parallel, settings};

/// One step in the chain of a multiplet basis's vector.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Multiplet {
    /// The parton that was coupled last.
    pub parton: Parton,
    /// The representation of this parton together with those before it.
    pub representation: Representation,
    /// Which of the `copies` this is, from 0. Copy 0 is the one that the earlier partons emit.
    pub copy: usize,
    /// How often the representation occurs in this step.
    pub copies: usize,
}

impl fmt::Display for Multiplet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.parton, self.representation)?;
        if self.copies > 1 { write!(f, " copy {}", self.copy) } else { Ok(()) }
    }
}

/// Maps between the indices and the chains of a multiplet basis, without building it.
///
/// The basis is minimal and orthonormal for one integer Nc. The partons are coupled one after the other, and each vector
/// has a definite representation at every step. Clones share their tables.
#[derive(Clone)]
pub(crate) struct MultipletOrder {
    family: Arc<BasisFamily>,
    pub(super) member: Arc<Member>,
}

/// What a basis shares with those that radiation leads to.
struct BasisFamily {
    parameters: Parameters,
    recoupler: Recoupler,
    /// The bases that have been met.
    members: Mutex<Vec<Arc<Member>>>,
}

pub(super) struct Member {
    list: PartonList,
    partons: Vec<Parton>,
    chains: Arc<Tail>,
    pub(super) signs: OnceCell<Vec<f64>>,
    pub(super) vectors: OnceCell<WrittenMultiplets>,
}

impl Member {
    fn new(recoupler: &Recoupler, list: &PartonList, partons: Vec<Parton>) -> Result<Arc<Self>> {
        let chains = recoupler
            .chains(&Vec::from_iter(partons.iter().map(|&parton| list.kinds()[parton as usize - 1])))?;
        Ok(Arc::new(Self {
            list: list.clone(),
            partons,
            chains,
            signs: OnceCell::new(),
            vectors: OnceCell::new(),
        }))
    }
}

impl MultipletOrder {
    pub(crate) fn new(
        quarks: usize,
        gluons: usize,
        order: Option<&[Parton]>,
        parameters: &Parameters,
    ) -> Result<Self> {
        Self::of(&PartonList::standard(quarks, gluons)?, order, parameters)
    }

    /// Couples the partons in the given order, which must name each of them once, or else as 1, 2, 3, …
    pub(crate) fn of(list: &PartonList, order: Option<&[Parton]>, parameters: &Parameters) -> Result<Self> {
        settings::check_settings()?;
        let (nc, tr) = (parameters.nc(), parameters.tr());
        if !Self::exists_for(parameters) {
            refuse!(
                Invalid,
                "a multiplet basis needs an integer Nc from 2 to {MAX_NC} and TR > 0, but Nc = {nc} and TR = {tr}"
            );
        }
        if list.counts().is_some() {
            list.trace_order(usize::MAX)?;
        }
        let partons = Vec::from_iter(1..=list.len() as Parton);
        let (order, last) = (order.unwrap_or(&partons), partons.len());
        if order.len() != last || !partons.iter().all(|parton| order.contains(parton)) {
            refuse!(Invalid, "the coupling order {order:?} must name each parton from 1 to {last} once");
        }
        let (parameters, recoupler) = (Parameters::new(nc, tr)?, Recoupler::new(nc as usize)?);
        let member = Member::new(&recoupler, list, order.to_vec())?;
        if member.chains.rows == 0 {
            refuse!(
                Invalid,
                "{list} have no colour singlet at Nc = {nc}: all count as outgoing, so an incoming quark is -3"
            );
        }
        let members = Mutex::new(vec![member.clone()]);
        Ok(Self { family: Arc::new(BasisFamily { parameters, recoupler, members }), member })
    }

    pub(crate) fn exists_for(parameters: &Parameters) -> bool {
        let nc = parameters.nc();
        nc.fract() == 0.0 && (2.0..=MAX_NC as f64).contains(&nc) && parameters.tr() > 0.0
    }

    /// The basis that couples some partons as they are numbered, with the same tables.
    pub(crate) fn standard(&self, list: &PartonList) -> Result<Self> {
        self.related(list, (1..=list.len() as Parton).collect())
    }

    /// The basis that couples some partons in the given order, with the same tables.
    pub(crate) fn related(&self, list: &PartonList, partons: Vec<Parton>) -> Result<Self> {
        let known = &mut *parallel::lock(&self.family.members);
        let member = match known.iter().find(|member| member.partons == partons && member.list == *list) {
            Some(member) => member.clone(),
            None => {
                known.push(Member::new(self.recoupler(), list, partons)?);
                known[known.len() - 1].clone()
            }
        };
        Ok(Self { family: self.family.clone(), member })
    }

    pub(crate) fn list(&self) -> &PartonList {
        &self.member.list
    }

    pub(crate) fn quarks(&self) -> usize {
        self.list().count(IndexKind::Quark)
    }

    pub(crate) fn gluons(&self) -> usize {
        self.list().count(IndexKind::Gluon)
    }

    /// A user's state in another basis of the same coloured partons, as one here.
    pub(crate) fn recoupled(&self, other: &Self, v: &[Complex64]) -> Result<Vec<Complex64>> {
        let (state, places) = (
            memory::collected(other.unsigned(v)?.iter().copied(), || format!("a state in {self}"))?,
            self.places(),
        );
        let keys = other
            .partons()
            .iter()
            .map(|&parton| places.get(parton as usize - 1).copied().unwrap_or(usize::MAX));
        self.signed(other.recoupler().reordered(other.chains(), state, keys.collect())?)
    }

    /// The partons, in the order in which they are coupled.
    pub(crate) fn partons(&self) -> &[Parton] {
        &self.member.partons
    }

    /// The Nc and TR that it was made for.
    pub(crate) fn parameters(&self) -> &Parameters {
        &self.family.parameters
    }

    pub(crate) fn len(&self) -> usize {
        self.member.chains.rows
    }

    /// The representation after each parton, for one vector.
    pub(crate) fn chain(&self, index: usize) -> Result<Vec<Multiplet>> {
        if index >= self.len() {
            refuse!(Invalid, "there is no vector {index} in {self}");
        }
        let steps =
            self.partons().iter().zip(self.member.chains.chain(index)).map(|(&parton, branch)| Multiplet {
                parton,
                representation: branch.representation.clone(),
                copy: branch.copy,
                copies: branch.copies,
            });
        Ok(steps.collect())
    }

    /// How the square of a state divides among the representations of the first `coupled` partons.
    pub(crate) fn spread(&self, v: &[Complex64], coupled: usize) -> Result<Vec<(Representation, f64)>> {
        fn add(tail: &Tail, v: &[Complex64], steps: usize, shares: &mut Vec<(Representation, f64)>) {
            if steps > 0 {
                let edges = tail.edges.iter();
                return edges
                    .for_each(|edge| add(&edge.next, &v[edge.start..][..edge.next.rows], steps - 1, shares));
            }
            let square = v.iter().map(Complex64::norm_sqr).sum();
            match shares.iter_mut().find(|share| share.0 == tail.representation) {
                Some(share) => share.1 += square,
                None => shares.push((tail.representation.clone(), square)),
            }
        }

        self.check(v)?;
        let last = self.partons().len();
        if !(1..=last).contains(&coupled) {
            refuse!(Invalid, "there is no step {coupled}: {self} has the steps 1 to {last}");
        }
        let mut shares = Vec::new();
        add(&self.member.chains, v, coupled, &mut shares);
        shares.sort_by(|a, b| a.0.compare(&b.0));
        Ok(shares)
    }

    pub(crate) fn check(&self, v: &[Complex64]) -> Result<()> {
        let (given, size) = (v.len(), self.len());
        if given != size {
            refuse!(
                Mismatch,
                "a state has {given} entries, but must have one for each of the {size} vectors in {self}"
            );
        }
        Ok(())
    }

    /// Fails unless the basis was made for these parameters.
    pub(crate) fn check_group(&self, parameters: &Parameters) -> Result<()> {
        let (&Parameters { nc, tr, .. }, &Parameters { nc: other_nc, tr: other_tr, .. }) =
            (self.parameters(), parameters);
        // A fraction may have been rounded in two ways.
        if nc != other_nc || (tr - other_tr).abs() > 4.0 * f64::EPSILON * tr {
            let cause = format!("{self} was made for Nc = {nc} and TR = {tr}");
            refuse!(Mismatch, "{cause}, and not for {other_nc} and {other_tr}: make another one");
        }
        Ok(())
    }

    /// The trace basis of its partons, if they have one.
    pub(crate) fn trace(&self) -> Result<TraceOrder> {
        self.list().trace_order(usize::MAX)
    }

    /// It fails unless products of lines can hold its partons.
    pub(crate) fn legs(&self) -> Result<Legs> {
        self.trace().map(|_| self.list().legs())
    }

    pub(crate) fn recoupler(&self) -> &Recoupler {
        &self.family.recoupler
    }

    pub(crate) fn chains(&self) -> &Arc<Tail> {
        &self.member.chains
    }

    /// For each parton, counted from 0, when it is coupled.
    pub(crate) fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.partons().len()];
        self.partons().iter().enumerate().for_each(|(place, &parton)| places[parton as usize - 1] = place);
        places
    }

    /// Some states side by side.
    pub(crate) fn states<'a>(&'a self, entries: &'a [Complex64]) -> States<'a> {
        States { chains: self.chains(), lanes: entries.len() / self.len(), entries }
    }

    /// The sum over i ≤ j of `c(i, j)` Ti·Tj, for partons counted from 0.
    pub(crate) fn dipoles(&self, c: impl Fn(usize, usize) -> Complex64) -> Result<ChainDipoles<'_>> {
        self.recoupler().dipoles(self.chains(), |a, b| {
            let [i, j] = [a, b].map(|place| self.partons()[place] as usize - 1);
            c(i.min(j), i.max(j)) * self.parameters().tr()
        })
    }

    pub(crate) fn zeros(&self) -> Result<Vec<Complex64>> {
        memory::filled(self.len(), Complex64::ZERO, || format!("a state in {self}"))
    }

    /// A user's state in the signs of the 6j blocks.
    pub(crate) fn unsigned<'a>(&self, v: &'a [Complex64]) -> Result<Cow<'a, [Complex64]>> {
        self.check(v)?;
        Ok(if self.signs()?.is_empty() { Cow::Borrowed(v) } else { Cow::Owned(self.signed(v.to_vec())?) })
    }

    /// Converts a state from the signs of the 6j blocks to those that the user sees.
    pub(crate) fn signed(&self, mut v: Vec<Complex64>) -> Result<Vec<Complex64>> {
        // Adding 0 keeps a zero from being printed with a sign.
        v.iter_mut().zip(self.signs()?).for_each(|(entry, sign)| *entry = *entry * sign + Complex64::ZERO);
        Ok(v)
    }
}

impl fmt::Display for MultipletOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the multiplet basis for {}", self.list())
    }
}

impl fmt::Debug for MultipletOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}, coupled as {:?}, with {:?}", self.partons(), self.parameters())
    }
}
