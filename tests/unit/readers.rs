//! Files as people really write them, damaged ones, and the limits.

use super::names::{Amplitude, ColBasis, Error, Matrix, Parameters, Polynomial};
use colorfull::text::{self, Format};

use super::samples::{assert_close, parse, value, variants};

fn check_variants<T: Format + PartialEq + std::fmt::Debug>(clean: &str) {
    let expected = T::from_text(clean).unwrap();
    let other_case = clean.replace("Nc", "NC").replace("CF", "cf").into_bytes();
    for variant in variants(clean).into_iter().chain([other_case]) {
        assert_eq!(T::from_text(&variant).unwrap(), expected, "{}", String::from_utf8_lossy(&variant));
    }
}

#[test]
fn everyday_variants_give_the_clean_result() {
    check_variants::<ColBasis>(
        "0 [{1,3,4,2}] - 2/Nc [{1,2}(3,4)]\n1 -CF [{1,4,3,2}]\n + [{1,3,4,2}]\n2 [{1,2}(3,4)]\n",
    );
    check_variants::<Matrix<f64>>("{\n{1.5e-3, -2},\n{-2, 4}\n}\n");
    check_variants::<Matrix<Polynomial>>("{\n{Nc CF^(-2), 1*-1 TR},\n{Nc^2 - 1, 0}\n}\n");
}

#[test]
fn mathematicas_output() {
    let written = "(* Created with the Wolfram Language *)\n{{(-1 + Nc^2)^2*(2 + I)*TR/(4*Nc), 1.2345\\\n6789*^-3*CF + \\\r\n 0.5`16}}";
    let read: Matrix<Polynomial> = parse(written);
    assert_close(value(&read[(0, 0)]), value(&parse("(2,1)*1 Nc CF^2/4 TR")));
    assert_close(value(&read[(0, 1)]), value(&parse("0.00123456789 CF + 0.5")));
    assert_eq!(
        parse::<Matrix<f64>>("{{16/3, -2/3}, {1., 2*^2}}").entries(),
        [16.0 / 3.0, -2.0 / 3.0, 1.0, 200.0]
    );
}

#[test]
fn mathematicas_fractions_and_roots() {
    let cases = [
        ("-1/2*(-1 + Nc^2)", "(1 - Nc^2)/2"),
        ("-1/2*TR/Nc", "-TR/(2 Nc)"),
        ("Nc*(-1/4*1/Nc^2)", "-0.25/Nc"),
        ("(* Created with the Wolfram Language *)\n-1/2*Nc", "-Nc/2"),
        // Here ColorFull has a reading of its own.
        ("-1/2*Nc", "-1/(2 Nc)"),
        ("-1/2*Sqrt[9]", "-1.5"),
        ("(-1/2*I)*Nc", "-I Nc/2"),
        ("Nc/(2*Sqrt[9/16])", "Nc/1.5"),
    ];
    for (written, meant) in cases {
        assert_close(value(&parse(written)), value(&parse(meant)));
    }
    let numbers: Matrix<f64> = parse("{{-(2/3), 1/sqrt(4), 1.5 + 0.*I, -1/2*1/Sqrt[16], 2 (* two *)}}");
    assert_eq!(numbers.entries(), [-2.0 / 3.0, 0.5, 1.5, -0.125, 2.0]);
    assert_eq!(
        parse::<ColBasis>("0 1/2 Sqrt[9] [{1,2}]\n1 1/Sqrt[4]*Nc [{1,2}]"),
        parse("0 1.5 [{1,2}]\n1 0.5 Nc [{1,2}]")
    );
    assert_eq!(parse::<ColBasis>("0 1/Sqrt[4][(1,2)] +\n 1 [(2,1)]"), parse("0 0.5 [(1,2)] + [(2,1)]"));
}

