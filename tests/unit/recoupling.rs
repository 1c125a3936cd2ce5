//! Charges on chains of multiplets, against explicit generators and against the trace basis.

use super::names::{
    Amplitude, Basis, BasisKind, ColBasis, ColBasisKind, ColorCharges, ColorSum, Complex64, Matrix,
    MultipletOrder, Parameters, PartonKind, Reading, Representation, Request, SixJ, SplitAmplitudes, Values,
};
use colorfull::PartonKind::{Antiquark, Gluon, Quark};
use proptest::prelude::*;

use super::evolution::{assert_refused, assert_vectors, compare_with_generators, couplings};
use super::generators::Group;
use super::samples::vector;
use super::samples::{assert_close, parse, process, seeded};
use super::sums::{assert_near, combination};

/// Some partons in any order of coupling.
fn coupled(
    process: impl Strategy<Value = (usize, usize)>,
) -> impl Strategy<Value = (usize, usize, Vec<i32>)> {
    process.prop_flat_map(|(quarks, gluons)| {
        let numbers = Just(Vec::from_iter(1..=(2 * quarks + gluons) as i32));
        (Just(quarks), Just(gluons), prop_oneof![numbers.clone(), numbers.prop_shuffle()])
    })
}

fn state(basis: &Basis, text: &str) -> colorfull::Result<Vec<Complex64>> {
    basis.decompose(text, &Reading::default(), &Request::default())?.into_numbers()
}

fn from_traces(charges: &ColorCharges, v: &[Complex64]) -> Vec<Complex64> {
    charges.multiplets().unwrap().convert_from_traces(v).unwrap()
}

