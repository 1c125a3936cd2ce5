//! Seeded random inputs, and comparisons.

#![allow(dead_code, unreachable_pub, reason = "two test programs share it, and each uses a part")]

use colorfull::Complex64;
use colorfull::classic::{Amplitude, Monomial, Parameters, Polynomial, QuarkLine, Structure};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(20_141_212);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Numbers of quark pairs and gluons that have a colour singlet, at most `most` together.
pub fn process(most: usize) -> impl Strategy<Value = (usize, usize)> {
    (0..=most.min(3))
        .prop_flat_map(move |quarks| (Just(quarks), if quarks == 0 { 2 } else { 0 }..=most - quarks))
}

pub fn monomial() -> impl Strategy<Value = Monomial> {
    let number = prop_oneof![
        3 => Just(Complex64::ONE),
        1 => (-3.0..3.0).prop_map(|re| Complex64::new(re, 0.0)),
        1 => (-3.0..3.0, -3.0..3.0).prop_map(|(re, im)| Complex64::new(re, im)),
    ];
    (-1..3, -2..3, 0..3, -9..10, number).prop_map(|(tr_power, nc_power, cf_power, integer, number)| {
        Monomial { tr_power, nc_power, cf_power, integer, number }
    })
}

pub fn polynomial() -> impl Strategy<Value = Polynomial> {
    prop::collection::vec(monomial(), 1..4).prop_map(Polynomial::from_iter)
}

/// Any product of lines with the standard partons and `summed` summed gluons. It may have one-rings.
pub fn structure(quarks: usize, gluons: usize, summed: usize) -> impl Strategy<Value = Structure> {
    let nodes = quarks + gluons + 2 * summed;
    Just(Vec::from_iter(0..nodes)).prop_shuffle().prop_map(move |next| {
        let gluon = |node: usize| match node.checked_sub(quarks + gluons) {
            None => (quarks + node + 1) as i32,
            Some(end) => 100 + end as i32 / 2,
        };
        let mut seen = vec![false; nodes];
        let mut lines = Vec::new();
        for start in 0..nodes {
            let mut partons = vec![if start < quarks { 2 * start as i32 + 1 } else { gluon(start) }];
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let mut node = next[start];
            while node >= quarks && node != start {
                partons.push(gluon(node));
                seen[node] = true;
                node = next[node];
            }
            partons.extend((start < quarks).then_some(2 * node as i32 + 2));
            lines.insert(
                0,
                if start < quarks { QuarkLine::open(partons) } else { QuarkLine::closed(partons) },
            );
        }
        Structure::new(lines)
    })
}

pub fn amplitude(
    quarks: usize,
    gluons: usize,
    most_summed: usize,
    most_terms: usize,
) -> impl Strategy<Value = Amplitude> {
    let term =
        ((0..=most_summed).prop_flat_map(move |summed| structure(quarks, gluons, summed)), polynomial());
    prop::collection::vec(term.prop_map(|(lines, factor)| lines.with_factor(factor)), 1..=most_terms)
        .prop_map(Amplitude::new)
}

/// Two amplitudes of one process, and its number of partons.
pub fn amplitude_pair(
    most: usize,
    summed: usize,
    terms: usize,
) -> impl Strategy<Value = (Amplitude, Amplitude, i32)> {
    process(most).prop_flat_map(move |(q, g)| {
        (amplitude(q, g, summed, terms), amplitude(q, g, summed, terms), Just((2 * q + g) as i32))
    })
}

/// A polynomial's value at a point where no two powers agree by accident.
pub fn value(polynomial: &Polynomial) -> Complex64 {
    Parameters::new(2.3, 0.7).unwrap().evaluate(polynomial).unwrap()
}

#[track_caller]
pub fn assert_close(found: impl Into<Complex64>, expected: impl Into<Complex64>) {
    let (found, expected) = (found.into(), expected.into());
    assert!(
        (found - expected).norm() <= 1e-9 * (1.0 + expected.norm()),
        "found {found}, expected {expected}"
    );
}

pub fn parse<T: std::str::FromStr<Err = colorfull::Error>>(text: &str) -> T {
    text.parse().unwrap()
}

/// The same text as other editors and systems would save it.
pub fn variants(clean: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{clean}"),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{a0}"),
        clean.replace('\n', " # in C:\\data\\\n\n# note\n"),
        clean.trim_end().into(),
        clean.replace('-', "\u{2212}"),
        format!("```text\n{clean}```\n"),
    ];
    let encoded = [
        utf16(format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{clean}"), u16::to_be_bytes),
        [b"# Sj\xf6dahl\n", clean.replace('-', "\u{2212}").as_bytes()].concat(),
    ];
    texts.into_iter().map(String::into_bytes).chain(encoded).collect()
}

pub fn vector(size: usize, seed: usize) -> Vec<Complex64> {
    (0..size).map(|k| Complex64::from_polar(1.0 + (k % 3) as f64, ((k + seed) as f64).powi(2))).collect()
}
