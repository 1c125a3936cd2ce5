//! Operators, lists of partons and conversions, through the command.

use crate::shell::{assert_refused, printed, printed_in};

#[test]
fn an_operator_of_one_dipole_is_gamma_or_the_correlator() {
    for basis in ["--gluons 4", "--gluons 4 --kind orthogonal", "--partons 8,1,8,3,-3"] {
        let matrix = |what: &str| printed(&format!("{what} {basis} --factorised --format csv"));
        assert_eq!(matrix("operator T1.T3"), matrix("gamma 1 3"));
        assert_eq!(matrix("operator 'T3(a)*T1(a)' --products"), matrix("correlator 1 3"));
    }
}

#[test]
fn each_state_may_have_its_own_coefficients() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| printed_in(folder.path(), line);
    run("printf 'a1\\n3\\n6\\n' > v.csv; printf '0 1\\n0 0\\n0 2\\n0 0\\n' > c.txt");
    let squares = |options: &str| {
        run(&format!("colorfull charges v.csv {options} --partons=-3,3 -o w.npy"));
        run("colorfull sum w.npy --quarks 1 | xargs printf '%.6f '")
    };
    assert_eq!(squares("--dipoles c.txt"), "48.000000 768.000000 ");
    assert_eq!(squares("--apply 'T1.T2^2'"), "85.333333 341.333333 ");
}

#[test]
fn an_orthogonal_basis_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| printed_in(folder.path(), line);
    let basis = "--partons -3,8,3,8,8 --kind orthogonal --channels 1,3:2,5";
    run(&format!("colorfull basis {basis} -o file"));
    // The original ColorFull reads neither comments nor sums as coefficients.
    assert!(!["#", ")["].iter().any(|text| run("sed 's/\\^([0-9])//g' file").contains(text)));
    assert_eq!(
        run("colorfull operator T1.T4 --basis file --factorised"),
        run(&format!("colorfull operator T1.T4 {basis} --factorised"))
    );
}

#[test]
fn bad_operators_and_partons() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, words) in [
        ("operator 'T1(a)*T2(b)' --gluons 3", "free"),
        ("operator T1.T4 --gluons 3", "parton 4"),
        ("operator T1.T2 --gluons 4 --loops 0", "--outside"),
        ("matrix --partons 3,3 --kind multiplet", "no colour singlet"),
        ("matrix --partons 3,3,3", "multiplet"),
        ("matrix --gluons 5 --kind orthogonal --channels 1,2:2,3", "overlap"),
    ] {
        assert_refused(folder.path(), &format!("colorfull {arguments}"), words);
    }
}
