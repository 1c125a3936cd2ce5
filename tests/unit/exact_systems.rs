//! Exact systems that mislead the first prime.

use crate::algebra::{Exact, Table};

/// The largest prime below 2⁶².
const FIRST_PRIME: i64 = (1 << 62) - 57;

/// The columns that are independent, and their shares in the last one.
fn solved(rows: [[i64; 3]; 2]) -> (Vec<usize>, Vec<Exact>) {
    let entries = rows.map(|row| row.map(Exact::from));
    let placed = entries.iter().flatten().enumerate().map(|(at, entry)| ((at / 3, at % 3), entry));
    let solution = Table::sparse(2, 3, placed).unwrap().solve(2).unwrap().unwrap();
    let shares = (0..solution.independent.len()).map(|row| solution.shares.get(row, 0).clone()).collect();
    (solution.independent, shares)
}

#[test]
fn a_share_that_looks_short_is_found_whole() {
    let long = FIRST_PRIME + 3;
    assert_eq!(solved([[1, 0, long], [0, 1, 3]]), (vec![0, 1], vec![long.into(), 3.into()]));
}

#[test]
fn columns_that_look_dependent_are_told_from_those_that_are() {
    assert_eq!(solved([[1, 1, 5], [0, FIRST_PRIME, 0]]), (vec![0, 1], vec![5.into(), 0.into()]));
    assert_eq!(solved([[1, 2, 5], [3, 6, 15]]), (vec![0], vec![5.into()]));
}
