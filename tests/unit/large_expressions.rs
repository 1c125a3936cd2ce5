//! Large expressions whose values are known.

use super::names::{ExactParameters, Expression};

use super::samples::{assert_close, parse};

fn value_of(text: &str) -> String {
    let scalar = parse::<Expression>(text).contract().unwrap().scalar().unwrap();
    scalar.value(&ExactParameters::default()).unwrap().to_string()
}

/// The f's round a ring, each with a chord to the one that is so many places further on.
fn ring(jumps: &[i32], repeats: usize) -> Vec<String> {
    let size = (jumps.len() * repeats) as i32;
    let vertex = |(at, jump): (i32, &i32)| {
        format!("f({at},{},{})", size + at.min((at + jump).rem_euclid(size)), (at + 1) % size)
    };
    (0..size).zip(jumps.iter().cycle()).map(vertex).collect()
}

/// The values are FORM's.
#[test]
fn large_graphs_in_any_order() {
    let mut factors = ring(&[5, -5, 9, -9], 5);
    for step in [1, 7, 11] {
        factors = (0..20).map(|at| factors[at * step % 20].clone()).collect();
        assert_eq!(value_of(&factors.join("*")), "-15633/16");
    }
}

/// Each triangle is TR Nc times its vertex. A sweep that kept them would be refused.
#[test]
fn triangles_are_taken_out_first() {
    let vertices = ring(&[12, 7, -7], 8);
    let triangle = |(at, vertex): (usize, &String)| {
        let legs = vertex[2..vertex.len() - 1].split(',').enumerate();
        Vec::from_iter(legs.map(|(leg, index)| format!("f({index},x{at}_{leg},x{at}_{})", (leg + 1) % 3)))
            .join("*")
    };
    let triangles = Vec::from_iter(vertices.iter().enumerate().map(triangle)).join("*");
    assert_eq!(value_of(&format!("{triangles}/(TR*Nc)^24")), value_of(&vertices.join("*")));
}

/// These need several words for each integer, several kinds of coefficient in one vertex, and wide sums.
#[test]
fn long_products_keep_every_digit() {
    let crossed = Vec::from_iter((0..150).map(|gluon| {
        format!("T(a{gluon},i{gluon},i{})*T(a{gluon},j{gluon},j{})", (gluon + 1) % 150, (gluon + 1) % 150)
    }));
    assert_eq!(value_of(&crossed.join("*")), value_of("6*(1/3)^150*Tr()/3 + 3*(-2/3)^150"));

    let step = |at: i32| {
        format!("(1000003*I*T(a,i{at},k)*T(a,k,i{0}) + sqrt(2)/7*TR^3*Identity(i{at},i{0}))", (at + 1) % 12)
    };
    let expected = value_of("Tr()*(1000003*I*CF + sqrt(2)/7*TR^3)^12");
    assert_eq!(value_of(&Vec::from_iter((0..12).map(step)).join("*")), expected);

    let gluons = Vec::from_iter((1..=30).map(|gluon| gluon.to_string()));
    let [forward, backward] = [gluons.clone(), gluons.into_iter().rev().collect()]
        .map(|gluons| format!("Tr({})", gluons.join(",")));
    let squares = format!("2*{forward}*{backward} + {forward}^2 + {backward}^2");
    assert_eq!(value_of(&format!("({forward} + {backward})^2")), value_of(&squares));
}

#[test]
fn long_sums_have_the_product_that_a_sweep_gives() {
    let basis = super::names::ColBasis::trace(1, 4).unwrap();
    let terms =
        (1..).zip(basis.vectors).map(|(count, vector)| format!("({count} + I/{}) {vector}", 1 + count % 3));
    let sum = Vec::from_iter(terms).join(" + ");
    let square = parse::<Expression>(&sum).scalar_product(&parse(&sum)).unwrap().scalar().unwrap();
    let swept =
        parse::<Expression>(&format!("({sum})*[]")).scalar_product(&parse(&format!("({sum})*[]"))).unwrap();
    assert_eq!(square.to_string(), swept.scalar().unwrap().to_string());
    let amplitude: super::names::Amplitude = parse(&sum);
    let expected =
        super::names::Parameters::default().evaluate(&amplitude.scalar_product(&amplitude).unwrap()).unwrap();
    assert_close(square.value(&ExactParameters::default()).unwrap().to_number().unwrap(), expected);
}
