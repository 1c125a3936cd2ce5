//! Tables of amplitudes.

use colorfull::text::amplitudes_from_bytes;
use colorfull::{Complex64, Result};

use crate::readers::variants;

const EVENTS: [(f64, f64); 6] = [(1.5, -2.0), (0.0, 0.025), (3.0, 0.0), (-1.0, 1.0), (2.0, 2.0), (0.5, -0.5)];

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<(f64, f64)>> {
    let amplitudes = amplitudes_from_bytes(bytes.as_ref(), "table".as_ref(), 3)?;
    Ok(amplitudes.entries().iter().map(|z: &Complex64| (z.re, z.im)).collect())
}

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (table, words) in cases {
        let message = read(table).expect_err(table).to_string();
        assert!(message.starts_with("table, ") && message.contains(words), "{table}: {message}");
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
        "event,re_a,re_b,re_c,im_a,im_b,im_c\n7,1.5,0,3,-2,0.025,0\n8,-1,2,0.5,1,2,-0.5\n",
        "im3,re3,im2,re2,im1,re1\n0,3,0.025,0,-2,1.5\n-0.5,0.5,2,2,1,-1\n",
    ];
    for variant in spellings.into_iter().flat_map(variants) {
        assert_eq!(read(&variant).unwrap(), EVENTS, "{}", String::from_utf8_lossy(&variant));
    }
    assert_eq!(read("re,im\n1.5,-2\n0,0.025\n3,0\n").unwrap(), EVENTS[..3]);
    assert_eq!(read("A132,A123,A213\n1,2,3").unwrap(), read("1,2,3").unwrap());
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
        format!("first :(,{a}\n5\" run,{b}\n"),
        format!(",{a},,\n,{b},,\n"),
        format!("{names},remark\n{a},\n{b},7\n"),
        format!("{names},remark\n{a}\n{b},2nd try\n"),
        format!("x1,x2,{names},weight\n0.1,0.2,{a},1e-3\n0.3,0.4,{b},2e-3\n"),
        format!("4 gluons\nday,{names}\n2026-01-02,{a}\n2026-01-03,{b}\n"),
        format!("day,p,q,r,s,t,u\n2026-01-02,{a}\n2026-01-03,{b}\n"),
        format!("event,helicity,p,q,r,s,t,u\n1,+-+-,{a}\n1,3,{b}\n"),
        with(";", format!("{names},status\n{a},ok\n{b},ok\n")).replace('.', ","),
        with(" ", format!("Run 7\n{a},looks,fine\n{b},ok\n")),
        with(" ", format!("Amplitudes for 2 gluons and quarks\n{a}\n{b}\n")),
        "im3,re3,,im2,re2,im1,re1,remark\n0,3,,0.025,0,-2,1.5\n-0.5,0.5,,2,2,1,-1,ok\n".into(),
        "pT,A1,A2,A3\n80,1.5-2j,0.025j,3\n90,-1+1j,2+2j,0.5-0.5j\n".into(),
    ];
    for variant in tables.iter().flat_map(|table| variants(table)) {
        let table = String::from_utf8_lossy(&variant);
        assert_eq!(read(&variant).unwrap_or_else(|error| panic!("{table}: {error}")), EVENTS, "{table}");
    }
    for down in [
        "k,re,im\n0,1.5,-2\n1,0,0.025\n2,3,0\n",
        "structure re im ok\n[{1,3,4,2}] 1.5 -2 y\n[{1,4,3,2}] 0 0.025 n\n[{1,2}(3,4)] 3 0 y\n",
        "\"re\"\t\"im\"\t\"who\"\n1.5\t-2\tme\n0\t0.025\tyou\n3\t0\t\n",
    ] {
        assert_eq!(read(down).unwrap(), EVENTS[..3], "{down}");
    }
    let two_lines = format!("{names},remark\n{a},\"see #3, and\r\nthe \"\"log\"\"\"\n{b},\"1,2\"\n");
    assert_eq!(read(two_lines).unwrap(), EVENTS);
    assert_eq!(read("A1,,A2,,A3,\n1.5,-2,0,0.025,3,0\n").unwrap(), EVENTS[..3]);
}

