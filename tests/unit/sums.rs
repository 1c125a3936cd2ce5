use super::names::{
    Amplitude, ColBasis, ColBasisKind, ColorSum, Complex64, Error, Parameters, QuarkLine, Structure,
    TraceOrder,
};
use proptest::prelude::*;

use super::samples::{amplitude, parse, process, seeded, vector};

#[track_caller]
pub(super) fn assert_near(found: impl Into<Complex64>, expected: impl Into<Complex64>, scale: f64) {
    let (found, expected) = (found.into(), expected.into());
    assert!((found - expected).norm() <= 1e-11 * scale, "found {found}, expected {expected}");
}

pub(super) fn combination(basis: &ColBasis, components: &[Complex64]) -> Amplitude {
    let terms = basis.vectors.iter().zip(components).map(|(vector, &z)| vector.scaled(&z.into()).unwrap());
    terms.fold(Amplitude::zero(), |sum, term| sum + term)
}

/// Compares every sum with the same one done by contracting amplitudes.
fn compare_with_contraction(basis: &ColBasis, parameters: &Parameters) {
    let sum = ColorSum::from_vectors(basis, parameters).unwrap();
    let (u, v) = (vector(basis.len(), 1), vector(basis.len(), 2));
    let (bra, ket) = (combination(basis, &u), combination(basis, &v));
    let product = |a: &Amplitude, b: &Amplitude| parameters.evaluate(&a.scalar_product(b).unwrap()).unwrap();
    let scale = 1.0 + product(&ket, &ket).norm() + product(&bra, &bra).norm();
    assert_near(sum.product(&u, &v).unwrap(), product(&bra, &ket), scale);
    assert_near(sum.squares(&[&v; 9]).unwrap()[8], product(&ket, &ket), scale);
    assert_near(sum.products(&[&u; 19], &[&v; 19]).unwrap()[18], product(&bra, &ket), scale);
    for (found, vector) in sum.apply(&v).unwrap().into_iter().zip(&basis.vectors) {
        assert_near(found, product(vector, &ket), scale);
    }
    let (correlators, partons) = (sum.correlators(&v).unwrap(), basis.legs().unwrap().partons());
    let summed = [1, 11].map(|count| (count as f64, sum.summed_correlators(&vec![&v; count]).unwrap()));
    let between = [1, 11].map(|count| sum.correlated_products(&vec![&u; count], &vec![&v; count]).unwrap());
    let (first, last) = (partons[0], partons[partons.len() - 1]);
    for matrices in between {
        let element = |i: i32, j: i32| matrices[matrices.len() - 1][(i as usize - 1, j as usize - 1)];
        let with = |factor: Complex64| {
            let mixed = Vec::from_iter(u.iter().zip(&v).map(|(u, v)| factor * u + v));
            sum.correlators(&mixed).unwrap()[(first as usize - 1, last as usize - 1)] / 4.0
        };
        let [re, im] = [Complex64::ONE, Complex64::I].map(|factor| with(factor) - with(-factor));
        assert_near(element(first, last), Complex64::new(re, im), scale);
    }
    for (i, j) in partons.iter().flat_map(|&i| partons.iter().map(move |&j| (i, j))).step_by(3) {
        let expected = parameters.evaluate(&ket.correlator(i, j).unwrap()).unwrap();
        assert_near(correlators[(i as usize - 1, j as usize - 1)], expected, scale);
        for (count, total) in &summed {
            assert_near(total[(i as usize - 1, j as usize - 1)] / count, expected, scale);
        }
    }
}

