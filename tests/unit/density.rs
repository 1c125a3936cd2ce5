//! The density matrix against a sum of outer products of states.

use super::names::{
    ColBasis, ColorCharges, ColorSum, Complex64, DensityMatrix, Matrix, MultipletOrder, Parameters,
    TraceOrder,
};
use proptest::prelude::*;

use super::evolution::{self, assert_refused};
use super::samples::vector;
use super::samples::{process, seeded};
use super::sums::assert_near;

type State = Vec<Complex64>;

/// The sum of ket × bra†.
struct Outer {
    charges: ColorCharges,
    parameters: Parameters,
    terms: Vec<(State, State)>,
}

impl Outer {
    fn moved(&mut self, quarks: usize, gluons: usize, terms: Vec<(State, State)>) {
        (self.charges, self.terms) =
            (ColorCharges::of_counts(quarks, gluons, &self.parameters).unwrap(), terms);
    }

    fn emit(&mut self, weights: &Matrix<Complex64>) {
        let (charges, partons) = (&self.charges, self.charges.partons());
        let mut terms = Vec::new();
        for ((ket, bra), k) in self.terms.iter().flat_map(|term| (0..partons).map(move |k| (term, k))) {
            let column = Vec::from_iter((0..partons).map(|i| weights[(i, k)]));
            let only = Vec::from_iter((0..partons).map(|i| Complex64::from(f64::from(i == k))));
            terms.push((charges.emit(ket, &column).unwrap(), charges.emit(bra, &only).unwrap()));
        }
        self.moved(charges.order().quarks(), charges.order().gluons() + 1, terms);
    }

    fn split(&mut self, gluon: i32, weight: Complex64) {
        let split =
            |v: &State, weight| self.charges.split(v, gluon).unwrap().iter().map(|z| z * weight).collect();
        let terms =
            self.terms.iter().map(|(ket, bra)| (split(ket, weight), split(bra, Complex64::ONE))).collect();
        self.moved(self.charges.order().quarks() + 1, self.charges.order().gluons() - 1, terms);
    }

    fn renumber(&mut self, numbers: &[i32]) {
        let order = self.charges.order();
        let image = |index| {
            let mut vector = order.vector(index).unwrap();
            vector.rename(|parton| Some(numbers[parton as usize - 1])).unwrap();
            order.index_of(&vector).unwrap()
        };
        let images = Vec::from_iter((0..order.len()).map(image));
        for v in self.terms.iter_mut().flat_map(|(ket, bra)| [ket, bra]) {
            v.clone().into_iter().zip(&images).for_each(|(entry, &image)| v[image] = entry);
        }
    }

    fn compare(&self, rho: &DensityMatrix) {
        let sum = ColorSum::from_order(&self.charges.order(), &self.parameters).unwrap();
        let partons = self.charges.partons();
        let (mut trace, mut correlators, mut scale) = (0.0, vec![0.0; partons * partons], 0.0);
        for ((ket, bra), sign) in self.terms.iter().flat_map(|term| [(term, 1.0), (term, -1.0)]) {
            let v = Vec::from_iter(ket.iter().zip(bra).map(|(ket, bra)| 0.5 * (ket + sign * bra)));
            let (square, each) = (sum.square(&v).unwrap(), sum.correlators(&v).unwrap());
            (trace, scale) = (trace + sign * square, scale + square.abs());
            correlators.iter_mut().zip(each.entries()).for_each(|(sum, term)| *sum += sign * term);
        }
        assert_near(rho.trace().unwrap(), trace, scale);
        let found = rho.correlators().unwrap().into_entries();
        assert_eq!(found.len(), correlators.len());
        found.into_iter().zip(correlators).for_each(|(found, expected)| assert_near(found, expected, scale));
    }
}

