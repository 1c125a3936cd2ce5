//! A basis has one matrix: whatever its spelling and its notation, the kind of the entries, and the way in.

use colorfull::{
    AdjointOrder, AnyBasis, Basis, BasisKind, Complex64, Entries, Exact, ExactParameters, Expression,
    LargeNc, MatrixRequest, MatrixRows, Notation, Operator, TraceOrder, Truncation,
};
use proptest::prelude::*;

use crate::samples::{assert_close, parse, seeded};
use crate::shell::{assert_refused, printed_in, warned_in};

const MIXINGS: [&str; 8] = ["0", "0", "1", "(-2)", "(1/3)", "Nc", "(1/Nc)", "(1/(Nc + 2))"];
const FACTORS: [&str; 5] = ["(3/7)", "I", "(Nc^2 - 1)", "sqrt(TR/(Nc + 1))", "(sqrt(2) + 1)"];

/// Some vectors, two partons, and the kind of the basis.
type Problem = (Vec<String>, (i32, i32), BasisKind);

fn at(nc: i64) -> ExactParameters {
    ExactParameters::new(&nc.into(), &parse("2/5")).unwrap()
}

fn basis_of(vectors: &[String], kind: BasisKind) -> AnyBasis {
    let text =
        String::from_iter(vectors.iter().enumerate().map(|(index, vector)| format!("{index} {vector}\n")));
    AnyBasis::from_text(text, None, kind).unwrap()
}

fn rows(basis: &AnyBasis, operator: Operator, entries: Entries, nc: i64) -> colorfull::Result<MatrixRows> {
    let mut request = MatrixRequest::new(operator, entries);
    request.parameters = at(nc);
    basis.matrix(request)
}

fn exact(rows: &MatrixRows) -> Vec<Exact> {
    rows.map_exact(rows.range(), |entry| Ok(entry.clone())).unwrap().into_entries()
}

#[track_caller]
fn assert_equal(found: &[Exact], expected: &[Exact]) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(a, b)| assert!(a.equals(b).unwrap(), "{a} and {b}"));
}

/// Each vector has a structure that none before it has, so they are independent.
fn mixed(order: &TraceOrder, size: usize, mixing: &[usize]) -> Vec<String> {
    let standard = AnyBasis::Standard(*order);
    let term = |(factor, index)| format!("{factor}*{}", standard.vector_in(index, Notation::Ufo).unwrap());
    let vector = |own: usize| {
        let earlier = (0..own).map(|index| (MIXINGS[mixing[(own * 7 + index) % mixing.len()]], index));
        Vec::from_iter(earlier.chain([("1", own)]).map(term)).join(" + ")
    };
    (0..size.min(order.len())).map(vector).collect()
}

fn problem() -> impl Strategy<Value = Problem> {
    let order = prop::sample::select(vec![(2, 0), (1, 2), (2, 1), (0, 4), (3, 0)]);
    let kind = prop::sample::select(vec![BasisKind::General, BasisKind::Trace]);
    (order, 1..7_usize, prop::collection::vec(0..MIXINGS.len(), 11), (1..5, 1..5), kind).prop_map(
        |((quarks, gluons), size, mixing, partons, kind)| {
            (mixed(&TraceOrder::new(quarks, gluons).unwrap(), size, &mixing), partons, kind)
        },
    )
}

fn compare_entries((vectors, (i, j), kind): Problem) -> Result<(), TestCaseError> {
    let basis = basis_of(&vectors, kind);
    for operator in [Operator::ScalarProduct, Operator::Correlator(i, j), Operator::Exchange(i, j)] {
        let functions = rows(&basis, operator, Entries::ExactPolynomials, 3)?;
        for nc in [4, 7] {
            let [fractions, numbers] = [Entries::Fractions, Entries::Numbers]
                .map(|entries| rows(&basis, operator, entries, nc).unwrap());
            let values = Vec::from_iter(exact(&functions).iter().map(|entry| entry.value(&at(nc)).unwrap()));
            assert_equal(&exact(&fractions), &values);
            numbers
                .to_numbers()?
                .entries()
                .iter()
                .zip(&values)
                .for_each(|(a, b)| assert_close(*a, b.to_number().unwrap()));
            prop_assert_eq!(functions.warnings(), numbers.warnings());
        }
    }
    Ok(())
}

