//! Components give the tensor back, or are refused: in every kind of basis, and by both solvers.

use colorfull::{
    Basis, ColorFactor, Complex64, Entries, Exact, FactorRequest, Matrix, Notation, Outside, Reading,
    Request, Values, with_warnings,
};
use proptest::prelude::*;

use crate::samples::{assert_close, seeded};
use crate::shell::{assert_refused, printed, printed_in, warned_in};

const FACTORS: [&str; 7] = ["1", "(-2)", "(1/3)", "I", "Nc", "(Nc - 3)", "(1/1000000)"];

/// For each term, its factor and its vector of the trace basis.
type Terms = Vec<(usize, usize)>;

#[derive(Debug, Clone)]
enum Kind {
    Trace(Option<usize>),
    TreeGluon,
    Adjoint,
    Multiplet,
    Written(Vec<Terms>),
    /// Written vectors with one long factor, for which numbers come from the solver in doubles.
    Long(Vec<Terms>),
}

fn read(vectors: impl Iterator<Item = String>) -> Basis {
    let text = String::from_iter(vectors.enumerate().map(|(index, vector)| format!("{index} {vector}\n")));
    Basis::read(&*text, &Reading::default(), None).unwrap()
}

fn sum_of(basis: &Basis, terms: &Terms) -> String {
    let term = |&(factor, index): &(usize, usize)| {
        format!("{}*({})", FACTORS[factor], basis.vector_in(index % basis.len(), Notation::Ufo).unwrap())
    };
    Vec::from_iter(terms.iter().map(term)).join(" + ")
}

fn made(kind: &Kind, (quarks, gluons): (usize, usize), values: &Values) -> Basis {
    let all = Basis::trace(quarks, gluons, None).unwrap();
    match kind {
        Kind::TreeGluon if quarks == 0 => Basis::tree_gluon(gluons).unwrap(),
        Kind::Adjoint if quarks == 0 => Basis::adjoint(gluons).unwrap(),
        Kind::Trace(loops) => Basis::trace(quarks, gluons, *loops).unwrap(),
        Kind::Written(vectors) => read(vectors.iter().map(|terms| sum_of(&all, terms))),
        Kind::Long(vectors) => {
            read(vectors.iter().map(|terms| format!("10007/10009*({})", sum_of(&all, terms))))
        }
        _ => Basis::multiplet(quarks, gluons, None, values).unwrap(),
    }
}

fn product(bra: &str, ket: &str, values: &Values) -> Complex64 {
    let product = ColorFactor::scalar_product(bra, ket, &FactorRequest::default()).unwrap();
    values.of(&product.scalar().unwrap()).unwrap().to_number().unwrap()
}

fn terms(factors: usize) -> impl Strategy<Value = Terms> {
    prop::collection::vec((0..factors, 0..1000_usize), 1..4)
}

fn kind() -> impl Strategy<Value = Kind> {
    // A vector has no tiny terms, which would make its components huge.
    let vectors = || prop::collection::vec(terms(FACTORS.len() - 1), 1..12);
    prop_oneof![
        prop::option::of(0..2_usize).prop_map(Kind::Trace),
        Just(Kind::TreeGluon),
        Just(Kind::Adjoint),
        Just(Kind::Multiplet),
        vectors().prop_map(Kind::Written),
        vectors().prop_map(Kind::Written),
        vectors().prop_map(Kind::Long),
        vectors().prop_map(Kind::Long),
    ]
}

fn process() -> impl Strategy<Value = (usize, usize)> {
    prop::sample::select(vec![(0, 3), (0, 4), (1, 2), (2, 1), (3, 0), (1, 3)])
}

