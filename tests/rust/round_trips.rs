//! Whatever the command writes, in any notation and format, reads back with the same meaning.

use colorfull::{Basis, Complex64, Reading, Request};
use proptest::prelude::*;

use crate::samples::{assert_close, seeded};
use crate::shell::printed_in;

const STANDARD: [&str; 9] = [
    "--quarks 1",
    "--quarks 3",
    "--quarks 2 --gluons 1",
    "--quarks 1 --gluons 3 --loops 0",
    "--gluons 2",
    "--gluons 4",
    "--gluons 5 --kind tree-gluon",
    "--gluons 5 --kind adjoint",
    "--quarks 1 --gluons 2 --kind multiplet --order 4,1,3,2",
];

/// Lists of vectors with the same partons.
const WRITTEN: [&[&str]; 7] = [
    &["T(1,2)*T(3,4)", "T(a,1,2)*T(a,3,4)", "T(1,4)*T(3,2)"],
    &["T(i7,j2)*Tr(a5,b9)", "f(a5,b9,x)*T(x,i7,j2)", "d(a5,b9,x)*T(x,i7,j2)"],
    &["T(a,b,i,j)", "T(b,a,i,j)", "Tr(a,b)*T(i,j)"],
    &["f(1,2,x)*f(x,3,4)", "d(1,3,x)*f(x,2,4)", "Tr(1,4)*Tr(2,3)"],
    &["K6(3,1,k)*T(4,k,2)", "K6(3,2,k)*T(4,k,1)"],
    &["T6(1,2)*T(3,4)", "T6(a,1,2)*T(a,3,4)"],
    &["EpsilonBar(k,2,3)*T(4,k,1)", "EpsilonBar(k,1,3)*T(4,k,2)"],
];

const FACTORS: [&str; 9] = [
    "1",
    "(-1/2)",
    "(2/3*Nc)",
    "(1/2/Nc)",
    "(I/3)",
    "(CF/TR)",
    "sqrt(2)",
    "(1/(Nc + 1))",
    "sqrt(TR*(Nc^2 - 1))",
];

/// The options for a basis, and the text of its file.
fn basis() -> impl Strategy<Value = (String, String)> {
    let term = (prop::sample::select(&FACTORS[..]), 0..6_usize);
    let vectors = prop::collection::vec(prop::collection::vec(term, 1..3), 1..4);
    let written = (prop::sample::select(&WRITTEN[..]), vectors).prop_map(|(pool, vectors)| {
        let term = |&(factor, index): &(&str, usize)| format!("{factor}*{}", pool[index % pool.len()]);
        let lines = vectors.iter().map(|terms| Vec::from_iter(terms.iter().map(term)).join(" + ") + "\n");
        ("--basis typed".into(), lines.collect())
    });
    let notation = prop::sample::select(&["colorfull", "ufo", "feyncalc", "formcalc", "form"][..]);
    let standard = (prop::sample::select(&STANDARD[..]), notation);
    prop_oneof![
        written,
        standard.prop_map(|(options, notation)| (format!("{options} --notation {notation}"), String::new()))
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_listed_basis_has_the_same_matrices(
        (options, typed) in basis(),
        file in prop::sample::select(&["b.txt", "b.csv", "b.json", "b.m", "b.json.gz"][..]),
        (i, j) in (0..9_usize, 0..9_usize),
    ) {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        std::fs::write(folder.join("typed"), typed)?;
        printed_in(folder, &format!("colorfull basis {options} -o {file}"));
        let basis = Basis::read(&*folder.join(file), &Reading::default(), None)?;
        let (partons, original) = (basis.partons()?, options.split(" --notation").next().unwrap());
        let (i, j, request) = (partons[i % partons.len()].0, partons[j % partons.len()].0, Request::default());
        for (command, rows) in [("matrix".into(), basis.matrix(&request)?), (format!("correlator {i} {j}"), basis.correlator(i, j, &request)?)] {
            let printed = printed_in(folder, &format!("colorfull {command} {original} --format csv"));
            let expected = Vec::from_iter(printed.trim().split([',', '\n']).map(|cell| cell.parse::<Complex64>().unwrap()));
            let found = rows.to_complex()?.into_entries();
            prop_assert_eq!(found.len(), expected.len());
            found.iter().zip(expected).for_each(|(found, expected)| assert_close(*found, expected));
        }
    }

    #[test]
    fn written_states_have_the_same_components(
        options in prop::sample::select(&["--quarks 1", "--quarks 2", "--gluons 3 --kind multiplet", "--quarks 1 --gluons 2"][..]),
        file in prop::sample::select(&["v.txt", "v.csv", "v.json", "v.m", "v.npy", "v.npy.gz"][..]),
        (count, numbers) in (1..4_usize, prop::collection::vec(prop::sample::select(&[0, 1, 2, -3, 1000][..]), 18)),
    ) {
        let folder = tempfile::tempdir()?;
        let folder = folder.path();
        let size = printed_in(folder, &format!("colorfull basis {options} --format csv")).lines().count() - 1;
        let row = |row: &[i32]| Vec::from_iter(row.chunks(2).map(|parts| format!("({},{})", parts[0], parts[1]))).join(" ") + "\n";
        std::fs::write(folder.join("in"), String::from_iter(numbers.chunks(2 * size).take(count).map(row)))?;
        let read = |file| {
            printed_in(folder, &format!("colorfull convert in {options} -o {file}"));
            colorfull::text::read_amplitudes(folder.join(file).as_path().into(), size)
        };
        prop_assert_eq!(read(file)?, read("expected.npy")?);
    }
}
