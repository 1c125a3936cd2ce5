//! Where one more parton can lead, in terms of its lines. A gluon is a quark line and then an antiquark line.

use smallvec::{SmallVec, smallvec};

use super::representation::{Line, Representation};
use crate::algebra::IndexKind;

/// Some lines in a row, and their coefficient.
pub(super) type Way = (SmallVec<[Line; 4]>, f64);

/// One copy of a representation in the product of another with a parton's.
#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) representation: Representation,
    pub(crate) copy: usize,
    pub(crate) copies: usize,
    pub(super) ways: Vec<Way>,
}

/// All branches, in the order of the basis.
pub(super) fn branches(before: &Representation, kind: IndexKind) -> Vec<Branch> {
    let single =
        |representation, lines| Branch { representation, copy: 0, copies: 1, ways: vec![(lines, 1.0)] };
    let mut branches = Vec::new();
    if kind != IndexKind::Gluon {
        let [quarks, antiquarks] = kind.lines();
        for (representation, way) in symmetric_ways(before, quarks > 0, quarks + antiquarks) {
            match branches.iter_mut().find(|branch: &&mut Branch| branch.representation == representation) {
                Some(branch) => branch.ways.push(way),
                None => branches.push(Branch { representation, copy: 0, copies: 1, ways: vec![way] }),
            }
        }
        for Branch { ways, .. } in &mut branches {
            let coefficients = normalised(ways.iter().map(|way| way.1).collect());
            ways.iter_mut().zip(coefficients).for_each(|(way, coefficient)| way.1 = coefficient);
        }
    } else {
        for first in before.lines(true) {
            let middle = before.after(first);
            let seconds = middle.lines(false).filter(|second| second.row != first.row);
            branches.extend(seconds.map(|second| single(middle.after(second), smallvec![first, second])));
        }
        let vectors = copies(before);
        branches.extend(vectors.iter().enumerate().map(|(copy, vector)| Branch {
            representation: before.clone(),
            copy,
            copies: vectors.len(),
            ways: there_and_back(before, vector),
        }));
    }
    branches.sort_by(|a, b| a.representation.compare(&b.representation));
    branches
}

/// The ways of some lines of one kind in their symmetric state, each with its end. They are not normalised.
///
/// Young's orthogonal form leaves that state as it is if each two lines bring √(1 + 1/d), where d is the difference of their
/// contents. So it has no two boxes in one column.
fn symmetric_ways(before: &Representation, adds: bool, count: usize) -> Vec<(Representation, Way)> {
    let mut ways = vec![(before.clone(), (smallvec![], 1.0), Vec::new())];
    for _ in 0..count {
        for (start, (lines, coefficient), contents) in
            std::mem::take::<Vec<(Representation, Way, Vec<f64>)>>(&mut ways)
        {
            for line in start.lines(adds) {
                let content = start.content(line);
                let square: f64 = contents.iter().map(|earlier| 1.0 + (content - earlier).recip()).product();
                let way = (lines.iter().copied().chain([line]).collect(), coefficient * square.sqrt());
                ways.extend(
                    (square > 0.0).then(|| (start.after(line), way, [&contents[..], &[content]].concat())),
                );
            }
        }
    }
    ways.into_iter().map(|(end, way, _)| (end, way)).collect()
}

/// A quark and an antiquark joined by a Kronecker delta.
pub(super) fn joined_pair(before: &Representation) -> Vec<Way> {
    there_and_back(before, &Vec::from_iter(before.lines(true).map(|line| before.growth(line).sqrt())))
}

fn there_and_back(before: &Representation, coefficients: &[f64]) -> Vec<Way> {
    let way = |(line, &coefficient)| (smallvec![line, Line { adds: false, ..line }], coefficient);
    before.lines(true).zip(coefficients).map(way).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn normalised(vector: Vec<f64>) -> Vec<f64> {
    let norm = dot(&vector, &vector).sqrt();
    vector.into_iter().map(|entry| entry / norm).collect()
}

/// The gluons that lead from a representation to itself, by the row in which a box comes and goes.
///
/// On these rows the charge of the gluon's quark line is the diagonal matrix of contents. It takes the singlet to
/// the gluon that has been emitted. On the rest of the space it is the d operator, up to a constant.
fn copies(before: &Representation) -> Vec<Vec<f64>> {
    let contents = Vec::from_iter(before.lines(true).map(|line| before.content(line)));
    let (size, singlet) = (contents.len(), normalised(joined_pair(before).iter().map(|way| way.1).collect()));
    if size == 1 {
        return Vec::new();
    }
    let charged =
        |vector: &[f64]| Vec::from_iter(vector.iter().zip(&contents).map(|(entry, content)| entry * content));
    let mean = dot(&singlet, &charged(&singlet));
    let emitted =
        normalised(singlet.iter().zip(&contents).map(|(entry, content)| entry * (content - mean)).collect());

    let known = |i: usize, j: usize| singlet[i] * singlet[j] + emitted[i] * emitted[j];
    let rest =
        Vec::from_iter((0..size).map(|i| Vec::from_iter((0..size).map(|j| f64::from(i == j) - known(i, j)))));
    // The two known vectors get an eigenvalue below all others.
    let lowest = contents[size - 1] - 1.0;
    let row =
        |i: usize| (0..size).map(|j| dot(&rest[i], &charged(&rest[j])) + lowest * known(i, j)).collect();
    let others = eigenvectors((0..size).map(row).collect()).into_iter().skip(2).map(|vector| {
        let sign = vector.iter().find(|entry| entry.abs() > 1e-6).map_or(1.0, |entry| entry.signum());
        vector.into_iter().map(|entry| sign * entry).collect()
    });
    std::iter::once(emitted.clone()).chain(others).collect()
}

/// The eigenvectors of a small symmetric matrix, by ascending eigenvalue, from Jacobi's rotations.
fn eigenvectors(mut matrix: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    /// The method converges quadratically, and needs about half as many.
    const SWEEPS: usize = 12;
    let size = matrix.len();
    let mut vectors = Vec::from_iter((0..size).map(|i| Vec::from_iter((0..size).map(|j| f64::from(i == j)))));
    for (i, j) in (0..SWEEPS).flat_map(|_| (0..size).flat_map(|j| (0..j).map(move |i| (i, j)))) {
        if matrix[i][j].abs() < 1e-20 {
            continue;
        }
        let gap = matrix[j][j] - matrix[i][i];
        let (sine, cosine) = (0.5 * (2.0 * matrix[i][j] * gap.signum()).atan2(gap.abs())).sin_cos();
        let turned = |a: f64, b: f64| (cosine * a - sine * b, sine * a + cosine * b);
        for rows in [&mut matrix, &mut vectors] {
            (rows[i], rows[j]) = rows[i].iter().zip(&rows[j]).map(|(&a, &b)| turned(a, b)).unzip();
        }
        matrix.iter_mut().for_each(|row| (row[i], row[j]) = turned(row[i], row[j]));
        (matrix[i][j], matrix[j][i]) = (0.0, 0.0);
    }
    let mut sorted = Vec::from_iter(vectors.into_iter().enumerate());
    sorted.sort_by(|a, b| matrix[a.0][a.0].total_cmp(&matrix[b.0][b.0]));
    sorted.into_iter().map(|vector| vector.1).collect()
}
