//! Random expressions in every notation, against sums over explicit matrices.

use std::collections::BTreeMap;

use super::names::{Answer, Complex64, Exact, ExactParameters, Expression, Notation};
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::generators::Group;
use super::samples::{assert_close, parse, seeded};

/// The dimension of a representation in SU(3), negative for a conjugate one.
type Kind = i8;
type Entries = Vec<(Vec<usize>, Complex64)>;

#[derive(Debug, Clone)]
enum Factor {
    /// Its UFO name, and its indices in that order.
    Tensor(&'static str, Vec<i32>),
    Sum(Sum),
}

#[derive(Debug, Clone)]
struct Sum {
    free: Vec<(i32, Kind)>,
    /// Each with the number of a coefficient.
    terms: Vec<(usize, Vec<Factor>)>,
}

const COEFFICIENTS: [&str; 6] = ["1", "(-2)", "(3/7)", "I", "(Nc - I/3)", "(CF/TR + 1/Nc)"];

fn conjugate(kind: Kind) -> Kind {
    if kind == 8 { 8 } else { -kind }
}

struct Maker {
    rng: TestRng,
    last_index: i32,
    has_sextets: bool,
    has_epsilons: bool,
}

impl Maker {
    fn below(&mut self, count: usize) -> usize {
        self.rng.next_u32() as usize % count
    }

    fn index(&mut self) -> i32 {
        self.last_index += 1;
        if self.last_index % 3 == 0 { -self.last_index } else { self.last_index }
    }

    fn tensor(&mut self) -> (&'static str, Vec<Kind>) {
        let mut all = vec![
            ("T", vec![8, 3, -3]),
            ("T", vec![8, 8, 3, -3]),
            ("T", vec![3, -3]),
            ("Tr", vec![8, 8]),
            ("Tr", vec![8, 8, 8]),
            ("f", vec![8, 8, 8]),
            ("d", vec![8, 8, 8]),
        ];
        if self.has_sextets {
            all.extend([
                ("K6", vec![6, -3, -3]),
                ("K6Bar", vec![-6, 3, 3]),
                ("T6", vec![8, 6, -6]),
                ("T6", vec![8, 8, 6, -6]),
            ]);
        }
        if self.has_epsilons {
            all.extend([("Epsilon", vec![3; 3]), ("EpsilonBar", vec![-3; 3])]);
        }
        all.swap_remove(self.below(all.len()))
    }

    /// The indices of one or two tensors, so that some tensor has them.
    fn legs(&mut self) -> Vec<(i32, Kind)> {
        let kinds = [self.tensor().1, if self.below(3) == 0 { self.tensor().1 } else { Vec::new() }].concat();
        if kinds.len() > 6 {
            Vec::new()
        } else {
            kinds.into_iter().map(|kind| (self.index(), kind)).collect()
        }
    }

    fn sum(&mut self, free: Vec<(i32, Kind)>, may_nest: bool) -> Sum {
        let terms = (0..=self.below(3))
            .map(|_| (self.below(COEFFICIENTS.len()), self.product(&free, may_nest)))
            .collect();
        Sum { free, terms }
    }