#[test]
fn tables_as_programs_write_them() {
    let across = [
        // pandas
        "0,1,2\n1.5,0.25,3.0\n",
        "label,0,1,2\n++--,1.5,0.25,3.0\n",
        "Unnamed: 0,a1,a2,a3,|M|^2\n0,1.5,0.25,3,7\n",
        // NumPy
        "# re1 re2 re3 im1 im2 im3\n1.5 0.25 3 0 0 0\n",
        "# event weight a1 a2 a3\n1 0.5 1.5 0.25 3\n",
        // R
        "\"a1\",\"a2\",\"a3\"\n\"1\",1.5,0.25,3\n",
        "\"x\"\n\"1\" 1.5\n\"2\" 0.25\n\"3\" 3\n",
        // Fortran
        "*******\n1.5 0.25 3\n",
        "i re im\n1 1.5 0\n2 0.25 0\n3 3 0\n",
        "flow,amplitude\n1,1.5\n2,0.25\n3,3\n",
        "x1,x2,x3,ReMs,ImMs,ReMt,ImMt,ReMu,ImMu\n.1,.2,.3,1.5,0,0.25,0,3,0\n",
        "x1,x2,x3,a1,a2,a3\n.1,.2,.3,1.5,0.25,3\n",
        "a1,a2,a3,note\n1/GeV,[GeV^-1],-,\n1.5,0.25,3,ok\n",
        "a1 a2 a3\n-- -- --\n1.5 0.25 3\n",
        "rapidity,value\n0.1,1.5\n0.2,0.25\n0.4,3\n",
        "value eta\n1.5 0.1\n0.25 0.2\n3 0.4\n",
        "Run 7\n+-+- 1.5 0.25 3\n",
        "Colour vector\n1.5 0\n0.25 0\n3 0\n",
        "Amplitude;\n1,5;\n0,25;\n3;\n",
        "1.5 + 0.*I\n0.25 - 0.*I\n3.\n",
    ];
    for table in across {
        let found = read(table).unwrap_or_else(|error| panic!("{table}: {error}"));
        assert_eq!(found, [(1.5, 0.0), (0.25, 0.0), (3.0, 0.0)], "{table}");
    }
    assert_eq!(read("1 1.5 -2 0 0.025 3 0\n2 -1 1 2 2 0.5 -0.5\n").unwrap(), EVENTS);
    assert_eq!(read("0.25-100 1.0+101 0").unwrap(), read("0.25e-100 1e101 0").unwrap());
    assert_eq!(read("0,1,2\n3,4,5\n").unwrap().len(), 6);
}

#[test]
fn what_reads_two_ways_is_refused() {
    let cases = [
        ("1 0.5\n2 0.25\n3 2\n", "may number the rows"),
        ("0,1\n0.5,1.5\n2.5,3.5\n", "may be a header"),
        ("Helicity amplitudes\n1 2\n3 4\n5 6\n", "may be a title"),
        ("amplitude,phase\n1.5,0\n2,0.5\n3,1\n", "has a phase"),
        ("size weight\n1.5 1\n2 0.5\n3 1\n", "may be a title"),
        ("Amplitude\n0,5\n1,25\n-2,75\n", "may be decimal ones"),
        ("a1,a2,a3,b1,b2,b3\n1,2,3,4,5,6\n", "two sets of columns"),
        ("vector,re,im\n2,0.5,1\n0,0.25,1\n1,2,1\n", "out of order"),
        ("h1,h2,h3,S,T,U\n1,-1,1,3+1j,4+1j,2j\n", "1 rows of 6 numbers"),
    ];
    assert_refused(&cases);
}