#[track_caller]
fn assert_fault<T: Format>(text: &str, place: (usize, usize), words: &str) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("damaged");
    std::fs::write(&file, text).unwrap();
    let Err(Error::Syntax(error)) = text::read::<T>(&file) else { panic!("{text:.80} was read") };
    assert!((error.line, error.column) == place && error.cause.contains(words), "{error}");
    assert_eq!(error.origin, file.display().to_string());
}

#[test]
fn damage_gets_file_line_column_and_cause() {
    assert_fault::<Matrix<f64>>("{{1,2},\r\n {3}}", (2, 2), "this row has 1 entries");
    assert_fault::<Matrix<f64>>("{{1,2},\r{3,4}", (2, 6), "the end of the text");
    assert_fault::<Matrix<f64>>("{{1 2}}", (1, 5), "expected ',' or '}'");
    assert_fault::<Matrix<f64>>("{{1,2}}\n{{3,4}}", (2, 1), "nothing more");
    assert_fault::<Matrix<f64>>("{{1.2\\\n34,x}}", (2, 4), "a number");
    assert_fault::<Matrix<Polynomial>>("{{Nc,,1}}", (1, 6), "expected a number");
    assert_fault::<Matrix<Polynomial>>("{{-3/2*TR/Nc}}", (1, 10), "ambiguous");
    assert_fault::<Matrix<Polynomial>>("{{-1/2*Nc}}", (1, 7), "ambiguous");
    assert_fault::<Matrix<Polynomial>>("{{-1/2*\u{a0}2}}", (1, 7), "ambiguous");
    assert_fault::<Matrix<Polynomial>>("{{1/2*3/\u{a0}4}}", (1, 8), "ambiguous");
    assert_fault::<Matrix<Polynomial>>("{{9 3},{3 9}}", (1, 5), "missing before this number");
    assert_fault::<Matrix<Polynomial>>("{{Nc 1.2\\\n  34}}", (2, 3), "missing before this number");
    assert_fault::<Matrix<Polynomial>>("{{Nc2}}", (1, 5), "missing before this number");
    assert_fault::<Matrix<Polynomial>>("{{Sqrt[Nc]}}", (1, 3), "a plain number");
    assert_fault::<ColBasis>("0 1/2*I [{1,2}]", (1, 7), "ambiguous");
    assert_fault::<Matrix<f64>>("{{1 -2}}", (1, 5), "expected ',' or '}'");
    assert_fault::<Matrix<f64>>("{{1 + 2*I}}", (1, 3), "not a real number");
    for second in ["", "# [(1,3,2)]", "[(1,3,2)] +", "[(1,3,2)] + 1/Nc"] {
        let cut_short = format!("0 [(1,2,3)]\n1 {second}\n2 [(3,2,1)]");
        assert_fault::<ColBasis>(&cut_short, (3, 1), "vector 1 has no end");
    }
    assert_fault::<ColBasis>("0 [(1,2)]\n2 [(2,1)]", (2, 1), "2 stands for 1");
    assert_fault::<ColBasis>("0 [(1,2)]\n[(2,1)]", (2, 1), "the vector number 1");
    assert_fault::<ColBasis>("0 [(1,2)] 1 [(2,1)]", (1, 11), "a new line");
    assert_fault::<ColBasis>("0 [(1,2)]\n1 [(1,3)]", (2, 3), "do not match");
    assert_fault::<ColBasis>("0 [(1,2)]\n1 [(1,", (2, 7), "the end of the text");
    assert_fault::<ColBasis>("# only\n", (2, 1), "no data");
    assert_fault::<Amplitude>("2 [f(1,2,3)(1,1)]", (1, 3), "index 1 stands 3 times");
    assert_fault::<Amplitude>("[Tr(1,2,3)]", (1, 2), "write a trace as");
    assert_fault::<Amplitude>("[(1,2,3) - (1,3,2)]", (1, 10), "a quark line or ']'");
}