fn compare_spellings((vectors, (i, j), kind): Problem, factor: &str) -> Result<(), TestCaseError> {
    let gamma = |vectors: &[String]| {
        exact(
            &rows(&basis_of(vectors, kind), Operator::Exchange(i, j), Entries::ExactPolynomials, 3).unwrap(),
        )
    };
    let respelled =
        |spell: &dyn Fn(&str) -> String| gamma(&Vec::from_iter(vectors.iter().map(|vector| spell(vector))));
    let expected = gamma(&vectors);
    assert_equal(&respelled(&|vector| format!("{factor}*({vector})")), &expected);
    assert_equal(
        &respelled(&|vector| format!("({vector})*Tr(x,y,x,y) + {0} - ({0})", vectors[vectors.len() - 1])),
        &expected,
    );
    for notation in [Notation::ColorFull, Notation::FeynCalc, Notation::Form, Notation::FormCalc] {
        let spell = |vector: &String| {
            let mut spelling = colorfull::Spelling::from(notation);
            spelling.in_traces = true;
            parse::<Expression>(vector).contract().unwrap().spell(spelling).unwrap() + "\n"
        };
        let basis = AnyBasis::from_text(
            String::from_iter(vectors.iter().map(spell).enumerate().map(|(at, text)| format!("{at} {text}"))),
            Some(notation),
            kind,
        )?;
        assert_equal(
            &exact(&rows(&basis, Operator::Exchange(i, j), Entries::ExactPolynomials, 3)?),
            &expected,
        );
    }
    Ok(())
}

/// The matrix of scalar products times gamma is the correlator, unless structures are dropped.
fn compare_with_correlators((vectors, (i, j), _): Problem) -> Result<(), TestCaseError> {
    let (basis, size) = (basis_of(&vectors, BasisKind::General), vectors.len());
    let [products, correlators, gamma] =
        [Operator::ScalarProduct, Operator::Correlator(i, j), Operator::Exchange(i, j)]
            .map(|operator| rows(&basis, operator, Entries::ExactPolynomials, 3).unwrap());
    let has_sums = vectors.iter().any(|vector| {
        parse::<Expression>(vector).contract().unwrap().terms(Notation::ColorFull.into()).unwrap().len() > 1
    });
    prop_assume!(has_sums || gamma.warnings().is_empty());
    let [products, correlators, gamma] = [&products, &correlators, &gamma].map(exact);
    let entry = |at: usize| {
        (0..size)
            .map(|k| products[at - at % size + k].times(&gamma[k * size + at % size]).unwrap())
            .sum::<Exact>()
    };
    let indices = parse::<Expression>(&vectors[0]).contract()?;
    let is_quark = |parton: i32| {
        indices.indices().any(|index| index == (parton.to_string(), colorfull::IndexKind::Quark))
    };
    let signed = |entry: Exact| if is_quark(i) == is_quark(j) { entry } else { -entry };
    assert_equal(&Vec::from_iter((0..size * size).map(entry).map(signed)), &correlators);
    Ok(())
}

fn decompose_a_combination((vectors, _, kind): Problem, choices: &[usize]) -> Result<(), TestCaseError> {
    let terms =
        vectors.iter().zip(choices).map(|(vector, &choice)| format!("{}*({vector})", FACTORS[choice]));
    let (basis, expression) =
        (basis_of(&vectors, kind), parse::<Expression>(&Vec::from_iter(terms).join(" + ")));
    let expected =
        Vec::from_iter(choices[..vectors.len()].iter().map(|&choice| parse::<Exact>(FACTORS[choice])));
    let found = basis.components(&expression, Entries::ExactPolynomials, &at(5))?.shares;
    assert_equal(&Vec::from_iter(found.into_iter().map(|share| share.1)), &expected);
    let numbers = basis.decompose(&expression.contract()?, &at(5).to_parameters()?)?;
    numbers
        .iter()
        .zip(&expected)
        .for_each(|(a, b)| assert_close(*a, b.value(&at(5)).unwrap().to_number().unwrap()));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn functions_fractions_and_doubles_agree(problem in problem()) {
        compare_entries(problem)?;
    }

    #[test]
    fn spelling_and_a_common_factor_change_nothing(problem in problem(), factor in 0..FACTORS.len()) {
        compare_spellings(problem, FACTORS[factor])?;
    }

    #[test]
    fn gamma_is_the_nearest_combination(problem in problem()) {
        compare_with_correlators(problem)?;
    }

    #[test]
    fn a_combination_has_its_components(problem in problem(), choices in prop::array::uniform6(0..FACTORS.len())) {
        decompose_a_combination(problem, &choices)?;
    }
}

