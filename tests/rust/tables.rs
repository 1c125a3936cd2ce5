//! Tables of amplitudes.

use colorfull::text::{read_amplitudes, read_square_matrix};
use colorfull::{Complex64, Result};

use crate::samples::variants;

const EVENTS: [(f64, f64); 6] = [(1.5, -2.0), (0.0, 0.025), (3.0, 0.0), (-1.0, 1.0), (2.0, 2.0), (0.5, -0.5)];

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<(f64, f64)>> {
    let amplitudes = read_amplitudes(bytes.as_ref().into(), 3)?;
    Ok(amplitudes.entries().iter().map(|z: &Complex64| (z.re, z.im)).collect())
}

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (table, words) in cases {
        let message = read(table).expect_err(table).to_string();
        assert!(message.contains(words), "{table}: {message}");
    }
}

#[test]
fn every_spelling_gives_the_same_events() {
    let spellings = [
        "1.5,-2,0,2.5e-2,3,0\n-1,1,2,2,0.5,-0.5\n",
        "1.5, -2, 0, 2.5e-2, 3, 0\n-1, 1, 2, 2, 0.5, -0.5\n",
        "Amplitudes, run 7\nre1;im1;re2;im2;re3;im3\n1,5;-2;0;2,5E-02;3;0;\n;;;;;\n-1;1;2;2;0,5;-0,5;\n",
        " 0.15D+01 -0.2D+01 0.0D+00 0.25D-01 3.0 0.0\n -1.0 1.0 2.0 2.0 0.5d0 -.5\n",
        "(1.5,-2.0) (0.0,2.5D-2) (3.0,0.0)\n(-1.0,1.0) (2.0,2.0) (0.5,-0.5)\n",
        ",0,1,2\n0,(1.5-2j),0.025j,(3+0j)\n1,(-1+1j),(2+2j),(0.5-0.5j)\n",
        "\"1.5 - 2*I\",\"2.5*^-2*I\",3\n\"-1 + I\",2+2i,0.5-0.5i\n",
        "event,ReM1,ReM2,ReM3,ImM1,ImM2,ImM3\n7,1.5,0,3,-2,0.025,0\n8,-1,2,0.5,1,2,-0.5\n",
        "im3,re3,im2,re2,im1,re1\n0,3,0.025,0,-2,1.5\n-0.5,0.5,2,2,1,-1\n",
    ];
    for variant in spellings.into_iter().flat_map(variants) {
        assert_eq!(read(&variant).unwrap(), EVENTS, "{}", String::from_utf8_lossy(&variant));
    }
    assert_eq!(read("re,im\n1.5,-2\n0,0.025\n3,0\n").unwrap(), EVENTS[..3]);
    assert_eq!(read("1\n2\n3\n").unwrap(), read("1,2,3").unwrap());
}

