//! Components and gluon exchange in bases that are not of trace type.

use super::names::{
    Amplitude, Basis, ColBasis, ColBasisKind, ColorSum, Complex64, Entries, LargeNc, Matrix, NumericRows,
    Outside, Parameters, Request, SymbolicRows, Truncation, Values,
};
use proptest::prelude::*;

use super::samples::{assert_close, parse, seeded};

const CHAINS_AND_DELTAS: &str =
    "0 [f(1,3,5)f(5,4,2)]\n1 [f(1,4,5)f(5,3,2)]\n2 [(1,3)(2,4)]\n3 [(1,4)(2,3)]\n4 [(1,2)(3,4)]\n";

fn gamma(
    basis: &ColBasis,
    (i, j): (i32, i32),
    parameters: &Parameters,
) -> colorfull::Result<Matrix<Complex64>> {
    basis.exchange_matrix(i, j, parameters)?.try_map(|entry| parameters.evaluate(entry))
}

/// What is left of an exchanged vector, once its components are taken off, must be orthogonal to the basis.
fn assert_nearest(basis: &ColBasis, (i, j): (i32, i32), parameters: &Parameters) {
    let found = gamma(basis, (i, j), parameters).unwrap();
    let product = |a: &Amplitude, b: &Amplitude| parameters.evaluate(&a.scalar_product(b).unwrap()).unwrap();
    for (bra, (column, ket)) in
        basis.vectors.iter().flat_map(|bra| std::iter::repeat(bra).zip(basis.vectors.iter().enumerate()))
    {
        let rebuilt =
            basis.vectors.iter().enumerate().map(|(row, vector)| found[(row, column)] * product(bra, vector));
        assert_close(rebuilt.sum::<Complex64>(), product(bra, &ket.exchange_gluon(i, j).unwrap()));
    }
}

#[test]
fn chains_and_deltas_close_under_an_exchange_in_qcd() {
    let expected: Matrix<f64> =
        parse("{{-1,1/2,1/4,0,0},{1/2,-1,0,1/4,0},{3,3,0,0,0},{3,3,0,0,0},{3,3,0,0,-3}}");
    for kind in [ColBasisKind::General, ColBasisKind::Trace] {
        let basis = ColBasis { kind, ..parse(CHAINS_AND_DELTAS) };
        let found = gamma(&basis, (1, 2), &Parameters::default()).unwrap();
        for (&found, &expected) in found.entries().iter().zip(expected.entries()) {
            assert_close(found, expected);
            assert_eq!(found == Complex64::ZERO, expected == 0.0);
        }
    }
}

#[test]
fn an_exchange_that_leaves_the_basis_is_projected() {
    let orderings = [[2, 3, 4], [2, 4, 3], [3, 2, 4], [3, 4, 2], [4, 2, 3], [4, 3, 2]];
    let chains = orderings.map(|[a, b, c]| parse(&format!("[f(1,{a},6)f(6,{b},7)f(7,{c},5)]")));
    let basis = ColBasis::new(ColBasisKind::General, chains.to_vec());
    assert_nearest(&basis, (1, 3), &Parameters::default());
    assert_nearest(&basis, (2, 4), &Parameters::new(2.5, -1.0).unwrap());
}

#[test]
fn sums_that_can_be_read_off_stay_polynomials() {
    let basis: ColBasis = parse("0 [{1,3,4,2}] + [{1,4,3,2}]\n1 2 [{1,2}(3,4)]");
    assert!(
        SymbolicRows::exchange(&basis, 1, 2, &Parameters::default())
            .unwrap()
            .leading(LargeNc::Strict)
            .is_ok()
    );
    assert_nearest(&basis, (1, 2), &Parameters::default());
    assert_nearest(&basis, (1, 3), &Parameters::default());
}

#[test]
fn a_dependent_basis_is_an_error() {
    let jacobi = format!("{CHAINS_AND_DELTAS}5 [f(1,2,5)f(5,3,4)]");
    for (text, words) in
        [(&*jacobi, "vector 5 is a combination"), ("0 [(1,2,3)]\n1 2 [(2,3,1)]", "vector 1 is a")]
    {
        let message = gamma(&parse(text), (1, 2), &Parameters::default()).unwrap_err().to_string();
        assert!(message.contains("linearly dependent") && message.contains(words), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(15))]

    #[test]
    fn any_independent_basis_has_its_matrix(mixing in prop::collection::vec((-1.0..1.0, -1.0..1.0), 11 * 4)) {
        let trace = ColBasis::trace(1, 3)?;
        let term = |(vector, &(re, im)): (&Amplitude, _)| vector.scaled(&Complex64::new(re, im).into()).unwrap();
        let mixed = |row| trace.vectors.iter().zip(row).map(term).fold(Amplitude::zero(), |sum, term| sum + term);
        let basis = ColBasis::new(ColBasisKind::General, mixing.chunks(11).map(mixed).collect());
        assert_nearest(&basis, (1, 4), &Parameters::default());
        let components = basis.decompose(&(basis.vectors[1].clone() - basis.vectors[3].clone()), &Parameters::default())?;
        for (found, expected) in components.iter().zip([0.0, 1.0, 0.0, -1.0]) {
            assert_close(Parameters::default().evaluate(found)?, expected);
        }
    }
}

