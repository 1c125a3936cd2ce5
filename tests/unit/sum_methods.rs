//! Every method that makes an offer, in every width, against matrices that are contracted entry by entry.

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::engine::Engine;
use super::method::Costs;
use super::plan::Plan;
use super::subject::{Structures, Subject};
use super::{ColorSum, SplitAmplitudes};
use crate::basis::{AdjointOrder, ColBasis, ColBasisKind, SymbolicRows, TraceOrder};
use crate::classic::color::Amplitude;
use crate::classic::contract::Method;
use crate::classic::poly::Parameters;
use crate::error::Result;
use crate::linear::Matrix;
use crate::runtime::simd::Isa;

/// More than the widest register holds, and no multiple of any.
const EVENTS: usize = 19;

struct Expected {
    events: Vec<Vec<Complex64>>,
    /// C·v for each event.
    applied: Vec<Vec<Complex64>>,
    /// For some pairs of partons: that of the last event, and that between the first event and the last.
    correlators: Vec<((usize, usize), f64, Complex64)>,
    /// The size of the terms of a square.
    scale: f64,
}

fn dot(u: &[Complex64], v: &[Complex64]) -> Complex64 {
    u.iter().zip(v).map(|(u, v)| u.conj() * v).sum()
}

/// A tree-level gluon basis leaves out the conjugates, also in what is made of its vectors.
fn kind_of_other_vectors(basis: &ColBasis) -> ColBasisKind {
    if basis.kind == ColBasisKind::TreeLevelGluon { basis.kind } else { ColBasisKind::General }
}

impl Expected {
    fn new(basis: &ColBasis, parameters: &Parameters) -> Self {
        let entry = |event, k| Complex64::from_polar(1.0 + (k % 3) as f64, ((k + 7 * event) as f64).powi(2));
        let events = Vec::from_iter(
            (0..EVENTS).map(|event| Vec::from_iter((0..basis.len()).map(|k| entry(event, k)))),
        );
        let evaluated = |rows: SymbolicRows| {
            rows.rows(0..rows.size).unwrap().try_map(|entry| parameters.evaluate(entry)).unwrap()
        };
        let times = |matrix: &Matrix<Complex64>, v: &[Complex64]| {
            Vec::from_iter(
                matrix.rows().map(|row| row.iter().zip(v).map(|(entry, z)| entry * z).sum::<Complex64>()),
            )
        };
        let matrix = evaluated(SymbolicRows::scalar_products(basis, Method::Memoised, parameters).unwrap());
        let partons = basis.legs().unwrap().partons();
        let ends = [0, EVENTS - 1].map(|event| {
            let terms = basis.vectors.iter().zip(&events[event]);
            terms.fold(Amplitude::zero(), |sum, (vector, &z)| sum + vector.scaled(&z.into()).unwrap())
        });
        let ends = ColBasis::new(kind_of_other_vectors(basis), ends.into());
        let pairs = partons
            .iter()
            .flat_map(|&i| partons.iter().map(move |&j| (i, j)))
            .step_by(if basis.len() > 30 { 11 } else { 2 });
        let correlator = |(i, j)| {
            let matrix = evaluated(SymbolicRows::correlators(&ends, i, j).unwrap());
            ((i as usize - 1, j as usize - 1), matrix[(1, 1)].re, matrix[(0, 1)])
        };
        Self {
            applied: events.iter().map(|v| times(&matrix, v)).collect(),
            correlators: pairs.map(correlator).collect(),
            scale: 4.0 * (0..basis.len()).map(|k| matrix[(k, k)].norm()).sum::<f64>() + 1e-3,
            events,
        }
    }

    fn square(&self, event: usize) -> f64 {
        dot(&self.events[event], &self.applied[event]).re
    }
}

/// Each method in each width that this processor has: a label, its costs, and a sum that has no other method.
fn offers(subject: impl Fn() -> Result<Subject>) -> Result<Vec<(String, Costs, ColorSum)>> {
    let mut offers = Vec::new();
    for isa in Isa::available() {
        for (index, offer) in Plan::new(&subject()?, isa.lanes())?.0.into_iter().enumerate() {
            let label = format!("{} {index} with {isa:?}", offer.name);
            offers.push((label, offer.costs, ColorSum(Engine::new(subject()?, Plan(vec![offer]), isa)?)));
        }
    }
    Ok(offers)
}

