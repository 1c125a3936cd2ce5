//! Contracts vertices one after the other, and holds only a sum of line structures on the indices that are open.
//!
//! A summed gluon joins two pairs of lines, as in U(Nc). Its singlet is taken out of the vertex at which it ends.
//! So every open gluon is an SU(Nc) one, and a structure in which one follows itself vanishes. SO(N) and
//! Sp(N) have no singlet, and [another term](super::unoriented) in its place.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Rational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxBuildHasher;

use super::states::{ENTRIES_PER_WORD, States, Weight, integer_of};
use super::unoriented::{Joints, Walk};
use super::vertex::{Collector, END, Links, Slot, Vertex, half};
use crate::algebra::exact::{Caveats, Exact, Unit};
use crate::classic::{PartonKind, rules};
use crate::error::{Result, refuse};
use crate::runtime::memory;

/// How many terms go between two reports.
const TERMS_PER_REPORT: usize = 1 << 16;

/// Is told how many more terms have been worked through, and may call a halt.
pub(super) type Report<'a> = &'a mut dyn FnMut(usize) -> Result<()>;

/// The group whose Fierz identity replaces a summed gluon.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Fierz {
    Unitary,
    Orthogonal,
    Symplectic,
}

/// One step of a sweep, which contracts the next vertex with the sum so far.
struct Step {
    /// The slots before the step and those of the vertex are numbered together. For each, where a line that arrives
    /// goes on: at the slot that has the same index, or nowhere.
    partners: Vec<u16>,
    /// The slots that stay open, and for each slot its place among those.
    open: Vec<u16>,
    places: Vec<u16>,
    /// The closed slots that a line leaves from.
    closed: Vec<u16>,
    terms: Vec<Term>,
    /// How lines may cross, which they do in SO(N) and Sp(N).
    joints: Option<Joints>,
}

struct Term {
    links: Links,
    /// The factor beside the integer `weight`, without its power of Nc.
    unit: Unit,
    nc_power: i64,
    weight: BigInt,
}

/// The vertex that all of these make together. Its slots are in no particular order.
pub(super) fn sweep(vertices: &[&Vertex], fierz: Fierz, report: Report) -> Result<Vertex> {
    let (mut slots, mut factor, mut bound, mut steps) = (Vec::new(), Exact::one(), 0.0, Vec::new());
    for vertex in vertices {
        let step = Step::new(&mut slots, vertex, fierz, &mut factor)?;
        if step.terms.is_empty() {
            return Ok(Vertex { slots: open_slots(vertices), terms: Vec::new() });
        }
        let sizes = step.terms.iter().map(|term| term.weight.abs() * term.unit.radicand());
        bound +=
            (sizes.sum::<BigInt>() * step.joints.as_ref().map_or(1, Joints::crossings) - 1_u8).bits() as f64;
        steps.push(step);
    }
    let (mut states, mut next) = (States::default(), States::default());
    let mut one = vec![0; (bound as usize + 2).div_ceil(64)];
    one[0] = 1;
    states.reset(1, one.len(), (0, 1), 1)?;
    states.add(&[0], 0, &one, &Weight::from(&BigInt::one()))?;
    let mut units = IndexSet::from_iter([Unit::ONE]);
    for step in &steps {
        step.take(&states, &mut next, &mut units, report)?;
        std::mem::swap(&mut states, &mut next);
    }
    drop(next);

    let mut terms = Collector::default();
    for row in 0..states.len() {
        let (key, integers) = states.row(row);
        let (key, powers): (&[u16], _) =
            (bytemuck::cast_slice(key), integers.chunks(states.limbs()).zip(states.lowest..));
        let unit = &units[usize::from(key[0])];
        let term = |(limbs, power): (&[u64], i64)| {
            let Ok(power) = i32::try_from(power) else {
                refuse!(TooLarge, "Nc^{power} is beyond the limit of 32 bits")
            };
            Ok((
                unit.with_powers([unit.powers[0], power, unit.powers[2]]),
                Rational::from_integer(integer_of(limbs)),
            ))
        };
        let found = powers
            .filter(|power| power.0.iter().any(|&limb| limb != 0))
            .map(term)
            .collect::<Result<Vec<_>>>()?;
        if !found.is_empty() {
            terms.add(
                key[1..=slots.len()].into(),
                Exact::from_terms(found, Caveats::default()).times(&factor)?,
            )?;
        }
    }
    Ok(Vertex { slots, terms: terms.into_terms() })
}

/// The slots whose index stands only once.
pub(super) fn open_slots(vertices: &[&Vertex]) -> Vec<Slot> {
    let mut open = BTreeMap::new();
    for slot in vertices.iter().flat_map(|vertex| &vertex.slots) {
        if open.remove(&slot.index).is_none() {
            open.insert(slot.index, *slot);
        }
    }
    open.into_values().collect()
}

