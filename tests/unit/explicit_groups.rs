//! Generators of several groups as matrices, and products of their tensors summed entry by entry.

use std::collections::{BTreeMap, HashMap};

use colorfull::Complex64;

type Dense = Vec<Vec<Complex64>>;
/// The entries that are not zero.
type Entries = Vec<(Vec<u8>, Complex64)>;

/// With the names of its indices.
#[derive(Clone)]
pub(super) struct Sparse {
    indices: Vec<String>,
    entries: Entries,
}

pub(super) struct Generators {
    size: usize,
    count: usize,
    /// As (gluon, row, column).
    quark: Entries,
    f: Entries,
    pub(super) tr: f64,
}

/// The Hermitian matrix with these entries and their mirror images.
fn hermitian(size: usize, entries: &[(usize, usize, Complex64)]) -> Dense {
    let mut matrix = vec![vec![Complex64::ZERO; size]; size];
    for &(row, column, entry) in entries {
        matrix[row][column] += entry;
        matrix[column][row] += entry.conj();
    }
    matrix
}

fn times(a: &Dense, b: &Dense) -> Dense {
    let entry =
        |row: &Vec<Complex64>, column: usize| row.iter().zip(b).map(|(x, other)| x * other[column]).sum();
    a.iter().map(|row| (0..a.len()).map(|column| entry(row, column)).collect()).collect()
}

fn trace(a: &Dense, b: &Dense) -> Complex64 {
    times(a, b).iter().enumerate().map(|(at, row)| row[at]).sum()
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..size).flat_map(move |a| (0..size).map(move |b| (a, b)))
}

fn not_zero(entries: impl IntoIterator<Item = (Vec<u8>, Complex64)>) -> Entries {
    entries.into_iter().filter(|entry| entry.1.norm() > 1e-13).collect()
}

const PHASES: [Complex64; 2] = [Complex64::ONE, Complex64::I];

impl Generators {
    /// From matrices that span the algebra, with TR = 1/2.
    fn spanned_by(matrices: impl Iterator<Item = Dense>) -> Self {
        let mut basis = Vec::<Dense>::new();
        for mut matrix in matrices {
            for known in &basis {
                let share = 2.0 * trace(known, &matrix);
                pairs(known.len()).for_each(|(i, j)| matrix[i][j] -= share * known[i][j]);
            }
            let length = (2.0 * trace(&matrix, &matrix).re).sqrt();
            matrix.iter_mut().flatten().for_each(|entry| *entry /= length);
            basis.extend((length > 1e-6).then_some(matrix));
        }
        let (size, count, key) =
            (basis[0].len(), basis.len(), |at: [usize; 3]| Vec::from(at.map(|at| at as u8)));
        let all = &basis;
        let quark = (0..count).flat_map(|a| pairs(size).map(move |(i, j)| (key([a, i, j]), all[a][i][j])));
        let f = pairs(count).flat_map(|(a, b)| {
            let forward = times(&all[a], &all[b]);
            (0..count).map(move |c| (key([a, b, c]), (4.0 * trace(&forward, &all[c]).im).into()))
        });
        Self { size, count, quark: not_zero(quark), f: not_zero(f), tr: 0.5 }
    }

    pub(super) fn unitary(n: usize) -> Self {
        let entries = move |(i, j), phase| {
            if i == j { vec![(i, i, PHASES[0]), (0, 0, -PHASES[0])] } else { vec![(i, j, phase)] }
        };
        Self::spanned_by(pairs(n).flat_map(|at| PHASES.map(|phase| hermitian(n, &entries(at, phase)))))
    }

    pub(super) fn orthogonal(n: usize) -> Self {
        Self::spanned_by(pairs(n).map(|(i, j)| hermitian(n, &[(i, j, Complex64::I)])))
    }

    /// The blocks are A and B above, and B† and −Aᵀ below, with a symmetric B.
    pub(super) fn symplectic(n: usize) -> Self {
        let half = n / 2;
        let both = move |(i, j): (usize, usize), z: Complex64| {
            [
                hermitian(n, &[(i, j, z), (half + j, half + i, -z)]),
                hermitian(n, &[(i, half + j, z), (j, half + i, z)]),
            ]
        };
        Self::spanned_by(pairs(half).flat_map(|at| PHASES.map(|phase| both(at, phase))).flatten())
    }