/// Runs each offer by itself, on each job that it has a cost for.
fn check_offers(subject: impl Fn() -> Result<Subject>, basis: &ColBasis, parameters: Parameters) {
    let expected = Expected::new(basis, &parameters);
    let Expected { events, applied, correlators, scale } = &expected;
    let events_innermost = (0..basis.len()).flat_map(|k| events.iter().map(move |event| event[k]));
    let (re, im): (Vec<_>, Vec<_>) = events_innermost.map(|z| (z.re as f32, z.im as f32)).unzip();
    let (singles, last) = (SplitAmplitudes::new(&re, &im, EVENTS), EVENTS - 1);
    let bras = Vec::from_iter(events.iter().rev());
    let offers = offers(subject).unwrap();
    assert!(!offers.is_empty());
    for (label, costs, sum) in offers {
        let near = |found: Complex64, right: Complex64, tolerance: f64| {
            assert!((found - right).norm() <= tolerance * scale, "{label}: {found}, not {right}");
        };
        let real = |found: f64, right: f64, tolerance: f64| near(found.into(), right.into(), tolerance);
        // Offers that would take long are never chosen.
        let slowest = [costs.correlators, costs.tile_of_correlators, costs.tile_of_squares];
        if slowest.iter().any(|&cost| cost > Some(3e7)) {
            continue;
        }
        if costs.square.is_some() {
            real(sum.square(&events[0]).unwrap(), expected.square(0), 1e-11);
            near(sum.product(&events[1], &events[0]).unwrap(), dot(&events[1], &applied[0]), 1e-11);
            let image = sum.apply(&events[0]).unwrap();
            image.into_iter().zip(&applied[0]).for_each(|(found, &right)| near(found, right, 1e-11));
        }
        if costs.square.or(costs.tile_of_squares).is_some() {
            let (squares, mut rounded) = (sum.squares(events).unwrap(), [0.0; EVENTS]);
            sum.split_squares(&singles, &mut rounded).unwrap();
            let products = sum.products(&bras, events).unwrap();
            for event in 0..EVENTS {
                near(products[event], dot(bras[event], &applied[event]), 1e-11);
                real(squares[event], expected.square(event), 1e-11);
                real(rounded[event].into(), expected.square(event), 1e-5);
            }
        }
        if costs.correlators.or(costs.tile_of_correlators).is_some() {
            let (matrices, partons) = (sum.correlators_many(events).unwrap(), sum.partons().unwrap());
            let mut rounded = vec![0.0; partons * partons * EVENTS];
            sum.split_correlators(&singles, &mut rounded).unwrap();
            let between = sum.correlated_products(&bras, events).unwrap();
            for &((i, j), right, with_first) in correlators {
                near(between[last][(i, j)], with_first, 1e-11);
                near(between[0][(j, i)], with_first.conj(), 1e-11);
                real(matrices[last][(i, j)], right, 1e-11);
                real(rounded[(i * partons + j) * EVENTS + last].into(), right, 1e-3);
            }
        }
    }
}

fn group() -> impl Strategy<Value = Parameters> {
    (prop_oneof![Just(3.0), Just(2.0), 2.0..7.0], 0.3..1.5)
        .prop_map(|(nc, tr)| Parameters::new(nc, tr).unwrap())
}

/// A standard basis, or the chains of f's.
fn standard() -> impl Strategy<Value = ColBasis> {
    let trees = [(1, 0), (0, 2), (1, 4), (2, 3), (3, 2), (0, 6), (4, 0), (1, 5)].map(|(q, g)| (q, g, 0));
    let trace = [&trees[..], &[(0, 4, 2), (1, 4, 2), (2, 2, 1), (0, 5, 2)]].concat();
    prop_oneof![
        5 => prop::sample::select(trace).prop_map(|(q, g, loops)| ColBasis::trace_to_loops(q, g, loops).unwrap()),
        1 => (3..=6_usize).prop_map(|gluons| ColBasis::tree_level_gluon(gluons).unwrap()),
        1 => (3..=6_usize).prop_map(|gluons| ColBasis::adjoint(gluons).unwrap()),
    ]
}

