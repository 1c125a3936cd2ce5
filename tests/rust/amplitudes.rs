//! Whole amplitudes: carried factors, many expressions, own names and fixed colours. Values are for Nc = 3 and TR = 1/2.

use std::path::Path;

use colorfull::{Basis, ColorFactor, Complex64, Exact, FactorRequest, Notation, Reading, Request, Values};
use proptest::prelude::*;

use crate::one_reading::check;
use crate::pasted::folder_with;
use crate::samples::{assert_close, seeded, variants};
use crate::shell::{assert_refused, printed, printed_in, shell};

const EVAL: &str = "eval @text";
const CARRY: &str = "eval @text --carry";

#[test]
fn what_is_not_colour_is_carried_along_in_its_order() {
    let declared =
        "Symbols D, s, t, [s-t]; Vectors p, q; Indices mu = D, nu = D; CFunction Den; Functions A, B;";
    let program = |expression: &str| format!("{declared} Local F = {expression};");
    check(&[
        (
            CARRY,
            "B(2)*T(a,i,j)*(A(1)*T(a,j,i)*C + D(x)/E(y)*T(a,j,i))*Z",
            Ok("4*B(2)*A(1)*C*Z + 4*B(2)*D(x)/E(y)*Z"),
        ),
        (CARRY, "(A(1)*Tr(a,a) + B(1)*Nc)^2 - 16*A(1)*A(1) - 9*B(1)*B(1)", Ok("12*A(1)*B(1) + 12*B(1)*A(1)")),
        (CARRY, "FAD[{p, m}] SUNF[a,b,c]^2 - 24 FAD[{p,m}]", Ok("0")),
        (CARRY, "h[a b, \"x  ]\", - -1, #^2 &] SUNN TR[GA[5]]", Ok("3*h[a b,\"x  ]\",- -1,#^2&]*TR[GA[5]]")),
        (
            CARRY,
            "U.(x SUNTF[{a},i,j] G[1]).(SUNTF[{a},j,i] + SUNTF[{a},j,i] y).V",
            Ok("4*U.(x*G[1]).V + 4*U.(x*G[1]).y.V"),
        ),
        (CARRY, "SUNT[Glu1,Glu1,0,0] M[Gen3] SumOver[Gen3,3]", Ok("4*M[Gen3]*SumOver[Gen3,3]")),
        (CARRY, "dia(1) [(1,1)]/3", Ok("(4/3) dia(1)")),
        (CARRY, "2^eps*Tr(a,a)*x(1e-3)", Ok("4*2^eps*x(1e-3)")),
        (CARRY, "Foo[SUNF[a,b,c]] SUNF[a,b,c]", Err("SUNF stands inside Foo")),
        (CARRY, "log(1 + x*Nc)*Tr(a,a)", Err("Nc stands inside log")),
        (CARRY, "SUNN*x*Tr(a,a) + cOlT(i,i,a,a)", Err("unknown")),
        (CARRY, "A(1*Tr(a,a)", Err("not closed")),
        (EVAL, "A(1)*Tr(a,a)", Err("--carry")),
        ("eval @text --symbols s,m", "Tr(a,a)/(s - m^2) + sqrt(s)*Nc", Ok("4/(s-m^2) + 3*sqrt(s)")),
        (EVAL, &program("A(1)*B(2)*T(i,i,a,a) - 4*B(2)*A(1)"), Ok("4*A(1)*B(2) - 4*B(2)*A(1)")),
        (EVAL, &program("s*Den(s-t)*T(i,i,a,a)*t - 4*t*Den(s - t)*s"), Ok("0")),
        (
            EVAL,
            &program("d_(mu,nu)*p(mu)*g_(1,nu)*d_(i,j)*T(j,i,a,a) + p.q^2*NR/[s-t]"),
            Ok("3*p.q^2/[s-t] + 4*d_(mu,nu)*p(mu)*g_(1,nu)"),
        ),
        (EVAL, &program("d_(mu,mu)*NR"), Ok("3*D")),
        (EVAL, &program("u*NR"), Err("unknown symbol 'u'")),
        (CARRY, "A(x1)*(T(a,b,i,j) - T(b,a,i,j))", Ok("I*A(x1)*f(a,b,x2)*T(x2,i,j)")),
        ("product @text @text --carry", "I A[1] SUNF[a,b,c]", Ok("24*ComplexConjugate[A[1]]*A[1]")),
        ("product @text @text --symbols A", "I*A(1)*f(a,b,c)", Ok("24*A(1)*A(1)")),
        ("eval @text --carry --format mathematica", "g_s(1)*A(x*(y + I))*Nc", Ok("Nc*g$s[1]**A[x*(y+I)]")),
        ("eval @text --carry --format form", "FAD[{p,m}] SUNN", Err("since it has '{'")),
        ("decompose @text --gluons 3 --carry", "A(1)*Tr(1,2,3)", Err("--exact")),
        ("decompose @text --gluons 3 --carry --exact --format csv", "A(1,2)*Tr(1,2,3)", Ok("\"A(1,2)\",0")),
        ("matrix --basis text --carry", "A(1)*Tr(1,2,3)", Err("unknown function")),
    ]);
}