#[test]
fn every_standard_basis_that_fits_equals_its_matrix() {
    let parameters = Parameters::new(2.6, 0.7).unwrap();
    let processes = (0..=7).flat_map(|quarks| (0..=8 - quarks).map(move |gluons| (quarks, gluons)));
    let trace = processes
        .flat_map(|(q, g)| (0..=g / 2).filter_map(move |loops| TraceOrder::to_loops(q, g, loops).ok()));
    let orders = trace.chain((2..=8).map(|gluons| TraceOrder::tree_level_gluon(gluons).unwrap()));
    for order in orders.filter(|order| order.len() <= 5040) {
        let matrix = ColBasis::from_order(&order).unwrap().numeric_matrix(&parameters).unwrap();
        let sum = ColorSum::from_order(&order, &parameters).unwrap();
        let (u, v) = (vector(order.len(), 1), vector(order.len(), 2));
        let applied: Vec<Complex64> =
            matrix.rows().map(|row| row.iter().zip(&v).map(|(c, z)| c * z).sum()).collect();
        let with = |bra: &[Complex64]| bra.iter().zip(&applied).map(|(a, b)| a.conj() * b).sum::<Complex64>();
        let scale = with(&v).norm();
        assert_near(sum.square(&v).unwrap(), with(&v), scale);
        assert_near(sum.product(&u, &v).unwrap(), with(&u), scale);
        assert_near(sum.squares(&[&u, &u, &u, &u, &u, &u, &u, &u, &v]).unwrap()[8], with(&v), scale);
        for (found, expected) in sum.apply(&v).unwrap().into_iter().zip(&applied) {
            assert_near(found, *expected, matrix[(0, 0)].abs() * 100.0);
        }
    }
}

#[test]
fn correlators_of_standard_bases_equal_contraction() {
    for (quarks, gluons, loops) in
        [(1, 0, 0), (0, 2, 0), (3, 0, 0), (0, 5, 9), (1, 5, 0), (2, 3, 1), (0, 7, 0)]
    {
        compare_with_contraction(
            &ColBasis::trace_to_loops(quarks, gluons, loops).unwrap(),
            &Parameters::default(),
        );
    }
}

#[test]
fn products_keep_their_digits_whatever_the_sizes() {
    let sum = ColorSum::from_order(&TraceOrder::new(1, 4).unwrap(), &Parameters::default()).unwrap();
    let sizes = [1.0_f64, 1e-9, 0.0, 1e200, 3e-200, 7e12];
    let scaled = |seed: usize, size: f64| Vec::from_iter(vector(53, seed).into_iter().map(|z| z * size));
    let pairs = Vec::from_iter(
        (0..36).map(|at| (at, sizes[at / 6], sizes[at % 6])).filter(|pair| (pair.1 * pair.2).is_finite()),
    );
    let (mut bras, kets): (Vec<_>, Vec<_>) =
        pairs.iter().map(|&(at, u, v)| (scaled(at, u), scaled(at + 7, v))).unzip();
    bras[0][5].im = f64::NAN;
    let products = sum.products(&bras, &kets).unwrap();
    assert!(products[0].is_nan());
    for (&(at, u, v), &found) in pairs.iter().zip(&products).skip(1) {
        let expected = sum.product(&vector(53, at), &vector(53, at + 7)).unwrap() * (u * v);
        assert_near(found, expected, 100.0 * (u * v));
    }
    assert!(sum.products(&bras[..0], &kets[..0]).unwrap().is_empty());
    assert!(matches!(sum.products(&bras, &kets[1..]), Err(Error::Mismatch(_))));
    assert!(matches!(sum.products(&bras[..1], &[vector(52, 0)]), Err(Error::Mismatch(_))));
    assert!(sum.summed_correlators(&bras[..0]).unwrap().entries().iter().all(|&entry| entry == 0.0));
}

#[test]
fn a_few_vectors_of_many_partons_need_no_lattice() {
    let order = TraceOrder::new(2, 11).unwrap();
    let pick = |step: usize| Amplitude::from(order.vector(step * 7 % order.len()).unwrap());
    let mut basis = ColBasis::new(ColBasisKind::General, (0..3).map(pick).collect());
    compare_with_contraction(&basis, &Parameters::default());
    basis.vectors.push(pick(4).scaled(&Complex64::I.into()).unwrap() + pick(1));
    compare_with_contraction(&basis, &Parameters::default());
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn any_vectors_with_any_numbers(
        mut vectors in process(5).prop_flat_map(|(q, g)| prop::collection::vec(amplitude(q, g, 1, 3), 1..6)),
    ) {
        vectors.iter_mut().try_for_each(|vector| vector.rename(|parton| Some(if parton < 100 { 30 - 2 * parton } else { parton })))?;
        compare_with_contraction(&ColBasis::new(ColBasisKind::Orthogonal, vectors), &Parameters::new(4.0, 1.0)?);
    }
}

