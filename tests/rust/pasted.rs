//! Text as other programs and their users write it: what it means, and what is refused.

use std::path::Path;

use crate::shell::{assert_refused, printed, printed_in, warned_in};

pub fn folder_with(text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("text"), text).unwrap();
    folder
}

pub fn value_in(answer: &str) -> &str {
    answer.rsplit("= ").next().unwrap().trim_end()
}

#[test]
fn expressions_have_their_values() {
    let cases = [
        ("SUNSimplify[SUNF[a,b,c] SUNF[a,b,c], Explicit -> True, SUNIndexNames -> {x, y}]", "", "24"),
        ("Out[7]= SUNT[a].SUNT[a] // SUNTrace // SUNSimplify[#, SUNNToCACF -> False] & // FCE", "", "4"),
        ("In[2]:= Simplify@SUNSimplify@SUND[a,b,c]^2/2", "", "20/3"),
        ("SUNTrace[SUNT[a,a]] SUNTrace[SUNT[a,a]]", "", "16"),
        ("SUNF[-1,-2,-3]^2", "", "24"),
        ("SUNF[a,b,c] SUNF[a,b,c] (SUNN^2 - 1)^(-3/2) Sqrt[2]", "", "3/2"),
        ("SUNT[Glu5,Col1,Col2] SUNT[Glu5,Col2,Col1] SumOver[Glu5,8] SumOver[Col1,3,External]", "", "4"),
        ("Mat[SUNT[Glu1,Glu2,0,0]] IndexDelta[Glu1,Glu2] SUNT[0,0]", "", "12"),
        ("SUNTSum[i,j,k,l] SUNT[j,k] SUNT[l,i]", "", "4"),
        ("SUNT[a,b,a,i,j]", "--notation formcalc", "-1/6*SUNT[b,i,j]"),
        (
            "* a loop\nIndices i,a;\n#include color.h\nG F(q) = T(i,i,a,a)\n* + 7\n *2;\n#call docolor\nPrint +s;\n.end\n",
            "",
            "8",
        ),
        ("F =\n  + [cR-cA/2]*cOlNA*cOlI2R\n  ;", "--notation form", "-2/3"),
        (
            ".global\nL F = cOlT(i,i,a,a); * one loop\nsum i,a;\n#call color\n#call SORT(x)\n.sort:done;\nP;\n.store",
            "",
            "4",
        ),
        ("(2*TR - 1)/(Nc - 3)", "", "0"),
        ("cOlf(a,b,c)*cOlTr(a,b,c)*i_", "", "-6"),
        ("(Tr(a,a))*f(a,b,c)*f(a,b,c)", "", "96"),
        ("f(a,b,c)^2*d(a,b,c)^2", "", "320"),
        ("f(a,b,c)\n  f(a,b,c)", "", "24"),
        ("[(1,1)][(1,1)]", "", "16"),
        ("1/4 (Nc + 1) Nc", "", "3"),
        ("1/2*Sqrt[36]", "", "3"),
        ("2/3 TR", "--notation colorfull", "4/3"),
        ("11/3*Nc - 2/3*nf", "--symbols nf", "-(2*nf - 33)/3"),
        ("(d - 4)*d(a,b,c)^2/(e*d)", "--symbols d,e", "40*(d - 4)/(3*d*e)"),
        ("nf (Nc - 1) [(1,1)]", "--symbols nf", "8 nf"),
        ("Tr(a,a)^2*Identity(b,c)*Tr(b,c)", "--leading --full-cf", "64"),
        ("1/(Nc - 2)", "--nc-orders 2", "19/27"),
        ("Nc - sqrt(Nc^2 - 4)", "--leading", "2/3"),
    ];
    for (text, options, value) in cases {
        let answer = printed_in(folder_with(text).path(), &format!("colorfull eval @text {options}"));
        assert_eq!(value_in(&answer), value, "{text}");
    }
}

#[test]
fn an_option_without_effect_is_warned_of() {
    for (arguments, words) in [
        ("matrix --quarks 2 --factorised --tr 1", "--tr has no effect"),
        ("matrix --quarks 2 --notation form", "--notation has no effect"),
        ("matrix --quarks 2 --symbols nf", "--symbols has no effect"),
        ("matrix --basis text --kind adjoint", "--kind has no effect"),
        ("basis --quarks 2 --nc 4", "--nc has no effect"),
        ("eval Nc --nc 4 --format mathematica", "--nc has no effect"),
    ] {
        warned_in(folder_with("T(a,1,2)*T(a,3,4)").path(), &format!("colorfull {arguments}"), words);
    }
    let folder = folder_with("T(a,1,2)*T(a,3,4)");
    assert_refused(folder.path(), "colorfull matrix --basis text --leading --full-cf", "bring no whole CF");
}

