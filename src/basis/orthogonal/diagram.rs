//! Representations of SU(Nc) for any Nc.

use std::fmt;

use crate::algebra::Exact;
use crate::error::Result;

/// An irreducible representation for any Nc: a Young diagram of quarks and one of antiquarks, without their traces.
///
/// It is displayed as the rows of both. A gluon is `[1;1]`, a sextet `[2;]`, and the decuplet of two gluons `[2;1,1]`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct YoungDiagram {
    /// The lengths of the rows in the diagram of quarks.
    pub quarks: Vec<u32>,
    /// Those in the diagram of antiquarks.
    pub antiquarks: Vec<u32>,
}

/// Each box as its row and its column, counted from 1.
fn boxes(rows: &[u32]) -> impl Iterator<Item = (i64, i64)> {
    (1..).zip(rows).flat_map(|(row, &length)| (1..=length.into()).map(move |column| (row, column)))
}

fn row_length(rows: &[u32], row: i64) -> i64 {
    rows.get(row as usize - 1).map_or(0, |&length| length.into())
}

fn column_length(rows: &[u32], column: i64) -> i64 {
    rows.iter().filter(|&&length| i64::from(length) >= column).count() as i64
}

/// The diagrams of so many boxes whose rows are no longer than `longest`, with the longest columns first.
fn partitions(count: u32, longest: u32) -> Vec<Vec<u32>> {
    let after =
        |first| partitions(count - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    if count == 0 { vec![Vec::new()] } else { (1..=longest.min(count)).flat_map(after).collect() }
}

/// The sum of some integers, each times a power of Nc.
fn in_nc(terms: &[(i64, i32)]) -> Result<Exact> {
    terms.iter().map(|&(integer, power)| Exact::power_product([0, power, 0]).times(&integer.into())).sum()
}

impl YoungDiagram {
    /// All that have up to `most` quarks, and `excess` more of those than of antiquarks.
    pub(super) fn all(most: u32, excess: i32) -> Vec<Self> {
        let mut all = Vec::new();
        for (count, others) in
            (0..=most).filter_map(|count| Some((count, count.checked_add_signed(-excess)?)))
        {
            for quarks in partitions(count, count) {
                all.extend(
                    partitions(others, others)
                        .into_iter()
                        .map(|antiquarks| Self { quarks: quarks.clone(), antiquarks }),
                );
            }
        }
        all
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { quarks: self.antiquarks.clone(), antiquarks: self.quarks.clone() }
    }

    /// The dimension, by the formula of El Samra and King. It holds where Nc is at least the number of rows in both diagrams.
    /// For a smaller Nc the representation does not exist.
    pub fn dimension(&self) -> Result<Exact> {
        let Self { quarks, antiquarks } = self;
        let hook = |rows: &[u32], (row, column)| {
            row_length(rows, row) - column + column_length(rows, column) - row + 1
        };
        let of_quark = |(row, column)| {
            (
                row_length(quarks, row) + row_length(antiquarks, column) + 1 - row - column,
                hook(quarks, (row, column)),
            )
        };
        let of_antiquark = |(row, column)| {
            (
                row + column - 1 - column_length(antiquarks, column) - column_length(quarks, row),
                hook(antiquarks, (row, column)),
            )
        };
        let mut factors = boxes(quarks).map(of_quark).chain(boxes(antiquarks).map(of_antiquark));
        factors.try_fold(Exact::one(), |product, (shift, hook)| {
            product.times(&in_nc(&[(1, 1), (shift, 0)])?)?.times(&Exact::from(hook).inverse()?)
        })
    }

    /// The quadratic Casimir T·T.
    pub fn casimir(&self) -> Result<Exact> {
        self.power_trace(2)?.times(&Exact::power_product([1, 0, 0]))
    }

    /// The eigenvalue of tr(t^a t^b) T^a T^b or of tr(t^a t^b t^c) T^a T^b T^c for TR = 1, from the contents of the boxes.
    pub(super) fn power_trace(&self, power: usize) -> Result<Exact> {
        let moments = |rows: &[u32]| {
            [0, 1, 2].map(|power| boxes(rows).map(|(row, column)| (column - row).pow(power)).sum::<i64>())
        };
        let ([quarks, first, second], [antiquarks, other_first, other_second]) =
            (moments(&self.quarks), moments(&self.antiquarks));
        let (excess, count, contents) = (quarks - antiquarks, quarks + antiquarks, first + other_first);
        if power == 2 {
            return in_nc(&[(count, 1), (2 * contents, 0), (-excess * excess, -1)]);
        }
        let constant = 3 * (second - other_second) + excess * (excess + 1) / 2 - 3 * excess * count;
        in_nc(&[
            (-antiquarks, 2),
            (2 * first - 4 * other_first, 1),
            (constant, 0),
            (-6 * excess * contents, -1),
            (2 * excess.pow(3), -2),
        ])
    }
}

impl fmt::Display for YoungDiagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [quarks, antiquarks] = [&self.quarks, &self.antiquarks]
            .map(|rows| Vec::from_iter(rows.iter().map(u32::to_string)).join(","));
        write!(f, "[{quarks};{antiquarks}]")
    }
}