#[test]
fn what_vanishes_for_multiplets_is_exactly_zero() {
    for (quarks, gluons, nc) in
        [(0, 4, 3.0), (1, 3, 3.0), (2, 2, 5.0), (0, 5, 3.0), (1, 4, 2.0), (0, 6, 3.0), (2, 3, 4.0)]
    {
        let parameters = Parameters::new(nc, 0.5).unwrap();
        let basis = ColBasis::multiplets(quarks, gluons, &parameters).unwrap();
        let unmarked = ColBasis { kind: ColBasisKind::General, ..basis.clone() };
        let mut numbers =
            Vec::from_iter(gamma(&basis, (1, 3), &parameters).unwrap().entries().iter().map(|z| z.norm()));
        numbers.extend(unmarked.numeric_matrix(&parameters).unwrap().entries());
        numbers.extend(basis.change_from_traces(&parameters).unwrap().entries());
        numbers.extend(basis.change_to_traces(&parameters).unwrap().entries());
        for basis in [&basis, &unmarked] {
            let rows = NumericRows::correlators(basis, 2, 4, &parameters).unwrap();
            let mut reader = rows.reader();
            (0..basis.len()).for_each(|row| numbers.extend(reader.row(row).unwrap()));
        }
        let mut unit = vec![Complex64::ZERO; basis.len()];
        unit[basis.len() * 2 / 3] = Complex64::ONE;
        numbers.extend(
            ColorSum::from_vectors(&basis, &parameters).unwrap().correlators(&unit).unwrap().entries(),
        );
        let noise = numbers.iter().find(|number| **number != 0.0 && number.abs() < 1e-9);
        assert_eq!(noise, None, "{quarks} pairs and {gluons} gluons");
    }
}

#[test]
fn the_adjoint_basis_has_one_projection_on_every_way() {
    let (basis, classic) = (Basis::adjoint(6).unwrap(), ColBasis::adjoint(6).unwrap());
    let request =
        |entries, values| Request { entries, values, outside: Outside::Project, ..Request::default() };
    let exact =
        |request| basis.gamma(2, 5, &request).unwrap().map_exact(0..24, |entry| Ok(entry.clone())).unwrap();
    let functions = exact(request(Entries::Factorised, Values::default()));
    for nc in [3, 5] {
        let (values, parameters) = (Values::with_nc(nc), Parameters::new(nc as f64, 0.5).unwrap());
        let (fractions, expected) = (
            exact(request(Entries::Fractions, values.clone())),
            gamma(&classic, (2, 5), &parameters).unwrap(),
        );
        for ((function, fraction), expected) in
            functions.entries().iter().zip(fractions.entries()).zip(expected.entries())
        {
            assert!(values.of(function).unwrap().equals(fraction).unwrap());
            assert_close(fraction.to_number().unwrap(), *expected);
        }
    }
    let truncation = Some(Truncation::Leading(LargeNc::Strict));
    let leading = exact(Request { truncation, ..request(Entries::Factorised, Values::default()) });
    assert!(
        leading.entries().iter().all(|entry| entry.is_zero() || entry.leading_order().unwrap() == Some(1))
    );
}

/// An amplitude of ColorFull's may be written as the stored vectors are, with its conjugate implied.
#[test]
fn both_directions_of_a_trace_count() {
    let (basis, qcd) = (ColBasis::tree_level_gluon(3).unwrap(), Parameters::default());
    for (text, expected) in [
        ("[(1,3,2)]", -0.5),
        ("[d(1,2,3)]", 0.0),
        ("[(1,2,3)] - [(1,3,2)]", 1.0),
        ("3 [(1,2,3)] + [(1,3,2)]", 1.0),
        ("[(1,2,3)]", 1.0),
    ] {
        assert_close(qcd.evaluate(&basis.decompose(&parse(text), &qcd).unwrap()[0]).unwrap(), expected);
    }
}
