//! The calculator in its users' notations, and exact matrices, from the command.

use colorfull::classic::Polynomial;
use colorfull::{Basis, ColorSum, Complex64, IndexKind, Matrix, MatrixRows, Request, Values};

use crate::samples::{assert_close, parse, value};
use crate::shell::{assert_refused, printed, printed_in};

/// Two quarks, a sextet and a gluon. The last two vectors repeat the first two.
const SEXTET: &str =
    "0 K6(3,1,-1) T(4,-1,2)\n1 K6(3,2,-1) T(4,-1,1)\n2 K6(3,-1,1) T(4,-1,2)\n3 K6(3,-1,2) T(4,-1,1)\n";
const EPSILON: &str = "0 EpsilonBar(-1,2,3) T(4,-1,1)\n1 EpsilonBar(-1,1,3) T(4,-1,2)\n";

fn numbers(rows: colorfull::Result<MatrixRows>) -> Matrix<Complex64> {
    rows.unwrap().to_complex().unwrap()
}

#[test]
fn answers_are_what_a_person_would_write() {
    let cases = [
        ("1/1000003", "1/1000003 = 1/1000003"),
        ("'123456789012345678901 [(1,1)]'", "123456789012345678901 TR (Nc^2 - 1) = 493827156049382715604"),
        ("'Sqrt[8] Sqrt[2]/(1 + I)'", "2 - 2 I = 2 - 2 I"),
        ("0.3333333333333333", "0.3333333333333333 = 0.3333333333333333"),
        ("'([{1,3,2}] + 2 [{1,3,2}])[{2,3,1}]/2'", "3 TR (Nc^2 - 1)/2 = 6"),
        ("'[(1,2)]^2*Nc'", "TR^2 Nc (Nc^2 - 1) = 6"),
        ("'T(i,j)*Identity(j,i)'", "Nc = 3"),
        ("'SUNFDelta[i,j]^2'", "SUNN = 3"),
        ("'SUNDelta[a,b]^2'", "(SUNN^2 - 1) = 8"),
        ("'(SDF[i,j] SDF[k,l] - SDF[i,l] SDF[k,j]/SUNN)^2'", "(SUNN^2 - 1) = 8"),
        ("'(Identity(a,b)*f(b,c,d))^2'", "2*TR*Nc*(Nc^2 - 1) = 24"),
        ("'[(1,2,2,1)]/CF'", "TR (Nc^2 - 1) = 4"),
        ("'[d(1,2,3)]' --nc 2", "1/TR [(1,2,3)] + 1/TR [(1,3,2)]\n= 0"),
        ("'1/2 Nc^-1 I T(1,2,3) T(1,3,2)'", "I*TR*(Nc^2 - 1)/(2*Nc) = 2*I/3"),
        ("'(1/2 T(1,1) T(2,2) )+(-1/2 1/Nc^1 T(1,2) T(2,1) )'", "(Nc^2 - 1)/2 = 4"),
        ("'T(i,j,N1_?)*T(j,i,N1_?)' --notation form", "I2R*(NR^2 - 1) = 4"),
        (
            "'12345678901234567890\\\n      1234567890' --notation form",
            "123456789012345678901234567890 = 123456789012345678901234567890",
        ),
        ("'(f(a,b,c)**2)^2/(Nc^2 - 1)^2'", "4*TR^2*Nc^2 = 9"),
        ("'T(a,b,i,j) - T(b,a,i,j)'", "I*f(a,b,x1)*T(x1,i,j)\n= I*f(a,b,x1)*T(x1,i,j)"),
        ("'T(1,2,3,4) + T(2,1,3,4) - 2/Nc*Tr(1,2)*T(3,4)' --nc 2", "d(1,2,-1)*T(-1,3,4)\n= 0"),
        ("'Tr(a,b,c)' --nc 2", "I*TR/2*f(a,b,c) + TR/2*d(a,b,c)\n= I/4*f(a,b,c)"),
        ("'d(a,x,y)*d(b,y,z)*d(c,z,x)'", "TR*(Nc^2 - 12)/Nc*d(a,b,c)\n= -1/2*d(a,b,c)"),
        ("'T6(a,b,a,m,n)'", "TR*(Nc^2 + 2*Nc - 4)/Nc*T6(b,m,n)\n= 11/6*T6(b,m,n)"),
        ("'Epsilon(i,j,k)*T(a,l,i)*T(a,m,j)'", "-4*TR/3*Epsilon(k,l,m)\n= -2/3*Epsilon(k,l,m)"),
        (
            "'Identity(a,b)*Identity(c,d)*(Identity(a,c)*Identity(b,d) + Identity(a,d)*Identity(b,c))'",
            "2*(Nc^2 - 1) = 16",
        ),
        ("'SUNT[a].SUNT[b].SUNT[a]'", "-Tf/SUNN*SUNT[b]\n= -1/6*SUNT[b]"),
        ("'SUNTrace[SUNT[a].(SUNT[a] + 2 SUNT[a]) + CA]'", "Tf*(5*SUNN^2 - 3) = 21"),
        (
            "'SUNF[a, b, SUNIndex[c], d, Explicit -> False] SD[a, c] SUNDelta[b, d]'",
            "2*Tf*SUNN*(SUNN^2 - 1) = 24",
        ),
        (
            "'Local F = i_*T(i,j,a,b,a)*T(j,k,b)/NA;' --notation form",
            "-i_*I2R^2/NR^2*d_(i,k)\n= -i_/36*d_(i,k)",
        ),
        ("'T(a,b,i,j)*T(b,a,j,i)' --nc-orders 2", "TR^2*Nc*(Nc^2 - 2) = 21/4"),
        ("'Tr(a,b,b,a)' --leading --full-cf", "TR^2*(Nc^2 - 1)^2/Nc = 16/3"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(printed(&format!("eval {arguments}")).trim_end(), expected, "{arguments}");
    }
}

#[test]
fn faults_have_a_place_and_a_cause() {
    let folder = tempfile::tempdir().unwrap();
    // The chords of this ring go from each even place to a far odd one.
    let chord = |at: usize| if at.is_multiple_of(2) { (at / 2).pow(3) % 59 } else { at / 2 };
    let dense = Vec::from_iter((0..118).map(|at| format!("f({at},{},{})", (at + 1) % 118, 200 + chord(at))));
    let cases = [
        ("eval 'f(a,b,c)*f(a,b,c)*T(a,i,j)'", "column 21: index a stands 3 times"),
        ("eval 'Tr(a,a)*T(a,k,i)'", "column 11: index a stands 3 times"),
        ("eval 'Tr(a,a)*Tr(a,a)'", "column 12: index a stands 4 times"),
        ("eval 'f(a,b,c)^3'", "index a stands 3 times"),
        ("eval 'T(a,i,j)*f(i,j,a)'", "column 12: index i stands twice, but as a quark and as a gluon"),
        ("eval 'T(a,i,j) + T(b,i,j)'", "column 12: the free indices do not match: this has b, i, j"),
        ("eval 'T(a,i,j) + T(a,j,i)'", "index i is an antiquark here, but a quark in the first term"),
        ("product 'T(a,i,j)' 'Tr(a,b)'", "the second expression has a, b"),
        ("eval 'SUNFDelta[a,b] SUNF[a,b,c]'", "in a delta for quarks, but is a gluon"),
        ("eval '2*g(a,b)'", "column 3: unknown function 'g'"),
        ("eval 'T(i,j,a)/NR'", "--notation form"),
        ("eval 'K6(m,i,j)' --notation form", "unknown function 'K6'"),
        ("eval 'f(a,b)'", "f takes 3 indices, but has 2"),
        ("eval '2*Epsilon(i,j,k)' --nc 4", "column 3: an epsilon tensor exists only at Nc = 3, but Nc = 4"),
        ("eval 'Epsilon(i,j,k)' --leading", "no limit of large Nc"),
        ("eval '1/Tr(a,a)'", "only numbers and symbols can divide"),
        ("eval 'Tr(a,a)/(Nc + nf)' --symbols nf", "cannot divide by a sum"),
        ("eval 'Tr(a,a)/(Nc - 3)'", "pole at Nc = 3"),
        ("eval 'Tr(a,a) 2'", "column 9: expected nothing more"),
        ("eval 'SUNT[a] SUNT[a]'", "join them with a dot"),
        ("eval 'SUNT[a] SUNTF[a,i,j]'", "write them as SUNTF"),
        ("eval '[(1,1)]/2*Nc'", "ambiguous"),
        ("eval '3 - 3 [(1,1)]'", "ambiguous"),
        ("eval '(9^9999)^9999'", "digits"),
        ("eval @missing", "cannot read missing"),
        (&format!("eval '{}'", dense.join("*")), "this contraction is too large"),
    ];
    for (arguments, words) in cases {
        assert_refused(folder.path(), &format!("colorfull {arguments}"), words);
    }
}

#[test]
fn an_expression_reads_the_same_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let text = "(* colour *) SUNF[a, b, e] SUNF[c, d,\r\n  e]\r\n SUNTr\\\r\nace[SUNT[a] . SUNT[b] .\r\n SUNT[c] . SUNT[d]]/\u{2212}2\r\n";
    std::fs::write(folder.path().join("plain"), text).unwrap();
    std::fs::write(
        folder.path().join("wide"),
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes)),
    )
    .unwrap();
    for line in ["colorfull eval @plain", "colorfull eval - < wide", "colorfull product 1 @wide"] {
        assert!(printed_in(folder.path(), line).ends_with(" = 9/2\n"), "{line}");
    }
}

