//! Amplitudes as other programs write them: nested, packed, in fields that touch, or under labels.

use colorfull::Complex64;
use colorfull::text::read_amplitudes;

use crate::samples::variants;
use crate::shell::{assert_refused, printed_in};

const EVENTS: [[f64; 6]; 2] = [[1.5, -2.0, 0.0, 0.025, 13.0, 0.0], [-1.0, 1.0, 2.0, 2.0, 0.5, -0.5]];

fn parts(entries: &[Complex64]) -> Vec<f64> {
    entries.iter().flat_map(|z| [z.re, z.im]).collect()
}

fn read(text: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    let table = read_amplitudes(text.as_ref().into(), 3);
    table.map(|table| parts(table.entries())).map_err(|error| error.to_string())
}

#[test]
fn lists_and_touching_fields_give_the_same_events() {
    for text in [
        "{{1.5 - 2.*I, 0. + 0.025*I, 13}, {-1 + I, 2. + 2.*I, 0.5 - 0.5*I}}\n",
        "(* Created with the Wolfram Language : www.wolfram.com *)\n{{1.5`20. - \n  2.`20.*I, 2.5*^-2*I, 13.},\n {-1 + I, Complex[2., 2.], Complex[0.5, -0.5]}}\n",
        "amps = {{{1.5, -2}, {0, 0.025}, {13, 0}}, {{-1, 1}, {2, 2}, {0.5, -0.5}}};\n",
        "{1.5 - 2 I, 0.025 I, 13}\n{-1 + I, 2 + 2 I, 0.5 - 0.5 I}\n",
        "{{(1.5,-2),(0,0.025),(13,0)},\n{(-1,1),(2,2),(0.5,-0.5)}}\n",
        "[[[1.5,-2.0],[0.0,0.025],[13.0,0.0]],\n[[-1.0,1.0],[2.0,2.0],[0.5,-0.5]]]\n",
        "[[(1.5-2j), 0.025j, (13+0j)], [(-1+1j), (2+2j), (0.5-0.5j)]]\n",
        "1.5 - 2.0im\t0.0 + 0.025im\t13.0 + 0.0im\n-1.0 + 1.0im\t2.0 + 2.0im\t0.5 - 0.5im\n",
        "1.5 - 2.0im,0.0 + 2.5e-2im,13.0 + 0.0im\n-1.0 + 1.0im,2.0 + 2.0im,0.5 - 0.5im\n",
        " 0.15E+01-0.20E+01 0.00E+00 0.25E-01 0.13E+02 0.00E+00\n-0.10E+01 0.10E+01 0.20E+01 0.20E+01 0.50E+00-0.50E+00\n",
        " 1.500-2.000 0.000 0.025 13.00 0.000\n-1.000 1.000 2.000 2.000 0.500-0.500\n",
        "// from a run\n[[\"1.5-2j\", \"0.025j\", 13], [\"-1+1j\", \"2+2j\", \"0.5-0.5j\"],]\n",
    ] {
        assert_eq!(read(text), Ok(EVENTS.concat()), "{text}");
        // In a table, tabs in place of blanks make other cells.
        for variant in variants(text).into_iter().filter(|_| text.contains(['{', '['])) {
            assert_eq!(read(&variant), Ok(EVENTS.concat()), "{text}");
        }
    }
    assert_eq!(read("0.10-100-0.20E+01 0.30+100\n"), Ok(vec![1e-101, 0.0, -2.0, 0.0, 3e99, 0.0]));
    assert_eq!(read("date a1 a2 a3\n24.12.26 1 2 3\n12.03.2024 1 2 3\n").map(|parts| parts.len()), Ok(12));
}

#[test]
fn a_damaged_list_is_refused() {
    for (text, words) in [
        ("{{1, 2, 3}, {1, 2}}", "column 18: this list has 2 items, but those before it have 3"),
        ("{{1, 2, 3}, 4}", "column 13: expected '{'"),
        ("{{1, 2, 3} {1, 2, 3}}", "expected ',' or '}'"),
        ("{1, {2}, 3}", "is not a number"),
        ("{1, Sqrt[2], 3}", "is not a number"),
        ("{1, , 3}", "empty"),
        ("{1, 2, 3, 4}", "a row needs 3"),
        ("{{1, 2, 3}, {1, 2, 3", "line 1"),
    ] {
        assert!(read(text).is_err_and(|message| message.contains(words)), "{text}: {:?}", read(text));
    }
}

