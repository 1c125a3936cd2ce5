//! The kernels for batches of states, against plain sums.

use num_complex::Complex64;
use proptest::prelude::*;

use crate::linear::{Matrix, Span, SparseProducts, add_product, dot, solve_positive};
use crate::runtime::simd::Isa;

/// Small integers, so that every order of summing gives the same digits.
fn number(seed: usize) -> Complex64 {
    let part = |seed: usize| (seed.wrapping_mul(2_654_435_761) >> 7) as u8 % 5;
    Complex64::new(f64::from(part(seed)) - 2.0, f64::from(part(seed + 77)) - 2.0)
}

proptest! {
    #[test]
    fn a_sparse_product_is_the_plain_one(inner in 8..30_usize, width in 1..40_usize, count in 1..20_usize, seed in 0..1000_usize) {
        let kept = |entry: Complex64| [entry, entry.re.into(), Complex64::I * entry.im][seed % 3];
        // Some columns are empty, some have one entry, and some repeat others with either sign.
        let entry = |row: usize, column: usize| {
            let (own, sign) = (column % 17, if column.is_multiple_of(3) { -1.0 } else { 1.0 });
            if own % 7 != 2 && (row * 5 + own).is_multiple_of(13) { sign * kept(number(seed + row * own)) } else { Complex64::ZERO }
        };
        let (matrix, rows) = (Matrix::from_fn(inner, width, entry)?, Vec::from_iter((seed..).take(count * inner).map(number)));
        let mut expected = vec![Complex64::ZERO; count * width];
        rows.chunks(inner).zip(expected.chunks_mut(width)).for_each(|(row, sum)| add_product(row, &matrix, sum));
        let products = SparseProducts::new(&matrix)?;
        prop_assume!(products.is_some());
        let products = products.unwrap();
        for isa in Isa::available() {
            let mut found = vec![Complex64::ONE; count * width];
            products.write(&rows, &mut found, isa)?;
            prop_assert_eq!(&found, &expected);
        }
    }
}

#[test]
fn an_infinite_entry_reaches_only_its_own_columns() {
    let units = Matrix::from_fn(21, 23, |row, column| Complex64::from(f64::from(row == column))).unwrap();
    let (mut rows, mut found) = (vec![Complex64::ONE; 2 * 21], vec![Complex64::ONE; 2 * 23]);
    rows[0].re = f64::INFINITY;
    SparseProducts::new(&units).unwrap().unwrap().write(&rows, &mut found, Isa::chosen().unwrap()).unwrap();
    assert_eq!(found, [&rows[..21], &[Complex64::ZERO; 2], &rows[21..], &[Complex64::ZERO; 2]].concat());
}

#[test]
fn nearly_parallel_vectors_keep_their_shares_and_a_repeated_one_gets_none() {
    let (z, i, one) = (Complex64::ZERO, Complex64::I, Complex64::ONE);
    let vectors = [[one, i, z], [one, i * 1.0001, z], [i, -one, z]];
    let span = Span::new(Matrix::from_entries(3, 3, vectors.concat()).unwrap()).unwrap();
    let mut shares = [one; 3];
    let rest = span.write_shares(&[2.0 + i, 2.0 * i - 1.0001, 3.0 * i], &mut shares).unwrap();
    assert!((rest - 3.0).abs() < 1e-12);
    assert!(
        shares.iter().zip([2.0 * one, i, z]).all(|(found, expected)| (found - expected).norm() < 1e-10),
        "{shares:?}"
    );
}

#[test]
fn dependent_vectors_are_solved_for_with_real_and_with_complex_products() {
    for phase in [Complex64::ZERO, Complex64::I] {
        let entry = |row: usize, column: usize| {
            number(row * row + 31 * column * row + column).re + phase * number(row + column).im
        };
        let vectors = Matrix::from_fn(150, 90, entry).unwrap();
        let target =
            Vec::from_iter(vectors.row(149).iter().zip(vectors.row(3)).map(|(a, b)| a + Complex64::I * b));
        let products = Matrix::from_fn(150, 150, |a, b| dot(vectors.row(a), vectors.row(b))).unwrap();
        let sides = Matrix::from_fn(150, 1, |row, _| dot(vectors.row(row), &target)).unwrap();
        let ((shares, independent), mut sum) =
            (solve_positive(&products, &sides).unwrap(), vec![Complex64::ZERO; 90]);
        add_product(shares.entries(), &vectors, &mut sum);
        assert!(sum.iter().zip(&target).all(|(found, expected)| (found - expected).norm() < 1e-9));
        assert!((0..150).all(|at| independent.contains(&at) || shares[(at, 0)] == Complex64::ZERO));
    }
}
