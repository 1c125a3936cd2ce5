//! The basis of chains of structure constants.

use super::names::{AdjointOrder, Amplitude, ColBasis, ColorSum, Complex64, Method, NumericRows, Parameters};

#[test]
fn orderings_are_lexicographic_and_lead_back() {
    let order = AdjointOrder::new(7).unwrap();
    let orderings = Vec::from_iter((0..order.len()).map(|index| order.ordering(index).unwrap()));
    assert!(orderings.len() == 120 && orderings.is_sorted_by(|a, b| a < b));
    assert!(orderings.iter().enumerate().all(|(index, ordering)| order.index_of(ordering) == Some(index)));
    assert_eq!(order.index_of(&[1, 2, 2, 4, 5, 6, 7]), None);
    assert!(order.ordering(120).is_err());
}

#[test]
fn the_matrix_is_that_of_the_written_chains() {
    let (order, parameters) = (AdjointOrder::new(6).unwrap(), Parameters::new(2.5, 0.7).unwrap());
    let chains = (0..order.len()).map(|index| {
        colorfull::Notation::ColorFull
            .spell_chain(&order, index, &Vec::from_iter(1..=20))
            .unwrap()
            .parse::<Amplitude>()
            .unwrap()
    });
    let written = ColBasis::new(super::names::ColBasisKind::General, chains.collect());
    let right = NumericRows::new(&written, &parameters, Method::Memoised).unwrap();
    let found = NumericRows::adjoint(&order, None, 1, &parameters).unwrap();
    let (mut right, mut found) = (right.reader(), found.reader());
    for row in 0..order.len() {
        let mut pairs = found.row(row).unwrap().iter().zip(right.row(row).unwrap());
        assert!(pairs.all(|(found, right)| (found - right).abs() < 1e-10), "row {row}");
    }
}

/// f(1,2,x)…f(z,n−1,n) has the square (2 TR Nc)^(n−2) (Nc² − 1), and neighbours overlap by half of that.
#[test]
fn long_chains_have_their_known_products() {
    let sum = ColorSum::new(&crate::Basis::adjoint(10).unwrap(), &crate::Values::default()).unwrap();
    let mut v = vec![Complex64::ZERO; sum.size()];
    v[0] = Complex64::ONE;
    let (row, square) = (sum.apply(&v).unwrap(), 8.0 * 3_f64.powi(8));
    assert!((sum.square(&v).unwrap() / square - 1.0).abs() < 1e-12);
    assert!((row[1] / square - 0.5).norm() < 1e-12);
}