fn compare_with_traces(order: &MultipletOrder, seed: usize, with_products: bool) {
    let (quarks, gluons, parameters) = (order.quarks(), order.gluons(), order.parameters());
    let (own, traces) = (
        ColorCharges::multiplet(order).unwrap(),
        ColorCharges::of_counts(quarks, gluons, parameters).unwrap(),
    );
    let (u, partons) = (vector(traces.size(), seed), own.partons());
    let (v, c, w) = (from_traces(&own, &u), couplings(partons, seed, 0.2), vector(partons, seed + 5));

    let (sum, expected) =
        (ColorSum::multiplet(order).unwrap(), ColorSum::from_order(&traces.order(), parameters).unwrap());
    let square = expected.square(&u).unwrap();
    let same = |found: &[f64], expected: &[f64]| {
        assert_eq!(found.len(), expected.len());
        found
            .iter()
            .zip(expected)
            .for_each(|(&found, &expected)| assert_near(found, expected, 100.0 * square));
    };
    same(&[sum.square(&v).unwrap()], &[square]);
    same(sum.correlators(&v).unwrap().entries(), expected.correlators(&u).unwrap().entries());

    assert_vectors(
        &own.dipoles(&v, &c).unwrap(),
        &from_traces(&own, &traces.dipoles(&u, &c).unwrap()),
        1e-11,
    );
    if gluons > 0 {
        let gluon = (2 * quarks + 1 + seed % gluons) as i32;
        let expected = from_traces(&own.after_splitting(gluon).unwrap(), &traces.split(&u, gluon).unwrap());
        assert_vectors(&own.split(&v, gluon).unwrap(), &expected, 1e-11);
    }
    if with_products {
        let expected = from_traces(&own.after_emission().unwrap(), &traces.emit(&u, &w).unwrap());
        assert_vectors(&own.emit(&v, &w).unwrap(), &expected, 1e-11);
        assert_vectors(
            &own.evolve(&v, &c).unwrap(),
            &from_traces(&own, &traces.evolve(&u, &c).unwrap()),
            1e-10,
        );
        let (found, expected) = (own.double_correlators(&v).unwrap(), traces.double_correlators(&u).unwrap());
        found.entries().iter().zip(expected.entries()).for_each(|(a, b)| same(a.entries(), b.entries()));
        let (found, expected) = (own.triple_correlators(&v).unwrap(), traces.triple_correlators(&u).unwrap());
        found.iter().zip(expected).for_each(|(a, b)| same(a.entries(), b.entries()));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn operators_equal_those_of_the_trace_basis(
        (quarks, gluons, order) in coupled(process(5)),
        seed in 0..1000_usize,
        nc in 2..=7,
    ) {
        let order = MultipletOrder::new(quarks, gluons, Some(&order), &Parameters::new(f64::from(nc), 0.7)?)?;
        compare_with_traces(&order, seed, true);
    }

    #[test]
    fn chains_differ_and_end_in_a_singlet((quarks, gluons, order) in coupled(process(14)), nc in 2..=4, seed in any::<usize>()) {
        let order = MultipletOrder::new(quarks, gluons, Some(&order), &Parameters::new(f64::from(nc), 0.5)?)?;
        let (index, other) = (seed % order.len(), seed / 3 % order.len());
        let mut chain = order.chain(index)?;
        assert_eq!(chain == order.chain(other)?, index == other);
        assert_eq!(chain.pop().map(|last| last.representation.dimension()), Some(1));
    }

    #[test]
    fn swaps_are_orthogonal_and_obey_the_braid_relation(
        labels in prop::collection::vec(0..4_u32, 1..5),
        kinds in prop::array::uniform3(prop::sample::select(vec![Quark, Antiquark, Gluon])),
        seed in 0..1000_usize,
    ) {
        let before = Representation::from_dynkin_labels(&labels)?;
        for block in SixJ::all(&before, kinds[0], kinds[1])? {
            for (i, a) in block.matrix.rows().enumerate() {
                for (j, b) in block.matrix.rows().enumerate() {
                    assert_near(a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>(), f64::from(i == j), 1.0);
                }
            }
        }
        let start = Three::any(before, kinds, seed);
        let [one, other] = [[0, 1, 0], [1, 0, 1]].map(|places| places.into_iter().fold(start.clone(), Three::swapped));
        assert_close(one.overlap(&other), 1.0);
        assert_close(start.clone().swapped(1).swapped(1).overlap(&start), 1.0);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn operators_equal_explicit_generators((quarks, gluons, order) in coupled(process(3)), seed in 0..1000_usize, nc in 2..=3_usize) {
        let group = Group::new(nc);
        let order = MultipletOrder::new(quarks, gluons, Some(&order), &group.parameters)?;
        compare_with_generators(&group, &ColorCharges::multiplet(&order)?, seed);
    }
}

#[test]
fn larger_groups_equal_explicit_generators() {
    for (nc, quarks, gluons) in [(4, 1, 1), (4, 2, 0), (4, 0, 2), (5, 1, 1), (5, 2, 0)] {
        let group = Group::new(nc);
        let order = MultipletOrder::new(quarks, gluons, None, &group.parameters).unwrap();
        compare_with_generators(&group, &ColorCharges::multiplet(&order).unwrap(), nc);
    }
}

/// A state of three partons after a representation: each step's representation and copy, with a component.
#[derive(Clone)]
struct Three {
    before: Representation,
    kinds: [PartonKind; 3],
    terms: Vec<([(Representation, usize); 3], f64)>,
}

impl Three {
    fn any(before: Representation, kinds: [PartonKind; 3], seed: usize) -> Self {
        let first = SixJ::all(&before, kinds[0], kinds[1]).unwrap();
        let first = &first[seed % first.len()];
        let middle = &first.columns[seed % first.columns.len()];
        let blocks = SixJ::all(&middle.representation, kinds[1], kinds[2]).unwrap();
        let (last, own) =
            (&blocks[seed / 7 % blocks.len()], (middle.representation.clone(), middle.copies[0]));
        let next = &last.columns[seed / 3 % last.columns.len()];
        let steps =
            [own, (next.representation.clone(), next.copies[0]), (last.after.clone(), next.copies[1])];
        Self { before, kinds, terms: vec![(steps, 1.0)] }
    }

    fn swapped(mut self, place: usize) -> Self {
        let mut images = Vec::<([_; 3], f64)>::new();
        for (steps, component) in &self.terms {
            let before = if place == 0 { &self.before } else { &steps[0].0 };
            let blocks = SixJ::all(before, self.kinds[place], self.kinds[place + 1]).unwrap();
            let block = blocks.iter().find(|block| block.after == steps[place + 1].0).unwrap();
            let own = (&steps[place].0, [steps[place].1, steps[place + 1].1]);
            let column = block
                .columns
                .iter()
                .position(|middle| (&middle.representation, middle.copies) == own)
                .unwrap();
            for (middle, row) in block.rows.iter().zip(block.matrix.rows()) {
                let mut steps = steps.clone();
                (steps[place], steps[place + 1].1) =
                    ((middle.representation.clone(), middle.copies[0]), middle.copies[1]);
                match images.iter_mut().find(|image| image.0 == steps) {
                    Some(image) => image.1 += component * row[column],
                    None => images.push((steps, component * row[column])),
                }
            }
        }
        self.kinds.swap(place, place + 1);
        Self { terms: images, ..self }
    }

    fn overlap(&self, other: &Self) -> f64 {
        self.terms
            .iter()
            .filter_map(|term| Some(term.1 * other.terms.iter().find(|own| own.0 == term.0)?.1))
            .sum()
    }
}

/// These have jobs for several threads, and the signs of the 6j blocks.
#[test]
fn ten_partons_equal_the_trace_basis() {
    let qcd = Parameters::default();
    compare_with_traces(&MultipletOrder::new(0, 10, None, &qcd).unwrap(), 1, false);
    compare_with_traces(&MultipletOrder::new(1, 8, None, &qcd).unwrap(), 2, false);
    compare_with_traces(
        &MultipletOrder::new(3, 4, Some(&[7, 2, 8, 9, 1, 3, 6, 10, 5, 4]), &qcd).unwrap(),
        3,
        true,
    );
    compare_with_traces(
        &MultipletOrder::new(0, 8, None, &Parameters::new(2.0, 1.0).unwrap()).unwrap(),
        4,
        true,
    );
}

#[test]
fn any_integer_nc_has_multiplets() {
    let order = MultipletOrder::new(1, 3, None, &Parameters::new(1000.0, 0.001).unwrap()).unwrap();
    compare_with_traces(&order, 1, false);
    let order = MultipletOrder::new(0, 8, None, &Parameters::new(1000.0, 0.5).unwrap()).unwrap();
    let largest = &order.chain(order.len() - 1).unwrap()[3].representation;
    // The dimension is (N + 7)/(N − 1) times the square of the binomial coefficient (N + 2, 4).
    assert!(
        largest.to_string().starts_with("1757017444418298562500 (4,0,") && largest.dimension() == u64::MAX,
        "{largest}"
    );
}

#[test]
fn the_counts_of_qcd() {
    let count = |gluons| MultipletOrder::new(0, gluons, None, &Parameters::default()).unwrap().len();
    assert_eq!([8, 9, 10, 11, 12].map(count), [3598, 19_280, 107_160, 614_000, 3_609_760]);
}

#[test]
fn states_come_from_any_basis() {
    let parameters = Parameters::new(3.0, 0.7).unwrap();
    let order = MultipletOrder::new(0, 6, Some(&[2, 6, 1, 5, 3, 4]), &parameters).unwrap();
    let written = order.written_out().unwrap().basis();
    let sources = [
        Basis::adjoint(6),
        Basis::tree_gluon(6),
        Basis::trace(0, 6, Some(1)),
        MultipletOrder::new(0, 6, None, &parameters).map(|order| order.to_basis()),
        "0 I*f(1,2,a)*d(a,3,4)*Tr(5,6)\n1 Nc*Tr(1,3,5,2,4,6)".parse(),
    ];
    for source in sources.map(Result::unwrap) {
        let v = vector(source.len(), 3);
        let whole = |index| source.amplitude(index).unwrap().into_owned();
        let basis = ColBasis::new(ColBasisKind::General, (0..v.len()).map(whole).collect());
        let expected = written.decompose(&combination(&basis, &v), &parameters).unwrap();
        let expected = Vec::from_iter(expected.iter().map(|entry| parameters.evaluate(entry).unwrap()));
        assert_vectors(&order.to_basis().convert(&v, &source).unwrap(), &expected, 1e-11);
    }
}

#[test]
fn a_long_line_is_decomposed() {
    let order = MultipletOrder::new(1, 9, None, &Parameters::default()).unwrap();
    let basis = order.to_basis();
    let v = state(&basis, "T(3,4,5,6,7,8,9,10,11,1,2)").unwrap();
    let (square, spread) = (3.0 * (4.0_f64 / 3.0).powi(9), order.spread(&v, 2).unwrap());
    assert_close(ColorSum::multiplet(&order).unwrap().square(&v).unwrap(), square);
    // The pair's singlet is the trace over the gluons.
    let trace = parse::<Amplitude>("[(3,4,5,6,7,8,9,10,11)]");
    assert_close(
        spread[0].1,
        Parameters::default().evaluate(&trace.scalar_product(&trace).unwrap()).unwrap() / 3.0,
    );
    assert_close(spread[0].1 + spread[1].1, square);
    assert_refused(basis.vector(0), "too large to write its vectors");
}

#[test]
fn matrices_equal_those_of_the_written_vectors() {
    let order = MultipletOrder::new(2, 2, Some(&[5, 3, 1, 6, 4, 2]), &Parameters::default()).unwrap();
    let text = order.written_out().unwrap().basis().to_string();
    let bases =
        [order.to_basis(), Basis::read(&*text, &Reading::default(), Some(BasisKind::Multiplet)).unwrap()];
    let matrices = |basis: &Basis| {
        let (request, pairs) = (Request::default(), [(1, 2), (3, 1), (2, 6), (5, 6), (4, 4)]);
        let all = pairs
            .into_iter()
            .flat_map(|(i, j)| [basis.correlator(i, j, &request), basis.gamma(i, j, &request)]);
        Vec::from_iter(all.chain([basis.matrix(&request)]).map(|rows| rows.unwrap().to_real().unwrap()))
    };
    for (made, read) in matrices(&bases[0]).iter().zip(matrices(&bases[1])) {
        for (&found, &expected) in made.entries().iter().zip(read.entries()) {
            assert_close(found, expected);
            assert_eq!(found == 0.0, expected == 0.0);
        }
    }
}

/// The sizes take the pair forms, the sweeps in tiles, and the sweeps alone.
#[test]
fn batches_equal_single_sums() {
    for (quarks, gluons) in [(1, 0), (0, 3), (2, 1), (1, 5), (0, 7)] {
        let sum =
            ColorSum::multiplet(&MultipletOrder::new(quarks, gluons, None, &Parameters::default()).unwrap())
                .unwrap();
        let charges = ColorCharges::multiplet(
            &MultipletOrder::new(quarks, gluons, None, &Parameters::default()).unwrap(),
        )
        .unwrap();
        let (events, partons) =
            (Vec::from_iter((0..19).map(|seed| vector(sum.size(), seed))), charges.partons());
        let part = |of: fn(Complex64) -> f64| {
            Vec::from_iter((0..sum.size()).flat_map(|at| events.iter().map(move |v| of(v[at]) as f32)))
        };
        let (re, im, mut singles) = (part(|z| z.re), part(|z| z.im), vec![0.0; partons * partons * 19]);
        sum.split_correlators(&SplitAmplitudes::new(&re, &im, 19).with_helicities(&[2.0]), &mut singles)
            .unwrap();
        let (squares, matrices) = (sum.squares(&events).unwrap(), sum.correlators_many(&events).unwrap());
        let mut c = Matrix::filled(partons, partons, Complex64::ZERO).unwrap();
        c[(0, partons - 1)] = Complex64::ONE;
        for (event, v) in events.iter().enumerate() {
            let (square, expected) = (
                v.iter().map(Complex64::norm_sqr).sum::<f64>(),
                sum.product(v, &charges.dipoles(v, &c).unwrap()).unwrap(),
            );
            assert_close(squares[event], square);
            assert_near(matrices[event][(0, partons - 1)], expected, square);
            assert_near(sum.correlators(v).unwrap()[(partons - 1, 0)], expected, square);
            assert!(
                (f64::from(singles[(partons - 1) * 19 + event]) - 2.0 * expected.re).abs() < 1e-4 * square
            );
        }
    }
}

#[test]
fn bad_arguments_are_refused() {
    let qcd = Parameters::default();
    let order = MultipletOrder::new(1, 2, None, &qcd).unwrap();
    let (charges, v) = (ColorCharges::multiplet(&order).unwrap(), vector(3, 1));
    assert_refused(charges.dipoles(&v[..2], &couplings(4, 1, 1.0)), "has 2 entries");
    assert_refused(charges.split(&v, 2), "the gluons are 3 to 4");
    assert_refused(order.chain(3), "no vector 3");
    assert_refused(order.spread(&v, 5), "steps 1 to 4");
    assert_refused(order.to_basis().convert(&v[..2], &Basis::trace(0, 3, None).unwrap()), "do not match");
    assert_refused(order.convert_from_traces(&v[..2]), "has 2 entries");
    assert_refused(ColorSum::new(&order.to_basis(), &Values::with_nc(4)), "made for Nc = 3");
    assert_refused(ColorCharges::new(&Basis::adjoint(4).unwrap(), &Values::default()), "a multiplet basis");
    assert_refused(Representation::from_dynkin_labels(&[]), "at least one");
    let huge = MultipletOrder::new(0, 20, None, &qcd).unwrap().to_basis();
    let trace = format!("Tr({})", Vec::from_iter((1..=20).map(|gluon| gluon.to_string())).join(","));
    assert_refused(state(&huge, &trace), "of memory");
}