    /// The rotations that keep the product of the octonions, in which e(k) e(k+1) = e(k+3).
    pub(super) fn g2() -> Self {
        let planes = |k: usize| [(1, 3), (2, 6), (4, 5)].map(|(i, j)| ((k + i) % 7, (k + j) % 7));
        let difference = |(a, b): (usize, usize), (c, d): (usize, usize)| {
            hermitian(7, &[(a, b, Complex64::I), (c, d, -Complex64::I)])
        };
        Self::spanned_by((0..7).map(planes).flat_map(|[a, b, c]| [difference(a, b), difference(a, c)]))
    }

    /// SU(3) on the symmetric pairs of colours.
    pub(super) fn sextet() -> Self {
        let (triplet, states) = (Self::unitary(3), Vec::from_iter(pairs(3).filter(|(i, j)| i <= j)));
        let state =
            |i: usize, j: usize| states.iter().position(|&own| own == (i.min(j), i.max(j))).unwrap() as u8;
        let weight = |i: usize, j: usize| if i == j { 1.0 } else { 0.5_f64.sqrt() };
        let mut entries = BTreeMap::<_, Complex64>::new();
        for ((key, entry), other) in
            triplet.quark.iter().flat_map(|entry| (0..3).map(move |other| (entry, other)))
        {
            let (i, j) = (key[1].into(), key[2].into());
            *entries.entry(vec![key[0], state(i, other), state(j, other)]).or_default() +=
                2.0 * weight(i, other) * weight(j, other) * entry;
        }
        Self { size: 6, quark: not_zero(entries), tr: 2.5, ..triplet }
    }

    /// A product in UFO's notation. A delta is a gluon's unless its indices are among i, j, k and l.
    pub(super) fn contract(&self, product: &str) -> Sparse {
        let mut factors = vec![Sparse { indices: Vec::new(), entries: vec![(Vec::new(), Complex64::ONE)] }];
        for (place, factor) in product.split('*').filter(|factor| !factor.is_empty()).enumerate() {
            let (name, indices) = factor.trim_end_matches(')').split_once('(').unwrap();
            let indices = Vec::from_iter(indices.split(',').map(String::from));
            let inner = |at: usize| format!("{place}:{at}");
            let generator = |gluon: &String, row, column| Sparse {
                indices: vec![gluon.clone(), row, column],
                entries: self.quark.clone(),
            };
            match (name, &indices[..]) {
                ("f", _) => factors.push(Sparse { indices, entries: self.f.clone() }),
                ("d", _) => factors
                    .push(Sparse { indices, ..self.symmetrised(false, 3).scaled((2.0 / self.tr).into()) }),
                ("dR" | "dA", _) => factors
                    .push(Sparse { entries: self.symmetrised(name == "dA", indices.len()).entries, indices }),
                ("Identity", [first, _]) => {
                    let size = if "ijkl".contains(first.as_str()) { self.size } else { self.count };
                    factors.push(Sparse {
                        indices,
                        entries: (0..size as u8).map(|at| (vec![at; 2], Complex64::ONE)).collect(),
                    });
                }
                ("Tr", gluons) => factors.extend(
                    (0..)
                        .zip(gluons)
                        .map(|(at, gluon)| generator(gluon, inner(at), inner((at + 1) % gluons.len()))),
                ),
                ("T", [gluons @ .., i, j]) => {
                    let between = |at: usize| {
                        if at == 0 {
                            i.clone()
                        } else if at == gluons.len() {
                            j.clone()
                        } else {
                            inner(at)
                        }
                    };
                    factors.extend(
                        (0..).zip(gluons).map(|(at, gluon)| generator(gluon, between(at), between(at + 1))),
                    );
                }
                _ => panic!("{factor} is not known"),
            }
        }
        while factors.len() > 1 {
            let shared = |&(a, b): &(usize, usize)| {
                factors[a].indices.iter().filter(|own| factors[b].indices.contains(own)).count()
            };
            let cost = |pair: &(usize, usize)| {
                (
                    shared(pair) == 0,
                    factors[pair.0].indices.len() + factors[pair.1].indices.len() - 2 * shared(pair),
                )
            };
            let (a, b) = pairs(factors.len()).filter(|(a, b)| a < b).min_by_key(cost).unwrap();
            let other = factors.swap_remove(b);
            factors[a] = factors[a].times(&other);
        }
        factors.remove(0)
    }

