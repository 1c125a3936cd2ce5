//! The charges against the symbolic algebra, explicit generators and a dense exponential.

use super::names::{
    Amplitude, ColBasis, ColorCharges, ColorSum, Complex64, Error, Matrix, MultipletOrder, Parameters,
};
use proptest::prelude::*;

use super::generators::{Colours, Group, Tensor, assert_same, product};
use super::samples::vector;
use super::samples::{assert_close, process, seeded};
use super::sums::{assert_near, combination};

pub(super) fn weights(partons: usize, seed: usize, factor: impl Into<Complex64>) -> Matrix<Complex64> {
    let factor = factor.into();
    let entries = vector(partons * partons, seed).into_iter().map(|entry| entry * factor);
    Matrix::from_entries(partons, partons, entries.collect()).unwrap()
}

/// Coefficients of dipoles, which stand above the diagonal.
pub(super) fn couplings(partons: usize, seed: usize, factor: impl Into<Complex64>) -> Matrix<Complex64> {
    let mut c = weights(partons, seed, factor);
    (0..partons).for_each(|i| (0..=i).for_each(|j| c[(i, j)] = Complex64::ZERO));
    c
}

fn pairs(partons: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..partons).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn components(basis: &ColBasis, amplitude: &Amplitude, parameters: &Parameters) -> Vec<Complex64> {
    basis
        .decompose(amplitude, &Parameters::default())
        .unwrap()
        .iter()
        .map(|entry| parameters.evaluate(entry).unwrap())
        .collect()
}

fn weighted(terms: impl Iterator<Item = (Complex64, Amplitude)>) -> Amplitude {
    terms.fold(Amplitude::zero(), |sum, (weight, term)| sum + term.scaled(&weight.into()).unwrap())
}

fn exchanged(amplitude: &Amplitude, c: &Matrix<Complex64>) -> Amplitude {
    let term = |(i, j)| (c[(i, j)], amplitude.apply_charges(i as i32 + 1, j as i32 + 1).unwrap());
    weighted(pairs(c.row_count()).map(term))
}

fn largest(v: &[Complex64]) -> f64 {
    v.iter().fold(0.0, |largest, entry| largest.max(entry.norm()))
}

#[track_caller]
pub(super) fn assert_vectors(found: &[Complex64], expected: &[Complex64], precision: f64) {
    let errors = Vec::from_iter(found.iter().zip(expected).map(|(a, b)| a - b));
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().all(|entry| entry.is_finite()));
    assert!(
        largest(&errors) <= precision * largest(expected),
        "off by {:e}",
        largest(&errors) / largest(expected)
    );
}