    fn product(&mut self, free: &[(i32, Kind)], may_nest: bool) -> Vec<Factor> {
        let mut tensors = Vec::from_iter((0..self.below(3)).map(|_| self.tensor()));
        if may_nest && self.below(2) == 0 {
            tensors.push(("", self.tensor().1));
        }
        loop {
            let all = tensors
                .iter()
                .flat_map(|tensor| tensor.1.clone())
                .chain(free.iter().map(|leg| conjugate(leg.1)));
            let net = |size: Kind| {
                all.clone()
                    .filter(|kind| kind.abs() == size)
                    .map(|kind| i32::from(kind.signum()))
                    .sum::<i32>()
            };
            tensors.push(match (net(8) % 2, net(6).signum(), net(3).signum()) {
                (1, ..) => ("T", vec![8, 3, -3]),
                (_, 1, _) => ("K6Bar", vec![-6, 3, 3]),
                (_, -1, _) => ("K6", vec![6, -3, -3]),
                (.., 1) => ("EpsilonBar", vec![-3; 3]),
                (.., -1) => ("Epsilon", vec![3; 3]),
                _ => break,
            });
        }
        // Each slot has its kind, and either a place in a tensor or a free index.
        let mut slots = Vec::from_iter(free.iter().map(|&(index, kind)| (conjugate(kind), Err(index))));
        for (tensor, (_, kinds)) in tensors.iter().enumerate() {
            slots.extend(kinds.iter().enumerate().map(|(at, &kind)| (kind, Ok((tensor, at)))));
        }
        let mut indices = Vec::from_iter(tensors.iter().map(|tensor| vec![0; tensor.1.len()]));
        let mut factors = Vec::new();
        while let Some((kind, one)) = slots.pop() {
            let partners = Vec::from_iter((0..slots.len()).filter(|&at| slots[at].0 == conjugate(kind)));
            let other = slots.remove(partners[self.below(partners.len())]).1;
            let mut ends = [one, other].map(|end| end.err().unwrap_or_else(|| self.index()));
            match (one, other) {
                (Err(_), Err(_)) => {
                    ends.rotate_left(usize::from(kind > 0));
                    factors.push(Factor::Tensor(
                        ["T", "T6", "Tr"][usize::from(kind.unsigned_abs() - 1) / 3],
                        ends.into(),
                    ));
                }
                _ if self.below(6) == 0 => factors.push(Factor::Tensor(
                    if kind == 8 {
                        "delta8"
                    } else if kind.abs() == 3 {
                        "delta3"
                    } else {
                        "delta6"
                    },
                    ends.into(),
                )),
                _ => ends = [other.err().unwrap_or(ends[0]); 2],
            }
            [one, other].into_iter().zip(ends).for_each(|(end, index)| {
                end.into_iter().for_each(|(tensor, at)| indices[tensor][at] = index)
            });
            // ColorFull and FeynCalc write the quark's end of a delta first.
            if let Some(Factor::Tensor("delta3", pair)) = factors.last_mut().filter(|_| kind > 0)
                && pair[..] == ends
            {
                pair.reverse();
            }
        }
        for ((name, kinds), indices) in tensors.into_iter().zip(indices) {
            let is_distinct = (1..indices.len()).all(|at| !indices[..at].contains(&indices[at]));
            factors.push(match name {
                "" if is_distinct => Factor::Sum(self.sum(indices.into_iter().zip(kinds).collect(), false)),
                "" => return self.product(free, may_nest),
                _ => Factor::Tensor(name, indices),
            });
        }
        factors
    }
}

fn spell(sum: &Sum, notation: Notation) -> String {
    let factor = |factor: &Factor| match factor {
        Factor::Sum(sum) => format!("({})", spell(sum, notation)),
        Factor::Tensor(name, indices) => spell_tensor(name, indices, notation),
    };
    let term = |(coefficient, factors): &(usize, Vec<Factor>)| {
        let coefficient = match notation {
            Notation::FeynCalc | Notation::FormCalc => COEFFICIENTS[*coefficient].replace("Nc", "SUNN"),
            Notation::Form => COEFFICIENTS[*coefficient]
                .replace('I', "i_")
                .replace("Nc", "NR")
                .replace("CF", "cR")
                .replace("TR", "I2R"),
            Notation::ColorFull => format!("{} []", COEFFICIENTS[*coefficient]),
            _ => COEFFICIENTS[*coefficient].into(),
        };
        Vec::from_iter([coefficient].into_iter().chain(factors.iter().map(factor)))
            .join(if notation == Notation::FeynCalc { " " } else { "*" })
    };
    Vec::from_iter(sum.terms.iter().map(term)).join(" + ")
}

fn spell_tensor(name: &str, indices: &[i32], notation: Notation) -> String {
    let has_words = !matches!(notation, Notation::ColorFull | Notation::Ufo);
    let names = Vec::from_iter(
        indices.iter().map(|index| if has_words { format!("i{}", index.abs()) } else { index.to_string() }),
    );
    let (all, (gluons, ends)) = (names.join(","), names.split_at(names.len() - 2));
    match (notation, name) {
        (Notation::ColorFull, "T" | "delta3") => {
            format!("[{{{}}}]", [&ends[..1], gluons, &ends[1..]].concat().join(","))
        }
        (Notation::ColorFull, "delta8") => format!("[1/TR ({all})]"),
        (Notation::ColorFull, _) => format!("[{}({all})]", name.replace("Tr", "")),
        (Notation::FeynCalc, "T") if !gluons.is_empty() => {
            format!("SUNTF[{{{}}}, SUNFIndex[{}], {}]", gluons.join(","), ends[0], ends[1])
        }
        (Notation::FeynCalc, "T") => format!("SUNTF[{{}},{all}]"),
        (Notation::FeynCalc, "delta3") => format!("SUNFDelta[{all}]"),
        (Notation::FeynCalc, "delta8") => format!("SUNDelta[SUNIndex[{}],{}]", ends[0], ends[1]),
        (Notation::FeynCalc, "Tr") => format!("SUNTrace[SUNT[{}]]", names.join("].SUNT[")),
        (Notation::FeynCalc, _) => format!("SUN{}[{all}]", name.to_uppercase()),
        (Notation::FormCalc, "T" | "delta3") => format!("SUNT[{all}]"),
        (Notation::FormCalc, "Tr") => format!("SUNT[{all},0,0]"),
        (Notation::FormCalc, "delta8") => format!("IndexDelta[{all}]"),
        (Notation::FormCalc, "f") => format!("SUNF[{all}]"),
        (Notation::FormCalc, _) => {
            format!("(SUNT[{all},0,0] + SUNT[{},{},{},0,0])/TR", names[1], names[0], names[2])
        }
        (Notation::Form, "T") => format!("T({})", [ends, gluons].concat().join(",")),
        (Notation::Form, _) if name.starts_with("delta") => format!("d_({all})"),
        _ if name.starts_with("delta") => format!("Identity({all})"),
        _ => format!("{name}({all})"),
    }
}

/// The entries of a product, by the values of the `free` indices.
fn multiply(factors: &[(Vec<i32>, Entries)], free: &[i32]) -> Entries {
    let (mut open, mut product) =
        (Vec::<i32>::new(), BTreeMap::from([(Vec::<usize>::new(), Complex64::ONE)]));
    let mut left = Vec::from_iter(factors);
    while let Some(next) =
        (0..left.len()).max_by_key(|&at| left[at].0.iter().filter(|index| open.contains(index)).count())
    {
        let (indices, entries) = left.remove(next);
        let all = [&open[..], indices].concat();
        let first = |at: usize| all.iter().position(|&index| index == all[at]).unwrap();
        let pairs = Vec::from_iter((0..all.len()).map(|at| (first(at), at)).filter(|pair| pair.0 != pair.1));
        let kept = Vec::from_iter(
            (0..all.len()).filter(|&at| pairs.iter().all(|pair| pair.0 != at && pair.1 != at)),
        );
        for (ours, x) in std::mem::take(&mut product) {
            for (theirs, y) in entries {
                let value = |at: usize| if at < ours.len() { ours[at] } else { theirs[at - ours.len()] };
                if pairs.iter().all(|&(a, b)| value(a) == value(b)) {
                    *product.entry(kept.iter().map(|&at| value(at)).collect()).or_default() += x * y;
                }
            }
        }
        open = kept.iter().map(|&at| all[at]).collect();
    }
    let place = |index: &i32| open.iter().position(|other| other == index).unwrap();
    product
        .into_iter()
        .map(|(values, entry)| (free.iter().map(|index| values[place(index)]).collect(), entry))
        .collect()
}

fn table(sizes: &[usize], entry: impl Fn(&[usize]) -> Complex64) -> Entries {
    let values = |at: usize| {
        Vec::from_iter(sizes.iter().scan(at, |rest, size| Some(std::mem::replace(rest, *rest / size) % size)))
    };
    (0..sizes.iter().product())
        .map(values)
        .map(|values| (entry(&values), values))
        .filter(|x| x.0.norm() > 1e-14)
        .map(|x| (x.1, x.0))
        .collect()
}

fn entries_of(name: &str, count: usize, group: &Group) -> Entries {
    let (nc, tr) = (group.parameters.nc() as usize, group.parameters.tr());
    let pairs = Vec::from_iter((0..nc).flat_map(|j| (0..=j).map(move |i| [i, j])));
    let (octets, real) = (group.generators.len(), |holds: bool| Complex64::from(f64::from(holds)));
    let delta = |size| table(&[size; 2], |at| real(at[0] == at[1]));
    let chain = |kind: &str, ends: [i32; 2], gluons: i32| {
        let link = |at: i32| {
            if at == 0 {
                ends[0]
            } else if at == gluons {
                ends[1]
            } else {
                100 + at
            }
        };
        Vec::from_iter((0..gluons).map(|at| (vec![at, link(at), link(at + 1)], entries_of(kind, 3, group))))
    };
    let all = Vec::from_iter(0..count as i32);
    match (name, count) {
        ("delta8", _) => delta(octets),
        ("delta3" | "T", 2) => delta(nc),
        ("delta6" | "T6", 2) => delta(pairs.len()),
        ("T", 3) => (0..octets)
            .flat_map(|a| group.generators[a].iter().map(move |&(i, j, x)| (vec![a, i, j], x)))
            .collect(),
        ("T6", 3) => {
            let factors = [("K6", [1, 10, 11]), ("T", [0, 11, 12]), ("K6", [2, 12, 10])];
            let halves =
                multiply(&factors.map(|(name, indices)| (indices.into(), entries_of(name, 3, group))), &all);
            halves.into_iter().map(|(values, entry)| (values, 2.0 * entry)).collect()
        }
        ("T" | "T6", _) => multiply(&chain(name, [all[count - 2], all[count - 1]], count as i32 - 2), &all),
        ("Tr", _) => multiply(&chain("T", [99; 2], count as i32), &all),
        ("f", _) => table(&[octets; 3], |x| {
            (group.trace(x[0], x[1], x[2]) - group.trace(x[1], x[0], x[2])) / Complex64::I / tr
        }),
        ("d", _) => {
            table(&[octets; 3], |x| (group.trace(x[0], x[1], x[2]) + group.trace(x[1], x[0], x[2])) / tr)
        }
        ("K6" | "K6Bar", _) => table(&[pairs.len(), nc, nc], |x| {
            real(pairs[x[0]] == [x[1].min(x[2]), x[1].max(x[2])])
                * if x[1] == x[2] { 1.0 } else { 0.5_f64.sqrt() }
        }),
        _ => table(&[3; 3], |x| {
            ((x[1] as f64 - x[0] as f64) * (x[2] as f64 - x[0] as f64) * (x[2] as f64 - x[1] as f64) / 2.0)
                .into()
        }),
    }
}

fn explicit(sum: &Sum, group: &Group) -> Entries {
    let indices = |sum: &Sum| Vec::from_iter(sum.free.iter().map(|leg| leg.0));
    let factor = |factor: &Factor| match factor {
        Factor::Tensor(name, indices) => (indices.clone(), entries_of(name, indices.len(), group)),
        Factor::Sum(sum) => (indices(sum), explicit(sum, group)),
    };
    let mut total = BTreeMap::<_, Complex64>::new();
    for (coefficient, factors) in &sum.terms {
        let coefficient = group.parameters.evaluate(&parse(COEFFICIENTS[*coefficient])).unwrap();
        for (values, entry) in multiply(&Vec::from_iter(factors.iter().map(factor)), &indices(sum)) {
            *total.entry(values).or_default() += coefficient * entry;
        }
    }
    total.into_iter().collect()
}

fn compare(rng: TestRng, notation: Notation, nc: usize, is_exotic: bool) {
    let mut maker = Maker { rng, last_index: 0, has_sextets: is_exotic, has_epsilons: is_exotic && nc == 3 };
    let (group, legs) = (Group::new(nc), maker.legs());
    let parameters = ExactParameters::new(&(nc as i64).into(), &parse::<Exact>("0.7")).unwrap();
    let [bra, ket] = [false, true].map(|may_nest| maker.sum(legs.clone(), may_nest));
    let read = |text: &str| {
        Expression::read(text, &Some(notation).into()).unwrap_or_else(|error| panic!("{text}: {error}"))
    };
    let product = |bra: &str, ket: &str| {
        read(bra).scalar_product(&read(ket)).unwrap().scalar().unwrap().value(&parameters).unwrap()
    };
    let (bra_text, ket_text) = (spell(&bra, notation), spell(&ket, notation));

    let (bras, kets) = (BTreeMap::from_iter(explicit(&bra, &group)), explicit(&ket, &group));
    let expected: Complex64 =
        kets.iter().filter_map(|(values, entry)| Some(bras.get(values)?.conj() * entry)).sum();
    let square: f64 = kets.iter().map(|entry| entry.1.norm_sqr()).sum();
    assert_close(product(&bra_text, &ket_text).to_number().unwrap(), expected);
    assert_close(product(&ket_text, &ket_text).to_number().unwrap(), square);

    let tensor = read(&ket_text).contract().unwrap();
    if notation == Notation::Ufo && !tensor.is_zero() {
        let (shape, entries) = tensor.to_array(&parameters).unwrap();
        let axes = Vec::from_iter(
            tensor
                .legs
                .iter()
                .map(|index| legs.iter().position(|leg| leg.0.to_string() == index.0.to_string()).unwrap()),
        );
        let place = |values: &[usize]| {
            axes.iter().zip(&shape).fold(0, |place, (&axis, length)| place * length + values[axis])
        };
        assert_close(entries.iter().map(Complex64::norm_sqr).sum::<f64>(), square);
        kets.iter().for_each(|(values, entry)| assert_close(entries[place(values)], *entry));
    }
    // Only what is its own conjugate can be squared.
    if legs.iter().all(|leg| leg.1 == 8) {
        let value = |text: String| read(&text).contract().unwrap().scalar().unwrap();
        assert!(
            value(format!("({ket_text})^2")).equals(&value(format!("({ket_text})*({ket_text})"))).unwrap()
        );
    }

    let mut spelling = colorfull::Spelling::from(notation);
    spelling.in_traces = maker.below(2) == 0;
    let answer =
        Answer::new(tensor.values(spelling, &parameters).unwrap(), true, tensor.is_scalar(), notation)
            .unwrap();
    assert_eq!(answer.value().unwrap() == "0", square < 1e-18, "{ket_text} gives {answer}");
    for printed in [answer.symbolic(), answer.value().unwrap()] {
        // With the first equality, these make the difference's square 0.
        assert_eq!(product(&ket_text, printed), product(&ket_text, &ket_text), "{ket_text} gives {answer}");
        if read(printed).contract().unwrap().lone.is_empty() {
            assert_eq!(product(printed, printed), product(&ket_text, &ket_text), "{ket_text} gives {answer}");
        }
        assert_eq!(product(&bra_text, printed), product(&bra_text, &ket_text), "{ket_text} gives {answer}");
    }
}

fn generator() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), rng| rng)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_notation_equals_explicit_matrices(rng in generator(), which in 0..5_usize, nc in 2..=3_usize) {
        use Notation::{ColorFull, FeynCalc, Form, FormCalc, Ufo};
        compare(rng, [ColorFull, Ufo, FeynCalc, Form, FormCalc][which], nc, false);
    }

    #[test]
    fn sextets_and_epsilon_tensors_equal_explicit_matrices(rng in generator(), nc in 2..=3_usize) {
        compare(rng, Notation::Ufo, nc, true);
    }
}
