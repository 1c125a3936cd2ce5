//! A basis has one matrix: whatever its spelling and its notation, the kind of the entries, and the way in.

use colorfull::{
    Basis, ColorFactor, Entries, Exact, FactorRequest, IndexKind, MatrixRows, Notation, Outside, Reading,
    Request, Values,
};
use proptest::prelude::*;

use crate::samples::{assert_close, parse, seeded};
use crate::shell::{assert_refused, printed_in, warned_in};

const MIXINGS: [&str; 8] = ["0", "0", "1", "(-2)", "(1/3)", "Nc", "(1/Nc)", "(1/(Nc + 2))"];
const FACTORS: [&str; 5] = ["(3/7)", "I", "(Nc^2 - 1)", "sqrt(TR/(Nc + 1))", "(sqrt(2) + 1)"];

/// Some vectors, two partons, and what becomes of the part outside.
type Problem = (Vec<String>, (i32, i32), Outside);

/// The scalar products, a correlator, or gamma.
type Operator = fn(&Basis, i32, i32, &Request) -> colorfull::Result<MatrixRows>;
const OPERATORS: [Operator; 3] =
    [|basis, _, _, request| basis.matrix(request), Basis::correlator, Basis::gamma];

fn at(nc: i64) -> Values {
    Values { tr: Some(parse("2/5")), ..Values::with_nc(nc) }
}

fn request(entries: Entries, nc: i64, outside: Outside) -> Request {
    Request { entries, values: at(nc), outside, ..Request::default() }
}

fn basis_of(vectors: impl IntoIterator<Item = impl std::fmt::Display>, notation: Option<Notation>) -> Basis {
    let text = String::from_iter(
        vectors.into_iter().enumerate().map(|(index, vector)| format!("{index} {vector}\n")),
    );
    Basis::read(&*text, &notation.into(), None).unwrap()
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
fn mixed(standard: &Basis, size: usize, mixing: &[usize]) -> Vec<String> {
    let term = |(factor, index)| format!("{factor}*{}", standard.vector_in(index, Notation::Ufo).unwrap());
    let vector = |last: usize| {
        let earlier = (0..last).map(|index| (MIXINGS[mixing[(last * 7 + index) % mixing.len()]], index));
        Vec::from_iter(earlier.chain([("1", last)]).map(term)).join(" + ")
    };
    (0..size.min(standard.len())).map(vector).collect()
}

fn problem() -> impl Strategy<Value = Problem> {
    let process = prop::sample::select(vec![(2, 0), (1, 2), (2, 1), (0, 4), (3, 0)]);
    let outside = prop::sample::select(vec![Outside::Project, Outside::Drop]);
    (process, 1..7_usize, prop::collection::vec(0..MIXINGS.len(), 11), (1..5, 1..5), outside).prop_map(
        |((quarks, gluons), size, mixing, partons, outside)| {
            (mixed(&Basis::trace(quarks, gluons, None).unwrap(), size, &mixing), partons, outside)
        },
    )
}

fn compare_entries((vectors, (i, j), outside): Problem) -> Result<(), TestCaseError> {
    let basis = basis_of(&vectors, None);
    for operator in OPERATORS {
        let rows = |entries, nc| operator(&basis, i, j, &request(entries, nc, outside));
        let functions = exact(&rows(Entries::Factorised, 3)?);
        for nc in [4, 7] {
            let values = Vec::from_iter(functions.iter().map(|entry| at(nc).of(entry).unwrap()));
            assert_equal(&exact(&rows(Entries::Fractions, nc)?), &values);
            let numbers = rows(Entries::Numbers, nc)?.to_real()?;
            numbers.entries().iter().zip(&values).for_each(|(a, b)| assert_close(*a, b.to_number().unwrap()));
        }
    }
    Ok(())
}

fn compare_spellings((vectors, (i, j), outside): Problem, factor: &str) {
    let respelled = |notation, spell: &dyn Fn(&String) -> String| {
        let basis = basis_of(vectors.iter().map(spell), notation);
        exact(&basis.gamma(i, j, &request(Entries::Factorised, 3, outside)).unwrap())
    };
    let (expected, last) = (respelled(None, &String::clone), &vectors[vectors.len() - 1]);
    assert_equal(&respelled(None, &|vector| format!("{factor}*({vector})")), &expected);
    assert_equal(
        &respelled(None, &|vector| format!("({vector})*Tr(x,y,x,y) + {last} - ({last})")),
        &expected,
    );
    for notation in [Notation::ColorFull, Notation::FeynCalc, Notation::Form, Notation::FormCalc] {
        let mut spelling = colorfull::Spelling::from(notation);
        spelling.in_traces = true;
        let spell = |vector: &String| {
            ColorFactor::evaluate(&**vector, &FactorRequest::default()).unwrap().text(spelling).unwrap()
        };
        assert_equal(&respelled(Some(notation), &spell), &expected);
    }
}

/// The matrix of scalar products times the projected gamma is the correlator.
fn compare_with_correlators((vectors, (i, j), _): Problem) {
    let (basis, size, request) =
        (basis_of(&vectors, None), vectors.len(), request(Entries::Factorised, 3, Outside::Project));
    let [products, correlators, gamma] =
        OPERATORS.map(|operator| exact(&operator(&basis, i, j, &request).unwrap()));
    let entry = |at: usize| {
        (0..size)
            .map(|k| products[at - at % size + k].times(&gamma[k * size + at % size]).unwrap())
            .sum::<Exact>()
    };
    let is_quark = |parton| basis.partons().unwrap().contains(&(parton, IndexKind::Quark));
    let signed = |entry: Exact| if is_quark(i) == is_quark(j) { entry } else { -entry };
    assert_equal(&Vec::from_iter((0..size * size).map(entry).map(signed)), &correlators);
}

fn decompose_a_combination((vectors, ..): Problem, choices: &[usize]) -> Result<(), TestCaseError> {
    let terms =
        vectors.iter().zip(choices).map(|(vector, &choice)| format!("{}*({vector})", FACTORS[choice]));
    let (basis, expression) = (basis_of(&vectors, None), Vec::from_iter(terms).join(" + "));
    let expected =
        Vec::from_iter(choices[..vectors.len()].iter().map(|&choice| parse::<Exact>(FACTORS[choice])));
    let components =
        |entries| basis.decompose(&*expression, &Reading::default(), &request(entries, 5, Outside::Refuse));
    assert_equal(
        &Vec::from_iter(components(Entries::Factorised)?.into_exact()?.into_iter().map(|share| share.1)),
        &expected,
    );
    let numbers = components(Entries::Numbers)?.into_numbers()?;
    numbers
        .iter()
        .zip(&expected)
        .for_each(|(a, b)| assert_close(*a, at(5).of(b).unwrap().to_number().unwrap()));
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
        compare_spellings(problem, FACTORS[factor]);
    }

    #[test]
    fn gamma_is_the_nearest_combination(problem in problem()) {
        compare_with_correlators(problem);
    }

    #[test]
    fn a_combination_has_its_components(problem in problem(), choices in prop::array::uniform6(0..FACTORS.len())) {
        decompose_a_combination(problem, &choices)?;
    }
}