/// Squares the Taylor series of a small step, with the matrix from the symbolic algebra.
fn dense_exponential(
    basis: &ColBasis,
    c: &Matrix<Complex64>,
    parameters: &Parameters,
    v: &[Complex64],
) -> Vec<Complex64> {
    type Columns = Vec<Vec<Complex64>>;
    let times = |matrix: &Columns, v: &[Complex64]| -> Vec<Complex64> {
        (0..v.len())
            .map(|row| matrix.iter().zip(v).map(|(column, entry)| column[row] * entry).sum())
            .collect()
    };
    let matrix = Columns::from_iter(
        basis.vectors.iter().map(|vector| components(basis, &exchanged(vector, c), parameters)),
    );
    let norm = matrix.iter().map(|column| column.iter().map(|entry| entry.norm()).sum()).fold(1.0, f64::max);
    let squarings = norm.log2().ceil() as i32;
    let column = |index: usize| {
        let mut term = Vec::from_iter((0..v.len()).map(|row| Complex64::from(f64::from(row == index))));
        let mut sum = term.clone();
        for order in 1..20 {
            term = times(&matrix, &term)
                .iter()
                .map(|entry| entry / (f64::from(order) * 2_f64.powi(squarings)))
                .collect();
            sum.iter_mut().zip(&term).for_each(|(sum, term)| *sum += term);
        }
        sum
    };
    let square = |power: Columns, _| power.iter().map(|column| times(&power, column)).collect();
    times(&(0..squarings).fold((0..v.len()).map(column).collect(), square), v)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn operators_equal_the_symbolic_ones((quarks, gluons) in process(6), seed in 0..1000_usize, nc in 1.5..6.0) {
        let parameters = Parameters::new(nc, 0.7)?;
        let (charges, basis) = (ColorCharges::of_counts(quarks, gluons, &parameters)?, ColBasis::trace(quarks, gluons)?);
        let (v, partons) = (vector(charges.size(), seed), charges.partons());
        let (state, c, w) = (combination(&basis, &v), couplings(partons, seed, 1.0), vector(partons, seed + 5));
        assert_vectors(&charges.dipoles(&v, &c)?, &components(&basis, &exchanged(&state, &c), &parameters), 1e-13);

        let new = partons as i32 + 1;
        let emitted = weighted((1..).zip(&w).map(|(parton, &w)| (w, state.emit_gluon(parton, new).unwrap())));
        let expected = components(&ColBasis::trace(quarks, gluons + 1)?, &emitted, &parameters);
        assert_vectors(&charges.emit(&v, &w)?, &expected, 1e-13);

        for gluon in 2 * quarks as i32 + 1..new {
            let mut split = state.split_gluon(gluon, 100, 101)?;
            let numbers = split.terms()[0].numbering_after_split(100, 101)?;
            split.rename(|parton| numbers.get(&parton).copied())?;
            let expected = components(&ColBasis::trace(quarks + 1, gluons - 1)?, &split, &parameters);
            assert_vectors(&charges.split(&v, gluon)?, &expected, 1e-13);
        }
    }

    #[test]
    fn evolution_equals_the_dense_exponential(
        (quarks, gluons) in process(5),
        seed in 0..1000_usize,
        nc in prop_oneof![Just(2.0), Just(3.0), 1.5..5.0],
        damping in prop_oneof![Just(0.0), Just(0.05), Just(4.0)],
        phase in prop_oneof![Just(0.0), Just(1.0), Just(30.0)],
    ) {
        let (parameters, basis) = (Parameters::new(nc, 0.5)?, ColBasis::trace(quarks, gluons)?);
        let charges = ColorCharges::of_counts(quarks, gluons, &parameters)?;
        let c = couplings(charges.partons(), seed, 1.0).try_map(|z| Ok(Complex64::new(damping * z.re.abs(), phase * z.im)))?;
        let v = vector(basis.len(), seed);
        let (found, expected) = (charges.evolve(&v, &c)?, dense_exponential(&basis, &c, &parameters, &v));
        let (sum, size) = (ColorSum::from_vectors(&basis, &parameters)?, largest(&expected));
        if sum.square(&Vec::from_iter(expected.iter().map(|entry| entry / size)))?.abs() > 1e-5 {
            assert_vectors(&found, &expected, 1e-10);
        } else {
            // Combinations of zero norm have outgrown the state, and may have been left out.
            let difference = Vec::from_iter(found.iter().zip(expected).map(|(found, expected)| (found - expected) / size));
            assert!(largest(&sum.apply(&difference)?) < 1e-9);
        }
    }
}

