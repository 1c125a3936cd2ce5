//! The algebra against sums over explicit SU(2), SU(3) and SU(4) generator matrices.

use std::collections::BTreeMap;

use super::names::{Amplitude, Complex64, Parameters, PartonKind, Structure};
use proptest::prelude::*;

use super::samples::{amplitude_pair, assert_close, parse, seeded};

const TR: f64 = 0.7;

/// The generalised Gell-Mann matrices, as their entries that are not zero.
pub(super) struct Group {
    nc: usize,
    pub(super) generators: Vec<Vec<(usize, usize, Complex64)>>,
    pub(super) parameters: Parameters,
    /// Each i f^abc, from its definition [t^a, t^b] = i f^abc t^c.
    commutators: Vec<Complex64>,
}

/// The entries of a colour tensor that are not zero, by each free parton's colour.
pub(super) type Tensor = BTreeMap<Colours, Complex64>;

/// Partons in ascending order, each with its colour.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Colours(pub Vec<(i32, usize)>);

impl Colours {
    pub(super) fn of(&self, parton: i32) -> Option<usize> {
        self.0.iter().find(|own| own.0 == parton).map(|own| own.1)
    }

    /// Adds a parton, or sums over it if it is there already. Says whether the entry is kept.
    fn join(&mut self, (parton, colour): (i32, usize)) -> bool {
        match self.0.binary_search_by_key(&parton, |own| own.0) {
            Ok(at) => self.0.remove(at).1 == colour,
            Err(at) => {
                self.0.insert(at, (parton, colour));
                true
            }
        }
    }
}

impl Group {
    pub(super) fn new(nc: usize) -> Self {
        let mut generators = Vec::new();
        let size = Complex64::from((TR / 2.0).sqrt());
        for row in 1..nc {
            for column in 0..row {
                generators.push(vec![(row, column, size), (column, row, size)]);
                generators
                    .push(vec![(row, column, size * Complex64::I), (column, row, -size * Complex64::I)]);
            }
            let norm = (TR / (row * (row + 1)) as f64).sqrt();
            let entry = |k: usize| Complex64::from(if k < row { norm } else { -(row as f64) * norm });
            generators.push((0..=row).map(|k| (k, k, entry(k))).collect());
        }
        let (count, parameters) = (generators.len(), Parameters::new(nc as f64, TR).unwrap());
        let group = Self { nc, generators, parameters, commutators: Vec::new() };
        let commutator = |[a, b, c]: [usize; 3]| (group.trace(a, b, c) - group.trace(b, a, c)) / TR;
        let commutators = (0..count.pow(3))
            .map(|at| commutator([at / count / count, at / count % count, at % count]))
            .collect();
        Self { commutators, ..group }
    }

    /// Multiplies the lines out, one generator at a time. The colour on the line is kept as parton -1,
    /// and the one that a trace started with as -2.
    fn structure(&self, structure: &Structure) -> Tensor {
        let mut tensor =
            Tensor::from([(Colours::default(), self.parameters.evaluate(structure.factor()).unwrap())]);
        for line in structure.lines() {
            let ends =
                if line.is_open() { [line.partons()[0], *line.partons().last().unwrap()] } else { [-2, -2] };
            let factor = self.parameters.evaluate(line.factor()).unwrap();
            tensor = step(&tensor, |_| (0..self.nc).map(|c| (vec![(ends[0], c), (-1, c)], factor)).collect());
            for &gluon in line.gluons() {
                tensor = step(&tensor, |colours| {
                    let entries =
                        self.generators.iter().enumerate().flat_map(|(a, t)| t.iter().map(move |e| (a, e)));
                    (entries.filter(|(_, entry)| Some(entry.0) == colours.of(-1)))
                        .map(|(a, &(row, column, x))| (vec![(-1, row), (gluon, a), (-1, column)], x))
                        .collect()
                });
            }
            tensor = step(&tensor, |colours| {
                let last = colours.of(-1).unwrap();
                vec![(vec![(-1, last), (ends[1], last)], Complex64::ONE)]
            });
        }
        tensor
    }

    pub(super) fn tensor(&self, amplitude: &Amplitude) -> Tensor {
        let mut sum =
            Tensor::from([(Colours::default(), self.parameters.evaluate(amplitude.scalar()).unwrap())]);
        for (colours, entry) in amplitude.terms().iter().flat_map(|term| self.structure(term)) {
            *sum.entry(colours).or_default() += entry;
        }
        sum
    }

