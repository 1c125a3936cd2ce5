//! Irreducible representations of SU(Nc), as highest weights of U(Nc).

use std::cmp::{Ordering, Reverse};
use std::fmt;

use num_bigint::BigUint;
use smallvec::{SmallVec, smallvec};

use crate::error::{Result, refuse};

/// The most colours, and the most columns of a Young diagram. Casimirs of this size cost six digits of a double.
pub(crate) const MAX_NC: usize = 1_000_000;

/// An irreducible representation of SU(Nc).
///
/// It is displayed as its dimension and its Dynkin labels: `10 (3,0)`, and `10bar (0,3)` for the conjugate.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Representation {
    /// The Nc row lengths, where a quark adds a box and an antiquark takes one away.
    runs: SmallVec<[Run; 4]>,
}

/// Adjacent rows of one length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    length: i32,
    /// The row after the last one. Rows are counted from 0.
    end: i32,
}

/// One quark line or antiquark line, by the box that it adds or takes away.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) adds: bool,
    pub(super) row: i32,
}

impl Representation {
    pub(super) fn singlet(nc: usize) -> Self {
        Self { runs: smallvec![Run { length: 0, end: nc as i32 }] }
    }

    /// The representation of SU(Nc) that has these Nc − 1 Dynkin labels.
    pub fn from_dynkin_labels(labels: &[u32]) -> Result<Self> {
        let mut length: u64 = labels.iter().copied().map(u64::from).sum();
        if !(1..MAX_NC).contains(&labels.len()) || length > MAX_NC as u64 {
            refuse!(
                Invalid,
                "there are {} Dynkin labels that add up to {length}, but there must be at least one, and \
                 neither number may exceed {MAX_NC}",
                labels.len()
            );
        }
        let run = |(end, &label): (i32, &u32)| {
            let piece = Run { length: length as i32, end };
            length -= u64::from(label);
            piece
        };
        Ok(Self::of_runs((1..).zip(labels.iter().chain([&0])).map(run)))
    }

    /// Joins runs of one length, and drops empty ones.
    fn of_runs(parts: impl Iterator<Item = Run>) -> Self {
        let mut runs = SmallVec::<[Run; 4]>::new();
        for part in parts {
            match runs.last_mut() {
                Some(last) if last.length == part.length => last.end = part.end,
                last if last.as_ref().map_or(0, |last| last.end) < part.end => runs.push(part),
                _ => {}
            }
        }
        Self { runs }
    }

    fn nc(&self) -> i32 {
        self.runs[self.runs.len() - 1].end
    }

    /// Each run with its first row.
    fn placed_runs(&self) -> impl Iterator<Item = (i32, Run)> + Clone {
        std::iter::once(0).chain(self.runs.iter().map(|run| run.end)).zip(self.runs.iter().copied())
    }

    /// The labels that are not zero, each with its place.
    fn sparse_labels(&self) -> impl Iterator<Item = (i32, i32)> {
        self.runs.windows(2).map(|pair| (pair[0].end - 1, pair[0].length - pair[1].length))
    }

    /// The Nc − 1 Dynkin labels.
    pub fn dynkin_labels(&self) -> Vec<u32> {
        let mut labels = vec![0; self.nc() as usize - 1];
        self.sparse_labels().for_each(|(place, label)| labels[place as usize] = label as u32);
        labels
    }

    /// The dimension, or `u64::MAX` if it is beyond that. The displayed one is always exact.
    pub fn dimension(&self) -> u64 {
        self.exact_dimension().try_into().unwrap_or(u64::MAX)
    }

