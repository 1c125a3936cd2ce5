//! A text has one reading, or is refused. The values are for Nc = 3 and TR = 1/2.

use colorfull::{Basis, ColorFactor, ColorSum, Exact, FactorRequest, Reading, Values};

use crate::pasted::{folder_with, value_in};
use crate::samples::{assert_close, parse};
use crate::shell::{assert_refused, printed_in};

const EVAL: &str = "eval @text";
const MATRIX: &str = "matrix --basis text --exact --format csv";
const CORRELATOR: &str = "correlator 1 2 --basis text --exact --format csv";

/// Each case has the command's arguments, the content of the file `text`, and either the value or words of the error.
#[track_caller]
pub fn check(cases: &[(&str, &str, Result<&str, &str>)]) {
    for (arguments, text, expected) in cases {
        let (folder, line) = (folder_with(text), format!("colorfull {arguments}"));
        match expected {
            Ok(value) => assert_eq!(value_in(&printed_in(folder.path(), &line)), *value, "{text}"),
            Err(words) => assert_refused(folder.path(), &line, words),
        }
    }
}

#[test]
fn a_slash_is_ordinary_mathematics() {
    check(&[
        (EVAL, "11/3 Nc - 4/3 TR", Ok("31/3")),
        (EVAL, "-1/2*Nc + 1/2*I*I", Ok("-2")),
        (EVAL, "1/2 Nc + 1/2 Nc (Nc - 1)", Ok("9/2")),
        (EVAL, "(1/4 Nc^2 )+(-1/2 )+(1/4 1/Nc^2 )", Ok("16/9")),
        (EVAL, "1/2 Sqrt[4] Nc", Ok("3")),
        (EVAL, "1/2 (Nc - 1) [(1,1)]", Ok("4")),
        (EVAL, "# notation: colorfull\n1/2 Nc [(1,1)]", Ok("2/3")),
        (EVAL, "1/2 Nc [(1,1)]", Err("column 5: a/b c is ambiguous")),
        (EVAL, "[1/2*Nc (1,1)]", Err("--notation colorfull")),
        (MATRIX, "0 1/2 Nc [{1,2}]", Err("# notation: colorfull")),
        (MATRIX, "# notation: colorfull\n0 1/2 Nc [{1,2}]", Ok("1/12")),
    ]);
    assert_eq!(parse::<Exact>("1/2*3"), parse("1.5"));
}

#[test]
fn a_lone_delta_is_refused_only_where_its_kind_decides() {
    let sum = "(Identity(a,b)*Identity(c,d) + Identity(a,d)*Identity(c,b))";
    check(&[
        (EVAL, "2*TR*Nc*Identity(a,b)*Identity(b,c)", Ok("3*Identity(a,c)")),
        (EVAL, "IndexDelta[a,b] IndexDelta[b,c]", Ok("IndexDelta[a,c]")),
        (EVAL, "IndexDelta[i,Col1] IndexDelta[Col1,i]", Ok("3")),
        (EVAL, &format!("{sum}*Identity(a,c)"), Ok("2*Identity(b,d)")),
        (EVAL, &format!("{sum}*Identity(c,d)"), Err("closed loop")),
        (EVAL, "Identity(a,a)*Tr(b,b)", Err("write T(i,j) for quarks, or Tr(a,b)/TR for gluons")),
        (EVAL, "d_(a,b)^2", Err("Tr(a,b)/I2R")),
        ("eval @text --casimirs", "Identity(a,a)", Err("closed loop")),
        ("eval @text --traces", "Identity(a,b)", Err("kind is unknown")),
        ("product @text @text", "Identity(1,2)", Err("kind is unknown")),
        ("product @text 'Tr(1,2)'", "Identity(1,2)", Ok("4")),
        ("decompose @text --gluons 2", "Identity(1,2)", Ok("(2.0,0.0)")),
        ("decompose @text --gluons 2", "SUNFDelta[1,2]", Err("a delta for quarks")),
        (MATRIX, "Identity(1,2)*Tr(3,4)\nT(3,4,1,2)", Ok("6,2\n2,16/3")),
        (MATRIX, "0 K6(3,1,2)*Identity(4,5)", Err("line 1, column 3: the delta with the index 4")),
    ]);
    let lone = ColorFactor::evaluate("Identity(a,b)", &FactorRequest::default()).unwrap();
    assert!(lone.indices().all(|index| index.1.is_none()));
    assert!(lone.to_array(&Default::default()).is_err());
    assert!(lone.text(colorfull::Notation::FeynCalc.into()).is_err());
    assert_eq!(lone.text(colorfull::Notation::Form.into()).unwrap(), "d_(a,b)");
}