#[test]
fn other_columns_are_skipped() {
    let (a, b) = ("1.5,-2,0,0.025,3,0", "-1,1,2,2,0.5,-0.5");
    let names = "re1,im1,re2,im2,re3,im3";
    let with = |delimiter: &str, table: String| table.replace(',', delimiter);
    let tables = [
        format!("{names},status\n{a},checked\n{b},checked\n"),
        format!("{a},checked\n{b},to do; later\n"),
        format!("{a}\n{b},checked\n"),
        format!("gg,{a}\nuu,{b}\n"),
        format!("run #1,{a}\nrun #2,{b}\n"),
        format!("\"#1\",{a}\n\"#2\",{b}\n"),
        format!("event #,{names}\n7,{a}\n8,{b}\n"),
        format!("V1,V2,V3,V4,V5,V6\n{a}\n{b}\n"),
        format!("Run 7,,,\n,,,\nre,im,re,im,re,im\n{a}\n#{a}\n{b}\n"),
        with("|", format!(",{names},\n,--,--,--,--,--,--,\n,{a},\n,{b},\n")),
        format!("first :(,{a}\n5\" run,{b}\n"),
        format!(",{a},,\n,{b},,\n"),
        format!("{names},remark\n{a},\n{b},7\n"),
        format!("{names},remark\n{a}\n{b},2nd try\n"),
        format!("x1,x2,{names},weight\n0.1,0.2,{a},1e-3\n0.3,0.4,{b},2e-3\n"),
        format!("4 gluons\nday,{names}\n2026-01-02,{a}\n2026-01-03,{b}\n"),
        with(";", format!("{names},status\n{a},ok\n{b},ok\n")).replace('.', ","),
        with(" ", format!("Run 7\n{a},looks,fine\n{b},ok\n")),
        with(" ", format!("Amplitudes for 2 gluons\n{a}\n{b}\n")),
        "im3,re3,,im2,re2,im1,re1,remark\n0,3,,0.025,0,-2,1.5\n-0.5,0.5,,2,2,1,-1,ok\n".into(),
        "pT,A1,A2,A3\n80,1.5-2j,0.025j,3\n90,-1+1j,2+2j,0.5-0.5j\n".into(),
    ];
    for variant in tables.iter().flat_map(|table| variants(table)) {
        let table = String::from_utf8_lossy(&variant);
        assert_eq!(read(&variant).unwrap_or_else(|error| panic!("{table}: {error}")), EVENTS, "{table}");
    }
    for down in [
        "k,re,im\n0,1.5,-2\n1,0,0.025\n2,3,0\n",
        "\"re\"\t\"im\"\t\"who\"\n1.5\t-2\tme\n0\t0.025\tyou\n3\t0\t\n",
    ] {
        assert_eq!(read(down).unwrap(), EVENTS[..3], "{down}");
    }
    let two_lines = format!("{names},remark\n{a},\"see #3, and\r\nthe \"\"log\"\"\"\n{b},\"1,2\"\n");
    assert_eq!(read(two_lines).unwrap(), EVENTS);
}

#[test]
fn tables_as_programs_write_them() {
    let across = [
        // pandas
        "Unnamed: 0,a1,a2,a3,|M|^2\n0,1.5,0.25,3,7\n",
        // NumPy
        "# re1 re2 re3 im1 im2 im3\n1.5 0.25 3 0 0 0\n",
        "# event weight a1 a2 a3\n1 0.5 1.5 0.25 3\n",
        // R
        "\"a1\",\"a2\",\"a3\"\n\"1\",1.5,0.25,3\n",
        // Fortran
        "*******\n1.5 0.25 3\n",
        "i re im\n1 1.5 0\n2 0.25 0\n3 3 0\n",
        "flow,amplitude\n1,1.5\n2,0.25\n3,3\n",
        "a1,err1,a2,err2,a3,err3\n1.5,9,0.25,9,3,9\n",
        "hel1,hel2,hel3,JAMP(3),JAMP(1),JAMP(2)\n1,-1,1,3,1.5,0.25\n",
        "# a2,a1,a3\n0.25 1.5 3\n",
        "# real and imaginary parts in turn\n1.5 0 0.25 0 3 0\n",
        "Re and Im parts for gg\n1.5 0 0.25 0 3 0\n",
        "# some tree level amplitudes made today\n1.5 0 0.25 0 3 0\n",
        "E [GeV] a1 a2 a3\n100 1.5 0.25 3\n",
        "# three plain words\n3/2 1/4 3\n",
        "## A132 A123 A213\n1.5 0.25 3\n",
        "x1,x2,x3,a1,a2,a3\n.1,.2,.3,1.5,0.25,3\n",
        "a1,a2,a3,note\n1/GeV,[GeV^-1],-,\n1.5,0.25,3,ok\n",
        "a1 a2 a3\n-- -- --\n1.5 0.25 3\n",
        "value eta\n1.5 0.1\n0.25 0.2\n3 0.4\n",
        "Amplitude;\n1,5;\n0,25;\n3;\n",
        "1.5 + 0.*I\n0.25 - 0.*I\n3.\n",
    ];
    for table in across {
        let found = read(table).unwrap_or_else(|error| panic!("{table}: {error}"));
        assert_eq!(found, [(1.5, 0.0), (0.25, 0.0), (3.0, 0.0)], "{table}");
    }
    assert_eq!(read("0.25-100 1.0+101 0").unwrap(), read("0.25e-100 1e101 0").unwrap());
    assert_eq!(read("0,1,2\n3,4,5\n").unwrap().len(), 6);
}