#[test]
fn nothing_is_skipped_or_guessed() {
    let cases = [
        ("1,2,3\n4,5\n", "line 2, column 1: this row has 2 numbers"),
        ("1,x,3\n4,5,6\n", "line 1, column 3"),
        ("1,,3\n", "line 1, column 3"),
        ("nan,nan,nan\n1,2,3\n", "line 1, column 1"),
        ("#N/A,1,2\n1,2,3\n", "line 1, column 1"),
        ("1,2,3\ntotal,5,6\n", "line 2, column 1"),
        ("1,5;2;3\n1.234;2;3\n", "line 2, column 1: the table has both"),
        ("1,2,3,4\n", "1 rows of 4 numbers, but the basis has 3 vectors"),
        ("1,(2.25),3\n", "brackets may stand for a minus sign"),
        ("s,1,2,3\nt,4,5,6\nTotal,5,7,9\n", "line 3, column 1: this row looks like a total"),
        ("helicity,a1,a2,a3\n++++,,,\n++--,1,2,3\n", "line 2, column 6: a cell is empty"),
        ("a1,a2,a3\nNc,TR,1\n1,2,3\n", "line 2, column 1"),
        ("Sqrt[2],-Sqrt[2],0\n1,2,3\n", "line 1, column 1"),
        ("0,1,0,0\n1,0,0,0\n", "2 rows of 4 numbers"),
        ("1,x,3\n4,x,6\n7,x,9\n", "line 1, column 3"),
        ("a,b,c\n1,2,\n4,5,\n7,8,\n", "line 2, column 5: a cell is empty"),
        (",,3\n4,5,6\n", "line 1, column 1"),
        ("x,y,3\n4,5,6\n", "line 1, column 1"),
        ("gg,1\nuu,4,5,6\n", "line 2, column 1: this row has 3 numbers"),
        ("one long label 1 2 3\ngg 4 5 6\n", "line 1, column 1"),
        ("1,2,3,x\n4,5,6,7\n", "line 2, column 7: this column has both"),
        ("1,2,3\n4,5,6,7\n", "line 2, column 1: this row has 4 numbers"),
        ("a1,a2,a3,note\n1,2,3\n1,250.5,2,3\n", "line 3, column 1: this row has 4 numbers"),
        ("a1,a2,a3,weight\n1,2,3,4\n1,2,4\n", "line 3, column 1: this row has 3 numbers"),
        ("a1,a2,a3\n1,2,3,4,5,6\n", "line 2, column 1"),
        ("re1,im1,re2,im2,re3,im3\n1,2,3\n", "line 2, column 1"),
        ("re1,im1,re2,im2,re3\n1,2,3,4,5\n", "1 rows of 5 numbers"),
        ("a,a.1,a.2,a.3\n1,2,3,4\n", "1 rows of 4 numbers"),
        ("x1,y1,x2,y2,x3\n1,2,3,4,5\n", "1 rows of 5 numbers"),
        ("a1\ta2\ta3\tweight\n1\t\t3\t4\n", "a cell is empty"),
        ("Real and imaginary parts follow here\n1 2 3 4 5 6\n1 2 3 4 5 6\n1 2 3 4 5 6\n", "line 2"),
        ("1 - 2*I 3\n", "line 1, column 3"),
        ("1 2 3 e-3\n", "line 1, column 7"),
        ("a,b,c\n", "0 rows"),
        ("", "no data"),
    ];
    assert_refused(&cases);
    assert!(amplitudes_from_bytes(b"1,2\n3,4\n", "table".as_ref(), 2).is_err());
}

#[test]
fn damaged_arrays_are_refused() {
    let array = |shape: &str, numbers: usize| {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n");
        [
            b"\x93NUMPY\x01\x00",
            &[header.len() as u8, 0][..],
            header.as_bytes(),
            &1.0_f64.to_le_bytes().repeat(numbers),
        ]
        .concat()
    };
    assert_eq!(read(array("(2, 3)", 6)).unwrap(), [(1.0, 0.0); 6]);
    for damaged in [
        array("(2, 3)", 5),
        array("(99999999, 99999999)", 6),
        array("(0, 3)", 0),
        array("((3,),)", 3),
        b"\x93NUMPY".into(),
    ] {
        assert!(read(damaged).is_err());
    }
}