#[test]
fn coefficients_beyond_an_integer_read_back() {
    let written: Polynomial = parse("(Nc^2 - 1) (TR + 2 Nc^2 - 2 CF)^22 (11) 0.2");
    let read: Polynomial = parse(&written.to_string());
    assert_eq!(read.terms().len(), written.terms().len());
    for (read, written) in read.terms().iter().zip(written.terms()) {
        assert_eq!((read.coefficient(), read.nc_power), (written.coefficient(), written.nc_power));
    }
}

#[test]
fn the_limits_are_refused() {
    assert_fault::<Polynomial>(&"(".repeat(100_000), (1, 101), "nested");
    assert_fault::<Polynomial>("Nc^10001", (1, 1), "exponent");
    assert_fault::<Polynomial>("(Nc + TR + CF + 1)^9999", (1, 1), "too many terms");
    assert_fault::<Polynomial>("10^400", (1, 1), "beyond the range");
    assert_fault::<Polynomial>("1e-999", (1, 1), "beyond the range");
    assert_fault::<Polynomial>("((Nc^9999)^9999)^9999", (1, 1), "32 bits");
    let free = String::from_iter((0..40).map(|k| format!("f({},{},{})", 3 * k, 3 * k + 1, 3 * k + 2)));
    assert_fault::<Amplitude>(&format!("[{free}]"), (1, 1), "too large");
    let lines = String::from_iter((0..40).map(|k| format!("(Nc + TR){{{},{}}}", 2 * k + 1, 2 * k + 2)));
    assert_fault::<Amplitude>(&format!("[{lines}]"), (1, 1), "too many terms");
    assert_eq!(parse::<Polynomial>("(Nc + 1)^500").terms().len(), 501);
    #[cfg(unix)]
    assert!(text::read::<Polynomial>("/dev/zero").unwrap_err().to_string().contains("not a text file"));
}

#[test]
fn structure_constants_have_their_known_products() {
    let cases = [
        ("[f(1,2,3)f(1,2,3)]", 24.0),
        ("[d(1,2,3)d(1,2,3)]", 40.0 / 3.0),
        ("[f(1,2,3)f(1,4,5)f(2,6,4)f(3,5,6)]", -36.0),
        ("[I f(1,2,3) (1,2,3)]", -6.0),
        ("I [f(1,2,3)(1,2,3)] + 1/2 [f(1,2,3)f(1,2,3)]", 6.0),
    ];
    for (text, expected) in cases {
        let amplitude: Amplitude = parse(text);
        assert!(amplitude.terms().is_empty());
        assert_close(Parameters::default().evaluate(amplitude.scalar()).unwrap(), expected);
    }
}

/// The value is a sum over explicit Gell-Mann matrices.
#[test]
fn fourteen_ds_on_the_heawood_graph() {
    let chord = |vertex: usize| 20 + if vertex.is_multiple_of(2) { vertex } else { (vertex + 9) % 14 };
    let factors =
        (0..14).map(|vertex| format!("d({},{},{})", vertex + 1, (vertex + 1) % 14 + 1, chord(vertex)));
    let amplitude: Amplitude = parse(&format!("[{}]", String::from_iter(factors)));
    assert_close(Parameters::default().evaluate(amplitude.scalar()).unwrap(), 7915.0 / 2187.0);
}

#[test]
fn an_unfinished_file_leaves_no_trace() {
    let folder = tempfile::tempdir().unwrap();
    let mut file = text::OutputFile::create(folder.path().join("matrix")).unwrap();
    file.append(&[b'1'; 1 << 17]).unwrap();
    #[cfg(target_os = "linux")]
    if rustix::fs::open(folder.path(), rustix::fs::OFlags::TMPFILE | rustix::fs::OFlags::WRONLY, 0o600.into())
        .is_ok()
    {
        // Here not even a killed process would leave one.
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
    drop(file);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    std::fs::write(&file, "old").unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    text::write(&link, &parse::<Polynomial>("Nc")).unwrap();
    assert!(link.is_symlink());
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "1 Nc");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    #[cfg(target_os = "linux")]
    assert!(text::write("/dev/full", &vec![1.0]).unwrap_err().to_string().contains("No space left"));
}