    /// The mean of a trace over all orders. The number of gluons is even if it is the adjoint one.
    fn symmetrised(&self, is_adjoint: bool, gluons: usize) -> Sparse {
        let names = Vec::from_iter((0..gluons).map(|at| format!("g{at}")));
        let ring = Vec::from_iter((0..gluons).map(|at| format!("f(r{at},g{at},r{})", (at + 1) % gluons)));
        let ordered = match is_adjoint {
            true => self.contract(&ring.join("*")).scaled(Complex64::I.powi(gluons as i32)),
            false => self.contract(&format!("Tr({})", names.join(","))),
        };
        let mut entries = ordered.entries;
        for count in 2..=gluons {
            let mut sums = HashMap::<_, Complex64>::new();
            for ((key, entry), other) in
                entries.iter().flat_map(|entry| (0..count).map(move |other| (entry, other)))
            {
                let mut key = key.clone();
                key.swap(other, count - 1);
                *sums.entry(key).or_default() += entry / count as f64;
            }
            entries = not_zero(sums);
        }
        Sparse { indices: names, entries }
    }

    /// The value of NA, of CF and of their like, and of the contractions of up to ten indices.
    pub(super) fn invariant(&self, symbol: &str) -> f64 {
        let (gluons, quarks) = (self.count as f64, self.size as f64);
        let product = match symbol {
            "NA" => return gluons,
            "NR" => return quarks,
            "CF" => return self.contract("Tr(a,a)").number().re / quarks,
            "CA" => return self.contract("f(a,b,c)*f(a,b,c)").number().re / gluons,
            "d33(R,R)" => "dR(a,b,c)*dR(a,b,c)",
            "d44(R,R)" => "dR(a,b,c,e)*dR(a,b,c,e)",
            "d44(R,A)" => "dR(a,b,c,e)*dA(a,b,c,e)",
            "d44(A,A)" => "dA(a,b,c,e)*dA(a,b,c,e)",
            "d55(R,R)" => "dR(a,b,c,e,g)*dR(a,b,c,e,g)",
            "d433(R,R,R)" => "dR(a,b,c,e)*dR(a,b,g)*dR(c,e,g)",
            _ => panic!("{symbol} is not known"),
        };
        self.contract(product).number().re
    }
}

impl Sparse {
    fn times(&self, other: &Self) -> Self {
        let split = |own: &Self, other: &Self, key: &[u8]| {
            let shared = self
                .indices
                .iter()
                .filter(|index| own.indices.contains(index) && other.indices.contains(index));
            let place = |index| own.indices.iter().position(|own| own == index).unwrap();
            let free = own.indices.iter().zip(key).filter(|index| !other.indices.contains(index.0));
            (
                Vec::from_iter(shared.map(|index| key[place(index)])),
                Vec::from_iter(free.map(|index| *index.1)),
            )
        };
        let (mut by_shared, mut sums) = (HashMap::<_, Entries>::new(), HashMap::<_, Complex64>::new());
        for (key, entry) in &other.entries {
            let (shared, free) = split(other, self, key);
            by_shared.entry(shared).or_default().push((free, *entry));
        }
        for (key, entry) in &self.entries {
            let (shared, free) = split(self, other, key);
            for (more, factor) in by_shared.get(&shared).into_iter().flatten() {
                *sums.entry([&free[..], more].concat()).or_default() += entry * factor;
            }
        }
        let all = self.indices.iter().chain(&other.indices);
        let indices = all
            .filter(|index| self.indices.contains(index) != other.indices.contains(index))
            .cloned()
            .collect();
        Self { indices, entries: not_zero(sums) }
    }

    pub(super) fn scaled(mut self, factor: Complex64) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.1 *= factor);
        self
    }

    pub(super) fn number(&self) -> Complex64 {
        assert!(self.indices.is_empty());
        self.entries.iter().map(|entry| entry.1).sum()
    }

    /// The largest entry of a sum.
    pub(super) fn largest_in(terms: impl IntoIterator<Item = Self>) -> f64 {
        let mut sums = HashMap::<_, Complex64>::new();
        for Self { indices, entries } in terms {
            let mut order = Vec::from_iter(0..indices.len());
            order.sort_by_key(|&at| &indices[at]);
            for (key, entry) in entries {
                *sums.entry(Vec::from_iter(order.iter().map(|&at| key[at]))).or_default() += entry;
            }
        }
        sums.values().map(|entry| entry.norm()).fold(0.0, f64::max)
    }
}