/// Turns the quarks, the antiquarks and the gluons round, each by its own step.
fn rotation(quarks: usize, gluons: usize, seed: usize) -> Vec<i32> {
    let pairs = (0..2 * quarks).map(|at| 2 * ((at / 2 + seed / (1 + at % 2)) % quarks) + at % 2);
    pairs
        .chain((0..gluons).map(|at| 2 * quarks + (at + seed) % gluons))
        .map(|index| index as i32 + 1)
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_history_equals_the_outer_products(
        (quarks, gluons) in process(4),
        loops in 0..2_usize,
        nc in prop_oneof![Just(3.0), 2.0..5.0],
        steps in prop::collection::vec((0..3, 0..1000_usize, any::<bool>()), 0..6),
    ) {
        let parameters = Parameters::new(nc, 0.7)?;
        let charges = ColorCharges::of_counts(quarks, gluons, &parameters)?;
        let amplitudes = [1, 2].map(|seed| {
            let mut v = vector(TraceOrder::to_loops(quarks, gluons, loops).unwrap().len(), seed);
            v.resize(charges.size(), Complex64::ZERO);
            v
        });
        let mut rho = DensityMatrix::new(&charges, &amplitudes)?;
        let mut outer = Outer { charges, parameters, terms: amplitudes.map(|v| (v.clone(), v)).into() };
        for (kind, seed, is_asked) in steps {
            let (quarks, gluons) = (rho.quarks(), rho.gluons());
            if kind == 0 && quarks + gluons < 6 && outer.terms.len() < 100 {
                let weights = evolution::weights(2 * quarks + gluons, seed, 0.3);
                rho.emit(&weights)?;
                outer.emit(&weights);
            } else if kind == 1 && gluons > 0 {
                let (gluon, weight) = ((2 * quarks + 1 + seed % gluons) as i32, vector(1, seed)[0]);
                rho.split(gluon, weight)?;
                outer.split(gluon, weight);
            } else {
                rho.renumber(&rotation(quarks, gluons, seed))?;
                outer.renumber(&rotation(quarks, gluons, seed));
            }
            if is_asked {
                outer.compare(&rho);
            }
        }
        outer.compare(&rho);
    }
}

/// Weights of so many products, shifted by a(i) + b(k).
fn weights_of_rank(rank: usize, partons: usize, seed: usize) -> Matrix<Complex64> {
    let parts = Vec::from_iter((0..2 * rank + 2).map(|part| vector(partons, seed + 11 * part)));
    let entry = |i: usize, k: usize| {
        parts[2..].chunks(2).map(|pair| pair[0][i] * pair[1][k]).sum::<Complex64>()
            + parts[0][i]
            + parts[1][k]
    };
    let entries = (0..partons * partons).map(|at| entry(at / partons, at % partons));
    Matrix::from_entries(partons, partons, entries.collect()).unwrap()
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Charges in multiplets leave no choice of the form, and at these sizes and ranks those in traces choose the dense one.
    #[test]
    fn products_in_multiplets_equal_the_dense_form(
        (quarks, gluons) in process(3),
        nc in 2..=4,
        steps in prop::collection::vec((0..4, 0..1000_usize, 0..6_usize), 1..6),
    ) {
        let parameters = Parameters::new(f64::from(nc), 0.7)?;
        let (charges, numbers) = (ColorCharges::of_counts(quarks, gluons, &parameters)?, Vec::from_iter((1..=(2 * quarks + gluons) as i32).rev()));
        let order = MultipletOrder::new(quarks, gluons, Some(&numbers), &parameters)?;
        let mut amplitudes = [1, 2, 1].map(|seed| vector(charges.size(), seed));
        amplitudes[2].iter_mut().for_each(|entry| *entry *= Complex64::new(0.3, -2.0));
        let states = amplitudes.each_ref().map(|v| order.convert_from_traces(v).unwrap());
        let mut both = [DensityMatrix::new(&charges, &amplitudes)?, DensityMatrix::new(&ColorCharges::multiplet(&order)?, &states)?];
        for (kind, seed, rank) in steps {
            for rho in &mut both {
                let (quarks, gluons) = (rho.quarks(), rho.gluons());
                match kind {
                    0 | 1 if quarks + gluons < 6 => rho.emit(&weights_of_rank(1 + rank, 2 * quarks + gluons, seed))?,
                    2 if gluons > 0 => rho.split((2 * quarks + 1 + seed % gluons) as i32, vector(1, seed)[0])?,
                    _ => rho.renumber(&rotation(quarks, gluons, seed))?,
                }
            }
            let [expected, found] = both.each_ref().map(|rho| rho.correlators().unwrap().into_entries());
            let scale = 100.0 * expected.iter().map(|entry| entry.abs()).sum::<f64>();
            found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, scale));
            assert_near(both[1].trace()?, both[0].trace()?, scale);
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Under real weights the answers come from the state before the last emission, in multiplets only if they are symmetric.
    #[test]
    fn the_weights_of_a_shower_give_the_same_in_either_basis(
        (quarks, gluons) in process(3),
        nc in 2..=4,
        steps in prop::collection::vec((0..5, 0..1000_usize), 1..5),
    ) {
        let parameters = Parameters::new(f64::from(nc), 0.7)?;
        let (charges, order) = (ColorCharges::of_counts(quarks, gluons, &parameters)?, MultipletOrder::new(quarks, gluons, None, &parameters)?);
        let amplitudes = [1, 2].map(|seed| vector(charges.size(), seed));
        let states = amplitudes.each_ref().map(|v| order.convert_from_traces(v).unwrap());
        let mut both = [DensityMatrix::new(&charges, &amplitudes)?, DensityMatrix::new(&ColorCharges::multiplet(&order)?, &states)?];
        let mut outer = Outer { charges, parameters, terms: amplitudes.map(|v| (v.clone(), v)).into() };
        for (kind, seed) in steps {
            let (quarks, gluons) = (both[0].quarks(), both[0].gluons());
            if kind == 0 && gluons > 0 {
                let gluon = (2 * quarks + 1 + seed % gluons) as i32;
                both.iter_mut().try_for_each(|rho| rho.split(gluon, (-0.7).into()))?;
                outer.split(gluon, (-0.7).into());
            } else if quarks + gluons < 5 {
                let weights = real_weights(2 * quarks + gluons, seed, if kind < 3 { 1.0 } else { 0.2 });
                both.iter_mut().try_for_each(|rho| rho.emit(&weights))?;
                outer.emit(&weights);
            }
            both.iter().for_each(|rho| outer.compare(rho));
        }
    }
}

