//! Every method that makes an offer, in every width, against matrices that are contracted entry by entry.

use colorfull::internals::{Components, Costs, Offer, offers};
use colorfull::{
    AdjointOrder, Amplitude, Basis, BasisKind, Complex64, Matrix, Method, Parameters, Precision,
    SplitAmplitudes, SymbolicRows, TraceOrder,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::sums::{combination, vector};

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
fn kind_of_other_vectors(basis: &Basis) -> BasisKind {
    if basis.kind() == BasisKind::TreeLevelGluon { basis.kind() } else { BasisKind::General }
}

impl Expected {
    fn new(basis: &Basis, parameters: &Parameters) -> Self {
        let events = Vec::from_iter((0..EVENTS).map(|event| vector(basis.len(), 7 * event)));
        let evaluated =
            |rows: SymbolicRows| rows.matrix().unwrap().try_map(|entry| parameters.evaluate(entry)).unwrap();
        let times = |matrix: &Matrix<Complex64>, v: &[Complex64]| {
            Vec::from_iter(
                matrix.rows().map(|row| row.iter().zip(v).map(|(entry, z)| entry * z).sum::<Complex64>()),
            )
        };
        let matrix = evaluated(SymbolicRows::scalar_products(basis, Method::Memoised, parameters).unwrap());
        let partons = basis.legs().unwrap().partons();
        let ends = [0, EVENTS - 1].map(|event| combination(basis, &events[event]));
        let ends = Basis::new(kind_of_other_vectors(basis), ends.into());
        let pairs = partons
            .iter()
            .flat_map(|&i| partons.iter().map(move |&j| (i, j)))
            .step_by(if basis.len() > 30 { 11 } else { 2 });
        let correlator = |(i, j)| {
            let matrix = evaluated(SymbolicRows::correlators(&ends, i, j, parameters).unwrap());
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

    /// Real and imaginary parts, with the events innermost.
    fn split<T: Precision>(&self) -> [Vec<T>; 2] {
        let components =
            || (0..self.events[0].len()).flat_map(|k| self.events.iter().map(move |event| event[k]));
        [
            components().map(|z| T::from_double(z.re)).collect(),
            components().map(|z| T::from_double(z.im)).collect(),
        ]
    }
}

/// Runs each offer by itself, on each job that it has a cost for.
fn check_offers(components: Components, basis: &Basis, parameters: Parameters) {
    let expected = Expected::new(basis, &parameters);
    let Expected { events, applied, correlators, scale } = &expected;
    let ([re, im], last) = (expected.split::<f32>(), EVENTS - 1);
    let singles = SplitAmplitudes::new(&re, &im, EVENTS);
    let bras = Vec::from_iter(events.iter().rev());
    let offers = offers(components, parameters).unwrap();
    assert!(!offers.is_empty());
    for Offer { label, costs, sum } in offers {
        let near = |found: Complex64, right: Complex64, tolerance: f64| {
            assert!((found - right).norm() <= tolerance * scale, "{label}: {found}, not {right}");
        };
        let real = |found: f64, right: f64, tolerance: f64| near(found.into(), right.into(), tolerance);
        // The others would take long, and are never chosen.
        if [costs.correlators, costs.tile_of_correlators, costs.tile_of_squares]
            .iter()
            .flatten()
            .any(|&cost| cost > 3e7)
        {
            continue;
        }
        if costs.square.is_some() {
            real(sum.square(&events[0]).unwrap(), expected.square(0), 1e-11);
            near(sum.product(&events[1], &events[0]).unwrap(), dot(&events[1], &applied[0]), 1e-11);
            sum.apply(&events[0])
                .unwrap()
                .into_iter()
                .zip(&applied[0])
                .for_each(|(found, &right)| near(found, right, 1e-11));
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
fn standard() -> impl Strategy<Value = Basis> {
    let trace = [
        (1, 0, 0),
        (0, 2, 0),
        (0, 4, 2),
        (1, 4, 0),
        (1, 4, 2),
        (2, 3, 0),
        (3, 2, 0),
        (2, 2, 1),
        (0, 6, 0),
        (0, 5, 2),
        (4, 0, 0),
        (1, 5, 0),
    ];
    prop_oneof![
        5 => prop::sample::select(trace.to_vec()).prop_map(|(q, g, loops)| Basis::trace_to_loops(q, g, loops).unwrap()),
        1 => (3..=6_usize).prop_map(|gluons| Basis::tree_level_gluon(gluons).unwrap()),
        1 => (3..=6_usize).prop_map(|gluons| Basis::adjoint(gluons).unwrap()),
    ]
}

/// With other parton numbers and another order, and perhaps with factors or without a vector.
fn callers_own() -> impl Strategy<Value = Basis> {
    let factors = [Complex64::ONE, -Complex64::ONE, Complex64::new(0.5, 2.0)];
    standard().prop_flat_map(move |basis| {
        let (vectors, numbers) =
            (Just(basis.vectors().to_vec()).prop_shuffle(), Just(Vec::from_iter(1..=10)).prop_shuffle());
        (vectors, numbers, 1..=3_usize, prop::bool::weighted(0.2)).prop_map(
            move |(mut vectors, numbers, kinds, lacks_one)| {
                vectors.truncate((vectors.len() - usize::from(lacks_one)).max(1));
                let own = |(index, mut vector): (usize, Amplitude)| {
                    vector.rename(|parton| Some(numbers[parton as usize - 1])).unwrap();
                    if index % kinds == 0 {
                        vector
                    } else {
                        vector.scaled(&factors[index % kinds].into()).unwrap()
                    }
                };
                Basis::new(kind_of_other_vectors(&basis), vectors.into_iter().enumerate().map(own).collect())
            },
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(11), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn every_method_equals_the_matrix(basis in callers_own(), parameters in group()) {
        check_offers(Components::Basis(&basis), &basis, parameters);
    }
}

#[test]
fn listed_bases_of_some_hundred_vectors_equal_the_matrix() {
    let parameters = Parameters::default();
    for basis in [Basis::trace_to_loops(3, 3, 0).unwrap(), Basis::trace(0, 6).unwrap()] {
        check_offers(Components::Basis(&basis), &basis, parameters);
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
        check_offers(Components::Unlisted(&order), &Basis::from_order(&order).unwrap(), parameters);
    }
    for order in (3..=7).map(|gluons| AdjointOrder::new(gluons).unwrap()) {
        check_offers(Components::Chains(&order), &Basis::adjoint(order.gluons()).unwrap(), parameters);
    }
}

/// A method that is never the cheapest should be removed.
#[test]
fn each_method_wins_somewhere() {
    let winner = |(quarks, gluons, loops), job: fn(&Costs) -> Option<f64>| {
        let order = TraceOrder::to_loops(quarks, gluons, loops).unwrap();
        Components::Order(&order).winner(8, job).unwrap().unwrap()
    };
    assert_eq!(winner((1, 3, 0), |costs| costs.square), "dense");
    assert_eq!(winner((1, 9, 0), |costs| costs.square), "symmetric");
    assert_eq!(winner((0, 9, 9), |costs| costs.square), "lattice");
    assert_eq!(winner((1, 4, 0), |costs| costs.tile_of_correlators), "pair forms");
    assert_eq!(winner((1, 6, 0), |costs| costs.tile_of_correlators), "swaps");
}
