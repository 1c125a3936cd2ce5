//! Tables of amplitudes.

use colorfull::text::amplitudes_from_bytes;
use colorfull::{Complex64, Result};

use crate::readers::variants;

const EVENTS: [(f64, f64); 6] = [(1.5, -2.0), (0.0, 0.025), (3.0, 0.0), (-1.0, 1.0), (2.0, 2.0), (0.5, -0.5)];

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<(f64, f64)>> {
    let amplitudes = amplitudes_from_bytes(bytes.as_ref(), "table".as_ref(), 3)?;
    Ok(amplitudes.entries().iter().map(|z: &Complex64| (z.re, z.im)).collect())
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
        ("a,b,c\n", "0 rows"),
        ("", "no data"),
    ];
    for (table, words) in cases {
        let message = read(table).unwrap_err().to_string();
        assert!(message.starts_with("table, ") && message.contains(words), "{table}: {message}");
    }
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