/// They are symmetric if the share of the transpose is 1.
fn real_weights(partons: usize, seed: usize, transposed: f64) -> Matrix<Complex64> {
    let any = weights_of_rank(partons, partons, seed);
    let entry = |i, k| (any[(i, k)].re + transposed * any[(k, i)].re).into();
    let entries = (0..partons * partons).map(|at| entry(at / partons, at % partons));
    Matrix::from_entries(partons, partons, entries.collect()).unwrap()
}

/// The state is too large for the dense form to be chosen, and its Nc has no multiplets.
#[test]
fn the_weights_of_a_shower_give_the_same_at_any_nc() {
    let parameters = Parameters::new(3.5, 0.5).unwrap();
    let (charges, v) = (ColorCharges::of_counts(1, 5, &parameters).unwrap(), vector(309, 1));
    let mut rho = DensityMatrix::new(&charges, &[&v]).unwrap();
    let mut outer = Outer { charges, parameters, terms: vec![(v.clone(), v)] };
    rho.emit(&real_weights(7, 3, 1.0)).unwrap();
    outer.emit(&real_weights(7, 3, 1.0));
    outer.compare(&rho);
}

#[test]
fn the_size_of_the_weights_is_only_a_factor() {
    let charges =
        ColorCharges::multiplet(&MultipletOrder::new(0, 3, None, &Parameters::default()).unwrap()).unwrap();
    let correlator = |scales: [f64; 2]| {
        let mut rho = DensityMatrix::new(&charges, &[vector(2, 1)]).unwrap();
        for (partons, scale) in (3..).zip(scales) {
            let mut weights = real_weights(partons, 1, 1.0);
            weights.entries_mut().iter_mut().for_each(|weight| *weight *= scale);
            rho.emit(&weights).unwrap();
        }
        rho.correlators().unwrap()[(0, 1)] / scales[0] / scales[1]
    };
    for scales in [[1e-140, 1e-140], [1e-170, 1e170], [1e170, 1e-170], [1e140, 1e140]] {
        assert_near(correlator(scales) / correlator([1.0, 1.0]), 1.0, 1.0);
    }
}

/// Nine gluons have no room for a dense matrix, and an Nc that is no integer has no multiplets.
#[test]
fn weights_of_low_rank_reach_further_in_either_basis() {
    for (nc, emissions) in [(3.0, 5), (3.5, 4)] {
        let parameters = Parameters::new(nc, 0.5).unwrap();
        let (charges, v) = (ColorCharges::of_counts(0, 4, &parameters).unwrap(), vector(9, 1));
        let mut rho = DensityMatrix::new(&charges, &[&v]).unwrap();
        let mut outer = Outer { charges, parameters, terms: vec![(v.clone(), v)] };
        for partons in 4..4 + emissions {
            let rank = 1 + partons % 2;
            rho.emit(&weights_of_rank(rank, partons, 0)).unwrap();
            let emitted = |v: &State, part: usize, is_bra: bool| {
                let w = vector(partons, 11 * part).into_iter().map(|w| if is_bra { w.conj() } else { w });
                outer.charges.emit(v, &Vec::from_iter(w)).unwrap()
            };
            let terms = outer.terms.iter().flat_map(|term| (1..=rank).map(move |part| (term, 2 * part)));
            let terms = terms
                .map(|((ket, bra), part)| (emitted(ket, part, false), emitted(bra, part + 1, true)))
                .collect();
            outer.moved(0, partons + 1, terms);
        }
        outer.compare(&rho);
    }
}

