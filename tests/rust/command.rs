//! The `colorfull` command, from outside.

use std::io::Read;
use std::process::{Command, Stdio};

use colorfull::classic::{Amplitude, Polynomial};
use colorfull::{Basis, Entries, Matrix, Request, Values};

use crate::amplitudes::has_form;
use crate::samples::{assert_close, parse, value};
use crate::shell::{PROGRAM, assert_refused, printed, printed_in, shell, warned_in};

/// Every line that starts with "$ " in a console block must print the lines that follow it, warnings included. A
/// block of FORM is a file, whose name is in its first line.
#[test]
fn the_examples_in_the_documentation() {
    let pages = [
        include_str!("../../README.md"),
        include_str!("../../docs/amplitudes.md"),
        include_str!("../../docs/batch-systems.md"),
        include_str!("../../docs/command.md"),
        include_str!("../../docs/formats.md"),
        include_str!("../../docs/groups.md"),
        include_str!("../../docs/multiplets.md"),
        include_str!("../../docs/notations.md"),
        include_str!("../../docs/operators.md"),
        include_str!("../../docs/orthogonal.md"),
        include_str!("../../docs/partons.md"),
        include_str!("../../docs/tables.md"),
    ];
    for page in pages {
        let folder = tempfile::tempdir().unwrap();
        for program in page.split("```form\n").skip(1).map(|block| block.split_once("```").unwrap().0) {
            std::fs::write(folder.path().join(program.split_whitespace().nth(1).unwrap()), program).unwrap();
        }
        let blocks = page.split("```console").skip(1).map(|block| block.split_once("```").unwrap().0);
        let examples = Vec::from_iter(blocks.flat_map(|block| block.split("\n$ ").skip(1)));
        assert!(!examples.is_empty());
        for example in examples.into_iter().filter(|example| !example.starts_with("form ") || has_form()) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let printed = printed_in(folder.path(), &format!("({line}) 2>&1"));
            assert_eq!(printed.trim_end(), expected.trim_end(), "{line}");
        }
    }
}

#[test]
fn basis_in_each_format() {
    assert_eq!(parse::<Basis>(&printed("basis --quarks 2 --gluons 3 --loops 0")).len(), 48);
    assert_eq!(printed("basis --gluons 3 --kind tree-gluon"), "0      [(1,2,3)] - [(1,3,2)]\n");
    assert_eq!(
        printed("basis --gluons 3 --kind tree-gluon --format json"),
        "[\n\"[(1,2,3)] - [(1,3,2)]\"\n]\n"
    );
    assert_eq!(printed("basis --quarks 1 --format csv"), "index,vector\n0,\"[{1,2}]\"\n");
    assert_eq!(printed("basis --gluons 3 --format mathematica"), "{\n\"[(1,2,3)]\",\n\"[(1,3,2)]\"\n}\n");
}

#[test]
fn matrices_read_back_in_both_spellings() {
    let (basis, su5) = (
        Basis::trace(1, 3, None).unwrap(),
        Request::from(Values { tr: Some(parse("0.001")), ..Values::with_nc(5) }),
    );
    for format in ["colorfull", "mathematica"] {
        let numbers = printed(&format!("matrix --quarks 1 --gluons 3 --nc 5 --tr 1/1000 --format {format}"));
        assert_eq!(parse::<Matrix<f64>>(&numbers), basis.matrix(&su5).unwrap().to_real().unwrap());
        let polynomials = printed(&format!("matrix --quarks 1 --gluons 3 --symbolic --format {format}"));
        assert_eq!(
            parse::<Matrix<Polynomial>>(&polynomials),
            basis.matrix(&Entries::Polynomials.into()).unwrap().polynomials(0..11).unwrap()
        );
    }
    assert_eq!(printed("matrix --quarks 2 --leading --format csv"), "9.0,0.0\n0.0,9.0\n");
    assert_eq!(
        printed("matrix --gluons 2 --leading --full-cf --symbolic --format json"),
        "[\n[\"TR*Nc*CF\"]\n]\n"
    );
}

#[test]
fn slices_make_up_the_whole() {
    for command in
        ["matrix", "gamma 1 4", "correlator 2 3 --symbolic --leading", "correlator 2 3", "matrix --leading"]
    {
        let rows = |range| printed(&format!("{command} --quarks 1 --gluons 4 --format csv --rows {range}"));
        assert_eq!(rows(":20") + &rows("20:21") + &rows("21:1000"), rows("0:"), "{command}");
    }
}