impl Step {
    /// Updates the open slots. What all terms share goes to `factor`.
    fn new(slots: &mut Vec<Slot>, vertex: &Vertex, fierz: Fierz, factor: &mut Exact) -> Result<Self> {
        let before = slots.len();
        slots.extend(&vertex.slots);
        if slots.len() >= usize::from(END) {
            refuse!(TooLarge, "a contraction has {} open indices; the limit is {END}", slots.len());
        }
        memory::require(8.0 * slots.len() as f64, || {
            format!("a contraction with {} open indices", slots.len())
        })?;
        let (mut partners, mut gluons) = (vec![END; slots.len()], Vec::new());
        for (at, slot) in slots.iter().enumerate().skip(before) {
            if let Some(other) = slots[..at].iter().position(|other| other.index == slot.index) {
                (partners[at], partners[other]) = (other as u16, at as u16);
                gluons.extend((slot.kind == PartonKind::Gluon).then_some(at - before));
            }
        }
        let all = || 0..slots.len() as u16;
        let open = Vec::from_iter(all().filter(|&slot| partners[usize::from(slot)] == END));
        let joints =
            (fierz != Fierz::Unitary).then(|| Joints::new(fierz == Fierz::Symplectic, slots, &partners));
        let leaves = |slot: &u16| joints.is_some() || slots[usize::from(*slot)].kind != PartonKind::Antiquark;
        let closed = all().filter(|&slot| partners[usize::from(slot)] != END).filter(leaves).collect();
        let mut places = vec![END; slots.len()];
        (0..).zip(&open).for_each(|(place, &slot)| places[usize::from(slot)] = place);
        *slots = open.iter().map(|&slot| slots[usize::from(slot)]).collect();

        let (mut terms, shared) = whole_terms(vertex)?;
        *factor = factor.times(&shared)?;
        for &gluon in &gluons {
            *factor = factor.times(&Exact::of_rule(rules::FIERZ_SWAP))?;
            match joints {
                Some(_) => *factor = factor.times(&half())?,
                None => terms = without_singlet(terms, gluon)?,
            }
        }
        for link in terms.iter_mut().flat_map(|term| &mut term.links).filter(|link| **link != END) {
            *link += before as u16;
        }
        Ok(Self { partners, open, places, closed, terms, joints })
    }

    fn take(
        &self,
        states: &States,
        next: &mut States,
        units: &mut IndexSet<Unit, FxBuildHasher>,
        report: Report,
    ) -> Result<()> {
        // For each unit so far and each term, the new unit and the whole weight.
        let mut products =
            memory::reserved(units.len() * self.terms.len(), || "the terms of a contraction".into())?;
        for (unit, term) in (0..units.len()).flat_map(|unit| self.terms.iter().map(move |term| (unit, term)))
        {
            let (unit, factor) = units[unit].times(&term.unit)?;
            let Ok(unit) = u16::try_from(units.insert_full(unit).0) else {
                refuse!(
                    TooLarge,
                    "a contraction has more than {END} different products of TR, CF, roots and other factors"
                );
            };
            products.push((
                unit,
                Weight::from(&factor.map_or_else(|| term.weight.clone(), |factor| factor * &term.weight)),
            ));
        }
        let (used, limbs) = (states.used_powers(), states.limbs());
        let powers = || self.terms.iter().map(|term| term.nc_power);
        let (lowest, highest) = (powers().min().unwrap_or(0), powers().max().unwrap_or(0));
        let (first, most_loops) =
            (states.lowest + used.start as i64, self.closed.len().div_ceil(2).max(self.own_loops()));
        let key_words = (1 + self.open.len()).div_ceil(ENTRIES_PER_WORD);
        let powers = (first + lowest, used.len() + (highest - lowest) as usize + most_loops);
        next.reset(key_words, limbs, powers, states.len())?;

        let before = self.partners.len() - self.terms[0].links.len();
        let (mut links, mut key, mut done) = (vec![END; self.partners.len()], vec![0_u64; key_words], 0);
        let (mut visits, mut sources) = (vec![0_u64; links.len()], links.clone());
        let negated = Vec::from_iter(
            products.iter().filter(|_| self.joints.is_some()).map(|product| product.1.negated()),
        );
        for row in 0..states.len() {
            let (old, integers) = states.row(row);
            let (old, integers): (&[u16], _) =
                (bytemuck::cast_slice(old), &integers[used.start * limbs..used.end * limbs]);
            if integers.iter().all(|&limb| limb == 0) {
                continue;
            }
            links[..before].copy_from_slice(&old[1..=before]);
            for (term, at) in self.terms.iter().zip(usize::from(old[0]) * self.terms.len()..) {
                links[before..].iter_mut().zip(&term.links).for_each(|(link, &to)| *link = to);
                if self.joints.is_some() {
                    (0..)
                        .zip(&links)
                        .filter(|link| *link.1 != END)
                        .for_each(|(from, &to)| sources[usize::from(to)] = from);
                }
                for crossed in 0..self.joints.as_ref().map_or(1, Joints::crossings) {
                    let entries: &mut [u16] = bytemuck::cast_slice_mut(&mut key);
                    (entries[0], done) = (products[at].0, done + 1);
                    let (visit, visits, mut weight) = (done as u64, &mut visits[..], &products[at].1);
                    let loops = if let Some(joints) = &self.joints {
                        let (partners, places, links, sources) =
                            (&self.partners, &self.places, &links, &sources);
                        let mut walk = Walk {
                            joints,
                            partners,
                            places,
                            links,
                            sources,
                            crossed,
                            visits,
                            visit,
                            is_negative: false,
                        };
                        let loops = walk.follow(&mut entries[1..]);
                        weight = if walk.is_negative { &negated[at] } else { weight };
                        loops
                    } else {
                        self.follow(&links, &mut entries[1..], visits, visit)
                    };
                    if let Some(loops) = loops {
                        next.add(&key, first + term.nc_power + loops, integers, weight)?;
                    }
                    if done % TERMS_PER_REPORT == 0 {
                        report(TERMS_PER_REPORT)?;
                    }
                }
            }
        }
        report(done % TERMS_PER_REPORT)
    }

