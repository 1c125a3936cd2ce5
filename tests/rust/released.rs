//! Files that a release wrote still read back, and scripts still get the same bytes.

use std::path::{Path, PathBuf};

use colorfull::{Basis, BasisKind, Matrix, Parameters, Polynomial, text};

use crate::samples::assert_close;
use crate::shell::shell;

fn files() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/cf945f3/files")
}

#[test]
fn files_read_back() {
    let (trace, qcd) = (Basis::trace(1, 2).unwrap(), Parameters::default());
    let basis = |name: &str, kind| Basis::read(files().join(name), kind).unwrap();
    assert_eq!(basis("trace.basis", BasisKind::Trace), trace);
    assert_eq!(basis("tree_gluon.basis", BasisKind::TreeLevelGluon), Basis::tree_level_gluon(4).unwrap());
    let squares = basis("multiplet.basis", BasisKind::General).numeric_matrix(&qcd).unwrap();
    (0..9).for_each(|at| assert_close(squares.entries()[at], f64::from(u8::from(at % 4 == 0))));

    let numbers = trace.numeric_matrix(&qcd).unwrap();
    for ending in ["txt", "m"] {
        assert_eq!(text::read::<Matrix<f64>>(files().join(format!("matrix.{ending}"))).unwrap(), numbers);
        let polynomials = text::read::<Matrix<Polynomial>>(files().join(format!("symbolic.{ending}")));
        assert_eq!(polynomials.unwrap(), trace.symbolic_matrix().unwrap());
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

#[test]
fn commands_on_the_other_notations_print_the_same() {
    let folder = files().join("../../f200f41/files");
    let transcript = format!("\n{}", std::fs::read_to_string(folder.join("commands.txt")).unwrap());
    let examples = Vec::from_iter(transcript.split("\n$ ").skip(1));
    assert!(examples.len() > 50);
    for example in examples {
        let (line, expected) = example.split_once('\n').unwrap();
        let output = shell(&folder, line);
        assert!(output.status.success(), "{line}");
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), expected.trim_end(), "{line}");
    }
}
