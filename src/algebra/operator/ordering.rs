//! Writes charges that are contracted with traces as products of cycles, each of which has the charges of one trace in its
//! order. Two charges of one parton change places by [T^a, T^b] = i f^abc T^c.

use std::collections::BTreeMap;

use super::{ChargeFactor, Terms, what};
use crate::algebra::exact::Exact;
use crate::algebra::tensor::{Atom, multiply_out};
use crate::classic::{Parton, Structure, rules};
use crate::error::Result;
use crate::runtime::{interrupt, memory};

/// A charge: its parton, and its gluon among those of the traces.
type Charge = (Parton, Parton);

/// The coefficient of each product of cycles. One of two partons stands for their dipole.
#[derive(Default)]
struct CycleSum(BTreeMap<Vec<Vec<Parton>>, Exact>);

/// A sum of products of charges, each times some traces. The k-th charge has the gluon k, counted from 1.
pub(crate) fn contracted_charges(
    terms: impl IntoIterator<Item = (Vec<Parton>, Vec<(Exact, Structure)>)>,
) -> Result<Terms<Exact>> {
    let mut sum = CycleSum::default();
    for (partons, tensor) in terms {
        for (coefficient, traces) in tensor {
            sum.add(&coefficient, &traces, partons.iter().copied().zip(1..).collect())?;
        }
    }
    let factor = |cycle: Vec<Parton>| match cycle[..] {
        [i, j] => ChargeFactor::Dipole([i, j]),
        _ => ChargeFactor::Cycle(cycle),
    };
    let mut terms = Vec::new();
    for (cycles, coefficient) in sum.0 {
        if !coefficient.vanishes()? {
            terms.push((coefficient, cycles.into_iter().map(factor).collect()));
        }
    }
    Ok(Terms(terms))
}

impl CycleSum {
    fn add(&mut self, coefficient: &Exact, traces: &Structure, mut charges: Vec<Charge>) -> Result<()> {
        interrupt::check()?;
        let coefficient = coefficient.times(&Exact::of_polynomial(&traces.total_factor()?)?)?;
        let traces = Structure::new(
            traces.lines().iter().map(|line| crate::classic::QuarkLine::closed(line.partons().to_vec())),
        );
        // Each trace starts where its partons read lowest, so that equal cycles are collected.
        let place = |gluon: Parton| charges.iter().position(|charge| charge.1 == gluon).unwrap_or_default();
        let lowest = |gluons: &[Parton]| {
            let turned = |first| {
                Vec::from_iter(gluons[first..].iter().chain(&gluons[..first]).map(|&gluon| place(gluon)))
            };
            (0..gluons.len())
                .map(turned)
                .min_by_key(|places| (Vec::from_iter(places.iter().map(|&at| charges[at].0)), places.clone()))
        };
        let mut cycles = Vec::from_iter(traces.lines().iter().filter_map(|line| lowest(line.partons())));
        cycles.sort_unstable();
        let cycles =
            Vec::from_iter(cycles.iter().map(|places| Vec::from_iter(places.iter().map(|&at| charges[at]))));

        let unused = charges.iter().map(|charge| charge.1).max().unwrap_or(0) + 1;
        for (place, wanted) in cycles.iter().flatten().enumerate() {
            let from = charges.iter().position(|charge| charge == wanted).unwrap_or(place);
            for at in (place..from).rev() {
                let [(parton, a), (other, b)] = [charges[at], charges[at + 1]];
                if parton == other {
                    let fewer = [&charges[..at], &[(parton, unused)], &charges[at + 2..]].concat();
                    let (commutator, with_i) = (
                        multiply_out(&traces, &[(Atom::F, [a, b, unused])])?,
                        coefficient.times(&Exact::i())?,
                    );
                    commutator.terms().iter().try_for_each(|term| self.add(&with_i, term, fewer.clone()))?;
                }
                charges.swap(at, at + 1);
            }
        }
        self.add_cycles(
            coefficient,
            cycles.iter().map(|cycle| cycle.iter().map(|charge| charge.0).collect()).collect(),
        )
    }

    fn add_cycles(&mut self, mut coefficient: Exact, cycles: Vec<Vec<Parton>>) -> Result<()> {
        let tr = Exact::of_rule(rules::TWO_RING);
        for _ in cycles.iter().filter(|cycle| cycle.len() == 2) {
            coefficient = coefficient.times(&tr)?;
        }
        // The two directions of three different partons differ by TR [Ti·Tj, Tj·Tk]. So the tripole of f has only dipoles.
        let mut waiting = vec![(coefficient, cycles)];
        while let Some((coefficient, cycles)) = waiting.pop() {
            let is_backwards = |cycle: &Vec<Parton>| matches!(cycle[..], [i, j, k] if i < k && k < j);
            let Some(at) = cycles.iter().position(is_backwards) else {
                memory::require(500.0, what)?;
                *self.0.entry(cycles).or_default() += coefficient;
                continue;
            };
            let ([i, j, k], with_tr) = ([0, 2, 1].map(|place| cycles[at][place]), coefficient.times(&tr)?);
            let replaced = |by: &[Vec<Parton>]| [&cycles[..at], by, &cycles[at + 1..]].concat();
            waiting.push((-with_tr.clone(), replaced(&[vec![j, k], vec![i, j]])));
            waiting.push((with_tr, replaced(&[vec![i, j], vec![j, k]])));
            waiting.push((coefficient, replaced(&[vec![i, j, k]])));
        }
        Ok(())
    }
}