#[test]
fn something_must_show_which_of_two_notations_is_meant() {
    check(&[
        (EVAL, "Local F = T(i,i,a,b);", Ok("1/2*d_(a,b)")),
        (EVAL, "Symbols x;\nLocal [F] = [cR-cA/2]*NR;", Ok("-1/2")),
        (EVAL, "Local F = f(a,b,c)^2\n* - 2\n;", Ok("24")),
        (EVAL, "T(i,i,a,b)*I2R", Ok("1/4*d_(a,b)")),
        (EVAL, "T(a,a,i,j)", Ok("4/3*Identity(i,j)")),
        (EVAL, "T(a,a,cA,cR)*Identity(cR,cA)", Ok("4")),
        (EVAL, "T(i,j,a,b)*T(j,i,b,a)", Ok("16/3")),
        (EVAL, "T(i,i,a,b)", Err("--notation form")),
        (EVAL, "F = T(a,a,i,j);", Err("--notation ufo")),
        (EVAL, "F = f(a,b,c)^2\n* - 2\n;", Err("line 2, column 1")),
        (EVAL, "SUNT[a,b,a]", Ok("-1/6*SUNT[b]")),
        (EVAL, "SUNSimplify[SUNT[a,a]]", Ok("4/3")),
        (EVAL, "SUNT[a,a]", Err("--notation formcalc")),
        (MATRIX, "T(i,j,a)", Err("# notation: form")),
        (MATRIX, "SUNT[3,4,1,2]", Err("--notation feyncalc")),
    ]);
}

#[test]
fn declared_ranges_count() {
    check(&[
        (EVAL, "Indices a=NA, i = NR; Local F = d_(a,a)*d_(i,i);", Ok("24")),
        (EVAL, "Dimension 4; Index mu; Dimension NA; Indices a,b; L F = d_(a,b)^2;", Ok("8")),
        (EVAL, "AutoDeclare Index a=NA; Index a2=NR; Local F = d_(a1,a1) - d_(a2,a2);", Ok("5")),
        (EVAL, "Indices <a1=NA>,...,<a4=NA>; Local F = d_(a2,a2);", Ok("8")),
        ("product @text @text", "Indices a=NA,b=NA; Local F = d_(a,b);", Ok("8")),
        (EVAL, "Index m=4; Local F = d_(m,m);", Ok("4")),
        (EVAL, "Index a=NA + 1; Local F = d_(a,a);", Err("range NA+1")),
        (EVAL, "Index a=NR; Local F = f(a,b,c)^2;", Err("does not fit its place in f")),
        (EVAL, "IndexDelta[a,a] SumOver[a,SUNN^2 - 1]", Ok("8")),
        (EVAL, "SUNT[a,a,0,0] SumOver[a,3]", Err("range 3")),
        (EVAL, "SumOver[Gen1,3] IndexDelta[Gen1,Gen1]", Err("kind is unknown")),
    ]);
}

#[test]
fn neither_a_new_line_nor_an_argument_is_a_factor() {
    let with_g = "eval @text --symbols g";
    check(&[
        (EVAL, "Tr(a,a)\nTr(b,b)", Err("line 2, column 1: this line may start a new expression")),
        (EVAL, "Nc\nCF", Err("new expression")),
        (EVAL, "2\n[(1,1)]", Err("new expression")),
        (EVAL, " [(1,1)]\n [(2,2)]", Err("new expression")),
        (EVAL, "Nc\n (Nc - 1)*\n[(1,1)\n(2,2)]", Ok("96")),
        (with_g, "g(2)*Tr(a,a)", Ok("4*g(2)")),
        (with_g, "g(2) [(1,1)]", Ok("4 g(2)")),
        (with_g, "Local F = g (2);", Ok("g(2)")),
        ("matrix --basis text --symbols g", "g(2)*Tr(1,2)", Err("takes no argument")),
        (with_g, "g (2) Tr(a,a)", Ok("8*g")),
    ]);
}

#[test]
fn names_that_end_in_distinct_numbers_are_those_partons() {
    let pairs = "T(i1,j1)*T(i2,j2)\nT(i1,j2)*T(i2,j1)";
    check(&[
        (CORRELATOR, "T(i1,j2)*T(i3,j4)", Ok("-12")),
        (CORRELATOR, "T(a,q1,qbar2)", Ok("2/3")),
        (CORRELATOR, "SUNT[Glu1,Glu2,Col3,Col4]", Ok("-9")),
        (CORRELATOR, "SUNTF[{Glu1,Glu2},Col3,Col4]", Ok("-9")),
        (CORRELATOR, "cOlT(i1,i2,a3)", Ok("2/3")),
        ("decompose @text --quarks 1 --gluons 1", "T(a3,i1,j2)", Ok("(1.0,0.0)")),
        (MATRIX, pairs, Ok("9,3\n3,9")),
        ("decompose '2*T(i1,j2)*T(i2,j1)' --basis text", pairs, Ok("(0.0,0.0) (2.0,0.0)")),
        (CORRELATOR, pairs, Err("which parton the index j1 is")),
        (CORRELATOR, "T(g3x,q1,q2bar)", Err("which parton")),
        ("decompose 'T(1,3)*T(2,4)' --basis text", pairs, Err("which parton")),
        ("decompose @text --quarks 1 --gluons 1", "T(t1,i1,j1)", Err("which parton")),
    ]);
}

