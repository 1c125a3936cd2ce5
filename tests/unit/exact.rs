//! Exact coefficients, against the same arithmetic in doubles.

use super::names::Reading;
use super::names::{Exact, ExactParameters, Expression, GaugeGroup, LargeNc, Notation, Truncation};
use proptest::prelude::*;

use super::samples::{parse, seeded};

type Function = std::rc::Rc<dyn Fn(f64) -> f64>;
type Leaf = (&'static str, fn(f64) -> f64);

/// A text, and its value at any Nc for TR = 1/2.
#[derive(Clone)]
struct Formula(String, Function);

impl std::fmt::Debug for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

fn formula() -> impl Strategy<Value = Formula> {
    let leaves: [Leaf; 13] = [
        ("Nc", |nc| nc),
        ("(2/3)", |_| 2.0 / 3.0),
        ("(CF/TR)", |nc| nc - 1.0 / nc),
        ("(Nc + 1)", |nc| nc + 1.0),
        ("(Nc^2 - 1)", |nc| nc * nc - 1.0),
        ("(2*Nc - 301)", |nc| 2.0 * nc - 301.0),
        ("(Nc^2 - 2)", |nc| nc * nc - 2.0),
        ("(Nc^4 - 4)", |nc| nc.powi(4) - 4.0),
        ("sqrt(12)", |_| 12_f64.sqrt()),
        ("sqrt(2/Nc)", |nc| (2.0 / nc).sqrt()),
        ("sqrt((Nc^2 - 1)/(Nc + 2))", |nc| ((nc * nc - 1.0) / (nc + 2.0)).sqrt()),
        ("sqrt(Nc^4 - 4)", |nc| (nc.powi(4) - 4.0).sqrt()),
        ("sqrt(3*(Nc^2 + 2)^3)", |nc| (3.0 * (nc * nc + 2.0).powi(3)).sqrt()),
    ];
    let leaf =
        (0..leaves.len()).prop_map(move |at| Formula(leaves[at].0.into(), std::rc::Rc::new(leaves[at].1)));
    leaf.prop_recursive(3, 6, 2, |inner| {
        (inner.clone(), inner, 0..4_usize).prop_map(|(Formula(a, x), Formula(b, y), which)| {
            let operation: fn(f64, f64) -> f64 =
                [|x, y| x + y, |x, y| x - y, |x, y| x * y, |x, y| x / y][which];
            Formula(
                format!("({a} {} {b})", &"+-*/"[which..=which]),
                std::rc::Rc::new(move |nc| operation(x(nc), y(nc))),
            )
        })
    })
}

fn exact(text: &str) -> colorfull::Result<Exact> {
    let reading = Reading::from(Some(Notation::Ufo)).with_symbols(["x"])?;
    Expression::read(text, &reading)?.contract()?.scalar()
}

fn at(value: &Exact, nc: i64) -> f64 {
    value.value(&ExactParameters::new(&nc.into(), &parse("1/2")).unwrap()).unwrap().to_number().unwrap().re
}

fn check_value(Formula(text, double): Formula) -> Result<(), TestCaseError> {
    prop_assume!(double(5.0).abs() < 1e9);
    let value = exact(&text)?;
    for nc in [3, 8] {
        let (found, expected) = (at(&value, nc), double(nc as f64));
        prop_assert!((found - expected).abs() <= 1e-8 * (1.0 + expected.abs()), "{found} and {expected}");
    }
    prop_assert!(exact(&value.to_formula()?)?.equals(&value)?, "{value}");
    prop_assert!(value.lowest_terms()?.equals(&value)?);
    let again: Exact = value.to_string().parse()?;
    prop_assert!((at(&again, 5) - at(&value, 5)).abs() <= 1e-8 * (1.0 + at(&value, 5).abs()), "{value}");
    let with_symbol = exact(&format!("I*x*{text} + {text}/x^2"))?;
    prop_assert!(exact(&with_symbol.to_formula()?)?.equals(&with_symbol)?, "{with_symbol}");
    if !value.equals(&Exact::zero())? {
        prop_assert_eq!(value.times(&value.inverse()?)?.to_formula()?, "1");
    }
    Ok(())
}

fn check_truncations(Formula(text, double): Formula, orders: u32) -> Result<(), TestCaseError> {
    prop_assume!(double(5.0).abs() < 1e9);
    let value = exact(&text)?;
    let Some(order) = value.leading_order()? else { return Ok(()) };
    let size = |nc: i64| at(&value, nc).abs().log10();
    prop_assert!((0.0..0.6).contains(&(size(10_i64.pow(10)) - size(10_i64.pow(9)) - order as f64 + 0.01)));
    for (truncation, depth) in [
        (Truncation::Leading(LargeNc::Strict), 0),
        (Truncation::Orders(orders.try_into()?), 2 * (orders - 1)),
    ] {
        let mut kept = value.clone();
        truncation.apply(&mut [&mut kept], &ExactParameters::default())?;
        let rest: Exact = [value.clone(), -kept].into_iter().sum();
        prop_assert!(
            rest.power(2)?.leading_order()?
                < value.power(2)?.leading_order()?.map(|twice| twice - 2 * i64::from(depth))
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_coefficient_has_its_value_and_reads_back(formula in formula()) {
        check_value(formula)?;
    }

    #[test]
    fn what_a_truncation_leaves_out_is_of_a_lower_order(formula in formula(), orders in 1..4_u32) {
        check_truncations(formula, orders)?;
    }
}

#[test]
fn ratios_and_roots_are_written_as_by_hand() {
    for (text, expected) in [
        ("(Nc^2 + Nc)/(2*Nc^2 - 8)", "Nc*(Nc + 1)/(2*(Nc^2 - 4))"),
        ("1/(Nc + 1) + 1/(Nc - 1)", "2*Nc/(Nc^2 - 1)"),
        ("1/(Nc^2 - 1)", "TR/(Nc*CF)"),
        ("(Nc^2 - 2)/(Nc^4 - 4)", "1/(Nc^2 + 2)"),
        ("2/sqrt(Nc^2 - 1)", "2/sqrt(Nc^2 - 1)"),
        ("sqrt(8*Nc^3/TR)", "2*Nc*sqrt(2*Nc)/sqrt(TR)"),
        ("sqrt(Nc - 1)*sqrt(Nc + 1)/sqrt(Nc)^3", "sqrt(Nc^2 - 1)/(Nc*sqrt(Nc))"),
        ("sqrt(99991*10^20/1000003)^2", "9999100000000000000000000/1000003"),
        ("1/(1 + sqrt(2) + sqrt(3))", "1/2 + sqrt(2)/4 - sqrt(6)/4"),
        ("x^2*Nc - x*CF/TR", "x*(x*Nc^2 - Nc^2 + 1)/Nc"),
    ] {
        assert_eq!(exact(text).unwrap().to_formula().unwrap(), expected);
    }
}

fn parameters(nc: i64, tr: &str) -> ExactParameters {
    ExactParameters::new(&nc.into(), &parse(tr)).unwrap()
}

#[test]
fn a_sum_that_mixes_powers_of_tr_gets_its_value() {
    let cases = [
        ("SUND[a,b,c]^2/(CA^2 - 4)", "8/3", "5/6"),
        ("1/(CF + 1)", "3/7", "3/11"),
        ("Tr(a,a)*(CF + 1)^(-2)", "36/49", "72/121"),
        ("sqrt(CA^2 - 1)", "sqrt(8)", "sqrt(35)"),
        ("1/(1 + sqrt(TR))", "2 - sqrt(2)", "1/2"),
        ("1/(TR + 1)", "2/3", "1/2"),
        ("Tr(a,a)*(CA - Nc)/(CF + 1)", "0", "72/11"),
        ("Tr(a,a) + (1/(TR + 1) - 2/3)", "4", "47/6"),
        ("Tr(a,a) + Tr(b,b)*(1/(TR + 1) - 2/3)", "4", "20/3"),
    ];
    for (text, at_half, at_one) in cases {
        for (given, tr, other, expected) in [(None, "1/2", "1", at_half), (Some("1"), "1", "1/2", at_one)] {
            let reading = Reading::default().with_tr(given.map(parse));
            let tensor = Expression::read(text, &reading).unwrap().contract().unwrap();
            let result = tensor.scalar().unwrap();
            let pasted: Exact = parse(&result.to_formula().unwrap());
            assert!(!result.to_string().contains("TR") && pasted.fixed_tr().is_none(), "{text}: {result}");
            for form in [&result, &pasted] {
                let value = form.value(&parameters(3, tr)).unwrap();
                assert!(value.equals(&parse(expected)).unwrap(), "{text} at TR = {tr}: {value}");
            }
            let refusal = result.value(&parameters(3, other)).expect_err(text).to_string();
            assert!(refusal.ends_with(&format!("tr = {other}")), "{text}: {refusal}");
        }
    }
}

#[test]
fn arithmetic_remembers_a_fixed_tr() {
    let [half, one, tr] = ["1/2", "1", "TR"].map(parse::<Exact>);
    assert_eq!(parse::<Exact>("1/(CF + TR)").fixed_tr(), None);
    let ratio = parse::<Exact>("CA^2 - 4").power(-1).unwrap();
    let product = ratio.times(&tr).unwrap();
    assert_eq!((product.to_string(), product.fixed_tr()), ("1/(2 (Nc^2 - 4))".into(), Some(half.clone())));
    assert!(product.equals(&parse("TR/(Nc^2 - 4)")).unwrap());
    assert_eq!(parse::<Exact>("1/(Nc^2 - 4)").with_fixed_tr(&half).unwrap().fixed_tr(), Some(half));
    assert!(ratio.with_fixed_tr(&one).is_err() && parse::<Exact>("1/(TR + 1)").to_polynomial().is_err());

    let mut sum = tr.with_fixed_tr(&one).unwrap();
    assert!(sum.times(&ratio).is_err() && sum.equals(&ratio).is_err());
    sum += ratio;
    assert!(
        sum.to_formula().is_err()
            && sum.value(&parameters(3, "1")).is_err()
            && sum.value(&parameters(3, "1/2")).is_err()
    );
}

#[test]
fn a_fixed_tr_holds_for_all_terms_and_is_only_for_one_group() {
    let read = |text, group| Expression::read(text, &Reading { group, ..Reading::default() });
    let text = "Tr(a,b)*T(i,j) + T(a,b,i,j)/(TR + 1)";
    for group in ["SU(N)", "SO(N)", "G2"] {
        let tensor = read(text, parse(group)).unwrap().contract().unwrap();
        let terms = tensor.spelled(Notation::Ufo.into()).unwrap();
        assert!(terms.len() > 1 && terms.iter().all(|term| term.1.fixed_tr().is_some()), "{group}");
    }
    assert!(read(text, GaugeGroup::ANY).is_err());
    let general = read("CA + TR^2", GaugeGroup::ANY).unwrap().contract().unwrap();
    assert!(general.scalar().unwrap().power(-1).is_err());
}
