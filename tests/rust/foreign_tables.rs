//! Amplitudes as other programs write them: nested, packed, in fields that touch, or under labels.

use std::fs;

use colorfull::text::amplitudes_from_bytes;
use colorfull::{AdjointOrder, AnyBasis, Complex64, TraceOrder};

use crate::readers::variants;
use crate::shell::{assert_refused, printed_in, warned_in};

const EVENTS: [[f64; 6]; 2] = [[1.5, -2.0, 0.0, 0.025, 13.0, 0.0], [-1.0, 1.0, 2.0, 2.0, 0.5, -0.5]];

fn parts(entries: &[Complex64]) -> Vec<f64> {
    entries.iter().flat_map(|z| [z.re, z.im]).collect()
}

fn read(text: impl AsRef<[u8]>) -> Result<Vec<f64>, String> {
    let table = amplitudes_from_bytes(text.as_ref(), "table".as_ref(), 3);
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
        " 1.500-2.000 0.000 0.02513.000 0.000\n-1.000 1.000 2.000 2.000 0.500-0.500\n",
        "0.15D+01-.20D+010.00D+000.25D-010.13D+020.00D+00\n-.10D+010.10D+010.20D+010.20D+010.50D+00-.50D+00\n",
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
        ("{1, 2, 3, 4}", "the basis has 3 vectors"),
        ("{{1, 2, 3}, {1, 2, 3", "table"),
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
    assert!(read(b"\xfd7zXZ\0\0").is_err_and(|message| message.contains("xz -d")));
}

fn read_in(basis: &AnyBasis, text: &str) -> (Vec<f64>, usize) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    let (amplitudes, warnings) = basis.read_amplitudes(&file).unwrap();
    (parts(amplitudes.entries()), warnings.len())
}

#[test]
fn labels_set_the_order() {
    let basis = AnyBasis::Standard(TraceOrder::new(1, 2).unwrap());
    for text in [
        "[{1,2}(3,4)],[{1,3,4,2}],[{1,4,3,2}]\n5+6j,1+2j,3+4j\n",
        "event,\"[(4,3){1,2}]\",\"T(3,4,1,2)\",\"T(4,3,1,2)\"\n7,5+6j,1+2j,3+4j\n",
        "# [{1,4,3,2}] [{1,3,4,2}] [{1,2}(3,4)]\n3+4j 1+2j 5+6j\n",
        "[{1,4,3,2}],,[{1,3,4,2}],,[{1,2}(3,4)],\n3,4,1,2,5,6\n",
        "[{1,4,3,2}],[{1,4,3,2}],[{1,3,4,2}],[{1,3,4,2}],[{1,2}(3,4)],[{1,2}(3,4)]\nre,im,re,im,re,im\n3,4,1,2,5,6\n",
        "Re([{1,4,3,2}]);Re([{1,3,4,2}]);Re([{1,2}(3,4)]);Im([{1,4,3,2}]);Im([{1,3,4,2}]);Im([{1,2}(3,4)])\n3;1;5;4;2;6\n",
        "T(4,3,1,2)_re,T(4,3,1,2)_im,re T(3,4,1,2),im T(3,4,1,2),re [{1,2}(3,4)],im [{1,2}(3,4)]\n3,4,1,2,5,6\n",
        "# [{1,4,3,2}],[{1,3,4,2}],[{1,2}(3,4)]\n# made today\n3 4 1 2 5 6\n",
        "# a2 a1 a3\n# made today\n3+4j 1+2j 5+6j\n",
        "1*T(4,3,1,2);1*T(3,4,1,2);[{1,2}(3,4)]\n3+4j;1+2j;5+6j\n",
        "# 0 T(4,3,1,2)\n# 1 T(3,4,1,2)\n# 2 [{1,2}(3,4)]\n3,4,1,2,5,6\n",
        "re T(4,3,1,2) im T(4,3,1,2) re T(3,4,1,2) im T(3,4,1,2) re [{1,2}(3,4)] im [{1,2}(3,4)]\n3 4 1 2 5 6\n",
        "(* T(4,3,1,2), T(3,4,1,2), [{1,2}(3,4)] *)\n{3 + 4 I, 1 + 2 I, 5 + 6 I}\n",
        "3+4j # T(4,3,1,2)\n1+2j # T(3,4,1,2)\n5+6j # [{1,2}(3,4)]\n",
        "vector,re,im\n[{1,2}(3,4)],5,6\n[{1,3,4,2}],1,2\n[{1,4,3,2}],3,4\n",
    ] {
        assert_eq!(read_in(&basis, text), (vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0], 0), "{text}");
    }
    let own = AnyBasis::from_text("T(i,j)*T(k,l)\nT(a,i,j)*T(a,k,l)", None, Default::default()).unwrap();
    for (basis, header) in [
        (&own, "T(a,i,j)*T(a,k,l);T(k,l)*T(i,j)"),
        (&AnyBasis::Adjoint(AdjointOrder::new(4).unwrap()), "[(1,3,2,4)];f(1,2,a)*f(a,3,4)"),
    ] {
        assert_eq!(
            read_in(basis, &format!("{header}\n3+4j;1+2j\n")),
            (vec![1.0, 2.0, 3.0, 4.0], 0),
            "{header}"
        );
    }
}

#[test]
fn a_guess_about_the_order_is_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let sum = |text: &str| format!("printf '{text}' > v; colorfull sum v --quarks 1 --gluons 2 --loops 0");
    warned_in(folder.path(), &sum("T(1,2,3,5);T(2,1,3,5)\\n1;2\\n"), "T(1,2,3,5) is not a vector");
    warned_in(folder.path(), &sum("[{1,3,4,2}];T(3,4,1,2)\\n1;2\\n"), "for the second time");
    warned_in(folder.path(), &sum("[[[1,2],[3,4]]]"), "taken for real and imaginary parts");
    warned_in(folder.path(), &sum("T(4,3,1,2) 2+1j 3+1j\\nT(3,4,1,2) 5+1j 7+1j\\n"), "passed over");
    for header in ["T.4.3.1.2. T.3.4.1.2.", "# A1432_re A1432_im A1342_re A1342_im"] {
        let row = if header.starts_with('#') { "1 2 3 4" } else { "1 2" };
        warned_in(folder.path(), &sum(&format!("{header}\\n{row}\\n")), "orderings of the partons");
    }
    let joined = sum("# T(4,3,1,2) T(3,4,1,2)\\n1j 2\\n# T(3,4,1,2) T(4,3,1,2)\\n1j 2\\n");
    assert_refused(folder.path(), &joined, "another order");
    let unpaired = sum("T(3,4,1,2);T(4,3,1,2);T(3,4,1,2);T(4,3,1,2)\\n1;2;3;4\\n");
    assert_refused(folder.path(), &unpaired, "do not pair up");
}