#[test]
fn gamma_and_correlator_keep_their_own_signs() {
    assert_eq!(printed("gamma 1 3 --quarks 1 --gluons 1 --format csv"), "1.5\n");
    assert_eq!(printed("correlator 1 3 --quarks 1 --gluons 1 --format csv"), "-6.0\n");
    let folder = tempfile::tempdir().unwrap();
    printed_in(folder.path(), "colorfull basis --gluons 4 --kind multiplet -o basis");
    let read = printed_in(folder.path(), "colorfull gamma 1 3 --basis basis");
    let made = printed("correlator 1 3 --gluons 4 --kind multiplet");
    for (a, b) in parse::<Matrix<f64>>(&read).entries().iter().zip(parse::<Matrix<f64>>(&made).entries()) {
        assert_close(*a, *b);
    }
}

#[test]
fn orthogonal_files_are_checked() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::fs::write(folder.join("octet"), "0 [{1,2}{3,4}]\n1 [{1,5,2}{3,5,4}]\n").unwrap();
    std::fs::write(folder.join("skew"), "0 [{1,2}{3,4}]\n1 [{1,4}{3,2}] + [{1,2}{3,4}]\n").unwrap();
    std::fs::write(folder.join("twice"), "0 [{1,2}{3,4}]\n1 Nc [{1,2}{3,4}]\n").unwrap();
    printed_in(folder, "colorfull basis --gluons 4 --kind multiplet -o su3");
    let gamma: Matrix<f64> = parse(&printed_in(folder, "colorfull gamma 1 3 --basis octet"));
    for (found, expected) in gamma.entries().iter().zip([0.0, 2.0 / 9.0, 1.0, -1.0 / 3.0]) {
        assert_close(*found, expected);
    }
    let norms: Matrix<f64> = parse(&printed_in(folder, "colorfull matrix --basis su3 --kind multiplet"));
    assert_close(norms[(7, 7)], 1.0);
    for (arguments, words) in [
        ("matrix --basis su3 --kind multiplet --nc 4", "not orthogonal for Nc = 4"),
        ("gamma 1 3 --basis octet --leading --full-cf", "no CF to keep whole"),
    ] {
        assert_refused(folder, &format!("colorfull {arguments}"), words);
    }
    warned_in(folder, "colorfull gamma 1 2 --basis twice", "linearly dependent");
    let gamma: Matrix<f64> = parse(&printed_in(folder, "colorfull gamma 1 2 --basis skew"));
    for (found, expected) in gamma.entries().iter().zip([4.0 / 3.0, 2.0, 0.0, -1.0 / 6.0]) {
        assert_close(*found, expected);
    }
}