#[test]
fn the_adjoint_basis_agrees_with_colorfulls_classes() {
    let basis = AnyBasis::Adjoint(AdjointOrder::new(6).unwrap());
    let functions = rows(&basis, Operator::Exchange(2, 5), Entries::ExactPolynomials, 3).unwrap();
    assert!(functions.warnings()[0].to_string().contains("left out"));
    for nc in [3, 5] {
        let parameters = at(nc).to_parameters().unwrap();
        let expected = Basis::adjoint(6).unwrap().exchange_matrix(2, 5, &parameters).unwrap();
        let values = Vec::from_iter(exact(&functions).iter().map(|entry| entry.value(&at(nc)).unwrap()));
        assert_equal(
            &exact(&rows(&basis, Operator::Exchange(2, 5), Entries::Fractions, nc).unwrap()),
            &values,
        );
        values
            .iter()
            .zip(expected.entries())
            .for_each(|(a, b)| assert_close(a.to_number().unwrap(), parameters.evaluate(b).unwrap()));
    }
    let mut request = MatrixRequest::new(Operator::Exchange(2, 5), Entries::ExactPolynomials);
    request.truncation = Some(Truncation::Leading(LargeNc::Strict));
    assert!(
        exact(&basis.matrix(request).unwrap())
            .iter()
            .all(|entry| entry.is_zero() || entry.leading_order().unwrap() == Some(1))
    );
}

#[test]
fn both_directions_of_a_trace_count_on_every_way_in() {
    for (gluons, text, expected) in [
        (3, "[(1,3,2)]", -0.5),
        (3, "[d(1,2,3)]", 0.0),
        (3, "[(1,2,3)] - [(1,3,2)]", 1.0),
        (3, "3 [(1,2,3)] + [(1,3,2)]", 1.0),
    ] {
        let order = TraceOrder::tree_level_gluon(gluons).unwrap();
        let found = Basis::from_order(&order).unwrap().decompose(&parse(text)).unwrap();
        assert_close(colorfull::Parameters::default().evaluate(&found[0]).unwrap(), expected);
        let tensor = parse::<Expression>(text).contract().unwrap();
        assert_eq!(
            AnyBasis::Standard(order).decompose(&tensor, &Default::default()).unwrap(),
            [Complex64::from(expected)]
        );
    }
    // A tensor is always whole, but an amplitude may be written as the stored vectors are.
    let (stored, half) =
        (Basis::tree_level_gluon(3).unwrap(), parse::<Expression>("[(1,2,3)]").contract().unwrap());
    assert_eq!(stored.decompose(&stored.vectors()[0]).unwrap(), [parse("1")]);
    for basis in [
        AnyBasis::Standard(TraceOrder::tree_level_gluon(3).unwrap()),
        basis_of(&["[(1,2,3)] - [(1,3,2)]".into()], BasisKind::TreeLevelGluon),
    ] {
        assert_eq!(basis.decompose(&half, &Default::default()).unwrap(), [Complex64::from(0.5)]);
    }
    let two = AnyBasis::Standard(TraceOrder::tree_level_gluon(2).unwrap());
    assert_eq!(
        two.components(&parse(&two.vector_text(0).unwrap()), Entries::Fractions, &at(3)).unwrap().shares,
        [(0, Exact::one())]
    );
}