#[test]
fn a_header_or_label_that_cannot_be_matched_is_refused() {
    assert_refused(&[
        ("A132,A123,A213\n1,2,3", "do not say which vectors"),
        ("# A132 A123 A213\n1 2 3", "do not say which vectors"),
        ("re_s,im_s,re_t,im_t,re_u,im_u\n1,2,3,4,5,6", "do not say which vectors"),
        ("a1,a2,a4\n1,2,3", "do not say which vectors"),
        ("T.4.3.1.2. T.3.4.1.2. T.1.2.3.4.\n1 2 3", "none of its names"),
        ("hel1,hel2,hel3,S,T,U\n1,-1,1,3,4,2\n", "none of its names"),
        ("# hel1 hel2 hel3 S T U\n1 -1 1 3 4 2\n", "none of its names"),
        ("# S dS T dT U dU\n1 2 3 4 5 6\n", "none of its names"),
        ("# sqrts costh phi Ms Mt Mu\n1 2 3 4 5 6\n", "none of its names"),
        ("E [GeV] theta phi S T U\n1 2 3 4 5 6\n", "none of its names"),
        ("# real and then imaginary parts\n1 2 3 4 5 6\n", "looks like a header"),
        ("a1,1,2,3\na2,4,5,6\na3,5,6,7\n", "transpose the table"),
        ("re 1 -1 2\nim 0.5 0.5 1\n", "transpose the table"),
        ("singlet,octet,rest\n1,2,3\n", "none of its names"),
        ("sqrt(2),-sqrt(2),pi\n1,2,3\n", "none of its names"),
        ("nan,nan,nan\n1,2,3\n", "none of its names"),
        ("a1,a2,a3,b1,b2,b3\n1,2,3,4,5,6\n", "may belong to the amplitude"),
        ("M1,M2,M3,S,T,U\n1,2,3,4,5,6\n", "may belong to the amplitude"),
        ("A1,,A2,,A3,x\n1,2,3,4,5,6\n", "may belong to the amplitude"),
        ("amplitude,phase\n1.5,0\n2,0.5\n3,1\n", "may belong to the amplitude"),
        ("a1,p1,a2,p2,a3,p3\n1,2,3,4,5,6\n", "may belong to the amplitude"),
        ("# columns: event weight hel S T U\n7 0.5 1 4 5 6\n", "looks like a header"),
        ("Tree 4 gluons\n1 2 3\n", "put ## before a title"),
        ("a1,a2,a3,a4,a5,a6\n1,2,3,4,5,6\n", "names 6 components"),
        ("re1,im1,re2,im2,re3\n1,2,3,4,5\n", "do not pair up"),
        ("a1,a2,a3\n1,2,3,4,5,6\n", "looks like a header"),
        ("Im A1 Re A1 Im A2 Re A2 Im A3 Re A3\n1 2 3 4 5 6\n", "looks like a header"),
        ("A2,,A1,,A3,\nre,im,re,im,re,im\n1,2,3,4,5,6\n", "looks like a header"),
        ("helicity,a1,a2,a3\n++++,,,\n++--,1,2,3\n", "looks like a header"),
        ("# a1 a2 a3\n1 2 3\n# a2 a1 a3\n1 2 3\n", "another order"),
        ("vector,re,im\n2,0.5,1\n0,0.25,1\n1,2,1\n", "labels of the rows"),
        ("A132 1.5\nA123 2\nA213 3\n", "labels of the rows"),
        ("T(3,4,1,2);T(4,3,1,2);[{1,2}(3,4)]\n1;2;3\n", "no basis to match"),
    ]);
}

#[test]
fn what_reads_two_ways_is_refused() {
    assert_refused(&[
        ("1 0.5\n2 0.25\n3 2\n", "may number the rows"),
        ("1 1.5 -1.5\n2 2.5 0.5\n3 2.5 0.5\n", "may number the rows"),
        ("0,1,0,0\n1,0,0,0\n", "2 rows of 4 numbers"),
        ("1 1 1 .5 .5 .5\n2 1 1 .5 .5 .5\n3 1 1 .5 .5 .5\n", "may number the rows"),
        ("\t0\t1\t2\n\t0.5\t1.5\t2.5\n", "may be a header"),
        ("0,1,2\n0.5,1.5,2.5\n", "may be a header"),
        ("0,5\n1,25\n-2,75\n", "may be decimal ones"),
        ("\"1,234\",2,3\n", "may group thousands"),
        ("1,5;2;3\n1.234;2;3\n", "line 2, column 1: the table has both"),
        ("1,(2.25),3\n", "brackets may stand for a minus sign"),
        ("run,a1,a2,a3\nfirst,1,2,3\n#2,4,5,6\n", "may be a comment or a row"),
    ]);
}

