use colorfull::classic::{Monomial, Parameters, Polynomial};
use colorfull::{Error, LargeNc};
use proptest::prelude::*;

use crate::samples::{assert_close, parse, polynomial, seeded, value};

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn arithmetic_agrees_with_numbers(a in polynomial(), b in polynomial()) {
        assert_close(value(&a.times(&b)?), value(&a) * value(&b));
        assert_close(value(&(a.clone() - b.clone())), value(&a) - value(&b));
    }

    #[test]
    fn rewriting_keeps_the_value(a in polynomial(), b in polynomial()) {
        let mut product = a.times(&b)? + b.times(&a)?;
        let expected = value(&product);
        product.simplify();
        product.normal_order();
        assert_close(value(&product), expected);
        product.expand_cf()?;
        prop_assert!(product.terms().iter().all(|term| term.cf_power == 0));
        assert_close(value(&product), expected);
    }
}

#[test]
fn integers_never_wrap() {
    let largest = Polynomial::from(i32::MAX);
    let mut sum = largest.clone() + largest.clone();
    sum.simplify();
    assert_eq!(value(&sum).re, 4_294_967_294.0);
    assert_eq!(value(&-Polynomial::from(i32::MIN)).re, 2_147_483_648.0);
    assert_eq!(value(&largest.times(&1000.into()).unwrap()).re, 2_147_483_647_000.0);
    let huge = Monomial { nc_power: i32::MAX, ..Monomial::ONE };
    assert!(matches!(huge.times(&Monomial::NC), Err(Error::TooLarge(_))));
}

#[test]
fn binomials_beyond_128_bits_stay_right() {
    let mut power: Polynomial = parse("CF^200");
    power.expand_cf().unwrap();
    assert_close(power.terms()[100].coefficient() / 9.054_851_465_610_328e58, 1.0);
}

#[test]
fn rounding_cancels_but_small_terms_stay() {
    let mut sum: Polynomial = parse("0.1 + 0.2 - 0.3 + 1e-30 Nc + 1e-30 Nc");
    sum.simplify();
    assert_eq!(sum, parse("2e-30 Nc"));
}

#[test]
fn zero_has_no_leading_order() {
    let mut entries = [Polynomial::zero(), parse("Nc - Nc + 1/Nc"), parse("1/Nc^2")];
    LargeNc::Strict.apply(&mut entries).unwrap();
    assert_eq!(entries, [Polynomial::zero(), parse("1/Nc"), Polynomial::zero()]);
}

#[test]
fn a_pole_is_an_error() {
    let abelian = Parameters::new(1.0, 0.5).unwrap();
    assert!(abelian.evaluate(&parse("1/CF")).is_err());
    assert!(Parameters::new(0.0, 0.5).is_err());
    assert!(Parameters::new(3.0, f64::NAN).is_err());
}

#[test]
fn the_leading_term_is_that_of_the_value() {
    use colorfull::LargeNc::{FullCf, Strict};
    let polynomial = |text: &str| text.parse::<Polynomial>().unwrap();
    for (text, limit, order, expected) in [
        ("CF^2 - TR^2 Nc^2 + 3 TR^2", Strict, Some(0), "TR^2"),
        ("CF^2 - TR^2 Nc^2 + 2 TR^2", FullCf, Some(-2), "TR^2/Nc^2"),
        ("1/CF - 1/(TR Nc)", Strict, Some(-3), "1/(TR Nc^3)"),
        ("Nc CF - TR Nc^2 + TR", Strict, None, "0"),
    ] {
        assert_eq!(polynomial(text).leading_order(), order);
        assert_eq!(polynomial(text).leading(limit).unwrap(), polynomial(expected), "{text}");
    }
    let mut entries = ["Nc^2 CF - TR Nc^3", "CF", "1"].map(polynomial);
    Strict.apply(&mut entries).unwrap();
    assert_eq!(entries, ["-TR Nc", "TR Nc", "0"].map(polynomial));
}