#[test]
fn a_file_may_be_gzipped() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    printed_in(
        folder,
        "colorfull basis --quarks 1 --gluons 1 | gzip > basis.gz; for v in 1 2; do echo $v | gzip; done > v.gz",
    );
    assert_eq!(printed_in(folder, "colorfull sum v.gz --basis basis.gz"), "4.0\n16.0\n");
    assert_refused(
        folder,
        "head -c 15 v.gz > cut.gz; colorfull sum cut.gz --basis basis.gz",
        "cannot read cut.gz",
    );
    assert_refused(folder, "colorfull sum - --basis basis.gz < v.gz", "is gzipped");
    assert_refused(folder, r"printf '\3757zXZ' | colorfull sum - --basis basis.gz", "xz");
    let line = "echo 3 | colorfull sum - --basis basis.gz --format csv -o sums.gz; gzip -d < sums.gz";
    assert_eq!(printed_in(folder, line), "sum\n36.0\n");
}

const TRACE: &str = "--quarks 1 --gluons 2";

fn sum_line(table: &str, basis: &str) -> String {
    format!("printf '%s' '{table}' | colorfull sum - {basis} --correlators")
}

#[test]
fn labels_set_the_order() {
    let folder = tempfile::tempdir().unwrap();
    let sums = |table: &str, basis: &str| printed_in(folder.path(), &sum_line(table, basis));
    let expected = sums("1+2j,3+4j,5+6j", TRACE);
    assert_ne!(sums("3+4j,1+2j,5+6j", TRACE), expected);
    for table in [
        "[{1,2}(3,4)],[{1,3,4,2}],[{1,4,3,2}]\n5+6j,1+2j,3+4j\n",
        "event,\"[(4,3){1,2}]\",\"T(3,4,1,2)\",\"T(4,3,1,2)\"\n7,5+6j,1+2j,3+4j\n",
        "# [{1,4,3,2}] [{1,3,4,2}] [{1,2}(3,4)]\n3+4j 1+2j 5+6j\n",
        "Re([{1,4,3,2}]);Re([{1,3,4,2}]);Re([{1,2}(3,4)]);Im([{1,4,3,2}]);Im([{1,3,4,2}]);Im([{1,2}(3,4)])\n3;1;5;4;2;6\n",
        "T(4,3,1,2)_re,T(4,3,1,2)_im,re T(3,4,1,2),im T(3,4,1,2),re [{1,2}(3,4)],im [{1,2}(3,4)]\n3,4,1,2,5,6\n",
        "# [{1,4,3,2}],[{1,3,4,2}],[{1,2}(3,4)]\n# made today\n3+4j 1+2j 5+6j\n",
        "# a2 a1 a3\n# made today\n3+4j 1+2j 5+6j\n",
        "1*T(4,3,1,2);1*T(3,4,1,2);[{1,2}(3,4)]\n3+4j;1+2j;5+6j\n",
        "vector,re,im\n[{1,2}(3,4)],5,6\n[{1,3,4,2}],1,2\n[{1,4,3,2}],3,4\n",
        "T(4,3,1,2) 3+4j\nT(3,4,1,2) 1+2j\n[{1,2}(3,4)] 5+6j\n",
    ] {
        assert_eq!(sums(table, TRACE), expected, "{table}");
    }
    std::fs::write(folder.path().join("named"), "T(i,j)*T(k,l)\nT(a,i,j)*T(a,k,l)").unwrap();
    for (basis, header) in [
        ("--basis named", "T(a,i,j)*T(a,k,l);T(k,l)*T(i,j)"),
        ("--gluons 4 --kind adjoint", "[(1,3,2,4)];f(1,2,a)*f(a,3,4)"),
    ] {
        assert_eq!(sums(&format!("{header}\n3+4j;1+2j\n"), basis), sums("1+2j;3+4j", basis), "{header}");
    }
}

#[test]
fn labels_that_are_not_the_basis_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (table, words) in [
        ("T(1,2,3,5);T(2,1,3,5)\n1;2\n", "\"T(1,2,3,5)\" is not a vector"),
        ("T(3,4,1,2);2*T(4,3,1,2)\n1;2\n", "is not a vector"),
        ("[{1,3,4,2}];T(3,4,1,2)\n1;2\n", "for the second time"),
        ("T(3,4,1,2);T(4,3,1,2);T(3,4,1,2);T(4,3,1,2)\n1;2;3;4\n", "names 4 components"),
        ("T(4,3,1,2) 2+1j 3+1j\nT(3,4,1,2) 5+1j 7+1j\n", "do not label the components"),
        ("# 0 T(4,3,1,2)\n# 1 T(3,4,1,2)\n1,2\n", "do not label the components"),
        ("(* T(4,3,1,2), T(3,4,1,2) *)\n{1, 2}\n", "do not label the components"),
        ("3+4j # T(4,3,1,2)\n1+2j # T(3,4,1,2)\n", "do not label the components"),
        ("# T(4,3,1,2) T(3,4,1,2)\n1j 2\n# T(3,4,1,2) T(4,3,1,2)\n1j 2\n", "another order"),
    ] {
        assert_refused(folder.path(), &sum_line(table, &format!("{TRACE} --loops 0")), words);
    }
}