    /// A loop passes two closed slots, unless the vertex is joined to itself.
    fn own_loops(&self) -> usize {
        let before = self.partners.len() - self.terms[0].links.len();
        let is_joined_to_itself =
            self.partners[before..].iter().any(|&other| other != END && usize::from(other) >= before);
        if is_joined_to_itself { self.closed.len() } else { 0 }
    }

    /// Writes the links between the open slots, and returns the number of closed loops; `None` for a one-ring.
    #[inline(always)]
    fn follow(&self, links: &[u16], joined: &mut [u16], visits: &mut [u64], visit: u64) -> Option<i64> {
        let mut passed = 0;
        for (place, (&from, joined)) in self.open.iter().zip(joined).enumerate() {
            let mut to = links[usize::from(from)];
            if to != END {
                while self.partners[usize::from(to)] != END {
                    let next = self.partners[usize::from(to)];
                    (visits[usize::from(next)], to, passed) = (visit, links[usize::from(next)], passed + 1);
                }
                to = self.places[usize::from(to)];
                if usize::from(to) == place {
                    return None;
                }
            }
            *joined = to;
        }
        let mut loops = 0;
        for &start in self.closed.iter().filter(|_| passed < self.closed.len()) {
            let mut at = usize::from(start);
            loops += i64::from(visits[at] != visit);
            while std::mem::replace(&mut visits[at], visit) != visit {
                at = self.partners[usize::from(links[at])].into();
            }
        }
        Some(loops)
    }
}

/// The terms with integers for weights, and the factor that they share.
fn whole_terms(vertex: &Vertex) -> Result<(Vec<Term>, Exact)> {
    let Some((_, first)) = vertex.terms.first() else { return Ok((Vec::new(), Exact::zero())) };
    let opposite = -first.clone();
    if vertex.terms.iter().all(|term| term.1 == *first || term.1 == opposite) {
        let term = |(links, factor): &(Links, Exact)| Term {
            links: links.clone(),
            unit: Unit::ONE,
            nc_power: 0,
            weight: if factor == first { 1 } else { -1 }.into(),
        };
        return Ok((vertex.terms.iter().map(term).collect(), first.clone()));
    }
    let all =
        || vertex.terms.iter().flat_map(|(links, factor)| factor.terms.iter().map(move |term| (links, term)));
    let below = all().fold(BigInt::one(), |all, (_, term)| all.lcm(term.1.denom()));
    let term = |(links, (unit, fraction)): (&Links, &(Unit, Rational))| Term {
        links: links.clone(),
        unit: unit.with_powers([unit.powers[0], 0, unit.powers[2]]),
        nc_power: unit.powers[1].into(),
        weight: fraction.numer() * (&below / fraction.denom()),
    };
    let caveats = vertex.terms.iter().fold(Caveats::default(), |all, term| all | term.1.caveats);
    Ok((all().map(term).collect(), Exact::from(Rational::new(1.into(), below)).with_caveats(caveats)))
}

/// Adds the Fierz identity's second term for one gluon, which takes it off its line. In an f these cancel.
fn without_singlet(terms: Vec<Term>, gluon: usize) -> Result<Vec<Term>> {
    let singlet = rules::FIERZ_SINGLET.times(&rules::FIERZ_SWAP.inverse()?)?;
    let bytes = terms.iter().map(|term| 4 * (2 * term.links.len() + 150)).sum::<usize>();
    memory::require(bytes as f64, || format!("the singlets of {} terms", terms.len()))?;
    let mut sums = IndexMap::<_, BigInt, FxBuildHasher>::default();
    for Term { links, unit, nc_power, weight } in terms {
        // A gluon that is on no line is all singlet.
        let Some(before) = (0..links.len()).find(|&from| from != gluon && usize::from(links[from]) == gluon)
        else {
            continue;
        };
        let mut apart = links.clone();
        apart.swap(before, gluon);
        *sums.entry((links, unit.clone(), nc_power)).or_default() += &weight;
        *sums.entry((apart, unit, nc_power + i64::from(singlet.nc_power))).or_default() +=
            weight * singlet.integer;
    }
    let kept = sums.into_iter().filter(|sum| !sum.1.is_zero());
    Ok(kept.map(|((links, unit, nc_power), weight)| Term { links, unit, nc_power, weight }).collect())
}