#[test]
fn a_basis_is_the_same_in_each_notation() {
    let expected = numbers(Basis::trace(1, 2, None).unwrap().matrix(&Request::default()));
    for text in [
        "0 T(3,4,1,2)\n1 T(4,1,-1) *\n  T(3,-1,2)\n2 Identity(1,2) Tr(3,4)",
        "0 SUNTF[{c,d},a,b]\n1 SUNTF[{d,c},a,b]\n2 SUNFDelta[a,b] SUNDelta[c,d]/2",
        "# notation: form\n0 T(1,2,3,4);\n1 T(1,2,4,3);\n2 I2R*d_(1,2)*d_(3,4);",
        "0 [{1,3,5}][{5,4,2}]\n1 ([{1,4,3,2}] + [{1,4,3,2}])/2\n2 [{1,2}]*[(3,4)]",
    ] {
        let basis: Basis = parse(text);
        assert_eq!(numbers(basis.matrix(&Request::default())), expected, "{text}");
        assert_eq!(basis.partons().unwrap()[2..], [(3, IndexKind::Gluon), (4, IndexKind::Gluon)]);
    }
    for (text, words) in [
        ("0 T(3,1,2)\n1 T(4,1,2)", "line 2, column 3: the free indices do not match"),
        ("0 T(3,1,2) +\n1 T(3,1,2)", "vector 0 has no end"),
        ("0 [{1,2}]/2\n1 0", "expected a colour structure"),
    ] {
        let message = text.parse::<Basis>().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn exact_matrices_in_each_format() {
    let exact = |options: &str| printed(&format!("matrix --quarks 1 --gluons 2 --rows 0:1 {options}"));
    assert_eq!(exact("--exact"), "{\n{16/3,-2/3,2}\n}\n");
    assert_eq!(exact("--exact --format json"), "[\n[\"16/3\",\"-2/3\",\"2\"]\n]\n");
    assert_eq!(
        exact("--exact --format mathematica --nc 1000003/7 --tr 7"),
        "{\n{1000011999955999520001600/7000021,-7000041999720/1000003,1000005999960}\n}\n"
    );
    assert_eq!(
        exact("--factorised --format csv"),
        "TR^2*(Nc^2 - 1)^2/Nc,-TR^2*(Nc^2 - 1)/Nc,TR^2*(Nc^2 - 1)\n"
    );
    assert_eq!(exact("--nc-orders 2 --exact --format csv"), "21/4,-3/4,9/4\n");
    assert_eq!(exact("--nc-orders 1 --format csv"), exact("--leading --format csv"));
    for command in ["matrix", "correlator 1 4", "gamma 2 3"] {
        let entries = |options: &str| {
            parse::<Matrix<Polynomial>>(&printed(&format!("{command} --quarks 2 --gluons 1 {options}")))
                .into_entries()
        };
        for (plain, other) in [
            ("--symbolic", "--factorised"),
            ("--symbolic", "--nc-orders 9 --symbolic"),
            ("", "--exact"),
            ("--leading", "--leading --exact"),
        ] {
            entries(plain)
                .iter()
                .zip(entries(other))
                .for_each(|(plain, other)| assert_close(value(&other), value(plain)));
        }
    }
}

#[test]
fn exact_matrices_of_files() {
    let folder = tempfile::tempdir().unwrap();
    let run = |file: &str, options: &str| {
        std::fs::write(folder.path().join("basis"), file).unwrap();
        printed_in(folder.path(), &format!("colorfull {options} --basis basis --format csv"))
    };
    let octet = "0 1/1000003 [{1,2}{3,4}]\n1 Sqrt[2] I [{1,5,2}{3,5,4}]\n";
    assert_eq!(run(octet, "matrix --exact"), "9/1000006000009,0\n0,4\n");
    let scaled = "0 2/3 [{1,2}{3,4}]\n1 I [{1,4}{3,2}]\n";
    assert_eq!(run(scaled, "gamma 1 2 --exact"), "4/3,3*I/4\n0,-1/6\n");
    let uneven = "0 3 [{1,2}{3,4}] + 7 [{1,4}{3,2}]\n1 3 [{1,4}{3,2}]\n";
    assert_eq!(run(uneven, "gamma 1 2 --exact"), "5/2,1/2\n-56/9,-4/3\n");
    assert_eq!(run("0 T(1,2) T(3,4)\n1 T(a,1,2) T(a,3,4)", "gamma 1 3 --exact"), "0,2/9\n1,-1/3\n");
    assert_eq!(run(SEXTET, "matrix --exact --rows 0:1"), "8,2,8,2\n");
    assert_eq!(run(SEXTET, "matrix --nc-orders 1 --factorised --rows 0:1"), "TR*Nc^3/2,0,TR*Nc^3/2,0\n");
    assert_eq!(run(SEXTET, "correlator 3 3 --exact --rows 0:1"), "80/3,20/3,80/3,20/3\n");
    assert_eq!(run(EPSILON, "matrix"), "8.0,4.0\n4.0,8.0\n");
    assert_refused(
        folder.path(),
        "colorfull matrix --basis basis --nc 4",
        "line 1, column 3: an epsilon tensor",
    );
    assert_refused(folder.path(), "colorfull gamma 1 5 --basis basis", "no parton 5");
    assert_eq!(
        run(&printed_in(folder.path(), "colorfull basis --basis basis"), "matrix --exact"),
        "8,4\n4,8\n"
    );
    std::fs::write(folder.path().join("basis"), "0 [{1,2}]\n1 Sqrt[2] [{1,2}]").unwrap();
    assert_refused(folder.path(), "colorfull matrix --basis basis --exact", "no exact fraction");
}

/// Colour is conserved, the exchange gives the correlator back, and a sum gives both.
#[test]
fn operators_agree_in_bases_with_sextets_and_epsilon_tensors() {
    for text in [SEXTET, EPSILON] {
        let (basis, request) = (parse::<Basis>(text), Request::default());
        let (v, matrix) = (crate::samples::vector(basis.len(), 1), numbers(basis.matrix(&request)));
        let times = |matrix: &Matrix<Complex64>, v: &[Complex64]| {
            Vec::from_iter(matrix.rows().map(|row| row.iter().zip(v).map(|(a, b)| a * b).sum::<Complex64>()))
        };
        let overlap = |w: Vec<Complex64>| v.iter().zip(w).map(|(a, b)| a.conj() * b).sum::<Complex64>();
        let sum = ColorSum::new(&basis, &Values::default()).unwrap();
        assert_close(sum.square(&v).unwrap(), overlap(times(&matrix, &v)));
        let correlators = sum.correlators(&v).unwrap();
        assert_eq!(sum.correlators_many(&[&v; 9]).unwrap()[8].row_count(), 4);
        for (i, j) in (1..=4).flat_map(|i| (1..=4).map(move |j| (i, j))) {
            let found = correlators[(i as usize - 1, j as usize - 1)];
            assert_close(found, overlap(times(&numbers(basis.correlator(i, j, &request)), &v)));
            assert_close(found, overlap(times(&matrix, &times(&numbers(basis.gamma(i, j, &request)), &v))));
            assert_close(correlators.row(i as usize - 1).iter().sum::<f64>(), 0.0);
        }
    }
}