#[test]
fn two_rows_of_two_numbers_need_a_header_unless_they_are_a_square_matrix() {
    let rows = |text: &str| read_amplitudes(text.into(), 2).map(|table| table.row_count());
    for text in ["0 1\n0 0\n", "{{0, 1}, {0, 0}}", "[[[0, 0], [1, 0]], [[0, 0], [0, 0]]]"] {
        assert!(rows(text).is_err_and(|error| error.to_string().contains("complex numbers")), "{text}");
        assert_eq!(
            read_square_matrix(text.into(), 2).unwrap().entries(),
            [0.0, 1.0, 0.0, 0.0].map(Complex64::from)
        );
    }
    assert_eq!(rows("a1 a2\n0 1\n0 0\n").unwrap(), 2);
    assert_eq!(rows("a1 1\na2 -1\n").unwrap(), 1);
    assert!(
        read_square_matrix("q,qb\n0,1\n0,0".into(), 2).unwrap_err().to_string().contains("which partons")
    );
    assert_eq!(rows("re im\n0 1\n0 0\n").unwrap(), 1);
    assert!(read_square_matrix("0 1".into(), 2).unwrap_err().to_string().contains("must have 2"));
}

#[test]
fn no_number_is_lost() {
    assert_refused(&[
        ("1,2,3\n4,5\n", "line 2, column 1: this row has 2 numbers"),
        ("1,x,3\n4,5,6\n", "line 1, column 3"),
        ("1,,3\n", "a cell is empty"),
        ("#N/A,1,2\n1,2,3\n", "line 1, column 1"),
        ("1,2,3\ntotal,5,6\n", "line 2, column 1"),
        ("1,2,3,4\n", "1 rows of 4 numbers, but a row needs 3"),
        ("s,1,2,3\nt,4,5,6\nTotal,5,7,9\n", "line 3, column 1: this row looks like a total"),
        ("a1,a2,a3\nNc,TR,1\n1,2,3\n", "line 2, column 1"),
        ("Sqrt[2],-Sqrt[2],0\n1,2,3\n", "line 1, column 1"),
        ("1,x,3\n4,x,6\n7,x,9\n", "line 1, column 3"),
        ("a1,a2,a3\n1,2,\n4,5,\n7,8,\n", "a cell is empty"),
        (",,3\n4,5,6\n", "line 1, column 1"),
        ("x,y,3\n4,5,6\n", "line 1, column 1"),
        ("1;2;3\n4,5,6\n", "neither a header nor a row"),
        ("gg,1\nuu,4,5,6\n", "line 2, column 1: this row has 3 numbers"),
        ("one long label 1 2 3\ngg 4 5 6\n", "line 1, column 1"),
        ("1,2,3,x\n4,5,6,7\n", "line 2, column 7: this number may belong"),
        ("1,2,3\n4,5,6,7\n", "line 2, column 1: this row has 4 numbers"),
        ("1,2,3,\"open\n4,5,6,x\n", "not closed"),
        ("a1,a2,a3,note\n1,2,3\n1,250.5,2,3\n", "line 3, column 1: this row has 4 numbers"),
        ("a1,a2,a3,weight\n1,2,3,4\n1,2,4\n", "line 3, column 1: this row has 3 numbers"),
        ("re1,im1,re2,im2,re3,im3\n1,2,3\n", "a cell is empty"),
        ("a1\ta2\ta3\tweight\n1\t\t3\t4\n", "a cell is empty"),
        ("1 - 2*I 3\n", "line 1, column 3"),
        ("1 2 3 e-3\n", "line 1, column 7"),
        ("1 2 1/0\n", "not a finite number"),
        ("a,b,c\n", "no row of numbers"),
        ("", "no row of numbers"),
    ]);
}