pub(super) fn compare_with_generators(group: &Group, charges: &ColorCharges, seed: usize) {
    let tensor_of = |charges: &ColorCharges, v: &[Complex64]| {
        let basis = charges.multiplets().map_or_else(
            || ColBasis::from_order(&charges.order()).unwrap(),
            |order| order.written_out().unwrap().basis(),
        );
        let mut state = combination(&basis, v);
        state.simplify().unwrap();
        group.tensor(&state)
    };
    let (v, partons) = (vector(charges.size(), seed), charges.partons());
    let (state, structure) = (tensor_of(charges, &v), charges.order().vector(0).unwrap());
    let charge = |tensor: &Tensor, index: usize, gluon| {
        group.emit(tensor, index as i32 + 1, structure.kind_of(index as i32 + 1).unwrap(), gluon)
    };
    let dipole = |tensor: &Tensor, (i, j)| charge(&charge(tensor, i, 77), j, 77);
    let sum_of = |terms: &mut dyn Iterator<Item = (Complex64, Tensor)>| {
        let mut sum = Tensor::new();
        for (weight, term) in terms {
            term.into_iter().for_each(|(colours, entry)| *sum.entry(colours).or_default() += weight * entry);
        }
        sum
    };

    let (c, w) = (couplings(partons, seed, 1.0), vector(partons, seed + 5));
    let expected = sum_of(&mut pairs(partons).map(|pair| (c[pair], dipole(&state, pair))));
    assert_same(&tensor_of(charges, &charges.dipoles(&v, &c).unwrap()), &expected);
    let expected = sum_of(&mut (0..partons).map(|i| (w[i], charge(&state, i, partons as i32 + 1))));
    assert_same(&tensor_of(&charges.after_emission().unwrap(), &charges.emit(&v, &w).unwrap()), &expected);
    if charges.order().gluons() > 0 {
        // The first gluon's number goes to the new quark, and the others move up.
        let (gluon, mut expected) = (2 * charges.order().quarks() as i32 + 1, Tensor::new());
        for (colours, entry) in state.iter().filter(|entry| *entry.0 != Colours::default()) {
            for &(row, column, x) in &group.generators[colours.of(gluon).unwrap()] {
                let others = colours.0.iter().filter(|own| own.0 != gluon);
                let others = others.map(|&(parton, colour)| (parton + i32::from(parton > gluon), colour));
                let mut after = Vec::from_iter(others.chain([(gluon, row), (gluon + 1, column)]));
                after.sort_unstable();
                *expected.entry(Colours(after)).or_default() += x * entry;
            }
        }
        assert_same(
            &tensor_of(&charges.after_splitting(gluon).unwrap(), &charges.split(&v, gluon).unwrap()),
            &expected,
        );
    }

    let (doubles, triples) =
        (charges.double_correlators(&v).unwrap(), charges.triple_correlators(&v).unwrap());
    for at in (seed..).step_by(37).take(12) {
        let [i, j, k, l] = [0, 1, 2, 3].map(|digit| at / partons.pow(digit) % partons);
        let both = [((i, j), (k, l)), ((k, l), (i, j))];
        let anticommutator =
            both.map(|(first, second)| product(&state, &dipole(&dipole(&state, first), second)));
        assert_close(doubles[(i, j)][(k, l)], anticommutator[0] + anticommutator[1]);
    }
    for (i, j, k) in pairs(partons).flat_map(|(i, j)| (0..partons).map(move |k| (i, j, k))).step_by(2) {
        let charged = charge(&charge(&charge(&state, i, 77), j, 78), k, 79);
        let expected = if k == i || k == j {
            Complex64::ZERO
        } else {
            product(&state, &group.with_f(&charged, [77, 78, 79]))
        };
        assert_close(triples[i][(j, k)], expected);
        assert_close(triples[j][(i, k)], -expected);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn operators_equal_explicit_generators((quarks, gluons) in process(3), seed in 0..1000_usize, nc in 2..=3_usize) {
        let group = Group::new(nc);
        compare_with_generators(&group, &ColorCharges::of_counts(quarks, gluons, &group.parameters)?, seed);
    }
}

#[test]
fn products_of_charges_in_a_larger_basis() {
    let (parameters, (quarks, gluons)) = (Parameters::default(), (2, 3));
    let charges = ColorCharges::of_counts(quarks, gluons, &parameters).unwrap();
    let (sum, v) = (ColorSum::from_order(&charges.order(), &parameters).unwrap(), vector(charges.size(), 3));
    let dipole = |(i, j): (usize, usize)| {
        let mut c = couplings(7, 0, 0.0);
        c[(i.min(j), i.max(j))] = Complex64::ONE;
        charges.dipoles(&v, &c).unwrap()
    };
    let (doubles, triples) =
        (charges.double_correlators(&v).unwrap(), charges.triple_correlators(&v).unwrap());
    let scale = sum.square(&v).unwrap();
    assert!(triples[0][(3, 5)].abs() > 1e-3 * scale);
    for (one, other) in pairs(7).flat_map(|one| pairs(7).map(move |other| (one, other))) {
        let product = sum.product(&dipole(one), &dipole(other)).unwrap();
        assert_near(doubles[one][other], 2.0 * product.re, scale);
        if one.1 == other.0 {
            assert_near(triples[one.0][other], -2.0 * product.im, scale);
        }
    }
}

/// These have several blocks, several threads and the wider rows.
#[test]
fn dipoles_give_the_correlators_in_large_bases() {
    for (quarks, gluons) in [(0, 7), (3, 4), (1, 7), (8, 0), (0, 9), (2, 7)] {
        let charges = ColorCharges::of_counts(quarks, gluons, &Parameters::default()).unwrap();
        let sum = ColorSum::from_order(&charges.order(), &Parameters::default()).unwrap();
        let (v, c) = (vector(charges.size(), 1), couplings(charges.partons(), 2, 1.0));
        let correlators = sum.correlators(&v).unwrap();
        let expected: Complex64 = pairs(charges.partons()).map(|pair| c[pair] * correlators[pair]).sum();
        assert_near(
            sum.product(&v, &charges.dipoles(&v, &c).unwrap()).unwrap(),
            expected,
            correlators[(0, 0)],
        );
    }
}

#[test]
fn evolution_keeps_states_of_any_size() {
    let charges = ColorCharges::of_counts(1, 2, &Parameters::default()).unwrap();
    let (v, c) = (vector(3, 1), couplings(4, 1, 0.5));
    let plain = charges.evolve(&v, &c).unwrap();
    for size in [1e-300, 1e300] {
        let scaled = |v: &[Complex64]| Vec::from_iter(v.iter().map(|entry| entry * size));
        assert_vectors(&charges.evolve(&scaled(&v), &c).unwrap(), &scaled(&plain), 1e-14);
    }
    assert_eq!(charges.evolve(&[Complex64::ZERO; 3], &c).unwrap(), [Complex64::ZERO; 3]);
    assert_vectors(&charges.evolve(&v, &couplings(4, 1, 0.0)).unwrap(), &v, 1e-15);
}

#[track_caller]
pub(super) fn assert_refused<T>(outcome: Result<T, Error>, cause: &str) {
    let message = outcome.err().expect("a refusal").to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn bad_arguments_are_refused() {
    let qcd = Parameters::default();
    assert_refused(ColorCharges::of_counts(0, 1, &qcd), "no colour singlet");
    assert_refused(ColorCharges::of_counts(6, 7, &qcd), "the limit is 12");
    let charges = ColorCharges::of_counts(1, 2, &qcd).unwrap();
    let (v, mut c) = (vector(3, 1), couplings(4, 1, 1.0));
    assert_refused(charges.dipoles(&v[..2], &c), "has 2 entries");
    assert_refused(charges.double_correlators(&v[..2]), "has 2 entries");
    assert_refused(charges.evolve(&v, &couplings(3, 1, 1.0)), "3 x 3 matrix, but there are 4 partons");
    assert_refused(charges.emit(&v, &v), "3 weights, but 4 partons");
    assert_refused(charges.emit(&v, &[Complex64::from(f64::NAN); 4]), "weight of parton 1");
    for parton in [-1, 0, 2, 5] {
        assert_refused(charges.split(&v, parton), "the gluons are 3 to 4");
    }
    assert_refused(charges.evolve(&[Complex64::from(f64::INFINITY); 3], &c), "entry 0 of the state");
    for size in [1e9, 1e200, 1e307] {
        assert_refused(charges.evolve(&v, &couplings(4, 1, size)), "too large");
    }
    assert_refused(
        charges.evolve(
            &v,
            &Matrix::from_entries(
                4,
                4,
                (0..16).map(|at| Complex64::from(-300.0 * f64::from(at % 5 > 0))).collect(),
            )
            .unwrap(),
        ),
        "range of a double",
    );
    // A logarithm of an invariant is infinite on the diagonal.
    c[(2, 2)] = f64::NEG_INFINITY.into();
    assert_refused(charges.adjoint_evolve(&v, &c), "row 3 on the diagonal");
    c[(1, 2)] = f64::NAN.into();
    assert_refused(charges.evolve(&v, &c), "partons 2 and 3");
}

/// The Casimir operator of four quarks damps every state, and is negative on their antisymmetric one, which SU(3) lacks.
#[test]
fn a_damped_state_keeps_its_square() {
    let (qcd, basis) = (Parameters::default(), ColBasis::trace(4, 0).unwrap());
    let (charges, sum) =
        (ColorCharges::of_counts(4, 0, &qcd).unwrap(), ColorSum::from_vectors(&basis, &qcd).unwrap());
    let multiplets = MultipletOrder::new(4, 0, None, &qcd).unwrap();
    let mut v = vec![Complex64::ZERO; 24];
    v[0] = Complex64::ONE;
    let state = multiplets.convert_from_traces(&v).unwrap();
    let coefficients = |c: f64| {
        let entries = (0..64).map(|at| Complex64::from(c * f64::from((at / 8 + at) % 2)));
        Matrix::from_entries(8, 8, entries.collect()).unwrap()
    };
    for time in [0.3, 1.5, 2.0, 2.1, 2.2, 3.0, 10.0, 60.0, 200.0] {
        // The states in 15', 15, 6 and 3, and their Casimirs.
        let terms = [(15.0, 28.0), (45.0, 16.0), (12.0, 10.0), (9.0, 4.0)];
        let square: f64 =
            terms.iter().map(|(states, thirds)| states * (-2.0 * time * thirds / 3.0_f64).exp()).sum();
        let evolved = charges.evolve(&v, &coefficients(time)).unwrap();
        assert_near(sum.square(&evolved).unwrap() / square, 1.0, 1e3);
        if time < 2.0 {
            assert_vectors(&evolved, &dense_exponential(&basis, &coefficients(time), &qcd, &v), 1e-10);
        }
        let evolved =
            ColorCharges::multiplet(&multiplets).unwrap().evolve(&state, &coefficients(time)).unwrap();
        assert_close(evolved.iter().map(Complex64::norm_sqr).sum::<f64>() / square, 1.0);
    }
    let nearly = ColorCharges::of_counts(4, 0, &Parameters::new(3.0 + 1e-12, 0.5).unwrap()).unwrap();
    assert_refused(nearly.evolve(&v, &coefficients(10.0)), "multiplet basis");
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn strong_damping_keeps_six_digits_at_every_nc((quarks, gluons) in process(6), seed in 0..1000_usize, nc in 2..=4, size in 1.0..12.0) {
        let parameters = Parameters::new(f64::from(nc), 0.5)?;
        let (charges, order) = (ColorCharges::of_counts(quarks, gluons, &parameters)?, MultipletOrder::new(quarks, gluons, None, &parameters)?);
        let (v, c) = (vector(charges.size(), seed), couplings(charges.partons(), seed, size / charges.partons() as f64 * 4.0));
        let state = order.convert_from_traces(&v)?;
        let expected = ColorSum::multiplet(&order)?.square(&ColorCharges::multiplet(&order)?.evolve(&state, &c)?)?;
        let found = ColorSum::from_order(&charges.order(), &parameters)?.square(&charges.evolve(&v, &c)?)?;
        assert!((found / expected - 1.0).abs() < 1e-7, "{found} and {expected}");
    }
}