fn is_outside(error: &colorfull::Error) -> bool {
    error.to_string().contains("outside the basis")
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn components_give_the_tensor_back(
        (kind, process, nc) in (kind(), process(), 2..5_i64),
        (inside, other) in (terms(FACTORS.len()), prop::option::of(terms(FACTORS.len()))),
    ) {
        let values = Values::with_nc(nc);
        let (basis, all) = (made(&kind, process, &values), Basis::trace(process.0, process.1, None)?);
        let tensor = sum_of(&basis, &inside) + &other.as_ref().map_or(String::new(), |terms| " + ".to_owned() + &sum_of(&all, terms));
        let decompose = |outside| {
            let request = Request { values: values.clone(), outside, ..Request::default() };
            basis.decompose(&*tensor, &Reading::default(), &request)?.into_numbers()
        };
        let vectors = Vec::from_iter((0..basis.len()).map(|index| basis.vector_in(index, Notation::Ufo).unwrap()));
        // The scalar product of a probe with what the components leave of the tensor, and the size of its terms.
        let rest = |components: &[Complex64], probe: &str| {
            let terms = components.iter().zip(&vectors).filter(|term| *term.0 != Complex64::ZERO);
            let terms = Vec::from_iter(terms.map(|(share, vector)| -share * product(probe, vector, &values)).chain([product(probe, &tensor, &values)]));
            (terms.iter().sum::<Complex64>().norm(), terms.iter().map(|term| term.norm()).sum::<f64>() + 1.0)
        };
        let is_orthogonal = |components: &[Complex64], probes: &[String]| {
            probes.iter().map(|probe| rest(components, probe)).all(|(rest, size)| rest <= 1e-10 * size)
        };
        let structures = Vec::from_iter((0..all.len()).map(|index| all.vector_in(index, Notation::Ufo).unwrap()));
        let projected = decompose(Outside::Project)?;
        prop_assert!(is_orthogonal(&projected, &vectors));
        match decompose(Outside::Refuse) {
            Ok(components) => prop_assert!(is_orthogonal(&components, &structures)),
            Err(error) => prop_assert!(is_outside(&error) && other.is_some() && !is_orthogonal(&projected, &structures), "{error}"),
        }
    }

    #[test]
    fn both_solvers_give_one_gamma(
        (vectors, process) in (prop::collection::vec(terms(FACTORS.len() - 1), 1..12), process()),
        (nc, i, j) in (2..5_i64, 1..4, 1..4),
        outside in prop::sample::select(vec![Outside::Refuse, Outside::Drop, Outside::Project]),
    ) {
        let request = Request { values: Values::with_nc(nc), outside, ..Request::default() };
        let [exact, in_doubles] = [Kind::Written(vectors.clone()), Kind::Long(vectors)]
            .map(|kind| with_warnings(|| made(&kind, process, &request.values).gamma(i, j, &request)?.to_complex()));
        match (exact.0, in_doubles.0) {
            (Ok(a), Ok(b)) => a.entries().iter().zip(b.entries()).for_each(|(a, b)| assert_close(*a, *b)),
            (Err(a), Err(b)) => prop_assert!(is_outside(&a) && is_outside(&b)),
            (a, b) => prop_assert!(false, "{a:?} and {b:?}"),
        }
        prop_assert_eq!(exact.1, in_doubles.1);
    }
}

#[test]
fn the_command_has_three_treatments() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("singlet"), "T(1,2)*T(3,4)").unwrap();
    std::fs::write(folder.join("sums"), "T(3,4,1,2) + T(4,3,1,2)\nT(3,4,1,2) - T(4,3,1,2)").unwrap();
    for (line, dropped, projected) in [
        ("decompose 'T(a,1,2)*T(a,3,4)' --basis singlet", "-0.16666666666666666,0.0", "0.0,0.0"),
        ("decompose 'T(1,4)*T(3,2)' --basis singlet", "0.0,0.0", "0.3333333333333333,0.0"),
        ("decompose 'Tr(1,2,3)' --gluons 3 --kind tree-gluon", "0.5,0.0", "0.5,0.0"),
        ("gamma 1 2 --quarks 1 --gluons 2 --loops 0 --exact", "-1/6,0 0,-1/6", "1/21,3/14 3/14,1/21"),
        ("gamma 1 2 --basis sums --exact", "-1/6,0 0,-1/6", "11/42,0 0,-1/6"),
    ] {
        let run = |outside| {
            printed_in(folder, &format!("colorfull {line} --outside {outside} --format csv | xargs"))
        };
        assert_eq!([run("drop").trim(), run("project").trim()], [dropped, projected], "{line}");
        assert_refused(folder, &format!("colorfull {line}"), "--outside project");
    }
    warned_in(folder, "colorfull matrix --quarks 1 --outside drop", "--outside has no effect");
    warned_in(folder, "colorfull matrix --basis sums --kind trace", "--kind has no effect");
}

