//! Irreducible representations of SU(Nc), and how one more parton changes them.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::color::PartonKind;

/// An irreducible representation of SU(Nc).
///
/// It is displayed as its dimension and its Dynkin labels: `10 (3,0)`, and `10bar (0,3)` for the conjugate.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Representation {
    /// The highest weight: Nc row lengths, where a quark adds a box and an antiquark takes one away.
    rows: Vec<i32>,
}

/// A representation that occurs in the product of another with a parton's.
pub(super) struct Branch {
    pub(super) representation: Representation,
    pub(super) copies: usize,
    /// The eigenvalue of the symmetric charge over TR, for a gluon that changes the representation.
    pub(super) symmetric_charge: f64,
}

impl Representation {
    pub(super) fn singlet(nc: usize) -> Self {
        Self { rows: vec![0; nc] }
    }

    /// The Nc − 1 Dynkin labels.
    pub fn dynkin_labels(&self) -> Vec<u32> {
        self.rows.windows(2).map(|pair| (pair[0] - pair[1]) as u32).collect()
    }

    /// The dimension, by Weyl's formula.
    pub fn dimension(&self) -> u64 {
        // Cancelling prime by prime keeps the numbers small.
        let mut powers = FxHashMap::<u64, i32>::default();
        for (i, j) in (0..self.rows.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (distance, excess) = ((j - i) as u64, (self.rows[i] - self.rows[j]) as u64);
            for (mut factor, sign) in
                [(distance + excess, 1), (distance, -1)].into_iter().filter(|_| excess > 0)
            {
                while let Some(prime) = (2..=factor).find(|&divisor| factor.is_multiple_of(divisor)) {
                    *powers.entry(prime).or_default() += sign;
                    factor /= prime;
                }
            }
        }
        powers.into_iter().map(|(prime, power)| prime.pow(power as u32)).product()
    }

    /// The quadratic Casimir T·T, for generators normalised by `tr`.
    pub fn casimir(&self, tr: f64) -> f64 {
        let nc = self.rows.len() as i32;
        let sum: i32 = (0..).zip(&self.rows).map(|(i, &row)| row * (row + nc - 1 - 2 * i)).sum();
        tr * f64::from(nc * sum - self.boxes().pow(2)) / f64::from(nc)
    }

    fn boxes(&self) -> i32 {
        self.rows.iter().sum()
    }

    /// The decomposition of the product with a parton, by ascending Casimir and descending Dynkin labels.
    pub(super) fn branches(&self, kind: PartonKind) -> Vec<Branch> {
        let (rows, nc) = (&self.rows, self.rows.len());
        let growing = (0..nc).filter(|&i| i == 0 || rows[i] < rows[i - 1]).map(Some);
        let shrinking = (0..nc).filter(|&j| j + 1 == nc || rows[j] > rows[j + 1]).map(Some);
        let moves: Vec<_> = match kind {
            PartonKind::Quark => growing.clone().map(|i| (i, None)).collect(),
            PartonKind::Antiquark => shrinking.map(|j| (None, j)).collect(),
            PartonKind::Gluon => {
                growing.clone().flat_map(|i| shrinking.clone().map(move |j| (i, j))).collect()
            }
        };
        let content = |row: Option<usize>| row.map_or(0.0, |row| f64::from(rows[row]) - row as f64);
        let mut branches = Vec::new();
        for (grown, shrunk) in moves.into_iter().filter(|(i, j)| i != j) {
            let mut rows = rows.clone();
            grown.inspect(|&i| rows[i] += 1);
            shrunk.inspect(|&j| rows[j] -= 1);
            let shift = nc as f64 - 1.0 - 2.0 * f64::from(self.boxes()) / nc as f64;
            let symmetric_charge = content(grown) + content(shrunk) + shift;
            if rows.is_sorted_by(|a, b| a >= b) {
                branches.push(Branch { representation: Self { rows }, copies: 1, symmetric_charge });
            }
        }
        // A box can come and go in each corner; one of those ways is the U(1) gluon.
        let copies = growing.count() - 1;
        if kind == PartonKind::Gluon && copies > 0 {
            branches.push(Branch { representation: self.clone(), copies, symmetric_charge: 0.0 });
        }
        branches.sort_by(|a, b| {
            let (a, b) = (&a.representation, &b.representation);
            a.casimir(1.0).total_cmp(&b.casimir(1.0)).then_with(|| b.dynkin_labels().cmp(&a.dynkin_labels()))
        });
        branches
    }
}

impl fmt::Display for Representation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = self.dynkin_labels();
        let bar = if labels.iter().lt(labels.iter().rev()) { "bar" } else { "" };
        let labels: Vec<_> = labels.iter().map(u32::to_string).collect();
        write!(f, "{}{bar} ({})", self.dimension(), labels.join(","))
    }
}

/// Counts the ways in which the partons that are still to come turn a representation into a singlet.
pub(super) struct Paths<'a> {
    pub(super) kinds: &'a [PartonKind],
    pub(super) known: FxHashMap<(usize, Representation), usize>,
}

impl Paths<'_> {
    pub(super) fn count(&mut self, coupled: usize, representation: &Representation) -> usize {
        let Some(&kind) = self.kinds.get(coupled) else {
            return representation.rows.iter().all(|&row| row == 0).into();
        };
        let key = (coupled, representation.clone());
        if let Some(&count) = self.known.get(&key) {
            return count;
        }
        let branches = representation.branches(kind);
        let count = branches
            .iter()
            .map(|branch| branch.copies * self.count(coupled + 1, &branch.representation))
            .sum();
        self.known.insert(key, count);
        count
    }
}