    pub(super) fn trace(&self, a: usize, b: usize, c: usize) -> Complex64 {
        let pairs = self.generators[a].iter().flat_map(|x| self.generators[b].iter().map(move |y| (x, y)));
        let triples = pairs.flat_map(|(x, y)| self.generators[c].iter().map(move |z| (x, y, z)));
        triples.filter(|(x, y, z)| (x.1, y.1, z.1) == (y.0, z.0, x.0)).map(|(x, y, z)| x.2 * y.2 * z.2).sum()
    }

    fn commutator(&self, a: usize, b: usize, c: usize) -> Complex64 {
        self.commutators[(a * self.generators.len() + b) * self.generators.len() + c]
    }

    /// Contracts three gluons with f^abc.
    pub(super) fn with_f(&self, tensor: &Tensor, gluons: [i32; 3]) -> Tensor {
        step(tensor, |colours| {
            let [Some(a), Some(b), Some(c)] = gluons.map(|gluon| colours.of(gluon)) else {
                return Vec::new();
            };
            vec![(gluons.into_iter().zip([a, b, c]).collect(), self.commutator(a, b, c) / Complex64::I)]
        })
    }

    /// The colour charge of a parton, with the new gluon's index as parton `gluon`.
    pub(super) fn emit(&self, tensor: &Tensor, emitter: i32, kind: PartonKind, gluon: i32) -> Tensor {
        step(tensor, |colours| {
            let Some(old) = colours.of(emitter) else { return Vec::new() };
            let change = |a, new, x| (vec![(emitter, old), (emitter, new), (gluon, a)], x);
            let mut changes = Vec::new();
            for (a, generator) in self.generators.iter().enumerate() {
                let entries = generator.iter();
                match kind {
                    PartonKind::Quark => {
                        changes.extend(entries.filter(|e| e.1 == old).map(|e| change(a, e.0, e.2)))
                    }
                    PartonKind::Antiquark => {
                        changes.extend(entries.filter(|e| e.0 == old).map(|e| change(a, e.1, -e.2)));
                    }
                    PartonKind::Gluon => {
                        changes.extend(
                            (0..self.generators.len())
                                .map(|b| (b, self.commutator(b, a, old)))
                                .filter(|term| term.1 != Complex64::ZERO)
                                .map(|(b, entry)| change(a, b, entry)),
                        );
                    }
                }
            }
            changes
        })
    }
}

/// Multiplies by a factor with the given entries. An index that the tensor already has is summed.
fn step(tensor: &Tensor, entries: impl Fn(&Colours) -> Vec<(Vec<(i32, usize)>, Complex64)>) -> Tensor {
    let mut product = Tensor::new();
    for (colours, value) in tensor {
        for (indices, factor) in entries(colours).into_iter().filter(|entry| entry.1 != Complex64::ZERO) {
            let mut colours = colours.clone();
            if indices.into_iter().all(|index| colours.join(index)) {
                *product.entry(colours).or_default() += value * factor;
            }
        }
    }
    product
}

pub(super) fn product(bra: &Tensor, ket: &Tensor) -> Complex64 {
    bra.iter().filter_map(|(colours, entry)| Some(entry.conj() * ket.get(colours)?)).sum()
}

#[track_caller]
pub(super) fn assert_same(a: &Tensor, b: &Tensor) {
    for colours in a.keys().chain(b.keys()) {
        assert_close(
            a.get(colours).copied().unwrap_or_default(),
            b.get(colours).copied().unwrap_or_default(),
        );
    }
}