/// A product of lines in one notation: `a`, `b` and `c` are summed gluons, and `i` and `j` a free quark pair.
fn colour(notation: Notation, gluons: &[usize], is_closed: bool) -> String {
    let list = |names: [&str; 3]| Vec::from_iter(gluons.iter().map(|&gluon| names[gluon])).join(",");
    let (names, numbers) = (list(["a", "b", "c"]), list(["3", "4", "5"]));
    match (notation, is_closed) {
        (Notation::Ufo, false) => format!("T({names},i,j)"),
        (Notation::Ufo, true) => format!("Tr({names})"),
        (Notation::Form, false) => format!("T(i,j,{names})"),
        (Notation::Form, true) => format!("cOlTr({names})"),
        (Notation::FeynCalc, false) => format!("SUNTF[{{{names}}},i,j]"),
        (Notation::FeynCalc, true) => format!("SUNTrace[SUNT[{names}]]"),
        (Notation::FormCalc, _) => format!("SUNT[{names},{}]", if is_closed { "0,0" } else { "i,j" }),
        (_, false) => format!("[{{1,{numbers},2}}]"),
        (_, true) => format!("[({numbers})]"),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A product of two sums, whose first has the open line. Each term has a carried factor, and a weight.
    #[test]
    fn an_amplitude_is_the_sum_of_its_terms(
        sums in prop::array::uniform2(prop::collection::vec((Just(vec![0, 0, 1, 1, 2, 2]).prop_shuffle(), 0..3, -3..4), 1..4)),
    ) {
        for notation in [Notation::Ufo, Notation::Form, Notation::FeynCalc, Notation::FormCalc, Notation::ColorFull] {
            let [open, close] = if matches!(notation, Notation::FeynCalc | Notation::FormCalc) { ["[", "]"] } else { ["(", ")"] };
            let value = |text: &str, carries| {
                let request = FactorRequest { reading: Reading::from(Some(notation)).carrying(carries), ..FactorRequest::default() };
                ColorFactor::evaluate(text, &request).unwrap().terms(Notation::Ufo.into()).unwrap().remove(0).1
            };
            let line = |at: usize, gluons: &[usize]| colour(notation, gluons, at == 1);
            let tag = |tag: i32| format!("tag{open}{tag}{close}");
            let sum = |at: usize| {
                let terms = sums[at].iter().map(|(gluons, number, weight)| format!("({weight})*{}*{}", tag(*number), line(at, gluons)));
                format!("({})", Vec::from_iter(terms).join(" + "))
            };
            let mut expected = Exact::zero();
            for (first, second) in sums[0].iter().flat_map(|first| sums[1].iter().map(move |second| (first, second))) {
                let colour = value(&format!("({})*({})*({})", first.2 * second.2, line(0, &first.0), line(1, &second.0)), false);
                expected += colour.times(&value(&tag(first.1), true)).unwrap().times(&value(&tag(second.1), true)).unwrap();
            }
            let found = value(&format!("{}*{}", sum(0), sum(1)), true);
            prop_assert!(found.equals(&expected).unwrap(), "{notation:?}: {found} is not {expected}");
        }
    }

    /// Equal graphs share their results, which must follow each renaming and each sign.
    #[test]
    fn each_line_is_what_it_would_be_alone(
        graphs in prop::collection::vec(Just(vec!["1", "2", "3", "a", "a", "b", "b", "c", "c", "d", "d", "e", "e", "g", "g"]).prop_shuffle(), 40),
        letters in prop::array::uniform5(prop::sample::select(vec!["f", "f", "d", "Tr"])),
    ) {
        let product = |indices: &Vec<&str>| Vec::from_iter(letters.iter().zip(indices.chunks(3)).map(|(name, own)| format!("{name}({})", own.join(",")))).join("*");
        let (lines, basis, mut rows) = (Vec::from_iter(graphs.iter().map(product)), Basis::trace(0, 3, None).unwrap(), Vec::new());
        let (text, reading, request) = (lines.join("\n"), Reading::default(), Request::default());
        let expressions = colorfull::Expressions { source: text.as_str().into(), each: true };
        basis.decompose_each(expressions, &reading, &request, || colorfull::Components::into_numbers, |_, row| {
            rows.push(row.clone());
            Ok::<_, colorfull::Error>(())
        }).unwrap();
        let alone = lines.iter().map(|line| basis.decompose(line.as_str(), &reading, &request).unwrap().into_numbers().unwrap());
        prop_assert_eq!(rows, Vec::from_iter(alone));
    }
}

#[test]
fn each_definition_line_or_entry_gets_its_answer() {
    let rows = "decompose @text --each --quarks 2 --exact --format csv";
    for text in [
        "T(1,4)*T(3,2)\n\n# the octet\n  T(a,1,2)*\nT(a,3,4);\n",
        "[\"T(1,4)*T(3,2)\", \"T(a,1,2)*T(a,3,4)\"]",
        "amps = {SUNFDelta[i1,i4] SUNFDelta[i3,i2],\n SUNTF[{a},i1,i2] SUNTF[{a},i3,i4]};",
        "amp[1] = SUNFDelta[i1,i4] SUNFDelta[i3,i2]\namp[2] = SUNTF[{a},i1,i2] SUNTF[{a},i3,i4]",
        "Indices a;\nG G = d_(1,4)*d_(3,2);\n* note; this\n.sort\nLocal [x+1] = T(1,2,a)*T(3,4,a);\nPrint;\n.end\n",
        "[{1,4}{3,2}]\n[{1,5,2}{3,5,4}]",
    ] {
        check(&[(rows, text, Ok("0,1\n-1/6,1/2"))]);
    }
    let (folder, clean) = (tempfile::tempdir().unwrap(), "T(1,4) * T(3,2)\n-2 * T(a,1,2) * T(a,3,4)\n");
    for variant in variants(clean) {
        std::fs::write(folder.path().join("text"), variant).unwrap();
        assert_eq!(printed_in(folder.path(), &format!("colorfull {rows}")), "0,1\n1/3,-1\n");
    }
    let program = "'Local A = NR; Local B = A*T(i,j,a,a); Local A = A + B*d_(j,i);'";
    assert_eq!(
        printed(&format!("eval {program}")),
        "A = NR = 3\nB = I2R*(NR^2 - 1)*d_(i,j) = 4*d_(i,j)\nA = NR*(I2R*NR^2 - I2R + 1) = 15\n"
    );
    let json: serde_json::Value =
        serde_json::from_str(&printed(&format!("eval {program} --format json"))).unwrap();
    assert_eq!((&json[2]["name"], &json[2]["value"]), (&"A".into(), &"15".into()));
    assert_eq!(
        printed(
            "decompose 'Local A = cOlTr(1,2); Local B = NR*d_(1,2);' --gluons 2 --factorised --format json"
        ),
        "{\"A\": [\"1\"],\n\"B\": [\"Nc/TR\"]}\n"
    );
    check(&[
        (
            "decompose @text --each --quarks 2 --leading --factorised --format csv",
            "T(a,1,2)*T(a,3,4)\nT(1,2)*T(3,4)/Nc",
            Ok("0,TR\n1/Nc,0"),
        ),
        (EVAL, "Local A = NR;\nLocal B = f(a,b);", Err("line 2, column 11: in B, f takes 3")),
        (EVAL, "Local A = NR;\nLocal B = NR;\nid NR = 5;", Err("statement 'id'")),
        (rows, "T(1,2)*T(3,4)\nT(1,2)", Err("line 2, column 1: in expression 2, the partons do not match")),
        ("product @text NR", "Local A = NR; Local B = NR;", Err("second definition")),
    ]);
}

/// The text is several times as long as the part that is read at once.
#[test]
fn a_long_file_is_read_in_parts() {
    let entry = |number: usize| format!("{number}*T(a,1,2)*(* é *)T(a,\\\n3,4)");
    let numbers = || 1..=30_000_usize;
    let expected = String::from_iter(numbers().map(|number| format!("-{number},{}\n", 3 * number)));
    let texts = [
        String::from_iter(numbers().map(|number| format!("6*{}\n", entry(number)))),
        format!("['6*{}']", Vec::from_iter(numbers().map(entry)).join("', '6*")),
        String::from_iter(numbers().map(|number| format!("Symbol s{number}; * note\nLocal d{number} = {number}*6*T(1,2,a)\n *T(3,4,a);\n.sort\n* more\n"))),
    ];
    for text in texts {
        let (folder, command) = (folder_with(&text), "colorfull decompose --each --quarks 2 --exact");
        assert!(
            printed_in(folder.path(), &format!("gzip -k text; {command} @text.gz --format csv")) == expected
        );
        let (last, line) = (text.rfind("3,4").unwrap(), text[..text.rfind("3,4").unwrap()].lines().count());
        std::fs::write(folder.path().join("text"), format!("{}3,,{}", &text[..last], &text[last + 2..]))
            .unwrap();
        assert_refused(folder.path(), &format!("{command} @text -o rows.csv"), "30000, ");
        let message = shell(folder.path(), &format!("{command} @text -o rows.csv")).stderr;
        assert!(
            [line, line + 1]
                .iter()
                .any(|line| String::from_utf8_lossy(&message).contains(&format!("line {line},")))
        );
        assert!(!folder.path().join("rows.csv").exists());
    }
    let folder = folder_with("Tr(1,2)\n2*Tr(1,2)\nI*Tr(1,2)");
    let squares = "colorfull decompose @text --each --gluons 2 -o v.npy; colorfull sum v.npy --gluons 2";
    assert_eq!(printed_in(folder.path(), squares), "2.0\n8.0\n2.0\n");
}

#[test]
fn names_of_ones_own() {
    let defined = |definitions: &str| format!("eval @text --define '{definitions}'");
    check(&[
        (&defined("t(i,j,a)=T(a,i,j); NCol = Nc"), "t(q(1),q(2),g(1))*t(q(2),q(1),g(1))/NCol", Ok("4/3")),
        (&defined("T(i,j,a)=2*T(a,i,j)"), "T(i,j,a)*T(j,i,a)", Ok("16")),
        (&defined("b(a,c)=f(a,x,y)*f(c,x,y)"), "b(x,y)*b(y,x)", Ok("72")),
        (&defined("t[a_,i_,j_] := SUNTF[{a},i,j]"), "t[a,i,j] t[a,j,i] + t[3,1,1]", Ok("9/2")),
        (&defined("t(a)=Tr(a)\nt(a,b)=Tr(a,b)\nu = t(a,a)"), "Local F = u*t(b,b);", Ok("16")),
        (&defined("N=Nc"), "N^2 [(1,1)]", Ok("36")),
        ("eval @text --define C=CF --casimirs --group 'SO(7)'", "C*Tr(a,a)", Ok("63/4")),
        (
            "matrix --basis text --exact --format csv --define 't(i,j,a)=T(a,i,j)'",
            "t(c(1),c(2),c(3))",
            Ok("4"),
        ),
        (&defined("t(i,j)=T(a,i,j)"), "t(i,i)", Err("index a is free in the definition of t")),
        (&defined("t(i,j,p)=T(i,j)"), "t(i,i,k)", Err("argument p")),
        (&format!("{} --carry", defined("t(a,b)=e(a)*Tr(a,b)")), "t(c,c)", Err("inside a factor")),
        (&defined("t(i,j,a)=T(i,j,a)"), "t(i,j,a)", Err("reads in two ways")),
        (&defined("t(i,j)=T(i,j)"), "t(i)", Err("no definition with 1")),
        (&defined("x=x+1"), "x", Err("unknown symbol 'x'")),
        (&defined("t(i,i)=Nc"), "Nc", Err("twice")),
    ]);
}

#[test]
fn what_other_programs_write() {
    let matrix = "matrix --basis text --exact --format csv";
    check(&[
        (EVAL, "#include- color.h\nF = T(i,i,a,b,a,b);", Ok("-2/3")),
        (EVAL, "F = NA*cA + 6*cOlpR1.cOlpR2^3;", Ok("29")),
        (EVAL, "cOlpR1(a)*cOlpR1(b)*cOlpR1(c)*cOlTr(a,b,c)", Ok("5/6")),
        (EVAL, "f(cOlpR1,cOlpR2,N1_?)*f(cOlpR1,cOlpR2,N1_?)", Ok("6")),
        (EVAL, "cOlpR1(a)*(cOlpR1(a) + cOlpR1(a))", Err("in a bracket and beside it")),
        (EVAL, "1/cOlpR1.cOlpR2^3", Err("divide")),
        (EVAL, "SUND[a,b,c]^2 /. SUNN -> 5 // Simplify", Ok("504/5")),
        (EVAL, "CA CF /. {CA -> 3, CF -> 4/3}", Ok("4")),
        (EVAL, "SUNF[a,b,c]^2 /. Tf -> 1", Ok("48")),
        (EVAL, "CF /. {SUNN -> 3, CF -> 1}", Err("does not hold")),
        ("eval @text --nc 4", "SUNN /. SUNN -> 3", Err("sets Nc to 3")),
        ("decompose @text --gluons 2", "SUNDelta[a,b] /. SUNN -> 5", Err("--nc 5")),
        (EVAL, "SUNTF[{a,b},i,j] ComplexConjugate[I SUNTF[{b,a},i,j]]", Ok("2*I/3")),
        (EVAL, "SUNTrace[SUNT[a].SUNT[b].ComplexConjugate[SUNT[a].SUNT[b]]]", Ok("16/3")),
        (EVAL, "FASUNT[a,b,i,j] FASUNT[c,j,i] FASUNF[a,b,c]", Ok("6*I")),
        (matrix, "{SUNTF[{a,b},i,j], SUNTF[{b,a},i,j]}", Ok("16/3,-2/3\n-2/3,16/3")),
        (matrix, "color = [ 'f(1,2,3)', 'd(1,2,3)' ],", Ok("24,0\n0,40/3")),
        (matrix, "[f(1,2,3), d(1,2,3)]", Ok("24,0\n0,40/3")),
        ("basis --quarks 1 --gluons 1 --notation feyncalc", "", Ok("0      SUNTF[{a3},i1,i2]")),
    ]);
}

#[test]
fn fixed_colours_have_the_values_of_gell_manns_matrices() {
    let factor = |text: &str| ColorFactor::evaluate(text, &FactorRequest::default()).unwrap();
    for (nc, tensor, sizes) in
        [(3, "SUNF[#,#,#]", [8; 3]), (3, "SUNTF[{#},#,#]", [8, 3, 3]), (4, "SUND[#,#,#]", [15; 3])]
    {
        let (values, with) = (Values::with_nc(nc), |indices: [String; 3]| {
            indices.iter().fold(tensor.to_string(), |text, index| text.replacen('#', index, 1))
        });
        let (_, entries) = factor(&with(["a", "b", "c"].map(String::from))).to_array(&values).unwrap();
        for (at, entry) in entries.iter().enumerate().step_by(if nc == 3 { 1 } else { 7 }) {
            let colours = [at / sizes[2] / sizes[1], at / sizes[2] % sizes[1], at % sizes[2]]
                .map(|colour| (colour + 1).to_string());
            assert_close(
                values.of(&factor(&with(colours)).scalar().unwrap()).unwrap().to_number().unwrap(),
                *entry,
            );
        }
    }
    let (shape, entries) = factor("SUNTF[{2},i,j]").to_array(&Values::default()).unwrap();
    assert_eq!(shape, [3, 3]);
    assert_close(entries[1], Complex64::new(0.0, -0.5));
    check(&[
        (EVAL, "SUNF[4,5,8]", Ok("Sqrt[3]/2")),
        (EVAL, "SUND[8,8,8]^2", Ok("1/3")),
        (EVAL, "SUNF[1,b,c] SUNF[1,b,c] + SUNF[1,b,c] SUNF[2,b,c]", Ok("3")),
        (EVAL, "(SUNTF[{1},i,j] + I SUNTF[{2},i,j]) (SUNTF[{1},j,i] - I SUNTF[{2},j,i])", Ok("1")),
        (EVAL, "SUNTrace[SUNT[ExplicitSUNIndex[3]].SUNT[3]]", Ok("1/2")),
        (EVAL, "Local F = T(1,1,a,a) + d_(5,5) + d_(1,2);", Ok("7/3")),
        (EVAL, "SUNF[1,2,3] SUNTF[{3,a,a},i,j]", Ok("4/3*SUNTF[{3},i,j]")),
        (EVAL, "SUNTF[{3,3},i,j]", Err("only once")),
        (EVAL, "SUNF[1,2,9]", Err("only from Nc = 4 on")),
        (EVAL, "SUNF[0,1,2]", Err("counted from 1")),
        ("eval @text --casimirs", "SUNF[1,2,3]", Err("fixed colour")),
        ("product @text @text", "SUNTF[{1},i,j]", Err("cannot be summed")),
    ]);
}

#[test]
fn the_matrix_between_two_bases_is_a_block_of_the_whole_one() {
    let (born, all) = (Basis::trace(1, 3, Some(0)).unwrap(), Basis::trace(1, 3, None).unwrap());
    let (multiplets, request) =
        (Basis::multiplet(1, 3, None, &Values::default()).unwrap(), Request::default());
    let complex = |rows: colorfull::Result<colorfull::MatrixRows>| rows.unwrap().to_complex().unwrap();
    for (block, whole) in [
        (born.matrix_with(&all, &request), all.matrix(&request)),
        (born.correlator_with(&all, 2, 4, &request), all.correlator(2, 4, &request)),
    ] {
        let (block, whole) = (complex(block), complex(whole));
        assert_eq!((block.row_count(), block.column_count()), (6, 11));
        block
            .entries()
            .iter()
            .zip(whole.entries())
            .for_each(|(found, expected)| assert_close(*found, *expected));
    }
    // The multiplets are complete, so they can be summed over.
    let (left, right) = (
        complex(born.matrix_with(&multiplets, &request)),
        complex(multiplets.correlator_with(&all, 2, 4, &request)),
    );
    let whole = complex(all.correlator(2, 4, &request));
    for (row, column) in (0..6).flat_map(|row| (0..11).map(move |column| (row, column))) {
        assert_close(
            (0..multiplets.len()).map(|at| left[(row, at)] * right[(at, column)]).sum::<Complex64>(),
            whole[(row, column)],
        );
    }
    check(&[
        (
            "matrix --gluons 3 --kind adjoint --with text --format csv",
            "Tr(1,2,3)\nd(1,2,3)",
            Ok("0.0+6.0j,0.0+0.0j"),
        ),
        ("matrix --gluons 3 --with text", "T(3,1,2)", Err("partons do not match")),
    ]);
}

/// The lines of a program's output that have `=`, without blanks.
fn form_prints(folder: &Path, program: &str) -> Vec<String> {
    std::fs::write(folder.join("program.frm"), format!("#-\nOff statistics;\n{program}\nPrint;\n.end\n"))
        .unwrap();
    let output = shell(folder, "form -q program.frm");
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{program}: {text}");
    text.split(';')
        .filter_map(|statement| Some(statement.split_once('=')?.1.split_whitespace().collect()))
        .collect()
}

pub fn has_form() -> bool {
    let is_there = shell(Path::new("."), "command -v form").status.success();
    assert!(is_there || std::env::var_os("COLORFULL_NEEDS_FORM").is_none(), "FORM is not installed");
    is_there
}

#[test]
fn form_reads_what_we_write() {
    if !has_form() {
        return;
    }
    let folder =
        folder_with("Tr(1,2,3,a,4,a)*g_s*dia(1)\nd(1,2,a)*f(a,3,4)/(Nc + 1)\ndA(1,2,3,4)*0.1234567890123456");
    let run = |line: &str| printed_in(folder.path(), &format!("colorfull {line}"));
    run("eval @text --each --symbols g_s,dia -o answers.frm");
    run("decompose @text --each --symbols g_s,dia --gluons 4 --factorised -o components.frm");
    run("matrix --gluons 4 --factorised -o matrix.frm");
    run("basis --gluons 4 --kind adjoint -o vectors.frm");
    run("eval 'd(a,b,c)^2/(Nc + 1)^2*sqrt(2)' -o scalar.frm");
    // FORM's own form of each answer must read back as the same tensor.
    let answers = form_prints(folder.path(), "#include answers.frm");
    for (answer, question) in
        answers.iter().zip(["Tr(a1,a2,a3,a,a4,a)*g_s*dia(1)", "d(a1,a2,a)*f(a,a3,a4)/(NR + 1)"])
    {
        let line = format!("eval --notation form --symbols g_s,dia --traces '{answer} - {question}'")
            .replace("(1 + NR)", "(NR + 1)");
        assert_eq!(run(&line), "0 = 0\n");
    }
    assert_eq!(answers.len(), 3);
    assert_eq!(form_prints(folder.path(), "#include vectors.frm\nLocal F = vector(0) - vector(0);"), ["0"]);
    for nc in [3, 5] {
        let value =
            |line: &str| run(&format!("{line} --nc {nc}")).rsplit("= ").next().unwrap().trim().to_string();
        let values = format!("Multiply replace_(NR,{nc},I2R,1/2);");
        let first = "#include matrix.frm\n#include components.frm\n.sort\nSymbol k;\nid basis(k?) = matrix(0,k);\nid dia(1)*[g_s] = 1;";
        let found = form_prints(folder.path(), &format!("{first}\n{values}"));
        assert_eq!(found[0], value("product 'Tr(1,2,3,4)' 'Tr(1,2,3,a,4,a)'"));
        assert_eq!(
            found[1].replace("*i_", ""),
            value("product 'I*Tr(1,2,3,4)' 'd(1,2,a)*f(a,3,4)/(Nc + 1)'")
        );
        let found = form_prints(folder.path(), &format!("#include scalar.frm\nid sqrt_(2) = 1;\n{values}"));
        assert_eq!(found, [value("eval 'd(a,b,c)^2/(Nc + 1)^2'")]);
    }
}
