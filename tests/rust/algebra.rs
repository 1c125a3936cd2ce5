//! Properties that the algebra has for every Nc.

use colorfull::classic::{Amplitude, Polynomial, QuarkLine, Structure};
use colorfull::{Complex64, Error};
use proptest::prelude::*;

use crate::samples::{amplitude_pair, assert_close, parse, process, seeded, structure, value};

fn structure_pair(most: usize) -> impl Strategy<Value = (Structure, Structure)> {
    process(most)
        .prop_flat_map(|(quarks, gluons)| (structure(quarks, gluons, 0), structure(quarks, gluons, 0)))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn colour_is_conserved((bra, ket, partons) in amplitude_pair(6, 1, 2)) {
        let emitted = (1..=partons).map(|parton| ket.emit_gluon(parton, 77).unwrap());
        let probe = bra.emit_gluon(1, 77)?;
        let products: Vec<Complex64> = emitted.map(|ket| value(&probe.scalar_product(&ket).unwrap())).collect();
        let size: f64 = products.iter().map(|product| product.norm()).sum();
        assert_close(products.iter().sum::<Complex64>() / (1.0 + size), 0.0);
    }

    /// Term by term, so that an independent CF gives the same number too.
    #[test]
    fn neither_renaming_nor_transposing_changes_a_product(
        (bra, ket) in structure_pair(10),
        numbers in Just(Vec::from_iter(-3..20)).prop_shuffle(),
    ) {
        let product = bra.scalar_product(&ket)?;
        prop_assert_eq!(&ket.scalar_product(&bra)?, &product);
        let (mut bra, mut ket) = (bra, ket);
        bra.rename(|parton| Some(numbers[parton as usize]))?;
        ket.rename(|parton| Some(numbers[parton as usize]))?;
        prop_assert_eq!(bra.scalar_product(&ket)?, product);
    }

    #[test]
    fn a_long_product_is_the_sum_of_its_pairs((bra, ket, _) in amplitude_pair(4, 1, 24)) {
        let pairs = bra.terms().iter().flat_map(|a| ket.terms().iter().map(move |b| (a, b)));
        let expected: Complex64 = pairs.map(|(a, b)| value(&a.scalar_product(b).unwrap())).sum();
        assert_close(value(&bra.scalar_product(&ket)?), expected);
    }

    #[test]
    fn single_fierz_steps_reach_the_same_product((bra, ket, _) in amplitude_pair(5, 1, 2)) {
        let mut closed = bra.close_with(&ket)?;
        while !closed.terms().is_empty() {
            closed.contract_one_gluon()?;
        }
        assert_close(value(closed.scalar()), value(&bra.scalar_product(&ket)?));
    }
}

#[test]
fn lines_beyond_the_inline_arrays_are_contracted_too() {
    for gluons in [62, 63, 64, 200] {
        let line = Structure::from(QuarkLine::open(1..=gluons + 2));
        assert_eq!(line.scalar_product(&line).unwrap(), parse(&format!("Nc CF^{gluons}")));
    }
}

#[test]
fn a_product_keeps_summed_indices_apart() {
    let casimir: Amplitude = parse("[{1,5,5,2}]");
    let mut product = casimir.times(&parse("[{3,5,4}]")).unwrap();
    product.contract().unwrap();
    assert_eq!(product, parse("CF [{3,5,4}{1,2}]"));
    let mut emitted = casimir.emit_gluon(1, 5).unwrap();
    emitted.contract().unwrap();
    assert_eq!(emitted, parse("CF [{1,5,2}]"));
}

#[test]
fn scalars_take_part_in_products() {
    let two = Amplitude::from(Polynomial::from(2)) + parse("[(1,1)]");
    assert_eq!(two.scalar_product(&two).unwrap(), parse("Nc^2 CF^2 + 4 Nc CF + 4"));
    assert!(Amplitude::zero().scalar_product(&parse("[(1,2)]")).unwrap().is_zero());
}

#[test]
fn partons_must_match() {
    let line: Amplitude = parse("[{1,3,2}]");
    for other in ["[{1,4,2}]", "[{2,3,1}]", "[{1,2}]", "[(1,3,2)]", "[{1,3,2}] + [{1,3,4,2}]"] {
        assert!(matches!(line.scalar_product(&parse(other)), Err(Error::Mismatch(_))), "{other}");
    }
    assert!(matches!(line.emit_gluon(9, 4), Err(Error::MissingParton { parton: 9, .. })));
    assert!(matches!(line.split_gluon(1, 4, 5), Err(Error::Invalid(_))));
    assert!(matches!(line.split_gluon(3, 2, 5), Err(Error::Invalid(_))));
}
