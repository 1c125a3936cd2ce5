//! What happens to a few neighbouring partons, between two fixed representations. TR is 1 here.

use smallvec::{SmallVec, smallvec};

use super::Kinds;
use super::branch::{Branch, Way, branches, joined_pair};
use super::representation::{Line, Representation};
use crate::algebra::IndexKind;
use crate::error::{Result, refuse};
use crate::linear::Matrix;

/// Below this an entry is only rounding.
const NOISE: f64 = 1e-15;

/// An operator that replaces the partons from some place on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// Two partons change places.
    Swap,
    /// A quark and an antiquark become a gluon, or two of one kind their sextet.
    Merge,
    /// A gluon turns into a quark and an antiquark.
    Open,
    /// A quark and an antiquark appear, joined by a delta.
    Pair,
    /// All the partons before the place emit a gluon.
    Emit,
}

impl Operation {
    /// How many partons it replaces.
    pub(super) fn takes(self) -> usize {
        match self {
            Self::Swap | Self::Merge => 2,
            Self::Open => 1,
            Self::Pair | Self::Emit => 0,
        }
    }

    /// What stands in their place.
    pub(super) fn gives(self, taken: &[IndexKind]) -> Kinds {
        match self {
            Self::Swap => smallvec![taken[1], taken[0]],
            Self::Merge if taken == [IndexKind::Quark; 2] => smallvec![IndexKind::Sextet],
            Self::Merge if taken == [IndexKind::Antiquark; 2] => smallvec![IndexKind::Antisextet],
            Self::Merge | Self::Emit => smallvec![IndexKind::Gluon],
            Self::Open | Self::Pair => smallvec![IndexKind::Quark, IndexKind::Antiquark],
        }
    }

    /// The matrix, row after row, from the `sources` to the `targets`. All lead from `before` to one representation.
    pub(super) fn block(self, before: &Representation, sources: &[Route], targets: &[Route]) -> Vec<f64> {
        let images = Vec::from_iter(sources.iter().map(|source| self.image(before, source)));
        let overlap = |target: &[Way], image: &[Way]| {
            let shared = |way: &Way| Some(way.1 * image.iter().find(|candidate| candidate.0 == way.0)?.1);
            let sum: f64 = target.iter().filter_map(shared).sum();
            if sum.abs() < NOISE { 0.0 } else { sum }
        };
        let mut entries = Vec::new();
        for target in targets.iter().map(ways_of) {
            entries.extend(images.iter().map(|image| overlap(&target, image)));
        }
        entries
    }

    fn image(self, before: &Representation, source: &Route) -> Vec<Way> {
        match self {
            Self::Merge | Self::Open => ways_of(source),
            Self::Pair => joined_pair(before),
            Self::Emit => {
                let branches = branches(before, IndexKind::Gluon).into_iter();
                let emitted = branches.filter(|branch| branch.representation == *before && branch.copy == 0);
                emitted
                    .flat_map(|branch| branch.ways)
                    .map(|way| (way.0, way.1 * before.casimir(1.0).sqrt()))
                    .collect()
            }
            Self::Swap => {
                let [first, second] = [0, 1].map(|at| source[at].ways[0].0.len());
                let places = (0..first).rev().flat_map(|line| line..line + second);
                places.fold(ways_of(source), |ways, place| with_lines_swapped(before, &ways, place))
            }
        }
    }
}

/// The branches that some partons in a row take.
pub(super) type Route<'a> = SmallVec<[&'a Branch; 2]>;

fn ways_of(route: &Route) -> Vec<Way> {
    route.iter().fold(vec![(SmallVec::new(), 1.0)], |ways, branch| {
        let joined = |(a, b): (&Way, &Way)| (a.0.iter().chain(&b.0).copied().collect(), a.1 * b.1);
        ways.iter().flat_map(|way| branch.ways.iter().map(move |next| (way, next))).map(joined).collect()
    })
}

fn with_lines_swapped(start: &Representation, ways: &[Way], place: usize) -> Vec<Way> {
    let mut images = Vec::<Way>::new();
    for (lines, coefficient) in ways {
        let before = lines[..place].iter().fold(start.clone(), |before, &line| before.after(line));
        for (swapped, entry) in swap_of_lines(&before, lines[place], lines[place + 1]) {
            let mut lines = lines.clone();
            lines[place..place + 2].copy_from_slice(&swapped);
            match images.iter_mut().find(|image| image.0 == lines) {
                Some(image) => image.1 += coefficient * entry,
                None => images.push((lines, coefficient * entry)),
            }
        }
    }
    images
}