#[test]
fn both_directions_of_a_trace_count() {
    let components = |gluons, text, outside| {
        Basis::tree_gluon(gluons)?
            .decompose(text, &Reading::default(), &request(Entries::Numbers, 3, outside))?
            .into_numbers()
    };
    for (text, expected) in
        [("[(1,3,2)]", -0.5), ("[(1,2,3)]", 0.5), ("[d(1,2,3)]", 0.0), ("3 [(1,2,3)] + [(1,3,2)]", 1.0)]
    {
        assert!(components(3, text, Outside::Refuse).is_err());
        assert_eq!(
            [Outside::Drop, Outside::Project].map(|outside| components(3, text, outside).unwrap()),
            [[expected.into()]; 2]
        );
    }
    assert_eq!(components(3, "[(1,2,3)] - [(1,3,2)]", Outside::Refuse).unwrap(), [1.0.into()]);
    assert_eq!(components(2, "2 [(1,2)]", Outside::Refuse).unwrap(), [1.0.into()]);
}

#[test]
fn names_that_contradict_the_basis_are_refused() {
    let basis = basis_of(["T(a,b,i,j)", "T(b,a,i,j)", "Tr(a,b)*T(i,j)"], None);
    let components =
        |text| basis.decompose(text, &Reading::default(), &Entries::Fractions.into())?.into_exact();
    assert_eq!(components("T(2,1,3,4)").unwrap(), [(1, Exact::one())]);
    assert_eq!(components("Identity(a,b)*Identity(i,j)").unwrap(), [(2, 2.into())]);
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
    let found = run(mixed, "1 2 --factorised --tr 1");
    assert_eq!(found, "(Nc^2 - 2)/(2*Nc),Nc/2\nNc/2,(Nc^2 - 2)/(2*Nc)\n");

    // The d's are f's and deltas only for three colours.
    let paper = "[f(1,3,5)f(5,4,2)]\n[f(1,4,5)f(5,3,2)]\n[(1,3)(2,4)]\n[(1,4)(2,3)]\n[(1,2)(3,4)]";
    run(paper, "1 2");
    assert_refused(folder.path(), &line(paper, "1 2 --nc 4"), "outside the basis at Nc = 4");
    warned_in(folder.path(), &line("[{1,2}]\n2*[{1,2}]", "1 2 --exact"), "vector 1 is a combination");
    assert_refused(folder.path(), "colorfull gamma 1 2 --quarks 1 --gluons 2 --loops 0", "allow more loops");
    printed_in(folder.path(), "colorfull gamma 1 1 --quarks 1 --gluons 2 --loops 0");

    let thirds = |third: &str| {
        let vectors = format!("T(3,4,1,2) + {third}*T(4,3,1,2)\nT(3,4,1,2) - T(4,3,1,2)");
        parse::<colorfull::Matrix<f64>>(&printed_in(
            folder.path(),
            &line(&vectors, "1 2 --outside drop").replace("csv", "colorfull"),
        ))
    };
    thirds("0.3333333333333333")
        .entries()
        .iter()
        .zip(thirds("1/3").entries())
        .for_each(|(a, b)| assert_close(*a, *b));

    let multiplets = printed_in(folder.path(), "colorfull basis --gluons 4 --kind multiplet");
    let fewer = &multiplets[..multiplets.trim_end().rfind('\n').unwrap()];
    assert_refused(
        folder.path(),
        &line(&multiplets, "1 3 --factorised --outside project"),
        "rounded decimals",
    );
    assert!(!run(&multiplets, "1 3").contains("e-1"));
    for options in ["1 3", "1 3 --kind multiplet"] {
        run(&multiplets, options);
        assert_refused(folder.path(), &line(fewer, options), "outside the basis");
    }
}
