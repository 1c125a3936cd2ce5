//! The commands that give states, against the library.

use colorfull::{Basis, ColorCharges, Complex64, Matrix, Reading, Request, Values, text};

use crate::samples::{assert_close, vector};
use crate::shell::{assert_refused, printed, printed_in};

const BASIS: &str = "--quarks 1 --gluons 3 --kind multiplet";

fn csv(matrix: &Matrix<Complex64>) -> String {
    let row =
        |row: &[Complex64]| Vec::from_iter(row.iter().map(|z| format!("{},{}", z.re, z.im))).join(",") + "\n";
    matrix.rows().map(row).collect()
}

#[test]
fn states_go_from_command_to_command_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, basis) = (folder.path(), Basis::multiplet(1, 3, None, &Values::default()).unwrap());
    let above_diagonal =
        (0..).zip(vector(25, 1)).map(|(at, entry)| entry * if at / 5 < at % 5 { 0.3 } else { 0.0 });
    let c = Matrix::from_entries(5, 5, above_diagonal.collect()).unwrap();
    let (charges, expression) =
        (ColorCharges::new(&basis, &Values::default()).unwrap(), "f(3,4,a)*T(a,5,1,2) + T(5,4,3,1,2)");
    let v = basis
        .decompose(expression, &Reading::default(), &Request::default())
        .unwrap()
        .into_numbers()
        .unwrap();
    std::fs::write(folder.join("c.csv"), csv(&c)).unwrap();
    std::fs::write(folder.join("w.csv"), csv(&c).lines().next().unwrap()).unwrap();
    let compare = |line: String, file: &str, expected: &[Complex64]| {
        printed_in(folder, &format!("colorfull {line} -o {file}"));
        let found = text::read_amplitudes(folder.join(file).as_path().into(), expected.len()).unwrap();
        assert_eq!(found.row_count(), 1);
        found.entries().iter().zip(expected).for_each(|(found, expected)| assert_close(*found, *expected));
    };
    printed_in(
        folder,
        &format!("colorfull decompose '{expression}' --quarks 1 --gluons 3 --loops 0 -o tree.txt"),
    );
    for file in ["v.txt", "v.csv", "v.npy"] {
        compare(format!("decompose '{expression}' {BASIS}"), file, &v);
        compare("convert tree.txt --quarks 1 --gluons 3 --loops 0".into(), file, &v);
        compare(
            format!("charges {file} --evolve c.csv {BASIS}"),
            "out.csv",
            &charges.evolve(&v, &c).unwrap(),
        );
    }
    let real = |matrices: &[Matrix<f64>]| {
        Vec::from_iter(matrices.iter().flat_map(Matrix::entries).map(Complex64::from))
    };
    for (operator, expected) in [
        ("--dipoles c.csv", charges.dipoles(&v, &c).unwrap()),
        ("--emit w.csv", charges.emit(&v, c.row(0)).unwrap()),
        ("--split 4", charges.split(&v, 4).unwrap()),
        ("--double-correlators", real(charges.double_correlators(&v).unwrap().entries())),
        ("--triple-correlators", real(&charges.triple_correlators(&v).unwrap())),
    ] {
        compare(format!("charges v.npy {operator} {BASIS}"), "out.npy", &expected);
    }
    assert_refused(folder, &format!("colorfull charges v.npy --emit c.csv {BASIS}"), "5 rows of weights");
    assert_refused(
        folder,
        "colorfull charges tree.txt --split 3 --quarks 1 --gluons 3 --loops 0",
        "all orders",
    );
}

#[test]
fn states_are_written_for_other_programs() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    printed_in(
        folder,
        "printf '1\\n2\\n' > v.csv; printf '0 3+0j\\n0 0\\n' > c.csv; printf '0 0\\n3+0j 0\\n' > lower.csv",
    );
    let line = "colorfull charges v.csv --quarks 1 --nc 2 --dipoles";
    assert_eq!(
        printed_in(folder, &format!("{line} c.csv --format json")),
        "[[[-2.25,0.0]],\n[[-4.5,0.0]]]\n"
    );
    assert_eq!(
        printed_in(folder, &format!("{line} c.csv --format mathematica")),
        "{{Complex[-2.25,0.0]},\n{Complex[-4.5,0.0]}}\n"
    );
    assert_refused(folder, &format!("{line} lower.csv"), "above the diagonal");
}

#[test]
fn a_large_basis_lists_its_chains() {
    assert!(
        printed("basis --gluons 16 --kind multiplet --chains | head -1")
            .starts_with("0      1: 8 (1,1) | 2: 1 (0,0) | 3: 8")
    );
    assert_refused(
        tempfile::tempdir().unwrap().path(),
        "colorfull basis --gluons 9 --kind multiplet",
        "--chains",
    );
}