#[test]
fn beyond_the_matrix_colour_is_conserved_and_norms_are_known() {
    let qcd = Parameters::default();
    for order in [TraceOrder::new(0, 9), TraceOrder::to_loops(2, 7, 1), TraceOrder::tree_level_gluon(9)] {
        let (order, sum) = order.and_then(|order| Ok((order, ColorSum::from_order(&order, &qcd)?))).unwrap();
        let v = vector(order.len(), 0);
        let (square, correlators) = (sum.square(&v).unwrap(), sum.correlators(&v).unwrap());
        correlators.rows().for_each(|row| assert_near(row.iter().sum::<f64>(), 0.0, square));
        assert_near(correlators[(8, 8)], 3.0 * square, square);
    }
    // A trace of n gluons has the square TR^n ((Nc² − 1)^n + (−1)^n (Nc² − 1))/Nc^n.
    for (gluons, loops) in [(10, 0), (10, 9)] {
        let order = TraceOrder::to_loops(0, gluons, loops).unwrap();
        let mut unit = vec![Complex64::ZERO; order.len()];
        unit[order.index_of(&Structure::from(QuarkLine::closed([4, 9, 1, 7, 2, 10, 3, 8, 6, 5]))).unwrap()] =
            Complex64::I;
        let expected = (8.0_f64.powi(10) + 8.0) / 6.0_f64.powi(10);
        assert_near(ColorSum::from_order(&order, &qcd).unwrap().square(&unit).unwrap(), expected, expected);
    }
}

#[test]
fn one_sum_serves_several_threads() {
    let sum = ColorSum::from_order(&TraceOrder::new(1, 6).unwrap(), &Parameters::default()).unwrap();
    let squares = || Vec::from_iter((0..20).map(|seed| sum.square(&vector(sum.size(), seed)).unwrap()));
    let found = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(squares)).map(|thread| thread.join().unwrap())
    });
    assert_eq!(found.to_vec(), vec![squares(); 4]);
}

#[test]
fn wrong_sizes_are_refused_with_the_size() {
    let qcd = Parameters::default();
    let sum =
        ColorSum::from_vectors(&ColBasis::new(ColBasisKind::General, vec![parse("[(1,2)]")]), &qcd).unwrap();
    assert!(sum.square(&vector(7, 0)).unwrap_err().to_string().contains("has 7 entries"));
    let Err(Error::TooLarge(message)) = ColorSum::from_order(&TraceOrder::new(0, 13).unwrap(), &qcd) else {
        panic!()
    };
    assert!(message.contains("2290792932 vectors"), "{message}");
}

#[test]
fn a_sum_may_cross_threads_and_panics() {
    fn shared<T: Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(sum: T) -> T {
        sum
    }
    let sum =
        shared(ColorSum::from_vectors(&ColBasis::trace(1, 0).unwrap(), &Parameters::default()).unwrap());
    let square = std::thread::spawn(move || sum.square(&[Complex64::I]).unwrap());
    assert_eq!(square.join().unwrap(), 3.0);
}

#[test]
fn vectors_that_are_all_zero_give_zeros() {
    let basis = ColBasis::new(ColBasisKind::General, vec![parse("[{1,2}(3)]"); 2]);
    let (sum, events) =
        (ColorSum::from_vectors(&basis, &Parameters::default()).unwrap(), vec![vector(2, 0); 20]);
    assert_eq!(sum.square(&events[0]).unwrap(), 0.0);
    assert_eq!(sum.squares(&events).unwrap(), [0.0; 20]);
    assert_eq!(sum.correlators_many(&events).unwrap()[19].entries(), [0.0; 9]);
}

/// The plan only estimates the orbits of a basis that is not listed.
#[test]
fn batches_of_many_quark_lines_equal_single_squares() {
    let sum = ColorSum::from_order(&TraceOrder::to_loops(4, 4, 0).unwrap(), &Parameters::default()).unwrap();
    let events = Vec::from_iter((0..9).map(|seed| vector(sum.size(), seed)));
    let square = sum.square(&events[8]).unwrap();
    assert_near(sum.squares(&events).unwrap()[8], square, square);
}