/// Young's orthogonal form, and its extension to a quark line beside an antiquark line.
fn swap_of_lines(before: &Representation, first: Line, second: Line) -> SmallVec<[([Line; 2], f64); 4]> {
    if first.adds == second.adds {
        let diagonal = (before.after(first).content(second) - before.content(first)).recip();
        let both = [([first, second], diagonal), ([second, first], (1.0 - diagonal * diagonal).sqrt())];
        return both.into_iter().filter(|term| term.1 != 0.0).collect();
    }
    if first.row != second.row {
        return smallvec![([second, first], 1.0)];
    }
    let term = |out: Line| {
        let back = Line { adds: first.adds, ..out };
        let distance = before.content(first) - before.after(out).content(back);
        ([out, back], (before.growth(first) * before.growth(out)).sqrt() / distance)
    };
    before.lines(second.adds).map(term).collect()
}

/// The representation between two partons.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Middle {
    /// Where the first parton leads.
    pub representation: Representation,
    /// The copy that each of the two partons takes, as in [`Multiplet::copy`](crate::Multiplet::copy).
    pub copies: [usize; 2],
}

/// The orthogonal matrix of 6j symbols by which two neighbouring partons change places in a chain of multiplets.
///
/// ```
/// use colorfull::{PartonKind::Quark, Representation, SixJ};
///
/// // After one quark, two more lead to an octet through the antitriplet or the sextet.
/// let blocks = SixJ::all(&Representation::from_dynkin_labels(&[1, 0])?, Quark, Quark)?;
/// assert_eq!(blocks[1].after.to_string(), "8 (1,1)");
/// assert_eq!(blocks[1].matrix.entries(), [0.5, 0.75_f64.sqrt(), 0.75_f64.sqrt(), -0.5]);
/// # Ok::<(), colorfull::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SixJ {
    /// The representation after both partons.
    pub after: Representation,
    /// The ways there when the first parton comes first, one for each column.
    pub columns: Vec<Middle>,
    /// The ways there after the swap, one for each row.
    pub rows: Vec<Middle>,
    /// It takes the components before the swap to those after it.
    pub matrix: Matrix<f64>,
}

impl SixJ {
    /// The block for each representation that two partons can lead to from `before`, in the order of a basis.
    pub fn all(
        before: &Representation,
        first: impl Into<IndexKind>,
        second: impl Into<IndexKind>,
    ) -> Result<Vec<Self>> {
        /// No basis reaches more, and the routes grow as the fourth power.
        const MOST_LABELS: usize = 10;
        let labels = before.lines(true).count() - 1;
        if labels > MOST_LABELS {
            refuse!(TooLarge, "{labels} of the Dynkin labels are not zero: the limit is {MOST_LABELS}");
        }
        let tree = |[first, second]: [IndexKind; 2]| {
            let with_next = |branch: Branch| (branches(&branch.representation, second), branch);
            Vec::from_iter(branches(before, first).into_iter().map(with_next))
        };
        let (first, second) = (first.into(), second.into());
        let trees = [[first, second], [second, first]].map(tree);
        let [sources, targets] = trees.each_ref().map(|tree| {
            let routes =
                tree.iter().flat_map(|(next, branch)| next.iter().map(move |next| smallvec![branch, next]));
            let mut routes: Vec<Route> = routes.collect();
            routes.sort_by(|a, b| a[1].representation.compare(&b[1].representation));
            routes
        });
        let ends_alike = |a: &Route, b: &Route| a[1].representation == b[1].representation;
        let middle = |route: &Route| Middle {
            representation: route[0].representation.clone(),
            copies: [route[0].copy, route[1].copy],
        };
        let block = |(sources, targets): (&[Route], &[Route])| {
            Ok(Self {
                after: sources[0][1].representation.clone(),
                columns: sources.iter().map(middle).collect(),
                rows: targets.iter().map(middle).collect(),
                matrix: Matrix::from_entries(
                    targets.len(),
                    sources.len(),
                    Operation::Swap.block(before, sources, targets),
                )?,
            })
        };
        sources.chunk_by(ends_alike).zip(targets.chunk_by(ends_alike)).map(block).collect()
    }
}