#[test]
fn what_cannot_be_read_rightly_is_refused() {
    let long = Vec::from_iter((1..=12_000).map(|gluon| gluon.to_string())).join(",");
    let cases = [
        ("Local F = 1\n#if 0\n + 1\n#endif\n;", "--notation form", "#if"),
        ("Local F = 1;\n#call double\n", "--notation form", "#call"),
        ("Local F = NR;\nid NR = 5;", "--notation form", "statement 'id'"),
        ("Local F = T(i,i,a,a);\nsum a,1,2,3;", "--notation form", "statement 'sum'"),
        ("NA*I2R", "--notation ufo", "--notation form"),
        ("sqrt(CF)", "--leading --full-cf", "under a square root"),
        ("SUNSimplify[SUNN, Assumptions -> x]", "", "unknown option 'Assumptions'"),
        ("SUNT[a] // Conjugate", "", "unknown function 'Conjugate'"),
        ("SUNT[a,i,j] SUNT[a,j,i]", "", "--notation formcalc"),
        ("(SUNT[a,a,0,0] + 1) SumOver[a,8]", "", "SumOver must name"),
        ("d_(a,a5→b)", "--notation form", "found '→'"),
        ("Ncolours + 1", "", "unknown symbol 'Ncolours'"),
        ("g^2*[(1,1)]", "", "--symbols g"),
        ("NR", "--symbols NR", "has a meaning already"),
        ("1/(Nc + nf)", "--symbols nf", "cannot divide by a sum"),
        ("sqrt((Nc - 3)^2)", "--nc 2", "only from Nc = 3 on"),
        ("sqrt(4 - Nc)", "", "positive at large Nc"),
        ("nf", "--symbols nf --format npy", "not a plain number"),
        (&format!("Tr({long})"), "", "12000 free indices"),
        (&format!("Tr({long},{long})"), "", "24000 generators"),
    ];
    for (text, options, words) in cases {
        assert_refused(folder_with(text).path(), &format!("colorfull eval @text {options}"), words);
    }
}

fn matrix_in(folder: &Path) -> String {
    printed_in(folder, "colorfull matrix --basis text --exact --format csv")
}

#[test]
fn a_list_of_vectors_in_each_layout() {
    for text in [
        "1 T(1,2)*T(3,4)\n2 T(1,4)*\nT(3,2)\n",
        "C     1 T(1,2) T(3,4)\nC     1 T(1,4) T(3,2)\n",
        "# two flows\nT(1,2) # the first\n  T(3,4)\n\n-T(1,4)*T(3,2)\n + 2*T(1,4)*T(3,2)",
        "[{1,2}{3,4}]\n[{1,4}{3,2}]\n",
        "\"Index\";\"Vector\";\r\n0;[{1,2}{3,4}];\r\n\"1\";\"[{1,4}{3,2}]\"\r\n;;",
        "['T(1,2)*T(3,4)', 'T(1,4)*T(3,2)',]",
        "0 SUNT[Col1,Col2] SUNT[Col3,Col4]\n1 SUNT[Col1,Col4] SUNT[Col3,Col2]",
        "0 (Nc^2 - 1)^(-1) Nc CF/TR [{1,2}{3,4}]\n1 Nc^(1/2)/Sqrt[Nc] [{1,4}{3,2}]",
    ] {
        assert_eq!(matrix_in(folder_with(text).path()), "9,3\n3,9\n", "{text}");
    }
    for (text, words) in [
        ("2 T(1,2)\n3 T(1,2)", "write 2* for a factor"),
        ("1. T(1,2)\n2. T(1,2)", "the vector number 1"),
        ("T(1,2)\n- 2*T(1,2)", "number the vectors, or indent it"),
        ("T(1,2)\n+T(1,2)", "number the vectors, or indent it"),
        ("1 T(1,2)\n3 T(1,2)", "3 stands for 2"),
        ("[\n\"[{1,2}]\",\n", "a vector in quotes"),
        ("index,vector\n0,\"[{1,2}]\"\n2,\"[{1,2}]\"", "2 stands for 1"),
    ] {
        assert_refused(folder_with(text).path(), "colorfull matrix --basis text", words);
    }
}

#[test]
fn every_list_that_we_write_reads_back() {
    for basis in ["--quarks 1 --gluons 2", "--gluons 5 --kind adjoint", "--gluons 4 --kind tree-gluon"] {
        let expected = printed(&format!("correlator 1 2 {basis} --exact --format csv"));
        let notations = ["colorfull", "ufo", "feyncalc", "form", "formcalc"];
        let formats = ["colorfull", "json", "csv", "mathematica"];
        for options in notations
            .iter()
            .flat_map(|notation| formats.map(|format| format!("--notation {notation} --format {format}")))
        {
            let folder = folder_with(&printed(&format!("basis {basis} {options}")));
            let line = "colorfull correlator 1 2 --basis text --exact --format csv";
            assert_eq!(printed_in(folder.path(), line), expected, "{basis} {options}");
        }
    }
    for text in [
        "K6(3,1,2)*Tr(4,5)",
        "K6(3,1,2)*T(4,5)",
        "# notation: ufo\nT(c,a,b)/(Nc + 2)",
        "0 1/3 [{1,2}] + 2/(7 Nc) [{1,3,3,2}]",
        "T(a,i,j)/sqrt(Nc^2 - 1)",
        "# notation: form\nT(1,2,3)/3 # one",
    ] {
        let folder = folder_with(text);
        let again = folder_with(&printed_in(folder.path(), "colorfull basis --basis text"));
        let exact = |folder: &Path| printed_in(folder, "colorfull matrix --basis text --exact");
        assert_eq!(exact(again.path()), exact(folder.path()), "{text}");
    }
}
