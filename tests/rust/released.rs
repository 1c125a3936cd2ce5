//! Files that a release wrote still read back, and scripts still get the same bytes.

use std::path::{Path, PathBuf};

use colorfull::classic::Polynomial;
use colorfull::{Basis, Complex64, Entries, Matrix, Reading, Request, text};

use crate::samples::assert_close;
use crate::shell::{printed_in, shell};

fn files() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/cf945f3/files")
}

#[test]
fn files_read_back() {
    let (trace, request) = (Basis::trace(1, 2, None).unwrap(), Request::default());
    let read = |name: &str| Basis::read(&*files().join(name), &Reading::default(), None).unwrap();
    let vectors = |basis: &Basis| {
        Vec::from_iter((0..basis.len()).map(|index| basis.vector_in(index, Default::default()).unwrap()))
    };
    for name in ["trace.basis", "basis.csv", "basis.json"] {
        assert_eq!(vectors(&read(name)), vectors(&trace));
    }
    assert!((0..3).all(|index| read("tree_gluon.basis").vector(index).ok()
        == Basis::tree_gluon(4).unwrap().vector(index).ok()));
    let squares = read("multiplet.basis").matrix(&request).unwrap().to_real().unwrap();
    (0..9).for_each(|at| assert_close(squares.entries()[at], f64::from(u8::from(at % 4 == 0))));

    let numbers = trace.matrix(&request).unwrap().to_real().unwrap();
    for ending in ["txt", "m"] {
        assert_eq!(text::read::<Matrix<f64>>(files().join(format!("matrix.{ending}"))).unwrap(), numbers);
        let polynomials = text::read::<Matrix<Polynomial>>(files().join(format!("symbolic.{ending}")));
        assert_eq!(
            polynomials.unwrap(),
            trace.matrix(&Entries::Polynomials.into()).unwrap().polynomials(0..3).unwrap()
        );
    }
    for name in ["matrix.csv", "matrix.npy"] {
        let rows = text::read_amplitudes(files().join(name).as_path().into(), 3).unwrap();
        assert_eq!(rows.try_map(|entry| Ok(entry.re)).unwrap(), numbers);
    }
}

#[test]
fn the_command_writes_the_same_bytes() {
    let commands = [
        ("matrix", "matrix --quarks 1 --gluons 2", "txt csv json npy m"),
        ("symbolic", "matrix --quarks 1 --gluons 2 --symbolic", "txt csv json m"),
        ("basis", "basis --quarks 1 --gluons 2", "csv json"),
        ("eval", "eval '[d(1,2,3)d(1,2,3)]'", "csv json npy"),
        ("sums", "sum events.csv --quarks 1 --gluons 2 --nc 2", "txt csv json npy m"),
        ("correlators", "sum events.csv --quarks 1 --gluons 2 --nc 2 --correlators", "txt csv json npy m"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (name, arguments, endings) in commands {
        for name in endings.split(' ').map(|ending| format!("{name}.{ending}")) {
            let written = folder.path().join(&name);
            assert!(
                shell(&files(), &format!("colorfull {arguments} -o '{}'", written.display()))
                    .status
                    .success()
            );
            assert_eq!(
                std::fs::read(written).unwrap(),
                std::fs::read(files().join(&name)).unwrap(),
                "{name}"
            );
        }
    }
}

/// The commands that CHANGELOG.md says have changed, each with what to add so that it prints the same. FeynCalc's answers
/// also have `Tf` for `TR`.
const UPGRADED: [(&str, &str); 3] = [
    ("colorfull eval '1/2 Nc'", " --notation colorfull"),
    ("colorfull basis --basis sextet.basis", " | sed -E 's/T[(]([0-9]+,[0-9]+[)])/Identity(\\1/g'"),
    ("colorfull gamma 1 3 --basis named.basis --exact --format csv", " --outside project"),
];

#[test]
fn commands_print_the_same() {
    for release in ["f200f41", "559a130"] {
        let (folder, source) = (tempfile::tempdir().unwrap(), files().join(format!("../../{release}/files")));
        printed_in(folder.path(), &format!("cp '{}'/* .", source.display()));
        let transcript = format!("\n{}", std::fs::read_to_string(source.join("commands.txt")).unwrap());
        let examples = Vec::from_iter(transcript.split("\n$ ").skip(1));
        assert!(examples.len() > 50);
        for example in examples {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let addition =
                UPGRADED.iter().find(|upgraded| upgraded.0 == line).map_or("", |upgraded| upgraded.1);
            let output = shell(folder.path(), &format!("{line}{addition}"));
            let expected = expected.lines().filter(|line| !line.starts_with("colorfull: warning"));
            assert!(output.status.success(), "{line}");
            assert_eq!(
                Vec::from_iter(String::from_utf8(output.stdout).unwrap().replace("Tf", "TR").lines()),
                Vec::from_iter(expected),
                "{line}"
            );
        }
    }
}

/// A stored state has no mark of its basis, so the order and the signs of the multiplets must never change.
#[test]
fn states_keep_their_meaning() {
    let folder = files().join("../../559a130/files");
    for line in std::fs::read_to_string(folder.join("states.tsv")).unwrap().lines() {
        let [file, expression, options] = Vec::from_iter(line.split('\t'))[..] else { panic!("{line}") };
        let printed = printed_in(
            &folder,
            &format!("colorfull decompose '{expression}' {options} --kind multiplet --format csv"),
        );
        let parts = Vec::from_iter(printed.trim().split(',').map(|part| part.parse::<f64>().unwrap()));
        let stored = text::read_amplitudes(folder.join(file).as_path().into(), parts.len() / 2).unwrap();
        assert_eq!(stored.row_count(), 1);
        parts
            .chunks(2)
            .zip(stored.entries())
            .for_each(|(found, stored)| assert_close(Complex64::new(found[0], found[1]), *stored));
    }
}