fn quark_pair() -> DensityMatrix {
    DensityMatrix::new(&ColorCharges::of_counts(1, 0, &Parameters::default()).unwrap(), &[[Complex64::ONE]])
        .unwrap()
}

/// With weights w w†, the state stays pure.
#[test]
fn a_long_shower_stays_at_tree_level() {
    let (mut rho, mut v) = (quark_pair(), vec![Complex64::ONE]);
    for gluons in 0..6 {
        let w = vector(2 + gluons, gluons);
        let weights = w.iter().flat_map(|a| w.iter().map(move |b| a * b.conj())).collect();
        rho.emit(&Matrix::from_entries(w.len(), w.len(), weights).unwrap()).unwrap();
        v = ColorCharges::of_counts(1, gluons, &Parameters::default()).unwrap().emit(&v, &w).unwrap();
    }
    assert_eq!((rho.size(), ColBasis::trace(1, 6).unwrap().len()), (720, 2119));
    let (parameters, before) = (Parameters::default(), rho.clone());
    let charges = ColorCharges::of_counts(1, 6, &parameters).unwrap();
    let mut outer = Outer { charges, parameters, terms: vec![(v.clone(), v)] };
    rho.split(5, Complex64::ONE).unwrap();
    outer.compare(&before);
    outer.split(5, Complex64::ONE);
    outer.compare(&rho);
    assert_eq!(rho.size(), TraceOrder::to_loops(2, 5, 0).unwrap().len());
}

#[test]
fn bad_arguments_leave_the_state_alone() {
    let charges = ColorCharges::of_counts(1, 2, &Parameters::default()).unwrap();
    assert_refused(DensityMatrix::new(&charges, &[] as &[State]), "at least one amplitude");
    assert_refused(DensityMatrix::new(&charges, &[vector(3, 0), vector(2, 0)]), "has 2 entries");
    assert_refused(DensityMatrix::new(&charges, &[[Complex64::from(f64::NAN); 3]]), "entry 0 of amplitude 0");
    assert_eq!(DensityMatrix::new(&charges, &[[Complex64::ZERO; 3]]).unwrap().trace().unwrap(), 0.0);

    let mut rho = DensityMatrix::new(&charges, &[vector(3, 0)]).unwrap();
    let before = rho.correlators().unwrap();
    assert_refused(rho.emit(&evolution::weights(3, 0, 1.0)), "there are 4 partons");
    assert_refused(rho.emit(&evolution::weights(4, 0, f64::INFINITY)), "partons 1 and 1");
    assert_refused(rho.split(2, Complex64::ONE), "the gluons are 3 to 4");
    assert_refused(rho.split(3, f64::NAN.into()), "weight of the splitting");
    assert_refused(rho.renumber(&[1, 2, 3]), "3 new numbers");
    assert_refused(rho.renumber(&[2, 1, 3, 4]), "is a quark, so it cannot get the number 2");
    assert_refused(rho.renumber(&[1, 2, 3, -4]), "cannot get the number -4");
    assert_refused(rho.renumber(&[1, 2, 4, 4]), "both get the number 4");
    assert_eq!(rho.correlators().unwrap(), before);
    assert_refused(quark_pair().split(3, Complex64::ONE), "there is no gluon");

    (4..6).for_each(|partons| rho.emit(&evolution::weights(partons, 0, 1e200)).unwrap());
    assert_refused(rho.trace(), "range of a double");
}

#[test]
fn a_state_beyond_any_memory_is_refused_when_it_is_asked_about() {
    let mut rho = quark_pair();
    (2..13).for_each(|partons| rho.emit(&evolution::weights(partons, 0, 1.0)).unwrap());
    assert_refused(rho.trace(), "vectors needs");
}