#[test]
fn what_is_outside_depends_on_nc() {
    // For two colours, the anticommutator of two generators is a delta.
    let line = "decompose 'T(1,2)*Tr(3,4)' --quarks 1 --gluons 2 --loops 0 --format csv";
    assert_eq!(printed(&format!("{line} --nc 2")), "1.0,0.0,1.0,0.0\n");
    assert_refused(".".as_ref(), &format!("colorfull {line}"), "at Nc = 3");
    assert_eq!(
        printed("decompose '(Nc - 3)*T(1,2)*Tr(3,4)' --quarks 1 --gluons 2 --loops 0 --format csv"),
        "0.0,0.0,0.0,0.0\n"
    );
    assert_refused(
        ".".as_ref(),
        "colorfull gamma 1 2 --quarks 1 --gluons 2 --loops 0 --nc 2 --leading",
        "general Nc",
    );
    for kind in ["--loops 0", "--kind adjoint", "--kind tree-gluon"] {
        assert_refused(".".as_ref(), &format!("colorfull gamma 1 2 --gluons 9 {kind}"), "outside the basis");
    }
}

#[test]
fn a_paper_may_write_a_half_for_tr() {
    let octet = read(["T(a,1,2)*T(a,3,4) + T(1,2)*T(3,4)/(2*Nc)".to_owned()].into_iter());
    let found = octet.decompose("T(1,4)*T(3,2)", &Reading::default(), &Entries::Factorised.into()).unwrap();
    let [(0, share)] = &found.into_exact().unwrap()[..] else { panic!("there is one vector") };
    assert_eq!((share.to_string(), share.fixed_tr()), ("2".into(), Some("1/2".parse::<Exact>().unwrap())));

    let folder = tempfile::tempdir().unwrap();
    for vector in ["(CF - Nc/2)*T(1,2)", "(CF - 0.5 Nc) [{1,2}]"] {
        for (options, expected) in [
            ("--leading", "0.08333333333333333\n"),
            ("--nc-orders 1 --exact", "1/12\n"),
            ("--leading --tr 1", "6.75\n"),
        ] {
            let line = format!("echo '0 {vector}' | colorfull matrix --basis - --format csv {options}");
            assert_eq!(printed_in(folder.path(), &line), expected, "{line}");
        }
    }
}

#[test]
fn matrices_may_be_complex() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("basis"), "T(3,4,1,2)\nf(3,4,a)*T(a,1,2)").unwrap();
    for (format, expected) in [
        ("csv", "0.0+6.0j,12.0+0.0j"),
        ("json", "[[[0.0,6.0],[12.0,0.0]]]"),
        ("mathematica", "{{Complex[0.0,6.0],Complex[12.0,0.0]}}"),
        ("colorfull", "{{(0.0,6.0),(12.0,0.0)}}"),
        ("csv --exact", "6*I,12"),
    ] {
        let line = format!("colorfull matrix --basis basis --rows 1:2 --format {format}");
        assert_eq!(printed_in(folder, &line).replace('\n', ""), expected, "{format}");
    }
    let basis = Basis::read(&*folder.join("basis"), &Reading::default(), None).unwrap();
    let rows = basis.matrix(&Request::default()).unwrap();
    assert!(rows.is_complex().unwrap() && rows.to_real().is_err());
    for file in ["m.csv", "m.npy", "m.m", "m.txt", "m.csv.gz"] {
        printed_in(folder, &format!("colorfull matrix --basis basis -o {file} --plot m.png"));
        let read: Matrix<Complex64> =
            colorfull::text::read_square_matrix(folder.join(file).as_path().into(), 2).unwrap();
        assert_eq!(read, rows.to_complex().unwrap(), "{file}");
    }
    // Vectors of different phases may still have a real matrix.
    assert_eq!(
        printed_in(
            folder,
            "printf 'f(1,2,3)\\nd(1,2,3)' | colorfull matrix --basis - --rows 0:1 --format csv | cut -d, -f2"
        ),
        "0.0\n"
    );
}