/// A standard basis with other parton numbers and another order, and perhaps with factors or without a vector.
fn users_basis() -> impl Strategy<Value = ColBasis> {
    let factors = [Complex64::ONE, -Complex64::ONE, Complex64::new(0.5, 2.0)];
    standard().prop_flat_map(move |basis| {
        let (vectors, numbers) =
            (Just(basis.vectors.to_vec()).prop_shuffle(), Just(Vec::from_iter(1..=10)).prop_shuffle());
        (vectors, numbers, 1..=3_usize, prop::bool::weighted(0.2)).prop_map(
            move |(mut vectors, numbers, kinds, lacks_one)| {
                vectors.truncate((vectors.len() - usize::from(lacks_one)).max(1));
                let renamed = |(index, mut vector): (usize, Amplitude)| {
                    vector.rename(|parton| Some(numbers[parton as usize - 1])).unwrap();
                    if index % kinds == 0 {
                        vector
                    } else {
                        vector.scaled(&factors[index % kinds].into()).unwrap()
                    }
                };
                ColBasis::new(
                    kind_of_other_vectors(&basis),
                    vectors.into_iter().enumerate().map(renamed).collect(),
                )
            },
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(11), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn every_method_equals_the_matrix(basis in users_basis(), parameters in group()) {
        check_offers(|| Subject::of_basis(&basis, parameters), &basis, parameters);
    }
}

#[test]
fn listed_bases_of_some_hundred_vectors_equal_the_matrix() {
    let parameters = Parameters::default();
    for basis in [ColBasis::trace_to_loops(3, 3, 0).unwrap(), ColBasis::trace(0, 6).unwrap()] {
        check_offers(|| Subject::of_basis(&basis, parameters), &basis, parameters);
    }
}

/// Large bases are not listed. The same code serves small ones here.
#[test]
fn bases_that_are_not_listed_equal_the_matrix() {
    let parameters = Parameters::new(2.6, 0.7).unwrap();
    let orders = [(1, 5, 0), (0, 6, 0), (2, 3, 0), (2, 4, 0), (3, 2, 0), (4, 1, 0), (2, 2, 1)];
    let orders = orders.map(|(q, g, loops)| TraceOrder::to_loops(q, g, loops).unwrap());
    for order in orders.into_iter().chain([5, 6].map(|gluons| TraceOrder::tree_level_gluon(gluons).unwrap()))
    {
        let subject = || Subject::of_unlisted(&order, parameters);
        assert!(matches!(subject().unwrap().structures, Structures::Standard(_)));
        check_offers(subject, &ColBasis::from_order(&order).unwrap(), parameters);
    }
    for order in (3..=7).map(|gluons| AdjointOrder::new(gluons).unwrap()) {
        check_offers(
            || Subject::of_chains(&order, parameters),
            &ColBasis::adjoint(order.gluons).unwrap(),
            parameters,
        );
    }
}

/// A method that is never the cheapest should be removed.
#[test]
fn each_method_wins_somewhere() {
    let winner = |(quarks, gluons, loops), job: fn(&Costs) -> Option<f64>| {
        let order = TraceOrder::to_loops(quarks, gluons, loops).unwrap();
        let plan = Plan::new(&Subject::of_order(&order, Parameters::default()).unwrap(), 8).unwrap();
        plan.0[plan.cheapest(job).unwrap().0].name
    };
    assert_eq!(winner((1, 3, 0), |costs| costs.square), "dense");
    assert_eq!(winner((1, 9, 0), |costs| costs.square), "symmetric");
    assert_eq!(winner((0, 9, 9), |costs| costs.square), "lattice");
    assert_eq!(winner((1, 4, 0), |costs| costs.tile_of_correlators), "pair forms");
    assert_eq!(winner((1, 6, 0), |costs| costs.tile_of_correlators), "swaps");
}