#[test]
fn lists_that_version_0_1_wrote_still_open() {
    check(&[
        (MATRIX, "0      K6(3,1,2)*Identity(4,5)\n", Ok("18")),
        (MATRIX, "0      Identity(1,3)*Identity(2,4) - Identity(1,4)*Identity(2,3)\n", Ok("12")),
        (MATRIX, "0      Identity(1,2)*T(3,4)\n", Err("kind is unknown")),
        (MATRIX, "[\n\"Epsilon(1,2,3)*Identity(4,5)\"\n]\n", Ok("18")),
        (MATRIX, "index,vector\n0,\"K6(3,1,2)*Identity(4,5)\"\n", Ok("18")),
        (&format!("{CORRELATOR} --notation form"), "{\n\"T(1,2,3)\"\n}\n", Ok("2/3")),
        (&format!("{CORRELATOR} --notation formcalc"), "[\n\"SUNT[3,1,2]\"\n]\n", Ok("2/3")),
    ]);
}

#[test]
fn the_text_of_an_old_pickle_keeps_its_meaning() {
    let reading = Reading::default().with_symbols(["g"]).unwrap().of_old_pickle();
    for (text, value) in [
        ("2/3 TR", "4/3"),
        ("1/2 Nc [(1,1)]", "2/3"),
        ("1/2Nc (Nc^2 - 1)", "12"),
        ("Identity(a,a)", "3"),
        ("# notation: form\nIndex a=NA; Local F = d_(a,a);", "3"),
        ("SumOver[a,2] IndexDelta[a,a]", "3"),
        ("Local F = f(a,b,c)^2\n* - 2\n;", "-48"),
        ("SUNT[a,a]", "4/3"),
        ("Tr(a,a)\nTr(b,b)", "16"),
        ("g(2)/g", "2"),
    ] {
        let factor = ColorFactor::evaluate(
            text,
            &FactorRequest { reading: reading.clone(), ..FactorRequest::default() },
        )
        .unwrap();
        assert_eq!(
            factor.answer(factor.notation().into(), &Values::default()).unwrap().value(),
            Some(value),
            "{text}"
        );
    }
    // By the alphabet, the partons 1 and 2 are the two quarks.
    for text in ["T(i1,j2)*T(i3,j4)", "T(i1,j1)*T(i2,j2)", "Identity(1,3)*Identity(2,4)"] {
        let basis = Basis::read(text, &reading, None).unwrap();
        let correlators =
            ColorSum::new(&basis, &Values::default()).unwrap().correlators(&[1.0.into()]).unwrap();
        assert_close(correlators[(0, 2)], -12.0);
    }
}

#[test]
fn an_empty_line_ends_a_product() {
    check(&[
        (EVAL, "SUNF[a,b,c]^2\n SUND[d,e,g]^2", Ok("320")),
        (EVAL, "SUNF[a,b,c]^2\n\n SUND[d,e,g]^2", Err("put a *")),
    ]);
}

#[test]
fn an_answer_in_the_notation_of_form_does_not_read_back_as_ufo() {
    check(&[
        (EVAL, "Local F = T(a,b,x,k,x);", Ok("-1/6*T(a,b,k)")),
        (EVAL, "Local F = T(a,i,x,k,x);", Ok("-1/6*cOlT(a,i,k)")),
        (CORRELATOR, "-1/6*cOlT(1,2,3)", Ok("1/54")),
    ]);
}

#[test]
fn leading_terms_that_cancel_at_one_tr_are_factorised() {
    check(&[("matrix --basis text --leading --symbolic --format csv", "(CF - Nc/2)*T(1,2)", Ok("1/(4*Nc)"))]);
}

#[test]
fn a_list_keeps_long_integers_and_zeros() {
    let list = "basis --basis text | colorfull matrix --basis - --exact --format csv";
    check(&[
        (list, "100000000000000000001*[{1,2}]", Ok("30000000000000000000600000000000000000003")),
        (
            list,
            "200000000000000000001/10^20*T(1,2)",
            Ok("120000000000000000001200000000000000000003/10000000000000000000000000000000000000000"),
        ),
        (MATRIX, "1e8000*T(1,2)", Err("the limit is 4096")),
        (list, "K6(3,1,2)*Tr(4)", Ok("0")),
    ]);
}