#[test]
fn names_that_contradict_the_basis_are_refused() {
    let basis = basis_of(&["T(a,b,i,j)".into(), "T(b,a,i,j)".into()], BasisKind::General);
    let components = |text| basis.components(&parse(text), Entries::Fractions, &Default::default());
    assert_eq!(components("T(2,1,3,4)").unwrap().shares, [(1, Exact::one())]);
    assert!(components("Identity(a,b)*Identity(i,j)").unwrap().warnings.is_empty());
    for (text, words) in [
        ("T(b,c,i,j)", "index b is parton 2 in the basis"),
        ("T(a,b,j,i)", "index i is an antiquark"),
        ("Tr(a,b)", "2 free indices"),
    ] {
        let message = components(text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn textbook_bases_from_the_command() {
    let folder = tempfile::tempdir().unwrap();
    let line = |text: &str, options: &str| {
        std::fs::write(folder.path().join("basis"), text).unwrap();
        format!("colorfull gamma {options} --basis basis --format csv")
    };
    let run = |text: &str, options: &str| printed_in(folder.path(), &line(text, options));
    let orthonormal = "T(1,2)*T(3,4)/Nc\nT(a,1,2)*T(a,3,4)/(TR*sqrt(Nc^2 - 1))";
    assert_eq!(run(orthonormal, "1 3 --symbolic"), "0,TR*sqrt(Nc^2 - 1)/Nc\nTR*sqrt(Nc^2 - 1)/Nc,-2*TR/Nc\n");
    assert_eq!(
        run(orthonormal, "1 3 --nc-orders 2 --factorised"),
        "0,TR*(2*Nc^2 - 1)/(2*Nc^2)\nTR*(2*Nc^2 - 1)/(2*Nc^2),-2*TR/Nc\n"
    );
    assert_eq!(run(orthonormal, "1 2 --kind multiplet --exact"), "4/3,0\n0,-1/6\n");
    assert_refused(folder.path(), &line(orthonormal, "1 3 --nc 1"), "pole");

    let mixed = "T(1,2)*T(3,4) + T(a,1,2)*T(a,3,4)\nT(1,2)*T(3,4) - T(a,1,2)*T(a,3,4)";
    let found = warned_in(folder.path(), &line(mixed, "1 2 --factorised --tr 1"), "only for TR = 1");
    assert_eq!(found, "(Nc^2 - 2)/(2*Nc),Nc/2\nNc/2,(Nc^2 - 2)/(2*Nc)\n");

    // The d's are f's and deltas only for three colours.
    let paper = "[f(1,3,5)f(5,4,2)]\n[f(1,4,5)f(5,3,2)]\n[(1,3)(2,4)]\n[(1,4)(2,3)]\n[(1,2)(3,4)]";
    run(paper, "1 2");
    warned_in(folder.path(), &line(paper, "1 2 --nc 4"), "left out");
    warned_in(folder.path(), &line("[{1,2}]\n2*[{1,2}]", "1 2 --exact"), "vector 1 is a combination");
    warned_in(folder.path(), "colorfull gamma 1 2 --quarks 1 --gluons 2 --loops 0", "allow more loops");
    printed_in(folder.path(), "colorfull gamma 1 1 --quarks 1 --gluons 2 --loops 0");

    let thirds = |third: &str| {
        let vectors = format!("T(3,4,1,2) + {third}*T(4,3,1,2)\nT(3,4,1,2) - T(4,3,1,2)");
        parse::<colorfull::Matrix<f64>>(&warned_in(
            folder.path(),
            &line(&vectors, "1 3 --kind trace").replace("csv", "colorfull"),
            "left out",
        ))
    };
    thirds("0.3333333333333333")
        .entries()
        .iter()
        .zip(thirds("1/3").entries())
        .for_each(|(a, b)| assert_close(*a, *b));

    let multiplets = printed_in(folder.path(), "colorfull basis --gluons 4 --kind multiplet");
    let fewer = &multiplets[..multiplets.trim_end().rfind('\n').unwrap()];
    assert_refused(folder.path(), &line(&multiplets, "1 3 --factorised"), "rounded decimals");
    assert!(!run(&multiplets, "1 3").contains("e-1"));
    for options in ["1 3", "1 3 --kind multiplet"] {
        run(&multiplets, options);
        warned_in(folder.path(), &line(fewer, options), "left out");
    }
}