fn kind(amplitude: &Amplitude, parton: i32) -> PartonKind {
    amplitude.terms()[0].kind_of(parton).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn scalar_products((bra, ket, _) in amplitude_pair(4, 1, 2), nc in 2..=4_usize) {
        let group = Group::new(nc);
        let found = group.parameters.evaluate(&bra.scalar_product(&ket)?)?;
        assert_close(found, product(&group.tensor(&bra), &group.tensor(&ket)));
    }

    #[test]
    fn scalar_products_of_many_gluons((bra, ket, _) in amplitude_pair(8, 1, 1)) {
        let group = Group::new(2);
        let found = group.parameters.evaluate(&bra.scalar_product(&ket)?)?;
        assert_close(found, product(&group.tensor(&bra), &group.tensor(&ket)));
    }

    #[test]
    fn contraction_keeps_the_tensor((amplitude, _, _) in amplitude_pair(2, 3, 2), nc in 2..=3_usize) {
        let group = Group::new(nc);
        let steps = [Amplitude::contract, Amplitude::contract_one_gluon, Amplitude::contract_gluons_within_lines];
        for contract in steps {
            let mut contracted = amplitude.clone();
            contract(&mut contracted)?;
            assert_same(&group.tensor(&contracted), &group.tensor(&amplitude));
        }
    }

    #[test]
    fn emission_and_exchange((amplitude, _, partons) in amplitude_pair(3, 0, 2), nc in 2..=4_usize, i in 0..60, j in 0..60) {
        let (group, i, j) = (Group::new(nc), 1 + i % partons, 1 + j % partons);
        let emitted = group.emit(&group.tensor(&amplitude), i, kind(&amplitude, i), 77);
        assert_same(&group.tensor(&amplitude.emit_gluon(i, 77)?), &emitted);
        let exchanged = group.emit(&emitted, j, kind(&amplitude, j), 77);
        assert_same(&group.tensor(&amplitude.apply_charges(i, j)?), &exchanged);
        let correlator = group.parameters.evaluate(&amplitude.correlator(i, j)?)?;
        assert_close(correlator, product(&group.tensor(&amplitude), &exchanged));
    }

    #[test]
    fn splitting((amplitude, _, gluon) in amplitude_pair(3, 0, 2), nc in 2..=4_usize) {
        prop_assume!(kind(&amplitude, gluon) == PartonKind::Gluon);
        let group = Group::new(nc);
        let with_vertex = amplitude.times(&parse(&format!("[{{50,{gluon},51}}]")))?;
        assert_same(&group.tensor(&amplitude.split_gluon(gluon, 50, 51)?), &group.tensor(&with_vertex));
    }
}

#[test]
fn summed_quark_indices() {
    let group = Group::new(3);
    let amplitude: Amplitude = parse("[{1,5,7}{7,6,8}{9,3,9}{8,5,4,2}(6,10)] + Nc [{1,3,7}{7,10,4,2}]");
    let mut contracted = amplitude.clone();
    contracted.contract().unwrap();
    assert_same(&group.tensor(&contracted), &group.tensor(&amplitude));
    let square = group.parameters.evaluate(&amplitude.scalar_product(&amplitude).unwrap()).unwrap();
    assert_close(square, product(&group.tensor(&amplitude), &group.tensor(&amplitude)));
}

/// Vertices on a ring, each with a third gluon to another, against f and d multiplied out as tensors.
#[test]
fn vacuum_diagrams_of_structure_constants() {
    let heawood = [0, 10, 2, 12, 4, 0, 6, 2, 8, 4, 10, 6, 12, 8];
    let tangle = [0, 1, 2, 3, 4, 0, 5, 2, 6, 1, 4, 5, 3, 6];
    let diagrams = [
        (2, &heawood[..], "ffffffffffffff"),
        (2, &tangle, "ffffffffffffff"),
        (3, &[0, 1, 2, 0, 2, 1], "fdffdf"),
    ];
    for (nc, chords, letters) in diagrams {
        let group = Group::new(nc);
        let (mut text, mut tensor) = (String::new(), Tensor::from([(Colours::default(), Complex64::ONE)]));
        for (vertex, letter) in (0..).zip(letters.chars()) {
            let gluons = [1 + vertex, 1 + (vertex + 1) % chords.len() as i32, 100 + chords[vertex as usize]];
            text += &format!("{letter}({},{},{})", gluons[0], gluons[1], gluons[2]);
            let count = group.generators.len();
            let entries = Vec::from_iter(
                (0..count.pow(3))
                    .map(|at| {
                        let [a, b, c] = [at % count, at / count % count, at / count / count];
                        let (forward, backward) = (group.trace(a, b, c), group.trace(b, a, c));
                        let entry = if letter == 'f' {
                            (forward - backward) / Complex64::I
                        } else {
                            forward + backward
                        };
                        (gluons.into_iter().zip([a, b, c]).collect(), entry / TR)
                    })
                    .filter(|entry: &(Vec<_>, Complex64)| entry.1.norm() > 1e-14),
            );
            tensor = step(&tensor, |_| entries.clone());
        }
        let expected = tensor.values().sum::<Complex64>();
        assert_close(
            group.parameters.evaluate(parse::<Amplitude>(&format!("[{text}]")).scalar()).unwrap(),
            expected,
        );
    }
}