#[test]
fn eval_and_product_factorise() {
    let cases = [
        ("eval '[(1,2,1,2)]'", "-TR^2 (Nc^2 - 1)/Nc = -2/3"),
        ("eval '-1/3 [(1,1)]' --nc 2 --tr 1", "-TR (Nc^2 - 1)/3 = -1"),
        ("eval '[f(1,2,3)(1,2,3)]'", "I TR^2 Nc (Nc^2 - 1) = 6 I"),
        ("eval '(Nc + 1)^2 (2 Nc^2 + TR)/CF'", "(Nc + 1)^2 (2 Nc^2 + TR)/CF = 222"),
        ("eval '[f(1,2,3)d(1,2,3)]'", "0 = 0"),
        ("eval '[f(1,3,4)f(2,3,4)]'", "2 Nc [(1,2)]\n= 6 [(1,2)]"),
        ("eval '(Nc - 2)^60'", "(Nc - 2)^60 = 1"),
        ("eval '11/3 - 7/2'", "1/6 = 1/6"),
        ("eval '1000001/3 - 333333'", "2/3 = 2/3"),
        ("eval '1/3 [(1,2)(1,2)] - 3/10 [(1,2)(1,2)]'", "TR^2 (Nc^2 - 1)/30 = 1/15"),
        (
            "eval '1/97 [(1,2)] - 1/98 [(1,3)(3,2)] + I/7 [(2,1)]' --tr 1",
            "(-(97 TR - 98)/9506 + I/7) [(1,2)]\n= (1/9506 + I/7) [(1,2)]",
        ),
        ("eval '1e-20 Nc'", "Nc/100000000000000000000 = 3/100000000000000000000"),
        ("eval 'Sqrt[2] Nc - 1'", "(1.4142135623730951 Nc - 1) = 3.242640687119285"),
        ("eval 'CF^300' --nc 2 --tr 2/3", "TR^300 (Nc^2 - 1)^300/Nc^300 = 1"),
        ("eval '(Nc^2 + 5) (Nc - 7) (TR + Nc)/CF^2' --nc 7", "(Nc^2 + 5) (Nc - 7) (Nc + TR)/CF^2 = 0"),
        ("eval '8 [] - 3 [(1,2)(1,2)]' --leading", "-3 TR^2 Nc^2 = -27/4"),
        ("product '1/89 [{1,2}] - 1/90 [{1,2}]' 'I/3 [{1,2}]'", "I Nc/24030 = I/8010"),
        ("product '[(1,2,3)]' '[(1,2,3)]'", "TR^3 (Nc^2 - 1) (Nc^2 - 2)/Nc = 7/3"),
        ("product '[(1,2,3)]' '[(1,2,3)]' --leading", "TR^3 Nc^3 = 27/8"),
        ("product '[{1,2}(3,6)(4,5)]' '[{1,2}(3,4)(5,6)] - [{1,3,4,5,6,2}]' --leading", "TR^4 Nc = 3/16"),
        ("eval 'Nc CF - TR Nc^2 + 5/Nc' --leading --full-cf", "-TR = -1/2"),
        ("eval '1/CF - 1/(TR Nc)' --leading", "1/(TR Nc^3) = 2/27"),
        ("eval '(CF - TR Nc) [{1,2}{3,4}] + [{1,4}{3,2}]' --leading", "[{1,4}{3,2}]\n= [{1,4}{3,2}]"),
        ("eval 'Sqrt[2] (CF - TR Nc)' --leading", "-1.4142135623730951 TR/Nc = -0.23570226039551584"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(printed(arguments).trim_end(), expected);
    }
    let (bra, ket) = ("(0.25 + I/3) [{1,3,4,5,2}]", "Nc [{1,5,4,3,2}] - [{1,2}(3,4,5)]");
    let expected = parse::<Amplitude>(bra).scalar_product(&parse(ket)).unwrap();
    assert_close(
        value(&parse(&printed(&format!("product '{bra}' '{ket}' --format mathematica")))),
        value(&expected),
    );
}

#[test]
fn sum_with_correlators() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.csv"), "re,im\n1,0\n0,2\n").unwrap();
    let sum = |options| printed_in(folder.path(), &format!("colorfull sum a.csv --quarks 1 {options}"));
    assert_eq!(sum("--nc 2"), "2.0\n8.0\n");
    assert_eq!(
        sum("--nc 2 --correlators --format csv"),
        "sum,T1.T1,T1.T2,T2.T1,T2.T2\n2.0,1.5,-1.5,-1.5,1.5\n8.0,6.0,-6.0,-6.0,6.0\n"
    );
}

#[test]
fn plots_are_pictures() {
    let folder = tempfile::tempdir().unwrap();
    printed_in(
        folder.path(),
        "colorfull matrix --gluons 5 --plot a.png && colorfull gamma 1 2 --gluons 2 --plot a.svg -o a.csv",
    );
    let read = |name| std::fs::read(folder.path().join(name)).unwrap();
    assert!(read("a.png").starts_with(b"\x89PNG"));
    assert!(
        String::from_utf8(read("a.svg"))
            .unwrap()
            .contains(">Gluon exchange between 1 and 2, 2 gluons, Nc = 3<")
    );
    assert_eq!(read("a.csv"), b"-3.0\n");
}