    /// Weyl's formula. For two runs it is the number of plane partitions in a box, which has few factors.
    fn exact_dimension(&self) -> BigUint {
        let (mut above, mut below) = (BigUint::from(1_u32), BigUint::from(1_u32));
        for (at, (first, upper)) in self.placed_runs().enumerate() {
            for (start, lower) in self.placed_runs().skip(at + 1) {
                let mut sides = [upper.end - first, lower.end - start, upper.length - lower.length];
                sides.sort_unstable();
                for distance in (0..sides[0]).flat_map(|a| (1..=sides[1]).map(move |b| a + b)) {
                    above *= (start - upper.end + distance + sides[2]) as u32;
                    below *= (start - upper.end + distance) as u32;
                }
            }
        }
        above / below
    }

    /// The quadratic Casimir T·T, for generators normalised by `tr`.
    pub fn casimir(&self, tr: f64) -> f64 {
        tr * self.casimir_times_nc() as f64 / f64::from(self.nc())
    }

    fn casimir_times_nc(&self) -> i128 {
        let (nc, mut boxes, mut sum) = (i128::from(self.nc()), 0, 0);
        for (first, Run { length, end }) in self.placed_runs() {
            let area = i128::from(length) * i128::from(end - first);
            boxes += area;
            sum += area * (nc + i128::from(length - first - end));
        }
        nc * sum - boxes * boxes
    }

    /// By ascending Casimir, and then by descending Dynkin labels.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let key = |(place, label)| (Reverse(place), label);
        (self.casimir_times_nc().cmp(&other.casimir_times_nc()))
            .then_with(|| other.sparse_labels().map(key).cmp(self.sparse_labels().map(key)))
    }

    /// Whether so many quark and antiquark lines are enough to give all rows one length, which is the baryon number.
    pub(super) fn may_end_in_singlet(&self, [quarks, antiquarks]: [usize; 2]) -> bool {
        let boxes = |of_row: &dyn Fn(i64) -> i64| -> i64 {
            self.placed_runs()
                .map(|(first, run)| of_row(run.length.into()) * i64::from(run.end - first))
                .sum()
        };
        let (total, nc) = (boxes(&|length| length) + quarks as i64 - antiquarks as i64, i64::from(self.nc()));
        total % nc == 0 && boxes(&|length| (total / nc - length).max(0)) <= quarks as i64
    }

    /// The lines of one kind that can follow, from the top row down.
    pub(super) fn lines(&self, adds: bool) -> impl Iterator<Item = Line> + Clone {
        self.placed_runs().map(move |(first, run)| Line { adds, row: if adds { first } else { run.end - 1 } })
    }

    /// The representation after one of its [`Self::lines`].
    pub(super) fn after(&self, Line { adds, row }: Line) -> Self {
        let parts = self.placed_runs().flat_map(|(first, run)| {
            let changed = Run { length: run.length + if adds { 1 } else { -1 }, end: row + 1 };
            if (first..run.end).contains(&row) { [Run { end: row, ..run }, changed, run] } else { [run; 3] }
        });
        Self::of_runs(parts)
    }

    /// The eigenvalue of the line's swaps with all lines before it.
    pub(super) fn content(&self, Line { adds, row }: Line) -> f64 {
        let length = self.runs.iter().find(|run| row < run.end).map_or(0, |run| run.length);
        f64::from(if adds { length - row } else { row + 1 - length - self.nc() })
    }

    /// The dimension after the line, over that before it.
    pub(super) fn growth(&self, line: Line) -> f64 {
        let (content, nc) = (self.content(line), f64::from(self.nc()));
        let opposite = self.lines(!line.adds).map(|other| content + self.content(other) + nc);
        let alike = self
            .lines(line.adds)
            .map(|other| if other == line { 1.0 } else { content - self.content(other) });
        opposite.zip(alike).map(|(above, below)| above / below).product::<f64>().abs()
    }
}

impl fmt::Display for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = self.dynkin_labels();
        let bar = if labels.iter().lt(labels.iter().rev()) { "bar" } else { "" };
        let labels: Vec<_> = labels.iter().map(u32::to_string).collect();
        write!(f, "{}{bar} ({})", self.exact_dimension(), labels.join(","))
    }
}