#[test]
fn bad_input_is_status_1_and_bad_usage_2() {
    let cases = [
        ("matrix --gluons 1", 1, "no colour singlet"),
        ("matrix --gluons 30", 1, "the limit is 20"),
        ("eval Nc^2001 --nc 1", 1, "a power of 2001"),
        ("eval '(Nc + TR + CF + 1)^9999'", 1, "or more, where the limit is 2097"),
        ("matrix --basis missing", 1, "cannot read missing"),
        ("matrix --gluons 3 --rows 2:3", 1, "there are 2 rows"),
        ("gamma 1 9 --gluons 3", 1, "no parton 9"),
        ("basis --gluons 4 --kind multiplet --nc 2.5", 1, "integer Nc"),
        ("eval '[Tr(1,2,3)]'", 1, "column 2: write a trace as"),
        ("eval '(1,2)'", 1, "must stand in [...]"),
        ("eval '[(1,2)] + [(1,3)]'", 1, "do not match"),
        ("eval 1/CF --nc 1", 1, "no finite value"),
        ("eval '1/2*Nc [(1,1)]'", 1, "a/b c is ambiguous"),
        ("eval '1 000'", 1, "missing before this number"),
        ("eval '8 - 3 [(1,2)(1,2)]'", 1, "a + b [...] is ambiguous"),
        ("eval '[(1,1)] + 1 + [f(1,2,3)f(1,2,3)]'", 1, "column 9: a + b [...] is ambiguous"),
        ("matrix --gluons 3 --plot a.png -o a.png", 2, "different files"),
        ("matrix", 2, "required"),
        ("matrix --gluons x", 2, "invalid value"),
        ("matrix --gluons 3 --rows 5", 2, "A:B"),
        ("matrix --gluons 3 --symbolic --format npy", 2, "--symbolic"),
        ("matrix --gluons 3 --plot a.pdf", 2, ".png or .svg"),
        ("matrix --quarks 1 --kind tree-gluon", 2, "neither quarks"),
        ("convert - --gluons 4 --to-channels 1,3", 2, "--to-channels goes with --to orthogonal"),
        ("eval --bogus", 2, "no such option"),
    ];
    for (arguments, status, words) in cases {
        let output = shell(tempfile::tempdir().unwrap().path(), &format!("colorfull {arguments}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(words), "{arguments}: {message}");
        assert!(output.stdout.is_empty(), "{arguments}");
    }
    assert!(printed("--help").contains("Examples:") && printed("--version").starts_with("colorfull "));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let arguments = ["matrix", "--gluons", "7"];
    let mut child =
        Command::new(PROGRAM).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// The limit on file size stands in for a full disk.
#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let output =
        shell(folder.path(), "echo old > a; trap '' XFSZ; ulimit -f 8; colorfull matrix --gluons 6 -o a");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write a"));
    assert_eq!(printed_in(folder.path(), "ls -A; cat a"), "a\nold\n");
}

#[test]
fn the_command_has_the_adjoint_kind() {
    assert_eq!(
        printed("basis --gluons 4 --kind adjoint"),
        "0      [f(1,2,5)f(5,3,4)]\n1      [f(1,3,5)f(5,2,4)]\n"
    );
    let folder = tempfile::tempdir().unwrap();
    let numbers = |line: &str| {
        let text = printed_in(folder.path(), line);
        Vec::from_iter(text.split([',', '\n', '{', '}']).filter_map(|word| word.trim().parse::<f64>().ok()))
    };
    assert_eq!(numbers("colorfull matrix --gluons 4 --kind adjoint"), [72.0, 36.0, 36.0, 72.0]);
    let from_file = "colorfull basis --gluons 4 --kind adjoint -o chains && colorfull matrix --basis chains";
    assert!((numbers(from_file)[1] - 36.0).abs() < 1e-10);
    let sums = numbers("printf '1+0j,1+0j\\n' > v.csv && colorfull sum v.csv --gluons 4 --kind adjoint");
    assert!((sums[0] - 216.0).abs() < 1e-10);
    assert_refused(folder.path(), "colorfull basis --gluons 2 --kind adjoint", "gluons");
}

#[test]
fn the_command_says_what_a_group_cannot_use() {
    let folder = std::path::Path::new(".");
    let vertex = "\"$(colorfull eval --casimirs 'Tr(a,b,x,y)*Tr(c,x,y)')\"";
    assert_refused(folder, &format!("colorfull eval --group 'SO(5)' {vertex}"), "add --casimirs");
    let pasted = printed_in(folder, &format!("colorfull eval --casimirs --group 'SO(5)' {vertex}"));
    assert!(pasted.ends_with("= -3*I/64*f(a,b,c)\n"), "{pasted}");
    warned_in(folder, "colorfull eval --group 'SO(7)' --format mathematica 'Tr(a,a)'", "the N of --group");
    assert_eq!(printed_in(folder, "colorfull eval --group G2 --format mathematica 'Tr(a,a)'"), "14*TR\n");
    assert_eq!(
        printed_in(folder, "colorfull eval --casimirs 'cOld44(cOlpR1,cOlpA1)'"),
        "d44(cOlpR1,cOlpA1)\n"
    );
}

#[test]
fn a_fixed_tr_holds_for_a_whole_basis() {
    let folder = tempfile::tempdir().unwrap();
    let matrix = |first: &str| {
        std::fs::write(folder.path().join("basis"), format!("{first}*T(3,4,1,2)\nT(4,3,1,2)\n")).unwrap();
        printed_in(folder.path(), "colorfull matrix --symbolic --basis basis")
    };
    let fixed = matrix("1/(TR + 1)");
    assert!(matrix("(2/3)").contains("TR") && !fixed.contains("TR") && fixed.contains("Nc"), "{fixed}");
}
